//! A one-sheet XLSX workbook, whose rows wait on disk and not in memory.

use anyhow::{Context, ensure};
use guardbar_capture::contain_panic;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format};

use super::cell::Cell;

/// Excel's limit, the header included.
const MAX_ROWS: u32 = 1_048_576;
/// In characters: room for a 14-digit code, and for an ordinary path or name.
const COLUMN_WIDTH: u8 = 16;
const WIDE_COLUMN_WIDTH: u8 = 44;

/// The library panics when it cannot write its temporary file.
const NO_ROOM: &str = "the folder for temporary files cannot take the rows; make some room on its disk";

pub struct Workbook {
    book: rust_xlsxwriter::Workbook,
    /// Keeps a code as text also after the user edits its cell.
    text_format: Format,
    money_format: Format,
    rows: u32,
}

impl Workbook {
    pub fn new(columns: &[&str]) -> anyhow::Result<Self> {
        let mut book = rust_xlsxwriter::Workbook::new();
        // A fixed date, so that the same rows always give the same file.
        book.set_properties(
            &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        let sheet = book.add_worksheet_with_constant_memory()?;
        for (column, &name) in (0..).zip(columns) {
            let is_long = matches!(name, "file" | "name" | "error");
            sheet.set_column_width(column, if is_long { WIDE_COLUMN_WIDTH } else { COLUMN_WIDTH })?;
            sheet.write_string_with_format(0, column, name, &Format::new().set_bold())?;
        }
        sheet.set_freeze_panes(1, 0)?;
        let [text_format, money_format] = ["@", "0.00"].map(|pattern| Format::new().set_num_format(pattern));
        Ok(Self { book, text_format, money_format, rows: 1 })
    }

    pub fn row(&mut self, cells: &[Cell]) -> anyhow::Result<()> {
        ensure!(self.rows < MAX_ROWS, "a worksheet holds {MAX_ROWS} rows at most; use CSV");
        contain_panic(|| self.write_row(cells)).context(NO_ROOM)?
    }

    fn write_row(&mut self, cells: &[Cell]) -> anyhow::Result<()> {
        let sheet = self.book.worksheet_from_index(0)?;
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) => {
                    sheet.write_string_with_format(self.rows, column, text, &self.text_format)?
                }
                Cell::Number(number) => sheet.write_number(self.rows, column, *number)?,
                Cell::Cents(cents) => sheet.write_number_with_format(
                    self.rows,
                    column,
                    *cents as f64 / 100.0,
                    &self.money_format,
                )?,
                Cell::Flag(flag) => sheet.write_boolean(self.rows, column, *flag)?,
            };
        }
        self.rows += 1;
        Ok(())
    }

    pub fn into_bytes(mut self) -> anyhow::Result<Vec<u8>> {
        Ok(contain_panic(|| self.book.save_to_buffer()).context(NO_ROOM)??)
    }
}
