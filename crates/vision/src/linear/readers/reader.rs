//! What every symbology's reader is made of.

use guardbar_codes::{Content, Decoded, Symbology};

use super::starts::Starts;
use super::walk::Walk;
use crate::lanes::Lanes;
use crate::{Options, Reason};

/// How to read one symbology.
pub(crate) struct Reader {
    /// What it reads. The first names its failed attempts.
    pub symbologies: &'static [Symbology],
    /// The fewest runs that can be a start worth following.
    pub min_runs: usize,
    /// A quick test that every start of its symbols passes. That spares most runs a walk.
    pub may_start: fn(&Starts<'_>) -> Lanes,
    /// Reads from the walk's first bar on.
    pub read: fn(&mut Walk<'_>, &Options) -> Result<Content, Reason>,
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
