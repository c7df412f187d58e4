//! One field, checked and put in words; and a scanner's text cut into fields.

use serde::Serialize;

use super::dates::Date;
use super::identifiers::{self, Identifier, predefined_length};
use crate::digits::with_point;

/// What a scanner reports for the FNC1 that ends a field.
pub(crate) const SEPARATOR: char = '\x1d';

/// A temperature is in hundredths of a degree.
const TEMPERATURE_DECIMALS: usize = 2;
const SHORT_DATE_DIGITS: usize = 6;

/// One GS1 field.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// Its application identifier, such as `17` or `3103`.
    pub ai: String,
    /// What that stands for, such as `Expiry date`.
    pub name: &'static str,
    /// Its data as encoded.
    pub data: String,
    /// Its data for people, such as `2027-03-31` or `1.250 kg`.
    pub value: String,
    /// The quantity in a measure or an amount of money, in the identifier's unit.
    pub number: Option<f64>,
    /// The rule that its data breaks.
    pub problem: Option<String>,
}

impl Field {
    pub(super) fn new(ai: &str, identifier: &Identifier, data: &str) -> Self {
        let ((value, number), problem) = match identifier.format.read(data) {
            Ok(parts) => (in_words(ai, identifier.unit, data, &parts), None),
            Err(problem) => ((data.to_owned(), None), Some(problem)),
        };
        Self { ai: ai.into(), name: identifier.name, data: data.into(), value, number, problem }
    }

    /// Whether its identifier fits a pattern such as `17` or `310n`, in which `n` is any digit.
    pub fn is(&self, pattern: &str) -> bool {
        identifiers::fits(pattern, &self.ai)
    }

    /// The year, month and day, if its data begins with a date as YYMMDD. Day 00 is the month's last.
    pub fn date(&self) -> Option<(u16, u8, u8)> {
        let date = Date::parse(self.data.get(..SHORT_DATE_DIGITS)?)?;
        let day = if date.day == 0 { date.days_in_month() } else { date.day };
        self.value.starts_with(&date.to_string()).then_some((date.year, date.month, day))
    }

    /// Such as `(10) Batch`.
    pub fn title(&self) -> String {
        format!("({}) {}", self.ai, self.name)
    }
}

/// Sound data for people, and as a quantity. `parts` are in words already.
fn in_words(ai: &str, unit: &str, data: &str, parts: &[String]) -> (String, Option<f64>) {
    let quantity =
        |amount: String, unit: &str| (format!("{amount} {unit}").trim_end().into(), amount.parse().ok());
    // The last digit of a measure's or a price's identifier counts its decimals.
    let decimals = ai.bytes().last().map_or(0, |digit| usize::from(digit - b'0'));
    match (unit, parts) {
        ("money", [currency, amount]) => quantity(with_point(amount, decimals), currency),
        ("money", [amount]) => quantity(with_point(amount, decimals), ""),
        ("°C" | "°F", [degrees, sign @ ..]) => {
            quantity(sign.concat() + &with_point(degrees, TEMPERATURE_DECIMALS), unit)
        }
        ("", [first, last]) if ai == "7007" => (format!("{first} to {last}"), None),
        ("", [date, time @ ..]) if ai == "8008" => (format!("{date} {}", time.join(":")), None),
        ("", _) if parts.concat() == data => (data.into(), None),
        ("", _) => (parts.join(" "), None),
        _ => quantity(with_point(data, decimals), unit),
    }
}

/// A scanner's text as its fields. A stretch that begins with no known identifier is an `Err`, and
/// reaches to the next place where a field must begin.
pub(super) fn split(text: &str) -> impl Iterator<Item = Result<Field, &str>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(SEPARATOR);
        let stretch = rest.split(SEPARATOR).next().filter(|stretch| !stretch.is_empty())?;
        let end = predefined_length(stretch).map_or(stretch.len(), |length| length.min(stretch.len()));
        let stretch = &stretch[..stretch.ceil_char_boundary(end)];
        rest = &rest[stretch.len()..];
        let field = |(ai, identifier)| Field::new(ai, identifier, &stretch[str::len(ai)..]);
        Some(Identifier::leading(stretch).map(field).ok_or(stretch))
    })
}
