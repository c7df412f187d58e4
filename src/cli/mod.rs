//! The command line: one module a command.

#[cfg(feature = "desktop")]
mod cameras;
mod catalog;
mod decoding;
mod explain;
mod history;
mod interrupt;
mod make;
mod reference;
mod results;
mod scan;
#[cfg(feature = "desktop")]
mod source;
#[cfg(feature = "desktop")]
mod watch;
mod wildcards;
#[cfg(feature = "desktop")]
mod window;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::output;

#[cfg(feature = "desktop")]
const USAGE: &str = "guardbar [OPTIONS] [PATH]...   opens the window\n       guardbar <COMMAND>";
const AFTER_HELP: &str = "\
Exit status: 0 if something was read, 1 if nothing was, 2 after an error.
GUARDBAR_DATA_DIR moves the settings and the database from their usual place.";

/// How a command ended. The exit statuses are grep's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Something was read, or the job is done.
    Success = 0,
    /// Nothing was read, or the number fails its check.
    Nothing = 1,
    /// Something went wrong, and the command has already said what.
    Trouble = 2,
}

/// A barcode scanner for webcams and photos that reads blurred pictures and shows its work
#[derive(Debug, Parser)]
#[command(name = "guardbar", version, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
#[cfg_attr(feature = "desktop", command(override_usage = USAGE))]
#[cfg_attr(not(feature = "desktop"), command(arg_required_else_help = true))]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[cfg(feature = "desktop")]
    #[command(flatten)]
    window: window::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Read the barcodes in images, PDFs, videos and folders
    Scan(scan::Args),
    /// Read the camera without a window, and print each code as it is presented
    #[cfg(feature = "desktop")]
    Watch(watch::Args),
    /// List the cameras and their formats
    #[cfg(feature = "desktop")]
    Cameras,
    /// Say what a number means, and how its bars and check digit come about
    Explain(explain::Args),
    /// Draw a barcode, or a sheet of labels
    Make(make::Args),
    /// Import or export your own names and prices
    Catalog(catalog::Args),
    /// Print stored scans and lists
    History(history::Args),
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell that the script is for
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder, for a package
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

/// Runs Guardbar with the arguments of this process, and gives its exit status.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let result = match cli.command {
        Some(Command::Scan(args)) => scan::run(args),
        #[cfg(feature = "desktop")]
        Some(Command::Watch(args)) => watch::run(args),
        #[cfg(feature = "desktop")]
        Some(Command::Cameras) => cameras::run(),
        Some(Command::Explain(args)) => explain::run(args),
        Some(Command::Make(args)) => make::run(args),
        Some(Command::Catalog(args)) => catalog::run(args),
        Some(Command::History(args)) => history::run(args),
        Some(Command::Completions { shell }) => reference::completions(shell),
        Some(Command::Manual { folder }) => reference::manual(&folder),
        #[cfg(feature = "desktop")]
        None => window::run(cli.window),
        #[cfg(not(feature = "desktop"))]
        None => Err(anyhow::anyhow!("this build has no window; `guardbar --help` lists its commands")),
    };
    let outcome = result.unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return Outcome::Success;
        }
        output::warn(format_args!("{error:#}"));
        Outcome::Trouble
    });
    ExitCode::from(outcome as u8)
}
