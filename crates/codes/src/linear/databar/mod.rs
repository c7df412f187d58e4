//! GS1 DataBar (ISO/IEC 24724), from the widths of its characters to its text.
//!
//! Every form is made of finder patterns with a data character on either side. A character has no
//! table: its value is the rank of its widths among all that the rules allow.

mod bit_stream;
mod character;
pub mod expanded;
pub mod limited;
pub mod omni;

pub use character::{Character, CharacterSet, MAX_ELEMENTS};
