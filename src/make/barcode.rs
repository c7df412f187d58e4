//! A symbol of either family.

use guardbar_codes::meaning::{Code, bracketed};
use guardbar_codes::{MatrixSymbol, Symbol};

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

    #[cfg(any(test, feature = "desktop"))]
    pub fn symbology(&self) -> guardbar_codes::Symbology {
        self.code().symbology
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
