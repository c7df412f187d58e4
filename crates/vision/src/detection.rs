//! What the decoder reports.

use std::fmt;

use guardbar_codes::{Content, Sequence, Symbology};

use crate::{Point, Trace};

/// A barcode that was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// The kind of barcode.
    pub symbology: Symbology,
    /// What it says, as printed: UPC-A has 12 digits and UPC-E 8; Codabar keeps its start and stop
    /// letters; a separator of GS1 fields is ASCII 29.
    pub text: String,
    /// The bytes of a 2D code, from which its text is made.
    pub bytes: Option<Vec<u8>>,
    /// Its place in a message that is spread over several symbols.
    pub sequence: Option<Sequence>,
    /// The digits of a 2- or 5-digit add-on.
    pub addon: Option<String>,
    /// Whether the symbol marks its text as a series of GS1 fields, as GS1-128 does.
    pub gs1: bool,
    /// The outline of the bars, clockwise from the symbol's own top left.
    pub corners: [Point; 4],
    /// The reading direction, in degrees clockwise in [0, 360): 180 is upside down.
    pub angle: f32,
    /// How many scanlines, or bands of a fit, gave this value.
    pub votes: u32,
    /// From 0.5 to 1: how far the evidence exceeds what is needed to report at all. It ranks
    /// reads, and is not a probability.
    pub confidence: f32,
    /// How it was read.
    pub method: Method,
}

impl Detection {
    /// What it holds, apart from where and how it was read.
    pub fn content(&self) -> Content {
        let mut content = Content::new(self.symbology, &self.text).with_gs1(self.gs1);
        (content.bytes, content.sequence) = (self.bytes.clone(), self.sequence);
        content
    }

    /// The trade item number as 14 digits, where the code holds one.
    pub fn gtin(&self) -> Option<String> {
        self.content().gtin()
    }
}

/// The stage of the decoder that gave a read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Scanlines read the whole symbol, and agreed.
    Scanlines,
    /// No line read all of it, but together they read each digit.
    DigitVote,
    /// The grey levels were fitted with a blurred model of the bars.
    Fit,
    /// The grey levels of several frames were averaged, then fitted.
    PooledFit,
    /// A grid was laid over a 2D code, and each module read at its middle.
    Grid,
    /// The modules of a blurred 2D code were solved for, all at once.
    GridFit,
}

/// Bars that were seen but not read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Unread {
    /// Their rough outline, clockwise.
    pub corners: [Point; 4],
    /// What would help.
    pub hint: Hint,
}

/// What would make unread bars readable. It displays as a short sentence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// The bars are too small in the picture.
    Closer,
    /// The bars are large but out of focus.
    Farther,
    /// The picture is too dark.
    MoreLight,
    /// The bars are moving fast enough to smear.
    HoldStill,
    /// A reflection washes out some of the bars.
    Glare,
    /// The bars run out of the picture.
    ShowWhole,
    /// The picture is good, yet no valid code is there: it is creased, covered or misprinted.
    Flatten,
}

impl fmt::Display for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Closer => "Move a little closer",
            Self::Farther => "Move a little farther away",
            Self::MoreLight => "Give it more light",
            Self::HoldStill => "Hold it still",
            Self::Glare => "Tilt it away from the glare",
            Self::ShowWhole => "Bring the whole barcode into view",
            Self::Flatten => "Hold it flat, with all the bars showing",
        })
    }
}

/// All that the decoder made of one picture.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The barcodes, from top to bottom.
    pub detections: Vec<Detection>,
    /// Bars that were seen but not read.
    pub unread: Vec<Unread>,
    /// What the decoder did. Empty unless it was asked for.
    pub trace: Trace,
}
