//! Code 39.

use guardbar_codes::Symbology;
use guardbar_codes::code39::{self, PATTERNS, decode};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{QuietZone, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const READER: Reader = Reader { symbologies: &[Symbology::Code39], min_runs: 29, may_start, read };

/// Wider than any space in the symbol; the standard asks for 10 modules. The star stands only at
/// the ends, so the border cannot shorten a value.
const QUIET_ZONE: QuietZone = QuietZone { usual: 4.0, at_border: 0.0 };
const STAR: u8 = 43;

/// The star is narrow, wide, narrow, narrow, wide, narrow, wide, narrow, narrow.
#[inline(always)]
fn may_start(starts: &Starts<'_>) -> Lanes {
    let [_, b, c, d, e, _, g, _, i] = starts.runs();
    starts.margin.simd_ge(QUIET_ZONE.usual / 2.0 * (c + d)) & b.simd_ge(d) & e.simd_ge(c) & g.simd_ge(i)
}

fn read(walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    let widths = walk.peek::<9>()?;
    walk.module = (widths[2] + widths[3]) / 2.0;
    walk.quiet_before(QUIET_ZONE)?;
    walk.two_widths(&[3], &PATTERNS[usize::from(STAR)..])?.name("*");
    loop {
        walk.character_gap()?;
        let step = walk.two_widths(&[3], &PATTERNS)?;
        if step.value == STAR {
            step.name("*");
            break;
        }
    }
    walk.quiet_ahead(0, QUIET_ZONE)?;
    let stop = walk.steps.len() - 1;
    let mut reading = code39::Options::default();
    (reading.full_ascii, reading.check) = (options.code39_full_ascii, options.code39_check);
    match decode(&walk.values(1..stop), reading) {
        Some(decoded) if !decoded.text.is_empty() => {
            Ok(super::reader::content(Symbology::Code39, decoded, walk, 1))
        }
        _ if stop == 1 => walk.blame(0..2, Reason::TooShort),
        _ => walk.blame(stop - 1..stop, Reason::Check),
    }
}
