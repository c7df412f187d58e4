//! What every symbology's reader is made of.

use guardbar_codes::{Content, Decoded, Symbology};

use super::walk::Walk;
use crate::{Options, Reason};

/// How to read one symbology.
pub(crate) struct Reader {
    /// What it reads. The first names its failed attempts.
    pub symbologies: &'static [Symbology],
    /// The fewest runs that can be a start worth following.
    pub min_runs: usize,
    /// Calls [`mark`] with a quick test that every start of its symbols passes. That spares most runs a walk.
    pub mark_starts: fn(&[f32], &mut [u32]),
    /// Reads from the walk's first bar on.
    pub read: fn(&mut Walk<'_>, &Options) -> Result<Content, Reason>,
}

/// Shifts a bit into each of `marks`: whether that run, as a margin, and the nine after it pass `test`.
/// The test should not branch, so that many runs are tested at once.
#[inline(always)]
pub(super) fn mark(widths: &[f32], marks: &mut [u32], test: impl Fn(f32, &[f32; 9]) -> bool) {
    for (mark, [margin, next @ ..]) in marks.iter_mut().zip(widths.array_windows::<10>()) {
        *mark = *mark << 1 | u32::from(test(*margin, next));
    }
}

/// The content of `decoded`, whose characters also name the walk's steps from `first_step` on.
pub(super) fn content(
    symbology: Symbology,
    decoded: Decoded,
    walk: &mut Walk<'_>,
    first_step: usize,
) -> Content {
    for (step, character) in walk.steps[first_step..].iter_mut().zip(decoded.characters) {
        (step.role, step.label, step.set) = (character.role, Some(character.label.into()), character.set);
    }
    Content::new(symbology, decoded.text).with_gs1(decoded.gs1)
}
