//! The local black and white of a profile.

use crate::lanes::{self, greater, lesser};

/// The reach is cut into so many blocks.
const BLOCKS: usize = 3;

/// The darkest and the brightest value within about `reach` samples of each, smoothed.
pub(super) fn envelopes(profile: &[f32], reach: usize) -> (Vec<f32>, Vec<f32>) {
    let block = (reach / BLOCKS).max(2);
    let (lows, highs): (Vec<_>, Vec<_>) = profile.chunks(block).map(lanes::range).unzip();
    let spread =
        |extremes: Vec<f32>| lanes::interpolate_blocks(&lanes::smooth(&extremes, 1.0), block, profile.len());
    (spread(within_reach(&lows, f32::MAX, lesser)), spread(within_reach(&highs, f32::MIN, greater)))
}

/// The `extreme` of the values around each block, and around one more. `neutral` changes none.
fn within_reach(values: &[f32], neutral: f32, extreme: impl Fn(f32, f32) -> f32) -> Vec<f32> {
    let padded = [&[neutral; BLOCKS], values, &[neutral; BLOCKS + 1]].concat();
    padded
        .array_windows::<{ 2 * BLOCKS + 1 }>()
        .map(|near| near.iter().copied().fold(neutral, &extreme))
        .collect()
}
