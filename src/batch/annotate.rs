//! Copies and thumbnails of pictures, with their codes drawn on them.

use ab_glyph::FontRef;
use guardbar_capture::files::{ImageFile, Tones};
use guardbar_vision::{Detection, Point};
use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use imageproc::drawing::{draw_filled_circle_mut, draw_filled_rect_mut, draw_text_mut, text_size};
use imageproc::rect::Rect;

use super::record::Record;
use crate::output;

/// Bright green with a dark rim shows on any photo.
const MARK: Rgb<u8> = Rgb([40, 220, 110]);
const RIM: Rgb<u8> = Rgb([10, 40, 20]);
/// The pen grows by a pixel for so many pixels of picture, to look the same when that fills a screen.
const PIXELS_PER_PEN_RADIUS: u32 = 700;
/// A label's height is a share of the symbol's width, but legible in a large picture and in a small one.
const LABEL_SHARE: f32 = 0.09;
const MIN_LABEL_SHARE_OF_PICTURE: f32 = 0.01;
const MIN_LABEL_HEIGHT: f32 = 14.0;

/// A page with its codes drawn on it, as the bytes of an image file.
pub struct AnnotatedPage {
    /// What follows the original's stem in the copy's name, such as `-page2.png`.
    pub ending: String,
    pub bytes: Vec<u8>,
}

/// The first page and every other that has a code. A photo stays a JPEG; all else becomes PNG.
pub fn annotate(record: &Record, file: &ImageFile) -> anyhow::Result<Vec<AnnotatedPage>> {
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR)?;
    let is_jpeg = image::guess_format(file.bytes()).is_ok_and(|format| format == ImageFormat::Jpeg);
    let pages =
        (0..file.page_count()).filter(|&page| page == 0 || record.detections_on(page).next().is_some());
    let annotate_page = |page| {
        let mut picture = file.page(page, Tones::Colour)?.upright().into_rgb8();
        record.detections_on(page).for_each(|detection| draw_outline(&mut picture, detection.corners));
        record.detections_on(page).for_each(|detection| draw_label(&mut picture, detection, &font));
        let (bytes, extension) =
            if is_jpeg { (crate::output::jpeg(&picture)?, "jpg") } else { (png(&picture)?, "png") };
        let number = if file.page_count() > 1 { format!("-page{}", page + 1) } else { String::new() };
        Ok(AnnotatedPage { ending: format!("{number}.{extension}"), bytes })
    };
    pages.map(annotate_page).collect()
}

/// The file's cover page with its outlines, no more than `side` pixels wide and high.
pub fn thumbnail(record: &Record, file: &ImageFile, side: u32) -> anyhow::Result<RgbImage> {
    let page = file.page(record.cover_page(), Tones::Colour)?;
    let longest = |image: &DynamicImage| image.width().max(image.height());
    let full_side = longest(&page.pixels);
    let mut small = if full_side > side { page.pixels.thumbnail(side, side) } else { page.pixels };
    small.apply_orientation(page.orientation);
    let scale = longest(&small) as f32 / full_side as f32;
    let mut small = small.into_rgb8();
    for detection in record.detections_on(record.cover_page()) {
        draw_outline(&mut small, detection.corners.map(|corner| corner * scale));
    }
    Ok(small)
}

fn png(picture: &RgbImage) -> image::ImageResult<Vec<u8>> {
    let mut bytes = Vec::new();
    picture.write_with_encoder(image::codecs::png::PngEncoder::new(&mut bytes))?;
    Ok(bytes)
}

fn draw_outline(picture: &mut RgbImage, corners: [Point; 4]) {
    let radius = 1 + (picture.width().max(picture.height()) / PIXELS_PER_PEN_RADIUS) as i32;
    for (radius, colour) in [(radius + 1, RIM), (radius, MARK)] {
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let steps = from.distance(to).ceil().max(1.0) as u32;
            for point in (0..=steps).map(|step| from.lerp(to, step as f32 / steps as f32)) {
                draw_filled_circle_mut(picture, (point.x as i32, point.y as i32), radius, colour);
            }
        }
    }
}

/// Writes the symbology and the text above the symbol, or as near as the picture allows.
fn draw_label(picture: &mut RgbImage, detection: &Detection, font: &FontRef<'_>) {
    let addon = detection.addon.as_ref().map(|addon| format!(" +{addon}")).unwrap_or_default();
    let text = format!(" {} {}{addon} ", detection.symbology, output::terminal_safe(&detection.text));
    let [first, second, ..] = detection.corners;
    let legible = MIN_LABEL_HEIGHT.max(MIN_LABEL_SHARE_OF_PICTURE * picture.width() as f32);
    let wanted = legible.max(LABEL_SHARE * first.distance(second));
    let height = wanted * (picture.width() as f32 / text_size(wanted, font, &text).0 as f32).min(1.0);
    let width = text_size(height, font, &text).0.max(1);
    let middle = detection.corners.iter().map(|corner| corner.x).sum::<f32>() / 4.0;
    let top = detection.corners.iter().map(|corner| corner.y).fold(f32::MAX, f32::min);
    let x = (middle as i32 - width as i32 / 2).min(picture.width() as i32 - width as i32).max(0);
    let y = (top - 1.25 * height).max(0.0) as i32;
    draw_filled_rect_mut(picture, Rect::at(x, y).of_size(width, height as u32 + 1), RIM);
    draw_text_mut(picture, Rgb([255; 3]), x, y, height, font, &text);
}
