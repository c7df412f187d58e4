//! Finds an edge in each swing of brightness. That keeps narrow bars which blur has left too faint
//! to reach the mid-grey, but takes ripple for bars.

use std::hint::select_unpredictable;

use super::levels::{BLOCK, Levels};
use super::runs::Runs;
use crate::lanes::{self, Half, LANES, Lanes, greater, lesser};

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
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn cut(profile: &[f32], levels: &Levels, extremes: &mut Vec<usize>, runs: &mut Runs) {
    find_extremes(profile, levels, extremes);
    runs.first_is_dark = matches!(extremes[..], [first, second, ..] if profile[first] < profile[second]);
    for &[from, to] in extremes.array_windows() {
        let (place, level) = edge_between(profile, from, to, levels);
        runs.edges.push(place);
        runs.levels.push(level);
    }
}

/// Calls `visit` with each sample at which a rise or a fall ends, or leaves a block and its levels.
#[inline(always)]
fn for_each_turn(profile: &[f32], mut visit: impl FnMut(usize)) {
    const WORD: usize = u64::BITS as usize;
    const LAST_OF_BLOCKS: u64 = u64::from_le_bytes([1 << (BLOCK - 1); 8]);
    let (mut has_risen, mut has_fallen) = (0, 0);
    for first in (0..profile.len()).step_by(WORD) {
        let (mut rises, mut falls) = (0_u64, 0_u64);
        for offset in (0..WORD.min(profile.len() - first)).step_by(LANES) {
            let (own, next) =
                (lanes::load(profile, first + offset), lanes::load(profile, first + offset + 1));
            rises |= u64::from(next.simd_gt(own).to_bitmask()) << offset;
            falls |= u64::from(next.simd_lt(own).to_bitmask()) << offset;
        }
        let mut turns = (rises << 1 | has_risen) & !rises
            | (falls << 1 | has_fallen) & !falls
            | (rises | falls) & LAST_OF_BLOCKS;
        (has_risen, has_fallen) = (rises >> (WORD - 1), falls >> (WORD - 1));
        while turns != 0 {
            visit(first + turns.trailing_zeros() as usize);
            turns &= turns - 1;
        }
    }
}

/// Finds the sample of each darkest and brightest point, in turn.
#[inline(always)]
fn find_extremes(profile: &[f32], levels: &Levels, extremes: &mut Vec<usize>) {
    let min_swing = greater(MIN_SWING, LINE_SWING * levels.contrast);
    extremes.clear();
    let (mut darkest, mut brightest) = ((0, profile[0]), (0, profile[0]));
    // Until the first edge, the line may be in either colour.
    let (mut in_light, mut in_dark) = (true, true);
    for_each_turn(
        profile,
        #[inline(always)]
        |sample| {
            let (value, (black, white)) = (profile[sample], levels.at(sample));
            let swing = greater(LOCAL_SWING * (white - black), min_swing);
            let depth = MIN_DEPTH * (white - black);
            let here = (sample, value);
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
            } else {
                brightest = (
                    select_unpredictable(value > brightest.1, sample, brightest.0),
                    greater(value, brightest.1),
                );
                darkest =
                    (select_unpredictable(value < darkest.1, sample, darkest.0), lesser(value, darkest.1));
            }
        },
    );
    extremes.push(if in_light { brightest.0 } else { darkest.0 });
}

/// The place and grey level of the edge between two neighbouring extremes.
#[inline(always)]
fn edge_between(profile: &[f32], from: usize, to: usize, levels: &Levels) -> (f32, f32) {
    let sign = 1.0_f32.copysign(profile[to] - profile[from]);
    let steepest = steepest_step(profile, from, to, sign);
    let (black, white) = levels.at(steepest);
    let (low, high) = (lesser(profile[from], profile[to]), greater(profile[from], profile[to]));
    let inset = EDGE_INSET * (high - low);
    let level = lesser(greater((black + white) / 2.0, low + inset), high - inset);
    let is_past = |before: usize| (before > from) & (sign * (profile[before] - level) > 0.0);
    let is_short = |before: usize| (before + 1 < to) & (sign * (profile[before + 1] - level) < 0.0);
    // Whether there is a first step cannot be foreseen, so it takes no branch. A second is rare.
    let mut before = steepest - usize::from(is_past(steepest));
    while is_past(before) {
        before -= 1;
    }
    before += usize::from(is_short(before));
    while is_short(before) {
        before += 1;
    }
    let share = (level - profile[before]) / (profile[before + 1] - profile[before]);
    (before as i32 as f32 + lesser(greater(share, 0.0), 1.0), level)
}

/// The sample in `from..to` after which `profile`, times `sign`, rises most.
#[inline(always)]
fn steepest_step(profile: &[f32], from: usize, to: usize, sign: f32) -> usize {
    const OFFSETS: Lanes = Lanes::from_array([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    let (mut steepest, mut steepness, mut first) = (from, 0.0, from);
    while first < to {
        let is_within = OFFSETS.simd_lt(Lanes::splat((to - first) as i32 as f32));
        let rises = ((lanes::load(profile, first + 1) - lanes::load(profile, first)) * sign) & is_within;
        let most = lanes::fold(rises, Half::fast_max);
        let place = first + rises.simd_eq(Lanes::splat(most)).to_bitmask().trailing_zeros() as usize;
        (steepest, steepness) =
            (select_unpredictable(most > steepness, place, steepest), greater(most, steepness));
        first += LANES;
    }
    steepest
}
