//! How tests work a view that may never come to rest, as when a camera plays or a folder is read.

use std::thread;
use std::time::{Duration, Instant};

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

/// Only a test that has failed waits this long, so it can allow for the slowest machine.
const PATIENCE: Duration = Duration::from_secs(120);
/// Enough frames for a command to be obeyed and its result laid out.
const SETTLING_FRAMES: usize = 4;

pub fn click<State>(window: &mut Harness<'_, State>, label: &str) {
    window.get_by_label(label).click();
    window.run_steps(SETTLING_FRAMES);
}

/// Draws frames until another thread has brought about `label`.
#[track_caller]
pub fn wait_for<State>(window: &mut Harness<'_, State>, label: &str) {
    let start = Instant::now();
    window.step();
    while window.query_all_by_label_contains(label).next().is_none() {
        assert!(start.elapsed() < PATIENCE, "the window never showed {label:?}");
        thread::sleep(Duration::from_millis(10));
        window.step();
    }
    window.run_steps(SETTLING_FRAMES);
}
