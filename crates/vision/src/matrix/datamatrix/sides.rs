//! The outline of a symbol, from its L.
//!
//! Averaged along its length, every side is a step from paper to ink: a whole step at the L, and half
//! of one at the timing patterns. That holds for dots and through blur, where no edge can be followed.

use super::finder::Finder;
use super::line::Line;
use crate::geometry::Quad;
use crate::lanes::LANES;
use crate::matrix::budget::Budget;
use crate::matrix::view::View;
use crate::{Point, lanes};

/// A timing pattern begins within this many modules of the end of an arm...
const START_SLACK: f32 = 2.0;
/// ...and perspective moves its other end by up to this share of the shorter arm.
const PERSPECTIVE_SLACK: f32 = 0.25;
/// Seen steeply, it moves by up to this share of the arm that it moves along.
const STEEP_SLACK: f32 = 0.6;
/// A side that is roughly known moves by no more than this many modules.
const FINE_SLACK: f32 = 0.75;
/// The end of a side that is better known has no more places than this, which either slack leaves it.
const PIVOTS: usize = 3 * LANES;
/// A step is between so many rows of samples on each side.
const DEPTH: usize = 2;
/// The step at a timing pattern is half that at the L. This share of it will do.
const MIN_TIMING_STEP: f32 = 0.2;
/// Where a side is told by its flicker, that counts this much against the mean of the paper outside...
const FLICKER_WEIGHT: f32 = 1.3;
/// ...and each module inwards as this share of the L's step. Three times as much would draw it into the data.
const INWARD_PULL: f32 = 0.06;
/// No L has a step of fewer grey levels.
const MIN_STEP: f32 = 4.0;

/// An L whose two sides have been fitted, from which the timing patterns are looked for.
pub(super) struct Arms<'a> {
    strips: Strips<'a>,
    /// The sides where the finder puts the timing patterns.
    top: Line,
    right: Line,
    bottom: Line,
    left: Line,
    /// The lesser step of the two, in grey levels.
    step: f32,
}

impl<'a> Arms<'a> {
    /// Nothing counts as brighter than `ceiling`.
    pub fn fit(view: &'a View<'a>, finder: &Finder, ceiling: f32, budget: &mut Budget) -> Option<Self> {
        let Quad([top_left, top_right, bottom_right, corner]) = finder.outline();
        let strips = Strips { view, module: finder.thickness, ceiling };
        let (left, left_step) = strips.fine(Line { from: corner, to: top_left }, budget)?;
        let (bottom, bottom_step) = strips.fine(Line { from: bottom_right, to: corner }, budget)?;
        let (top, right) =
            (Line { from: top_left, to: top_right }, Line { from: top_right, to: bottom_right });
        let step = left_step.min(bottom_step);
        (step >= MIN_STEP).then_some(Self { strips, top, right, bottom, left, step })
    }

    /// The symbol's corners, clockwise from the top of the L.
    pub fn outline(&self, budget: &mut Budget) -> Option<Quad> {
        self.outline_by(Sign::StepFromPaper, budget)
    }

    /// The corners of a symbol in a box or close to print, whose edges are higher steps than its timing patterns.
    /// Nothing counts as brighter than `ceiling`.
    pub fn flickering_outline(&self, ceiling: f32, budget: &mut Budget) -> Option<Quad> {
        let dimmed = Self { strips: Strips { ceiling, ..self.strips }, ..*self };
        dimmed.outline_by(Sign::Flicker { pull: INWARD_PULL * self.step }, budget)
    }

    fn outline_by(&self, sign: Sign, budget: &mut Budget) -> Option<Quad> {
        let Self { strips, left, bottom, .. } = self;
        let far =
            FINE_SLACK + START_SLACK + PERSPECTIVE_SLACK * left.length().min(bottom.length()) / strips.module;
        self.outline_near(self.top, self.right, far, sign, budget)
    }

    /// The corners, if the timing patterns meet within `far` modules of where these sides do.
    fn outline_near(
        &self,
        top: Line,
        right: Line,
        far: f32,
        sign: Sign,
        budget: &mut Budget,
    ) -> Option<Quad> {
        let strips = &self.strips;
        let mut timing = |side: Line, slack: [f32; 2]| {
            let (side, step) = strips.fine(strips.coarse(side, slack, sign, budget)?, budget)?;
            (step >= MIN_TIMING_STEP * self.step).then_some(side)
        };
        self.corners(timing(top, [START_SLACK, far])?, timing(right, [far, START_SLACK])?)
    }

    /// The corners of a symbol that is seen steeply and from near by, so that its fourth is far from where the L puts it.
    pub fn steep_outline(&self, budget: &mut Budget) -> Option<Quad> {
        let Self { strips, left, bottom, .. } = self;
        let slack = |arm: f32| {
            START_SLACK + STEEP_SLACK * arm.min(2.0 * left.length().min(bottom.length())) / strips.module
        };
        let top =
            strips.coarse(self.top, [START_SLACK, slack(left.length())], Sign::StepFromPaper, budget)?;
        let right =
            strips.coarse(self.right, [slack(bottom.length()), START_SLACK], Sign::StepFromPaper, budget)?;
        // Those were fitted over the wrong lengths.
        let Quad([top_left, top_right, bottom_right, _]) = self.corners(top, right)?;
        self.outline_near(
            Line { from: top_left, to: top_right },
            Line { from: top_right, to: bottom_right },
            START_SLACK,
            Sign::StepFromPaper,
            budget,
        )
    }

    /// The corners of a symbol that is seen square on, so that its timing patterns lie where its L puts them.
    /// The wider search of [`outline`](Self::outline) may settle on the rim of a tight label, or on print beyond it.
    pub fn parallel_outline(&self, budget: &mut Budget) -> Option<Quad> {
        self.corners(self.strips.fine(self.top, budget)?.0, self.strips.fine(self.right, budget)?.0)
    }

    fn corners(&self, top: Line, right: Line) -> Option<Quad> {
        let Self { left, bottom, .. } = self;
        let corners = [left.meet(&top), top.meet(&right), right.meet(bottom), bottom.meet(left)];
        // A corner that is not a number fails this too.
        let is_near = |corner: &Point| corner.distance(left.from) < 2.0 * (left.length() + bottom.length());
        corners.iter().all(is_near).then_some(Quad(corners))
    }
}

/// Fits sides, which run clockwise, to the strips of picture along them.
struct Strips<'a> {
    view: &'a View<'a>,
    module: f32,
    ceiling: f32,
}

/// What a side is told by.
#[derive(Debug, Clone, Copy)]
enum Sign {
    Step,
    /// Counting the outside twice keeps the side from settling on a row of data.
    StepFromPaper,
    /// Paper outside, and dark and light by turns inside. It gains `pull` grey levels for each module farther in.
    Flicker {
        pull: f32,
    },
}

impl Sign {
    /// How much it shows between each two rows of `greys` and their `flickers`, which are `spacing` modules apart.
    fn rate(self, greys: &[f32], flickers: &[f32], spacing: f32, steps: &mut [f32]) {
        let sums = |rows: &[f32; DEPTH]| rows.iter().sum::<f32>();
        let outsides = greys.array_windows().map(sums);
        let (weight, insides) = match self {
            Self::Step => (1.0, greys),
            Self::StepFromPaper => (2.0, greys),
            Self::Flicker { .. } => (2.0, flickers),
        };
        let rows = steps.iter_mut().zip(outsides).zip(insides[DEPTH..].array_windows().map(sums));
        for (row, ((step, outside), inside)) in rows.enumerate() {
            *step = match self {
                Self::Flicker { pull } => {
                    weight * outside + FLICKER_WEIGHT * inside + pull * (row * DEPTH) as i32 as f32 * spacing
                }
                _ => weight * outside - inside,
            };
        }
    }
}

/// The greatest sum of `steps` along a line, with that line's pivot and slope. Each part has a row of those, and a
/// lever. The pivot moves by up to `near` places, of which the `first` is the outermost.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn best_line(steps: &[f32], levers: &[f32], first: usize, near: usize, max_slope: usize) -> (f32, f32, f32) {
    let (mut bests, mut slopes) = ([f32::MIN; PIVOTS], [0.0; PIVOTS]);
    // All lines of one slope are summed at once.
    for slope in (-(max_slope as i32)..max_slope as i32 + 1).map(|slope| slope as f32) {
        let mut totals = [0.0; PIVOTS];
        for (steps, lever) in steps.chunks_exact(steps.len() / levers.len()).zip(levers) {
            let steps = &steps[lanes::nearest(first as i32 as f32 + slope * lever) as usize..][..PIVOTS];
            for pivot in 0..PIVOTS {
                totals[pivot] += steps[pivot];
            }
        }
        for pivot in 0..PIVOTS {
            slopes[pivot] = if totals[pivot] > bests[pivot] { slope } else { slopes[pivot] };
            bests[pivot] = lanes::greater(totals[pivot], bests[pivot]);
        }
    }
    // Without this barrier the compiler takes the arrays apart, and vectorises nothing.
    let (bests, slopes) = std::hint::black_box((&bests, &slopes));
    let mut best = (f32::MIN, 0.0, 0.0);
    for (place, (&total, &slope)) in bests.iter().zip(slopes).enumerate().take(2 * near + 1) {
        if (total, -slope) > (best.0, -best.2) {
            best = (total, place as f32 - near as f32, slope);
        }
    }
    best
}

/// A strip of picture: for each part of its length, a profile from outside to inside.
struct Profiles {
    /// The mean brightness.
    greys: Vec<f32>,
    /// The range of the brightness, if it was asked for.
    flickers: Vec<f32>,
    rows: usize,
}

impl Strips<'_> {
    /// The side whose ends are within `slack` modules of these, and which has the quiet zone beside it.
    fn coarse(&self, side: Line, slack: [f32; 2], sign: Sign, budget: &mut Budget) -> Option<Line> {
        Some(self.fit(side, 0.5, slack, sign, budget)?.0)
    }

    /// The side where its step is steepest, and the height of that step.
    fn fine(&self, side: Line, budget: &mut Budget) -> Option<(Line, f32)> {
        self.fit(side, 0.25, [FINE_SLACK; 2], Sign::Step, budget)
    }

    /// Samples rows `spacing` modules apart, and tries both ends at every half row within their `slack`.
    fn fit(
        &self,
        side: Line,
        spacing: f32,
        slack: [f32; 2],
        sign: Sign,
        budget: &mut Budget,
    ) -> Option<(Line, f32)> {
        let inwards = side.direction().turned() * (spacing * self.module);
        let reach = slack.map(|modules| 2 * (modules / spacing).ceil() as usize);
        let (near, far) = (reach[0].min(reach[1]), reach[0].max(reach[1]));
        let Profiles { greys, flickers, rows } =
            self.profiles(side, inwards, far / 2 + DEPTH, sign, budget)?;
        let parts = greys.len() / rows;
        budget.spend(2 * parts * far)?;
        // Each part's step at every half row, between margins that no line will choose.
        let margin = 2 * near;
        let places = 2 * (far + margin) + PIVOTS;
        let mut steps = vec![f32::NEG_INFINITY; parts * places];
        let mut whole_rows = vec![0.0; rows + 1 - 2 * DEPTH];
        for (part, (steps, profile)) in steps.chunks_mut(places).zip(greys.chunks(rows)).enumerate() {
            let flickers = flickers.get(part * rows..).unwrap_or_default();
            sign.rate(profile, flickers, spacing, &mut whole_rows);
            steps[margin] = whole_rows[0];
            for (steps, [before, own]) in
                steps[margin + 1..].as_chunks_mut().0.iter_mut().zip(whole_rows.array_windows())
            {
                *steps = [(own + before) / 2.0, *own];
            }
        }
        // Lines pivot on the end that is better known.
        let pivots_on_start = reach[0] == near;
        let along = (0..parts).map(|part| (part as f32 + 0.5) / parts as f32);
        let levers: Vec<f32> = along.map(|along| if pivots_on_start { along } else { 1.0 - along }).collect();
        let (total, pivot, slope) = best_line(&steps, &levers, margin + far - near, near, far + near);
        let (start, end) = if pivots_on_start { (pivot, pivot + slope) } else { (pivot + slope, pivot) };
        let moved = Line { from: side.from + inwards * (start / 2.0), to: side.to + inwards * (end / 2.0) };
        Some((moved, total / (parts * DEPTH) as f32))
    }

    /// So many rows on `each_side`. What lies beyond the picture counts as paper.
    fn profiles(
        &self,
        side: Line,
        inwards: Point,
        each_side: usize,
        sign: Sign,
        budget: &mut Budget,
    ) -> Option<Profiles> {
        // Three samples span about two modules, so that each part holds both shades of a timing pattern.
        let modules = side.length() / self.module;
        let parts = ((modules / 2.0) as usize).clamp(4, 24);
        let (per_part, rows) = (((1.5 * modules) as usize).div_ceil(parts).max(1), 2 * each_side);
        budget.spend(parts * per_part * rows)?;
        let step = (side.to - side.from) * (1.0 / (parts * per_part) as f32);
        let start = |row: usize| side.from + step * 0.5 + inwards * (row as f32 + 0.5 - each_side as f32);
        let mut samples = vec![0.0; parts * per_part * rows];
        for (row, samples) in samples.chunks_mut(parts * per_part).enumerate() {
            self.view.sample_line(start(row), step, samples);
        }
        samples.iter_mut().for_each(|grey| *grey = lanes::lesser(*grey, self.ceiling));
        let paper = lanes::range(&samples).1;
        let mut greys = vec![0.0; parts * rows];
        let mut flickers = if matches!(sign, Sign::Flicker { .. }) { greys.clone() } else { Vec::new() };
        for (row, samples) in samples.chunks_mut(parts * per_part).enumerate() {
            let is_seen = |at: usize| self.view.contains(start(row) + step * at as f32);
            if !is_seen(0) || !is_seen(samples.len() - 1) {
                samples
                    .iter_mut()
                    .enumerate()
                    .filter(|(at, _)| !is_seen(*at))
                    .for_each(|(_, grey)| *grey = paper);
            }
            for (part, samples) in samples.chunks(per_part).enumerate() {
                greys[part * rows + row] = samples.iter().sum::<f32>() / per_part as f32;
                if let Some(flicker) = flickers.get_mut(part * rows + row) {
                    let (darkest, lightest) = lanes::range(samples);
                    *flicker = lightest - darkest;
                }
            }
        }
        Some(Profiles { greys, flickers, rows })
    }
}
