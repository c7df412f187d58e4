//! The one way in for what people and spreadsheets write: tables, lists of files and settings, with
//! one rule for a header, a number and a price.
//!
//! A table is CSV in any encoding and with any separator, or a workbook; with a title above the
//! header, and empty rows anywhere.

mod delimited;
mod encoding;
mod header;
pub mod money;
pub mod numbers;
mod paths;
mod read;
mod row;
mod table;
mod workbook;

pub use encoding::read_text;
pub use header::{CODE_HEADERS, NAME_HEADERS, PRICE_HEADERS};
pub use paths::read_paths;
#[cfg(any(test, feature = "desktop"))]
pub use read::parse;
pub use read::{Hints, read};
pub use row::{Row, quote};
pub use table::{CODE, NAME, PRICE, Table};

#[cfg(test)]
mod tests;
