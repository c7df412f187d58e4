//! Codabar.

use crate::Symbology;
use crate::symbol::{Character, EncodeError, Role, Symbol, table};

/// The widths of each character of [`ALPHABET`].
pub const PATTERNS: [[u8; 7]; 20] = table([
    1111133, 1111331, 1113113, 3311111, 1131131, 3111131, 1311113, 1311311, 1331111, 3113111, 1113311,
    1133111, 3111313, 3131113, 3131311, 1131313, 1133131, 1313113, 1113133, 1113331,
]);

/// The characters. The four letters only start and stop.
pub const ALPHABET: &[u8; 20] = b"0123456789-$:/.+ABCD";

/// A text without start and stop letters gets A for both.
pub(crate) fn encode(text: &str) -> Result<Symbol, EncodeError> {
    let is_letter = |character: char| ('A'..='D').contains(&character);
    let text = text.to_ascii_uppercase();
    let text =
        if text.starts_with(is_letter) && text.ends_with(is_letter) { text } else { format!("A{text}A") };
    if text.len() < 3 {
        return Err(EncodeError::Empty);
    }
    let part = |(place, character): (usize, char)| {
        let at_end = place == 0 || place + 1 == text.len();
        let value = ALPHABET
            .iter()
            .position(|&known| char::from(known) == character)
            .filter(|_| is_letter(character) == at_end);
        let value = value.ok_or(EncodeError::character(
            Symbology::Codabar,
            character,
            "digits and - $ : / . +, with a letter from A to D at both ends or at neither",
        ))?;
        Ok(Character::new(if at_end { Role::Guard } else { Role::Data }, character, None)
            .part(&PATTERNS[value]))
    };
    let parts = text.char_indices().map(part).collect::<Result<_, _>>()?;
    Ok(Symbol::new(Symbology::Codabar, text, parts))
}
