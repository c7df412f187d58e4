//! The part of a picture around a fan, redrawn with its bars upright, so that every stage can read it as it is.

use super::locate::Fan;
use crate::find::Find;
use crate::geometry::Quad;
use crate::pyramid::Pyramid;
use crate::{Picture, Point, lanes};

/// It reaches past each end of the fan by this share of its width, for the quiet zones and for ends that were missed...
const OVERSHOOT: f32 = 0.6;
/// ...and past its top and its foot by this share of its height, so that the bars are seen to end.
const HEADROOM: f32 = 0.3;
/// A symbol counts only if this share of its width is seen beyond each end. Past the border, anything looks blank.
const SEEN_MARGIN: f32 = 0.04;

pub(super) struct Upright {
    fan: Fan,
    /// The size of its pixels.
    scale: f32,
    width: usize,
    height: usize,
}

impl Upright {
    pub fn around(fan: Fan) -> Self {
        // Where they lean most, bars are far finer than where the fan was found.
        let scale = (fan.pixel / 4.0).max(1.0);
        let pixels = |half: f32, beyond: f32| (2.0 * half * (1.0 + 2.0 * beyond) / scale) as usize;
        Self {
            fan,
            scale,
            width: pixels(fan.half_width, OVERSHOOT),
            height: pixels(fan.half_height, HEADROOM),
        }
    }

    pub fn pixels(&self) -> usize {
        self.width * self.height
    }

    /// Draws it in `pixels`.
    pub fn draw<'a>(&self, pyramid: &Pyramid<'_>, pixels: &'a mut Vec<u8>) -> Picture<'a> {
        let mut row = vec![0.0; self.width];
        pixels.clear();
        for y in 0..self.height {
            let [first, second] = [0.5, 1.5].map(|x| self.source(Point::new(x, y as f32 + 0.5)));
            pyramid.sample(first, second - first, &mut row);
            pixels.extend(row.iter().map(|&grey| lanes::nearest(grey) as u8));
        }
        Picture { pixels, width: self.width, height: self.height }
    }

    /// Where one of its points lies in the picture that it was drawn from.
    fn source(&self, point: Point) -> Point {
        self.fan.point((point - Point::new(self.width as f32, self.height as f32) * 0.5) * self.scale)
    }

    /// The same for an outline.
    pub fn source_of(&self, outline: Quad) -> Quad {
        Quad(outline.0.map(|corner| self.source(corner)))
    }

    /// `find` at its place in the `whole` picture, unless one of its ends is at a border.
    pub fn put_back(&self, find: Find, whole: &Picture<'_>) -> Option<Find> {
        let is_seen =
            |point: Point| (0.0..self.width as f32).contains(&point.x) && whole.contains(self.source(point));
        let is_whole =
            [-SEEN_MARGIN, 1.0 + SEEN_MARGIN].into_iter().all(|across| is_seen(find.outline.at(across, 0.5)));
        is_whole.then(|| find.moved_to(|point| self.source(point)))
    }
}
