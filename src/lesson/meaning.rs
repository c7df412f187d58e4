//! What the reported text means: in one line, and as the last step of every lesson.

use guardbar_codes::meaning::bracketed;
use guardbar_vision::Detection;

use super::figure::{Figure, LARGE, MEDIUM, Panel, Tone, area, wrapped};
use super::sentence::Sentence;
use super::step::{Step, Topic};
use super::words;
use crate::explain::{self, Meaning, Region};
use crate::output::terminal_safe;

/// More rows of facts would crowd the figure. The Scan view has them all.
const MOST_ROWS: usize = 6;
/// A longer value goes on in the next row, and does not shrink.
const ROW_LENGTH: usize = 64;

/// The verdict is one line. The last step has the whole text.
const VERDICT_LENGTH: usize = 60;

/// This much of a card shows how it is written, and leaves the type legible above its facts.
const CARD_LENGTH: usize = 160;

/// What the decoder reported, in one line.
pub fn reported(detection: &Detection) -> Sentence {
    let content = detection.content();
    if explain::link(&content).is_some() {
        words::decoder_reads_link(explain::gist(&content, VERDICT_LENGTH))
    } else {
        words::decoder_reads(explain::on_one_line(&content, VERDICT_LENGTH))
    }
}

pub fn step(detection: Option<&Detection>, photo: &Panel, region: Option<&Region>) -> Step {
    let Some(detection) = detection else {
        let figure = Figure::note(photo.clone(), words::nothing_reported());
        return Step::new(Topic::Meaning, [words::nothing_to_look_up()], figure);
    };
    let mut meaning = explain::of(detection, region);
    // Other ways of writing the number are more than a class needs.
    meaning.spellings.clear();
    let facts = fact_rows(&meaning, &detection.text);
    let mut chart = Panel::wide();
    let split = 430.0 - 40.0 * facts.len() as f32;
    let head = chart.row(0.0..split - 10.0);
    if meaning.parts.is_empty() {
        chart.wash(head, Tone::Accent);
        let text = match explain::card_name(&meaning) {
            Some(_) => explain::on_one_line(&detection.content(), CARD_LENGTH),
            None if detection.gs1 => bracketed(&detection.text),
            None => detection.text.clone(),
        };
        chart.paragraph(head.inset(14.0), 64.0, &terminal_safe(&text));
    }
    let room = |digits: &str, name: &str| digits.len().max(name.len() / 3) as f32 + 1.0;
    let total: f32 = meaning.parts.iter().map(|part| room(&part.digits, part.name)).sum();
    let mut done = 0.0;
    for part in &meaning.parts {
        let next = done + room(&part.digits, part.name) / total;
        let card = head.part(done..next, 0.0..1.0).inset(4.0);
        chart.wash(card, Tone::Accent);
        chart.figures(card.band(0.1..0.7), 72.0, &part.digits, Tone::Text);
        chart.caption(card.band(0.68..0.92).inset(4.0), MEDIUM, part.name, Tone::Muted);
        done = next;
    }
    chart.caption(chart.row(split..split + 56.0), LARGE, terminal_safe(&meaning.summary), Tone::Text);
    for (row, (name, value)) in facts.iter().enumerate() {
        let top = split + 68.0 + 40.0 * row as f32;
        chart.label(area(10.0..290.0, top..top + 36.0), MEDIUM, name, Tone::Muted);
        chart.label(area(300.0..1000.0, top..top + 36.0), MEDIUM, value, Tone::Text);
    }
    let told = match (&meaning.shop_label, meaning.issuer) {
        (Some(_), _) => words::meaning_of_shop_label(),
        _ if !meaning.fields.is_empty() => words::meaning_of_fields(),
        _ if explain::card_name(&meaning).is_some() => words::meaning_of_card(),
        (None, Some(_)) => words::meaning_of_product(),
        (None, None) => words::meaning_of_text(),
    };
    let mut told = vec![told];
    told.extend(chart.texts().any(|text| text.text.contains("GTIN")).then(words::meaning_of_gtin));
    Step::new(Topic::Meaning, told, chart)
}

/// Each row's label and value. Only the first row of a fact has a label.
fn fact_rows(meaning: &Meaning, shown: &str) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    for (name, value) in explain::statements(meaning, shown) {
        let is_in_heading = meaning.issuer == Some(value.as_str()) && meaning.summary.contains(&value);
        let value = terminal_safe(&value);
        // A long sum breaks best between its clauses.
        let clauses =
            if value.len() > ROW_LENGTH { value.split_inclusive("; ").collect() } else { vec![&*value] };
        let lines: Vec<String> =
            clauses.iter().flat_map(|clause| wrapped(&Vec::from_iter(clause.chars()), ROW_LENGTH)).collect();
        if !is_in_heading && rows.len() + lines.len() <= MOST_ROWS {
            let labels =
                [terminal_safe(&name).into_owned()].into_iter().chain(std::iter::repeat(String::new()));
            rows.extend(labels.zip(lines));
        }
    }
    rows
}
