//! How fast unread symbols move, so that the user can be asked to hold still.

use std::time::Duration;

use crate::geometry::Quad;
use crate::{Hint, Unread};

/// Symbols that cross more than this many of their own widths a second smear in a webcam's exposure.
const FAST: f32 = 0.8;
/// A speed moves this share of the way to each new measurement, since rough outlines jitter.
const SMOOTHING: f32 = 0.3;

#[derive(Debug, Default)]
pub(super) struct Motion {
    /// The unread symbols of the latest frame, each with its speed in widths a second.
    speeds: Vec<(Quad, f32)>,
    last_frame: Duration,
}

impl Motion {
    /// Takes in a frame's unread symbols, and changes the hint of those that motion has smeared.
    pub fn update(&mut self, unread: &mut [Unread], time: Duration) {
        let outlines = unread.iter().map(|unread| Quad(unread.corners));
        self.speeds = outlines.map(|outline| (outline, self.speed(&outline, time))).collect();
        self.last_frame = time;
        for (unread, (_, speed)) in unread.iter_mut().zip(&self.speeds) {
            if *speed > FAST && matches!(unread.hint, Hint::Farther | Hint::Closer | Hint::Flatten) {
                unread.hint = Hint::HoldStill;
            }
        }
    }

    fn speed(&self, outline: &Quad, time: Duration) -> f32 {
        let seconds = time.abs_diff(self.last_frame).as_secs_f32().max(0.001);
        self.speeds.iter().find(|(before, _)| before.overlaps(outline)).map_or(0.0, |(before, speed)| {
            let moved = (outline.centre() - before.centre()).dot(outline.direction()).abs();
            speed + SMOOTHING * (moved / outline.width() / seconds - speed)
        })
    }
}
