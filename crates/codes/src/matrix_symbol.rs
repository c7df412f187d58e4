//! Making QR Codes and Data Matrix symbols. The `qrcode` and `datamatrix` crates do the encoding.

use datamatrix::{DataMatrixBuilder, SymbolList};
use qrcode::bits::Bits;
use qrcode::optimize::{Parser, Segment};
use qrcode::types::{Mode, QrResult};
use qrcode::{Color, EcLevel, QrCode, Version};

use crate::gs1::SEPARATOR;
use crate::matrix::Grid;
use crate::{Content, EncodeError, Symbology};

/// The digits that the largest QR Code holds. Nothing longer need be tried.
const MAX_BYTES: usize = 7089;
const LAST_QR_VERSION: i16 = 40;
/// The ECI that declares UTF-8.
const UTF_8: u32 = 26;

/// A whole 2D code.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixSymbol {
    /// Its kind.
    pub symbology: Symbology,
    /// What a reader reports.
    pub text: String,
    /// Whether the text is marked as GS1 fields.
    pub gs1: bool,
    /// The modules across, without the quiet zone.
    pub width: usize,
    /// The modules down.
    pub height: usize,
    /// Row by row; `true` for ink.
    pub modules: Vec<bool>,
}

impl MatrixSymbol {
    /// Its rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[bool]> {
        self.modules.chunks(self.width)
    }

    /// Its modules by column and row.
    pub fn grid(&self) -> Grid<bool> {
        Grid::from_fn(self.width, self.height, |x, y| self.modules[y * self.width + x])
    }

    /// What it holds.
    pub fn content(&self) -> Content {
        Content::new(self.symbology, &self.text).with_gs1(self.gs1)
    }
}

/// How much of a QR Code may be lost. A Data Matrix has no such choice.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correction {
    /// Level L: about 7%.
    Low,
    /// Level M: about 15%.
    #[default]
    Medium,
    /// Level Q: about 25%.
    Quartile,
    /// Level H: about 30%.
    High,
}

/// The choices in making a 2D code.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixOptions {
    /// The error correction of a QR Code.
    pub correction: Correction,
    /// Whether a Data Matrix is wider than high, and not square.
    pub rectangular: bool,
}

/// The smallest QR Code or square Data Matrix for `text`. A leading ASCII 29 makes it GS1 fields, as in
/// Code 128. Text that is not ASCII is declared as UTF-8.
///
/// ```
/// use guardbar_codes::{Symbology, encode_matrix};
///
/// assert_eq!(encode_matrix(Symbology::QrCode, "Guardbar")?.width, 21);
/// # Ok::<(), guardbar_codes::EncodeError>(())
/// ```
///
/// # Errors
/// If the text is empty or too long, or the symbology is linear.
pub fn encode_matrix(symbology: Symbology, text: &str) -> Result<MatrixSymbol, EncodeError> {
    MatrixOptions::default().encode(symbology, text)
}

impl MatrixOptions {
    /// As [`encode_matrix`], with these choices.
    ///
    /// # Errors
    /// As that function.
    pub fn encode(self, symbology: Symbology, text: &str) -> Result<MatrixSymbol, EncodeError> {
        let (text, gs1) = text.strip_prefix(SEPARATOR).map_or((text, false), |fields| (fields, true));
        let grid = match symbology {
            _ if text.is_empty() => return Err(EncodeError::Empty),
            Symbology::QrCode | Symbology::DataMatrix if text.len() > MAX_BYTES => None,
            Symbology::QrCode => self.qr_code(text, gs1),
            Symbology::DataMatrix => self.data_matrix(text, gs1),
            _ => return Err(EncodeError::NoGrid { symbology }),
        };
        let too_long =
            || EncodeError::Length { symbology, given: text.len(), wanted: self.capacity(symbology) };
        let (width, modules) = grid.ok_or_else(too_long)?;
        Ok(MatrixSymbol { symbology, text: text.into(), gs1, width, height: modules.len() / width, modules })
    }

    fn capacity(self, symbology: Symbology) -> String {
        let (bytes, digits) = match (symbology, self.correction) {
            (Symbology::DataMatrix, _) if self.rectangular => (47, 98),
            (Symbology::DataMatrix, _) => (1550, 3100),
            (_, Correction::Low) => (2953, MAX_BYTES),
            (_, Correction::Medium) => (2331, 5596),
            (_, Correction::Quartile) => (1663, 3993),
            (_, Correction::High) => (1273, 3057),
        };
        format!("about {bytes} bytes or {digits} digits in this form")
    }

    /// The width and the modules.
    fn qr_code(self, text: &str, gs1: bool) -> Option<(usize, Vec<bool>)> {
        let level = match self.correction {
            Correction::Low => EcLevel::L,
            Correction::Medium => EcLevel::M,
            Correction::Quartile => EcLevel::Q,
            Correction::High => EcLevel::H,
        };
        let mut versions = (1..=LAST_QR_VERSION).map(Version::Normal);
        let bits = versions.find_map(|version| qr_bits(text, gs1, version, level).ok())?;
        let code = QrCode::with_bits(bits, level).ok()?;
        Some((code.width(), code.into_colors().into_iter().map(|colour| colour == Color::Dark).collect()))
    }

    fn data_matrix(self, text: &str, gs1: bool) -> Option<(usize, Vec<bool>)> {
        let sizes = SymbolList::default();
        let sizes = if self.rectangular { sizes.enforce_rectangular() } else { sizes.enforce_square() };
        let encode = |sizes: SymbolList| {
            // With macros, the encoder cuts the end off a text that only begins like one.
            let builder =
                DataMatrixBuilder::new().with_symbol_list(sizes).with_macros(false).with_fnc1_start(gs1);
            builder.encode_eci(text.as_bytes(), (!text.is_ascii()).then_some(UTF_8)).ok()
        };
        // Given a choice of sizes, it refuses a text that fits only because it packs tighter than bytes.
        let bitmap =
            encode(sizes.clone()).or_else(|| sizes.iter().find_map(|size| encode(size.into())))?.bitmap();
        Some((bitmap.width(), bitmap.bits().to_vec()))
    }
}

fn qr_bits(text: &str, gs1: bool, version: Version, level: EcLevel) -> QrResult<Bits> {
    let (mut bits, data) = (Bits::new(version), text.as_bytes());
    if !text.is_ascii() {
        bits.push_eci_designator(UTF_8)?;
    }
    if gs1 {
        bits.push_fnc1_first_position()?;
    }
    // Among GS1 fields, an alphanumeric % is a separator.
    let as_bytes = |segment: Segment| {
        let has_percent = gs1 && data[segment.begin..segment.end].contains(&b'%');
        if has_percent { Segment { mode: Mode::Byte, ..segment } } else { segment }
    };
    if text.is_ascii() {
        bits.push_segments(data, Parser::new(data).optimize(version).map(as_bytes))?;
    } else {
        // Left to choose, the encoder would take some UTF-8 for Kanji.
        bits.push_byte_data(data)?;
    }
    bits.push_terminator(level)?;
    Ok(bits)
}
