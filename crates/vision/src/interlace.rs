//! Interlaced video: its even and odd rows were taken at different moments, so whatever moves has teeth like a comb's.

use crate::Picture;

/// No interlaced video has more rows, with those that pad 1080 to whole blocks.
const MAX_HEIGHT: usize = 1088;
/// Teeth are looked for in one band of so many rows...
const BAND_SPACING: usize = 16;
/// ...where this many are light and dark by turns. Bars of one pixel seldom keep that up for so long.
const BAND: usize = 6;
/// The light rows are all lighter than the dark ones by this many grey levels, which noise is not.
const MIN_CONTRAST: u8 = 24;
/// A symbol that moves shows more teeth than this.
const MIN_TEETH: u32 = 12;

/// The even rows of `picture` with their means between them, if it has teeth.
pub(crate) fn still_field(picture: &Picture<'_>) -> Option<image::GrayImage> {
    if picture.height > MAX_HEIGHT || teeth(picture) < MIN_TEETH {
        return None;
    }
    let mut pixels = picture.pixels.to_vec();
    for (y, row) in pixels.chunks_exact_mut(picture.width).enumerate().skip(1).step_by(2) {
        let (above, below) =
            (picture.row(y - 1), picture.row(if y + 1 < picture.height { y + 1 } else { y - 1 }));
        row.iter_mut()
            .zip(above)
            .zip(below)
            .for_each(|((pixel, above), &below)| *pixel = above.midpoint(below));
    }
    image::GrayImage::from_raw(picture.width as u32, picture.height as u32, pixels)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn teeth(picture: &Picture<'_>) -> u32 {
    let (mut teeth, mut sides) = (0, vec![0_u8; picture.width]);
    for top in (0..picture.height.saturating_sub(BAND)).step_by(BAND_SPACING) {
        let row = |y: usize| &picture.row(top + y)[..sides.len()];
        let [a, b, c, d, e, f]: [&[u8]; BAND] = [row(0), row(1), row(2), row(3), row(4), row(5)];
        for x in 0..sides.len() {
            let outshines = |light: [u8; 3], dark: [u8; 3]| {
                let (least, most) = (light[0].min(light[1]).min(light[2]), dark[0].max(dark[1]).max(dark[2]));
                u8::from(least.saturating_sub(most) >= MIN_CONTRAST)
            };
            let (even, odd) = ([a[x], c[x], e[x]], [b[x], d[x], f[x]]);
            sides[x] = outshines(even, odd) | outshines(odd, even) << 1;
        }
        // A tooth is two pixels long or more, and the dots of a dithered grey are not.
        teeth +=
            sides.iter().zip(sides.iter().skip(1)).map(|(own, next)| u32::from(own & next != 0)).sum::<u32>();
    }
    teeth
}
