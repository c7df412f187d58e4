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
    /// The last number given to each wanted name, so that a dry run plans what a real one does.
    numbers: HashMap<PathBuf, usize>,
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
        Ok(Self { folder: folder.into(), real_folder, dry_run, numbers: HashMap::new() })
    }

    pub fn real_folder(&self) -> &Path {
        &self.real_folder
    }

    /// Stores `content` under `name`, a relative path of plain names, and gives the path. Where the
    /// name is taken, `-2`, `-3` and so on are added. A copy from an earlier run is not made again.
    pub fn store(
        &mut self,
        name: &Path,
        content: &mut (impl Read + Seek),
        modified: Option<SystemTime>,
    ) -> anyhow::Result<PathBuf> {
        let wanted = self.folder.join(name);
        self.refuse_links_out(name)?;
        let number = self.numbers.entry(wanted.clone()).or_default();
        let path = loop {
            *number += 1;
            let path = numbered(&wanted, *number);
            match path.symlink_metadata() {
                Err(_) => break path,
                Ok(taken) if taken.is_file() && holds(&path, content).unwrap_or(false) => {
                    return Ok(path);
                }
                Ok(_) => {}
            }
        };
        if !self.dry_run {
            content.rewind()?;
            output::write_copy(&path, content, modified)?;
        }
        Ok(path)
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
