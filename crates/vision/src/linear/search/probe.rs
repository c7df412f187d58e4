//! A quick look at a region: the size of its bars, and whether they are bars at all.

use super::context::Context;
use super::patch::Patch;
use crate::geometry::median;
use crate::lanes::dot;
use crate::linear::line::Line;
use crate::linear::locate::Region;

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
// What a region needs to be scanned. Symbols have a grain above 0.7, a score above 5 and a
// likeness above 0.75, seldom all that low; text has less.
const MIN_GRAIN: f32 = 0.63;
const MIN_REGION_SCORE: f32 = 2.8;
const MIN_BAR_SCORE: f32 = 1.42;

/// Sharpening and codecs make runs of up to this many pixels...
const MAX_RIPPLE_RUN: f32 = 5.0;
/// ...which smoothing with this standard deviation takes away. A region of this score is worth that.
const RIPPLE_SMOOTHING: f32 = 1.5;
const MIN_RIPPLED_SCORE: f32 = 8.0;

/// A patch beyond both of these is pointed out to the user if it stays unread.
const SYMBOL_BAR_SCORE: f32 = 1.82;
const SYMBOL_REGION_SCORE: f32 = 10.0;

/// The cheapest test of a region.
pub(super) fn is_worth_a_look(context: &Context<'_>, region: &Region) -> bool {
    context.spares_nothing() || region.grain >= MIN_GRAIN && region.score >= MIN_REGION_SCORE
}

/// Measures `region`, if it is worth scanning.
pub(super) fn probe(context: &mut Context<'_>, region: Region) -> Option<Patch> {
    let (spacing, run) = spacing_and_run(context, &region)?;
    patch_of(context, region, spacing, run)
}

/// Measures an `unread` patch again on smoothed lines, if its runs are too short to be the bars that
/// were located. Strong ripple in blurred bars does that.
pub(super) fn probe_under_ripple(context: &mut Context<'_>, unread: &Patch) -> Option<Patch> {
    let region = unread.region.clone();
    if region.pixel < 2.0 || region.score < MIN_RIPPLED_SCORE || unread.run > MAX_RIPPLE_RUN {
        return None;
    }
    let spacing = region.pixel / 2.0;
    let run = typical_run(context, &region, spacing, Some(RIPPLE_SMOOTHING / spacing))?;
    let coarser = if run > MAX_RUN_SAMPLES * spacing { 2.0 * spacing } else { spacing };
    patch_of(context, region, coarser, run)
}

fn patch_of(context: &Context<'_>, region: Region, spacing: f32, run: f32) -> Option<Patch> {
    if 2.0 * region.half_width < MIN_WIDTH_RUNS * run {
        return None;
    }
    let bar_score = region.grain + likeness(context, &region, spacing, run);
    let looks_like_symbol = bar_score >= SYMBOL_BAR_SCORE && region.score >= SYMBOL_REGION_SCORE;
    (context.spares_nothing() || bar_score >= MIN_BAR_SCORE).then_some(Patch {
        region,
        spacing,
        run,
        bar_score,
        looks_like_symbol,
        farthest: 0,
        fragments: Default::default(),
        best_fit: None,
    })
}

/// Measures `patch` again without the symbols read since, and says whether bars remain in it.
pub(super) fn has_more(context: &Context<'_>, patch: &mut Patch) -> bool {
    if context.symbols.cover(&patch.region) {
        return false;
    }
    let quad = patch.region.quad();
    if context.symbols.overlap(&quad) {
        patch.bar_score = patch.region.grain + likeness(context, &patch.region, patch.spacing, patch.run);
    }
    context.spares_nothing() || patch.bar_score >= MIN_BAR_SCORE
}

/// The spacing of samples that suits the region's bars, and their typical run, both in pixels.
/// `None` if it has too few bars to be a symbol.
fn spacing_and_run(context: &mut Context<'_>, region: &Region) -> Option<(f32, f32)> {
    let mut spacing = (region.pixel / 2.0).max(1.0);
    let mut run = typical_run(context, region, spacing, None)?;
    while run < MIN_RUN_SAMPLES * spacing && spacing > FINEST_SPACING {
        spacing /= 2.0;
        // Finer samples may show bars that were lost, unless they are only interpolated.
        if spacing >= 1.0 {
            run = typical_run(context, region, spacing, None)?;
        }
    }
    while run > MAX_RUN_SAMPLES * spacing {
        spacing *= 2.0;
    }
    Some((spacing, run))
}

/// How alike two lines a few runs apart are, at the best of a few heights that are not read yet. Bars are far taller
/// than that, and the strokes of letters are not.
fn likeness(context: &Context<'_>, region: &Region, spacing: f32, run: f32) -> f32 {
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
    let apart = (APART_RUNS * run).min(1.3 * region.half_height).min(APART_SHARE * 2.0 * region.half_width);
    let pieces = ((2.0 * region.half_width / step.length()) as usize / PIECE).max(1);
    let mut lines = [(); 2].map(|()| vec![0.0; pieces * PIECE + 2 * SHIFT]);
    let mut best = 0.0_f32;
    // What is left of a region around a symbol that was read lies towards its rim.
    let heights = if context.symbols.list.is_empty() { &HEIGHTS[..3] } else { &HEIGHTS };
    for height in heights {
        let from = region.centre + region.along() * (height * region.half_height)
            - step * (lines[0].len() as f32 / 2.0);
        for (line, side) in lines.iter_mut().zip([-0.5, 0.5]) {
            context.pyramid.sample(from + region.along() * (side * apart), step, line);
            // Slopes, so that shading and a label's rim count for little.
            (0..line.len() - 2).for_each(|x| line[x] = line[x + 2] - line[x]);
        }
        let piece = |index: usize| {
            if context.symbols.contain(from + step * ((index * PIECE + PIECE / 2) as f32)) {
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

/// The mean run on the busiest of a few lines across `region`, in pixels.
fn typical_run(
    context: &mut Context<'_>,
    region: &Region,
    spacing: f32,
    smoothing: Option<f32>,
) -> Option<f32> {
    let reach = region.heading(region.slope) * (region.half_width + region.tile / 2.0);
    let mut busiest: Vec<f32> = Vec::new();
    for height in [0.0, -0.5, 0.5] {
        let middle = region.centre + region.along() * (height * region.half_height);
        let Some(line) = Line::within(context.pyramid, middle - reach, middle + reach, spacing) else {
            continue;
        };
        let rows_beside = if smoothing.is_some() { 3 } else { 1 };
        let thickness = Some(region.along() * (spacing * f32::from(rows_beside)));
        let line = Line { thickness, rows_beside, smoothing, ..line };
        context.budget.spend(line.cost());
        let reader = &mut context.tools.reader;
        reader.load(context.pyramid, &line);
        context.databar.see(&line, reader.runs());
        if reader.runs().count() > busiest.len() {
            busiest = reader.runs().widths().collect();
        }
        if busiest.len() >= 3 * MIN_RUNS {
            break;
        }
    }
    Some(mean_run(busiest)? * spacing)
}

/// The mean of `widths`, leaving out long blanks. `None` if they are too few for a symbol.
fn mean_run(mut widths: Vec<f32>) -> Option<f32> {
    // Runs this many times the median are quiet zones and gaps, not part of a symbol.
    const BLANK: f32 = 4.0;
    let longest = BLANK * median(&mut widths);
    widths.retain(|&run| run <= longest);
    (widths.len() >= MIN_RUNS).then(|| widths.iter().sum::<f32>() / widths.len() as f32)
}
