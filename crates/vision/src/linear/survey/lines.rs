//! Lays scanlines over a region, in passes that cost more and more.

use super::{Patch, Survey};
use crate::Reason;
use crate::geometry::Point;
use crate::linear::scanline::{Line, Sharpening};
use crate::linear::vote::{Ballot, Fragment, Fragments};

/// A try that matches this many guards and characters is more than chance.
const PROMISING_STEPS: usize = 8;
/// Patches that look this much like bars get every pass, even if no line has come far.
const CLEAR_BARNESS: f32 = 1.7;

/// One way of laying lines.
struct Pass {
    /// The lines for each tile of the region's height, and the fewest in all.
    per_tile: f32,
    at_least: usize,
    /// How far they reach past each end, as a share of the region's width.
    overshoot: f32,
    /// Whether they take the slope that the region thinks less likely.
    other_slope: bool,
    /// Sharpened lines are also averaged with their neighbours, as sharpening raises noise.
    sharpening: Option<Sharpening>,
}

const PASSES: [Pass; 4] = [
    Pass { per_tile: 0.6, at_least: 5, overshoot: 0.25, other_slope: false, sharpening: None },
    // For soft bars, and a region that glare has cut short.
    Pass {
        per_tile: 0.6,
        at_least: 7,
        overshoot: 0.7,
        other_slope: false,
        sharpening: Some(Sharpening::MILD),
    },
    // For a region whose shape misleads about the slope, and for damage that spares few lines.
    Pass { per_tile: 1.5, at_least: 12, overshoot: 0.35, other_slope: true, sharpening: None },
    Pass {
        per_tile: 0.2,
        at_least: 5,
        overshoot: 0.25,
        other_slope: false,
        sharpening: Some(Sharpening::STRONG),
    },
];

impl Survey<'_> {
    /// Reads `patch` with scanlines, and keeps it if bars remain unread.
    pub(super) fn scan(&mut self, mut patch: Patch) {
        let (region, spacing, run) = (&patch.region.clone(), patch.spacing, patch.run);
        let mut fragments = Fragments::default();
        let mut farthest = 0;
        for pass in &PASSES {
            let count =
                ((2.0 * region.half_height / region.tile * pass.per_tile) as usize).max(pass.at_least);
            let heading = region.heading(if pass.other_slope { region.other_slope } else { region.slope });
            let reach = heading * (region.half_width * (1.0 + 2.0 * pass.overshoot) + 2.0 * region.tile);
            let open = |survey: &Self, middle: Point| {
                [-0.6, 0.0, 0.6]
                    .iter()
                    .any(|side| !survey.is_read(middle + heading * (side * region.half_width)))
            };
            for index in 0..count {
                let middle = region.centre
                    + region.along() * (region.half_height * ((2 * index + 1) as f32 / count as f32 - 1.0));
                let Some(mut line) = Line::within(self.pyramid, middle - reach, middle + reach, spacing)
                    .filter(|_| open(self, middle))
                else {
                    continue;
                };
                if let Some(sharpening) = pass.sharpening {
                    (line.thickness, line.sharpen) = (
                        Some(region.along() * spacing.max(1.0)),
                        Some(sharpening.for_runs_of(run / spacing)),
                    );
                }
                farthest = farthest.max(self.read_line(&line, region.along(), &mut fragments));
            }
            let known = self.found.len();
            self.judge_candidates();
            if self.found.len() > known {
                if !self.has_more(&mut patch) {
                    return;
                }
                farthest = 0;
            }
            if farthest < PROMISING_STEPS && patch.barness < CLEAR_BARNESS {
                break;
            }
        }
        self.judge_fragments(&fragments, region.along());
        self.patches.push(patch);
    }

    /// Reads one line and counts its ballots. Gives the most steps that a failed try made.
    pub(super) fn read_line(&mut self, line: &Line, along: Point, fragments: &mut Fragments) -> usize {
        if self.brief.samples == 0 {
            return 0;
        }
        self.brief.samples =
            self.brief.samples.saturating_sub(line.samples * if line.thickness.is_some() { 2 } else { 1 });
        if self.brief.trace {
            self.lines.push(*line);
        }
        let (mut ballots, mut pieces, mut farthest) = (Vec::new(), Vec::new(), 0);
        self.tools.reader.load(self.pyramid, line);
        self.tools.reader.read(line, self.options, |attempt| match &attempt.outcome {
            Ok(value) => ballots.push(Ballot::new(&attempt, value.clone(), line)),
            Err(reason) => {
                if *reason == Reason::Check && attempt.symbology.is_retail() {
                    self.poll.failed_checks.push(line.point(attempt.middle()));
                }
                farthest = farthest.max(attempt.walk.steps.len());
                pieces.extend(Fragment::new(&attempt, line));
            }
        });
        if ballots.is_empty() {
            fragments.add_line(&pieces);
            return farthest;
        }
        ballots.into_iter().for_each(|ballot| self.poll.cast(self.pyramid, ballot, along));
        0
    }
}
