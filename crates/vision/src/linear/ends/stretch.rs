//! The last bars on the line that read a symbol, and how to find them again at other heights.

use std::ops::Range;

use crate::Point;
use crate::geometry::Quad;
use crate::lanes;
use crate::pyramid::Pyramid;

/// Samples to a module.
pub(super) const DENSITY: usize = 3;
/// A stretch has so many samples, and is found again where they correlate this well.
pub(super) const INSIDE: usize = 12 * DENSITY;
const MIN_LIKENESS: f32 = 0.7;
/// From one row to the next, bars lie up to this many samples from where they are expected.
const SHIFT: usize = 2 * DENSITY;
/// A calmed row has this many lines on each side, and is smoothed with this standard deviation, in samples.
const CALMED_LINES_BESIDE: i32 = 3;
const CALMED_SMOOTHING: f32 = 1.1;

pub(super) struct Stretch<'a> {
    pyramid: &'a Pyramid<'a>,
    quad: &'a Quad,
    /// Where it ends.
    end: Point,
    step: Point,
    /// One module down the bars.
    down: Point,
    is_calmed: bool,
    pub greys: Vec<f32>,
}

impl<'a> Stretch<'a> {
    /// Its rows are smoothed if it `is_calmed`.
    pub fn new(
        pyramid: &'a Pyramid<'a>,
        end: Point,
        step: Point,
        quad: &'a Quad,
        module: f32,
        is_calmed: bool,
    ) -> Self {
        // In perspective the bars fan out, so each end has its own direction.
        let side = side(quad, step);
        let down = (quad.at(side, 1.0) - quad.at(side, 0.0)).unit() * module;
        let empty = Self { pyramid, quad, end, step, down, is_calmed, greys: Vec::new() };
        Self { greys: empty.row(end - step * INSIDE as f32, step, INSIDE), ..empty }
    }

    /// These `samples` of what follows it.
    pub fn beyond(&self, samples: Range<usize>) -> Vec<f32> {
        self.row(self.end + self.step * samples.start as f32, self.step, samples.len())
    }

    /// The rows just above the bars and just below them, each with `reach` samples to either side of the end.
    pub fn past_top_and_foot(&self, reach: usize) -> [Vec<f32>; 2] {
        /// In modules: clear of blurred bars, and within a tight label.
        const CLEARANCE: f32 = 2.0;
        [(0.0, -CLEARANCE), (1.0, CLEARANCE)].map(|(height, modules)| {
            let corner = self.quad.at(side(self.quad, self.step), height);
            self.row(corner + self.down * modules - self.step * reach as f32, self.step, 2 * reach)
        })
    }

    /// How many modules the outline reaches above it, as a negative number, and below it.
    pub fn reach(&self) -> (f32, f32) {
        let normal = self.step.turned();
        lanes::range(&self.quad.0.map(|corner| (corner - self.end).dot(normal) / self.down.dot(normal)))
    }

    /// Goes down `modules` modules, or up, in steps of `stride`. Each row gives `length` samples from where the
    /// stretch lies in it, as they would be in the stretch's own light, or `None` if it does not show there.
    pub fn follow(&self, modules: f32, stride: f32, length: usize) -> impl Iterator<Item = Option<Vec<f32>>> {
        let (mut end, mut look) = (self.end, self.greys.clone());
        let own_length = lanes::centre(&mut look);
        (0..(modules.abs() / stride) as usize).map(move |_| {
            end = end + self.down * stride.copysign(modules);
            let step = self.step * (self.width_at(end) / self.width_at(self.end));
            let row = self.row(end - step * (INSIDE + SHIFT) as f32, step, length + 2 * SHIFT);
            let likeness = |shift: usize| {
                let mut greys: [f32; INSIDE] = std::array::from_fn(|sample| row[shift + sample]);
                // Noise on blank paper is like anything now and then, but faint.
                let length = lanes::centre(&mut greys).max(own_length / 2.0);
                lanes::dot(&greys, &look) / (length * own_length).max(1.0)
            };
            let shifts = (0..=2 * SHIFT).map(|shift| (likeness(shift), shift));
            let (_, shift) =
                shifts.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 >= MIN_LIKENESS)?;
            end = end + step * (shift as f32 - SHIFT as f32);
            let (own, theirs) = (lanes::range(&self.greys), lanes::range(&row[shift..][..INSIDE]));
            let relit =
                |grey: &f32| own.0 + (grey - theirs.0) * (own.1 - own.0) / (theirs.1 - theirs.0).max(1.0);
            Some(row[shift..][..length].iter().map(relit).collect())
        })
    }

    /// The width of the outline at the height of `point`.
    fn width_at(&self, point: Point) -> f32 {
        let [top_left, top_right, bottom_right, bottom_left] = self.quad.0;
        let top = self.quad.at(side(self.quad, self.step), 0.0);
        let share = ((point - top).dot(self.down.unit()) / self.quad.height().max(1.0)).clamp(0.0, 1.0);
        top_left.lerp(bottom_left, share).distance(top_right.lerp(bottom_right, share))
    }

    /// The mean of three lines within a module, which calms a halftone, or of more against dither.
    fn row(&self, from: Point, step: Point, length: usize) -> Vec<f32> {
        let (mut means, mut line) = (vec![0.0; length], vec![0.0; length]);
        let beside = if self.is_calmed { CALMED_LINES_BESIDE } else { 1 };
        for aside in -beside..=beside {
            self.pyramid.sample(from + self.down * (aside as f32 / 3.0), step, &mut line);
            means.iter_mut().zip(&line).for_each(|(mean, grey)| *mean += grey / (2 * beside + 1) as f32);
        }
        if self.is_calmed { lanes::smooth(&means, CALMED_SMOOTHING) } else { means }
    }
}

/// The side of `quad` towards which `step` leads: 0 for its start and 1 for its end.
fn side(quad: &Quad, step: Point) -> f32 {
    if step.dot(quad.direction()) > 0.0 { 1.0 } else { 0.0 }
}
