//! Turns the events of a feed into decoded frames.

use std::time::Duration;

use guardbar_capture::{Event, Feed, Frame, Trouble};
use guardbar_vision::{Options, Tracker, Update};
use image::GrayImage;

use crate::output::path_text;

/// Many cameras spoil their first frame, or one now and then. A second of nothing else is trouble.
const MAX_CORRUPT_FRAMES: u32 = 30;

pub struct Reader {
    feed: Feed,
    tracker: Tracker,
    traced: bool,
    corrupt_in_a_row: u32,
}

pub enum Step {
    Started {
        name: String,
        detail: String,
    },
    Read {
        frame: Frame,
        number: u64,
        /// When it was taken, from the start of the feed.
        time: Duration,
        luma: GrayImage,
        update: Update,
    },
    Trouble(Trouble),
    /// Why a replayed file was left out.
    Skipped(String),
    Ended,
}

impl Reader {
    pub fn new(feed: Feed, options: Options) -> Self {
        Self { feed, tracker: Tracker::new(options).on_two_threads(), traced: false, corrupt_in_a_row: 0 }
    }

    /// Has each reading carry the decoder's trace.
    pub fn traced(self) -> Self {
        Self { traced: true, ..self }
    }

    /// Decodes the latest frame. Gives `None` if there was nothing of note within `patience`.
    pub fn step(&mut self, patience: Duration) -> Option<Step> {
        match self.feed.next(patience)? {
            Event::Started { name, detail } => {
                self.corrupt_in_a_row = 0;
                Some(Step::Started { name, detail })
            }
            Event::Frame { frame, number, time } => self.read(frame, number, time),
            Event::Trouble(trouble) => Some(Step::Trouble(trouble)),
            Event::Skipped(path, error) => Some(Step::Skipped(format!("{}: {error}", path_text(&path)))),
            Event::Ended => Some(Step::Ended),
            _ => None,
        }
    }

    fn read(&mut self, frame: Frame, number: u64, time: Duration) -> Option<Step> {
        let Ok(luma) = frame.luma() else {
            self.corrupt_in_a_row += 1;
            return (self.corrupt_in_a_row == MAX_CORRUPT_FRAMES).then_some(Step::Trouble(Trouble::Corrupt));
        };
        self.corrupt_in_a_row = 0;
        let update =
            if self.traced { self.tracker.inspect(&luma, time) } else { self.tracker.update(&luma, time) };
        Some(Step::Read { frame, number, time, luma, update })
    }
}
