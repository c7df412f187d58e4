//! GS1 DataBar, whose symbols have no quiet zone and may be stacked, so that no one line need read one.
//!
//! The [`Collector`] watches the lines of the other readers for a character beside a finder pattern
//! (`matcher`). Around each it lays close lines of its own (`raster`), gathers what they read into
//! `tiles`, after `ironing` if need be, and `join`s those by where they lie (`links`). What passes the check sum is measured (`evidence`,
//! `seam`) for `accept` to decide on.

mod bend;
mod check_patterns;
mod collector;
mod deblur;
mod describe;
mod evidence;
mod extent;
mod frame;
mod gap;
mod ironing;
mod join;
mod links;
mod matcher;
mod patience;
mod raster;
mod reads;
mod rounding;
mod sampler;
mod seam;
mod tiles;

pub(crate) use collector::Collector;
pub(crate) use describe::lone_line;
pub(crate) use patience::Patience;
pub(crate) use reads::{Read, RowLine};
pub(crate) use sampler::Sampler;
