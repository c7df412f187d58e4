//! The direction of the edges in each small tile of a picture, from the gradient structure tensor.

use crate::{Picture, Point};

/// The side of a tile in pixels. At two pixels a module nearly every tile of a barcode has an edge.
pub(super) const TILE: usize = 8;
/// Gradients are taken on every second row, which halves the work and loses nothing on bars.
const GRADIENTS_PER_TILE: f32 = (TILE * TILE / 2) as f32;
/// A slope of this many grey levels a pixel counts half: anything flatter is shading or noise.
const FAINT_SLOPE: f32 = 1.25;
const FAINT_ENERGY: f32 = 2.0 * FAINT_SLOPE * FAINT_SLOPE * GRADIENTS_PER_TILE;

/// Columns that are summed at once: two tiles, or one vector register of 16-bit differences.
const STRIP: usize = 2 * TILE;

/// For each pair of a strip's columns, the sums of the falling difference squared, the rising one
/// squared, and their product.
type StripSums = [[i32; STRIP / 2]; 3];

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
    /// The tensor's sums for the current row of tiles.
    strips: Vec<StripSums>,
}

impl Tiles {
    /// Tells `passed` from time to time how many rows of pixels it has been through.
    pub fn measure(&mut self, picture: &Picture<'_>, mut passed: impl FnMut(usize)) {
        (self.columns, self.rows) = (picture.width.div_ceil(TILE) + 2, picture.height.div_ceil(TILE) + 2);
        for grid in [&mut self.grains, &mut self.surroundings] {
            grid.clear();
            grid.resize(self.columns * self.rows, Point::default());
        }
        self.strips.clear();
        self.strips.resize(picture.width.div_ceil(STRIP), StripSums::default());
        for row in 0..picture.height / TILE {
            let grains = &mut self.grains[(row + 1) * self.columns + 1..][..self.columns - 2];
            measure_row(picture, row * TILE, &mut self.strips, grains);
            passed(row * TILE);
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

/// The unit vector across the edges that have this `grain`, which is at twice its angle.
pub(super) fn normal_of(grain: Point) -> Point {
    let grain = grain.unit();
    Point::new((0.5 + 0.5 * grain.x).max(0.0).sqrt(), (0.5 - 0.5 * grain.x).max(0.0).sqrt().copysign(grain.y))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn measure_row(picture: &Picture<'_>, top: usize, strips: &mut [StripSums], grains: &mut [Point]) {
    let count = picture.width - 1;
    let (whole, rest) = (count / STRIP, count % STRIP);
    let rows: [&[u8]; TILE] = std::array::from_fn(|y| picture.row(top + y));
    for y in (0..TILE).step_by(2) {
        let corners = [&rows[y][..count], &rows[y][1..], &rows[y + 1][..count], &rows[y + 1][1..]];
        add_squares(corners, y == 0, &mut strips[..whole]);
        if rest > 0 {
            let mut padded = [[0; STRIP]; 4];
            for (padded, pixels) in padded.iter_mut().zip(corners) {
                padded[..rest].copy_from_slice(&pixels[whole * STRIP..]);
            }
            add_squares(padded.each_ref().map(|pixels| &pixels[..]), y == 0, &mut strips[whole..=whole]);
        }
    }

    for (grains, sums) in grains.chunks_mut(STRIP / TILE).zip(strips.iter()) {
        for (tile, grain) in grains.iter_mut().enumerate() {
            let total =
                |sums: &[i32; STRIP / 2]| sums.as_chunks::<{ TILE / 2 }>().0[tile].iter().sum::<i32>() as f32;
            let (falling, rising, mixed) = (total(&sums[0]), total(&sums[1]), total(&sums[2]));
            // The differences run along the diagonals, which turns the doubled angle by a quarter.
            *grain = Point::new(2.0 * mixed, falling - rising) * (1.0 / (falling + rising + FAINT_ENERGY));
        }
    }
}

/// Adds the products of the two diagonal differences of a row of 2×2 squares, given by the pixels
/// at their upper left, upper right, lower left and lower right. Summing neighbouring products
/// makes each multiplication and addition one instruction.
#[inline(always)]
fn add_squares(corners: [&[u8]; 4], afresh: bool, strips: &mut [StripSums]) {
    let [upper_left, upper_right, lower_left, lower_right] =
        corners.map(|pixels| &pixels.as_chunks::<STRIP>().0[..strips.len()]);
    for (strip, sums) in strips.iter_mut().enumerate() {
        let difference = |a: &[u8; STRIP], b: &[u8; STRIP]| -> [i16; STRIP] {
            std::array::from_fn(|x| i16::from(a[x]) - i16::from(b[x]))
        };
        let down = difference(&lower_right[strip], &upper_left[strip]);
        let up = difference(&upper_right[strip], &lower_left[strip]);
        let mut totals = if afresh { StripSums::default() } else { *sums };
        for (totals, (a, b)) in totals.iter_mut().zip([(down, down), (up, up), (down, up)]) {
            let products: [i32; STRIP] = std::array::from_fn(|x| i32::from(a[x]) * i32::from(b[x]));
            for pair in 0..STRIP / 2 {
                totals[pair] += products[2 * pair] + products[2 * pair + 1];
            }
        }
        *sums = totals;
    }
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
            tiles.measure(&Picture { pixels: &pixels, width, height: TILE }, |_| {});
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
