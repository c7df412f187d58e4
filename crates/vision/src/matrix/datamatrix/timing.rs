//! The size of a symbol, from the timing patterns along two sides of its outline.

use guardbar_codes::matrix::datamatrix::Size;

use super::layout::Layout;
use crate::geometry::Quad;
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::view::View;
use crate::{Point, lanes};

/// A module is between these multiples of the L's thickness, which blur, ink spread and stretching change.
const MODULE_BY_THICKNESS: std::ops::Range<f32> = 0.42..2.4;
/// Perspective, or fitting a picture into a box, squeezes a module to no less than this share of its other side.
const MIN_ASPECT: f32 = 0.18;
/// No picture shows modules of fewer pixels.
const MIN_MODULE: f32 = 0.9;
/// The least correlation of the timing patterns with dark and light by turns.
const MIN_CORRELATION: f32 = 0.4;
/// The share of the next row that is taken out of a timing pattern, for each module of blur, and at most.
const LEAK: f32 = 0.9;
const MAX_LEAK: f32 = 0.45;
/// In blur, a timing pattern is also sampled this many modules further out, where less data mixes in.
const TIMING_DEPTH: f32 = 0.4;
/// So many sizes are offered, if they are at least this share as significant as the best.
const MAX_SIZES: usize = 3;
const MIN_SHARE_OF_BEST: f32 = 0.7;
/// Three times too many modules are dark and light by turns as well, and seem more significant where the true ones
/// are long. They correlate by no more than this, so a size that does better is always offered.
const MAX_TRIPLE_CORRELATION: f32 = 0.93;
/// The blur that a sharp edge seems to have, in modules.
const SHARP: f32 = 0.25;
/// Blur moves the L's edge outwards by this share of itself, as the data lies on one side only.
const SWELLING: f32 = 0.45;
/// How far off a corner of the outline may well be, in modules.
const CORNER_ERROR: f32 = 0.25;

/// The layouts that `outline` may have, the likeliest first. The L is at its left and bottom.
pub(super) fn layouts(view: &View<'_>, outline: Quad, thickness: f32, light_on_dark: bool) -> Vec<Layout> {
    let Some(unit) = Lattice::through(1, 1, &corner_ties(outline, 1, 1, 0.0, 0.001)) else {
        return Vec::new();
    };
    let (width, height) = (outline.width(), outline.height());
    let (blur, mut counts) = (blur(view, outline, thickness), Vec::new());
    // Seen in a mirror, a rectangle stands on its short side. Seen steeply, that may look the longer.
    let postures = Size::ALL.into_iter().flat_map(|size| [(size, false), (size, true)]);
    for (size, is_mirrored) in
        postures.filter(|&(size, is_mirrored)| !is_mirrored || size.columns() != size.rows())
    {
        let (across, down) =
            if is_mirrored { (size.rows(), size.columns()) } else { (size.columns(), size.rows()) };
        let (wide, tall) = (width / across as f32, height / down as f32);
        let module = (wide * tall).sqrt();
        if wide.min(tall) < MIN_MODULE.max(MIN_ASPECT * wide.max(tall))
            || !MODULE_BY_THICKNESS.contains(&(module / thickness))
        {
            continue;
        }
        let point = |x: f32, y: f32| unit.flat_point(Point::new(x / across as f32, y / down as f32));
        let leak = (LEAK * (blur / module - SHARP)).clamp(0.0, MAX_LEAK);
        let top = alternation(view, across, leak, point);
        let right =
            alternation(view, down, leak, |along, depth| point(across as f32 - depth, down as f32 - along));
        let modules = (across + down) as f32;
        let correlation = (top * across as f32 + right * down as f32) / modules;
        if correlation >= MIN_CORRELATION {
            let squareness = (wide.min(tall) / wide.max(tall)).sqrt();
            let significance = correlation * modules.sqrt() * squareness;
            counts.push(Count { size, is_mirrored, module, correlation, significance });
        }
    }
    let layouts =
        likeliest(counts).filter_map(|Count { size, is_mirrored, module, significance, .. }| {
            let [a, b, c, d] = outline.0;
            let blur = (blur / module).clamp(SHARP, 1.0);
            let corners = Quad(if is_mirrored { [c, b, a, d] } else { [a, b, c, d] });
            let anchors =
                corner_ties(corners, size.columns(), size.rows(), SWELLING * (blur - SHARP), CORNER_ERROR);
            // The corners decide the perspective alone, so they count as exact here.
            let lattice = Lattice::through(
                size.columns(),
                size.rows(),
                &anchors.map(|tie| Tie { error: 0.01, ..tie }),
            )?;
            Some(Layout { size, lattice, anchors: anchors.to_vec(), light_on_dark, blur, significance })
        });
    layouts.collect()
}

/// A size that the timing patterns may have.
struct Count {
    size: Size,
    is_mirrored: bool,
    module: f32,
    correlation: f32,
    significance: f32,
}

fn likeliest(mut counts: Vec<Count>) -> impl Iterator<Item = Count> {
    counts.sort_by(|a, b| b.significance.total_cmp(&a.significance));
    let least = counts.first().map_or(0.0, |best| MIN_SHARE_OF_BEST * best.significance);
    counts.into_iter().enumerate().filter_map(move |(place, count)| {
        let is_among_best = place < MAX_SIZES && count.significance >= least;
        (is_among_best || count.correlation > MAX_TRIPLE_CORRELATION).then_some(count)
    })
}

fn corner_ties(corners: Quad, columns: usize, rows: usize, swelling: f32, error: f32) -> [Tie; 4] {
    let (left, right, bottom) = (-swelling, columns as f32, rows as f32 + swelling);
    let places = [(left, 0.0), (right, 0.0), (right, bottom), (left, bottom)].map(|(x, y)| Point::new(x, y));
    std::array::from_fn(|corner| Tie { place: places[corner], point: corners.0[corner], error })
}

/// How well `count` modules are dark and light by turns, from -1 to 1. Each is compared with its two
/// neighbours, since blur leaves less of this finest pattern than of any other.
/// Blur also mixes in the next row, of which the share `leak` is taken out again.
fn alternation(view: &View<'_>, count: usize, leak: f32, point: impl Fn(f32, f32) -> Point) -> f32 {
    let depths = &[0.5, 0.5 - TIMING_DEPTH, 1.5][..if leak > 0.0 { 3 } else { 1 }];
    let mut points = vec![Point::default(); depths.len() * count];
    for (row, &depth) in points.chunks_mut(count).zip(depths) {
        for (module, at) in row.iter_mut().enumerate() {
            *at = point(module as i32 as f32 + 0.5, depth);
        }
    }
    let mut rows = vec![0.0; points.len()];
    view.sample(&points, &mut rows);
    let (greys, beside) = rows.split_at_mut(count);
    let (outer, next) = beside.split_at(beside.len() / 2);
    for ((grey, outer), next) in greys.iter_mut().zip(outer).zip(next) {
        *grey += leak * (2.0 * outer - 3.0 * next) / 1.5;
    }
    let (mut sum, mut squares) = (0.0, 1.0);
    for (first, three) in greys.windows(3).enumerate() {
        let lighter = 2.0 * three[1] - three[0] - three[2];
        sum += if first % 2 == 0 { lighter } else { -lighter };
        squares += lighter * lighter;
    }
    sum / (squares * (count - 2) as f32).sqrt()
}

/// The standard deviation of the blur in pixels, from how much of the L's step lies close to its edge.
fn blur(view: &View<'_>, Quad([top_left, _, bottom_right, corner]): Quad, module: f32) -> f32 {
    let grey = |depth: f32| -> f32 {
        let arms = [(corner, top_left), (bottom_right, corner)].map(|(from, to)| {
            let mut greys = [0.0; 16];
            let inwards = (to - from).unit().turned() * (depth * module);
            view.sample_line(from.lerp(to, 0.1) + inwards, (to - from) * 0.05, &mut greys);
            lanes::sum(&greys)
        });
        arms[0] + arms[1]
    };
    let (steepest, whole) = (grey(-0.2) - grey(0.2), grey(-0.8) - grey(0.55));
    0.2 * module * (whole / steepest.max(1.0)).clamp(0.5, 4.0)
}
