//! Stripes in the paper itself, such as the pixels of a screen make. Unlike further bars, they go on above and below the symbol.

use super::peak::clearest_peak;
use super::stretch::{DENSITY, Stretch};

/// They are looked for over so many samples to either side of the end.
const REACH: usize = 9 * DENSITY;

/// By how many grey levels the paper is striped all round the `end`: the least of above and below, within and beyond.
pub(super) fn depth(end: &Stretch<'_>) -> f32 {
    let rows = end.past_top_and_foot(REACH);
    rows.iter().flat_map(|row| row.chunks(REACH)).map(deepest_stripe).fold(f32::MAX, f32::min)
}

/// The same for the wider waves of corrugated board, within the `end` alone.
pub(super) fn waves(end: &Stretch<'_>) -> f32 {
    // A wave and a half, which stop short of a blurred rim.
    const WAVES: usize = 28 * DENSITY;
    const CLEARANCE: usize = 2 * DENSITY;
    let [above, below] = end.past_top_and_foot(WAVES + CLEARANCE).map(|row| deepest_stripe(&row[..WAVES]));
    above.min(below)
}

/// How far the clearest light or dark stripe stands out from the greys on both its sides, as a step or a slope does not.
fn deepest_stripe(greys: &[f32]) -> f32 {
    let negative = Vec::from_iter(greys.iter().map(|grey| -grey));
    clearest_peak(greys, 1..greys.len()).max(clearest_peak(&negative, 1..greys.len()))
}
