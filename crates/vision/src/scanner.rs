//! The decoder's front door.

use std::fmt;

use image::{DynamicImage, RgbImage};

use crate::linear::locate::Locator;
use crate::linear::survey::{self, Brief, Survey, Tools};
use crate::pyramid::{Pyramid, PyramidBuffers};
use crate::{Detection, LineTrace, Options, Picture, Point, Reading, colour};

/// The fit's budget for a still picture: this much, and one more unit for so many pixels. It
/// bounds the time that stripes and fabric can take, and grows with the room for symbols.
const FIT_WORK: u32 = 600;
const PIXELS_PER_FIT_WORK: usize = 8000;
/// Likewise the scanlines' budget, in samples: this many, and this many more for each pixel.
const SAMPLES: usize = 400_000;
const SAMPLES_PER_PIXEL: usize = 1;

/// Reads barcodes in still pictures. It keeps its buffers, so reuse one for many pictures; results
/// depend on the picture and the options alone.
#[derive(Default)]
pub struct Scanner {
    options: Options,
    pyramid: PyramidBuffers,
    locator: Locator,
    tools: Tools,
}

impl Scanner {
    /// A scanner with these options.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// The barcodes in a grey picture, from top to bottom.
    pub fn read<'a>(&mut self, picture: impl Into<Picture<'a>>) -> Vec<Detection> {
        let picture = picture.into();
        self.survey(picture, still(&picture), |survey| survey.detections())
    }

    /// The barcodes in any image: by its brightness, or failing that by its colours.
    pub fn read_image(&mut self, image: &DynamicImage) -> Vec<Detection> {
        let found = match image {
            DynamicImage::ImageLuma8(luma) => self.read(luma),
            DynamicImage::ImageRgb8(rgb) => self.read(&colour::brightness(rgb)),
            _ => self.read(&image.to_luma8()),
        };
        match image.as_rgb8() {
            _ if !found.is_empty() || !image.color().has_color() => found,
            Some(rgb) => self.read_colour(rgb),
            None => self.read_colour(&image.to_rgb8()),
        }
    }

    /// The barcodes whose bars differ from their ground in colour and not in brightness, such as
    /// green on red. This is quick where there are none; call it when [`read`](Self::read) finds nothing.
    pub fn read_colour(&mut self, image: &RgbImage) -> Vec<Detection> {
        colour::contrasting_planes(image)
            .map(|plane| self.read(&plane))
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    /// The same barcodes as [`read`](Self::read) gives, with the bars that were not read and a
    /// trace of the work.
    pub fn inspect<'a>(&mut self, picture: impl Into<Picture<'a>>) -> Reading {
        let picture = picture.into();
        self.survey(picture, Brief { trace: true, ..still(&picture) }, |survey| survey.reading())
    }

    /// What a single scanline makes of the picture. The line is cut to the picture; if next to
    /// nothing is left of it, the trace has no samples.
    pub fn trace_line<'a>(&mut self, picture: impl Into<Picture<'a>>, from: Point, to: Point) -> LineTrace {
        let pyramid = Pyramid::new(picture.into(), &mut self.pyramid);
        survey::trace_line(&mut self.tools.reader, &pyramid, from, to, &self.options)
    }

    pub(crate) fn survey<T>(
        &mut self,
        picture: Picture<'_>,
        brief: Brief,
        finish: impl FnOnce(&mut Survey<'_>) -> T,
    ) -> T {
        let pyramid = Pyramid::new(picture, &mut self.pyramid);
        let regions = self.locator.locate(&pyramid);
        finish(&mut Survey::run(&pyramid, regions, &self.options, &mut self.tools, brief))
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scanner").field("options", &self.options).finish_non_exhaustive()
    }
}

fn still(picture: &Picture<'_>) -> Brief {
    let pixels = picture.pixels.len();
    Brief {
        samples: SAMPLES + SAMPLES_PER_PIXEL * pixels,
        fit_work: FIT_WORK + (pixels / PIXELS_PER_FIT_WORK) as u32,
        earned_per_read: FIT_WORK / 2,
        ..Brief::default()
    }
}
