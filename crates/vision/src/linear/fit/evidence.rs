//! What one band says: its best valid number, and how clearly that beats the alternatives.

use super::layout::Layout;
use super::model;
use super::refine::{Fit, Refiner};
use super::window::{SAMPLES_PER_MODULE, Window};
use crate::Content;
use crate::lanes::dot;
use crate::linear::readers::ean::{DIGIT_MODULES, Number, may_be_half_of_ean13};
use crate::{Options, Point};

/// A fit is no picture of a number if any stretch of a digit's width is off by this share of its own contrast:
/// something covers that digit, and the check digit must not be spent on guessing it.
const MAX_LOCAL_RESIDUAL: f32 = 0.145;
/// A crease or a reflection leaves a stretch off by less than this. More means that other bars are there, or none.
const MISSED_STRETCH: f32 = 0.25;

/// Digits that fail the check may fit better by this much cost, which is about a tie. More means
/// that the bars really say something invalid, and that is never corrected.
const MAX_DEFICIT: f32 = 6.0;
/// Each unit by which invalid digits fit better takes this many off the margin.
const DEFICIT_WEIGHT: f32 = 2.0;
/// EAN-8 and UPC-E have less to check, so their margins count for this share.
const SHORT_WEIGHT: f32 = 0.6;

// A margin says nothing about rivals that the search never found, and those lurk where the fit is
// poor or the blur extreme. So it counts in full up to the first figure, and not at all from the second.
const MISFIT: (f32, f32) = (0.4, 1.0);
const BLUR: (f32, f32) = (1.55, 1.85);
/// The same in the modules of the narrowest digit. Round the side of a can, any digits fit.
const SQUEEZED_BLUR: (f32, f32) = (1.75, 2.2);
/// A wrong digit shows as one stretch that fits this many times worse than the whole, unless the
/// whole fits better than this anyway.
const LOCAL_EXCESS: (f32, f32) = (2.3, 3.3);
const SMALL_RESIDUAL: f32 = 0.02;
/// A piece of a longer symbol can pass for a short one only by fitting loosely, or bending the model.
const SHORT_MISFIT: (f32, f32) = (0.28, 0.7);
const SHORT_STRAIN: (f32, f32) = (12.0, 24.0);

/// A valid number, fitted in a window.
#[derive(Debug, Clone)]
pub(super) struct Contender {
    pub window: Window,
    pub fit: Fit,
    pub value: Content,
}

#[derive(Debug, Clone)]
pub(crate) struct Evidence {
    pub(super) best: Contender,
    pub(super) runner_up: Contender,
    /// How much better than the best valid number any digits at all fitted.
    deficit: f32,
    local_residual: f32,
}

impl Evidence {
    /// Weighs `fits`, each given with its window. There is no evidence without two valid numbers:
    /// to find no rival is not to beat one.
    pub(super) fn weigh(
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
        let local_residual = local_residual(refiner, &best.window);
        Some(Self {
            deficit: if may_be_half_of_ean13(&best.fit.shapes[..best.window.layout().slots.len()], options) {
                f32::INFINITY
            } else {
                best.fit.cost - fits[0].1.cost
            },
            local_residual,
            best,
            runner_up,
        })
    }

    pub fn value(&self) -> &Content {
        &self.best.value
    }

    /// How clearly the best number wins, in units of cost, less what speaks against the fit.
    pub fn strength(&self) -> f32 {
        let trust = |value: f32, (full, none): (f32, f32)| ((none - value) / (none - full)).clamp(0.0, 1.0);
        let Fit { strain, residual, .. } = self.best.fit;
        let closeness = match self.layout().is_short() {
            true => trust(self.misfit(), SHORT_MISFIT) * trust(strain, SHORT_STRAIN),
            false => trust(self.misfit(), MISFIT),
        };
        let evenness = trust(self.local_residual / residual.max(SMALL_RESIDUAL), LOCAL_EXCESS);
        if self.local_residual > MAX_LOCAL_RESIDUAL {
            return 0.0;
        }
        let legibility = trust(self.blur(), BLUR).min(trust(self.blur() / self.squeeze(), SQUEEZED_BLUR));
        self.margin() * closeness * evenness * legibility
    }

    /// The width of the narrowest digit, as a share of the average.
    fn squeeze(&self) -> f32 {
        let place = |module: usize| model::place(&self.best.fit.parameters, self.layout(), module);
        let widths =
            self.layout().slots.iter().map(|slot| place(slot.module + DIGIT_MODULES) - place(slot.module));
        widths.fold(f32::MAX, f32::min).max(f32::EPSILON) / (DIGIT_MODULES as f32 * SAMPLES_PER_MODULE)
    }

    /// How clearly the best number wins, however well it explains the band.
    pub fn margin(&self) -> f32 {
        if self.deficit > MAX_DEFICIT {
            return 0.0;
        }
        let margin = self.runner_up.fit.cost - self.best.fit.cost - DEFICIT_WEIGHT * self.deficit;
        margin.max(0.0) * if self.layout().is_short() { SHORT_WEIGHT } else { 1.0 }
    }

    /// Whether some stretch of the band is nothing like the best number's bars.
    pub fn misses_a_stretch(&self) -> bool {
        self.local_residual > MISSED_STRETCH
    }

    /// The residual, as a multiple of the most that a true fit has.
    pub fn misfit(&self) -> f32 {
        self.best.fit.misfit()
    }

    /// The standard deviation of the blur, in modules.
    pub fn blur(&self) -> f32 {
        self.best.fit.blur()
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

    /// The width of a module in pixels.
    pub fn module(&self) -> f32 {
        self.best.window.step.length() * SAMPLES_PER_MODULE
    }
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
