//! Stripes in the paper itself, such as the pixels of a screen make. Unlike further bars, they go on above and below the symbol.

use super::stretch::{DENSITY, Stretch};
use crate::lanes;

/// They are looked for over so many samples to either side of the end.
const REACH: usize = 9 * DENSITY;

/// By how many grey levels the paper is striped all round the `end`: the least of above and below, within and beyond.
pub(super) fn depth(end: &Stretch<'_>) -> f32 {
    let rows = end.past_top_and_foot(REACH);
    rows.iter().flat_map(|row| row.chunks(REACH)).map(deepest_stripe).fold(f32::MAX, f32::min)
}

/// How far a grey lies beyond others on both its sides, as it does not in a step or a slope.
fn deepest_stripe(greys: &[f32]) -> f32 {
    let depth = |at: usize| {
        let [(low, high), (later_low, later_high)] = [&greys[..=at], &greys[at..]].map(lanes::range);
        (greys[at] - low.max(later_low)).max(high.min(later_high) - greys[at])
    };
    (0..greys.len()).map(depth).fold(0.0, f32::max)
}
