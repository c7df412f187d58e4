//! From a QR Code's modules to its content.

use super::format::Format;
use super::version::{Version, format_places, placement};
use super::{blocks, stream};
use crate::Symbology;
use crate::matrix::correction::{self, Codeword};
use crate::matrix::decoding::{Decoding, ModulePart, QrFormat};
use crate::matrix::grid::Grid;
use crate::matrix::reed_solomon::QR_CODE;

/// Formats are tried while they fit within this many modules of the best, and no more than so many.
const FORMAT_SLACK: f32 = 2.5;
const MAX_FORMATS: usize = 3;

/// How many of the 30 format modules differ from the nearest valid format; a doubtful one counts in
/// part. The grid must have the size of a version.
pub fn format_errors(darkness: &Grid<f32>) -> f32 {
    Format::least_distance(darkness)
}

/// Takes apart a grid whose modules go from 0 (light) to 1 (dark). `None` if no version has its size.
pub fn decode(darkness: &Grid<f32>) -> Option<Decoding> {
    let version = Version::with_side(darkness.width()).filter(|_| darkness.width() == darkness.height())?;
    let formats = Format::ranked(darkness);
    let likely =
        formats.iter().take(MAX_FORMATS).take_while(|(_, errors)| *errors <= formats[0].1 + FORMAT_SLACK);
    let mut decodings = likely.map(|&(format, _)| decode_as(darkness, version, format));
    let first = decodings.next()?;
    Some(if first.content.is_some() {
        first
    } else {
        decodings.find(|other| other.content.is_some()).unwrap_or(first)
    })
}

/// The content of bare data codewords, for fuzzing the bit stream.
pub fn decode_data(data: &[u8], version: Version) -> Option<crate::Content> {
    Some(stream::parse(data, version)?.finish(Symbology::QrCode)?.0)
}

fn decode_as(darkness: &Grid<f32>, version: Version, format: Format) -> Decoding {
    let (side, level, parts) = (version.side(), format.level(), version.parts());
    let mask = Grid::from_fn(side, side, |x, y| parts[(x, y)] == ModulePart::Remainder && format.turns(x, y));
    let unmasked =
        Grid::from_fn(
            side,
            side,
            |x, y| if mask[(x, y)] { 1.0 - darkness[(x, y)] } else { darkness[(x, y)] },
        );
    let order = placement(&parts);
    let places = order.as_chunks::<8>().0;
    let mut codewords: Vec<Codeword> = (places.iter().zip(blocks::deal(version, level, places.len())))
        .map(|(&modules, (block, is_data))| Codeword::read(&unmasked, modules, block, is_data))
        .collect();
    let blocks = correction::mend(&QR_CODE, &mut codewords, blocks::reserve(version, level));

    let mut decoding = Decoding::new(parts, codewords, blocks);
    decoding.mask = Some(mask);
    decoding.format = Some(QrFormat {
        version: version.number(),
        level: ['L', 'M', 'Q', 'H'][level as usize],
        mask: format.mask(),
        bits: format.bits(),
        read: format_places(side)
            .map(|copy| copy.iter().fold(0, |bits, &place| bits << 1 | u16::from(darkness[place] > 0.5))),
    });
    if decoding.mended().is_some() {
        let mut data: Vec<&Codeword> =
            decoding.codewords.iter().filter(|codeword| codeword.is_data).collect();
        data.sort_by_key(|codeword| codeword.block);
        decoding.data = data.iter().map(|codeword| codeword.value).collect();
        decoding.set_message(Symbology::QrCode, stream::parse(&decoding.data, version));
    }
    decoding
}
