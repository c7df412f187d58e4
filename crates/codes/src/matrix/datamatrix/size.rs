//! The sizes of ECC 200, and the fixed patterns of each.

use crate::matrix::decoding::ModulePart;

/// One of the sizes that a Data Matrix can have.
///
/// A symbol is one or more *regions*. Each has a solid line along its left and bottom, a timing
/// pattern along its top and right, and data within.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size {
    rows: u8,
    columns: u8,
    regions_down: u8,
    regions_across: u8,
    checks: u16,
    blocks: u8,
}

const fn square(side: u8, regions: u8, checks: u16, blocks: u8) -> Size {
    Size { rows: side, columns: side, regions_down: regions, regions_across: regions, checks, blocks }
}

const fn oblong(rows: u8, columns: u8, regions: u8, checks: u16) -> Size {
    Size { rows, columns, regions_down: 1, regions_across: regions, checks, blocks: 1 }
}

impl Size {
    /// The 24 squares and 6 rectangles of ISO/IEC 16022, then the 18 rectangles of ISO/IEC 21471 (DMRE).
    pub const ALL: [Self; 48] = [
        square(10, 1, 5, 1),
        square(12, 1, 7, 1),
        square(14, 1, 10, 1),
        square(16, 1, 12, 1),
        square(18, 1, 14, 1),
        square(20, 1, 18, 1),
        square(22, 1, 20, 1),
        square(24, 1, 24, 1),
        square(26, 1, 28, 1),
        square(32, 2, 36, 1),
        square(36, 2, 42, 1),
        square(40, 2, 48, 1),
        square(44, 2, 56, 1),
        square(48, 2, 68, 1),
        square(52, 2, 84, 2),
        square(64, 4, 112, 2),
        square(72, 4, 144, 4),
        square(80, 4, 192, 4),
        square(88, 4, 224, 4),
        square(96, 4, 272, 4),
        square(104, 4, 336, 6),
        square(120, 6, 408, 6),
        square(132, 6, 496, 8),
        square(144, 6, 620, 10),
        oblong(8, 18, 1, 7),
        oblong(8, 32, 2, 11),
        oblong(12, 26, 1, 14),
        oblong(12, 36, 2, 18),
        oblong(16, 36, 2, 24),
        oblong(16, 48, 2, 28),
        oblong(8, 48, 2, 15),
        oblong(8, 64, 4, 18),
        oblong(8, 80, 4, 22),
        oblong(8, 96, 4, 28),
        oblong(8, 120, 6, 32),
        oblong(8, 144, 6, 36),
        oblong(12, 64, 4, 27),
        oblong(12, 88, 4, 36),
        oblong(16, 64, 4, 36),
        oblong(20, 36, 2, 28),
        oblong(20, 44, 2, 34),
        oblong(20, 64, 4, 42),
        oblong(22, 48, 2, 38),
        oblong(24, 48, 2, 41),
        oblong(24, 64, 4, 46),
        oblong(26, 40, 2, 38),
        oblong(26, 48, 2, 42),
        oblong(26, 64, 4, 50),
    ];

    /// The size with so many modules across and down, if there is one. None is taller than it is wide.
    pub fn new(columns: usize, rows: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|size| (size.columns(), size.rows()) == (columns, rows))
    }

    /// Its width in modules.
    #[inline]
    pub fn columns(self) -> usize {
        self.columns.into()
    }

    /// Its height in modules.
    #[inline]
    pub fn rows(self) -> usize {
        self.rows.into()
    }

    /// Whether the module is dark in every symbol of this size, or light; `None` if it holds data.
    #[inline]
    pub fn fixed(self, column: usize, row: usize) -> Option<bool> {
        let (width, height) = self.region();
        let (x, y) = (column % width, row % height);
        if x == 0 || y == height - 1 {
            Some(true)
        } else if y == 0 {
            Some(x % 2 == 0)
        } else {
            (x == width - 1).then_some(y % 2 == 1)
        }
    }

    /// The job of a module, unless a codeword lies on it.
    pub(super) fn part(self, column: usize, row: usize) -> ModulePart {
        if column == 0 || row == self.rows() - 1 {
            ModulePart::Finder
        } else if row == 0 || column == self.columns() - 1 {
            ModulePart::Timing
        } else if self.fixed(column, row).is_some() {
            ModulePart::Alignment
        } else {
            ModulePart::Remainder
        }
    }

    /// The width and height of a region, with its border.
    #[inline]
    fn region(self) -> (usize, usize) {
        ((self.columns / self.regions_across).into(), (self.rows / self.regions_down).into())
    }

    /// The width and height of the *mapping matrix*: the regions' insides, pushed together.
    pub(super) fn mapping(self) -> (usize, usize) {
        ((self.columns - 2 * self.regions_across).into(), (self.rows - 2 * self.regions_down).into())
    }

    /// The symbol's `(column, row)` for a place in the mapping matrix.
    pub(super) fn module(self, x: usize, y: usize) -> (u8, u8) {
        let (width, height) = self.region();
        let spread = |place: usize, side: usize| (place + 1 + 2 * (place / (side - 2))) as u8;
        (spread(x, width), spread(y, height))
    }

    /// How many codewords hold data. The error correction follows them.
    pub(super) fn data_codewords(self) -> usize {
        let (width, height) = self.mapping();
        width * height / 8 - usize::from(self.checks)
    }

    /// How many blocks the codewords are dealt out to.
    pub(super) fn blocks(self) -> usize {
        self.blocks.into()
    }
}
