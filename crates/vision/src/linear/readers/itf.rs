//! Interleaved 2 of 5, and with it ITF-14. The bars of a pair spell one digit and the spaces the next.

use guardbar_codes::ean::spell;
use guardbar_codes::itf::PATTERNS;
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{NarrowWide, QuietZone, Step, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const READER: Reader = Reader { symbologies: &[Symbology::Itf], min_runs: 17, may_start, read };

/// Start and stop also occur inside the data, so only a margin wider than any space shows where the
/// symbol ends. The standard asks for 10 modules.
const MIN_QUIET_MODULES: f32 = 5.0;
const MIN_QUIET_WIDE_SPACES: f32 = 1.5;
/// The narrow elements of the stop may be off by this many modules in a clean picture, and by this
/// many more in the least clear one. A bar that a cover has cut is mostly off by more.
const STOP_TOLERANCE: f32 = 0.3;
const UNCLEAR_STOP_TOLERANCE: f32 = 0.8;

#[inline(always)]
fn may_start(starts: &Starts<'_>) -> Lanes {
    let [a, b, c, d] = starts.runs();
    starts.margin.simd_ge(MIN_QUIET_MODULES / 6.0 * (a + 2.0 * (b + c) + d))
}

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    let quiet_zone = |walk: &Walk<'_>| QuietZone {
        usual: MIN_QUIET_MODULES.max(MIN_QUIET_WIDE_SPACES * walk.wide),
        at_border: 0.0,
    };
    walk.even_guard::<4>("start")?;
    walk.quiet_before(quiet_zone(walk))?;
    let mut digits = pair(walk)?.to_vec();
    walk.quiet_before(quiet_zone(walk))?;
    // The stop is the three runs before the quiet zone.
    while walk.peek::<3>().is_ok() && walk.quiet_ahead(3, quiet_zone(walk)).is_err() {
        digits.extend(pair(walk)?);
    }
    let ([wide, space, narrow], module) = (walk.peek()?, module_at_stop(walk));
    let tolerance = STOP_TOLERANCE + UNCLEAR_STOP_TOLERANCE * (1.0 - walk.clarity);
    // A bar with a space is as wide whatever the ink spread, and some programs draw the wide bar at a ratio of their own.
    let is_stop = ((space + narrow) / module - 2.0).abs() <= tolerance.min(UNCLEAR_STOP_TOLERANCE)
        && (1.4 * narrow..=(walk.wide.max(3.0) + 1.5) * module).contains(&wide);
    if !is_stop {
        return Err(Reason::Guard);
    }
    walk.accept(Role::Guard, 0, &[3, 1, 1], 0.0).name("stop");
    Ok(Content::new(Symbology::Itf, spell(&digits)))
}

/// In perspective the walk's module lags behind. All pairs have as many modules, so the last two show by how much.
fn module_at_stop(walk: &Walk<'_>) -> f32 {
    /// It lags one pair behind the last, whose middle is 0.6 of a pair from the stop's.
    const LAG: f32 = 1.6;
    let [_start, .., earlier, later] = &walk.steps[..] else { return walk.module };
    let width = |pair: &Step| walk.row.widths[pair.first..][..pair.pattern().len()].iter().sum::<f32>();
    walk.module * (width(later) / width(earlier)).powf(LAG)
}

fn pair(walk: &mut Walk<'_>) -> Result<[u8; 2], Reason> {
    let widths = walk.peek::<10>()?;
    let sort =
        |parity: usize| NarrowWide::<5>::sort(std::array::from_fn(|run| widths[2 * run + parity]), &[2]);
    let (bars, spaces) = (sort(0)?, sort(1)?);
    let digits = [bars.look_up(&PATTERNS)?, spaces.look_up(&PATTERNS)?];
    // Ink spread moves narrow and wide alike, so the step between them is the same in both colours.
    let steps = (bars.wide - bars.narrow) / (spaces.wide - spaces.narrow);
    if !(0.55..1.8).contains(&steps) {
        return Err(Reason::Pattern);
    }
    let clarity = bars.clarity.min(spaces.clarity);
    walk.take_narrow_wide((bars.narrow + spaces.narrow) / 2.0, (bars.wide + spaces.wide) / 2.0, clarity)?;
    let pattern: [u8; 10] = std::array::from_fn(|run| [bars, spaces][run % 2].pattern[run / 2]);
    let step = walk.accept(Role::Data, 10 * digits[0] + digits[1], &pattern, (1.0 - clarity) / 2.0);
    step.label = Some(format!("{}{}", digits[0], digits[1]).into());
    Ok(digits)
}
