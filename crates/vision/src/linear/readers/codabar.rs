//! Codabar.

use guardbar_codes::codabar::{ALPHABET, PATTERNS};
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::starts::Starts;
use super::walk::{MIN_WIDTH_GAP, QuietZone, Walk};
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

/// Every letter has one wide bar, which is not its first, and two wide spaces, of which one is the middle one.
#[inline(always)]
fn may_start(starts: &Starts<'_>) -> Lanes {
    // One narrow bar and one narrow space may make the module seem this much wider than it is.
    const ROUGHNESS: f32 = 1.5;
    let [a, b, c, d, e, f, g] = starts.runs();
    let narrow_space = b.fast_min(f);
    // How much wider than the narrowest of its colour each is.
    let narrow_bar = a.fast_min(c).fast_min(e.fast_min(g));
    let wide_bar = c.fast_max(e).fast_max(g) - narrow_bar;
    let next_bar = c.fast_min(e).fast_max(c.fast_max(e).fast_min(g)).fast_max(a) - narrow_bar;
    let wide_spaces = [d - narrow_space, b.fast_max(f) - narrow_space];
    let least = wide_bar.fast_min(wide_spaces[0]).fast_min(wide_spaces[1]);
    let most = wide_bar.fast_max(wide_spaces[0]).fast_max(wide_spaces[1]);
    let mean = (wide_bar + wide_spaces[0] + wide_spaces[1]) * (1.0 / 3.0);
    // The match asks for both with the step from the mean narrow element to the mean wide one.
    let are_apart = (least - next_bar).simd_ge(MIN_WIDTH_GAP * (mean - 0.5 * next_bar));
    starts.margin.simd_ge(QUIET_ZONE.usual / (2.0 * ROUGHNESS) * (a + narrow_space))
        & are_apart
        & (most - least).simd_le(mean)
}

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    if character(walk)? < FIRST_LETTER {
        walk.steps.clear();
        return Err(Reason::Guard);
    }
    walk.quiet_before(QUIET_ZONE)?;
    let mut last = next_character(walk)?;
    // The sliver of a split bar can make a letter, by whose small module a wide space passes for a margin.
    walk.quiet_before(QUIET_ZONE)?;
    while last < FIRST_LETTER {
        last = next_character(walk)?;
    }
    walk.quiet_ahead(0, QUIET_ZONE)?;
    Ok(Content::new(Symbology::Codabar, walk.steps.iter().map(|step| letter(step.value)).collect::<String>()))
}

fn next_character(walk: &mut Walk<'_>) -> Result<u8, Reason> {
    walk.character_gap()?;
    character(walk)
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
