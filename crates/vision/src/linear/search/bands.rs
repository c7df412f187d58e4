//! Lays bands over the patches that scanlines could not read, and has them fitted.

use std::ops::Range;

use guardbar_codes::{Content, Symbology};

use super::context::Context;
use super::patch::Patch;
use super::probe;
use super::symbols::Symbol;
use crate::find::Support;
use crate::linear::accept::{self, BandEvidence, SoftBand};
use crate::linear::band::Band;
use crate::linear::fit::{self, Contest};
use crate::linear::vote::Candidate;
use crate::linear::{glare, outline, slant};
use crate::{Method, Point};

/// A fit with less misfit than this is looking at real bars.
const HOPEFUL_MISFIT: f32 = 1.25;
/// Patches that look less like bars, or whose region scores less, are left to the scanlines.
const MIN_BAR_SCORE: f32 = 1.56;
const MIN_REGION_SCORE: f32 = 4.5;
/// Those below this score are given up after one band without hope.
const GOOD_REGION_SCORE: f32 = 8.0;
/// A patch is given up after this many bands if none was hopeful.
const BANDS_WITHOUT_HOPE: usize = 3;
/// A band reaches this many runs to either side of its line, if the region is tall enough.
const REACH_RUNS: f32 = 2.5;

/// The bands of a patch: each one's place in its height, from -1 to 1, and whether faint ink
/// counts as the symbol's ends. They do not overlap much, so each is evidence of its own.
const BANDS: [(f32, bool); 9] = [
    (0.0, false),
    (-0.44, false),
    (0.44, true),
    (-0.22, true),
    (0.22, false),
    (-0.66, false),
    (0.66, false),
    (-0.85, true),
    (0.85, true),
];

pub(crate) fn fit_patches(context: &mut Context<'_>, patches: &mut [Patch]) {
    for index in context.budget.in_turn(patches.len()) {
        let patch = &mut patches[index];
        let is_likely =
            |patch: &Patch| patch.region.score >= MIN_REGION_SCORE && patch.bar_score >= MIN_BAR_SCORE;
        if context.can_fit()
            && probe::has_more(context, patch)
            && (is_likely(patch) || context.spares_nothing())
        {
            fit_patch(context, patch);
        }
    }
}

fn fit_patch(context: &mut Context<'_>, patch: &mut Patch) {
    let reach = (REACH_RUNS * patch.run).min(patch.region.half_height / 5.0);
    let mut patience = match patch.region.score {
        _ if context.spares_nothing() => BANDS.len(),
        ..GOOD_REGION_SCORE => 1,
        _ => BANDS_WITHOUT_HOPE,
    };
    let mut soft_reads = Vec::new();
    let mut supporters: Vec<Contest> = Vec::new();
    let after_first =
        (1..BANDS.len()).map(|index| 1 + (index - 1 + 2 * context.budget.turn) % (BANDS.len() - 1));
    let mut plan: Vec<(f32, bool)> = [0].into_iter().chain(after_first).map(|index| BANDS[index]).collect();
    for tried in 0.. {
        let Some(&(height, faint)) = plan.get(tried) else { break };
        let hopeful = patch.best_fit.as_ref().is_some_and(|best| best.evidence.misfit < HOPEFUL_MISFIT);
        if !context.can_fit() || (tried >= patience && !hopeful && soft_reads.is_empty()) {
            break;
        }
        let Some((band, core)) = patch.band(context.pyramid, height, reach) else { continue };
        let contest = fit_band(context, patch, &band, core, faint);
        if contest.as_ref().is_none_or(|contest| contest.evidence.misfit > 1.0)
            && (tried < 2 || !soft_reads.is_empty())
            && fit_code128(context, patch, &band, &mut soft_reads)
        {
            break;
        }
        let Some(contest) = contest else { continue };
        if patch.best_fit.as_ref().is_none_or(|best| contest.evidence.misfit < best.evidence.misfit) {
            patch.best_fit = Some(contest.clone());
        }
        if accept::counts(&contest.evidence) {
            // Where the label is creased or unevenly lit, its neighbours are the likeliest to agree.
            plan[tried + 1..].sort_by(|a, b| (a.0 - height).abs().total_cmp(&(b.0 - height).abs()));
            supporters.push(contest);
            if weigh(context, &supporters, patch.region.along(), Method::Fit) {
                context.budget.fit_work += context.budget.earned_per_read;
                if !probe::has_more(context, patch) {
                    break;
                }
                (patience, patch.best_fit) = (tried + BANDS_WITHOUT_HOPE, None);
            }
        }
    }
}

/// Adds the soft Code 128 in `band` to the `earlier` ones of other bands, and says whether that made a read.
fn fit_code128(
    context: &mut Context<'_>,
    patch: &Patch,
    band: &Band,
    earlier: &mut Vec<(Content, SoftBand)>,
) -> bool {
    context.tools.refiner.work += 1;
    let wanted = context.request.options.wants(Symbology::Code128);
    let read = wanted.then(|| fit::code128::read(band, patch.run / band.line.step.length())).flatten();
    let Some(read) = read.filter(|read| !context.symbols.contain(read.ends[0].lerp(read.ends[1], 0.5)))
    else {
        return false;
    };
    let lift = glare::lift(context.pyramid, read.ends, read.module);
    earlier.push((
        read.value.clone(),
        SoftBand { characters: read.characters, second_margin: read.second_margin, lift },
    ));
    let agreeing = earlier.iter().rev().map_while(|(value, band)| (*value == read.value).then_some(*band));
    let agreeing = Vec::from_iter(agreeing);
    let Some(surplus) = accept::soft_bands(&agreeing) else { return false };
    let votes = agreeing.len() as u32;
    let quad = outline::measure(context.pyramid, read.ends, patch.region.along(), read.module);
    let symbol = Symbol::new(read.value, quad, read.module, Support { method: Method::Fit, votes, surplus });
    context.believe(Symbol { fit: context.is_traced().then_some(read.trace), ..symbol });
    true
}

/// Fits the parts of `band` that have not been read yet.
pub(super) fn fit_band(
    context: &mut Context<'_>,
    patch: &mut Patch,
    band: &Band,
    core: Range<usize>,
    faint: bool,
) -> Option<Contest> {
    let options = context.request.options;
    context.tools.refiner.work += 2;
    let mut spans = fit::likeliest_spans(band, core, patch.run / band.line.step.length(), faint, options);
    spans.retain(|span| !context.symbols.contain(band.line.point((span.start + span.end) / 2.0)));
    let contest = fit::read(&mut context.tools.refiner, band, &spans, options)?;
    patch.looks_like_symbol |= contest.evidence.misfit < 1.0;
    Some(contest)
}

/// Believes the number of the last of `supporters` if they make its case, and says whether so.
pub(super) fn weigh(context: &mut Context<'_>, supporters: &[Contest], along: Point, method: Method) -> bool {
    let Some(last) = supporters.last() else { return false };
    let (agreeing, others): (Vec<_>, Vec<_>) =
        supporters.iter().partition(|other| other.value() == last.value());
    let strongest = agreeing.iter().max_by(|a, b| a.evidence.strength().total_cmp(&b.evidence.strength()));
    let best = strongest.unwrap_or(&last);
    let quad = outline::measure(context.pyramid, best.ends(), along, best.module());
    let value = last.value();
    let holds = |rival: &Candidate| {
        accept::holds_against_the_fit(rival.best.value.symbology, rival.votes(), rival.best.clarity)
    };
    let mut known = context.request.known.iter();
    let evidence = BandEvidence {
        agreeing: &agreeing.iter().map(|contest| contest.evidence).collect::<Vec<_>>(),
        is_contested: others.iter().any(|other| quad.contains(other.middle()))
            || context.poll.is_struck(value, &quad)
            || context.poll.rivals_of(value, &quad).any(holds),
        slanted_edge: 0.0,
        is_known: known.any(|(content, quad)| content == value && quad.contains(last.middle())),
    };
    // A slant only counts against it, so it is measured only for a fit that would do without one.
    let with_slant = |_| {
        let [slanted_edge, _] = slant::on_line(context.pyramid, best.ends(), &quad, best.module());
        accept::bands(&BandEvidence { slanted_edge, ..evidence })
    };
    let Some(surplus) = accept::bands(&evidence).and_then(with_slant) else { return false };
    let support = Support { method, votes: agreeing.len() as u32, surplus };
    let symbol = Symbol::new(value.clone(), quad, best.module(), support);
    context.believe(Symbol { fit: context.is_traced().then(|| best.trace(true)), ..symbol });
    true
}
