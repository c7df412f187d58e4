//! Dates as GS1 writes them.

use std::fmt;

/// GS1 puts a two-digit year at most fifty years ahead. This is that limit as seen from 2026.
const LAST_FUTURE_YEAR: u16 = 76;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Date {
    pub year: u16,
    pub month: u8,
    /// 0 stands for the end of the month.
    pub day: u8,
}

impl Date {
    /// Takes YYMMDD or YYYYMMDD, if there is such a day.
    pub fn parse(digits: &str) -> Option<Self> {
        let (year, month_and_day) = digits.split_at_checked(digits.len().checked_sub(4)?)?;
        let (month, day) = month_and_day.split_at_checked(2)?;
        let year = match (year.len(), year.parse().ok()?) {
            (2, short @ ..=LAST_FUTURE_YEAR) => 2000 + short,
            (2, short) => 1900 + short,
            (_, whole) => whole,
        };
        let date = Self { year, month: month.parse().ok()?, day: day.parse().ok()? };
        ((1..=12).contains(&date.month) && date.day <= date.days_in_month()).then_some(date)
    }

    pub fn days_in_month(self) -> u8 {
        let every = |years| self.year.is_multiple_of(years);
        match self.month {
            2 => 28 + u8::from(every(4) && (!every(100) || every(400))),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }
}

/// In ISO form, without a day 0.
impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04}-{:02}", self.year, self.month)?;
        if self.day == 0 { Ok(()) } else { write!(formatter, "-{:02}", self.day) }
    }
}
