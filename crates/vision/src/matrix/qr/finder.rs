//! Fits a blurred model of the finder to the grey levels: its middle, its axes and its blur.

use crate::matrix::algebra::{LeastSquares, Stripe};
use crate::matrix::view::View;
use crate::pyramid::Pyramid;
use crate::{FinderTrace, Point, lanes};

/// Samples on a side, and the modules between them. They reach the finder's outer edge, and meet each
/// edge at another distance.
const SIDE: usize = 16;
const SPACING: f32 = 0.47;
const SAMPLES: usize = SIDE * SIDE;
const MAX_STEPS: usize = 8;
/// The fit has settled when a step moves the finder's edge by less than this many modules.
const SETTLED: f32 = 0.03;
/// The blur, in modules, that the fit starts from and stays between.
const FIRST_BLUR: f32 = 0.45;
const MIN_BLUR: f32 = 0.2;
const MAX_BLUR: f32 = 1.1;
/// A finder correlates with the model at least this well after one step, and this well in the end.
const MIN_FIRST_LIKENESS: f32 = 0.5;
const MIN_LIKENESS: f32 = 0.62;
/// The work of one step, in the units of the budget.
pub(super) const STEP_WORK: usize = 5 * SAMPLES;

type Patch = [f32; SAMPLES];

#[derive(Debug, Clone, Copy)]
pub(super) struct Finder {
    pub centre: Point,
    /// A step of one module along each of its sides; the second is clockwise from the first.
    pub axes: [Point; 2],
    pub light_on_dark: bool,
    /// In modules.
    pub blur: f32,
    /// Its correlation with the model.
    pub likeness: f32,
    /// The grey levels of its paper and of its ink, as a [`View`] gives them.
    pub paper: f32,
    pub ink: f32,
    /// `None` if it was not sighted, and found only where the other two pointed.
    pub trace: Option<FinderTrace>,
}

impl Finder {
    /// A finder that is yet to be fitted.
    pub fn guess(centre: Point, axes: [Point; 2], light_on_dark: bool) -> Self {
        Self {
            centre,
            axes,
            light_on_dark,
            blur: FIRST_BLUR,
            likeness: 0.0,
            paper: 255.0,
            ink: 0.0,
            trace: None,
        }
    }

    /// The side of a square as large as a module, in pixels.
    pub fn module(&self) -> f32 {
        self.axes[0].turned().dot(self.axes[1]).abs().sqrt()
    }

    /// The point at `place`, in modules from the middle.
    #[inline(always)]
    pub fn point(&self, place: Point) -> Point {
        self.centre + self.axes[0] * place.x + self.axes[1] * place.y
    }

    /// The inverse of [`point`](Self::point).
    pub fn place(&self, point: Point) -> Point {
        let ([across, down], offset) = (self.axes, point - self.centre);
        Point::new(offset.turned().dot(down), across.turned().dot(offset)) * (1.0 / across.turned().dot(down))
    }

    pub fn view<'a>(&self, pyramid: &Pyramid<'a>) -> View<'a> {
        View::new(pyramid, self.module(), self.light_on_dark)
    }

    /// Turned so that its axes lie along the edges in the picture.
    pub fn squared_up(self, pyramid: &Pyramid<'_>) -> Self {
        let angle = edge_angle(&self.sample(&self.view(pyramid)));
        let across = Point::new(angle.cos(), angle.sin());
        Self { axes: [across, across.turned()].map(|axis| self.point(axis) - self.centre), ..self }
    }

    /// The finder that lies about here, if there is one. `steps` counts the steps that it took.
    pub fn fitted(mut self, pyramid: &Pyramid<'_>, steps: &mut usize) -> Option<Self> {
        let (view, start, mut spread) = (self.view(pyramid), self, 0.0);
        for step in 0..MAX_STEPS {
            *steps += 1;
            let (likeness, [paper, contrast, changes @ ..]) =
                regress(&self.sample(&view), self.blur, spread)?;
            if contrast <= 0.0 || (step > 0 && likeness < MIN_FIRST_LIKENESS) {
                return None;
            }
            let [x, y, xx, xy, yx, yy, blur, wider] = changes.map(|change| change / contrast);
            let moved = x.hypot(y) + 3.0 * xx.hypot(yx).max(xy.hypot(yy));
            // Beyond half a module the slopes say nothing.
            let share = (0.6 / moved).min(1.0);
            let step = |x: f32, y: f32| (self.axes[0] * x + self.axes[1] * y) * share;
            (self.centre, self.axes) =
                (self.centre - step(x, y), [self.axes[0] - step(xx, yx), self.axes[1] - step(xy, yy)]);
            self.blur = (self.blur + blur.clamp(-0.15, 0.15)).clamp(MIN_BLUR, MAX_BLUR);
            spread = (spread + wider.clamp(-0.1, 0.1)).clamp(-0.3, 0.3);
            (self.likeness, self.paper, self.ink) = (likeness, paper, paper - contrast);
            if moved < SETTLED && (blur.abs() < 2.0 * SETTLED || self.blur == MIN_BLUR) {
                break;
            }
        }
        let kept_its_size = (0.7..1.4).contains(&(self.module() / start.module()));
        (self.likeness >= MIN_LIKENESS && kept_its_size).then_some(self)
    }

    fn sample(&self, view: &View<'_>) -> Patch {
        let points: [Point; SAMPLES] =
            std::array::from_fn(|at| self.point(Point::new(place(at % SIDE), place(at / SIDE))));
        let mut greys = [0.0; SAMPLES];
        view.sample(&points, &mut greys);
        greys
    }
}

#[inline(always)]
fn place(sample: usize) -> f32 {
    (sample as i32 as f32 - (SIDE - 1) as f32 / 2.0) * SPACING
}

/// The direction of the edges in `greys`, up to a quarter turn: the mean of four times their angle.
fn edge_angle(greys: &Patch) -> f32 {
    let (mut cosine, mut sine) = (0.0, 0.0);
    for at in (0..SAMPLES - SIDE).filter(|at| at % SIDE < SIDE - 1) {
        // Differences along the diagonals, which turns the angle by 45° and its fourfold by 180°.
        let (x, y) = (greys[at + SIDE + 1] - greys[at], greys[at + SIDE] - greys[at + 1]);
        let (double_cosine, double_sine, weight) = (x * x - y * y, 2.0 * x * y, 1.0 / (x * x + y * y + 1.0));
        cosine -= (double_cosine * double_cosine - double_sine * double_sine) * weight;
        sine -= 2.0 * double_cosine * double_sine * weight;
    }
    f32::atan2(sine, cosine) / 4.0
}

/// The correlation of `greys` with the model, and a linear fit: paper and contrast, then (times the
/// contrast) the change in the two of place, the four of the axes, the blur and the spread of the ink.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn regress(greys: &Patch, blur: f32, spread: f32) -> Option<(f32, [f32; 10])> {
    let mut columns = [[[0.0; SIDE]; SIDE]; 10];
    let [ones, model, by_x, by_y, by_xx, by_xy, by_yx, by_yy, by_blur, by_spread] = &mut columns;
    // Three squares on top of each other: ink, paper, ink. Ink takes brightness away.
    for (half_width, ink) in [(3.5, 1.0), (2.5, -1.0), (1.5, 1.0)] {
        let mut stripes = [Stripe::default(); SIDE];
        for at in 0..SIDE / 2 {
            stripes[at] = Stripe::at(place(at), half_width + ink * spread, blur);
            stripes[SIDE - 1 - at] = Stripe { by_place: -stripes[at].by_place, ..stripes[at] };
        }
        let (darkness, slope) =
            (stripes.map(|stripe| stripe.darkness), stripes.map(|stripe| stripe.by_place));
        let (softer, wider) =
            (stripes.map(|stripe| stripe.by_blur), stripes.map(|stripe| stripe.by_half_width));
        for y in 0..SIDE {
            for x in 0..SIDE {
                model[y][x] -= ink * darkness[x] * darkness[y];
                by_x[y][x] -= ink * slope[x] * darkness[y];
                by_y[y][x] -= ink * darkness[x] * slope[y];
                by_blur[y][x] -= ink * (softer[x] * darkness[y] + darkness[x] * softer[y]);
                by_spread[y][x] -= wider[x] * darkness[y] + darkness[x] * wider[y];
            }
        }
    }
    for y in 0..SIDE {
        for x in 0..SIDE {
            ones[y][x] = 1.0;
            (by_xx[y][x], by_xy[y][x]) = (by_x[y][x] * place(x), by_x[y][x] * place(y));
            (by_yx[y][x], by_yy[y][x]) = (by_y[y][x] * place(x), by_y[y][x] * place(y));
        }
    }
    let (mut seen, mut expected) = (*greys, *model);
    let lengths = lanes::centre(&mut seen) * lanes::centre(expected.as_flattened_mut());
    let likeness = lanes::dot(&seen, expected.as_flattened()) / lengths.max(f32::MIN_POSITIVE);
    let mut fit = LeastSquares::new();
    fit.add_columns(columns.each_ref().map(|column| column.as_flattened()), greys);
    // Blur and spread can stand in for contrast, which the first steps must not make use of.
    fit.restrain(8, 2.0);
    fit.restrain(9, 2.0);
    Some((likeness, fit.solve()?))
}
