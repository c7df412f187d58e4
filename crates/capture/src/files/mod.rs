//! Image files, recognised by their content: JPEG, PNG, WebP, GIF, BMP, TIFF and HEIC.
//!
//! [`open`] and [`decode`] give a picture as a viewer shows it. [`ImageFile`] gives every page, and
//! skips the work that a barcode reader seldom needs: colour, and turning the pixels.

mod error;
mod flatten;
mod format;
mod heic;
mod jpeg;
mod plain;
mod tiff;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::FileError;
use format::Format;
use image::DynamicImage;
use image::metadata::Orientation;

/// The most pixels that a page may have. The largest phone cameras make 200 million.
pub const MAX_PIXELS: u64 = 250_000_000;
/// The largest file, which is held in memory: room for [`MAX_PIXELS`] of uncompressed 16-bit RGBA.
const MAX_BYTES: u64 = 2_000_000_000;

const PICTURE_EXTENSIONS: &[&str] = &[
    "jpg", "jpeg", "jpe", "jfif", "png", "webp", "gif", "bmp", "tif", "tiff", "heic", "heif", "hif", "avif",
];

/// The first page of an image file: upright, and 8-bit grey or RGB without transparency.
pub fn open(path: &Path) -> Result<DynamicImage, FileError> {
    Ok(ImageFile::open(path)?.page(0, Tones::Colour)?.upright())
}

/// As [`open`], for the bytes of a file.
pub fn decode(bytes: &[u8]) -> Result<DynamicImage, FileError> {
    Ok(ImageFile::read(bytes)?.page(0, Tones::Colour)?.upright())
}

/// Whether a file begins as a picture does, be it in a format that cannot be opened. A document,
/// such as a PDF, is not a picture.
pub fn is_picture(path: &Path) -> io::Result<bool> {
    let head = format::read_head(&mut File::open(path)?)?;
    Ok(match format::recognise(&head) {
        Err(FileError::Unsupported { format }) => !format::DOCUMENTS.contains(&format.as_str()),
        other => other.is_ok(),
    })
}

/// Whether a file has the extension of a picture. It then counts as one whatever it holds, so that a
/// broken one is reported.
pub fn is_named_as_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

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
    fn new(pixels: DynamicImage, orientation: Orientation) -> Self {
        Self { pixels: flatten::flatten(pixels), orientation, colour_left_out: false }
    }

    /// The pixels as a viewer shows them.
    pub fn upright(mut self) -> DynamicImage {
        self.pixels.apply_orientation(self.orientation);
        self.pixels
    }
}

/// An image file in memory, whose headers are sound and within the limits.
#[derive(Debug)]
pub struct ImageFile {
    bytes: Vec<u8>,
    format: Format,
    /// The place in the file and the size of each page.
    pages: Vec<PageHeader>,
}

#[derive(Debug, Clone, Copy)]
struct PageHeader {
    /// Where a TIFF page's directory lies. Other formats have one page.
    offset: u64,
    size: (u32, u32),
}

impl ImageFile {
    /// Loads the file at `path`.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let file = File::open(path)?;
        match file.metadata()?.len() {
            length if length > MAX_BYTES => {
                format::recognise(&format::read_head(&mut &file)?)?;
                Err(FileError::TooManyBytes)
            }
            length => Self::load(file, length as usize),
        }
    }

    /// Loads a file from a stream. What is not an image is refused after its first bytes.
    pub fn read(stream: impl Read) -> Result<Self, FileError> {
        Self::load(stream, 0)
    }

    fn load(mut stream: impl Read, expected_length: usize) -> Result<Self, FileError> {
        let mut bytes = format::read_head(&mut stream)?;
        let format = format::recognise(&bytes)?;
        bytes.reserve_exact(expected_length.saturating_sub(bytes.len()));
        stream.take(MAX_BYTES).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(FileError::TooManyBytes);
        }
        let only_page = |size| vec![PageHeader { offset: 0, size }];
        let pages = contain_panic(format, || match format {
            Format::Jpeg => jpeg::size(&bytes).map(only_page),
            Format::Heic => heic::size(&bytes).map(only_page),
            Format::Tiff => tiff::pages(&bytes),
            Format::Png | Format::Webp | Format::Gif | Format::Bmp => {
                plain::size(&bytes, format).map(only_page)
            }
        })?;
        pages.iter().try_for_each(|page| check_size(page.size))?;
        Ok(Self { bytes, format, pages })
    }

    /// The file as it was read.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many pages there are: at least one. Of an animation only the first frame counts.
    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The number of pixels in the largest page.
    pub fn largest_page(&self) -> u64 {
        self.pages.iter().map(|page| area(page.size)).max().unwrap_or(0)
    }

    /// Decodes a page, counted from 0.
    pub fn page(&self, index: usize, tones: Tones) -> Result<Page, FileError> {
        let header = self.pages.get(index).ok_or(FileError::NoSuchPage)?;
        contain_panic(self.format, || match self.format {
            Format::Jpeg => jpeg::decode(&self.bytes, tones),
            Format::Heic => heic::decode(&self.bytes),
            Format::Tiff => tiff::decode(&self.bytes, header.offset),
            Format::Png | Format::Webp | Format::Gif | Format::Bmp => plain::decode(&self.bytes, self.format),
        })
    }
}

fn area((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}

fn check_size((width, height): (u32, u32)) -> Result<(), FileError> {
    match area((width, height)) {
        0 => Err(FileError::Empty),
        1..=MAX_PIXELS => Ok(()),
        _ => Err(FileError::TooManyPixels { width, height }),
    }
}

/// A panic in an image library costs that file only.
fn contain_panic<T>(format: Format, work: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    crate::contain::contain_panic(work)
        .unwrap_or_else(|| Err(format.damaged("its decoder gave up unexpectedly")))
}

#[cfg(test)]
mod tests;
