//! A quick look at a region: the size of its bars, and whether they are bars at all.

use super::{Patch, Survey};
use crate::geometry::median;
use crate::lanes::dot;
use crate::linear::locate::Region;
use crate::linear::scanline::Line;

/// A symbol shows at least this many runs, even when blur has joined half its bars.
const MIN_RUNS: usize = 12;
/// Samples are made finer until the mean run has this many, which is over two a module...
const MIN_RUN_SAMPLES: f32 = 3.4;
/// ...and coarser, which calms noise, while it has more than this.
const MAX_RUN_SAMPLES: f32 = 9.0;
/// Interpolating more finely than this, in pixels, shows nothing new.
const FINEST_SPACING: f32 = 0.5;
/// A region narrower than this many runs has no room for a symbol.
const MIN_WIDTH_RUNS: f32 = 13.0;
/// What a region needs to be scanned. Symbols have a grain above 0.7, a promise above 5 and a
/// likeness above 0.75, seldom all that low; text has less.
const LENIENT: Demands = Demands { grain: 0.63, promise: 2.8, barness: 1.42 };
/// Once a picture has a read, its doubtful regions are nearly always the print around that.
const STRICT: Demands = Demands { grain: 0.73, promise: 5.0, barness: 1.64 };

/// A patch beyond both of these is pointed out to the user if it stays unread.
const SYMBOL_BARNESS: f32 = 1.82;
const SYMBOL_PROMISE: f32 = 10.0;

struct Demands {
    grain: f32,
    promise: f32,
    barness: f32,
}

impl Survey<'_> {
    fn demands(&self) -> Demands {
        if self.found.is_empty() { LENIENT } else { STRICT }
    }

    /// The cheapest test of a region.
    pub(super) fn is_worth_a_look(&self, region: &Region) -> bool {
        region.grain >= self.demands().grain && region.promise >= self.demands().promise
    }

    /// Measures `region`, if it is worth scanning.
    pub(super) fn probe(&mut self, region: Region) -> Option<Patch> {
        let (spacing, run) = self
            .spacing_and_run(&region)
            .filter(|(_, run)| 2.0 * region.half_width >= MIN_WIDTH_RUNS * run)?;
        let barness = region.grain + self.likeness(&region, spacing, run);
        let looks_like_symbol = barness >= SYMBOL_BARNESS && region.promise >= SYMBOL_PROMISE;
        (barness >= self.demands().barness).then_some(Patch {
            region,
            spacing,
            run,
            barness,
            looks_like_symbol,
            evidence: None,
        })
    }

    /// Measures `patch` again without the symbols read since, and says whether bars remain in it.
    pub(super) fn has_more(&self, patch: &mut Patch) -> bool {
        if self.is_covered(&patch.region) {
            return false;
        }
        let quad = patch.region.quad();
        if self.found.iter().any(|found| found.quad.overlaps(&quad)) {
            patch.barness = patch.region.grain + self.likeness(&patch.region, patch.spacing, patch.run);
        }
        patch.barness >= self.demands().barness
    }

    /// The spacing of samples that suits the region's bars, and their typical run, both in pixels.
    /// `None` if it has too few bars to be a symbol.
    fn spacing_and_run(&mut self, region: &Region) -> Option<(f32, f32)> {
        let mut spacing = (region.pixel / 2.0).max(1.0);
        let mut run = self.typical_run(region, spacing)?;
        while run < MIN_RUN_SAMPLES * spacing && spacing > FINEST_SPACING {
            spacing /= 2.0;
            // Finer samples may show bars that were lost, unless they are only interpolated.
            if spacing >= 1.0 {
                run = self.typical_run(region, spacing)?;
            }
        }
        while run > MAX_RUN_SAMPLES * spacing {
            spacing *= 2.0;
        }
        Some((spacing, run))
    }

    /// How alike two lines a few runs apart are, at the best of a few heights that are not read yet. Bars are far taller
    /// than that, and the strokes of letters are not.
    fn likeness(&self, region: &Region, spacing: f32, run: f32) -> f32 {
        // The lines are compared in pieces, each at its best shift, as bars fan out and bend.
        const PIECE: usize = 32;
        const SHIFT: usize = 4;
        const APART_RUNS: f32 = 4.5;
        // Blur makes runs long, so the distance is also bounded by this share of the width.
        const APART_SHARE: f32 = 0.11;
        // No other height need be tried after this.
        const ALIKE: f32 = 0.9;
        const HEIGHTS: [f32; 5] = [0.0, -0.45, 0.45, -0.8, 0.8];
        // About three samples a run, so that a piece holds ten.
        let step = region.heading(region.slope) * (run / 3.0).max(spacing).max(region.pixel.min(run / 2.0));
        let apart =
            (APART_RUNS * run).min(1.3 * region.half_height).min(APART_SHARE * 2.0 * region.half_width);
        let pieces = ((2.0 * region.half_width / step.length()) as usize / PIECE).max(1);
        let mut lines = [(); 2].map(|()| vec![0.0; pieces * PIECE + 2 * SHIFT]);
        let mut best = 0.0_f32;
        // What is left of a region around a symbol that was read lies towards its rim.
        let heights = if self.found.is_empty() { &HEIGHTS[..3] } else { &HEIGHTS };
        for height in heights {
            let from = region.centre + region.along() * (height * region.half_height)
                - step * (lines[0].len() as f32 / 2.0);
            for (line, side) in lines.iter_mut().zip([-0.5, 0.5]) {
                self.pyramid.sample(from + region.along() * (side * apart), step, line);
                // Slopes, so that shading and a label's rim count for little.
                (0..line.len() - 2).for_each(|x| line[x] = line[x + 2] - line[x]);
            }
            let piece = |index: usize| {
                if self.is_read(from + step * ((index * PIECE + PIECE / 2) as f32)) {
                    return 0.0;
                }
                let upper = &lines[0][index * PIECE + SHIFT - 1..][..PIECE];
                let lower = |shift: usize| &lines[1][index * PIECE + shift..][..PIECE];
                let energy = (dot(upper, upper) + dot(lower(SHIFT - 1), lower(SHIFT - 1))) / 2.0;
                (0..2 * SHIFT - 1).map(|shift| dot(upper, lower(shift))).fold(0.0, f32::max)
                    / (energy + PIECE as f32)
            };
            let likenesses: Vec<f32> = (0..pieces).map(piece).collect();
            // A region may be half text, so it is judged by its best three pieces side by side.
            let together = likenesses.len().min(3);
            best = likenesses
                .windows(together)
                .map(|near| near.iter().sum::<f32>() / together as f32)
                .fold(best, f32::max);

            if best > ALIKE {
                break;
            }
        }
        best
    }

    /// The mean run on the busiest of a few lines across `region`, leaving out long blanks.
    fn typical_run(&mut self, region: &Region, spacing: f32) -> Option<f32> {
        // Runs this many times the median are quiet zones and gaps, not part of a symbol.
        const BLANK: f32 = 4.0;
        let reach = region.heading(region.slope) * (region.half_width + region.tile / 2.0);
        let mut busiest: Vec<f32> = Vec::new();
        for height in [0.0, -0.5, 0.5] {
            let middle = region.centre + region.along() * (height * region.half_height);
            let Some(mut line) = Line::within(self.pyramid, middle - reach, middle + reach, spacing) else {
                continue;
            };
            line.thickness = Some(region.along() * spacing);
            self.brief.samples = self.brief.samples.saturating_sub(2 * line.samples);
            self.tools.reader.load(self.pyramid, &line);
            let edges = &self.tools.reader.runs.edges;
            if edges.len() > busiest.len() + 1 {
                busiest = edges.windows(2).map(|run| run[1] - run[0]).collect();
            }
            if busiest.len() >= 3 * MIN_RUNS {
                break;
            }
        }
        let longest = BLANK * median(&mut busiest);
        busiest.retain(|&run| run <= longest);
        (busiest.len() >= MIN_RUNS).then(|| busiest.iter().sum::<f32>() / busiest.len() as f32 * spacing)
    }
}
