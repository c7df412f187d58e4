//! Work spread over threads, with its results in the order of the inputs.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How far the threads may run ahead of a slow file. This bounds the results that wait in memory.
const WAITING_PER_THREAD: usize = 16;
/// How soon a request to stop is noticed while a slow file is read.
const STOP_CHECK_INTERVAL: Duration = Duration::from_millis(50);

/// A request to stop, which any thread can make.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Maps `items` through `work` on `threads` threads, or one for each core if that is 0. The results
/// end early, and without a gap, once `stop` is requested.
pub fn map_in_order<Item: Send + 'static, Done: Send + 'static>(
    mut items: impl Iterator<Item = Item>,
    threads: usize,
    stop: Stop,
    work: impl Fn(Item) -> Done + Send + Sync + 'static,
) -> anyhow::Result<impl Iterator<Item = Done>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let work = Arc::new(work);
    let mut waiting = VecDeque::new();
    Ok(std::iter::from_fn(move || {
        let room = pool.current_num_threads() * WAITING_PER_THREAD - waiting.len();
        for item in items.by_ref().take(room) {
            let (sender, receiver) = mpsc::sync_channel(1);
            let (work, stop) = (Arc::clone(&work), stop.clone());
            pool.spawn_fifo(move || {
                if !stop.is_requested() {
                    // The send fails only when nobody wants the results any more.
                    let _ = sender.send(work(item));
                }
            });
            waiting.push_back(receiver);
        }
        receive(&waiting.pop_front()?, &stop)
    }))
}

fn receive<T>(receiver: &Receiver<T>, stop: &Stop) -> Option<T> {
    while !stop.is_requested() {
        match receiver.recv_timeout(STOP_CHECK_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => {}
            // Work that a stop overtook may have been cut short.
            other => return other.ok().filter(|_| !stop.is_requested()),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn results_keep_their_order_and_inputs_are_taken_only_as_needed() {
        let taken = Cell::new(0);
        let endless = (0_u64..).inspect(|_| taken.set(taken.get() + 1));
        let uneven = |number| (0..number % 7 * 1000).fold(number, |number, _| std::hint::black_box(number));
        let results: Vec<_> = map_in_order(endless, 4, Stop::default(), uneven).unwrap().take(200).collect();
        assert_eq!(results, (0..200).collect::<Vec<_>>());
        assert!(taken.get() <= 200 + 4 * WAITING_PER_THREAD);
    }

    #[test]
    fn a_stop_ends_the_results() {
        let stop = Stop::default();
        let mut results = map_in_order(0.., 2, stop.clone(), |number: u32| number).unwrap();
        assert_eq!(results.next(), Some(0));
        stop.request();
        assert_eq!(results.next(), None);
    }
}
