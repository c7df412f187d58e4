//! A patch of parallel edges, as a parallelogram.

use crate::geometry::{Point, Quad};

/// A symbol seen at a slant is sheared, but hardly by more than 35°.
const MAX_SLOPE: f32 = 0.7;
/// Regions gain nothing in score by being wider than this many tiles: a symbol that large shows
/// on the next level too, in one piece and more cheaply.
const AMPLE_WIDTH_TILES: f32 = 20.0;

/// Where bars may be. Lengths are in pixels of the full picture.
#[derive(Debug, Clone)]
pub(crate) struct Region {
    pub centre: Point,
    /// The unit vector across the bars. It never points left.
    pub across: Point,
    /// How far the middle of the bars moves along them for each pixel across.
    pub slope: f32,
    /// A second guess at that: none if the shape was trusted, and the shape's if it was not.
    pub other_slope: f32,
    pub half_width: f32,
    pub half_height: f32,
    /// The size of the tiles in which it was found.
    pub tile: f32,
    /// The size of the pixels in which it was found.
    pub pixel: f32,
    /// How parallel its edges are, from 0 to 1.
    pub grain: f32,
    /// The share of its outline that its tiles fill.
    pub filled: f32,
    /// Its rank among regions: higher is likelier a whole barcode.
    pub score: f32,
}

impl Region {
    /// The region around tiles, each given by its centre and its grain.
    pub(super) fn around(tiles: impl Iterator<Item = (Point, Point)>, tile: f32, pixel: f32) -> Self {
        let tiles: Vec<(Point, Point)> = tiles.collect();
        let (count, tiles) = (tiles.len() as f32, tiles.iter().copied());
        let zero = (Point::default(), Point::default());
        let (places, grains) = tiles.clone().fold(zero, |sum, (place, grain)| (sum.0 + place, sum.1 + grain));
        let (mean, grain) = (places * (1.0 / count), grains.length() / count);
        let angle = grains.y.atan2(grains.x) / 2.0;
        let across = Point::new(angle.cos(), angle.sin());

        let offsets =
            tiles.map(|(place, _)| ((place - mean).dot(across), (place - mean).dot(across.turned())));
        let [wide, lean, tall] = offsets
            .clone()
            .fold([tile, 0.0, 0.0], |[wide, lean, tall], (u, v)| [wide + u * u, lean + u * v, tall + v * v]);
        // The shape tells the slope of a low region. A tall one needs none, and may have clutter attached.
        let lowness = (1.5 - 2.0 * (tall - lean * lean / wide) / wide).clamp(0.0, 1.0);
        let [slope, other_slope] = [lowness, (1.0 - lowness).round()]
            .map(|trust| (trust * lean / wide).clamp(-MAX_SLOPE, MAX_SLOPE));
        let [left, right, top, bottom] = offsets.fold([0.0_f32; 4], |[left, right, top, bottom], (u, v)| {
            [left.min(u), right.max(u), top.min(v - slope * u), bottom.max(v - slope * u)]
        });
        let (half_width, half_height) = ((right - left + tile) / 2.0, (bottom - top + tile) / 2.0);
        let middle = (left + right) / 2.0;
        let centre = mean + across * middle + across.turned() * ((top + bottom) / 2.0 + slope * middle);
        let filled = (count * tile * tile / (4.0 * half_width * half_height)).min(1.0);
        let size = (2.0 * half_width / tile).min(AMPLE_WIDTH_TILES);
        // Of two sightings of one symbol the coarser wins, by a hair.
        let score = grain * grain * filled.sqrt() * size * pixel.powf(0.1);
        Self {
            centre,
            across,
            slope,
            other_slope,
            half_width,
            half_height,
            tile,
            pixel,
            grain,
            filled,
            score,
        }
    }

    /// The unit vector along the bars.
    pub fn along(&self) -> Point {
        self.across.turned()
    }

    /// The step along a line of the given slope that goes one pixel across the bars.
    pub fn heading(&self, slope: f32) -> Point {
        self.across + self.along() * slope
    }

    pub fn quad(&self) -> Quad {
        let (right, down) = (self.heading(self.slope) * self.half_width, self.along() * self.half_height);
        let centre = self.centre;
        Quad([centre - right - down, centre + right - down, centre + right + down, centre - right + down])
    }
}
