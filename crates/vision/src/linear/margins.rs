//! Measures the margins beside a symbol's outline.

use std::ops::Range;

use crate::geometry::{Quad, median};
use crate::lanes;
use crate::linear::accept::Margins;
use crate::pyramid::Pyramid;

const HEIGHTS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// Samples are half a module apart: 16 modules inside the symbol, then 2 skipped, then the margin.
const INSIDE: usize = 32;
const MARGIN: Range<usize> = 36..40;
/// Each is the mean of rows at these distances in modules, since a speck is no bar.
const ROWS: [f32; 3] = [-0.8, 0.0, 0.8];
/// A bar in the margin differs from it by more than this share of the symbol's contrast.
const MAX_VARIATION: f32 = 0.4;

pub(crate) fn measure(pyramid: &Pyramid<'_>, quad: &Quad, module: f32) -> Margins {
    let [before, after] = [(0.0, -1.0), (1.0, 1.0)].map(|(side, outwards)| {
        let step = quad.direction() * (outwards * module / 2.0);
        let aside = quad.down() * module.min(quad.height() / 10.0);
        let (mut inked, mut lifts) = (0, [0.0; HEIGHTS.len()]);
        for (height, lift) in HEIGHTS.into_iter().zip(&mut lifts) {
            let (mut samples, mut row) = ([0.0; MARGIN.end], [0.0; MARGIN.end]);
            for offset in ROWS {
                pyramid.sample(quad.at(side, height) + aside * offset - step * INSIDE as f32, step, &mut row);
                samples.iter_mut().zip(row).for_each(|(sum, grey)| *sum += grey);
            }
            let ((black, white), (low, high)) =
                (lanes::range(&samples[..INSIDE]), lanes::range(&samples[MARGIN]));
            inked += usize::from(high - low > MAX_VARIATION * (white - black));
            *lift = ((low + high) / 2.0 - white) / (white - black).max(1.0);
        }
        (inked, median(&mut lifts))
    });
    Margins { inked_share: before.0.max(after.0) as f32 / HEIGHTS.len() as f32, lifts: [before.1, after.1] }
}
