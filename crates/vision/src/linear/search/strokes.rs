//! Looks beneath the strokes and scratches that cross a symbol.

use super::context::Context;
use super::patch::{MODULES_PER_RUN, Patch};
use crate::geometry::Quad;
use crate::linear::accept::{LineEvidence, StrokeEvidence};
use crate::linear::binarize::Cut;
use crate::linear::line::Line;
use crate::linear::scanline::Tries;
use crate::linear::sieve::Keep;
use crate::linear::vote::{Candidate, Fragments};
use crate::linear::{outline, slant};

/// Lines reach past each end of an outline by this share of its width. A stroke may have cut a region short.
const OVERSHOOT: f32 = 0.5;
const CUTS: [Cut; 2] = [Cut::MidGrey, Cut::Swings];

/// What the bars of `candidate` spell once strokes are sifted out, and whether its line crosses one.
pub(super) fn measure(
    context: &mut Context<'_>,
    candidate: &Candidate,
    lines: &LineEvidence,
) -> StrokeEvidence {
    let Candidate { quad, best, .. } = candidate;
    let [slanted_edge, second_slanted] = slant::on_line(context.pyramid, best.ends, quad, best.module);
    let [long_edge, second_long] = slant::over_height(context.pyramid, quad, best.module);
    let mut evidence = StrokeEvidence {
        symbology: best.value.symbology,
        spread: candidate.spread(),
        height: quad.height() / best.module,
        clarity: 0.0,
        rival_clarity: 0.0,
        slanted_edge,
        long_edge,
        second_edge: second_slanted.max(second_long),
        is_outnumbered: lines.is_outnumbered(),
        has_odd_element: best.outlier.is_odd(),
    };
    for line in sifted_lines(context, quad, best.line.step.length()) {
        context.budget.spend(line.cost());
        let reader = &mut context.tools.reader;
        reader.prepare(context.pyramid, &line);
        for line in CUTS.map(|cut| Line { cut, ..line }) {
            reader.cut(&line);
            reader.read(&line, context.request.options, Tries::Hopeful, |attempt| {
                let clearest = match &attempt.outcome {
                    Ok(value) if *value == best.value && attempt.outlier().is_odd() => return,
                    Ok(value) if *value == best.value => &mut evidence.clarity,
                    Ok(_) if attempt.walk.steps.len() == best.characters => &mut evidence.rival_clarity,
                    _ => return,
                };
                *clearest = clearest.max(attempt.walk.clarity);
            });
        }
    }
    evidence
}

/// Lays sifted lines across `patch`.
pub(super) fn sift(context: &mut Context<'_>, patch: &Patch) {
    let region = &patch.region;
    let ends = [0.0, 1.0].map(|side| region.quad().at(side, 0.5));
    let quad = outline::measure(context.pyramid, ends, region.along(), patch.run / MODULES_PER_RUN);
    for line in sifted_lines(context, &quad, patch.spacing) {
        context.read_line(&line, &CUTS, region.along(), &mut Fragments::default());
    }
}

/// One of each kind across the middle of `outline`.
fn sifted_lines(context: &Context<'_>, outline: &Quad, spacing: f32) -> Vec<Line> {
    let [from, to] = [-OVERSHOOT, 1.0 + OVERSHOOT].map(|across| outline.at(across, 0.5));
    let middle = Line::within(context.pyramid, from, to, spacing);
    middle.into_iter().flat_map(|line| Keep::ALL.map(|keep| line.through_strokes(outline, keep))).collect()
}
