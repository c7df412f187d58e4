//! Grey pictures made from colour: its brightness, and planes for bars as bright as their ground.

use image::{GrayImage, RgbImage};

/// Colour is probed along every so many rows and columns, at every second pixel.
const PROBE_SPACING: usize = 12;
/// An edge of colour changes it by this many levels, and by more than it changes brightness.
const MIN_CHANGE: i32 = 14;
/// A symbol has more than this many edges...
const MIN_EDGES: usize = 20;
/// ...with no more than this many probed pixels between two.
const MAX_GAP: usize = 40;

/// The brightness of each pixel, by the weights of Rec. 709 in 256ths.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn brightness(image: &RgbImage) -> GrayImage {
    let mut grey = GrayImage::new(image.width(), image.height());
    for (grey, &[red, green, blue]) in grey.iter_mut().zip(image.as_raw().as_chunks::<3>().0) {
        *grey = ((54 * u16::from(red) + 183 * u16::from(green) + 19 * u16::from(blue) + 128) >> 8) as u8;
    }
    grey
}

/// The planes of red against green and blue against yellow, each only if some row or column
/// crosses enough edges in it that brightness does not show. Most pictures have neither.
pub(crate) fn contrasting_planes(image: &RgbImage) -> impl Iterator<Item = GrayImage> {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let pixels = &image.as_raw().as_chunks::<3>().0[..width * height];
    let axes: [fn([i32; 3]) -> i32; 2] =
        [|[red, green, _]| (red - green) / 2, |[red, green, blue]| (2 * blue - red - green) / 4];
    axes.into_iter().filter_map(move |axis| {
        let row = |y: usize| has_bars(pixels[y * width..][..width].iter().step_by(2), axis);
        let column = |x: usize| has_bars(pixels.iter().skip(x).step_by(2 * width), axis);
        if !((0..height).step_by(PROBE_SPACING).any(row) || (0..width).step_by(PROBE_SPACING).any(column)) {
            return None;
        }
        let plane = pixels.iter().map(|pixel| (128 + axis(pixel.map(i32::from))) as u8);
        GrayImage::from_raw(image.width(), image.height(), plane.collect())
    })
}

fn has_bars<'a>(pixels: impl Iterator<Item = &'a [u8; 3]>, axis: fn([i32; 3]) -> i32) -> bool {
    let (mut last, mut rising) = ((0, 0), false);
    let (mut edges, mut gap) = (0, 0);
    for pixel in pixels {
        let [red, green, blue] = pixel.map(i32::from);
        let here = (axis([red, green, blue]), (2 * red + 5 * green + blue) / 8);
        let change = here.0 - last.0;
        gap += 1;
        if (change > 0) == rising {
            last = here;
        } else if change.abs() >= MIN_CHANGE {
            let in_colour_alone = change.abs() > (here.1 - last.1).abs();
            edges = if in_colour_alone && gap <= MAX_GAP { edges + 1 } else { 0 };
            (last, rising, gap) = (here, !rising, 0);
            if edges >= MIN_EDGES {
                return true;
            }
        }
    }
    false
}
