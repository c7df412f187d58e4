//! The rim of something that is laid over the end of a symbol. It goes on above and below the bars, where the paper is
//! blank and so shows a far smaller step than bars do.

use super::ripple;
use super::stretch::{DENSITY, Stretch};
use crate::lanes;

/// It lies from so many samples within the end to so many beyond it. With its spread that is a wide space, and farther
/// out it is the rim of the label itself.
const WITHIN: usize = DENSITY;
const BEYOND: usize = 2 * DENSITY;
/// Blur spreads it over this many to either side...
const SPREAD: usize = DENSITY;
/// ...and then the paper is plain for this many: its greys differ by no more than this share of the step.
/// Print is not, and nor is light that changes evenly, which gives over half.
const PLAIN: usize = 3 * DENSITY;
const MAX_UNEVENNESS: f32 = 0.4;
/// A step is the flank of a wave if the paper beside the bars has waves of this share of its height.
const LIKE_WAVES: f32 = 0.6;

/// By how many grey levels the paper changes at once, alike above and below the `end` of the bars.
pub(super) fn height(end: &Stretch<'_>) -> f32 {
    const REACH: usize = BEYOND + SPREAD + PLAIN;
    let [above, below] = end.past_top_and_foot(REACH).map(|row| {
        let steps = (REACH - WITHIN..=REACH + BEYOND).filter_map(|place| step_at(&row, place));
        steps.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    });
    let step = if above * below > 0.0 { above.abs().min(below.abs()) } else { 0.0 };
    if step > 0.0 && ripple::waves(end) < LIKE_WAVES * step { step } else { 0.0 }
}

fn step_at(row: &[f32], place: usize) -> Option<f32> {
    let [inner, outer] = [place - SPREAD - PLAIN, place + SPREAD].map(|first| &row[first..][..PLAIN]);
    let step = (lanes::sum(outer) - lanes::sum(inner)) / PLAIN as f32;
    let is_plain = |(low, high): (f32, f32)| high - low <= MAX_UNEVENNESS * step.abs();
    [inner, outer].map(lanes::range).into_iter().all(is_plain).then_some(step)
}
