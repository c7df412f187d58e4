//! A row of cells, cleaned of what is not meant.

use unicode_normalization::UnicodeNormalization;

/// As many rows as a spreadsheet has.
pub const MAX_ROWS: usize = 1 << 20;
/// What stands for a workbook's date.
pub const DATE: &str = "(a date)";
/// Enough of a cell to find it again.
const CHARACTERS_SHOWN: usize = 40;

/// A row that is not empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// As a spreadsheet or an editor shows it, from 1.
    pub number: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
}

impl Row {
    /// `None` for a row with nothing in it.
    pub(super) fn new(number: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let mut cells: Vec<_> = cells.into_iter().map(|cell| clean(cell.as_ref())).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }
}

/// Takes off padding, and the wrappings that keep a spreadsheet from reading text as a number or a formula.
fn clean(cell: &str) -> String {
    let cell = without_colour_codes(cell);
    let cell = cell.trim_matches(is_padding);
    let quoted = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let marked = cell.strip_prefix('\'').filter(|rest| {
        rest.starts_with(['=', '+', '-', '@']) || rest.bytes().all(|byte| byte.is_ascii_digit())
    });
    // macOS writes ü as two characters, which no font of a label has and no search finds.
    quoted.or(marked).unwrap_or(cell).nfc().collect()
}

/// Text that was copied from a terminal may carry the likes of `ESC[32m`.
fn without_colour_codes(cell: &str) -> String {
    let mut pieces = cell.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let is_parameter = |character: char| character.is_ascii_digit() || character == ';';
    let rest = pieces.map(|piece| piece.trim_start_matches(is_parameter).strip_prefix('m').unwrap_or(piece));
    std::iter::once(first).chain(rest).collect()
}

pub fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{1a}')
}

/// A cell as a message shows it: short, and harmless in a terminal.
pub fn quote(cell: &str) -> String {
    format!("{:?}", cell.chars().take(CHARACTERS_SHOWN).collect::<String>())
}
