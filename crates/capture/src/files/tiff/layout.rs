//! How a TIFF page stores its samples, as its directory says.

use tiff::decoder::IfdDecoder;
use tiff::tags::Tag;

use crate::files::error::FileError;
use crate::files::format::Format;
use crate::files::limits::MAX_BYTES;

const T4_OPTIONS: Tag = Tag::Unknown(292);
/// The values of tags, from the TIFF 6.0 specification.
const TWO_DIMENSIONAL: usize = 1;
const LOWEST_BIT_FIRST: usize = 2;
const IN_PLANES: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    None,
    Fax(Fax),
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fax {
    Huffman,
    Group3 { is_two_dimensional: bool },
    Group4,
}

/// What was stored in place of each sample, so that it compresses better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Predictor {
    None,
    /// Its difference from the pixel before.
    Horizontal,
    /// A row's bytes by significance, each as its difference from the one before.
    FloatingPoint,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Colour {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    /// All its reds, then greens, then blues.
    Palette(Vec<u16>),
    Cmyk,
    YCbCr,
    Lab,
}

impl Colour {
    pub fn channels(&self) -> usize {
        match self {
            Self::WhiteIsZero | Self::BlackIsZero | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr | Self::Lab => 3,
            Self::Cmyk => 4,
        }
    }
}

#[derive(Debug)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    /// Of each sample.
    pub bits: usize,
    /// Of each pixel, in all planes together.
    pub samples: usize,
    pub planes: usize,
    pub number: Number,
    pub is_little_endian: bool,
    pub colour: Colour,
    /// Whether the first sample after the colour is opacity.
    pub has_alpha: bool,
    pub compression: Compression,
    pub predictor: Predictor,
    pub is_lowest_bit_first: bool,
    pub jpeg_tables: Vec<u8>,
    /// The size of a strip or tile.
    pub chunk_width: usize,
    pub chunk_height: usize,
    /// The offset and length of each, row by row and then plane by plane.
    pub chunks: Vec<(usize, usize)>,
}

impl Layout {
    pub fn read(tags: &mut IfdDecoder<'_>, is_little_endian: bool) -> Result<Self, FileError> {
        let mut list =
            |tag| Ok::<_, FileError>(tags.find_tag_unsigned_vec::<usize>(tag)?.unwrap_or_default());
        let is_tiled = !list(Tag::TileOffsets)?.is_empty();
        let (offsets, lengths) = match is_tiled {
            true => (list(Tag::TileOffsets)?, list(Tag::TileByteCounts)?),
            false => (list(Tag::StripOffsets)?, list(Tag::StripByteCounts)?),
        };
        let palette = list(Tag::ColorMap)?.into_iter().map(|level| level as u16).collect();
        let jpeg_tables = list(Tag::JPEGTables)?.into_iter().map(|byte| byte as u8).collect();
        let mut value = |tag, default| Ok::<_, FileError>(list(tag)?.first().copied().unwrap_or(default));
        let (width, height) = (value(Tag::ImageWidth, 0)?, value(Tag::ImageLength, 0)?);
        let samples = value(Tag::SamplesPerPixel, 1)?;
        let compression = compression(value(Tag::Compression, 1)?, value(T4_OPTIONS, 0)?)?;
        let colour = colour(value(Tag::PhotometricInterpretation, 0)?, palette)?;
        // Within a JPEG, the subsampling is that decoder's business.
        if colour == Colour::YCbCr
            && compression != Compression::Jpeg
            && value(Tag::ChromaSubsampling, 1)? > 1
        {
            return Err(Format::Tiff.unsupported("subsampled YCbCr"));
        }
        let layout = Self {
            width,
            height,
            bits: value(Tag::BitsPerSample, 1)?,
            samples,
            planes: if value(Tag::PlanarConfiguration, 1)? == IN_PLANES { samples } else { 1 },
            number: match value(Tag::SampleFormat, 1)? {
                2 => Number::Signed,
                3 => Number::Float,
                5 | 6 => return Err(Format::Tiff.unsupported("complex numbers")),
                _ => Number::Unsigned,
            },
            is_little_endian,
            has_alpha: samples > colour.channels() && value(Tag::ExtraSamples, 1)? != 0,
            colour,
            compression,
            predictor: match (compression, value(Tag::Predictor, 1)?) {
                (Compression::Lzw | Compression::Deflate, 2) => Predictor::Horizontal,
                (Compression::Lzw | Compression::Deflate, 3) => Predictor::FloatingPoint,
                _ => Predictor::None,
            },
            is_lowest_bit_first: value(Tag::FillOrder, 1)? == LOWEST_BIT_FIRST,
            jpeg_tables,
            chunk_width: if is_tiled { value(Tag::TileWidth, 0)? } else { width },
            chunk_height: match is_tiled {
                true => value(Tag::TileLength, 0)?,
                false => value(Tag::RowsPerStrip, height)?.min(height),
            },
            chunks: offsets.into_iter().zip(lengths).collect(),
        };
        layout.check().map(|()| layout)
    }

    /// The samples of one pixel that lie together.
    pub fn samples_in_plane(&self) -> usize {
        self.samples / self.planes
    }

    /// The bytes of so many pixels in one plane. Every row starts on a fresh byte.
    pub fn row_length(&self, pixels: usize) -> usize {
        (pixels * self.samples_in_plane() * self.bits).div_ceil(8)
    }

    fn check(&self) -> Result<(), FileError> {
        let bytes = |width: usize, height: usize| {
            [height, self.samples, self.bits]
                .into_iter()
                .fold(width as u64, |all, one| all.saturating_mul(one as u64))
                / 8
        };
        let is_known_depth = match (self.number, self.predictor) {
            (Number::Float, _) => matches!(self.bits, 16 | 32 | 64),
            (_, Predictor::None) => matches!(self.bits, 1..=32 | 64),
            _ => matches!(self.bits, 8 | 16 | 32 | 64),
        };
        if !is_known_depth || (self.compression == Compression::Jpeg && self.bits != 8) {
            Err(Format::Tiff.unsupported(format_args!("these {}-bit samples", self.bits)))
        } else if self.samples < self.colour.channels() || self.chunk_width == 0 || self.chunk_height == 0 {
            Err(Format::Tiff.damaged("its tags contradict each other"))
        } else if bytes(self.width, self.height).max(bytes(self.chunk_width, self.chunk_height)) > MAX_BYTES {
            Err(FileError::TooManyBytes)
        } else if self.chunk_width < self.width
            && !self.chunk_width.is_multiple_of(8)
            && !self.bits.is_multiple_of(8)
        {
            Err(Format::Tiff.unsupported("tiles that end within a byte"))
        } else {
            Ok(())
        }
    }
}

fn compression(tag: usize, t4_options: usize) -> Result<Compression, FileError> {
    let name = match tag {
        1 => return Ok(Compression::None),
        2 => return Ok(Compression::Fax(Fax::Huffman)),
        3 => {
            return Ok(Compression::Fax(Fax::Group3 {
                is_two_dimensional: t4_options & TWO_DIMENSIONAL != 0,
            }));
        }
        4 => return Ok(Compression::Fax(Fax::Group4)),
        5 => return Ok(Compression::Lzw),
        7 => return Ok(Compression::Jpeg),
        8 | 32946 => return Ok(Compression::Deflate),
        32773 => return Ok(Compression::PackBits),
        6 => "old-style JPEG",
        34661 => "JBIG",
        34676 | 34677 => "LogLuv",
        34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        _ => return Err(Format::Tiff.unsupported(format_args!("compression {tag}"))),
    };
    Err(Format::Tiff.unsupported(format_args!("{name} compression")))
}

fn colour(photometric: usize, palette: Vec<u16>) -> Result<Colour, FileError> {
    Ok(match photometric {
        0 => Colour::WhiteIsZero,
        1 => Colour::BlackIsZero,
        2 => Colour::Rgb,
        3 => Colour::Palette(palette),
        5 => Colour::Cmyk,
        6 => Colour::YCbCr,
        8..=10 => Colour::Lab,
        _ => return Err(Format::Tiff.unsupported(format_args!("colour model {photometric}"))),
    })
}
