//! `guardbar scan`.

mod outputs;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;
use std::{mem, process};

use anyhow::ensure;
use outputs::Outputs;

use super::decoding::DecodingArgs;
use super::{Outcome, wildcards};
use crate::batch::{self, Earlier, Input, Inputs, Progress, Reader, Status, Stop, Tally, Template};
use crate::output::{self, Format};
use crate::tables;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;
/// More than any machine has cores, and few enough to start at once.
const MAX_JOBS: i64 = 1024;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Images and folders; - is an image on standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,
    /// Also read the paths in this list, one a line or parted by NUL; - is standard input
    #[arg(long, value_name = "LIST")]
    files_from: Option<PathBuf>,
    /// How many files to read at a time [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_JOBS))]
    jobs: Option<u16>,
    /// Show no progress and no summary
    #[arg(short, long)]
    quiet: bool,

    /// The form of the results [default: from the extension of --output, or text]
    #[arg(long, value_enum, help_heading = "Results")]
    format: Option<Format>,
    /// Print the text of each code alone
    #[arg(long, conflicts_with = "resume", help_heading = "Results")]
    raw: bool,
    /// Write the results to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Results")]
    output: Option<PathBuf>,
    /// Keep what the --output file holds, and go on from there
    #[arg(long, requires = "output", help_heading = "Results")]
    resume: bool,
    /// Write a contact sheet, with the misses first
    #[arg(long, value_name = "FILE.html", help_heading = "Results")]
    report: Option<PathBuf>,

    /// Write copies with the codes drawn on them into this folder
    #[arg(long, value_name = "DIR", help_heading = "Copies")]
    annotate: Option<PathBuf>,
    /// Copy each photo into this folder, named after its code. Originals stay as they are
    #[arg(long, value_name = "DIR", help_heading = "Copies")]
    rename: Option<PathBuf>,
    /// The name of a copy, from {text}, {gtin}, {symbology}, {addon}, {name} and {ext}; / makes a folder
    #[arg(long, requires = "rename", default_value = "{text}.{ext}", help_heading = "Copies")]
    template: Template,
    /// Print each photo and the name that --rename would give it, and write nothing
    #[arg(long, requires = "rename", help_heading = "Copies")]
    #[arg(conflicts_with_all = ["output", "report", "annotate", "format", "raw"])]
    dry_run: bool,

    #[command(flatten)]
    decoding: DecodingArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let start = Instant::now();
    let (mut outputs, mut inputs, earlier) = Outputs::open(&args, all_paths(&args)?)?;
    let stop = stop_on_ctrl_c()?;

    let scanned = scan(&args, &mut inputs, earlier, &mut outputs, &stop);
    let finished = outputs.finish(scanned.is_ok() && !stop.is_requested());
    let tally = scanned?;
    finished?;
    if !args.quiet {
        let (skipped, seconds) = (inputs.skipped(), start.elapsed().as_secs_f32());
        let _ = writeln!(io::stderr(), "{tally}, {skipped} skipped ({seconds:.1} s)");
    }
    if stop.is_requested() {
        let can_resume = args.output.is_some() && !args.raw;
        output::warn(if can_resume { "interrupted; add --resume to go on" } else { "interrupted" });
        process::exit(INTERRUPTED_STATUS);
    }
    Ok(outcome(&tally))
}

fn scan(
    args: &Args,
    inputs: &mut Inputs,
    mut earlier: Earlier,
    outputs: &mut Outputs,
    stop: &Stop,
) -> anyhow::Result<Tally> {
    // A report shows every file, so it has those of an earlier run read again.
    let read_again = args.report.is_some();
    let mut passed_over = if read_again { Earlier::default() } else { mem::take(&mut earlier) };
    let mut tally = passed_over.tally();
    let mut is_due = move |input: &Input| !passed_over.take(input);
    let progress =
        if args.quiet { Progress::hidden() } else { Progress::start(inputs.clone().filter(is_due.clone()))? };

    let (reader, wants) = (Reader::new(args.decoding.options()), outputs.wants());
    let read = move |input| reader.read(input, |record, file| wants.make(record, file));
    let threads = args.jobs.unwrap_or(0).into();
    for (record, pictures) in batch::map_in_order(inputs.filter(&mut is_due), threads, stop.clone(), read)? {
        tally.add(record.status());
        outputs.add_to_report(&record, &pictures)?;
        if !earlier.take(&record.input) {
            outputs.write(&record, &pictures, &progress)?;
        }
        progress.advance();
    }
    Ok(tally)
}

fn outcome(tally: &Tally) -> Outcome {
    match (tally.count(Status::Failed), tally.count(Status::Read)) {
        (1.., _) => Outcome::Trouble,
        (0, 1..) => Outcome::Success,
        (0, 0) => Outcome::Nothing,
    }
}

fn all_paths(args: &Args) -> anyhow::Result<Vec<PathBuf>> {
    let is_stdin = |path: &&PathBuf| path.as_os_str() == "-";
    let mut paths = wildcards::expand(&args.paths);
    if let Some(list) = &args.files_from {
        paths.extend(tables::read_paths(list)?);
    }
    let stdin_uses = paths.iter().chain(&args.files_from).filter(is_stdin).count();
    ensure!(stdin_uses <= 1, "standard input can be read only once; give - once");
    Ok(paths)
}

/// The first Ctrl-C lets the results be closed properly. A second ends the process at once.
fn stop_on_ctrl_c() -> anyhow::Result<Stop> {
    let stop = Stop::default();
    let requested = stop.clone();
    ctrlc::set_handler(move || {
        if requested.is_requested() {
            process::exit(INTERRUPTED_STATUS);
        }
        requested.request();
    })?;
    Ok(stop)
}
