//! Codabar.

use guardbar_codes::codabar::{ALPHABET, PATTERNS};
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::walk::QuietZone;
use super::walk::Walk;
use crate::Content;
use crate::{Options, Reason};

pub(super) const READER: Reader = Reader { symbologies: &[Symbology::Codabar], min_runs: 23, read };

/// Wider than any space in the symbol; the standard asks for 10 modules. The letters stand only
/// at the ends, so the border cannot shorten a value.
const QUIET_ZONE: QuietZone = QuietZone { usual: 4.5, at_border: 0.0 };
/// The index of A, the first of the start and stop letters.
const FIRST_LETTER: u8 = 16;

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    // Every letter has four narrow and three wide elements, each at most this many modules.
    const WIDEST: f32 = 5.0;
    let widths = walk.peek::<7>()?;
    walk.module = widths.iter().sum::<f32>() / (4.0 + 3.0 * WIDEST);
    walk.quiet_before(QUIET_ZONE)?;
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
