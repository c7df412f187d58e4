//! How much work one symbology may put into a picture, after the passes over all its pixels.
//!
//! The unit is about the work of sampling the picture at one point.

use crate::find::Effort;

/// Enough for a video frame to read a few sharp symbols, or solve for one blurred one.
const FRAME: usize = 1_000_000;
/// A still picture gets this much, and one more unit for each pixel.
const STILL: usize = 8_000_000;
/// Each symbol that is read in a still picture earns this much for its neighbours.
const EARNED: usize = 500_000;

#[derive(Debug)]
pub(super) struct Budget {
    left: usize,
    earned_per_read: usize,
}

impl Budget {
    pub fn new(effort: Effort, pixels: usize) -> Self {
        match effort {
            Effort::Frame { .. } => Self { left: FRAME, earned_per_read: 0 },
            Effort::Still => Self { left: STILL + pixels, earned_per_read: EARNED },
            Effort::Unlimited => Self { left: usize::MAX, earned_per_read: 0 },
        }
    }

    /// Takes `work`, or gives `None` if nothing was left. The last step may overdraw, so that even
    /// the largest symbol gets its turn.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.left = Some(self.left).filter(|&left| left > 0)?.saturating_sub(work);
        Some(())
    }

    pub fn reward(&mut self) {
        self.left += self.earned_per_read;
    }
}
