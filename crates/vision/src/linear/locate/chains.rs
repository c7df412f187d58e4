//! Finds bars that are too low to fill a tile's surroundings, as chains of tiles.
//!
//! A chain runs across its tiles' edges. The rim of a label, which has as much grain, runs along them.

use super::region::Region;
use super::streaks::Streak;
use super::tiles::{TILE, Tiles, normal_of};
use crate::Point;
use crate::pyramid::Pyramid;

/// A chain starts at a tile with this much grain of its own...
const SEED_GRAIN: f32 = 0.7;
/// ...and less than this around it; with more, the tile is in a region of its own.
const MAX_SURROUNDINGS: f32 = 0.62;
/// It takes in tiles that have this much grain in its direction.
const MEMBER_GRAIN: f32 = 0.5;
/// Over the whole chain they have this much.
const MIN_GRAIN: f32 = 0.74;
/// It ends after this many steps without one, which is more than a wide bar takes.
const MAX_MISSES: usize = 2;
/// Letters seldom line up so many steps.
const MIN_STEPS: usize = 8;
/// The bars may lie this many tiles from the middle of their chain.
const LEEWAY: f32 = 0.35;

/// Adds a streak along each chain of `tiles`, whose pixels are of size `pixel`. `taken` is a buffer.
pub(super) fn find(
    pyramid: &Pyramid<'_>,
    tiles: &Tiles,
    pixel: f32,
    taken: &mut Vec<bool>,
    streaks: &mut Vec<Streak>,
) {
    taken.clear();
    taken.resize(tiles.grains.len(), false);
    let mut members = Vec::new();
    for (seed, (grain, around)) in tiles.grains.iter().zip(&tiles.surroundings).enumerate() {
        if grain.dot(*grain) < SEED_GRAIN * SEED_GRAIN
            || around.dot(*around) > MAX_SURROUNDINGS * MAX_SURROUNDINGS
            || taken[seed]
        {
            continue;
        }
        members.clear();
        members.push(seed);
        follow(tiles, seed, &mut members);
        // A chain that fell short would do so from its other tiles too.
        members.iter().for_each(|&tile| taken[tile] = true);
        let is_dense = |tile: &&usize| tiles.surroundings[**tile].length() > MAX_SURROUNDINGS;
        let grain = || {
            members.iter().fold(Point::default(), |sum, &tile| sum + tiles.grains[tile]).length()
                / members.len() as f32
        };
        if members.len() >= MIN_STEPS
            && 2 * members.iter().filter(is_dense).count() < members.len()
            && grain() > MIN_GRAIN
        {
            let places = members.iter().map(|&tile| (tiles.centre(tile) * pixel, tiles.grains[tile]));
            let region = Region::around(places, TILE as f32 * pixel, pixel);
            let half = region.heading(region.slope) * region.half_width;
            let streak = Streak {
                from: region.centre - half,
                to: region.centre + half,
                pixel,
                leeway: LEEWAY * region.tile,
            };
            if streak.crosses_many_edges(pyramid) {
                streaks.push(streak);
            }
        }
    }
}

/// Walks from `seed` across the bars, one way and then the other, and adds the tiles that have some to `members`.
fn follow(tiles: &Tiles, seed: usize, members: &mut Vec<usize>) {
    let (grain, across) = (tiles.grains[seed].unit(), normal_of(tiles.grains[seed]));
    let step = across * (1.0 / across.x.abs().max(across.y.abs()));
    let (sideways, stride) = if step.x.abs() > step.y.abs() {
        (Point::new(0.0, 1.0), tiles.columns)
    } else {
        (Point::new(1.0, 0.0), 1)
    };
    let start = tiles.centre(seed) * (1.0 / TILE as f32) + Point::new(1.0, 1.0);
    let (right, bottom) = ((tiles.columns - 1) as i32 as f32, (tiles.rows - 1) as i32 as f32);
    for step in [step, step * -1.0] {
        let (mut place, mut steps, mut misses) = (start, 0, 0);
        // Most seeds lie on a lone edge, and the first step shows it.
        while misses <= MAX_MISSES.min(steps) {
            place = place + step;
            if !((place.x >= 1.0) & (place.x < right) & (place.y >= 1.0) & (place.y < bottom)) {
                break;
            }
            let ahead = place.y as u32 as usize * tiles.columns + place.x as u32 as usize;
            let near = [(ahead, 0.0), (ahead - stride, -0.3), (ahead + stride, 0.3)];

            match near.into_iter().find(|&(tile, _)| tiles.grains[tile].dot(grain) > MEMBER_GRAIN) {
                Some((tile, aside)) => {
                    members.push(tile);
                    (place, steps, misses) = (place + sideways * aside, steps + 1, 0);
                }
                None => misses += 1,
            }
        }
    }
}
