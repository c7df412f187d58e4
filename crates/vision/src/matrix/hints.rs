//! Works out from measurements why a grid was not read.

use guardbar_codes::matrix::Grid;

use super::attempt::Attempt;
use super::modules::local_means;
use crate::{Hint, Picture, lanes};

/// Paper darker than this grey level leaves the modules in the sensor's noise.
const DIM_WHITE: f32 = 70.0;
/// With fewer pixels a module than this, size is the trouble whatever the focus.
const SMALL_MODULE: f32 = 2.0;
/// Blur of this many modules hinders reading...
const HINDERING_BLUR: f32 = 0.6;
/// ...and is defocus if it is also this many pixels. Less is just the lens and the sensor.
const DEFOCUS_PIXELS: f32 = 1.8;
/// Under glare, a square of five modules is this bright, and so brighter than paper is elsewhere.
const GLARE: f32 = 240.0;

/// `greys` are those of the modules, as they are in the picture.
pub(super) fn hint(picture: &Picture<'_>, attempt: &Attempt, greys: &Grid<f32>) -> Hint {
    let module = attempt.lattice.module();
    let mut sorted = greys.cells().to_vec();
    let paper = *sorted.select_nth_unstable_by(greys.cells().len() * 2 / 3, f32::total_cmp).1;
    if !attempt.lattice.outline().grown(-module, -module).0.into_iter().all(|corner| picture.contains(corner))
    {
        Hint::ShowWhole
    } else if lanes::range(greys.cells()).1 < DIM_WHITE {
        Hint::MoreLight
    } else if attempt.blur > HINDERING_BLUR && attempt.blur * module > DEFOCUS_PIXELS {
        Hint::Farther
    } else if module < SMALL_MODULE || attempt.blur > HINDERING_BLUR {
        Hint::Closer
    } else if paper < GLARE && lanes::range(local_means(greys, 2).cells()).1 > GLARE {
        Hint::Glare
    } else {
        Hint::Flatten
    }
}
