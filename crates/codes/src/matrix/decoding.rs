//! All that was made of one grid, for any 2D symbology.

use super::correction::{Block, Codeword};
use super::grid::Grid;
use super::message::{Message, Segment};
use crate::{Content, Symbology};

/// The job of a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModulePart {
    /// By which the symbol is found: a QR Code's three squares, or the solid L of a Data Matrix.
    Finder,
    /// The light border between a QR Code's finder and the rest.
    Separator,
    /// Dark and light by turns, to count columns and rows by.
    Timing,
    /// A fixed pattern within the symbol, by which a bent grid is followed.
    Alignment,
    /// A QR Code's level and mask, and the one module beside them that is always dark.
    Format,
    /// A QR Code's version, from version 7 on.
    Version,
    /// A bit of a data codeword.
    Data,
    /// A bit of an error correction codeword.
    ErrorCorrection,
    /// Left over after the last codeword.
    Remainder,
}

/// What a QR Code says about itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct QrFormat {
    /// From 1 to 40. A side has 17 + 4 × version modules.
    pub version: u8,
    /// The level of error correction: `L`, `M`, `Q` or `H`.
    pub level: char,
    /// The number of the mask, from 0 to 7.
    pub mask: u8,
    /// The 15 format bits as they should be printed. XOR 0x5412 gives, from the top, two bits of
    /// level, three of mask and ten of error correction.
    pub bits: u16,
    /// The two copies as they were read: the one around the top left finder first.
    pub read: [u16; 2],
}

/// A grid taken apart, whether or not it could be read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Decoding {
    /// The job of each module.
    pub parts: Grid<ModulePart>,
    /// Of a QR Code, its version, level and mask: the likeliest, if it was not read.
    pub format: Option<QrFormat>,
    /// Of a QR Code, the modules that its mask turns over.
    pub mask: Option<Grid<bool>>,
    /// The codewords, in the order in which they are placed.
    pub codewords: Vec<Codeword>,
    /// The blocks of error correction.
    pub blocks: Vec<Block>,
    /// The mended data codewords in the order of the message. Empty if a block could not be mended.
    pub data: Vec<u8>,
    /// The stretches of the message. Empty if it was not read.
    pub segments: Vec<Segment>,
    /// What it holds, if it was read.
    pub content: Option<Content>,
}

impl Decoding {
    /// Marks the modules of `codewords` in `parts`, which has the rest.
    pub(crate) fn new(mut parts: Grid<ModulePart>, codewords: Vec<Codeword>, blocks: Vec<Block>) -> Self {
        for codeword in &codewords {
            let part = if codeword.is_data { ModulePart::Data } else { ModulePart::ErrorCorrection };
            codeword.modules.iter().for_each(|&(x, y)| parts[(x.into(), y.into())] = part);
        }
        Self {
            parts,
            format: None,
            mask: None,
            codewords,
            blocks,
            data: Vec::new(),
            segments: Vec::new(),
            content: None,
        }
    }

    /// Takes the content and segments of `message`, which is `None` if the data broke the rules.
    pub(crate) fn set_message(&mut self, symbology: Symbology, message: Option<Message>) {
        if let Some((content, segments)) = message.and_then(|message| message.finish(symbology)) {
            (self.content, self.segments) = (Some(content), segments);
        }
    }

    /// How many codewords error correction mended, or `None` if some block had too many errors.
    pub fn mended(&self) -> Option<usize> {
        self.blocks.iter().map(|block| block.mended).sum()
    }

    /// How many wrong codewords it could mend at most, without knowing where they are.
    pub fn capacity(&self) -> usize {
        self.blocks.iter().map(|block| block.capacity).sum()
    }

    /// The `(column, row)` of each module that error correction turned over.
    pub fn mended_modules(&self) -> impl Iterator<Item = (usize, usize)> {
        self.codewords.iter().flat_map(Codeword::mended_modules)
    }

    /// The least [`Block::margin`].
    pub fn margin(&self) -> f32 {
        self.blocks.iter().map(|block| block.margin).reduce(f32::min).unwrap_or(0.0)
    }
}
