//! GS1 fields: numbered pieces of data, such as a GTIN, a weight or a date.
//!
//! They come as a scanner's text (`fields`), with brackets (`brackets`) or in a web address
//! (`digital_link`). Each is checked against the table in `identifiers`.

mod brackets;
mod code_lists;
mod coupon;
mod dates;
mod digital_link;
mod field;
mod fields;
mod format;
mod identifiers;
mod rules;

pub(crate) use brackets::join;
pub use brackets::{FieldError, bracketed, from_bracketed};
pub(crate) use digital_link::is_web_address;
pub use field::Field;
pub(crate) use field::SEPARATOR;
pub use fields::Fields;
