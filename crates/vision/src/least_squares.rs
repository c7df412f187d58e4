//! Small least-squares problems.

use crate::lanes;

/// The normal equations of a linear fit with `N` unknowns.
#[derive(Debug, Clone)]
pub(crate) struct LeastSquares<const N: usize> {
    /// Only the lower triangle is kept.
    products: [[f64; N]; N],
    targets: [f64; N],
}

impl<const N: usize> LeastSquares<N> {
    pub fn new() -> Self {
        Self { products: [[0.0; N]; N], targets: [0.0; N] }
    }

    /// Asks that the unknowns, times `factors`, add up to `target`.
    pub fn add(&mut self, factors: [f32; N], target: f32, weight: f32) {
        for (row, &factor) in factors.iter().enumerate() {
            let weighted = f64::from(factor) * f64::from(weight);
            self.targets[row] += weighted * f64::from(target);
            for (product, &other) in self.products[row].iter_mut().zip(&factors[..=row]) {
                *product += weighted * f64::from(other);
            }
        }
    }

    /// Adds many equations at once, with each unknown's factors in a column.
    #[inline(always)]
    pub fn add_columns(&mut self, columns: [&[f32]; N], targets: &[f32]) {
        for row in 0..N {
            self.targets[row] += f64::from(lanes::dot(columns[row], targets));
            for other in 0..=row {
                self.products[row][other] += f64::from(lanes::dot(columns[row], columns[other]));
            }
        }
    }

    /// Asks that one unknown be zero.
    pub fn restrain(&mut self, unknown: usize, weight: f32) {
        self.products[unknown][unknown] += f64::from(weight);
    }

    /// The best values by Cholesky's method, or `None` if the equations do not settle them.
    pub fn solve(self) -> Option<[f32; N]> {
        let Self { products: mut lower, targets: mut values } = self;
        for row in 0..N {
            for column in 0..=row {
                let rest =
                    lower[row][column] - (0..column).map(|k| lower[row][k] * lower[column][k]).sum::<f64>();
                lower[row][column] = if column < row { rest / lower[column][column] } else { rest.sqrt() };
            }
            values[row] =
                (values[row] - (0..row).map(|k| lower[row][k] * values[k]).sum::<f64>()) / lower[row][row];
        }
        for row in (0..N).rev() {
            values[row] = (values[row] - (row + 1..N).map(|k| lower[k][row] * values[k]).sum::<f64>())
                / lower[row][row];
        }
        Some(values.map(|value| value as f32)).filter(|values| values.iter().all(|value| value.is_finite()))
    }
}
