//! Grey pictures made from colour: its brightness, and planes for symbols that brightness does not show.

use std::iter::StepBy;
use std::slice;

use image::{GrayImage, RgbImage};

/// Colour is probed along every so many rows and columns, at every so many pixels.
const PROBE_SPACING: usize = 12;
const PROBE_STEP: usize = 2;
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
/// The lines through a 2D code lie side by side about as far as its first edges reach along them. Those through
/// pale finders alone give this share, and chance edges far apart give less.
const MIN_BREADTH: f32 = 0.05;

/// One way to make a grey level of a colour.
#[derive(Clone, Copy)]
enum Shade {
    RedAgainstGreen,
    BlueAgainstYellow,
    /// On white, this makes every strong colour as dark as black.
    WeakestPrimary,
}

impl Shade {
    #[inline(always)]
    fn of(self, [red, green, blue]: [i32; 3]) -> i32 {
        match self {
            Self::RedAgainstGreen => 128 + (red - green) / 2,
            Self::BlueAgainstYellow => 128 + (2 * blue - red - green) / 4,
            Self::WeakestPrimary => red.min(green).min(blue),
        }
    }
}

type Line<'a> = StepBy<slice::Iter<'a, [u8; 3]>>;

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
    let hues = [Shade::RedAgainstGreen, Shade::BlueAgainstYellow].into_iter().filter(move |&hue| {
        rows(image).chain(columns(image)).any(|line| hidden_edges(line, hue, BAR_EDGES, MAX_GAP).is_some())
            || is_grid_sought && has_grid(image, |line, max_gap| hidden_edges(line, hue, GRID_EDGES, max_gap))
    });
    let inks =
        std::iter::once(Shade::WeakestPrimary).filter(move |_| is_grid_sought && has_grid(image, pale_edges));
    hues.chain(inks).filter_map(|shade| {
        let greys = pixels(image).iter().map(|pixel| shade.of(pixel.map(i32::from)) as u8);
        GrayImage::from_raw(image.width(), image.height(), greys.collect())
    })
}

/// Whether enough rows and columns have the edges of a 2D code. `reach` says how far those reach along a line, if it
/// has them, when given the widest gap between two.
fn has_grid(image: &RgbImage, reach: impl Fn(Line<'_>, usize) -> Option<usize>) -> bool {
    let breadth = |line: Line<'_>| {
        let max_gap = MAX_GAP.max(line.len() / GRID_GAPS_PER_LINE);
        reach(line, max_gap).map_or(0.0, |reach| PROBE_SPACING as f32 / (reach * PROBE_STEP) as f32)
    };
    rows(image).map(breadth).sum::<f32>() >= MIN_BREADTH
        && columns(image).map(breadth).sum::<f32>() >= MIN_BREADTH
}

fn pixels(image: &RgbImage) -> &[[u8; 3]] {
    &image.as_raw().as_chunks().0[..image.width() as usize * image.height() as usize]
}

fn rows(image: &RgbImage) -> impl Iterator<Item = Line<'_>> {
    let rows = pixels(image).chunks(image.width().max(1) as usize);
    rows.step_by(PROBE_SPACING).map(|row| row.iter().step_by(PROBE_STEP))
}

fn columns(image: &RgbImage) -> impl Iterator<Item = Line<'_>> {
    let (pixels, width) = (pixels(image), image.width() as usize);
    (0..width.min(pixels.len()))
        .step_by(PROBE_SPACING)
        .map(move |x| pixels[x..].iter().step_by(PROBE_STEP * width))
}

/// The probed pixels that it takes for so many edges running to change `hue` by more than they change brightness.
fn hidden_edges(line: Line<'_>, hue: Shade, needed: usize, max_gap: usize) -> Option<usize> {
    let (mut count, mut reach) = (0, 0);
    edges(line, hue, MIN_HUE_CHANGE).find_map(|edge| {
        (count, reach) =
            if edge.shown < 1.0 && edge.gap <= max_gap { (count + 1, reach + edge.gap) } else { (0, 0) };
        (count >= needed).then_some(reach)
    })
}

/// The same for the edges of a 2D code, of which some are of an ink such as yellow or light green.
fn pale_edges(line: Line<'_>, max_gap: usize) -> Option<usize> {
    let (mut all, mut pale, mut reach) = (0, 0, 0);
    edges(line, Shade::WeakestPrimary, MIN_INK_CHANGE).find_map(|edge| {
        let is_pale = edge.shown < PALE_SHARE;
        (all, pale, reach) = if edge.gap <= max_gap {
            (all + 1, pale + usize::from(is_pale), reach + edge.gap)
        } else {
            (0, 0, 0)
        };
        (all >= GRID_EDGES && pale >= MIN_PALE_EDGES).then_some(reach)
    })
}

struct Edge {
    /// The change of brightness, as a share of that of the shade.
    shown: f32,
    /// The probed pixels since the edge before.
    gap: usize,
}

/// The places where `shade` turns, and goes back by at least `min_change`.
#[inline(always)]
fn edges(line: Line<'_>, shade: Shade, min_change: i32) -> impl Iterator<Item = Edge> {
    let (mut extreme, mut is_rising, mut gap) = ((shade.of([0; 3]), 0), false, 0);
    line.filter_map(move |pixel| {
        let [red, green, blue] = pixel.map(i32::from);
        let here = (shade.of([red, green, blue]), (2 * red + 5 * green + blue) / 8);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_lines_of_far_edges_are_no_2d_code() {
        let planes = |breadth: u32| {
            let image = RgbImage::from_fn(1200, 1200, |x, y| {
                let is_ink = x.min(y) < breadth && (x / 90 + y / 90) % 2 == 0;
                if is_ink { [0, 119, 0] } else { [255, 44, 0] }.into()
            });
            contrasting_planes(&image, true).count()
        };
        assert_eq!(planes(24), 0);
        assert!(planes(1200) > 0);
    }
}
