//! The picture as one symbol needs it: at a scale that suits its modules, and with its ink dark.

use crate::pyramid::{Pyramid, pixel_size};
use crate::{Picture, Point};

/// A module spans at least this many pixels of the level that is sampled, and less than twice that.
/// So a sample averages away noise and a screen's pixels, and hardly any of the next module.
const MIN_MODULE: f32 = 2.6;

#[derive(Debug, Clone, Copy)]
pub(super) struct View<'a> {
    picture: Picture<'a>,
    shrink: f32,
    light_on_dark: bool,
}

impl<'a> View<'a> {
    /// For modules of `module` pixels.
    pub fn new(pyramid: &Pyramid<'a>, module: f32, light_on_dark: bool) -> Self {
        let level = (((module / MIN_MODULE) as usize).max(1).ilog2() as usize).min(pyramid.levels.len() - 1);
        Self { picture: pyramid.levels[level], shrink: 1.0 / pixel_size(level), light_on_dark }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.picture.contains(point * self.shrink)
    }

    /// The share of a sample at `point` that lies in the picture.
    pub fn share_inside(&self, point: Point) -> f32 {
        let Point { x, y } = point * self.shrink;
        let depth = x.min(y).min(self.picture.width as f32 - x).min(self.picture.height as f32 - y);
        (depth + 0.5).clamp(0.0, 1.0)
    }

    /// Turns those of `greys` whose `points` lie beyond the picture into `paper`, since it may be cropped to the symbol.
    pub fn suppose_paper_beyond(
        &self,
        points: impl IntoIterator<Item = Point>,
        greys: &mut [f32],
        paper: f32,
    ) {
        for (grey, point) in greys.iter_mut().zip(points) {
            *grey = paper + (*grey - paper) * self.share_inside(point);
        }
    }

    /// Fills `greys` with the brightness at `points`. Beyond the border the nearest pixel counts.
    pub fn sample(&self, points: &[Point], greys: &mut [f32]) {
        self.picture.sample_points(points, self.shrink, greys);
        self.darken_ink(greys);
    }

    /// The same at `from`, `from + step` and so on.
    pub fn sample_line(&self, from: Point, step: Point, greys: &mut [f32]) {
        self.picture.sample(from * self.shrink, step * self.shrink, greys);
        self.darken_ink(greys);
    }

    fn darken_ink(&self, greys: &mut [f32]) {
        if self.light_on_dark {
            greys.iter_mut().for_each(|grey| *grey = 255.0 - *grey);
        }
    }
}
