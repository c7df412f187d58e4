//! Cuts where the profile crosses the grey half-way between the local black and white. Halos,
//! noise and halftones ripple within a bar without crossing that.

use super::levels::{BLOCK, Levels};
use super::runs::Runs;
use crate::lanes::{greater, lesser};

/// A crossing counts once the profile has gone on by this share of the contrast...
const HYSTERESIS: f32 = 0.07;
/// ...and by this many grey levels, which sensor noise does not.
const MIN_HYSTERESIS: f32 = 2.5;
/// A stretch with less than this share of the contrast around it is a margin or the inside of a
/// wide bar. Its own ripple must not set its threshold.
const BLANK: f32 = 0.4;

/// Adds the inner edges of `profile` to `runs`, at this `share` of the way from black to white.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn cut(profile: &[f32], levels: &Levels, share: f32, runs: &mut Runs) {
    // Samples are compared a word of bits at a time, so that the only branch is for each edge.
    const WORD: usize = u64::BITS as usize;
    let mut is_dark = None;
    for (word, samples) in profile.chunks(WORD).enumerate() {
        let (mut light, mut dark, mut middles) = (0_u64, 0_u64, [0.0; WORD / BLOCK]);
        for (block, samples) in samples.chunks(BLOCK).enumerate() {
            let (middle, beyond) = threshold(levels, word * WORD / BLOCK + block, share);
            let samples = samples
                .first_chunk::<BLOCK>()
                .copied()
                .unwrap_or_else(|| std::array::from_fn(|x| samples.get(x).copied().unwrap_or(middle)));
            let (mut above, mut below) = (0_u8, 0_u8);
            for (x, value) in samples.into_iter().enumerate() {
                above |= u8::from(value - middle > beyond) << x;
                below |= u8::from(value - middle < -beyond) << x;
            }
            light |= u64::from(above) << (block * BLOCK);
            dark |= u64::from(below) << (block * BLOCK);
            middles[block] = middle;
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

/// The threshold of a block, and how far a crossing must go beyond it.
#[inline(always)]
fn threshold(levels: &Levels, block: usize, share: f32) -> (f32, f32) {
    let (local, regional) = (levels.local[block], levels.regional(block));
    let (black, white) = if local.1 - local.0 < BLANK * (regional.1 - regional.0) { regional } else { local };
    (black + share * (white - black), greater(HYSTERESIS * (white - black), MIN_HYSTERESIS))
}

/// Where `profile` last crossed `level` before `sample`, but after the place `earliest`.
#[inline(always)]
fn crossing_before(profile: &[f32], sample: usize, level: f32, earliest: f32) -> f32 {
    let side = profile[sample] - level;
    let mut before = sample - 1;
    while before as i32 as f32 > earliest + 1.0 && side * (profile[before] - level) > 0.0 {
        before -= 1;
    }
    let share = (level - profile[before]) / (profile[before + 1] - profile[before]);
    greater(before as i32 as f32 + lesser(greater(share, 0.0), 1.0), earliest)
}
