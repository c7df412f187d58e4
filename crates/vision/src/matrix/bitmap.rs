//! Ink or not: each pixel against the mean of those around it.
//!
//! The neighbourhood is small, so shadows and glare hardly matter, and the thin rings of a blurred
//! finder still stand out. Strokes wider than it come out hollow; they are whole on a smaller level of
//! the pyramid. Only busy places are cut, and the rest counts as paper.

use wide::u8x16;

use super::margin::{Margin, margin};
use super::texture::{TILE_SIDE, Texture};
use crate::pyramid::{Pyramid, pixel_size};
use crate::{Picture, Point};

/// The side of the neighbourhood: a finder's middle fits in it up to 4 pixels a module.
const WINDOW: usize = 13;
const REACH: usize = WINDOW / 2;
/// The pixels of a word. A block is a word wide and a tile high.
const WORD: usize = u64::BITS as usize;
/// A block's width with the reach on both sides, rounded up to whole registers.
const SPAN: usize = 80;

/// Pixels from the lowest bit of the first byte on. As bytes, any of them can begin a load.
pub(super) type Word = [u8; WORD / 8];

/// The dark and the light ink of every level, kept from frame to frame to save allocating them.
#[derive(Debug, Default)]
pub(super) struct BitmapBuffers(Vec<[Vec<Word>; 2]>);

/// One level of the pyramid, cut for ink of one shade.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bitmap<'a> {
    pub level: usize,
    /// The side of a pixel, in pixels of the full picture.
    pub scale: f32,
    pub light_on_dark: bool,
    /// What it was cut from.
    pub picture: Picture<'a>,
    words: &'a [Word],
}

impl<'a> Bitmap<'a> {
    /// Dark ink and light ink on each level, the smallest level first.
    pub fn all(pyramid: &Pyramid<'a>, texture: &Texture, buffers: &'a mut BitmapBuffers) -> Vec<Self> {
        buffers.0.resize_with(pyramid.levels.len(), Default::default);
        let mut bitmaps = Vec::new();
        for (level, (&picture, planes)) in pyramid.levels.iter().zip(&mut buffers.0).enumerate().rev() {
            if picture.pixels.is_empty() {
                continue;
            }
            // The smallest level has none to leave its wide strokes to, so its means lean towards that of the whole.
            let sum = || picture.pixels.iter().map(|&pixel| usize::from(pixel)).sum::<usize>();
            let leaning = (level + 1 == pyramid.levels.len()).then(|| (sum() / picture.pixels.len()) as u16);
            let tiles = |word: usize| word * WORD / TILE_SIDE..(word + 1) * WORD / TILE_SIDE;
            cut(&picture, leaning, planes, |word, row| texture.is_busy(level, tiles(word), row));
            let (scale, planes) = (pixel_size(level), &*planes);
            for (words, light_on_dark) in planes.iter().zip([false, true]) {
                bitmaps.push(Self { level, scale, light_on_dark, picture, words });
            }
        }
        bitmaps
    }

    pub fn width(&self) -> usize {
        self.picture.width
    }

    pub fn height(&self) -> usize {
        self.picture.height
    }

    /// The step from a pixel's index to that of the one below it.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        words_per_row(&self.picture) * WORD
    }

    /// Whether the pixel with this index is ink. Those just outside the picture are not.
    #[inline(always)]
    pub fn is_ink_at(&self, index: usize) -> bool {
        self.words.get(index / WORD).is_some_and(|&word| u64::from_le_bytes(word) >> (index % WORD) & 1 == 1)
    }

    /// So many pixels as it has bits, from the one with this index on.
    #[inline(always)]
    pub fn pixels_at(&self, index: usize) -> u32 {
        let word = self.words.as_flattened().get(index / 8..index / 8 + size_of::<Word>());
        word.and_then(<[u8]>::first_chunk).map_or(0, |&word| (u64::from_le_bytes(word) >> (index % 8)) as u32)
    }

    /// Whether there is ink at `from`, `from + step` and so on, without end.
    #[inline(always)]
    pub fn inks_along(&self, from: Point, step: Point) -> impl Iterator<Item = bool> {
        // Whole numbers with so many bits below the pixel save converting each place.
        const FRACTION: u32 = 20;
        let fixed = |Point { x, y }: Point| [x, y].map(|pixels| (pixels * (1 << FRACTION) as f32) as i64);
        let (bitmap, [mut x, mut y], [right, down]) = (*self, fixed(from), fixed(step));
        std::iter::repeat_with(move || {
            let ink = bitmap.ink((x >> FRACTION) as isize, (y >> FRACTION) as isize);
            (x, y) = (x.wrapping_add(right), y.wrapping_add(down));
            ink == Some(true)
        })
    }

    /// Whether a pixel is ink; `None` outside the picture.
    #[inline(always)]
    pub fn ink(&self, x: isize, y: isize) -> Option<bool> {
        let (x, y) = (x as usize, y as usize);
        (x < self.width() && y < self.height()).then(|| self.is_ink_at(y * self.stride() + x))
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

    /// Row `y`, with at least one blank pixel after the last.
    pub fn row(&self, y: usize) -> &'a [Word] {
        let words = words_per_row(&self.picture);
        &self.words[y * words..][..words]
    }
}

#[inline(always)]
fn words_per_row(picture: &Picture<'_>) -> usize {
    picture.width / WORD + 1
}

/// Cuts the blocks for which `is_wanted(column, row)`, and blanks the others.
fn cut(
    picture: &Picture<'_>,
    leaning: Option<u16>,
    planes: &mut [Vec<Word>; 2],
    is_wanted: impl Fn(usize, usize) -> bool,
) {
    let (Picture { width, height, .. }, words, margin) = (*picture, words_per_row(picture), margin(picture));
    for plane in planes.iter_mut() {
        plane.clear();
        // One more lets a load begin in the last.
        plane.resize(words * height + 1, Word::default());
    }
    for row in 0..height.div_ceil(TILE_SIDE) {
        for word in (0..width.div_ceil(WORD)).filter(|&word| is_wanted(word, row)) {
            let (left, top) = (word * WORD, row * TILE_SIDE);
            let inside = u64::MAX >> (left + WORD).saturating_sub(width);
            for (y, [dark, light]) in (top..height).zip(cut_block(picture, left, top, margin, leaning)) {
                planes[0][y * words + word] = (dark & inside).to_le_bytes();
                planes[1][y * words + word] = (light & inside).to_le_bytes();
            }
        }
    }
}

/// The dark and the light ink of each row of a block. Two rows share their means.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn cut_block(
    picture: &Picture<'_>,
    left: usize,
    top: usize,
    margin: Margin,
    leaning: Option<u16>,
) -> [[u64; 2]; TILE_SIDE] {
    const PAIRS: usize = TILE_SIDE / 2;
    const AREA: u16 = (WINDOW * WINDOW) as u16;
    let patch = surroundings(picture, left, top);
    let (mut sums, mut columns) = ([0_u16; SPAN], [[0_u16; SPAN]; PAIRS]);
    for row in &patch[..WINDOW] {
        sums.iter_mut().zip(row).for_each(|(sum, &pixel)| *sum += u16::from(pixel));
    }
    columns[0] = sums;
    for (columns, rows) in columns[1..].iter_mut().zip(patch.windows(WINDOW + 2).step_by(2)) {
        let (a, b, c, d) = (&rows[WINDOW], &rows[WINDOW + 1], &rows[0], &rows[1]);
        for x in 0..SPAN {
            sums[x] = sums[x] + u16::from(a[x]) + u16::from(b[x]) - u16::from(c[x]) - u16::from(d[x]);
        }
        *columns = sums;
    }
    let (mut threes, flat) = ([[0_u16; SPAN]; PAIRS], columns.as_flattened());
    for (((three, a), b), c) in threes.as_flattened_mut().iter_mut().zip(flat).zip(&flat[1..]).zip(&flat[2..])
    {
        *three = a + b + c;
    }
    let mut means = [[0_u8; WORD]; PAIRS];
    for ((means, threes), columns) in means.iter_mut().zip(&threes).zip(&columns) {
        for x in 0..WORD {
            let sum = threes[x] + threes[x + 3] + threes[x + 6] + threes[x + 9] + columns[x + WINDOW - 1];
            means[x] = ((sum + AREA / 2) / AREA) as u8;
        }
    }
    if let Some(whole) = leaning {
        means
            .as_flattened_mut()
            .iter_mut()
            .for_each(|mean| *mean = ((3 * u16::from(*mean) + whole) / 4) as u8);
    }
    let tiles = |y: usize| {
        let (pixels, means) =
            (patch[y + REACH][REACH..].as_chunks::<16>().0, means[y / 2].as_chunks::<16>().0);
        pixels
            .iter()
            .zip(means)
            .map(|(&pixels, &means)| (u8x16::from_array(pixels), u8x16::from_array(means)))
    };
    let mut margins = [u8x16::splat(margin.levels); WORD / TILE_SIDE];
    if margin.is_textured {
        let mut strongest = [u8x16::splat(0); WORD / TILE_SIDE];
        for y in (0..TILE_SIDE).step_by(2) {
            for (strongest, (pixels, means)) in strongest.iter_mut().zip(tiles(y)) {
                *strongest = strongest.max(pixels.max(means) - pixels.min(means));
            }
        }
        margins = strongest
            .map(|lanes| u8x16::splat(margin.of_tile(lanes.to_array().into_iter().fold(0, u8::max))));
    }
    let mut inks = [[0; 2]; TILE_SIDE];
    let exceeds = |a: u8x16, b: u8x16, margin: u8x16| {
        u64::from(margin.saturating_sub(a.saturating_sub(b)).simd_eq(u8x16::splat(0)).to_bitmask())
    };
    for (y, [dark, light]) in inks.iter_mut().enumerate() {
        for (tile, ((pixels, means), margin)) in tiles(y).zip(margins).enumerate() {
            *dark |= exceeds(means, pixels, margin) << (TILE_SIDE * tile);
            *light |= exceeds(pixels, means, margin) << (TILE_SIDE * tile);
        }
    }
    inks
}

/// A block's pixels and those within reach of them. The border's pixels continue outwards.
#[inline(always)]
fn surroundings(picture: &Picture<'_>, left: usize, top: usize) -> [[u8; SPAN]; TILE_SIDE + 2 * REACH] {
    let (mut patch, before) = ([[0; SPAN]; TILE_SIDE + 2 * REACH], REACH.saturating_sub(left));
    for (y, row) in patch.iter_mut().enumerate() {
        let pixels =
            &picture.row((top + y).saturating_sub(REACH).min(picture.height - 1))[left + before - REACH..];
        if let Some(pixels) = pixels.first_chunk::<SPAN>().filter(|_| before == 0) {
            *row = *pixels;
        } else {
            let seen = pixels.len().min(SPAN - before);
            *row = [pixels[seen - 1]; SPAN];
            row[..REACH].fill(pixels[0]);
            row[before..][..seen].copy_from_slice(&pixels[..seen]);
        }
    }
    patch
}
