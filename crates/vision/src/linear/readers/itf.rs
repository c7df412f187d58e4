//! Interleaved 2 of 5, and with it ITF-14. The bars of a pair spell one digit and the spaces the next.

use guardbar_codes::ean::{check_digit, spell};
use guardbar_codes::itf::PATTERNS;
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::walk::Walk;
use super::walk::{NarrowWide, QuietZone};
use crate::Content;
use crate::{Options, Reason};

pub(super) const READER: Reader = Reader { symbologies: &[Symbology::Itf], min_runs: 37, read };

/// Start and stop also occur inside the data, so only a margin wider than any space shows that the
/// symbol is whole, also at the picture's border. The standard asks for 10 modules.
const QUIET_ZONE: QuietZone = QuietZone { usual: 5.0, at_border: 4.0 };
/// ITF-14 has a fixed length and a check digit, so it may be cropped to its bars.
const ITF_14_QUIET_ZONE: QuietZone = QuietZone { at_border: 0.0, ..QUIET_ZONE };
/// With no check character, fewer digits turn up in text and textures.
const MIN_DIGITS: usize = 6;

fn read(walk: &mut Walk<'_>, _: &Options) -> Result<Content, Reason> {
    walk.even_guard::<4>("start")?;
    walk.quiet_before(ITF_14_QUIET_ZONE)?;
    let mut whole = walk.quiet_before(QUIET_ZONE).is_ok();
    let mut digits = Vec::new();
    // The stop is the three runs before the quiet zone.
    while walk.peek::<3>().is_ok() && walk.quiet_ahead(3, ITF_14_QUIET_ZONE).is_err() {
        digits.extend(pair(walk)?);
    }
    let [wide, space, narrow] = walk.peek()?;
    if wide < 1.4 * narrow || wide > 4.5 * walk.module || ((space + narrow) / walk.module - 2.0).abs() > 0.8 {
        return Err(Reason::Guard);
    }
    walk.accept(Role::Guard, 0, &[3, 1, 1], 0.0).name("stop");
    if digits.len() < MIN_DIGITS {
        return walk.blame(0..walk.steps.len(), Reason::TooShort);
    }
    whole &= walk.quiet_ahead(0, QUIET_ZONE).is_ok();
    if !whole && (digits.len() != 14 || check_digit(&digits[..13]) != digits[13]) {
        return Err(Reason::QuietZone);
    }
    Ok(Content::new(Symbology::Itf, spell(&digits)))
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
