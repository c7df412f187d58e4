//! Ink or not: each pixel against the mean of those around it.
//!
//! The neighbourhood is small, so shadows and glare hardly matter, and the thin rings of a blurred
//! finder still stand out. Strokes wider than it come out hollow; they are whole on a smaller level of
//! the pyramid.

use crate::Picture;
use crate::pyramid::Pyramid;

/// The side of the neighbourhood: a finder's middle fits in it up to 4 pixels a module.
const WINDOW: usize = 13;
/// Ink differs from the mean by at least this many grey levels; in noise, by up to this many.
const MIN_MARGIN: usize = 2;
const MAX_MARGIN: usize = 7;
/// About this many pixels are looked at to judge the noise.
const NOISE_SAMPLES: usize = 1500;

/// The local means of every level, kept from frame to frame to save allocating them.
#[derive(Debug, Default)]
pub(super) struct BitmapBuffers(Vec<Vec<u8>>);

/// One level of the pyramid, cut for ink of one shade. Pixels are compared when they are asked for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bitmap<'a> {
    /// The side of a pixel, in pixels of the full picture.
    pub scale: f32,
    pub light_on_dark: bool,
    picture: Picture<'a>,
    /// One row for every two of the picture.
    means: &'a [u8],
    margin: u8,
}

impl<'a> Bitmap<'a> {
    /// Dark ink and light ink on each level, the smallest level first.
    pub fn all(pyramid: &Pyramid<'a>, buffers: &'a mut BitmapBuffers) -> Vec<Self> {
        buffers.0.resize_with(pyramid.levels.len(), Vec::new);
        let mut bitmaps = Vec::new();
        for (level, (&picture, means)) in pyramid.levels.iter().zip(&mut buffers.0).enumerate().rev() {
            if picture.pixels.is_empty() {
                continue;
            }
            means.resize(picture.width * picture.height.div_ceil(2), 0);
            local_means(&picture, means);
            if level + 1 == pyramid.levels.len() {
                fill_hollows(means);
            }
            let (scale, margin, means) = ((1_usize << level) as f32, margin(&picture, means), &means[..]);
            bitmaps.extend([false, true].map(|light_on_dark| Self {
                scale,
                light_on_dark,
                picture,
                means,
                margin,
            }));
        }
        bitmaps
    }

    pub fn width(&self) -> usize {
        self.picture.width
    }

    pub fn height(&self) -> usize {
        self.picture.height
    }

    /// Whether a pixel is ink; `None` outside the picture.
    #[inline]
    pub fn ink(&self, x: isize, y: isize) -> Option<bool> {
        let (x, y, width) = (x as usize, y as usize, self.width());
        (x < width && y < self.height()).then(|| {
            is_ink(
                self.picture.pixels[y * width + x],
                self.means[y / 2 * width + x],
                self.flip(),
                self.margin,
            )
        })
    }

    /// How many pixels from `(x, y)` on, a `step` apart, are all ink or all not: at most `limit`.
    #[inline(always)]
    pub fn run(&self, (x, y): (isize, isize), step: (isize, isize), ink: bool, limit: i32) -> i32 {
        let mut steps = 0;
        while steps < limit as isize && self.ink(x + steps * step.0, y + steps * step.1) == Some(ink) {
            steps += 1;
        }
        steps as i32
    }

    /// Row `y`, 64 pixels to a word from its lowest bit, with at least one blank pixel after the last.
    pub fn pack_row(&self, y: usize, words: &mut Vec<u64>) {
        let means = &self.means[y / 2 * self.width()..][..self.width()];
        words.resize(self.width() / 64 + 1, 0);
        pack(self.picture.row(y), means, self.flip(), self.margin, words);
    }

    fn flip(&self) -> u8 {
        if self.light_on_dark { u8::MAX } else { 0 }
    }
}

#[inline(always)]
fn is_ink(pixel: u8, mean: u8, flip: u8, margin: u8) -> bool {
    (mean ^ flip).saturating_sub(pixel ^ flip) >= margin
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn pack(pixels: &[u8], means: &[u8], flip: u8, margin: u8, words: &mut [u64]) {
    let ((whole, rest), (whole_means, rest_means)) = (pixels.as_chunks::<64>(), means.as_chunks::<64>());
    for ((word, pixels), means) in words.iter_mut().zip(whole).zip(whole_means) {
        *word = pack_word(pixels, means, flip, margin);
    }
    let (mut pixels, mut means) = ([0; 64], [0; 64]);
    pixels[..rest.len()].copy_from_slice(rest);
    means[..rest.len()].copy_from_slice(rest_means);
    words[whole.len()] = pack_word(&pixels, &means, flip, margin);
}

#[inline(always)]
fn pack_word(pixels: &[u8; 64], means: &[u8; 64], flip: u8, margin: u8) -> u64 {
    /// Multiplying by this gathers the lowest bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0_u8; 64];
    for x in 0..64 {
        flags[x] = u8::from(is_ink(pixels[x], means[x], flip, margin));
    }
    let mut bytes = [0; 8];
    for (byte, &eight) in bytes.iter_mut().zip(flags.as_chunks::<8>().0) {
        *byte = (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8;
    }
    u64::from_le_bytes(bytes)
}

/// The mean around each pixel of the even rows. The border's pixels continue outwards.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn local_means(picture: &Picture<'_>, means: &mut [u8]) {
    const REACH: usize = WINDOW / 2;
    const AREA: u16 = (WINDOW * WINDOW) as u16;
    let width = picture.width;
    let row = |y: usize, up: usize| picture.row(y.saturating_sub(up).min(picture.height - 1));
    let (mut columns, mut threes) = (vec![0_u16; width + 2 * REACH], vec![0_u16; width + 2 * REACH - 2]);
    for y in 0..WINDOW {
        columns[REACH..].iter_mut().zip(row(y, REACH)).for_each(|(sum, &pixel)| *sum += u16::from(pixel));
    }
    for (pair, means) in means.chunks_exact_mut(width).enumerate() {
        let (first, last) = (columns[REACH], columns[REACH + width - 1]);
        columns[..REACH].fill(first);
        columns[REACH + width..].fill(last);
        for (((three, a), b), c) in threes.iter_mut().zip(&columns).zip(&columns[1..]).zip(&columns[2..]) {
            *three = a + b + c;
        }
        let [a, b, c, d] = [0, 3, 6, 9].map(|start| &threes[start..][..width]);
        let e = &columns[WINDOW - 1..][..width];
        for x in 0..width {
            means[x] = ((a[x] + b[x] + c[x] + d[x] + e[x] + AREA / 2) / AREA) as u8;
        }
        let y = 2 * pair;
        let [a, b, c, d] = [row(y + REACH + 1, 0), row(y + REACH + 2, 0), row(y, REACH), row(y + 1, REACH)]
            .map(|row| &row[..width]);
        let sums = &mut columns[REACH..][..width];
        for x in 0..width {
            sums[x] = sums[x] + u16::from(a[x]) + u16::from(b[x]) - u16::from(c[x]) - u16::from(d[x]);
        }
    }
}

/// The smallest level has none to leave its wide strokes to, so its means lean towards that of the whole.
fn fill_hollows(means: &mut [u8]) {
    let whole = means.iter().map(|&mean| usize::from(mean)).sum::<usize>() / means.len();
    means.iter_mut().for_each(|mean| *mean = ((3 * usize::from(*mean) + whole) / 4) as u8);
}

/// A margin that keeps most noise out of the ink, and leaves faint print in.
fn margin(picture: &Picture<'_>, means: &[u8]) -> u8 {
    let step = (picture.pixels.len() / NOISE_SAMPLES).isqrt().max(1);
    let mut differences = Vec::with_capacity(2 * NOISE_SAMPLES);
    for y in (0..picture.height).step_by(step) {
        let pairs = picture.row(y).iter().zip(&means[y / 2 * picture.width..]).step_by(step);
        differences.extend(pairs.map(|(pixel, &mean)| pixel.abs_diff(mean)));
    }
    let strongest = usize::from(differences.iter().copied().max().unwrap_or(0));
    // The calmest third is taken to be noise alone, of which it reaches 0.4 standard deviations.
    let third = differences.len() / 3;
    let calm = usize::from(*differences.select_nth_unstable(third).1);
    (MIN_MARGIN + 4 * calm).min(strongest * 2 / 3).clamp(MIN_MARGIN, MAX_MARGIN) as u8
}
