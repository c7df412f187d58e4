//! Lays lines whose blur is undone over the patches that nothing else could read.

use super::context::Context;
use super::patch::Patch;
use super::{candidates, probe};
use crate::Point;
use crate::find::Effort;
use crate::linear::band::Band;
use crate::linear::binarize::Cut;
use crate::linear::restore::{self, Blur, RUN_SAMPLES};
use crate::linear::vote::Fragments;
use crate::pyramid::Pyramid;

/// Patches that look less like bars, or whose region scores less, are seldom read so.
const MIN_BAR_SCORE: f32 = 1.6;
const MIN_REGION_SCORE: f32 = 6.0;
/// Few runs in a patch may be many that blur has joined. So it gets this many samples, but no more than so many a run.
const MIN_SAMPLES: f32 = 400.0;
const MAX_RUN_SAMPLES: f32 = 14.0;
/// Interpolating more finely than this, in pixels, shows nothing new.
const FINEST_SPACING: f32 = 0.6;
/// The places of the lines in the height of a patch, from -1 to 1...
const HEIGHTS: [f32; 9] = [0.0, -0.4, 0.4, -0.2, 0.2, -0.6, 0.6, -0.8, 0.8];
/// ...and how far each reaches to either side, in that measure and in runs. So each has mostly pixels of its own.
const REACH: f32 = 0.13;
const MAX_REACH_RUNS: f32 = 2.0;
/// So many of the likeliest blurs are tried. In video, the next frame is the better chance.
const STILL_BLURS: usize = 4;
const FRAME_BLURS: usize = 1;
/// Each is given up after one line, or after so many if one has matched this many runs without reading.
const PROMISING_LINES: usize = 4;
const PROMISING_RUNS: usize = 20;

pub(crate) fn restore_patches(context: &mut Context<'_>, patches: &mut [Patch]) {
    context.budget.start_restoring();
    for index in context.budget.in_turn(patches.len()) {
        let patch = &mut patches[index];
        let is_likely =
            |patch: &Patch| patch.bar_score >= MIN_BAR_SCORE && patch.region.score >= MIN_REGION_SCORE;
        if context.budget.restorations > 0
            && !context.symbols.contain(patch.region.centre)
            && probe::has_more(context, patch)
            && (is_likely(patch) || context.spares_nothing())
            && let Some(middle) = band_between_margins(context.pyramid, patch, 0.0)
        {
            let is_read = restore_patch(context, patch, &middle);
            context.budget.restorations -= usize::from(!is_read || !context.budget.repays_reads());
        }
    }
}

/// Says whether the symbol in `patch` was read.
fn restore_patch(context: &mut Context<'_>, patch: &Patch, middle: &Band) -> bool {
    let count =
        if matches!(context.request.effort, Effort::Frame { .. }) { FRAME_BLURS } else { STILL_BLURS };
    restore::likeliest_blurs(&middle.profile).into_iter().take(count).any(|blur| {
        lay_lines(context, patch, blur);
        candidates::judge_all(context);
        context.symbols.contain(patch.region.centre)
    })
}

fn lay_lines(context: &mut Context<'_>, patch: &Patch, blur: Blur) {
    let (mut patience, known) = (1, context.poll.ballots);
    for (tried, height) in HEIGHTS.into_iter().enumerate() {
        if tried >= patience && context.poll.ballots == known {
            break;
        }
        let Some(band) = band_between_margins(context.pyramid, patch, height) else { continue };
        let line = band.line.through_blur(reach(patch), blur);
        let far = context.read_line(&line, &[Cut::MidGrey], patch.region.along(), &mut Fragments::default());
        if far.runs_after_wide_margin >= PROMISING_RUNS {
            patience = PROMISING_LINES;
        }
    }
}

fn reach(patch: &Patch) -> Point {
    patch.region.along() * (REACH * patch.region.half_height).min(MAX_REACH_RUNS * patch.run).max(1.0)
}

fn band_between_margins(pyramid: &Pyramid<'_>, patch: &Patch, height: f32) -> Option<Band> {
    let run_samples =
        (MIN_SAMPLES * patch.run / (2.0 * patch.region.half_width)).clamp(RUN_SAMPLES, MAX_RUN_SAMPLES);
    let (line, core) = patch.line_through(pyramid, height, (patch.run / run_samples).max(FINEST_SPACING))?;
    let band = Band::sample(pyramid, line, reach(patch));
    Some(band.part(restore::between_margins(&band, core)?))
}
