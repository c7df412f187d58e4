//! A second try for a small picture, enlarged. Under two pixels a module, the runs of a finder are too rough
//! to tell.

use super::Family;
use crate::Picture;
use crate::find::{Find, Request};
use crate::pyramid::{Pyramid, PyramidBuffers};

/// The largest QR Code at 1.5 pixels a module has fewer pixels than this, with its quiet zone.
const MAX_PIXELS: usize = 280 * 280;

/// A pixel is on an edge if it differs by this many grey levels from the next in its row or column,
/// and on a corner if from both.
const SHARP_STEP: u8 = 96;
/// Blur leaves one-pixel modules of grey print little more than this. So does many a texture, but not within a blank border...
const FAINT_STEP: u8 = 48;
/// ...along which no more than one pixel in so many differs from the next by this much.
const BORDER_PIXELS_PER_STEP: usize = 30;
const BORDER_STEP: u8 = 16;
/// So fine a symbol has this many corners, and one for so many edges. Bars and larger modules have fewer.
const MIN_CORNERS: usize = 12;
const EDGES_PER_CORNER: usize = 14;

impl Family {
    /// The symbols that are read when `picture` is enlarged without smoothing, at their own places in it.
    pub fn find_enlarged(&mut self, picture: Picture<'_>, request: &Request<'_>) -> Vec<Find> {
        if picture.pixels.len() > MAX_PIXELS || !request.options.wants_any(guardbar_codes::Family::Matrix) {
            return Vec::new();
        }
        // Each scale has the middles of modules at other places within their pixels, so one reads what the other misses.
        let scales: &[usize] = match has_blank_border(&picture) {
            true if has_fine_print(&picture, FAINT_STEP) => &[2, 3],
            _ if has_fine_print(&picture, SHARP_STEP) => &[2],
            _ => &[],
        };
        let mut finds = scales.iter().map(|&scale| self.find_at(scale, picture, request));
        finds.find(|finds| !finds.is_empty()).unwrap_or_default()
    }

    fn find_at(&mut self, scale: usize, picture: Picture<'_>, request: &Request<'_>) -> Vec<Find> {
        let (width, height) = (scale * picture.width, scale * picture.height);
        let rows = (0..height).flat_map(|y| picture.row(y / scale));
        let pixels = Vec::from_iter(rows.flat_map(|&pixel| std::iter::repeat_n(pixel, scale)));
        let mut buffers = PyramidBuffers::default();
        let finds =
            self.find(&Pyramid::new(Picture { pixels: &pixels, width, height }, &mut buffers), request).read;
        finds.into_iter().map(|find| find.moved_to(|point| point * (1.0 / scale as f32))).collect()
    }
}

fn has_blank_border(&Picture { pixels, width, height }: &Picture<'_>) -> bool {
    let last = pixels.len().saturating_sub(1);
    // From the first corner and from the last, along a row and along a column.
    let pairs = (1..width).map(|x| [x - 1, x]).chain((1..height).map(|y| [(y - 1) * width, y * width]));
    let is_step = |&[one, next]: &[usize; 2]| pixels[one].abs_diff(pixels[next]) >= BORDER_STEP;
    let steps = || pairs.flat_map(|pair| [pair, pair.map(|index| last - index)]).filter(is_step).count();
    !pixels.is_empty() && BORDER_PIXELS_PER_STEP * steps() <= 2 * (width + height)
}

fn has_fine_print(picture: &Picture<'_>, min_step: u8) -> bool {
    let (mut edges, mut corners) = (0, 0);
    for (&[own, right], &below) in
        picture.pixels.array_windows().zip(picture.pixels.iter().skip(picture.width))
    {
        let [across, down] = [right, below].map(|next| own.abs_diff(next) >= min_step);
        edges += usize::from(across | down);
        corners += usize::from(across & down);
    }
    corners >= MIN_CORNERS.max(edges / EDGES_PER_CORNER)
}
