//! The level of error correction and the mask, which a QR Code prints twice beside its finders.

use super::version::{format_places, with_check_bits};
use crate::matrix::grid::Grid;

/// x¹⁰ + x⁸ + x⁵ + x⁴ + x² + x + 1, which protects the format bits.
const GENERATOR: u32 = 0x537;
/// Laid over the format bits so that they are never all light.
const FORMAT_MASK: u16 = 0x5412;
/// Some makers forget that mask. Such a reading must fit better by this many modules to be preferred.
const UNMASKED_HANDICAP: f32 = 2.0;

/// A level of error correction, the weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    L,
    M,
    Q,
    H,
}

/// The five bits of level and mask.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Format(u8);

impl Format {
    /// Every format with its distance from the 30 modules as read, the nearest first.
    pub fn ranked(darkness: &Grid<f32>) -> Vec<(Self, f32)> {
        let distance = distance_from(darkness);
        let nearest = |bits: u16| distance(bits).min(distance(bits ^ FORMAT_MASK) + UNMASKED_HANDICAP);
        let mut ranked: Vec<_> = (0..32).map(Self).map(|format| (format, nearest(format.bits()))).collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranked
    }

    /// The distance of the nearest format as the standard has it. Without the mask, blank paper would be one.
    pub fn least_distance(darkness: &Grid<f32>) -> f32 {
        let distance = distance_from(darkness);
        (0..32).map(|format| distance(Self(format).bits())).fold(f32::MAX, f32::min)
    }

    /// The 15 bits as printed.
    pub fn bits(self) -> u16 {
        with_check_bits(self.0.into(), GENERATOR) as u16 ^ FORMAT_MASK
    }

    pub fn level(self) -> Level {
        [Level::M, Level::L, Level::H, Level::Q][usize::from(self.0 >> 3)]
    }

    pub fn mask(self) -> u8 {
        self.0 & 7
    }

    /// Whether the mask turns over the module in column `x` and row `y`.
    pub fn turns(self, x: usize, y: usize) -> bool {
        0 == match self.mask() {
            0 => (x + y) % 2,
            1 => y % 2,
            2 => x % 3,
            3 => (x + y) % 3,
            4 => (x / 3 + y / 2) % 2,
            5 => x * y % 2 + x * y % 3,
            6 => (x * y % 2 + x * y % 3) % 2,
            _ => ((x + y) % 2 + x * y % 3) % 2,
        }
    }
}

/// How many of the modules in both copies differ from any 15 bits; a doubtful one counts in part.
fn distance_from(darkness: &Grid<f32>) -> impl Fn(u16) -> f32 {
    let [first, second] = format_places(darkness.width());
    let both: [f32; 15] = std::array::from_fn(|bit| darkness[first[bit]] + darkness[second[bit]]);
    move |bits| (0..15).map(|bit| if bits >> (14 - bit) & 1 == 1 { 2.0 - both[bit] } else { both[bit] }).sum()
}
