//! A code as it is stored, and the key that makes two codes one product.
//!
//! Keys are stored, so their rule cannot change without a migration.

use guardbar_codes::{Content, Symbology};
use rusqlite::Row;

use super::measure::Measure;

/// A barcode, or a number typed in its place.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Code {
    /// The same for every spelling of one product's number.
    pub key: String,
    /// As output names it. It is text, so that a symbology from a later version survives here.
    pub symbology: Option<String>,
    pub text: String,
    pub addon: Option<String>,
    pub gs1: bool,
    /// Of a 2D code.
    pub bytes: Option<Vec<u8>>,
    /// Such as `1/3`, if it is one part of a longer message.
    pub part: Option<String>,
}

impl Code {
    pub fn symbology(&self) -> Option<Symbology> {
        Symbology::ALL.iter().copied().find(|symbology| self.symbology.as_deref() == Some(symbology.name()))
    }

    /// What it holds. `None` for a shop's own typed code, and for a part, which means nothing alone.
    pub fn content(&self) -> Option<Content> {
        let mut content = Content::new(self.symbology()?, &self.text).with_gs1(self.gs1);
        content.bytes.clone_from(&self.bytes);
        self.part.is_none().then_some(content)
    }

    /// The GTIN of the very thing that bears the code.
    pub fn gtin(&self) -> Option<String> {
        self.content()?.item_gtin()
    }

    /// The same with the key of a scan: its GTIN, or its text if it has none or has a weight or a price.
    pub fn keyed(self) -> Self {
        let measure = self.content().and_then(|content| Measure::of_fields(&content.fields()?));
        let key = self.gtin().filter(|_| measure.is_none()).unwrap_or_else(|| self.text.clone());
        Self { key, ..self }
    }

    pub(super) fn of_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            key: row.get("key")?,
            symbology: row.get("symbology")?,
            text: row.get("text")?,
            addon: row.get("addon")?,
            gs1: row.get("gs1")?,
            bytes: row.get("bytes")?,
            part: row.get("part")?,
        })
    }
}
