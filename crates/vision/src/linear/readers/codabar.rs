//! Codabar.

use guardbar_codes::codabar::{ALPHABET, PATTERNS};
use guardbar_codes::{Role, Symbology};

use super::reader::{Reader, mark};
use super::walk::{QuietZone, Walk};
use crate::Content;
use crate::lanes::{greater, lesser};
use crate::{Options, Reason};

pub(super) const READER: Reader =
    Reader { symbologies: &[Symbology::Codabar], min_runs: 23, mark_starts, read };

/// Wider than any space in the symbol; the standard asks for 10 modules. The letters stand only
/// at the ends, so the border cannot shorten a value.
const QUIET_ZONE: QuietZone = QuietZone { usual: 4.5, at_border: 0.0 };
/// The index of A, the first of the start and stop letters.
const FIRST_LETTER: u8 = 16;

/// Every letter begins with a narrow bar, and its middle space is wide.
fn mark_starts(widths: &[f32], marks: &mut [u32]) {
    // Every letter has four narrow and three wide elements, each at most this many modules.
    const WIDEST: f32 = 5.0;
    mark(widths, marks, |margin, &[a, b, c, d, e, f, g, ..]| {
        let least_module = (a + b + c + d + e + f + g) / (4.0 + 3.0 * WIDEST);
        (margin >= QUIET_ZONE.usual * least_module) & (d > lesser(b, f)) & (a < greater(greater(c, e), g))
    });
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
