//! Barcodes without pixels: their tables, their bars and grids, and what their contents mean.
//!
//! ```
//! use guardbar_codes::{Symbology, encode};
//!
//! let symbol = encode(Symbology::Ean13, "871040004553")?;
//! assert_eq!(symbol.text, "8710400045533");
//! assert_eq!(symbol.modules().len(), 95);
//! # Ok::<(), guardbar_codes::EncodeError>(())
//! ```

mod content;
mod digits;
mod gs1;
mod linear;
pub mod matrix;
mod matrix_symbol;
pub mod meaning;
mod symbol;
mod symbology;

pub use content::{Content, Sequence, gtin};
pub use linear::encode;
// The tables, for Guardbar's own decoder and lesson.
#[doc(hidden)]
pub use linear::{codabar, code39, code93, code128, databar, ean, itf};
pub use matrix_symbol::{Correction, MatrixOptions, MatrixSymbol, encode_matrix};
pub use symbol::{Addon, EncodeError, Part, Role, Symbol};
#[doc(hidden)]
pub use symbol::{Character, Decoded, modules};
#[doc(hidden)]
pub use symbology::Check;
pub use symbology::{Family, Symbology, UnknownSymbology};
