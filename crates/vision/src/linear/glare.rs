//! Soft glare lifts the ink of some bars towards the paper. Cut at a mid-grey that darker bars nearby have set, they
//! come out too thin or not at all.

use super::envelopes::envelopes;
use crate::Point;
use crate::lanes::{self, greater};
use crate::pyramid::Pyramid;

/// Black and white are looked for within this many mean runs, which is just enough to meet a wide bar.
const REACH_RUNS: f32 = 3.0;
/// Contrast below this share of the line's greatest, or below this many grey levels, is taken for blank paper.
const MIN_SHARE: f32 = 0.15;
const MIN_CONTRAST: f32 = 8.0;

/// Gives dark bars the same contrast all along `profile`, whose mean run has `run` samples.
pub(crate) fn level(profile: &mut [f32], run: f32) {
    let (blacks, whites) = envelopes(profile, (REACH_RUNS * run) as usize);
    let contrasts: Vec<f32> = whites.iter().zip(&blacks).map(|(white, black)| white - black).collect();
    let most = lanes::range(&contrasts).1;
    let least = greater(MIN_SHARE * most, MIN_CONTRAST);
    // Glare only adds light, so what is darker than the bars' mean is no paper. A label's rim would become a bar.
    let mean = lanes::dot(profile, &contrasts) / greater(lanes::sum(&contrasts), 1.0);
    for ((grey, black), white) in profile.iter_mut().zip(blacks).zip(whites) {
        let white = greater(white, mean);
        let ink = (white - *grey) / greater(white - black, least);
        *grey = greater(most * (1.0 - ink), 0.0);
    }
}

/// How much lighter the palest bars between `from` and `to` are than most, as a share of the contrast of those.
pub(crate) fn lift(pyramid: &Pyramid<'_>, [from, to]: [Point; 2], module: f32) -> f32 {
    // Two samples a module, over a stretch that nearly always holds a wide bar, whose darkness blur leaves.
    const STRETCH: usize = 22;
    let mut profile = vec![0.0; ((2.0 * from.distance(to) / module) as usize).max(STRETCH)];
    pyramid.sample(from, (to - from) * (1.0 / profile.len() as f32), &mut profile);
    let mut ranges: Vec<_> = profile.windows(STRETCH).step_by(2).map(lanes::range).collect();
    ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let ((black, white), (palest, _)) = (ranges[ranges.len() / 4], ranges[ranges.len() - 1]);
    (palest - black) / greater(white - black, 1.0)
}
