//! HEIC, as iPhones save it. The decoder joins the tiles and applies the rotation itself.

use heic_rs::{ChromaFormat, DecodeOptions, Error, ImageInfo, PixelLayout};
use image::metadata::Orientation;
use image::{DynamicImage, RgbImage, RgbaImage};

use super::error::FileError;
use super::format::Format;
use super::limits::MAX_PIXELS;
use super::page::Page;

pub fn size(bytes: &[u8]) -> Result<(u32, u32), FileError> {
    heic_rs::probe(bytes).map(|info| (info.width, info.height)).map_err(explain)
}

pub fn decode(bytes: &[u8]) -> Result<Page, FileError> {
    let ImageInfo { has_alpha, mirror, chroma, .. } = heic_rs::probe(bytes).map_err(explain)?;
    // One thread: on the caller's pool, a worker that waits for its tiles would start another file.
    let options = DecodeOptions::default()
        .with_layout(if has_alpha { PixelLayout::Rgba8 } else { PixelLayout::Rgb8 })
        .with_max_pixels(Some(MAX_PIXELS))
        .with_threads(Some(1));
    let image = heic_rs::decode(bytes, &options).map_err(|error| match chroma {
        // The decoder loses its way in sound files of these kinds, which phone cameras do not write.
        ChromaFormat::Yuv422 | ChromaFormat::Yuv444 => Format::Heic.unsupported("4:2:2 or 4:4:4 chroma"),
        _ => explain(error),
    })?;
    let pixels = if has_alpha {
        RgbaImage::from_raw(image.width, image.height, image.data).map(DynamicImage::from)
    } else {
        RgbImage::from_raw(image.width, image.height, image.data).map(DynamicImage::from)
    };
    // The decoder mirrors about the other axis than libheif does. The two differ by half a turn.
    let orientation = if mirror.is_some() { Orientation::Rotate180 } else { Orientation::NoTransforms };
    Ok(Page::new(pixels.ok_or(Format::Heic.truncated())?, orientation))
}

fn explain(error: Error) -> FileError {
    match error {
        Error::Truncated(_) => Format::Heic.truncated(),
        Error::Unsupported(variant) => Format::Heic.unsupported(variant),
        other => Format::Heic.damaged(other),
    }
}
