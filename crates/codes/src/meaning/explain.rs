//! From a code to its meaning.

use super::check::CheckSum;
use super::facts::{Kind, Meaning};
use super::regions::Region;
use super::{contact, publications, trade_item, wifi};
use crate::content::gtin;
use crate::gs1::{Fields, is_web_address};
use crate::{Content, Family, Sequence, Symbol, Symbology};

/// More names of fields than this make a summary too long for a line.
const MOST_FIELDS_NAMED: usize = 6;

/// A code to be explained: what a scanner reports, or what a [`Symbol`] holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code<'a> {
    /// Its kind.
    pub symbology: Symbology,
    /// Its text, with any check digit.
    pub text: &'a str,
    /// The digits of its add-on.
    pub addon: Option<&'a str>,
    /// Whether the symbol marks its text as GS1 fields, as GS1-128 does.
    pub gs1: bool,
    /// Its place in a message that is spread over several symbols.
    pub sequence: Option<Sequence>,
}

impl<'a> Code<'a> {
    /// A whole code that has no add-on and is not marked as GS1 fields.
    pub fn new(symbology: Symbology, text: &'a str) -> Self {
        Self { symbology, text, addon: None, gs1: false, sequence: None }
    }
}

impl<'a> From<&'a Symbol> for Code<'a> {
    fn from(symbol: &'a Symbol) -> Self {
        let addon = symbol.addon.as_ref().map(|addon| addon.text.as_str());
        Self { addon, gs1: symbol.gs1, ..Self::new(symbol.symbology, &symbol.text) }
    }
}

impl<'a> From<&'a Content> for Code<'a> {
    fn from(content: &'a Content) -> Self {
        Self { gs1: content.gs1, sequence: content.sequence, ..Self::new(content.symbology, &content.text) }
    }
}

impl Code<'_> {
    /// The name of its symbology, or the one that GS1 gives that when it carries fields.
    pub fn carrier(&self) -> &'static str {
        match (self.symbology, self.gs1) {
            (Symbology::Code128, true) => "GS1-128",
            (Symbology::DataMatrix, true) => "GS1 DataMatrix",
            (Symbology::QrCode, true) => "GS1 QR Code",
            (symbology, _) => symbology.name(),
        }
    }
}

impl Meaning {
    /// Explains a code. Without a `region`, in-store numbers are named as such and not taken apart.
    pub fn of(code: Code<'_>, region: Option<&Region>) -> Self {
        let mut meaning = match (code.sequence, gtin::fields(code.symbology, code.text, code.gs1)) {
            (Some(sequence), _) => of_part(sequence),
            (None, Some(fields)) => of_fields(code, fields, region),
            (None, None) => {
                trade_item::explain(code.symbology, code.text, region).unwrap_or_else(|| of_text(code))
            }
        };
        if let Some(addon) = code.addon {
            meaning.state("addon", "Add-on", publications::addon(meaning.kind, addon));
        }
        meaning
    }
}

fn of_part(Sequence { part, parts, .. }: Sequence) -> Meaning {
    Meaning::new(Kind::Text, format!("Part {part} of {parts} of a longer message"))
        .note("The parts are separate codes. Their texts, in order, make the whole.")
}

fn of_text(code: Code<'_>) -> Meaning {
    let of_grid = || {
        let link = is_web_address(code.text).then(|| Meaning::new(Kind::Link, "Link to a web page"));
        link.or_else(|| wifi::explain(code.text)).or_else(|| contact::explain(code.text))
    };
    (code.symbology.family() == Family::Matrix).then(of_grid).flatten().unwrap_or_else(|| {
        Meaning::new(Kind::Text, format!("{} text; its meaning is up to whoever printed it", code.symbology))
    })
}

fn of_fields(code: Code<'_>, fields: Fields, region: Option<&Region>) -> Meaning {
    let gtin = gtin::of_item(&fields).or_else(|| gtin::of_contents(&fields));
    let of_gtin = gtin.map(|gtin| trade_item::of_gtin(&gtin, region)).unwrap_or_default();
    let key = fields.known.iter().find(|field| ["00", "01", "02", "03"].contains(&field.ai.as_str()));
    let mut names: Vec<&str> = fields.known.iter().map(|field| field.name).collect();
    if names.len() > MOST_FIELDS_NAMED {
        names.splice(MOST_FIELDS_NAMED.., ["and more"]);
    }
    let is_link = !code.gs1 && code.symbology.family() == Family::Matrix;
    Meaning {
        kind: Kind::Gs1Fields,
        summary: format!(
            "{}: {}",
            if is_link { "GS1 Digital Link" } else { code.carrier() },
            if names.is_empty() { "no known field".into() } else { names.join(", ") }
        ),
        check: key
            .filter(|key| matches!(key.data.len(), 14 | 18))
            .and_then(|key| CheckSum::of_number(&key.data)),
        notes: fields.faults().into_iter().map(|fault| fault + ".").collect(),
        fields: fields.known,
        ..of_gtin
    }
}
