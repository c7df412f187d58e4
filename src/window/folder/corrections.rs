//! Keeps what the user has typed and boxed, so that it is there when the same photo is read again.
//!
//! A photo is known by its content. So it may be moved or renamed, and another photo under its name
//! gets none of its numbers.

use std::cell::LazyCell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::item::Correction;
use crate::output::data_folder::CORRECTIONS;
use crate::output::{Target, path_text};
use crate::tables::read_text;

/// All of any photo. Of a longer video, this much and its length tell it from others.
const MOST_BYTES_SUMMED: u64 = 100_000_000;

/// One line of the file.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Entry {
    /// Where it was last seen, for people who read the file.
    file: String,
    bytes: u64,
    crc32: u32,
    corrections: Vec<Correction>,
}

#[derive(Debug, Default)]
pub struct Corrections(Vec<Entry>);

impl Corrections {
    pub fn load(data_folder: &Path) -> anyhow::Result<Self> {
        Ok(Self(read(data_folder)?.1.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()))
    }

    pub fn of(&self, file: &Path) -> Vec<Correction> {
        let length = file.metadata().map_or(0, |found| found.len());
        let mut alike = self.0.iter().filter(|entry| entry.bytes == length).peekable();
        let sum = alike.peek().and_then(|_| checksum(file).ok());
        alike
            .find(|entry| Some(entry.crc32) == sum)
            .map(|entry| entry.corrections.clone())
            .unwrap_or_default()
    }

    /// Stores a file's corrections in place of its earlier ones. All other lines stay, also those that
    /// another window or a newer version has written.
    pub fn save(data_folder: &Path, file: &Path, corrections: Vec<Correction>) -> anyhow::Result<()> {
        let entry = Entry {
            file: path_text(file),
            bytes: file.metadata()?.len(),
            crc32: checksum(file)?,
            corrections,
        };
        let (path, stored) = read(data_folder)?;
        let is_replaced = |line: &str| {
            serde_json::from_str::<Entry>(line)
                .is_ok_and(|old| (old.bytes, old.crc32) == (entry.bytes, entry.crc32))
        };
        let mut text: String =
            stored.lines().filter(|line| !is_replaced(line)).flat_map(|line| [line, "\n"]).collect();
        if !entry.corrections.is_empty() {
            text += &(serde_json::to_string(&entry)? + "\n");
        }
        fs::create_dir_all(data_folder)?;
        Target::own(&path)?.write(text)
    }
}

/// Those of the `others` that have the content of `file`, and so share its corrections.
pub fn copies_of<'a, T>(file: &Path, others: impl Iterator<Item = (T, &'a Path)>) -> Vec<T> {
    let length = |file: &Path| file.metadata().ok().map(|found| found.len());
    let (own_length, own_sum) = (length(file), LazyCell::new(|| checksum(file).ok()));
    let is_copy =
        |other: &Path| length(other) == own_length && own_sum.is_some() && checksum(other).ok() == *own_sum;
    others.filter(|(_, other)| is_copy(other)).map(|(copy, _)| copy).collect()
}

fn read(data_folder: &Path) -> anyhow::Result<(PathBuf, String)> {
    let path = data_folder.join(CORRECTIONS);
    let text = read_text(&path).with_context(|| format!("cannot read {}", path_text(&path)))?;
    Ok((path, text))
}

fn checksum(file: &Path) -> io::Result<u32> {
    let (mut sum, mut piece) = (crc32fast::Hasher::new(), vec![0; 1 << 16]);
    let mut content = File::open(file)?.take(MOST_BYTES_SUMMED);
    while let length @ 1.. = content.read(&mut piece)? {
        sum.update(&piece[..length]);
    }
    Ok(sum.finalize())
}
