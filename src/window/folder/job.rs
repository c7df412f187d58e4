//! Reading a folder on other threads.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use guardbar_vision::Options;

use super::corrections::Corrections;
use super::item::Item;
use crate::batch::{self, Extra, Inputs, Reader, Stop};

/// How folders are read.
#[derive(Debug, Clone)]
pub struct Setup {
    pub options: Options,
    pub extras: Vec<Extra>,
    /// Where the corrections and the lists are kept.
    pub data_folder: Option<PathBuf>,
}

pub struct Job {
    /// `None` once the reading has ended.
    results: Option<Receiver<anyhow::Result<Item>>>,
    count: Arc<OnceLock<Count>>,
    stop: Stop,
    start: Instant,
}

/// What a walk through the whole folder found.
#[derive(Debug, Clone, Copy)]
pub struct Count {
    pub pictures: usize,
    pub skipped: usize,
    /// Whether some of those would be read if they were asked for.
    pub has_skipped_extras: bool,
}

impl Job {
    pub fn start(paths: Vec<PathBuf>, setup: Setup) -> Self {
        let (sender, results) = mpsc::channel();
        let job = Self {
            results: Some(results),
            count: Arc::default(),
            stop: Stop::default(),
            start: Instant::now(),
        };
        let (inputs, count, stop) =
            (Inputs::new(paths, &setup.extras), Arc::clone(&job.count), job.stop.clone());
        thread::spawn(move || {
            thread::scope(|scope| {
                scope.spawn(|| count_pictures(inputs.clone(), &stop).map(|found| count.set(found)));
                if let Err(error) = read(inputs.clone(), setup, &stop, &sender) {
                    let _ = sender.send(Err(error.context("cannot read the folder")));
                }
            });
        });
        job
    }

    /// The results that have come since the last call.
    pub fn take_results(&mut self) -> Vec<anyhow::Result<Item>> {
        let mut taken = Vec::new();
        while let Some(results) = &self.results {
            match results.try_recv() {
                Ok(result) => taken.push(result),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => self.results = None,
            }
        }
        taken
    }

    pub fn is_running(&self) -> bool {
        self.results.is_some()
    }

    pub fn was_cancelled(&self) -> bool {
        self.stop.is_requested()
    }

    pub fn cancel(&mut self) {
        self.stop.request();
        self.results = None;
    }

    pub fn count(&self) -> Option<Count> {
        self.count.get().copied()
    }

    /// How long the rest will take at the pace of the `done` files so far.
    pub fn time_left(&self, done: usize) -> Option<Duration> {
        let remaining = self.count()?.pictures.saturating_sub(done);
        (done > 0).then(|| self.start.elapsed().mul_f64(remaining as f64 / done as f64))
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

fn count_pictures(mut inputs: Inputs, stop: &Stop) -> Option<Count> {
    let pictures = inputs.by_ref().take_while(|_| !stop.is_requested()).count();
    (!stop.is_requested()).then(|| Count {
        pictures,
        skipped: inputs.skipped(),
        has_skipped_extras: inputs.has_skipped_extras(),
    })
}

fn read(
    inputs: Inputs,
    setup: Setup,
    stop: &Stop,
    sender: &Sender<anyhow::Result<Item>>,
) -> anyhow::Result<()> {
    // One core is left for the window and its thumbnails.
    let threads = thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
    // A send fails only after a stop, which ends the work too.
    let corrections = setup.data_folder.as_deref().map_or(Ok(Corrections::default()), Corrections::load);
    let corrections = corrections.unwrap_or_else(|error| {
        let _ = sender.send(Err(error));
        Corrections::default()
    });
    let reader = Reader::new(setup.options.clone(), stop.clone());
    let read = move |input| {
        let (record, fixes) = reader.read(input, |record, media| {
            corrections
                .of(&record.input.path)
                .into_iter()
                .map(|earlier| earlier.redo(media, &setup.options))
                .collect()
        });
        Item::new(record, fixes)
    };
    for item in batch::map_in_order(inputs, threads, stop.clone(), read)? {
        let _ = sender.send(Ok(item));
    }
    Ok(())
}
