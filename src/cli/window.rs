//! `guardbar [PATH…]`: opens the window.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use guardbar_capture::Playback;

use super::decoding::DecodingArgs;
use super::source::SourceArgs;
use super::{Outcome, wildcards};
use crate::live::Source;
use crate::output::path_text;
use crate::window::{self, Launch};

const WITHOUT_A_WINDOW: &str = "scan, watch, cameras, explain, make, catalog and history work without one";

#[derive(Debug, clap::Args)]
#[group(id = "window")]
pub struct Args {
    /// Images, PDFs, videos or folders to open in the window, in place of the camera
    #[arg(value_name = "PATH", conflicts_with_all = ["camera", "replay", "demo"])]
    paths: Vec<PathBuf>,
    /// Open the lesson, on the image if one is given
    #[arg(long)]
    learn: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    decoding: DecodingArgs,
}

pub fn run(mut args: Args) -> anyhow::Result<Outcome> {
    args.paths = wildcards::expand(&args.paths);
    for path in &args.paths {
        path.metadata().with_context(|| {
            format!("{} is neither a command (see `guardbar --help`) nor a file or folder", path_text(path))
        })?;
    }
    let is_one_image = args.paths.len() <= 1 && !args.paths.iter().any(|path| path.is_dir());
    ensure!(!args.learn || is_one_image, "--learn takes one image, not a folder or several");
    let source = args.source.source();
    // Mistakes on the command line are answered there, before a window opens.
    if let Some(replay @ Source::Replay { .. }) = &source {
        replay.start(Playback::Once)?;
    }
    if args.decoding.region.is_some() {
        args.decoding.region()?;
    }
    ensure!(has_display(), "there is no display to open the window on. The commands {WITHOUT_A_WINDOW}");
    let options = args.decoding.options();
    let launch =
        Launch { paths: args.paths, learn: args.learn, source, options, region: args.decoding.region };
    // The error of eframe holds handles that cannot leave this thread.
    window::run(launch)
        .map_err(|error| anyhow::anyhow!("cannot open a window: {error}. The commands {WITHOUT_A_WINDOW}"))?;
    Ok(Outcome::Success)
}

fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}
