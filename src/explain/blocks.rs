//! Bars and grids drawn with block characters.

use guardbar_codes::Symbology;

use super::bars::Bars;
use super::grid::Modules;

/// What is left of 80 columns after an indent.
pub const WIDTH: usize = 78;
const BAR_ROWS: usize = 5;
/// Blank modules on each side of the drawing: the widest quiet zone, made even.
const QUIET_ZONE: usize = 12;
/// Black on bright white, so that the bars look as they do on paper in a dark terminal too.
const PAPER: [&str; 2] = ["\x1b[30;107m", "\x1b[0m"];

/// The bars at two modules a column, with the digits of a retail code beneath. A long code is folded.
pub fn drawing(bars: &Bars, symbology: Symbology, text: &str, colour: bool) -> Vec<String> {
    let mut rows = vec![half_blocks(&bars.modules); BAR_ROWS];
    if symbology.is_retail() {
        let mut guards = "0".repeat(bars.modules.len());
        for guard in bars.parts.iter().filter(|part| part.is_guard()).take(if symbology == Symbology::UpcE {
            2
        } else {
            3
        }) {
            guards.replace_range(guard.start..guard.start + guard.modules.len(), &guard.modules);
        }
        let mut foot = half_blocks(&guards);
        for digit in bars.parts.iter().filter(|part| !part.is_guard()) {
            foot[(QUIET_ZONE + digit.start + digit.modules.len() / 2) / 2] =
                digit.label.chars().next().unwrap_or(' ');
        }
        if matches!(symbology, Symbology::Ean13 | Symbology::UpcE) {
            foot[QUIET_ZONE / 2 - 2] = text.chars().next().unwrap_or(' ');
        }
        if symbology == Symbology::UpcE {
            const UPCE_MODULES: usize = 51;
            foot[(QUIET_ZONE + UPCE_MODULES) / 2 + 2] = text.chars().last().unwrap_or(' ');
        }
        rows.push(foot);
    }
    let [on, off] = if colour { PAPER } else { ["", ""] };
    let fold = |start: usize| {
        let cut = move |row: &Vec<char>| row.iter().skip(start).take(WIDTH).collect::<String>();
        let lines = rows.iter().map(move |row| format!("{on}{}{off}", cut(row)).trim_end().to_owned());
        (start > 0).then(String::new).into_iter().chain(lines)
    };
    (0..rows[0].len() - QUIET_ZONE / 2).step_by(WIDTH).flat_map(fold).collect()
}

/// A grid at two modules a line. One that is too wide for the terminal is left out.
pub fn grid_drawing(grid: &Modules, colour: bool) -> Vec<String> {
    /// Enough for a phone to read it from the screen.
    const MARGIN: usize = 2;
    if grid.columns + 2 * MARGIN > WIDTH {
        return Vec::new();
    }
    let is_ink = |column: usize, row: usize| {
        let row = grid.modules.get(row.checked_sub(MARGIN)?)?;
        row.as_bytes().get(column.checked_sub(MARGIN)?).filter(|&&bit| bit == b'1')
    };
    let block = |column, row: usize| match [row, row + 1].map(|row| is_ink(column, row).is_some()) {
        [true, true] => '█',
        [true, false] => '▀',
        [false, true] => '▄',
        [false, false] => ' ',
    };
    let [on, off] = if colour { PAPER } else { ["", ""] };
    let line = |row| {
        let blocks: String = (0..grid.columns + 2 * MARGIN).map(|column| block(column, row)).collect();
        format!("{on}{blocks}{off}").trim_end().to_owned()
    };
    (0..grid.rows + 2 * MARGIN).step_by(2).map(line).filter(|line| !line.is_empty()).collect()
}

fn half_blocks(modules: &str) -> Vec<char> {
    let padded = format!("{0}{modules}{0}", "0".repeat(QUIET_ZONE));
    let block = |pair: &[u8]| match pair {
        b"11" => '█',
        b"10" => '▌',
        b"01" => '▐',
        _ => ' ',
    };
    padded.as_bytes().chunks(2).map(block).collect()
}
