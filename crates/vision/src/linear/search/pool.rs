//! Averages the profiles of unread bars over frames, until noise no longer hides their number.
//!
//! A profile joins a pool only if it matches it in every stretch, and a pool ends with the first
//! frame that does not match. So one product's evidence never counts for the next.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use super::bands;
use super::context::Context;
use super::patch::Patch;
use crate::Method;
use crate::geometry::{Quad, median};
use crate::lanes::{self, dot, interpolate};
use crate::linear::band::Band;
use crate::linear::line::Line;

/// Only the likeliest patches of a frame are pooled.
const MAX_POOLS: usize = 3;
/// A pool holds the last half second or so. Older frames differ in pose and light.
const MAX_FRAMES: usize = 16;
/// It is fitted each time it has grown by this many frames.
const FIT_EVERY: usize = 3;
/// It ends when it has had no frame for this long.
const PATIENCE: Duration = Duration::from_millis(120);
/// A pooled band covers this share of its region's height.
const HEIGHT: f32 = 0.5;
/// Between frames a symbol moves by up to this share of its width within its region...
const MAX_SHIFT: f32 = 0.2;
/// ...and grows or shrinks by up to this many steps of this share.
const SCALE_STEPS: i32 = 3;
const SCALE_STEP: f32 = 0.006;
/// Profiles of the same bars correlate at least this well, even in heavy noise.
const MIN_LIKENESS: f32 = 0.8;
/// They are compared in this many stretches, about one for each digit...
const STRETCHES: usize = 14;
/// ...none of which may differ this many times more than the median one, as other digits would.
const MAX_LOCAL_DIFFERENCE: f32 = 2.6;

#[derive(Debug)]
struct Pool {
    /// Aligned with the first, and scaled to its brightness.
    profiles: VecDeque<Vec<f32>>,
    core: Range<usize>,
    /// Where its samples lie in the latest frame.
    line: Line,
    quad: Quad,
    /// The frames that have joined since it was last fitted.
    unfitted: usize,
    last_frame: Duration,
}

#[derive(Debug, Default)]
pub(crate) struct Pools {
    pools: Vec<Pool>,
}

impl Pools {
    /// Adds the unread `patches` to their pools, and has those fitted.
    pub fn update(&mut self, context: &mut Context<'_>, patches: &mut [Patch], time: Duration) {
        let mut old = std::mem::take(&mut self.pools);
        old.retain(|pool| time.abs_diff(pool.last_frame) <= PATIENCE);
        let mut places: Vec<Quad> = Vec::new();
        let mut has_fitted = false;
        for patch in patches {
            let quad = patch.region.quad();
            if places.len() == MAX_POOLS
                || context.symbols.contain(quad.centre())
                || places.iter().any(|other| other.overlaps(&quad))
            {
                continue;
            }
            places.push(quad);
            let Some((band, core)) = patch.band(context.pyramid, 0.0, HEIGHT * patch.region.half_height)
            else {
                continue;
            };
            let earlier =
                old.iter().position(|pool| pool.quad.overlaps(&quad)).map(|index| old.swap_remove(index));
            let grown = earlier.and_then(|pool| pool.join(&band, &core, quad, time));
            let mut pool = grown.unwrap_or_else(|| Pool {
                profiles: [band.profile].into(),
                core,
                line: band.line,
                quad,
                unfitted: 1,
                last_frame: time,
            });
            // One fit a frame is all there is time for; a pool that must wait is due in the next.
            if pool.unfitted >= FIT_EVERY && !std::mem::replace(&mut has_fitted, true) {
                pool.unfitted = 0;
                let band = Band {
                    line: pool.line,
                    profile: pool.mean(),
                    row_variance: vec![0.0; pool.line.samples],
                };
                let contest = bands::fit_band(context, patch, &band, pool.core.clone(), false);
                bands::weigh(context, contest.as_slice(), patch.region.along(), Method::PooledFit);
            }
            self.pools.push(pool);
        }
        self.pools.extend(old.into_iter().filter(|pool| !context.symbols.contain(pool.quad.centre())));
    }
}

impl Pool {
    fn mean(&self) -> Vec<f32> {
        (0..self.line.samples)
            .map(|x| self.profiles.iter().map(|profile| profile[x]).sum::<f32>() / self.profiles.len() as f32)
            .collect()
    }

    /// The pool with `band` added, if that shows the same bars.
    fn join(mut self, band: &Band, core: &Range<usize>, quad: Quad, time: Duration) -> Option<Self> {
        let mean = self.mean();
        let mut known = mean.get(self.core.clone()).filter(|known| known.len() >= 2 * STRETCHES)?.to_vec();
        let level = known.iter().sum::<f32>() / known.len() as f32;
        let spread = lanes::centre(&mut known);
        let scale = self.line.step.length() / band.line.step.length();
        let (first, scale) = align(&known, &band.profile, (core.start + core.end) as f32 / 2.0, scale)?;

        let origin = first - scale * self.core.start as f32;
        let mut profile: Vec<f32> =
            (0..self.line.samples).map(|x| interpolate(&band.profile, origin + scale * x as f32)).collect();
        let mut seen = profile[self.core.clone()].to_vec();
        let own_level = seen.iter().sum::<f32>() / seen.len() as f32;
        let own_spread = lanes::centre(&mut seen).max(f32::EPSILON);
        let differences: Vec<f32> =
            seen.iter().zip(&known).map(|(seen, known)| seen / own_spread - known / spread).collect();
        let mut stretches: Vec<f32> = differences
            .chunks_exact(differences.len() / STRETCHES)
            .map(|part| dot(part, part).sqrt())
            .collect();
        if lanes::range(&stretches).1 > MAX_LOCAL_DIFFERENCE * median(&mut stretches)
            || dot(&seen, &known) < MIN_LIKENESS * spread * own_spread
        {
            return None;
        }
        profile.iter_mut().for_each(|value| *value = level + (*value - own_level) * spread / own_spread);
        if self.profiles.len() == MAX_FRAMES {
            self.profiles.pop_front();
        }
        self.profiles.push_back(profile);
        self.line = Line { from: band.line.point(origin), step: band.line.step * scale, ..self.line };
        Some(Self { quad, unfitted: self.unfitted + 1, last_frame: time, ..self })
    }
}

/// Where in `profile` the first sample of `known` lies, and how many samples there match one of
/// `known`. Its middle is expected near `middle`, and the scale near `scale`.
fn align(known: &[f32], profile: &[f32], middle: f32, scale: f32) -> Option<(f32, f32)> {
    let reach = (MAX_SHIFT * known.len() as f32) as usize;
    let mut best: Option<(f32, f32, f32)> = None;
    for step in -SCALE_STEPS..=SCALE_STEPS {
        let scale = scale * (1.0 + SCALE_STEP * step as f32);
        let origin = middle - scale * (known.len() / 2 + reach) as f32;
        let stretched: Vec<f32> =
            (0..known.len() + 2 * reach).map(|x| interpolate(profile, origin + scale * x as f32)).collect();
        let matches: Vec<f32> = stretched.windows(known.len()).map(|window| dot(known, window)).collect();
        let shift = (1..matches.len() - 1).max_by(|&a, &b| matches[a].total_cmp(&matches[b]))?;
        let [before, peak, after] = [matches[shift - 1], matches[shift], matches[shift + 1]];
        let between =
            ((after - before) / (2.0 * (2.0 * peak - before - after).max(f32::EPSILON))).clamp(-0.5, 0.5);
        let height = peak + (after - before) * between / 4.0;
        if best.is_none_or(|(known, ..)| height > known) {
            best = Some((height, origin + scale * (shift as f32 + between), scale));
        }
    }
    best.map(|(_, first, scale)| (first, scale))
}
