//! QR Code (ISO/IEC 18004, model 2): format, mask, codewords, error correction, bit stream.

mod blocks;
mod format;
mod read;
mod stream;
mod version;

pub use read::{decode, decode_data, format_errors};
pub use version::Version;
