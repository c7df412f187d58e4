//! What Guardbar keeps between runs: the settings and the database. `docs/stored-data.md` describes both.

mod catalog;
mod code;
mod counts;
mod database;
#[cfg(feature = "desktop")]
mod editing;
mod lists;
pub mod measure;
mod packs;
mod rekey;
mod settings;
pub mod text;
#[cfg(feature = "desktop")]
mod watcher;

pub use catalog::Product;
pub use code::Code;
pub use database::Database;
#[cfg(feature = "desktop")]
pub use database::LOCK_PATIENCE;
#[cfg(feature = "desktop")]
pub use editing::{ScanId, Source};
pub use lists::{Item, ListId, Scan, ScanFilter};
pub use settings::Settings;
#[cfg(feature = "desktop")]
pub use settings::{Suffix, Theme};
#[cfg(feature = "desktop")]
pub use watcher::Watcher;
