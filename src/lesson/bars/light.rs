//! From light to runs, and the comparison of curves where runs will not do.

use guardbar_vision::{FitTrace, Point};

use super::axis::Axis;
use super::bands;
use super::read::{Read, fit_point};
use super::scan::Scan;
use crate::lesson::figure::{Area, Figure, MEDIUM, Panel, Pen, SMALL, Tone, area};
use crate::lesson::step::{Step, Topic};
use crate::lesson::{pixels, words};
use crate::output::terminal_safe;

/// The photo, beside the numbers of a few pixels at an edge on the line.
pub fn line(scan: &Scan<'_>, photo: &Panel) -> Step {
    if scan.line.profile.is_empty() {
        let figure = Figure::note(photo.clone(), words::no_line());
        return Step::new(Topic::Line, [words::line_too_short()], figure);
    }
    let edge =
        scan.read.as_ref().map_or(scan.axis.point(0.5, 0.0), |read| read.parts[read.parts.len() / 2].ends[0]);
    let figure = pixels::figure(&scan.subject.shot.luma, edge, photo);
    let may_be_stacked = scan.read.as_ref().is_some_and(|read| read.symbology.is_databar());
    let why = if may_be_stacked { words::one_line_a_row() } else { words::one_line() };
    Step::new(Topic::Line, [words::pixels(), why], figure)
}

/// A curve to plot: the brightness at each of some points of the picture.
struct Series<'a> {
    greys: &'a [f32],
    tone: Tone,
    pen: Pen,
}

/// Plots curves on one scale. `point` says where in the picture a sample lies.
fn plot(chart: &mut Panel, area: Area, axis: Axis, point: impl Fn(f32) -> Point, all: &[Series<'_>]) {
    /// A blank line is drawn flat, and not as magnified noise.
    const LEAST_RANGE: f32 = 40.0;
    let visible = |series: &Series<'_>| -> Vec<Point> {
        let places = (0..).map(|sample| axis.place(point(sample as f32)).x);
        let points = series.greys.iter().zip(places).map(|(&grey, x)| Point::new(x, grey));
        points.filter(|point| (0.0..=1.0).contains(&point.x)).collect()
    };
    let curves: Vec<Vec<Point>> = all.iter().map(visible).collect();
    let greys = || curves.iter().flatten().map(|point| point.y);
    let (black, white) = (greys().fold(f32::MAX, f32::min), greys().fold(f32::MIN, f32::max));
    let range = (white - black).max(LEAST_RANGE);
    for (points, series) in curves.iter().zip(all) {
        let placed = points.iter().map(|point| area.at(point.x, 0.97 - 0.94 * (point.y - black) / range));
        chart.curve(placed, series.tone, series.pen);
    }
}

pub fn brightness(scan: &Scan<'_>) -> Step {
    let (line, mut chart) = (&scan.line, Panel::wide());
    bands::strip(&mut chart, scan.axis, 0.0..100.0);
    let graph = chart.row(108.0..462.0);
    for run in scan.runs().into_iter().filter(|run| run.dark) {
        chart.wash(scan.axis.area(scan.ends_of(run), graph.top..graph.bottom), Tone::Muted);
    }
    let curves = [
        Series { greys: &line.threshold, tone: Tone::Accent, pen: Pen::Dashed },
        Series { greys: &line.profile, tone: Tone::Text, pen: Pen::Solid },
    ];
    plot(&mut chart, graph, scan.axis, |sample| line.point(sample), &curves);
    chart.key(area(160.0..400.0, 470.0..500.0), words::key_brightness(), Tone::Text, Pen::Solid);
    chart.key(area(400.0..640.0, 470.0..500.0), words::key_threshold(), Tone::Accent, Pen::Dashed);
    chart.wash(area(640.0..676.0, 474.0..496.0), Tone::Muted);
    chart.label(area(686.0..900.0, 470.0..500.0), 18.0, words::key_dark(), Tone::Text);
    let mut told = vec![words::brightness()];
    told.extend(line.sharpened.then(words::sharpened));
    Step::new(Topic::Brightness, told, chart)
}

pub fn runs(scan: &Scan<'_>) -> Step {
    let mut chart = Panel::wide();
    bands::strip(&mut chart, scan.axis, 0.0..100.0);
    bands::runs(&mut chart, scan, scan.axis, 106.0..256.0);
    magnify_first_runs(&mut chart, scan);
    let runs = scan.runs();
    let mut told = vec![words::runs()];
    let count_within = |read: &Read| {
        let symbol = scan.axis.area(read.ends()?, 0.0..0.0);
        let middles = runs.iter().map(|run| scan.axis.area(scan.ends_of(run), 0.0..0.0).at(0.5, 0.0).x);
        Some(middles.filter(|x| (symbol.left..symbol.right).contains(x)).count())
    };
    let heading = match scan.read.as_ref().and_then(|read| Some((read, count_within(read)?))) {
        Some((read, found)) if scan.fit.is_some() => {
            let expected: usize = read.parts.iter().map(|part| part.trace.pattern.len()).sum();
            told.push(if found == expected {
                words::runs_not_enough()
            } else {
                words::runs_miscounted(read.symbology, expected, found)
            });
            words::count_of_runs_in_barcode(found, expected)
        }
        Some((read, found)) if read.is_whole() && !read.symbology.is_databar() && found < runs.len() => {
            words::count_of_runs_with_margins(runs.len(), found, runs.len() - found)
        }
        _ => words::count_of_runs(runs.len()),
    };
    chart.caption(chart.row(468.0..500.0), MEDIUM, heading, Tone::Text);
    Step::new(Topic::Runs, told, chart)
}

/// Shows the first few runs again, large enough for their widths to be read in any barcode.
fn magnify_first_runs(chart: &mut Panel, scan: &Scan<'_>) {
    const COUNT: usize = 15;
    let runs = scan.runs();
    let left =
        scan.read.as_ref().and_then(Read::ends).map_or(0.0, |ends| scan.axis.area(ends, 0.0..0.0).left);
    let whole = runs.get(1..runs.len().saturating_sub(1)).unwrap_or_default().iter();
    let placed = whole.map(|run| (*run, scan.axis.area(scan.ends_of(run), 0.0..0.0)));
    let shown: Vec<_> = placed.filter(|(_, area)| area.at(0.5, 0.0).x > left).take(COUNT).collect();
    let (Some((first_run, first)), Some((_, last))) = (shown.first(), shown.last()) else { return };
    let large = area(40.0..960.0, 300.0..402.0);
    let funnel = [
        Point::new(first.left, 258.0),
        Point::new(last.right, 258.0),
        large.at(1.0, 0.0),
        large.at(0.0, 0.0),
    ];
    chart.patch(funnel, Tone::Accent, 0.15);
    bands::rim(chart, large);
    let widths: Vec<f32> = shown.iter().map(|(_, area)| area.width()).collect();
    let places = bands::bars(chart, large, &widths, first_run.dark);
    for (index, (&place, (run, _))) in places.iter().zip(&shown).enumerate() {
        // Dark and light take turns on two levels, so that the labels of thin runs stay apart.
        let top = if run.dark { 410.0 } else { 436.0 };
        let neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|at| places.get(at));
        let spare = neighbours.fold(44.0_f32, |least, neighbour| least.min(neighbour.width()));
        let room = Area { top, bottom: top + 28.0, ..place }.at_least(place.width() + 0.8 * spare);
        chart.figures(
            room,
            24.0,
            bands::pixels(scan.ends_of(run)),
            if run.dark { Tone::Text } else { Tone::Muted },
        );
    }
}

/// The measured curve under the best code's and the runner-up's. With `is_secret`, their numbers are left out.
pub fn comparing(scan: &Scan<'_>, fit: &FitTrace, is_secret: bool) -> Step {
    let mut chart = Panel::wide();
    bands::strip(&mut chart, scan.axis, 0.0..60.0);
    let [best, second] = [&fit.best, &fit.runner_up].map(|guess| format!("{:.1}", 100.0 * guess.residual));
    let rows = [
        (&fit.best, words::best_guess(&best), Tone::Good, Pen::Solid, 68.0),
        (&fit.runner_up, words::second_guess(&second), Tone::Bad, Pen::Dashed, 286.0),
    ];
    for (guess, name, tone, pen, top) in rows {
        let heading = top..top + 30.0;
        chart.key(area(0.0..230.0, heading.clone()), words::key_photo(), Tone::Muted, Pen::Broad);
        chart.key(area(230.0..680.0, heading.clone()), name, tone, pen);
        if !is_secret {
            chart.figures(area(680.0..1000.0, heading), SMALL + 8.0, terminal_safe(&guess.text), tone);
        }
        let curves = [
            Series { greys: &fit.measured, tone: Tone::Muted, pen: Pen::Broad },
            Series { greys: &guess.curve, tone, pen },
        ];
        let graph = chart.row(top + 34.0..top + 210.0);
        plot(&mut chart, graph, scan.axis, |sample| fit_point(fit, sample), &curves);
    }
    Step::new(Topic::Comparing, [words::comparing(best, second)], chart)
}
