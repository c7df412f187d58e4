//! Grey pictures made from colour: its brightness, and planes for symbols that brightness does not show.

mod probes;
mod shade;

use image::{GrayImage, RgbImage};
use probes::{Edge, Probes};
use shade::Shade;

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
    let (width, height) = (image.width() as usize, image.height() as usize);
    let pixels = &image.as_raw().as_chunks().0[..width * height];
    let probes = Probes::rows_and_columns(pixels, width, height);
    let has_symbol = move |&shade: &Shade| match shade {
        Shade::WeakestPrimary => is_grid_sought && has_grid(&probes, shade, pale_edges),
        hue => {
            let mut lines = probes.iter().flat_map(|probes| probes.lines(hue));
            lines.any(|line| hidden_edges(line, BAR_EDGES, MAX_GAP).is_some())
                || is_grid_sought
                    && has_grid(&probes, hue, |line, max_gap| hidden_edges(line, GRID_EDGES, max_gap))
        }
    };
    Shade::ALL
        .into_iter()
        .filter(has_symbol)
        .filter_map(|shade| GrayImage::from_raw(image.width(), image.height(), plane(pixels, shade)))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn plane(pixels: &[[u8; 3]], shade: Shade) -> Vec<u8> {
    let mut greys = vec![0; pixels.len()];
    for (grey, &[red, green, blue]) in greys.iter_mut().zip(pixels) {
        *grey = shade.of([red.into(), green.into(), blue.into()]) as u8;
    }
    greys
}

/// Whether enough rows and columns have the edges of a 2D code. `reach` says how far those reach along a line, if it
/// has them, when given the widest gap between two.
fn has_grid(probes: &[Probes; 2], shade: Shade, reach: impl Fn(&[Edge], usize) -> Option<usize>) -> bool {
    probes.iter().all(|probes| {
        let max_gap = MAX_GAP.max(probes.length / GRID_GAPS_PER_LINE);
        let reaches = probes.lines(shade).filter_map(|line| reach(line, max_gap));
        reaches.map(|reach| probes::SPACING as f32 / (reach * probes::STEP) as f32).sum::<f32>()
            >= MIN_BREADTH
    })
}

/// The probed pixels that it takes for so many edges running to change a hue by more than they change brightness.
fn hidden_edges(line: &[Edge], needed: usize, max_gap: usize) -> Option<usize> {
    let (mut count, mut reach) = (0, 0);
    line.iter().find_map(|edge| {
        (count, reach) =
            if edge.shown < 1.0 && edge.gap <= max_gap { (count + 1, reach + edge.gap) } else { (0, 0) };
        (count >= needed).then_some(reach)
    })
}

/// The same for the edges of a 2D code, of which some are of an ink such as yellow or light green.
fn pale_edges(line: &[Edge], max_gap: usize) -> Option<usize> {
    let (mut all, mut pale, mut reach) = (0, 0, 0);
    line.iter().find_map(|edge| {
        let is_pale = edge.shown < PALE_SHARE;
        (all, pale, reach) = if edge.gap <= max_gap {
            (all + 1, pale + usize::from(is_pale), reach + edge.gap)
        } else {
            (0, 0, 0)
        };
        (all >= GRID_EDGES && pale >= MIN_PALE_EDGES).then_some(reach)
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
