//! From the picture to a grid of bits.

use guardbar_codes::matrix::ModulePart;
use guardbar_vision::{GridTrace, Point, Symbology};

use super::squares::{Shades, Squares};
use crate::lesson::figure::{Area, Figure, MEDIUM, Panel, Pen, SMALL, Tone, area};
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;

/// The lines of a finer grid than this would hide the photo, so only every few are drawn.
const MOST_GRID_LINES: usize = 60;

/// A QR Code's finders, with the runs that gave each away.
pub fn finders(grid: &GridTrace, photo: &Panel) -> Step {
    let (mut photo, mut chart) = (photo.clone(), Panel::side());
    let (size, letter) = (photo.bounds.width().max(photo.bounds.height()) / 14.0, ['A', 'B', 'C']);
    for ((finder, name), row) in grid.finders.iter().zip(letter).zip(chart.bounds.cells(3, 1)) {
        photo.curve([finder.from, finder.to], Tone::RED, Pen::Bold);
        // The letter stands towards the code's middle, clear of the finder.
        let (middle, reach) =
            (grid.centre((grid.size().0 / 2, grid.size().1 / 2)), finder.from.distance(finder.to));
        let share = (0.6 * reach + 0.8 * size) / finder.centre.distance(middle).max(1.0);
        let Point { x, y } = finder.centre.lerp(middle, share.min(0.7));
        let tag = area(x - size / 2.0..x + size / 2.0, y - size / 2.0..y + size / 2.0);
        photo.block(tag, Tone::RED);
        photo.caption(tag, 0.8 * size, name, Tone::PAPER);

        let row = row.inset(6.0);
        chart.caption(row.part(0.0..0.17, 0.0..0.5), 34.0, name, Tone::Text);
        chart.label(row.part(0.0..0.17, 0.52..0.72), SMALL, words::in_pixels(), Tone::Muted);
        chart.label(row.part(0.0..0.17, 0.74..0.98), SMALL, words::in_sevenths(), Tone::Accent);
        let (runs, total) = (row.part(0.18..1.0, 0.0..0.5), finder.runs.iter().sum::<f32>());
        chart.block(runs, Tone::PAPER);
        let (runs, mut done) = (runs.inset(4.0), 0.0);
        for (index, width) in finder.runs.into_iter().enumerate() {
            let run = runs.part(done / total..(done + width) / total, 0.0..1.0);
            chart.block(run, Shades::PLAIN.of(index.is_multiple_of(2) != grid.light_on_dark));
            let under = |down| Area { left: run.left, right: run.right, ..row.band(down) };
            chart.figures(under(0.52..0.72), 18.0, format!("{width:.0}"), Tone::Muted);
            chart.figures(under(0.74..0.98), MEDIUM, format!("{:.1}", 7.0 * width / total), Tone::Accent);
            done += width;
        }
    }
    let mut told = vec![words::finders(), words::finder_ratio()];
    let is_rough = |runs: [f32; 5]| {
        let seventh = runs.iter().sum::<f32>() / 7.0;
        runs.iter().zip([1.0, 1.0, 3.0, 1.0, 1.0]).any(|(width, ideal)| (width / seventh - ideal).abs() > 0.4)
    };
    told.extend(grid.finders.iter().any(|finder| is_rough(finder.runs)).then(words::finders_rough));
    told.extend((grid.finders.len() < 3).then(words::finders_missing));
    let figure = if grid.finders.is_empty() {
        Figure::note(photo, words::no_finder_seen())
    } else {
        Figure::beside(photo, chart)
    };
    Step::new(Topic::Finders, told, figure)
}

/// The grid on the photo, beside the bits that were read from it.
pub fn grid(grid: &GridTrace, photo: &Panel) -> Step {
    let ((columns, rows), mut photo) = (grid.size(), photo.clone());
    let stride = columns.max(rows).div_ceil(MOST_GRID_LINES);
    for x in (0..columns).step_by(stride).chain([columns]) {
        photo.curve((0..=rows).map(|y| grid.crossings[(x, y)]), Tone::BLUE, Pen::Fine);
    }
    for y in (0..rows).step_by(stride).chain([rows]) {
        photo.curve((0..=columns).map(|x| grid.crossings[(x, y)]), Tone::BLUE, Pen::Fine);
    }
    let mut chart = Panel::side().keeping_shape();
    let room = chart.row(0.0..430.0);
    Squares::draw(&mut chart, room, grid, |module| {
        let shades = match grid.decoding.parts[module] {
            ModulePart::Finder | ModulePart::Timing | ModulePart::Alignment => Shades::BLUE,
            _ => Shades::PLAIN,
        };
        shades.of(grid.bit(module))
    });
    chart.caption(chart.row(434.0..468.0), MEDIUM, words::grid_size(columns, rows), Tone::Text);
    chart.caption(chart.row(468.0..498.0), 18.0, words::key_fixed(), Tone::Accent);
    let how = if grid.symbology == Symbology::QrCode { words::qr_grid() } else { words::data_matrix_grid() };
    let mut told = vec![how, words::modules_and_bits(columns, rows)];
    told.extend(grid.light_on_dark.then(words::grid_light_on_dark));
    told.extend(grid.mirrored.then(words::grid_mirrored));
    told.extend(grid.blur.map(|_| words::grid_blurred()));
    Step::new(Topic::Grid, told, Figure::beside(photo, chart))
}
