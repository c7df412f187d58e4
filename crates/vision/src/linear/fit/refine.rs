//! Fits the model's parameters for given digits.

use super::alternatives::alternatives;
use super::ends::End;
use super::layout::Shapes;
use super::model::*;
use super::newton::newton_step;
use super::prior::{EXPECTED, PRIOR};
use super::rendering::Rendering;
use super::trellis::Trellis;
use super::window::{Curve, SAMPLES, SAMPLES_PER_MODULE, Window};
use crate::lanes::dot;

/// Errors of the model are smooth, so a band holds about this many independent ones. A residual
/// 1.4 times another's therefore costs 43 more.
const INDEPENDENT_ERRORS: f32 = 64.0;
/// No picture follows the model more closely than this share of the contrast, so smaller
/// residuals earn nothing.
const RESIDUAL_FLOOR: f32 = 0.008;
/// Refining stops when a step gains less cost than this.
const CONVERGED: f32 = 1.5;
/// The least and the greatest blur, in modules. Unbounded blur would fit anything.
const BLUR_LIMITS: (f32, f32) = (0.25, 1.9);

/// The greatest residual of a true fit, up to the first blur and at the second. Blur hides the
/// flaws of print and paper, and lets any digits fit fairly well, so it must fit better.
const MAX_RESIDUALS: [(f32, f32); 2] = [(0.8, 0.085), (1.8, 0.022)];

/// Digits, with the parameters that suit them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fit {
    pub shapes: Shapes,
    pub ends: [End; 2],
    pub parameters: Parameters,
    /// The root mean square of the weighted errors, as a share of the contrast.
    pub residual: f32,
    /// Twice the negative log of how likely the fit is, up to a constant. Only differences count.
    pub cost: f32,
    /// The part of the cost that is due to unusual parameters.
    pub strain: f32,
}

impl Fit {
    /// A starting point with `blur` in modules, where `place` gives the sample at which a module lies.
    pub fn start(window: &Window, shapes: Shapes, blur: f32, place: impl Fn(f32) -> f32) -> Self {
        let mut parameters = [0.0; PARAMETERS];
        let spacing = window.layout().modules as f32 / (WARP_KNOTS - 3) as f32;
        for knot in 1..WARP_KNOTS - 1 {
            parameters[WARP + knot] = place((knot - 1) as f32 * spacing);
        }
        let beyond = |[a, b, c]: [usize; 3], known: &Parameters| {
            3.0 * (known[WARP + a] - known[WARP + b]) + known[WARP + c]
        };
        parameters[WARP] = beyond([1, 2, 3], &parameters);
        parameters[WHITE - 1] = beyond([WARP_KNOTS - 2, WARP_KNOTS - 3, WARP_KNOTS - 4], &parameters);
        parameters[WHITE..BLACK].fill(1.0 / (1.0 - window.hidden_ink()));
        parameters[BLUR] = (blur * SAMPLES_PER_MODULE).ln();
        EXPECTED.iter().for_each(|&(index, mean, ..)| parameters[index] = mean);
        Self {
            shapes,
            ends: Default::default(),
            parameters,
            residual: f32::INFINITY,
            cost: f32::INFINITY,
            strain: 0.0,
        }
    }

    /// The same with white and black each along its best straight line.
    pub fn evenly_lit(mut self) -> Self {
        keep_trend(&mut self.parameters[WHITE..BLACK], 1);
        keep_trend(&mut self.parameters[BLACK..BLUR], 1);
        self
    }

    /// The same with the warp along its best cubic, which is all that perspective and a can make.
    pub fn smoothly_warped(mut self) -> Self {
        keep_trend(&mut self.parameters[WARP..WHITE], 3);
        self
    }

    /// The same with the stretch around warp coefficient `knot` moved by so many `modules`.
    pub fn nudged(mut self, knot: usize, modules: f32) -> Self {
        // In coefficients: about three digits move.
        const WIDTH: f32 = 1.6;
        for (index, place) in self.parameters[WARP..WHITE].iter_mut().enumerate() {
            let apart = (index as f32 - knot as f32) / WIDTH;
            *place += modules * SAMPLES_PER_MODULE * (-0.5 * apart * apart).exp();
        }
        self
    }

    /// The residual, as a multiple of the most that a true fit has at this blur.
    pub fn misfit(&self) -> f32 {
        let share = ((self.blur() - MAX_RESIDUALS[0].0) / (MAX_RESIDUALS[1].0 - MAX_RESIDUALS[0].0)).max(0.0);
        self.residual / (MAX_RESIDUALS[0].1 + share * (MAX_RESIDUALS[1].1 - MAX_RESIDUALS[0].1))
    }

    /// The standard deviation of the blur, in modules.
    pub fn blur(&self) -> f32 {
        self.parameters[BLUR].exp() / SAMPLES_PER_MODULE
    }
}

/// Replaces `values` by the polynomial of `degree` that is closest to them.
fn keep_trend(values: &mut [f32], degree: i32) {
    let middle = (values.len() - 1) as f32 / 2.0;
    let mut bases: Vec<Vec<f32>> = Vec::new();
    for power in 0..=degree {
        // Gram-Schmidt: each power less what the lower ones already explain.
        let mut basis: Vec<f32> =
            (0..values.len()).map(|index| (index as f32 / middle - 1.0).powi(power)).collect();
        for lower in &bases {
            let share = dot(&basis, lower) / dot(lower, lower);
            basis.iter_mut().zip(lower).for_each(|(value, lower)| *value -= share * lower);
        }
        bases.push(basis);
    }
    let shares: Vec<f32> = bases.iter().map(|basis| dot(values, basis) / dot(basis, basis)).collect();
    for (index, value) in values.iter_mut().enumerate() {
        *value = bases.iter().zip(&shares).map(|(basis, share)| share * basis[index]).sum();
    }
}

/// Fits models to windows. It keeps its buffers, and counts its work.
pub(crate) struct Refiner {
    pub(super) rendering: Box<Rendering>,
    /// Measured less predicted, weighted, for the last rendering.
    pub(super) errors: Curve,
    /// A count of renderings and steps of like cost. Budgets use it in place of
    /// the clock, so that results do not depend on the machine.
    pub work: u32,
}

impl Default for Refiner {
    fn default() -> Self {
        Self { rendering: Rendering::new(), errors: [0.0; SAMPLES], work: 0 }
    }
}

impl Refiner {
    /// Renders `fit` and brings its residual and cost up to date.
    pub(super) fn evaluate(&mut self, window: &Window, fit: &mut Fit) {
        self.render(window, fit, false);
    }

    /// The same, and with `slopes` also the derivatives, which take most of the time.
    fn render(&mut self, window: &Window, fit: &mut Fit, slopes: bool) {
        self.work += 1;
        self.rendering.render(window, &fit.parameters, &fit.shapes, fit.ends, slopes);
        self.errors =
            std::array::from_fn(|x| (window.values[x] - self.rendering.curve[x]) * window.weights[x]);
        let mean_square = dot(&self.errors, &self.errors) / window.used.len() as f32;
        fit.residual = mean_square.sqrt();
        fit.strain = PRIOR.judge(&fit.parameters).0;
        fit.cost = INDEPENDENT_ERRORS * (mean_square + RESIDUAL_FLOOR.powi(2)).ln() + fit.strain;
    }

    /// `fit` after at most `steps` of Gauss-Newton. It is left rendered.
    pub(super) fn refine(&mut self, window: &Window, mut fit: Fit, steps: usize) -> Fit {
        self.render(window, &mut fit, true);
        for steps_left in (0..steps).rev() {
            if !self.rendering.has_slopes {
                self.rendering.render(window, &fit.parameters, &fit.shapes, fit.ends, true);
            }
            // The worse the fit, the less the data count against the prior.
            let trust = INDEPENDENT_ERRORS
                / (window.used.len() as f32 * (fit.residual.powi(2) + RESIDUAL_FLOOR.powi(2)));
            let (step, likely_gain) = newton_step(&self.rendering, &self.errors, trust, &fit.parameters);
            let better = [1.0, 0.4].into_iter().find_map(|share| {
                let mut next = fit;
                next.parameters = moved(&fit.parameters, &step, share);
                self.render(window, &mut next, steps_left > 0 && likely_gain > CONVERGED);
                (next.cost < fit.cost).then_some(next)
            });
            let Some(next) = better else {
                self.evaluate(window, &mut fit);
                break;
            };
            let gain = fit.cost - next.cost;
            fit = next;
            if gain < CONVERGED {
                break;
            }
        }
        fit
    }

    /// What changing digits would add to the squared error of `fit`, which was rendered last, if
    /// its parameters stayed as they are.
    pub(super) fn alternatives(&mut self, window: &Window, fit: &Fit) -> Trellis {
        self.work += 1;
        alternatives(&self.rendering, &self.errors, window, &fit.parameters, &fit.shapes)
    }
}

fn moved(parameters: &Parameters, step: &Parameters, share: f32) -> Parameters {
    let mut next: Parameters = std::array::from_fn(|index| parameters[index] + share * step[index]);
    next[BLUR] = next[BLUR]
        .clamp((BLUR_LIMITS.0 * SAMPLES_PER_MODULE).ln(), (BLUR_LIMITS.1 * SAMPLES_PER_MODULE).ln());
    EXPECTED.iter().for_each(|&(index, .., (low, high))| next[index] = next[index].clamp(low, high));
    next
}
