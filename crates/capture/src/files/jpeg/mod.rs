//! JPEG, straight to luma where that is enough.

mod header;
mod unusual;

use std::borrow::Cow;

use header::{END_OF_IMAGE, Header};
use image::{DynamicImage, GrayImage, RgbImage};
use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::DecoderOptions;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::{JpegDecoder, SampleRatios};

use super::error::FileError;
use super::format::Format;
use super::page::{Page, Tones, exif_orientation};
use crate::contain::contain_panic;

/// Enough made-up data for a few blocks of pixels.
const FILLER_LENGTH: usize = 512;
/// The segment that makes either decoder supply the standard Huffman tables, which many webcams leave out.
pub const AVI1: &[u8] = b"\xff\xe0\x00\x10AVI1\0\0\0\0\0\0\0\0\0\0";

pub fn size(bytes: &[u8]) -> Result<(u32, u32), FileError> {
    Ok(Header::read(bytes)?.size)
}

pub fn decode(bytes: &[u8], tones: Tones) -> Result<Page, FileError> {
    let header = Header::read(bytes)?;
    let bytes: Cow<_> = if header.has_huffman_tables {
        bytes.into()
    } else {
        [&bytes[..2], AVI1, &bytes[2..]].concat().into()
    };
    if header.is_ended { decode_whole(&bytes, &header, tones) } else { decode_unended(&bytes, &header) }
}

/// The samples of a TIFF's strip or tile as they are stored, and the bytes in each of its rows.
pub fn raw_samples(bytes: &[u8], most_pixels: usize) -> Result<(Vec<u8>, usize), FileError> {
    let damaged = |error: DecodeErrors| Format::Tiff.damaged(error);
    let mut decoder = read_headers(bytes).map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let stored = decoder.input_colorspace().filter(|_| (1..=most_pixels).contains(&(width * height)));
    let stored = stored.ok_or_else(|| Format::Tiff.damaged("a JPEG in it has the wrong size"))?;
    decoder.set_options(decoder.options().jpeg_set_out_colorspace(stored));
    let samples = decoder.decode().map_err(damaged)?;
    let row_length = samples.len() / height;
    Ok((samples, row_length))
}

fn read_headers(bytes: &[u8]) -> Result<JpegDecoder<ZCursor<&[u8]>>, DecodeErrors> {
    let options =
        DecoderOptions::default().set_strict_mode(false).set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers()?;
    Ok(decoder)
}

/// A file is called damaged only when both decoders have failed on it.
fn decode_whole(bytes: &[u8], header: &Header, tones: Tones) -> Result<Page, FileError> {
    let fast = header.is_ordinary().then(|| contain_panic(|| decode_fast(bytes, tones))?).flatten();
    fast.map_or_else(|| unusual::decode(bytes), Ok)
}

fn decode_fast(bytes: &[u8], tones: Tones) -> Option<Page> {
    let mut decoder = read_headers(bytes).ok()?;
    let stored = decoder.input_colorspace();
    // With chroma halved in height only, the decoder's luma of a progressive file comes out squashed.
    let luma_is_sound = decoder.info().is_some_and(|info| info.sample_ratio != SampleRatios::V);
    let colour_left_out = tones == Tones::Grey && stored == Some(ColorSpace::YCbCr) && luma_is_sound;
    let grey = colour_left_out || stored == Some(ColorSpace::Luma);
    let wanted = if grey { ColorSpace::Luma } else { ColorSpace::RGB };
    decoder.set_options(decoder.options().jpeg_set_out_colorspace(wanted));
    let samples = decoder.decode().ok()?;
    let (width, height) = decoder.dimensions()?;
    let pixels = if grey {
        DynamicImage::from(GrayImage::from_raw(width as u32, height as u32, samples)?)
    } else {
        DynamicImage::from(RgbImage::from_raw(width as u32, height as u32, samples)?)
    };
    Some(Page { pixels, orientation: exif_orientation(decoder.exif().map(Vec::as_slice)), colour_left_out })
}

/// A file without its end marker is whole or truncated, and the decoder does not say which. So it
/// is given two different endings: if the pixels agree, none of them came from there.
fn decode_unended(bytes: &[u8], header: &Header) -> Result<Page, FileError> {
    let bytes = bytes.strip_suffix(&END_OF_IMAGE[..1]).unwrap_or(bytes);
    let ended_with = |filler: u8| {
        decode_whole(&[bytes, &[filler; FILLER_LENGTH], &END_OF_IMAGE].concat(), header, Tones::Colour).ok()
    };
    match (ended_with(0x00), ended_with(0xa5)) {
        (Some(one), Some(other)) if one.pixels.as_bytes() == other.pixels.as_bytes() => Ok(one),
        _ => Err(Format::Jpeg.truncated()),
    }
}
