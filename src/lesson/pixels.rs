//! How every lesson begins: to a computer, a picture is only numbers.

use guardbar_vision::Point;
use image::GrayImage;

use super::figure::{Figure, MEDIUM, Panel, Pen, Tone, area};
use super::words;

const COLUMNS: u32 = 8;
const ROWS: u32 = 7;

/// The photo, beside the numbers of the few pixels around `middle`.
pub fn figure(luma: &GrayImage, middle: Point, photo: &Panel) -> Figure {
    let (columns, rows) = (COLUMNS.min(luma.width()), ROWS.min(luma.height()));
    let left = (middle.x as u32).saturating_sub(columns / 2).min(luma.width() - columns);
    let top = (middle.y as u32).saturating_sub(rows / 2).min(luma.height() - rows);
    let mut chart = Panel::side().keeping_shape();
    chart.caption(chart.row(0.0..40.0), MEDIUM, words::pixels_magnified(), Tone::Text);
    let grid = chart.row(48.0..476.0).inset(3.0);
    chart.block(grid, Tone::GREY);
    for (index, cell) in (0..).zip(grid.cells((columns * rows) as usize, columns as usize)) {
        let grey = luma[(left + index % columns, top + index / columns)][0];
        chart.block(cell.inset(0.6), Tone::Fixed([grey; 3]));
        chart.figures(cell.inset(4.0), MEDIUM, grey, if grey < 120 { Tone::PAPER } else { Tone::INK });
    }
    chart.outline(grid.corners(), Tone::BLUE, Pen::Bold);
    let mut photo = photo.clone();
    // So few pixels would be too small to see in the photo.
    let reach = (photo.bounds.width().max(photo.bounds.height()) / 60.0).max(columns as f32 / 2.0);
    let (x, y) = (left as f32 + columns as f32 / 2.0, top as f32 + rows as f32 / 2.0);
    let patch = area(x - reach..x + reach, y - reach..y + reach);
    photo.outline(patch.corners(), Tone::BLUE, Pen::Bold);
    Figure::beside(photo, chart)
}
