//! EAN-13, UPC-A, EAN-8, UPC-E and their add-ons. Digits are values from 0 to 9.
//!
//! A parity mask has a bit for each digit, the first in the highest place, set for G.

use crate::Symbology;
use crate::symbol::{Addon, Character, EncodeError, Part, Role, Symbol, table};

/// The widths of set L, beginning with a space. Set R has the same beginning with a bar, and set G
/// has them reversed.
pub const L_WIDTHS: [[u8; 4]; 10] = table([3211, 2221, 2122, 1411, 1132, 1231, 1114, 1312, 1213, 3112]);

/// The parity of the left half of an EAN-13, by its first digit.
pub const FIRST_DIGIT_PARITY: [u8; 10] =
    [0b000000, 0b001011, 0b001101, 0b001110, 0b010011, 0b011001, 0b011100, 0b010101, 0b010110, 0b011010];

/// The parity of a UPC-E in number system 0, by its check digit. System 1 has the complement.
pub const UPCE_PARITY: [u8; 10] =
    [0b111000, 0b110100, 0b110010, 0b110001, 0b101100, 0b100110, 0b100011, 0b101010, 0b101001, 0b100101];

/// Modules between a symbol and its add-on; the standard allows 9 to 12 after any symbol.
const ADDON_GAP: u8 = 9;

/// The GS1 check digit: weights 3, 1, 3, … from the right bring the sum to a multiple of ten.
pub fn check_digit(payload: &[u8]) -> u8 {
    let (odd_one, pairs) = payload.as_rchunks::<2>();
    let weighted = pairs.iter().map(|&[first, second]| u32::from(first) + 3 * u32::from(second));
    let sum: u32 = weighted.chain(odd_one.iter().map(|&digit| 3 * u32::from(digit))).sum();
    ((10 - sum % 10) % 10) as u8
}

/// The UPC-A, without its check digit, that a UPC-E stands for.
pub fn expand_upce(system: u8, [a, b, c, d, e, last]: [u8; 6]) -> [u8; 11] {
    match last {
        0..=2 => [system, a, b, last, 0, 0, 0, 0, c, d, e],
        3 => [system, a, b, c, 0, 0, 0, 0, 0, d, e],
        4 => [system, a, b, c, d, 0, 0, 0, 0, 0, e],
        _ => [system, a, b, c, d, e, 0, 0, 0, 0, last],
    }
}

/// The parity of an add-on of two or five digits, which is its only check.
pub fn addon_parity(digits: &[u8]) -> u8 {
    if let [tens, ones] = digits {
        return (tens * 10 + ones) % 4;
    }
    let sum: usize = digits
        .iter()
        .zip([3, 9].into_iter().cycle())
        .map(|(&digit, weight)| usize::from(digit) * weight)
        .sum();
    // The patterns are those of UPC-E without their first digit.
    UPCE_PARITY[sum % 10] & 0b11111
}

pub(crate) fn digits(symbology: Symbology, text: &str) -> Result<Vec<u8>, EncodeError> {
    let digit = |character: char| {
        character
            .to_digit(10)
            .map(|digit| digit as u8)
            .ok_or(EncodeError::character(symbology, character, "digits"))
    };
    text.chars().map(digit).collect()
}

/// `digits`, each 0 to 9, as text.
pub fn spell(digits: &[u8]) -> String {
    digits.iter().map(|digit| char::from(b'0' + digit)).collect()
}

/// `digits` brought to `length` by a check digit, or verified if they have one.
pub(crate) fn with_check_digit(
    symbology: Symbology,
    digits: &[u8],
    length: usize,
) -> Result<Vec<u8>, EncodeError> {
    if digits.len() != length && digits.len() + 1 != length {
        let wanted = format!("{length} digits, or {} without the check digit", length - 1);
        return Err(EncodeError::Length { symbology, given: digits.len(), wanted });
    }
    let payload = &digits[..length - 1];
    let right = match (symbology, payload) {
        (Symbology::UpcE, &[system, a, b, c, d, e, f]) => {
            check_digit(&expand_upce(system, [a, b, c, d, e, f]))
        }
        _ => check_digit(payload),
    };
    match digits.get(length - 1) {
        Some(&given) if given != right => Err(EncodeError::CheckDigit { given, right }),
        _ => Ok([payload, &[right]].concat()),
    }
}

/// `NUMBER+ADDON` gives an add-on. Six digits are a UPC-E of number system 0.
pub(crate) fn encode(symbology: Symbology, text: &str) -> Result<Symbol, EncodeError> {
    let (number, addon) = text.split_once('+').map_or((text, None), |(number, addon)| (number, Some(addon)));
    let mut given = digits(symbology, number)?;
    if symbology == Symbology::UpcE && given.len() == 6 {
        given.insert(0, 0);
    }
    let length = match symbology {
        Symbology::Ean13 => 13,
        Symbology::UpcA => 12,
        _ => 8,
    };
    let digits = with_check_digit(symbology, &given, length)?;
    let mut parts = vec![Part::guard("start", true, &[1; 3])];
    if symbology == Symbology::UpcE {
        if digits[0] > 1 {
            return Err(EncodeError::character(
                symbology,
                char::from(b'0' + digits[0]),
                "0 or 1 as its first digit",
            ));
        }
        parts
            .extend(left_digits(&digits[1..7], UPCE_PARITY[usize::from(digits[7])] ^ (digits[0] * 0b111111)));
        parts.push(Part::guard("end", false, &[1; 6]));
    } else {
        let (hidden, drawn) = digits.split_at(length % 2);
        let (left, right) = drawn.split_at(length / 2);
        parts.extend(left_digits(
            left,
            hidden.first().map_or(0, |&first| FIRST_DIGIT_PARITY[usize::from(first)]),
        ));
        parts.push(Part::guard("centre", false, &[1; 5]));
        let role = |place: usize| if place + 1 == right.len() { Role::Check } else { Role::Data };
        parts.extend(right.iter().enumerate().map(|(place, &digit)| digit_part(digit, 'R', role(place))));
        parts.push(Part::guard("end", true, &[1; 3]));
    }
    let addon = addon.map(|text| encode_addon(symbology, text)).transpose()?;
    Ok(Symbol { addon, ..Symbol::new(symbology, spell(&digits), parts) })
}

fn encode_addon(symbology: Symbology, text: &str) -> Result<Addon, EncodeError> {
    let digits = digits(symbology, text)?;
    if !matches!(digits.len(), 2 | 5) {
        return Err(EncodeError::Length {
            symbology,
            given: digits.len(),
            wanted: "an add-on of 2 or 5 digits after the +".into(),
        });
    }
    let mut parts = vec![Part::guard("start", true, &[1, 1, 2])];
    parts.extend(
        left_digits(&digits, addon_parity(&digits))
            .flat_map(|digit| [digit, Part::guard("separator", false, &[1, 1])]),
    );
    parts.pop();
    Ok(Addon { text: text.to_owned(), gap: ADDON_GAP, parts })
}

fn left_digits(digits: &[u8], parity: u8) -> impl Iterator<Item = Part> {
    let set = move |bit: usize| if parity >> bit & 1 == 1 { 'G' } else { 'L' };
    digits
        .iter()
        .zip((0..digits.len()).rev())
        .map(move |(&digit, bit)| digit_part(digit, set(bit), Role::Data))
}

fn digit_part(digit: u8, set: char, role: Role) -> Part {
    let mut widths = L_WIDTHS[usize::from(digit)];
    if set == 'G' {
        widths.reverse();
    }
    Part { starts_with_bar: set == 'R', ..Character::new(role, digit.to_string(), Some(set)).part(&widths) }
}
