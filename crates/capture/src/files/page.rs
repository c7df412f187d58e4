//! One page of a file.

use image::DynamicImage;
use image::metadata::Orientation;

use super::flatten::flatten;

/// What the caller needs of a page's pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tones {
    /// Brightness is enough. A JPEG then decodes in about half the time; other formats keep their colour.
    Grey,
    /// Colour, if the page has any.
    Colour,
}

/// One decoded page.
#[derive(Debug)]
#[non_exhaustive]
pub struct Page {
    /// The pixels as they are stored: 8-bit grey or RGB, without transparency.
    pub pixels: DynamicImage,
    /// What a viewer does to them.
    pub orientation: Orientation,
    /// Whether the file has colour that [`Tones::Grey`] left out.
    pub colour_left_out: bool,
}

impl Page {
    pub(super) fn new(pixels: DynamicImage, orientation: Orientation) -> Self {
        Self { pixels: flatten(pixels), orientation, colour_left_out: false }
    }

    /// The pixels as a viewer shows them.
    pub fn upright(mut self) -> DynamicImage {
        self.pixels.apply_orientation(self.orientation);
        self.pixels
    }
}

#[derive(Debug, Clone, Copy)]
pub struct PageHeader {
    /// Where a TIFF page's directory lies. Other formats have one page.
    pub offset: u64,
    pub size: (u32, u32),
}

pub fn exif_orientation(exif: Option<&[u8]>) -> Orientation {
    exif.and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms)
}
