//! XLSX, XLS, XLSB and ODS.

mod cells;
mod ods;
mod xls;

use std::io::Cursor;

use anyhow::anyhow;
use calamine::{Data, DataRef, Reader, Xlsb, Xlsx, XlsxError};
use cells::Sheet;
use guardbar_capture::contain_panic;

use super::table::Table;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

/// The first sheet with a header or, failing that, the first with anything in it.
pub fn parse(bytes: &[u8], wanted: &[&[&str]]) -> anyhow::Result<Table> {
    let unreadable = || {
        anyhow!("it is damaged, locked with a password, or not a spreadsheet; save it again as XLSX or CSV")
    };
    let sheets = contain_panic(|| sheets(bytes)).flatten().ok_or_else(unreadable)??;
    let tables = sheets.into_iter().map(|sheet| (sheet.name.clone(), Table::new(sheet.into_rows(), wanted)));
    let tables: Vec<_> = tables.filter(|(_, table)| !table.rows.is_empty()).collect();
    let several = tables.len() > 1;
    let Some((name, mut table)) = tables.into_iter().min_by_key(|(_, table)| table.header.is_none()) else {
        return Ok(Table::new(Vec::new(), wanted));
    };
    table.note = several.then(|| format!("The workbook has several sheets. Only {name:?} was read."));
    Ok(table)
}

/// `None` if no reader takes the file. Each goes cell by cell: one of calamine's ranges would be as
/// large as the rectangle around the farthest cell.
fn sheets(bytes: &[u8]) -> Option<anyhow::Result<Vec<Sheet>>> {
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        return xls::sheets(bytes);
    }
    ods::sheets(bytes)
        .or_else(|| Xlsx::new(Cursor::new(bytes)).ok().map(xlsx_sheets))
        .or_else(|| Xlsb::new(Cursor::new(bytes)).ok().map(xlsb_sheets))
}

fn xlsx_sheets(mut workbook: Xlsx<Cursor<&[u8]>>) -> anyhow::Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let mut reader = match workbook.worksheet_cells_reader(&name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            other => other?,
        };
        let mut sheet = Sheet::new(name);
        while let Some((cell, style)) = reader.next_cell_with_style_id()? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let value = match *cell.get_value() {
                DataRef::Float(number) if format.is_some_and(|format| shows_cents(&format.format_code)) => {
                    Data::Float(cells::to_cents(number))
                }
                ref other => other.clone().into(),
            };
            let (row, column) = cell.get_position();
            sheet.put(row as usize, column as usize, cells::text(&value))?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// Whether a number format, such as `#,##0.00 "€"`, rounds to two decimals.
fn shows_cents(format: &str) -> bool {
    let after = format.split_once("0.00").map(|(_, after)| after);
    !format.contains('%') && after.is_some_and(|after| !after.starts_with(['0', '#', '?', 'E', 'e', ',']))
}

fn xlsb_sheets(mut workbook: Xlsb<Cursor<&[u8]>>) -> anyhow::Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let mut reader = workbook.worksheet_cells_reader(&name)?;
        let mut sheet = Sheet::new(name);
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            sheet.put(row as usize, column as usize, cells::text(&cell.get_value().clone().into()))?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}
