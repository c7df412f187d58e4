//! Linear barcodes without pixels: their tables, their bars, and what their numbers mean.
//!
//! ```
//! use guardbar_codes::{Symbology, encode};
//!
//! let symbol = encode(Symbology::Ean13, "871040004553")?;
//! assert_eq!(symbol.text, "8710400045533");
//! assert_eq!(symbol.modules().len(), 95);
//! # Ok::<(), guardbar_codes::EncodeError>(())
//! ```

mod linear;
pub mod meaning;
mod symbol;

pub use linear::{Symbology, UnknownSymbology, encode, gtin};
pub use symbol::{Addon, EncodeError, Part, Role, Symbol};
#[doc(hidden)]
pub use symbol::{Character, Decoded, modules};
// The tables, for Guardbar's own decoder and lesson.
#[doc(hidden)]
pub use linear::{codabar, code39, code93, code128, ean, itf};
