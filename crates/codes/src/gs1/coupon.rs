//! The inner build of North American coupons, by GS1 US's guideline for fields 8110 and 8112.

use super::dates::Date;
use crate::digits::is_number;

/// The digits of a coupon that are still to be read.
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn take(&mut self, count: usize, what: &str) -> Result<&'a str, String> {
        let split = self.0.split_at_checked(count).filter(|(taken, _)| is_number(taken));
        let (taken, rest) = split.ok_or_else(|| format!("it lacks digits of its {what}"))?;
        self.0 = rest;
        Ok(taken)
    }

    /// One of the `allowed` digits.
    fn code(&mut self, allowed: &str, what: &str) -> Result<usize, String> {
        let digit = self.take(1, what)?;
        let value = digit.parse().ok().filter(|_| allowed.contains(digit));
        value.ok_or_else(|| format!("{digit} cannot begin its {what}"))
    }

    /// A number whose first digit says by how much the rest is longer than `base`.
    fn sized(&mut self, allowed: &str, base: usize, what: &str) -> Result<(), String> {
        let extra = self.code(allowed, what)?;
        self.take(base + extra, what).map(drop)
    }

    fn company(&mut self) -> Result<(), String> {
        self.sized("0123456", 6, "company prefix")
    }

    fn serial(&mut self) -> Result<(), String> {
        self.sized("0123456789", 6, "serial number")
    }

    /// How much must be bought, and of which family of products.
    fn purchase(&mut self) -> Result<(), String> {
        self.sized("12345", 0, "required purchase")?;
        self.code("012349", "kind of purchase")?;
        self.take(3, "family").map(drop)
    }

    /// A second or third purchase, whose company is the first one's if it is given as 9.
    fn further_purchase(&mut self) -> Result<(), String> {
        self.purchase()?;
        if self.skip('9') { Ok(()) } else { self.company() }
    }

    fn date(&mut self, what: &str) -> Result<Date, String> {
        let date = Date::parse(self.take(6, what)?).filter(|date| date.day > 0);
        date.ok_or_else(|| format!("its {what} does not exist"))
    }

    fn skip(&mut self, digit: char) -> bool {
        self.0.strip_prefix(digit).map(|rest| self.0 = rest).is_some()
    }

    fn end(&self) -> Result<(), String> {
        if self.0.is_empty() { Ok(()) } else { Err(format!("{} is no part of a coupon", self.0)) }
    }
}

/// Field 8110. Its optional parts each begin with their number, and come in that order.
pub(super) fn check_printed(text: &str) -> Result<(), String> {
    let mut rest = Rest(text);
    rest.company()?;
    rest.take(6, "offer")?;
    rest.sized("12345", 0, "value")?;
    rest.purchase()?;
    if rest.skip('1') {
        rest.code("0123", "rule for further purchases")?;
        rest.further_purchase()?;
    }
    if rest.skip('2') {
        rest.further_purchase()?;
    }
    let expiry = rest.skip('3').then(|| rest.date("expiry date")).transpose()?;
    let start = rest.skip('4').then(|| rest.date("start date")).transpose()?;
    if start.zip(expiry).is_some_and(|(start, expiry)| expiry < start) {
        return Err("it expires before it starts".into());
    }
    if rest.skip('5') {
        rest.serial()?;
    }
    if rest.skip('6') {
        rest.sized("1234567", 6, "retailer")?;
    }
    if rest.skip('9') {
        rest.code("01256", "kind of value")?;
        rest.code("012", "discounted item")?;
        rest.take(1, "store flag")?;
        rest.code("01", "flag against multiplying")?;
    }
    rest.end()
}

/// Field 8112.
pub(super) fn check_paperless(text: &str) -> Result<(), String> {
    let mut rest = Rest(text);
    rest.code("01", "format")?;
    rest.company()?;
    rest.take(6, "offer")?;
    rest.serial()?;
    rest.end()
}
