//! A layout that is spanned between the four sides of a bent symbol: its L, and the teeth of its timing patterns.

use guardbar_codes::matrix::Grid;
use guardbar_codes::matrix::datamatrix::Size;

use super::bent::{Arm, BentFinder};
use super::layout::Layout;
use super::teeth;
use crate::Point;
use crate::matrix::bend::{Bending, FLAT};
use crate::matrix::budget::Budget;
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::view::View;

/// The two timing patterns lead to within so many modules of one corner.
const MAX_MISMATCH: f32 = 1.5;
/// The error in modules of a tooth's place, and of one on the L, where nothing tells how far along it is.
const TOOTH_ERROR: f32 = 0.15;
const ARM_ERROR: f32 = 0.35;
/// Teeth can be told apart only in a picture that is about this sharp.
const BLUR: f32 = 0.3;

/// `None` unless teeth lead from both ends of `finder` to one corner, and are as many as a size has.
pub(super) fn layout(view: &View<'_>, finder: &BentFinder, budget: &mut Budget) -> Option<Layout> {
    let [tops, rights] = teeth::rows(view, finder, budget);
    let pairs = tops.iter().flat_map(|top| rights.iter().map(move |right| (top, right)));
    let meetings = pairs.flat_map(|(top, right)| meetings(finder, top, right));
    span(&meetings.min_by(|a, b| a.mismatch.total_cmp(&b.mismatch))?, finder.light_on_dark)
}

/// The four sides of a symbol of one size, in the picture.
struct Meeting<'a> {
    size: Size,
    top: &'a [Point],
    right: &'a [Point],
    left: &'a Arm,
    bottom: &'a Arm,
    /// The middle of the module that ends both timing patterns, and how many modules they disagree about it.
    corner: Point,
    mismatch: f32,
}

/// The sizes at which two rows of teeth meet. A walk may have missed its last tooth, or gone on round the corner.
fn meetings<'a>(
    finder: &'a BentFinder,
    top: &'a [Point],
    right: &'a [Point],
) -> impl Iterator<Item = Meeting<'a>> {
    // Seen in a mirror, a rectangle stands on its short side.
    let postures = [(top, right, &finder.left, &finder.bottom), (right, top, &finder.bottom, &finder.left)];
    Size::ALL.into_iter().flat_map(move |size| {
        let count = if size.columns() == size.rows() { 1 } else { 2 };
        postures.into_iter().take(count).filter_map(move |(top, right, left, bottom)| {
            let side = |teeth: &'a [Point], modules: usize| {
                let seen = &teeth[..teeth.len().min(modules / 2)];
                let [tooth, corner] = [2, 1].map(|back| at(seen, (modules - back) as f32 / 2.0));
                (seen.len() + 1 >= modules / 2).then_some((seen, corner, tooth.distance(corner)))
            };
            let ((top, by_top, width), (right, by_right, height)) =
                (side(top, size.columns())?, side(right, size.rows())?);
            let (corner, mismatch) =
                (by_top.lerp(by_right, 0.5), by_top.distance(by_right) / width.max(height));
            (mismatch <= MAX_MISMATCH).then_some(Meeting { size, top, right, left, bottom, corner, mismatch })
        })
    })
}

fn span(meeting: &Meeting<'_>, light_on_dark: bool) -> Option<Layout> {
    let Meeting { size, top, right, left, bottom, .. } = *meeting;
    let (columns, rows) = (size.columns() as f32, size.rows() as f32);
    let corner = |x: f32, y: f32, point: Point| Tie { place: Point::new(x, y), point, error: 0.01 };
    let corners = [
        corner(0.5, 0.5, top[0]),
        corner(columns - 0.5, 0.5, meeting.corner),
        corner(columns - 0.5, rows - 0.5, right[0]),
        corner(0.5, rows - 0.5, left.middle[0]),
    ];
    let flat = Lattice::through(size.columns(), size.rows(), &corners)?;
    let without_perspective =
        |points: &[Point]| Vec::from_iter(points.iter().map(|&point| flat.place(point)));
    let rim = Rim {
        top: without_perspective(top),
        right: without_perspective(right),
        left: without_perspective(&left.middle),
        bottom: without_perspective(&bottom.middle),
        corners: corners.map(|corner| corner.place),
    };
    let tie = |x: f32, y: f32, error: f32| {
        let place = Point::new(x, y);
        Tie { place, point: flat.point(rim.moved(place)), error }
    };
    let across = (0..top.len()).map(|tooth| 2.0 * tooth as f32 + 0.5);
    let up = (0..right.len()).map(|tooth| rows - 2.0 * tooth as f32 - 0.5);
    let anchors = across
        .flat_map(|x| [tie(x, 0.5, TOOTH_ERROR), tie(x, rows - 0.5, ARM_ERROR)])
        .chain(up.flat_map(|y| [tie(columns - 0.5, y, TOOTH_ERROR), tie(0.5, y, ARM_ERROR)]))
        .collect();
    let mut lattice = Bending::new(&flat, FLAT).lattice;
    let (wide, tall) = (lattice.bend.width() - 1, lattice.bend.height() - 1);
    lattice.bend = Grid::from_fn(wide + 1, tall + 1, |x, y| {
        let place = Point::new(columns * x as f32 / wide as f32, rows * y as f32 / tall as f32);
        rim.moved(place) - place
    });
    // Counting to a size is as good as a perfect correlation, once the patterns are seen to agree.
    let significance = (columns + rows).sqrt();
    Some(Layout { size, lattice, anchors, light_on_dark, blur: BLUR, significance })
}

/// The four sides, as places on the flat lattice through their `corners`. Each runs away from the L's corner.
struct Rim {
    top: Vec<Point>,
    right: Vec<Point>,
    left: Vec<Point>,
    bottom: Vec<Point>,
    corners: [Point; 4],
}

impl Rim {
    /// Where the bend has taken `place`: each side moves it by its share, as in a Coons patch.
    fn moved(&self, place: Point) -> Point {
        let [top_left, _, bottom_right, _] = self.corners;
        let on_top = at(&self.top, (place.x - top_left.x) / 2.0);
        let on_right = at(&self.right, (bottom_right.y - place.y) / 2.0);
        // The L has no marks, so its modules are taken to be spaced as those opposite are.
        let (x, y) = (on_top.x, on_right.y);
        let on_bottom = crossing(&self.bottom, |point| point.x - x);
        let on_left = crossing(&self.left, |point| y - point.y);
        let size = bottom_right - top_left;
        let (across, down) = ((x - top_left.x) / size.x, (y - top_left.y) / size.y);
        Point::new(
            x + (1.0 - across) * (on_left.x - top_left.x) + across * (on_right.x - bottom_right.x),
            y + (1.0 - down) * (on_top.y - top_left.y) + down * (on_bottom.y - bottom_right.y),
        )
    }
}

/// The point at `index` among two or more `points`, which may lie between them or beyond their ends.
fn at(points: &[Point], index: f32) -> Point {
    let first = (index as usize).min(points.len() - 2);
    points[first].lerp(points[first + 1], index - first as f32)
}

/// Where along two or more `points` the rising function `excess` is zero.
fn crossing(points: &[Point], excess: impl Fn(Point) -> f32) -> Point {
    let first = points[1..points.len() - 1].iter().take_while(|&&point| excess(point) < 0.0).count();
    let (before, after) = (excess(points[first]), excess(points[first + 1]));
    points[first].lerp(points[first + 1], -before / (after - before).max(0.5))
}
