//! One step of Gauss-Newton: the normal equations and their solution.

use std::ops::{Add, Range};

use super::model::{PARAMETERS, Parameters};
use super::prior::{Matrix, PRIOR};
use super::rendering::Rendering;
use super::window::{Curve, SAMPLES};
use crate::lanes::{self, Half, LANES, dot};

/// The step from `parameters`, and the cost that it would gain if the model were linear. `trust`
/// weighs the data against the prior.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn newton_step(
    rendering: &Rendering,
    errors: &Curve,
    trust: f32,
    parameters: &Parameters,
) -> (Parameters, f32) {
    // Keeps the step finite where the data say nothing about a parameter.
    const DAMPING: f32 = 1.0;
    let Rendering { slopes, reach, .. } = rendering;

    let (mut matrix, mut target) = (PRIOR.curvature, PRIOR.judge(parameters).1);
    for (block, (columns, reaches)) in
        slopes.as_chunks::<BLOCK>().0.iter().zip(reach.as_chunks::<BLOCK>().0).enumerate()
    {
        let first = reaches.iter().map(|reach| reach.0).min().unwrap_or(0);
        let last = reaches.iter().map(|reach| reach.1).max().unwrap_or(0);
        add_dots(&mut target.as_chunks_mut().0[block], trust, errors, columns, first..last);
        for row in 0..(block + 1) * BLOCK {
            let shared = first.max(reach[row].0)..last.min(reach[row].1);
            if !shared.is_empty() {
                add_dots(&mut matrix[row].as_chunks_mut().0[block], trust, &slopes[row], columns, shared);
            }
        }
    }
    (0..PARAMETERS).for_each(|row| matrix[row][row] += DAMPING);
    let step = solve(&mut matrix, target);
    (step, dot(&step, &target))
}

/// Columns of the normal equations that are summed side by side, so that no addition waits for the last.
const BLOCK: usize = 4;

/// Adds to `totals` the products of `curve` with each of `columns`, over some vector registers of
/// samples, times `factor`.
#[inline(always)]
fn add_dots(
    totals: &mut [f32; BLOCK],
    factor: f32,
    curve: &Curve,
    columns: &[Curve; BLOCK],
    registers: Range<usize>,
) {
    let mut sums = [[0.0; LANES]; BLOCK];
    for register in registers.start..registers.end.min(SAMPLES / LANES) {
        let values = curve.as_chunks::<LANES>().0[register];
        for (sums, column) in sums.iter_mut().zip(columns) {
            let column = column.as_chunks::<LANES>().0[register];
            for lane in 0..LANES {
                sums[lane] += values[lane] * column[lane];
            }
        }
    }
    // Without this barrier the compiler vectorises the loop above across the columns, which is far slower.
    let sums = std::hint::black_box(&sums);
    let half = |column: usize| lanes::halve(sums[column].into(), Half::add);
    let dots = lanes::fold_four([half(0), half(1), half(2), half(3)], Half::add);
    *totals = (Half::from(*totals) + factor * dots).to_array();
}

/// Gaussian elimination on a symmetric positive matrix, of which only the upper triangle is read.
/// Each row is finished in one go, so that it stays in registers.
#[inline(always)]
fn solve(matrix: &mut Matrix, mut target: Parameters) -> Parameters {
    let mut scales = [0.0; PARAMETERS];
    for row in 0..PARAMETERS {
        let (mut entries, mut aim) = (matrix[row], target[row]);
        for (pivot, above) in matrix[..row].iter().enumerate() {
            // Many parameters lie too far apart to share a sample.
            if above[row] != 0.0 {
                let factor = above[row] * scales[pivot];
                entries.iter_mut().zip(above).for_each(|(entry, above)| *entry -= factor * above);
                aim -= factor * target[pivot];
            }
        }
        (matrix[row], target[row]) = (entries, aim);
        scales[row] = 1.0 / matrix[row][row].max(f32::EPSILON);
    }
    let mut step = [0.0; PARAMETERS];
    for row in (0..PARAMETERS).rev() {
        step[row] = (target[row] - dot(&matrix[row][row + 1..], &step[row + 1..])) * scales[row];
    }
    step
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solving_undoes_a_banded_matrix_from_its_upper_triangle() {
        let entry = |row: usize, column: usize| match row.abs_diff(column) {
            0 => 9.0 + row as f32,
            apart @ 1..4 => 2.0 / apart as f32,
            _ => 0.0,
        };
        let wanted: Parameters = std::array::from_fn(|index| (index % 7) as f32 - 3.0);
        let target = std::array::from_fn(|row| {
            (0..PARAMETERS).map(|column| entry(row, column) * wanted[column]).sum()
        });
        let mut upper: Matrix = std::array::from_fn(|row| {
            std::array::from_fn(|column| if column < row { 99.0 } else { entry(row, column) })
        });
        for (found, wanted) in solve(&mut upper, target).into_iter().zip(wanted) {
            assert!((found - wanted).abs() < 1e-4, "{found} for {wanted}");
        }
    }
}
