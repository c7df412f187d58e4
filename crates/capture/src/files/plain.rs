//! PNG, WebP, GIF, BMP and PNM, which the `image` crate opens as they are.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits};

use super::error::FileError;
use super::format::Format;
use super::limits::MAX_BYTES;
use super::page::Page;

pub fn size(bytes: &[u8], format: Format) -> Result<(u32, u32), FileError> {
    // A PNG that claims a huge size trips its decoder's own limits before that tells the size.
    if let (Format::Png, Some([_, _, _, kind, width, height])) = (format, bytes.as_chunks().0.first_chunk())
        && kind == b"IHDR"
    {
        return Ok((u32::from_be_bytes(*width), u32::from_be_bytes(*height)));
    }
    Ok(decoder(bytes).map_err(|error| explain(error, format))?.dimensions())
}

pub fn decode(bytes: &[u8], format: Format) -> Result<Page, FileError> {
    let page = decoder(bytes).and_then(|mut decoder| {
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        Ok(Page::new(DynamicImage::from_decoder(decoder)?, orientation))
    });
    page.map_err(|error| explain(error, format))
}

fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder, ImageError> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_BYTES);
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(limits);
    reader.into_decoder()
}

fn explain(error: ImageError, format: Format) -> FileError {
    match error {
        ImageError::IoError(error) => format.unreadable(&error),
        ImageError::Unsupported(error) => format.unsupported(error),
        other => format.damaged(other),
    }
}
