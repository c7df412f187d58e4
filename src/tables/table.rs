//! A table's rows under their header, and which of them are products.

use anyhow::bail;

use super::header::{Header, find_header, names_other_columns};
use super::money::{DecimalSign, Prices, parse_price};
use super::numbers::{self, Series};
use super::row::{DATE, Row, quote};

/// The wanted columns that every table has, in the order of one without a header.
pub const CODE: usize = 0;
pub const NAME: usize = 1;
pub const PRICE: usize = 2;

const TOTAL_WORDS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "totaal",
    "subtotaal",
    "summe",
    "gesamt",
    "toplam",
    "totale",
];
/// What a spreadsheet shows in place of a formula's result, after its `#`.
const FORMULA_ERRORS: &[&str] =
    &["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "SPILL!", "NV", "N/B", "YOK"];

#[derive(Debug)]
pub struct Table {
    pub header: Option<Header>,
    /// The rows below the header, or all rows if there is none.
    pub rows: Vec<Row>,
    /// A guess that the user should check.
    pub note: Option<String>,
    pub(super) decimal: Option<DecimalSign>,
    /// How many cells a row may have.
    width: usize,
    /// Whether most codes are numbers as long as a barcode's. Words in their column are then no codes.
    holds_gtins: bool,
    /// Whether the first row has a title that we know, though not for the codes.
    begins_with_titles: bool,
}

impl Table {
    pub(super) fn new(mut rows: Vec<Row>, wanted: &[&[&str]]) -> Self {
        let header = find_header(&rows, wanted);
        if let Some(header) = &header {
            // Pasting two exports together repeats the header.
            rows.retain(|row| row.number > header.row.number && row.cells != header.row.cells);
        }
        let width = header.as_ref().map_or(PRICE + 1, |header| header.row.cells.len());
        let begins_with_titles = rows.first().is_some_and(|first| names_other_columns(first, wanted));
        let mut table =
            Self { header, rows, note: None, decimal: None, width, holds_gtins: false, begins_with_titles };
        let with_digits = || table.codes().filter(|code| has_digit(code));
        table.holds_gtins = 2 * with_digits().filter(|code| numbers::is_long_number(code)).count()
            >= with_digits().count().max(1);
        table
    }

    /// A row's text in a wanted column, or `None` if the table lacks that column. With no header,
    /// the columns are taken to be in the wanted order.
    pub fn cell<'a>(&self, row: &'a Row, wanted: usize) -> Option<&'a str> {
        let column = self.header.as_ref().map_or(Some(wanted), |header| *header.columns.get(wanted)?)?;
        Some(row.cells.get(column).map_or("", String::as_str))
    }

    /// As [`cell`](Self::cell), but `None` also for an empty one.
    pub fn filled<'a>(&self, row: &'a Row, wanted: usize) -> Option<&'a str> {
        self.cell(row, wanted).filter(|cell| !cell.is_empty())
    }

    pub fn series(&self) -> Series {
        Series::of(self.codes())
    }

    pub fn prices(&self) -> Prices {
        Prices::new(self.decimal)
    }

    /// Refuses a header that leaves it open which column is meant.
    pub fn check_header(&self) -> anyhow::Result<()> {
        match self.header.as_ref().and_then(|header| Some((header.row.number, header.repeated_title()?))) {
            Some((row, title)) => {
                bail!("row {row} has two columns like {}; rename the one that is not meant", quote(title))
            }
            None => Ok(()),
        }
    }

    /// A first row that names the columns in words that we do not know.
    pub fn unknown_header(&self) -> Option<&Row> {
        let first = self
            .rows
            .first()
            .filter(|_| self.header.is_none() && (self.holds_gtins || self.begins_with_titles))?;
        (!numbers::has_number(&first.cells[CODE])).then_some(first)
    }

    /// Whether the third column of a table without a header holds prices.
    pub fn has_unheaded_prices(&self) -> bool {
        let is_price = |cell| parse_price(cell, Some(DecimalSign::Point)).is_ok();
        self.header.is_none() && self.rows.iter().filter_map(|row| self.filled(row, PRICE)).any(is_price)
    }

    /// Whether a row is a sum, a subheading, a footnote or a stray cell, and so no product.
    pub fn is_remark(&self, row: &Row) -> bool {
        let is_total = |text: &str| TOTAL_WORDS.contains(&text.trim_end_matches(':').to_lowercase().as_str());
        let is_bare = self.filled(row, NAME).or(self.filled(row, PRICE)).is_none();
        match self.filled(row, CODE) {
            None => is_bare || self.filled(row, NAME).is_some_and(is_total),
            Some(code) if is_total(code) => true,
            Some(code) if !self.holds_gtins || numbers::has_number(code) => false,
            Some(code) => {
                let is_prose = !has_digit(code) || code.split_whitespace().count() > 2;
                (is_bare && is_prose) || code.split_whitespace().next().is_some_and(is_total)
            }
        }
    }

    /// Whether a whole row stands in one cell, having lost its separators.
    pub fn is_unsplit(&self, row: &Row) -> bool {
        let [cell] = &row.cells[..] else { return false };
        self.width > 1
            && cell.starts_with(|first: char| first.is_ascii_digit())
            && cell.contains([',', ';', '\t'])
            && numbers::digits(&numbers::plain(cell).unwrap_or_default()).is_none()
    }

    /// Refuses a row whose cells cannot be trusted to be what their columns say.
    pub fn check_row(&self, row: &Row) -> Result<(), String> {
        if let Some(last) = row.cells.last().filter(|_| row.cells.len() > self.width) {
            return Err(format!(
                "{} stands beyond the last column; put quotation marks around a name or price with a comma \
                 in it, or give that column a header",
                quote(last)
            ));
        }
        if self.is_unsplit(row) {
            return Err("its cells are not separated as those of the other rows are".into());
        }
        let is_error = |cell: &str| cell.strip_prefix('#').is_some_and(|rest| FORMULA_ERRORS.contains(&rest));
        match [CODE, NAME]
            .into_iter()
            .filter_map(|column| self.filled(row, column))
            .find(|&cell| is_error(cell) || cell == DATE)
        {
            Some(DATE) => {
                Err("a spreadsheet made a date of its code or name; enter that again as text".into())
            }
            Some(error) => Err(format!("{} is the error of a formula; mend that", quote(error))),
            None => Ok(()),
        }
    }

    fn codes(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().filter_map(|row| self.filled(row, CODE))
    }
}

fn has_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}
