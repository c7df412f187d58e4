//! Follows the grid of a sharp symbol outwards from the places that are known.
//!
//! Whatever the data, brightness changes only between modules. So in any patch the changes repeat once
//! a module, and their phase tells how far the lattice is off, up to half a module. Patches are measured
//! in the order of how sure the lattice is of them, and each corrects it for the next.

use super::bend::{Bending, Wave};
use super::budget::Budget;
use super::lattice::{Lattice, Tie};
use super::view::View;
use crate::{Point, lanes};

/// The side of a patch in modules, and its samples to a module.
const PATCH: usize = 5;
const DENSITY: usize = 4;
const SAMPLES: usize = PATCH * DENSITY + 1;
/// The error of a patch whose changes all lie on the grid's lines, in modules.
const LEAST_ERROR: f32 = 0.025;
/// A patch with less of its changes in step than this shows no grid.
const MIN_COHERENCE: f32 = 0.05;

/// `lattice`, bent by `waves` to lie on the modules. `None` if the budget is spent.
pub(super) fn follow(
    view: &View<'_>,
    lattice: &Lattice,
    waves: &[Wave],
    anchors: &[Tie],
    budget: &mut Budget,
) -> Option<Lattice> {
    let mut bending = Bending::new(lattice, waves);
    let starts = |modules: usize, nodes: usize| {
        (0..nodes).map(move |node| (node * modules.saturating_sub(PATCH) + nodes / 2) / (nodes - 1))
    };
    let (across, down) = (bending.lattice.bend.width(), bending.lattice.bend.height());
    let middles = starts(lattice.rows, down)
        .flat_map(|y| starts(lattice.columns, across).map(move |x| Point::new(x as f32, y as f32)))
        .map(|corner| corner + Point::new(0.5, 0.5) * PATCH as f32);
    let mut waiting = bending.waiting(middles);
    budget.spend(waiting.len() * (SAMPLES * SAMPLES + waiting.len() / 4 + bending.work_per_tie()))?;
    anchors.iter().for_each(|anchor| bending.tie(anchor));
    while let Some((place, expected)) = bending.take_surest(&mut waiting) {
        if let Some((shift, error)) = measure(view, &bending.lattice, place) {
            // A shift far beyond what was expected is more likely the edge of a logo than a crease.
            let surprise = shift.length() / (3.0 * expected.hypot(error));
            let error = error.max(shift.length() * (surprise - 1.0));
            bending.tie(&Tie { place, point: bending.lattice.point(place + shift), error });
        }
    }
    Some(bending.lattice)
}

/// How far the modules around `middle` lie from where the lattice has them, and the error of that.
fn measure(view: &View<'_>, lattice: &Lattice, middle: Point) -> Option<(Point, f32)> {
    let corner = |x: f32, y: f32| lattice.point(middle + Point::new(x, y) * (PATCH as f32 / 2.0));
    let (top_left, top_right, bottom_left, bottom_right) =
        (corner(-1.0, -1.0), corner(1.0, -1.0), corner(-1.0, 1.0), corner(1.0, 1.0));
    // The patch is taken as straight between its corners, and moved to have its middle right.
    let sag = lattice.point(middle) - (top_left + top_right + bottom_left + bottom_right) * 0.25;
    let mut points = [[Point::default(); SAMPLES]; SAMPLES];
    let share = |sample: usize| sample as i32 as f32 * (1.0 / (SAMPLES - 1) as f32);
    for (y, row) in points.iter_mut().enumerate() {
        let (left, right) =
            (top_left.lerp(bottom_left, share(y)) + sag, top_right.lerp(bottom_right, share(y)) + sag);
        row.iter_mut().enumerate().for_each(|(x, point)| *point = left.lerp(right, share(x)));
    }
    let mut greys = [[0.0; SAMPLES]; SAMPLES];
    view.sample(points.as_flattened(), greys.as_flattened_mut());

    let (mut across, mut down) = ([0.0; SAMPLES - 1], [0.0; SAMPLES - 1]);
    for (y, rows) in greys.windows(2).enumerate() {
        let changes: [f32; SAMPLES] = std::array::from_fn(|x| rows[1][x] - rows[0][x]);
        down[y] = lanes::dot(&changes, &changes);
        across.iter_mut().zip(rows[0].windows(2)).for_each(|(sum, pair)| *sum += (pair[1] - pair[0]).powi(2));
    }
    let ((x, x_coherence), (y, y_coherence)) = (phase(&across), phase(&down));
    let coherence = x_coherence.min(y_coherence);
    (coherence > MIN_COHERENCE).then(|| (Point::new(x, y), LEAST_ERROR / coherence))
}

/// Where within a module the `changes` gather, from -0.5 to 0.5, and what share of them does so.
fn phase(changes: &[f32]) -> (f32, f32) {
    let mut quarters = [0.0; DENSITY];
    changes.iter().enumerate().for_each(|(at, change)| quarters[at % DENSITY] += change);
    // The quarters' middles lie at 45°, 135°, 225° and 315° of a module.
    let [a, b, c, d] = quarters;
    let (cosine, sine) = (a - b - c + d, a + b - c - d);
    let strength = cosine.hypot(sine) * std::f32::consts::FRAC_1_SQRT_2;
    (sine.atan2(cosine) / std::f32::consts::TAU, strength / (a + b + c + d + 1.0))
}
