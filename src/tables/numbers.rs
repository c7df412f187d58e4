//! What a spreadsheet does to a barcode's number, and how much of that can be undone.

use std::borrow::Cow;

use guardbar_codes::meaning::interpret;
use guardbar_codes::{Symbol, Symbology, encode, gtin};
use unicode_normalization::UnicodeNormalization;

/// A spreadsheet keeps six digits of a long number at most; saved once more, the rest are zeros.
const RUINED_ZEROS: &str = "0000000";
/// With fewer, `1.0` or `1.000` may well be somebody's code as it stands.
const MIN_DIGITS_BEFORE_DECIMALS: usize = 4;
/// An EAN-8 without its check digit.
const MIN_GTIN_DIGITS: usize = 7;
const UPC_DIGITS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "was rounded by a spreadsheet, and its digits are lost; format the column as text and enter it again"
)]
pub struct Ruined;

/// A number without what a program dressed it in: decimals that are zero, marks between thousands,
/// full-width digits or typographic hyphens. Any other text stays as it is.
pub fn plain(text: &str) -> Result<Cow<'_, str>, Ruined> {
    let text = text.trim();
    if has_exponent(text) {
        return Err(Ruined);
    }
    let is_hyphen = |character| matches!(character, '\u{2010}'..='\u{2015}' | '\u{2212}');
    let narrow: String =
        text.nfkc().map(|character| if is_hyphen(character) { '-' } else { character }).collect();
    let without_decimals = narrow.rsplit_once(['.', ',']).and_then(|(whole, decimals)| {
        let are_zeros = !decimals.is_empty() && decimals.bytes().all(|digit| digit == b'0');
        let whole = ungrouped(whole).or_else(|| digits(whole).map(|_| whole.to_owned()))?;
        (are_zeros && whole.len() >= MIN_DIGITS_BEFORE_DECIMALS).then_some(whole)
    });
    let number = ungrouped(&narrow)
        .or(without_decimals)
        .or_else(|| is_long_number_as_it_is(&narrow).then_some(narrow));
    Ok(number.map_or(text.into(), Into::into))
}

/// Whether a [`plain`] number ends in the zeros that a rounded one is saved with.
pub fn has_lost_its_end(text: &str) -> bool {
    // In-store numbers, which start with 2, may well end in zeros.
    digits(text).is_some_and(|digits| {
        digits.len() >= UPC_DIGITS
            && digits.ends_with(RUINED_ZEROS)
            && !digits.trim_start_matches('0').starts_with('2')
    })
}

/// The digits of a number, without the spaces and hyphens that group them. `None` for other text.
pub fn digits(text: &str) -> Option<String> {
    Some(text.replace(|character: char| character.is_whitespace() || character == '-', ""))
        .filter(|rest| is_digits(rest))
}

/// The symbol for a number that comes with more: ISBN or its like in front, an add-on, or GS1's brackets.
pub fn with_trimmings(text: &str) -> Option<Symbol> {
    let upper = text.to_uppercase();
    let has_addon = text.split_once('+').is_some_and(|(number, _)| is_long_number_as_it_is(number));
    let is_trimmed =
        has_addon || ["ISBN", "ISSN", "ISMN", "(01)"].iter().any(|start| upper.starts_with(start));
    let way = interpret(text).ok().filter(|_| is_trimmed)?.swap_remove(0);
    way.check.is_none_or(|check| check.is_right() == Some(true)).then_some(way.symbol)
}

/// Whether this is a number as long as a barcode's, be it one that a spreadsheet has rounded.
pub(super) fn is_long_number(text: &str) -> bool {
    plain(text).map_or(true, |text| is_long_number_as_it_is(&text))
}

/// Whether a text begins as a number does, or is one with a title.
pub(super) fn has_number(text: &str) -> bool {
    text.starts_with(char::is_numeric) || with_trimmings(text).is_some()
}

fn is_long_number_as_it_is(text: &str) -> bool {
    digits(text).is_some_and(|digits| digits.len() >= MIN_GTIN_DIGITS)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The likes of `8.71E+12`.
fn has_exponent(text: &str) -> bool {
    text.split_once(['E', 'e']).is_some_and(|(mantissa, exponent)| {
        // A plain 12E34 may well be somebody's part number.
        let marked = exponent.starts_with('+') || mantissa.contains(['.', ',']);
        marked
            && is_digits(&mantissa.replacen(['.', ','], "", 1))
            && is_digits(exponent.trim_start_matches('+'))
    })
}

/// The digits of the likes of `8,710,400,045,533`.
fn ungrouped(text: &str) -> Option<String> {
    ['.', ',', '\'', '’'].into_iter().find_map(|mark| {
        let groups: Vec<_> = text.split(mark).collect();
        let (first, rest) = groups.split_first()?;
        let is_grouped = first.len() <= 3 && rest.len() >= 2 && rest.iter().all(|group| group.len() == 3);
        (is_grouped && groups.iter().all(|group| is_digits(group))).then(|| groups.concat())
    })
}

/// A number that lacks digits, made whole.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Mended {
    /// A spreadsheet dropped its leading zeros.
    Zeros(String),
    /// Its check digit was left for us to add.
    CheckDigit {
        whole: String,
        /// False if nothing tells it from a number with a digit lost or mistyped.
        is_certain: bool,
    },
}

/// The numbers of one column. A short number may lack its leading zeros or its check digit, and one
/// in ten passes a check by chance, so those of one length are judged together.
#[derive(Debug, Default)]
pub struct Series {
    /// By the number of digits, leaving out the numbers that are free for use within a shop.
    by_length: [Votes; UPC_DIGITS + 2],
    /// Those of twelve digits, by their first digit.
    by_first_digit: [Votes; 10],
}

/// How many numbers pass their check as they stand, or with zeros in front.
#[derive(Debug, Default, Clone, Copy)]
struct Votes {
    pass: usize,
    fail: usize,
}

impl Votes {
    fn add(&mut self, passes: bool) {
        *if passes { &mut self.pass } else { &mut self.fail } += 1;
    }

    fn are_whole(self) -> bool {
        self.pass > 0 && self.pass >= self.fail
    }
}

impl Series {
    pub(super) fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let mut series = Self::default();
        for number in texts.filter_map(|text| digits(plain(text).ok()?.split('+').next()?)) {
            let passes = padded(&number).is_some();
            if number.len() == UPC_DIGITS {
                series.by_first_digit[first_digit(&number)].add(passes);
            }
            if let Some(votes) = series.by_length.get_mut(number.len()).filter(|_| !is_in_store(&number)) {
                votes.add(passes);
            }
        }
        series
    }

    /// What a [`plain`] text of this column stands for, if that is a longer number.
    pub fn mend(&self, text: &str) -> Option<Mended> {
        let number = digits(text)?;
        let alike = *self.by_length.get(number.len())?;
        match number.len() {
            // The likes of 123-4567 are not product numbers.
            ..UPC_DIGITS if text.contains('-') => None,
            7 | 9..=11 if alike.are_whole() => padded(&number).map(Mended::Zeros),
            11 => self.complete(&number, Symbology::UpcA),
            // An EAN-13 that begins with 0 is a UPC-A, so nobody means that.
            UPC_DIGITS if number.starts_with('0') => None,
            UPC_DIGITS => {
                let is_upc = self.by_first_digit[first_digit(&number)].are_whole()
                    || (!is_in_store(&number) && alike.pass > alike.fail);
                if is_upc { None } else { self.complete(&number, Symbology::Ean13) }
            }
            _ => None,
        }
    }

    /// A few short numbers among whole ones have lost a digit, and are not completed.
    fn complete(&self, number: &str, symbology: Symbology) -> Option<Mended> {
        let (short, whole) = (self.by_length[number.len()].fail, self.by_length[number.len() + 1].pass);
        let is_certain = is_in_store(number) || short > whole.max(1);
        let is_likely = is_certain || short >= whole;
        let whole = encode(symbology, number).ok().filter(|_| is_likely)?.text;
        Some(Mended::CheckDigit { whole, is_certain })
    }
}

/// The number with the leading zeros that make it pass as an EAN or a UPC.
fn padded(number: &str) -> Option<String> {
    let (length, symbologies): (usize, &[Symbology]) = match number.len() {
        7 | 8 => (8, &[Symbology::UpcE, Symbology::Ean8]),
        9..=UPC_DIGITS => (UPC_DIGITS, &[Symbology::UpcA]),
        13 => (13, &[Symbology::Ean13]),
        _ => return None,
    };
    let whole = format!("{number:0>length$}");
    symbologies.iter().any(|&symbology| gtin(symbology, &whole).is_some()).then_some(whole)
}

/// Twelve digits that begin with 2 are a shop's own EAN-13, whose check digit nobody works out by hand.
fn is_in_store(number: &str) -> bool {
    number.len() == UPC_DIGITS && number.starts_with('2')
}

fn first_digit(number: &str) -> usize {
    usize::from(number.as_bytes()[0] - b'0')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_undressed_and_other_text_is_left_alone() {
        for text in [
            "8710400045533.0",
            " 8710400045533,00",
            "8710400045533.000",
            "8,710,400,045,533",
            "8.710.400.045.533,00",
            "８７１０４０００４５５３３",
        ] {
            assert_eq!(plain(text).unwrap(), "8710400045533", "{text}");
        }
        assert_eq!(plain("96.385.000").unwrap(), "96385000");
        for text in ["1.0", "1.000", "12E34", "E+1", "A-1000.0", "4011.5", "10.0.0.0", "½ m²"] {
            assert_eq!(plain(text).unwrap(), text);
        }
        for text in ["8.71E+12", "8,7104E+12", "9E+12", "8.71e12"] {
            assert_eq!(plain(text), Err(Ruined), "{text}");
        }
    }

    #[test]
    fn the_column_decides_what_a_short_number_lacks() {
        let zeros = |whole: &str| Some(Mended::Zeros(whole.into()));
        let check = |whole: &str, is_certain| Some(Mended::CheckDigit { whole: whole.into(), is_certain });
        for (column, first) in [
            ("36000291452", zeros("036000291452")),
            ("4252614", zeros("04252614")),
            ("36000291453 42100005264", None),
            ("200000000001 036000291452 725272730706", check("2000000000015", true)),
            ("871040004553", check("8710400045533", false)),
            ("871040004553 871040001572", check("8710400045533", true)),
            ("871040004553 8710400015727 8699760610127", None),
            ("725272730707 036000291452 042100005264", None),
            ("725272730706", None),
        ] {
            let series = Series::of(column.split(' '));
            assert_eq!(series.mend(column.split(' ').next().unwrap()), first, "{column}");
        }
    }
}
