//! Grey pictures made from colour: its brightness, and planes for symbols that brightness does not show.

use std::iter::StepBy;
use std::slice;

use image::{GrayImage, RgbImage};

/// Colour is probed along every so many rows and columns, at every second pixel.
const PROBE_SPACING: usize = 12;
/// An edge changes a hue by this many levels, and the weakest primary by this many.
const MIN_HUE_CHANGE: i32 = 14;
const MIN_INK_CHANGE: i32 = 80;
/// Ink is pale if brightness shows less than this share of its edge. Two such edges may be a finder's middle.
const PALE_SHARE: f32 = 0.55;
const MIN_PALE_EDGES: usize = 2;
/// A line through bars crosses this many edges. Through the smallest 2D code, a row and a column cross this many.
const BAR_EDGES: usize = 20;
const GRID_EDGES: usize = 10;
/// No more than this many probed pixels lie between two edges, or a fifth of the line if a 2D code fills it.
const MAX_GAP: usize = 40;
const GRID_GAPS_PER_LINE: usize = 5;

/// One way to make a grey level of a colour.
type Shade = fn([i32; 3]) -> i32;
type Line<'a> = StepBy<slice::Iter<'a, [u8; 3]>>;

const RED_AGAINST_GREEN: Shade = |[red, green, _]| 128 + (red - green) / 2;
const BLUE_AGAINST_YELLOW: Shade = |[red, green, blue]| 128 + (2 * blue - red - green) / 4;
/// On white, this makes every strong colour as dark as black.
const WEAKEST_PRIMARY: Shade = |[red, green, blue]| red.min(green).min(blue);

/// The brightness of each pixel, by the weights of Rec. 709 in 256ths.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn brightness(image: &RgbImage) -> GrayImage {
    let mut grey = GrayImage::new(image.width(), image.height());
    for (grey, &[red, green, blue]) in grey.iter_mut().zip(image.as_raw().as_chunks::<3>().0) {
        *grey = ((54 * u16::from(red) + 183 * u16::from(green) + 19 * u16::from(blue) + 128) >> 8) as u8;
    }
    grey
}

/// The planes that have edges like a symbol's, which brightness does not show. Most pictures have none. Print passes for
/// a 2D code more often than for bars, so those are probed for only if one `is_grid_sought`.
pub(crate) fn contrasting_planes(image: &RgbImage, is_grid_sought: bool) -> impl Iterator<Item = GrayImage> {
    let has_grid = move |crosses: &dyn Fn(Line<'_>, usize) -> bool| {
        let crosses = |line: Line<'_>| crosses(line.clone(), MAX_GAP.max(line.len() / GRID_GAPS_PER_LINE));
        is_grid_sought && rows(image).any(crosses) && columns(image).any(crosses)
    };
    let hues = [RED_AGAINST_GREEN, BLUE_AGAINST_YELLOW].into_iter().filter(move |&hue| {
        rows(image).chain(columns(image)).any(|line| has_hidden_edges(line, hue, BAR_EDGES, MAX_GAP))
            || has_grid(&|line, max_gap| has_hidden_edges(line, hue, GRID_EDGES, max_gap))
    });
    let inks = std::iter::once(WEAKEST_PRIMARY).filter(move |_| has_grid(&has_pale_ink));
    hues.chain(inks).filter_map(|shade| {
        let greys = pixels(image).iter().map(|pixel| shade(pixel.map(i32::from)) as u8);
        GrayImage::from_raw(image.width(), image.height(), greys.collect())
    })
}

fn pixels(image: &RgbImage) -> &[[u8; 3]] {
    &image.as_raw().as_chunks().0[..image.width() as usize * image.height() as usize]
}

fn rows(image: &RgbImage) -> impl Iterator<Item = Line<'_>> {
    let rows = pixels(image).chunks(image.width().max(1) as usize);
    rows.step_by(PROBE_SPACING).map(|row| row.iter().step_by(2))
}

fn columns(image: &RgbImage) -> impl Iterator<Item = Line<'_>> {
    let (pixels, width) = (pixels(image), image.width() as usize);
    (0..width.min(pixels.len())).step_by(PROBE_SPACING).map(move |x| pixels[x..].iter().step_by(2 * width))
}

/// Whether so many edges running change `hue` by more than they change brightness.
fn has_hidden_edges(line: Line<'_>, hue: Shade, needed: usize, max_gap: usize) -> bool {
    let mut count = 0;
    edges(line, hue, MIN_HUE_CHANGE).any(|edge| {
        count = if edge.shown < 1.0 && edge.gap <= max_gap { count + 1 } else { 0 };
        count >= needed
    })
}

/// Whether it crosses the edges of a 2D code, of which some are of an ink such as yellow or light green.
fn has_pale_ink(line: Line<'_>, max_gap: usize) -> bool {
    let (mut all, mut pale) = (0, 0);
    edges(line, WEAKEST_PRIMARY, MIN_INK_CHANGE).any(|edge| {
        (all, pale) =
            if edge.gap <= max_gap { (all + 1, pale + usize::from(edge.shown < PALE_SHARE)) } else { (0, 0) };
        all >= GRID_EDGES && pale >= MIN_PALE_EDGES
    })
}

struct Edge {
    /// The change of brightness, as a share of that of the shade.
    shown: f32,
    /// The probed pixels since the edge before.
    gap: usize,
}

/// The places where `shade` turns, and goes back by at least `min_change`.
fn edges(line: Line<'_>, shade: Shade, min_change: i32) -> impl Iterator<Item = Edge> {
    let (mut extreme, mut is_rising, mut gap) = ((shade([0; 3]), 0), false, 0);
    line.filter_map(move |pixel| {
        let [red, green, blue] = pixel.map(i32::from);
        let here = (shade([red, green, blue]), (2 * red + 5 * green + blue) / 8);
        let change = here.0 - extreme.0;
        gap += 1;
        if (change > 0) == is_rising {
            extreme = here;
        } else if change.abs() >= min_change {
            let edge = Edge { shown: (here.1 - extreme.1).abs() as f32 / change.abs() as f32, gap };
            (extreme, is_rising, gap) = (here, !is_rising, 0);
            return Some(edge);
        }
        None
    })
}
