//! The direction of the edges in each small tile of a picture, from the gradient structure tensor.

use std::ops::Add;

use wide::bytemuck::cast;
use wide::{i16x8, i32x4, u8x16, u16x8};

use crate::lanes::{self, Half};
use crate::{Picture, Point};

/// The side of a tile in pixels. At two pixels a module nearly every tile of a barcode has an edge.
pub(super) const TILE: usize = 8;
/// Gradients are taken on every second row, which halves the work and loses nothing on bars.
const GRADIENTS_PER_TILE: f32 = (TILE * TILE / 2) as f32;
/// A slope of this many grey levels a pixel counts half: anything flatter is shading or noise.
const FAINT_SLOPE: f32 = 1.25;
const FAINT_ENERGY: f32 = 2.0 * FAINT_SLOPE * FAINT_SLOPE * GRADIENTS_PER_TILE;

/// Columns that are measured at once: a tile for each lane of half a register.
const STRIP: usize = 4 * TILE;

/// The rows of a strip, each with the pixel after it.
type Strip<'a> = [&'a [u8; STRIP + 1]; TILE];

/// A grid of *grains*. A grain is a vector at twice the angle of the tile's gradients, so that a
/// rising and a falling edge agree. Its length is near 1 where all edges are parallel, whatever
/// their contrast, and near 0 in text, noise and blank areas.
#[derive(Debug, Default)]
pub(super) struct Tiles {
    /// The size of the grid, which has a border of empty tiles all round.
    pub columns: usize,
    pub rows: usize,
    pub grains: Vec<Point>,
    /// The mean grain of each tile and its eight neighbours. A lone edge gives little here.
    pub surroundings: Vec<Point>,
}

impl Tiles {
    pub fn measure(&mut self, picture: &Picture<'_>) {
        (self.columns, self.rows) = (picture.width.div_ceil(TILE) + 2, picture.height.div_ceil(TILE) + 2);
        for grid in [&mut self.grains, &mut self.surroundings] {
            grid.clear();
            grid.resize(self.columns * self.rows, Point::default());
        }
        for row in 0..picture.height / TILE {
            let grains = &mut self.grains[(row + 1) * self.columns + 1..][..self.columns - 2];
            measure_row(picture, row * TILE, grains);
        }
        average_neighbours(&self.grains, self.columns, &mut self.surroundings);
    }

    /// The centre of a tile, in pixels of the picture that was measured.
    pub fn centre(&self, index: usize) -> Point {
        // Dividing in 32 bits is several times quicker.
        let (index, columns) = (index as u32, self.columns as u32);
        Point::new((index % columns) as f32 - 0.5, (index / columns) as f32 - 0.5) * TILE as f32
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn measure_row(picture: &Picture<'_>, top: usize, grains: &mut [Point]) {
    let rows: [&[u8]; TILE] = std::array::from_fn(|y| picture.row(top + y));
    let whole = (picture.width - 1) / STRIP;
    let (grains, last_grains) = grains.split_at_mut(whole * STRIP / TILE);
    for (strip, grains) in grains.as_chunks_mut().0.iter_mut().enumerate() {
        let mut pixels = [&[0; STRIP + 1]; TILE];
        for (pixels, row) in pixels.iter_mut().zip(rows) {
            *pixels = row[strip * STRIP..].first_chunk().unwrap_or(pixels);
        }
        *grains = measure_strip(pixels);
    }

    // Past the border, each pixel repeats its diagonal neighbour, which adds no gradient.
    let (mut padded, rest) = ([[0; STRIP + 1]; TILE], picture.width - whole * STRIP);
    for ([upper, lower], rows) in padded.as_chunks_mut().0.iter_mut().zip(rows.chunks(2)) {
        upper[..rest].copy_from_slice(&rows[0][whole * STRIP..]);
        lower[..rest].copy_from_slice(&rows[1][whole * STRIP..]);
        (rest..=STRIP).for_each(|x| (upper[x], lower[x]) = (lower[x - 1], upper[x - 1]));
    }
    last_grains.copy_from_slice(&measure_strip(padded.each_ref())[..last_grains.len()]);
}

/// The grains of a strip's tiles, from the two diagonal differences of each 2×2 square in their pairs of rows.
#[inline(always)]
fn measure_strip(rows: Strip<'_>) -> [Point; STRIP / TILE] {
    let mut sums = [[Half::ZERO; STRIP / TILE]; 3];
    // A register holds the pixels of two tiles.
    for pair in 0..STRIP / TILE / 2 {
        let greys = |y: usize, right: usize| -> [i16x8; 2] {
            let pixels = u8x16::from(rows[y][right..].as_chunks::<{ 2 * TILE }>().0[pair]);
            cast([u16x8::from_u8x16_low(pixels), u16x8::from_u8x16_high(pixels)])
        };
        let mut totals = [[i32x4::ZERO; 3]; 2];
        for y in (0..TILE).step_by(2) {
            let [upper_left, upper_right, lower_left, lower_right] =
                [greys(y, 0), greys(y, 1), greys(y + 1, 0), greys(y + 1, 1)];
            for (tile, [falling, rising, mixed]) in totals.iter_mut().enumerate() {
                let (down, up) = (lower_right[tile] - upper_left[tile], upper_right[tile] - lower_left[tile]);
                (*falling, *rising, *mixed) =
                    (*falling + down.dot(down), *rising + up.dot(up), *mixed + down.dot(up));
            }
        }
        for (sum, sums) in sums.iter_mut().enumerate() {
            (sums[2 * pair], sums[2 * pair + 1]) =
                (totals[0][sum].round_float(), totals[1][sum].round_float());
        }
    }
    let total = |sum: usize| lanes::fold_four(sums[sum], Half::add);
    let (falling, rising, mixed) = (total(0), total(1), total(2));
    // The differences run along the diagonals, which turns the doubled angle by a quarter.
    let scale = 1.0 / (falling + rising + FAINT_ENERGY);
    let (x, y) = ((2.0 * mixed * scale).to_array(), ((falling - rising) * scale).to_array());
    std::array::from_fn(|tile| Point::new(x[tile], y[tile]))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn average_neighbours(grains: &[Point], columns: usize, means: &mut [Point]) {
    let Some(count) = grains.len().checked_sub(2 * columns + 2) else { return };
    let shifted: [&[Point]; 9] =
        std::array::from_fn(|near| &grains[near / 3 * columns + near % 3..][..count]);
    let means = &mut means[columns + 1..][..count];
    for index in 0..count {
        let mut sum = Point::default();
        for grains in shifted {
            sum = sum + grains[index];
        }
        means[index] = sum * (1.0 / 9.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strips_give_the_grains_of_a_plain_sum_at_every_width() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut tiles = Tiles::default();
        for width in TILE..=3 * STRIP + 2 {
            let pixels: Vec<u8> = (0..width * TILE).map(|_| random.u8(..)).collect();
            tiles.measure(&Picture { pixels: &pixels, width, height: TILE });
            let grey = |x: usize, y: usize| f32::from(pixels[y * width + x]);
            for tile in 0..width.div_ceil(TILE) {
                let [mut falling, mut rising, mut mixed] = [0.0; 3];
                for x in tile * TILE..((tile + 1) * TILE).min(width - 1) {
                    for y in (0..TILE).step_by(2) {
                        let (down, up) = (grey(x + 1, y + 1) - grey(x, y), grey(x + 1, y) - grey(x, y + 1));
                        (falling, rising, mixed) =
                            (falling + down * down, rising + up * up, mixed + down * up);
                    }
                }
                let plain =
                    Point::new(2.0 * mixed, falling - rising) * (1.0 / (falling + rising + FAINT_ENERGY));
                assert_eq!(tiles.grains[tiles.columns + 1 + tile], plain, "tile {tile} of {width} pixels");
            }
        }
    }
}
