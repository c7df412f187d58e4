//! Finds the stretches of rows and columns that cross many edges at a right angle.
//!
//! This needs no more than two rows of bars, so it finds what tiles pass over: strips, the lowest
//! bars, and small symbols in print or texture.

use crate::pyramid::Pyramid;
use crate::{Picture, Point, lanes};

/// Rows and columns are judged in chunks of this many pixels.
const CHUNK: usize = 16;
/// A chunk crosses an edge if its steps of brightness add up to this many grey levels...
const MIN_CHANGE: u16 = 48;
/// ...and to this many halves of those towards the next row. Bars within 20° of upright do, and noise and most letters do not.
const MIN_HALVES: u16 = 5;
/// A streak has this many such chunks, which the narrowest symbol fills...
const MIN_CHUNKS: usize = 3;
/// ...with no more than this many others in a row, as within a wide bar.
const MAX_GAP: usize = 2;
/// It changes by this many times its contrast, as it would at so many sharp edges, and by this many for
/// each chunk. Wider bars make a streak on a coarser level.
const MIN_EDGES: f32 = 11.0;
const MIN_EDGES_PER_CHUNK: f32 = 1.3;
/// Rows are this many pixels apart, and farther in a large picture, which gets no more than this many.
const MIN_STRIDE: usize = 4;
const MAX_LINES: usize = 300;

/// A stretch of a line that may cross a symbol, in pixels of the full picture.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Streak {
    pub from: Point,
    pub to: Point,
    /// The size of the pixels in which it was found.
    pub pixel: f32,
    /// How far to either side of it the middle of the bars may be.
    pub leeway: f32,
}

impl Streak {
    /// Whether it crosses as many edges as a symbol has. Shading has a grain too, and so has a bundle of lines.
    pub(super) fn crosses_many_edges(&self, pyramid: &Pyramid<'_>) -> bool {
        let step = (self.to - self.from).unit() * self.pixel;
        let mut greys = vec![0.0; (self.from.distance(self.to) / self.pixel) as usize + 1];
        pyramid.sample(self.from, step, &mut greys);
        let ((black, white), pixels) = (lanes::range(&greys), greys.len());
        (1..pixels).for_each(|x| greys[x - 1] = (greys[x] - greys[x - 1]).abs());
        lanes::sum(&greys[..pixels - 1]) >= min_edges(pixels) * (white - black)
    }
}

/// The streaks of all levels, coarsest first. They are looked for on one of every `thinning` rows
/// and columns, and `turn` picks which.
pub(crate) fn streaks(pyramid: &Pyramid<'_>, thinning: usize, turn: usize) -> Vec<Streak> {
    let (mut streaks, mut changes) = (Vec::new(), Vec::new());
    for (level, picture) in pyramid.levels.iter().enumerate().rev() {
        let pixel = (1_usize << level) as f32;
        let lines = |count: usize| {
            let stride = MIN_STRIDE.max(count.div_ceil(MAX_LINES));
            ((stride.min(count) / 2).saturating_sub(1)..count)
                .step_by(stride)
                .skip(turn % thinning)
                .step_by(thinning)
        };
        for y in lines(picture.height) {
            changes.clear();
            row_changes(picture.row(y), picture.row((y + 1).min(picture.height - 1)), &mut changes);
            let point = |x: usize| Point::new(x as f32, y as f32 + 0.5) * pixel;
            stretches(&changes, |pixels, change| {
                if has_many_edges(picture.row(y)[pixels.clone()].iter().copied(), change) {
                    streaks.push(Streak {
                        from: point(pixels.start),
                        to: point(pixels.end),
                        pixel,
                        leeway: 0.0,
                    });
                }
            });
        }
        let columns: Vec<usize> = lines(picture.width).collect();
        let chunks = column_changes(picture, &columns, &mut changes);
        for (&x, column) in columns.iter().zip(changes.chunks(chunks.max(1))) {
            let point = |y: usize| Point::new(x as f32 + 0.5, y as f32) * pixel;
            stretches(column, |pixels, change| {
                if has_many_edges(pixels.clone().map(|y| picture.pixels[y * picture.width + x]), change) {
                    streaks.push(Streak {
                        from: point(pixels.start),
                        to: point(pixels.end),
                        pixel,
                        leeway: 0.0,
                    });
                }
            });
        }
    }
    streaks
}

/// The change `along` a chunk if it crosses edges at a right angle, and else zero.
#[inline(always)]
fn crossing(along: u16, aside: u16) -> u16 {
    if along >= MIN_CHANGE && 2 * along >= MIN_HALVES * aside { along } else { 0 }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn row_changes(row: &[u8], next_row: &[u8], changes: &mut Vec<u16>) {
    let [own, right, below] =
        [row, row.get(1..).unwrap_or_default(), next_row].map(|pixels| pixels.as_chunks::<CHUNK>().0);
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

/// Puts the changes of all chunks of each of `columns` in `changes`, and gives the number of those chunks.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn column_changes(picture: &Picture<'_>, columns: &[usize], changes: &mut Vec<u16>) -> usize {
    // So many rows are summed in one go, which saves loading and storing the sums.
    const ROWS: usize = 4;
    let chunks = picture.height.saturating_sub(1) / CHUNK;
    changes.clear();
    changes.resize(chunks * columns.len(), 0);
    let (mut along, mut aside) = (vec![0_u16; picture.width], vec![0_u16; picture.width]);
    for chunk in 0..chunks {
        along.fill(0);
        aside.fill(0);
        for top in (chunk * CHUNK..).step_by(ROWS).take(CHUNK / ROWS) {
            for (sums, down, right) in [(&mut along, 1, 0), (&mut aside, 0, 1)] {
                let Some(width) = picture.width.checked_sub(right) else { continue };
                let rows = |down: usize, right: usize| {
                    let row = |y: usize| &picture.row(top + down + y)[right..][..width];
                    [row(0), row(1), row(2), row(3)]
                };
                let ([a, b, c, d], [e, f, g, h]) = (rows(0, 0), rows(down, right));
                let (sums, apart) = (&mut sums[..width], |a: u8, b: u8| u16::from(a.max(b) - a.min(b)));
                for x in 0..width {
                    sums[x] += apart(a[x], e[x]) + apart(b[x], f[x]) + apart(c[x], g[x]) + apart(d[x], h[x]);
                }
            }
        }
        for (column, &x) in changes.chunks_exact_mut(chunks).zip(columns) {
            column[chunk] = crossing(along[x], aside[x]);
        }
    }
    chunks
}

/// Calls `found` with the pixels and the total change of each stretch of crossing chunks.
fn stretches(changes: &[u16], mut found: impl FnMut(std::ops::Range<usize>, u32)) {
    let mut from = 0;
    while let Some(skipped) = changes[from..].iter().position(|&change| change > 0) {
        let first = from + skipped;
        let (mut last, mut count, mut total) = (first, 0, 0);
        from = first;
        while from < changes.len() && from <= last + MAX_GAP + 1 {
            let crosses = changes[from] > 0;
            last = if crosses { from } else { last };
            (count, total) = (count + usize::from(crosses), total + u32::from(changes[from]));
            from += 1;
        }
        if count >= MIN_CHUNKS {
            found(first * CHUNK..(last + 1) * CHUNK, total);
        }
    }
}

fn has_many_edges(pixels: impl ExactSizeIterator<Item = u8>, change: u32) -> bool {
    let edges = min_edges(pixels.len());
    let (black, white) = pixels.fold((u8::MAX, 0), |(black, white), grey| (black.min(grey), white.max(grey)));
    change as f32 >= edges * f32::from(white - black)
}

fn min_edges(pixels: usize) -> f32 {
    MIN_EDGES.max(MIN_EDGES_PER_CHUNK * (pixels / CHUNK) as f32)
}
