//! Cuts a profile into dark and light runs, with edges between the samples.

use crate::lanes::{self, greater, lesser};

/// The local black and white levels are kept for blocks of this many samples...
const BLOCK: usize = 8;
/// ...each looking this many blocks to either side: past the widest bar, yet within a shadow.
const REACH: usize = 3;
/// A swing of fewer grey levels is sensor noise.
const MIN_SWING: f32 = 4.0;
/// A bar or space must swing by this share of the local contrast...
const LOCAL_SWING: f32 = 0.09;
/// ...and by this share of the greatest contrast on the line, which keeps quiet zones quiet.
const LINE_SWING: f32 = 0.045;
/// It must also leave the other colour's level by this share. A sharpening halo does not.
const MIN_DEPTH: f32 = 0.22;
/// An edge lies at the local mid-grey, but at least this share of its own swing from either end,
/// so that a faint narrow bar keeps a width.
const EDGE_INSET: f32 = 0.35;

/// The runs of one line. The buffers are reused from line to line.
#[derive(Debug, Default)]
pub(crate) struct Runs {
    /// Where each run begins, in samples, and last where the final one ends.
    pub edges: Vec<f32>,
    /// The grey level at which each edge between two runs was placed.
    pub levels: Vec<f32>,
    pub first_is_dark: bool,
    block_ranges: Vec<(f32, f32)>,
    local_ranges: Vec<(f32, f32)>,
    /// The sample of each darkest and brightest point, in turn.
    extremes: Vec<usize>,
}

impl Runs {
    pub fn count(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    pub fn is_dark(&self, run: usize) -> bool {
        self.first_is_dark == run.is_multiple_of(2)
    }

    pub fn binarize(&mut self, profile: &[f32]) {
        self.edges.clear();
        self.levels.clear();
        if profile.len() < 2 {
            return;
        }
        let line_contrast = self.measure_levels(profile);
        self.find_extremes(profile, greater(MIN_SWING, LINE_SWING * line_contrast));
        self.first_is_dark =
            matches!(self.extremes[..], [first, second, ..] if profile[first] < profile[second]);
        self.edges.push(0.0);
        for pair in self.extremes.windows(2) {
            let (place, level) = edge_between(profile, pair[0], pair[1], &self.local_ranges);
            self.edges.push(place);
            self.levels.push(level);
        }
        self.edges.push((profile.len() - 1) as f32);
    }

    /// Applies an unsharp mask that stays within the local black and white, so that it leaves no halos.
    pub fn sharpen(&mut self, profile: &mut [f32], detail: f32, strength: f32) {
        self.measure_levels(profile);
        let soft = lanes::smooth(profile, detail);
        for ((values, soft), &(black, white)) in
            profile.chunks_mut(BLOCK).zip(soft.chunks(BLOCK)).zip(&self.local_ranges)
        {
            for (value, soft) in values.iter_mut().zip(soft) {
                *value = lesser(greater(*value + strength * (*value - soft), black), white);
            }
        }
    }

    /// Finds the local black and white, and gives the greatest contrast.
    fn measure_levels(&mut self, profile: &[f32]) -> f32 {
        // Blocks that change nothing stand beyond each end, so that all blocks have as many neighbours.
        const BEYOND: [(f32, f32); REACH] = [(f32::MAX, f32::MIN); REACH];
        let (blocks, rest) = profile.as_chunks::<BLOCK>();
        self.block_ranges.clear();
        self.block_ranges.extend(BEYOND);
        self.block_ranges
            .extend(blocks.iter().map(|block| (lanes::fold(*block, lesser), lanes::fold(*block, greater))));
        self.block_ranges.extend((!rest.is_empty()).then(|| lanes::range(rest)));
        self.block_ranges.extend(BEYOND);
        self.local_ranges.clear();
        self.local_ranges.extend(self.block_ranges.array_windows::<{ 2 * REACH + 1 }>().map(|near| {
            near[1..].iter().fold(near[0], |all, one| (lesser(one.0, all.0), greater(one.1, all.1)))
        }));
        self.local_ranges.iter().fold(0.0, |contrast, (low, high)| greater(high - low, contrast))
    }

    fn find_extremes(&mut self, profile: &[f32], min_swing: f32) {
        self.extremes.clear();
        let (mut darkest, mut brightest) = ((0, profile[0]), (0, profile[0]));
        // Until the first edge, the line may be in either colour.
        let (mut in_light, mut in_dark) = (true, true);
        for (block, (samples, &(black, white))) in profile.chunks(BLOCK).zip(&self.local_ranges).enumerate() {
            let swing = greater(LOCAL_SWING * (white - black), min_swing);
            let depth = MIN_DEPTH * (white - black);
            for (offset, &value) in samples.iter().enumerate() {
                let here = (block * BLOCK + offset, value);
                if value > brightest.1 {
                    brightest = here;
                }
                if value < darkest.1 {
                    darkest = here;
                }
                // The first extreme must be of its colour too; later ones are by how they began.
                if in_light
                    && value < lesser(brightest.1 - swing, white - depth)
                    && (!in_dark || brightest.1 > black + depth)
                {
                    self.extremes.push(brightest.0);
                    (darkest, in_light, in_dark) = (here, false, true);
                } else if in_dark
                    && value > greater(darkest.1 + swing, black + depth)
                    && (!in_light || darkest.1 < white - depth)
                {
                    self.extremes.push(darkest.0);
                    (brightest, in_light, in_dark) = (here, true, false);
                }
            }
        }
        self.extremes.push(if in_light { brightest.0 } else { darkest.0 });
    }

    /// The threshold at each of `samples` places: a line through the levels of the edges.
    pub fn threshold(&self, samples: usize) -> Vec<f32> {
        if self.levels.is_empty() {
            let mid_grey = |sample: usize| {
                self.local_ranges.get(sample / BLOCK).map_or(0.0, |(low, high)| (low + high) / 2.0)
            };
            return (0..samples).map(mid_grey).collect();
        }
        let places = &self.edges[1..=self.levels.len()];
        let level_at = |sample: f32| {
            let next = places.partition_point(|&place| place < sample);
            let (before, after) = (next.saturating_sub(1), next.min(places.len() - 1));
            let share = (sample - places[before]) / (places[after] - places[before]).max(f32::EPSILON);
            self.levels[before] + (self.levels[after] - self.levels[before]) * share.clamp(0.0, 1.0)
        };
        (0..samples).map(|sample| level_at(sample as f32)).collect()
    }
}

/// The place and grey level of the edge between two neighbouring extremes.
fn edge_between(profile: &[f32], from: usize, to: usize, local_ranges: &[(f32, f32)]) -> (f32, f32) {
    let slope = &profile[from..=to];
    let sign = if profile[to] > profile[from] { 1.0 } else { -1.0 };
    let (mut steepest, mut steepness) = (0, 0.0);
    for (index, pair) in slope.windows(2).enumerate() {
        if sign * (pair[1] - pair[0]) > steepness {
            (steepest, steepness) = (index, sign * (pair[1] - pair[0]));
        }
    }
    let (black, white) = local_ranges[(from + steepest) / BLOCK];
    let (low, high) = (lesser(profile[from], profile[to]), greater(profile[from], profile[to]));
    let inset = EDGE_INSET * (high - low);
    let level = lesser(greater((black + white) / 2.0, low + inset), high - inset);
    let mut before = steepest;
    while before > 0 && sign * (slope[before] - level) > 0.0 {
        before -= 1;
    }
    while before + 2 < slope.len() && sign * (slope[before + 1] - level) < 0.0 {
        before += 1;
    }
    let share = (level - slope[before]) / (slope[before + 1] - slope[before]);
    ((from + before) as f32 + lesser(greater(share, 0.0), 1.0), level)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_fall_between_samples() {
        let mut runs = Runs::default();
        runs.binarize(&[200.0, 200.0, 200.0, 150.0, 0.0, 0.0, 100.0, 200.0, 200.0]);
        assert_eq!(runs.edges, [0.0, 3.0 + 1.0 / 3.0, 6.0, 8.0]);
        assert!(!runs.is_dark(0) && runs.is_dark(1));
    }

    #[test]
    fn a_sharpening_halo_is_no_bar() {
        let mut runs = Runs::default();
        runs.binarize(&[200.0, 180.0, 180.0, 180.0, 210.0, 20.0, 20.0, 210.0, 180.0, 180.0, 200.0]);
        assert_eq!(runs.count(), 3);
    }
}
