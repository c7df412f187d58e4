//! Finds a symbol on a net: the rectangle whose border is most like an L and two timing patterns.

use guardbar_codes::matrix::Grid;
use guardbar_codes::matrix::datamatrix::Size;

use super::layout::Layout;
use super::net::Mesh;
use crate::Point;
use crate::matrix::bend::{Bending, FLAT};
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::modules;
use crate::matrix::view::View;

/// Modules are judged by those this near.
const REACH: usize = 4;
/// The quiet zone counts for less than the patterns, as print often crowds it.
const QUIET_WEIGHT: f32 = 0.5;
/// The least mean agreement of the border, from -1 to 1.
const MIN_AGREEMENT: f32 = 0.35;
/// So many rectangles are offered, if they are at least this share as significant as the best.
const MAX_RECTANGLES: usize = 3;
const MIN_SHARE_OF_BEST: f32 = 0.85;
/// The net may have started this many modules outside the symbol.
const START_SLACK: usize = 3;
/// The lattice is tied to the net on a grid of so many places a side, each with this error in modules.
const TIES: usize = 6;
const TIE_ERROR: f32 = 0.15;
/// A net holds only on a picture that is about this sharp, in modules.
const BLUR: f32 = 0.3;

#[derive(Debug, Clone, Copy)]
struct Rectangle {
    size: Size,
    /// The outer corner of the L on the net, and the steps along the symbol's rows and up its columns.
    corner: Point,
    across: Point,
    up: Point,
    light_on_dark: bool,
    significance: f32,
}

/// The layouts that a symbol on `mesh` may have, the likeliest first. `view` shows the picture as it is.
pub(super) fn layouts(view: &View<'_>, mesh: &Mesh) -> Vec<Layout> {
    let (width, height) = mesh.size();
    let middles = Grid::from_fn(width, height, |x, y| mesh.at(Point::new(x as f32 + 0.5, y as f32 + 0.5)));
    let mut greys = Grid::new(width, height, 0.0);
    view.sample(middles.cells(), greys.cells_mut());
    let inks = modules::darkness(&greys, REACH).map(|darkness| 2.0 * darkness - 1.0);

    let mut rectangles = rectangles(&inks, mesh.start);
    rectangles.sort_by(|a, b| b.significance.total_cmp(&a.significance));
    let least = rectangles.first().map_or(0.0, |best| MIN_SHARE_OF_BEST * best.significance);
    let likely =
        rectangles.iter().take(MAX_RECTANGLES).take_while(|rectangle| rectangle.significance >= least);
    likely.filter_map(|rectangle| lay(rectangle, mesh)).collect()
}

/// Running totals along each row: of the modules as they are, and with every second one negated.
struct Totals(Grid<(f32, f32)>);

impl Totals {
    fn new(inks: &Grid<f32>) -> Self {
        let mut total = (0.0, 0.0);
        Self(Grid::from_fn(inks.width() + 1, inks.height(), |x, y| {
            total = match x.checked_sub(1) {
                None => (0.0, 0.0),
                Some(x) => (total.0 + inks[(x, y)], total.1 + sign(x) * inks[(x, y)]),
            };
            total
        }))
    }

    /// For `length` modules from `start`: the sums on the rows `first` and `last` as solid lines, the
    /// same as timing patterns that begin dark, and the sum on the two rows outside them.
    #[inline(always)]
    fn sides(&self, start: usize, length: usize, first: usize, last: usize) -> ([f32; 2], [f32; 2], f32) {
        let sums = |row: usize| {
            let (from, to) = (self.0[(start, row)], self.0[(start + length, row)]);
            (to.0 - from.0, (to.1 - from.1) * sign(start))
        };
        let (near, far) = (sums(first), sums(last));
        ([near.0, far.0], [near.1, far.1], sums(first - 1).0 + sums(last + 1).0)
    }
}

fn sign(index: usize) -> f32 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Every rectangle around `start` that is like a symbol. `inks` go from -1 (light) to 1 (dark).
fn rectangles(inks: &Grid<f32>, start: (usize, usize)) -> Vec<Rectangle> {
    let (rows, columns) = (Totals::new(inks), Totals::new(&inks.transposed()));
    let firsts = |start: usize, length: usize, room: usize| {
        start.saturating_sub(length + START_SLACK).max(1)
            ..(start + START_SLACK).min(room.saturating_sub(length))
    };
    let mut rectangles = Vec::new();
    for (size, is_standing) in Size::ALL.into_iter().flat_map(|size| [(size, false), (size, true)]) {
        if is_standing && size.columns() == size.rows() {
            continue;
        }
        let (width, height) =
            if is_standing { (size.rows(), size.columns()) } else { (size.columns(), size.rows()) };
        let modules = 2.0 * (width + height) as f32;
        for y in firsts(start.1, height, inks.height()) {
            for x in firsts(start.0, width, inks.width()) {
                let (solid_rows, timing_rows, above_and_below) = rows.sides(x, width, y, y + height - 1);
                let (solid_columns, timing_columns, beside) = columns.sides(y, height, x, x + width - 1);
                // The corner of the L is at the left or right, and at the top or bottom.
                for (right, bottom) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let solid = solid_rows[bottom] + solid_columns[right];
                    let timing =
                        sign(right) * timing_rows[1 - bottom] + sign(bottom) * timing_columns[1 - right];
                    let score = solid + timing - QUIET_WEIGHT * (above_and_below + beside);
                    // An edge of a label is solid and quiet too, so the timing must agree by itself.
                    if score.abs() < MIN_AGREEMENT * (1.0 + QUIET_WEIGHT) * modules
                        || timing * score.signum() < MIN_AGREEMENT * modules / 2.0
                    {
                        continue;
                    }
                    let (mut across, mut up) = (Point::new(sign(right), 0.0), Point::new(0.0, sign(bottom)));
                    // A square is laid unmirrored; reading tries it both ways.
                    if is_standing || (width == height && right == bottom) {
                        (across, up) = (up, across);
                    }
                    let corner = Point::new((x + right * width) as f32, (y + bottom * height) as f32);
                    let (light_on_dark, significance) =
                        (score < 0.0, score.abs() / (1.0 + QUIET_WEIGHT) / (2.0 * modules).sqrt());
                    rectangles.push(Rectangle { size, corner, across, up, light_on_dark, significance });
                }
            }
        }
    }
    rectangles
}

fn lay(rectangle: &Rectangle, mesh: &Mesh) -> Option<Layout> {
    let Rectangle { size, corner, across, up, light_on_dark, significance } = *rectangle;
    let (columns, rows) = (size.columns() as f32, size.rows() as f32);
    let tie = |right: f32, down: f32| {
        let place = Point::new(right * columns, down * rows);
        Tie { place, point: mesh.at(corner + across * place.x + up * (rows - place.y)), error: TIE_ERROR }
    };
    let share = |tie: usize| (tie as f32 + 0.5) / TIES as f32;
    let anchors: Vec<Tie> = (0..TIES * TIES).map(|at| tie(share(at % TIES), share(at / TIES))).collect();
    let flat = Lattice::through(size.columns(), size.rows(), &anchors)?;
    let mut lattice = Bending::new(&flat, FLAT).lattice;
    let (wide, tall) = (lattice.bend.width() - 1, lattice.bend.height() - 1);
    let bend = |x: usize, y: usize| lattice.bend_for(&tie(x as f32 / wide as f32, y as f32 / tall as f32));
    lattice.bend = Grid::from_fn(wide + 1, tall + 1, bend);
    Some(Layout { size, lattice, anchors, light_on_dark, blur: BLUR, significance })
}
