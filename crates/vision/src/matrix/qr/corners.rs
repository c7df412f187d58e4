//! Which finders belong to one symbol, and which corner each is.

use guardbar_codes::matrix::{Grid, qr};

use super::finder::Finder;
use super::rings::measured_along;
use crate::Point;
use crate::matrix::budget::Budget;
use crate::pyramid::Pyramid;

/// The middles of two finders lie 14 to 170 modules apart; these limits allow for error.
const MIN_APART: f32 = 10.5;
const MAX_APART: f32 = 200.0;
/// Perspective makes one finder at most this many times as large as another.
const MAX_SIZE_RATIO: f32 = 3.0;
/// Each finder is tried with so many of the others, the likeliest first.
const NEIGHBOURS: usize = 10;
/// The misfit of the shape at which three finders are no longer tried, and two.
const MAX_MISFIT: f32 = 1.0;
const MAX_PAIR_MISFIT: f32 = 0.4;
/// The same for three rings, whose axes cannot be askew.
const MAX_RING_MISFIT: f32 = 0.4;
/// Before they are measured, one side turned by a quarter misses the other by at most this share. A leaf's shape
/// passes for perspective, so it is wide.
const MAX_RING_SKEW: f32 = 0.7;
/// The work of measuring them, in the units of the budget.
const RINGS_WORK: usize = 1200;
/// Sure finders in a shape this good are a symbol, even if it is not read.
const SURE_MISFIT: f32 = 0.35;
/// Seen from near by and steeply, finders differ in size by more than this. They and their shape are still this good.
const STEEP_SIZE_RATIO: f32 = 1.3;
const STEEP_LIKENESS: f32 = 0.72;
const STEEP_MISFIT: f32 = 0.5;
/// Chance hardly ever puts three in a shape this good.
const EXACT_MISFIT: f32 = 0.05;

/// The finders of one symbol: top left, top right and bottom left, unless it is mirrored. Their axes run
/// along its rows and columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Corners {
    pub finders: [Finder; 3],
    /// The corner at which no finder was seen, and one is only supposed.
    pub missing: Option<usize>,
    /// How far the shape is from that of a symbol: 0 for a perfect one.
    pub misfit: f32,
}

impl Corners {
    /// Every three of `finders` that could be a symbol's.
    pub fn of_threes(finders: &[Finder]) -> Vec<Self> {
        let layouts = threes(finders).filter_map(|three| Self::new(three, None));
        layouts.filter(|corners| corners.misfit < MAX_MISFIT).collect()
    }

    /// The same for finders of any shape, whose axes are taken from the way they stand.
    pub fn of_rings(rings: &[Finder], pyramid: &Pyramid<'_>, budget: &mut Budget) -> Vec<Self> {
        if rings.iter().all(Finder::is_square) {
            return Vec::new();
        }
        let is_right_angle = |[corner, right, below]: &[Finder; 3]| {
            let (across, down) = (corner.place(right.centre), corner.place(below.centre));
            across.turned().distance(down) < MAX_RING_SKEW * (across.length() + down.length()) / 2.0
        };
        let measured = |[corner, right, below]: [Finder; 3]| {
            let directions = [right, below].map(|other| other.centre - corner.centre);
            let measure = |ring: Finder| measured_along(&ring, directions, pyramid);
            Self::new([measure(corner)?, measure(right)?, measure(below)?], None)
        };
        threes(rings)
            .filter(|three| !three.iter().all(Finder::is_square) && is_right_angle(three))
            .take_while(|_| budget.spend(RINGS_WORK).is_some())
            .filter_map(measured)
            .filter(|corners| corners.misfit < MAX_RING_MISFIT)
            .collect()
    }

    /// Every way in which two of `finders` could be a symbol's, with the third hidden.
    pub fn of_twos(finders: &[Finder]) -> Vec<Self> {
        let mut all = Vec::new();
        for &one in finders {
            for other in
                neighbours(&one, finders).into_iter().filter(|other| one.is_sure() || other.is_sure())
            {
                let (line, place) = (other.centre - one.centre, one.place(other.centre));
                // A quarter turn on the symbol, which is none in the picture if that is in perspective.
                let turned = |finder: &Finder| {
                    finder.point(finder.place(finder.centre + line).turned()) - finder.centre
                };
                let supposed = |centre: Point| Finder { centre, trace: None, ..one };
                let is_diagonal = place.x.abs().min(place.y.abs()) > 0.5 * place.x.abs().max(place.y.abs());
                let layouts = if is_diagonal {
                    let corner = one.centre + line * 0.5 + (turned(&one) + turned(&other)) * 0.25;
                    vec![([supposed(corner), one, other], 0)]
                } else {
                    // In perspective its own modules miscount the way to the other.
                    let side = turned(&one) * (modules_apart(&one, &other) / place.length());
                    vec![
                        ([one, other, supposed(one.centre + side)], 2),
                        ([one, supposed(one.centre - side), other], 1),
                    ]
                };
                let layouts =
                    layouts.into_iter().filter_map(|(finders, missing)| Self::new(finders, Some(missing)));
                all.extend(layouts.filter(|corners| corners.misfit < MAX_PAIR_MISFIT));
            }
        }
        all
    }

    /// `None` if they do not go round clockwise.
    fn new(finders: [Finder; 3], missing: Option<usize>) -> Option<Self> {
        let (across, down) = (finders[1].centre - finders[0].centre, finders[2].centre - finders[0].centre);
        // They must span a corner of at least 25°.
        if across.unit().turned().dot(down.unit()) < 0.42 {
            return None;
        }
        let finders = finders.map(|finder| turned_towards(finder, across, down));
        let mut corners = Self { finders, missing, misfit: 0.0 };
        let [top_left, top_right, bottom_left] = &finders;
        let aside = |from: &Finder, to: &Finder| {
            let place = from.place(to.centre);
            place.x.abs().min(place.y.abs()) / place.length()
        };
        let askew = aside(top_left, top_right)
            + aside(top_right, top_left)
            + aside(top_left, bottom_left)
            + aside(bottom_left, top_left);
        let [columns, rows] = corners.apart();
        corners.misfit = askew / 4.0
            + 1.5 * (columns / rows).ln().abs()
            + 0.3 * (size_ratio(top_left, top_right) * size_ratio(top_left, bottom_left)).ln();
        corners.misfit.is_finite().then_some(corners)
    }

    /// The finders that were seen, each with the number of its corner.
    pub fn seen(&self) -> impl Iterator<Item = (usize, &Finder)> {
        self.finders.iter().enumerate().filter(|(corner, _)| Some(*corner) != self.missing)
    }

    /// The modules from the top left finder's middle to the next, across and down.
    pub fn apart(&self) -> [f32; 2] {
        [1, 2].map(|corner| modules_apart(&self.finders[0], &self.finders[corner]))
    }

    pub fn has(&self, finder: &Finder) -> bool {
        self.seen().any(|(_, own)| own.centre == finder.centre)
    }

    /// Whether `other` has these finders, and would lay a grid of the same size.
    pub fn is_same_as(&self, other: &Self) -> bool {
        const SAME_MODULES: f32 = 0.5;
        self.finders.iter().zip(&other.finders).all(|(own, theirs)| own.covers(theirs))
            && (self.apart()[0] - other.apart()[0]).abs() < SAME_MODULES
    }

    pub fn is_sure(&self) -> bool {
        self.misfit < SURE_MISFIT && self.seen().all(|(_, finder)| finder.is_sure())
    }

    /// Whether three finders stand as only a drawing has them. Their own axes may still be off, as where
    /// small modules were rounded to pixels.
    pub fn is_exact(&self) -> bool {
        self.missing.is_none() && self.misfit < EXACT_MISFIT
    }

    /// Whether three finders are seen so steeply that their own axes say little about the modules beside them.
    pub fn is_steep(&self) -> bool {
        let [a, b, c] = &self.finders;
        self.missing.is_none()
            && self.misfit < STEEP_MISFIT
            && size_ratio(a, b).max(size_ratio(a, c)).max(size_ratio(b, c)) > STEEP_SIZE_RATIO
            && self.finders.iter().all(|finder| finder.likeness >= STEEP_LIKENESS)
    }

    /// Lower for a likelier layout, by its shape and its finders.
    pub fn doubt(&self) -> f32 {
        self.misfit + self.seen().map(|(_, finder)| 1.0 - finder.likeness).sum::<f32>()
    }

    /// The mean blur of its finders, in modules.
    pub fn blur(&self) -> f32 {
        self.seen().map(|(_, finder)| finder.mean_blur()).sum::<f32>() / self.seen().count() as f32
    }

    /// How many of the 30 modules beside its finders differ from the nearest format. A hidden one counts half.
    pub fn format_errors(&self, pyramid: &Pyramid<'_>) -> f32 {
        // Each finder's surroundings are read by its own axes, into the corners of the smallest symbol.
        const SIDE: usize = 21;
        let mut darkness = Grid::new(SIDE, SIDE, 0.5);
        for (corner, finder) in self.seen() {
            let (row, column) = ((0..9).map(|x| (x, 8)), (0..9).map(|y| (8, y)));
            let modules: Vec<(usize, usize)> = match corner {
                0 => row.chain(column).collect(),
                1 => row.map(|(x, y)| (SIDE - 1 - x, y)).collect(),
                _ => column.map(|(x, y)| (x, SIDE - 1 - y)).collect(),
            };
            let places = modules
                .iter()
                .map(|&(x, y)| Point::new(x as f32 + 0.5, y as f32 + 0.5) - middle(corner, SIDE));
            modules
                .iter()
                .zip(read_beside(finder, places, pyramid))
                .for_each(|(&module, value)| darkness[module] = value);
        }
        qr::format_errors(&darkness).min(qr::format_errors(&darkness.transposed()))
    }
}

/// The place of a corner's finder in a symbol of `side` modules.
pub(super) fn middle(corner: usize, side: usize) -> Point {
    let along = |is_far: bool| if is_far { side as f32 - 3.5 } else { 3.5 };
    Point::new(along(corner == 1), along(corner == 2))
}

/// The darkness at `places`, which are in modules from the middle of `finder`.
pub(super) fn read_beside(
    finder: &Finder,
    places: impl Iterator<Item = Point>,
    pyramid: &Pyramid<'_>,
) -> Vec<f32> {
    let points: Vec<Point> = places.map(|place| finder.point(place)).collect();
    let mut greys = vec![0.0; points.len()];
    finder.view(pyramid).sample(&points, &mut greys);
    // Stretched, since blur leaves a single module far from its full shade.
    let darkness = |grey: f32| 0.5 + 2.0 * ((finder.paper - grey) / (finder.paper - finder.ink) - 0.5);
    greys.into_iter().map(|grey| darkness(grey).clamp(0.0, 1.0)).collect()
}

/// Each finder with every two of its neighbours, both ways round.
fn threes(finders: &[Finder]) -> impl Iterator<Item = [Finder; 3]> {
    finders.iter().flat_map(|&corner| {
        let near = neighbours(&corner, finders);
        (0..near.len().pow(2)).map(move |pair| [corner, near[pair / near.len()], near[pair % near.len()]])
    })
}

fn neighbours(finder: &Finder, all: &[Finder]) -> Vec<Finder> {
    let alike = all.iter().filter(|other| {
        other.light_on_dark == finder.light_on_dark && size_ratio(finder, other) < MAX_SIZE_RATIO
    });
    let mut near: Vec<(f32, &Finder)> = alike
        .map(|other| (modules_apart(finder, other), other))
        .filter(|(apart, _)| (MIN_APART..MAX_APART).contains(apart))
        // A large symbol's data has patterns like finders, which lie nearer than the real ones.
        .map(|(apart, other)| (apart * (1.05 - other.likeness).powi(2), other))
        .collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    near.into_iter().take(NEIGHBOURS).map(|(_, other)| *other).collect()
}

/// In perspective, the true count is the geometric mean of the counts by the modules at either end.
fn modules_apart(one: &Finder, other: &Finder) -> f32 {
    (one.place(other.centre).length() * other.place(one.centre).length()).sqrt()
}

fn size_ratio(one: &Finder, other: &Finder) -> f32 {
    let ratio = one.module() / other.module();
    ratio.max(1.0 / ratio)
}

/// `finder` with its axes turned by quarters, to lie most nearly along `across` and `down`.
fn turned_towards(finder: Finder, across: Point, down: Point) -> Finder {
    let [x, y] = finder.axes;
    let agreement = |[x, y]: &[Point; 2]| x.unit().dot(across.unit()) + y.unit().dot(down.unit());
    let turns = [[x, y], [y, x * -1.0], [x * -1.0, y * -1.0], [y * -1.0, x]];
    let axes = turns.into_iter().max_by(|a, b| agreement(a).total_cmp(&agreement(b))).unwrap_or(finder.axes);
    let is_sideways = axes == turns[1] || axes == turns[3];
    Finder { axes, blur: if is_sideways { [finder.blur[1], finder.blur[0]] } else { finder.blur }, ..finder }
}
