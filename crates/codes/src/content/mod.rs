//! What a symbol holds, whatever its symbology.

pub(crate) mod charset;
pub(crate) mod gtin;

pub use gtin::gtin;

use crate::Symbology;
use crate::gs1::Fields;

/// What a symbol holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Content {
    /// The kind of symbol.
    pub symbology: Symbology,
    /// What it says, as printed. GS1 data has no parentheses, and its separator is ASCII 29.
    pub text: String,
    /// The bytes of a 2D code, from which its text is made.
    pub bytes: Option<Vec<u8>>,
    /// Whether the symbol marks its text as a series of GS1 fields.
    pub gs1: bool,
    /// Its place in a message that is spread over several symbols.
    pub sequence: Option<Sequence>,
}

/// A symbol's place in a structured append.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sequence {
    /// Which part it is, from 1.
    pub part: u8,
    /// How many parts there are.
    pub parts: u8,
    /// A number that all parts of one message share.
    pub id: u16,
}

impl Content {
    /// Plain text that is whole, and not GS1 fields.
    pub fn new(symbology: Symbology, text: impl Into<String>) -> Self {
        Self { symbology, text: text.into(), bytes: None, gs1: false, sequence: None }
    }

    /// The same, marked as GS1 fields or not.
    pub fn with_gs1(self, gs1: bool) -> Self {
        Self { gs1, ..self }
    }

    /// Its GS1 fields, if it is marked as such or is a GS1 Digital Link. A part of a longer message has
    /// none, since it may begin or end in the middle of one.
    pub fn fields(&self) -> Option<Fields> {
        gtin::fields(self.symbology, &self.text, self.gs1).filter(|_| self.sequence.is_none())
    }

    /// The trade item number as 14 digits, where it holds one with a right check digit: as an EAN, UPC
    /// or ITF-14, among GS1 fields in any order, or in a GS1 Digital Link.
    pub fn gtin(&self) -> Option<String> {
        self.item_gtin().or_else(|| gtin::of_contents(&self.fields()?))
    }

    /// As [`Self::gtin`], but only that of the very thing that bears the code, and not that of a
    /// pallet's contents.
    pub fn item_gtin(&self) -> Option<String> {
        self.fields()
            .map_or_else(|| gtin::of_number(self.symbology, &self.text), |fields| gtin::of_item(&fields))
    }
}
