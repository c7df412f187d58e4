//! From a TIFF page's strips or tiles to whole planes of stored bytes.

use std::borrow::Cow;
use std::io::Read;

use weezl::{BitOrder, LzwStatus};

use super::fax;
use super::layout::{Compression, Layout, Predictor};
use crate::files::error::FileError;
use crate::files::format::Format;
use crate::files::jpeg;

/// The planes one after the other, each in rows of [`Layout::row_length`]. Samples of whole bytes come
/// with the most significant first, as all others are stored.
pub fn planes(layout: &Layout, file: &[u8]) -> Result<Vec<u8>, FileError> {
    let (row_length, chunk_row_length) =
        (layout.row_length(layout.width), layout.row_length(layout.chunk_width));
    let mut planes = vec![0; layout.planes * layout.height * row_length];
    let mut chunks = layout.chunks.iter();
    for plane in planes.chunks_mut(layout.height * row_length) {
        for band in plane.chunks_mut(layout.chunk_height * row_length) {
            for left in (0..row_length).step_by(chunk_row_length) {
                let &(offset, length) =
                    chunks.next().ok_or_else(|| Format::Tiff.damaged("strips are missing"))?;
                // A tile that was never written is all zeros.
                if length == 0 {
                    continue;
                }
                let stored =
                    file.get(offset..offset.saturating_add(length).min(file.len())).unwrap_or_default();
                let mut chunk = match decompress(layout, stored, band.len() / row_length) {
                    Ok(chunk) if chunk.len() >= band.len() / row_length * chunk_row_length => chunk,
                    _ if stored.len() < length => return Err(Format::Tiff.truncated()),
                    Ok(_) => return Err(Format::Tiff.damaged("a strip ends early")),
                    Err(error) => return Err(error),
                };
                for (row, part) in band.chunks_mut(row_length).zip(chunk.chunks_mut(chunk_row_length)) {
                    restore(layout, part);
                    let width = chunk_row_length.min(row_length - left);
                    row[left..][..width].copy_from_slice(&part[..width]);
                }
            }
        }
    }
    Ok(planes)
}

/// The first `rows` of a strip or tile, or as much of them as it holds.
fn decompress(layout: &Layout, stored: &[u8], rows: usize) -> Result<Vec<u8>, FileError> {
    let row_length = layout.row_length(layout.chunk_width);
    let wanted = rows * row_length;
    // libtiff leaves the bits of a JPEG in their order, whatever the tag says.
    let stored: Cow<[u8]> = match layout.is_lowest_bit_first && layout.compression != Compression::Jpeg {
        true => stored.iter().map(|byte| byte.reverse_bits()).collect(),
        false => stored.into(),
    };
    match layout.compression {
        Compression::None => Ok(stored[..wanted.min(stored.len())].into()),
        Compression::PackBits => Ok(unpack_runs(&stored, wanted)),
        Compression::Lzw => lzw(&stored, wanted),
        Compression::Deflate => {
            let mut chunk = Vec::with_capacity(wanted);
            let inflated =
                flate2::read::ZlibDecoder::new(&*stored).take(wanted as u64).read_to_end(&mut chunk);
            inflated.map(|_| chunk).map_err(|error| Format::Tiff.damaged(error))
        }
        Compression::Fax(coding) => fax::decode(&stored, coding, layout.chunk_width, rows),
        Compression::Jpeg => {
            // The shared tables lose their end marker, and the chunk its start marker.
            let tables = layout.jpeg_tables.split_last_chunk::<2>().map(|(tables, _)| tables);
            let whole =
                tables.zip(stored.get(2..)).map_or(stored.to_vec(), |(tables, rest)| [tables, rest].concat());
            match jpeg::raw_samples(&whole, layout.chunk_width * layout.chunk_height.next_multiple_of(16))? {
                (samples, length) if length == row_length => Ok(samples),
                _ => Err(Format::Tiff.unsupported("JPEG data that differs from its tags")),
            }
        }
    }
}

fn lzw(mut stored: &[u8], wanted: usize) -> Result<Vec<u8>, FileError> {
    // Before TIFF 6.0 the codes went lowest bit first, which shows in the first of them.
    let mut decoder = match stored {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let (mut chunk, mut length) = (vec![0; wanted], 0);
    while length < wanted {
        let step = decoder.decode_bytes(stored, &mut chunk[length..]);
        (stored, length) = (&stored[step.consumed_in..], length + step.consumed_out);
        match step.status {
            Err(error) if length < wanted => return Err(Format::Tiff.damaged(error)),
            Ok(LzwStatus::Ok) => {}
            Ok(LzwStatus::NoProgress) if step.consumed_in + step.consumed_out > 0 => {}
            _ => break,
        }
    }
    chunk.truncate(length);
    Ok(chunk)
}

/// PackBits: a count, and then as many bytes or, if it is negative, one byte to repeat.
fn unpack_runs(mut stored: &[u8], wanted: usize) -> Vec<u8> {
    let mut chunk = Vec::with_capacity(wanted);
    while let (&[count, ref rest @ ..], true) = (stored, chunk.len() < wanted) {
        let (count, length) = (count.cast_signed(), usize::from(count.cast_signed().unsigned_abs()) + 1);
        stored = match (count, rest) {
            (i8::MIN, _) | (_, []) => rest,
            (0.., _) => {
                let (bytes, rest) = rest.split_at(length.min(rest.len()));
                chunk.extend(bytes);
                rest
            }
            (_, [byte, rest @ ..]) => {
                chunk.resize(chunk.len() + length, *byte);
                rest
            }
        };
    }
    chunk
}

/// Undoes the byte order and the predictor of one row of a chunk.
fn restore(layout: &Layout, row: &mut [u8]) {
    let (size, samples) = (layout.bits / 8, layout.samples_in_plane());
    if layout.predictor == Predictor::FloatingPoint {
        (samples..row.len()).for_each(|index| row[index] = row[index].wrapping_add(row[index - samples]));
        let (by_significance, count) = (row.to_vec(), row.len() / size);
        (0..row.len()).for_each(|index| row[index] = by_significance[index % size * count + index / size]);
        return;
    }
    if layout.is_little_endian && layout.bits > 8 && layout.bits.is_multiple_of(8) {
        row.chunks_mut(size).for_each(<[u8]>::reverse);
    }
    if layout.predictor == Predictor::Horizontal {
        let pixel = size * samples;
        for start in (pixel..row.len()).step_by(size) {
            let mut carry = 0;
            for index in (start..start + size).rev() {
                let sum = u16::from(row[index]) + u16::from(row[index - pixel]) + carry;
                (row[index], carry) = (sum as u8, sum >> 8);
            }
        }
    }
}
