//! CSV and its relatives: finds the separator, and cuts the text into rows.

use anyhow::ensure;
use encoding_rs::Encoding;

use super::encoding::decode;
use super::header::{HEADER_SEARCH_ROWS, find_header};
use super::row::{MAX_ROWS, Row};
use super::table::Table;

/// In order of preference. The comma is last, since it also stands in prices and names.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// A line added after the text. If it does not come back as a row, an open quote swallowed it.
const END_MARK: &str = "\0";

pub fn parse(bytes: &[u8], wanted: &[&[&str]], encoding: Option<&'static Encoding>) -> anyhow::Result<Table> {
    let (text, note) = decode(bytes, encoding)?;
    let text = text + "\n" + END_MARK;
    let mut rows: Vec<_> = rows(&text, separator(&text, wanted)).take(MAX_ROWS + 1).collect();
    ensure!(rows.len() <= MAX_ROWS, "it has more than {MAX_ROWS} rows; split it");
    if let Some(last) = rows.pop() {
        ensure!(last.cells == [END_MARK], "row {}: a quotation mark is opened and never closed", last.number);
    }
    // Excel's own way to name the separator.
    rows.retain(|row| row.number > 1 || !row.cells[0].starts_with("sep="));
    let mut table = Table::new(rows, wanted);
    table.note = note;
    Ok(table)
}

/// The separator that gives the best header or, with no header, splits the most rows.
fn separator(text: &str, wanted: &[&[&str]]) -> u8 {
    let score = |&separator: &u8| {
        let rows: Vec<_> = rows(text, separator).take(HEADER_SEARCH_ROWS).collect();
        let header = find_header(&rows, wanted).map(|header| (header.found(), header.row.cells.len()));
        std::cmp::Reverse((header, rows.iter().filter(|row| row.cells.len() > 1).count()))
    };
    SEPARATORS.into_iter().min_by_key(score).unwrap_or(b',')
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).flexible(true);
    // Valid text in memory, with rows of any length, gives the reader nothing to fail on.
    reader.from_reader(text.as_bytes()).into_records().flatten().filter_map(|record| {
        // A record's position is that of the blank lines before it.
        let position = record.position()?;
        let blank = text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
        Row::new(position.line() as usize + blank.count(), &record)
    })
}
