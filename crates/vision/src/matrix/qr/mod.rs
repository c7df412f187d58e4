//! Finds QR Codes: runs of 1:1:3:1:1 → fitted finders → three corners → a grid.

mod alignment;
mod corners;
mod finder;
mod finders;
mod lay;
mod rings;
mod runs;
mod symbols;

pub(super) use symbols::search;
