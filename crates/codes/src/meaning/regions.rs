//! The layouts of shop labels by region, as data that a user can add to.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::digits::digits;

const BUILT_IN: &str = include_str!("../../data/shop-labels.toml");

/// The digits of an EAN-13 before its check digit, which a prefix and a layout must add up to.
const PAYLOAD_DIGITS: usize = 12;
/// No currency has more decimals.
const MAX_DECIMALS: u8 = 3;

/// The regions whose shop labels are known, by id.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Regions(BTreeMap<String, Region>);

/// The shop-label layouts of one country or one shop.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Region {
    name: String,
    pub(super) currency: String,
    pub(super) layouts: Vec<Layout>,
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Layout {
    pub prefixes: Vec<String>,
    /// A letter for each digit between the prefix and the check digit; spaces are ignored.
    digits: String,
    /// Of a price.
    #[serde(default = "cents")]
    pub decimals: u8,
}

fn cents() -> u8 {
    2
}

/// A file of layouts is malformed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LayoutError(String);

impl Regions {
    /// The Netherlands (`nl`), Germany (`de`), Türkiye (`tr`) and the United States (`us`).
    pub fn built_in() -> Self {
        let mut regions = Self::default();
        regions.add(BUILT_IN).expect("the built-in layouts are valid");
        regions
    }

    /// Adds regions from TOML. Layouts for a known region go before those that it has.
    ///
    /// ```
    /// let mut regions = guardbar_codes::meaning::Regions::built_in();
    /// regions.add(r#"nl.layouts = [{ prefixes = ["29"], digits = "IIIII PPPPP" }]"#)?;
    /// # Ok::<(), guardbar_codes::meaning::LayoutError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed or a layout is impossible. Nothing is added then.
    pub fn add(&mut self, toml: &str) -> Result<(), LayoutError> {
        let added: BTreeMap<String, Region> = toml::from_str(toml).map_err(|error| {
            let before = error.span().and_then(|span| toml.get(..span.start)).unwrap_or_default();
            LayoutError(format!("line {}: {}", before.split('\n').count(), error.message()))
        })?;
        for layout in added.values().flat_map(|region| &region.layouts) {
            layout
                .validate()
                .map_err(|rule| LayoutError(format!("in layout {:?}, {rule}", layout.digits)))?;
        }
        for (id, region) in added {
            let known = self.0.entry(id.to_lowercase()).or_insert(Region { name: id, ..Region::default() });
            known.layouts.splice(..0, region.layouts);
            for (old, new) in [(&mut known.name, region.name), (&mut known.currency, region.currency)] {
                if !new.is_empty() {
                    *old = new;
                }
            }
        }
        Ok(())
    }

    /// The region with this id, in any case.
    pub fn get(&self, id: &str) -> Option<&Region> {
        self.0.get(&id.to_lowercase())
    }

    /// Each region with its id, in the order of the ids.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Region)> {
        self.0.iter().map(|(id, region)| (id.as_str(), region))
    }
}

impl Region {
    /// Its name, such as `Netherlands`.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Layout {
    pub fn letters(&self) -> Vec<u8> {
        self.digits.bytes().filter(|&letter| letter != b' ').collect()
    }

    fn validate(&self) -> Result<(), &'static str> {
        let letters = self.letters();
        let count = |wanted: &u8| letters.iter().filter(|&letter| letter == wanted).count();
        let amounts: Vec<usize> = b"PWN".iter().map(count).filter(|&count| count > 0).collect();
        let is_in_store = |prefix: &String| {
            digits(prefix).is_some() && ["2", "02", "04"].iter().any(|start| prefix.starts_with(start))
        };
        if !letters.iter().all(|letter| b"IVPWNX".contains(letter)) {
            Err("use only I (item), V (verifier), P (price), W (grams), N (pieces) and X (ignored)")
        } else if self.prefixes.is_empty() || !self.prefixes.iter().all(is_in_store) {
            Err("give prefixes that begin with 2, 02 or 04, as in-store numbers do")
        } else if self.prefixes.iter().any(|prefix| prefix.len() + letters.len() != PAYLOAD_DIGITS) {
            Err("each prefix and the letters must together stand for 12 digits")
        } else if amounts.len() != 1 {
            Err("use exactly one of P, W and N")
        } else if count(&b'V') > usize::from(matches!(amounts[0], 4 | 5)) {
            Err("a verifier is one V, and needs an amount of four or five digits")
        } else if self.decimals > MAX_DECIMALS {
            Err("decimals must be 0 to 3")
        } else {
            Ok(())
        }
    }
}
