//! TIFF: every page, in the forms that scanners, faxes and editors write.
//!
//! The `tiff` crate reads the directories. The pixels are put together here, since it ignores the fill
//! order, fails on many tiled pages, and knows neither palettes nor most fax codings.

mod chunks;
mod fax;
mod layout;
mod samples;

use std::io::Cursor;

use image::metadata::Orientation;
use layout::Layout;
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::tags::{IfdPointer, Tag};

use super::error::FileError;
use super::format::Format;
use super::page::{Page, PageHeader};

/// The bits of `NewSubfileType` that mark a preview or a mask, and not a page.
const NOT_A_PAGE: u32 = 0b101;
const DNG_VERSION: Tag = Tag::Unknown(50706);

impl From<TiffError> for FileError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(error) => Format::Tiff.unreadable(&error),
            TiffError::UnsupportedError(variant) => Format::Tiff.unsupported(variant),
            other => Format::Tiff.damaged(other),
        }
    }
}

pub fn pages(bytes: &[u8]) -> Result<Vec<PageHeader>, FileError> {
    let mut decoder = Decoder::new(Cursor::new(bytes))?;
    if decoder.find_tag(DNG_VERSION)?.is_some() {
        return Err(FileError::Unsupported { format: "camera raw DNG".into() });
    }
    let mut pages = Vec::new();
    loop {
        let kind: u32 = decoder.find_tag_unsigned(Tag::NewSubfileType)?.unwrap_or(0);
        if let (0, Some(pointer)) = (kind & NOT_A_PAGE, decoder.ifd_pointer()) {
            pages.push(PageHeader { offset: pointer.0, size: decoder.dimensions()? });
        }
        if !decoder.more_images() {
            break;
        }
        decoder.next_image()?;
    }
    // Cameras wrap their raw data in a TIFF that shows only a preview.
    if pages.is_empty() { Err(FileError::Unsupported { format: "camera raw".into() }) } else { Ok(pages) }
}

/// Decodes the page whose directory lies at `offset`.
pub fn decode(bytes: &[u8], offset: u64) -> Result<Page, FileError> {
    let mut decoder = Decoder::new(Cursor::new(bytes))?;
    let directory = decoder.read_directory(IfdPointer(offset))?;
    let mut tags = decoder.read_directory_tags(&directory);
    let layout = Layout::read(&mut tags, bytes.starts_with(b"II"))?;
    let pixels = samples::pixels(&layout, chunks::planes(&layout, bytes)?).ok_or(Format::Tiff.truncated())?;
    let orientation =
        tags.find_tag_unsigned(Tag::Orientation).ok().flatten().and_then(Orientation::from_exif);
    Ok(Page::new(pixels, orientation.unwrap_or(Orientation::NoTransforms)))
}
