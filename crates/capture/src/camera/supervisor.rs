//! Keeps a camera running. A read has no timeout, so each connection gets a thread that nobody joins,
//! and that thread does nothing but drain the driver's queue.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::diagnosis;
use crate::feed::{Event, Outbox};
use crate::frame::Frame;
use crate::trouble::Trouble;

/// Threads stuck in a driver cannot be ended. With this many, wait for one to come back.
const MAX_STUCK_THREADS: usize = 4;

#[derive(Debug, Clone, Copy)]
pub struct Patience {
    first_frame: Duration,
    next_frame: Duration,
    between_tries: Duration,
}

/// Some cameras take seconds to wake, and in the dark a frame may take one.
pub const PATIENCE: Patience = Patience {
    first_frame: Duration::from_secs(7),
    next_frame: Duration::from_secs(3),
    between_tries: Duration::from_secs(1),
};

/// An open camera.
pub trait Stream {
    /// Its name and its mode.
    fn describe(&self) -> (String, String);
    fn frame(&mut self) -> Result<Frame, Trouble>;
}

enum Report {
    Opened((String, String)),
    Frame(Frame),
    Failed(Trouble),
}

/// Connects, and connects again after any trouble, until the feed is dropped.
pub fn run<S: Stream>(
    outbox: &Outbox,
    patience: Patience,
    open: impl Fn() -> Result<S, Trouble> + Clone + Send + 'static,
) {
    let mut threads: Vec<JoinHandle<()>> = Vec::new();
    let mut reported = None;
    while !outbox.is_closed() {
        threads.retain(|thread| !thread.is_finished());
        if threads.len() < MAX_STUCK_THREADS {
            let any_stuck = !threads.is_empty();
            let (sender, reports) = mpsc::channel();
            let open = open.clone();
            threads.push(thread::spawn(move || film(open, &sender)));
            let Some(trouble) = relay(&reports, outbox, patience, &mut reported) else { return };
            let is_news = match (&reported, &trouble) {
                // It is our own stuck thread that holds the camera.
                (Some(Trouble::Stalled), Trouble::Busy | Trouble::Other(_)) => !any_stuck,
                (Some(Trouble::Unplugged), Trouble::NoCamera | Trouble::NoSuchCamera(_)) => false,
                (last, trouble) => last.as_ref() != Some(trouble),
            };
            if is_news {
                reported = Some(trouble.clone());
                outbox.send(Event::Trouble(trouble));
            }
        }
        outbox.pause(patience.between_tries);
    }
}

/// Reads frames until the camera fails or nobody listens.
fn film<S: Stream>(open: impl Fn() -> Result<S, Trouble>, reports: &Sender<Report>) {
    let result = open().and_then(|mut stream| {
        let mut report = Report::Opened(stream.describe());
        while reports.send(report).is_ok() {
            report = Report::Frame(stream.frame()?);
        }
        Ok(())
    });
    if let Err(trouble) = result {
        let _ = reports.send(Report::Failed(trouble));
    }
}

/// Passes frames on until there is trouble, or until the feed is dropped.
fn relay(
    reports: &Receiver<Report>,
    outbox: &Outbox,
    patience: Patience,
    reported: &mut Option<Trouble>,
) -> Option<Trouble> {
    let mut wait = patience.first_frame;
    while !outbox.is_closed() {
        match reports.recv_timeout(wait) {
            Ok(Report::Opened((name, detail))) => {
                *reported = None;
                outbox.send(Event::Started { name, detail });
            }
            Ok(Report::Frame(frame)) => outbox.send_frame(frame, outbox.elapsed()),
            Ok(Report::Failed(trouble)) => return Some(trouble),
            Err(RecvTimeoutError::Timeout) => return Some(Trouble::Stalled),
            Err(RecvTimeoutError::Disconnected) => return Some(diagnosis::panicked()),
        }
        wait = patience.next_frame;
    }
    None
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;
    use crate::Feed;

    /// A camera that opens, and then fails in this way.
    struct Failing(Trouble);

    impl Stream for Failing {
        fn describe(&self) -> (String, String) {
            Default::default()
        }

        fn frame(&mut self) -> Result<Frame, Trouble> {
            if self.0 == Trouble::Stalled {
                thread::sleep(Duration::MAX);
            }
            Err(self.0.clone())
        }
    }

    /// The first events of a camera whose tries at opening go as scripted.
    fn events(script: Vec<Result<Failing, Trouble>>, count: usize) -> Vec<String> {
        let script = Arc::new(Mutex::new(script.into_iter()));
        let open = move || script.lock().unwrap().next().unwrap_or(Err(Trouble::NoCamera));
        let patience =
            Patience { next_frame: Duration::from_secs(1), between_tries: Duration::ZERO, ..PATIENCE };
        let feed = Feed::spawn(move |outbox| run(outbox, patience, open));
        let describe = |_| match feed.next(Duration::from_secs(60)).unwrap() {
            Event::Trouble(trouble) => format!("{trouble:?}"),
            _ => "Started".into(),
        };
        (0..count).map(describe).collect()
    }

    #[test]
    fn it_reconnects_and_reports_each_trouble_once() {
        let unplugged = || Ok(Failing(Trouble::Unplugged));
        let script =
            vec![Err(Trouble::Busy), Err(Trouble::Busy), unplugged(), Err(Trouble::NoCamera), unplugged()];
        assert_eq!(events(script, 5), ["Busy", "Started", "Unplugged", "Started", "Unplugged"]);
    }

    #[test]
    fn a_stuck_read_is_a_stall_and_does_not_stop_the_next_try() {
        let script = vec![Ok(Failing(Trouble::Stalled)), Err(Trouble::Busy), Ok(Failing(Trouble::Unplugged))];
        assert_eq!(events(script, 3), ["Started", "Stalled", "Started"]);
    }
}
