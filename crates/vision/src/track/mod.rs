//! Stage 7: follows symbols from frame to frame, pools their evidence, and reports each once.

mod pool;
mod presence;

use std::time::Duration;

use pool::Pools;
use presence::Presence;

use crate::linear::survey::Brief;
use crate::{Detection, Hint, Options, Picture, Reading, Scanner};

/// What one frame may spend on scanlines, in samples, and on fits. Together they keep a frame of
/// clutter within the time of a frame at 30 a second; what is left over leads in a later frame.
const SAMPLES: usize = 160_000;
const FIT_WORK: u32 = 70;

/// Reads a stream of frames.
///
/// ```
/// # use std::time::Duration;
/// # let frames = [image::GrayImage::new(640, 480)];
/// let mut tracker = guardbar_vision::Tracker::default();
/// for (number, frame) in (0..).zip(&frames) {
///     for code in tracker.update(frame, Duration::from_millis(33) * number).presented {
///         println!("{}", code.text);
///     }
/// }
/// ```
#[derive(Debug, Default)]
pub struct Tracker {
    scanner: Scanner,
    presence: Presence,
    pools: Pools,
    frames: usize,
}

/// What a frame showed.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Update {
    /// The symbols in view, with smoothed outlines. One that was just missed is held for a moment,
    /// after those of this frame and without a trace.
    pub reading: Reading,
    /// The symbols that have just been shown. Each comes once while it stays in view, and again
    /// when it returns after about a second away.
    pub presented: Vec<Detection>,
}

impl Tracker {
    /// A tracker with these options.
    pub fn new(options: Options) -> Self {
        Self { scanner: Scanner::new(options), ..Self::default() }
    }

    /// Reads the next frame. `time` is when it was taken, counted from any fixed moment.
    pub fn update<'a>(&mut self, frame: impl Into<Picture<'a>>, time: Duration) -> Update {
        self.advance(frame.into(), time, false)
    }

    /// As [`update`](Self::update), with a trace of the work.
    pub fn inspect<'a>(&mut self, frame: impl Into<Picture<'a>>, time: Duration) -> Update {
        self.advance(frame.into(), time, true)
    }

    fn advance(&mut self, frame: Picture<'_>, time: Duration, trace: bool) -> Update {
        let brief = Brief {
            samples: SAMPLES,
            fit_work: FIT_WORK,
            turn: self.frames,
            known: self.presence.known(time),
            earned_per_read: 0,
            trace,
        };
        self.frames += 1;
        let mut reading = self.scanner.survey(frame, brief, |survey| {
            self.pools.update(survey, time);
            survey.reading()
        });
        for unread in &mut reading.unread {
            if matches!(unread.hint, Hint::Farther | Hint::Closer | Hint::Flatten)
                && self.pools.is_moving_fast(unread)
            {
                unread.hint = Hint::HoldStill;
            }
        }
        let presented = self.presence.update(&mut reading, time);
        Update { reading, presented }
    }
}
