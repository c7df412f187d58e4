//! Codewords, their blocks, and how far error correction may be trusted.

use super::grid::Grid;
use super::reed_solomon::ReedSolomon;

/// Trying erasures is a search, and a search can hit a valid block by chance. So a block that needed
/// them must be so near a valid one that random codewords would be so once in 2³⁶ times.
const MIN_SEARCHED_MARGIN: f32 = 36.0;

/// Eight modules that stand for one byte.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Codeword {
    /// The `(column, row)` of each bit, the most significant first.
    pub modules: [(u8, u8); 8],
    /// The byte as it was read, with any mask taken off.
    pub read: u8,
    /// The byte after error correction; as read, if its block could not be mended.
    pub value: u8,
    /// The index of its block.
    pub block: usize,
    /// Whether it holds data, and not error correction.
    pub is_data: bool,
    /// From 0, if every module was clearly dark or light, to 8, if none could be told.
    pub doubt: f32,
}

impl Codeword {
    /// Reads it from modules that go from 0 (light) to 1 (dark).
    pub(crate) fn read(darkness: &Grid<f32>, modules: [(u8, u8); 8], block: usize, is_data: bool) -> Self {
        let (mut read, mut doubt) = (0, 0.0);
        for (x, y) in modules {
            let value = darkness[(x as usize, y as usize)];
            read = read << 1 | u8::from(value > 0.5);
            // Cubed, so that one module on the threshold outweighs several that are merely dull.
            let nearness = (1.0 - (2.0 * value - 1.0).abs()).max(0.0);
            doubt += nearness * nearness * nearness;
        }
        Self { modules, read, value: read, block, is_data, doubt }
    }

    /// The `(column, row)` of each module that error correction turned over.
    pub fn mended_modules(&self) -> impl Iterator<Item = (usize, usize)> {
        let (changed, modules) = (self.read ^ self.value, self.modules);
        (0..8)
            .filter(move |bit| changed & (0x80 >> bit) != 0)
            .map(move |bit| (modules[bit].0.into(), modules[bit].1.into()))
    }
}

/// Codewords that are checked and mended together.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// How many of them hold data.
    pub data: usize,
    /// How many hold error correction.
    pub checks: usize,
    /// How many wrong codewords it can mend without knowing where they are.
    pub capacity: usize,
    /// How many were wrong, or `None` if there were too many. With erasures this can exceed the capacity.
    pub mended: Option<usize>,
    /// How many doubtful codewords were set aside as unknown, which costs half as much as an error.
    pub erased: usize,
    /// Random codewords would come as near to a valid block once in two to the power of this.
    pub margin: f32,
}

/// Mends `codewords`, whose order within each block is the order of the code. `reserve` is the number
/// of each block's check codewords that the standard keeps for detecting errors only.
pub(crate) fn mend(code: &ReedSolomon, codewords: &mut [Codeword], reserve: usize) -> Vec<Block> {
    let mut blocks: Vec<Vec<&mut Codeword>> = Vec::new();
    for codeword in codewords {
        if blocks.len() <= codeword.block {
            blocks.resize_with(codeword.block + 1, Vec::new);
        }
        blocks[codeword.block].push(codeword);
    }
    // Once a block is lost so is the symbol, and the others are not worth the search.
    let mut may_erase = true;
    let mended = blocks.iter_mut().map(|codewords| {
        let block = mend_block(code, codewords, reserve, may_erase);
        may_erase &= block.mended.is_some();
        block
    });
    mended.collect()
}

/// Tries the block as it is, then with ever more of its most doubtful codewords erased.
fn mend_block(code: &ReedSolomon, codewords: &mut [&mut Codeword], reserve: usize, may_erase: bool) -> Block {
    let (length, data) = (codewords.len(), codewords.iter().filter(|codeword| codeword.is_data).count());
    let checks = length - data;
    let usable = checks.saturating_sub(reserve);
    let unmended = Block { data, checks, capacity: usable / 2, mended: None, erased: 0, margin: 0.0 };
    let read: Vec<u8> = codewords.iter().map(|codeword| codeword.read).collect();
    let syndromes = code.syndromes(&read, checks);
    let margin = |erased: usize, errors: usize| margin(length - erased, checks - erased, errors);

    let found = code.corrections(&syndromes, length, &[], usable / 2).map(|found| (0, found)).or_else(|| {
        let mut doubtful: Vec<usize> =
            (0..length).filter(|&place| may_erase && codewords[place].doubt > 0.0).collect();
        doubtful.sort_by(|&a, &b| codewords[b].doubt.total_cmp(&codewords[a].doubt));
        (1..=usable.min(doubtful.len())).rev().step_by(2).find_map(|erased| {
            let errors = (0..=(usable - erased) / 2)
                .rev()
                .find(|&errors| margin(erased, errors) >= MIN_SEARCHED_MARGIN)?;
            Some((erased, code.corrections(&syndromes, length, &doubtful[..erased], errors)?))
        })
    });
    let Some((erased, corrections)) = found else { return unmended };
    for &(place, difference) in &corrections {
        codewords[place].value ^= difference;
    }
    let mended = corrections.iter().filter(|(_, difference)| *difference != 0).count();
    Block { mended: Some(mended), erased, margin: margin(erased, corrections.len() - erased), ..unmended }
}

/// The bits of the checks, less those spent on saying where the errors are and what they are.
fn margin(length: usize, checks: usize, errors: usize) -> f32 {
    let choices: f64 = (0..errors).map(|chosen| (length - chosen) as f64 / (chosen + 1) as f64).product();
    8.0 * (checks - errors) as f32 - choices.log2() as f32
}

#[cfg(test)]
mod tests {
    use super::super::reed_solomon::QR_CODE;
    use super::*;

    /// A block of 28 + 16 codewords, of which the first `wrong` are wrong and have this `doubt`.
    fn mend_damaged(wrong: usize, doubt: f32) -> (Block, bool) {
        let whole = QR_CODE.encode(b"twenty-eight bytes of a text", 16);
        let codeword = |(place, &byte): (usize, &u8)| {
            let (read, doubt) = if place < wrong { (!byte, doubt) } else { (byte, 0.01) };
            Codeword { modules: [(0, 0); 8], read, value: read, block: 0, is_data: place < 28, doubt }
        };
        let mut codewords: Vec<Codeword> = whole.iter().enumerate().map(codeword).collect();
        let block = mend(&QR_CODE, &mut codewords, 0)[0];
        (block, codewords.iter().map(|codeword| codeword.value).eq(whole))
    }

    #[test]
    fn errors_are_mended_up_to_the_capacity() {
        let (block, whole) = mend_damaged(8, 0.0);
        assert_eq!((block.capacity, block.mended, block.erased, whole), (8, Some(8), 0, true));
        assert_eq!(mend_damaged(9, 0.0).0.mended, None);
    }

    #[test]
    fn doubtful_codewords_are_erased_but_a_margin_stays() {
        let (block, whole) = mend_damaged(10, 1.0);
        assert_eq!((block.mended, whole), (Some(10), true));
        assert!(block.margin >= MIN_SEARCHED_MARGIN);
        assert_eq!(mend_damaged(12, 1.0).0.mended, None);
    }
}
