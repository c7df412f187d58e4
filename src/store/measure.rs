//! What a label says that its own pack costs or holds.

use std::fmt;

use guardbar_codes::meaning::{Amount, Field, Fields};

use crate::tables::money::Money;

/// The fields that say how much of the goods a pack holds, as against the size of its box. The
/// first that a label has is the one that it is priced by.
const QUANTITIES: [&str; 15] = [
    "310n", "320n", "30", "31nn", "32nn", "350n", "351n", "352n", "356n", "357n", "360n", "361n", "364n",
    "365n", "366n",
];
/// Amounts of money that do not by themselves say what a pack costs.
const OTHER_MONEY: [&str; 2] = ["39nn", "8005"];
/// Fields of fixed length that say nothing of the price, so a fault in one hides nothing.
const DATES: [&str; 6] = ["11", "12", "13", "15", "16", "17"];
const CURRENCY_DIGITS: usize = 3;
const CENTS: u32 = 2;
/// Grams, and thousandths of a pound.
const THOUSANDTHS: u32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Price(Money),
    Grams(i64),
    /// In thousandths.
    Pounds(i64),
    Pieces(i64),
    /// A length, an area, a volume or ounces, for which the catalogue has no unit.
    Other,
    /// The label may have a price or a weight that could not be made out.
    Unclear,
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Price(_) => formatter.write_str("Priced by its label"),
            Self::Grams(grams) => write!(formatter, "{grams} g"),
            Self::Pounds(thousandths) => write!(formatter, "{} lb", *thousandths as f64 / 1000.0),
            Self::Pieces(pieces) => write!(formatter, "Pack of {pieces}"),
            Self::Other => formatter.write_str("Sold by another measure"),
            Self::Unclear => formatter.write_str("Label not understood"),
        }
    }
}

impl Measure {
    pub fn of_shop_label(amount: &Amount) -> Option<Self> {
        Some(match *amount {
            Amount::Price { units, decimals, .. } => {
                Self::Price(Money(Decimal { units: units.into(), decimals: decimals.into() }.rounded(CENTS)?))
            }
            Amount::Grams(grams) => Self::Grams(grams.try_into().ok()?),
            Amount::Pieces(pieces) => Self::Pieces(pieces.try_into().ok()?),
            _ => return None,
        })
    }

    /// `None` if the fields leave no doubt that this pack is like any other.
    pub fn of_fields(fields: &Fields) -> Option<Self> {
        let has = |pattern: &&str| fields.known.iter().any(|field| field.is(pattern));
        let read = |pattern| fields.find(pattern).and_then(Decimal::of);
        // A damaged field may have swallowed the one after it.
        let is_damaged = |field: &Field| field.problem.is_some() && !DATES.contains(&field.ai.as_str());
        let measure = if ["392n", "393n"].iter().any(has) {
            let prices = ["392n", "393n"].into_iter().filter(has).map(|price| read(price)?.rounded(CENTS));
            prices.reduce(|one, other| one.filter(|_| one == other)).flatten().map(Money).map(Self::Price)
        } else if !fields.unknown.is_empty() || fields.known.iter().any(is_damaged) {
            None
        } else if let Some(quantity) = QUANTITIES.into_iter().find(has) {
            read(quantity).and_then(|amount| match quantity {
                _ if has(&"395n") => Some(Self::Price(Money(amount.times(read("395n")?).rounded(CENTS)?))),
                "310n" => amount.rounded(THOUSANDTHS).map(Self::Grams),
                "320n" => amount.rounded(THOUSANDTHS).map(Self::Pounds),
                "30" => amount.rounded(0).map(Self::Pieces),
                _ => Some(Self::Other),
            })
        } else if OTHER_MONEY.iter().any(has) {
            None
        } else {
            return None;
        };
        Some(measure.unwrap_or(Self::Unclear))
    }

    /// What the pack costs, given the catalogue's price for a kilogram, a pound or a piece. A weight
    /// is priced as a scale does it: for each label, with half a cent going up.
    pub fn price(self, unit_price: Option<Money>) -> Option<Money> {
        let (units, decimals) = match self {
            Self::Price(price) => return Some(price),
            Self::Other | Self::Unclear => return None,
            Self::Grams(thousandths) | Self::Pounds(thousandths) => (thousandths, THOUSANDTHS),
            Self::Pieces(pieces) => (pieces, 0),
        };
        Decimal { units: i128::from(units) * i128::from(unit_price?.0), decimals }.rounded(0).map(Money)
    }

    /// Whether no catalogue can give it a price.
    pub fn defies_pricing(self) -> bool {
        matches!(self, Self::Other | Self::Unclear)
    }
}

/// An exact amount.
#[derive(Clone, Copy)]
struct Decimal {
    units: i128,
    decimals: u32,
}

impl Decimal {
    /// The fourth digit of an identifier, if it has one, counts the decimals.
    fn of(field: &Field) -> Option<Self> {
        let digits = field.data.get(if field.is("393n") { CURRENCY_DIGITS } else { 0 }..)?;
        let decimals = field.ai.chars().nth(3).map_or(Some(0), |digit| digit.to_digit(10))?;
        Some(Self { units: digits.parse().ok()?, decimals })
    }

    fn times(self, other: Self) -> Self {
        Self { units: self.units * other.units, decimals: self.decimals + other.decimals }
    }

    /// Its units with this many decimals, a half going away from zero.
    fn rounded(self, decimals: u32) -> Option<i64> {
        let (scaled, divisor) = (self.units * 10_i128.pow(decimals), 10_i128.pow(self.decimals));
        ((scaled + scaled.signum() * (divisor / 2)) / divisor).try_into().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_label_that_is_understood_gets_a_price() {
        const CATALOGUE: Option<Money> = Some(Money(1000));
        for (after_gtin, cents) in [
            ("7007260901\x1d3922499", Some(499)),
            ("3932978499\x1d3103000500", Some(499)),
            ("3102000125", Some(1250)),
            ("3202000150", Some(1500)),
            ("303", Some(3000)),
            ("31030005003952000899", Some(450)),
            ("17000000", Some(1000)),
            ("3302000125", Some(1000)),
            ("7999A3922499", None),
            ("31030005007999", None),
            ("10ABCDEFGHIJKLMNOPQRS3922499", None),
            ("39224A9", None),
            ("3922499\x1d3922599", None),
            ("3922499\x1d3932978599", None),
            ("31020001003103002000", None),
            ("3902499", None),
            ("3152000150", None),
        ] {
            let measure = Measure::of_fields(&Fields::of_text(&format!("0108710400045533{after_gtin}")));
            let price = measure.map_or(CATALOGUE, |measure| measure.price(CATALOGUE));
            assert_eq!(price, cents.map(Money), "{after_gtin}");
        }
    }
}
