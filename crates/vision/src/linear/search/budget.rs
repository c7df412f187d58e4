//! What one picture may cost, counted in work so that results do not depend on the machine.

use crate::find::{Effort, for_frame};

/// Together these bound the time of a frame of clutter. With fewer samples, codes on a crowded label are missed.
const FRAME_SAMPLES: usize = 160_000;
const FRAME_DATABAR_PATIENCE: usize = 40_000;
const FRAME_FIT_WORK: u32 = 70;
/// The sweep of rows and columns gets this share of the samples again, whatever the regions have used.
const SWEEP_SHARE: usize = 4;
/// A still picture gets this much, and one sample more for each pixel. That bounds the time that
/// stripes and fabric can take, and grows with the room for symbols.
const STILL_SAMPLES: usize = 400_000;
/// A long DataBar takes many rasters of long lines, however small the picture. Those get this much, and this much more
/// for each pixel. With less, a damaged DataBar Expanded runs out of samples before each filter has had its turn.
const STILL_DATABAR_SAMPLES: usize = 2_400_000;
const DATABAR_SAMPLES_PER_PIXEL: usize = 2;
/// Likewise for the fit, with one more unit for so many pixels.
const STILL_FIT_WORK: u32 = 600;
const PIXELS_PER_FIT_WORK: usize = 8000;
/// A frame has time to undo the blur of one patch. A still tries so many in vain, and one more for so many pixels.
const STILL_RESTORATIONS: usize = 3;
const PIXELS_PER_RESTORATION: usize = 1_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Budget {
    /// The samples of scanlines that are left.
    pub samples: usize,
    /// The samples that are set aside for the sweep.
    sweep_samples: usize,
    /// The DataBar collector's own samples, so that its false alarms cost no other code its lines.
    pub databar_samples: usize,
    /// The samples that the DataBar collector may spend in vain before it looks at no further place.
    pub databar_patience: usize,
    /// How much work may go into fits, as the refiner counts it.
    pub fit_work: u32,
    /// How much more each symbol that a fit reads earns, so that a sheet of them is read whole.
    pub earned_per_read: u32,
    /// How many more patches may have their blur undone.
    pub restorations: usize,
    /// Varies what is tried first, so that what one frame had no time for leads in a later one.
    pub turn: usize,
}

impl Budget {
    pub fn new(effort: Effort, pixels: usize) -> Self {
        match effort {
            Effort::Frame { number, .. } => Self {
                samples: for_frame(FRAME_SAMPLES, pixels),
                sweep_samples: for_frame(FRAME_SAMPLES, pixels) / SWEEP_SHARE,
                databar_samples: for_frame(FRAME_SAMPLES, pixels),
                databar_patience: for_frame(FRAME_DATABAR_PATIENCE, pixels),
                fit_work: FRAME_FIT_WORK,
                earned_per_read: 0,
                restorations: 1,
                turn: number,
            },
            Effort::Still => Self {
                samples: STILL_SAMPLES + pixels,
                sweep_samples: (STILL_SAMPLES + pixels) / SWEEP_SHARE,
                databar_samples: STILL_DATABAR_SAMPLES + DATABAR_SAMPLES_PER_PIXEL * pixels,
                databar_patience: usize::MAX,
                fit_work: STILL_FIT_WORK + (pixels / PIXELS_PER_FIT_WORK) as u32,
                earned_per_read: STILL_FIT_WORK / 2,
                restorations: STILL_RESTORATIONS + pixels / PIXELS_PER_RESTORATION,
                turn: 0,
            },
            Effort::Unlimited => Self {
                samples: usize::MAX,
                sweep_samples: 0,
                databar_samples: usize::MAX,
                databar_patience: usize::MAX,
                fit_work: u32::MAX,
                earned_per_read: 0,
                restorations: usize::MAX,
                turn: 0,
            },
        }
    }

    /// Which of `count` things, in order of likelihood, goes first. On every other turn a different
    /// one does, so that none waits for ever.
    pub fn lead(&self, count: usize) -> usize {
        // A prime larger than any count visits all of them, and far apart ones in turn.
        const STRIDE: usize = 1_000_003;
        if self.turn % 2 == 1 && count > 0 { self.turn / 2 % count * (STRIDE % count) % count } else { 0 }
    }

    /// The indices of all `count` things, from the [`lead`](Self::lead) on and round to it.
    pub fn in_turn(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let lead = self.lead(count);
        (lead..count).chain(0..lead)
    }

    pub fn start_sweep(&mut self) {
        self.samples += std::mem::take(&mut self.sweep_samples);
    }

    /// Restoring comes last, and has its own limit.
    pub fn start_restoring(&mut self) {
        self.samples = usize::MAX;
    }

    /// Whether a read earns more work, so that a sheet of symbols is read whole.
    pub fn repays_reads(&self) -> bool {
        self.earned_per_read > 0
    }

    pub fn spend(&mut self, samples: usize) {
        self.samples = self.samples.saturating_sub(samples);
    }
}
