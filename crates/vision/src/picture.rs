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

/// Samples that go through each step of the work together.
const BLOCK: usize = 4 * LANES;

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sample_line(picture: &Picture<'_>, from: Point, step: Point, samples: &mut [f32]) {
    for (block, out) in samples.chunks_mut(BLOCK).enumerate() {
        let first = (block * BLOCK) as i32 as f32;
        let place = |x: usize| from - Point::new(0.5, 0.5) + step * (first + x as i32 as f32);
        sample_block(picture, place, out);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sample_points(picture: &Picture<'_>, points: &[Point], scale: f32, samples: &mut [f32]) {
    let mut block = [Point::default(); BLOCK];
    for (points, out) in points.chunks(BLOCK).zip(samples.chunks_mut(BLOCK)) {
        block[..points.len()].copy_from_slice(points);
        sample_block(picture, |x| block[x] * scale - Point::new(0.5, 0.5), out);
    }
}

/// Interpolates at up to a block of places, counted from the centre of the first pixel. Only fetching the
/// pixels goes one sample at a time.
#[inline(always)]
fn sample_block(picture: &Picture<'_>, place: impl Fn(usize) -> Point, out: &mut [f32]) {
    let Picture { pixels, width, height } = *picture;
    let (mut corners, mut right, mut down) = ([0_u32; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
    for x in 0..BLOCK {
        let Point { x: across, y: along } = place(x);
        let ((column, to_right), (row, to_below)) =
            (lanes::split(across, width), lanes::split(along, height));
        (corners[x], right[x], down[x]) =
            (row.wrapping_mul(width as u32).wrapping_add(column), to_right, to_below);
    }
    // Of equal length, so that one check of an index serves both.
    let count = pixels.len() - width;
    let (upper_pixels, lower_pixels) = (&pixels[..count], &pixels[width..][..count]);
    let (mut upper, mut lower) = ([[0; 2]; BLOCK], [[0; 2]; BLOCK]);
    for ((upper, lower), &corner) in upper.iter_mut().zip(&mut lower).zip(&corners).take(out.len()) {
        let at = corner as usize;
        if at + 2 <= count {
            upper.copy_from_slice(&upper_pixels[at..at + 2]);
            lower.copy_from_slice(&lower_pixels[at..at + 2]);
        }
    }
    let mut values = [0.0; BLOCK];
    for x in 0..BLOCK {
        let blend = |pair: [u8; 2]| {
            let pair = u16::from_le_bytes(pair);
            let (first, second) = (f32::from(pair & 0xff), f32::from(pair >> 8));
            first + (second - first) * right[x]
        };
        let (top, bottom) = (blend(upper[x]), blend(lower[x]));
        values[x] = top + (bottom - top) * down[x];
    }
    match out.first_chunk_mut() {
        Some(whole) => *whole = values,
        None => out.copy_from_slice(&values[..out.len()]),
    }
}
