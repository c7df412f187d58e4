//! Code 93.

use guardbar_codes::Symbology;
use guardbar_codes::code93::{PATTERNS, decode};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{QuietZone, Table, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const READER: Reader = Reader { symbologies: &[Symbology::Code93], min_runs: 31, may_start, read };

/// The standard asks for 10 modules. Two check characters make less safe enough.
const QUIET_ZONE: QuietZone = QuietZone { usual: 2.5, at_border: 0.0 };
const MODULES: f32 = 9.0;
const START_STOP: u8 = 47;
static TABLE: Table<6, { PATTERNS.len().next_multiple_of(4) }> = Table::new(&PATTERNS);

/// The start is 1-1-1-1-4-1.
#[inline(always)]
fn may_start(starts: &Starts<'_>) -> Lanes {
    let [a, b, c, d, e, f] = starts.runs();
    let module = (a + b + c + d + e + f) * (1.0 / MODULES);
    starts.margin.simd_ge(QUIET_ZONE.usual * module) & (e + f).simd_ge(4.1 * module)
}

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    let widths = walk.peek::<6>()?;
    walk.module = widths.iter().sum::<f32>() / MODULES;
    walk.quiet_before(QUIET_ZONE)?;
    walk.expect_spread((widths[0] + widths[2]) / 2.0, (widths[1] + widths[3]) / 2.0);
    let start = walk.modular(MODULES, &TABLE)?;
    if start.value != START_STOP {
        walk.steps.clear();
        return Err(Reason::Guard);
    }
    start.name("start");
    loop {
        let step = walk.modular(MODULES, &TABLE)?;
        if step.value == START_STOP {
            step.name("stop");
            break;
        }
    }
    walk.closing_bar(1)?;
    walk.quiet_ahead(0, QUIET_ZONE)?;
    let stop = walk.steps.len() - 1;
    if stop < 4 {
        return walk.blame(0..stop, Reason::TooShort);
    }
    match decode(&walk.values(1..stop)) {
        Some(decoded) => Ok(super::reader::content(Symbology::Code93, decoded, walk, 1)),
        None => walk.blame(stop - 2..stop, Reason::Check),
    }
}
