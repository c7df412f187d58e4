//! From the paths that the user names to the pictures in them, in a stable order.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use guardbar_capture::files::{self, is_named_as_picture};
use guardbar_capture::is_video;

use crate::output::has_extension;

pub const VIDEO_EXTENSIONS: [&str; 8] = ["mp4", "m4v", "mov", "mkv", "webm", "avi", "wmv", "3gp"];

/// A file to read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Input {
    /// As the user named it, or below the folder that they named.
    pub path: PathBuf,
    /// How many of the path's last parts lie within that folder; 1 for a file named by itself.
    depth: usize,
    /// Why this folder could not be listed.
    pub unlisted: Option<String>,
}

impl Input {
    pub fn is_stdin(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    /// The path within the folder that the user named. It never leads out of a folder.
    pub fn relative(&self) -> PathBuf {
        let mut names: Vec<_> = self.path.ancestors().take(self.depth).filter_map(Path::file_name).collect();
        names.reverse();
        if self.is_stdin() { "stdin".into() } else { names.into_iter().collect() }
    }
}

/// What is read in a folder besides pictures, if it is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Extra {
    /// PDF files
    Pdf,
    /// Video files, if ffmpeg is installed
    Video,
}

impl Extra {
    const ALL: [Self; 2] = [Self::Pdf, Self::Video];

    fn is_named_by(self, path: &Path) -> bool {
        match self {
            Self::Pdf => has_extension(path, &["pdf"]),
            Self::Video => has_extension(path, &VIDEO_EXTENSIONS),
        }
    }

    /// A file that is named so counts whatever it holds, so that a broken one is reported.
    fn takes(self, path: &Path) -> bool {
        self.is_named_by(path)
            || match self {
                Self::Pdf => files::is_pdf(path),
                Self::Video => is_video(path),
            }
    }

    /// What kind of file this is, if it is no picture.
    pub fn of(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|extra| path.is_file() && extra.takes(path))
    }
}

/// The inputs, found as they are asked for. A file that the user names is always one; in a folder,
/// what is hidden, or neither a picture nor an extra, is skipped.
#[derive(Debug, Clone)]
pub struct Inputs {
    named: std::vec::IntoIter<PathBuf>,
    /// The folders being walked, from the outermost, each with the names that remain in it.
    open: Vec<(PathBuf, std::vec::IntoIter<OsString>)>,
    /// The real path of the outermost folder.
    root: PathBuf,
    /// The real paths of the folders entered so far, so that links cannot lead in circles.
    entered: HashSet<PathBuf>,
    excluded: Vec<PathBuf>,
    extras: Vec<Extra>,
    skipped: usize,
    has_skipped_extras: bool,
}

impl Inputs {
    pub fn new(paths: Vec<PathBuf>, extras: &[Extra]) -> Self {
        Self {
            named: paths.into_iter(),
            open: Vec::new(),
            root: PathBuf::new(),
            entered: HashSet::new(),
            excluded: Vec::new(),
            extras: extras.into(),
            skipped: 0,
            has_skipped_extras: false,
        }
    }

    /// Leaves out the folder with this real path, so that a run does not read its own copies.
    pub fn exclude(&mut self, folder: &Path) {
        self.excluded.push(folder.into());
    }

    /// How many entries were passed over so far.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// Whether some of them were named as PDFs or videos.
    pub fn has_skipped_extras(&self) -> bool {
        self.has_skipped_extras
    }

    fn visit_named(&mut self, path: PathBuf) -> Option<Input> {
        let input = Input { path, depth: 1, unlisted: None };
        if input.is_stdin() || !input.path.is_dir() {
            return Some(input);
        }
        self.root = input.path.canonicalize().unwrap_or_default();
        self.entered.clear();
        self.enter(input)
    }

    fn visit_entry(&mut self, path: PathBuf) -> Option<Input> {
        let input = Input { path, depth: self.open.len(), unlisted: None };
        let path = &input.path;
        match fs::metadata(path) {
            Ok(metadata) if is_hidden(path, &metadata) => {}
            Ok(metadata) if metadata.is_dir() && self.is_new_folder(path) => return self.enter(input),
            // A file that cannot be opened may be a picture, so its error is reported.
            Ok(metadata)
                if metadata.is_file()
                    && (is_named_as_picture(path)
                        || files::is_picture(path).unwrap_or(true)
                        || self.extras.iter().any(|extra| extra.takes(path))) =>
            {
                return Some(input);
            }
            Err(_) if is_named_as_picture(path) && !has_leading_dot(path) => return Some(input),
            Ok(metadata) if metadata.is_file() => {
                self.has_skipped_extras |= Extra::ALL.iter().any(|extra| extra.is_named_by(path));
            }
            // Pipes and devices, which could block for ever, dead links, and folders seen before.
            _ => {}
        }
        self.skipped += 1;
        None
    }

    /// A link is followed only out of the tree: what lies within is read under its own name, and
    /// what lies above would bring in the whole neighbourhood.
    fn is_new_folder(&mut self, path: &Path) -> bool {
        let Ok(real) = path.canonicalize() else { return true };
        let loops = path.is_symlink() && (real.starts_with(&self.root) || self.root.starts_with(&real));
        !loops && !self.excluded.contains(&real) && self.entered.insert(real)
    }

    /// Opens a folder, or gives it back with its error.
    fn enter(&mut self, folder: Input) -> Option<Input> {
        let listing = fs::read_dir(&folder.path)
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>());
        match listing {
            Ok(mut names) => {
                names.sort_unstable();
                self.open.push((folder.path, names.into_iter()));
                None
            }
            Err(error) => {
                Some(Input { unlisted: Some(format!("cannot list the folder: {error}")), ..folder })
            }
        }
    }
}

impl Iterator for Inputs {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            let found = match self.open.last_mut().map(|(folder, names)| Some(folder.join(names.next()?))) {
                Some(Some(path)) => self.visit_entry(path),
                Some(None) => {
                    self.open.pop();
                    None
                }
                None => {
                    let path = self.named.next()?;
                    self.visit_named(path)
                }
            };
            if found.is_some() {
                return found;
            }
        }
    }
}

/// This covers the `._` companions that macOS leaves on other file systems.
fn has_leading_dot(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

#[cfg(windows)]
fn is_hidden(path: &Path, metadata: &fs::Metadata) -> bool {
    const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
    has_leading_dot(path)
        || std::os::windows::fs::MetadataExt::file_attributes(metadata) & FILE_ATTRIBUTE_HIDDEN != 0
}

#[cfg(not(windows))]
fn is_hidden(path: &Path, _: &fs::Metadata) -> bool {
    has_leading_dot(path)
}
