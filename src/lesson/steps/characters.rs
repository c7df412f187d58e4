//! From runs to characters: steps 4 to 6.

use guardbar_codes::ean::{FIRST_DIGIT_PARITY, L_WIDTHS, UPCE_PARITY};
use guardbar_vision::{Reason, Role, Symbology};

use super::{LARGE, SMALL, Secrecy, Step, light, mark_failure};
use crate::lesson::Subject;
use crate::lesson::figure::{Figure, Tone, at_least};
use crate::lesson::subject::{self, Character};
use crate::meaning::bars::bits;

/// The share of the axis that the row names of a table take.
const TABLE_LEFT: f32 = 0.04;
const ROW: f32 = 22.0;

pub(super) fn guards(subject: &Subject) -> Step {
    const TITLE: &str = "Guards and the module";
    let parts = subject.parts();
    let Some(first) = parts.first() else {
        return Step::new(
            TITLE,
            "A barcode begins with a blank margin and a guard of known bars. Nothing on this line looks like that.",
            Figure::note("no guard found"),
        );
    };
    let mut figure = Figure::new(72.0);
    let module = |guard: &Character<'_>| format!("{:.1} px", guard.part.module * subject.pixels_per_sample());
    for guard in parts.iter().filter(|part| part.part.role == Role::Guard) {
        draw_bars(subject, &mut figure, guard, [0.0, 30.0], Tone::Accent);
        figure.text(at_least(guard.across, 0.09), 42.0, SMALL, guard.part.label.clone(), Tone::Accent);
        figure.text(at_least(guard.across, 0.09), 61.0, SMALL, module(guard), Tone::Text);
    }
    let words = mark_failure(subject, &mut figure, [0.0, 30.0], &[Reason::Guard, Reason::QuietZone]).map_or_else(
        || {
            let kind = subject.symbology().map_or("barcode", Symbology::name);
            format!("The guards are the same in every {kind}, so they work as a ruler. They give the module, the width of the thinnest bar: here {}. Every other width is measured in modules.", module(first))
        },
        str::to_owned,
    );
    Step::new(TITLE, words, figure)
}

/// The bars of a part at their measured widths.
fn draw_bars(subject: &Subject, figure: &mut Figure, character: &Character<'_>, down: [f32; 2], tone: Tone) {
    let (part, [left, right]) = (character.part, character.across);
    let total: f32 = part.widths.iter().sum();
    let leftwards = subject.reads_leftwards();
    let x = |done: f32| {
        if leftwards { right - (right - left) * done / total } else { left + (right - left) * done / total }
    };
    let mut done = 0.0;
    for (index, width) in part.widths.iter().enumerate() {
        if index.is_multiple_of(2) == part.starts_with_bar {
            figure.block([x(done).min(x(done + width)), x(done).max(x(done + width))], down, tone);
        }
        done += width;
    }
}

pub(super) fn characters(subject: &Subject, secrecy: &Secrecy) -> Step {
    let is_retail = subject.symbology().is_some_and(Symbology::is_retail);
    let title = if is_retail || subject.symbology().is_none() { "The digits" } else { "The characters" };
    if subject.parts().is_empty() {
        return Step::not_reached(title);
    }
    let mut figure = subject
        .fit()
        .map_or_else(Figure::default, |fit| light::fitted_curves(subject, fit, secrecy.hides_any(subject)));
    let cells = [figure.height, figure.height + 76.0];
    let characters = subject.characters();
    for (index, character) in characters.iter().enumerate() {
        let inset = (character.across[1] - character.across[0]) * 0.025;
        let across = [character.across[0] + inset, character.across[1] - inset];
        figure.wash(across, cells, if secrecy.pointed == Some(index) { Tone::Accent } else { Tone::Muted });
        let across = [across[0] + 2.0 * inset, across[1] - 2.0 * inset];
        figure.text(across, cells[0] + 11.0, SMALL, character.widths(), Tone::Text);
        figure.text(across, cells[0] + 30.0, SMALL, character.bits(), Tone::Muted);
        let (label, tone) = if secrecy.hides(index) {
            ("?", Tone::Accent)
        } else {
            (character.part.label.as_str(), Tone::Text)
        };
        figure.text(across, cells[0] + 57.0, LARGE, label, tone);
    }
    figure.height = cells[1];
    let failure = mark_failure(
        subject,
        &mut figure,
        cells,
        &[Reason::Width, Reason::Pattern, Reason::LineEnds, Reason::TooShort],
    );
    if is_retail {
        digit_table(&mut figure, &characters, secrecy);
    }
    Step::new(title, failure.map_or_else(|| about_characters(subject), str::to_owned), figure)
}

fn about_characters(subject: &Subject) -> String {
    if let Some(fit) = subject.fit() {
        let [best, next] = [&fit.best, &fit.runner_up].map(|candidate| 100.0 * candidate.residual);
        return format!(
            "The picture is too blurred to measure, so the decoder blurs possible codes in the same way and compares curves. The best is off by {best:.1}% and the runner-up by {next:.1}%."
        );
    }
    match subject.symbology() {
        Some(Symbology::Code128) => "Each character is three bars and three spaces, 11 modules in all. A table of 107 patterns says which one it is.",
        Some(Symbology::Code93) => "Each character is three bars and three spaces, 9 modules in all. A table of 48 patterns says which one it is.",
        Some(Symbology::Code39) => "Each character is five bars and four spaces, of which three are wide (3) and six narrow (1). A table says which one it is.",
        Some(Symbology::Codabar) => "Each character is four bars and three spaces, each narrow (1) or wide (3). A table says which one it is.",
        Some(Symbology::Itf) => "Digits come in pairs: five bars spell the first and the five spaces between them the second. Two of each five are wide (3).",
        _ => "Each digit is two bars and two spaces, 7 modules in all. Write 1 for each black module and 0 for each white one, and find those seven bits in the table.",
    }
    .into()
}

/// The cell of column `digit` in a table of ten.
fn column(digit: usize) -> [f32; 2] {
    [digit as f32 + 0.04, digit as f32 + 0.96].map(|place| TABLE_LEFT + (1.0 - TABLE_LEFT) * place / 10.0)
}

/// Adds the L/G/R table under `figure`, with the rows that were used lit.
fn digit_table(figure: &mut Figure, characters: &[Character<'_>], secrecy: &Secrecy) {
    let top = figure.height + 6.0;
    (0..10)
        .for_each(|digit| figure.text(column(digit), top + ROW / 2.0, 18.0, digit.to_string(), Tone::Text));
    for (row, set) in [(1.0, 'L'), (2.0, 'G'), (3.0, 'R')] {
        let down = [top + row * ROW + 1.0, top + (row + 1.0) * ROW - 1.0];
        figure.text([0.0, TABLE_LEFT], top + (row + 0.5) * ROW, 18.0, set, Tone::Text);
        for (digit, mut widths) in L_WIDTHS.into_iter().enumerate() {
            if set == 'G' {
                widths.reverse();
            }
            let is_it = |index: &usize| {
                !secrecy.hides(*index)
                    && characters
                        .get(*index)
                        .is_some_and(|it| it.part.set == Some(set) && it.part.label == digit.to_string())
            };
            let (pointed, used) = (
                secrecy.pointed.as_ref().is_some_and(is_it),
                (0..characters.len()).any(|index| is_it(&index)),
            );
            let bits = bits(&widths, set == 'R');
            if used {
                figure.wash(column(digit), down, if pointed { Tone::Accent } else { Tone::Good });
            }
            let tone = if used || secrecy.revealed.is_some() { Tone::Text } else { Tone::Muted };
            figure.text(
                column(digit),
                top + (row + 0.5) * ROW,
                SMALL,
                if pointed { format!("[{bits}]") } else { bits },
                tone,
            );
        }
    }
    figure.height = top + 4.0 * ROW;
}

pub(super) fn parity(subject: &Subject) -> Step {
    const TITLE: &str = "Direction and parity";
    let (characters, failure) = (subject.characters(), subject.failure().map(|(_, failure)| failure.reason));
    let symbology = match (subject.symbology(), failure) {
        (Some(symbology), None | Some(Reason::Check | Reason::Parity | Reason::Reversed)) => symbology,
        _ => return Step::not_reached(TITLE),
    };
    let mut figure = Figure::default();
    let turn = failed_try(subject, &mut figure);
    if !symbology.is_retail() {
        let figure = Figure::note(if turn.is_empty() { "read from the left" } else { "read from the right" });
        return Step::new(
            TITLE,
            format!(
                "{turn}{symbology} has no hidden digit. Its start looks different from its stop, and that tells the scanner which way to read."
            ),
            figure,
        );
    }
    let top = figure.height;
    for character in &characters {
        figure.text(character.across, top + 16.0, LARGE, character.part.set.unwrap_or(' '), Tone::Accent);
    }
    figure.height += 34.0;
    let sets: String = characters.iter().filter_map(|character| character.part.set).take(6).collect();
    let words = match (
        mark_failure(subject, &mut figure, [top, top + 32.0], &[Reason::Parity, Reason::Reversed]),
        symbology,
    ) {
        (Some(failure), _) => failure.to_owned(),
        (None, Symbology::Ean8) => {
            "An EAN-8 has no hidden digit: its left half is all L and its right half all R.".into()
        }
        (None, Symbology::UpcE) => match parity_table(&mut figure, &UPCE_PARITY, &sets) {
            Some(digit) => format!(
                "The check digit has no bars of its own. It hides in the choice of sets: {sets} means {digit}."
            ),
            None => format!(
                "The first and the last digit have no bars of their own. They hide in the choice of sets, {sets}."
            ),
        },
        (None, _) => {
            let digit = parity_table(&mut figure, &FIRST_DIGIT_PARITY, &sets).unwrap_or(0);
            let upca = if digit == 0 { " A UPC-A leaves that 0 out." } else { "" };
            format!(
                "The bars spell only 12 digits. The first one hides in the sets of the left half: {sets} means {digit}.{upca}"
            )
        }
    };
    Step::new(TITLE, format!("{turn}{words}"), figure)
}

/// For a symbol that was read from the right, draws the try from the left and tells of the turn.
fn failed_try(subject: &Subject, figure: &mut Figure) -> &'static str {
    if !subject.reads_leftwards() {
        return "";
    }
    let forwards = subject.line.attempts.iter().find(|attempt| !attempt.backwards);
    let Some(attempt) = forwards
        .filter(|attempt| attempt.outcome.as_ref().is_err_and(|failure| failure.reason == Reason::Reversed))
    else {
        return "From the left nothing reads, so the scanner turns round and reads from the right. ";
    };
    let tried = subject.parts_of(attempt);
    for character in tried.iter().filter(|character| character.part.role != Role::Guard) {
        figure.wash(character.across, [0.0, 30.0], Tone::Bad);
        figure.text(character.across, 15.0, LARGE, character.part.set.unwrap_or(' '), Tone::Bad);
    }
    figure.text(
        [tried.last().map_or(0.0, |last| last.across[1]), 1.0],
        15.0,
        SMALL,
        "from the left: all G, so turn round",
        Tone::Bad,
    );
    figure.height = 34.0;
    "Read from the left, every digit is a G. No barcode begins so: it is upside down, and the scanner turns round. "
}

/// Adds a table of parity patterns under `figure`, and gives the digit whose pattern is `sets`.
fn parity_table(figure: &mut Figure, patterns: &[u8; 10], sets: &str) -> Option<usize> {
    let spelt = patterns.map(subject::sets);
    let (top, found) = (figure.height + 4.0, spelt.iter().position(|pattern| pattern == sets));
    for (digit, pattern) in spelt.into_iter().enumerate() {
        let is_it = found == Some(digit);
        if is_it {
            figure.wash(column(digit), [top, top + 2.0 * ROW], Tone::Good);
        }
        let tone = if is_it { Tone::Text } else { Tone::Muted };
        figure.text(column(digit), top + ROW / 2.0, SMALL, pattern, tone);
        figure.text(
            column(digit),
            top + 1.5 * ROW,
            18.0,
            if is_it { format!("[{digit}]") } else { digit.to_string() },
            tone,
        );
    }
    figure.height = top + 2.0 * ROW;
    found
}
