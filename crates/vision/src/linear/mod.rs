//! The family of linear codes: locate → sample → binarize → match → vote → fit → accept.

pub(crate) mod fit;
pub(crate) mod locate;
pub(crate) mod outline;
pub(crate) mod readers;
pub(crate) mod runs;
pub(crate) mod scanline;
pub(crate) mod survey;
pub(crate) mod vote;
