//! Which product a barcode, a typed number or a spreadsheet cell stands for.
//!
//! Keys are stored, so these rules cannot change without a migration.

use guardbar_codes::{Family, Symbology, ean};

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
    of_content(&detection.content(), detection.addon.clone())
}

/// The code that a symbol with this content stands for, whether it was read or typed.
#[cfg(feature = "desktop")]
pub fn of_content(content: &guardbar_codes::Content, addon: Option<String>) -> Code {
    let code = Code {
        symbology: Some(content.symbology.name().into()),
        addon,
        gs1: content.gs1,
        bytes: content.bytes.clone(),
        part: content.sequence.map(|sequence| format!("{}/{}", sequence.part, sequence.parts)),
        ..own(&content.text)
    };
    code.keyed()
}

/// A GTIN as it is printed on a pack: as an EAN-8, a UPC-A or an EAN-13 if it can be.
pub fn printed(gtin: &str) -> &str {
    ["000000", "00", "0"].iter().find_map(|zeros| gtin.strip_prefix(zeros)).unwrap_or(gtin)
}

/// What another program is given for a code. Anyone can put a command in a 2D code, so of one of those
/// it is the GTIN alone, unless the user has asked for the `whole` text.
#[cfg(feature = "desktop")]
pub fn passed_on(code: &Code, whole: bool) -> Option<String> {
    let is_linear = code.symbology().is_none_or(|symbology| symbology.family() == Family::Linear);
    if is_linear || whole { Some(code.text.clone()) } else { code.gtin().map(|gtin| printed(&gtin).into()) }
}

/// What stands for a code on a list. The text of a 2D code is that of one pack, so its GTIN goes first.
pub fn listed(code: &Code) -> String {
    let is_matrix = code.symbology().is_some_and(|symbology| symbology.family() == Family::Matrix);
    code.gtin().filter(|_| is_matrix).map_or_else(|| code.text.clone(), |gtin| printed(&gtin).into())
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

/// The digits under the bars for a number with its name in front, such as an ISBN, if it passes its check.
#[cfg(feature = "desktop")]
pub fn titled(text: &str) -> Option<String> {
    let likeliest = guardbar_codes::meaning::interpret(text).ok()?.swap_remove(0);
    (text.starts_with(char::is_alphabetic) && likeliest.check?.is_right()?).then_some(likeliest.symbol.text)
}

/// A code that is no GTIN, taken letter for letter.
pub fn own(text: &str) -> Code {
    Code { key: text.into(), text: text.into(), ..Code::default() }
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
