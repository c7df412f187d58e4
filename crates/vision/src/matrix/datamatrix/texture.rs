//! Places that are busy in every direction, as the inside of a 2D symbol is.

use crate::pyramid::Pyramid;
use crate::{Picture, Point, lanes};

/// The side of a tile in pixels. The smallest symbol covers two by two on the level where it is busiest.
const TILE: usize = 8;
/// Differences are taken on every second row.
const DIFFERENCES_PER_TILE: f32 = (TILE * TILE / 2) as f32;
/// A diagonal neighbour is further away, and so differs more.
const DIAGONAL_WEIGHT: f32 = 0.75;
/// Neighbouring pixels of a symbol differ by a third of its contrast, on average. Below this many
/// grey levels there is only noise.
const MIN_BUSYNESS: f32 = 3.0;
/// Where the next level is so much busier, the modules are large and are left to it.
const MIN_SHARE_OF_COARSER: f32 = 0.0;

/// A square that may lie in a symbol.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tile {
    pub centre: Point,
    /// The pyramid level on which that symbol's modules would be two to eight pixels wide.
    pub level: usize,
    pub busyness: f32,
    /// Whether it is busier than its eight neighbours.
    pub is_peak: bool,
}

/// The side of a tile in pixels of its `level`.
pub(super) const TILE_SIDE: usize = 2 * TILE;

/// The tiles of all levels that are busy enough for a symbol.
pub(super) fn busy_tiles(pyramid: &Pyramid<'_>) -> Vec<Tile> {
    let mut tiles = Vec::new();
    let centre = |column: f32, row: f32, level: usize| Point::new(column, row) * (TILE_SIDE << level) as f32;
    // A symbol is busiest where its modules are one or two pixels wide, which is too few to measure them.
    let mut coarser = (Vec::new(), 0);
    for (level, halved) in pyramid.levels[1..].iter().enumerate().rev() {
        let columns = (halved.width - 1) / TILE + 2;
        let roots = smoothed(&root_busyness(halved, columns), columns);
        for (index, &root) in roots.iter().enumerate().filter(|(_, root)| *root * *root >= MIN_BUSYNESS) {
            let (x, y) = (index % columns, index / columns);
            if coarser
                .0
                .get(y.div_ceil(2) * coarser.1 + x.div_ceil(2))
                .is_some_and(|&coarser: &f32| root * root < MIN_SHARE_OF_COARSER * coarser * coarser)
            {
                continue;
            }
            let near = |index: usize| roots.get(index).copied().unwrap_or(0.0);
            let is_peak = [1, columns - 1, columns, columns + 1]
                .into_iter()
                .all(|step| root > near(index.wrapping_sub(step)) && root >= near(index + step));
            let centre = centre(x as f32 - 0.5, y as f32 - 0.5, level);
            tiles.push(Tile { centre, level, busyness: root * root, is_peak });
        }
        coarser = (roots, columns);
    }
    // The last level has no smaller one to judge it by, so all of it counts.
    let level = pyramid.levels.len() - 1;
    let Picture { width, height, .. } = pyramid.levels[level];
    let (columns, rows) = (width.div_ceil(TILE_SIDE), height.div_ceil(TILE_SIDE));
    tiles.extend((0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))).map(|(x, y)| Tile {
        centre: centre(x as f32 + 0.5, y as f32 + 0.5, level),
        level,
        busyness: MIN_BUSYNESS,
        is_peak: (x, y) == (columns / 2, rows / 2),
    }));
    tiles
}

/// For each tile, within a border of empty ones: the mean difference between neighbouring pixels
/// in the direction where it is least. Its root is given, so that sums favour an even spread.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn root_busyness(picture: &Picture<'_>, columns: usize) -> Vec<f32> {
    let (rows, width) = (picture.height / TILE, (columns - 2) * TILE);
    let mut tiles = vec![0.0; columns * (rows + 3)];
    for row in 0..rows {
        let tiles = &mut tiles[(row + 1) * columns + 1..][..columns - 2];
        tiles.fill(f32::MAX);
        // From a pixel of the upper row to one so far down, with both so far to the right.
        for (from, down, to, weight) in
            [(0, 0, 1, 1.0), (0, 1, 0, 1.0), (0, 1, 1, DIAGONAL_WEIGHT), (1, 1, 0, DIAGONAL_WEIGHT)]
        {
            let eights = |y: usize, x: usize| picture.row(row * TILE + y)[x..][..width].as_chunks::<TILE>().0;
            let pairs = [0, 2, 4, 6].map(|y| (eights(y, from), eights(y + down, to)));
            for (column, tile) in tiles.iter_mut().enumerate() {
                let mut sum = 0;
                for (a, b) in pairs {
                    sum += a[column]
                        .iter()
                        .zip(b[column])
                        .map(|(&a, b)| (i32::from(a) - i32::from(b)).abs())
                        .sum::<i32>();
                }
                *tile = lanes::lesser(*tile, sum as f32 * (weight / DIFFERENCES_PER_TILE));
            }
        }
        tiles.iter_mut().for_each(|tile| *tile = tile.sqrt());
    }
    tiles
}

/// The weighted mean of each tile and its eight neighbours.
fn smoothed(tiles: &[f32], columns: usize) -> Vec<f32> {
    let along = |values: &[f32], step: usize| -> Vec<f32> {
        let mut means = vec![0.0; values.len()];
        for (mean, ((before, own), after)) in
            means[step..].iter_mut().zip(values.iter().zip(&values[step..]).zip(&values[2 * step..]))
        {
            *mean = 0.25 * (before + after) + 0.5 * own;
        }
        means
    };
    along(&along(tiles, 1), columns)
}
