//! Finds an edge in each swing of brightness. That keeps narrow bars which blur has left too faint
//! to reach the mid-grey, but takes ripple for bars.

use super::levels::{BLOCK, Levels};
use super::runs::Runs;
use crate::lanes::{greater, lesser};

/// A swing of fewer grey levels is sensor noise.
const MIN_SWING: f32 = 4.0;
/// A bar or space must swing by this share of the local contrast...
const LOCAL_SWING: f32 = 0.09;
/// ...and by this share of the greatest contrast on the line, which keeps quiet zones quiet.
const LINE_SWING: f32 = 0.045;
/// It must also leave the other colour's level by this share. A sharpening halo does not.
const MIN_DEPTH: f32 = 0.22;
/// An edge lies at the local mid-grey, but at least this share of its own swing from either end,
/// so that a faint narrow bar keeps a width.
const EDGE_INSET: f32 = 0.35;

/// Adds the inner edges of `profile` to `runs`. `extremes` is a buffer.
pub(super) fn cut(profile: &[f32], levels: &Levels, extremes: &mut Vec<usize>, runs: &mut Runs) {
    find_extremes(profile, levels, extremes);
    runs.first_is_dark = matches!(extremes[..], [first, second, ..] if profile[first] < profile[second]);
    for pair in extremes.windows(2) {
        let (place, level) = edge_between(profile, pair[0], pair[1], &levels.local);
        runs.edges.push(place);
        runs.levels.push(level);
    }
}

/// Finds the sample of each darkest and brightest point, in turn.
fn find_extremes(profile: &[f32], levels: &Levels, extremes: &mut Vec<usize>) {
    let min_swing = greater(MIN_SWING, LINE_SWING * levels.contrast);
    extremes.clear();
    let (mut darkest, mut brightest) = ((0, profile[0]), (0, profile[0]));
    // Until the first edge, the line may be in either colour.
    let (mut in_light, mut in_dark) = (true, true);
    for (block, (samples, &(black, white))) in profile.chunks(BLOCK).zip(&levels.local).enumerate() {
        let swing = greater(LOCAL_SWING * (white - black), min_swing);
        let depth = MIN_DEPTH * (white - black);
        for (offset, &value) in samples.iter().enumerate() {
            let here = (block * BLOCK + offset, value);
            if value > brightest.1 {
                brightest = here;
            }
            if value < darkest.1 {
                darkest = here;
            }
            // The first extreme must be of its colour too; later ones are by how they began.
            if in_light
                && value < lesser(brightest.1 - swing, white - depth)
                && (!in_dark || brightest.1 > black + depth)
            {
                extremes.push(brightest.0);
                (darkest, in_light, in_dark) = (here, false, true);
            } else if in_dark
                && value > greater(darkest.1 + swing, black + depth)
                && (!in_light || darkest.1 < white - depth)
            {
                extremes.push(darkest.0);
                (brightest, in_light, in_dark) = (here, true, false);
            }
        }
    }
    extremes.push(if in_light { brightest.0 } else { darkest.0 });
}

/// The place and grey level of the edge between two neighbouring extremes.
fn edge_between(profile: &[f32], from: usize, to: usize, local_ranges: &[(f32, f32)]) -> (f32, f32) {
    let slope = &profile[from..=to];
    let sign = if profile[to] > profile[from] { 1.0 } else { -1.0 };
    let (mut steepest, mut steepness) = (0, 0.0);
    for (index, pair) in slope.windows(2).enumerate() {
        if sign * (pair[1] - pair[0]) > steepness {
            (steepest, steepness) = (index, sign * (pair[1] - pair[0]));
        }
    }
    let (black, white) = local_ranges[(from + steepest) / BLOCK];
    let (low, high) = (lesser(profile[from], profile[to]), greater(profile[from], profile[to]));
    let inset = EDGE_INSET * (high - low);
    let level = lesser(greater((black + white) / 2.0, low + inset), high - inset);
    let mut before = steepest;
    while before > 0 && sign * (slope[before] - level) > 0.0 {
        before -= 1;
    }
    while before + 2 < slope.len() && sign * (slope[before + 1] - level) < 0.0 {
        before += 1;
    }
    let share = (level - slope[before]) / (slope[before + 1] - slope[before]);
    ((from + before) as f32 + lesser(greater(share, 0.0), 1.0), level)
}
