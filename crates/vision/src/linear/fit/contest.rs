//! What one band says: its two best valid numbers, and measures of how they fit.

use super::layout::Layout;
use super::model;
use super::refine::{Fit, Refiner};
use super::window::{SAMPLES_PER_MODULE, Window};
use crate::Content;
use crate::lanes::dot;
use crate::linear::accept::FitEvidence;
use crate::linear::readers::ean::{DIGIT_MODULES, Number, may_be_half_of_ean13};
use crate::{Options, Point};

/// A valid number, fitted in a window.
#[derive(Debug, Clone)]
pub(super) struct Contender {
    pub window: Window,
    pub fit: Fit,
    pub value: Content,
}

/// The two valid numbers that fit a band best.
#[derive(Debug, Clone)]
pub(crate) struct Contest {
    pub(super) best: Contender,
    pub(super) runner_up: Contender,
    pub evidence: FitEvidence,
}

impl Contest {
    /// The contest among `fits`, each given with its window. There is none without two valid numbers:
    /// to find no rival is not to beat one.
    pub(super) fn among(
        refiner: &mut Refiner,
        mut fits: Vec<(&Window, Fit)>,
        options: &Options,
    ) -> Option<Self> {
        fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        let mut valid = fits.iter().filter_map(|&(window, fit)| {
            let number = Number::from_shapes(&fit.shapes[..window.layout().slots.len()]).ok()?;
            Some(Contender { window: window.clone(), fit, value: number.value(options) })
        });
        let mut best = valid.next()?;
        let runner_up = valid.find(|other| other.value != best.value)?;
        refiner.evaluate(&best.window, &mut best.fit);
        let (layout, fit) = (best.window.layout(), &best.fit);
        let evidence = FitEvidence {
            is_short: layout.is_short(),
            may_be_half_of_ean13: may_be_half_of_ean13(&fit.shapes[..layout.slots.len()], options),
            lead: runner_up.fit.cost - fit.cost,
            deficit: fit.cost - fits[0].1.cost,
            misfit: fit.misfit(),
            residual: fit.residual,
            local_residual: local_residual(refiner, &best.window),
            strain: fit.strain,
            blur: fit.blur(),
            squeeze: squeeze(layout, fit),
            quiet: best.window.span.quiet[0].min(best.window.span.quiet[1]) / best.window.span.module().abs(),
            clipped: best.window.clipped,
            piece_advantage: f32::MIN,
        };
        Some(Self { best, runner_up, evidence })
    }

    pub fn value(&self) -> &Content {
        &self.best.value
    }

    pub(super) fn layout(&self) -> &'static Layout {
        self.best.window.layout()
    }

    /// Where the first bar begins and the last ends.
    pub fn ends(&self) -> [Point; 2] {
        [0, self.layout().modules].map(|module| {
            self.best.window.point(model::place(&self.best.fit.parameters, self.layout(), module))
        })
    }

    /// Half-way between its [`ends`](Self::ends).
    pub fn middle(&self) -> Point {
        let [start, end] = self.ends();
        start.lerp(end, 0.5)
    }

    /// The width of a module in pixels.
    pub fn module(&self) -> f32 {
        self.best.window.step.length() * SAMPLES_PER_MODULE
    }
}

/// The width of the narrowest digit, as a share of the average.
fn squeeze(layout: &Layout, fit: &Fit) -> f32 {
    let place = |module: usize| model::place(&fit.parameters, layout, module);
    let widths = layout.slots.iter().map(|slot| place(slot.module + DIGIT_MODULES) - place(slot.module));
    widths.fold(f32::MAX, f32::min).max(f32::EPSILON) / (DIGIT_MODULES as f32 * SAMPLES_PER_MODULE)
}

/// The greatest residual in any stretch of a digit's width, as a share of the contrast there.
fn local_residual(refiner: &Refiner, window: &Window) -> f32 {
    let length = DIGIT_MODULES * SAMPLES_PER_MODULE as usize;
    let stretch = |first: usize| {
        let (errors, middle) = (&refiner.errors[first..first + length], first + length / 2);
        let contrast = refiner.rendering.contrast[middle] * window.weights[middle];
        (dot(errors, errors) / length as f32).sqrt() / contrast.max(f32::EPSILON)
    };
    (window.used.start..window.used.end - length).step_by(2).map(stretch).fold(0.0, f32::max)
}
