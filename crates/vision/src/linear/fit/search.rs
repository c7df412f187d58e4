//! A coarse search for the geometry of a symbol: how perspective, a can or a crease has moved its
//! modules.

use super::layout::{MAX_MODULES, Shapes};
use super::lighting::Lighting;
use super::matched::Matched;
use super::tables::{COARSE_SMOOTHING, SMOOTHING, Tables};
use super::terms::{Terms, basis};
use super::window::{LEAD, SAMPLES, SAMPLES_PER_MODULE, Window, smoothed};
use crate::lanes;

/// From this blur on, in modules, the ends are too vague to be left to climbing.
const HEAVY_BLUR: f32 = 0.9;
/// The greatest blur that is tried for EAN-13...
const MAX_BLUR: f32 = 1.7;
/// ...and for the short symbols, which more would let pass for anything.
const MAX_SHORT_BLUR: f32 = 1.45;
/// The step of the grid of geometries, in modules.
const GRID_STEP: f32 = 0.8;
/// The middle of a symbol may move by this share of its width: one end half as large as the other.
const MAX_PERSPECTIVE: f32 = 0.085;
/// Its quarters may move by this share: a symbol that wraps 130° of a can.
const MAX_CURVATURE: f32 = 0.04;
/// The best few of the grid are improved further...
const CLIMBERS: usize = 3;
/// ...by steps of these sizes, in modules.
const CLIMB_STEPS: [f32; 4] = [0.6, 0.6, 0.4, 0.3];
/// Climbing gains less than this, so geometries that far behind the best are dropped.
const CLIMB_GAIN: f32 = 0.09;
/// What a squared module of each term costs, as a share of the energy. Under heavy blur many
/// geometries explain the data, and the plainest is the likeliest.
const STIFFNESS: Terms = [0.004, 0.004, 0.0002, 0.0008, 0.004, 0.004];

/// A geometry, with the digits that suit it best.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guess {
    terms: Terms,
    pub shapes: Shapes,
    /// In modules.
    pub blur: f32,
    /// The share of the ink's variance that it explains.
    pub score: f32,
}

impl Guess {
    /// The sample at which `module` of a symbol of `modules` lies.
    pub fn place(&self, module: f32, modules: usize) -> f32 {
        LEAD as f32 + SAMPLES_PER_MODULE * (module + lanes::dot(&self.terms, &basis(module / modules as f32)))
    }
}

/// What each geometry explains, less what its bends cost.
fn scores(matched: &Matched, geometries: &[Terms]) -> Vec<f32> {
    let mut scores = matched.explained(geometries);
    // A bend of one module is a greater share of a short symbol.
    let shortness = MAX_MODULES as f32 / matched.layout.modules as f32;
    for (score, terms) in scores.iter_mut().zip(geometries) {
        *score -= lanes::dot(&terms.map(|term| term * term), &STIFFNESS) * shortness;
    }
    scores
}

/// The tables of the blur that leaves as much fine detail as `window` has.
fn likeliest_blur(window: &Window) -> &'static Tables {
    let mut slope = [0.0; SAMPLES];
    for (x, slope) in slope.iter_mut().enumerate().take(window.used.end).skip(window.used.start + 1) {
        *slope = (window.values[x - 1] - window.values[x]) * window.weights[x];
    }
    let [fine, coarse] = [SMOOTHING, COARSE_SMOOTHING].map(|modules| smoothed(&slope, modules));
    let survival = lanes::dot(&coarse, &coarse) / (lanes::dot(&fine, &fine) + f32::EPSILON);
    let all = Tables::of(window.layout());
    all.iter()
        .min_by(|a, b| (a.survival - survival).abs().total_cmp(&(b.survival - survival).abs()))
        .unwrap_or(&all[0])
}

/// The best few geometries for a window, best first; none if no geometry on the grid scores `at_least`.
pub(super) fn guesses(window: &Window, lighting: Lighting, at_least: f32) -> Vec<Guess> {
    let tables = likeliest_blur(window);
    if tables.blur > if window.layout().is_short() { MAX_SHORT_BLUR } else { MAX_BLUR } {
        return Vec::new();
    }
    let matched = Matched::new(window, tables, lighting);
    let steps = |share: f32| (share * window.layout().modules as f32 / GRID_STEP).round() as i32;
    // Blur forgives a coarser grid of curvatures, and moves the ends that were found outwards.
    let (insets, stride): (&[f32], _) = if tables.blur > HEAVY_BLUR { (&[0.0, 1.0], 2) } else { (&[0.0], 1) };
    let mut grid: Vec<Terms> = Vec::new();
    for (start, end) in insets.iter().flat_map(|start| insets.iter().map(move |end| (*start, -end))) {
        for perspective in -steps(MAX_PERSPECTIVE)..=steps(MAX_PERSPECTIVE) {
            let curvatures =
                (stride - 2..=steps(MAX_CURVATURE) / stride).map(|curvature| (curvature * stride) as f32);
            grid.extend(curvatures.map(|curvature| {
                [start, end, perspective as f32 * GRID_STEP, curvature * GRID_STEP, 0.0, 0.0]
            }));
        }
    }
    let mut ranked: Vec<(f32, Terms)> = scores(&matched, &grid).into_iter().zip(grid).collect();
    let best = ranked.iter().map(|(score, _)| *score).fold(f32::MIN, lanes::greater);
    if best < at_least {
        return Vec::new();
    }
    ranked.retain(|(score, _)| *score > best - CLIMB_GAIN);
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let apart = |a: &Terms, b: &Terms| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>();
    let mut starts: Vec<(f32, Terms)> = Vec::new();

    for (score, terms) in ranked {
        if starts.len() < CLIMBERS && starts.iter().all(|(_, other)| apart(&terms, other) > 1.5 * GRID_STEP) {
            starts.push((score, terms));
        }
    }
    let mut peaks: Vec<(f32, Terms)> = starts.into_iter().map(|start| climb(&matched, start)).collect();
    peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut guesses: Vec<Guess> = Vec::new();
    for (score, terms) in peaks {
        let guess = Guess { terms, shapes: matched.best_shapes(terms), blur: tables.blur, score };
        if guesses.iter().all(|other| other.shapes != guess.shapes) {
            guesses.push(guess);
        }
    }
    guesses
}

fn climb(matched: &Matched, mut best: (f32, Terms)) -> (f32, Terms) {
    // Each term alone, and each end with the bends that keep the middle where it is.
    const MOVES: [Terms; 8] = [
        [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
        [1.0, 0.0, -0.5, 0.3, 0.0, 0.0],
        [0.0, 1.0, -0.5, -0.3, 0.0, 0.0],
    ];
    for step in CLIMB_STEPS {
        let moved =
            |by: f32| MOVES.map(|direction| std::array::from_fn(|term| best.1[term] + by * direction[term]));
        let near: Vec<Terms> = [moved(step), moved(-step)].concat();
        best = scores(matched, &near)
            .into_iter()
            .zip(near)
            .fold(best, |best, next| if next.0 > best.0 { next } else { best });
    }
    best
}
