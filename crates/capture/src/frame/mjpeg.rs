//! Repairs and decodes the JPEG frames of webcams.

use image::{GrayImage, RgbImage};
use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::DecoderOptions;
use zune_jpeg::JpegDecoder;

use super::layout::is_plausible;
use crate::contain::contain_panic;
use crate::files::jpeg::AVI1;

pub const START: [u8; 3] = [0xff, 0xd8, 0xff];
const END: [u8; 2] = [0xff, 0xd9];
const HUFFMAN_TABLE: u8 = 0xc4;
const START_OF_SCAN: u8 = 0xda;

pub fn luma(buffer: &[u8]) -> Option<GrayImage> {
    let (width, height, pixels) = decode(buffer, ColorSpace::Luma)?;
    GrayImage::from_raw(width, height, pixels)
}

pub fn colour(buffer: &[u8]) -> Option<RgbImage> {
    let (width, height, pixels) = decode(buffer, ColorSpace::RGB)?;
    RgbImage::from_raw(width, height, pixels)
}

fn decode(buffer: &[u8], colours: ColorSpace) -> Option<(u32, u32, Vec<u8>)> {
    let jpeg = repair(buffer)?;
    let decode = || {
        let options = DecoderOptions::default().jpeg_set_out_colorspace(colours);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&jpeg), options);
        decoder.decode_headers().ok()?;
        let size = decoder.info().map(|info| (u32::from(info.width), u32::from(info.height)))?;
        is_plausible(size).then_some(())?;
        Some((size.0, size.1, decoder.decode().ok()?))
    };
    contain_panic(decode).flatten()
}

/// The JPEG alone, without the padding after it, and marked if it lacks its tables.
///
/// The padding may hold the end of an older, longer frame, so the first end marker counts. A frame
/// with none is torn.
fn repair(buffer: &[u8]) -> Option<Vec<u8>> {
    let (start, rest) = buffer.split_at_checked(2)?;
    let (mut at, mut has_tables) = (0, false);
    loop {
        let [0xff, marker, high, low] = *rest.get(at..)?.first_chunk()? else { return None };
        // A marker may follow any number of 0xff bytes.
        at += if marker == 0xff { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
        has_tables |= marker == HUFFMAN_TABLE;
        if marker == START_OF_SCAN {
            break;
        }
    }
    let end = at + rest.get(at..)?.windows(END.len()).position(|pair| pair == END)? + END.len();
    Some([start, if has_tables { &[] } else { AVI1 }, &rest[..end]].concat())
}
