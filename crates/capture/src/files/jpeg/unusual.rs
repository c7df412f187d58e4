//! The JPEGs that the standard allows and few programs write: a scan for each component, any sampling
//! factors, lossless. This decoder takes several times as long as the other.

use image::{DynamicImage, ImageBuffer};
use jpeg_decoder::{Decoder, Error, PixelFormat};

use crate::files::colour::from_cmyk;
use crate::files::error::FileError;
use crate::files::format::Format;
use crate::files::page::{Page, exif_orientation};

pub fn decode(bytes: &[u8]) -> Result<Page, FileError> {
    let mut decoder = Decoder::new(bytes);
    let samples = decoder.decode().map_err(|error| match error {
        Error::Unsupported(feature) => Format::Jpeg.unsupported(format_args!("{feature:?}")),
        Error::Io(error) => Format::Jpeg.unreadable(&error),
        other => Format::Jpeg.damaged(other),
    })?;
    let info = decoder.info().ok_or(Format::Jpeg.truncated())?;
    let (width, height) = (info.width.into(), info.height.into());
    let pixels = match info.pixel_format {
        PixelFormat::L8 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8),
        PixelFormat::L16 => {
            let deep = samples.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair)).collect();
            ImageBuffer::from_raw(width, height, deep).map(DynamicImage::ImageLuma16)
        }
        PixelFormat::RGB24 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8),
        PixelFormat::CMYK32 => {
            ImageBuffer::from_raw(width, height, from_cmyk(&samples, 4)).map(DynamicImage::ImageRgb8)
        }
    };
    Ok(Page::new(pixels.ok_or(Format::Jpeg.truncated())?, exif_orientation(decoder.exif_data())))
}
