//! What the data codewords of a 2D symbol say, gathered segment by segment.

use std::fmt;
use std::ops::Range;

use crate::content::charset;
use crate::{Content, Sequence, Symbology};

/// A way of packing characters into bits. It displays as its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// QR Code: three digits in 10 bits.
    Numeric,
    /// QR Code: two of 45 characters in 11 bits.
    Alphanumeric,
    /// Any byte in 8 bits. Data Matrix calls it Base 256.
    Byte,
    /// QR Code: a Japanese character in 13 bits.
    Kanji,
    /// QR Code: a Chinese character in 13 bits.
    Hanzi,
    /// Data Matrix: a character or two digits in a codeword.
    Ascii,
    /// Data Matrix: three capitals or digits in two codewords.
    C40,
    /// Data Matrix: three small letters or digits in two codewords.
    Text,
    /// Data Matrix: three characters of ANSI X12 in two codewords.
    X12,
    /// Data Matrix: four characters in three codewords.
    Edifact,
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Numeric => "numeric",
            Self::Alphanumeric => "alphanumeric",
            Self::Byte => "byte",
            Self::Kanji => "kanji",
            Self::Hanzi => "hanzi",
            Self::Ascii => "ASCII",
            Self::C40 => "C40",
            Self::Text => "text",
            Self::X12 => "X12",
            Self::Edifact => "EDIFACT",
        })
    }
}

/// A stretch of the data in one mode.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// How it is packed.
    pub mode: Mode,
    /// How many characters it has; in byte mode, how many bytes.
    pub count: usize,
    /// Where it lies in [`Decoding::data`](super::Decoding), in bits, with its mode and count.
    pub bits: Range<usize>,
    /// What it says.
    pub text: String,
}

/// A message that is being read from the data codewords.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Message {
    /// The content so far. A GS1 separator is 29, and a leading FNC1 is left out.
    pub bytes: Vec<u8>,
    /// Whether it began with FNC1.
    pub gs1: bool,
    /// Its place in a structured append.
    pub sequence: Option<Sequence>,
    /// Where in `bytes` each ECI begins, and its number.
    ecis: Vec<(usize, u32)>,
    /// Each segment, still without its text, and where in `bytes` it ends.
    segments: Vec<(Segment, usize)>,
}

impl Message {
    /// The bytes from here on are in the character set with this ECI number.
    pub fn declare(&mut self, eci: u32) {
        self.ecis.push((self.bytes.len(), eci));
    }

    /// Makes a segment of the bytes added since the last one, which took these `bits` of the data.
    pub fn end_segment(&mut self, mode: Mode, bits: Range<usize>) {
        let length = self.bytes.len() - self.segments.last().map_or(0, |(_, end)| *end);
        let count = if matches!(mode, Mode::Kanji | Mode::Hanzi) { length / 2 } else { length };
        if count > 0 {
            self.segments.push((Segment { mode, count, bits, text: String::new() }, self.bytes.len()));
        }
    }

    /// The content, and the segments with their texts. `None` if it holds nothing.
    pub fn finish(self, symbology: Symbology) -> Option<(Content, Vec<Segment>)> {
        let sets = self.character_sets();
        let text = |range: Range<usize>| -> String {
            let mut at = range.start;
            let stretches = sets[range].chunk_by(|a, b| a == b).map(|stretch| {
                at += stretch.len();
                charset::decode(&self.bytes[at - stretch.len()..at], stretch[0])
            });
            stretches.collect()
        };
        let segments =
            self.segment_bytes().map(|(segment, bytes)| Segment { text: text(bytes), ..segment.clone() });
        let (segments, text) = (segments.collect(), text(0..self.bytes.len()));
        let Self { bytes, gs1, sequence, .. } = self;
        (!bytes.is_empty())
            .then_some((Content { symbology, text, bytes: Some(bytes), gs1, sequence }, segments))
    }

    fn segment_bytes(&self) -> impl Iterator<Item = (&Segment, Range<usize>)> {
        let starts = [0].into_iter().chain(self.segments.iter().map(|(_, end)| *end));
        self.segments.iter().zip(starts).map(|((segment, end), start)| (segment, start..*end))
    }

    /// The ECI number for each byte: the one declared, or else that of its mode, or else a guess.
    fn character_sets(&self) -> Vec<u32> {
        let (mut sets, mut implied) = (vec![None; self.bytes.len()], None);
        for (segment, bytes) in self.segment_bytes() {
            implied = match segment.mode {
                Mode::Kanji => Some(charset::SHIFT_JIS),
                Mode::Hanzi => Some(charset::GB_2312),
                _ => continue,
            };
            sets[bytes].fill(implied);
        }
        for &(start, eci) in &self.ecis {
            sets[start..].fill(Some(eci));
        }
        let undeclared = self.bytes.iter().zip(&sets).filter(|(_, set)| set.is_none());
        let guess = charset::guess(&undeclared.map(|(byte, _)| *byte).collect::<Vec<u8>>(), implied);
        sets.into_iter().map(|set| set.unwrap_or(guess)).collect()
    }
}
