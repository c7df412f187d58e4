//! Tells a bar from a step or a slope.

use std::ops::Range;

use crate::lanes;

/// How far the clearest peak among these `samples` of `row` stands above the lows on both sides.
pub(super) fn clearest_peak(row: &[f32], samples: Range<usize>) -> f32 {
    let low = |values: &[f32]| lanes::range(values).0;
    samples.map(|sample| row[sample] - low(&row[..sample]).max(low(&row[sample..]))).fold(0.0, f32::max)
}

/// How often `row` rises by more than `swing` and falls as far again.
pub(super) fn count_peaks(row: &[f32], swing: f32) -> usize {
    let (mut count, mut is_up, mut extreme) = (0, false, f32::MAX);
    for &value in row {
        if (value > extreme) == is_up {
            extreme = value;
        } else if (value - extreme).abs() > swing {
            (count, is_up, extreme) = (count + usize::from(is_up), !is_up, value);
        }
    }
    count
}
