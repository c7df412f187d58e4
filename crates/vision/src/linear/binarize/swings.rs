//! Finds an edge in each swing of brightness. That keeps narrow bars which blur has left too faint
//! to reach the mid-grey, but takes ripple for bars.

use std::hint::select_unpredictable;

use super::crossing;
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
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+lzcnt+popcnt"))]
pub(super) fn cut(profile: &[f32], levels: &Levels, extremes: &mut Vec<usize>, runs: &mut Runs) {
    find_turns(profile, extremes);
    keep_extremes(profile, levels, extremes);
    runs.first_is_dark = matches!(extremes[..], [first, second, ..] if profile[first] < profile[second]);
    for &[from, to] in extremes.array_windows() {
        let (place, level) = edge_between(profile, from, to, levels);
        runs.edges.push(place);
        runs.levels.push(level);
    }
}

/// Lists each sample at which a rise or a fall ends, or leaves a block and its levels.
#[inline(always)]
fn find_turns(profile: &[f32], samples: &mut Vec<usize>) {
    const WORD: usize = u64::BITS as usize;
    const LAST_OF_BLOCKS: u64 = u64::from_le_bytes([1 << (BLOCK - 1); 8]);
    let (mut has_risen, mut has_fallen) = (0, 0);
    samples.clear();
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
        // Several are noted at a time whether or not they are there, which saves a branch for each.
        let count = samples.len() + turns.count_ones() as usize;
        while turns != 0 {
            let mut some = [0; LANES];
            for sample in &mut some {
                *sample = first + turns.trailing_zeros() as usize;
                turns &= turns.wrapping_sub(1);
            }
            samples.extend_from_slice(&some);
        }
        samples.truncate(count);
    }
}

/// What a sample must pass to end a stretch of light, and one of dark.
struct Limits {
    /// How far it goes back from the extreme of that stretch.
    swing: f32,
    below_white: f32,
    above_black: f32,
}

impl Limits {
    #[inline(always)]
    fn at(sample: usize, levels: &Levels) -> Self {
        let (black, white) = levels.at(sample);
        let (min_swing, depth) =
            (greater(MIN_SWING, LINE_SWING * levels.contrast), MIN_DEPTH * (white - black));
        let swing = greater(LOCAL_SWING * (white - black), min_swing);
        Self { swing, below_white: white - depth, above_black: black + depth }
    }
}

/// Leaves of the `turns` the sample of each darkest and brightest point.
#[inline(always)]
fn keep_extremes(profile: &[f32], levels: &Levels, turns: &mut Vec<usize>) {
    let Some((turn, first, mut in_light)) = first_edge(profile, levels, turns) else {
        return turns.clear();
    };
    // Greys are turned over in the dark, so that both colours take the same steps and none of them is a branch.
    let mut place = turns[turn];
    turns[0] = first;
    let (mut extreme, mut kept) = (order(profile[place]) ^ -i32::from(!in_light), 1);
    for turn in turn + 1..turns.len() {
        let (sample, limits) = (turns[turn], Limits::at(turns[turn], levels));
        let grey = profile[sample];
        let (light, dark) = (order(grey), !order(grey));
        // The extreme that this sample would end, if it is far enough from the other colour.
        let ends_light =
            select_unpredictable(grey < limits.below_white, order(grey + limits.swing), i32::MAX);
        let ends_dark =
            select_unpredictable(grey > limits.above_black, !order(grey - limits.swing), i32::MAX);
        let value = select_unpredictable(in_light, light, dark);
        let is_edge = extreme > select_unpredictable(in_light, ends_light, ends_dark);
        turns[kept] = place;
        kept += usize::from(is_edge);
        place = select_unpredictable(is_edge | (value > extreme), sample, place);
        extreme = select_unpredictable(is_edge, !value, extreme.max(value));
        in_light ^= is_edge;
    }
    turns.truncate(kept);
    turns.push(place);
}

/// A whole number that is ordered as greys are, of which none is much below zero.
#[inline(always)]
fn order(grey: f32) -> i32 {
    greater(grey, 0.0).to_bits() as i32
}

/// Which of the `turns` ends the first stretch, the extreme of that, and whether light follows. Until then, the line
/// may be in either colour.
#[inline(always)]
fn first_edge(profile: &[f32], levels: &Levels, turns: &[usize]) -> Option<(usize, usize, bool)> {
    let (mut darkest, mut brightest) = ((0, profile[0]), (0, profile[0]));
    for (turn, &sample) in turns.iter().enumerate() {
        let (grey, Limits { swing, below_white, above_black }) =
            (profile[sample], Limits::at(sample, levels));
        // The first extreme must be of its colour too; later ones are by how they began.
        if grey < lesser(brightest.1 - swing, below_white) && brightest.1 > above_black {
            return Some((turn, brightest.0, false));
        }
        if grey > greater(darkest.1 + swing, above_black) && darkest.1 < below_white {
            return Some((turn, darkest.0, true));
        }
        brightest =
            (select_unpredictable(grey > brightest.1, sample, brightest.0), greater(grey, brightest.1));
        darkest = (select_unpredictable(grey < darkest.1, sample, darkest.0), lesser(grey, darkest.1));
    }
    None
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
    let before = crossing::last_short(profile, from..=steepest, level, sign);
    let before = crossing::first_reaching(profile, before + 1..=to, level, sign) - 1;
    (crossing::after(profile, before, level), level)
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
