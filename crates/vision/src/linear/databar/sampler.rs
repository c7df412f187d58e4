//! Reads the collector's own lines, within the picture's budget.

use super::deblur::{self, Deblur};
use crate::linear::binarize::Runs;
use crate::linear::line::Line;
use crate::linear::scanline::LineReader;
use crate::pyramid::Pyramid;

/// This many steps of deblurring cost as much as reading a line.
const STEPS_PER_READING: usize = 10;

/// A line, and how its blur is undone if it is.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scanline {
    pub line: Line,
    pub(super) deblur: Option<Deblur>,
}

impl Scanline {
    /// Leaves its profile and runs in `reader`.
    pub fn load(&self, pyramid: &Pyramid<'_>, reader: &mut LineReader) {
        reader.load(pyramid, &self.line);
        if let Some(deblur) = self.deblur {
            deblur.apply(&self.line, &mut reader.profile);
            reader.binarizer.measure(&reader.profile);
            reader.cut(&self.line);
        }
    }

    pub fn is_sharpened(&self) -> bool {
        self.line.sharpen.is_some() || self.deblur.is_some()
    }
}

/// What reading lines needs.
pub(crate) struct Sampler<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub reader: &'a mut LineReader,
    /// How many more samples may be taken.
    pub budget: &'a mut usize,
}

impl Sampler<'_> {
    /// The runs of `scanline`, if the budget allows.
    pub(super) fn cut(&mut self, scanline: &Scanline) -> Option<&Runs> {
        if *self.budget == 0 {
            return None;
        }
        let deblurring =
            scanline.deblur.map_or(0, |_| scanline.line.samples * deblur::STEPS / STEPS_PER_READING);
        *self.budget = self.budget.saturating_sub(scanline.line.cost() + deblurring);
        scanline.load(self.pyramid, self.reader);
        Some(self.reader.runs())
    }
}
