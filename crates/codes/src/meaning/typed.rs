//! Numbers as people type them: with spaces and hyphens, a name in front, or no check digit.

use super::check::CheckSum;
use crate::digits::digits;
use crate::gs1::{self, FieldError, SEPARATOR};
use crate::linear::ean::{expand_upce, spell};
use crate::{EncodeError, Symbol, Symbology, encode};

/// Far more than the longest GS1-128 with its brackets and spaces.
const MAX_TYPED_BYTES: usize = 400;

/// What a scanner can be set to type before GS1 fields: for GS1-128, DataBar, Data Matrix and QR Code.
const GS1_SYMBOLOGY_IDS: [&str; 4] = ["]C1", "]e0", "]d2", "]Q3"];

/// One way of taking a typed number.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpretation {
    /// What it is taken for, such as `UPC-A` or `ISBN-10`.
    pub name: &'static str,
    /// The check of the number as typed. GS1 fields have none here: each has its own.
    pub check: Option<CheckSum>,
    /// Its barcode, with the right check digit.
    pub symbol: Symbol,
}

/// Why a text is no number that can be explained.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It has a character that no number has.
    #[error("{0:?} does not belong in a barcode number")]
    Character(char),
    /// No kind of number, or none of the kind named, has this many digits.
    #[error(
        "no such number has {0} digits; EAN has 13 or 8, UPC 12 or 8, ISBN 13 or 10, ISSN 8, GTIN 14 and SSCC 18"
    )]
    Length(usize),
    /// It is far longer than any number.
    #[error("that is too long for a barcode number")]
    TooLong,
    /// Its GS1 fields are malformed.
    #[error(transparent)]
    Fields(#[from] FieldError),
    /// It does not fit in a barcode.
    #[error(transparent)]
    Encode(#[from] EncodeError),
}

/// The kinds of number that people type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Ean13,
    UpcA,
    Ean8,
    UpcE,
    Isbn10,
    Issn,
    Gtin14,
    Sscc,
}

/// Each form with its name and its length. Where two fit a number, the likelier is first.
const FORMS: [(Form, &str, usize); 8] = [
    (Form::UpcA, "UPC-A", 12),
    (Form::Ean13, "EAN-13", 13),
    (Form::UpcE, "UPC-E", 8),
    (Form::Ean8, "EAN-8", 8),
    (Form::Issn, "ISSN", 8),
    (Form::Isbn10, "ISBN-10", 10),
    (Form::Gtin14, "GTIN-14", 14),
    (Form::Sscc, "SSCC", 18),
];

/// The words that people put in front of a number, with the forms that each allows.
const TITLES: [(&str, &[Form]); 7] = [
    ("ISBN", &[Form::Ean13, Form::Isbn10]),
    ("ISSN", &[Form::Ean13, Form::Issn]),
    ("ISMN", &[Form::Ean13]),
    ("EAN", &[Form::Ean13, Form::Ean8]),
    ("UPC", &[Form::UpcA, Form::UpcE]),
    ("GTIN", &[Form::Ean13, Form::UpcA, Form::Ean8, Form::Gtin14]),
    ("SSCC", &[Form::Sscc]),
];

/// The ways of taking a typed number, of which there is at least one. Those that pass their check
/// come first, then those that lack a check digit; those that fail are left out if another passes.
///
/// ```
/// let ways = guardbar_codes::meaning::interpret("ISBN 0-8044-2957-x")?;
/// assert_eq!((ways[0].name, ways[0].symbol.text.as_str()), ("ISBN-10", "9780804429573"));
/// # Ok::<(), guardbar_codes::meaning::NumberError>(())
/// ```
///
/// # Errors
/// If the text is no number, or has a length that no number has.
pub fn interpret(typed: &str) -> Result<Vec<Interpretation>, NumberError> {
    if typed.len() > MAX_TYPED_BYTES {
        return Err(NumberError::TooLong);
    }
    if let Some(text) = gs1_text(typed.trim())? {
        let symbol = encode(Symbology::Code128, &text)?;
        return Ok(vec![Interpretation { name: "GS1-128", check: None, symbol }]);
    }
    let number = Typed::parse(typed)?;
    let mut ways = Vec::new();
    for (form, name, length) in FORMS.into_iter().filter(|&(form, _, length)| number.may_be(form, length)) {
        let (payload, given) = (&number.values[..length - 1], number.values.get(length - 1).copied());
        let Some((check, symbology, mut text)) = form.read(payload, given) else { continue };
        text.extend(number.addon.iter().map(|addon| format!("+{addon}")));
        ways.push(Interpretation { name, check: Some(check), symbol: encode(symbology, &text)? });
    }
    let is_right = |way: &Interpretation| way.check.as_ref().and_then(CheckSum::is_right);
    ways.sort_by_key(|way| is_right(way).map_or(1, |right| if right { 0 } else { 2 }));
    if is_right(ways.first().ok_or(NumberError::Length(number.values.len()))?) == Some(true) {
        ways.retain(|way| is_right(way) != Some(false));
    }
    Ok(ways)
}

/// The text of a GS1-128, if that is what was typed: with brackets, or as a scanner types it.
fn gs1_text(typed: &str) -> Result<Option<String>, FieldError> {
    if typed.starts_with(['(', '[']) {
        return Ok(Some(gs1::join(typed)?.0));
    }
    // Longer than any plain number that begins alike, and beginning with an SSCC or a GTIN.
    let keyed = [("00", 20), ("01", 16), ("02", 16)].into_iter().any(|(ai, length)| {
        typed.starts_with(ai) && typed.get(..length).and_then(digits).is_some() && !is_sscc(typed)
    });
    let scanned = GS1_SYMBOLOGY_IDS
        .iter()
        .find_map(|id| typed.strip_prefix(id))
        .or((keyed || typed.contains(SEPARATOR)).then_some(typed));
    Ok(scanned.map(|text| format!("{SEPARATOR}{}", text.trim_start_matches(SEPARATOR))))
}

fn is_sscc(text: &str) -> bool {
    text.len() == 18 && CheckSum::of_number(text).is_some_and(|check| check.is_right() == Some(true))
}

/// A typed number without its trimmings.
struct Typed {
    /// The digits; a last X is ten.
    values: Vec<u8>,
    addon: Option<String>,
    /// The forms that its title allows, if it has one.
    titled: Option<&'static [Form]>,
    /// Whether it is written 1234-5678, as only an ISSN is.
    has_issn_hyphen: bool,
}

impl Typed {
    fn parse(typed: &str) -> Result<Self, NumberError> {
        let plain: String = typed.chars().filter_map(plain_character).collect();
        let (titled, rest) = split_title(plain.trim());
        let (number, addon) =
            rest.split_once('+').map_or((rest, None), |(number, addon)| (number, Some(addon)));
        let bare = |text: &str| text.replace([' ', '-', '.'], "");
        let (mut digits, mut addon) = (bare(number), addon.map(bare));
        // An ISMN used to be written with M for 979-0.
        if let Some(rest) = digits.strip_prefix('M').filter(|rest| rest.len() == 9) {
            digits = format!("9790{rest}");
        }
        let ends_in_ten = matches!(digits.len(), 8 | 10) && digits.ends_with('X');
        let body = &digits[..digits.len() - usize::from(ends_in_ten)];
        if let Some(stray) = body.chars().find(|character| !character.is_ascii_digit()) {
            let as_typed = typed.chars().find(|&character| plain_character(character) == Some(stray));
            return Err(NumberError::Character(as_typed.unwrap_or(stray)));
        }
        if addon.is_none() && titled != Some(&[Form::Sscc]) {
            addon = addon_start(number, &digits).map(|start| digits.split_off(start));
        }
        let values = digits.bytes().map(|byte| (byte - b'0').min(10)).collect();
        let has_issn_hyphen =
            matches!(number.trim().split_once('-'), Some((a, b)) if a.len() == 4 && b.len() == 4);
        Ok(Self { values, addon, titled, has_issn_hyphen })
    }

    fn may_be(&self, form: Form, length: usize) -> bool {
        let is_whole = self.values.len() == length;
        let takes_addon = !matches!(form, Form::Gtin14 | Form::Sscc);
        let allowed = match (self.titled, form) {
            (Some(forms), _) => forms.contains(&form),
            (None, Form::Issn) => self.has_issn_hyphen || self.values.ends_with(&[10]),
            (None, _) => true,
        };
        // Thirteen digits are an EAN-13, and hardly ever a GTIN-14 cut short.
        let lacks_check = self.values.len() + 1 == length && form != Form::Gtin14;
        allowed && (is_whole || lacks_check) && (takes_addon || self.addon.is_none())
    }
}

impl Form {
    /// The check of a number in this form, and what to encode for it; `None` if it cannot be one.
    fn read(self, payload: &[u8], given: Option<u8>) -> Option<(CheckSum, Symbology, String)> {
        let text = spell(payload);
        let gs1 = |digits: &[u8]| (given != Some(10)).then(|| CheckSum::gs1(digits, given));
        Some(match self {
            Self::Ean13 => (gs1(payload)?, Symbology::Ean13, text),
            Self::UpcA => (gs1(payload)?, Symbology::UpcA, text),
            Self::Ean8 => (gs1(payload)?, Symbology::Ean8, text),
            Self::Gtin14 => (gs1(payload)?, Symbology::Itf, text),
            Self::UpcE => {
                let (&system, six) = payload.split_first().filter(|&(&system, _)| system <= 1)?;
                (gs1(&expand_upce(system, six.try_into().ok()?))?, Symbology::UpcE, text)
            }
            Self::Isbn10 => {
                (CheckSum::isbn10(payload.try_into().ok()?, given), Symbology::Ean13, format!("978{text}"))
            }
            Self::Issn => {
                (CheckSum::issn(payload.try_into().ok()?, given), Symbology::Ean13, format!("977{text}00"))
            }
            Self::Sscc => {
                let check = gs1(payload)?;
                let field = format!("{SEPARATOR}00{}", check.number());
                (check, Symbology::Code128, field)
            }
        })
    }
}

/// What a character from a web page, a word processor or another script stands for; `None` for decoration.
fn plain_character(character: char) -> Option<char> {
    // The zeros of Arabic, Persian, Devanagari and full-width digits.
    const ZEROS: [u32; 4] = [0x660, 0x6f0, 0x966, 0xff10];
    let value =
        ZEROS.iter().find_map(|&zero| u32::from(character).checked_sub(zero).filter(|&value| value < 10));
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{feff}'
        | '\u{ad}'
        | '<'
        | '>'
        | '"'
        | '\'' => None,
        _ if character.is_whitespace() => Some(' '),
        _ => value.map_or(Some(character.to_ascii_uppercase()), |value| char::from_digit(value, 10)),
    }
}

/// Takes off a title such as `ISBN`, `ISBN-13:` or `UPC-A`, and gives the forms that it allows.
fn split_title(text: &str) -> (Option<&'static [Form]>, &str) {
    let Some((forms, rest)) =
        TITLES.iter().find_map(|&(title, forms)| Some((forms, text.strip_prefix(title)?)))
    else {
        return (None, text);
    };
    let rest = rest.split_once(':').map_or_else(
        || {
            // Without a colon, the 13 of "ISBN 13 978…" is told from the number by the digits left over.
            let after = rest.trim_start_matches([' ', '-']);
            let variant = ["A", "E", "8 ", "10 ", "12 ", "13 ", "14 "].iter().find_map(|variant| {
                let number = after.strip_prefix(variant)?;
                let length = number.chars().filter(char::is_ascii_alphanumeric).count();
                (!rest.starts_with(' ')
                    || variant.trim().parse().ok().is_none_or(|wanted: usize| wanted == length))
                .then_some(number)
            });
            variant.unwrap_or(rest)
        },
        |(_, number)| number,
    );
    (Some(forms), rest)
}

/// Where an add-on begins that was typed without a `+`: straight after an ISBN or ISSN, or as a last
/// group of digits after a whole EAN-13 or UPC-A.
fn addon_start(number: &str, digits: &str) -> Option<usize> {
    let last_group = number.split_whitespace().last().map_or(0, str::len);
    let is_publication = ["977", "978", "979"].iter().any(|prefix| digits.starts_with(prefix));
    match (digits.len(), last_group) {
        (15, _) | (18, 5) => Some(13),
        (18, _) if is_publication => Some(13),
        (17, 5) => Some(12),
        (14, 2)
            if !CheckSum::of_number(digits)?.is_right()?
                && CheckSum::of_number(&digits[..12])?.is_right()? =>
        {
            Some(12)
        }
        _ => None,
    }
}
