//! Places that are busy in every direction, as the inside of a 2D symbol is.
//!
//! A symbol is busiest on the level where its modules are one or two pixels wide, which is too few to
//! measure them. So each level is judged by the next smaller one. Blank paper, bars and smooth shapes
//! are ruled out here, and no later stage looks at them.

use std::ops::Range;

use crate::pyramid::{Pyramid, halve};
use crate::{Picture, Point, lanes};

/// The side of a tile in pixels of its level, and of the level that judges it.
pub(super) const TILE_SIDE: usize = 16;
const CELL: usize = TILE_SIDE / 2;
/// Half the rows of a cell are measured: odd and even ones, as drawn modules may change on either alone.
const MEASURED: f32 = (CELL * CELL / 2) as f32;
/// A diagonal neighbour is further away, and so differs more.
const DIAGONAL_WEIGHT: f32 = 0.75;
/// Neighbouring pixels of a symbol differ by a third of its contrast, on average. Below this many
/// grey levels there is only noise.
const MIN_BUSYNESS: f32 = 1.5;
/// A dim picture has more noise than that. Its calmest quarter shows how much, up to this many grey levels...
const MAX_NOISE: f32 = 8.0;
/// ...on a level with more tiles than a symbol can fill with modules as fine as noise.
const MIN_TILES_FOR_NOISE: usize = 1100;
/// A tile holds noise alone if it is less than this many times as busy, and has this fineness. Noise has 2.
const NOISE_SPREAD: f32 = 1.2;
const NOISE_FINENESS: f32 = 1.6;
/// A tile's fineness is its busyness as a share of the next level's. Under this, its modules would be large and
/// are left to that level.
const MIN_FINENESS: f32 = 0.5;
/// It counts in the score only within these bounds. A label's rim or bold print makes the next level busy too.
const COUNTED_FINENESS: (f32, f32) = (0.9, 1.3);
/// In a symbol, the calmest direction has about this share of the busiest one's differences.
const FULL_EVENNESS: f32 = 0.7;
/// A symbol's border lies beside its likeliest tiles, so a tile gets this share of its neighbours' scores.
const NEIGHBOURS_SHARE: f32 = 0.85;
/// A picture of so few pixels has too few tiles to judge by, so all of it counts.
const TINY_PICTURE: usize = 100 * 100;
/// The score of a faint or blurred symbol. A crisp one has three times that, and most print has less.
pub(super) const FAINT_SCORE: f32 = 2.0;

/// A square that may lie in a symbol.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tile {
    pub centre: Point,
    /// The pyramid level on which that symbol's modules would be two to eight pixels wide.
    pub level: usize,
    /// How much it looks like part of a symbol.
    pub score: f32,
    /// Whether it does so more than its eight neighbours.
    pub is_peak: bool,
}

/// The tiles of every level, the full picture's first.
pub(super) struct Texture(Vec<Level>);

/// One value for each tile, within a border of tiles that were not measured.
struct Level {
    columns: usize,
    busyness: Vec<f32>,
    /// Zero where no symbol can be.
    scores: Vec<f32>,
    /// The best score of the tile and its eight neighbours.
    best_near: Vec<f32>,
}

impl Texture {
    pub fn new(pyramid: &Pyramid<'_>) -> Self {
        let last = pyramid.levels[pyramid.levels.len() - 1];
        let (width, height) = (last.width / 2, last.height / 2);
        let mut pixels = vec![0; width * height];
        if pixels.is_empty() {
            return Self(Vec::new());
        }
        halve(&last, &mut pixels);
        let smallest = Picture { pixels: &pixels, width, height };
        let least = if pyramid.full().pixels.len() <= TINY_PICTURE { FAINT_SCORE } else { 0.0 };
        let mut levels: Vec<Level> = Vec::new();
        for judge in std::iter::once(&smallest).chain(pyramid.levels[1..].iter().rev()) {
            levels.push(Level::new(judge, levels.last(), least));
        }
        levels.reverse();
        Self(levels)
    }

    /// Whether any of these tiles is in or beside a place where a symbol can be.
    pub fn is_busy(&self, level: usize, columns: Range<usize>, row: usize) -> bool {
        self.0.get(level).is_some_and(|level| {
            let row = level.best_near.get((row + 1) * level.columns..).unwrap_or_default();
            row.iter().take(level.columns).skip(columns.start + 1).take(columns.len()).any(|&best| best > 0.0)
        })
    }

    /// The tiles of all levels that have at least this score.
    pub fn tiles(&self, least: f32) -> Vec<Tile> {
        let mut tiles = Vec::new();
        for (level, Level { columns, scores, best_near, .. }) in self.0.iter().enumerate() {
            let (side, share) = ((TILE_SIDE << level) as f32, NEIGHBOURS_SHARE);
            for (index, (&own, &best)) in scores.iter().zip(best_near).enumerate().skip(*columns) {
                let score = lanes::greater(own, share * best);
                if score >= least && index % columns > 0 {
                    let centre =
                        Point::new((index % columns) as f32 - 0.5, (index / columns) as f32 - 0.5) * side;
                    tiles.push(Tile { centre, level, score, is_peak: own >= best });
                }
            }
        }
        tiles
    }
}

impl Level {
    /// No tile gets a score under `least`.
    fn new(judge: &Picture<'_>, coarser: Option<&Self>, least: f32) -> Self {
        let columns = (judge.width - 1) / CELL + 2;
        let mean = |before: f32, own: f32, after: f32| 0.25 * (before + after) + 0.5 * own;
        let [mut busyness, busiest, range, lopsidedness] =
            measure(judge, columns).map(|map| filtered(&map, columns, mean));
        busyness.iter_mut().for_each(|root| *root *= *root);
        let (mut scores, noise) = (vec![least; busyness.len()], noise(&busyness));
        for (y, row) in busyness.chunks_exact(columns).enumerate() {
            for (x, &own) in row.iter().enumerate().filter(|(_, own)| **own >= MIN_BUSYNESS) {
                let above = coarser
                    .and_then(|level| level.busyness.get(y.div_ceil(2) * level.columns + x.div_ceil(2)));
                let (at, fineness) = (y * columns + x, above.map_or(1.0, |above| own / above));
                let is_noise = own < NOISE_SPREAD * noise && fineness >= NOISE_FINENESS;
                if fineness >= MIN_FINENESS && !is_noise {
                    // Half of a symbol is ink, and far less of a text.
                    let balance = 1.0 - lopsidedness[at].abs() / (range[at] + 1.0);
                    let evenness = lanes::lesser(own / busiest[at], FULL_EVENNESS);
                    let fineness = fineness.clamp(COUNTED_FINENESS.0, COUNTED_FINENESS.1);
                    let score = own.sqrt() * fineness.powi(2) * evenness * balance;
                    scores[at] = lanes::greater(score, least);
                }
            }
        }
        let best_near = filtered(&scores, columns, |a, b, c| lanes::greater(lanes::greater(a, b), c));
        Self { columns, busyness, scores, best_near }
    }
}

/// The `busyness` of a level's noise, or zero if that cannot be told.
fn noise(busyness: &[f32]) -> f32 {
    const SAMPLES: usize = 400;
    if busyness.len() < MIN_TILES_FOR_NOISE {
        return 0.0;
    }
    let sampled = busyness.iter().step_by((busyness.len() / SAMPLES) | 1);
    let mut sampled: Vec<f32> = sampled.copied().collect();
    let quarter = sampled.len() / 4;
    Some(*sampled.select_nth_unstable_by(quarter, f32::total_cmp).1)
        .filter(|&noise| noise <= MAX_NOISE)
        .unwrap_or(0.0)
}

/// Four maps, with a value for each cell:
/// - the mean difference between neighbouring pixels in the calmest direction, as its root, so that
///   sums favour an even spread;
/// - the same in the busiest direction, as it is;
/// - the range of its greys;
/// - twice the way from their mean to the middle of that range.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn measure(picture: &Picture<'_>, columns: usize) -> [Vec<f32>; 4] {
    let (rows, width) = (picture.height / CELL, (columns - 2) * CELL);
    let mut maps: [Vec<f32>; 4] = std::array::from_fn(|_| vec![0.0; columns * (rows + 3)]);
    let mut differences: [Vec<u16>; 4] = std::array::from_fn(|_| vec![0; width]);
    let (mut sums, mut lows, mut highs) = (vec![0_u16; width], vec![0_u8; width], vec![0_u8; width]);
    for row in 0..rows {
        let line = |y: usize, x: usize| &picture.row(row * CELL + y)[x..][..width];
        // From a pixel of the upper row to one so far down, with both so far to the right.
        for (sums, (from, down, to)) in
            differences.iter_mut().zip([(0, 0, 1), (0, 1, 0), (0, 1, 1), (1, 1, 0)])
        {
            let (a, b, c, d) = (line(0, from), line(3, from), line(5, from), line(6, from));
            let (e, f, g, h) = (line(down, to), line(down + 3, to), line(down + 5, to), line(down + 6, to));
            let (sums, apart) = (&mut sums[..width], |a: u8, b: u8| u16::from(a.max(b) - a.min(b)));
            for x in 0..width {
                sums[x] = apart(a[x], e[x]) + apart(b[x], f[x]) + apart(c[x], g[x]) + apart(d[x], h[x]);
            }
        }
        let (a, b, c, d) = (line(0, 0), line(2, 0), line(4, 0), line(6, 0));
        let (sums, lows, highs) = (&mut sums[..width], &mut lows[..width], &mut highs[..width]);
        for x in 0..width {
            let (a, b, c, d) = (a[x], b[x], c[x], d[x]);
            sums[x] = u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d);
            (lows[x], highs[x]) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        }
        for column in 0..columns - 2 {
            let mean = |sums: &[u16]| {
                f32::from(sums[column * CELL..][..CELL].iter().sum::<u16>()) * (1.0 / MEASURED)
            };
            let (across, down) = (mean(&differences[0]), mean(&differences[1]));
            let (falling, rising) =
                (DIAGONAL_WEIGHT * mean(&differences[2]), DIAGONAL_WEIGHT * mean(&differences[3]));
            let low =
                f32::from(lows[column * CELL..][..CELL].iter().fold(u8::MAX, |low, &grey| low.min(grey)));
            let high =
                f32::from(highs[column * CELL..][..CELL].iter().fold(0, |high: u8, &grey| high.max(grey)));
            let at = (row + 1) * columns + column + 1;
            maps[0][at] = lanes::lesser(lanes::lesser(across, down), lanes::lesser(falling, rising)).sqrt();
            maps[1][at] = lanes::greater(lanes::greater(across, down), lanes::greater(falling, rising));
            (maps[2][at], maps[3][at]) = (high - low, high + low - 2.0 * mean(sums));
        }
    }
    maps
}

/// Each tile combined with its neighbours, in its row and then in its column.
fn filtered(tiles: &[f32], columns: usize, combine: impl Fn(f32, f32, f32) -> f32) -> Vec<f32> {
    let along = |values: &[f32], step: usize| -> Vec<f32> {
        let mut combined = vec![0.0; values.len()];
        let threes = values.iter().zip(&values[step..]).zip(&values[2 * step..]);
        for (value, ((&before, &own), &after)) in combined[step..].iter_mut().zip(threes) {
            *value = combine(before, own, after);
        }
        combined
    };
    along(&along(tiles, 1), columns)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pyramid::PyramidBuffers;

    #[test]
    fn noise_alone_is_no_texture() {
        let (width, height, mut random) = (1280, 720, fastrand::Rng::with_seed(1));
        let pixels: Vec<u8> = (0..width * height).map(|_| random.u8(20..45)).collect();
        let mut buffers = PyramidBuffers::default();
        let texture = Texture::new(&Pyramid::new(Picture { pixels: &pixels, width, height }, &mut buffers));
        let finest = texture.tiles(f32::MIN_POSITIVE).iter().filter(|tile| tile.level == 0).count();
        assert!(finest < width * height / TILE_SIDE.pow(2) / 10, "{finest} tiles of noise would be searched");
    }
}
