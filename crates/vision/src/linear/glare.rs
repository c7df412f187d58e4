//! Soft glare lifts the ink of some bars towards the paper. Cut at a mid-grey that darker bars nearby have set, they
//! come out too thin or not at all.

use super::envelopes::envelopes;
use crate::lanes::greater;

/// Black and white are looked for within this many mean runs, which is just enough to meet a wide bar.
const REACH_RUNS: f32 = 3.0;
/// Contrast below this share of the line's greatest, or below this many grey levels, is taken for blank paper.
const MIN_SHARE: f32 = 0.15;
const MIN_CONTRAST: f32 = 8.0;

/// Gives dark bars the same contrast all along `profile`, whose mean run has `run` samples.
pub(crate) fn level(profile: &mut [f32], run: f32) {
    let (blacks, whites) = envelopes(profile, (REACH_RUNS * run) as usize);
    let most = whites.iter().zip(&blacks).map(|(white, black)| white - black).fold(0.0, greater);
    let least = greater(MIN_SHARE * most, MIN_CONTRAST);
    for ((grey, black), white) in profile.iter_mut().zip(blacks).zip(whites) {
        let ink = (white - *grey) / greater(white - black, least);
        *grey = greater(most * (1.0 - ink), 0.0);
    }
}
