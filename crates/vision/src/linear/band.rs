//! A band: many neighbouring lines, slid into step with each other and averaged along the bars.

use std::ops::Range;

use crate::Point;
use crate::lanes::{self, interpolate};
use crate::linear::line::Line;
use crate::pyramid::Pyramid;

/// More rows than this calm noise no further that matters.
const MAX_ROWS: usize = 13;
/// The slant of the bars is measured in pieces of this many samples...
const PIECE: usize = 16;
/// ...and smoothed over this many pieces, as it changes slowly even on a can.
const SLANT_SMOOTHING: f32 = 2.0;

#[derive(Debug, Clone)]
pub(crate) struct Band {
    /// Its middle line.
    pub line: Line,
    pub profile: Vec<f32>,
    /// The variance between the rows at each sample: noise, and whatever is not a bar.
    pub row_variance: Vec<f32>,
}

impl Band {
    /// The band around `line` that reaches `reach` to either side, roughly along the bars.
    pub fn sample(pyramid: &Pyramid<'_>, line: Line, reach: Point) -> Self {
        let spacing = line.step.length().max(1.0);
        let half = ((reach.length() / spacing) as usize).clamp(1, MAX_ROWS / 2);
        let mut rows = vec![0.0; (2 * half + 1) * line.samples];
        for (index, row) in rows.chunks_exact_mut(line.samples).enumerate() {
            pyramid.sample(line.from + reach * (index as f32 / half as f32 - 1.0), line.step, row);
        }
        let (profile, row_variance) = average(&rows, &slant(&rows, line.samples));
        Self { line, profile, row_variance }
    }

    /// These `samples` of it.
    pub fn part(&self, samples: Range<usize>) -> Self {
        let Line { at_border: [first, last], samples: all, .. } = self.line;
        let line = Line {
            from: self.line.point(samples.start as f32),
            samples: samples.len(),
            at_border: [first && samples.start == 0, last && samples.end == all],
            ..self.line
        };
        Self {
            line,
            profile: self.profile[samples.clone()].to_vec(),
            row_variance: self.row_variance[samples].to_vec(),
        }
    }

    /// The variance between the rows at these `samples`, as a share of the variance along their mean.
    pub fn unlikeness(&self, samples: Range<usize>) -> f32 {
        let spread = lanes::centre(&mut self.profile[samples.clone()].to_vec());
        self.row_variance[samples].iter().sum::<f32>() / (spread * spread)
    }
}

/// How far the bars move from one row to the next at each sample, by Lucas and Kanade's method.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn slant(rows: &[f32], samples: usize) -> Vec<f32> {
    let (mut mixed, mut across) = (vec![0.0; samples - 1], vec![0.0; samples - 1]);
    for (upper, lower) in rows.chunks_exact(samples).zip(rows.chunks_exact(samples).skip(1)) {
        let (upper_next, lower_next) = (&upper[1..], &lower[1..]);
        for x in 0..samples - 1 {
            let sideways = (upper_next[x] + lower_next[x]) - (upper[x] + lower[x]);
            mixed[x] += sideways * ((lower[x] + lower_next[x]) - (upper[x] + upper_next[x]));
            across[x] += sideways * sideways;
        }
    }
    let pieces = |values: &[f32]| values.chunks(PIECE).map(|piece| piece.iter().sum()).collect::<Vec<f32>>();
    let (mixed, across) = (pieces(&mixed), pieces(&across));
    // One strong edge, such as a label's, must not outvote the bars beside it.
    let typical = across.iter().sum::<f32>() / across.len() as f32 + f32::EPSILON;
    let capped = |values: &[f32]| {
        let values: Vec<f32> =
            values.iter().zip(&across).map(|(value, across)| value / (across + typical)).collect();
        lanes::smooth(&values, SLANT_SMOOTHING)
    };
    let slants: Vec<f32> =
        capped(&mixed).iter().zip(capped(&across)).map(|(mixed, across)| -mixed / (across + 0.01)).collect();
    lanes::interpolate_blocks(&slants, PIECE, samples)
}

fn average(rows: &[f32], slant: &[f32]) -> (Vec<f32>, Vec<f32>) {
    let count = rows.len() / slant.len();
    let (mut mean, mut variance) = (vec![0.0; slant.len()], vec![0.0; slant.len()]);
    for (index, row) in rows.chunks_exact(slant.len()).enumerate() {
        let offset = index as f32 - (count / 2) as f32;
        for (x, ((sum, squares), slant)) in mean.iter_mut().zip(&mut variance).zip(slant).enumerate() {
            let value = interpolate(row, x as u32 as f32 + slant * offset);
            *sum += value;
            *squares += value * value;
        }
    }
    for (mean, variance) in mean.iter_mut().zip(&mut variance) {
        *mean /= count as f32;
        *variance = (*variance / count as f32 - *mean * *mean).max(0.0);
    }
    (mean, variance)
}
