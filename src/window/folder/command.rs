//! What the user asks of the Folder view. It is done after the frame is drawn.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::item::Fix;
use crate::batch::{Extra, Template};
use crate::explain::Shot;
use crate::output;

pub enum Command {
    Choose,
    Cancel,
    ReadAgain,
    /// Reads the folder again, with or without such files.
    Toggle(Extra),
    /// Asks where to write something.
    Ask(Output),
    PlanRenaming,
    Rename(PathBuf, Template),
    PlanList,
    AddToList(String),
    CloseDialog,
    /// Shows the file with this index.
    Show(usize),
    /// Goes on to the next file without a code.
    NextMiss,
    Back,
    Learn(Arc<Shot>),
    /// Adds to the file that is shown, or takes from it.
    Add(Box<Fix>),
    Remove(usize),
}

/// What a file dialog asks a place for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// With the extension of its format.
    Results(&'static str),
    Report,
    Annotated,
    Renamed,
}

pub fn shown_path(path: &Path) -> String {
    output::terminal_safe(&output::path_text(path)).into()
}

/// Such as `1 file` or `2 files`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
