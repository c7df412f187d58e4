//! A record of how a 2D code was read, for drawing and teaching.
//!
//! Grids are indexed by `(column, row)` in the symbol's own frame, however it lies in the picture.

use guardbar_codes::Symbology;
use guardbar_codes::matrix::{Decoding, Grid};

use crate::Point;

/// The grid that was laid over a 2D code, and what was made of it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GridTrace {
    /// What it was read as.
    pub symbology: Symbology,
    /// Where the grid's lines cross in the picture: one more column and row than there are modules.
    pub crossings: Grid<Point>,
    /// The brightness at the middle of each module, 0 to 255.
    pub greys: Grid<f32>,
    /// Each module as read, from 0 (blank) to 1 (ink), before any mask is taken off.
    pub darkness: Grid<f32>,
    /// Whether the symbol is seen in a mirror.
    pub mirrored: bool,
    /// Whether its ink is lighter than its ground.
    pub light_on_dark: bool,
    /// The standard deviation of the blur in modules, if the modules were solved for through it.
    pub blur: Option<f32>,
    /// Of a QR Code, the finders that were seen, in the order top left, top right, bottom left.
    pub finders: Vec<FinderTrace>,
    /// The parts, format, mask, codewords, error correction and segments.
    pub decoding: Decoding,
}

impl GridTrace {
    /// The number of columns and of rows.
    pub fn size(&self) -> (usize, usize) {
        (self.darkness.width(), self.darkness.height())
    }

    /// Whether the module at `(column, row)` was read as ink, before error correction.
    pub fn bit(&self, module: (usize, usize)) -> bool {
        self.darkness[module] > 0.5
    }

    /// The corners of a module in the picture, from its own top left by its top right.
    pub fn outline(&self, (x, y): (usize, usize)) -> [Point; 4] {
        [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|crossing| self.crossings[crossing])
    }

    /// The middle of a module in the picture.
    pub fn centre(&self, module: (usize, usize)) -> Point {
        self.outline(module).into_iter().fold(Point::default(), |sum, corner| sum + corner * 0.25)
    }
}

/// One of a QR Code's three squares.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FinderTrace {
    /// Its middle.
    pub centre: Point,
    /// Where a line through its middle enters it; or, if that line is damaged, the row of pixels that found it.
    pub from: Point,
    /// Where that line leaves it.
    pub to: Point,
    /// The five runs between, in pixels: ink, blank, ink, blank, ink, ideally as 1:1:3:1:1.
    pub runs: [f32; 5],
}
