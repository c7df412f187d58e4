//! Where the modules of a 2D code go, and the GS1 fields beneath them.

use guardbar_codes::MatrixSymbol;

use super::barcode::{Barcode, printed_text};
use super::drawing::{Bar, Drawing};
use super::style::Style;
use crate::output::shortened;

/// A Data Matrix needs one blank module around it, but a cutter is less exact than that.
const LEAST_QUIET_ZONE: u8 = 2;
/// The em of the fields in millimetres: about 6 points.
const FIELD_SIZE: f32 = 2.2;
const FIELD_PITCH: f32 = 1.15 * FIELD_SIZE;
/// Beside and below the fields.
const FIELD_MARGIN: f32 = 1.0;
/// How far a caption's letters reach below their line.
const TAILS: f32 = 0.6;
/// Room for the GTIN, the expiry date, the batch and the serial number of a medicine.
pub(super) const FIELD_LINES: usize = 4;
/// A title bar has no room for more of a text.
const MAX_TITLE_CHARACTERS: usize = 80;

fn quiet_zone(symbol: &MatrixSymbol) -> f32 {
    symbol.symbology.quiet_zones().0.max(LEAST_QUIET_ZONE).into()
}

/// Across and down, with the quiet zone.
pub(super) fn size_in_modules(symbol: &MatrixSymbol) -> [f32; 2] {
    [symbol.width, symbol.height].map(|modules| modules as f32 + 2.0 * quiet_zone(symbol))
}

/// The symbol in its quiet zone. Neighbours in a row are one bar.
pub(super) fn modules(symbol: &MatrixSymbol, module: f32, style: &Style) -> Drawing {
    let mut bars = Vec::new();
    for (row, modules) in symbol.rows().enumerate() {
        let (mut column, top) = (quiet_zone(symbol), (quiet_zone(symbol) + row as f32) * module);
        for run in modules.chunk_by(bool::eq) {
            if run[0] {
                bars.push(Bar {
                    left: column * module,
                    top,
                    width: run.len() as f32 * module,
                    height: module,
                });
            }
            column += run.len() as f32;
        }
    }
    let [width, height] = size_in_modules(symbol).map(|modules| modules * module);
    Drawing { width, height, title: title(symbol), dot: style.dot(), bars, has_grid: true, lines: Vec::new() }
}

/// A heading with room beside it, and below it for the tails of its letters, which a quiet zone lacks.
pub(super) fn padded(heading: Drawing) -> Drawing {
    if heading.lines.is_empty() {
        return heading;
    }
    let (width, height) = (heading.width + 2.0 * FIELD_MARGIN, heading.height + TAILS);
    let lines = heading.lines.into_iter().map(|line| line.moved(FIELD_MARGIN, 0.0)).collect();
    Drawing { width, height, lines, ..heading }
}

fn title(symbol: &MatrixSymbol) -> String {
    let barcode = Barcode::from(symbol.clone());
    let text = shortened(printed_text(barcode.code()), MAX_TITLE_CHARACTERS);
    format!("{} {text}", barcode.code().carrier())
}

/// The first of its GS1 fields, a line each, no wider than `room`. Other text is not printed: it may be
/// pages long, or a password.
pub(super) fn fields(symbol: &MatrixSymbol, most_lines: usize, room: f32, style: &Style) -> Drawing {
    let fields = symbol.content().fields().filter(|_| style.digits).unwrap_or_default().known;
    let texts = fields.iter().take(most_lines).map(|field| format!("({}){}", field.ai, field.data));
    let lines: Vec<_> = texts
        .map(|text| style.lettering.line(&text, FIELD_SIZE).shrunk_to(room - 2.0 * FIELD_MARGIN))
        .collect();
    let Some(widest) = lines.iter().map(|line| line.width()).reduce(f32::max) else {
        return Drawing::default();
    };
    let (width, height) = (widest + 2.0 * FIELD_MARGIN, lines.len() as f32 * FIELD_PITCH + FIELD_MARGIN);
    let placed = lines
        .into_iter()
        .zip(1u8..)
        .map(|(line, row)| line.centred(width / 2.0, f32::from(row) * FIELD_PITCH));
    Drawing { width, height, lines: placed.collect(), ..Drawing::default() }
}
