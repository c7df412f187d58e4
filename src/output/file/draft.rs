//! A file that gathers under a hidden name, and is renamed when it is whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use anyhow::Context;
use tempfile::NamedTempFile;

use super::place::Place;
use crate::output::escape::path_text;

/// A virus scanner or the search index of Windows holds a file for a moment, and is waited for.
const RENAME_TRIES: usize = 10;
const RENAME_PAUSE: Duration = Duration::from_millis(50);
/// What Windows answers about a file that is open elsewhere: access denied, and a sharing violation.
const IN_USE_ON_WINDOWS: [i32; 2] = [5, 32];

/// A file being written. Dropped before [`finish`](Self::finish), it leaves no trace.
pub struct Draft {
    /// As the user named it.
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    Beside { file: NamedTempFile, real: PathBuf },
    Device(File),
}

impl Draft {
    pub(super) fn begin(path: &Path, place: &Place) -> anyhow::Result<Self> {
        let sink = match place {
            Place::File(real) => beside(real).map(|file| Sink::Beside { file, real: real.clone() }),
            // To append is to respect the shell's `>>`.
            Place::Device => File::options().append(true).open(path).map(Sink::Device),
        };
        Ok(Self { path: path.into(), sink: sink.with_context(|| cannot_write(path))? })
    }

    pub fn append(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        self.write_all(bytes).with_context(|| cannot_write(&self.path))
    }

    /// Puts the file in its place. When this returns, it is on the disk.
    pub fn finish(self) -> anyhow::Result<()> {
        let Sink::Beside { mut file, real } = self.sink else { return Ok(()) };
        // Some file systems tell of a full disk only when asked to sync.
        let placed = file.as_file().sync_all().and_then(|()| replace(file.path(), &real));
        file.disable_cleanup(placed.is_ok());
        placed.with_context(|| cannot_write(&self.path))
    }

    fn file(&mut self) -> &mut File {
        match &mut self.sink {
            Sink::Beside { file, .. } => file.as_file_mut(),
            Sink::Device(file) => file,
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write to {}", path_text(path))
}

/// A new hidden file in the folder of `real`, with the permissions of the file that it will replace.
pub(super) fn beside(real: &Path) -> io::Result<NamedTempFile> {
    let folder = real.parent().unwrap_or(Path::new("."));
    // Made here, since the library's own files are readable by their owner alone.
    let file =
        tempfile::Builder::new().prefix(".guardbar-").make_in(folder, |path| File::create_new(path))?;
    inherit_permissions(file.as_file(), real);
    Ok(file)
}

pub(super) fn inherit_permissions(file: &File, earlier: &Path) {
    // A memory stick has no permissions to set, and that is no reason to fail.
    let _ = earlier.metadata().and_then(|earlier| file.set_permissions(earlier.permissions()));
}

/// Renames `from` to `to`, in one step that outlives a power cut.
pub(super) fn replace(from: &Path, to: &Path) -> io::Result<()> {
    for _ in 0..RENAME_TRIES {
        match fs::rename(from, to) {
            Err(error) if is_in_use(&error) => thread::sleep(RENAME_PAUSE),
            Err(error) => return Err(error),
            Ok(()) => {
                // Windows cannot sync a folder, and neither can some network drives.
                let _ = to.parent().map(|folder| File::open(folder)?.sync_all());
                return Ok(());
            }
        }
    }
    Err(io::Error::other("another program has it open; close it there, or choose another name"))
}

fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE_ON_WINDOWS.contains(&code))
}
