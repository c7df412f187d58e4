//! Measures the margins beside a symbol's outline.

use std::ops::Range;

use crate::geometry::{Quad, median};
use crate::lanes;
use crate::linear::accept::Margins;
use crate::pyramid::Pyramid;

const HEIGHTS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// Samples are half a module apart: twice 16 modules inside the symbol, then 2 skipped, then the margin.
const DEEP_INSIDE: Range<usize> = 0..32;
const INSIDE: Range<usize> = 32..64;
const MARGIN: Range<usize> = 68..72;
/// A cover may begin a wide space after the last bar that shows, so its grey is taken farther out.
const OUTER_MARGIN: Range<usize> = 71..74;
/// Where the light grows towards an end, it goes on by this share of its growth between those two stretches.
const LIGHT_TREND: f32 = 0.7;
/// Each is the mean of rows at these distances in modules, since a speck is no bar.
const ROWS: [f32; 3] = [-0.8, 0.0, 0.8];
/// A bar in the margin differs from it by more than this share of the symbol's contrast.
const MAX_VARIATION: f32 = 0.4;
/// Grey levels from here up are as white as a picture gets.
const BLOWN: f32 = 252.0;

/// One of the two margins.
struct Side {
    inked_heights: usize,
    lift: f32,
    grey: f32,
}

pub(crate) fn measure(pyramid: &Pyramid<'_>, quad: &Quad, module: f32) -> Margins {
    let [before, after] = [0.0, 1.0].map(|side| measure_side(pyramid, quad, module, side));
    Margins {
        inked_share: before.inked_heights.max(after.inked_heights) as f32 / HEIGHTS.len() as f32,
        lifts: [before.lift, after.lift],
        is_one_blown: (before.grey >= BLOWN) != (after.grey >= BLOWN),
    }
}

/// `side` is 0 for the start and 1 for the end.
fn measure_side(pyramid: &Pyramid<'_>, quad: &Quad, module: f32, side: f32) -> Side {
    let step = quad.direction() * ((side - 0.5) * module);
    let aside = quad.down() * module.min(quad.height() / 10.0);
    let (mut inked_heights, mut lifts, mut greys) = (0, [0.0; HEIGHTS.len()], [0.0; HEIGHTS.len()]);
    for (index, height) in HEIGHTS.into_iter().enumerate() {
        let (mut samples, mut row) = ([0.0; OUTER_MARGIN.end], [0.0; OUTER_MARGIN.end]);
        for offset in ROWS {
            pyramid.sample(quad.at(side, height) + aside * offset - step * INSIDE.end as f32, step, &mut row);
            samples.iter_mut().zip(row).for_each(|(mean, grey)| *mean += grey / ROWS.len() as f32);
        }
        let ((black, white), (low, high)) = (lanes::range(&samples[INSIDE]), lanes::range(&samples[MARGIN]));
        inked_heights += usize::from(high - low > MAX_VARIATION * (white - black));
        greys[index] = lanes::sum(&samples[OUTER_MARGIN]) / OUTER_MARGIN.len() as f32;
        let growth = (white - lanes::range(&samples[DEEP_INSIDE]).1).max(0.0);
        lifts[index] = (greys[index] - white - LIGHT_TREND * growth) / (white - black).max(1.0);
    }
    Side { inked_heights, lift: median(&mut lifts), grey: median(&mut greys) }
}
