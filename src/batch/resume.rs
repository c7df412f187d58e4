//! Finding out from a results file how far an earlier run came.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use serde_json::Value;

use super::inputs::{Input, Inputs};
use super::record::{Status, Tally};
use super::rows::{COLUMNS, TYPED, status_of};
use crate::output::{self, Format};
use crate::tables::{self, Hints};

/// The files whose records are whole in a results file.
#[derive(Debug, Clone, Default)]
pub struct Earlier {
    format: Format,
    /// Those that the results have.
    pub(super) columns: &'static [&'static str],
    /// By name, as the format spells it; a status for each time that the file was read.
    done: HashMap<String, Vec<Status>>,
    /// The length of the results file up to the end of those records.
    pub(super) whole_length: u64,
}

/// One row of a results file.
struct Row {
    file: String,
    status: Status,
}

impl Earlier {
    /// Reads the file at `path`, which need not exist. It must stem from a run over `inputs`.
    pub(super) fn load(path: &Path, format: Format, mut inputs: Inputs) -> anyhow::Result<Self> {
        let mut earlier = Self { format, columns: COLUMNS, ..Self::default() };
        let file = match File::open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(earlier),
            other => other?,
        };
        let last = earlier.read_rows(BufReader::new(file)).map_err(|cause| {
            anyhow!("it does not hold results in this format ({cause}); give the same --format as before")
        })?;
        if let Some((row, end)) = last {
            let is_there = |input: &Input| input.is_stdin() || input.path.exists();
            if inputs.clone().any(|input| earlier.spelling(&input) == row.file && is_there(&input)) {
                return Ok(earlier);
            }
            // Nothing would write these rows again.
            earlier.accept(row, end);
        }
        ensure!(
            earlier.done.is_empty()
                || inputs.any(|input| earlier.done.contains_key(&earlier.spelling(&input))),
            "it holds the results of other files; give the same paths as before, from the same folder"
        );
        Ok(earlier)
    }

    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.done.values().flatten().for_each(|&status| tally.add(status));
        tally
    }

    /// The status in this file's record, if that is written. Each record counts once.
    pub fn take(&mut self, input: &Input) -> Option<Status> {
        let name = self.spelling(input);
        self.done.get_mut(&name).and_then(Vec::pop)
    }

    /// Takes in all whole records. In text and CSV a file may have several rows, and nothing shows
    /// whether the last file has them all: it is left out, to be read again, and its last row is returned with its end.
    fn read_rows(&mut self, mut stream: impl BufRead) -> anyhow::Result<Option<(Row, u64)>> {
        let (mut length, mut line, mut last) = (0, Vec::new(), None::<Row>);
        while self.read_whole_row(&mut stream, &mut line)? {
            let start = length;
            length += line.len() as u64;
            let line = str::from_utf8(&line)?;
            match self.format {
                Format::Csv if start == 0 => {
                    let header: Vec<_> = line.trim_end().split(',').collect();
                    ensure!(header.contains(&"error") && COLUMNS.starts_with(&header), "the header differs");
                    self.columns = &COLUMNS[..header.len()];
                    self.whole_length = length;
                }
                Format::Jsonl | Format::Xlsx => self.accept(parse_json(line)?, length),
                Format::Text | Format::Csv => {
                    let row = if self.format == Format::Csv { parse_csv(line) } else { parse_text(line) }?;
                    if let Some(finished) = last.take_if(|last| last.file != row.file) {
                        self.accept(finished, start);
                    }
                    last = Some(row);
                }
            }
        }
        ensure!(length > 0 || self.could_begin_with(&line), "it begins with something else");
        Ok(last.map(|row| (row, length)))
    }

    /// Whether a file that has no whole row yet can be ours.
    fn could_begin_with(&self, start: &[u8]) -> bool {
        match self.format {
            Format::Csv => COLUMNS.join(",").as_bytes().starts_with(start),
            Format::Jsonl | Format::Xlsx => start.iter().zip(br#"{"file":"#).all(|(a, b)| a == b),
            Format::Text => true,
        }
    }

    /// Reads up to a line end that is not within CSV's quotes, and tells whether there was one.
    fn read_whole_row(&self, stream: &mut impl BufRead, row: &mut Vec<u8>) -> io::Result<bool> {
        row.clear();
        while stream.read_until(b'\n', row)? > 0 && row.ends_with(b"\n") {
            if self.format != Format::Csv || row.iter().filter(|&&byte| byte == b'"').count() % 2 == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn accept(&mut self, row: Row, end: u64) {
        self.done.entry(row.file).or_default().push(row.status);
        self.whole_length = end;
    }

    fn spelling(&self, input: &Input) -> String {
        let name = output::path_text(&input.path);
        match self.format {
            Format::Text => output::terminal_safe(&name).into(),
            Format::Csv => output::csv_text(&name, false).into(),
            Format::Jsonl | Format::Xlsx => name,
        }
    }
}

/// A finished workbook has no records to go on from, so it is written afresh. This refuses one that would lose by that.
pub(super) fn check_workbook(path: &Path, inputs: Inputs) -> anyhow::Result<()> {
    let table = tables::read(path, &[&COLUMNS[..1]], Hints::default())?;
    let is_ours = |header: &[String]| header.iter().eq(COLUMNS.iter().take(header.len()));
    ensure!(
        table.header.as_ref().is_some_and(|header| is_ours(&header.row.cells)),
        "it does not have the columns of a scan; name another file, or leave out --resume to replace it"
    );
    let mut lost: HashSet<&str> = table.rows.iter().filter_map(|row| table.filled(row, 0)).collect();
    for input in inputs {
        lost.remove(output::path_text(&input.path).trim());
    }
    ensure!(
        lost.is_empty(),
        "it holds the results of other files, and a finished workbook cannot be added to; name another file"
    );
    Ok(())
}

fn parse_json(line: &str) -> anyhow::Result<Row> {
    let record: Value = serde_json::from_str(line)?;
    Ok(Row {
        file: record["file"].as_str().context("a line names no file")?.into(),
        status: status_of(&record),
    })
}

fn parse_text(line: &str) -> anyhow::Result<Row> {
    let ([file, _symbology, _text] | [file, _symbology, _text, _]) = line.split('\t').collect::<Vec<_>>()[..]
    else {
        anyhow::bail!("a line does not have three or four fields");
    };
    Ok(Row { file: file.into(), status: Status::Read })
}

fn parse_csv(line: &str) -> anyhow::Result<Row> {
    let mut fields = csv::StringRecord::new();
    csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes()).read_record(&mut fields)?;
    let field =
        |name| COLUMNS.iter().zip(&fields).find(|(column, _)| **column == name).map(|(_, field)| field);
    let status = Status::ALL.into_iter().find(|status| field("status") == Some(status.name()));
    let status = status.or((field("status") == Some(TYPED)).then_some(Status::Read));
    Ok(Row { status: status.context("a row has no status")?, file: field("file").unwrap_or_default().into() })
}
