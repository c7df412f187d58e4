//! Rows of cells, as text, JSON Lines, CSV or XLSX.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, ensure};

use super::cell::Cell;
use super::escape::{csv_text, json_line, terminal_safe};
use super::file::{Draft, Target, cannot_write};
use super::terminal::note_untouched;
use super::workbook::Workbook;

/// How results are written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Fields parted by tabs
    #[default]
    Text,
    /// One JSON object a line
    Jsonl,
    /// Comma-separated values under a header
    Csv,
    /// An Excel workbook, in which codes keep their leading zeros
    Xlsx,
}

impl Format {
    /// The format that was asked for, or else the one that the file's extension names, or else text.
    pub fn choose(asked: Option<Self>, path: Option<&Path>) -> Self {
        let extension = path.and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
        asked.unwrap_or(match extension.to_str() {
            Some("jsonl" | "ndjson" | "json") => Self::Jsonl,
            Some("csv") => Self::Csv,
            Some("xlsx") => Self::Xlsx,
            _ => Self::Text,
        })
    }
}

/// A row with tabs between its cells, and its line end.
pub fn text_line(cells: &[Cell]) -> String {
    let fields: Vec<_> = cells.iter().map(|cell| cell.spell(|text| terminal_safe(text).into())).collect();
    fields.join("\t") + "\n"
}

/// A row of CSV, with its line end.
pub fn csv_line(cells: &[Cell], to_terminal: bool) -> anyhow::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.iter().map(|cell| cell.spell(|text| csv_text(text, to_terminal).into())))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// A table on its way to a file or to standard output. Call [`finish`](Self::finish) at the end.
pub struct Table {
    format: Format,
    columns: Vec<String>,
    /// `None` for standard output, which passes on each line as it is written.
    file: Option<(BufWriter<Draft>, Target)>,
    to_terminal: bool,
    workbook: Option<Workbook>,
    has_rows: bool,
}

impl Table {
    /// Starts a table in the file at `path`, or else on standard output. CSV and XLSX get
    /// `columns` as their header, and JSON Lines as its keys.
    pub fn create(format: Format, path: Option<&Path>, columns: &[&str]) -> anyhow::Result<Self> {
        match path {
            Some(path) => Self::in_file(format, &Target::for_text(path, &[])?, columns),
            None => Self::start(format, None, columns),
        }
    }

    /// The file changes only when the table is finished, and not at all if that has no rows.
    pub fn in_file(format: Format, target: &Target, columns: &[&str]) -> anyhow::Result<Self> {
        Self::start(format, Some((BufWriter::new(target.begin()?), target.clone())), columns)
    }

    fn start(
        format: Format,
        file: Option<(BufWriter<Draft>, Target)>,
        columns: &[&str],
    ) -> anyhow::Result<Self> {
        let to_terminal = file.is_none() && io::stdout().is_terminal();
        ensure!(
            format != Format::Xlsx || !to_terminal,
            "XLSX is not for a terminal; give --output FILE.xlsx"
        );
        let workbook = (format == Format::Xlsx).then(|| Workbook::new(columns)).transpose()?;
        let header: Vec<_> = columns.iter().map(|&name| Cell::from(name)).collect();
        let columns = columns.iter().map(|&name| name.into()).collect();
        let mut table = Self { format, columns, file, to_terminal, workbook, has_rows: false };
        if format == Format::Csv {
            table.write(csv_line(&header, to_terminal)?.as_bytes())?;
        }
        Ok(table)
    }

    pub fn row(&mut self, cells: &[Cell]) -> anyhow::Result<()> {
        self.has_rows = true;
        if let Some(workbook) = &mut self.workbook {
            return workbook.row(cells).with_context(|| self.failure());
        }
        let line = match self.format {
            Format::Jsonl => {
                json_line(&self.columns.iter().zip(cells.iter().map(Cell::json)).collect()) + "\n"
            }
            Format::Csv => csv_line(cells, self.to_terminal)?,
            Format::Text | Format::Xlsx => text_line(cells),
        };
        self.write(line.as_bytes())
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        if let (Some((_, target)), false) = (&self.file, self.has_rows) {
            note_untouched(target);
            return Ok(());
        }
        let failure = self.failure();
        if let Some(workbook) = self.workbook.take() {
            self.write(&workbook.into_bytes().context(failure.clone())?)?;
        }
        match self.file {
            Some((file, _)) => {
                file.into_inner().map_err(|error| error.into_error()).context(failure)?.finish()
            }
            None => io::stdout().flush().context(failure),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        let written = match &mut self.file {
            Some((file, _)) => file.write_all(bytes),
            None => io::stdout().write_all(bytes),
        };
        written.with_context(|| self.failure())
    }

    fn failure(&self) -> String {
        cannot_write(self.file.as_ref().map_or("standard output".as_ref(), |(_, target)| target.path()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(format: Format) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table");
        let mut table = Table::create(format, Some(&path), &["code", "name", "count", "note"]).unwrap();
        table.row(&["0123".into(), "=a,\"b\"\x1b".into(), 2.0.into(), Cell::Empty]).unwrap();
        table.finish().unwrap();
        std::fs::read_to_string(path).unwrap()
    }

    #[test]
    fn each_format_keeps_text_as_text() {
        assert_eq!(written(Format::Text), "0123\t=a,\"b\"\\x1b\t2\t\n");
        assert_eq!(written(Format::Csv), "code,name,count,note\n0123,\"'=a,\"\"b\"\"\\x1b\",2,\n");
        let json = r#"{"code":"0123","name":"=a,\"b\"\u001b","count":2,"note":null}"#;
        assert_eq!(written(Format::Jsonl).trim_end(), json);
    }
}
