//! The maker. A text becomes a symbol (`request`), the symbol a [`Drawing`] in millimetres (`layout`,
//! `grid`, `label`, `sheet`), and the drawing a file (`svg`, `png`, `pdf`). Letters are drawn from their outlines, so
//! a file looks the same on every computer.

mod barcode;
mod drawing;
mod grid;
mod label;
mod layout;
mod lettering;
pub mod list;
mod pdf;
mod png;
#[cfg(feature = "desktop")]
mod print;
mod request;
mod sheet;
mod style;
mod svg;

use std::path::Path;

use anyhow::{Context, bail};

pub use barcode::Barcode;
pub use drawing::Drawing;
pub use label::Label;
pub use lettering::Lettering;
pub use request::Request;
pub use sheet::{MAX_LABELS, Paper, Sheet};
pub use style::{HEIGHTS, MODULES, Style};
#[cfg(feature = "desktop")]
pub use {
    png::rasterize,
    print::Spooler,
    style::{MATRIX_MODULE, NOMINAL_MODULE},
};

use crate::output::Target;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Pdf, Self::Svg, Self::Png];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
        }
    }

    pub fn of(path: &Path) -> anyhow::Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let format = Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
        format.with_context(|| {
            format!("cannot tell the format of {}; end it in .svg, .png or .pdf", path.display())
        })
    }
}

/// Writes pages in the format that the extension names. Nothing is written unless all of it can be drawn.
pub fn save(pages: &[Drawing], target: &Target) -> anyhow::Result<()> {
    let bytes = match (Format::of(target.path())?, pages) {
        (Format::Pdf, _) => pdf::write(pages),
        (Format::Svg, [page]) => svg::write(page).into_bytes(),
        (Format::Png, [page]) => png::write(page)?,
        _ => bail!("the labels fill {} pages, and only a PDF holds more than one; save as .pdf", pages.len()),
    };
    target.write(bytes)
}
