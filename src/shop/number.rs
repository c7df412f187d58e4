//! Which product a barcode, a typed number or a spreadsheet cell stands for.
//!
//! Keys are stored, so these rules cannot change without a migration.

use guardbar_codes::{Symbology, ean};

use crate::store::Code;
use crate::tables::numbers::{self, Ruined};

const GTIN_LENGTH: usize = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("{Ruined}")]
    Ruined,
    #[error("fails its check, so a digit is wrong or missing (if the rest is right, the last is {expected})")]
    CheckDigit { expected: u8 },
}

/// A code as the camera read it.
#[cfg(feature = "desktop")]
pub fn scanned(detection: &guardbar_vision::Detection) -> Code {
    let code = Code {
        symbology: Some(detection.symbology.name().into()),
        addon: detection.addon.clone(),
        gs1: detection.gs1,
        ..own(&detection.text)
    };
    // A GS1-128 label can hold a weight or a price, and then no two are alike.
    let is_measured = code.gs1 && super::label::Label::read(&code, None).is_some();
    match gtin(&code) {
        Some(key) if !is_measured => Code { key, ..code },
        _ => code,
    }
}

/// A code as a person or a spreadsheet wrote it. What has the length of an EAN or UPC must pass
/// its check; anything else is a shop's own code, and has no symbology.
pub fn written(text: &str) -> Result<Code, NumberError> {
    let text = &*numbers::plain(text).map_err(|Ruined| NumberError::Ruined)?;
    let Some(digits) = numbers::digits(text) else { return Ok(own(text)) };
    if numbers::has_lost_its_end(text) {
        return Err(NumberError::Ruined);
    }
    match (retail(&digits), digits.len()) {
        (Some(code), _) => Ok(code),
        (None, 8 | 11..=GTIN_LENGTH) => Err(NumberError::CheckDigit { expected: expected_check(&digits) }),
        (None, _) => Ok(own(text)),
    }
}

/// A code that is no GTIN, taken letter for letter.
pub fn own(text: &str) -> Code {
    Code { key: text.into(), symbology: None, text: text.into(), addon: None, gs1: false }
}

/// The EAN or UPC that these digits spell, with any leading zeros that a spreadsheet dropped.
fn retail(digits: &str) -> Option<Code> {
    use Symbology::{Ean8, Ean13, Itf, UpcA, UpcE};
    let (length, symbologies): (usize, &[Symbology]) = match digits.len() {
        // Eight digits can pass as both. An EAN-8 that starts with 0 is for use within a company
        // only, and a UPC-E that starts with 1 is hardly ever seen.
        7 => (8, &[UpcE, Ean8]),
        8 if digits.starts_with('0') => (8, &[UpcE, Ean8]),
        8 => (8, &[Ean8, UpcE]),
        9..=12 => (12, &[UpcA]),
        13 => (13, &[Ean13]),
        GTIN_LENGTH => (GTIN_LENGTH, &[Itf]),
        _ => return None,
    };
    let text = format!("{digits:0>length$}");
    symbologies.iter().find_map(|&symbology| {
        guardbar_codes::encode(symbology, &text).ok()?;
        let key = guardbar_codes::gtin(symbology, &text)?;
        Some(Code { key, symbology: Some(symbology.name().into()), ..own(&text) })
    })
}

fn expected_check(digits: &str) -> u8 {
    let values: Vec<_> = digits.bytes().map(|byte| byte - b'0').collect();
    match values[..] {
        [0, a, b, c, d, e, f, _] => ean::check_digit(&ean::expand_upce(0, [a, b, c, d, e, f])),
        _ => ean::check_digit(&values[..values.len() - 1]),
    }
}

pub fn symbology(code: &Code) -> Option<Symbology> {
    Symbology::ALL.iter().copied().find(|symbology| code.symbology.as_deref() == Some(symbology.name()))
}

/// The GTIN of the very thing that bears the code. GS1's field (02) has that of a pallet's contents.
pub fn gtin(code: &Code) -> Option<String> {
    let symbology = symbology(code)?;
    let is_its_own = symbology != Symbology::Code128 || code.gs1 && code.text.starts_with("01");
    guardbar_codes::gtin(symbology, &code.text).filter(|_| is_its_own)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_spellings_of_a_number_have_one_key() {
        for text in [
            "04252614",
            "4252614",
            "042100005264",
            "42100005264",
            "0042100005264",
            "00042100005264",
            " 0 42100-00526 4",
            "42100005264.0",
        ] {
            assert_eq!(written(text).unwrap().key, "00042100005264", "{text}");
        }
        assert_eq!(written("96385074").unwrap().key, "00000096385074");
    }

    #[test]
    fn tells_a_mistake_from_a_shops_own_code() {
        assert_eq!(written("8710400045534"), Err(NumberError::CheckDigit { expected: 3 }));
        assert_eq!(written("04252615"), Err(NumberError::CheckDigit { expected: 4 }));
        assert_eq!(written("8.71E+12"), Err(NumberError::Ruined));
        assert_eq!(written("8710400000000"), Err(NumberError::Ruined));
        for text in ["4011", "SHELF-12", "12E34"] {
            assert_eq!(written(text), Ok(own(text)));
        }
    }
}
