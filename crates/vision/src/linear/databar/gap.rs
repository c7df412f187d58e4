//! Finds the gap between two rows, in which their seam is measured.

use super::frame::{Frame, bar_direction};
use super::join::{Assembly, Row};
use super::seam;
use crate::linear::accept::databar::Seam;
use crate::pyramid::Pyramid;

pub(super) fn seam_between<'a>(
    pyramid: &Pyramid<'_>,
    frame: &Frame,
    symbol: &Assembly<'a>,
    upper: &Row<'a>,
    lower: &Row<'a>,
) -> Seam {
    /// The last line to read a row may graze the separator, so the row's look is taken this many
    /// modules farther in.
    const INSET: f32 = 1.25;
    /// One pair, or what the shortest last row has of it, in modules.
    const WIDTHS: [f32; 2] = [31.0, 46.0];
    let inside = |row: &Row<'a>, next: bool| {
        let ((near, edge), (far, _)) = (symbol.left_end(row, next), symbol.left_end(row, !next));
        (near, edge, near.y + ((far.y - near.y) / 2.0).clamp(-INSET, INSET))
    };
    let ((_, _, top), (mark, left, bottom)) = (inside(upper, true), inside(lower, false));
    let scale = (mark.finder_end - mark.joint).abs() / 15.0;
    let width = WIDTHS[usize::from(lower.tiles.len() > 1)] * scale;
    let left = if symbol.rows[0].is_backwards() { left - width } else { left };
    // Far from the frame's origin, bars in perspective no longer run along its axis.
    let ends = [left, left + width].map(|x| frame.point(x, bottom));
    let local = Frame::new(
        ends[0],
        frame.across.unit(),
        bar_direction(pyramid, ends, frame.module()),
        frame.module(),
    );
    let seam = seam::measure(pyramid, &local, width, top - bottom);
    let seam = Seam { thickness: seam.thickness / upper.stretch().min(lower.stretch()), ..seam };
    if symbol.is_light_on_dark() { Seam { inked: seam.cleared, cleared: seam.inked, ..seam } } else { seam }
}
