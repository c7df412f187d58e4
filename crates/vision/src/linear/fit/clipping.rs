//! Overexposure: where the paper is brighter than the sensor can count, only the darker part of
//! each blurred bar is left.

use crate::lanes;

/// Video's white is grey level 235, so a ceiling is at least about this bright.
const MIN_CEILING: f32 = 230.0;
/// Grey levels within this of the ceiling are on it.
const CEILING_DEPTH: f32 = 2.0;
/// Paper that only just reaches the ceiling, on less than this share of a symbol, hides nothing.
const MIN_CLIPPED_SHARE: f32 = 0.1;
/// Noise and averaging round the corner at the ceiling, over this share of the contrast.
const SOFTNESS: f32 = 0.04;

/// The share of `greys` that lie flat on the ceiling; zero unless that is overexposure.
pub(super) fn clipped_share(greys: &[f32]) -> f32 {
    let ceiling = lanes::range(greys).1;
    let share =
        greys.iter().filter(|&&grey| grey > ceiling - CEILING_DEPTH).count() as f32 / greys.len() as f32;
    if ceiling >= MIN_CEILING && share >= MIN_CLIPPED_SHARE { share } else { 0.0 }
}

/// What a sensor whose ceiling is 1 makes of `light`, and the slope of that.
#[inline(always)]
pub(super) fn clip(light: f32) -> (f32, f32) {
    let excess = light - 1.0;
    let distance = (excess * excess + SOFTNESS * SOFTNESS).sqrt();
    ((light + 1.0 - distance) / 2.0, (1.0 - excess / distance) / 2.0)
}
