//! A borrowed grey picture, and sampling between its pixels.

use std::hint::black_box;

use image::GrayImage;

use crate::Point;
use crate::lanes::{self, LANES};

/// Grey pixels to read, one byte each, row after row.
///
/// ```
/// use guardbar_vision::{Picture, Scanner};
///
/// let luma = vec![255; 640 * 480];
/// let codes = Scanner::default().read(Picture::new(&luma, 640, 480)?);
/// assert!(codes.is_empty());
/// # Ok::<(), guardbar_vision::SizeError>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Picture<'a> {
    pub(crate) pixels: &'a [u8],
    pub(crate) width: usize,
    pub(crate) height: usize,
}

/// A buffer is too short for the size given with it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{bytes} bytes are too few for {width}×{height} pixels; pass one byte of luma for each pixel")]
pub struct SizeError {
    bytes: usize,
    width: u32,
    height: u32,
}

impl<'a> Picture<'a> {
    /// Views the first `width × height` bytes of `luma` as a picture.
    ///
    /// # Errors
    /// If `luma` is shorter than that.
    pub fn new(luma: &'a [u8], width: u32, height: u32) -> Result<Self, SizeError> {
        let pixels = (width as usize).checked_mul(height as usize).and_then(|count| luma.get(..count));
        let pixels = pixels.ok_or(SizeError { bytes: luma.len(), width, height })?;
        Ok(Self { pixels, width: width as usize, height: height as usize })
    }

    pub(crate) fn row(&self, y: usize) -> &'a [u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        (0.0..=self.width as f32).contains(&point.x) && (0.0..=self.height as f32).contains(&point.y)
    }

    /// Whether it has next to no greys, as if from a document scanner.
    pub(crate) fn is_black_and_white(&self) -> bool {
        const SAMPLES: usize = 400;
        // Scaling and compression leave some pixels grey.
        const GREY: std::ops::Range<u8> = 48..208;
        const MAX_GREY_SHARE: f32 = 0.1;
        let samples = self.pixels.iter().step_by((self.pixels.len() / SAMPLES) | 1);
        (samples.clone().filter(|&grey| GREY.contains(grey)).count() as f32)
            < MAX_GREY_SHARE * samples.len() as f32
    }

    /// The part of `first..last` for which `origin + direction × t` lies in the picture.
    pub(crate) fn clip(&self, origin: Point, direction: Point, first: f32, last: f32) -> Option<(f32, f32)> {
        let (mut first, mut last) = (first, last);
        for (start, step, size) in [(origin.x, direction.x, self.width), (origin.y, direction.y, self.height)]
        {
            if step.abs() > f32::EPSILON {
                let (a, b) = (-start / step, (size as f32 - start) / step);
                (first, last) = (first.max(a.min(b)), last.min(a.max(b)));
            } else if !(0.0..=size as f32).contains(&start) {
                return None;
            }
        }
        (first < last).then_some((first, last))
    }

    /// Fills `samples` with the brightness at `from`, `from + step` and so on. Beyond the border
    /// the nearest pixel counts.
    pub(crate) fn sample(&self, from: Point, step: Point, samples: &mut [f32]) {
        if self.pixels.len() < 2 {
            samples.fill(0.0);
        } else if self.width == 1 || self.height == 1 {
            let (from, step) = if self.height == 1 { (from.x, step.x) } else { (from.y, step.y) };
            for (index, sample) in samples.iter_mut().enumerate() {
                let (first, share) = lanes::split(from - 0.5 + step * index as f32, self.pixels.len());
                let [before, after] = [first, first + 1].map(|pixel| f32::from(self.pixels[pixel as usize]));
                *sample = before + (after - before) * share;
            }
        } else if let Some((first, stride)) = self.whole_pixels(from, step, samples.len()) {
            let pixels = &self.pixels[first..];
            match stride {
                1 => samples.iter_mut().zip(pixels).for_each(|(sample, &pixel)| *sample = pixel.into()),
                _ => (0..).zip(samples).for_each(|(index, sample)| *sample = pixels[index * stride].into()),
            }
        } else {
            sample_line(self, from, step, samples);
        }
    }

    /// The same at each of `points`, times `scale`. A picture of one row or column gives black.
    pub(crate) fn sample_points(&self, points: &[Point], scale: f32, samples: &mut [f32]) {
        if self.width < 2 || self.height < 2 {
            samples.fill(0.0);
        } else {
            sample_points(self, points, scale, samples);
        }
    }

    /// The first pixel and the stride, if `count` samples fall on the centres of a row's or a column's pixels.
    fn whole_pixels(&self, from: Point, step: Point, count: usize) -> Option<(usize, usize)> {
        if step != Point::new(1.0, 0.0) && step != Point::new(0.0, 1.0) {
            return None;
        }
        let (x, y) = (from.x as usize, from.y as usize);
        let fits = from == Point::new(x as f32 + 0.5, y as f32 + 0.5)
            && self.contains(from + step * count.saturating_sub(1) as f32);
        fits.then(|| (y * self.width + x, if step.y == 0.0 { 1 } else { self.width }))
    }
}

impl<'a> From<&'a GrayImage> for Picture<'a> {
    fn from(image: &'a GrayImage) -> Self {
        let (width, height) = (image.width() as usize, image.height() as usize);
        Self { pixels: &image.as_raw()[..width * height], width, height }
    }
}

/// Registers of samples that go through each step of the work together.
const BLOCK: usize = 4;

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sample_line(picture: &Picture<'_>, from: Point, step: Point, samples: &mut [f32]) {
    let from = from - Point::new(0.5, 0.5);
    let places = |first: usize| {
        let first = first as i32 as f32;
        move |lane: usize| from + step * (first + lane as i32 as f32)
    };
    interpolate(picture, places, samples);
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sample_points(picture: &Picture<'_>, points: &[Point], scale: f32, samples: &mut [f32]) {
    let (count, mut last) = (points.len().min(samples.len()), [Point::default(); LANES]);
    let (whole, rest) = points[..count].as_chunks::<LANES>();
    last[..rest.len()].copy_from_slice(rest);
    let places = |first: usize| {
        let points = whole.get(first / LANES).unwrap_or(&last);
        move |lane: usize| points[lane] * scale - Point::new(0.5, 0.5)
    };
    interpolate(picture, places, &mut samples[..count]);
}

/// `places` gives those of the register of samples that begins at an index, counted from the centre of the first pixel.
/// Only fetching the pixels goes one sample at a time.
#[inline(always)]
fn interpolate<Register: Fn(usize) -> Point>(
    picture: &Picture<'_>,
    places: impl Fn(usize) -> Register,
    samples: &mut [f32],
) {
    let Picture { pixels, width, height } = *picture;
    // Of equal length, so that one check of an index serves both.
    let count = pixels.len() - width;
    let (upper, lower) = (&pixels[..count], &pixels[width..][..count]);
    let mut corners = [[0_u32; LANES]; BLOCK];
    let [mut right, mut down] = [[[0.0; LANES]; BLOCK]; 2];
    let mut squares = [[Square::default(); LANES]; BLOCK];
    for (block, out) in samples.chunks_mut(BLOCK * LANES).enumerate() {
        let registers = out.len().div_ceil(LANES).min(BLOCK);
        for register in 0..registers {
            let place = places((block * BLOCK + register) * LANES);
            for lane in 0..LANES {
                let Point { x, y } = place(lane);
                let ((column, to_right), (row, to_below)) = (lanes::split(x, width), lanes::split(y, height));
                corners[register][lane] = row.wrapping_mul(width as u32).wrapping_add(column);
                (right[register][lane], down[register][lane]) = (to_right, to_below);
            }
            // Without these barriers the compiler mixes the steps and the registers, which is far slower.
            black_box(());
        }
        for (squares, corners) in squares.iter_mut().zip(&corners[..registers]) {
            for lane in 0..LANES {
                let at = corners[lane] as usize;
                if at + 2 > count {
                    return;
                }
                squares[lane][0].copy_from_slice(&upper[at..at + 2]);
                squares[lane][1].copy_from_slice(&lower[at..at + 2]);
            }
        }
        let squares = black_box(&squares);
        let (whole, rest) = out.as_chunks_mut::<LANES>();
        for (register, out) in whole.iter_mut().enumerate().take(BLOCK) {
            *out = blend(&squares[register], &right[register], &down[register]);
        }
        if !rest.is_empty() {
            let last = registers - 1;
            rest.copy_from_slice(&blend(&squares[last], &right[last], &down[last])[..rest.len()]);
        }
    }
}

/// The upper two and the lower two pixels around a place.
type Square = [[u8; 2]; 2];

/// The greys at these shares of the way to the `right` and `down` in each of `squares`.
#[inline(always)]
fn blend(squares: &[Square; LANES], right: &[f32; LANES], down: &[f32; LANES]) -> [f32; LANES] {
    let mut greys = [0.0; LANES];
    for lane in 0..LANES {
        let square = u32::from_le(wide::bytemuck::cast(squares[lane]));
        let grey = |pixel: u32| (square >> (u8::BITS * pixel) & 0xff) as i32 as f32;
        let along = |first: u32| grey(first) + (grey(first + 1) - grey(first)) * right[lane];
        greys[lane] = along(0) + (along(2) - along(0)) * down[lane];
    }
    greys
}
