//! The lesson on a barcode of bars: one line, followed from light to meaning.

mod axis;
mod bands;
mod characters;
mod check;
mod guards;
mod light;
mod read;
mod scan;
mod vote;

use guardbar_vision::Reason;

use super::figure::{Figure, Panel, Pen, Tone};
use super::step::{Lesson, Secrecy, Step, Topic, Verdict};
use super::subject::Subject;
use super::{meaning, words};
use crate::explain::Region;
use crate::output::terminal_safe;
use axis::Axis;
pub use characters::rows;
use read::Read;
use scan::Scan;

pub fn lesson(subject: &Subject, secrecy: &Secrecy, region: Option<&Region>) -> Lesson {
    let scan = Scan::new(subject);
    // A line that breaks off keeps the secret too, since the vote would give it away.
    let is_secret = secrecy.revealed.is_some()
        && scan.read.as_ref().map_or(subject.detection().is_some(), |read| {
            !read.is_whole() || (0..read.characters().len()).any(|character| secrecy.hides(character))
        });
    let photo = photo(&scan, is_secret);
    let mut steps = vec![light::line(&scan, &photo)];
    if !scan.line.profile.is_empty() {
        steps.extend([light::brightness(&scan), light::runs(&scan)]);
    }
    match &scan.read {
        Some(read) if read.symbology.is_databar() => steps.push(characters::characters(&scan, read, secrecy)),
        Some(read) => {
            steps.extend(scan.fit.map(|fit| light::comparing(&scan, fit, is_secret)));
            steps.extend([guards::ruler(&scan, read), guards::direction(&scan, read)]);
            steps.extend(decoding(&scan, read, secrecy, &photo));
        }
        None => steps.push(no_barcode(&scan, &photo)),
    }
    if let Some(symbol) = subject.symbol().filter(|_| scan.read.is_some() || subject.detection().is_some()) {
        steps.push(vote::step(symbol, subject.detection()));
        steps.push(meaning::step(subject.detection(), &photo, region));
    }
    let cards = steps.iter().position(|step| matches!(step.topic, Topic::Digits | Topic::Characters));
    let why = cards
        .map_or_else(words::kept_secret, |index| words::kept_for_cards(index + 1, steps[index].topic.name()));
    for step in steps.iter_mut().filter(|step| is_secret && step.topic >= Topic::HiddenDigit) {
        *step = Step::new(step.topic, [why.clone()], Figure::note(photo.clone(), words::hidden()));
    }
    Lesson { steps, verdict: verdict(&scan), photo, line: Some([scan.axis.from, scan.axis.to]), is_secret }
}

/// The steps from the characters to their check, as far as the read came.
fn decoding(scan: &Scan<'_>, read: &Read, secrecy: &Secrecy, photo: &Panel) -> Vec<Step> {
    let reached = |topic: Topic, is_reached: bool, step: &dyn Fn() -> Step| {
        if is_reached && !read.is_from_wrong_end() {
            return step();
        }
        Step::new(topic, [words::not_reached()], Figure::note(photo.clone(), words::not_reached_note()))
    };
    let mut steps =
        vec![reached(characters::topic(read), true, &|| characters::characters(scan, read, secrecy))];
    if characters::has_hidden_digit(read) {
        steps.push(reached(Topic::HiddenDigit, read.is_whole(), &|| characters::hidden_digit(scan, read)));
    }
    let has_all_digits = read.fault().is_none_or(|fault| fault.reason == Reason::Check);
    steps.push(reached(Topic::Check, has_all_digits, &|| check::step(read, photo)));
    steps
}

fn no_barcode(scan: &Scan<'_>, photo: &Panel) -> Step {
    let (subject, mut photo) = (scan.subject, photo.clone());
    if subject.detection().is_some() || subject.own_line.is_some() {
        let figure = Figure::note(photo, words::line_finds_nothing());
        return Step::new(Topic::NoBarcode, [words::nothing_on_line()], figure);
    }
    let mut told = vec![words::nothing_in_picture()];
    if let Some(unread) = subject.shot.reading.unread.first() {
        photo.outline(unread.corners, Tone::AMBER, Pen::Dashed);
        told.push(words::looked_at_stripes(unread.hint));
    }
    Step::new(Topic::NoBarcode, told, Figure::note(photo, words::none_found()))
}

fn verdict(scan: &Scan<'_>) -> Verdict {
    let reported = scan.subject.detection();
    let is_own_line = scan.subject.own_line.is_some();
    let (words, is_read) = match (scan.read.as_ref().map(|read| (read, &read.outcome)), reported) {
        (Some((_, Ok(text))), Some(_)) if scan.fit.is_some() => (words::guess_is(terminal_safe(text)), true),
        // A line may hold only one row of a DataBar.
        (Some((read, _)), Some(found)) if read.symbology.is_databar() && !is_own_line => {
            (meaning::reported(found), true)
        }
        (Some((_, Ok(text))), Some(found)) if found.text == *text => {
            (words::line_reads(terminal_safe(text)), true)
        }
        (Some((_, Ok(text))), _) if is_own_line => (words::only_line_reads(terminal_safe(text)), false),
        (_, Some(found)) if !is_own_line => (meaning::reported(found), true),
        (Some((_, Ok(_))), _) => (words::none_read(), false),
        (Some((read, _)), _) if read.is_from_wrong_end() => (words::fails_wrong_end(), false),
        (Some((_, Err(fault))), _) => (characters::complaint(fault.reason).verdict, false),
        (None, _) if is_own_line => (words::line_finds_nothing(), false),
        (None, _) => (words::none_found(), false),
    };
    Verdict { words, is_read }
}

/// The picture with the line on it, and the place where the line fails.
fn photo(scan: &Scan<'_>, is_secret: bool) -> Panel {
    let mut photo = Panel::photo(scan.subject.bounds());
    if let Some(corners) = scan.subject.outline().filter(|_| is_secret) {
        /// Printed digits lie within this share of the symbol's width from its bars, on either side.
        const PRINT: f32 = 0.16;
        let axis = Axis::through(corners);
        let half_height = corners.iter().fold(0.0_f32, |most, &corner| most.max(axis.place(corner).y.abs()));
        for side in [-1.0, 1.0] {
            let (near, far) = (side * 0.6 * half_height, side * (half_height + PRINT));
            let cover = [(-0.08, near), (1.08, near), (1.08, far), (-0.08, far)];
            photo.patch(cover.map(|(along, below)| axis.point(along, below)), Tone::GREY, 1.0);
        }
    }
    if let Some(fault) = scan.read.as_ref().and_then(Read::fault) {
        let [start, end] = fault.ends.map(|end| scan.axis.place(end).x);
        let corners = [(start, -0.08), (end, -0.08), (end, 0.08), (start, 0.08)];
        photo.outline(corners.map(|(along, below)| scan.axis.point(along, below)), Tone::RED, Pen::Solid);
    }
    photo.curve([scan.axis.from, scan.axis.to], Tone::RED, Pen::Bold);
    photo
}
