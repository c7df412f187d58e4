//! Code 128, and with it GS1-128.

use guardbar_codes::Symbology;
use guardbar_codes::code128::{PATTERNS, decode};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{QuietZone, Table, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const READER: Reader =
    Reader { symbologies: &[Symbology::Code128], min_runs: 25, may_start, read };

/// The standard asks for 10 modules. Start, stop and check make less safe enough.
const QUIET_ZONE: QuietZone = QuietZone { usual: 2.5, at_border: 0.0 };
pub(crate) const MODULES: f32 = 11.0;
pub(crate) const STARTS: std::ops::Range<u8> = 103..106;
pub(crate) const STOP: u8 = 106;
static TABLE: Table<6, { PATTERNS.len().next_multiple_of(4) }> = Table::new(&PATTERNS);

/// Every start begins 2-1-1.
#[inline(always)]
fn may_start(starts: &Starts<'_>) -> Lanes {
    let [a, b, c, d, e, f] = starts.runs();
    let module = (a + b + c + d + e + f) * (1.0 / MODULES);
    starts.margin.simd_ge(QUIET_ZONE.usual * module)
        & (a + b).simd_le(3.7 * module)
        & (b + c).simd_le(2.7 * module)
        & a.simd_ge(c)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn read(walk: &mut Walk<'_>, _options: &Options) -> Result<Content, Reason> {
    let widths = walk.peek::<6>()?;
    walk.module = widths.iter().sum::<f32>() / MODULES;
    walk.quiet_before(QUIET_ZONE)?;
    walk.expect_spread(widths[2], widths[1]);
    let start = walk.modular(MODULES, &TABLE)?;
    if !STARTS.contains(&start.value) {
        walk.steps.clear();
        return Err(Reason::Guard);
    }
    start.name("start");
    loop {
        let step = walk.modular(MODULES, &TABLE)?;
        if step.value == STOP {
            step.name("stop");
            break;
        }
    }
    walk.closing_bar(2)?;
    walk.quiet_ahead(0, QUIET_ZONE)?;
    let stop = walk.steps.len() - 1;
    match decode(&walk.values(0..stop)) {
        Some(decoded) if decoded.text.is_empty() => walk.blame(0..stop, Reason::TooShort),
        Some(decoded) => Ok(super::reader::content(Symbology::Code128, decoded, walk, 0)),
        None => walk.blame(stop - 1..stop, Reason::Check),
    }
}
