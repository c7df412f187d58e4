//! A folder that receives copies. Nothing in it is ever replaced, and nothing lands outside it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, ensure};

use crate::output::{self, cannot_write};

pub struct Copies {
    folder: PathBuf,
    real_folder: PathBuf,
    dry_run: bool,
    /// By the name that was wanted, so that a dry run plans what a real one does.
    series: HashMap<PathBuf, Series>,
}

/// Where a copy is.
pub struct Stored {
    pub path: PathBuf,
    /// Whether it was not there yet.
    #[cfg_attr(not(feature = "desktop"), expect(dead_code, reason = "only the window counts new copies"))]
    pub is_new: bool,
}

/// The files that share a name but for their numbers.
struct Series {
    /// The highest number that is taken, without a gap.
    last: usize,
    /// Those from earlier runs that no file of this one has been found in, by their lengths.
    earlier: HashMap<u64, Vec<PathBuf>>,
}

impl Series {
    fn of(wanted: &Path) -> Self {
        let mut series = Self { last: 0, earlier: HashMap::new() };
        while let Ok(taken) = numbered(wanted, series.last + 1).symlink_metadata() {
            series.last += 1;
            if taken.is_file() {
                series.earlier.entry(taken.len()).or_default().push(numbered(wanted, series.last));
            }
        }
        series
    }

    /// The earlier copy of `content`, whatever its number: other files may have come before it since.
    fn claim(&mut self, content: &mut (impl Read + Seek)) -> Option<PathBuf> {
        let alike = self.earlier.get_mut(&content.seek(io::SeekFrom::End(0)).ok()?)?;
        let place = alike.iter().position(|path| holds(path, content).unwrap_or(false))?;
        Some(alike.remove(place))
    }
}

impl Copies {
    /// Makes the folder, unless this is a dry run. It must not be one of `inputs`.
    pub fn new(folder: &Path, inputs: &[PathBuf], dry_run: bool) -> anyhow::Result<Self> {
        let name = output::path_text(folder);
        ensure!(!folder.exists() || folder.is_dir(), "{name} is a file; name a folder for the copies");
        if !dry_run {
            fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
        }
        let real_folder = folder.canonicalize().or_else(|_| path::absolute(folder))?;
        let is_same =
            |input: &PathBuf| input.is_dir() && input.canonicalize().is_ok_and(|real| real == real_folder);
        ensure!(!inputs.iter().any(is_same), "{name} is being scanned; put the copies in another folder");
        Ok(Self { folder: folder.into(), real_folder, dry_run, series: HashMap::new() })
    }

    pub fn real_folder(&self) -> &Path {
        &self.real_folder
    }

    /// Stores `content` under `name`, a relative path of plain names. Where the
    /// name is taken, `-2`, `-3` and so on are added. A copy from an earlier run is not made again.
    pub fn store(
        &mut self,
        name: &Path,
        content: &mut (impl Read + Seek),
        modified: Option<SystemTime>,
    ) -> anyhow::Result<Stored> {
        let wanted = self.folder.join(name);
        self.refuse_links_out(name)?;
        let series = self.series.entry(wanted.clone()).or_insert_with(|| Series::of(&wanted));
        if let Some(path) = series.claim(content) {
            return Ok(Stored { path, is_new: false });
        }
        let path = loop {
            series.last += 1;
            let path = numbered(&wanted, series.last);
            match path.symlink_metadata() {
                Err(_) => break path,
                Ok(taken) if taken.is_file() && holds(&path, content).unwrap_or(false) => {
                    return Ok(Stored { path, is_new: false });
                }
                Ok(_) => {}
            }
        };
        if !self.dry_run {
            content.rewind()?;
            output::write_copy(&path, content, modified)?;
        }
        Ok(Stored { path, is_new: true })
    }

    fn refuse_links_out(&self, name: &Path) -> anyhow::Result<()> {
        for inner in name.ancestors().skip(1).map(|inner| self.folder.join(inner)) {
            let leads_out = inner.canonicalize().is_ok_and(|real| !real.starts_with(&self.real_folder));
            ensure!(
                !leads_out,
                "{} is a link out of the folder for copies; remove it",
                output::path_text(&inner)
            );
        }
        Ok(())
    }
}

/// Compares piece by piece, since a video may not fit in memory.
fn holds(path: &Path, content: &mut (impl Read + Seek)) -> io::Result<bool> {
    const PIECE: u64 = 1 << 16;
    let mut held = File::open(path)?;
    if held.metadata()?.len() != content.seek(io::SeekFrom::End(0))? {
        return Ok(false);
    }
    content.rewind()?;
    loop {
        let (mut one, mut other) = (Vec::new(), Vec::new());
        held.by_ref().take(PIECE).read_to_end(&mut one)?;
        content.by_ref().take(PIECE).read_to_end(&mut other)?;
        if one != other || one.is_empty() {
            return Ok(one == other);
        }
    }
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    if number == 1 {
        return path.into();
    }
    let mut stem = path.file_stem().unwrap_or_default().to_owned();
    stem.push(format!("-{number}"));
    path.with_file_name(stem).with_added_extension(path.extension().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_copy_is_found_whatever_has_come_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let run = |contents: &[&str]| {
            let mut copies = Copies::new(folder.path(), &[], false).unwrap();
            let store = |content| {
                let stored = copies.store("a.png".as_ref(), &mut io::Cursor::new(content), None).unwrap();
                format!("{} {}", stored.path.file_name().unwrap().display(), stored.is_new)
            };
            Vec::from_iter(contents.iter().map(store))
        };
        assert_eq!(run(&["one", "two"]), ["a.png true", "a-2.png true"]);
        assert_eq!(
            run(&["new", "two", "one", "one"]),
            ["a-3.png true", "a-2.png false", "a.png false", "a-4.png true"]
        );
    }
}
