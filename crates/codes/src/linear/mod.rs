//! The linear codes. Each has one file, which holds its tables and its encoder.

pub mod codabar;
pub mod code128;
pub mod code39;
pub mod code93;
pub mod databar;
pub mod ean;
mod full_ascii;
pub mod itf;
mod length;

use length::check_length;

use crate::{EncodeError, Symbol, Symbology};

/// The symbol for `text`. A missing check digit is added. `NUMBER+ADDON` gives EAN and UPC an
/// add-on, and in Code 128 ASCII 29 is FNC1.
///
/// # Errors
/// If the check digit is wrong, the symbology cannot hold the text, or it is not one row of bars that
/// Guardbar draws.
pub fn encode(symbology: Symbology, text: &str) -> Result<Symbol, EncodeError> {
    check_length(symbology, text)?;
    match symbology {
        _ if symbology.is_retail() => ean::encode(symbology, text),
        Symbology::Code128 => code128::encode(text),
        Symbology::Code39 => code39::encode(text, code39::Options::default()),
        Symbology::Code93 => code93::encode(text),
        Symbology::Itf => itf::encode(text),
        Symbology::Codabar => codabar::encode(text),
        _ => Err(EncodeError::NoBars { symbology }),
    }
}
