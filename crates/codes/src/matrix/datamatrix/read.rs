//! From a Data Matrix's modules to its content.

use super::placement::codeword_modules;
use super::size::Size;
use super::stream;
use crate::matrix::correction::{self, Codeword};
use crate::matrix::decoding::Decoding;
use crate::matrix::grid::Grid;
use crate::matrix::reed_solomon::DATA_MATRIX;
use crate::{Content, Symbology};

/// Takes apart a grid whose modules go from 0 (light) to 1 (dark), with its solid L at the left and
/// bottom. `None` if no symbol has its size.
pub fn decode(darkness: &Grid<f32>) -> Option<Decoding> {
    let size = Size::new(darkness.width(), darkness.height())?;
    let decoding = decode_as(darkness, size, 0);
    // In 144×144 alone the blocks differ in length. Some encoders deal its check codewords out from
    // the first block again, and others go on from where the data ended.
    let left_over = size.data_codewords() % size.blocks();
    if decoding.content.is_none() && left_over > 0 {
        return Some(decode_as(darkness, size, left_over))
            .filter(|other| other.content.is_some())
            .or(Some(decoding));
    }
    Some(decoding)
}

/// The content of bare data codewords, for fuzzing the bit stream.
pub fn decode_data(data: &[u8]) -> Option<Content> {
    Some(stream::parse(data)?.finish(Symbology::DataMatrix)?.0)
}

fn decode_as(darkness: &Grid<f32>, size: Size, block_of_first_check: usize) -> Decoding {
    let data = size.data_codewords();
    let codeword = |(index, modules): (usize, [(u8, u8); 8])| {
        let turn = if index < data { index } else { index - data + block_of_first_check };
        Codeword::read(darkness, modules, turn % size.blocks(), index < data)
    };
    let mut codewords: Vec<Codeword> = codeword_modules(size).into_iter().enumerate().map(codeword).collect();
    // The standard keeps back the odd check codeword, and three where there are many erasures. The
    // margin that `mend` demands of erasures is more than those three.
    let reserve = (codewords.len() - data) / size.blocks() % 2;
    let blocks = correction::mend(&DATA_MATRIX, &mut codewords, reserve);

    let parts = Grid::from_fn(size.columns(), size.rows(), |column, row| size.part(column, row));
    let mut decoding = Decoding::new(parts, codewords, blocks);
    if decoding.mended().is_some() {
        decoding.data = decoding.codewords[..data].iter().map(|codeword| codeword.value).collect();
        decoding.set_message(Symbology::DataMatrix, stream::parse(&decoding.data));
    }
    decoding
}
