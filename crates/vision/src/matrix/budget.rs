//! How much work one symbology may put into a picture, after the passes over all its pixels.
//!
//! The unit is about the work of sampling the picture at one point.

use crate::find::{Effort, for_frame};

/// Enough for a video frame to read a few sharp symbols, or solve for one blurred one.
const FRAME: usize = 600_000;
/// A still picture gets this much, and one more unit for each pixel.
const STILL: usize = 16_000_000;
/// Each symbol that is read earns this much for its neighbours: in a frame, what a small sharp one takes.
const EARNED_IN_FRAME: usize = 60_000;
const EARNED_IN_STILL: usize = 500_000;

/// After so many frames in which work ran out on a symbol, one gets this much more. The largest QR Code needs it.
const SHORT_FRAMES: u8 = 2;
const EXTRA: usize = 4_000_000;

/// Grants a frame of video more work now and then, while it shows a symbol that the usual cannot read.
#[derive(Debug, Default)]
pub(super) struct Grants {
    short_frames: u8,
}

impl Grants {
    /// What the next picture gets beyond its budget.
    pub fn extra(&self, effort: Effort) -> usize {
        if matches!(effort, Effort::Frame { .. }) && self.short_frames >= SHORT_FRAMES { EXTRA } else { 0 }
    }

    /// Notes a frame that used up its own budget, and whether a symbol in it stayed unread.
    pub fn note_spent(&mut self, has_miss: bool) {
        self.short_frames =
            if self.short_frames >= SHORT_FRAMES { 0 } else { self.short_frames + u8::from(has_miss) };
    }
}

#[derive(Debug)]
pub(super) struct Budget {
    left: usize,
    earned_per_read: usize,
    in_vain: usize,
}

impl Budget {
    pub fn new(effort: Effort, pixels: usize) -> Self {
        let (left, earned_per_read) = match effort {
            Effort::Frame { .. } => (for_frame(FRAME, pixels), EARNED_IN_FRAME),
            Effort::Still => (STILL + pixels, EARNED_IN_STILL),
            Effort::Unlimited => (usize::MAX, 0),
        };
        Self { left, earned_per_read, in_vain: 0 }
    }

    /// A budget that begins with this much more.
    pub fn with(self, extra: usize) -> Self {
        Self { left: self.left.saturating_add(extra), ..self }
    }

    /// Whether nothing is left of it but for some of that `extra`.
    pub fn is_down_to(&self, extra: usize) -> bool {
        self.left <= extra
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
