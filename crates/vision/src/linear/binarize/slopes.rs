//! Finds an edge wherever the profile is steepest, whatever its level. Paper in a hard shadow can be nearly as dark as
//! ink in the sun, but the shadow's edge is softer or weaker than those of the bars.

use super::runs::Runs;
use crate::lanes::{self, greater};

/// A step of fewer grey levels from one sample to the next is sensor noise...
const MIN_STEP: f32 = 3.0;
/// ...and so is one of less than this share of the line's contrast.
const LINE_STEP: f32 = 0.03;
/// A step counts as a share of the light at its place, which a shadow does not change. That light is taken to be
/// this many grey levels more, or noise would be steep in the dark.
const DARK_OFFSET: f32 = 20.0;
/// An edge is at least this share as steep as each of so many slopes to either side of it.
const MIN_SHARE: f32 = 0.25;
const NEIGHBOURS: usize = 3;

/// A place where the profile is steeper than just before and after.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slope {
    place: f32,
    level: f32,
    steepness: f32,
    rises: bool,
}

/// Adds the inner edges of `profile` to `runs`. `slopes` is a buffer.
pub(super) fn cut(profile: &[f32], slopes: &mut Vec<Slope>, runs: &mut Runs) {
    find_slopes(profile, slopes);
    let mut last: Option<Slope> = None;
    for (index, &slope) in slopes.iter().enumerate() {
        let near = &slopes[index.saturating_sub(NEIGHBOURS)..slopes.len().min(index + NEIGHBOURS + 1)];
        if slope.steepness < MIN_SHARE * near.iter().map(|other| other.steepness).fold(0.0, greater) {
            continue;
        }
        // Of two rises or two falls in a row, the lesser is the shadow's.
        match last {
            None => runs.first_is_dark = slope.rises,
            Some(last) if last.rises != slope.rises => {}
            Some(last) if last.steepness >= slope.steepness => continue,
            Some(_) => _ = (runs.edges.pop(), runs.levels.pop()),
        }
        runs.edges.push(slope.place);
        runs.levels.push(slope.level);
        last = Some(slope);
    }
}

fn find_slopes(profile: &[f32], slopes: &mut Vec<Slope>) {
    slopes.clear();
    let (black, white) = lanes::range(profile);
    let least = greater(MIN_STEP, LINE_STEP * (white - black));
    for (first, &[a, b, c, d]) in profile.array_windows().enumerate() {
        let sign = 1.0_f32.copysign(c - b);
        let [before, step, after] = [b - a, c - b, d - c].map(|step| sign * step);
        if (step >= least) & (step > before) & (step >= after) {
            // The top of a parabola through the three steps.
            let share = 0.5 + (after - before) / (2.0 * ((step - before) + (step - after)));
            let level = b + share * (c - b);
            let steepness = step / (level + DARK_OFFSET);
            slopes.push(Slope { place: (first + 1) as f32 + share, level, steepness, rises: c > b });
        }
    }
}
