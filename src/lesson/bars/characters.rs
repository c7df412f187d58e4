//! From widths to characters, and the digit that has no bars.

use guardbar_codes::ean::{FIRST_DIGIT_PARITY, L_WIDTHS, UPCE_PARITY};
use guardbar_vision::{Reason, Symbology};

use super::bands;
use super::read::{Part, Read};
use super::scan::Scan;
use crate::explain::bars::bits;
use crate::lesson::figure::{Area, LARGE, MEDIUM, Panel, Pen, SMALL, Target, Tone, area};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Secrecy, Step, Topic};
use crate::lesson::words;

pub fn topic(read: &Read) -> Topic {
    if read.symbology.is_retail() || read.symbology == Symbology::Itf {
        Topic::Digits
    } else {
        Topic::Characters
    }
}

pub fn characters(scan: &Scan<'_>, read: &Read, secrecy: &Secrecy) -> Step {
    const STRIP: std::ops::Range<f32> = 0.0..64.0;
    let (axis, characters, mut chart) = (scan.axis_along(read), read.characters(), Panel::wide());
    bands::strip(&mut chart, axis, STRIP);
    if scan.fit.is_some() {
        chart.block(chart.row(93.0..141.0), Tone::PAPER);
        for part in &read.parts {
            let place = axis.area(part.ends, 96.0..138.0);
            bands::bars(&mut chart, place, &part.trace.widths, part.trace.starts_with_bar);
        }
        chart.caption(chart.row(68.0..90.0), SMALL, words::bars_of_guess(), Tone::Muted);
    } else {
        bands::runs(&mut chart, scan, axis, 68.0..164.0);
    }
    // A DataBar's finders stand among its characters, and are the only guards with a wide run.
    let is_finder =
        |part: &Part| read.symbology.is_databar() && part.trace.pattern.iter().any(|&width| width > 1);
    let shown: Vec<&Part> = read.parts.iter().filter(|part| !part.is_guard() || is_finder(part)).collect();
    let cards: Vec<Area> = if read.symbology.is_retail() {
        characters.iter().map(|part| axis.area(part.ends, 168.0..306.0).inset(1.5)).collect()
    } else {
        // Four times as many columns as rows keeps the cards about square.
        let columns = (2.0 * (shown.len() as f32).sqrt()).ceil().max(6.0) as usize;
        let room = chart.row(if shown.len() > columns { 176.0..500.0 } else { 200.0..470.0 });
        room.cells(shown.len(), columns.min(shown.len())).map(|cell| cell.inset(3.0)).collect()
    };
    let (finders, cards): (Vec<_>, Vec<_>) =
        shown.into_iter().zip(cards).partition(|(part, _)| part.is_guard());
    for (part, card) in finders {
        chart.outline(axis.area(part.ends, STRIP).corners(), Tone::BLUE, Pen::Bold);
        chart.wash(card, Tone::Accent);
        draw_card(&mut chart, card, read, part, (words::finder_card().to_string(), Tone::Accent));
    }
    for (character, (part, card)) in cards.into_iter().enumerate() {
        let is_hidden = secrecy.hides(character);
        let answer = if is_hidden { ("?".into(), Tone::Accent) } else { (label(part), Tone::Text) };
        draw_card(&mut chart, card, read, part, answer);
        let name = if is_hidden {
            words::hidden_card(character + 1, part.widths())
        } else {
            words::card(character + 1, label(part), part.widths())
        };
        chart.targets.push(Target { character, area: card, name: Some(name.to_string()) });
        chart.targets.push(Target { character, area: axis.area(part.ends, 0.0..164.0), name: None });
    }
    if read.symbology.is_databar() {
        return Step::new(topic(read), about_databar(scan, read), chart);
    }
    let mut told = vec![how_characters_work(read.symbology)];
    if read.symbology.is_retail() {
        digit_table(&mut chart, &characters, secrecy);
        told.push(words::three_rows());
    }
    let is_told_later =
        |reason| reason == Reason::Check || reason == Reason::Parity && has_hidden_digit(read);
    if let Some(fault) = read.fault().filter(|fault| !is_told_later(fault.reason)) {
        bands::fault(&mut chart, axis, fault, STRIP);
        told.push(complaint(fault.reason).explanation);
    }
    Step::new(topic(read), told, chart)
}

/// A character's name. One that the decoder did not get as far as naming has its row in the table.
fn label(part: &Part) -> String {
    match part.trace.label.strip_prefix('#').filter(|row| !row.is_empty()) {
        Some(row) => words::table_row(row).to_string(),
        None => part.trace.label.clone(),
    }
}

fn draw_card(chart: &mut Panel, card: Area, read: &Read, part: &Part, (text, tone): (String, Tone)) {
    chart.wash(card, Tone::Muted);
    let inside = card.inset(2.0);
    chart.figures(inside.band(0.02..0.2), MEDIUM, part.widths(), Tone::Text);
    let answer = if read.symbology.is_retail() {
        bands::modules(chart, inside.band(0.22..0.4), part);
        chart.figures(inside.band(0.42..0.6), MEDIUM, part.bits(), Tone::Text);
        inside.band(0.62..0.98)
    } else {
        bands::modules(chart, inside.part(0.05..0.95, 0.24..0.54), part);
        inside.band(0.58..0.98)
    };
    chart.figures(answer, LARGE + 6.0, text, tone);
}

fn about_databar(scan: &Scan<'_>, read: &Read) -> Vec<Sentence> {
    let is_limited = read.symbology == Symbology::DataBarLimited;
    let finding = if is_limited { words::databar_limited() } else { words::databar_finders() };
    let mut told = vec![finding, words::databar_characters()];
    told.extend(scan.runs_backwards(read).then(words::databar_turned));
    told.extend(read.fault().map(|fault| match fault.reason {
        Reason::Check => words::databar_check_fails(),
        _ => words::databar_incomplete(),
    }));
    told
}

fn how_characters_work(symbology: Symbology) -> Sentence {
    match symbology {
        _ if symbology.is_retail() => words::retail_digits(),
        Symbology::Code128 => words::code128_characters(),
        Symbology::Code93 => words::code93_characters(),
        Symbology::Code39 => words::code39_characters(),
        Symbology::Codabar => words::codabar_characters(),
        Symbology::Itf => words::itf_digits(),
        _ => words::other_characters(),
    }
}

/// The three ways of drawing each digit, with those that were used lit.
fn digit_table(chart: &mut Panel, characters: &[&Part], secrecy: &Secrecy) {
    let (names, table) = (area(0.0..40.0, 320.0..500.0), area(40.0..1000.0, 320.0..500.0));
    let mut cells = table.cells(40, 10).map(|cell| cell.inset(2.0));
    (0..10).zip(&mut cells).for_each(|(digit, cell)| chart.figures(cell, 26.0, digit, Tone::Text));
    for (set, name) in ['L', 'G', 'R'].into_iter().zip(names.cells(4, 1).skip(1)) {
        chart.figures(name, 26.0, set, Tone::Text);
        for ((digit, mut widths), cell) in L_WIDTHS.into_iter().enumerate().zip(&mut cells) {
            if set == 'G' {
                widths.reverse();
            }
            let users = (0..characters.len()).filter(|&character| {
                let part = &characters[character].trace;
                !secrecy.hides(character) && part.set == Some(set) && part.label == digit.to_string()
            });
            let users: Vec<_> = users.map(|character| Target { character, area: cell, name: None }).collect();
            if !users.is_empty() {
                chart.wash(cell, Tone::Good);
                chart.outline(cell.corners(), Tone::Good, Pen::Solid);
            }
            chart.figures(cell.inset(3.0), 19.0, bits(&widths, set == 'R'), Tone::Text);
            chart.targets.extend(users);
        }
    }
}

pub struct Complaint {
    pub verdict: Sentence,
    pub explanation: Sentence,
}

pub fn complaint(reason: Reason) -> Complaint {
    let (verdict, explanation) = match reason {
        Reason::LineEnds => (words::fails_line_ends(), words::line_ends()),
        Reason::Guard => (words::fails_guard(), words::missing_guard()),
        Reason::Width => (words::fails_width(), words::wrong_width()),
        Reason::QuietZone => (words::fails_margin(), words::no_margin()),
        Reason::Reversed => (words::fails_wrong_end(), words::read_from_wrong_end()),
        Reason::Parity => (words::fails_rows(), words::impossible_rows()),
        Reason::Check => (words::fails_check(), words::check_fails()),
        Reason::Length => (words::fails_length(), words::wrong_length()),
        Reason::TooShort => (words::fails_too_short(), words::too_short()),
        _ => (words::fails_pattern(), words::no_such_pattern()),
    };
    Complaint { verdict, explanation }
}

pub fn has_hidden_digit(read: &Read) -> bool {
    matches!(read.symbology, Symbology::Ean13 | Symbology::UpcA | Symbology::UpcE)
}

/// The rows that a mask of the standard's tables stands for, such as `LGGLGL`.
pub fn rows(mask: u8) -> String {
    format!("{mask:06b}").replace('0', "L").replace('1', "G")
}

/// The rows of the first six digits, and the table in which they spell one more.
pub struct Hiding {
    pub rows: String,
    pub table: [String; 10],
}

impl Hiding {
    pub fn of(read: &Read) -> Self {
        let table = match read.symbology {
            // A UPC-E that begins with 1 has L and G exchanged.
            Symbology::UpcE if read.outcome.as_ref().is_ok_and(|text| text.starts_with('1')) => {
                UPCE_PARITY.map(|mask| mask ^ 0b11_1111)
            }
            Symbology::UpcE => UPCE_PARITY,
            _ => FIRST_DIGIT_PARITY,
        };
        let used = read.characters().iter().take(6).filter_map(|part| part.trace.set).collect();
        Self { rows: used, table: table.map(rows) }
    }

    pub fn digit(&self) -> Option<usize> {
        self.table.iter().position(|rows| *rows == self.rows)
    }
}

pub fn hidden_digit(scan: &Scan<'_>, read: &Read) -> Step {
    let (axis, hiding, mut chart) = (scan.axis_along(read), Hiding::of(read), Panel::wide());
    bands::strip(&mut chart, axis, 0.0..80.0);
    for (index, part) in read.characters().into_iter().enumerate() {
        let card = axis.area(part.ends, 88.0..230.0).inset(1.5);
        let tone = if index < 6 { Tone::Accent } else { Tone::Muted };
        chart.wash(card, tone);
        chart.figures(card.band(0.05..0.45), LARGE, &part.trace.label, Tone::Text);
        chart.figures(card.band(0.5..0.95), LARGE + 10.0, part.trace.set.unwrap_or(' '), tone);
    }
    let found = hiding.digit();
    let finding =
        found.map_or(words::rows_unknown(&hiding.rows), |digit| words::rows_spell(&hiding.rows, digit));
    chart.caption(chart.row(256.0..326.0), LARGE + 4.0, finding, Tone::of_outcome(found.is_some()));
    for (digit, (rows, cell)) in hiding.table.iter().zip(chart.row(356.0..496.0).cells(10, 10)).enumerate() {
        let cell = cell.inset(3.0);
        chart.wash(cell, if found == Some(digit) { Tone::Good } else { Tone::Muted });
        if found == Some(digit) {
            chart.outline(cell.corners(), Tone::Good, Pen::Bold);
        }
        chart.figures(cell.band(0.05..0.45).inset(4.0), MEDIUM, rows, Tone::Text);
        chart.figures(cell.band(0.45..0.95), LARGE + 6.0, digit, Tone::Text);
    }
    let mut told = vec![match read.symbology {
        Symbology::UpcE => words::hidden_last_digit(),
        _ => words::hidden_first_digit(),
    }];
    told.push(
        found.map_or(words::rows_not_in_table(&hiding.rows), |digit| {
            words::rows_in_table(&hiding.rows, digit)
        }),
    );
    told.extend((read.symbology == Symbology::UpcA && found == Some(0)).then(words::upca_drops_zero));
    Step::new(Topic::HiddenDigit, told, chart)
}
