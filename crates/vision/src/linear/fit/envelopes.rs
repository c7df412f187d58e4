//! The local black and white of a profile.

use crate::lanes::{self, greater, lesser};

/// The darkest and the brightest value within about `reach` samples of each, smoothed.
pub(super) fn envelopes(profile: &[f32], reach: usize) -> (Vec<f32>, Vec<f32>) {
    const BLOCKS: usize = 3;
    let block = (reach / BLOCKS).max(2);
    let ranges: Vec<_> = profile.chunks(block).map(lanes::range).collect();
    let envelope = |pick: fn(&(f32, f32)) -> f32, extreme: fn(f32, f32) -> f32| {
        let near = |index: usize| &ranges[index.saturating_sub(BLOCKS)..ranges.len().min(index + BLOCKS + 1)];
        let extremes =
            (0..=ranges.len()).map(|index| near(index).iter().map(pick).reduce(extreme).unwrap_or(0.0));
        let extremes = lanes::smooth(&extremes.collect::<Vec<_>>(), 1.0);
        (0..profile.len())
            .map(|x| lanes::interpolate(&extremes, (x as f32 + 0.5) / block as f32 - 0.5))
            .collect()
    };
    (envelope(|range| range.0, lesser), envelope(|range| range.1, greater))
}
