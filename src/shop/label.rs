//! Labels that differ from pack to pack: a shop's own, and GS1-128 with a price or a weight.

use std::fmt;

use guardbar_codes::meaning::{self, Amount, Field, Meaning, Region, ShopLabel};

use super::number;
use crate::store::Code;
use crate::tables::money::Money;

/// What a label says about its own pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Price(Money),
    Grams(i64),
    Pieces(i64),
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Price(_) => formatter.write_str("Priced by its label"),
            Self::Grams(grams) => write!(formatter, "{grams} g"),
            Self::Pieces(pieces) => write!(formatter, "Pack of {pieces}"),
        }
    }
}

#[derive(Debug)]
pub struct Label {
    /// What all packs of this product share: the digits before the amount, or the GTIN.
    pub article: Code,
    /// How each of its labels starts, when written as 14 digits.
    pub gtin_prefix: String,
    pub measure: Measure,
}

impl Label {
    pub fn read(code: &Code, region: Option<&Region>) -> Option<Self> {
        let mut explained = meaning::Code::new(number::symbology(code)?, &code.text);
        explained.gs1 = code.gs1;
        let meaning = Meaning::of(explained, region);
        if code.gs1 { Self::of_fields(&meaning.fields) } else { Self::of_shop(meaning.shop_label?) }
    }

    fn of_shop(label: ShopLabel) -> Option<Self> {
        let measure = match label.amount {
            Amount::Price { units, decimals, .. } => {
                Measure::Price(Money(rescale(units, decimals.into(), 2)?))
            }
            Amount::Grams(grams) => Measure::Grams(grams.try_into().ok()?),
            Amount::Pieces(pieces) => Measure::Pieces(pieces.try_into().ok()?),
            _ => return None,
        };
        let digits = label.prefix + &label.item;
        // A label that starts with 0 is printed as a UPC-A, without it.
        let printed = digits.strip_prefix('0').unwrap_or(&digits);
        let key = number::written(printed).map_or(printed.into(), |code| code.key);
        Some(Self {
            article: Code { key, ..number::own(printed) },
            gtin_prefix: format!("0{digits}"),
            measure,
        })
    }

    fn of_fields(fields: &[Field]) -> Option<Self> {
        let find = |ai: &str| fields.iter().find(|field| field.ai.starts_with(ai) && field.problem.is_none());
        // The last digit of these identifiers is their number of decimals.
        let amount = |ai: &str, currency_digits: usize, decimals: u32| {
            let field = find(ai)?;
            rescale(
                field.data.get(currency_digits..)?.parse().ok()?,
                field.ai.get(3..)?.parse().ok()?,
                decimals,
            )
        };
        let price = amount("392", 0, 2).or_else(|| amount("393", 3, 2)).map(Money);
        let measure = price.map(Measure::Price).or_else(|| amount("310", 0, 3).map(Measure::Grams))?;
        let gtin = &find("01")?.data;
        Some(Self { article: number::own(gtin), gtin_prefix: gtin.clone(), measure })
    }
}

/// An amount with `from` decimals as one with `to`, rounded half up.
fn rescale(units: u64, from: u32, to: u32) -> Option<i64> {
    let (scaled, divisor) = (units.checked_mul(10_u64.pow(to))?, 10_u64.checked_pow(from)?);
    ((scaled + divisor / 2) / divisor).try_into().ok()
}
