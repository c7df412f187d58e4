//! Finds the stretches of rows and columns that cross many edges at a right angle.
//!
//! This needs no more than two rows of bars, so it finds what tiles pass over: strips, the lowest
//! bars, and small symbols in print or texture.

use std::iter::{Peekable, StepBy};
use std::ops::Range;

use super::changes::{self, CHUNK};
use crate::pyramid::{Pyramid, pixel_size};
use crate::{Picture, Point, lanes};

/// A streak has this many chunks that cross edges, which the narrowest symbol fills...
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
/// No camera gives a picture that is this many times as long as high.
const STRIP_ASPECT: f32 = 2.5;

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

/// The rows and columns that are looked at: one of `every` so many, of which `turn` picks which.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Thinning {
    pub every: usize,
    pub turn: usize,
}

impl Thinning {
    pub const NONE: Self = Self { every: 1, turn: 0 };

    fn lines(self, count: usize) -> StepBy<Range<usize>> {
        let stride = MIN_STRIDE.max(count.div_ceil(MAX_LINES));
        let first = (stride.min(count) / 2).saturating_sub(1) + self.turn % self.every * stride;
        (first..count).step_by(stride * self.every)
    }
}

/// Finds the streaks of one level, from the top down. So it can follow another pass, while those pixels are in the cache.
pub(super) struct StreakFinder<'a> {
    picture: Picture<'a>,
    pixel: f32,
    rows: Peekable<StepBy<Range<usize>>>,
    columns: Vec<usize>,
    /// The chunks of a column, and those that have been measured.
    chunks: usize,
    measured: usize,
    /// The changes of one column after another.
    column_changes: Vec<u16>,
    buffer: Vec<u16>,
    streaks: Vec<Streak>,
}

impl<'a> StreakFinder<'a> {
    /// For a level whose pixels are of size `pixel`.
    pub fn new(picture: Picture<'a>, pixel: f32, thinning: Thinning) -> Self {
        let (columns, chunks) =
            (Vec::from_iter(thinning.lines(picture.width)), picture.height.saturating_sub(1) / CHUNK);
        Self {
            picture,
            pixel,
            rows: thinning.lines(picture.height).peekable(),
            column_changes: vec![0; chunks * columns.len()],
            columns,
            chunks,
            measured: 0,
            buffer: Vec::new(),
            streaks: Vec::new(),
        }
    }

    /// Deals with what lies above the row `end`.
    pub fn go_down_to(&mut self, end: usize) {
        let Self { picture, pixel, .. } = *self;
        while let Some(y) = self.rows.next_if(|&y| y < end) {
            changes::along_row(&picture, y, &mut self.buffer);
            let point = |x: usize| Point::new(x as f32, y as f32 + 0.5) * pixel;
            stretches(&self.buffer, |pixels, change| {
                if has_many_edges(picture.row(y)[pixels.clone()].iter().copied(), change) {
                    self.streaks.push(Streak {
                        from: point(pixels.start),
                        to: point(pixels.end),
                        pixel,
                        leeway: 0.0,
                    });
                }
            });
        }
        while self.measured < self.chunks.min(end / CHUNK) {
            changes::down_columns(&picture, self.measured * CHUNK, &self.columns, &mut self.buffer);
            for (column, &change) in self.column_changes.chunks_exact_mut(self.chunks).zip(&self.buffer) {
                column[self.measured] = change;
            }
            self.measured += 1;
        }
    }

    /// The streaks of the rows, and then those of the columns.
    pub fn finish(mut self) -> Vec<Streak> {
        let Self { picture, pixel, .. } = self;
        self.go_down_to(picture.height);
        for (&x, column) in self.columns.iter().zip(self.column_changes.chunks(self.chunks.max(1))) {
            let point = |y: usize| Point::new(x as f32 + 0.5, y as f32) * pixel;
            stretches(column, |pixels, change| {
                if has_many_edges(pixels.clone().map(|y| picture.pixels[y * picture.width + x]), change) {
                    self.streaks.push(Streak {
                        from: point(pixels.start),
                        to: point(pixels.end),
                        pixel,
                        leeway: 0.0,
                    });
                }
            });
        }
        self.streaks
    }
}

/// Wide bars make a streak only on a small level, which a low picture lacks. So that is crossed from end to end.
/// Its middle also is on every level: it was probably cropped to a symbol, whose bars may be too low for a streak.
pub(super) fn along_strip(pyramid: &Pyramid<'_>) -> impl Iterator<Item = Streak> {
    const HEIGHTS: [f32; 3] = [0.5, 0.2, 0.8];
    let (width, height) = (pyramid.full().width as f32, pyramid.full().height as f32);
    let point = move |along: f32, aside: f32| {
        let (x, y) = if width >= height { (along, aside) } else { (aside, along) };
        Point::new(x * width, y * height)
    };
    let across =
        move |aside, pixel| Streak { from: point(0.0, aside), to: point(1.0, aside), pixel, leeway: 0.0 };
    let is_strip = width.max(height) >= STRIP_ASPECT * width.min(height);
    let middles =
        (0..pyramid.levels.len()).filter(move |_| is_strip).map(move |level| across(0.5, pixel_size(level)));
    pyramid.missing_pixels().flat_map(move |pixel| HEIGHTS.map(|aside| across(aside, pixel))).chain(middles)
}

/// Calls `found` with the pixels and the total change of each stretch of crossing chunks.
fn stretches(changes: &[u16], mut found: impl FnMut(Range<usize>, u32)) {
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
