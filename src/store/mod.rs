//! What Guardbar keeps between runs: the settings and the database. `docs/stored-data.md` describes both.

mod catalog;
mod database;
#[cfg(feature = "desktop")]
mod editing;
mod lists;
mod settings;
#[cfg(feature = "desktop")]
mod watcher;

use std::path::PathBuf;

use anyhow::Context;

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

/// The folder of the settings and the database. It need not exist yet.
pub fn data_dir() -> anyhow::Result<PathBuf> {
    match std::env::var_os("GUARDBAR_DATA_DIR") {
        Some(folder) if !folder.is_empty() => Ok(folder.into()),
        // Local, not roaming: a profile that is copied between machines would tear the database.
        _ => directories::ProjectDirs::from("", "", "Guardbar")
            .map(|folders| folders.data_local_dir().to_owned())
            .context("there is no home folder to keep data in; set GUARDBAR_DATA_DIR to a folder"),
    }
}
