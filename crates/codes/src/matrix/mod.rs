//! 2D codes without pixels: from a grid of modules to content, with every step kept for showing.

mod correction;
#[doc(hidden)]
pub mod datamatrix;
mod decoding;
mod grid;
mod message;
#[doc(hidden)]
pub mod qr;
mod reed_solomon;

pub use correction::{Block, Codeword};
pub use decoding::{Decoding, ModulePart, QrFormat};
pub use grid::Grid;
pub use message::{Mode, Segment};
