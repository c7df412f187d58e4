//! Keeps all Guardbar processes together within the service's rate limit, through a small locked file.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;

use crate::output::data_folder::LOOKUP_TURN;

/// Another process holds the lock only to read and write one line.
const LOCK_WAIT: Duration = Duration::from_millis(50);

/// The file holds one line: when a pause began, its length in milliseconds, and for which service.
///
/// A file that cannot be used is no reason to go without names: each process also keeps the pace by itself.
#[derive(Debug, Clone)]
pub struct Turns {
    path: Option<PathBuf>,
    service: String,
}

impl Turns {
    pub fn new(folder: Option<&Path>, service: &str) -> Self {
        Self { path: folder.map(|folder| folder.join(LOOKUP_TURN)), service: service.into() }
    }

    /// Takes the turn, so that nobody has one for `gap`, or says how long it is until the next.
    pub fn take(&self, now: Timestamp, gap: Duration) -> Result<(), Duration> {
        let Some(mut file) = self.open() else { return Ok(()) };
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(LOCK_WAIT);
        }
        let left = self.time_left(&mut file, now);
        if !left.is_zero() {
            return Err(left);
        }
        let _ = self.write(&mut file, now, gap);
        Ok(())
    }

    /// Lets nobody have a turn for at least `pause`.
    pub fn postpone(&self, now: Timestamp, pause: Duration) {
        let Some(mut file) = self.open() else { return };
        let _ = file.lock();
        if self.time_left(&mut file, now) < pause {
            let _ = self.write(&mut file, now, pause);
        }
    }

    fn open(&self) -> Option<File> {
        File::options().read(true).write(true).create(true).truncate(false).open(self.path.as_ref()?).ok()
    }

    fn time_left(&self, file: &mut File, now: Timestamp) -> Duration {
        let mut line = String::new();
        let _ = file.read_to_string(&mut line);
        let left = || {
            let (began, rest) = line.trim_end().split_once(' ')?;
            let (length, _) = rest.split_once(' ').filter(|(_, service)| *service == self.service)?;
            // If the clock has been set back, the pause must not last until it has caught up.
            let passed = now.duration_since(began.parse().ok()?).unsigned_abs();
            Duration::from_millis(length.parse().ok()?).checked_sub(passed)
        };
        left().unwrap_or_default()
    }

    fn write(&self, file: &mut File, now: Timestamp, pause: Duration) -> io::Result<()> {
        file.set_len(0)?;
        file.rewind()?;
        file.write_all(format!("{now} {} {}\n", pause.as_millis(), self.service).as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GAP: Duration = Duration::from_secs(5);

    fn at(second: i64) -> Timestamp {
        Timestamp::from_second(1_700_000_000 + second).unwrap()
    }

    #[test]
    fn a_turn_or_a_pause_holds_for_all_who_share_the_folder() {
        let folder = tempfile::tempdir().unwrap();
        let [one, other] = [(); 2].map(|()| Turns::new(Some(folder.path()), "service"));
        assert_eq!(one.take(at(0), GAP), Ok(()));
        assert_eq!(other.take(at(2), GAP), Err(Duration::from_secs(3)));
        assert_eq!(other.take(at(5), GAP), Ok(()));
        other.postpone(at(6), Duration::from_secs(90));
        one.postpone(at(7), GAP);
        assert_eq!(one.take(at(16), GAP), Err(Duration::from_secs(80)));
        assert_eq!(Turns::new(Some(folder.path()), "another service").take(at(16), GAP), Ok(()));
    }

    #[test]
    fn of_many_who_ask_at_once_one_has_the_turn() {
        let folder = tempfile::tempdir().unwrap();
        let take = || Turns::new(Some(folder.path()), "service").take(at(0), GAP);
        let outcomes = std::thread::scope(|scope| {
            [(); 8].map(|()| scope.spawn(take)).map(|thread| thread.join().unwrap())
        });
        assert_eq!(outcomes.iter().flatten().count(), 1);
    }

    #[test]
    fn neither_a_damaged_file_nor_a_clock_set_back_stops_the_asking() {
        let folder = tempfile::tempdir().unwrap();
        let turns = Turns::new(Some(folder.path()), "service");
        std::fs::write(folder.path().join(LOOKUP_TURN), b"\xff nonsense").unwrap();
        assert_eq!(turns.take(at(3600), GAP), Ok(()));
        assert_eq!(turns.take(at(0), GAP), Ok(()));
        assert_eq!(turns.take(at(1), GAP), Err(Duration::from_secs(4)));
    }
}
