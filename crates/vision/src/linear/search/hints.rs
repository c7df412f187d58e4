//! Works out from measurements why bars were not read.

use super::patch::Patch;
use crate::pyramid::Pyramid;
use crate::{Hint, Point, lanes};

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
/// Those of an EAN-13.
const USUAL_MODULES: f32 = 95.0;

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
    let (module, blur) = match &patch.best_fit {
        Some(contest) => (contest.module(), contest.evidence.blur),
        // Nothing fits, so blur may have joined most bars: the width then says more than the runs.
        None => {
            let module = (patch.run / MODULES_PER_RUN).min(quad.width() / USUAL_MODULES);
            (module, steepest_edge(pyramid, from, to) / module)
        }
    };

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

/// The blur of the steepest edge between `from` and `to`, as a standard deviation in pixels.
fn steepest_edge(pyramid: &Pyramid<'_>, from: Point, to: Point) -> f32 {
    // A blurred step is this many standard deviations wide, at its steepest slope.
    const WIDTH: f32 = 2.5;
    let mut profile = vec![0.0; from.distance(to) as usize + 3];
    pyramid.sample(from, (to - from).unit(), &mut profile);
    let (black, white) = lanes::range(&profile);
    let slope =
        profile.array_windows().map(|[before, _, after]| (after - before).abs() / 2.0).fold(0.0, f32::max);
    (white - black) / (WIDTH * slope).max(f32::EPSILON)
}
