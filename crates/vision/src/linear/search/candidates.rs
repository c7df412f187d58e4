//! Gathers the evidence on what scanlines have read, and has it judged.

use super::context::Context;
use super::patch::MODULES_PER_RUN;
use super::symbols::Symbol;
use super::{databar, strokes};
use crate::Method;
use crate::find::Support;
use crate::geometry::{Point, Quad};
use crate::linear::accept::{self, LineEvidence, SecondOpinion, Verdict};
use crate::linear::band::Band;
use crate::linear::binarize::Cut;
use crate::linear::fit::{self, Contest};
use crate::linear::line::Line;
use crate::linear::vote::{self, Ballot, Candidate, Fragments};
use crate::linear::{ends, glare, margins, outline};

/// A candidate with fewer votes than this gets more lines, laid along its own outline.
const AMPLE_VOTES: u32 = 5;
/// How many such lines.
const OWN_LINES: usize = 9;
/// A candidate with rivals may be in a stack. It gets a line for every so many modules of its height, up to a limit.
const STACK_LINE_MODULES: f32 = 1.5;
const MAX_STACK_LINES: usize = 160;
/// Only a candidate this clear is worth that.
const STACK_CLARITY: f32 = 0.6;

/// A sifted line takes in most of the height, so those of one candidate span only this share of it.
const SIFTED_SPREAD: f32 = 0.3;

/// The heights in an outline that lie farthest from its middle and still have bars on both sides.
const RIM_HEIGHTS: [f32; 2] = [0.12, 0.88];

/// Judges each candidate that has not been judged, the strongest first, and then what may be DataBar.
pub(super) fn judge_all(context: &mut Context<'_>) {
    while let Some(index) = context.poll.next_to_judge() {
        let candidate = context.poll.candidates[index].clone();
        let Ballot { line, module, .. } = candidate.best;
        if candidate.votes() < AMPLE_VOTES || context.poll.votes_against(index) > 0 {
            read_across(context, &candidate.quad, &line, module, OWN_LINES);
        }
        // If glare has changed some characters, these lines bring the true value in as a rival.
        if line.levelling.is_none() && is_under_glare(context, &candidate.best) {
            let levelled = line.through_glare(candidate.quad.down(), MODULES_PER_RUN * module);
            read_across(context, &candidate.quad, &levelled, module, OWN_LINES);
        }
        if context.poll.votes_against(index) > 0 && candidate.best.clarity >= STACK_CLARITY {
            let frame = context.poll.stack_outline(index);
            let lines = ((frame.height() / (STACK_LINE_MODULES * module)) as usize).clamp(1, MAX_STACK_LINES);
            read_across(context, &frame, &line, module, lines);
            context.poll.part_stack(&frame, frame.height() / lines as f32);
            context.poll.rows().for_each(|row| context.symbols.cut_to_row(&row.best.value, row.quad));
        }
        context.poll.mark_judged(index);
        if let Some(symbol) = judge(context, index) {
            context.believe(symbol);
        }
    }
    databar::collect(context);
}

fn is_under_glare(context: &Context<'_>, ballot: &Ballot) -> bool {
    accept::may_be_misled_by_glare(ballot.clarity, || {
        glare::lift(context.pyramid, ballot.ends, ballot.module)
    })
}

/// Lays `count` lines across `quad`, treated as `model` is.
fn read_across(context: &mut Context<'_>, quad: &Quad, model: &Line, module: f32, count: usize) {
    const OVERSHOOT_MODULES: f32 = 14.0;
    // Such a line must end in the margins, and its like have been laid at all heights.
    if model.restored.is_some() {
        return;
    }
    let area = quad.grown(OVERSHOOT_MODULES * module, 0.0);
    let cuts = [model.cut, if model.cut == Cut::MidGrey { Cut::Swings } else { Cut::MidGrey }];
    let cuts = if model.sharpen.is_some() { &cuts[..1] } else { &cuts };
    for index in 0..count {
        let down = (index as f32 + 0.5) / count as f32;
        let down = if model.sieve.is_some() { 0.5 + SIFTED_SPREAD * (down - 0.5) } else { down };
        let mut ends = [area.at(0.0, down), area.at(1.0, down)];
        if area.direction().dot(model.step) < 0.0 {
            ends.reverse();
        }
        if let Some(line) = Line::within(context.pyramid, ends[0], ends[1], model.step.length()) {
            let line = line.like(model);
            let line = model.sieve.map_or(line, |sieve| line.through_strokes(quad, sieve.keep));
            context.read_line(&line, cuts, quad.down(), &mut Fragments::default());
        }
    }
}

fn judge(context: &mut Context<'_>, index: usize) -> Option<Symbol> {
    let candidate = context.poll.candidates[index].clone();
    let (ballot, votes) = (&candidate.best, candidate.votes());
    let rows_in_picture = rows_in_picture(context, &candidate);
    let fills_picture = candidate.quad.height() + 2.0 * ballot.module.max(2.0) >= rows_in_picture as f32;
    let is_surely_whole = accept::is_surely_whole(&ballot.value, context.request.options);
    let evidence = LineEvidence {
        symbology: ballot.value.symbology,
        characters: ballot.characters,
        votes,
        against: context.poll.votes_against(index),
        rival_clarity: context.poll.rival_clarity(index),
        failed_checks: context.poll.failed_checks_in(&candidate),
        clarity: ballot.clarity,
        outlier: ballot.outlier,
        is_under_glare: is_under_glare(context, ballot),
        is_levelled: ballot.line.levelling.is_some(),
        is_counted: matches!(ballot.line.cut, Cut::Counted(_)),
        is_restored: ballot.line.restored.is_some(),
        margins: margins::measure(
            context.pyramid,
            &candidate.quad,
            &Vec::from_iter(candidate.ends()),
            ballot.module,
        ),
        ends: accept::may_be_cut_short(ballot.value.symbology, is_surely_whole, ballot.clarity)
            .then(|| ends::measure(context.pyramid, &candidate.quad, ballot.ends, ballot.module)),
        height: if fills_picture { f32::INFINITY } else { candidate.quad.height() / ballot.module },
        rows_in_picture,
    };
    if evidence.is_overturned() {
        context.symbols.withdraw(&ballot.value, &candidate.quad);
    }
    let (surplus, fit) = match accept::lines(&evidence) {
        Verdict::Accept(surplus) => (surplus, None),
        Verdict::Reject => return None,
        Verdict::AskTemplates => {
            let claim = ballot.claim.as_ref()?;
            // Glare that has misled the lines can mislead the templates too, but is weaker at the top or the foot.
            let rims = RIM_HEIGHTS.iter().filter(|_| evidence.is_under_glare);
            let lines = rims.map(|&height| moved_to(height, &candidate, claim.ends)).chain([ballot.line]);
            let doubts = lines
                .map(|line| fit::doubt(&band_around(context, &candidate, line), evidence.symbology, claim));
            (accept::lines_with_templates(&evidence, doubts)?, None)
        }
        Verdict::AskFit => {
            let band = band_around(context, &candidate, ballot.line);
            let contest = fit::check(
                &mut context.tools.refiner,
                &band,
                ballot.claim.as_ref()?,
                context.request.options,
            );
            let opinion = |contest: &Contest| SecondOpinion {
                agrees: *contest.value() == ballot.value,
                fit: contest.evidence,
            };
            let opinion = contest.as_ref().map(opinion);
            let surplus = accept::lines_with_fit(&evidence, opinion)?;
            let is_shown = context.is_traced()
                && !evidence.needs_no_help()
                && opinion.is_some_and(|opinion| opinion.agrees);
            (surplus, contest.filter(|_| is_shown).map(|contest| contest.trace(true)))
        }
    };
    let may_be_misled = ballot.line.sieve.is_some()
        || accept::may_be_misled_by_a_stroke(evidence.symbology, candidate.spread(), evidence.height);
    let is_struck =
        may_be_misled && accept::is_made_by_a_stroke(&strokes::measure(context, &candidate, &evidence));
    context.poll.candidates[index].is_struck = is_struck;
    if is_struck {
        return None;
    }
    let support = Support { method: Method::Scanlines, votes, surplus };
    Some(Symbol {
        fit,
        is_row: candidate.is_row,
        ..Symbol::new(ballot.value.clone(), candidate.quad, ballot.module, support)
    })
}

/// How many pixels the picture has along the candidate's bars.
fn rows_in_picture(context: &Context<'_>, candidate: &Candidate) -> u32 {
    let reach =
        context.pyramid.full().clip(candidate.best.middle(), candidate.quad.down(), f32::MIN, f32::MAX);
    reach.map_or(u32::MAX, |(first, last)| (last - first).round() as u32)
}

/// The grey levels around a `line` across the candidate.
fn band_around(context: &Context<'_>, candidate: &Candidate, line: Line) -> Band {
    const REACH_MODULES: f32 = 2.0;
    Band::sample(context.pyramid, line, candidate.quad.down() * (REACH_MODULES * candidate.best.module))
}

/// The candidate's best line at another `height`, with the symbol's `ends` at the same samples.
fn moved_to(height: f32, candidate: &Candidate, ends: [f32; 2]) -> Line {
    let (Candidate { quad, best, .. }, mut sides) = (candidate, [0.0, 1.0]);
    if (best.ends[1] - best.ends[0]).dot(quad.direction()) < 0.0 {
        sides.reverse();
    }
    let [start, end] = sides.map(|side| quad.at(side, height));
    let step = (end - start) * (1.0 / (ends[1] - ends[0]));
    Line { from: start - step * ends[0], step, ..best.line }
}

/// Judges what the vote on single digits elects.
pub(super) fn judge_fragments(context: &mut Context<'_>, fragments: &Fragments, along: Point) {
    for elected in fragments.elect() {
        let Some(surplus) = accept::digits(&elected.votes) else { continue };
        let outline = |ends: &[Point; 2]| outline::measure(context.pyramid, *ends, along, elected.module);
        let middle = outline(&elected.lines[elected.lines.len() / 2]);
        let outer = [elected.lines.first(), elected.lines.last()].into_iter().flatten().map(outline);
        let quad = outer.fold(middle, |whole, piece| {
            vote::joined(context.pyramid, &whole, &piece, elected.module).unwrap_or(whole)
        });
        let votes = elected.votes.iter().map(|digit| digit.votes).min().unwrap_or(0);
        let support = Support { method: Method::DigitVote, votes, surplus };
        let symbol =
            Symbol::new(elected.number.value(context.request.options), quad, elected.module, support);
        context.believe(Symbol { digit_votes: elected.votes, ..symbol });
    }
}
