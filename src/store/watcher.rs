//! Tells when the database has been written to, so that an idle window need not draw to find out.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::database::Database;

/// A scan from `watch --save` shows within this time.
const CHECK_EVERY: Duration = Duration::from_millis(500);

/// Dropping it ends its thread.
pub struct Watcher {
    written: Arc<AtomicBool>,
}

impl Watcher {
    /// Calls `wake` after each write to the file of `database`. `None` if it is only in memory.
    pub fn start(database: &Database, wake: impl Fn() + Send + 'static) -> Option<Self> {
        let path = database.connection.path().filter(|path| !path.is_empty())?;
        let own = Database::open_file(Path::new(path)).ok()?;
        let mut known = own.outside_changes().ok()?;
        let written = Arc::<AtomicBool>::default();
        let flag = Arc::downgrade(&written);
        thread::spawn(move || {
            loop {
                thread::sleep(CHECK_EVERY);
                let Some(written) = flag.upgrade() else { return };
                if let Some(changes) = own.outside_changes().ok().filter(|&changes| changes != known) {
                    known = changes;
                    written.store(true, Ordering::Release);
                    wake();
                }
            }
        });
        Some(Self { written })
    }

    /// Whether there has been a write since the last call.
    pub fn saw_a_write(&self) -> bool {
        self.written.swap(false, Ordering::Acquire)
    }
}
