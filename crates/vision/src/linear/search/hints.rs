//! Works out from measurements why bars were not read.

use super::patch::Patch;
use crate::pyramid::Pyramid;
use crate::{Hint, lanes};

/// Paper darker than this grey level leaves the bars in the sensor's noise.
const DIM_WHITE: f32 = 70.0;
/// Glare lifts the bars of one part of the symbol by this share of the contrast elsewhere.
const GLARE_LIFT: f32 = 0.6;
/// With fewer pixels a module than this, size is the trouble whatever the focus.
const SMALL_MODULE: f32 = 1.4;
/// Blur of this many modules hinders reading...
const HINDERING_BLUR: f32 = 0.85;
/// ...and is defocus if it is also this many pixels. Less is just the lens and the sensor.
const DEFOCUS_PIXELS: f32 = 1.6;
/// The mean run of a sharp symbol, in modules.
const MODULES_PER_RUN: f32 = 1.6;

pub(super) fn hint(pyramid: &Pyramid<'_>, patch: &Patch) -> Hint {
    // Each part is wide enough to hold a thick bar, whose darkness blur cannot take away.
    const PARTS: usize = 5;
    const SAMPLES: usize = 48;
    let quad = patch.region.quad();
    let mut profile = [0.0; PARTS * SAMPLES];
    let (from, to) = (quad.at(0.05, 0.5), quad.at(0.95, 0.5));
    pyramid.sample(from, (to - from) * (1.0 / profile.len() as f32), &mut profile);
    let (black, white) = lanes::range(&profile);
    let palest_bars = profile.chunks(SAMPLES).map(|part| lanes::range(part).0).fold(black, f32::max);
    let beyond = quad.grown(patch.region.tile / 2.0, 0.0);
    let (module, blur) = patch
        .best_fit
        .as_ref()
        .map_or((patch.run / MODULES_PER_RUN, 0.0), |contest| (contest.module(), contest.evidence.blur));

    if [0.0, 1.0].into_iter().any(|side| !pyramid.full().contains(beyond.at(side, 0.5))) {
        Hint::ShowWhole
    } else if white < DIM_WHITE {
        Hint::MoreLight
    } else if blur > HINDERING_BLUR && blur * module > DEFOCUS_PIXELS {
        Hint::Farther
    } else if module < SMALL_MODULE || blur > HINDERING_BLUR {
        Hint::Closer
    } else if palest_bars - black > GLARE_LIFT * (white - black) {
        Hint::Glare
    } else {
        Hint::Flatten
    }
}
