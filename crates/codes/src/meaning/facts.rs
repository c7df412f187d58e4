//! The form in which a code's meaning is given.

use serde::{Serialize, Serializer};

use super::amount::ShopLabel;
use super::check::CheckSum;
use crate::gs1::Field;

/// The sort of thing that a code stands on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Ordinary goods.
    Product,
    /// A book, with an ISBN.
    Book,
    /// A magazine or newspaper, with an ISSN.
    Periodical,
    /// Printed music, with an ISMN.
    Music,
    /// A number that only the shop or company that printed it can interpret.
    InStore,
    /// An in-store number that fits a layout of the region, and so gives a price, weight or count.
    ShopLabel,
    /// A coupon.
    Coupon,
    /// A refund receipt, as for returned bottles.
    Refund,
    /// A carton or case, with a GTIN-14.
    Carton,
    /// A series of GS1 fields, or a GS1 Digital Link.
    Gs1Fields,
    /// Any other web address in a 2D code.
    Link,
    /// Any other text. That of a Wi-Fi network or a contact card has its [`facts`](Meaning::facts), the name first.
    #[default]
    Text,
}

/// A stretch of a number that has one job.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Segment {
    /// Its job, such as `company`.
    pub name: &'static str,
    /// Its digits.
    pub digits: String,
}

/// One thing that a code says. A list of them serializes as a map from key to value.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// A stable name for programs, such as `isbn10`.
    pub key: &'static str,
    /// A name for people, such as `ISBN-10`.
    pub label: &'static str,
    /// What it says.
    pub value: String,
}

/// All that a code says by itself, with nothing looked up.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Meaning {
    /// The sort of thing that it stands on.
    pub kind: Kind,
    /// The gist, in one line.
    pub summary: String,
    /// The GS1 office that issued the number, or the use that GS1 keeps its prefix for.
    pub issuer: Option<&'static str>,
    /// The number cut into its parts, from left to right.
    pub parts: Vec<Segment>,
    /// The sum behind its check digit.
    pub check: Option<CheckSum>,
    /// The ways of writing this same number.
    #[serde(serialize_with = "by_key")]
    pub spellings: Vec<Fact>,
    /// What its range, its add-on or its text says.
    #[serde(serialize_with = "by_key")]
    pub facts: Vec<Fact>,
    /// The price, weight or count on a shop's label. Absent if its verifier is wrong.
    pub shop_label: Option<ShopLabel>,
    /// Its GS1 fields.
    pub fields: Vec<Field>,
    /// Caveats, each a sentence.
    pub notes: Vec<String>,
}

impl Meaning {
    pub(super) fn new(kind: Kind, summary: impl Into<String>) -> Self {
        Self { kind, summary: summary.into(), ..Self::default() }
    }

    /// Cuts `number` into parts of these lengths. Its last digit is the check digit.
    pub(super) fn cut(mut self, number: &str, parts: &[(&'static str, usize)]) -> Self {
        let mut rest = number.chars();
        let segment = |&(name, length): &_| Segment { name, digits: rest.by_ref().take(length).collect() };
        self.parts = parts.iter().chain([&("check", 1)]).map(segment).collect();
        self
    }

    pub(super) fn state(&mut self, key: &'static str, label: &'static str, value: impl Into<String>) {
        self.facts.push(Fact { key, label, value: value.into() });
    }

    pub(super) fn spell(&mut self, key: &'static str, label: &'static str, value: impl Into<String>) {
        self.spellings.push(Fact { key, label, value: value.into() });
    }

    pub(super) fn note(mut self, sentence: impl Into<String>) -> Self {
        self.notes.push(sentence.into());
        self
    }
}

fn by_key<S: Serializer>(facts: &[Fact], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(facts.iter().map(|fact| (fact.key, &fact.value)))
}
