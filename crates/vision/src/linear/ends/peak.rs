//! Tells a bar from a step or a slope.

use std::ops::Range;

use crate::lanes;

/// How far the clearest peak among these `samples` of `row` stands above the lows on both sides.
pub(super) fn clearest_peak(row: &[f32], samples: Range<usize>) -> f32 {
    let low = |values: &[f32]| lanes::range(values).0;
    samples.map(|sample| row[sample] - low(&row[..sample]).max(low(&row[sample..]))).fold(0.0, f32::max)
}
