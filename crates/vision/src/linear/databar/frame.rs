//! Axes that lie along a symbol's rows and along its bars.

use crate::Point;
use crate::lanes::dot;
use crate::pyramid::Pyramid;

/// Places are given in modules from `origin`. In perspective the axes are not square.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub origin: Point,
    /// One module along a row.
    pub across: Point,
    /// One module along the bars, clockwise from `across`.
    pub down: Point,
}

impl Frame {
    /// A frame in which bars that run along the unit vector `bars` are `module` pixels wide, and rows
    /// run along `rows`.
    pub fn new(origin: Point, rows: Point, bars: Point, module: f32) -> Self {
        let crossing = bars.dot(rows.turned());
        Self { origin, across: rows * (module / crossing.abs()), down: bars * (module * crossing.signum()) }
    }

    /// In pixels.
    pub fn module(&self) -> f32 {
        self.down.length()
    }

    pub fn point(&self, x: f32, y: f32) -> Point {
        self.origin + self.across * x + self.down * y
    }

    /// The x and y of `point`.
    pub fn place(&self, point: Point) -> (f32, f32) {
        let along =
            |axis: Point, other: Point| (point - self.origin).dot(other.turned()) / axis.dot(other.turned());
        (along(self.across, self.down), along(self.down, self.across))
    }
}

/// The unit vector along the bars that lie between `from` and `to` and are about `module` pixels wide.
pub(super) fn bar_direction(pyramid: &Pyramid<'_>, [from, to]: [Point; 2], module: f32) -> Point {
    const SAMPLES: usize = 96;
    /// The first estimate falls short where the line crosses the bars at a slant.
    const ROUNDS: usize = 3;
    /// In modules. Farther apart, the lines would leave a low row.
    const APART: f32 = 0.7;
    let step = (to - from) * (1.0 / SAMPLES as f32);
    let mut aside = step.unit().turned() * (APART * module).max(0.5);
    for _ in 0..ROUNDS {
        let [mut upper, mut lower] = [[0.0; SAMPLES + 2]; 2];
        pyramid.sample(from - step - aside, step, &mut upper);
        pyramid.sample(from - step + aside, step, &mut lower);
        let slopes: [f32; SAMPLES] =
            std::array::from_fn(|x| (upper[x + 2] + lower[x + 2] - upper[x] - lower[x]) / 4.0);
        let changes: [f32; SAMPLES] = std::array::from_fn(|x| (upper[x + 1] - lower[x + 1]) / 2.0);
        aside = aside + step * (dot(&slopes, &changes) / dot(&slopes, &slopes).max(1.0)).clamp(-1.0, 1.0);
    }
    aside.unit()
}
