//! Code 93.

use super::code39::ALPHABET;
use super::full_ascii;
use crate::Symbology;
use crate::symbol::{Character, Decoded, EncodeError, Part, Role, Symbol, table};

/// The widths of each value; 43 to 46 are the shifts, and 47 starts and stops.
pub const PATTERNS: [[u8; 6]; 48] = table([
    131112, 111213, 111312, 111411, 121113, 121212, 121311, 111114, 131211, 141111, 211113, 211212, 211311,
    221112, 221211, 231111, 112113, 112212, 112311, 122112, 132111, 111123, 111222, 111321, 121122, 131121,
    212112, 212211, 211122, 211221, 221121, 222111, 112122, 112221, 122121, 123111, 121131, 311112, 311211,
    321111, 112131, 113121, 211131, 121221, 312111, 311121, 122211, 111141,
]);

/// The characters of full ASCII Code 39 whose work the shifts do.
const SHIFTS: &[u8; 4] = b"$%/+";
const MODULUS: usize = 47;
/// The weights of the check characters C and K rise from the right up to these, then start again.
const CHECK_WEIGHTS: [usize; 2] = [20, 15];

fn with_checks(data: &[u8]) -> Vec<u8> {
    let mut values = data.to_vec();
    for most in CHECK_WEIGHTS {
        let sum: usize = values
            .iter()
            .rev()
            .enumerate()
            .map(|(place, &value)| (place % most + 1) * usize::from(value))
            .sum();
        values.push((sum % MODULUS) as u8);
    }
    values
}

/// The text of `values`, which end with both check characters, if they are valid.
pub fn decode(values: &[u8]) -> Option<Decoded> {
    let data = &values[..values.len().checked_sub(CHECK_WEIGHTS.len())?];
    if with_checks(data) != values {
        return None;
    }
    let letter = |&value: &u8| match usize::from(value).checked_sub(ALPHABET.len()) {
        None => Some((ALPHABET[usize::from(value)], false)),
        Some(shift) => Some((*SHIFTS.get(shift)?, true)),
    };
    let letters: Vec<(u8, bool)> = values.iter().map(letter).collect::<Option<_>>()?;
    let characters = letters.iter().enumerate().map(|(place, &(letter, is_shift))| {
        let label =
            if is_shift { format!("({})", char::from(letter)) } else { Character::label_of(letter.into()) };
        Character::new(if place < data.len() { Role::Data } else { Role::Check }, label, None)
    });
    Some(Decoded {
        text: full_ascii::join(letters[..data.len()].iter().copied())?,
        gs1: false,
        characters: characters.collect(),
    })
}

pub(crate) fn encode(text: &str) -> Result<Symbol, EncodeError> {
    let index = |letters: &[u8], letter: u8| {
        letters.iter().position(|&known| known == letter).map(|index| index as u8)
    };
    let mut data = Vec::new();
    for character in text.chars() {
        let shifted = |[shift, letter]: [u8; 2]| {
            Some(vec![ALPHABET.len() as u8 + index(SHIFTS, shift)?, index(ALPHABET, letter)?])
        };
        let values = |ascii: u8| {
            index(ALPHABET, ascii).map(|value| vec![value]).or_else(|| shifted(full_ascii::split(ascii)?))
        };
        data.extend(u8::try_from(character).ok().and_then(values).ok_or(EncodeError::character(
            Symbology::Code93,
            character,
            "ASCII text",
        ))?);
    }
    let values = with_checks(&data);
    let decoded = decode(&values).ok_or(EncodeError::Empty)?;
    let mut parts = vec![Part::guard("start", true, &PATTERNS[MODULUS])];
    parts.extend(
        decoded
            .characters
            .into_iter()
            .zip(values)
            .map(|(character, value)| character.part(&PATTERNS[usize::from(value)])),
    );
    parts.push(Part::guard("stop", true, &[&PATTERNS[MODULUS][..], &[1]].concat()));
    Ok(Symbol::new(Symbology::Code93, decoded.text, parts))
}
