//! A barcode with a caption and a price above it.

use anyhow::bail;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::barcode::Barcode;
use super::drawing::Drawing;
use super::grid;
use super::layout::{MARGIN, Size, bars};
use super::lettering::{Lettering, Line};
use super::style::{MATRIX_MODULE, Style};
use crate::output::choice::{Choice, Unsettled};

/// The em of a caption in millimetres: 8 points.
const CAPTION_SIZE: f32 = 2.8;
/// A long caption shrinks to this share of its size before it is wrapped or cut.
const LEAST_CAPTION_SCALE: f32 = 0.75;
const LINE_PITCH: f32 = 1.2 * CAPTION_SIZE;
pub(super) const CAPTION_LINES: usize = 2;
/// More than two lines of the widest label hold, so what lies beyond need not be measured.
const MAX_CAPTION_CHARACTERS: usize = 400;
/// The words around a small 2D code may be this wide, as above an EAN-13.
const LEAST_WORDS_WIDTH: f32 = 36.0;

/// A barcode with its wording.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    pub symbol: Barcode,
    pub caption: String,
    /// Shown on a line of its own, and never cut.
    pub price: String,
}

impl Label {
    /// The label on a page of its own size.
    pub fn draw(&self, style: &Style) -> anyhow::Result<Drawing> {
        match &self.symbol {
            Barcode::Linear(symbol) => {
                let size = Size::of(symbol, style);
                let bars = bars(symbol, size, style);
                let heading = self.heading(bars.width - 2.0 * MARGIN * size.module, CAPTION_LINES, style)?;
                Ok(Drawing::stacked(&[heading, bars]))
            }
            Barcode::Matrix(symbol) => {
                let modules = grid::modules(symbol, style.module_or(MATRIX_MODULE), style);
                let room = modules.width.max(LEAST_WORDS_WIDTH);
                let heading = self.heading(room, CAPTION_LINES, style)?;
                Ok(Drawing::stacked(&[
                    grid::padded(heading),
                    modules,
                    grid::fields(symbol, grid::FIELD_LINES, room, style),
                ]))
            }
        }
    }

    /// The caption and the price, in at most `most_lines` lines of this width.
    pub(super) fn heading(&self, width: f32, most_lines: usize, style: &Style) -> anyhow::Result<Drawing> {
        let [caption, price] = [&self.caption, &self.price].map(|text| printable(text, &style.lettering));
        if let Some(missing) = style.lettering.missing(&format!("{caption}{price}")) {
            let report = format!(
                "no installed font has {missing:?}, in the caption {caption:?}; install one that has"
            );
            bail!(Unsettled { report, choices: vec![Choice::Font] });
        }
        let fits =
            |text: &str| style.lettering.line(text, CAPTION_SIZE * LEAST_CAPTION_SCALE).width() <= width;
        let mut texts = wrap(&caption, (most_lines - usize::from(!price.is_empty())).max(1), fits);
        texts.extend((!price.is_empty()).then_some(price));
        let lines = texts.iter().map(|text| style.lettering.line(text, CAPTION_SIZE).shrunk_to(width));
        let size = lines.clone().map(|line| line.size).fold(CAPTION_SIZE, f32::min);
        let lines = lines.map(|line| Line { size, ..line });
        // A short caption claims only the room that it fills, with half an em on each side.
        let width = lines.clone().map(|line| line.width() + size).fold(0.0, f32::max).min(width);
        let placed =
            lines.zip(1u8..).map(|(line, row)| line.centred(width / 2.0, f32::from(row) * LINE_PITCH));
        let height = texts.len() as f32 * LINE_PITCH;
        Ok(Drawing { width, height, lines: placed.collect(), ..Drawing::default() })
    }
}

/// A text on one line, of bounded length. The built-in fonts are older than the lira's sign, and an installed one may be.
fn printable(text: &str, lettering: &Lettering) -> String {
    let text: String = text.nfc().take(MAX_CAPTION_CHARACTERS).collect();
    let text = if text.contains('₺') && lettering.missing("₺").is_some() {
        text.replace('₺', " TL ")
    } else {
        text
    };
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Breaks a text at spaces where it can, and ends it with an ellipsis if lines run out.
fn wrap(text: &str, most_lines: usize, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), text);
    while !rest.is_empty() && lines.len() < most_lines {
        if fits(rest) {
            lines.push(rest.to_owned());
            break;
        }
        // A mark stays with its letter.
        let letters = rest.char_indices().filter(|&(_, character)| !is_combining_mark(character));
        let cuts: Vec<_> = letters.map(|(cut, _)| cut).collect();
        let fitting = cuts.partition_point(|&cut| fits(&format!("{}…", &rest[..cut])));
        let cut = cuts[..fitting].last().copied().unwrap_or(0);
        let is_last = lines.len() + 1 == most_lines;
        let cut = if is_last { cut } else { rest[..cut].rfind(' ').unwrap_or(cut) };
        lines.push(format!("{}{}", rest[..cut].trim_end(), if is_last { "…" } else { "" }));
        rest = rest[cut..].trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn captions_break_at_spaces_and_end_in_an_ellipsis() {
        let fits = |text: &str| text.chars().count() <= 10;
        assert_eq!(wrap("Çilek reçeli", 2, fits), ["Çilek", "reçeli"]);
        assert_eq!(wrap("Çilek reçeli ev yapımı", 2, fits), ["Çilek", "reçeli ev…"]);
        assert!(wrap("", 2, fits).is_empty());
    }
}
