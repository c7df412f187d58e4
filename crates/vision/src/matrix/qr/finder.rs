//! Fits a blurred model of the finder to the grey levels: its middle, its axes and its blur.

use crate::least_squares::LeastSquares;
use crate::matrix::stripe::Stripe;
use crate::matrix::view::View;
use crate::pyramid::Pyramid;
use crate::{FinderTrace, Point, lanes};

/// Samples on a side, and the modules between them. They reach the finder's outer edge, and meet each
/// edge at another distance.
const SIDE: usize = 16;
const SPACING: f32 = 0.47;
const SAMPLES: usize = SIDE * SIDE;
const HALF: usize = SIDE / 2;
const MAX_STEPS: usize = 8;
/// The fit has settled when a step moves the finder's edge by less than this many modules.
const SETTLED: f32 = 0.03;
/// The blur, in modules, that the fit starts from and stays between.
const FIRST_BLUR: f32 = 0.45;
const MIN_BLUR: f32 = 0.2;
const MAX_BLUR: f32 = 1.2;
/// A finder correlates with the model at least this well before the first step, the second and the third...
const MIN_EARLY_LIKENESS: [f32; 3] = [0.3, 0.45, 0.55];
/// ...and this well in the end. Round and fanciful ones stay under the sure, and so does nearly all else.
const MIN_LIKENESS: f32 = 0.62;
pub(super) const SURE_LIKENESS: f32 = 0.85;
/// One that correlates this well has the standard's shape, so its axes are the symbol's.
const SQUARE_LIKENESS: f32 = 0.93;
/// Blur, spread, size and contrast can stand in for one another, so the first steps are held back.
const DAMPING: [f32; 3] = [0.5, 0.125, 0.0125];
/// The work of one step, in the units of the budget.
pub(super) const STEP_WORK: usize = 5 * SAMPLES;

type Patch = [f32; SAMPLES];
/// The lower right quarter of a patch.
type Quarter = [f32; HALF * HALF];

#[derive(Debug, Clone, Copy)]
pub(super) struct Finder {
    pub centre: Point,
    /// A step of one module along each of its sides; the second is clockwise from the first.
    pub axes: [Point; 2],
    pub light_on_dark: bool,
    /// Along each axis, in modules.
    pub blur: [f32; 2],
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
            blur: [FIRST_BLUR; 2],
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

    pub fn mean_blur(&self) -> f32 {
        (self.blur[0] * self.blur[1]).sqrt()
    }

    pub fn is_sure(&self) -> bool {
        self.likeness >= SURE_LIKENESS
    }

    pub fn is_square(&self) -> bool {
        self.likeness >= SQUARE_LIKENESS
    }

    /// Whether `other` is this finder again, or a smaller pattern within it.
    pub fn covers(&self, other: &Self) -> bool {
        let offset = other.centre - self.centre;
        offset.dot(offset) < 2.0 * self.axes[0].dot(self.axes[0])
            && self.light_on_dark == other.light_on_dark
            && self.module() < 1.5 * other.module()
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
        View::new(pyramid, self.axes[0].length().min(self.axes[1].length()), self.light_on_dark)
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
            let least = MIN_EARLY_LIKENESS[step.min(2)];
            let Regression { likeness, paper, contrast, changes } =
                regress(&self.sample(&view), self.blur, spread, least, DAMPING[step.min(2)])?;
            let [x, y, xx, xy, yx, yy, blur_x, blur_y, wider] = changes;
            let moved = x.hypot(y) + 3.0 * xx.hypot(yx).max(xy.hypot(yy));
            // Beyond half a module the slopes say nothing.
            let share = (0.6 / moved).min(1.0);
            let along = |x: f32, y: f32| (self.axes[0] * x + self.axes[1] * y) * share;
            (self.centre, self.axes) =
                (self.centre - along(x, y), [self.axes[0] - along(xx, yx), self.axes[1] - along(xy, yy)]);
            let before = self.mean_blur();
            for (blur, change) in self.blur.iter_mut().zip([blur_x, blur_y]) {
                *blur = (*blur + change.clamp(-0.2, 0.2)).clamp(MIN_BLUR, MAX_BLUR);
            }
            spread = (spread + wider.clamp(-0.1, 0.1)).clamp(-0.3, 0.3);
            (self.likeness, self.paper, self.ink) = (likeness, paper, paper - contrast);
            if moved < SETTLED && (self.mean_blur() - before).abs() < SETTLED && step >= 2 {
                break;
            }
        }
        let kept_its_size = (0.6..1.5).contains(&(self.module() / start.module()));
        // At the greatest blur the model is a blot, and any blot fits it.
        (self.likeness >= MIN_LIKENESS && kept_its_size && self.mean_blur() < 0.9 * MAX_BLUR).then_some(self)
    }

    /// The runs through its middle, for the trace alone. The row that sighted it is coarse and off centre, and
    /// stands in only where damage hides an edge.
    pub fn traced(&self, pyramid: &Pyramid<'_>) -> Option<FinderTrace> {
        let sighted = FinderTrace { centre: self.centre, ..self.trace? };
        let axis = self.axes[usize::from(self.axes[1].x.abs() > self.axes[0].x.abs())];
        let (axis, view) = (axis * axis.x.signum(), self.view(pyramid));
        let measured = || {
            let ([c, b, a], [d, e, f]) = (self.edges(&view, axis * -1.0)?, self.edges(&view, axis)?);
            Some(FinderTrace {
                from: self.centre - axis * a,
                to: self.centre + axis * f,
                runs: [a - b, b - c, c + d, e - d, f - e].map(|modules| modules * axis.length()),
                ..sighted
            })
        };
        Some(measured().unwrap_or(sighted))
    }

    /// Its three edges along `step`, in modules from the middle, if each is within half a module of its place.
    fn edges(&self, view: &View<'_>, step: Point) -> Option<[f32; 3]> {
        const PER_MODULE: usize = 8;
        const COUNT: usize = 4 * PER_MODULE + 1;
        let points: [Point; COUNT] =
            std::array::from_fn(|at| self.centre + step * (at as f32 / PER_MODULE as f32));
        let mut greys = [0.0; COUNT];
        view.sample(&points, &mut greys);
        // The middle may have another colour than the ring.
        let ink = |at: usize| if at < 2 * PER_MODULE { greys[0].max(self.ink) } else { self.ink };
        let levels: [f32; COUNT] = std::array::from_fn(|at| greys[at] - (self.paper + ink(at)) / 2.0);
        let mut edges = (1..COUNT)
            .filter(|&at| (levels[at - 1] < 0.0) != (levels[at] < 0.0))
            .map(|at| (at as f32 - levels[at] / (levels[at] - levels[at - 1])) / PER_MODULE as f32);
        let mut near = |place: f32| edges.next().filter(|edge| (edge - place).abs() < 0.5);
        Some([near(1.5)?, near(2.5)?, near(3.5)?])
    }

    fn sample(&self, view: &View<'_>) -> Patch {
        let points: [Point; SAMPLES] =
            std::array::from_fn(|at| self.point(Point::new(place(at % SIDE), place(at / SIDE))));
        let mut greys = [0.0; SAMPLES];
        view.sample(&points, &mut greys);
        if [0, SIDE - 1, SAMPLES - SIDE, SAMPLES - 1]
            .into_iter()
            .any(|corner| view.share_inside(points[corner]) < 1.0)
        {
            let paper = lanes::range(&greys).1;
            view.suppose_paper_beyond(points, &mut greys, paper);
        }
        greys
    }
}

#[inline(always)]
fn place(sample: usize) -> f32 {
    (sample as i32 as f32 - (SIDE - 1) as f32 / 2.0) * SPACING
}

/// The direction of the edges in `greys`, up to a quarter turn: the mean of four times their angle.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn edge_angle(greys: &Patch) -> f32 {
    let (mut cosines, mut sines) = ([0.0; SIDE], [0.0; SIDE]);
    // The last column has no right neighbour: its sums are left out below.
    for top in (0..SAMPLES - SIDE).step_by(SIDE) {
        let (upper, mut lower) = (&greys[top..][..=SIDE], [0.0; SIDE + 1]);
        lower[..SIDE].copy_from_slice(&greys[top + SIDE..][..SIDE]);
        for at in 0..SIDE {
            // Differences along the diagonals, which turns the angle by 45° and its fourfold by 180°.
            let (x, y) = (lower[at + 1] - upper[at], lower[at] - upper[at + 1]);
            let (double_cosine, double_sine, weight) =
                (x * x - y * y, 2.0 * x * y, 1.0 / (x * x + y * y + 1.0));
            cosines[at] -= (double_cosine * double_cosine - double_sine * double_sine) * weight;
            sines[at] -= 2.0 * double_cosine * double_sine * weight;
        }
    }
    f32::atan2(lanes::sum(&sines[..SIDE - 1]), lanes::sum(&cosines[..SIDE - 1])) / 4.0
}

/// A centred [`Stripe`] at each sample from the middle of a side onwards.
#[derive(Clone, Copy, Default)]
struct Profile {
    darkness: [f32; HALF],
    by_place: [f32; HALF],
    by_blur: [f32; HALF],
    by_half_width: [f32; HALF],
}

impl Profile {
    fn new(half_width: f32, blur: f32) -> Self {
        let mut profile = Self::default();
        for at in 0..HALF {
            let stripe = Stripe::at(place(HALF + at), half_width, blur);
            (profile.darkness[at], profile.by_place[at]) = (stripe.darkness, stripe.by_place);
            (profile.by_blur[at], profile.by_half_width[at]) = (stripe.by_blur, stripe.by_half_width);
        }
        profile
    }
}

/// A patch as the sum of four, each of which a mirror leaves alone or negates. The model and all its slopes are
/// like that too, so each unknown is fitted to one of them, on a quarter of the samples.
struct Symmetries {
    even: Quarter,
    odd_across: Quarter,
    odd_down: Quarter,
    odd: Quarter,
}

impl Symmetries {
    #[inline(always)]
    fn of(patch: &Patch) -> Self {
        let [mut even, mut odd_across, mut odd_down, mut odd] = [[0.0; HALF * HALF]; 4];
        for y in 0..HALF {
            let (lower, upper) =
                (&patch[(HALF + y) * SIDE..][..SIDE], &patch[(HALF - 1 - y) * SIDE..][..SIDE]);
            for x in 0..HALF {
                let (a, b, c, d) =
                    (lower[HALF + x], lower[HALF - 1 - x], upper[HALF + x], upper[HALF - 1 - x]);
                even[y * HALF + x] = ((a + b) + (c + d)) / 4.0;
                odd_across[y * HALF + x] = ((a - b) + (c - d)) / 4.0;
                odd_down[y * HALF + x] = ((a + b) - (c + d)) / 4.0;
                odd[y * HALF + x] = ((a - b) - (c - d)) / 4.0;
            }
        }
        Self { even, odd_across, odd_down, odd }
    }
}

/// How the grey levels compare with the model.
struct Regression {
    likeness: f32,
    paper: f32,
    contrast: f32,
    /// What would fit better: two for the place, four for the axes, two for the blur, and the ink's spread.
    changes: [f32; 9],
}

/// `None` if the likeness is under `least`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn regress(greys: &Patch, blur: [f32; 2], spread: f32, least: f32, damping: f32) -> Option<Regression> {
    // Three squares on top of each other: ink, paper, ink.
    let squares = [(3.5, 1.0), (2.5, -1.0), (1.5, 1.0)].map(|(half_width, ink)| {
        let across = Profile::new(half_width + ink * spread, blur[0]);
        (
            ink,
            across,
            if blur[0] == blur[1] { across } else { Profile::new(half_width + ink * spread, blur[1]) },
        )
    });
    let mut model = [0.0; _];
    for (ink, across, down) in &squares {
        add_product(&mut model, *ink, &across.darkness, &down.darkness);
    }
    let (mut seen, mean_ink) = (*greys, lanes::sum(&model) / model.len() as f32);
    let (seen_length, model_length) = (lanes::centre(&mut seen) / 2.0, lanes::centre(&mut model));
    let seen = Symmetries::of(&seen);
    let likeness = -lanes::dot(&seen.even, &model) / (seen_length * model_length).max(f32::MIN_POSITIVE);
    if likeness < least {
        return None;
    }
    let contrast = likeness * seen_length / model_length;

    let mut columns = [[0.0; _]; 9];
    let [by_x, by_y, by_blur_x, by_blur_y, by_spread, xx, xy, yx, yy] = &mut columns;
    let places: [f32; HALF] = std::array::from_fn(|at| place(HALF + at));
    let outwards =
        |values: &[f32; HALF]| -> [f32; HALF] { std::array::from_fn(|at| values[at] * places[at]) };
    for (ink, across, down) in &squares {
        add_product(by_x, *ink, &across.by_place, &down.darkness);
        add_product(by_y, *ink, &across.darkness, &down.by_place);
        add_product(by_blur_x, *ink, &across.by_blur, &down.darkness);
        add_product(by_blur_y, *ink, &across.darkness, &down.by_blur);
        add_product(by_spread, 1.0, &across.by_half_width, &down.darkness);
        add_product(by_spread, 1.0, &across.darkness, &down.by_half_width);
        add_product(xx, *ink, &outwards(&across.by_place), &down.darkness);
        add_product(xy, *ink, &across.by_place, &outwards(&down.darkness));
        add_product(yx, *ink, &outwards(&across.darkness), &down.by_place);
        add_product(yy, *ink, &across.darkness, &outwards(&down.by_place));
    }

    let errors: Quarter = std::array::from_fn(|at| -seen.even[at] / contrast - model[at]);
    let mut size = LeastSquares::new();
    size.add_columns([xx, yy, by_blur_x, by_blur_y, by_spread, &model, &[1.0; HALF * HALF]], &errors);
    // The first two move the edge, three modules out, so they count three squared.
    for (unknown, weight) in [9.0, 9.0, 0.5, 0.5, 1.0, 1.0].into_iter().enumerate() {
        size.restrain(unknown, weight * damping);
    }
    let [xx, yy, blur_x, blur_y, wider, ..] = size.solve()?;
    let mut skew = LeastSquares::new();
    skew.add_columns([xy, yx], &seen.odd);
    let [xy, yx] = skew.solve()?.map(|change| -change / contrast);
    let shift =
        |slope: &Quarter, seen: &Quarter| -lanes::dot(slope, seen) / (contrast * lanes::dot(slope, slope));
    let (x, y) = (shift(by_x, &seen.odd_across), shift(by_y, &seen.odd_down));
    Some(Regression {
        likeness,
        paper: lanes::sum(greys) / SAMPLES as f32 + contrast * mean_ink,
        contrast,
        changes: [x, y, xx, xy, yx, yy, blur_x, blur_y, wider],
    })
}

#[inline(always)]
fn add_product(quarter: &mut Quarter, factor: f32, across: &[f32; HALF], down: &[f32; HALF]) {
    for (row, down) in quarter.as_chunks_mut::<HALF>().0.iter_mut().zip(down) {
        row.iter_mut().zip(across).for_each(|(sum, across)| *sum += factor * down * across);
    }
}
