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

/// Adds the inner edges of `profile` to `runs`.
pub(super) fn cut(profile: &[f32], levels: &Levels, runs: &mut Runs) {
    // -1 in a dark run, 1 in a light one, and 0 until the profile has shown which it begins in.
    let mut side = 0.0;
    for (block, (samples, &local)) in profile.chunks(BLOCK).zip(&levels.local).enumerate() {
        let regional = levels.regional(block);
        let (black, white) =
            if local.1 - local.0 < BLANK * (regional.1 - regional.0) { regional } else { local };
        let (middle, beyond) = ((black + white) / 2.0, greater(HYSTERESIS * (white - black), MIN_HYSTERESIS));
        for (offset, value) in samples.iter().enumerate() {
            let above = value - middle;
            if side * above < -beyond {
                side = -side;
                let earliest = runs.edges[runs.edges.len() - 1];
                runs.edges.push(crossing_before(profile, block * BLOCK + offset, middle, earliest));
                runs.levels.push(middle);
            } else if side == 0.0 && above.abs() > beyond {
                (side, runs.first_is_dark) = (above.signum(), above < 0.0);
            }
        }
    }
}

/// Where `profile` last crossed `level` before `sample`, but after the place `earliest`.
fn crossing_before(profile: &[f32], sample: usize, level: f32, earliest: f32) -> f32 {
    let side = profile[sample] - level;
    let mut before = sample - 1;
    while before as f32 > earliest + 1.0 && side * (profile[before] - level) > 0.0 {
        before -= 1;
    }
    let share = (level - profile[before]) / (profile[before + 1] - profile[before]);
    greater(before as f32 + lesser(greater(share, 0.0), 1.0), earliest)
}
