//! The forty sizes of QR Code, and where everything lies in each.

use crate::matrix::decoding::ModulePart;
use crate::matrix::grid::Grid;

/// x¹² + x¹¹ + x¹⁰ + x⁹ + x⁸ + x⁵ + x² + 1, which protects the version bits.
const VERSION_GENERATOR: u32 = 0x1f25;
/// Smaller symbols do not print their version.
const FIRST_PRINTED: u8 = 7;
/// Any two versions differ in eight bits or more.
const MAX_VERSION_ERRORS: u32 = 3;
/// The row and the column of the timing patterns.
const TIMING: usize = 6;

/// One of the sizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u8);

impl Version {
    /// All of them, the smallest first.
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=40).map(Self)
    }

    /// The one with `side` modules on a side.
    pub fn with_side(side: usize) -> Option<Self> {
        Self::all().find(|version| version.side() == side)
    }

    /// The one that is printed beside a finder. `is_dark(outwards, along)` reads the block of 3 × 6
    /// modules: `outwards` goes towards the finder, `along` away from the symbol's edge.
    pub fn printed(is_dark: impl Fn(usize, usize) -> bool) -> Option<Self> {
        let read = (0..18).fold(0, |bits, bit| bits | u32::from(is_dark(bit % 3, bit / 3)) << bit);
        Self::all().find(|version| {
            version.bits().is_some_and(|bits| (bits ^ read).count_ones() <= MAX_VERSION_ERRORS)
        })
    }

    /// From 1 to 40.
    pub fn number(self) -> u8 {
        self.0
    }

    /// The modules on a side.
    pub fn side(self) -> usize {
        17 + 4 * usize::from(self.0)
    }

    fn bits(self) -> Option<u32> {
        (self.0 >= FIRST_PRINTED).then(|| with_check_bits(self.0.into(), VERSION_GENERATOR))
    }

    /// The `(column, row)` of the middle of each alignment pattern.
    pub fn alignments(self) -> Vec<(usize, usize)> {
        if self.0 == 1 {
            return Vec::new();
        }
        let (gaps, last) = (usize::from(self.0) / 7 + 1, self.side() - 7);
        // Even steps back from the last; the first gap takes what is left. The standard rounds one down.
        let step = if self.0 == 32 { 26 } else { (last - TIMING).div_ceil(gaps).next_multiple_of(2) };
        let lines = || (0..gaps).map(move |gap| last - gap * step).chain([TIMING]);
        let under_finder = [(TIMING, TIMING), (TIMING, last), (last, TIMING)];
        lines()
            .flat_map(|y| lines().map(move |x| (x, y)))
            .filter(|place| !under_finder.contains(place))
            .collect()
    }

    /// For each module, whether it is dark, if that is the same in all symbols of this size.
    pub fn fixed_modules(self) -> Grid<Option<bool>> {
        self.plan().map(|&(_, dark)| dark)
    }

    /// The part of each module. Those that are free for codewords count as remainder.
    pub(super) fn parts(self) -> Grid<ModulePart> {
        self.plan().map(|&(part, _)| part)
    }

    fn plan(self) -> Grid<(ModulePart, Option<bool>)> {
        let side = self.side();
        let mut plan = Grid::new(side, side, (ModulePart::Remainder, None));
        for (x, y) in format_places(side).into_iter().flatten() {
            plan[(x, y)] = (ModulePart::Format, None);
        }
        plan[(8, side - 8)] = (ModulePart::Format, Some(true));
        for along in 0..side {
            plan[(along, TIMING)] = (ModulePart::Timing, Some(along % 2 == 0));
            plan[(TIMING, along)] = plan[(along, TIMING)];
        }
        let mut rings = |(column, row): (usize, usize), rings: &[(ModulePart, bool)]| {
            let around =
                |middle: usize| (middle + 1).saturating_sub(rings.len())..side.min(middle + rings.len());
            for (x, y) in around(row).flat_map(|y| around(column).map(move |x| (x, y))) {
                let (part, dark) = rings[x.abs_diff(column).max(y.abs_diff(row))];
                plan[(x, y)] = (part, Some(dark));
            }
        };
        let (dark, light) = ((ModulePart::Finder, true), (ModulePart::Finder, false));
        for middle in [(3, 3), (side - 4, 3), (3, side - 4)] {
            rings(middle, &[dark, dark, light, dark, (ModulePart::Separator, false)]);
        }
        for middle in self.alignments() {
            rings(middle, &[true, false, true].map(|dark| (ModulePart::Alignment, dark)));
        }
        if let Some(bits) = self.bits() {
            for bit in 0..18 {
                let (x, y) = (side - 11 + bit % 3, bit / 3);
                plan[(x, y)] = (ModulePart::Version, Some(bits >> bit & 1 == 1));
                plan[(y, x)] = plan[(x, y)];
            }
        }
        plan
    }
}

/// The `(column, row)` of the format bits in both copies, the most significant first.
pub(super) fn format_places(side: usize) -> [[(usize, usize); 15]; 2] {
    let past_timing = |place: usize| place + usize::from(place >= TIMING);
    [
        std::array::from_fn(|bit| if bit < 8 { (past_timing(bit), 8) } else { (8, past_timing(14 - bit)) }),
        std::array::from_fn(|bit| if bit < 7 { (8, side - 1 - bit) } else { (side - 15 + bit, 8) }),
    ]
}

/// The free modules in the order of their bits: up and down in columns of two, from the bottom right.
pub(super) fn placement(parts: &Grid<ModulePart>) -> Vec<(u8, u8)> {
    let side = parts.width();
    let columns: Vec<usize> = (0..side).rev().filter(|&x| x != TIMING).collect();
    let mut order = Vec::with_capacity(side * side);
    for (turn, pair) in columns.chunks(2).enumerate() {
        for step in 0..side {
            let y = if turn % 2 == 0 { side - 1 - step } else { step };
            for &x in pair {
                if parts[(x, y)] == ModulePart::Remainder {
                    order.push((x as u8, y as u8));
                }
            }
        }
    }
    order
}

/// `value`, followed by the remainder that it leaves with the `generator` of a BCH code.
pub(super) fn with_check_bits(value: u32, generator: u32) -> u32 {
    let shifted = value << generator.ilog2();
    let mut remainder = shifted;
    while remainder >> generator.ilog2() != 0 {
        remainder ^= generator << (remainder.ilog2() - generator.ilog2());
    }
    shifted | remainder
}
