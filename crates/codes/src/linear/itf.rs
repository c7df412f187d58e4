//! Interleaved 2 of 5. With 14 digits, the last a check digit, it is ITF-14.

use super::ean::{digits, spell, with_check_digit};
use crate::Symbology;
use crate::symbol::{Character, EncodeError, Part, Role, Symbol, table};

/// The widths of each digit, whether in bars or in spaces.
pub const PATTERNS: [[u8; 5]; 10] =
    table([11331, 31113, 13113, 33111, 11313, 31311, 13311, 11133, 31131, 13131]);

/// Thirteen digits get their check digit, and fourteen must have the right one.
pub(crate) fn encode(text: &str) -> Result<Symbol, EncodeError> {
    let mut digits = digits(Symbology::Itf, text)?;
    if matches!(digits.len(), 13 | 14) {
        digits = with_check_digit(Symbology::Itf, &digits, 14)?;
    }
    let (pairs, []) = digits.as_chunks::<2>() else {
        return Err(EncodeError::Length {
            symbology: Symbology::Itf,
            given: digits.len(),
            wanted: "an even number of digits (put a 0 in front)".into(),
        });
    };
    let mut parts = vec![Part::guard("start", true, &[1; 4])];
    parts.extend(pairs.iter().map(|pair| {
        let widths: [u8; 10] =
            std::array::from_fn(|element| PATTERNS[usize::from(pair[element % 2])][element / 2]);
        Character::new(Role::Data, spell(pair), None).part(&widths)
    }));
    parts.push(Part::guard("stop", true, &[3, 1, 1]));
    Ok(Symbol::new(Symbology::Itf, spell(&digits), parts))
}
