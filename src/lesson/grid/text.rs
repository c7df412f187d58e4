//! From the mended bytes to the text.

use guardbar_codes::matrix::{Decoding, Mode, Segment};
use guardbar_vision::{Detection, Symbology};

use super::squares::{self, Shades};
use crate::lesson::figure::{LARGE, MEDIUM, Panel, SMALL, Tone};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;
use crate::output::terminal_safe;

/// More cards than this would be too small to read.
const MOST_CARDS: usize = 10;
/// The bits with which a QR Code names a mode.
const MODE_BITS: usize = 4;

/// Some bits of the message, and what they stand for.
struct Card {
    bits: String,
    meaning: String,
    /// Whether it says something about the text, and is no part of it.
    is_heading: bool,
}

pub fn step(decoding: &Decoding, found: &Detection) -> Step {
    let stream: String = decoding.data.iter().map(|byte| format!("{byte:08b}")).collect();
    let (mut cards, how) = match decoding.segments.first() {
        Some(segment) if found.symbology == Symbology::QrCode => qr_cards(&stream, segment),
        _ => data_matrix_cards(&decoding.data, decoding.segments.first()),
    };
    let is_cut = cards.len() > MOST_CARDS || decoding.segments.len() > 1;
    cards.truncate(MOST_CARDS);
    let mut chart = Panel::wide();
    for (card, cell) in cards.iter().zip(chart.row(0.0..320.0).cells(MOST_CARDS, MOST_CARDS / 2)) {
        let cell = cell.inset(4.0);
        chart.wash(cell, if card.is_heading { Tone::Accent } else { Tone::Muted });
        squares::bits(&mut chart, cell.band(0.02..0.3).inset(5.0), &card.bits, Shades::PLAIN);
        let value = u32::from_str_radix(&card.bits, 2).unwrap_or(0);
        chart.figures(cell.band(0.3..0.54), MEDIUM, format!("= {value}"), Tone::Muted);
        if card.is_heading {
            chart.caption(cell.band(0.54..0.96).inset(5.0), MEDIUM, &card.meaning, Tone::Accent);
        } else {
            chart.figures(cell.band(0.54..0.96).inset(3.0), LARGE + 10.0, &card.meaning, Tone::Text);
        }
    }
    let whole = chart.row(if cards.len() > MOST_CARDS / 2 { 330.0 } else { 170.0 }..500.0).inset(4.0);
    chart.wash(whole, Tone::Good);
    chart.caption(whole.band(0.02..0.2), SMALL + 2.0, words::message_is(), Tone::Muted);
    chart.paragraph(whole.band(0.18..1.0).inset(10.0), 52.0, &terminal_safe(&found.text));
    let mut told = how;
    // A Data Matrix keeps its message bytes in order, however many blocks it has.
    if found.symbology == Symbology::QrCode && decoding.blocks.len() > 1 {
        told.insert(1, words::bytes_regrouped());
    }
    told.extend(is_cut.then(words::only_the_beginning));
    Step::new(Topic::Text, told, chart)
}

/// A character as a card shows it.
fn shown(characters: &str) -> String {
    if characters == " " { words::space().to_string() } else { terminal_safe(characters).into_owned() }
}

/// The cards of a QR Code's first segment: its mode, its count, and its characters.
fn qr_cards(stream: &str, segment: &Segment) -> (Vec<Card>, Vec<Sentence>) {
    // The bits of a group of one character, of two, and so on.
    let (widths, name, how): (&[usize], _, _) = match segment.mode {
        Mode::Numeric => (&[4, 7, 10], words::packed_as_digits(), words::qr_digits()),
        Mode::Alphanumeric => (&[6, 11], words::packed_as_capitals(), words::qr_capitals()),
        Mode::Byte => (&[8], words::packed_as_bytes(), words::qr_bytes()),
        _ => (&[13], words::packed_as_ideographs(), words::qr_ideographs()),
    };
    let letters: Vec<char> = segment.text.chars().collect();
    let groups =
        (0..segment.count).step_by(widths.len()).map(|first| first..segment.count.min(first + widths.len()));
    let body: usize = groups.clone().map(|group| widths[group.len() - 1]).sum();
    // A Chinese segment has a second mode after the first.
    let mode_end = segment.bits.start + MODE_BITS * if segment.mode == Mode::Hanzi { 2 } else { 1 };
    let mut at = segment.bits.end.saturating_sub(body);
    let heading = |bits: &str, meaning: Sentence| Card {
        bits: bits.into(),
        meaning: meaning.to_string(),
        is_heading: true,
    };
    let mut cards = Vec::from_iter(stream.get(segment.bits.start..mode_end).map(|bits| heading(bits, name)));
    // An escaped character takes more room than its count says, and then the groups cannot be placed.
    let Some(count) =
        stream.get(mode_end..at).filter(|bits| usize::from_str_radix(bits, 2) == Ok(segment.count))
    else {
        return (cards, vec![words::qr_text(), how]);
    };
    cards.push(heading(count, words::count_follows(segment.count)));
    let mut is_in_step = true;
    for group in groups.take(MOST_CARDS) {
        let bits = &stream[at..at + widths[group.len() - 1]];
        at += bits.len();
        // Once a letter has taken several bytes, letters and bytes no longer go one for one.
        let byte =
            u8::from_str_radix(bits, 2).ok().filter(|byte| segment.mode == Mode::Byte && byte.is_ascii());
        is_in_step &= letters.len() == segment.count
            || byte.is_some_and(|byte| letters.get(group.start) == Some(&byte.into()));
        let meaning = match (is_in_step, byte) {
            (true, _) => shown(&String::from_iter(&letters[group])),
            (false, Some(byte)) => shown(&char::from(byte).to_string()),
            (false, None) => words::part_of_letter().to_string(),
        };
        cards.push(Card { bits: bits.into(), meaning, is_heading: false });
    }
    (cards, vec![words::qr_text(), how])
}

/// The cards of a Data Matrix, for as long as each byte stands for itself.
fn data_matrix_cards(data: &[u8], first: Option<&Segment>) -> (Vec<Card>, Vec<Sentence>) {
    const LAST_LETTER: u8 = 128;
    const END: u8 = 129;
    const FIRST_PAIR: u8 = 130;
    const LAST_PAIR: u8 = 229;
    const GS1: u8 = 232;
    let mut cards = Vec::new();
    let mut told = vec![words::data_matrix_text()];
    for &byte in data.iter().take(MOST_CARDS + 1).take_while(|&&byte| byte != END) {
        let card = |meaning: String, is_heading| Card { bits: format!("{byte:08b}"), meaning, is_heading };
        match byte {
            1..=LAST_LETTER => cards.push(card(shown(&char::from(byte - 1).to_string()), false)),
            FIRST_PAIR..=LAST_PAIR => cards.push(card(format!("{:02}", byte - FIRST_PAIR), false)),
            GS1 => cards.push(card(words::field_mark().to_string(), true)),
            _ => {
                cards.push(card(words::other_packing().to_string(), true));
                told.extend(first.map(|_| words::data_matrix_packed()));
                break;
            }
        }
    }
    (cards, told)
}
