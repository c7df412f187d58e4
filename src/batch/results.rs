//! Writing records as they come, each in one piece, so that a broken run leaves whole rows.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};

use anyhow::{Context, ensure};

use super::inputs::Inputs;
use super::record::Record;
use super::resume::{self, Earlier};
use super::rows::{self, COLUMNS, rows};
use crate::explain::{self, Region};
use crate::output::{self, Cell, Delivery, Draft, Format, Stream, Table, Target};

/// The form of the results.
#[derive(Debug, Clone)]
pub struct Layout {
    pub format: Format,
    /// In the text format, give the barcode's text alone.
    pub raw: bool,
    pub region: Option<Region>,
}

pub struct Results {
    layout: Layout,
    sink: Sink,
    /// Fewer than all, if an earlier version began the results.
    columns: &'static [&'static str],
    /// Whether anything is written, by this run or by the one that it resumes.
    has_begun: bool,
}

enum Sink {
    Stdout,
    /// A workbook cannot grow row by row, so its records gather here as JSON Lines.
    Stream(Stream, Target),
    Whole(Draft),
    WholeWorkbook(Box<Table>),
}

impl Results {
    pub fn to_stdout(layout: Layout) -> anyhow::Result<Self> {
        ensure!(layout.format != Format::Xlsx, "XLSX needs a file; give --output FILE.xlsx");
        let mut results = Self::new(layout, Sink::Stdout);
        results.append("")?;
        Ok(results)
    }

    /// Results that are written all at once, and cannot be resumed.
    pub fn whole(layout: Layout, target: &Target) -> anyhow::Result<Self> {
        let sink = match layout.format {
            Format::Xlsx => Sink::WholeWorkbook(Table::in_file(Format::Xlsx, target, COLUMNS)?.into()),
            _ => Sink::Whole(target.begin()?),
        };
        Ok(Self::new(layout, sink))
    }

    /// Starts the results of a run afresh.
    pub fn stream(layout: Layout, target: &Target) -> anyhow::Result<Self> {
        let delivery = if layout.format == Format::Xlsx { Delivery::Converted } else { Delivery::AsTheyAre };
        match Stream::open(target, delivery)? {
            Some(stream) => Ok(Self::new(layout, Sink::Stream(stream, target.clone()))),
            None => Self::whole(layout, target),
        }
    }

    /// Goes on after the whole records of an earlier run, and tells which those are.
    pub fn resume(layout: Layout, target: &Target, inputs: Inputs) -> anyhow::Result<(Self, Earlier)> {
        let cannot_resume = || format!("cannot resume {}", output::path_text(target.path()));
        target.real_path().context("it is not an ordinary file").with_context(cannot_resume)?;
        let mut results = Self::stream(layout, target)?;
        let Sink::Stream(stream, _) = &mut results.sink else { return Ok((results, Earlier::default())) };
        if results.layout.format == Format::Xlsx && target.has_content() && !stream.records_path().exists() {
            resume::check_workbook(target.path(), inputs.clone()).with_context(cannot_resume)?;
        }
        let earlier = Earlier::load(stream.records_path(), results.layout.format, inputs)
            .with_context(cannot_resume)?;
        if earlier.whole_length > 0 {
            stream.resume(earlier.whole_length)?;
            (results.columns, results.has_begun) = (earlier.columns, true);
        }
        Ok((results, earlier))
    }

    fn new(layout: Layout, sink: Sink) -> Self {
        Self { layout, sink, columns: COLUMNS, has_begun: false }
    }

    pub fn write(&mut self, record: &Record) -> anyhow::Result<()> {
        let to_stdout = matches!(self.sink, Sink::Stdout);
        let to_terminal = to_stdout && io::stdout().is_terminal();
        let json = || rows::json(record, self.layout.region.as_ref());
        if let Sink::WholeWorkbook(table) = &mut self.sink {
            self.has_begun = true;
            return rows(&json(), self.columns).iter().try_for_each(|row| table.row(row));
        }
        let contents = record.codes.iter().map(|code| &code.content);
        let lines: String = match self.layout.format {
            Format::Text if self.layout.raw => {
                contents.map(|found| output::raw_text(&found.text, to_terminal).into_owned() + "\n").collect()
            }
            Format::Text => contents
                .map(|found| {
                    let mut cells =
                        Vec::from([&record.file(), found.symbology.name(), &found.text].map(Cell::from));
                    cells.extend(found.sequence.map(|sequence| explain::part(sequence).into()));
                    output::text_line(&cells)
                })
                .collect(),
            Format::Csv => rows(&json(), self.columns)
                .iter()
                .map(|row| output::csv_line(row, to_terminal))
                .collect::<Result<_, _>>()?,
            Format::Jsonl | Format::Xlsx => {
                let mut json = json();
                if to_stdout {
                    json["decode_ms"] = (record.decode_time.as_micros() as f64 / 1e3).into();
                }
                output::json_line(&json) + "\n"
            }
        };
        if lines.is_empty() { Ok(()) } else { self.append(&lines) }
    }

    /// Makes the results safe on disk. Unless the run is `complete`, they stay fit to be resumed.
    pub fn finish(self, complete: bool) -> anyhow::Result<()> {
        match self.sink {
            Sink::Stream(stream, target) if stream.is_empty() => {
                output::note_untouched(&target);
                Ok(())
            }
            Sink::Stream(stream, target) => {
                // The rows so far are worth a workbook, but not the loss of an earlier one.
                if self.layout.format == Format::Xlsx && (complete || !target.path().exists()) {
                    write_workbook(&stream, &target)?;
                }
                stream.finish(complete)
            }
            Sink::Whole(draft) if self.has_begun => draft.finish(),
            Sink::WholeWorkbook(table) => table.finish(),
            Sink::Whole(_) | Sink::Stdout => Ok(()),
        }
    }

    /// The header goes with the first lines, so that no file is made for it alone.
    fn append(&mut self, lines: &str) -> anyhow::Result<()> {
        let needs_header = self.layout.format == Format::Csv && !self.has_begun;
        let header = needs_header
            .then(|| output::csv_line(&Vec::from_iter(self.columns.iter().copied().map(Cell::from)), false))
            .transpose()?;
        let bytes = (header.unwrap_or_default() + lines).into_bytes();
        self.has_begun = true;
        match &mut self.sink {
            Sink::Stdout => io::stdout().write_all(&bytes).context("cannot write to standard output"),
            Sink::Stream(stream, _) => stream.append(&bytes),
            Sink::Whole(draft) => draft.append(&bytes),
            Sink::WholeWorkbook(_) => Ok(()),
        }
    }
}

fn write_workbook(stream: &Stream, target: &Target) -> anyhow::Result<()> {
    let mut table = Table::in_file(Format::Xlsx, target, COLUMNS)?;
    for line in BufReader::new(File::open(stream.records_path())?).lines() {
        rows(&serde_json::from_str(&line?)?, COLUMNS).iter().try_for_each(|row| table.row(row))?;
    }
    table.finish()
}
