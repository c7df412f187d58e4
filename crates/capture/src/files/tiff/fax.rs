//! Strips and tiles in the CCITT fax codings.

use hayro_ccitt::{DecodeSettings, EncodingMode};

use super::layout::Fax;
use crate::files::error::FileError;
use crate::files::format::Format;

/// The rows, at one bit a pixel. The run that starts each row is of zeros.
pub fn decode(stored: &[u8], coding: Fax, width: usize, rows: usize) -> Result<Vec<u8>, FileError> {
    let settings = DecodeSettings {
        columns: width as u32,
        rows: rows as u32,
        end_of_block: true,
        end_of_line: matches!(coding, Fax::Group3 { .. }),
        rows_are_byte_aligned: coding == Fax::Huffman,
        encoding: match coding {
            Fax::Group3 { is_two_dimensional: true } => EncodingMode::Group3_2D,
            Fax::Group3 { .. } | Fax::Huffman => EncodingMode::Group3_1D,
            Fax::Group4 => EncodingMode::Group4,
        },
        strict: false,
        cancel: None,
    };
    // Some machines leave out the blank rows at the end, which so stay blank.
    let mut bits = vec![0; rows * width.div_ceil(8)];
    let mut sink = Rows { rows: bits.chunks_mut(width.div_ceil(8)), width };
    hayro_ccitt::decode(stored, &mut sink, &settings).map_err(|error| Format::Tiff.damaged(error))?;
    Ok(bits)
}

struct Rows<'a> {
    rows: std::slice::ChunksMut<'a, u8>,
    width: usize,
}

impl hayro_ccitt::Decoder for Rows<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let Some(row) = self.rows.next() else { return };
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(self.width, |&end| self.width.min(end as usize));
            (run[0] as usize..end).for_each(|x| row[x / 8] |= 0x80 >> (x % 8));
        }
    }
}
