//! Reads along the rows, columns and chains of tiles that cross bars, whether or not a region was found there.

use super::candidates;
use super::context::Context;
use super::trail::{Track, Trail};
use crate::find::Effort;
use crate::geometry::Quad;
use crate::linear::binarize::Cut;
use crate::linear::line::Line;
use crate::linear::locate::{Streak, Thinning};
use crate::linear::vote::Fragments;
use guardbar_codes::Family;

/// In video, the rows and columns are shared out among this many frames.
const FRAMES_PER_SWEEP: usize = 4;
/// A line reaches past each end of its streak by this many pixels and this share of its length,
/// for the quiet zones and for ends that were missed.
const OVERSHOOT_PIXELS: f32 = 24.0;
const OVERSHOOT: f32 = 0.3;
/// A streak is read again, with finer samples and to either side, if it matches as many runs as a guard
/// and three digits after a quiet zone...
const PROMISING_RUNS: usize = 15;
/// ...or this many guards and characters after any gap. Print matches fewer by chance.
const PROMISING_STEPS: usize = 7;
/// What they have read is judged after this many lines, so that later ones can pass it by.
const LINES_PER_JUDGING: usize = 8;

/// The rows and columns that a picture's sweep takes in.
pub(crate) fn thinning(effort: Effort) -> Thinning {
    match effort {
        Effort::Frame { number, .. } => Thinning { every: FRAMES_PER_SWEEP, turn: number },
        Effort::Still | Effort::Unlimited => Thinning::NONE,
    }
}

pub(crate) fn sweep(context: &mut Context<'_>, mut streaks: Vec<Streak>) {
    context.budget.start_sweep();
    revisit_known(context);
    let lead = context.budget.lead(streaks.len());
    streaks.rotate_left(lead);
    let mut trail = Trail::default();
    for streaks in streaks.chunks(LINES_PER_JUDGING) {
        if context.budget.samples == 0 {
            break;
        }
        streaks.iter().for_each(|streak| read(context, streak, &mut trail));
        candidates::judge_all(context);
    }
}

/// Lays lines over the symbols of the last frames that no region has led to in this one.
fn revisit_known(context: &mut Context<'_>) {
    // Enough for the longest symbols to have two samples a module.
    const SAMPLES: f32 = 800.0;
    let is_linear =
        |(content, _): &&(guardbar_codes::Content, Quad)| content.symbology.family() == Family::Linear;
    for (_, quad) in context.request.known.iter().filter(is_linear) {
        let pixel = ((quad.width() / SAMPLES) as usize + 1).next_power_of_two() as f32;
        for height in [0.5, 0.2, 0.8] {
            let streak = Streak { from: quad.at(0.0, height), to: quad.at(1.0, height), pixel, leeway: 0.0 };
            read(context, &streak, &mut Trail::default());
        }
        candidates::judge_all(context);
    }
}

fn read(context: &mut Context<'_>, &Streak { from, to, pixel, leeway }: &Streak, trail: &mut Trail) {
    if [0.15, 0.5, 0.85].iter().all(|&share| context.symbols.contain(from.lerp(to, share))) {
        return;
    }
    let across = (to - from).unit();
    let beyond = across * (OVERSHOOT_PIXELS * pixel + OVERSHOOT * from.distance(to));
    let mut read = |context: &mut Context<'_>, aside: f32, spacing: f32, cuts: &'static [Cut]| {
        let aside = across.turned() * aside;
        let line = Line::within(context.pyramid, from + aside - beyond, to + aside + beyond, spacing)
            .filter(|_| trail.add_new(Track { ends: [from + aside, to + aside], spacing, cuts }, pixel));
        line.map(|line| context.read_line(&line, cuts, across.turned(), &mut Fragments::default()))
            .unwrap_or_default()
    };
    // A chain may be a low row of DataBar, which no other line crosses. Its narrow bars can be too faint for the mid-grey.
    let is_chain = leeway > 0.0;
    let far =
        read(context, 0.0, pixel, if is_chain { &[Cut::MidGrey, Cut::Swings] } else { &[Cut::MidGrey] });
    if far.runs_after_wide_margin < PROMISING_RUNS && far.steps < PROMISING_STEPS {
        return;
    }
    read(
        context,
        0.0,
        if pixel > 1.0 { pixel } else { 0.5 },
        &[Cut::Swings, Cut::NearBlack, Cut::Snapped(0)],
    );
    if is_chain {
        for aside in [-leeway, leeway] {
            read(context, aside, pixel, &[Cut::MidGrey, Cut::Swings]);
        }
    }
}
