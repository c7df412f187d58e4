//! Where and how a scanline is sampled.

use std::ops::Range;

use crate::geometry::{Point, Quad};
use crate::lanes;
use crate::linear::binarize::Cut;
use crate::linear::restore::Blur;
use crate::linear::sieve::{self, Keep, Sieve};
use crate::pyramid::Pyramid;

/// A shorter line has no room for a symbol.
const MIN_SAMPLES: usize = 24;
/// Beyond this many pixels, places along a line are no longer exact.
const MAX_LENGTH: f32 = 1e7;
/// A line with this many times the contrast of its bars has its thresholds drawn away from them.
const OUTSHINING: f32 = 1.6;

/// Where and how to sample.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line {
    pub from: Point,
    /// From one sample to the next.
    pub step: Point,
    pub samples: usize,
    /// Whether it begins, and ends, at the picture's border.
    pub at_border: [bool; 2],
    /// Averages the line with others, up to this far to either side, to calm noise.
    pub thickness: Option<Point>,
    /// How many others, on each side.
    pub rows_beside: u8,
    /// Takes the place of their average.
    pub sieve: Option<Sieve>,
    /// The black and the white between which its grey levels are held.
    pub limits: Option<(f32, f32)>,
    pub sharpen: Option<Sharpening>,
    /// The standard deviation by which its profile is smoothed, in samples.
    pub smoothing: Option<f32>,
    /// Its mean run in samples, if its contrast is to be evened out against glare.
    pub levelling: Option<f32>,
    /// The blur that is undone, or one near it.
    pub restored: Option<Blur>,
    pub cut: Cut,
}

/// An unsharp mask, to part bars that blur has joined.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sharpening {
    /// The size of the detail that is raised, in mean runs for the constants, and in samples on a line.
    pub detail: f32,
    pub strength: f32,
}

impl Sharpening {
    /// For soft bars.
    pub const MILD: Self = Self { detail: 0.27, strength: 3.0 };
    /// For narrow bars that are left only as shoulders on the wide ones.
    pub const STRONG: Self = Self { detail: 0.15, strength: 9.0 };

    /// For a levelled line, in whose faint parts noise has been raised already.
    const MEDIUM: Self = Self { detail: 0.15, strength: 5.0 };

    /// The same for a line whose mean run is `samples` long.
    pub fn for_runs_of(self, samples: f32) -> Self {
        Self { detail: self.detail * samples, ..self }
    }
}

impl Line {
    /// The part of the line from `from` to `to` that is in the picture, with samples `spacing` apart.
    pub fn within(pyramid: &Pyramid<'_>, from: Point, to: Point, spacing: f32) -> Option<Self> {
        let (direction, length) = ((to - from).unit(), from.distance(to));
        let (first, last) =
            pyramid.full().clip(from, direction, 0.0, length).filter(|_| length < MAX_LENGTH)?;
        let at_border = [first > 0.0, last < length];
        // From the border, samples fall on the centres of pixels, which keeps one-pixel bars sharp.
        let first = if at_border[0] { first + spacing / 2.0 } else { first };
        let mut from = from + direction * first;
        let pixel = spacing.min(pyramid.coarsest_pixel());
        let snap = |place: f32| (place / pixel - 0.5).round() * pixel + pixel / 2.0;
        if spacing >= 1.0 {
            from = Point::new(snap(from.x), snap(from.y));
        } else if !at_border[0] {
            from = Point::new(from.x.floor() + 0.5, from.y.floor() + 0.5);
        }
        let samples = ((last - first) / spacing) as usize + 1;
        let line = Self {
            from,
            step: direction * spacing,
            samples,
            at_border,
            thickness: None,
            rows_beside: 1,
            sieve: None,
            limits: None,
            sharpen: None,
            smoothing: None,
            levelling: None,
            restored: None,
            cut: Cut::Swings,
        };
        (samples >= MIN_SAMPLES).then_some(line)
    }

    /// This line, sampled and cut as `model` is.
    pub fn like(self, model: &Self) -> Self {
        Self { from: self.from, step: self.step, samples: self.samples, at_border: self.at_border, ..*model }
    }

    /// This line, made to read through soft glare. Its bars run `down`, and their mean run is `run` pixels.
    pub fn through_glare(self, down: Point, run: f32) -> Self {
        // Levelling raises noise with the faint bars.
        const ROWS_BESIDE: u8 = 2;
        let spacing = self.step.length();
        Self {
            thickness: Some(down * (f32::from(ROWS_BESIDE) * spacing.max(1.0))),
            rows_beside: ROWS_BESIDE,
            sieve: None,
            levelling: Some(run / spacing),
            sharpen: Some(Sharpening::MEDIUM.for_runs_of(run / spacing)),
            smoothing: None,
            cut: Cut::Swings,
            ..self
        }
    }

    /// This line, which begins and ends in the margins, made to undo a `blur`. It is a band that has this `reach`.
    pub fn through_blur(self, reach: Point, blur: Blur) -> Self {
        Self { thickness: Some(reach), restored: Some(blur), ..self }
    }

    /// This line, made to sift the whole height of the bars within `outline`.
    pub fn through_strokes(self, outline: &Quad, keep: Keep) -> Self {
        let [first, last] = [self.from, self.to()].map(|end| outline.height_through(end) * sieve::REACH);
        let sieve = Sieve { keep, splay: (last - first) * (1.0 / (self.samples - 1) as f32) };
        self.sifted(first, sieve)
    }

    /// This line, made to sift the rows within `reach` of its first sample, to either side.
    pub fn sifted(self, reach: Point, sieve: Sieve) -> Self {
        Self { thickness: Some(reach), rows_beside: sieve::ROWS_BESIDE, sieve: Some(sieve), ..self }
    }

    /// The black and the white of the samples that lie on `bars`, if it has far more contrast beyond them.
    pub fn limits_if_outshone(&self, pyramid: &Pyramid<'_>, bars: Range<usize>) -> Option<(f32, f32)> {
        let mut greys = vec![0.0; self.samples];
        pyramid.sample(self.from, self.step, &mut greys);
        let ((black, white), (low, high)) = (lanes::range(greys.get(bars)?), lanes::range(&greys));
        (black < white && high - low >= OUTSHINING * (white - black)).then_some((black, white))
    }

    /// The work of reading it, in samples. Further rows are only sampled, which costs far less.
    pub fn cost(&self) -> usize {
        self.samples + self.thickness.map_or(0, |_| self.samples * (usize::from(self.rows_beside) + 1) / 2)
    }

    pub fn point(&self, sample: f32) -> Point {
        self.from + self.step * sample
    }

    /// The index of the last sample before `point`, or their number if that is beyond its end.
    pub fn sample_before(&self, point: Point) -> usize {
        (((point - self.from).dot(self.step) / self.step.dot(self.step)) as usize).min(self.samples)
    }

    pub fn to(&self) -> Point {
        self.point((self.samples - 1) as f32)
    }
}
