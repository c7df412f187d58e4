//! Prices, as whole cents so that sums are exact.

use std::fmt;

use super::row::quote;

/// A thousand million: with any count, sums stay far from overflow.
const MAX_WHOLE_DIGITS: usize = 9;
/// In cents: more than a float's error in the largest price, and less than any digit that people write.
const BINARY_DUST: f64 = 1e-4;
/// Currencies that are written with letters, in lower case. Other letters, as in "3 for 2" or
/// "50 ct", change what the digits mean.
const CURRENCY_NAMES: &[(&str, &[&str])] = &[
    ("€", &["eur", "euro", "euros"]),
    ("$", &["usd", "us$"]),
    ("£", &["gbp"]),
    ("₺", &["tl", "try"]),
    ("¥", &["jpy", "cny", "￥", "円"]),
    ("₹", &["inr", "rs"]),
    ("₽", &["rub", "руб"]),
    ("₴", &["uah", "грн"]),
    ("₩", &["krw"]),
    ("₪", &["ils"]),
    ("₱", &["php"]),
    ("฿", &["thb"]),
    ("₫", &["vnd"]),
    ("₦", &["ngn"]),
    ("CHF", &["chf", "fr"]),
    ("kr", &["kr", "sek", "nok", "dkk"]),
    ("zł", &["zł", "pln"]),
    ("Kč", &["kč", "czk"]),
    ("Ft", &["ft", "huf"]),
    ("lei", &["lei", "ron"]),
    ("R$", &["r$", "brl"]),
    ("R", &["r", "zar"]),
    ("C$", &["c$", "ca$", "cad"]),
    ("A$", &["a$", "au$", "aud"]),
    ("NZ$", &["nz$", "nzd"]),
    ("MX$", &["mx$", "mxn"]),
];

/// An amount in hundredths. It displays as `12.30`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Money(pub i64);

impl Money {
    /// With a currency sign in front, unless that is empty.
    pub fn with_sign(self, sign: &str) -> String {
        format!("{sign} {self}").trim_start().into()
    }
}

impl fmt::Display for Money {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        write!(formatter, "{sign}{}.{:02}", size / 100, size % 100)
    }
}

/// The sign before the cents.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalSign {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum PriceError {
    #[error("is not an amount; write it as 1.25 or 1,25")]
    NotAnAmount,
    #[error("is ambiguous: the mark may stand for decimals or for thousands; write it with two decimals")]
    Ambiguous,
    #[error("has more than two decimals; round it to cents")]
    TooPrecise,
    #[error("was rounded by a spreadsheet; give its column a number format with two decimals")]
    Rounded,
    #[error("is too large")]
    TooLarge,
}

/// The prices of one column, which must be in one currency.
pub struct Prices {
    decimal: Option<DecimalSign>,
    /// The first currency that a price named, and its row.
    currency: Option<(&'static str, usize)>,
    was_ambiguous: bool,
}

impl Prices {
    pub(super) fn new(decimal: Option<DecimalSign>) -> Self {
        Self { decimal, currency: None, was_ambiguous: false }
    }

    /// Whether a price was refused for want of a decimal sign.
    pub fn was_ambiguous(&self) -> bool {
        self.was_ambiguous
    }

    /// The amount, or what is wrong with it.
    pub fn read(&mut self, text: &str, row: usize) -> Result<Money, String> {
        let (money, currency) = parse_price(text, self.decimal).map_err(|error| {
            self.was_ambiguous |= error == PriceError::Ambiguous;
            format!("the price {} {error}", quote(text))
        })?;
        if let Some(currency) = currency {
            let (first, first_row) = *self.currency.get_or_insert((currency, row));
            if first != currency {
                return Err(format!("the price {} is not in {first}, as in row {first_row}", quote(text)));
            }
        }
        Ok(money)
    }

    /// The price as it is written, for a label; but a spreadsheet saves 2.50 as 2.5 or 2.5000.
    pub fn spell(&mut self, text: &str, row: usize) -> Result<String, String> {
        let cents = self.read(text, row)?.0.unsigned_abs() % 100;
        let text = &plain_amount(text).unwrap_or_default();
        let is_digit = |character: char| character.is_ascii_digit();
        let (start, end) =
            (text.find(is_digit).unwrap_or(0), text.rfind(is_digit).map_or(0, |last| last + 1));
        let decimals = split_decimals(&text[start..end], self.decimal).map_or(0, |(_, digits)| digits.len());
        Ok(match decimals {
            0 => text.into(),
            _ => format!("{}{cents:02}{}", &text[..end - decimals], &text[end..]),
        })
    }
}

/// Reads a price as people write it, and gives the sign of its currency if it names one. It may be
/// negative, as for a coupon or a returned bottle. `decimal` settles only the likes of `1.250`.
pub fn parse_price(
    text: &str,
    decimal: Option<DecimalSign>,
) -> Result<(Money, Option<&'static str>), PriceError> {
    let text = plain_amount(text)?;
    // "2,-" is two, and no cents.
    let text = text.replace(['−', '–'], "-").replace(",--", ",00").replace(",-", ",00").replace(".-", ".00");
    let first = text.find(|c: char| c.is_ascii_digit()).ok_or(PriceError::NotAnAmount)?;
    let last = text.rfind(|c: char| c.is_ascii_digit()).unwrap_or(first);
    // The mark in ".99" belongs to the number, and the one in "Fr.2" to the currency.
    let before = text[..first].strip_suffix(['.', ',']).filter(|rest| !rest.ends_with(char::is_alphabetic));
    let before = before.unwrap_or(&text[..first]);
    let (negative, currency) = read_surroundings(&format!("{before}{}", &text[last + 1..]))?;
    let cents = read_cents(&text[before.len()..=last], decimal)?;
    Ok((Money(if negative { -cents } else { cents }), currency))
}

/// An amount without the full-width characters of East Asian keyboards, and without an exponent.
fn plain_amount(text: &str) -> Result<String, PriceError> {
    let narrow = |character| match character {
        '！'..='～' => char::from_u32(u32::from(character) - u32::from('！') + u32::from('!')),
        _ => Some(character),
    };
    let text: String = text.chars().filter_map(narrow).collect();
    let Some((amount, decimals)) = scientific(&text) else { return Ok(text) };
    match decimals {
        ..2 => Err(PriceError::Rounded),
        _ if (amount * 100.0 - (amount * 100.0).round()).abs() > BINARY_DUST => Err(PriceError::TooPrecise),
        _ => Ok(format!("{amount:.2}")),
    }
}

/// The value of the likes of `1.23450E+03`, and how many decimals of it are written.
fn scientific(text: &str) -> Option<(f64, i64)> {
    let (mantissa, exponent) = text.split_once(['E', 'e'])?;
    let written = mantissa.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
    let amount = text.replace(',', ".").parse().ok().filter(|amount: &f64| amount.is_finite())?;
    Some((amount, written as i64 - i64::from(exponent.parse::<i16>().ok()?)))
}

/// Whether what stands around the digits makes them negative, and which currency it names.
fn read_surroundings(text: &str) -> Result<(bool, Option<&'static str>), PriceError> {
    let text: String = text.to_lowercase().chars().filter(|&c| !c.is_whitespace() && c != '.').collect();
    let bracketed = text.contains('(') && text.contains(')');
    let unsigned = if bracketed { text.replacen(['(', ')'], "", 2) } else { text.replacen('-', "", 1) };
    let negative = unsigned != text;
    if unsigned.is_empty() {
        return Ok((negative, None));
    }
    let named = CURRENCY_NAMES.iter().find(|(sign, names)| *sign == unsigned || names.contains(&&*unsigned));
    Ok((negative, Some(named.ok_or(PriceError::NotAnAmount)?.0)))
}

fn read_cents(number: &str, decimal: Option<DecimalSign>) -> Result<i64, PriceError> {
    let (whole, fraction) = split_decimals(number, decimal)?;
    let groups: Vec<_> = whole.split(|c: char| c.is_whitespace() || ".,'’".contains(c)).collect();
    // Groups of two stand in Indian amounts, as in 1,23,456.
    let well_grouped = match groups[..] {
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && middle.iter().all(|group| (2..=3).contains(&group.len()))
                && last.len() == 3
        }
        _ => true,
    };
    let (whole, fraction) = (groups.concat(), fraction.trim_end_matches('0'));
    if !well_grouped || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        Err(PriceError::NotAnAmount)
    } else if fraction.len() > 2 {
        Err(PriceError::TooPrecise)
    } else if whole.len() > MAX_WHOLE_DIGITS {
        Err(PriceError::TooLarge)
    } else {
        format!("{whole}{fraction:0<2}").parse().map_err(|_| PriceError::NotAnAmount)
    }
}

/// The digits before and after the decimal sign.
fn split_decimals(number: &str, decimal: Option<DecimalSign>) -> Result<(&str, &str), PriceError> {
    let Some(at) = number.rfind(['.', ',']) else { return Ok((number, "")) };
    let (whole, mark, fraction) = (&number[..at], &number[at..=at], &number[at + 1..]);
    let could_be_thousands = fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    let is_decimal = match decimal {
        _ if whole.contains(mark) => false,
        _ if !could_be_thousands => true,
        Some(DecimalSign::Point) => mark == ".",
        Some(DecimalSign::Comma) => mark == ",",
        None => return Err(PriceError::Ambiguous),
    };
    Ok(if is_decimal { (whole, fraction) } else { (number, "") })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cents(text: &str, decimal: Option<DecimalSign>) -> Result<i64, PriceError> {
        parse_price(text, decimal).map(|(money, _)| money.0)
    }

    #[test]
    fn reads_prices_as_people_write_them() {
        for (expected, spellings) in [
            (150, &["1.5", "1,50", "€ 1,50", "$1.50", "1,50\u{a0}TL", "EUR 1.5", "Fr.1.50", "1.5000"][..]),
            (115, &["1.15E+00", "1,1500e0", "１．１５", "￥１，１５"]),
            (50, &[".5", "$.50", "0,500", "5.00E-01"]),
            (200, &["2", "€ 2,-", "2.–", "2 kr."]),
            (123_450, &["1,234.50", "1.234,5", "1\u{202f}234,50 €", "CHF 1'234.50", "1234.500"]),
            (123_456_700, &["1.234.567", "₹12,34,567"]),
            (-25, &["-0.25", "€ -0,25", "−0,25", "($0.25)", "0,25-"]),
        ] {
            for text in spellings {
                assert_eq!(cents(text, None), Ok(expected), "{text}");
            }
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for text in ["free", "3 for 2", "50 ct", "50¢", "10%", "1-2", "1.2.3", "1 50", "1E", "--1", "1,2.50"]
        {
            assert_eq!(cents(text, None), Err(PriceError::NotAnAmount), "{text}");
        }
        assert_eq!(cents("0.125", None), Err(PriceError::TooPrecise));
        assert_eq!(cents("1.25E-01", None), Err(PriceError::TooPrecise));
        assert_eq!(cents("1.23E+03", None), Err(PriceError::Rounded));
        assert_eq!(cents("1.23450E+03", None), Ok(123_450));
        assert_eq!(cents("8710400045533", None), Err(PriceError::TooLarge));
        assert_eq!(cents("1,250", None), Err(PriceError::Ambiguous));
        assert_eq!(cents("1,250", Some(DecimalSign::Comma)), Ok(125));
        assert_eq!(cents("1,250", Some(DecimalSign::Point)), Ok(125_000));
    }

    #[test]
    fn a_label_gets_plain_digits() {
        for text in ["1.50E+00", "１．５"] {
            assert_eq!(Prices::new(None).spell(text, 1).unwrap(), "1.50");
        }
    }

    #[test]
    fn any_amount_reads_back_as_it_is_shown() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let money = Money(random.i64(-99_999_999_999..=99_999_999_999) >> random.u32(..36));
            assert_eq!(parse_price(&money.to_string(), None), Ok((money, None)));
        }
    }
}
