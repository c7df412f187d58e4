//! Copies and thumbnails of pictures, with their codes drawn on them.

use std::io::{Read, Seek, Write};
use std::path::PathBuf;

use ab_glyph::FontRef;
use guardbar_vision::Point;
use image::{DynamicImage, Rgb, RgbImage};
use imageproc::drawing::{draw_filled_circle_mut, draw_filled_rect_mut, draw_text_mut, text_size};
use imageproc::rect::Rect;
use tempfile::SpooledTempFile;

use super::copies::Copies;
use super::media::{Media, Place};
use super::record::{Code, Record};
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
/// A 2D code's text would run off the picture.
const MAX_LABEL_CHARACTERS: usize = 60;
/// Room for a photo. The pages of a long PDF wait on the disk.
const MAX_BYTES_IN_MEMORY: usize = 8_000_000;

/// A file's pictures with their codes drawn on them. They are made on any thread, and stored in order.
pub struct Annotated {
    /// The name and the length of each.
    names: Vec<(PathBuf, u64)>,
    bytes: SpooledTempFile,
}

impl Annotated {
    /// Each picture that has a code, and a file's first page. A photo stays a JPEG; all else becomes PNG.
    pub fn new(record: &Record, media: &Media) -> anyhow::Result<Self> {
        let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR)?;
        let first = (record.pages > 0).then_some(Place::Page(0));
        let mut places: Vec<_> =
            first.into_iter().chain(record.codes.iter().map(|code| code.place)).collect();
        places.dedup();
        let mut annotated = Self { names: Vec::new(), bytes: SpooledTempFile::new(MAX_BYTES_IN_MEMORY) };
        for place in places {
            let mut picture = media.picture(place)?;
            record.detections_at(place).for_each(|detection| draw_outline(&mut picture, detection.corners));
            let codes = record.codes.iter().filter(|code| code.place == place);
            codes.for_each(|code| draw_label(&mut picture, code, &font));
            let (bytes, extension) = if media.is_photographic() {
                (output::jpeg(&picture)?, "jpg")
            } else {
                (png(&picture)?, "png")
            };
            let mut name = record.input.relative().with_extension("").into_os_string();
            name.push(match place {
                _ if record.pages == 1 => format!(".{extension}"),
                Place::Page(index) => format!("-page{}.{extension}", index + 1),
                Place::Time(time) => format!("-{:.2}s.{extension}", time.as_secs_f32()),
            });
            annotated.bytes.write_all(&bytes)?;
            annotated.names.push((name.into(), bytes.len() as u64));
        }
        Ok(annotated)
    }

    /// Gives the number of copies.
    pub fn store(mut self, copies: &mut Copies) -> anyhow::Result<usize> {
        self.bytes.rewind()?;
        for (name, length) in &self.names {
            let mut bytes = Vec::new();
            Read::by_ref(&mut self.bytes).take(*length).read_to_end(&mut bytes)?;
            copies.store(name, &mut std::io::Cursor::new(bytes), None)?;
        }
        Ok(self.names.len())
    }
}

/// The file's cover with its outlines, no more than `side` pixels wide and high.
pub fn thumbnail(record: &Record, media: &Media, side: u32) -> anyhow::Result<RgbImage> {
    let (pixels, orientation) = media.stored(record.cover())?;
    let longest = |image: &DynamicImage| image.width().max(image.height());
    let full_side = longest(&pixels);
    let mut small = if full_side > side { pixels.thumbnail(side, side) } else { pixels };
    small.apply_orientation(orientation);
    let scale = longest(&small) as f32 / full_side as f32;
    let mut small = small.into_rgb8();
    for detection in record.detections_at(record.cover()) {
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

/// Writes the symbology and the text above the symbol, or as near as the picture allows. A typed number
/// stands at the top.
fn draw_label(picture: &mut RgbImage, code: &Code, font: &FontRef<'_>) {
    let typed = if code.is_typed() { ", typed" } else { "" };
    let text = format!(" {} {}{typed} ", code.content.symbology, code.gist(MAX_LABEL_CHARACTERS));
    let top_edge = [0.25, 0.75, 0.75, 0.25].map(|share| Point::new(share * picture.width() as f32, 0.0));
    let corners = code.detection.as_ref().map_or(top_edge, |detection| detection.corners);
    let [first, second, ..] = corners;
    let legible = MIN_LABEL_HEIGHT.max(MIN_LABEL_SHARE_OF_PICTURE * picture.width() as f32);
    let wanted = legible.max(LABEL_SHARE * first.distance(second));
    let height = wanted * (picture.width() as f32 / text_size(wanted, font, &text).0 as f32).min(1.0);
    let width = text_size(height, font, &text).0.max(1);
    let middle = corners.iter().map(|corner| corner.x).sum::<f32>() / 4.0;
    let top = corners.iter().map(|corner| corner.y).fold(f32::MAX, f32::min);
    let x = (middle as i32 - width as i32 / 2).min(picture.width() as i32 - width as i32).max(0);
    let y = (top - 1.25 * height).max(0.0) as i32;
    draw_filled_rect_mut(picture, Rect::at(x, y).of_size(width, height as u32 + 1), RIM);
    draw_text_mut(picture, Rgb([255; 3]), x, y, height, font, &text);
}
