//! Follows the top and the bottom of a row that bends, as a long one does round a tub or over a fold.

use super::frame::Frame;
use super::join::Row;
use super::tiles::Tile;
use crate::Point;
use crate::geometry::Quad;
use crate::linear::outline;
use crate::pyramid::Pyramid;

/// The outlines of a row's tiles, in reading order. Each is clockwise from its top left as the row is read.
pub(super) struct Bend(Vec<Quad>);

impl Bend {
    pub fn follow(pyramid: &Pyramid<'_>, frame: &Frame, row: &Row<'_>) -> Self {
        let outline = |tile: &&Tile| {
            let mark = tile.near(tile.band().middle());
            let mut ends = [mark.end.min(mark.finder_end), mark.end.max(mark.finder_end)];
            if row.is_backwards() {
                ends.reverse();
            }
            outline::measure(pyramid, ends.map(|x| frame.point(x, mark.y)), frame.down.unit(), frame.module())
        };
        Self(row.tiles.iter().map(outline).collect())
    }

    /// The most by which the bars rise or fall from one tile to the next, as a share of their height.
    pub fn step(&self) -> f32 {
        let step = |[one, next]: &[Quad; 2]| {
            // The two overlap by their finder, or not at all.
            let across = ((next.at(0.0, 0.5) - one.at(0.0, 0.5)).dot(one.direction()) / one.width()).min(1.0);
            let [top, bottom] =
                [0.0, 1.0].map(|down| (next.at(0.0, down) - one.at(across, down)).dot(one.down()));
            top.abs().max(bottom.abs()) / one.height().max(next.height())
        };
        self.0.array_windows().map(step).fold(0.0, f32::max)
    }

    /// An outline that holds the whole row.
    pub fn outline(&self) -> Quad {
        let (start, end) = (self.0[0].at(0.0, 0.5), self.0[self.0.len() - 1].at(1.0, 0.5));
        let (across, down) = ((end - start).unit(), (end - start).unit().turned());
        let [[left, right], [top, bottom]] = [across, down].map(|axis: Point| {
            let places = self.0.iter().flat_map(|tile| tile.0).map(|corner| (corner - start).dot(axis));
            [places.clone().fold(0.0, f32::min), places.fold(0.0, f32::max)]
        });
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        Quad(corners.map(|(x, y)| start + across * x + down * y))
    }
}
