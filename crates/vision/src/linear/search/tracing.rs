//! Builds the trace, by reading the logged lines once more and keeping all that happens. Reading is
//! deterministic, so this is what happened the first time, which therefore need record nothing.

use super::context::Context;
use super::patch::Patch;
use super::symbols::Symbol;
use crate::find::Effort;
use crate::geometry::{Point, Quad};
use crate::linear::binarize::Cut;
use crate::linear::databar::{self, RowLine};
use crate::linear::line::Line;
use crate::linear::scanline::{LineReader, Tries, Try};
use crate::pyramid::Pyramid;
use crate::{Attempt, Failure, LineTrace, Options, PartTrace, Reason, Run, SymbolTrace, Symbology, Vote};

/// A failed try with this many parts has read some characters; with fewer it may be chance.
const PARTIAL_PARTS: usize = 3;
/// A line across a whole symbol covers this share of its width, also on a slant.
const MIN_SPAN: f32 = 0.7;
/// Bars that stay unread get every pass, and a frame has no time to read all those lines twice.
const MAX_LINES_OF_LIVE_MISS: usize = 12;

pub(super) fn of_symbol(context: &Context<'_>, reader: &mut LineReader, symbol: &Symbol) -> SymbolTrace {
    if symbol.content.symbology.is_databar() {
        let lines = symbol.row_lines.iter().map(|RowLine { scanline, attempt }| {
            scanline.load(context.pyramid, reader);
            let trace = line_trace(reader, &scanline.line, Vec::from_iter(attempt.clone()));
            LineTrace { sharpened: scanline.is_sharpened(), ..trace }
        });
        return SymbolTrace { lines: lines.collect(), ..SymbolTrace::at(symbol.quad.0) };
    }
    SymbolTrace {
        lines: lines_across(context, reader, &symbol.quad, Some(symbol)),
        digit_votes: symbol.digit_votes.clone(),
        fit: symbol.fit.clone(),
        ..SymbolTrace::at(symbol.quad.0)
    }
}

pub(super) fn of_patch(context: &Context<'_>, reader: &mut LineReader, patch: &Patch) -> SymbolTrace {
    let quad = patch.region.quad();
    SymbolTrace {
        lines: lines_across(context, reader, &quad, None),
        fit: patch.best_fit.as_ref().map(|contest| contest.trace(false)),
        ..SymbolTrace::at(quad.0)
    }
}

fn lines_across(
    context: &Context<'_>,
    reader: &mut LineReader,
    quad: &Quad,
    symbol: Option<&Symbol>,
) -> Vec<LineTrace> {
    let value = symbol.map(|symbol| &symbol.content);
    let laid = &context.lines[..symbol.map_or(context.lines.len(), |symbol| symbol.lines_before)];
    let nearest_to = |line: &Line, point: Point| {
        line.point(
            ((point - line.from).dot(line.step) / line.step.dot(line.step)).clamp(0.0, line.samples as f32),
        )
    };
    let nearest = |line: &Line| nearest_to(line, quad.centre());
    let crosses =
        |line: &&Line| quad.contains(nearest(line)) && line.step.unit().dot(quad.direction()).abs() > 0.7;
    // A line that was laid for a neighbour, and ends within a symbol that was read, had no vote on it.
    let had_a_chance = |line: &&Line| {
        let [start, end] = [0.0, 1.0].map(|side| nearest_to(line, quad.at(side, 0.5)));
        value.is_none() || start.distance(end) >= MIN_SPAN * quad.width()
    };
    let mut lines: Vec<&Line> = laid.iter().filter(crosses).filter(had_a_chance).collect();
    let down = quad.direction().turned();
    lines.sort_by(|a, b| nearest(a).dot(down).total_cmp(&nearest(b).dot(down)));
    let is_frame = matches!(context.request.effort, Effort::Frame { .. });
    let stride =
        if is_frame && symbol.is_none() { lines.len().div_ceil(MAX_LINES_OF_LIVE_MISS).max(1) } else { 1 };
    let trace = |line: &Line| {
        let mut trace =
            trace(reader, context.pyramid, line, context.request.options, |point| quad.contains(point));
        if trace.text().is_some_and(|text| value.is_none_or(|value| value.text != text)) {
            trace.vote = Vote::Disagrees;
        }
        trace
    };
    lines.into_iter().step_by(stride).map(trace).collect()
}

/// Reads the line from `from` to `to`, as far as it is in the picture.
pub(crate) fn trace_line(
    reader: &mut LineReader,
    pyramid: &Pyramid<'_>,
    from: Point,
    to: Point,
    options: &Options,
) -> LineTrace {
    // Enough for the longest symbols, and few enough to smooth the noise of a large picture.
    const SAMPLES: std::ops::Range<f32> = 300.0..1200.0;
    let length = from.distance(to).min((pyramid.full().width + pyramid.full().height) as f32);
    let spacing = if length < SAMPLES.start {
        0.5
    } else {
        ((length / SAMPLES.end) as usize + 1).next_power_of_two() as f32
    };
    match Line::within(pyramid, from, to, spacing) {
        Some(line) => {
            // The plain cut is shown unless the other comes farther.
            let traces = [Cut::Swings, Cut::MidGrey]
                .map(|cut| trace(reader, pyramid, &Line { cut, ..line }, options, |_| true));
            let progress = |trace: &LineTrace| {
                trace.best_attempt().map(|attempt| (attempt.outcome.is_ok(), attempt.parts.len()))
            };
            let [swings, plain] = traces;
            if progress(&swings) > progress(&plain) { swings } else { plain }
        }
        None => LineTrace {
            from,
            to,
            profile: vec![],
            sharpened: false,
            threshold: vec![],
            runs: vec![],
            attempts: vec![],
            vote: Vote::Nothing,
        },
    }
}

/// The trace of `line`, keeping to the tries whose middle is `relevant`.
fn trace(
    reader: &mut LineReader,
    pyramid: &Pyramid<'_>,
    line: &Line,
    options: &Options,
    relevant: impl Fn(Point) -> bool,
) -> LineTrace {
    let mut farthest: [Option<((bool, usize), Attempt)>; 2] = [None, None];
    reader.load(pyramid, line);
    reader.read(line, options, Tries::EveryGuard, |attempt| {
        let walk = attempt.walk;
        // Stray runs can imitate a few digits, but a real start has a quiet zone before it.
        let has_margin = walk.start <= 2 || walk.row.widths[walk.start - 1] > 5.0 * walk.steps[0].module;
        // Half of an EAN-13 imitates a short symbol right up to its quiet zone.
        let is_imitation = matches!(attempt.symbology, Symbology::Ean8 | Symbology::UpcE)
            && matches!(attempt.outcome, Err(Reason::QuietZone | Reason::Guard));
        let runs = (walk.at - walk.start).saturating_sub(if is_imitation { 8 } else { 0 });
        let progress = (attempt.outcome.is_ok(), if has_margin { 8 * runs } else { runs });
        let middle = line.point(attempt.middle());
        let best = &mut farthest[usize::from(attempt.backwards)];
        if relevant(middle) && best.as_ref().is_none_or(|(known, _)| progress > *known) {
            *best = Some((progress, describe(&attempt)));
        }
    });
    let mut attempts: Vec<Attempt> = farthest.into_iter().flatten().map(|(_, attempt)| attempt).collect();
    if let Some(read) = attempts.iter().position(|attempt| attempt.outcome.is_ok()) {
        attempts.truncate(read + 1);
    }
    if let Some(row) = databar::lone_line(reader.runs(), options, |sample| relevant(line.point(sample)))
        && attempts
            .iter()
            .all(|other| other.outcome.is_err() && (row.outcome.is_ok() || runs_in(other) < runs_in(&row)))
    {
        attempts = vec![row];
    }
    line_trace(reader, line, attempts)
}

fn runs_in(attempt: &Attempt) -> usize {
    attempt.parts.iter().map(|part| part.widths.len()).sum()
}

/// The trace of the `line` that `reader` has loaded.
fn line_trace(reader: &LineReader, line: &Line, attempts: Vec<Attempt>) -> LineTrace {
    let vote = match attempts.last() {
        Some(Attempt { outcome: Ok(_), .. }) => Vote::Agrees,
        _ if attempts.iter().any(|attempt| attempt.parts.len() >= PARTIAL_PARTS) => Vote::Partial,
        _ => Vote::Nothing,
    };
    let runs = reader.runs();
    LineTrace {
        from: line.from,
        to: line.to(),
        profile: reader.profile.clone(),
        sharpened: line.sharpen.is_some() || line.restored.is_some(),
        threshold: reader.binarizer.threshold(line.samples),
        runs: runs
            .edges
            .windows(2)
            .enumerate()
            .map(|(run, edges)| Run { start: edges[0], end: edges[1], dark: runs.is_dark(run) })
            .collect(),
        attempts,
        vote,
    }
}

fn describe(attempt: &Try<'_>) -> Attempt {
    let walk = attempt.walk;
    let parts = walk.steps.iter().map(|step| {
        let runs = step.first..step.first + step.pattern().len();
        // Where widths were counted, the walk's module is that of the whole symbol.
        let widths = attempt.widths(runs.clone());
        let swelling = widths.iter().sum::<f32>() / walk.row.widths[runs.clone()].iter().sum::<f32>();
        PartTrace {
            role: step.role,
            label: step.label.as_deref().map_or_else(|| format!("#{}", step.value), str::to_owned),
            set: step.set,
            start: attempt.place(runs.start),
            end: attempt.place(runs.end),
            starts_with_bar: (step.first - walk.start).is_multiple_of(2),
            widths,
            module: step.module * swelling,
            pattern: step.pattern().to_vec(),
            error: step.error,
        }
    });
    let failure = |&reason| Failure {
        start: attempt.place(walk.focus.start),
        end: attempt.place(walk.focus.end),
        reason,
    };
    Attempt {
        symbology: attempt.outcome.as_ref().map_or(attempt.symbology, |value| value.symbology),
        backwards: attempt.backwards,
        light_on_dark: attempt.light_on_dark(),
        parts: parts.collect(),
        outcome: attempt.outcome.as_ref().map(|value| value.text.clone()).map_err(failure),
    }
}
