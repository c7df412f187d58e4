//! Follows the edge of ink, and cuts it into straight stretches.

use super::line::Line;
use super::texture::{TILE_SIDE, Tile};
use crate::Picture;
use crate::matrix::bitmap::Bitmap;
use crate::pyramid::Pyramid;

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

/// Follows each edge of a bitmap at most once.
pub(super) struct Tracer<'a> {
    pub bitmap: Bitmap<'a>,
    /// The level that it was cut from.
    picture: Picture<'a>,
    /// For each pixel of the rows that are searched, whether the edge at its left has been followed.
    followed: Vec<bool>,
}

impl<'a> Tracer<'a> {
    pub fn new(bitmap: Bitmap<'a>, pyramid: &Pyramid<'a>) -> Self {
        let picture = pyramid.levels[(bitmap.scale as usize).ilog2() as usize];
        Self { bitmap, picture, followed: Vec::new() }
    }

    /// Hands `found` each new edge that crosses `tile`: the corners of its pixels in order, with the
    /// ink to the right. `edge` is working space.
    pub fn trace(
        &mut self,
        tile: &Tile,
        edge: &mut Vec<(i32, i32)>,
        mut found: impl FnMut(&mut [(i32, i32)]),
    ) {
        let (width, height) = (self.bitmap.width(), self.bitmap.height());
        if self.followed.is_empty() {
            self.followed = vec![false; width * height.div_ceil(ROW_SPACING)];
        }
        let span = |middle: f32, size: usize| {
            let end = (middle / self.bitmap.scale + (TILE_SIDE / 2) as f32) as usize;
            end.saturating_sub(TILE_SIDE)..end.min(size)
        };
        let (columns, rows) = (span(tile.centre.x, width), span(tile.centre.y, height));
        let (picture, flip) = (self.picture, if self.bitmap.light_on_dark { u8::MAX } else { 0 });
        let rows = rows.skip(ROW_SPACING / 2).step_by(ROW_SPACING);
        let greys = || {
            rows.clone()
                .flat_map(|y| picture.row(y).get(columns.clone()).unwrap_or_default())
                .map(|grey| grey ^ flip)
        };
        let (count, sum, darkest, lightest) =
            greys().fold((0, 0, u8::MAX, 0), |(count, sum, darkest, lightest), grey| {
                (count + 1, sum + usize::from(grey), grey.min(darkest), grey.max(lightest))
            });
        if greys().filter(|&grey| usize::from(grey) * count < sum).count() as f32
            >= MAX_INK_SHARE * count as f32
        {
            return;
        }
        let least_step = (MIN_STEP_SHARE * f32::from(lightest - darkest)) as u8;
        for y in rows {
            let grey = |x: usize| picture.row(y).get(x).map_or(lightest, |grey| grey ^ flip);
            for x in columns.clone() {
                if grey(x.wrapping_sub(2))
                    .max(grey(x.wrapping_sub(1)))
                    .saturating_sub(grey(x).min(grey(x + 1)))
                    >= least_step
                    && !self.followed[y / ROW_SPACING * width + x]
                    && self.is_ink(x as i32, y as i32)
                    && !self.is_ink(x as i32 - 1, y as i32)
                {
                    self.follow((x as i32, y as i32 + 1), edge);
                    found(edge);
                }
            }
        }
    }

    #[inline(always)]
    fn is_ink(&self, x: i32, y: i32) -> bool {
        self.bitmap.ink(x as isize, y as isize) == Some(true)
    }

    /// Walks upwards from `start`, and on until it is back.
    fn follow(&mut self, start: (i32, i32), edge: &mut Vec<(i32, i32)>) {
        const UP: (i32, i32) = (0, -1);
        edge.clear();
        let ((mut x, mut y), (mut right, mut down)) = (start, UP);
        loop {
            (x, y) = (x + right, y + down);
            edge.push((x, y));
            if (down < 0) & (y as usize % ROW_SPACING == ROW_SPACING / 2) {
                self.followed[y as usize / ROW_SPACING * self.bitmap.width() + x as usize] = true;
            }
            let ahead =
                |side: i32| self.is_ink(x + ((right - side * down) >> 1), y + ((down + side * right) >> 1));
            // Left if there is ink ahead on the left, right if there is none ahead. No branch could be foreseen.
            let (on_left, on_right) = (ahead(-1), ahead(1));
            let (turn, straight) =
                (i32::from(!on_left & !on_right) - i32::from(on_left), i32::from(!on_left & on_right));
            (right, down) = (straight * right - turn * down, straight * down + turn * right);
            if (x, y) == start && (right, down) == UP {
                return;
            }
        }
    }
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
        if length > farthest.0 {
            farthest = (length, index);
        } else if length < farthest.0 - STRAY {
            return farthest.1 + 1;
        }
        if area.abs() > length * (STRAY + STRAY_SHARE * length) {
            // The corner is the point that strays most. Skipping the first few keeps the work linear.
            let stray = |at: usize| (offset(at).0 * y - offset(at).1 * x).abs() as u32;
            return (index / 8 + 1..index).max_by_key(|&at| stray(at)).unwrap_or(index) + 1;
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
