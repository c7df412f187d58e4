//! Lays scanlines over a region, in passes that cost more and more.

use super::context::Context;
use super::patch::Patch;
use super::{candidates, probe, strokes};
use crate::linear::binarize::{Cut, Grid};
use crate::linear::line::{Line, Sharpening};
use crate::pyramid::Pyramid;

/// A try that matches this many guards and characters is more than chance.
const PROMISING_STEPS: usize = 8;
/// Patches that look this much like bars get every pass, even if no line has come far.
const CLEAR_BAR_SCORE: f32 = 1.7;
/// Bars whose mean run is shorter, in pixels, have under two pixels a module.
const FINE_RUN: f32 = 3.5;

/// One way of laying lines.
struct Pass {
    /// The lines for each tile of the region's height, and the fewest in all.
    per_tile: f32,
    at_least: usize,
    /// How far they reach past each end, as a share of the region's width.
    overshoot: f32,
    /// Whether they take the slope that the region thinks less likely.
    other_slope: bool,
    /// The most by which their slopes differ from that, each line in its own way.
    fan: f32,
    /// It is for bars whose mean run has no more pixels than this.
    max_run: f32,
    treatment: Treatment,
    cuts: &'static [Cut],
    /// Whether it is made also where no line has come far and the bars look doubtful.
    is_basic: bool,
}

/// What is done to a line's grey levels.
#[derive(Clone, Copy)]
enum Treatment {
    None,
    /// It is held between the black and the white of the bars, and averaged with its neighbours.
    Limited,
    /// Its contrast is evened out.
    Levelled,
    /// It is also averaged with its neighbours, as sharpening raises noise.
    Sharpened(Sharpening),
    /// Averaged over so many runs' length along the bars to either side, and smoothed over so many across them.
    Calmed {
        along: f32,
        across: f32,
    },
}

impl Treatment {
    /// `None` if it would change nothing that matters.
    fn apply(self, line: Line, patch: &Patch, pyramid: &Pyramid<'_>) -> Option<Line> {
        /// More rows calm noise no further that matters.
        const MAX_ROWS_BESIDE: f32 = 4.0;
        let (down, row) = (patch.region.along(), patch.spacing.max(1.0));
        Some(match self {
            Self::None => line,
            Self::Limited => {
                Line { thickness: Some(down * row), limits: Some(patch.limits(pyramid, &line)?), ..line }
            }
            Self::Levelled => line.through_glare(down, patch.run),
            Self::Sharpened(sharpening) => Line {
                thickness: Some(down * row),
                sharpen: Some(sharpening.for_runs_of(patch.run / patch.spacing)),
                ..line
            },
            Self::Calmed { along, across } => {
                let reach = (along * patch.run).min(patch.region.half_height / 3.0).max(row);
                let rows_beside = (reach / row).min(MAX_ROWS_BESIDE) as u8;
                Line {
                    thickness: Some(down * reach),
                    rows_beside,
                    smoothing: Some(across * patch.run / patch.spacing),
                    ..line
                }
            }
        })
    }
}

const BOTH_CUTS: &[Cut] = &[Cut::MidGrey, Cut::Swings];
const PLAIN: Pass = Pass {
    per_tile: 0.6,
    at_least: 5,
    overshoot: 0.25,
    other_slope: false,
    fan: 0.0,
    max_run: f32::MAX,
    treatment: Treatment::None,
    cuts: BOTH_CUTS,
    is_basic: false,
};

/// These come before the fit, which reads blurred bars sooner than the later ones would.
const FIRST_PASSES: [Pass; 3] = [
    Pass { is_basic: true, ..PLAIN },
    // For noise, halftones and speckle.
    Pass {
        per_tile: 0.15,
        at_least: 4,
        treatment: Treatment::Calmed { along: 1.2, across: 0.1 },
        is_basic: true,
        ..PLAIN
    },
    // For soft bars, and a region that glare has cut short.
    Pass {
        at_least: 7,
        overshoot: 0.7,
        treatment: Treatment::Sharpened(Sharpening::MILD),
        cuts: &[Cut::Swings],
        ..PLAIN
    },
];

const LATER_PASSES: [Pass; 10] = [
    // For faint bars on a label whose surroundings are far darker or brighter.
    Pass { per_tile: 0.3, treatment: Treatment::Limited, ..PLAIN },
    // For a region whose shape misleads about the slope, and for damage that spares few lines.
    Pass { per_tile: 1.5, at_least: 12, overshoot: 0.35, other_slope: true, ..PLAIN },
    // For faults of printing.
    Pass {
        per_tile: 0.1,
        at_least: 3,
        cuts: &[Cut::WithoutSlivers, Cut::Snapped(0), Cut::Snapped(1), Cut::Snapped(2)],
        ..PLAIN
    },
    // For overexposure, and moiré.
    Pass { per_tile: 0.3, cuts: &[Cut::NearWhite, Cut::NearBlack], ..PLAIN },
    // For hard shadows.
    Pass {
        per_tile: 0.15,
        treatment: Treatment::Calmed { along: 0.5, across: 0.07 },
        cuts: &[Cut::Slopes],
        ..PLAIN
    },
    // For strong ripple.
    Pass {
        per_tile: 0.2,
        overshoot: 0.5,
        treatment: Treatment::Calmed { along: 2.5, across: 0.22 },
        cuts: &[Cut::MidGrey, Cut::Swings, Cut::WithoutSlivers],
        ..PLAIN
    },
    Pass {
        per_tile: 0.2,
        treatment: Treatment::Sharpened(Sharpening::STRONG),
        cuts: &[Cut::Swings],
        ..PLAIN
    },
    // For bars of about a pixel: on the slant, some lines meet them at the right places within their pixels.
    Pass { per_tile: 0.0, at_least: 24, fan: 0.12, cuts: &[Cut::Swings], max_run: FINE_RUN, ..PLAIN },
    // For soft glare.
    Pass {
        per_tile: 0.3,
        at_least: 9,
        overshoot: 0.7,
        treatment: Treatment::Levelled,
        cuts: &[Cut::Swings],
        ..PLAIN
    },
    // For bars that were rounded to dots before the picture was taken, and for creases.
    Pass {
        per_tile: 0.1,
        at_least: 3,
        cuts: &[Cut::Counted(Grid::Stiff), Cut::Counted(Grid::Supple)],
        ..PLAIN
    },
];

/// Makes the first passes over `patch`, and gives it back if bars remain unread.
pub(super) fn scan(context: &mut Context<'_>, mut patch: Patch) -> Option<Patch> {
    make_passes(context, &mut patch, &FIRST_PASSES).then_some(patch)
}

/// Makes the later passes over what is still unread of `patches`.
pub(crate) fn scan_again(context: &mut Context<'_>, patches: &mut [Patch]) {
    for index in context.budget.in_turn(patches.len()) {
        let patch = &mut patches[index];
        if context.budget.samples > 0
            && probe::has_more(context, patch)
            && make_passes(context, patch, &LATER_PASSES)
        {
            candidates::judge_fragments(context, &patch.fragments, patch.region.along());
            if is_hopeful(context, patch) && probe::has_more(context, patch) {
                strokes::sift(context, patch);
                candidates::judge_all(context);
            }
        }
    }
}

fn is_hopeful(context: &Context<'_>, patch: &Patch) -> bool {
    patch.farthest >= PROMISING_STEPS || patch.bar_score >= CLEAR_BAR_SCORE || context.spares_nothing()
}

/// Says whether bars remain unread.
fn make_passes(context: &mut Context<'_>, patch: &mut Patch, passes: &[Pass]) -> bool {
    for pass in passes {
        if !(pass.is_basic || is_hopeful(context, patch)) || patch.run > pass.max_run {
            continue;
        }
        lay_lines(context, patch, pass);
        let known = context.symbols.list.len();
        candidates::judge_all(context);
        if context.symbols.list.len() > known {
            if !probe::has_more(context, patch) {
                return false;
            }
            patch.farthest = 0;
        }
    }
    true
}

fn lay_lines(context: &mut Context<'_>, patch: &mut Patch, pass: &Pass) {
    // Multiples of this, less their whole part, spread evenly however many there are.
    const GOLDEN: f32 = 0.618;
    let region = patch.region.clone();
    let count = ((2.0 * region.half_height / region.tile * pass.per_tile) as usize).max(pass.at_least);
    for index in 0..count {
        let fan = pass.fan.min(region.half_height / region.half_width / 2.0)
            * (2.0 * (GOLDEN * index as f32).fract() - 1.0);
        let heading = region.heading(fan + if pass.other_slope { region.other_slope } else { region.slope });
        let middle = region.centre
            + region.along() * (region.half_height * ((2 * index + 1) as f32 / count as f32 - 1.0));
        if [-0.6, 0.0, 0.6]
            .iter()
            .all(|side| context.symbols.contain(middle + heading * (side * region.half_width)))
        {
            continue;
        }
        let reach = heading * (region.half_width * (1.0 + 2.0 * pass.overshoot) + 2.0 * region.tile);
        let Some(line) = Line::within(context.pyramid, middle - reach, middle + reach, patch.spacing) else {
            continue;
        };
        let Some(line) = pass.treatment.apply(line, patch, context.pyramid) else { continue };
        patch.farthest = patch
            .farthest
            .max(context.read_line(&line, pass.cuts, region.along(), &mut patch.fragments).steps);
    }
}
