//! XLSX, XLS and ODS.

use std::collections::BTreeMap;
use std::io::Cursor;

use anyhow::{Context, ensure};
use calamine::{Data, Reader, Sheets};

use super::{Row, Table};

/// Cells to the right of this are not looked at. No price list is wider, and a stray cell in the
/// last column would cost memory for all before it.
const MAX_COLUMNS: usize = 256;
/// With empty cells between filled ones, about 250 MB in memory.
const MAX_CELLS: usize = 10_000_000;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// Whether the file starts as a ZIP archive or an OLE compound file does.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The first sheet with a header or, failing that, the first with anything in it.
pub fn parse(bytes: &[u8], wanted: &[&[&str]]) -> anyhow::Result<Table> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).ok().context(
        "it is damaged, locked with a password, or not a spreadsheet; save it again as XLSX or CSV",
    )?;
    let mut tables = Vec::new();
    for name in workbook.sheet_names() {
        let table = Table::new(rows(&mut workbook, &name)?, wanted);
        if !table.rows.is_empty() {
            tables.push((name, table));
        }
    }
    let several = tables.len() > 1;
    let Some((name, mut table)) = tables.into_iter().min_by_key(|(_, table)| table.header.is_none()) else {
        return Ok(Table::new(Vec::new(), wanted));
    };
    table.note = several.then(|| format!("The workbook has several sheets. Only {name:?} was read."));
    Ok(table)
}

fn rows(workbook: &mut Workbook<'_>, sheet: &str) -> anyhow::Result<Vec<Row>> {
    let mut rows = BTreeMap::<usize, Vec<String>>::new();
    let mut size = 0;
    let mut put = |row: usize, column: usize, value: &Data| {
        if column < MAX_COLUMNS && *value != Data::Empty {
            let cells = rows.entry(row).or_default();
            size += (column + 1).saturating_sub(cells.len());
            ensure!(size <= MAX_CELLS, "it has more than {MAX_CELLS} cells; split it");
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text(value);
        }
        Ok(())
    };
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell: a range would be as large as the rectangle around the farthest cell.
        let mut cells = match workbook.worksheet_cells_reader(sheet) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Vec::new()),
            other => other?,
        };
        while let Some(cell) = cells.next_cell()? {
            let (row, column) = cell.get_position();
            put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(sheet)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            put(top as usize + row, left as usize + column, value)?;
        }
    }
    Ok(rows.into_iter().filter_map(|(index, cells)| Row::new(index + 1, cells)).collect())
}

fn text(value: &Data) -> String {
    match value {
        Data::Float(number) => number_text(*number),
        // Its serial number would pass for a price.
        Data::DateTime(_) => "(a date)".into(),
        other => other.to_string(),
    }
}

/// A number as the spreadsheet shows it: to 15 digits, which hides the dust of binary arithmetic.
fn number_text(number: f64) -> String {
    if number.abs() >= 1e15 {
        // The digits beyond the fifteenth are lost, so let it look as ruined as it is.
        return format!("{number:.2E}").replace('E', "E+");
    }
    let text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    // A fourth decimal keeps 1.234 from looking like a thousand and more.
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}
