//! Fits the model's parameters for given digits by Gauss-Newton, and rates other digits against them.

use std::ops::Range;
use std::sync::LazyLock;

use super::layout::{Edge, Shapes};
use super::model::{self, *};
use super::trellis::{SHAPE_LANES, Trellis};
use super::window::{Curve, SAMPLES, SAMPLES_PER_MODULE, Window};
use crate::lanes::{self, LANES, dot};
use crate::readers::ean::DIGIT_MODULES;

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

/// The lone parameters: what each is expected to be, its usual deviation, and its limits.
const EXPECTED: [(usize, f32, f32, (f32, f32)); 6] = [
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

type Matrix = [[f32; PARAMETERS.next_multiple_of(LANES)]; PARAMETERS];

/// What is expected of the parameters: each rule is a weighted sum that should be near a value.
struct Prior {
    rules: Vec<(Vec<(usize, f32)>, f32)>,
    curvature: Matrix,
}

static PRIOR: LazyLock<Prior> = LazyLock::new(|| {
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
    fn judge(&self, parameters: &Parameters) -> (f32, Parameters) {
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

/// Digits, with the parameters that suit them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Fit {
    pub shapes: Shapes,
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
        parameters[WHITE..BLACK].fill(1.0);
        parameters[BLUR] = (blur * SAMPLES_PER_MODULE).ln();
        EXPECTED.iter().for_each(|&(index, mean, ..)| parameters[index] = mean);
        Self { shapes, parameters, residual: f32::INFINITY, cost: f32::INFINITY, strain: 0.0 }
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
        self.rendering.render(window, &fit.parameters, &fit.shapes, slopes);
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
                self.rendering.render(window, &fit.parameters, &fit.shapes, true);
            }
            let (step, likely_gain) = newton_step(&self.rendering, &self.errors, window, &fit);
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
        alternatives(&self.rendering, &self.errors, window, fit)
    }
}

fn moved(parameters: &Parameters, step: &Parameters, share: f32) -> Parameters {
    let mut next: Parameters = std::array::from_fn(|index| parameters[index] + share * step[index]);
    next[BLUR] = next[BLUR]
        .clamp((BLUR_LIMITS.0 * SAMPLES_PER_MODULE).ln(), (BLUR_LIMITS.1 * SAMPLES_PER_MODULE).ln());
    EXPECTED.iter().for_each(|&(index, .., (low, high))| next[index] = next[index].clamp(low, high));
    next
}

/// Solves the normal equations. Gives the step, and the cost that it would gain if the model were linear.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn newton_step(rendering: &Rendering, errors: &Curve, window: &Window, fit: &Fit) -> (Parameters, f32) {
    // Keeps the step finite where the data say nothing about a parameter.
    const DAMPING: f32 = 1.0;
    let Rendering { slopes, reach, .. } = rendering;
    // The worse the fit, the less the data count against the prior.
    let trust =
        INDEPENDENT_ERRORS / (window.used.len() as f32 * (fit.residual.powi(2) + RESIDUAL_FLOOR.powi(2)));
    let (mut matrix, mut target) = (PRIOR.curvature, PRIOR.judge(&fit.parameters).1);
    for (block, (columns, reaches)) in
        slopes.as_chunks::<BLOCK>().0.iter().zip(reach.as_chunks::<BLOCK>().0).enumerate()
    {
        let first = reaches.iter().map(|reach| reach.0).min().unwrap_or(0);
        let last = reaches.iter().map(|reach| reach.1).max().unwrap_or(0);
        let own = block * BLOCK..(block + 1) * BLOCK;
        add_dots(&mut target[own.clone()], trust, errors, columns, first..last);
        for row in 0..own.end {
            let shared = first.max(reach[row].0)..last.min(reach[row].1);
            if !shared.is_empty() {
                add_dots(&mut matrix[row][own.clone()], trust, &slopes[row], columns, shared);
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
    totals: &mut [f32],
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
    // Seen through, the totals lead the compiler to vectorise across the columns, and not along them.
    for (total, sums) in totals.iter_mut().zip(std::hint::black_box(&sums)) {
        *total += factor * lanes::total(*sums);
    }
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

/// The samples that one digit's inner edges can affect.
const DIGIT_SAMPLES: usize = 32;
type DigitCurve = [f32; DIGIT_SAMPLES];

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn alternatives(rendering: &Rendering, errors: &Curve, window: &Window, fit: &Fit) -> Trellis {
    let layout = window.layout();
    let optics = Optics::new(&fit.parameters, layout);
    let mut trellis = Trellis::new(layout);
    let (mut before, mut before_first) = ([[0.0; DIGIT_SAMPLES]; 20], 0);
    for (digit, slot) in layout.slots.iter().enumerate() {
        let middle = [0, DIGIT_MODULES]
            .map(|offset| model::place(&fit.parameters, layout, slot.module + offset) / 2.0);
        let first = ((middle[0] + middle[1] + 1.0) as usize)
            .saturating_sub(DIGIT_SAMPLES / 2)
            .min(SAMPLES - DIGIT_SAMPLES);
        let gain: DigitCurve = std::array::from_fn(|x| rendering.gain[first + x]);
        // What a bar ending, and a bar beginning, at each inner module does to the curve.
        let mut rises = [[[0.0; DIGIT_SAMPLES]; 2]; DIGIT_MODULES];
        for (offset, rises) in rises.iter_mut().enumerate().skip(1) {
            for (rise, sign) in rises.iter_mut().zip([-1.0, 1.0]) {
                let soft = optics.soften(Edge { module: slot.module + offset, sign });
                for x in 0..DIGIT_SAMPLES {
                    rise[x] = sign * gain[x] * soft.rise(first as i32 as f32 + x as i32 as f32);
                }
            }
        }
        let drawn = |shape: usize| -> DigitCurve {
            let [a, b, c] =
                slot.edges(shape).map(|edge| &rises[edge.module - slot.module][usize::from(edge.sign > 0.0)]);
            std::array::from_fn(|x| a[x] + b[x] + c[x])
        };
        let current = drawn(fit.shapes[digit].into());
        let (mut changes, mut by_sample) = ([[0.0; DIGIT_SAMPLES]; 20], [[0.0; SHAPE_LANES]; DIGIT_SAMPLES]);
        for (shape, change) in changes.iter_mut().enumerate().take(slot.shapes) {
            let other = drawn(shape);
            *change = std::array::from_fn(|x| other[x] - current[x]);
            trellis.single[digit][shape] = dot(change, change) - 2.0 * dot(change, &errors[first..]);
            by_sample.iter_mut().zip(&*change).for_each(|(shapes, change)| shapes[shape] = 2.0 * change);
        }
        if slot.follows_digit {
            let shift = first.saturating_sub(before_first).min(DIGIT_SAMPLES);
            for (costs, earlier) in
                trellis.pair[digit].iter_mut().zip(&before).take(layout.slots[digit - 1].shapes)
            {
                let mut sums = [0.0; SHAPE_LANES];
                for (earlier, shapes) in earlier[shift..].iter().zip(&by_sample) {
                    for shape in 0..SHAPE_LANES {
                        sums[shape] += earlier * shapes[shape];
                    }
                }
                *costs = sums;
            }
        }
        (before, before_first) = (changes, first);
    }
    trellis
}
