//! The picture at full size, half size, quarter size and so on.

use crate::{Picture, Point};

/// A level whose longer side is shorter than this has no room for a barcode.
const MIN_LONG_SIDE: usize = 56;
/// Nor has one with fewer rows than two tiles.
const MIN_SHORT_SIDE: usize = 16;

/// The pixels of the smaller levels, kept from frame to frame to save allocating them.
#[derive(Debug, Default)]
pub(crate) struct PyramidBuffers(Vec<Vec<u8>>);

/// The side of a pixel of `level`, in pixels of the full picture.
pub(crate) fn pixel_size(level: usize) -> f32 {
    (1_usize << level) as f32
}

/// Level 0 is the picture itself, and each further level is half as wide and high.
pub(crate) struct Pyramid<'a> {
    pub levels: Vec<Picture<'a>>,
}

impl<'a> Pyramid<'a> {
    pub fn new(picture: Picture<'a>, buffers: &'a mut PyramidBuffers) -> Self {
        let (long, short) = (picture.width.max(picture.height), picture.width.min(picture.height));
        let halvings =
            (1..).take_while(|level| long >> level >= MIN_LONG_SIDE && short >> level >= MIN_SHORT_SIDE);
        buffers.0.resize_with(halvings.count(), Vec::new);
        let mut levels = vec![picture];
        for buffer in &mut buffers.0 {
            let larger = levels[levels.len() - 1];
            let (width, height) = (larger.width / 2, larger.height / 2);
            buffer.resize(width * height, 0);
            halve(&larger, buffer);
            levels.push(Picture { pixels: buffer, width, height });
        }
        Self { levels }
    }

    pub fn full(&self) -> &Picture<'a> {
        &self.levels[0]
    }

    /// The size of the pixels of the smallest level.
    pub fn coarsest_pixel(&self) -> f32 {
        pixel_size(self.levels.len() - 1)
    }

    /// The sizes of the pixels of the further levels that a strip is long enough for, and too low.
    pub fn missing_pixels(&self) -> impl Iterator<Item = f32> {
        let long = self.full().width.max(self.full().height);
        let levels = (self.levels.len()..).take_while(move |level| long >> level >= MIN_LONG_SIDE);
        levels.map(pixel_size)
    }

    /// Samples the level whose pixels are as large as they can be without exceeding the step.
    /// `from` and `step` are in pixels of the full picture.
    pub fn sample(&self, from: Point, step: Point, samples: &mut [f32]) {
        // The allowance keeps a step of exactly one pixel of a level on that level.
        let level = ((step.length() * 1.01).max(1.0) as usize).ilog2() as usize;
        let level = level.min(self.levels.len() - 1);
        let shrink = 1.0 / pixel_size(level);
        self.levels[level].sample(from * shrink, step * shrink, samples);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn halve(larger: &Picture<'_>, smaller: &mut [u8]) {
    for (y, row) in smaller.chunks_exact_mut(larger.width / 2).enumerate() {
        let (upper, lower) = (larger.row(2 * y).as_chunks::<2>().0, larger.row(2 * y + 1).as_chunks::<2>().0);
        for ((pixel, upper), lower) in row.iter_mut().zip(upper).zip(lower) {
            let (upper, lower) = (u16::from_le_bytes(*upper), u16::from_le_bytes(*lower));
            *pixel = (((upper & 0xff) + (upper >> 8) + (lower & 0xff) + (lower >> 8) + 2) >> 2) as u8;
        }
    }
}
