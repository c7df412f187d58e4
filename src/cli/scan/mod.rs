//! `guardbar scan`.

mod args;
mod outputs;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;
use std::{mem, process};

use anyhow::ensure;
pub use args::Args;
use outputs::Outputs;

use super::interrupt::{INTERRUPTED_STATUS, stop_on_ctrl_c};
use super::{Outcome, wildcards};
use crate::batch::{self, Earlier, Input, Inputs, Progress, Reader, Status, Stop, Tally};
use crate::output;
use crate::tables;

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
        if inputs.has_skipped_extras() {
            output::warn("PDFs and videos in a folder are read only with --include pdf,video");
        }
    }
    if stop.is_requested() {
        let can_resume = args.results_file().is_some() && !args.raw;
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
    if let failed @ 1.. = earlier.tally().count(Status::Failed) {
        output::warn(format_args!(
            "the results keep {failed} failed from the earlier run; leave out --resume to read all again"
        ));
    }
    // A report shows every file, so it has those of an earlier run read again.
    let read_again = args.report.is_some();
    let mut passed_over = if read_again { Earlier::default() } else { mem::take(&mut earlier) };
    let mut tally = passed_over.tally();
    let mut is_due = move |input: &Input| passed_over.take(input).is_none();
    let progress =
        if args.quiet { Progress::hidden() } else { Progress::start(inputs.clone().filter(is_due.clone()))? };

    let (options, wants) = (args.decoding.options(), outputs.wants());
    let reader = Reader::new(options.clone(), stop.clone());
    let read = move |input| reader.read(input, |record, media| wants.make(record, media, &options));
    let threads = args.jobs.unwrap_or(0).into();
    for (record, pictures) in batch::map_in_order(inputs.filter(&mut is_due), threads, stop.clone(), read)? {
        let written = earlier.take(&record.input);
        tally.add(written.unwrap_or(record.status()));
        outputs.add_to_report(&record, &pictures)?;
        if written.is_none() {
            outputs.write(&record, pictures, &progress)?;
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
