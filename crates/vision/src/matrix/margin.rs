//! By how much ink must differ from the mean around it: enough to keep most noise out, and faint print in.

use crate::Picture;

/// In grey levels: in any picture, and in the noisiest.
const MIN_MARGIN: f32 = 2.0;
const MAX_MARGIN: f32 = 7.0;
/// Between those it is so many levels, and so many standard deviations of the noise.
const USUAL: (f32, f32) = (1.5, 1.45);
/// Where nothing stands out by more than this, a symbol can only be faint, and is worth more specks.
const FAINT_DETAIL: f32 = 32.0;
const IF_FAINT: (f32, f32) = (1.0, 0.8);
/// It is no more than this share of what stands out most.
const MAX_SHARE: f32 = 2.0 / 3.0;
/// The calmest third of the pixels is taken to be noise alone, and to stand out by this many standard deviations of it.
const CALM_THIRD: f32 = 0.48;
/// About this many pixels are looked at.
const SAMPLES: usize = 400;
/// Each is compared with the corners of a square that reaches this far.
const APART: usize = 3;

pub(super) fn margin(picture: &Picture<'_>) -> u8 {
    let mut details = details(picture);
    let Some(strongest) = details.iter().copied().reduce(f32::max) else { return MIN_MARGIN as u8 };
    let third = details.len() / 3;
    let noise = *details.select_nth_unstable_by(third, f32::total_cmp).1 / CALM_THIRD;
    let (levels, deviations) = if strongest <= FAINT_DETAIL { IF_FAINT } else { USUAL };
    (levels + deviations * noise).round().min(MAX_SHARE * strongest).clamp(MIN_MARGIN, MAX_MARGIN) as u8
}

/// By how much some pixels stand out.
fn details(picture: &Picture<'_>) -> Vec<f32> {
    let (step, mut details) =
        ((picture.pixels.len() / SAMPLES).isqrt().max(2), Vec::with_capacity(2 * SAMPLES));
    let inner = |size: usize| (APART..size.saturating_sub(APART)).step_by(step);
    for y in inner(picture.height) {
        let (above, own, below) = (picture.row(y - APART), picture.row(y), picture.row(y + APART));
        details.extend(inner(picture.width).map(|x| {
            let pair = |row: &[u8]| f32::from(row[x - APART]) + f32::from(row[x + APART]);
            ((pair(above) + pair(below)) / 4.0 - f32::from(own[x])).abs()
        }));
    }
    details
}
