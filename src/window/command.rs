//! What the parts of the window ask of the whole.

use std::path::PathBuf;
use std::sync::Arc;

use crate::explain::Shot;
use crate::live::Subject;
use crate::shop::stickers::Stickers;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Scan,
    Learn,
    Folder,
    Make,
}

/// What the user asked for while a frame was drawn. It is done afterwards.
pub enum Command {
    Switch(Tab),
    Look(Subject),
    AskForImages,
    Open(Vec<PathBuf>),
    Learn(Arc<Shot>),
    MakeLabels(Stickers),
}
