//! The hand-over from a source's thread to its reader.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::files::FileError;
use crate::frame::Frame;
use crate::trouble::Trouble;

/// News from a source.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// Frames are about to come, for the first time or after trouble.
    Started {
        /// The name of the camera or folder.
        name: String,
        /// The size, rate and encoding of its frames, for people to read.
        detail: String,
    },
    /// The latest picture.
    Frame {
        /// The pixels, still as the source sent them.
        frame: Frame,
        /// How many frames were captured so far, skipped ones included.
        number: u64,
        /// When it was taken, from the start of the feed.
        time: Duration,
    },
    /// The camera gives no pictures. The feed keeps trying until it is dropped.
    Trouble(Trouble),
    /// A replayed file cannot be opened.
    Skipped(PathBuf, FileError),
    /// A replay is over.
    Ended,
}

/// A running source of frames.
///
/// Dropping it tells the source to stop and does not wait, since a stalled camera blocks for ever.
#[derive(Debug)]
pub struct Feed(Arc<Mailbox>);

#[derive(Debug, Default)]
struct Mailbox {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Debug, Default)]
struct State {
    events: VecDeque<Event>,
    frames: u64,
    closed: bool,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while(
        &self,
        patience: Duration,
        condition: impl FnMut(&mut State) -> bool,
    ) -> MutexGuard<'_, State> {
        self.changed
            .wait_timeout_while(self.lock(), patience, condition)
            .unwrap_or_else(PoisonError::into_inner)
            .0
    }
}

impl Feed {
    pub(crate) fn spawn(source: impl FnOnce(&Outbox) + Send + 'static) -> Self {
        let mailbox = Arc::new(Mailbox::default());
        let outbox = Outbox { mailbox: Arc::clone(&mailbox), started: Instant::now() };
        thread::spawn(move || source(&outbox));
        Self(mailbox)
    }

    /// The next event, or `None` if none comes within `patience`.
    pub fn next(&self, patience: Duration) -> Option<Event> {
        let event = self.0.wait_while(patience, |state| state.events.is_empty()).events.pop_front();
        self.0.changed.notify_all();
        event
    }
}

impl Drop for Feed {
    fn drop(&mut self) {
        self.0.lock().closed = true;
        self.0.changed.notify_all();
    }
}

/// The source's end of a feed.
pub(crate) struct Outbox {
    mailbox: Arc<Mailbox>,
    started: Instant,
}

impl Outbox {
    pub fn send(&self, event: Event) {
        self.mailbox.lock().events.push_back(event);
        self.mailbox.changed.notify_all();
    }

    /// Offers a frame in place of any that was not taken.
    pub fn send_frame(&self, frame: Frame, time: Duration) {
        let mut state = self.mailbox.lock();
        state.events.retain(|event| !matches!(event, Event::Frame { .. }));
        state.frames += 1;
        let number = state.frames;
        state.events.push_back(Event::Frame { frame, number, time });
        self.mailbox.changed.notify_all();
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn is_closed(&self) -> bool {
        self.mailbox.lock().closed
    }

    /// Sleeps, but no longer than the feed lives.
    pub fn pause(&self, time: Duration) {
        drop(self.mailbox.wait_while(time, |state| !state.closed));
    }

    /// Waits until the reader has taken all that was sent.
    pub fn wait_for_reader(&self) {
        drop(self.mailbox.wait_while(Duration::MAX, |state| !state.closed && !state.events.is_empty()));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_slow_reader_gets_the_latest_frame_only() {
        let (done, finished) = mpsc::channel();
        let feed = Feed::spawn(move |outbox| {
            (0..5).for_each(|_| outbox.send_frame(image::RgbImage::new(2, 2).into(), outbox.elapsed()));
            done.send(()).unwrap();
        });
        finished.recv().unwrap();
        assert!(matches!(feed.next(Duration::ZERO), Some(Event::Frame { number: 5, .. })));
        assert!(feed.next(Duration::ZERO).is_none());
    }
}
