//! A part of a picture around a code, with room for its margins and its digits.

use guardbar_vision::Point;
use image::{RgbImage, imageops};

/// Of the longer side. An EAN-13's wider margin is 11 of its 95 modules, and people box the bars alone.
const MARGIN_SHARE: f32 = 0.15;
const MIN_MARGIN_PIXELS: f32 = 12.0;

/// The cutting around these points, and where its top left corner lies in the picture.
pub fn cut_around(picture: &RgbImage, points: &[Point]) -> (RgbImage, Point) {
    let range = |coordinate: fn(&Point) -> f32| {
        points
            .iter()
            .map(coordinate)
            .fold((f32::MAX, f32::MIN), |(least, most), one| (least.min(one), most.max(one)))
    };
    let (across, down) = (range(|point| point.x), range(|point| point.y));
    let margin = MIN_MARGIN_PIXELS.max(MARGIN_SHARE * (across.1 - across.0).max(down.1 - down.0));
    let within = |(least, most): (f32, f32), side: u32| {
        let start = ((least - margin) as u32).min(side.saturating_sub(1));
        (start, ((most + margin).ceil() as u32).saturating_sub(start).max(1))
    };
    let ((left, width), (top, height)) = (within(across, picture.width()), within(down, picture.height()));
    (imageops::crop_imm(picture, left, top, width, height).to_image(), Point::new(left as f32, top as f32))
}
