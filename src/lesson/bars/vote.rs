//! The vote: the lines that the decoder laid, drawn on the barcode, and a tally of what they read.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use guardbar_vision::{Detection, LineTrace, Method, Point, Reason, SymbolTrace, Vote};

use super::axis::Axis;
use crate::lesson::figure::{Area, LARGE, Panel, Pen, SMALL, Tone, View, area};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;
use crate::output::terminal_safe;

/// Rival readings beyond this many share one row of the tally.
const MOST_RIVALS: usize = 2;
/// More lines than about this many would bury the barcode, so only every few of each party are drawn.
const MOST_DRAWN: usize = 24;
/// A party of no more lines than this is drawn whole, since the class will count them.
const FEW_LINES: usize = 4;

/// The lines that had one outcome.
struct Party<'a> {
    name: Sentence,
    lines: Vec<&'a LineTrace>,
    tone: Tone,
    pen: Pen,
}

pub fn step(symbol: &SymbolTrace, detection: Option<&Detection>) -> Step {
    let reported = detection.map(|found| found.text.as_str());
    let by_digit = detection.is_some_and(|found| found.method == Method::DigitVote);
    let height = if by_digit && !symbol.digit_votes.is_empty() { 350.0 } else { 500.0 };
    let (parties, mut chart) = (parties(symbol, detection), Panel::wide());
    draw_lines(&mut chart, area(0.0..540.0, 0.0..height), symbol, &parties);
    draw_tally(&mut chart, area(570.0..1000.0, 0.0..height), symbol.lines.len(), &parties);
    if by_digit {
        draw_digit_votes(&mut chart, symbol);
    }
    let count = |is_it: &dyn Fn(&str) -> bool| {
        symbol.lines.iter().filter(|line| line.text().is_some_and(is_it)).count()
    };
    let (agreeing, others) = (count(&|text| Some(text) == reported), count(&|text| Some(text) != reported));
    let outcome = match detection.map(|found| found.method) {
        Some(Method::Scanlines) if others == 0 => words::vote_unopposed(agreeing),
        Some(Method::Scanlines) => words::vote_won(agreeing, others),
        Some(Method::DigitVote) => words::vote_by_digit(),
        Some(_) => words::vote_undecided(),
        None if 2 * symbol.lines.iter().filter(|line| fails_check(line)).count() > symbol.lines.len() => {
            words::vote_check_failed()
        }
        None => words::vote_lost(),
    };
    let thinned = (symbol.lines.len() > MOST_DRAWN).then(words::vote_thinned);
    Step::new(Topic::Vote, Vec::from_iter([words::vote()].into_iter().chain(thinned).chain([outcome])), chart)
}

fn fails_check(line: &LineTrace) -> bool {
    line.best_attempt()
        .is_some_and(|tried| matches!(&tried.outcome, Err(fault) if fault.reason == Reason::Check))
}

/// Sorts the lines by what they read: the reported text, then its rivals, then those that failed.
fn parties<'a>(symbol: &'a SymbolTrace, detection: Option<&'a Detection>) -> Vec<Party<'a>> {
    let mut readers: BTreeMap<&str, Vec<&LineTrace>> = BTreeMap::new();
    let (mut unchecked, mut partial, mut blind) = (Vec::new(), Vec::new(), Vec::new());
    for line in &symbol.lines {
        match line.text() {
            Some(text) => readers.entry(text).or_default().push(line),
            None if fails_check(line) => unchecked.push(line),
            None if line.vote == Vote::Partial => partial.push(line),
            None => blind.push(line),
        }
    }
    let named = |text: &str| words::lines_that_read(terminal_safe(text));
    let winner = detection.map(|found| Party {
        name: if found.symbology.is_databar() { words::lines_that_read_row() } else { named(&found.text) },
        lines: readers.remove(found.text.as_str()).unwrap_or_default(),
        tone: Tone::GREEN,
        pen: Pen::Bold,
    });
    let mut rivals: Vec<_> = readers.into_iter().map(|(text, lines)| (named(text), lines)).collect();
    rivals.sort_by_key(|(_, lines)| Reverse(lines.len()));
    if rivals.len() > MOST_RIVALS {
        let rest = rivals.drain(MOST_RIVALS - 1..).flat_map(|(_, lines)| lines).collect();
        rivals.push((words::lines_that_read_other(), rest));
    }
    let rivals =
        rivals.into_iter().map(|(name, lines)| Party { name, lines, tone: Tone::RED, pen: Pen::Solid });
    let unchecked = (!unchecked.is_empty()).then(|| Party {
        name: words::lines_that_failed_check(),
        lines: unchecked,
        tone: Tone::AMBER,
        pen: Pen::Solid,
    });
    let failed = [
        Party { name: words::lines_that_broke_off(), lines: partial, tone: Tone::AMBER, pen: Pen::Dashed },
        Party { name: words::lines_that_read_nothing(), lines: blind, tone: Tone::GREY, pen: Pen::Dotted },
    ];
    winner.into_iter().chain(rivals).chain(unchecked).chain(failed).collect()
}

/// The symbol, straightened and paled, with each line where it crossed it.
fn draw_lines(chart: &mut Panel, area: Area, symbol: &SymbolTrace, parties: &[Party<'_>]) {
    let axis = Axis::through(symbol.corners);
    let reach =
        1.1 * symbol.corners.iter().fold(0.01_f32, |reach, &corner| reach.max(axis.place(corner).y.abs()));
    chart.view(View::new(area, 1, |across, down| axis.point(across, reach * (2.0 * down - 1.0))));
    chart.patch(area.corners(), Tone::PAPER, 0.55);
    // The winners come last, and so lie on top.
    for party in parties.iter().rev() {
        let stride = if party.lines.len() <= FEW_LINES { 1 } else { symbol.lines.len().div_ceil(MOST_DRAWN) };
        for line in party.lines.iter().step_by(stride) {
            let [from, to] = [line.from, line.to].map(|end| axis.place(end));
            let on_chart = |end: Point| {
                let along = end.x.clamp(0.0, 1.0);
                let share = if from.x == to.x { 0.0 } else { (along - from.x) / (to.x - from.x) };
                area.at(along, (0.5 + from.lerp(to, share).y / (2.0 * reach)).clamp(0.0, 1.0))
            };
            chart.curve([from, to].map(on_chart), party.tone, party.pen);
        }
    }
}

fn draw_tally(chart: &mut Panel, area: Area, total: usize, parties: &[Party<'_>]) {
    chart.label(area.band(0.0..0.1), 26.0, words::lines_in_all(total), Tone::Text);
    for (party, row) in parties.iter().zip(area.band(0.12..1.0).cells(parties.len().max(4), 1)) {
        chart.key(row.band(0.05..0.45), &party.name, party.tone, party.pen);
        let track = row.part(0.0..0.8, 0.48..0.85);
        chart.wash(track, Tone::Muted);
        chart.block(track.part(0.0..party.lines.len() as f32 / total.max(1) as f32, 0.0..1.0), party.tone);
        chart.figures(row.part(0.82..1.0, 0.4..0.93), LARGE, party.lines.len(), Tone::Text);
    }
}

fn draw_digit_votes(chart: &mut Panel, symbol: &SymbolTrace) {
    let count = symbol.digit_votes.len();
    for (digit, card) in symbol.digit_votes.iter().zip(chart.row(366.0..500.0).cells(count, count)) {
        let card = card.inset(2.0);
        chart.wash(card, Tone::Good);
        chart.figures(card.band(0.04..0.5), LARGE + 6.0, digit.digit, Tone::Text);
        chart.caption(card.band(0.52..0.74), SMALL, words::votes_for(digit.votes), Tone::Text);
        chart.caption(card.band(0.74..0.96), SMALL, words::votes_against(digit.against), Tone::Muted);
    }
}
