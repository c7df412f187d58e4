//! How much the brightness changes along chunks of rows and columns, where they cross edges at a right angle.

use std::borrow::Cow;

use wide::{u8x16, u16x8};

use crate::Picture;

/// Rows and columns are judged in chunks of this many pixels.
pub(super) const CHUNK: usize = 16;
/// A chunk crosses an edge if its steps of brightness add up to this many grey levels...
const MIN_CHANGE: u16 = 48;
/// ...and to this many halves of those towards the next row. Bars within 20° of upright do, and noise and most letters do not.
const MIN_HALVES: u16 = 5;
/// Columns that are summed side by side.
const STRIP: usize = 16;

/// The change `along` a chunk if it crosses edges at a right angle, and else zero.
#[inline(always)]
fn crossing(along: u16, aside: u16) -> u16 {
    along * u16::from((along >= MIN_CHANGE) & (2 * along >= MIN_HALVES * aside))
}

/// Puts the change of each chunk of row `y` in `changes`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn along_row(picture: &Picture<'_>, y: usize, changes: &mut Vec<u16>) {
    let (row, next_row) = (picture.row(y), picture.row((y + 1).min(picture.height - 1)));
    let [own, right, below] =
        [row, row.get(1..).unwrap_or_default(), next_row].map(|pixels| pixels.as_chunks::<CHUNK>().0);
    changes.clear();
    // Pushing keeps the compiler from vectorising across the chunks, which is far slower.
    for ((own, right), below) in own.iter().zip(right).zip(below) {
        changes.push(crossing(difference(own, right), difference(own, below)));
    }
}

#[inline(always)]
fn difference(a: &[u8; CHUNK], b: &[u8; CHUNK]) -> u16 {
    // Written so, it is one instruction.
    let mut sum = 0;
    for x in 0..CHUNK {
        sum += (i32::from(a[x]) - i32::from(b[x])).abs();
    }
    sum as u16
}

/// Puts the change of the chunk from row `top` on of each of `columns`, which are in order, in `changes`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn down_columns(picture: &Picture<'_>, top: usize, columns: &[usize], changes: &mut Vec<u16>) {
    let width = picture.width;
    // The last strip runs on into the next rows, or into padding.
    let (rest, length) = (&picture.pixels[top * width..], (CHUNK + 1) * width + STRIP);
    let pixels = rest.get(..length).map_or_else(|| Cow::Owned([rest, &[0; STRIP]].concat()), Cow::Borrowed);
    changes.clear();
    for columns in columns.chunk_by(|a, b| a / STRIP == b / STRIP) {
        let [along, aside] = strip_sums(&pixels[columns[0] / STRIP * STRIP..], width);
        for &x in columns {
            let sum = |sums: &StripSums| sums[x % 2].as_array()[x % STRIP / 2];
            changes.push(crossing(sum(&along), if x + 1 < width { sum(&aside) } else { 0 }));
        }
    }
}

/// Those of a strip's even columns, and of its odd ones.
type StripSums = [u16x8; 2];

/// The steps down and to the right over a chunk of the strip that begins with `pixels`.
#[inline(always)]
fn strip_sums(pixels: &[u8], width: usize) -> [StripSums; 2] {
    let load = |row: &[u8], x: usize| u8x16::from(row[x..][..STRIP].as_chunks().0[0]);
    // A pair of neighbours is summed as one number, and the upper of them alone, so that nothing is widened.
    let add = |[pairs, uppers]: StripSums, a: u8x16, b: u8x16| {
        let apart: u16x8 = wide::bytemuck::cast((a.max(b) - a.min(b)).to_array());
        let apart = u16x8::from(apart.to_array().map(u16::from_le));
        [pairs + apart, uppers + (apart >> 8)]
    };
    let (mut along, mut aside) = ([u16x8::ZERO; 2], [u16x8::ZERO; 2]);
    for y in 0..CHUNK {
        let rows = &pixels[y * width..][..width + STRIP];
        (along, aside) =
            (add(along, load(rows, 0), load(rows, width)), add(aside, load(rows, 0), load(rows, 1)));
    }
    let apart = |[pairs, uppers]: StripSums| [pairs - (uppers << 8), uppers];
    [apart(along), apart(aside)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_change_as_the_rows_of_the_turned_picture_do() {
        let (mut random, height) = (fastrand::Rng::with_seed(1), CHUNK + 1);
        for width in 1..=2 * STRIP + 2 {
            let bars: Vec<u8> = (0..height).map(|_| random.u8(..150)).collect();
            let pixels: Vec<u8> = (0..width * height).map(|at| bars[at / width] + random.u8(..60)).collect();
            let turned: Vec<u8> =
                (0..pixels.len()).map(|at| pixels[at % height * width + at / height]).collect();
            let (columns, mut changes, mut row) = (Vec::from_iter(0..width), Vec::new(), Vec::new());
            down_columns(&Picture { pixels: &pixels, width, height }, 0, &columns, &mut changes);
            assert!(changes[width - 1] > 0);
            for x in columns {
                along_row(&Picture { pixels: &turned, width: height, height: width }, x, &mut row);
                assert_eq!(row, [changes[x]], "column {x} of {width}");
            }
        }
    }
}
