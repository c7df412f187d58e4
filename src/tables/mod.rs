//! Reads a table as people and spreadsheets save it: CSV in any encoding and with any separator,
//! or a workbook; with a title above the header, and empty rows anywhere.

mod delimited;
mod encoding;
pub mod money;
mod workbook;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, ensure};
use encoding_rs::Encoding;

/// What people call the column of numbers, best first. Case, spaces and punctuation are ignored.
pub const CODE_HEADERS: &[&str] = &[
    "barcode",
    "gtin",
    "ean",
    "upc",
    "ean13",
    "gtin13",
    "gtin14",
    "gtin12",
    "upca",
    "ean8",
    "eancode",
    "upccode",
    "barcodenumber",
    "barkod",
    "streepjescode",
    "strichcode",
    "isbn",
    "code",
    "productcode",
    "itemcode",
    "number",
];
/// What people call the column of names, best first.
pub const NAME_HEADERS: &[&str] = &[
    "name",
    "productname",
    "itemname",
    "naam",
    "ürünadı",
    "product",
    "description",
    "title",
    "item",
    "omschrijving",
    "bezeichnung",
    "artikel",
    "ürün",
    "ad",
];
/// What people call the column of prices, best first.
pub const PRICE_HEADERS: &[&str] = &[
    "price",
    "unitprice",
    "retailprice",
    "sellingprice",
    "saleprice",
    "priceeach",
    "priceeur",
    "priceusd",
    "prijs",
    "verkoopprijs",
    "preis",
    "verkaufspreis",
    "fiyat",
    "fiyatı",
    "prix",
    "precio",
    "prezzo",
];

/// Room for half a million products, and little enough to hold in memory.
const MAX_BYTES: u64 = 50_000_000;
/// As many rows as a spreadsheet has.
const MAX_ROWS: usize = 1 << 20;
/// A title or a letterhead takes no more filled rows than this.
const HEADER_SEARCH_ROWS: usize = 30;

/// A row that is not empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// As a spreadsheet or an editor shows it, from 1.
    pub number: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
}

#[derive(Debug)]
pub struct Header {
    pub row: Row,
    /// Where each wanted column is.
    pub columns: Vec<Option<usize>>,
}

#[derive(Debug)]
pub struct Table {
    pub header: Option<Header>,
    /// The rows below the header, or all rows if there is none.
    pub rows: Vec<Row>,
    /// A guess that the user should check.
    pub note: Option<String>,
}

impl Table {
    fn new(mut rows: Vec<Row>, wanted: &[&[&str]]) -> Self {
        let header = find_header(&rows, wanted);
        if let Some(header) = &header {
            // Pasting two exports together repeats the header.
            rows.retain(|row| row.number > header.row.number && row.cells != header.row.cells);
        }
        Self { header, rows, note: None }
    }

    /// A row's text in a wanted column, or `None` if the table lacks that column. With no header,
    /// the columns are taken to be in the wanted order.
    pub fn cell<'a>(&self, row: &'a Row, wanted: usize) -> Option<&'a str> {
        let column = self.header.as_ref().map_or(Some(wanted), |header| header.columns[wanted])?;
        Some(row.cells.get(column).map_or("", String::as_str))
    }
}

/// Reads a file, or standard input for `-`. `wanted` has the lower-case names of each column; a
/// header is a row that names the first of them. `encoding` is for text that does not mark its own.
pub fn read(path: &Path, wanted: &[&[&str]], encoding: Option<&'static Encoding>) -> anyhow::Result<Table> {
    let read = || {
        let source: Box<dyn Read> =
            if path == Path::new("-") { Box::new(std::io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, "it is over {} MB; split it", MAX_BYTES / 1_000_000);
        parse(&bytes, wanted, encoding)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// As [`read`], from memory.
pub fn parse(bytes: &[u8], wanted: &[&[&str]], encoding: Option<&'static Encoding>) -> anyhow::Result<Table> {
    if workbook::is_workbook(bytes) {
        workbook::parse(bytes, wanted)
    } else {
        delimited::parse(bytes, wanted, encoding)
    }
}

/// Whether a spreadsheet has rounded this number into the likes of `8.71E+12`.
pub fn is_ruined_number(text: &str) -> bool {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(['E', 'e']).is_some_and(|(mantissa, exponent)| {
        // A plain 12E34 may well be somebody's part number.
        let marked = exponent.starts_with('+') || mantissa.contains(['.', ',']);
        marked
            && is_number(&mantissa.replacen(['.', ','], "", 1))
            && is_number(exponent.trim_start_matches('+'))
    })
}

impl Row {
    /// `None` for a row with nothing in it.
    fn new(number: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let mut cells: Vec<_> = cells.into_iter().map(|cell| clean(cell.as_ref())).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }
}

/// Takes off padding, and the wrappings that keep a spreadsheet from reading text as a number or a formula.
fn clean(cell: &str) -> String {
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{1a}');
    let cell = cell.trim_matches(is_padding);
    let quoted = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let marked = cell.strip_prefix('\'').filter(|rest| {
        rest.starts_with(['=', '+', '-', '@']) || rest.bytes().all(|byte| byte.is_ascii_digit())
    });
    quoted.or(marked).unwrap_or(cell).to_owned()
}

/// The first of the rows that name the most wanted columns: a title can
/// be "Barcode" too.
fn find_header(rows: &[Row], wanted: &[&[&str]]) -> Option<Header> {
    let candidates = rows.iter().take(HEADER_SEARCH_ROWS).filter_map(|row| {
        let titles: Vec<_> = row.cells.iter().map(|cell| spellings(cell)).collect();
        let position = |name: &&str| titles.iter().position(|title| title.iter().any(|title| title == name));
        let columns: Vec<_> = wanted.iter().map(|names| names.iter().find_map(position)).collect();
        columns.first()?.is_some().then(|| Header { row: row.clone(), columns })
    });
    candidates.min_by_key(|header| std::cmp::Reverse(header.found()))
}

impl Header {
    /// The title of a wanted column that another column has too, as in "Price (net)" and "Price (gross)".
    pub fn repeated_title(&self) -> Option<&str> {
        let stem = |title: &str| spellings(title)[1].clone();
        let titles = &self.row.cells;
        let mut wanted = self.columns.iter().flatten().map(|&column| titles[column].as_str());
        wanted.find(|title| titles.iter().filter(|other| stem(other) == stem(title)).count() > 1)
    }

    fn found(&self) -> usize {
        self.columns.iter().flatten().count()
    }
}

/// A title in bare lower case, whole and without its unit or alternative: "Price (EUR)" and
/// "EAN/UPC" give `price` and `ean`.
fn spellings(title: &str) -> [String; 2] {
    let bare = |text: &str| text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    [bare(title), bare(title.split(['(', '[', '/']).next().unwrap_or(title))]
}

#[cfg(test)]
mod tests;
