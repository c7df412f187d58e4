//! Code 39.

use super::full_ascii;
use super::length::check_length;
use crate::Symbology;
use crate::symbol::{Character, Decoded, EncodeError, Part, Role, Symbol, table};

/// The widths of each value; 43 is the star that starts and stops.
pub const PATTERNS: [[u8; 9]; 44] = table([
    111331311, 311311113, 113311113, 313311111, 111331113, 311331111, 113331111, 111311313, 311311311,
    113311311, 311113113, 113113113, 313113111, 111133113, 311133111, 113133111, 111113313, 311113311,
    113113311, 111133311, 311111133, 113111133, 313111131, 111131133, 311131131, 113131131, 111111333,
    311111331, 113111331, 111131331, 331111113, 133111113, 333111111, 131131113, 331131111, 133131111,
    131111313, 331111311, 133111311, 131313111, 131311131, 131113131, 111313131, 131131311,
]);

/// The characters of values 0 to 42, here and in Code 93.
pub(super) const ALPHABET: &[u8; 43] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

/// The conventions of Code 39 that the bars do not announce.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Pairs such as `+A` stand for the other ASCII characters.
    pub full_ascii: bool,
    /// The last character is a mod-43 check.
    pub check: bool,
}

fn check(values: &[u8]) -> u8 {
    (values.iter().map(|&value| usize::from(value)).sum::<usize>() % ALPHABET.len()) as u8
}

/// The text of the `values` between the stars, if they are valid.
pub fn decode(values: &[u8], options: Options) -> Option<Decoded> {
    let letters: Vec<u8> =
        values.iter().map(|&value| ALPHABET.get(usize::from(value)).copied()).collect::<Option<_>>()?;
    let data = values.len().checked_sub(usize::from(options.check))?;
    if options.check && check(&values[..data]) != values[data] {
        return None;
    }
    let role = |place: usize| if place < data { Role::Data } else { Role::Check };
    let characters = letters
        .iter()
        .enumerate()
        .map(|(place, &letter)| Character::new(role(place), Character::label_of(letter.into()), None));
    let plain = || letters[..data].iter().copied().map(char::from).collect();
    // A text that is not valid full ASCII was printed without it.
    let text = options
        .full_ascii
        .then(|| full_ascii::join(letters[..data].iter().map(|&letter| (letter, b"$%/+".contains(&letter)))))
        .flatten();
    Some(Decoded { text: text.unwrap_or_else(plain), gs1: false, characters: characters.collect() })
}

/// The symbol for `text` under `options`.
///
/// # Errors
/// If `text` is empty or too long, or has a character that Code 39 lacks.
pub fn encode(text: &str, options: Options) -> Result<Symbol, EncodeError> {
    check_length(Symbology::Code39, text)?;
    let mut values = Vec::new();
    for character in text.chars() {
        let allowed = if options.full_ascii {
            "ASCII text"
        } else {
            "digits, capitals, space and - . $ / + % (full ASCII adds the rest)"
        };
        let refusal = || EncodeError::character(Symbology::Code39, character, allowed);
        let ascii = u8::try_from(character).ok().filter(u8::is_ascii).ok_or_else(refusal)?;
        let letters = full_ascii::split(ascii).filter(|_| options.full_ascii).map_or(vec![ascii], Vec::from);
        for letter in letters {
            values.push(ALPHABET.iter().position(|&known| known == letter).ok_or_else(refusal)? as u8);
        }
    }
    if options.check {
        values.push(check(&values));
    }
    let decoded =
        decode(&values, options).filter(|decoded| !decoded.text.is_empty()).ok_or(EncodeError::Empty)?;
    let star = Part::guard("*", true, &PATTERNS[ALPHABET.len()]);
    let data = decoded
        .characters
        .into_iter()
        .zip(values)
        .map(|(character, value)| character.part(&PATTERNS[usize::from(value)]));
    let parts = [star.clone()].into_iter().chain(data).chain([star]).collect();
    Ok(Symbol::new(Symbology::Code39, decoded.text, parts))
}
