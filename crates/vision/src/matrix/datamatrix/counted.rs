//! A layout whose columns and rows lie where the timing patterns show them, and not evenly, as on a can.

use guardbar_codes::matrix::Grid;
use guardbar_codes::matrix::datamatrix::Size;

use super::layout::Layout;
use crate::geometry::Quad;
use crate::matrix::bend::{Bending, SUPPLE};
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::modules::local_means;
use crate::matrix::view::View;
use crate::{Point, lanes};

/// Samples to a module.
const DENSITY: usize = 4;
/// A sample is judged by those within so many modules.
const REACH: usize = 2;
/// The shade changes when it is past their mean by this share of the side's range.
const HYSTERESIS: f32 = 0.06;
/// Modules that are nowhere so many modules from their even places are left to the even layout.
const MIN_UNEVENNESS: f32 = 0.45;
/// The error in modules of a counted place: at its timing pattern, and carried across to the L.
const NEAR_ERROR: f32 = 0.15;
const FAR_ERROR: f32 = 0.4;
/// Modules can be counted only in a picture that is about this sharp.
const BLUR: f32 = 0.3;

/// `None` unless the counts along the top and right of `outline` are those of a size, and are uneven.
pub(super) fn layout(view: &View<'_>, outline: Quad, module: f32, light_on_dark: bool) -> Option<Layout> {
    let [a, b, c, d] = outline.0;
    let inset = |from: Point, to: Point| (to - from).unit().turned() * (0.5 * module);
    let top = middles(view, a + inset(a, b), b + inset(a, b), module);
    let right = middles(view, c + inset(b, c), b + inset(b, c), module);
    // Seen in a mirror, a rectangle stands on its short side.
    let ([a, b, c, d], top, right) =
        if top.len() < right.len() { ([c, b, a, d], right, top) } else { ([a, b, c, d], top, right) };
    let size = Size::new(top.len(), right.len())?;
    let (columns, rows) = (size.columns() as f32, size.rows() as f32);
    let corner = |x: f32, y: f32, point: Point| Tie { place: Point::new(x, y), point, error: 0.01 };
    let corners =
        [corner(0.0, 0.0, a), corner(columns, 0.0, b), corner(columns, rows, c), corner(0.0, rows, d)];
    let flat = Lattice::through(size.columns(), size.rows(), &corners)?;

    let (mut anchors, mut unevenness) = (Vec::new(), 0.0_f32);
    let across = top
        .iter()
        .enumerate()
        .map(|(x, &point)| (Point::new(x as f32 + 0.5, 0.5), point, Point::new(0.0, rows - 1.0)));
    let up = right.iter().enumerate().map(|(y, &point)| {
        (Point::new(columns - 0.5, rows - 0.5 - y as f32), point, Point::new(1.0 - columns, 0.0))
    });
    // The dark ones are enough.
    for (place, point, to_finder) in across.step_by(2).chain(up.step_by(2)) {
        let along = to_finder.unit().turned();
        let shift = along * flat.bend_for(&Tie { place, point, error: NEAR_ERROR }).dot(along);
        unevenness = lanes::greater(shift.length(), unevenness);
        for (place, error) in [(place, NEAR_ERROR), (place + to_finder, FAR_ERROR)] {
            anchors.push(Tie { place, point: flat.point(place + shift), error });
        }
    }
    if unevenness < MIN_UNEVENNESS {
        return None;
    }
    let mut bending = Bending::new(&flat, SUPPLE);
    anchors.iter().for_each(|anchor| bending.tie(anchor));
    // Counting to a size is as good as a perfect correlation, once the patterns are seen to agree.
    let significance = (columns + rows).sqrt();
    Some(Layout { size, lattice: bending.lattice, anchors, light_on_dark, blur: BLUR, significance })
}

/// The middle of each run of one shade along a timing pattern, which begins dark.
fn middles(view: &View<'_>, from: Point, to: Point, module: f32) -> Vec<Point> {
    let count = ((from.distance(to) / module) as usize).clamp(1, 200) * DENSITY;
    let (step, mut greys) = ((to - from) * (1.0 / count as f32), Grid::new(count, 1, 0.0_f32));
    view.sample_line(from + step * 0.5, step, greys.cells_mut());
    let ((darkest, lightest), means) = (lanes::range(greys.cells()), local_means(&greys, REACH * DENSITY));
    let (mut edges, mut is_ink) = (vec![0], true);
    for (at, (grey, mean)) in greys.cells().iter().zip(means.cells()).enumerate().skip(DENSITY / 2) {
        if (if is_ink { grey - mean } else { mean - grey }) > HYSTERESIS * (lightest - darkest) {
            edges.push(at);
            is_ink = !is_ink;
        }
    }
    edges.push(count);
    edges.windows(2).map(|run| from + step * ((run[0] + run[1]) as f32 / 2.0)).collect()
}
