//! Image files, recognised by their content: JPEG, PNG, WebP, GIF, BMP, TIFF, HEIC, PNM and PDF.
//!
//! [`open`] and [`decode`] give a picture as a viewer shows it. [`ImageFile`] gives every page, and
//! skips the work that a barcode reader seldom needs: colour, and turning the pixels.

pub(crate) mod colour;
mod content;
mod error;
mod flatten;
mod format;
mod heic;
pub(crate) mod jpeg;
mod limits;
mod page;
mod pdf;
mod plain;
mod tiff;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use content::Content;
pub use error::FileError;
use format::Format;
use image::DynamicImage;
pub use limits::MAX_PIXELS;
use limits::{MAX_BYTES, area};
use page::PageHeader;
pub use page::{Page, Tones};

/// A PDF over this size stays on the disk while its pages are drawn.
const MAX_PDF_BYTES_IN_MEMORY: u64 = 4_000_000;
/// A PDF's pages have no size until they are drawn. This is A4 at 600 dpi.
const PDF_PAGE_PIXELS: u64 = 35_000_000;

const PICTURE_EXTENSIONS: &[&str] = &[
    "jpg", "jpeg", "jpe", "jfif", "png", "webp", "gif", "bmp", "tif", "tiff", "heic", "heif", "hif", "avif",
    "pbm", "pgm", "ppm", "pnm",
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
        other => other.is_ok_and(|format| format != Format::Pdf),
    })
}

/// Whether this is an ordinary file that begins as a PDF does.
pub fn is_pdf(path: &Path) -> bool {
    let head = || format::read_head(&mut File::open(path)?);
    path.is_file() && head().is_ok_and(|head| matches!(format::recognise(&head), Ok(Format::Pdf)))
}

/// Whether a file has the extension of a picture. It then counts as one whatever it holds, so that a
/// broken one is reported.
pub fn is_named_as_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// An image file or a PDF, whose headers are sound and within the limits.
#[derive(Debug)]
pub struct ImageFile {
    content: Arc<Content>,
    format: Format,
    pages: Pages,
}

#[derive(Debug)]
enum Pages {
    Stored(Vec<PageHeader>),
    Drawn(Box<pdf::Document>),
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
            length if length > MAX_PDF_BYTES_IN_MEMORY && is_pdf(path) => match Content::map(&file) {
                Ok(content) => Self::new(content, Format::Pdf),
                // Not every file system can map a file.
                Err(_) => Self::load(file, length as usize),
            },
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
        Self::new(Content::InMemory(bytes), format)
    }

    fn new(content: Content, format: Format) -> Result<Self, FileError> {
        let content = Arc::new(content);
        let bytes = (*content).as_ref();
        let only_page = |size| Pages::Stored(vec![PageHeader { offset: 0, size }]);
        let pages = contain_panic(format, || match format {
            Format::Jpeg => jpeg::size(bytes).map(only_page),
            Format::Heic => heic::size(bytes).map(only_page),
            Format::Tiff => tiff::pages(bytes).map(Pages::Stored),
            Format::Pdf => Ok(Pages::Drawn(pdf::Document::open(Arc::clone(&content))?.into())),
            _ => plain::size(bytes, format).map(only_page),
        })?;
        if let Pages::Stored(headers) = &pages {
            headers.iter().try_for_each(|page| check_size(page.size))?;
        }
        Ok(Self { content, format, pages })
    }

    /// The file as it was read.
    pub fn bytes(&self) -> &[u8] {
        (*self.content).as_ref()
    }

    /// How many pages there are: at least one. Of an animation only the first frame counts.
    pub fn page_count(&self) -> usize {
        match &self.pages {
            Pages::Stored(headers) => headers.len(),
            Pages::Drawn(document) => document.page_count(),
        }
    }

    /// The number of pixels in the largest page. For a PDF it is an estimate.
    pub fn largest_page(&self) -> u64 {
        match &self.pages {
            Pages::Stored(headers) => headers.iter().map(|page| area(page.size)).max().unwrap_or(0),
            Pages::Drawn(_) => PDF_PAGE_PIXELS,
        }
    }

    /// Decodes a page, counted from 0.
    pub fn page(&self, index: usize, tones: Tones) -> Result<Page, FileError> {
        let header = match &self.pages {
            Pages::Stored(headers) => headers.get(index).ok_or(FileError::NoSuchPage)?,
            Pages::Drawn(document) => return contain_panic(self.format, || document.page(index)),
        };
        contain_panic(self.format, || match self.format {
            Format::Jpeg => jpeg::decode(self.bytes(), tones),
            Format::Heic => heic::decode(self.bytes()),
            Format::Tiff => tiff::decode(self.bytes(), header.offset),
            _ => plain::decode(self.bytes(), self.format),
        })
    }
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
        .unwrap_or_else(|| Err(FileError::DecoderFailed { format: format.name() }))
}

#[cfg(test)]
mod forms_tests;
#[cfg(test)]
mod tests;
