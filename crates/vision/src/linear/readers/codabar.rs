//! Codabar.

use guardbar_codes::codabar::{ALPHABET, PATTERNS};
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{QuietZone, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const READER: Reader =
    Reader { symbologies: &[Symbology::Codabar], min_runs: 23, may_start, read };

/// Wider than any space in the symbol; the standard asks for 10 modules. The letters stand only
/// at the ends, so the border cannot shorten a value.
const QUIET_ZONE: QuietZone = QuietZone { usual: 4.5, at_border: 0.0 };
/// The index of A, the first of the start and stop letters.
const FIRST_LETTER: u8 = 16;

/// Every letter begins with a narrow bar, and its middle space is wide.
fn may_start(starts: &Starts<'_>) -> Lanes {
    // One narrow bar and one narrow space may make the module seem this much wider than it is.
    const ROUGHNESS: f32 = 1.5;
    let [a, b, c, d, e, f, g] = starts.runs();
    let narrow_space = b.fast_min(f);
    starts.margin.simd_ge(QUIET_ZONE.usual / (2.0 * ROUGHNESS) * (a + narrow_space))
        & d.simd_gt(narrow_space)
        & a.simd_lt(c.fast_max(e).fast_max(g))
}

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    if character(walk)? < FIRST_LETTER {
        walk.steps.clear();
        return Err(Reason::Guard);
    }
    walk.quiet_before(QUIET_ZONE)?;
    loop {
        walk.character_gap()?;
        if character(walk)? >= FIRST_LETTER {
            break;
        }
    }
    walk.quiet_ahead(0, QUIET_ZONE)?;
    Ok(Content::new(Symbology::Codabar, walk.steps.iter().map(|step| letter(step.value)).collect::<String>()))
}

fn character(walk: &mut Walk<'_>) -> Result<u8, Reason> {
    let step = walk.two_widths(&[2, 3], &PATTERNS)?;
    step.label = Some(letter(step.value).to_string().into());
    if step.value >= FIRST_LETTER {
        step.role = Role::Guard;
    }
    Ok(step.value)
}

fn letter(value: u8) -> char {
    char::from(ALPHABET[usize::from(value)])
}
