//! What a JPEG's segments say up to its first scan. That decides which decoder can be trusted with it.

use crate::files::error::FileError;
use crate::files::format::Format;

pub const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
const START_OF_SCAN: u8 = 0xda;
const HUFFMAN_TABLES: u8 = 0xc4;
/// The markers that start a frame, each for a way of coding.
const BASELINE: u8 = 0xc0;
const EXTENDED: u8 = 0xc1;
const PROGRESSIVE: u8 = 0xc2;
const LOSSLESS: u8 = 0xc3;
const JPEG_LS: u8 = 0xf7;
/// A sampling factor of 1, across in the high half of the byte and down in the low.
const ONE_BY_ONE: u8 = 0x11;

#[derive(Debug, Default)]
pub struct Header {
    pub size: (u32, u32),
    /// Video frames leave out the standard's tables.
    pub has_huffman_tables: bool,
    /// Whether the main picture has an end marker. A thumbnail in the headers has one of its own, and
    /// a motion photo's video may follow.
    pub is_ended: bool,
    coding: u8,
    precision: u8,
    /// For each component.
    sampling: Vec<u8>,
    components_in_first_scan: usize,
}

impl Header {
    pub fn read(bytes: &[u8]) -> Result<Self, FileError> {
        let (mut header, mut rest) = (Self::default(), bytes.get(2..).unwrap_or_default());
        loop {
            rest = match *rest {
                [0xff, START_OF_SCAN, _, _, components, ..] => {
                    header.components_in_first_scan = components.into();
                    header.is_ended = rest.windows(2).rev().any(|pair| pair == END_OF_IMAGE);
                    return header.check().map(|()| header);
                }
                [0xff, marker @ 0x01..=0xfe, high, low, ..] => {
                    let length = 2 + usize::from(u16::from_be_bytes([high, low]));
                    header.note(marker, rest.get(4..length).unwrap_or_default());
                    rest.get(length..).unwrap_or_default()
                }
                // Padding between segments.
                [_, ..] => &rest[1..],
                [] => return Err(Format::Jpeg.truncated()),
            };
        }
    }

    /// Whether this is as cameras and editors write it. The fast decoder makes garbage of much else.
    pub fn is_ordinary(&self) -> bool {
        let is_interleaved = self.components_in_first_scan == self.sampling.len();
        let is_sampled_as_usual = self.sampling.split_first().is_some_and(|(luma, chroma)| {
            matches!(luma, 0x11 | 0x12 | 0x21 | 0x22) && chroma.iter().all(|&factors| factors == ONE_BY_ONE)
        });
        is_sampled_as_usual && (self.coding == PROGRESSIVE || (self.coding != LOSSLESS && is_interleaved))
    }

    fn note(&mut self, marker: u8, segment: &[u8]) {
        self.has_huffman_tables |= marker == HUFFMAN_TABLES;
        let starts_frame = matches!(marker, 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf | JPEG_LS);
        if let (true, &[precision, h1, h0, w1, w0, _count, ref components @ ..]) = (starts_frame, segment) {
            (self.coding, self.precision) = (marker, precision);
            self.size = (u16::from_be_bytes([w1, w0]).into(), u16::from_be_bytes([h1, h0]).into());
            self.sampling = components.as_chunks().0.iter().map(|&[_id, factors, _table]| factors).collect();
        }
    }

    fn check(&self) -> Result<(), FileError> {
        let is_plain_colour =
            self.precision == 8 && self.sampling.iter().all(|&factors| factors == ONE_BY_ONE);
        let variant: String = match self.coding {
            0 => return Err(Format::Jpeg.damaged("it has no frame header")),
            _ if self.size.1 == 0 && self.size.0 > 0 => "its height follows its pixels".into(),
            BASELINE | EXTENDED | PROGRESSIVE if self.precision == 8 => return Ok(()),
            LOSSLESS if self.sampling.len() == 1 || is_plain_colour => return Ok(()),
            BASELINE | EXTENDED | PROGRESSIVE => format!("{} bits", self.precision),
            LOSSLESS => "lossless, with deep or subsampled colour".into(),
            0xc9..=0xcb => return Err(FileError::ArithmeticJpeg),
            JPEG_LS => "JPEG-LS".into(),
            _ => "hierarchical".into(),
        };
        Err(Format::Jpeg.unsupported(variant))
    }
}
