//! The sources of frames.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use guardbar_capture::{Feed, Playback};

use super::demo;
use crate::output::path_text;

/// Where moving pictures come from.
#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    /// The camera with this index or name, or else the first that works.
    Camera(Option<String>),
    Replay {
        folder: PathBuf,
        hold: Option<Duration>,
    },
    Demo,
}

impl Source {
    pub fn start(&self, playback: Playback) -> anyhow::Result<Feed> {
        Ok(match self {
            Self::Camera(wanted) => Feed::camera(wanted.clone()),
            Self::Replay { folder, hold } => Feed::replay(folder, playback, *hold)
                .with_context(|| format!("cannot replay {}", path_text(folder)))?,
            Self::Demo => Feed::simulated("Demo", demo::products()?),
        })
    }
}
