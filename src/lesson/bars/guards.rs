//! What the ends of a barcode tell: the width of a module, and which way to read.

use super::axis::Axis;
use super::bands;
use super::read::{Part, Read};
use super::scan::Scan;
use crate::lesson::figure::{Area, LARGE, MEDIUM, Panel, Pen, SMALL, Tone, WIDTH, area};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;

/// Thin runs look unequal once the widest is this many times the narrowest.
const UNEVEN: f32 = 1.5;

/// Each guard magnified, as it lies in the picture, with the module that it gives.
pub fn ruler(scan: &Scan<'_>, read: &Read) -> Step {
    let mut guards: Vec<Part> = read.parts.iter().filter(|part| part.is_guard()).cloned().collect();
    if scan.runs_backwards(read) {
        guards = guards.iter().rev().map(Part::reversed).collect();
    }
    let mut chart = Panel::wide();
    bands::strip(&mut chart, scan.axis, 0.0..100.0);
    let columns = chart.row(170.0..500.0).cells(guards.len(), guards.len());
    let (mut modules, mut is_uneven) = (Vec::new(), false);
    for (guard, column) in guards.iter().zip(columns) {
        let place = scan.axis.area(guard.ends, 0.0..100.0);
        let share = (60.0 * guard.trace.pattern.len() as f32 / column.width()).min(0.9);
        let large = column.part(0.5 - share / 2.0..0.5 + share / 2.0, 0.0..0.55);
        chart.outline(place.corners(), Tone::BLUE, Pen::Bold);
        let funnel = [place.at(0.0, 1.0), place.at(1.0, 1.0), large.at(1.0, 0.0), large.at(0.0, 0.0)];
        chart.patch(funnel, Tone::Accent, 0.15);
        // The mean is taken of the widths as they are printed, so that the class gets the same.
        let widths: Vec<f32> = guard.pixels().iter().map(|width| (10.0 * width).round() / 10.0).collect();
        let mut thin: Vec<f32> = Vec::new();
        bands::rim(&mut chart, large);
        let runs = bands::bars(&mut chart, large, &guard.pixels(), guard.trace.starts_with_bar);
        chart.outline(large.corners(), Tone::GREY, Pen::Fine);
        for ((run, width), &modules) in runs.into_iter().zip(widths).zip(&guard.trace.pattern) {
            thin.extend((modules == 1).then_some(width));
            let room = Area { top: large.bottom + 6.0, bottom: large.bottom + 38.0, ..run }.at_least(26.0);
            let tone = if modules == 1 { Tone::Accent } else { Tone::Muted };
            chart.figures(room.inset(2.0), MEDIUM, format!("{width:.1}"), tone);
        }
        let module = format!("{:.1}", thin.iter().sum::<f32>() / thin.len().max(1) as f32);
        chart.caption(column.band(0.72..0.82), 18.0, words::thin_runs_average(), Tone::Muted);
        chart.caption(column.band(0.82..0.97), LARGE - 4.0, words::so_many_pixels(&module), Tone::Text);
        modules.push(module);
        is_uneven |= thin.iter().any(|wide| thin.iter().any(|narrow| *wide > UNEVEN * narrow));
    }
    let mut told = vec![words::guards(read.symbology)];
    told.extend(modules.first().map(words::module));
    told.extend(is_uneven.then(words::guards_uneven));
    told.extend(scan.fit.map(|_| words::guards_of_guess()));
    told.extend(read.light_on_dark.then(words::light_on_dark));
    Step::new(Topic::Ruler, told, chart)
}

/// The try from the left, and under it the try with the strip turned round.
pub fn direction(scan: &Scan<'_>, read: &Read) -> Step {
    let (own, other) = (opening(read, &read.parts), opening_from_other_end(scan, read));
    let (backwards, is_right_end) = (scan.runs_backwards(read), !read.is_from_wrong_end());
    let mut tries = [Try { opening: &own, is_right_end }, Try { opening: &other, is_right_end: false }];
    if backwards {
        tries.reverse();
    }
    let mut chart = Panel::wide();
    let second = if backwards || !is_right_end { words::turned_round() } else { words::if_turned_round() };
    tries[0].draw(&mut chart, read, scan.axis, words::first_try(), 0.0);
    tries[1].draw(&mut chart, read, scan.axis.turned(), second, 256.0);

    let clue = |opening: &[Part]| {
        opening.first().map(|part| if read.begins_odd() { part.inked().to_string() } else { part.widths() })
    };
    let start = clue(&own).unwrap_or_default();
    let rule =
        if read.begins_odd() { words::odd_rule(read.symbology) } else { words::start_rule(read.symbology) };
    let outcome = match (read.begins_odd(), backwards, clue(&other)) {
        _ if !is_right_end => words::only_wrong_end(start),
        (true, false, _) => words::odd_at_left(start),
        (true, true, Some(wrong)) => words::odd_after_turning(wrong, start),
        (true, true, None) => words::odd_after_failing(start),
        (false, false, _) => words::start_at_left(start),
        (false, true, Some(wrong)) => words::start_after_turning(wrong, start),
        (false, true, None) => words::start_after_failing(start),
    };
    Step::new(Topic::Direction, [rule, outcome], chart)
}

/// Of `parts`, those that show which end this is: the digits before the centre, or the first guard.
fn opening(read: &Read, parts: &[Part]) -> Vec<Part> {
    if read.begins_odd() {
        parts.iter().skip(1).take_while(|part| !part.is_guard()).cloned().collect()
    } else {
        parts.iter().take(1).cloned().collect()
    }
}

/// What a reader meets at the far end of `read`. Empty if the line can make nothing of that end.
fn opening_from_other_end(scan: &Scan<'_>, read: &Read) -> Vec<Part> {
    if read.is_whole() {
        return opening(read, &read.parts.iter().rev().map(Part::reversed).collect::<Vec<_>>());
    }
    let mut tries = scan.line.attempts.iter().map(|attempt| Read::of_attempt(attempt, &scan.line));
    let other = tries.find(|other| {
        read.begins_odd()
            && other.is_from_wrong_end()
            && scan.runs_backwards(other) != scan.runs_backwards(read)
    });
    other.map_or_else(Vec::new, |other| opening(read, &other.parts))
}

struct Try<'a> {
    opening: &'a [Part],
    is_right_end: bool,
}

impl Try<'_> {
    fn draw(&self, chart: &mut Panel, read: &Read, axis: Axis, heading: Sentence, top: f32) {
        let (tone, cards) = (Tone::of_outcome(self.is_right_end), top + 108.0..top + 236.0);
        chart.label(chart.row(top..top + 32.0), MEDIUM, heading, Tone::Text);
        bands::strip(chart, axis, top + 36.0..top + 102.0);
        let mut taken = area(0.0..0.0, cards.clone());
        for (index, part) in self.opening.iter().enumerate() {
            let place = axis.area(part.ends, cards.clone());
            let card = if read.begins_odd() { place.inset(1.5) } else { place.at_least(260.0) };
            chart.wash(card, if index == 0 { tone } else { Tone::Muted });
            bands::modules(chart, card.band(0.04..0.36).inset(3.0), part);
            if read.begins_odd() {
                let kind = if part.inked().is_multiple_of(2) { words::even() } else { words::odd() };
                // A large, bare number would be taken for the digit.
                chart.caption(card.band(0.42..0.64), SMALL, words::so_many_black(part.inked()), Tone::Text);
                chart.caption(card.band(0.66..0.94), MEDIUM + 2.0, kind, Tone::Text);
            } else {
                chart.figures(card.band(0.45..0.9).inset(6.0), 26.0, part.widths(), Tone::Text);
            }
            if index == 0 {
                let on_strip = Area { top: top + 36.0, bottom: top + 102.0, ..place };
                chart.outline(
                    on_strip.corners(),
                    if self.is_right_end { Tone::GREEN } else { Tone::RED },
                    Pen::Bold,
                );
                taken.left = card.left;
            }
            taken.right = card.right;
        }
        let verdict = match (self.opening.is_empty(), self.is_right_end) {
            (true, _) => words::no_start_here(),
            (false, true) => words::right_end(),
            (false, false) => words::wrong_end(),
        };
        let free = if taken.left > WIDTH - taken.right { 0.0..taken.left } else { taken.right..WIDTH };
        chart.caption(area(free, cards).inset(12.0), LARGE - 4.0, verdict, tone);
    }
}
