//! Reads each module at its middle, against the ink and paper around it.

use guardbar_codes::matrix::Grid;

use super::lattice::Lattice;
use super::view::View;
use crate::{Point, lanes};

/// Where the contrast is under this share of the whole symbol's, modules count as doubtful.
const FAINT: f32 = 0.4;
/// Data is scrambled, so a square of this many modules of one shade is a logo, a blot or a tear...
const BLANK_SIDE: usize = 4;
/// ...and its modules keep only this share of their distance from the threshold.
const BLANK_TRUST: f32 = 0.1;

/// The brightness at the middle of each module.
pub(super) fn greys(view: &View<'_>, lattice: &Lattice) -> Grid<f32> {
    let mut greys = Grid::new(lattice.columns, lattice.rows, 0.0);
    view.sample(middles(lattice).cells(), greys.cells_mut());
    greys
}

fn middles(lattice: &Lattice) -> Grid<Point> {
    let mut middles = Grid::new(lattice.columns, lattice.rows, Point::default());
    for (y, row) in middles.cells_mut().chunks_mut(lattice.columns).enumerate() {
        lattice.row(Point::new(0.5, y as f32 + 0.5), row);
    }
    middles
}

/// Each module from 0 (paper) to 1 (ink), judged by those within `reach` modules of it.
pub(super) fn darkness(greys: &Grid<f32>, reach: usize) -> Grid<f32> {
    let combine = |value: &dyn Fn(usize) -> f32| {
        Grid::from_fn(greys.width(), greys.height(), |x, y| value(y * greys.width() + x))
    };
    let (means, grey) = (local_means(greys, reach), greys.cells());
    let is_ink = combine(&|at| f32::from(grey[at] < means.cells()[at]));
    let (ink_shares, ink_greys) =
        (local_means(&is_ink, reach), local_means(&combine(&|at| is_ink.cells()[at] * grey[at]), reach));
    let (mut thresholds, mut contrasts) = (means.cells().to_vec(), vec![0.0; grey.len()]);
    for (at, (&share, &ink)) in ink_shares.cells().iter().zip(ink_greys.cells()).enumerate() {
        if (0.01..0.99).contains(&share) {
            let (ink, paper) = (ink / share, (thresholds[at] - ink) / (1.0 - share));
            (thresholds[at], contrasts[at]) = ((ink + paper) / 2.0, paper - ink);
        }
    }
    let faint = (FAINT * lanes::sum(&contrasts) / grey.len() as f32).max(1.0);
    combine(&|at| (0.5 + (thresholds[at] - grey[at]) / contrasts[at].max(faint)).clamp(0.0, 1.0))
}

/// The same, against a paper and an ink that follow the hard edge of a shadow or a reflection, where means blur it.
pub(super) fn darkness_under_shadows(greys: &Grid<f32>) -> Grid<f32> {
    let paper = local_extremes(&local_extremes(greys, lanes::greater), lanes::lesser);
    let ink = local_extremes(&local_extremes(greys, lanes::lesser), lanes::greater);
    let faint =
        (FAINT * (lanes::sum(paper.cells()) - lanes::sum(ink.cells())) / greys.cells().len() as f32).max(1.0);
    Grid::from_fn(greys.width(), greys.height(), |x, y| {
        let (paper, ink) = (paper[(x, y)], ink[(x, y)]);
        (0.5 + ((paper + ink) / 2.0 - greys[(x, y)]) / (paper - ink).max(faint)).clamp(0.0, 1.0)
    })
}

/// The `extreme` of each value and its eight neighbours.
fn local_extremes(values: &Grid<f32>, extreme: impl Fn(f32, f32) -> f32) -> Grid<f32> {
    let along_and_turn = |values: &Grid<f32>| {
        Grid::from_fn(values.height(), values.width(), |y, x| {
            let (before, after) = (x.saturating_sub(1), (x + 1).min(values.width() - 1));
            extreme(values[(x, y)], extreme(values[(before, y)], values[(after, y)]))
        })
    };
    along_and_turn(&along_and_turn(values))
}

/// Casts doubt on modules that are covered or outside the picture, so that they are erased first. Gives
/// their share of all.
pub(super) fn doubt_hidden(darkness: &mut Grid<f32>, view: &View<'_>, lattice: &Lattice) -> f32 {
    let (width, height) = (darkness.width(), darkness.height());
    // The side of the largest square of one shade that ends at each module.
    let mut squares = Grid::new(width, height, 1);
    let mut hidden = Grid::new(width, height, false);
    for (x, y) in (1..height).flat_map(|y| (1..width).map(move |x| (x, y))) {
        let before = [(x - 1, y), (x, y - 1), (x - 1, y - 1)];
        if before.iter().all(|&other| (darkness[other] > 0.5) == (darkness[(x, y)] > 0.5)) {
            squares[(x, y)] = 1 + before.iter().map(|&other| squares[other]).fold(usize::MAX, usize::min);
        }
        if squares[(x, y)] >= BLANK_SIDE {
            (0..BLANK_SIDE * BLANK_SIDE)
                .for_each(|cell| hidden[(x - cell % BLANK_SIDE, y - cell / BLANK_SIDE)] = true);
        }
    }
    if !lattice.corners().into_iter().all(|corner| view.contains(corner)) {
        middles(lattice).iter().for_each(|(module, &middle)| hidden[module] |= !view.contains(middle));
    }
    for (value, _) in darkness.cells_mut().iter_mut().zip(hidden.cells()).filter(|(_, hidden)| **hidden) {
        *value = 0.5 + (*value - 0.5) * BLANK_TRUST;
    }
    hidden.cells().iter().filter(|hidden| **hidden).count() as f32 / (width * height) as f32
}

/// The mean of the values within `reach` columns and rows of each.
pub(super) fn local_means(values: &Grid<f32>, reach: usize) -> Grid<f32> {
    let down_and_turn = |values: &Grid<f32>| {
        let (width, height) = (values.width(), values.height());
        let mut totals = vec![0.0; width];
        totals.extend_from_slice(values.cells());
        for y in 1..height {
            let (above, row) = totals[y * width..].split_at_mut(width);
            row.iter_mut().zip(above).for_each(|(total, above)| *total += *above);
        }
        let mut turned = Grid::new(height, width, 0.0);
        for y in 0..height {
            let (first, end) = (y.saturating_sub(reach), height.min(y + reach + 1));
            let (share, sums) =
                (1.0 / (end - first) as f32, totals[end * width..].iter().zip(&totals[first * width..]));
            turned.cells_mut()[y..]
                .iter_mut()
                .step_by(height)
                .zip(sums)
                .for_each(|(mean, (to, from))| *mean = (to - from) * share);
        }
        turned
    };
    down_and_turn(&down_and_turn(values))
}
