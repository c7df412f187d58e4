//! Draws a 2D code's modules.

use guardbar_codes::matrix::Codeword;
use guardbar_vision::{GridTrace, Point};

use crate::lesson::figure::{Area, HEIGHT, Panel, Tone, area};

/// A module's column and row.
pub type Module = (usize, usize);

/// The two tones of a module, so that a colour never hides whether it is dark.
#[derive(Debug, Clone, Copy)]
pub struct Shades {
    pub dark: Tone,
    pub light: Tone,
}

impl Shades {
    pub const PLAIN: Self = Self { dark: Tone::INK, light: Tone::PAPER };
    /// For the modules that a step is not about.
    pub const FADED: Self = Self { dark: Tone::Fixed([0xc9, 0xce, 0xd6]), light: Tone::PAPER };
    pub const BLUE: Self =
        Self { dark: Tone::Fixed([0x0b, 0x4a, 0xa8]), light: Tone::Fixed([0xbf, 0xdc, 0xff]) };
    pub const AMBER: Self =
        Self { dark: Tone::Fixed([0xa8, 0x5f, 0x00]), light: Tone::Fixed([0xff, 0xe3, 0xb0]) };

    pub fn of(self, is_dark: bool) -> Tone {
        if is_dark { self.dark } else { self.light }
    }
}

/// Where a grid lies in a panel.
#[derive(Debug, Clone, Copy)]
pub struct Squares {
    first: Point,
    side: f32,
}

impl Squares {
    /// Draws each module in its `tone`, on paper, as large as fits in `room`.
    pub fn draw(panel: &mut Panel, room: Area, grid: &GridTrace, tone: impl Fn(Module) -> Tone) -> Self {
        let (columns, rows) = grid.size();
        let side = (room.width() / (columns + 1) as f32).min(room.height() / (rows + 1) as f32);
        let half = Point::new(columns as f32, rows as f32) * (side / 2.0);
        let squares = Self { first: room.at(0.5, 0.5) - half, side };
        let last = room.at(0.5, 0.5) + half;
        let rim = side / 2.0;
        panel.block(
            area(squares.first.x - rim..last.x + rim, squares.first.y - rim..last.y + rim),
            Tone::PAPER,
        );
        for y in 0..rows {
            let (tones, mut x): (Vec<Tone>, _) = ((0..columns).map(|x| tone((x, y))).collect(), 0);
            // Neighbours of one tone are one block, which keeps a large code's page small.
            for run in tones.chunk_by(|one, other| one == other) {
                if run[0] != Tone::PAPER {
                    let right = squares.area((x + run.len() - 1, y)).right;
                    panel.block(Area { right, ..squares.area((x, y)) }, run[0]);
                }
                x += run.len();
            }
        }
        squares
    }

    pub fn area(self, (x, y): Module) -> Area {
        let corner = self.first + Point::new(x as f32, y as f32) * self.side;
        area(corner.x..corner.x + self.side, corner.y..corner.y + self.side)
    }
}

/// An empty panel for a grid that stands beside a chart.
pub fn square() -> Panel {
    Panel::new(area(0.0..HEIGHT, 0.0..HEIGHT))
}

pub fn modules_of(codeword: &Codeword) -> [Module; 8] {
    codeword.modules.map(|(x, y)| (x.into(), y.into()))
}

/// Whether a module is dark once any mask is lifted.
pub fn unmasked(grid: &GridTrace, module: Module) -> bool {
    grid.bit(module) != grid.decoding.mask.as_ref().is_some_and(|mask| mask[module])
}

/// The sides of a codeword's modules that face no other of its modules, as crossings of the grid.
pub fn border(codeword: &Codeword) -> Vec<[Module; 2]> {
    let modules = modules_of(codeword);
    let sides = modules.into_iter().flat_map(|(x, y)| {
        [
            ((x.wrapping_sub(1), y), [(x, y), (x, y + 1)]),
            ((x + 1, y), [(x + 1, y), (x + 1, y + 1)]),
            ((x, y.wrapping_sub(1)), [(x, y), (x + 1, y)]),
            ((x, y + 1), [(x, y + 1), (x + 1, y + 1)]),
        ]
    });
    sides.filter(|(neighbour, _)| !modules.contains(neighbour)).map(|(_, side)| side).collect()
}

/// Draws `bits`, a text of 0 and 1, as a row of modules that each bear their figure.
pub fn bits(chart: &mut Panel, area: Area, bits: &str, shades: Shades) {
    chart.block(area, Tone::GREY);
    for (cell, bit) in area.cells(bits.len(), bits.len()).zip(bits.chars()) {
        chart.block(cell.inset(0.7), shades.of(bit == '1'));
        chart.figures(cell.inset(2.0), 22.0, bit, if bit == '1' { Tone::PAPER } else { Tone::INK });
    }
}
