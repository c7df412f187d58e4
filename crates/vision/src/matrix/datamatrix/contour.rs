//! Follows the edge of ink, and cuts it into straight stretches.

use std::cell::LazyCell;
use std::hint::select_unpredictable;

use wide::{u8x16, u16x8};

use super::line::Line;
use crate::Picture;
use crate::lanes::greater;
use crate::matrix::bitmap::Bitmap;
use crate::matrix::texture::{TILE_SIDE, Tile};

/// Edges are looked for on every so many rows. No symbol is lower than this.
const ROW_SPACING: usize = 8;
/// Where more of a tile than this is on the ink's side of its mean, the other shade is the ink.
const MAX_INK_SHARE: f32 = 0.6;
/// An edge is followed only from where it has this share of its tile's contrast.
const MIN_STEP_SHARE: f32 = 0.3;
/// A stretch is straight while, on average, it strays from its chord by no more than this many pixels
/// and this share of its length.
const STRAY: f32 = 0.9;
const STRAY_SHARE: f32 = 0.012;
/// Shorter stretches are corners or specks.
const MIN_STRETCH: i32 = 6;
/// A stretch may go on after a notch that made up to this many others.
const LOOK_AHEAD: usize = 5;
/// The most that it may turn there, as a cosine, and the most of the whole that the notch may be.
const MIN_ONWARD_COSINE: f32 = 0.95;
const MAX_NOTCH_SHARE: f32 = 0.3;

/// A glance at an edge finds it again so many times, this many rows apart, within so many pixels of a line.
/// The arm of the smallest symbol, at two pixels a module, has room for that from one of the searched rows.
const GLANCES: i32 = 4;
const GLANCE_ROWS: u32 = 3;
const GLANCE_TOLERANCE: u32 = 1;

/// The steps of a walk, clockwise.
const HEADINGS: [(i32, i32); 4] = [(0, -1), (1, 0), (0, 1), (-1, 0)];
const UP: usize = 0;
const DOWN: usize = 2;
/// A bit for each row that a step can end on, and each heading: whether it has crossed a searched row.
const CROSSING_STEPS: u32 =
    1 << (ROW_SPACING / 2 * HEADINGS.len() + UP) | 1 << ((ROW_SPACING / 2 + 1) * HEADINGS.len() + DOWN);

/// Which edges are followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Edges {
    All,
    /// Those that are straight at a glance. That passes over most print and texture, and ragged symbols too.
    Straight,
}

/// Follows each edge of a bitmap at most once.
pub(super) struct Tracer<'a> {
    pub bitmap: Bitmap<'a>,
    /// A bit for each pixel of the rows that are searched, a tile's to a number: whether the edge at its left has been
    /// followed.
    followed: Vec<u16>,
}

impl<'a> Tracer<'a> {
    pub fn new(bitmap: Bitmap<'a>) -> Self {
        Self { bitmap, followed: Vec::new() }
    }

    /// Hands `found` each new edge that crosses `tile`: the corners of its pixels in order, with the
    /// ink to the right. `edge` is working space.
    pub fn trace(
        &mut self,
        tile: &Tile,
        edges: Edges,
        edge: &mut Vec<(i32, i32)>,
        mut found: impl FnMut(&mut [(i32, i32)]),
    ) {
        let (bitmap, height) = (self.bitmap, self.bitmap.height());
        if self.followed.is_empty() {
            self.followed = vec![0; bitmap.stride() / TILE_SIDE * (height / ROW_SPACING + 1)];
        }
        let first = |middle: f32| (middle as u32 >> bitmap.level) as usize / TILE_SIDE * TILE_SIDE;
        let (left, top) = (first(tile.centre.x), first(tile.centre.y));
        if left >= bitmap.width() {
            return;
        }
        // Most tiles have no new edge, and their greys would have to come from far away in memory.
        let shades = LazyCell::new(|| TileShades::of(&bitmap, left, top));
        for y in (top + ROW_SPACING / 2..height.min(top + TILE_SIDE)).step_by(ROW_SPACING) {
            // Each pixel of the tile, and the one before it.
            let before = bitmap.pixels_at(y * bitmap.stride() + left - 1);
            let (inks, wanted) = (before >> 1, if edges == Edges::All { before >> 1 } else { u32::MAX });
            let (mut changes, slot) = (((inks ^ before) & wanted) as u16, self.slot(left, y));
            while let new @ 1.. = changes & !self.followed[slot] {
                let bit = new.trailing_zeros();
                let (x, begins) = (left + bit as usize, inks >> bit & 1 == 1);
                changes = new & (new - 1);
                let is_wanted = match edges {
                    Edges::All => shades.is_steep(&bitmap, x, y),
                    Edges::Straight => {
                        is_straight(&bitmap, x, y, begins, -1) || is_straight(&bitmap, x, y, begins, 1)
                    }
                };
                if !is_wanted {
                    continue;
                }
                if !shades.is_ink_the_lesser {
                    return;
                }
                let (x, y) = (x as i32, y as i32);
                if begins {
                    self.follow((x, y + 1), UP, edge)
                } else {
                    self.follow((x, y), DOWN, edge)
                }
                found(edge);
            }
        }
    }

    /// Where a pixel of a searched row is in `followed`.
    #[inline(always)]
    fn slot(&self, x: usize, y: usize) -> usize {
        (y / ROW_SPACING * self.bitmap.stride() + x) / TILE_SIDE
    }

    /// Walks from `start`, and on until it is back.
    #[inline(never)]
    fn follow(&mut self, start: (i32, i32), first_heading: usize, edge: &mut Vec<(i32, i32)>) {
        let (bitmap, stride) = (self.bitmap, self.bitmap.stride() as isize);
        // A corner has the index of the pixel below and to the right of it.
        let corner = start.1 as isize * stride + start.0 as isize;
        // The pixel on the right of the next step, and the ways to the one ahead of it and the one to its right.
        let (first, mut ahead, mut right) =
            if first_heading == UP { (corner - stride, -stride, 1) } else { (corner - 1, stride, -1) };
        let ((mut x, mut y), mut ink, mut heading) = (start, first, first_heading);
        edge.clear();
        // No turn can be foreseen, so none is a branch.
        loop {
            (x, y) = (x + HEADINGS[heading].0, y + HEADINGS[heading].1);
            edge.push((x, y));
            if CROSSING_STEPS >> (y as usize % ROW_SPACING * HEADINGS.len() + heading) & 1 == 1 {
                let slot = self.slot(x as usize, y as usize);
                self.followed[slot] |= 1 << (x as usize % TILE_SIDE);
            }
            // Left if there is ink ahead on the left, right if there is none ahead.
            let (on_left, on_right) = (ink + ahead - right, ink + ahead);
            let (turns_left, goes_on) =
                (bitmap.is_ink_at(on_left as usize), bitmap.is_ink_at(on_right as usize));
            let choose = |left: isize, straight: isize, right: isize| {
                select_unpredictable(turns_left, left, select_unpredictable(goes_on, straight, right))
            };
            (ink, ahead, right) =
                (choose(on_left, on_right, ink), choose(-right, ahead, right), choose(ahead, right, -ahead));
            heading = (heading + choose(3, 0, 1) as usize) % 4;
            if (ink - first) as usize | (heading ^ first_heading) == 0 {
                return;
            }
        }
    }
}

/// What the greys of a tile say about its edges.
struct TileShades {
    is_ink_the_lesser: bool,
    lightest: u8,
    least_step: u8,
}

impl TileShades {
    fn of(bitmap: &Bitmap<'_>, left: usize, top: usize) -> Self {
        let greys = greys_of_tile(&bitmap.picture, left, top, flip(bitmap));
        let darkest = greys[0].min(greys[1]).to_array().into_iter().fold(u8::MAX, u8::min);
        let lightest = greys[0].max(greys[1]).to_array().into_iter().fold(0, u8::max);
        let least_step = (MIN_STEP_SHARE * f32::from(lightest - darkest)) as u8;
        Self { is_ink_the_lesser: ink_share(greys) < MAX_INK_SHARE, lightest, least_step }
    }

    /// Whether the ink that begins at a pixel has enough of the tile's contrast.
    fn is_steep(&self, bitmap: &Bitmap<'_>, x: usize, y: usize) -> bool {
        let grey = |x: usize| bitmap.picture.row(y).get(x).map_or(self.lightest, |grey| grey ^ flip(bitmap));
        let paper = grey(x.wrapping_sub(2)).max(grey(x.wrapping_sub(1)));
        paper.saturating_sub(grey(x).min(grey(x + 1))) >= self.least_step
    }
}

/// The bits of a grey to flip so that ink is dark.
fn flip(bitmap: &Bitmap<'_>) -> u8 {
    if bitmap.light_on_dark { u8::MAX } else { 0 }
}

/// The pixels of a tile's searched rows, with their bits flipped by `flip`. At the border, the tile moves inwards.
#[inline(always)]
fn greys_of_tile(
    picture: &Picture<'_>,
    left: usize,
    top: usize,
    flip: u8,
) -> [u8x16; TILE_SIDE / ROW_SPACING] {
    let line = |line: usize| {
        let row = picture.row((top + ROW_SPACING / 2 + line * ROW_SPACING).min(picture.height - 1));
        let greys = match row[left..].first_chunk::<TILE_SIDE>().or(row.last_chunk()) {
            Some(pixels) => *pixels,
            None => std::array::from_fn(|x| row[x % row.len()]),
        };
        u8x16::from(greys) ^ u8x16::splat(flip)
    };
    [line(0), line(1)]
}

/// The share of `greys` that are darker than their mean.
#[inline(always)]
fn ink_share([upper, lower]: [u8x16; 2]) -> f32 {
    const COUNT: u16 = 2 * TILE_SIDE as u16;
    let widen = |greys: u8x16| u16x8::from_u8x16_low(greys) + u16x8::from_u8x16_high(greys);
    let mean = u8x16::splat((widen(upper) + widen(lower)).reduce_add().div_ceil(COUNT) as u8);
    let darker = |greys: u8x16| greys.simd_lt(mean).to_bitmask();
    (darker(upper) << TILE_SIDE | darker(lower)).count_ones() as f32 / f32::from(COUNT)
}

/// Whether the edge at the left of a pixel, where ink `begins` or else ends, goes on straight with paper
/// beside it: upwards or downwards, as `way` is -1 or 1. One arm of every L is steep enough for that.
#[inline(always)]
fn is_straight(bitmap: &Bitmap<'_>, x: usize, y: usize, begins: bool, way: isize) -> bool {
    /// The bit of a word at which the edge is expected.
    const MIDDLE: i32 = 16;
    let (stride, mut drift) = (bitmap.stride() as isize, 0);
    let mut first = y as isize * stride + x as isize - MIDDLE as isize;
    for glance in 1..GLANCES + 1 {
        first += way * GLANCE_ROWS as isize * stride;
        let (expected, tolerance) = match glance {
            1 => (0, GLANCE_ROWS + 1),
            _ => (drift + i32::div_euclid(2 * drift + glance - 1, 2 * glance - 2), GLANCE_TOLERANCE),
        };
        let inks = bitmap.pixels_at((first + expected as isize) as usize);
        let edges = select_unpredictable(
            begins,
            inks & !(inks << 1) & !(inks << 2),
            inks << 1 & !inks & !(inks >> 1),
        );
        let (right, left) = ((edges >> MIDDLE).trailing_zeros(), (edges << (31 - MIDDLE)).leading_zeros());
        if right.min(left) > tolerance {
            return false;
        }
        drift = expected + select_unpredictable(right <= left, right as i32, -(left as i32));
    }
    true
}

/// The straight stretches of a closed `edge`, in order.
pub(super) fn stretches(edge: &mut [(i32, i32)]) -> Vec<Line> {
    // The walk may have begun in the middle of one.
    edge.rotate_left(straight_length(edge) - 1);
    let (mut lines, mut rest) = (Vec::new(), &*edge);
    while rest.len() > MIN_STRETCH as usize {
        let length = straight_length(rest);
        let (first, last) = (rest[0], rest[length - 1]);
        if (last.0 - first.0).abs().max((last.1 - first.1).abs()) >= MIN_STRETCH {
            lines.push(Line::through(&rest[..length]));
        }
        rest = &rest[length - 1..];
    }
    join(&mut lines);
    lines
}

/// How many of the first points lie on a line: two or more. The area between them and their chord
/// tells how far they stray.
fn straight_length(points: &[(i32, i32)]) -> usize {
    let offset =
        |index: usize| ((points[index].0 - points[0].0) as f32, (points[index].1 - points[0].1) as f32);
    let (mut area, mut before, mut farthest) = (0.0, (0.0, 0.0), (0.0, 1));
    for index in (2..points.len()).step_by(2) {
        let (x, y) = offset(index);
        area += 0.5 * (before.0 * y - before.1 * x);
        before = (x, y);
        let length = (x * x + y * y).sqrt();
        if length < farthest.0 - STRAY {
            return farthest.1 + 1;
        }
        farthest =
            (greater(length, farthest.0), select_unpredictable(length > farthest.0, index, farthest.1));
        if area.abs() > length * (STRAY + STRAY_SHARE * length) {
            // The corner is the point that strays most. Skipping the first few keeps the work linear.
            let (first, across, down) = (points[0], x as i64, y as i64);
            let (mut corner, mut most) = (index, -1);
            for (at, point) in points[..index].iter().enumerate().skip(index / 8 + 1) {
                let stray =
                    (i64::from(point.0 - first.0) * down - i64::from(point.1 - first.1) * across).abs();
                (corner, most) = (select_unpredictable(stray >= most, at, corner), most.max(stray));
            }
            return corner + 1;
        }
    }
    points.len()
}

/// Makes one of stretches that go on from one another.
fn join(lines: &mut Vec<Line>) {
    let mut joined: Vec<Line> = Vec::with_capacity(lines.len());
    for &next in &*lines {
        match (joined.len().saturating_sub(LOOK_AHEAD)..joined.len()).find(|&at| goes_on(&joined[at], &next))
        {
            Some(at) => {
                joined[at].to = next.to;
                joined.truncate(at + 1);
            }
            None => joined.push(next),
        }
    }
    if let [first, .., last] = &mut joined[..]
        && goes_on(last, first)
    {
        first.from = last.from;
        joined.pop();
    }
    *lines = joined;
}

fn goes_on(line: &Line, next: &Line) -> bool {
    let (own, other) = (line.to - line.from, next.to - next.from);
    let along = own.dot(other);
    if along <= 0.0 || along * along < MIN_ONWARD_COSINE.powi(2) * own.dot(own) * other.dot(other) {
        return false;
    }
    let whole = Line { from: line.from, to: next.to };
    let (length, direction, notch) = (whole.length(), whole.direction(), next.from - line.to);
    let stray = |point: crate::Point| (point - line.from).dot(direction.turned()).abs();
    (-2.0..MAX_NOTCH_SHARE * length).contains(&notch.dot(direction))
        && stray(line.to).max(stray(next.from)) <= 1.5 * STRAY + 2.0 * STRAY_SHARE * length
}
