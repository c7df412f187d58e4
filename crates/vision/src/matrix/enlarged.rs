//! A second try for a small picture, at twice its size. Under two pixels a module, the runs of a finder are too rough
//! to tell.

use super::Family;
use crate::Picture;
use crate::find::{Find, Request};
use crate::pyramid::{Pyramid, PyramidBuffers};

/// The largest QR Code at 1.5 pixels a module has fewer pixels than this, with its quiet zone.
const MAX_PIXELS: usize = 280 * 280;

/// A pixel is on an edge if it differs by this many grey levels from the next in its row or column,
/// and on a corner if from both.
const MIN_STEP: u8 = 96;
/// So fine a symbol has this many corners, and one for so many edges. Bars and larger modules have fewer.
const MIN_CORNERS: usize = 12;
const EDGES_PER_CORNER: usize = 14;

impl Family {
    /// The symbols that are read when each pixel of `picture` is made four, at their places in `picture`.
    pub fn find_enlarged(&mut self, picture: Picture<'_>, request: &Request<'_>) -> Vec<Find> {
        if picture.pixels.len() > MAX_PIXELS
            || !request.options.wants_any(guardbar_codes::Family::Matrix)
            || !has_fine_print(&picture)
        {
            return Vec::new();
        }
        let (width, height) = (2 * picture.width, 2 * picture.height);
        let pixels: Vec<u8> =
            (0..height).flat_map(|y| picture.row(y / 2)).flat_map(|&pixel| [pixel; 2]).collect();
        let mut buffers = PyramidBuffers::default();
        let finds =
            self.find(&Pyramid::new(Picture { pixels: &pixels, width, height }, &mut buffers), request).read;
        finds.into_iter().map(|find| find.moved_to(|point| point * 0.5)).collect()
    }
}

fn has_fine_print(picture: &Picture<'_>) -> bool {
    let (mut edges, mut corners) = (0, 0);
    for (&[own, right], &below) in
        picture.pixels.array_windows().zip(picture.pixels.iter().skip(picture.width))
    {
        let [across, down] = [right, below].map(|next| own.abs_diff(next) >= MIN_STEP);
        edges += usize::from(across | down);
        corners += usize::from(across & down);
    }
    corners >= MIN_CORNERS.max(edges / EDGES_PER_CORNER)
}
