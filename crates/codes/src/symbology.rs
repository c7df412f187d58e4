//! The kinds of barcode, and what is special to each.

use std::fmt;
use std::str::FromStr;

/// How a symbology lays out its modules.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// In bars and spaces, which one line can read.
    Linear,
    /// In a grid.
    Matrix,
}

/// How much a symbol can tell a reader about its own mistakes, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    /// It has no check that a reader can count on.
    None,
    /// A check digit, in a symbol so short that part of a longer one can pass for it.
    ShortDigit,
    /// A check digit and parity, at a fixed length.
    Digit,
    /// A check sum with at least 79 values.
    Sum,
    /// Error correction.
    Correction,
}

struct Facts {
    name: &'static str,
    id: &'static str,
    family: Family,
    check: Check,
    quiet_zones: (u8, u8),
    is_drawn: bool,
}

impl Facts {
    const fn linear(name: &'static str, id: &'static str, check: Check, quiet_zones: (u8, u8)) -> Self {
        Self { name, id, family: Family::Linear, check, quiet_zones, is_drawn: true }
    }

    const fn databar(name: &'static str, id: &'static str) -> Self {
        Self { is_drawn: false, ..Self::linear(name, id, Check::Sum, (0, 0)) }
    }

    const fn matrix(name: &'static str, id: &'static str, quiet_zone: u8) -> Self {
        Self { family: Family::Matrix, ..Self::linear(name, id, Check::Correction, (quiet_zone, quiet_zone)) }
    }
}

/// Makes the enum and its list from one entry for each symbology.
macro_rules! register {
    ($($(#[$doc:meta])* $variant:ident: $facts:expr;)*) => {
        /// A kind of barcode.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Symbology {
            $($(#[$doc])* $variant,)*
        }

        impl Symbology {
            /// Every symbology. The list grows as Guardbar learns more of them.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            const fn facts(self) -> Facts {
                match self {
                    $(Self::$variant => $facts,)*
                }
            }
        }
    };
}

register! {
    /// The 13-digit code on goods worldwide.
    Ean13: Facts::linear("EAN-13", "ean13", Check::Digit, (11, 7));
    /// Its 8-digit form for small packs.
    Ean8: Facts::linear("EAN-8", "ean8", Check::ShortDigit, (7, 7));
    /// The 12-digit North American code: an EAN-13 that begins with 0.
    UpcA: Facts::linear("UPC-A", "upca", Check::Digit, (9, 9));
    /// A UPC-A with its zeros left out.
    UpcE: Facts::linear("UPC-E", "upce", Check::ShortDigit, (9, 7));
    /// Any Latin-1 text, and GS1-128.
    Code128: Facts::linear("Code 128", "code128", Check::Sum, (10, 10));
    /// Capitals and digits.
    Code39: Facts::linear("Code 39", "code39", Check::None, (10, 10));
    /// A denser Code 39 with two check characters.
    Code93: Facts::linear("Code 93", "code93", Check::Sum, (10, 10));
    /// Interleaved 2 of 5, and ITF-14 on cartons.
    Itf: Facts::linear("ITF", "itf", Check::None, (10, 10));
    /// Digits and six signs, between two letters.
    Codabar: Facts::linear("Codabar", "codabar", Check::None, (10, 10));
    /// A GTIN on loose fruit: GS1 DataBar omnidirectional, truncated or stacked.
    DataBar: Facts::databar("DataBar", "databar");
    /// A GTIN on the smallest packs.
    DataBarLimited: Facts::databar("DataBar Limited", "databarlimited");
    /// GS1 fields on weighed goods and coupons, in one row or stacked.
    DataBarExpanded: Facts::databar("DataBar Expanded", "databarexpanded");
    /// The square code with three eyes.
    QrCode: Facts::matrix("QR Code", "qr", 4);
    /// The code with two solid sides, on medicines and machine parts.
    DataMatrix: Facts::matrix("Data Matrix", "datamatrix", 1);
}

impl Symbology {
    /// Its name, such as `EAN-13`.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// Its word on the command line, such as `ean13`.
    pub const fn id(self) -> &'static str {
        self.facts().id
    }

    /// Whether it is made of bars or of a grid.
    pub const fn family(self) -> Family {
        self.facts().family
    }

    /// The strength of its check.
    #[doc(hidden)]
    pub const fn check(self) -> Check {
        self.facts().check
    }

    /// Whether Guardbar can draw it, as well as read it.
    pub const fn is_drawn(self) -> bool {
        self.facts().is_drawn
    }

    /// The blank modules that the standard asks for before and after the symbol.
    pub const fn quiet_zones(self) -> (u8, u8) {
        self.facts().quiet_zones
    }

    /// Whether it is EAN or UPC.
    pub const fn is_retail(self) -> bool {
        matches!(self, Self::Ean13 | Self::Ean8 | Self::UpcA | Self::UpcE)
    }

    /// Whether it is a form of GS1 DataBar.
    pub const fn is_databar(self) -> bool {
        matches!(self, Self::DataBar | Self::DataBarLimited | Self::DataBarExpanded)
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
        let bare = |word: &str| word.replace([' ', '-', '_'], "").to_ascii_lowercase();
        let wanted = bare(word);
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.id() == wanted || bare(kind.name()) == wanted)
            .ok_or_else(|| UnknownSymbology(word.to_owned()))
    }
}
