//! Solves for the modules of a blurred symbol, and for its lattice and blur along with them.
//!
//! Each round finds the modules, each between 0 and 1, whose blurred picture is nearest to the real one.
//! It then rounds them towards ink and paper, and moves the lattice, the blur and the lighting to where
//! that sharper guess fits best.

use guardbar_codes::matrix::Grid;

use super::bend::{Bending, Wave};
use super::lattice::{Lattice, Tie};
use super::modules::local_means;
use super::sheet::{MARGIN, Shape};
use super::stripe::Stripe;
use super::view::View;
use crate::least_squares::LeastSquares;
use crate::{Point, lanes};

/// Each module is sampled four times: at these distances from its middle, across and down.
const OFFSETS: [f32; 2] = [-0.25, 0.25];
/// The modules in a row that darken one sample, and those that share a sample with one module.
const TAPS: usize = 7;
const OVERLAP_TAPS: usize = 11;
/// The blurs that are modelled, in modules.
const MIN_BLUR: f32 = 0.25;
const MAX_BLUR: f32 = 1.2;
/// Steps of accelerated projected gradient in a round.
const STEPS: usize = 40;
/// Rounding stretches each module's distance from 0.5 by this factor.
const ROUNDING: f32 = 2.5;
/// Lighting is taken to be even within this many modules.
const LIGHTING_REACH: usize = 5;
/// The local contrast leans to that of the whole as if the model had this much more variance.
const CONTRAST_LEANING: f32 = 0.01;
/// The side of the patches whose shifts become ties, in modules; large symbols have no more than so many.
const PATCH: usize = 5;
const MAX_PATCHES: usize = 14;

/// One sheet for each of the four samples of a module.
type Samples = [Vec<f32>; 4];

pub(super) struct Deblurring<'a> {
    pub lattice: Lattice,
    /// Along the rows and along the columns, in modules.
    blur: Point,
    /// How much darker than their share of ink the mid-greys look, from ink spread and the camera's curve.
    gain: f32,
    view: View<'a>,
    unbent: Bending,
    shape: Shape,
    modules: Vec<f32>,
    least: Vec<f32>,
    most: Vec<f32>,
    /// What the model left unexplained in the last round, as a share of the contrast.
    pub residual: f32,
}

impl<'a> Deblurring<'a> {
    /// Starts from `lattice`, which may move as far as `waves` and `anchors` let it.
    pub fn new(
        view: View<'a>,
        lattice: &Lattice,
        fixed: &Grid<Option<bool>>,
        blur: f32,
        waves: &[Wave],
        anchors: &[Tie],
    ) -> Self {
        let shape = Shape::around(lattice.columns, lattice.rows);
        // The inner ring of the margin is the quiet zone. The outer takes up whatever lies beyond.
        let known = |x: usize, y: usize| match x.min(y).min(shape.width - 1 - x).min(shape.height - 1 - y) {
            MARGIN.. => fixed[(x - MARGIN, y - MARGIN)].map(f32::from),
            0 => None,
            _ => Some(0.0),
        };
        // A lens blurs alike in all directions, so more modules along a side that is foreshortened.
        let [top_left, top_right, _, bottom_left] = lattice.corners();
        let aspect = (top_left.distance(top_right) / top_left.distance(bottom_left) * lattice.rows as f32
            / lattice.columns as f32)
            .sqrt();
        let mut unbent = Bending::new(lattice, waves);
        anchors.iter().for_each(|anchor| unbent.tie(anchor));
        let is_inside =
            |x: usize, y: usize| (1..shape.width - 1).contains(&x) && (1..shape.height - 1).contains(&y);
        Self {
            lattice: lattice.clone(),
            blur: Point::new(
                (blur / aspect).clamp(MIN_BLUR, MAX_BLUR),
                (blur * aspect).clamp(MIN_BLUR, MAX_BLUR),
            ),
            gain: 0.0,
            view,
            unbent,
            shape,
            modules: shape.sheet(|x, y| known(x, y).unwrap_or(if is_inside(x, y) { 0.5 } else { 0.0 })),
            least: shape.sheet(|x, y| known(x, y).unwrap_or(0.0)),
            most: shape.sheet(|x, y| known(x, y).unwrap_or(1.0)),
            residual: f32::MAX,
        }
    }

    /// The work of a round, in the units of the budget.
    pub fn work(&self) -> usize {
        self.modules.len() * (STEPS / 2 + 30)
            + self.patches().0 * self.patches().1 * self.unbent.work_per_tie()
    }

    pub fn blur(&self) -> f32 {
        (self.blur.x + self.blur.y) / 2.0
    }

    /// Does a round, and gives each module from 0 to 1. `None` if the picture has no contrast there.
    pub fn round(&mut self) -> Option<Grid<f32>> {
        let greys = self.sample();
        let seen = self.as_darkness(
            &greys,
            &self.render(&self.rounded(), |stripe| stripe.darkness, |stripe| stripe.darkness),
        )?;
        self.solve(&seen);
        self.adjust(&greys)?;
        let module = |x: usize, y: usize| self.modules[self.shape.index(x + MARGIN, y + MARGIN)];
        Some(Grid::from_fn(self.lattice.columns, self.lattice.rows, module))
    }

    fn sample(&self) -> Samples {
        let (shape, mut points) = (self.shape, vec![Point::default(); self.shape.width]);
        std::array::from_fn(|sample| {
            let mut greys = shape.zeros();
            let first = Point::new(OFFSETS[sample % 2], OFFSETS[sample / 2])
                + Point::new(1.0, 1.0) * (0.5 - MARGIN as f32);
            for y in 0..shape.height {
                self.lattice.row(first + Point::new(0.0, y as f32), &mut points);
                self.view.sample(&points, &mut greys[shape.index(0, y)..][..shape.width]);
            }
            greys
        })
    }

    fn rounded(&self) -> Vec<f32> {
        self.modules.iter().map(|module| (0.5 + (module - 0.5) * ROUNDING).clamp(0.0, 1.0)).collect()
    }

    /// The blurred picture of `modules`, or a derivative of it, as `across` and `down` choose.
    fn render(&self, modules: &[f32], across: fn(Stripe) -> f32, down: fn(Stripe) -> f32) -> Samples {
        let (across, down) = (kernels(self.blur.x, across), kernels(self.blur.y, down));
        let mut between = self.shape.zeros();
        std::array::from_fn(|sample| {
            let mut out = self.shape.zeros();
            self.shape.filter(modules, &across[sample % 2], &down[sample / 2], &mut between, &mut out);
            out
        })
    }

    /// `greys` on the scale of `model`, by the local levels of paper and ink that fit it best.
    fn as_darkness(&self, greys: &Samples, model: &Samples) -> Option<Samples> {
        let shape = self.shape;
        let looks = |ink: f32| ink + self.gain * ink * (1.0 - ink);
        let mut sums = vec![[0.0; 4]; self.modules.len()];
        for (model, greys) in model.iter().zip(greys) {
            for ((sums, &ink), &grey) in sums.iter_mut().zip(model).zip(greys) {
                let ink = looks(ink);
                *sums = [sums[0] + ink, sums[1] + grey, sums[2] + ink * ink, sums[3] + ink * grey];
            }
        }
        let [inks, means, squares, products] =
            std::array::from_fn(|sum| local_means(&shape.grid(|at| sums[at][sum] / 4.0), LIGHTING_REACH));
        let variance = |cell: (usize, usize)| squares[cell] - inks[cell] * inks[cell];
        let covariance = |cell: (usize, usize)| inks[cell] * means[cell] - products[cell];
        let whole = inks.iter().map(|(cell, _)| covariance(cell)).sum::<f32>()
            / inks.iter().map(|(cell, _)| variance(cell)).sum::<f32>();
        if !(1.0..f32::MAX).contains(&whole) {
            return None;
        }
        let contrast = |cell| {
            ((covariance(cell) + CONTRAST_LEANING * whole) / (variance(cell) + CONTRAST_LEANING))
                .max(whole / 8.0)
        };
        let scales = Grid::from_fn(shape.width, shape.height, |x, y| 1.0 / contrast((x, y)));
        Some(std::array::from_fn(|sample| {
            shape.sheet(|x, y| {
                let (at, cell) = (shape.index(x, y), (x, y));
                let ink = model[sample][at];
                inks[cell] + (means[cell] - greys[sample][at]) * scales[cell] - (looks(ink) - ink)
            })
        }))
    }

    /// Least squares within bounds, by Nesterov's method on the normal equations.
    fn solve(&mut self, seen: &Samples) {
        let shape = self.shape;
        let (across, down) =
            (kernels(self.blur.x, |stripe| stripe.darkness), kernels(self.blur.y, |stripe| stripe.darkness));
        let (mut between, mut blurred, mut target) = (shape.zeros(), shape.zeros(), shape.zeros());
        for (sample, seen) in seen.iter().enumerate() {
            // The kernel of the opposite offset is this one's mirror image, and so its transpose.
            shape.filter(seen, &across[1 - sample % 2], &down[1 - sample / 2], &mut between, &mut blurred);
            target.iter_mut().zip(&blurred).for_each(|(sum, value)| *sum += value / 4.0);
        }
        let (across, down, mut ahead) = (overlaps(&across[0]), overlaps(&down[0]), self.modules.clone());
        for step in 0..STEPS {
            shape.filter(&ahead, &across, &down, &mut between, &mut blurred);
            let momentum = step as f32 / (step as f32 + 3.0);
            descend(&mut self.modules, &mut ahead, [&target, &blurred, &self.least, &self.most], momentum);
        }
    }

    /// One Gauss-Newton step for the blur, the gain and the lattice, with the modules held.
    fn adjust(&mut self, greys: &Samples) -> Option<()> {
        let (shape, modules) = (self.shape, self.rounded());
        let plain: fn(Stripe) -> f32 = |stripe| stripe.darkness;
        let model = self.render(&modules, plain, plain);
        let mut errors = self.as_darkness(greys, &model)?;
        let inside = shape
            .sheet(|x, y| f32::from((1..shape.width - 1).contains(&x) && (1..shape.height - 1).contains(&y)));
        let masked = |values: &[f32], value: fn(f32) -> f32| -> Vec<f32> {
            values.iter().zip(&inside).map(|(&one, inside)| value(one) * inside).collect()
        };
        let (wider, taller) = (
            self.render(&modules, |stripe| stripe.by_blur, plain),
            self.render(&modules, plain, |stripe| stripe.by_blur),
        );
        let mut fit = LeastSquares::<5>::new();
        for (sample, (errors, model)) in errors.iter_mut().zip(&model).enumerate() {
            errors
                .iter_mut()
                .zip(model)
                .zip(&inside)
                .for_each(|((error, model), inside)| *error = (*error - model) * inside);
            let [wider, taller, plain] =
                [&wider[sample], &taller[sample], model].map(|values| masked(values, |value| value));
            fit.add_columns(
                [&wider, &taller, &masked(model, |ink| ink * (1.0 - ink)), &plain, &inside],
                errors,
            );
        }
        let [wider, taller, gain, ..] = fit.solve()?;
        self.residual = (errors.iter().map(|errors| lanes::dot(errors, errors)).sum::<f32>()
            / (4.0 * lanes::sum(&inside)))
        .sqrt();
        let slopes = [
            self.render(&modules, |stripe| stripe.by_place, plain),
            self.render(&modules, plain, |stripe| stripe.by_place),
        ];
        self.shift(&slopes, &errors);
        let changed = |blur: f32, change: f32| (blur + change.clamp(-0.15, 0.15)).clamp(MIN_BLUR, MAX_BLUR);
        self.blur = Point::new(changed(self.blur.x, wider), changed(self.blur.y, taller));
        self.gain = (self.gain + gain).clamp(-0.9, 0.9);
        Some(())
    }

    fn patches(&self) -> (usize, usize) {
        let count = |modules: usize| (modules / PATCH).clamp(2, MAX_PATCHES);
        (count(self.lattice.columns + 2), count(self.lattice.rows + 2))
    }

    /// Ties each patch to where its `errors` say that it lies, and bends the lattice through them all.
    fn shift(&mut self, [across, down]: &[Samples; 2], errors: &Samples) {
        let (shape, (columns, rows), mut bending) = (self.shape, self.patches(), self.unbent.clone());
        let span = |patch: usize, patches: usize, cells: usize| {
            1 + patch * (cells - 2) / patches..1 + (patch + 1) * (cells - 2) / patches
        };
        for patch in 0..columns * rows {
            let (xs, ys) =
                (span(patch % columns, columns, shape.width), span(patch / columns, rows, shape.height));
            let [mut xx, mut xy, mut yy, mut xe, mut ye, mut ee] = [0.0; 6];
            for (sample, y) in (0..4).flat_map(|sample| ys.clone().map(move |y| (sample, y))) {
                for at in shape.index(xs.start, y)..shape.index(xs.end, y) {
                    let (x, y, error) = (across[sample][at], down[sample][at], errors[sample][at]);
                    (xx, xy, yy) = (xx + x * x, xy + x * y, yy + y * y);
                    (xe, ye, ee) = (xe + x * error, ye + y * error, ee + error * error);
                }
            }
            let damping = 0.05 * (xx + yy) + 1e-3;
            let (xx, yy) = (xx + damping, yy + damping);
            let shift = Point::new(xy * ye - yy * xe, xy * xe - xx * ye) * (1.0 / (xx * yy - xy * xy));
            let place = Point::new((xs.start + xs.end) as f32, (ys.start + ys.end) as f32) * 0.5
                - Point::new(1.0, 1.0) * MARGIN as f32;
            // Errors of the model are alike over about a module, so its four samples count as one.
            let error = (ee / (xs.len() * ys.len()) as f32 / xx.min(yy)).sqrt() + 0.02;
            let shift = shift * (1.5_f32).min(0.4 / shift.length().max(1e-6));
            bending.tie(&Tie { place, point: self.lattice.point(place + shift), error });
        }
        self.lattice = bending.lattice;
    }
}

/// For each offset, the weights of the modules from the third before a sample to the third after.
fn kernels(blur: f32, weight: fn(Stripe) -> f32) -> [[f32; TAPS]; 2] {
    OFFSETS.map(|offset| {
        std::array::from_fn(|tap| weight(Stripe::at(offset + (TAPS / 2) as f32 - tap as f32, 0.5, blur)))
    })
}

/// How much a module's blurred picture overlaps that of each neighbour.
fn overlaps(kernel: &[f32; TAPS]) -> [f32; OVERLAP_TAPS] {
    std::array::from_fn(|tap| lanes::dot(kernel, &kernel[tap.abs_diff(OVERLAP_TAPS / 2)..]))
}

/// One step. The overlaps add up to one, so the whole gradient is a safe stride.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn descend(modules: &mut [f32], ahead: &mut [f32], sheets: [&[f32]; 4], momentum: f32) {
    let count = modules.len();
    let (ahead, [target, blurred, least, most]) = (&mut ahead[..count], sheets);
    let (target, blurred, least, most) =
        (&target[..count], &blurred[..count], &least[..count], &most[..count]);
    for at in 0..count {
        let next = lanes::lesser(lanes::greater(ahead[at] + target[at] - blurred[at], least[at]), most[at]);
        ahead[at] = next + momentum * (next - modules[at]);
        modules[at] = next;
    }
}
