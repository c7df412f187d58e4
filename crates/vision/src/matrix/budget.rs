//! How much work one symbology may put into a picture, after the passes over all its pixels.
//!
//! The unit is about the work of sampling the picture at one point.

use crate::find::Effort;

/// Enough for a video frame to read a few sharp symbols, or solve for one blurred one.
const FRAME: usize = 600_000;
/// A still picture gets this much, and one more unit for each pixel.
const STILL: usize = 16_000_000;
/// Each symbol that is read earns this much for its neighbours: in a frame, what a small sharp one takes.
const EARNED_IN_FRAME: usize = 60_000;
const EARNED_IN_STILL: usize = 500_000;

#[derive(Debug)]
pub(super) struct Budget {
    left: usize,
    earned_per_read: usize,
    in_vain: usize,
}

impl Budget {
    pub fn new(effort: Effort, pixels: usize) -> Self {
        let (left, earned_per_read) = match effort {
            Effort::Frame { .. } => (FRAME, EARNED_IN_FRAME),
            Effort::Still => (STILL + pixels, EARNED_IN_STILL),
            Effort::Unlimited => (usize::MAX, 0),
        };
        Self { left, earned_per_read, in_vain: 0 }
    }

    /// A budget that begins with this share of the work.
    pub fn share(self, share: f32) -> Self {
        Self { left: (self.left as f32 * share) as usize, ..self }
    }

    /// Takes `work`, or gives `None` if nothing was left. The last step may overdraw, so that even
    /// the largest symbol gets its turn.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.left = Some(self.left).filter(|&left| left > 0)?.saturating_sub(work);
        self.in_vain += work;
        Some(())
    }

    /// The work since the last symbol was read.
    pub fn in_vain(&self) -> usize {
        self.in_vain
    }

    pub fn reward(&mut self) {
        (self.left, self.in_vain) = (self.left + self.earned_per_read, 0);
    }
}
