//! What a shop's label says of its own pack.

use serde::Serialize;

use crate::digits::with_point;

/// What a shop's own label says.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ShopLabel {
    /// The prefix, in the 13-digit spelling. With the item, it is the same on each pack of one product.
    pub prefix: String,
    /// The shop's number for the product.
    pub item: String,
    /// What differs from pack to pack.
    #[serde(flatten)]
    pub amount: Amount,
}

/// The part of a shop label that differs from pack to pack.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Amount {
    /// What the pack costs.
    Price {
        /// In the smallest unit, such as cents.
        units: u64,
        /// How many of its digits stand after the decimal point.
        decimals: u8,
        /// The region's currency sign.
        currency: String,
    },
    /// What it weighs.
    Grams(u64),
    /// How many pieces it holds.
    Pieces(u64),
}

impl Amount {
    /// Its key and label as a fact, and its value in words.
    pub(super) fn describe(&self) -> (&'static str, &'static str, String) {
        match self {
            Self::Price { units, decimals, currency } => (
                "price",
                "Price",
                format!("{currency}{}", with_point(&units.to_string(), (*decimals).into())),
            ),
            Self::Grams(grams) => ("weight", "Weight", format!("{grams} g")),
            Self::Pieces(1) => ("pieces", "Count", "1 piece".into()),
            Self::Pieces(pieces) => ("pieces", "Count", format!("{pieces} pieces")),
        }
    }
}
