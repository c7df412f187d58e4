//! Lays scanlines over a region, in passes that cost more and more.

use super::context::Context;
use super::patch::Patch;
use super::{candidates, probe};
use crate::geometry::Point;
use crate::linear::line::{Line, Sharpening};
use crate::linear::vote::Fragments;

/// A try that matches this many guards and characters is more than chance.
const PROMISING_STEPS: usize = 8;
/// Patches that look this much like bars get every pass, even if no line has come far.
const CLEAR_BAR_SCORE: f32 = 1.7;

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

/// Reads `patch` with scanlines, and gives it back if bars remain unread.
pub(super) fn scan(context: &mut Context<'_>, mut patch: Patch) -> Option<Patch> {
    let (region, spacing, run) = (&patch.region.clone(), patch.spacing, patch.run);
    let mut fragments = Fragments::default();
    let mut farthest = 0;
    for pass in &PASSES {
        let count = ((2.0 * region.half_height / region.tile * pass.per_tile) as usize).max(pass.at_least);
        let heading = region.heading(if pass.other_slope { region.other_slope } else { region.slope });
        let reach = heading * (region.half_width * (1.0 + 2.0 * pass.overshoot) + 2.0 * region.tile);
        let open = |context: &Context<'_>, middle: Point| {
            [-0.6, 0.0, 0.6]
                .iter()
                .any(|side| !context.symbols.contain(middle + heading * (side * region.half_width)))
        };
        for index in 0..count {
            let middle = region.centre
                + region.along() * (region.half_height * ((2 * index + 1) as f32 / count as f32 - 1.0));
            let Some(mut line) = Line::within(context.pyramid, middle - reach, middle + reach, spacing)
                .filter(|_| open(context, middle))
            else {
                continue;
            };
            if let Some(sharpening) = pass.sharpening {
                (line.thickness, line.sharpen) =
                    (Some(region.along() * spacing.max(1.0)), Some(sharpening.for_runs_of(run / spacing)));
            }
            farthest = farthest.max(context.read_line(&line, region.along(), &mut fragments));
        }
        let known = context.symbols.list.len();
        candidates::judge_all(context);
        if context.symbols.list.len() > known {
            if !probe::has_more(context, &mut patch) {
                return None;
            }
            farthest = 0;
        }
        if farthest < PROMISING_STEPS && patch.bar_score < CLEAR_BAR_SCORE {
            break;
        }
    }
    candidates::judge_fragments(context, &fragments, region.along());
    Some(patch)
}
