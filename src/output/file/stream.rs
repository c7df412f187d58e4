//! Results that grow record by record, so that a broken run can go on from them.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

use super::draft::{cannot_write, inherit_permissions, replace};
use super::lock::Lock;
use super::target::Target;

/// How the records become the target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// They are its content.
    AsTheyAre,
    /// The caller makes it from them, so they always gather beside it.
    Converted,
}

/// Records on their way to an ordinary file. Where that has content to lose, they gather in
/// `FILE.partial` until the run is complete. Nothing is touched before the first record.
pub struct Stream {
    target: Target,
    delivery: Delivery,
    real: PathBuf,
    partial: PathBuf,
    open: Option<Records>,
    _lock: Lock,
}

struct Records {
    path: PathBuf,
    file: File,
    /// Up to the end of the last whole record.
    length: u64,
}

impl Stream {
    /// Takes the lock. `None` for a pipe or a device, which keeps nothing to go on from.
    pub fn open(target: &Target, delivery: Delivery) -> anyhow::Result<Option<Self>> {
        let Some(real) = target.real_path() else { return Ok(None) };
        Ok(Some(Self {
            _lock: Lock::take(real).with_context(|| cannot_write(target.path()))?,
            target: target.clone(),
            delivery,
            real: real.into(),
            partial: real.with_added_extension("partial"),
            open: None,
        }))
    }

    /// The file that holds the latest run's records, if any does.
    pub fn records_path(&self) -> &Path {
        let is_aside = self.delivery == Delivery::Converted || self.partial.exists();
        if is_aside { &self.partial } else { &self.real }
    }

    /// Keeps the first `length` bytes of an earlier run's records, and goes on after them.
    pub fn resume(&mut self, length: u64) -> anyhow::Result<()> {
        let records = Records::open(self.records_path(), length);
        self.open = Some(records.with_context(|| cannot_write(self.target.path()))?);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_none()
    }

    /// Writes a record in one piece, or not at all.
    pub fn append(&mut self, record: &[u8]) -> anyhow::Result<()> {
        let mut append = || {
            let records = self.open.take().map_or_else(|| self.start(), Ok)?;
            self.open.insert(records).append(record)
        };
        append().with_context(|| cannot_write(self.target.path()))
    }

    /// Makes the records safe on disk. Unless the run is `complete`, they stay fit to be resumed.
    pub fn finish(mut self, complete: bool) -> anyhow::Result<()> {
        let Some(Records { path, file, length }) = self.open.take() else { return Ok(()) };
        // Some file systems tell of a full disk only now.
        let synced = file.sync_all();
        drop(file);
        let finished = synced.and_then(|()| match self.delivery {
            _ if path == self.real => Ok(()),
            _ if length == 0 => fs::remove_file(&path),
            _ if !complete => Ok(()),
            Delivery::AsTheyAre => replace(&path, &self.real),
            Delivery::Converted => fs::remove_file(&path),
        });
        finished.with_context(|| cannot_write(self.target.path()))
    }

    fn start(&self) -> io::Result<Records> {
        // What an earlier run left would be resumed in place of this one.
        match fs::remove_file(&self.partial) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let has_content = self.real.metadata().is_ok_and(|found| found.len() > 0);
        if !has_content && self.delivery == Delivery::AsTheyAre {
            return Records::open(&self.real, 0);
        }
        let records = Records::open(&self.partial, 0)?;
        inherit_permissions(&records.file, &self.real);
        Ok(records)
    }
}

impl Records {
    fn open(path: &Path, length: u64) -> io::Result<Self> {
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        let mut records = Self { path: path.into(), file, length };
        records.drop_torn_end()?;
        Ok(records)
    }

    fn append(&mut self, record: &[u8]) -> io::Result<()> {
        // A full disk may take half a record. If that cannot be cut off, resuming drops it.
        self.file.write_all(record).inspect_err(|_| _ = self.drop_torn_end())?;
        self.length += record.len() as u64;
        Ok(())
    }

    fn drop_torn_end(&mut self) -> io::Result<()> {
        self.file.set_len(self.length)?;
        io::Seek::seek(&mut self.file, io::SeekFrom::End(0)).map(drop)
    }
}
