//! A 2D code's grid, as it should be printed or as the decoder read it, with its figures in words.

use guardbar_codes::MatrixSymbol;
use guardbar_codes::matrix::{Decoding, Grid};
use guardbar_vision::GridTrace;
use serde::Serialize;

/// A message can change its mode at every few characters.
const MOST_SEGMENTS_NAMED: usize = 4;

#[derive(Debug, Serialize)]
pub struct Modules {
    pub columns: usize,
    pub rows: usize,
    /// A text for each row; 1 is ink. From a picture they are as read, before error correction.
    pub modules: Vec<String>,
    /// From a picture only.
    #[serde(flatten)]
    pub decoded: Option<Decoded>,
}

#[derive(Debug, Serialize)]
pub struct Decoded {
    /// Of a QR Code, as are the level and the mask.
    pub version: Option<u8>,
    pub level: Option<char>,
    pub mask: Option<u8>,
    pub data_codewords: usize,
    pub check_codewords: usize,
    pub mended_codewords: usize,
    /// How many wrong codewords can be mended without knowing which they are.
    pub capacity: usize,
    /// The column and row of each module that was read wrongly.
    pub mended_modules: Vec<(usize, usize)>,
    pub segments: Vec<Stretch>,
}

/// A stretch of the message in one mode.
#[derive(Debug, Serialize)]
pub struct Stretch {
    pub mode: String,
    pub count: usize,
    pub text: String,
}

impl Modules {
    pub fn of_symbol(symbol: &MatrixSymbol) -> Self {
        Self::new(&symbol.grid(), None)
    }

    pub fn of_trace(trace: &GridTrace) -> Self {
        let (columns, rows) = trace.size();
        Self::new(&Grid::from_fn(columns, rows, |x, y| trace.bit((x, y))), Some(Decoded::of(&trace.decoding)))
    }

    fn new(ink: &Grid<bool>, decoded: Option<Decoded>) -> Self {
        let row = |row: &[bool]| row.iter().map(|&ink| if ink { '1' } else { '0' }).collect();
        let modules = ink.cells().chunks(ink.width()).map(row).collect();
        Self { columns: ink.width(), rows: ink.height(), modules, decoded }
    }
}

impl Decoded {
    pub fn of(decoding: &Decoding) -> Self {
        let segments = decoding.segments.iter().map(|segment| Stretch {
            mode: segment.mode.to_string(),
            count: segment.count,
            text: segment.text.clone(),
        });
        Self {
            version: decoding.format.map(|format| format.version),
            level: decoding.format.map(|format| format.level),
            mask: decoding.format.map(|format| format.mask),
            data_codewords: decoding.blocks.iter().map(|block| block.data).sum(),
            check_codewords: decoding.blocks.iter().map(|block| block.checks).sum(),
            mended_codewords: decoding.mended().unwrap_or_default(),
            capacity: decoding.capacity(),
            mended_modules: decoding.mended_modules().collect(),
            segments: segments.collect(),
        }
    }

    /// Such as `Version 2, level M, mask 5`. Only a QR Code has these.
    pub fn format(&self) -> Option<String> {
        Some(format!("Version {}, level {}, mask {}", self.version?, self.level?, self.mask?))
    }

    pub fn codewords(&self) -> String {
        format!("{} message bytes, and {} spare bytes for repair", self.data_codewords, self.check_codewords)
    }

    pub fn mending(&self) -> String {
        let (mended, capacity) = (self.mended_codewords, self.capacity);
        let found = match mended {
            0 => "No byte was wrong".to_owned(),
            1 => "1 byte was repaired".to_owned(),
            _ => format!("{mended} bytes were repaired"),
        };
        if mended > capacity {
            format!("{found}: over {capacity}, since the doubtful ones were known")
        } else {
            format!("{found}; it can repair up to {capacity}")
        }
    }

    /// Such as `20 in byte mode, 14 in numeric mode`.
    pub fn modes(&self) -> String {
        let named = self.segments.iter().take(MOST_SEGMENTS_NAMED);
        let named: Vec<_> =
            named.map(|segment| format!("{} in {} mode", segment.count, segment.mode)).collect();
        let more = if self.segments.len() > MOST_SEGMENTS_NAMED { ", and more" } else { "" };
        format!("Characters: {}{more}", named.join(", "))
    }
}

/// How the grid came from the picture, as sentences.
pub fn account(trace: &GridTrace) -> String {
    let method = trace.blur.map_or("Each module was read at its middle.".into(), |blur| {
        format!("Blurred by {blur:.1} modules, so all modules were solved for at once.")
    });
    let looks = match (trace.mirrored, trace.light_on_dark) {
        (false, false) => "",
        (true, false) => " It is mirrored.",
        (false, true) => " It is light on dark.",
        (true, true) => " It is mirrored, and light on dark.",
    };
    method + looks
}
