//! A path that may be written to.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, anyhow, bail, ensure};
use guardbar_capture::{files, is_video};

use super::draft::{Draft, beside, cannot_write};
use super::lock::Lock;
use super::place::{Place, is_same_file};
use crate::output::data_folder::{OWN_FILES, data_dir};
use crate::output::escape::path_text;

const TABLE_EXTENSIONS: [&str; 5] = ["csv", "jsonl", "xlsx", "xls", "ods"];

/// A path that has passed the checks. To make one changes nothing, so a command makes it before its
/// work begins, and a slip shows at once.
#[derive(Debug, Clone)]
pub struct Target {
    /// As the user named it.
    path: PathBuf,
    place: Place,
}

impl Target {
    /// Refuses Guardbar's own data and the run's `inputs`, by whatever name or link, and a file that
    /// cannot be written. Among the inputs, `-` is standard input.
    pub fn new(path: &Path, inputs: &[&Path]) -> anyhow::Result<Self> {
        let name = path_text(path);
        ensure!(!is_own_data(path), "{name} holds Guardbar's own data; write to another file");
        // Most targets are new files, which spares a long list of inputs the comparison.
        let is_input = |&input: &&Path| {
            is_same_file(path, if input == Path::new("-") { Path::new("/dev/stdin") } else { input })
        };
        ensure!(
            !path.exists() || !inputs.iter().any(is_input),
            "{name} is also being read; write to another file"
        );
        Self::own(path)
    }

    /// As [`new`](Self::new), for a table or a web page. It also refuses to replace a picture, a PDF or a
    /// video, as after the slip `--output *.jpg`.
    pub fn for_text(path: &Path, inputs: &[&Path]) -> anyhow::Result<Self> {
        let kind = || match path {
            _ if files::is_named_as_picture(path) || files::is_picture(path).unwrap_or(false) => {
                Some("picture")
            }
            _ if files::is_pdf(path) => Some("PDF"),
            _ => is_video(path).then_some("video"),
        };
        if let Some(kind) = (has_content(path) && !is_own_data(path)).then(kind).flatten() {
            bail!("{} is a {kind}; write the results to another file", path_text(path));
        }
        Self::new(path, inputs)
    }

    /// As [`for_text`](Self::for_text), for a web page. It also refuses to replace a table.
    pub fn for_page(path: &Path, inputs: &[&Path]) -> anyhow::Result<Self> {
        let target = Self::for_text(path, inputs)?;
        ensure!(
            !(target.has_content() && has_extension(path, &TABLE_EXTENSIONS)),
            "{} is a table; write the web page to a file that ends in .html",
            path_text(path)
        );
        Ok(target)
    }

    /// For the code that keeps one of Guardbar's own files.
    pub fn own(path: &Path) -> anyhow::Result<Self> {
        let place = writable_place(path).with_context(|| cannot_write(path))?;
        Ok(Self { path: path.into(), place })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether writing it would replace something.
    pub fn has_content(&self) -> bool {
        has_content(&self.path)
    }

    /// The path without links, unless this is a pipe or a device.
    pub fn real_path(&self) -> Option<&Path> {
        match &self.place {
            Place::File(real) => Some(real),
            Place::Device => None,
        }
    }

    pub fn begin(&self) -> anyhow::Result<Draft> {
        Draft::begin(&self.path, &self.place)
    }

    /// Writes the whole file, or leaves what was there.
    pub fn write(&self, bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
        let mut draft = self.begin()?;
        draft.append(bytes.as_ref())?;
        draft.finish()
    }
}

/// Writes a file under a name that is free, making its folder if need be. It never replaces one, and
/// so does not wait for the disk: copies come by the thousand.
pub fn write_copy(path: &Path, content: &mut impl Read, modified: Option<SystemTime>) -> anyhow::Result<()> {
    let mut write = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        ensure!(!is_own_data(path), "that name is kept for Guardbar's own data");
        let mut file = beside(path)?;
        io::copy(content, file.as_file_mut())?;
        modified.map_or(Ok(()), |time| file.as_file().set_modified(time))?;
        file.persist_noclobber(path)?;
        Ok(())
    };
    write().with_context(|| cannot_write(path))
}

/// Whether the name ends in one of the `known` extensions, in either case.
pub fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension().is_some_and(|extension| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0)
}

fn is_own_data(path: &Path) -> bool {
    data_dir().is_ok_and(|folder| OWN_FILES.iter().any(|name| is_same_file(path, &folder.join(name))))
}

fn writable_place(path: &Path) -> anyhow::Result<Place> {
    let place = Place::of(path).map_err(|error| match error.kind() {
        io::ErrorKind::IsADirectory => anyhow!("it is a folder; name a file"),
        io::ErrorKind::NotFound => anyhow!("its folder does not exist"),
        _ => error.into(),
    })?;
    let Place::File(real) = &place else { return Ok(place) };
    Lock::ensure_free(real)?;
    // A rename asks nothing of the file that it replaces, so write protection is honoured here.
    let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    ensure!(
        !File::options().append(true).open(real).is_err_and(is_denied),
        "it is write-protected; change that, or choose another name"
    );
    beside(real).context("no new file can be made in its folder")?;
    Ok(place)
}
