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
/// Noise of more than this deviation is mostly texture. Each tile then has a margin of its own: what stands
/// out most in it, divided by this, but no less than this.
const MAX_NOISE: f32 = 5.0;
const TILE_DIVISOR: u8 = 4;
const MIN_TILE_MARGIN: u8 = 3;
/// About this many pixels are looked at.
const SAMPLES: usize = 400;
/// Each is compared with the corners of a square that reaches this far.
const APART: usize = 3;

/// The margin of one picture.
#[derive(Debug, Clone, Copy)]
pub(super) struct Margin {
    pub levels: u8,
    /// Whether what passes for its noise is too strong to be that. A faded label on such a texture needs less.
    pub is_textured: bool,
}

impl Margin {
    /// The margin of a tile in a textured picture, in which nothing stands out by more than `strongest`.
    #[inline(always)]
    pub fn of_tile(self, strongest: u8) -> u8 {
        (strongest / TILE_DIVISOR).max(MIN_TILE_MARGIN).min(self.levels)
    }
}

pub(super) fn margin(picture: &Picture<'_>) -> Margin {
    let mut details = details(picture);
    let Some(strongest) = details.iter().copied().reduce(f32::max) else {
        return Margin { levels: MIN_MARGIN as u8, is_textured: false };
    };
    let third = details.len() / 3;
    let noise = *details.select_nth_unstable_by(third, f32::total_cmp).1 / CALM_THIRD;
    let (levels, deviations) = if strongest <= FAINT_DETAIL { IF_FAINT } else { USUAL };
    let levels = (levels + deviations * noise).round().min(MAX_SHARE * strongest);
    Margin { levels: levels.clamp(MIN_MARGIN, MAX_MARGIN) as u8, is_textured: noise > MAX_NOISE }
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
