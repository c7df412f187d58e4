//! Where Guardbar keeps its own files. `docs/stored-data.md` describes them.

use std::path::PathBuf;

use anyhow::Context;

pub const DATABASE: &str = "guardbar.db";
pub const SETTINGS: &str = "settings.toml";
/// The user's own layouts of shop labels.
pub const LAYOUTS: &str = "shop-labels.toml";
/// When Open Food Facts may next be asked.
pub const LOOKUP_TURN: &str = "lookup-turn";
/// The numbers that were typed, and the boxes that were drawn, in the Folder view.
pub const CORRECTIONS: &str = "corrections.jsonl";
/// What no output may replace. SQLite would take a file with the journal's name for its own.
pub const OWN_FILES: [&str; 6] =
    [CORRECTIONS, DATABASE, "guardbar.db-journal", SETTINGS, LAYOUTS, LOOKUP_TURN];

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
