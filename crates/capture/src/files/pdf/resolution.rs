//! How finely a PDF page is drawn: a scan as it was scanned, and the rest as a printer would.

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};
use hayro::kurbo::{BezPath, Vec2};

use crate::files::error::FileError;
use crate::files::limits::{MAX_PIXELS, area};

const POINTS_PER_INCH: f64 = 72.0;
/// Two pixels for the narrowest module that an office printer makes, of 0.17 mm.
const PRINT_DPI: f64 = 300.0;
/// A label printer's, for pages no larger than A4 would be at [`PRINT_DPI`].
const FINEST_DPI: f64 = 600.0;
const A4_PIXELS: f64 = 2481.0 * 3508.0;
/// A poster gets fewer dots, down to where an EAN-13 at its nominal size has under two pixels a module.
const COARSEST_DPI: f64 = 150.0;
/// The drawing takes four bytes for each. An A0 sheet then gets 200 dpi.
const MOST_DRAWN_PIXELS: f64 = 64e6;
/// The renderer counts a side in 16 bits, and rounds it up to whole tiles.
const LONGEST_SIDE: f64 = 65_000.0;
/// A page is a scan if pictures cover this share of it.
const SCAN_COVERAGE: f64 = 0.5;
/// A picture is shown pixel for pixel if it covers this share; a smaller one may be a logo.
const SIGNIFICANT_COVERAGE: f64 = 0.02;
/// A picture is finer than a scan if it has this many times the dots. Strips of one scan differ by rounding.
const FINER: f64 = 1.2;

/// What a page draws, noted without drawing it.
#[derive(Debug, Default)]
pub struct Contents {
    pictures: Vec<Placed>,
    /// Whether there are shapes or visible text. The text that OCR adds to a scan is invisible.
    has_ink: bool,
}

#[derive(Debug, Clone, Copy)]
struct Placed {
    pixels: (u32, u32),
    /// In square points.
    area: f64,
    /// Pixels for each point, in the finer direction.
    density: f64,
}

impl Contents {
    /// Pixels for each point of a page of this size.
    pub fn scale(&self, (width, height): (f64, f64)) -> Result<f64, FileError> {
        if let Some(huge) = self.pictures.iter().find(|picture| area(picture.pixels) > MAX_PIXELS) {
            return Err(FileError::TooManyPixels { width: huge.pixels.0, height: huge.pixels.1 });
        }
        let page = width * height;
        let within = |pixels: f64| (pixels / page).sqrt().min(LONGEST_SIDE / width.max(height));
        let [coarsest, print, finest] =
            [COARSEST_DPI, PRINT_DPI, FINEST_DPI].map(|dpi| dpi / POINTS_PER_INCH);
        let for_ink = within(A4_PIXELS).clamp(print, finest).min(within(MOST_DRAWN_PIXELS));
        let densest = |least_area: f64| {
            let large = self.pictures.iter().filter(|picture| picture.area >= least_area);
            large.map(|picture| picture.density).reduce(f64::max)
        };
        let is_scan = self.pictures.iter().map(|picture| picture.area).sum::<f64>() >= SCAN_COVERAGE * page;
        // A scan may come in hundreds of thin strips.
        let own = densest(SIGNIFICANT_COVERAGE * page).or(densest(0.0).filter(|_| is_scan));
        let scale = match own {
            // A small picture that is finer than the scan may be a barcode that was stamped on it.
            Some(own)
                if is_scan && !self.has_ink && densest(0.0).is_none_or(|finest| finest < FINER * own) =>
            {
                own
            }
            // A whole multiple keeps all of a picture's pixels equally wide.
            Some(own) if own * (for_ink / own - 0.01).ceil() <= within(MOST_DRAWN_PIXELS) => {
                own * (for_ink / own - 0.01).ceil()
            }
            Some(own) if is_scan => own.max(for_ink),
            _ if for_ink < coarsest => {
                let [width, height] =
                    [width, height].map(|points| (points / POINTS_PER_INCH * 2.54).round() as u32);
                return Err(FileError::PageTooLarge { width, height });
            }
            _ => densest(0.0).unwrap_or(0.0).min(finest).min(within(MOST_DRAWN_PIXELS)).max(for_ink),
        };
        if scale > within(MAX_PIXELS as f64) {
            return Err(FileError::TooManyPixels {
                width: (width * scale) as u32,
                height: (height * scale) as u32,
            });
        }
        Ok(scale)
    }
}

impl<'a> Device<'a> for Contents {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let [a, b, c, d, ..] = props.transform.as_coeffs();
        let pixels = (image.width(), image.height());
        let density = 1.0 / Vec2::new(a, b).length().min(Vec2::new(c, d).length());
        // One pixel that is stretched into a bar or a rule is a shape.
        if pixels.0.min(pixels.1) <= 1 || !density.is_finite() {
            self.has_ink = true;
        } else {
            let area = props.transform.determinant().abs() * area(pixels) as f64;
            self.pictures.push(Placed { pixels, area, density });
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {
        self.has_ink = true;
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, mode: &DrawMode) {
        self.has_ink |= !matches!(mode, DrawMode::Invisible);
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode, _: bool, _: bool) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    const A4: (f64, f64) = (595.0, 842.0);

    /// The dpi for a page with pictures, each given by its share of the page and its own dpi.
    fn dpi(page: (f64, f64), has_ink: bool, pictures: &[(f64, f64)]) -> Option<f64> {
        let place = |&(share, dpi): &(f64, f64)| Placed {
            pixels: (2, 2),
            area: share * page.0 * page.1,
            density: dpi / POINTS_PER_INCH,
        };
        let contents = Contents { pictures: pictures.iter().map(place).collect(), has_ink };
        contents.scale(page).ok().map(|scale| (scale * POINTS_PER_INCH).round())
    }

    #[test]
    fn a_scan_keeps_its_pixels_and_a_drawing_gets_a_printers() {
        assert_eq!(dpi(A4, false, &[(1.0, 100.0)]), Some(100.0));
        assert_eq!(dpi(A4, false, &[(1.0, 1200.0)]), Some(1200.0));
        assert_eq!(dpi(A4, false, &[(0.01, 200.0); 100]), Some(200.0));
        assert_eq!(dpi(A4, false, &[(1.0, 100.0), (1.0, 300.0)]), Some(300.0));
        assert_eq!(dpi(A4, false, &[(1.0, 72.0), (0.01, 380.0)]), Some(360.0));
        assert_eq!(dpi(A4, true, &[(1.0, 200.0)]), Some(400.0));
        assert_eq!(dpi(A4, true, &[(1.0, 300.0)]), Some(300.0));
        assert_eq!(dpi(A4, true, &[]), Some(300.0));
        assert_eq!(dpi(A4, true, &[(0.001, 5000.0)]), Some(600.0));
        assert_eq!(dpi((288.0, 144.0), true, &[]), Some(600.0));
        assert_eq!(dpi((14_400.0, 14_400.0), true, &[]), None);
    }
}
