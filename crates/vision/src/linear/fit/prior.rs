//! What is expected of the model's parameters, from what cameras and packs do.

use std::sync::LazyLock;

use super::model::*;
use crate::lanes::LANES;

/// The lone parameters: what each is expected to be, its usual deviation, and its limits.
pub(super) const EXPECTED: [(usize, f32, f32, (f32, f32)); 6] = [
    (BLUR_TILT, 0.0, 0.12, (-0.7, 0.7)),
    (BLUR_BOW, 0.0, 0.1, (-0.6, 0.6)),
    (FLATNESS, 0.7, 0.12, (0.3, 0.95)),
    (HALO, 0.0, 0.25, (-0.9, 0.6)),
    (SPREAD, 0.0, 0.2, (-0.8, 0.8)),
    (TONE, -0.2, 0.25, (-0.8, 0.7)),
];
/// The usual third difference of the warp's coefficients, in samples. Perspective has none.
const WARP_ROUGHNESS: f32 = 0.45;
/// The usual second difference of the white and black levels, as a share of the contrast.
const LIGHT_ROUGHNESS: f32 = 0.05;
/// The usual difference between how white and how black change from one knot to the next.
const CONTRAST_CHANGE: f32 = 0.12;

pub(super) type Matrix = [[f32; PARAMETERS.next_multiple_of(LANES)]; PARAMETERS];

/// What is expected of the parameters: each rule is a weighted sum that should be near a value.
pub(super) struct Prior {
    rules: Vec<(Vec<(usize, f32)>, f32)>,
    pub curvature: Matrix,
}

pub(super) static PRIOR: LazyLock<Prior> = LazyLock::new(|| {
    let run = |first: usize, weights: &[f32], usual: f32| -> Vec<_> {
        (first..).zip(weights.iter().map(|weight| weight / usual)).collect()
    };
    let mut rules: Vec<_> =
        EXPECTED.iter().map(|&(index, mean, usual, _)| (run(index, &[1.0], usual), mean / usual)).collect();
    rules.extend(
        (0..WARP_KNOTS - 3).map(|knot| (run(WARP + knot, &[1.0, -3.0, 3.0, -1.0], WARP_ROUGHNESS), 0.0)),
    );
    for level in [WHITE, BLACK] {
        rules.extend(
            (0..LIGHT_KNOTS - 2).map(|knot| (run(level + knot, &[1.0, -2.0, 1.0], LIGHT_ROUGHNESS), 0.0)),
        );
    }
    let contrast_change = |knot: usize| {
        [run(WHITE + knot, &[1.0, -1.0], CONTRAST_CHANGE), run(BLACK + knot, &[-1.0, 1.0], CONTRAST_CHANGE)]
            .concat()
    };
    rules.extend((0..LIGHT_KNOTS - 1).map(|knot| (contrast_change(knot), 0.0)));
    let mut curvature: Matrix = [[0.0; _]; _];
    for (terms, _) in &rules {
        for (&(row, a), &(column, b)) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
            curvature[row][column] += a * b;
        }
    }
    Prior { rules, curvature }
});

impl Prior {
    /// How unusual `parameters` are, and the direction in which they would be less so.
    pub fn judge(&self, parameters: &Parameters) -> (f32, Parameters) {
        let (mut cost, mut pull) = (0.0, [0.0; PARAMETERS]);
        for (terms, expected) in &self.rules {
            let excess =
                terms.iter().map(|&(index, weight)| weight * parameters[index]).sum::<f32>() - expected;
            cost += excess * excess;
            terms.iter().for_each(|&(index, weight)| pull[index] -= weight * excess);
        }
        (cost, pull)
    }
}
