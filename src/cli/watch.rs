//! `guardbar watch`: reads the camera without a window.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroU64;
use std::time::{Duration, Instant};

use anyhow::{anyhow, bail};
use guardbar_capture::{Playback, Trouble};
use guardbar_vision::Detection;

use super::Outcome;
use super::decoding::DecodingArgs;
use super::interrupt::{INTERRUPTED_STATUS, stop_on_ctrl_c};
use super::source::{self, SourceArgs};
use crate::explain::json::{barcode_cell, barcode_json};
use crate::explain::{self, Region};
use crate::live::{Reader, Source, Step};
use crate::output::{self, Table};
use crate::shop::{Recorder, WatchArgs};

const CSV_COLUMNS: [&str; 8] = ["time", "frame", "symbology", "text", "gtin", "addon", "part", "bytes"];
/// How soon Ctrl-C is noticed while no frame comes.
const PATIENCE: Duration = Duration::from_millis(100);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Stop after this many codes
    #[arg(long, value_name = "N")]
    count: Option<NonZeroU64>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = source::seconds)]
    timeout: Option<Duration>,
    /// How to print each code
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print the text of each code alone
    #[arg(long, conflicts_with = "format")]
    raw: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    decoding: DecodingArgs,
    #[command(flatten)]
    shop: WatchArgs,
}

/// Each of these can be written a code at a time, which a workbook cannot.
#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Camera, symbology and text, parted by tabs
    Text,
    /// One JSON object a line
    Jsonl,
    /// Comma-separated values under a header
    Csv,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut printer = Printer::new(&args)?;
    let mut recorder = Recorder::start(&args.shop)?;
    let source = args.source.source().unwrap_or(Source::Camera(None));
    let mut reader = Reader::new(source.start(Playback::Once)?, args.decoding.options());
    let (started, stop) = (Instant::now(), stop_on_ctrl_c()?);
    let time_left =
        || args.timeout.map_or(Duration::MAX, |timeout| timeout.saturating_sub(started.elapsed()));
    let wanted = args.count.map_or(u64::MAX, NonZeroU64::get);
    let (mut printed, mut any_frame, mut any_skipped) = (0, false, false);
    while printed < wanted && !time_left().is_zero() {
        if stop.is_requested() {
            // It gives back the keys that typing has borrowed.
            drop(recorder);
            std::process::exit(INTERRUPTED_STATUS);
        }
        match reader.step(time_left().min(PATIENCE)) {
            Some(Step::Started { name, detail }) => printer.announce(name, &detail),
            Some(Step::Read { number, time, update, .. }) => {
                any_frame = true;
                recorder.follow(&update.reading.detections, time);
                for detection in
                    update.presented.iter().take((wanted - printed).try_into().unwrap_or(usize::MAX))
                {
                    recorder.record(detection)?;
                    printer.print(detection, number)?;
                    printed += 1;
                }
            }
            Some(Step::Trouble(trouble)) => return Err(explain(&trouble)),
            Some(Step::Skipped(why)) => {
                output::warn(why);
                any_skipped = true;
            }
            Some(Step::Ended) => break,
            None => {}
        }
    }
    if !any_frame && matches!(source, Source::Camera(_)) {
        bail!(
            "the camera sent no picture before the time was up; give a longer --timeout, or plug it in again"
        );
    }
    Ok(match printed {
        _ if any_skipped => Outcome::Trouble,
        0 => Outcome::Nothing,
        _ => Outcome::Success,
    })
}

/// The trouble and its remedy, as the error of a command.
pub fn explain(trouble: &Trouble) -> anyhow::Error {
    anyhow!("{trouble}. {}", trouble.remedy())
}

struct Printer {
    style: Style,
    region: Option<Region>,
    source_name: String,
}

enum Style {
    Raw,
    Json,
    Text(Table),
    Csv(Table),
}

impl Printer {
    fn new(args: &Args) -> anyhow::Result<Self> {
        let region = args.decoding.region()?;
        let style = match args.format {
            _ if args.raw => Style::Raw,
            Format::Jsonl => Style::Json,
            Format::Text => Style::Text(Table::create(output::Format::Text, None, &[])?),
            Format::Csv => Style::Csv(Table::create(output::Format::Csv, None, &CSV_COLUMNS)?),
        };
        Ok(Self { style, region, source_name: String::new() })
    }

    /// Tells someone at a terminal that the silence is normal.
    fn announce(&mut self, name: String, detail: &str) {
        if io::stderr().is_terminal() {
            let _ =
                writeln!(io::stderr(), "Watching {} ({detail}). Ctrl+C stops.", output::terminal_safe(&name));
        }
        self.source_name = name;
    }

    fn print(&mut self, detection: &Detection, frame: u64) -> anyhow::Result<()> {
        let mut object = barcode_json(detection, self.region.as_ref());
        object["frame"] = frame.into();
        object["time"] = format!("{:.3}", jiff::Timestamp::now()).into();
        let cell = |key: &str| barcode_cell(&object, key);
        match &mut self.style {
            Style::Raw => output::print_line(output::raw_text(&detection.text, io::stdout().is_terminal()))?,
            Style::Json => output::print_line(output::json_line(&object))?,
            Style::Text(table) => {
                let mut row =
                    vec![self.source_name.as_str().into(), cell("symbology"), detection.text.as_str().into()];
                row.extend(detection.sequence.map(|sequence| explain::part(sequence).into()));
                table.row(&row)?
            }
            Style::Csv(table) => table.row(&CSV_COLUMNS.map(cell))?,
        }
        Ok(())
    }
}
