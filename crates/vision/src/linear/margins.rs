//! Measures the margins beside a symbol's outline.

use crate::geometry::Quad;
use crate::pyramid::Pyramid;

/// Whether the margins beside the symbol are blank at most heights. A line that leaves a longer
/// symbol on the slant, or runs into glare, sees a quiet zone that the other heights lack.
pub(crate) fn are_blank(pyramid: &Pyramid<'_>, quad: &Quad, module: f32) -> bool {
    const HEIGHTS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
    // Samples are half a module apart: 12 modules inside the symbol, then 2 skipped, then the margin.
    const INSIDE: usize = 24;
    const MARGIN: std::ops::Range<usize> = 28..32;
    // A bar in the margin differs from it by more than this share of the symbol's contrast.
    const MAX_VARIATION: f32 = 0.4;
    [(0.0, -1.0), (1.0, 1.0)].into_iter().all(|(side, outwards)| {
        let step = quad.direction() * (outwards * module / 2.0);
        let inked = HEIGHTS.iter().filter(|&&height| {
            let mut samples = [0.0; MARGIN.end];
            pyramid.sample(quad.at(side, height) - step * INSIDE as f32, step, &mut samples);
            let ((black, white), (low, high)) =
                (crate::lanes::range(&samples[..INSIDE]), crate::lanes::range(&samples[MARGIN]));
            high - low > MAX_VARIATION * (white - black)
        });
        inked.count() <= 2
    })
}
