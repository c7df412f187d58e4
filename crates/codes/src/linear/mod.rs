//! The kinds of barcode. Each has one file, which holds its tables and its encoder.

pub mod codabar;
pub mod code128;
pub mod code39;
pub mod code93;
pub mod ean;
mod full_ascii;
pub mod itf;

use std::fmt;
use std::str::FromStr;

use crate::{EncodeError, Symbol};

/// The longest text that is encoded. Beyond it a symbol is too wide for any scanner.
const MAX_TEXT: usize = 120;

/// Makes the enum, its list and its dispatch from one entry for each symbology: its name, its word on
/// the command line, its quiet zones and its encoder.
macro_rules! register {
    ($($(#[$doc:meta])* $variant:ident: $name:literal, $id:literal, $quiet:expr, $encode:expr;)*) => {
        /// A kind of linear barcode.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Symbology {
            $($(#[$doc])* $variant,)*
        }

        impl Symbology {
            /// Every symbology.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            const fn facts(self) -> (&'static str, &'static str, (u8, u8)) {
                match self {
                    $(Self::$variant => ($name, $id, $quiet),)*
                }
            }

            fn encoder(self) -> fn(&str) -> Result<Symbol, EncodeError> {
                match self {
                    $(Self::$variant => $encode,)*
                }
            }
        }
    };
}

register! {
    /// The 13-digit code on goods worldwide.
    Ean13: "EAN-13", "ean13", (11, 7), |text| ean::encode(Symbology::Ean13, text);
    /// Its 8-digit form for small packs.
    Ean8: "EAN-8", "ean8", (7, 7), |text| ean::encode(Symbology::Ean8, text);
    /// The 12-digit North American code: an EAN-13 that begins with 0.
    UpcA: "UPC-A", "upca", (9, 9), |text| ean::encode(Symbology::UpcA, text);
    /// A UPC-A with its zeros left out.
    UpcE: "UPC-E", "upce", (9, 7), |text| ean::encode(Symbology::UpcE, text);
    /// Any Latin-1 text, and GS1-128.
    Code128: "Code 128", "code128", (10, 10), code128::encode;
    /// Capitals and digits.
    Code39: "Code 39", "code39", (10, 10), |text| code39::encode(text, code39::Options::default());
    /// A denser Code 39 with two check characters.
    Code93: "Code 93", "code93", (10, 10), code93::encode;
    /// Interleaved 2 of 5, and ITF-14 on cartons.
    Itf: "ITF", "itf", (10, 10), itf::encode;
    /// Digits and six signs, between two letters.
    Codabar: "Codabar", "codabar", (10, 10), codabar::encode;
}

impl Symbology {
    /// Its name, such as `EAN-13`.
    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    /// Its word on the command line, such as `ean13`.
    pub const fn id(self) -> &'static str {
        self.facts().1
    }

    /// The blank modules that the standard asks for before and after the bars.
    pub const fn quiet_zones(self) -> (u8, u8) {
        self.facts().2
    }

    /// Whether it is EAN or UPC.
    pub const fn is_retail(self) -> bool {
        matches!(self, Self::Ean13 | Self::Ean8 | Self::UpcA | Self::UpcE)
    }
}

impl fmt::Display for Symbology {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A word names no symbology.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a symbology; choose from {choices}", choices = Symbology::ALL.iter().map(|kind| kind.id()).collect::<Vec<_>>().join(", "))]
pub struct UnknownSymbology(String);

impl FromStr for Symbology {
    type Err = UnknownSymbology;

    /// Takes the name or the command-line word, in any case.
    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let bare = word.replace([' ', '-', '_'], "");
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.id().eq_ignore_ascii_case(&bare))
            .ok_or_else(|| UnknownSymbology(word.to_owned()))
    }
}

/// The symbol for `text`. A missing check digit is added. `NUMBER+ADDON` gives EAN and UPC an
/// add-on, and in Code 128 ASCII 29 is FNC1.
///
/// # Errors
/// If the check digit is wrong, or the symbology cannot hold the text.
pub fn encode(symbology: Symbology, text: &str) -> Result<Symbol, EncodeError> {
    check_length(symbology, text)?;
    symbology.encoder()(text)
}

fn check_length(symbology: Symbology, text: &str) -> Result<(), EncodeError> {
    match text.chars().count() {
        0 => Err(EncodeError::Empty),
        1..=MAX_TEXT => Ok(()),
        given => {
            Err(EncodeError::Length { symbology, given, wanted: format!("at most {MAX_TEXT} characters") })
        }
    }
}

/// The 14-digit trade item number in a code, if it holds one with a right check digit: any EAN or
/// UPC, an ITF-14, or a Code 128 whose text begins with the GS1 field 01 or 02.
pub fn gtin(symbology: Symbology, text: &str) -> Option<String> {
    let number = match (symbology, text.len()) {
        (Symbology::Ean13, 13)
        | (Symbology::UpcA, 12)
        | (Symbology::Ean8 | Symbology::UpcE, 8)
        | (Symbology::Itf, 14) => text,
        (Symbology::Code128, _) if text.starts_with("01") || text.starts_with("02") => text.get(2..16)?,
        _ => return None,
    };
    let mut digits = ean::digits(symbology, number).ok()?;
    if let (Symbology::UpcE, &[system, a, b, c, d, e, f, check]) = (symbology, &digits[..]) {
        digits = [&ean::expand_upce(system, [a, b, c, d, e, f])[..], &[check]].concat();
    }
    let (&check, payload) = digits.split_last()?;
    (ean::check_digit(payload) == check).then(|| format!("{:0>14}", ean::spell(&digits)))
}
