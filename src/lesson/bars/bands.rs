//! The pieces that several steps draw: the straightened strip, the runs, and bars of known widths.

use std::ops::Range;

use guardbar_vision::{Point, Run};

use super::axis::Axis;
use super::read::{Fault, Part};
use super::scan::Scan;
use crate::lesson::figure::{Area, LARGE, Panel, Pen, SMALL, Tone, View};

/// The picture along the axis, with the line on it.
pub fn strip(chart: &mut Panel, axis: Axis, down: Range<f32>) {
    /// How far it reaches to each side, as a share of its length: too little to show printed digits.
    const REACH: f32 = 0.025;
    let area = chart.row(down);
    chart.view(View::new(area, 1, |across, down| axis.point(across, REACH * (2.0 * down - 1.0))));
    chart.curve([area.at(0.0, 0.5), area.at(1.0, 0.5)], Tone::RED, Pen::Solid);
}

/// Paper around `area`, which keeps the bars in it apart from a dark page.
pub fn rim(chart: &mut Panel, area: Area) {
    const RIM: f32 = 4.0;
    let Area { left, right, top, bottom } = area;
    chart.block(
        Area { left: left - RIM, right: right + RIM, top: top - RIM, bottom: bottom + RIM },
        Tone::PAPER,
    );
}

/// A width in whole pixels, unless it would round to nothing.
pub fn pixels([start, end]: [Point; 2]) -> String {
    let width = start.distance(end);
    if width < 0.95 { format!("{width:.1}") } else { format!("{width:.0}") }
}

/// The line's runs in black and white, with the widths of the dark above and of the light below.
pub fn runs(chart: &mut Panel, scan: &Scan<'_>, axis: Axis, down: Range<f32>) {
    const LABEL: f32 = 22.0;
    // Without it, the widths 2 and 2 of neighbouring bars read as 22.
    const BETWEEN_LABELS: f32 = 4.0;
    let bars = down.start + LABEL + 4.0..down.end - LABEL - 4.0;
    rim(chart, chart.row(bars.clone()));
    let placed: Vec<(&Run, Area)> =
        scan.runs().into_iter().map(|run| (run, axis.area(scan.ends_of(run), bars.clone()))).collect();
    placed.iter().filter(|(run, _)| run.dark).for_each(|(_, area)| chart.block(*area, Tone::INK));
    // The first and the last run are cut off, so their widths say nothing.
    for [(_, before), (run, area), (_, after)] in placed.array_windows() {
        // Each label has the room over its neighbours too, as theirs are on the other side.
        let spare = (before.width().min(after.width()) - BETWEEN_LABELS) / 2.0;
        let (top, tone) = if run.dark { (down.start, Tone::Text) } else { (down.end - LABEL, Tone::Muted) };
        let room = Area { left: area.left - spare, right: area.right + spare, top, bottom: top + LABEL };
        chart.figures(room, SMALL - 1.0, pixels(scan.ends_of(run)), tone);
    }
}

/// Draws bars and spaces of `widths` side by side to fill `area`, and gives the place of each.
pub fn bars(chart: &mut Panel, area: Area, widths: &[f32], starts_with_bar: bool) -> Vec<Area> {
    chart.block(area, Tone::PAPER);
    let (total, mut done) = (widths.iter().sum::<f32>(), 0.0);
    let place = |(index, width): (usize, &f32)| {
        let run = area.part(done / total..(done + width) / total, 0.0..1.0);
        if index.is_multiple_of(2) == starts_with_bar {
            chart.block(run, Tone::INK);
        }
        done += width;
        run
    };
    widths.iter().enumerate().map(place).collect()
}

/// A part as it should be printed, with its modules ruled so that they can be counted.
pub fn modules(chart: &mut Panel, area: Area, part: &Part) {
    let bits = part.bits();
    chart.block(area, Tone::PAPER);
    let area = area.inset(2.0);
    chart.block(area, Tone::GREY);
    for (cell, bit) in area.cells(bits.len(), bits.len()).zip(bits.chars()) {
        chart.block(cell.inset(0.6), if bit == '1' { Tone::INK } else { Tone::PAPER });
    }
}

/// Marks the place of a fault on a strip.
pub fn fault(chart: &mut Panel, axis: Axis, fault: Fault, down: Range<f32>) {
    let area = axis.area(fault.ends, down).at_least(24.0);
    chart.patch(area.corners(), Tone::RED, 0.45);
    chart.outline(area.corners(), Tone::RED, Pen::Bold);
    chart.figures(area, LARGE, "×", Tone::PAPER);
}
