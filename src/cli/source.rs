//! The flags that say where moving pictures come from, which the window and `watch` share.

use std::path::PathBuf;
use std::time::Duration;

use crate::live::Source;

/// A year. Longer times would overflow the clock, and can only be mistakes.
const MAX_SECONDS: f64 = 365.0 * 24.0 * 3600.0;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Source")]
pub struct SourceArgs {
    /// The camera to use, as `guardbar cameras` lists it; a part of the name will do
    #[arg(long, value_name = "INDEX|NAME", conflicts_with_all = ["replay", "demo"])]
    camera: Option<String>,
    /// Play a video file, or the pictures in a folder, as if a camera saw them
    #[arg(long, value_name = "FOLDER|VIDEO", conflicts_with = "demo")]
    replay: Option<PathBuf>,
    /// How long to replay each picture [default: 1/30 for the frames of a video, 1.5 for photos]
    #[arg(long, value_name = "SECONDS", requires = "replay", value_parser = seconds)]
    hold: Option<Duration>,
    /// Read generated, moving products in place of a camera
    #[arg(long)]
    demo: bool,
}

impl SourceArgs {
    /// The source that was asked for, if any.
    pub fn source(self) -> Option<Source> {
        let replay = self.replay.map(|folder| Source::Replay { folder, hold: self.hold });
        replay
            .or(self.camera.map(|wanted| Source::Camera(Some(wanted))))
            .or(self.demo.then_some(Source::Demo))
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=MAX_SECONDS).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds, such as 10 or 0.5, up to a year")
}
