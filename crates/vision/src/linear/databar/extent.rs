//! Where a symbol lies, and on what ground.

use super::join::{Assembly, Row};
use super::matcher::{Form, Side};
use super::raster::Raster;
use super::tiles::Tile;
use crate::geometry::Quad;
use crate::linear::outline;
use crate::pyramid::Pyramid;
use crate::{Point, lanes};

/// The outline of all the rows, clockwise from the top left as it is read.
pub(super) fn outline(pyramid: &Pyramid<'_>, raster: &Raster, symbol: &Assembly<'_>) -> Quad {
    let is_backwards = symbol.rows[0].is_backwards();
    let of_row = |index: usize| row_outline(pyramid, raster, symbol, &symbol.rows[index], is_backwards);
    let (first, count) = (of_row(0), symbol.rows.len());
    if count == 1 {
        return first;
    }
    // The corners on the far side of the last row, which in a mirror image is the top.
    let (left, right, outwards) = if symbol.is_upwards == is_backwards { (3, 2, 1.0) } else { (0, 1, -1.0) };
    let (last, mut corners) = (of_row(count - 1), first.0);
    (corners[left], corners[right]) = (last.0[left], last.0[right]);
    if symbol.rows[count - 1].tiles.len() < symbol.rows[0].tiles.len() {
        // The last row is short, so the one before it shows where its far corner would be.
        let full = if count == 2 { first } else { of_row(count - 2) };
        let beyond = full.0[left].distance(last.0[left]) / full.0[0].distance(full.0[3]).max(1.0);
        corners[right] = full.0[right] + (full.0[2] - full.0[1]) * (outwards * beyond);
    }
    Quad(corners)
}

fn row_outline(
    pyramid: &Pyramid<'_>,
    raster: &Raster,
    symbol: &Assembly<'_>,
    row: &Row<'_>,
    is_backwards: bool,
) -> Quad {
    /// Bars that stop this many modules short of the last line to read them were lost at a scratch.
    const MAX_SHORTFALL: f32 = 5.0;
    /// A tile of this many lines is not chance.
    const SURE_LINES: usize = 3;
    let (frame, band) = (&raster.frame, row.band());
    let end = |finish: bool, y: f32| {
        let mark = row.outer_tile(finish).near(y);
        let (finder, edge) = (mark.seen.finder, row.outer_edge(finish, mark));
        // After a space the guard's first element is the last bar; after a bar, its second.
        let is_like_finder = finder.form != Form::Limited || mark.seen.side == Side::Before;
        let guard =
            if (finder.starts_dark == symbol.is_light_on_dark()) == is_like_finder { 1.0 } else { 2.0 };
        let module = (mark.finder_end - mark.joint).abs() / finder.modules();
        frame.point(edge + guard * module.copysign(edge - mark.joint), mark.y)
    };
    let ends = |y: f32| [false, true].map(|finish| end(finish != (row.is_backwards() != is_backwards), y));
    let measured = outline::measure(pyramid, ends(band.middle()), frame.down.unit(), frame.module());
    let [one, other] = [0.0, 1.0].map(|down| frame.place(measured.at(0.5, down)).1);
    let (top, bottom) = (one.min(other), one.max(other));
    let is_cut_short = top > band.top + MAX_SHORTFALL || bottom < band.bottom - MAX_SHORTFALL;
    // The bars of a like symbol that touches this one seem to go on.
    let is_neighbour = |other: &Tile| {
        let mark = other.near(other.band().middle());
        other.marks.len() >= SURE_LINES
            && other.band().overlap(band).is_none()
            && (top..bottom).contains(&mark.y)
            && row.tiles.iter().any(|tile| tile.near(mark.y).is_rival(mark))
    };
    if !is_cut_short && !raster.tiles.iter().any(is_neighbour) {
        return measured;
    }
    let side = |y: f32, outwards: f32| ends(y).map(|end| end + frame.down * outwards);
    let [mut top, mut bottom] = [side(band.top, -1.0), side(band.bottom, 1.0)];
    if is_backwards {
        std::mem::swap(&mut top, &mut bottom);
    }
    Quad([top[0], top[1], bottom[1], bottom[0]])
}

/// Whether what lies just above and below `outline` is darker than the symbol is on average.
pub(super) fn has_dark_ground(pyramid: &Pyramid<'_>, outline: &Quad, module: f32) -> bool {
    /// In grey levels. Beyond the border of a tight crop the bars seem to go on, which says nothing.
    const DARKER: f32 = 10.0;
    const SAMPLES: usize = 128;
    let mean = |from: Point, to: Point| {
        let mut greys = [0.0; SAMPLES];
        pyramid.sample(from, (to - from) * (1.0 / SAMPLES as f32), &mut greys);
        lanes::sum(&greys) / SAMPLES as f32
    };
    let sides = |quad: Quad| (mean(quad.0[0], quad.0[1]) + mean(quad.0[3], quad.0[2])) / 2.0;
    sides(outline.grown(0.0, 2.0 * module)) < sides(outline.grown(0.0, -2.0 * module)) - DARKER
}
