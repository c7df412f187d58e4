//! The bits of DataBar Expanded: a method, the fields that it compresses, and general data.

use crate::linear::ean;

const BITS_PER_VALUE: usize = 12;
/// FNC1, which ends a field of variable length.
const SEPARATOR: char = '\x1d';
/// The methods of variable length repeat the symbol's size, which the check character has given.
const SIZE_BITS: usize = 2;
/// The first digit of a trade item of variable measure, which most methods imply.
const VARIABLE_MEASURE: u32 = 9;

/// Field 01 for a number of 13 digits. No form of DataBar holds the check digit.
pub(super) fn trade_item_field(number: u64) -> String {
    let digits = format!("{number:013}");
    let check = ean::check_digit(&digits.bytes().map(|digit| digit - b'0').collect::<Vec<_>>());
    format!("01{digits}{check}")
}

/// The GS1 data in the values of a symbol's data characters, with ASCII 29 as separator. `None` if
/// no encoder would have written them.
pub fn text(values: &[u16]) -> Option<String> {
    if values.iter().any(|value| value >> BITS_PER_VALUE != 0) {
        return None;
    }
    // The first bit tells of a composite component, which is a symbol of its own.
    let mut bits = Bits { values, at: 1 };
    let mut text = compressed_fields(&mut bits)?;
    let mut mode = Mode::Numeric;
    while let Some(next) = mode.read(&mut bits, &mut text)? {
        mode = next;
    }
    // A separator fills up an odd number of digits.
    text.truncate(text.trim_end_matches(SEPARATOR).len());
    let begins_with_identifier = text.len() > 2 && text.bytes().take(2).all(|byte| byte.is_ascii_digit());
    begins_with_identifier.then_some(text)
}

struct Bits<'a> {
    values: &'a [u16],
    at: usize,
}

impl Bits<'_> {
    fn left(&self) -> usize {
        (self.values.len() * BITS_PER_VALUE).saturating_sub(self.at)
    }

    fn peek(&self, count: usize) -> Option<u32> {
        let bit =
            |at: usize| self.values[at / BITS_PER_VALUE] >> (BITS_PER_VALUE - 1 - at % BITS_PER_VALUE) & 1;
        (count <= self.left())
            .then(|| (self.at..self.at + count).fold(0, |sum, at| 2 * sum + u32::from(bit(at))))
    }

    fn take(&mut self, count: usize) -> Option<u32> {
        self.peek(count).inspect(|_| self.at += count)
    }

    fn take_below(&mut self, count: usize, limit: u32) -> Option<u32> {
        self.take(count).filter(|&value| value < limit)
    }

    /// Takes the next bits if they are `pattern`, which is written in noughts and ones.
    fn skip(&mut self, pattern: &str) -> bool {
        let is_next = self.peek(pattern.len()) == u32::from_str_radix(pattern, 2).ok();
        self.at += if is_next { pattern.len() } else { 0 };
        is_next
    }
}

/// Reads the method, and the fields that come before the general data.
fn compressed_fields(bits: &mut Bits<'_>) -> Option<String> {
    if bits.skip("00") {
        bits.take(SIZE_BITS).map(|_| String::new())
    } else if bits.skip("1") {
        bits.take(SIZE_BITS)?;
        let first_digit = bits.take_below(4, 10)?;
        trade_item(bits, first_digit)
    } else if bits.skip("0110") {
        priced_item(bits)
    } else {
        weighed_item(bits).filter(|_| bits.left() == 0)
    }
}

fn trade_item(bits: &mut Bits<'_>, first_digit: u32) -> Option<String> {
    let with_three_more = |number: u64, _| Some(1000 * number + u64::from(bits.take_below(10, 1000)?));
    (0..4).try_fold(u64::from(first_digit), with_three_more).map(trade_item_field)
}

/// Methods 01100 and 01101. The digits of the price follow as general data.
fn priced_item(bits: &mut Bits<'_>) -> Option<String> {
    let has_currency = bits.take(1)? == 1;
    bits.take(SIZE_BITS)?;
    let item = trade_item(bits, VARIABLE_MEASURE)?;
    let decimals = bits.take(2)?;
    Some(if has_currency {
        format!("{item}393{decimals}{:03}", bits.take_below(10, 1000)?)
    } else {
        format!("{item}392{decimals}")
    })
}

/// Methods 0100, 0101 and 0111000 to 0111111, which have a fixed length.
fn weighed_item(bits: &mut Bits<'_>) -> Option<String> {
    /// Added to a weight in pounds that has three decimals and not two.
    const THREE_DECIMALS: u32 = 10_000;
    /// A long weight has the number of its decimals as a sixth digit.
    const LONG_WEIGHTS: u32 = 100_000;
    /// A date counts in months of 32 days. This one, just after the last, stands for none.
    const NO_DATE: u32 = 100 * 12 * 32;

    if bits.skip("0100") {
        return Some(format!("{}3103{:06}", trade_item(bits, VARIABLE_MEASURE)?, bits.take(15)?));
    }
    if bits.skip("0101") {
        let (item, weight) = (trade_item(bits, VARIABLE_MEASURE)?, bits.take(15)?);
        return Some(match weight.checked_sub(THREE_DECIMALS) {
            Some(weight) => format!("{item}3203{weight:06}"),
            None => format!("{item}3202{weight:06}"),
        });
    }
    bits.skip("0111").then_some(())?;
    let date_identifier = 11 + 2 * bits.take(2)?;
    let unit = if bits.take(1)? == 0 { "310" } else { "320" };
    let item = trade_item(bits, VARIABLE_MEASURE)?;
    let weight = bits.take_below(20, 10 * LONG_WEIGHTS)?;
    let date = match bits.take_below(16, NO_DATE + 1)? {
        NO_DATE => String::new(),
        days => format!("{date_identifier}{:02}{:02}{:02}", days / (12 * 32), days / 32 % 12 + 1, days % 32),
    };
    Some(format!("{item}{unit}{}{:06}{date}", weight / LONG_WEIGHTS, weight % LONG_WEIGHTS))
}

/// How general data is packed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    Numeric,
    Alphanumeric,
    Iso646,
}

impl Mode {
    /// Reads one character, pair of digits or change of mode, and gives the mode for what follows:
    /// `Some(None)` at the end of the data, and `None` for bits that mean nothing.
    fn read(self, bits: &mut Bits<'_>, text: &mut String) -> Option<Option<Self>> {
        /// It changes between the two modes for letters, and so also serves as padding.
        const OTHER_LETTERS: &str = "00100";

        if self == Self::Numeric {
            return read_digits(bits, text);
        }
        if bits.skip("000") {
            return Some(Some(Self::Numeric));
        }
        if bits.skip(OTHER_LETTERS) {
            return Some(Some(if self == Self::Iso646 { Self::Alphanumeric } else { Self::Iso646 }));
        }
        if bits.left() < OTHER_LETTERS.len() {
            return Some(None);
        }
        let (count, first, characters) = match (self, bits.peek(5)?) {
            (_, ..16) => (5, 5, "0123456789\x1d"),
            (Self::Alphanumeric, _) => (6, 32, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*,-./"),
            (_, ..29) => (7, 64, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"),
            _ => (8, 232, "!\"%&'()*+,-./:;<=>?_ "),
        };
        let character = characters.chars().nth(bits.take(count)?.checked_sub(first)? as usize)?;
        text.push(character);
        if character != SEPARATOR {
            return Some(Some(self));
        }
        skip_needless_latch(bits);
        Some(Some(Self::Numeric))
    }
}

/// A separator among letters changes to the numeric mode by itself, but some encoders write `000`
/// for that as well. It shows, because an identifier must follow: read as a pair of digits, those
/// bits would be no digits at all, or 04 to 07, with which no identifier begins.
fn skip_needless_latch(bits: &mut Bits<'_>) {
    const PADDING: [u32; 5] = [0, 0, 1, 0, 0];
    let mut rest = Bits { ..*bits };
    let is_padding =
        rest.skip("0000") && PADDING.iter().cycle().take(rest.left()).all(|&bit| rest.take(1) == Some(bit));
    if !is_padding && matches!(bits.peek(7), Some(1..8 | 12..16)) {
        bits.skip("000");
    }
}

/// [`Mode::read`] for the numeric mode, in which the separator is an eleventh digit.
fn read_digits(bits: &mut Bits<'_>, text: &mut String) -> Option<Option<Mode>> {
    let digit = |value: u32| char::from_digit(value, 10).unwrap_or(SEPARATOR);
    if bits.skip("0000") {
        return Some(Some(Mode::Alphanumeric));
    }
    if let Some(pair) = bits.take(7) {
        text.extend([(pair - 8) / 11, (pair - 8) % 11].map(digit));
        return Some(Some(Mode::Numeric));
    }
    // Where a pair has no room, a last digit takes four bits.
    if bits.left() >= 4 {
        text.push(digit(bits.take_below(4, 12)? - 1));
    }
    Some(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(bits: &str) -> Option<String> {
        let bits = bits.replace(' ', "");
        let value = |bits: &[u8]| bits.iter().fold(0, |sum, bit| 2 * sum + u16::from(bit - b'0'));
        assert!(bits.len().is_multiple_of(BITS_PER_VALUE), "{} bits", bits.len());
        text(&bits.as_bytes().chunks(BITS_PER_VALUE).map(value).collect::<Vec<_>>())
    }

    #[test]
    fn general_data_changes_mode_and_ends_in_padding() {
        assert_eq!(text_of("0 00 00 0010011 0010101 0000 100000 00100 00").as_deref(), Some("1012A"));
    }

    #[test]
    fn a_separator_among_letters_may_be_followed_by_a_needless_latch() {
        for (rest, text) in [
            ("0011111 0010101 0000 00100 00100 00100", "10A\x1d2112"),
            ("000 0011111 0010101 0000 00100 00100 00", "10A\x1d2112"),
            ("000 1101100 0010101 0000 00100 00100 00", "10A\x1d9112"),
            ("0001001 0010101 0000 00100 00100 00100", "10A\x1d0112"),
            ("0000 00100 00100 00100 00100 00100 0010", "10A"),
        ] {
            assert_eq!(text_of(&format!("0 00 00 0010011 0000 100000 01111 {rest}")).as_deref(), Some(text));
        }
    }

    #[test]
    fn bits_that_no_encoder_writes_are_refused() {
        for (bits, fault) in [
            ("0 00 00 0010011 0010101 0000 111111 00100 00", "no such letter"),
            ("0 00 00 0000 100000 100001 100010 00100 0010", "no identifier"),
            ("0 1 00 1010 0000000000 0000000000 0000000000 0000000000", "a first digit of ten"),
            ("0 1 00 0001 1111101000 0000000000 0000000000 0000000000", "three digits of 1000"),
            ("0 0100 0000000000 0000000000 0000000000 0000000000 000", "a weight cut short"),
            ("", "nothing"),
        ] {
            assert_eq!(text_of(bits), None, "{fault}");
        }
    }

    #[test]
    fn any_values_give_gs1_characters_or_nothing() {
        let mut rng = fastrand::Rng::with_seed(24724);
        let texts =
            (0..20_000).filter_map(|_| text(&Vec::from_iter((0..rng.usize(..22)).map(|_| rng.u16(..4192)))));
        let texts: Vec<String> = texts.collect();
        assert!(texts.len() > 1000);
        assert!(
            texts
                .iter()
                .flat_map(|text| text.chars())
                .all(|one| one == SEPARATOR || (' '..='z').contains(&one))
        );
    }
}
