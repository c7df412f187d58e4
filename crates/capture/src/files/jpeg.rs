//! JPEG, straight to luma where that is enough.

use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, RgbImage};
use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::DecoderOptions;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::{JpegDecoder, SampleRatios};

use super::{FileError, Format, Page, Tones};

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
/// Enough made-up data for a few blocks of pixels.
const FILLER_LENGTH: usize = 512;

pub fn size(bytes: &[u8]) -> Result<(u32, u32), FileError> {
    let (width, height) = read_headers(bytes)?.dimensions().unwrap_or_default();
    Ok((width as u32, height as u32))
}

pub fn decode(bytes: &[u8], tones: Tones) -> Result<Page, FileError> {
    if has_end_marker(bytes) { decode_whole(bytes, tones) } else { decode_unended(bytes) }
}

fn read_headers(bytes: &[u8]) -> Result<JpegDecoder<ZCursor<&[u8]>>, FileError> {
    let options =
        DecoderOptions::default().set_strict_mode(false).set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    match decoder.decode_headers() {
        Ok(()) => Ok(decoder),
        Err(DecodeErrors::Unsupported(scheme)) => Err(Format::Jpeg.unsupported(format_args!("{scheme:?}"))),
        Err(DecodeErrors::Format(why)) if why.contains("not a power of two") => {
            Err(Format::Jpeg.unsupported("chroma sampled in thirds"))
        }
        Err(_) if !has_end_marker(bytes) => Err(Format::Jpeg.truncated()),
        Err(error) => Err(Format::Jpeg.damaged(error)),
    }
}

fn decode_whole(bytes: &[u8], tones: Tones) -> Result<Page, FileError> {
    let mut decoder = read_headers(bytes)?;
    let stored = decoder.input_colorspace();
    // With chroma halved in height only, the decoder's luma of a progressive file comes out squashed.
    let luma_is_sound = decoder.info().is_some_and(|info| info.sample_ratio != SampleRatios::V);
    let colour_left_out = tones == Tones::Grey && stored == Some(ColorSpace::YCbCr) && luma_is_sound;
    let grey = colour_left_out || stored == Some(ColorSpace::Luma);
    let wanted = if grey { ColorSpace::Luma } else { ColorSpace::RGB };
    decoder.set_options(decoder.options().jpeg_set_out_colorspace(wanted));
    let samples = decoder.decode().map_err(|error| Format::Jpeg.damaged(error))?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let pixels = if grey {
        GrayImage::from_raw(width as u32, height as u32, samples).map(DynamicImage::from)
    } else {
        RgbImage::from_raw(width as u32, height as u32, samples).map(DynamicImage::from)
    };
    Ok(Page {
        pixels: pixels.ok_or(Format::Jpeg.truncated())?,
        orientation: (decoder.exif().and_then(|exif| Orientation::from_exif_chunk(exif)))
            .unwrap_or(Orientation::NoTransforms),
        colour_left_out,
    })
}

/// A file without its end marker is whole or truncated, and the decoder does not say which. So it
/// is given two different endings: if the pixels agree, none of them came from there.
fn decode_unended(bytes: &[u8]) -> Result<Page, FileError> {
    let bytes = bytes.strip_suffix(&END_OF_IMAGE[..1]).unwrap_or(bytes);
    let ended_with = |filler: u8| {
        decode_whole(&[bytes, &[filler; FILLER_LENGTH], &END_OF_IMAGE].concat(), Tones::Colour).ok()
    };
    match (ended_with(0x00), ended_with(0xa5)) {
        (Some(one), Some(other)) if one.pixels.as_bytes() == other.pixels.as_bytes() => Ok(one),
        _ => Err(Format::Jpeg.truncated()),
    }
}

/// Whether the main picture has an end marker. A thumbnail in the headers has one of its own, and
/// a motion photo's video may follow.
fn has_end_marker(bytes: &[u8]) -> bool {
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xff, START_OF_SCAN, ..] => return rest.windows(2).rev().any(|pair| pair == END_OF_IMAGE),
            [0xff, 0x01..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            // Padding between segments.
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
}
