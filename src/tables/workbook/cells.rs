//! The cells of a sheet as they are met, in memory that follows their number and not their place.

use std::collections::BTreeMap;

use anyhow::ensure;
use calamine::Data;

use crate::tables::row::{DATE, Row};

/// Cells to the right of this are not looked at. No price list is wider, and a stray cell in the
/// last column would cost memory for all before it.
pub const MAX_COLUMNS: usize = 256;
/// With empty cells between filled ones, about 250 MB in memory.
const MAX_CELLS: usize = 10_000_000;
/// Text repeats at no cost in a workbook, so a small file can claim any amount of it.
const MAX_TEXT_BYTES: usize = 200_000_000;

pub struct Sheet {
    pub name: String,
    rows: BTreeMap<usize, Vec<String>>,
    cells: usize,
    text_bytes: usize,
}

impl Sheet {
    pub fn new(name: String) -> Self {
        Self { name, rows: BTreeMap::new(), cells: 0, text_bytes: 0 }
    }

    /// Rows and columns count from 0.
    pub fn put(&mut self, row: usize, column: usize, text: String) -> anyhow::Result<()> {
        if column >= MAX_COLUMNS || text.is_empty() {
            return Ok(());
        }
        let cells = self.rows.entry(row).or_default();
        self.cells += (column + 1).saturating_sub(cells.len());
        self.text_bytes += text.len();
        ensure!(self.cells <= MAX_CELLS, "it has more than {MAX_CELLS} cells; split it");
        ensure!(
            self.text_bytes <= MAX_TEXT_BYTES,
            "it has over {} MB of text; split it",
            MAX_TEXT_BYTES / 1_000_000
        );
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
        Ok(())
    }

    pub fn into_rows(self) -> Vec<Row> {
        self.rows.into_iter().filter_map(|(index, cells)| Row::new(index + 1, cells)).collect()
    }
}

pub fn text(value: &Data) -> String {
    match value {
        Data::Float(number) => number_text(*number),
        // Its serial number would pass for a price.
        Data::DateTime(_) | Data::DateTimeIso(_) => DATE.into(),
        other => other.to_string(),
    }
}

/// A number as the spreadsheet shows it: to 15 digits, which hides the dust of binary arithmetic.
pub fn number_text(number: f64) -> String {
    if number.abs() >= 1e15 {
        // The digits beyond the fifteenth are lost, so let it look as ruined as it is.
        return format!("{number:.2E}").replace('E', "E+");
    }
    let text = without_dust(number).to_string();
    // A fourth decimal keeps 1.234 from looking like a thousand and more.
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}

/// What a cell with two decimals shows, such as a price that a formula has worked out.
pub fn to_cents(number: f64) -> f64 {
    without_dust(number * 100.0).round() / 100.0
}

fn without_dust(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}
