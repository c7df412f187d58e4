//! A symbol of either family.

use guardbar_codes::meaning::{Code, bracketed};
use guardbar_codes::{MatrixSymbol, Symbol, Symbology};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Barcode {
    Linear(Symbol),
    Matrix(MatrixSymbol),
}

impl From<Symbol> for Barcode {
    fn from(symbol: Symbol) -> Self {
        Self::Linear(symbol)
    }
}

impl From<MatrixSymbol> for Barcode {
    fn from(symbol: MatrixSymbol) -> Self {
        Self::Matrix(symbol)
    }
}

impl Barcode {
    /// What it holds, as it is explained.
    pub fn code(&self) -> Code<'_> {
        match self {
            Self::Linear(symbol) => symbol.into(),
            Self::Matrix(symbol) => {
                let mut code = Code::new(symbol.symbology, &symbol.text);
                code.gs1 = symbol.gs1;
                code
            }
        }
    }

    pub fn symbology(&self) -> Symbology {
        self.code().symbology
    }

    /// Why it may not scan, although it is valid.
    pub fn caution(&self) -> Option<&'static str> {
        (self.symbology() == Symbology::UpcE && self.text().starts_with('1')).then_some(
            "a UPC-E that begins with 1 is also half of an EAN-13, so Guardbar reads it only when run with --only upce",
        )
    }

    /// What a reader reports.
    pub fn text(&self) -> &str {
        self.code().text
    }
}

/// A code's text as it is printed for people.
pub(super) fn printed_text(code: Code<'_>) -> String {
    match code.addon {
        Some(addon) => format!("{}+{addon}", code.text),
        None if code.gs1 => bracketed(code.text),
        None => code.text.into(),
    }
}
