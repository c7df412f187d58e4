//! The limit on the text of any linear code.

use crate::{EncodeError, Symbology};

/// The longest text that is encoded. Beyond it a symbol is too wide for any scanner.
const MAX_TEXT: usize = 120;

pub(super) fn check_length(symbology: Symbology, text: &str) -> Result<(), EncodeError> {
    match text.chars().count() {
        0 => Err(EncodeError::Empty),
        1..=MAX_TEXT => Ok(()),
        given => {
            Err(EncodeError::Length { symbology, given, wanted: format!("at most {MAX_TEXT} characters") })
        }
    }
}
