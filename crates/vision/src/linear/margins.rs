//! Measures the margins beside a symbol's outline.

use std::ops::Range;

use crate::geometry::{Point, Quad, median};
use crate::lanes;
use crate::linear::accept::Margins;
use crate::pyramid::Pyramid;

const HEIGHTS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// A line that ended within this share of the height from one of those shows where the symbol ends there.
const NEAR_HEIGHT: f32 = 0.1;
/// Samples are half a module apart: twice 16 modules inside the symbol, then 2 skipped, then the margin.
const DEEP_INSIDE: Range<usize> = 0..32;
const INSIDE: Range<usize> = 32..64;
const MARGIN: Range<usize> = 68..72;
/// A cover may begin a wide space after the last bar that shows, so its grey is taken farther out.
const OUTER_MARGIN: Range<usize> = 71..74;
/// Where the light grows towards an end, it goes on by this share of its growth between those two stretches.
const LIGHT_TREND: f32 = 0.7;
/// Each is the mean of rows at these distances in modules, since a speck is no bar.
/// Even steps could keep time with a halftone.
const ROWS: [f32; 7] = [-1.2, -0.83, -0.37, 0.0, 0.45, 0.77, 1.2];
/// A bar in the margin differs from it by more than this share of the symbol's contrast.
const MAX_VARIATION: f32 = 0.4;
/// Where bars were shortened for a design, some heights have none. Their contrast counts as this share of the greatest.
const MIN_CONTRAST_SHARE: f32 = 0.25;
/// Grey levels from here up are as white as a picture gets.
const BLOWN: f32 = 252.0;

/// One of the two margins.
struct Side {
    inked_heights: usize,
    lift: f32,
    grey: f32,
}

/// The lines that read the symbol have their `ends` at its outer bars.
pub(crate) fn measure(pyramid: &Pyramid<'_>, quad: &Quad, ends: &[Point], module: f32) -> Margins {
    let [before, after] = [0.0, 1.0].map(|side| measure_side(pyramid, quad, ends, module, side));
    Margins {
        inked_share: before.inked_heights.max(after.inked_heights) as f32 / HEIGHTS.len() as f32,
        lifts: [before.lift, after.lift],
        is_one_blown: (before.grey >= BLOWN) != (after.grey >= BLOWN),
    }
}

/// Where the outer bar is at this `height`. Round a can or on a bag it bows away from the outline's straight side.
fn outer_edge(quad: &Quad, ends: &[Point], side: f32, height: f32) -> Point {
    let (straight, tall) = (quad.at(side, height), quad.at(side, 1.0) - quad.at(side, 0.0));
    let normal = quad.direction().turned();
    let apart = |end: &Point| ((*end - straight).dot(normal) / tall.dot(normal)).abs();
    let near =
        ends.iter().filter(|end| apart(end) < NEAR_HEIGHT && end.distance(straight) < quad.width() / 2.0);
    near.min_by(|a, b| apart(a).total_cmp(&apart(b))).copied().unwrap_or(straight)
}

/// `side` is 0 for the start and 1 for the end.
fn measure_side(pyramid: &Pyramid<'_>, quad: &Quad, ends: &[Point], module: f32, side: f32) -> Side {
    let step = quad.direction() * ((side - 0.5) * module);
    let aside = quad.down() * module.min(quad.height() / 10.0);
    let [mut variations, mut contrasts, mut lifts, mut greys] = [[0.0; HEIGHTS.len()]; 4];
    for (index, height) in HEIGHTS.into_iter().enumerate() {
        let (mut samples, mut row) = ([0.0; OUTER_MARGIN.end], [0.0; OUTER_MARGIN.end]);
        let from = outer_edge(quad, ends, side, height) - step * INSIDE.end as f32;
        for offset in ROWS {
            pyramid.sample(from + aside * offset, step, &mut row);
            samples.iter_mut().zip(row).for_each(|(mean, grey)| *mean += grey / ROWS.len() as f32);
        }
        let ((black, white), (low, high)) = (lanes::range(&samples[INSIDE]), lanes::range(&samples[MARGIN]));
        (variations[index], contrasts[index]) = (high - low, white - black);
        greys[index] = lanes::sum(&samples[OUTER_MARGIN]) / OUTER_MARGIN.len() as f32;
        // Blur dims narrow spaces, and there may be no wide one near the end.
        let deep_white = lanes::range(&samples[DEEP_INSIDE]).1;
        let expected = deep_white.max(white + LIGHT_TREND * (white - deep_white));
        lifts[index] = (greys[index] - expected) / (white - black).max(1.0);
    }
    let least = MIN_CONTRAST_SHARE * lanes::range(&contrasts).1;
    let is_inked = |(variation, contrast): &(f32, f32)| *variation > MAX_VARIATION * contrast.max(least);
    let inked_heights = variations.into_iter().zip(contrasts).filter(is_inked).count();
    Side { inked_heights, lift: median(&mut lifts), grey: median(&mut greys) }
}
