//! Where a profile crosses a grey level: upwards if `sign` is 1, and downwards if it is -1.
//!
//! How many samples away that is cannot be foreseen, so several are compared at once.

use std::ops::RangeInclusive;

use crate::lanes::{self, LANES, Lanes, greater, lesser};

/// The last of `samples` that is not past `level`, or else the first.
#[inline(always)]
pub(super) fn last_short(profile: &[f32], samples: RangeInclusive<usize>, level: f32, sign: f32) -> usize {
    let (first, mut end) = (*samples.start(), samples.end() + 1);
    loop {
        let start = end.saturating_sub(LANES);
        let past = ((lanes::load(profile, start) - level) * sign).simd_gt(Lanes::ZERO).to_bitmask();
        let short = !past & ((1 << (end - start)) - 1);
        if (short != 0) | (start <= first) {
            return first.max(start + (short | 1).ilog2() as usize);
        }
        end = start;
    }
}

/// The first of `samples` that reaches `level`, or else the last.
#[inline(always)]
pub(super) fn first_reaching(
    profile: &[f32],
    samples: RangeInclusive<usize>,
    level: f32,
    sign: f32,
) -> usize {
    let (mut start, last) = samples.into_inner();
    loop {
        let short = ((lanes::load(profile, start) - level) * sign).simd_lt(Lanes::ZERO).to_bitmask();
        let reaching = start + short.trailing_ones() as usize;
        if reaching.min(last) < start + LANES {
            return reaching.min(last);
        }
        start += LANES;
    }
}

/// The place between `sample` and the next that is nearest to `level`.
#[inline(always)]
pub(super) fn after(profile: &[f32], sample: usize, level: f32) -> f32 {
    let share = (level - profile[sample]) / (profile[sample + 1] - profile[sample]);
    sample as i32 as f32 + lesser(greater(share, 0.0), 1.0)
}
