//! Reads EAN and UPC from grey levels, where blur has left nothing to threshold.
//!
//! A [`Band`](super::band::Band) is averaged along the bars. `spans` proposes where a symbol begins and ends in it,
//! `search` finds the rough geometry, and `refine` fits a `model` of the blurred bars, in turns
//! with the digits that the `trellis` finds cheapest. The best valid numbers are then each fitted
//! in their own right, and the [`Contest`] says how clearly one won.

mod alternatives;
mod claim;
mod clipping;
pub(crate) mod code128;
mod contest;
mod doubt;
mod ends;
mod gaps;
mod layout;
mod lighting;
mod matched;
mod model;
mod newton;
mod prior;
mod read;
mod refine;
mod rendering;
mod rivals;
mod search;
mod spans;
mod tables;
mod templates;
mod terms;
mod tracing;
mod trellis;
mod window;

pub(crate) use claim::{Claim, check};
pub(crate) use contest::Contest;
pub(crate) use doubt::doubt;
pub(crate) use read::read;
pub(crate) use refine::Refiner;
pub(crate) use spans::likeliest_spans;
