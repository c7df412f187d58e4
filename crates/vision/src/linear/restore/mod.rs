//! Undoes a blur of any shape, knowing only that bars are ink or paper.
//!
//! A moving hand smears bars evenly or shows them twice, and a wide lens spreads a point over a disc. `stretch` finds
//! the part of a band that lies between two margins, and a [`Restoration`] then solves for the sharp bars, their
//! [`Blur`] and their light in turns. It knows nothing of modules or characters, so that a clear match of its result is
//! evidence, and no echo of what was looked for.

mod blur;
mod descent;
mod restoration;
mod stretch;

pub(crate) use blur::Blur;
pub(crate) use restoration::{Restoration, likeliest_blurs};
pub(crate) use stretch::between_margins;

/// Lines are sampled so that the mean run that still shows has about this many samples. Lengths here count on that.
pub(crate) const RUN_SAMPLES: f32 = 8.5;
