//! Data Matrix (ISO/IEC 16022, ECC 200, with the DMRE sizes): codewords, error correction, bit stream.

mod placement;
mod read;
mod size;
mod stream;

pub use read::{decode, decode_data};
pub use size::Size;
