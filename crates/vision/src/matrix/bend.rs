//! Bends a lattice to fit its ties, and knows how sure it is of each place.
//!
//! The bend is taken to be a smooth random field, and each tie updates it as in a Kalman filter. So a
//! curve that has begun carries on beyond the last tie, and a gap is bridged from both sides.

use guardbar_codes::matrix::Grid;

use super::lattice::{Lattice, Tie};
use crate::Point;
use crate::lanes::LANES;

/// The mesh has a node every so many modules, but no more than so many gaps on a side.
const NODE_SPACING: usize = 4;
const MAX_GAPS: usize = 16;

/// One scale of bending: how far it moves modules and over what distance, both as shares of the
/// symbol's longer side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wave {
    height: f32,
    length: f32,
}

/// Only an error in the perspective, or the lens's distortion.
pub(super) const FLAT: &[Wave] = &[Wave { height: 0.05, length: 1.5 }, Wave { height: 0.002, length: 0.3 }];
/// Also the curve of a can, and creases.
pub(super) const SUPPLE: &[Wave] = &[
    Wave { height: 0.08, length: 1.0 },
    Wave { height: 0.015, length: 0.35 },
    Wave { height: 0.002, length: 0.12 },
];

/// What is left of crumpled paper when its curve has been followed.
pub(super) const CRUMPLED: &[Wave] = &[Wave { height: 0.012, length: 0.13 }];

#[derive(Debug, Clone)]
pub(super) struct Bending {
    pub lattice: Lattice,
    /// Between each node and those from it on, in square modules. It serves both directions.
    covariance: Vec<f32>,
}

impl Bending {
    /// Starts from `lattice`, and lets it bend further by `waves`.
    pub fn new(lattice: &Lattice, waves: &[Wave]) -> Self {
        let side = lattice.columns.max(lattice.rows) as f32;
        let nodes = |modules: usize| modules.div_ceil(NODE_SPACING).min(MAX_GAPS) + 1;
        let (width, height) = (nodes(lattice.columns), nodes(lattice.rows));
        let mut by_distance = Grid::new(width, height, 0.0);
        for wave in waves {
            let fading = |modules: usize, nodes: usize| -> Vec<f32> {
                let gap = modules as f32 / (nodes - 1) as f32 / (wave.length * side);
                (0..nodes).map(|gaps| (-0.5 * (gaps as f32 * gap).powi(2)).exp()).collect()
            };
            let (across, down) = (fading(lattice.columns, width), fading(lattice.rows, height));
            for (node, covariance) in by_distance.cells_mut().iter_mut().enumerate() {
                *covariance += (wave.height * side).powi(2) * across[node % width] * down[node / width];
            }
        }
        let mut covariance = Vec::with_capacity((width * height).pow(2));
        for ((x, y), _) in by_distance.iter() {
            for row in 0..height {
                covariance
                    .extend((0..width).map(|column| by_distance[(x.abs_diff(column), y.abs_diff(row))]));
            }
        }
        let mut lattice = lattice.clone();
        if lattice.bend.cells().is_empty() {
            lattice.bend = Grid::new(width, height, Point::default());
        }
        Self { lattice, covariance }
    }

    /// The work of one tie, in the units of the budget.
    pub fn work_per_tie(&self) -> usize {
        self.covariance.len() / 32
    }

    /// How far off `place` may well be, in modules.
    fn error_at(&self, place: Point) -> f32 {
        let (around, nodes) = (self.lattice.nodes_around(place), self.lattice.bend.cells().len());
        let mut variance = 0.0;
        for (a, share) in around {
            variance += share
                * around
                    .iter()
                    .map(|&(b, share)| share * self.covariance[a.min(b) * nodes + a.max(b)])
                    .sum::<f32>();
        }
        variance.max(0.0).sqrt()
    }

    /// Each of `places` with its nearest node, for [`take_surest`](Self::take_surest).
    pub fn waiting(&self, places: impl Iterator<Item = Point>) -> Vec<(Point, usize)> {
        let nearest =
            |place: Point| self.lattice.nodes_around(place).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        places.filter_map(|place| Some((place, nearest(place)?.0))).collect()
    }

    /// Takes the place whose node it is surest of, and gives its error too.
    pub fn take_surest(&self, waiting: &mut Vec<(Point, usize)>) -> Option<(Point, f32)> {
        let nodes = self.lattice.bend.cells().len();
        let variances = waiting.iter().map(|&(_, node)| self.covariance[node * nodes + node]).enumerate();
        let (surest, _) = variances.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let (place, _) = waiting.swap_remove(surest);
        Some((place, self.error_at(place)))
    }

    pub fn tie(&mut self, tie: &Tie) {
        let nodes = self.lattice.bend.cells().len();
        let mut with_place = vec![0.0; nodes];
        for (node, share) in self.lattice.nodes_around(tie.place) {
            let (earlier, later) = with_place.split_at_mut(node);
            for (other, sum) in earlier.iter_mut().enumerate() {
                *sum += share * self.covariance[other * nodes + node];
            }
            let row = &self.covariance[node * nodes + node..];
            later.iter_mut().zip(row).for_each(|(sum, covariance)| *sum += share * covariance);
        }
        let trust = 1.0 / (self.error_at(tie.place).powi(2) + tie.error.powi(2));
        let surprise = self.lattice.bend_for(tie) - self.lattice.bend_at(tie.place);
        if !(surprise.length() * trust).is_finite() {
            return;
        }
        for (bend, covariance) in self.lattice.bend.cells_mut().iter_mut().zip(&with_place) {
            *bend = *bend + surprise * (covariance * trust);
        }
        subtract_square(&mut self.covariance, &with_place, trust);
    }
}

/// Keeps only the upper triangle of `matrix` right.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn subtract_square(matrix: &mut [f32], vector: &[f32], factor: f32) {
    for (node, (row, own)) in matrix.chunks_exact_mut(vector.len()).zip(vector).enumerate() {
        // Whole registers, counted from the end of the row.
        let ((row_rest, row), (rest, vector)) = (row.as_rchunks_mut::<LANES>(), vector.as_rchunks::<LANES>());
        let (first, own) = (node.saturating_sub(rest.len()) / LANES, own * factor);
        row_rest.iter_mut().zip(rest).skip(node).for_each(|(cell, other)| *cell -= own * other);
        for (cells, others) in row[first..].iter_mut().zip(&vector[first..]) {
            *cells = std::array::from_fn(|lane| cells[lane] - own * others[lane]);
        }
    }
}
