//! Matches runs against each symbology. A reader sees widths only, never pixels or
//! colours, so light bars on dark cost nothing extra.
//!
//! To add a symbology, write its reader in a new file, and list it in [`READERS`] and in `scanline::mark`.

pub(crate) mod addon;
mod codabar;
pub(crate) mod code128;
mod code39;
mod code93;
pub(crate) mod ean;
mod itf;
mod reader;
mod starts;
mod walk;

pub(crate) use reader::Reader;
pub(crate) use starts::Starts;
pub(crate) use walk::{Row, Step, Walk};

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
