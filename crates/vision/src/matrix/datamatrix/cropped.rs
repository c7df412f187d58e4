//! A symbol that is all the ink of a picture, as programs save it.
//!
//! Its modules may be single pixels and its quiet zone cut off, which leaves too little to follow or fit.

use std::ops::Range;

use super::finder::Finder;
use crate::{Picture, Point};

/// The largest symbol fits at eight pixels a module. Larger modules are found like any others.
const MAX_PIXELS: usize = 1200 * 1200;
/// Ink and paper are judged by about this many pixels.
const SAMPLES: usize = 40_000;
/// Every line of a symbol has this many pixels of ink. Fewer are noise.
const MIN_INK: usize = 3;
/// The shares of ink along an arm of the L, and along a timing pattern.
const SOLID: Range<f32> = 0.9..1.1;
const BY_TURNS: Range<f32> = 0.3..0.7;
/// The shortest timing pattern changes shade seven times.
const MIN_CHANGES: usize = 7;

/// The L along two sides of the box around all ink, if the other two sides are like timing patterns.
pub(super) fn finder(picture: &Picture<'_>, light_on_dark: bool) -> Option<Finder> {
    if !(1..=MAX_PIXELS).contains(&picture.pixels.len()) {
        return None;
    }
    let (mut darkest, mut lightest) = (u8::MAX, 0);
    for y in (0..picture.height).step_by(1 + picture.pixels.len() / SAMPLES) {
        picture
            .row(y)
            .iter()
            .for_each(|&grey| (darkest, lightest) = (darkest.min(grey), u8::max(lightest, grey)));
    }
    let is_inky = |grey: u8| (grey <= darkest.midpoint(lightest)) != light_on_dark;
    let is_ink = |x: usize, y: usize| is_inky(picture.row(y)[x]);
    let inks_in_row = |y: usize| picture.row(y).iter().map(|&grey| u32::from(is_inky(grey))).sum::<u32>();
    let rows = inked(picture.height, |y| inks_in_row(y) as usize >= MIN_INK)?;
    // Going down columns is slow, so it is done only between an arm of the L and a timing pattern.
    let (one, other) = (inks_in_row(rows.start) as f32, inks_in_row(rows.end - 1) as f32);
    if !BY_TURNS.contains(&(one.min(other) / one.max(other))) {
        return None;
    }
    let columns =
        inked(picture.width, |x| rows.clone().filter(|&y| is_ink(x, y)).nth(MIN_INK - 1).is_some())?;
    let row = |y: usize| Side::of(columns.clone().map(|x| is_ink(x, y)).collect());
    let column = |x: usize| Side::of(rows.clone().map(|y| is_ink(x, y)).collect());
    // Clockwise, and each corner is where the side of its number begins.
    let sides = [row(rows.start), column(columns.end - 1), row(rows.end - 1), column(columns.start)];
    let corners = [
        (columns.start, rows.start),
        (columns.end, rows.start),
        (columns.end, rows.end),
        (columns.start, rows.end),
    ];
    (0..4).find_map(|top| {
        let side = |turns: usize| &sides[(top + turns) % 4];
        let corner = |turns: usize| {
            Point::new(corners[(top + turns) % 4].0 as f32, corners[(top + turns) % 4].1 as f32)
        };
        let is_timing = |side: &Side| BY_TURNS.contains(&side.ink) && side.changes >= MIN_CHANGES;
        (is_timing(side(0))
            && is_timing(side(1))
            && SOLID.contains(&side(2).ink)
            && SOLID.contains(&side(3).ink))
        .then(|| Finder {
            top_left: corner(0),
            corner: corner(3),
            bottom_right: corner(2),
            thickness: corner(0).distance(corner(1)) / (side(0).changes + 1) as f32,
            light_on_dark,
        })
    })
}

/// From the first to the last of `count` lines that have ink.
fn inked(count: usize, has_ink: impl Fn(usize) -> bool) -> Option<Range<usize>> {
    Some((0..count).position(&has_ink)?..(0..count).rposition(&has_ink)? + 1)
}

struct Side {
    /// The share of it that is ink.
    ink: f32,
    changes: usize,
}

impl Side {
    fn of(inks: Vec<bool>) -> Self {
        Self {
            ink: inks.iter().filter(|&&ink| ink).count() as f32 / inks.len() as f32,
            changes: inks.windows(2).filter(|pair| pair[0] != pair[1]).count(),
        }
    }
}
