//! What Guardbar keeps between runs: the settings and the database. `docs/stored-data.md` describes both.

mod catalog;
mod database;
#[cfg(feature = "desktop")]
mod editing;
mod lists;
mod settings;
#[cfg(feature = "desktop")]
mod watcher;

pub use catalog::Product;
pub use database::Database;
#[cfg(feature = "desktop")]
pub use editing::Source;
pub use lists::{Code, Item, ListId, Scan, ScanFilter};
pub use settings::Settings;
#[cfg(feature = "desktop")]
pub use settings::{Suffix, Theme};
#[cfg(feature = "desktop")]
pub use watcher::Watcher;
