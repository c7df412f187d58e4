//! Finds the alignment patterns, each from where those before it point.
//!
//! Following the grid knows a place only up to a whole module. These patterns say which module it is.

use guardbar_codes::matrix::qr::Version;

use crate::matrix::attempt::Candidate;
use crate::matrix::bend::{Bending, SUPPLE};
use crate::matrix::budget::Budget;
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::view::View;
use crate::pyramid::Pyramid;
use crate::{Point, lanes};

/// Samples to a module.
const DENSITY: usize = 3;
/// A pattern is looked for within three times the lattice's error there, but within these many modules.
const MIN_REACH: f32 = 1.5;
const MAX_REACH: f32 = 5.0;
/// It must correlate this well with the model, after this much is taken off at the end of the reach.
const MIN_LIKENESS: f32 = 0.65;
const DISTANCE_COST: f32 = 0.12;
/// The error of a pattern's place, in modules.
const ERROR: f32 = 0.15;
/// The work for one pattern, in the units of the budget.
const WORK: usize = 4000;

/// `candidate`, also tied to its alignment patterns. `None` if none is found.
pub(super) fn aligned<'a>(
    mut candidate: Candidate<'a>,
    version: Version,
    pyramid: &Pyramid<'_>,
    budget: &mut Budget,
) -> Option<Candidate<'a>> {
    let middles = version.alignments();
    budget.spend(middles.len() * WORK)?;
    let view = View::new(pyramid, candidate.lattice.module(), candidate.light_on_dark);
    let (mut bending, finder_ties) = (Bending::new(&candidate.lattice, SUPPLE), candidate.anchors.len());
    candidate.anchors.iter().for_each(|anchor| bending.tie(anchor));
    let mut waiting =
        bending.waiting(middles.into_iter().map(|(x, y)| Point::new(x as f32 + 0.5, y as f32 + 0.5)));
    while let Some((place, error)) = bending.take_surest(&mut waiting) {
        if let Some(point) = look(&view, &bending.lattice, place, (3.0 * error).clamp(MIN_REACH, MAX_REACH)) {
            let tie = Tie { place, point, error: ERROR };
            bending.tie(&tie);
            candidate.anchors.push(tie);
        }
    }
    candidate.lattice = Lattice::through(version.side(), version.side(), &candidate.anchors)?;
    (candidate.anchors.len() > finder_ties).then_some(candidate)
}

/// The middle of the likeliest pattern within `reach` modules of `place`.
fn look(view: &View<'_>, lattice: &Lattice, place: Point, reach: f32) -> Option<Point> {
    let shifts = (reach * DENSITY as f32) as usize;
    let side = 2 * shifts + 4 * DENSITY + 1;
    let offset = |x: usize, y: usize, middle: usize| {
        Point::new(x as f32 - middle as f32, y as f32 - middle as f32) * (1.0 / DENSITY as f32)
    };
    // So small a patch is as good as flat.
    let (middle, step) =
        (lattice.point(place), |by: Point| (lattice.point(place + by) - lattice.point(place - by)) * 0.25);
    let (across, down) = (step(Point::new(2.0, 0.0)), step(Point::new(0.0, 2.0)));
    let point = |offset: Point| middle + across * offset.x + down * offset.y;
    let mut greys = vec![0.0; side * side];
    for (y, row) in greys.chunks_mut(side).enumerate() {
        view.sample_line(point(offset(0, y, side / 2)), across * (1.0 / DENSITY as f32), row);
    }

    // Bright in the ring around the middle, and dark elsewhere.
    let mut model: [f32; 25] =
        std::array::from_fn(|at| f32::from((at % 5).abs_diff(2).max((at / 5).abs_diff(2)) == 1));
    let model_length = lanes::centre(&mut model);
    let mut matches = Vec::new();
    for (x, y) in (0..=2 * shifts).flat_map(|y| (0..=2 * shifts).map(move |x| (x, y))) {
        let mut seen: [f32; 25] =
            std::array::from_fn(|at| greys[(y + at / 5 * DENSITY) * side + x + at % 5 * DENSITY]);
        let (length, shift) = (lanes::centre(&mut seen), offset(x, y, shifts));
        let likeness = lanes::dot(&seen, &model) / (length * model_length).max(1.0);
        matches.push((shift, likeness - DISTANCE_COST * shift.dot(shift) / (reach * reach)));
    }
    let (best, likeness) =
        matches.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 >= MIN_LIKENESS)?;
    // A sharp pattern matches equally well anywhere within a module, so the middle of the peak is taken.
    let (mut sum, mut total) = (Point::default(), 0.0);
    for (shift, own) in matches.into_iter().filter(|(shift, _)| shift.distance(best) < 1.0) {
        let weight = (own - 0.7 * likeness).max(0.0);
        (sum, total) = (sum + shift * weight, total + weight);
    }
    Some(point(sum * (1.0 / total)))
}
