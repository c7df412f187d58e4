//! Follows symbols of any family from frame to frame, and reports each once.

mod motion;
mod presence;

use std::time::Duration;

use motion::Motion;
use presence::Presence;

use crate::find::{Detail, Effort};
use crate::{Detection, Options, Picture, Reading, Scanner, interlace};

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
    motion: Motion,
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

    /// Has it look for linear and 2D codes side by side, so that a frame takes less time on a spare core.
    /// The results are the same.
    pub fn on_two_threads(mut self) -> Self {
        self.scanner.has_second_thread = true;
        self
    }

    /// Reads the next frame. `time` is when it was taken, counted from any fixed moment.
    pub fn update<'a>(&mut self, frame: impl Into<Picture<'a>>, time: Duration) -> Update {
        self.advance(frame.into(), time, Detail::Misses)
    }

    /// As [`update`](Self::update), with a trace of the work.
    pub fn inspect<'a>(&mut self, frame: impl Into<Picture<'a>>, time: Duration) -> Update {
        self.advance(frame.into(), time, Detail::Traces)
    }

    fn advance(&mut self, frame: Picture<'_>, time: Duration, detail: Detail) -> Update {
        let effort = Effort::Frame { number: self.frames, time };
        // One field has half the detail of whatever stands still, so it takes turns with the whole frame. They
        // come in an order that keeps step with no other rota of the search.
        let field = (self.frames.count_ones() % 2 == 1).then(|| interlace::still_field(&frame)).flatten();
        let frame = field.as_ref().map_or(frame, Picture::from);
        self.frames += 1;
        let mut reading = self.scanner.scan(frame, effort, detail, &self.presence.known(time));
        self.motion.update(&mut reading.unread, time);
        let presented = self.presence.update(&mut reading, time);
        Update { reading, presented }
    }
}
