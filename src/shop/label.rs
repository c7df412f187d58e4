//! Labels that differ from pack to pack: a shop's own, and GS1 fields with a price or a weight.

use guardbar_codes::meaning::{Meaning, Region, ShopLabel};

use super::number;
use crate::store::Code;
use crate::store::measure::Measure;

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
        let content = code.content()?;
        match content.fields().and_then(|fields| Measure::of_fields(&fields)) {
            Some(measure) => {
                let gtin = content.item_gtin()?;
                Some(Self { article: number::own(&gtin), gtin_prefix: gtin, measure })
            }
            None => Self::of_shop(Meaning::of((&content).into(), region).shop_label?),
        }
    }

    fn of_shop(label: ShopLabel) -> Option<Self> {
        let measure = Measure::of_shop_label(&label.amount)?;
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
}
