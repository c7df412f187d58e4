//! Finds regions of parallel edges, and their angle, on every level of the pyramid.

mod chains;
mod changes;
mod fans;
mod region;
mod streaks;
mod tiles;

pub(crate) use fans::Fan;
pub(crate) use region::Region;
use streaks::StreakFinder;
pub(crate) use streaks::{Streak, Thinning};
use tiles::{TILE, Tiles};

use crate::Point;
use crate::pyramid::{Pyramid, pixel_size};

/// A region starts at a tile whose surroundings have this much grain. Bars two tiles high reach
/// it, and a single edge does not.
const SEED_GRAIN: f32 = 0.5;
/// It takes in tiles that have this much grain of their own in its direction...
const MEMBER_GRAIN: f32 = 0.45;
/// ...and this much around them, so that it does not leak away along the edge of a label.
const MEMBER_SURROUNDINGS: f32 = 0.36;
/// A tile inside a wide bar has no grain, and joins on the strength of its surroundings.
const BRIDGE_SURROUNDINGS: f32 = 0.5;
/// A region that fills less than this share of its outline has probably leaked.
const RAGGED: f32 = 0.55;
/// The middle of a symbol has this much grain around it, and small print does not.
const CORE_SURROUNDINGS: f32 = 0.72;
/// The smallest symbol, UPC-E at one pixel a module, covers more tiles than this.
const MIN_TILES: usize = 8;
/// And is wider than this many tiles.
const MIN_WIDTH_TILES: f32 = 4.5;

/// Where symbols may be.
pub(crate) struct Places {
    /// The likeliest first.
    pub regions: Vec<Region>,
    /// Those along chains of tiles, then those of rows and columns from the coarsest level on, and then of a strip.
    pub streaks: Vec<Streak>,
}

/// Finds regions. It keeps its buffers from picture to picture.
#[derive(Debug, Default)]
pub(crate) struct Locator {
    tiles: Tiles,
    taken: Vec<bool>,
    members: Vec<usize>,
}

impl Locator {
    /// It also adds to the `fans`, if they are wanted.
    pub fn locate(
        &mut self,
        pyramid: &Pyramid<'_>,
        thinning: Thinning,
        mut fans: Option<&mut Vec<Fan>>,
    ) -> Places {
        let (mut regions, mut streaks, mut by_level) = (Vec::new(), Vec::new(), Vec::new());
        for (level, picture) in pyramid.levels.iter().enumerate() {
            let pixel = pixel_size(level);
            let mut finder = StreakFinder::new(*picture, pixel, thinning);
            if picture.width >= TILE && picture.height >= TILE {
                self.tiles.measure(picture, |rows| finder.go_down_to(rows));
                let seeds = self.seeds();
                self.collect(&seeds, pixel, &mut regions);
                if let Some(fans) = &mut fans {
                    self.take_only_the_border();
                    fans::find(pyramid, &self.tiles, &seeds, pixel, &mut self.taken, fans);
                }
                chains::find(pyramid, &self.tiles, pixel, &mut self.taken, &mut streaks);
            }
            by_level.push(finder.finish());
        }
        regions.sort_by(|a, b| b.score.total_cmp(&a.score));
        streaks.extend(by_level.into_iter().rev().flatten().chain(streaks::along_strip(pyramid)));
        Places { regions, streaks }
    }

    /// The border counts as taken, so a member's neighbours always exist.
    fn take_only_the_border(&mut self) {
        let Tiles { columns, rows, .. } = self.tiles;
        self.taken.clear();
        self.taken.resize(columns * rows, false);
        for row in self.taken.chunks_exact_mut(columns) {
            (row[0], row[columns - 1]) = (true, true);
        }
        self.taken[..columns].fill(true);
        self.taken[columns * (rows - 1)..].fill(true);
    }

    fn seeds(&self) -> Vec<usize> {
        let strength = |grain: &Point| grain.dot(*grain);
        let tiles = self.tiles.surroundings.iter().map(strength).enumerate();
        let mut seeds: Vec<_> = tiles.filter(|(_, strength)| *strength > SEED_GRAIN * SEED_GRAIN).collect();
        // The clearest tiles go first, so that a barcode sets its region's angle and clutter does not.
        seeds.sort_by_key(|(_, strength)| u8::MAX - (strength * 16.0) as u8);
        seeds.into_iter().map(|(seed, _)| seed).collect()
    }

    fn collect(&mut self, seeds: &[usize], scale: f32, regions: &mut Vec<Region>) {
        self.take_only_the_border();
        for &seed in seeds {
            if self.taken[seed] {
                continue;
            }
            self.grow(seed);
            let Some(region) = self.region(&self.members, scale) else { continue };
            if region.filled < RAGGED {
                self.collect_cores(scale, regions);
            }
            regions.push(region);
        }
    }

    /// The region around `members`, if they are enough for a symbol.
    fn region(&self, members: &[usize], scale: f32) -> Option<Region> {
        let tiles = members.iter().map(|&tile| (self.tiles.centre(tile) * scale, self.tiles.grains[tile]));
        let region =
            (members.len() >= MIN_TILES).then(|| Region::around(tiles, TILE as f32 * scale, scale))?;
        (2.0 * region.half_width >= MIN_WIDTH_TILES * region.tile).then_some(region)
    }

    /// Adds a region for each dense part of the tiles just gathered. A small symbol is often joined
    /// to the rim of its label and to the print around it, and lost in the whole.
    fn collect_cores(&self, scale: f32, regions: &mut Vec<Region>) {
        let Tiles { columns, surroundings, .. } = &self.tiles;
        let mut dense: Vec<usize> = self
            .members
            .iter()
            .copied()
            .filter(|&tile| surroundings[tile].length() > CORE_SURROUNDINGS)
            .collect();
        dense.sort_unstable();
        let mut left = vec![true; dense.len()];
        for first in 0..dense.len() {
            let (mut core, mut next) =
                (Vec::from_iter(std::mem::take(&mut left[first]).then_some(dense[first])), 0);
            while let Some(&tile) = core.get(next) {
                next += 1;
                let near = [tile - 1, tile + 1, tile - columns, tile + columns]
                    .into_iter()
                    .filter_map(|near| dense.binary_search(&near).ok());
                core.extend(near.filter(|&index| std::mem::take(&mut left[index])).map(|index| dense[index]));
            }
            // A core that is most of the whole adds nothing.
            regions.extend(
                self.region(&core, scale)
                    .filter(|region| region.filled >= RAGGED && 2 * core.len() < self.members.len()),
            );
        }
    }

    /// Gathers the tiles joined to `seed` whose grain agrees with that of the tiles gathered so far.
    fn grow(&mut self, seed: usize) {
        let Tiles { columns, grains, surroundings, .. } = &self.tiles;
        self.members.clear();
        self.members.push(seed);
        self.taken[seed] = true;
        let mut total = surroundings[seed];
        let mut next = 0;
        while let Some(&tile) = self.members.get(next) {
            next += 1;
            // Scaling the thresholds, and not the direction, saves a division for each tile.
            let (direction, scale) = (total, total.length());
            for near in [tile - 1, tile + 1, tile - columns, tile + columns] {
                if self.taken[near] {
                    continue;
                }
                let (own, around) = (grains[near].dot(direction), surroundings[near].dot(direction));
                if (around > scale * BRIDGE_SURROUNDINGS)
                    | (own > scale * MEMBER_GRAIN) & (around > scale * MEMBER_SURROUNDINGS)
                {
                    self.taken[near] = true;
                    self.members.push(near);
                    total = total + grains[near];
                }
            }
        }
    }
}
