//! Keeps two runs from writing into one file.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::place::have_same_identity;

/// A lock on a hidden file beside the results. The results themselves cannot carry it: they may be
/// replaced, and on Windows nobody could read them meanwhile. The system frees it when a run dies.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    pub fn take(real: &Path) -> io::Result<Self> {
        let path = lock_path(real);
        loop {
            let file = File::options().write(true).create(true).truncate(false).open(&path)?;
            try_lock(&file)?;
            // The run before may have removed the file between our opening and locking it.
            let held = file.metadata()?;
            if path.metadata().is_ok_and(|named| have_same_identity(&named, &held) != Some(false)) {
                return Ok(Self { path, _file: file });
            }
        }
    }

    /// Fails while a run holds the lock.
    pub fn ensure_free(real: &Path) -> io::Result<()> {
        File::open(lock_path(real)).map_or(Ok(()), |file| try_lock(&file))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // One that stays behind is harmless, and the next run removes it.
        let _ = fs::remove_file(&self.path);
    }
}

fn try_lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(io::Error::other(
            "another run of Guardbar is writing to it; wait for that to end, or choose another name",
        )),
        // Some network drives have no locks, and results can be written there all the same.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

fn lock_path(real: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.push(real.file_name().unwrap_or_default());
    real.with_file_name(name).with_added_extension("lock")
}
