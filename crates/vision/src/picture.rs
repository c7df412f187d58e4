//! A borrowed grey picture, and sampling between its pixels.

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
            sample_bilinear(self, from, step, samples);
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

/// Samples that go through each step of the work together.
const BLOCK: usize = 8 * LANES;

/// Only fetching the pixels goes one sample at a time; places and blends are done eight at once.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sample_bilinear(picture: &Picture<'_>, from: Point, step: Point, samples: &mut [f32]) {
    let Picture { pixels, width, height } = *picture;
    // Of equal length, so that one check of an index serves both.
    let (upper_pixels, lower_pixels) = (&pixels[..pixels.len() - width], &pixels[width..]);
    let (mut columns, mut rows, mut right, mut down) = ([0; BLOCK], [0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
    let (mut upper, mut lower) = ([0_u16; BLOCK], [0_u16; BLOCK]);
    for (block, out) in samples.chunks_mut(BLOCK).enumerate() {
        let count = out.len().next_multiple_of(LANES).min(BLOCK);
        for x in 0..count {
            let index = (block * BLOCK) as i32 as f32 + x as i32 as f32;
            (columns[x], right[x]) = lanes::split(from.x - 0.5 + step.x * index, width);
            (rows[x], down[x]) = lanes::split(from.y - 0.5 + step.y * index, height);
        }
        for x in 0..out.len() {
            let at = rows[x] as usize * width + columns[x] as usize;
            let pair = |pixels: &[u8]| {
                pixels.get(at..at + 2).map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]))
            };
            (upper[x], lower[x]) = (pair(upper_pixels), pair(lower_pixels));
        }
        for (x, value) in out.iter_mut().enumerate() {
            let blend = |pair: u16| {
                let (first, second) = (f32::from(pair & 0xff), f32::from(pair >> 8));
                first + (second - first) * right[x]
            };
            let (top, bottom) = (blend(upper[x]), blend(lower[x]));
            *value = top + (bottom - top) * down[x];
        }
    }
}
