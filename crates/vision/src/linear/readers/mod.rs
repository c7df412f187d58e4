//! Stage 4: matches runs against each symbology. A reader sees widths only, never pixels or
//! colours, so light bars on dark cost nothing extra.
//!
//! To add a symbology, write its reader in a new file and list it in [`READERS`].

pub(crate) mod addon;
mod codabar;
pub(crate) mod code128;
mod code39;
mod code93;
pub(crate) mod ean;
mod itf;
mod walk;

use guardbar_codes::{Decoded, Symbology};
pub(crate) use walk::{Row, Step, Walk};

use crate::Content;
use crate::{Options, Reason};

/// Every reader. Each is tried at each run that might begin a symbol.
pub(crate) const READERS: [Reader; 8] = [
    ean::EAN_13,
    ean::EAN_8,
    ean::UPC_E,
    code128::READER,
    code39::READER,
    code93::READER,
    itf::READER,
    codabar::READER,
];

/// How to read one symbology.
pub(crate) struct Reader {
    /// What it reads. The first names its failed attempts.
    pub symbologies: &'static [Symbology],
    /// The fewest runs that can be a start worth following.
    pub min_runs: usize,
    /// Reads from the walk's first bar on.
    pub read: fn(&mut Walk<'_>, &Options) -> Result<Content, Reason>,
}

/// The content of `decoded`, whose characters also name the walk's steps from `first_step` on.
fn content(symbology: Symbology, decoded: Decoded, walk: &mut Walk<'_>, first_step: usize) -> Content {
    for (step, character) in walk.steps[first_step..].iter_mut().zip(decoded.characters) {
        (step.role, step.label, step.set) = (character.role, Some(character.label.into()), character.set);
    }
    Content::new(symbology, decoded.text).with_gs1(decoded.gs1)
}
