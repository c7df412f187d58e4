//! The decoder's front door: runs each family of codes on a picture, and failing that on its colours.

use std::borrow::Borrow;
use std::{fmt, thread};

use guardbar_codes::Family;
use image::{DynamicImage, GrayImage, RgbImage};

use crate::find::{Detail, Effort, Finds, Request};
use crate::geometry::Quad;
use crate::merge::merge;
use crate::pyramid::{Pyramid, PyramidBuffers};
use crate::{
    Content, Detection, LineTrace, Options, Picture, Point, Reading, colour, hollow, interlace, linear,
    matrix,
};

/// Reads barcodes in still pictures. It keeps its buffers, so reuse one for many pictures; results
/// depend on the picture and the options alone.
#[derive(Default)]
pub struct Scanner {
    options: Options,
    pyramid: PyramidBuffers,
    linear: linear::Family,
    matrix: matrix::Family,
    /// Whether the matrix family gets a thread of its own.
    pub(crate) has_second_thread: bool,
}

impl Scanner {
    /// A scanner with these options.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// The barcodes in a grey picture, from top to bottom.
    pub fn read<'a>(&mut self, picture: impl Into<Picture<'a>>) -> Vec<Detection> {
        self.read_grey_first(picture, || None)
    }

    /// The barcodes in any image: by its brightness, or failing that by its colours.
    pub fn read_image(&mut self, image: &DynamicImage) -> Vec<Detection> {
        match image {
            DynamicImage::ImageLuma8(luma) => self.read(luma),
            DynamicImage::ImageRgb8(rgb) => self.scan_image(rgb, Effort::Still, Detail::Codes).0.detections,
            _ if image.color().has_color() => self.read_image(&image.to_rgb8().into()),
            _ => self.read(&image.to_luma8()),
        }
    }

    /// As [`read_image`](Self::read_image), where brightness is cheaper to get than colour, as from
    /// a JPEG. `colour` is called only if it is needed, and gives the same picture at the same size.
    pub fn read_grey_first<'a>(
        &mut self,
        grey: impl Into<Picture<'a>>,
        colour: impl FnOnce() -> Option<RgbImage>,
    ) -> Vec<Detection> {
        self.scan_with_retry(grey.into(), colour, Effort::Still, Detail::Codes).0.detections
    }

    /// The barcodes whose ink differs from its ground in colour and hardly in brightness, such as
    /// green on red. This is quick where there are none; call it when [`read`](Self::read) finds nothing.
    pub fn read_colour(&mut self, image: &RgbImage) -> Vec<Detection> {
        colour::contrasting_planes(image, self.options.wants_any(Family::Matrix))
            .map(|plane| self.read(&plane))
            .find(|detections| !detections.is_empty())
            .unwrap_or_default()
    }

    /// The same barcodes as [`read`](Self::read) gives, with the bars that were not read and a
    /// trace of the work.
    pub fn inspect<'a>(&mut self, picture: impl Into<Picture<'a>>) -> Reading {
        self.scan_with_retry(picture.into(), || None::<RgbImage>, Effort::Still, Detail::Traces).0
    }

    /// As [`inspect`](Self::inspect), by the image's brightness or failing that by its colours. It
    /// also gives the grey picture that was read.
    pub fn inspect_image(&mut self, image: &RgbImage) -> (Reading, GrayImage) {
        self.scan_image(image, Effort::Still, Detail::Traces)
    }

    /// As [`inspect_image`](Self::inspect_image), with no limit on effort: for a cutting that
    /// someone has made around a code. A large picture of stripes may take long.
    pub fn inspect_closely(&mut self, image: &RgbImage) -> (Reading, GrayImage) {
        self.scan_image(image, Effort::Unlimited, Detail::Traces)
    }

    /// What a single scanline makes of the picture. The line is cut to the picture; if next to
    /// nothing is left of it, the trace has no samples.
    pub fn trace_line<'a>(&mut self, picture: impl Into<Picture<'a>>, from: Point, to: Point) -> LineTrace {
        let pyramid = Pyramid::new(picture.into(), &mut self.pyramid);
        self.linear.trace_line(&pyramid, from, to, &self.options)
    }

    pub(crate) fn scan(
        &mut self,
        picture: Picture<'_>,
        effort: Effort,
        detail: Detail,
        known: &[(Content, Quad)],
    ) -> Reading {
        merge(self.find(picture, effort, detail, known), &self.options)
    }

    /// What the matrix family finds, and what the linear one does.
    fn find(
        &mut self,
        picture: Picture<'_>,
        effort: Effort,
        detail: Detail,
        known: &[(Content, Quad)],
    ) -> [Finds; 2] {
        let pyramid = Pyramid::new(picture, &mut self.pyramid);
        let request = Request { options: &self.options, effort, detail, known };
        let mut grids = None;
        let bars = thread::scope(|scope| {
            if self.has_second_thread && self.options.wants_any(Family::Matrix) {
                // If the system has no thread to give, the work is done below.
                let _ = thread::Builder::new()
                    .spawn_scoped(scope, || grids = Some(self.matrix.find(&pyramid, &request)));
            }
            self.linear.find(&pyramid, &request)
        });
        [grids.unwrap_or_else(|| self.matrix.find(&pyramid, &request)), bars]
    }

    /// What the linear family alone finds in a still.
    fn find_bars(&mut self, picture: &GrayImage, effort: Effort, detail: Detail) -> Finds {
        let request = Request { options: &self.options, effort, detail, known: &[] };
        self.linear.find(&Pyramid::new(picture.into(), &mut self.pyramid), &request)
    }

    fn scan_image(&mut self, image: &RgbImage, effort: Effort, detail: Detail) -> (Reading, GrayImage) {
        let grey = colour::brightness(image);
        let (reading, plane) = self.scan_with_retry((&grey).into(), || Some(image), effort, detail);
        (reading, plane.unwrap_or(grey))
    }

    /// Reads `grey`, and if that shows no linear code, the same with hollow bars filled, one field of it if it is
    /// interlaced, and the planes of its `colour`: a pack may have a black QR Code beside green bars on red.
    /// It also gives the plane that was read, if one was.
    fn scan_with_retry<Rgb: Borrow<RgbImage>>(
        &mut self,
        grey: Picture<'_>,
        colour: impl FnOnce() -> Option<Rgb>,
        effort: Effort,
        detail: Detail,
    ) -> (Reading, Option<GrayImage>) {
        let [mut grids, bars] = self.find(grey, effort, detail, &[]);
        if grids.read.is_empty() && bars.read.is_empty() {
            let request = Request { options: &self.options, effort, detail, known: &[] };
            grids.read = self.matrix.find_enlarged(grey, &request);
        }
        if bars.read.is_empty()
            && self.options.wants_any(Family::Linear)
            && let Some(filled) = hollow::filled(&grey)
        {
            let mut bars = self.find_bars(&filled, effort, detail);
            bars.read.retain(|find| linear::accept::with_filled_bars(find.support));
            if !bars.read.is_empty() {
                return (merge([grids, bars], &self.options), Some(filled));
            }
        }
        let has_grid = !grids.read.is_empty();
        let is_done = !bars.read.is_empty() || has_grid && !self.options.wants_any(Family::Linear);
        let is_grid_sought = !has_grid && self.options.wants_any(Family::Matrix);
        let mut retry = |plane: GrayImage| {
            let [grids, bars] = if has_grid {
                [Finds::default(), self.find_bars(&plane, effort, detail)]
            } else {
                self.find((&plane).into(), effort, detail, &[])
            };
            (!bars.read.is_empty() || !grids.read.is_empty()).then_some((grids, bars, plane))
        };
        let retried = (!is_done).then(|| {
            interlace::still_field(&grey)
                .and_then(&mut retry)
                .or_else(|| colour::contrasting_planes(colour()?.borrow(), is_grid_sought).find_map(retry))
        });
        match retried.flatten() {
            Some((other_grids, bars, plane)) => {
                (merge([if has_grid { grids } else { other_grids }, bars], &self.options), Some(plane))
            }
            None => (merge([grids, bars], &self.options), None),
        }
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scanner").field("options", &self.options).finish_non_exhaustive()
    }
}
