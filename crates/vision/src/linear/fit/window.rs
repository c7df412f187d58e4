//! The part of a band that one span covers, resampled and scaled for fitting.

use super::clipping::clipped_share;
use super::layout::Layout;
use super::spans::Span;
use crate::Point;
use crate::lanes::{self, LANES};
use crate::linear::band::Band;
use crate::linear::envelopes::envelopes;

/// Enough for anything that blur has left of the bars.
pub(super) const SAMPLES_PER_MODULE: f32 = 2.0;
/// The samples before the symbol. Those that are not fitted give the arithmetic room to overrun.
pub(super) const LEAD: usize = 24;
/// Samples in a window: 95 modules and the lead at each side, in whole vector registers.
pub(super) const SAMPLES: usize = (190 + 2 * LEAD).next_multiple_of(LANES);
/// At most this many modules of each quiet zone are fitted, which pins the white level...
const FITTED_QUIET: f32 = 4.5;
/// ...and at most this share of it, since what lies beyond blurs into its far half.
const FITTED_QUIET_SHARE: f32 = 0.55;

pub(super) type Curve = [f32; SAMPLES];

#[derive(Debug, Clone)]
pub(super) struct Window {
    pub span: Span,
    /// Brightness, with the span's darkest at 0 and its brightest at 1; bars are always dark.
    pub values: Curve,
    /// The weight of each sample: zero where it is not fitted, and higher where contrast is low.
    pub weights: Curve,
    /// The samples that are fitted.
    pub used: std::ops::Range<usize>,
    /// The grey levels that 0 and 1 stand for.
    pub levels: (f32, f32),
    /// The share of the symbol that is overexposed. If there is any, 1 is the ceiling and white lies above it.
    pub clipped: f32,
    /// Where the first sample lies in the picture, and the step to the next.
    origin: Point,
    pub step: Point,
}

impl Window {
    pub fn new(band: &Band, span: Span) -> Self {
        let stride = span.module() / SAMPLES_PER_MODULE;
        let place = |sample: usize| span.start + (sample as f32 - LEAD as f32) * stride;
        // Smoothing by a little over half a stride stops aliasing, and makes sharp edges fit the model.
        let smoothed = lanes::smooth(&band.profile, 0.55 * stride.abs());
        let raw: Curve = std::array::from_fn(|sample| lanes::interpolate(&smoothed, place(sample)));

        let end = LEAD + 2 * span.layout.modules;
        let [before, after] = span.quiet.map(|quiet| {
            (FITTED_QUIET_SHARE * quiet / stride.abs()).clamp(1.0, FITTED_QUIET * SAMPLES_PER_MODULE) as usize
        });
        let in_band = |sample: &usize| (0.0..=(band.profile.len() - 1) as f32).contains(&place(*sample));
        let first = (LEAD - before..end).find(in_band).unwrap_or(LEAD);
        let used = first..(first..=end + after).rfind(in_band).unwrap_or(end) + 1;

        let (low, high) = lanes::range(&raw[used.clone()]);
        let high = high.max(low + 1.0);
        let levels = if span.light_on_dark { (high, low) } else { (low, high) };
        let values = raw.map(|grey| (grey - levels.0) / (levels.1 - levels.0));
        let bars =
            span.start.min(span.end) as usize..(span.start.max(span.end) as usize).min(band.profile.len());
        let clipped = if span.light_on_dark { 0.0 } else { clipped_share(&band.profile[bars]) };
        let weights = weigh(&values, used.clone());
        Self {
            span,
            values,
            weights,
            used,
            levels,
            clipped,
            origin: band.line.point(place(0)),
            step: band.line.step * stride,
        }
    }

    pub fn layout(&self) -> &'static Layout {
        self.span.layout
    }

    /// The share of ink below which a sample is overexposed, supposing that about half of the symbol is ink.
    pub fn hidden_ink(&self) -> f32 {
        // The mean ink of a symbol, of its darkest blurred bar, and of what is hidden as a share of the most that can be.
        const MEAN: f32 = 0.48;
        const DARKEST: f32 = 0.93;
        const HIDDEN: f32 = 0.5;
        // With more hidden than this, no guard shows.
        const MOST: f32 = 0.6;
        if self.clipped == 0.0 {
            return 0.0;
        }
        let bars = &self.values[LEAD..LEAD + 2 * self.layout().modules];
        let depth = 1.0 - lanes::sum(bars) / bars.len() as f32;
        let per_hidden = 1.0 - self.clipped * (1.0 - HIDDEN) - depth;
        ((MEAN - DARKEST * depth) / per_hidden.max(f32::EPSILON)).clamp(0.0, MOST)
    }

    /// Where a sample lies in the picture.
    pub fn point(&self, sample: f32) -> Point {
        self.origin + self.step * sample
    }

    /// The sample nearest to a point of the picture.
    pub fn sample_nearest(&self, point: Point) -> f32 {
        (point - self.origin).dot(self.step) / self.step.dot(self.step)
    }

    /// The sample at a place in the band.
    pub fn sample_at(&self, place: f32) -> f32 {
        LEAD as f32 + (place - self.span.start) / self.span.module() * SAMPLES_PER_MODULE
    }
}

/// Errors of the model grow with contrast and noise does not, so weights even contrast out in part.
fn weigh(values: &Curve, used: std::ops::Range<usize>) -> Curve {
    const REACH: usize = 21;
    const EVENED: f32 = 0.7;
    let (black, white) = envelopes(&values[used.clone()], REACH);
    let mut weights = [0.0; SAMPLES];
    for (weight, (black, white)) in weights[used].iter_mut().zip(black.iter().zip(white)) {
        *weight = 1.0 / (1.0 - EVENED + EVENED * (white - black));
    }
    weights
}

/// Samples of a window, smoothed by a Gaussian of so many `modules`.
pub(super) fn smoothed(values: &[f32], modules: f32) -> Vec<f32> {
    lanes::smooth(values, modules * SAMPLES_PER_MODULE)
}
