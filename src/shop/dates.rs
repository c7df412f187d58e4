//! How long the packs of one product keep, by their GS1 fields.

use std::fmt;

use guardbar_codes::meaning::Fields;
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

/// The fields that end a pack's life, the strictest first: its words before that day, and after it.
const ENDS: [(&str, &str, &str); 4] = [
    ("17", "Expires", "Expired"),
    ("7003", "Expires", "Expired"),
    ("15", "Best before", "Was best before"),
    ("16", "Sell by", "Was to be sold by"),
];

/// The last good day of a pack. It displays as `Expired 2026-03-31` or the like.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expiry {
    pub date: Date,
    /// Its place in [`ENDS`].
    kind: usize,
}

impl Expiry {
    pub fn of(fields: &Fields) -> Option<Self> {
        ENDS.iter().enumerate().find_map(|(kind, (ai, ..))| {
            let (year, month, day) = fields.find(ai)?.date()?;
            let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
            Some(Self { date, kind })
        })
    }

    /// Whether that day is over on the user's clock.
    pub fn has_passed(self) -> bool {
        self.date < TimeZone::system().to_datetime(Timestamp::now()).date()
    }
}

impl fmt::Display for Expiry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, before, after) = ENDS[self.kind];
        write!(formatter, "{} {}", if self.has_passed() { after } else { before }, self.date)
    }
}
