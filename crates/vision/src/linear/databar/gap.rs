//! Finds the gap between two rows, in which their seam is measured.

use super::frame::{Frame, bar_direction};
use super::join::{Assembly, MAX_ROW_GAP, MAX_ROW_SHIFT, Row};
use super::seam::Patch;
use crate::geometry::median;
use crate::linear::accept::databar::{Seam, is_separator};
use crate::linear::outline;
use crate::pyramid::Pyramid;

/// The last line to read a row may graze the separator, so the row's look is taken this many modules farther in.
const INSET: f32 = 1.25;
/// The seam is as wide as one pair, or what the shortest last row has of it, in modules.
const WIDTHS: [f32; 2] = [31.0, 46.0];
/// A seam whose ends differ by this many modules of height is measured again in a patch that lies along it...
const MAX_SKEW: f32 = 2.0;
/// ...up to this many times, as each finds only a few modules of skew.
const MAX_TURNS: usize = 2;
/// That patch reaches this many modules to either side: past the thickest separator, and within the lowest row.
const HALF_HEIGHT: f32 = 3.5;

/// Two rows of a symbol, in reading order.
pub(super) struct Neighbours<'a> {
    pub symbol: &'a Assembly<'a>,
    pub upper: &'a Row<'a>,
    pub lower: &'a Row<'a>,
}

/// The place of a seam: from its frame's origin, which lies in the lower row, to the upper row at `height`.
struct Gap {
    frame: Frame,
    width: f32,
    height: f32,
}

impl Gap {
    /// The one that reaches so many `modules` to either side of a seam whose `ends` are at these shares of this one's height.
    fn along(&self, ends: [f32; 2], modules: f32) -> Self {
        let [start, end] = [(0.0, ends[0]), (self.width, ends[1])]
            .map(|(x, share)| self.frame.point(x, share * self.height));
        let half = modules.copysign(self.height);
        let frame = Frame::new(
            start - self.frame.down * half,
            (end - start).unit(),
            self.frame.down.unit(),
            self.frame.module(),
        );
        Self { frame, width: start.distance(end) / frame.across.length(), height: 2.0 * half }
    }
}

impl Neighbours<'_> {
    /// Their seam, if it is seen to be a separator.
    pub fn separator(&self, pyramid: &Pyramid<'_>, frame: &Frame) -> Option<Seam> {
        let dark_spread = self.dark_spread();
        let look = |gap: &Gap| {
            let patch = Patch::new(pyramid, &gap.frame, gap.width, gap.height);
            let separator = |patch: &Patch| {
                let (seam, ends) = patch.lies_between_rows().then(|| patch.seam(dark_spread))?;
                Some((self.as_printed(seam), ends)).filter(|(seam, _)| is_separator(seam))
            };
            separator(&patch).or_else(|| separator(&patch.evenly_lit()?))
        };
        // Blank paper that crosses a patch askew runs into the lines that it is compared with, and can pass for a separator.
        let seam_in = |mut gap: Gap| {
            let (mut seam, mut ends) = look(&gap)?;
            for _ in 0..MAX_TURNS {
                if (ends[1] - ends[0]).abs() * gap.height.abs() < MAX_SKEW {
                    break;
                }
                gap = gap.along(ends, HALF_HEIGHT * self.stretch());
                (seam, ends) = look(&gap)?;
            }
            Some(seam)
        };
        let by_lines = self.gap_between_lines(pyramid, frame).and_then(seam_in);
        by_lines.or_else(|| self.gap_between_bars(pyramid, frame).and_then(seam_in))
    }

    /// How much too wide the dark elements of these rows are, in modules.
    fn dark_spread(&self) -> f32 {
        let marks =
            [self.upper, self.lower].into_iter().flat_map(|row| &row.tiles).flat_map(|tile| &tile.marks);
        median(&mut Vec::from_iter(marks.map(|mark| mark.dark_spread)))
    }

    fn stretch(&self) -> f32 {
        self.upper.stretch().min(self.lower.stretch())
    }

    /// `seam` as it would look from the front, and in dark ink.
    fn as_printed(&self, seam: Seam) -> Seam {
        let seam = Seam { thickness: seam.thickness / self.stretch(), ..seam };
        if self.symbol.is_light_on_dark() {
            Seam { inked: seam.cleared, cleared: seam.inked, ink_spread: -seam.ink_spread, ..seam }
        } else {
            seam
        }
    }

    /// From where to where the seam runs along `row`, on the side of the `next` row or else of the one before.
    fn span(&self, row: &Row<'_>, next: bool) -> [f32; 2] {
        let (mark, edge) = self.symbol.left_end(row, next);
        let scale = (mark.finder_end - mark.joint).abs() / 15.0;
        let width = WIDTHS[usize::from(self.lower.tiles.len() > 1)] * scale;
        if self.symbol.rows[0].is_backwards() { [edge - width, edge] } else { [edge, edge + width] }
    }

    /// Between the last lines that read the rows, if those lie close.
    fn gap_between_lines(&self, pyramid: &Pyramid<'_>, frame: &Frame) -> Option<Gap> {
        let inside = |row: &Row<'_>, next: bool| {
            let [near, far] = [next, !next].map(|side| self.symbol.left_end(row, side).0.y);
            near + ((far - near) / 2.0).clamp(-INSET, INSET)
        };
        let (top, bottom) = (inside(self.upper, true), inside(self.lower, false));
        let [left, right] = self.span(self.lower, false);
        let ends = [left, right].map(|x| frame.point(x, bottom));
        self.symbol.lie_close(self.upper, self.lower).then(|| {
            // Far from the frame's origin, bars in perspective no longer run along its axis.
            let bars = bar_direction(pyramid, ends, frame.module());
            let frame = Frame::new(ends[0], frame.across.unit(), bars, frame.module());
            Gap { frame, width: right - left, height: top - bottom }
        })
    }

    /// Between the ends of the rows' bars, if those lie close. They go on where a scratch or a slant stops the lines.
    fn gap_between_bars(&self, pyramid: &Pyramid<'_>, frame: &Frame) -> Option<Gap> {
        let downwards = if self.symbol.is_upwards { -1.0 } else { 1.0 };
        let side = |row: &Row<'_>, next: bool| {
            let ends = self.span(row, next).map(|x| frame.point(x, self.symbol.left_end(row, next).0.y));
            let inwards = if next { -downwards } else { downwards };
            let ends = ends.map(|end| end + frame.down * (inwards * INSET));
            let bars = outline::measure(pyramid, ends, frame.down.unit(), frame.module());
            [0.0, 1.0].map(|across| bars.at(across, 0.5 - inwards / 2.0))
        };
        let (top, bottom) = (side(self.upper, true), side(self.lower, false));
        let rows = (top[1] - top[0] + bottom[1] - bottom[0]).unit();
        let inside = bottom.map(|end| end + frame.down * (downwards * 2.0 * INSET));
        let bars = bar_direction(pyramid, inside, frame.module());
        let middle = bottom[0].lerp(bottom[1], 0.5) + bars * (downwards * INSET * frame.module());
        let half = bottom[0].distance(bottom[1]) / 2.0;
        let frame = Frame::new(middle - rows * half, rows, bars, frame.module());
        let (width, (x, y)) = (2.0 * half / frame.across.length(), frame.place(top[0].lerp(top[1], 0.5)));
        let gap = -downwards * y - INSET;
        ((0.0..=MAX_ROW_GAP * self.stretch()).contains(&gap) && (x - width / 2.0).abs() <= MAX_ROW_SHIFT)
            .then_some(Gap { frame, width, height: y - downwards * INSET })
    }
}
