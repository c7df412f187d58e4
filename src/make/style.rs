//! The choices in drawing a barcode.

use std::ops::RangeInclusive;

use super::drawing::MM_PER_INCH;
use super::lettering::Lettering;

/// The module widths that can be asked for: from the finest that printers hold to poster size.
pub const MODULES: RangeInclusive<f32> = 0.1..=3.0;
/// The bar heights that can be asked for.
pub const HEIGHTS: RangeInclusive<f32> = 3.0..=250.0;

/// GS1's nominal module for EAN and UPC. It suits the other linear codes as well.
pub const NOMINAL_MODULE: f32 = 0.33;
/// GS1's target module for a 2D code at a till.
pub const MATRIX_MODULE: f32 = 0.495;
/// Where no printer is named, a module gets the whole number of pixels that is nearest to this resolution.
const USUAL_DPI: f32 = 300.0;

#[derive(Debug, Clone)]
pub struct Style {
    /// The width of the narrowest bar or of a 2D code's squares, if not the symbology's usual one.
    pub module: Option<f32>,
    /// The height of the bars, if not the usual one for their width.
    pub height: Option<f32>,
    pub digits: bool,
    /// The resolution of the printer, to whose dots the module is rounded.
    pub dpi: Option<u16>,
    pub lettering: Lettering,
}

impl Default for Style {
    fn default() -> Self {
        Self { module: None, height: None, digits: true, dpi: None, lettering: Lettering::default() }
    }
}

impl Style {
    pub(super) fn dot(&self) -> f32 {
        let module = self.module.unwrap_or(NOMINAL_MODULE);
        let usual = module / (module * USUAL_DPI / MM_PER_INCH).round().max(2.0);
        self.dpi.map_or(usual, |dpi| MM_PER_INCH / f32::from(dpi))
    }

    /// The module that was asked for, or else `usual`, in whole dots.
    pub(super) fn module_or(&self, usual: f32) -> f32 {
        (self.module.unwrap_or(usual) / self.dot()).round().max(1.0) * self.dot()
    }
}
