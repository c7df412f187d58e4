//! The flags of `guardbar scan`.

use std::path::{Path, PathBuf};

use crate::batch::{DEFAULT_TEMPLATE, Extra, Template};
use crate::cli::decoding::DecodingArgs;
use crate::cli::results;
use crate::output::Format;

/// More than any machine has cores, and few enough to start at once.
const MAX_JOBS: i64 = 1024;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Images, PDFs, videos and folders; - is an image or a PDF on standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    pub(super) paths: Vec<PathBuf>,
    /// Also read the paths in this list, one a line or parted by NUL; - is standard input
    #[arg(long, value_name = "LIST")]
    pub(super) files_from: Option<PathBuf>,
    /// In folders, read these as well as the pictures
    #[arg(long, value_name = "KIND,…", value_delimiter = ',')]
    pub(super) include: Vec<Extra>,
    /// How many files to read at a time [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_JOBS))]
    pub(super) jobs: Option<u16>,
    /// Show no progress and no summary
    #[arg(short, long)]
    pub(super) quiet: bool,

    /// The form of the results [default: from the extension of --output, or text]
    #[arg(long, value_enum, help_heading = "Results")]
    pub(super) format: Option<Format>,
    /// Print the text of each code alone
    #[arg(long, conflicts_with = "resume", help_heading = "Results")]
    pub(super) raw: bool,
    /// Write the results to this file; - is standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Results")]
    pub(super) output: Option<PathBuf>,
    /// Keep what the --output file holds, and go on from there
    #[arg(long, requires = "output", help_heading = "Results")]
    pub(super) resume: bool,
    /// Write a contact sheet, with the misses first
    #[arg(long, value_name = "FILE.html", help_heading = "Results")]
    pub(super) report: Option<PathBuf>,

    /// Write copies with the codes drawn on them into this folder
    #[arg(long, value_name = "DIR", help_heading = "Copies")]
    pub(super) annotate: Option<PathBuf>,
    /// Copy each photo into this folder, named after its code. Originals stay as they are
    #[arg(long, value_name = "DIR", help_heading = "Copies")]
    pub(super) rename: Option<PathBuf>,
    /// The name of a copy, from {text}, {gtin}, {symbology}, {addon}, {name} and {ext}; / makes a folder
    #[arg(long, requires = "rename", default_value = DEFAULT_TEMPLATE, help_heading = "Copies")]
    pub(super) template: Template,
    /// Print each photo and the name that --rename would give it, and write nothing
    #[arg(long, requires = "rename", help_heading = "Copies")]
    #[arg(conflicts_with_all = ["output", "report", "annotate", "format", "raw"])]
    pub(super) dry_run: bool,

    #[command(flatten)]
    pub(super) decoding: DecodingArgs,
}

impl Args {
    pub(super) fn results_file(&self) -> Option<&Path> {
        results::file(self.output.as_deref())
    }
}
