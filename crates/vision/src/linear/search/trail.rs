//! The lines that a sweep has just read. Many chains of tiles lead along one line of print.

use crate::Point;
use crate::linear::binarize::Cut;

/// Streaks come in order of place, so only this many earlier tracks are compared.
const REMEMBERED: usize = 64;
/// A track repeats another if it is less than this many pixels to its side...
const SAME_PIXELS: f32 = 1.0;
/// ...and goes less than this many past its ends, which is one tile.
const SAME_END: f32 = 8.0;

/// A stretch of a line, and how it is read.
pub(super) struct Track {
    pub ends: [Point; 2],
    pub spacing: f32,
    pub cuts: &'static [Cut],
}

#[derive(Default)]
pub(super) struct Trail(Vec<Track>);

impl Trail {
    /// Adds `new` unless it repeats a track on pixels of the size `pixel`, and says whether it was added.
    pub fn add_new(&mut self, new: Track, pixel: f32) -> bool {
        let is_new = !self.0.iter().rev().take(REMEMBERED).any(|old| old.covers(&new, pixel));
        self.0.extend(is_new.then_some(new));
        is_new
    }
}

impl Track {
    fn covers(&self, other: &Self, pixel: f32) -> bool {
        let is_on_it = |point: Point| {
            let [from, to] = self.ends;
            let (direction, offset, slack) = ((to - from).unit(), point - from, SAME_END * pixel);
            offset.dot(direction.turned()).abs() < SAME_PIXELS * pixel
                && (-slack..from.distance(to) + slack).contains(&offset.dot(direction))
        };
        (self.spacing, self.cuts) == (other.spacing, other.cuts) && other.ends.into_iter().all(is_on_it)
    }
}
