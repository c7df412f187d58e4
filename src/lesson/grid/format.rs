//! What a QR Code says about itself, and the lifting of its mask.

use guardbar_codes::matrix::{Grid, ModulePart, QrFormat};
use guardbar_vision::GridTrace;

use super::squares::{self, Module, Shades, Squares};
use crate::lesson::figure::{Figure, MEDIUM, Panel, SMALL, Tone};
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;

/// The standard flips these of the 15 format bits, so that they are never all light.
const FLIPPED: u16 = 0x5412;

pub fn format(grid: &GridTrace, format: QrFormat) -> Step {
    let mut picture = squares::square();
    let room = picture.bounds;
    Squares::draw(&mut picture, room, grid, |module| {
        let is_format = grid.decoding.parts[module] == ModulePart::Format;
        if is_format { Shades::BLUE } else { Shades::FADED }.of(grid.bit(module))
    });
    let mut chart = Panel::side();
    let rows = [
        (words::first_copy(), format.read[0], Shades::BLUE),
        (words::second_copy(), format.read[1], Shades::BLUE),
        (words::nearest_format(), format.bits, Shades::PLAIN),
        (words::flipped_format(), format.bits ^ FLIPPED, Shades::PLAIN),
    ];
    let table = chart.row(0.0..340.0);
    for ((name, bits, shades), row) in rows.into_iter().zip(table.cells(4, 1)) {
        chart.label(row.band(0.05..0.45), 18.0, name, Tone::Text);
        squares::bits(&mut chart, row.band(0.48..0.95), &format!("{bits:015b}"), shades);
    }
    let meanings = [
        (0..2, 0.0..0.3, words::level_is(format.level), words::level_means(), Tone::Good),
        (2..5, 0.32..0.62, words::mask_is(format.mask), words::mask_means(), Tone::Accent),
        (5..15, 0.64..1.0, words::format_checks(), words::format_checks_mean(), Tone::Muted),
    ];
    for (bits, across, name, meaning, tone) in meanings {
        let above = chart.row(338.0..338.0).part(bits.start as f32 / 15.0..bits.end as f32 / 15.0, 0.0..1.0);
        let card = chart.row(396.0..498.0).part(across, 0.0..1.0);
        chart.patch(
            [above.at(0.03, 0.0), above.at(0.97, 0.0), card.at(1.0, 0.0), card.at(0.0, 0.0)],
            tone,
            0.25,
        );
        chart.wash(card, tone);
        chart.caption(card.band(0.08..0.58), 28.0, name, Tone::Text);
        chart.caption(card.band(0.58..0.92), SMALL, meaning, Tone::Text);
    }
    let mut told = vec![words::format(), words::format_says(format.level, format.mask)];
    told.extend((format.read != [format.bits; 2]).then(words::format_misread));
    Step::new(Topic::Format, told, Figure::beside(picture, chart))
}

pub fn mask(grid: &GridTrace, number: u8, mask: &Grid<bool>) -> Step {
    let holds_message = |module: Module| {
        matches!(
            grid.decoding.parts[module],
            ModulePart::Data | ModulePart::ErrorCorrection | ModulePart::Remainder
        )
    };
    let shades = |module: Module| if holds_message(module) { Shades::PLAIN } else { Shades::FADED };
    let stages: [(_, &dyn Fn(Module) -> Tone); 3] = [
        (words::before_mask(), &|module| shades(module).of(grid.bit(module))),
        (words::mask_itself(number), &|module| if mask[module] { Tone::BLUE } else { Tone::PAPER }),
        (words::after_mask(), &|module| shades(module).of(squares::unmasked(grid, module))),
    ];
    let mut chart = Panel::wide().keeping_shape();
    chart.bounds.bottom = 380.0;
    for ((name, tone), column) in stages.into_iter().zip(chart.bounds.cells(3, 3)) {
        chart.caption(column.band(0.0..0.13), MEDIUM, name, Tone::Text);
        Squares::draw(&mut chart, column.band(0.13..1.0).inset(5.0), grid, tone);
    }
    Step::new(Topic::Mask, [words::mask(), words::lift_mask(number)], chart)
}
