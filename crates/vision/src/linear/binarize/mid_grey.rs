//! Cuts where the profile crosses the grey half-way between the local black and white. Halos,
//! noise and halftones ripple within a bar without crossing that.

use super::crossing;
use super::levels::{BLOCK, Levels};
use super::runs::Runs;
use crate::lanes::{self, LANES, Lanes, greater};

/// A crossing counts once the profile has gone on by this share of the contrast...
const HYSTERESIS: f32 = 0.07;
/// ...and by this many grey levels, which sensor noise does not.
const MIN_HYSTERESIS: f32 = 2.5;
/// A stretch with less than this share of the contrast around it is a margin or the inside of a
/// wide bar. Its own ripple must not set its threshold.
const BLANK: f32 = 0.4;

/// Adds the inner edges of `profile` to `runs`, at this `share` of the way from black to white.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+lzcnt+popcnt"))]
pub(super) fn cut(profile: &[f32], levels: &Levels, share: f32, runs: &mut Runs) {
    // Samples are compared a word of bits at a time, so that the only branch is for each edge.
    const WORD: usize = u64::BITS as usize;
    let mut is_dark = None;
    for (word, samples) in profile.chunks(WORD).enumerate() {
        let (middles, hystereses) = thresholds(levels, word * WORD / BLOCK, share);
        let (mut light, mut dark) = (0_u64, 0_u64);
        for block in 0..samples.len().div_ceil(BLOCK) {
            let heights = lanes::load(samples, block * BLOCK) - middles[block];
            light |=
                u64::from(heights.simd_gt(Lanes::splat(hystereses[block])).to_bitmask()) << (block * BLOCK);
            dark |=
                u64::from(heights.simd_lt(Lanes::splat(-hystereses[block])).to_bitmask()) << (block * BLOCK);
        }
        if light | dark == 0 {
            continue;
        }
        let is_dark = is_dark.get_or_insert_with(|| {
            runs.first_is_dark = dark.trailing_zeros() < light.trailing_zeros();
            runs.first_is_dark
        });
        let (mut other, mut own) = if *is_dark { (light, dark) } else { (dark, light) };
        while other != 0 {
            let x = other.trailing_zeros() as usize;
            let (middle, earliest) = (middles[x / BLOCK], runs.edges[runs.edges.len() - 1]);
            runs.edges.push(crossing_before(profile, word * WORD + x, middle, earliest));
            runs.levels.push(middle);
            (other, own, *is_dark) = (own & u64::MAX << x, other, !*is_dark);
        }
    }
}

/// The thresholds of the blocks from `first` on, and how far a crossing must go beyond each.
#[inline(always)]
fn thresholds(levels: &Levels, first: usize, share: f32) -> ([f32; LANES], [f32; LANES]) {
    let (local, regional) = (levels.local(first), levels.regional(first));
    let is_blank = (local.1 - local.0).simd_lt(BLANK * (regional.1 - regional.0));
    let (black, white) = (is_blank.select(regional.0, local.0), is_blank.select(regional.1, local.1));
    let hysteresis = (HYSTERESIS * (white - black)).fast_max(Lanes::splat(MIN_HYSTERESIS));
    ((black + share * (white - black)).to_array(), hysteresis.to_array())
}

/// Where `profile` last crossed `level` before `sample`, but after the place `earliest`.
#[inline(always)]
fn crossing_before(profile: &[f32], sample: usize, level: f32, earliest: f32) -> f32 {
    let (sign, first) = (1.0_f32.copysign(profile[sample] - level), (earliest as i32 + 1) as usize);
    let before = crossing::last_short(profile, first.min(sample - 1)..=sample - 1, level, sign);
    greater(crossing::after(profile, before, level), earliest)
}
