//! What a symbol holds, whatever its symbology.

pub(crate) mod charset;
mod gtin;

pub use gtin::gtin;

use crate::Symbology;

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

    /// The trade item number as 14 digits, where it holds one with a right check digit.
    pub fn gtin(&self) -> Option<String> {
        // A plain Code 128 that happens to begin like a GS1 field is only text.
        gtin(self.symbology, &self.text).filter(|_| self.gs1 || self.symbology != Symbology::Code128)
    }
}
