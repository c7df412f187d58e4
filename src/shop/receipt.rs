//! A list with its names and prices, and its total.

use std::collections::BTreeSet;

use guardbar_codes::meaning::Region;

use super::dates::Expiry;
use super::label::Label;
use super::{lookup, number};
use crate::store::measure::Measure;
use crate::store::{Code, Database, Item, Product};
use crate::tables::money::Money;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Name {
    /// From the user's catalogue.
    Own(String),
    LookedUp(String),
    /// Open Food Facts could be asked for this GTIN.
    NotAsked(String),
    /// Open Food Facts was asked, and has none.
    NotFound,
    /// Only the user can name it.
    Missing,
}

impl Name {
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Own(name) | Self::LookedUp(name) => Some(name),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    pub item: Item,
    pub name: Name,
    /// Its entry in the catalogue, or the blank entry that would be its own.
    pub product: Product,
    /// What its label says that it holds or costs.
    pub measure: Option<Measure>,
    /// The earliest of its packs.
    pub expiry: Option<Expiry>,
    /// Those of its packs.
    pub batches: BTreeSet<String>,
}

impl Line {
    pub fn new(item: Item, catalog: &Database, region: Option<&Region>) -> anyhow::Result<Self> {
        let label = Label::read(&item.code, region);
        let product = find_product(&item.code, label.as_ref(), catalog)?;
        let name = match (&product.name, item.code.gtin().filter(|gtin| lookup::is_public(gtin))) {
            (Some(name), _) => Name::Own(name.clone()),
            (None, None) => Name::Missing,
            (None, Some(gtin)) => match lookup::recall(catalog, &gtin)? {
                Some(answer) => answer.map_or(Name::NotFound, Name::LookedUp),
                None => Name::NotAsked(gtin),
            },
        };
        let fields: Vec<_> = item.scanned.iter().filter_map(|code| code.content()?.fields()).collect();
        let expiry = fields.iter().filter_map(Expiry::of).min();
        let batches = fields.iter().filter_map(|fields| Some(fields.find("10")?.data.clone())).collect();
        Ok(Self { item, name, product, measure: label.map(|label| label.measure), expiry, batches })
    }

    /// What one of these costs.
    pub fn price(&self) -> Option<Money> {
        let listed = self.product.cents.map(Money);
        self.measure.map_or(listed, |measure| measure.price(listed))
    }

    /// What the user should know before paying: a date that has passed, or a label that gives no price.
    pub fn warning(&self) -> Option<String> {
        let passed = self.expiry.filter(|expiry| expiry.has_passed()).map(|expiry| expiry.to_string());
        let unpriced =
            self.measure.filter(|measure| measure.defies_pricing()).map(|measure| measure.to_string());
        passed.into_iter().chain(unpriced).reduce(|one, other| format!("{one}. {other}"))
    }

    pub fn total(&self) -> Option<Money> {
        Some(Money(self.price()?.0.saturating_mul(self.item.count.into())))
    }
}

fn find_product(code: &Code, label: Option<&Label>, catalog: &Database) -> anyhow::Result<Product> {
    let mut found = catalog.product(&code.key)?;
    if found.is_none() {
        found = match label {
            // Every label of one article differs, so the catalogue has its first digits, or any one label.
            Some(Label { article, gtin_prefix, .. }) => match catalog.product(&article.key)? {
                None => catalog.product_starting_with(gtin_prefix)?,
                product => product,
            },
            // The catalogue does not know in which symbology its digits will be printed.
            None => {
                let find =
                    |text| number::written(text).map_or(Ok(None), |written| catalog.product(&written.key));
                match (find(&code.text)?, code.symbology()) {
                    // Seven digits are a shop's own code in the catalogue, and gain a check digit on a label.
                    (None, Some(guardbar_codes::Symbology::Ean8)) => {
                        find(code.text.get(..7).unwrap_or_default())?
                    }
                    (product, _) => product,
                }
            }
        };
    }
    let code = label.map_or(code, |label| &label.article);
    Ok(found.unwrap_or_else(|| Product {
        key: code.key.clone(),
        number: catalog_number(code),
        name: None,
        cents: None,
    }))
}

/// A spelling that gives the same key when it is exported and imported again.
fn catalog_number(code: &Code) -> String {
    let is_faithful = number::written(&code.text).is_ok_and(|written| written.key == code.key);
    if is_faithful { &code.text } else { &code.key }.clone()
}

#[derive(Debug, Clone, Default)]
pub struct Receipt {
    /// The last scanned is at the end.
    pub lines: Vec<Line>,
}

impl Receipt {
    /// Prices the items as the catalogue stands now.
    pub fn new(items: Vec<Item>, catalog: &Database, region: Option<&Region>) -> anyhow::Result<Self> {
        let lines = items.into_iter().map(|item| Line::new(item, catalog, region));
        Ok(Self { lines: lines.collect::<Result<_, _>>()? })
    }

    /// The sum of all that has a price, if anything has.
    pub fn total(&self) -> Option<Money> {
        self.lines.iter().filter_map(Line::total).reduce(|sum, total| Money(sum.0.saturating_add(total.0)))
    }

    /// Such as "12 items, 2 without a price".
    pub fn tally(&self) -> String {
        let count = |line: &Line| u64::from(line.item.count);
        let all: u64 = self.lines.iter().map(count).sum();
        let items = format!("{all} item{}", if all == 1 { "" } else { "s" });
        match self.lines.iter().filter(|line| line.price().is_none()).map(count).sum::<u64>() {
            0 => items,
            unpriced => format!("{items}, {unpriced} without a price"),
        }
    }

    #[cfg(feature = "desktop")]
    pub fn has_looked_up_names(&self) -> bool {
        self.lines.iter().any(|line| matches!(line.name, Name::LookedUp(_)))
    }

    /// The GTINs that Open Food Facts could be asked for, the last scanned first.
    pub fn not_asked(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().rev().filter_map(|line| match &line.name {
            Name::NotAsked(gtin) => Some(gtin.as_str()),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use guardbar_codes::meaning::Regions;
    use guardbar_codes::{Symbology, encode};

    use super::*;

    /// The price of one code in a region, given a catalogue of one product.
    fn price(code: Code, region: &str, (number, cents): (&str, i64)) -> Option<i64> {
        let mut catalog = Database::in_memory().unwrap();
        let Code { key, text: number, .. } = number::written(number).unwrap();
        catalog.import_products(&[Product { key, number, name: None, cents: Some(cents) }], false).unwrap();
        let line = Line::new(
            Item { code, count: 1, scanned: Vec::new() },
            &catalog,
            Regions::built_in().get(region),
        )
        .unwrap();
        line.total().map(|total| total.0)
    }

    fn ean13(without_check: &str) -> Code {
        number::written(&encode(Symbology::Ean13, without_check).unwrap().text).unwrap()
    }

    #[test]
    fn a_price_on_the_label_goes_before_the_catalogue_and_needs_a_region() {
        assert_eq!(price(ean13("226145800098"), "nl", ("226145", 500)), Some(98));
        assert_eq!(price(ean13("021234592875"), "us", ("4011", 1)), Some(2875));
        assert_eq!(price(ean13("226145800098"), "none", ("226145", 500)), None);
        assert_eq!(price(ean13("226145700098"), "nl", ("226145", 500)), None, "its verifier is wrong");
    }

    #[test]
    fn a_weight_is_priced_by_the_kilogram_under_any_label_of_its_article() {
        for article in ["2812345", &ean13("281234500000").text, &ean13("281234501000").text] {
            assert_eq!(price(ean13("281234500250"), "tr", (article, 1002)), Some(251));
        }
        assert_eq!(price(ean13("281234600250"), "tr", ("2812345", 1002)), None);
    }

    #[test]
    fn gs1_fields_give_a_weight_or_a_price() {
        let label = |text| Code { symbology: Some("Code 128".into()), gs1: true, ..number::own(text) };
        let cheese = ("8710400045533", 1000);
        assert_eq!(price(label("01087104000455333102000125"), "none", cheese), Some(1250));
        assert_eq!(price(label("010871040004553331020001253922799"), "none", cheese), Some(799));
    }
}
