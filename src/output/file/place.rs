//! What a path leads to, once its links are followed.

use std::path::{self, Component, Path, PathBuf, Prefix};
use std::{fs, io};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;
/// Where a process finds its own open files. `/dev/stdout` leads there.
const DESCRIPTOR_FOLDERS: [&str; 2] = ["/proc", "/dev/fd"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    /// An ordinary file, which need not exist, by a path without links.
    File(PathBuf),
    /// A pipe, a device, or a file that the shell has opened. It cannot be replaced, only written to.
    Device,
}

impl Place {
    /// A link leads to the file that it names, also if that does not exist yet.
    pub fn of(path: &Path) -> io::Result<Self> {
        let ends_in_separator =
            path.as_os_str().as_encoded_bytes().last().is_some_and(|&last| path::is_separator(last.into()));
        let mut path = path::absolute(path)?;
        if is_windows_device(&path) {
            return Ok(Self::Device);
        }
        if ends_in_separator || path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        for _ in 0..MAX_LINKS {
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::NotFound)?;
            let folder = real_folder(folder)?;
            if DESCRIPTOR_FOLDERS.iter().any(|descriptors| folder.starts_with(descriptors)) {
                return Ok(Self::Device);
            }
            let real = folder.join(name);
            match fs::read_link(&real) {
                Ok(next) => path = folder.join(next),
                Err(_) if real.metadata().is_ok_and(|found| !found.is_file()) => return Ok(Self::Device),
                Err(_) => return Ok(Self::File(real)),
            }
        }
        Err(io::Error::other("its links lead in a circle"))
    }
}

/// Some drives on Windows, such as RAM disks, cannot tell a real path.
fn real_folder(folder: &Path) -> io::Result<PathBuf> {
    folder.canonicalize().or_else(|error| if folder.is_dir() { Ok(folder.into()) } else { Err(error) })
}

/// Windows makes `\\.\NUL` of `NUL`, and names its pipes in the same way.
fn is_windows_device(absolute: &Path) -> bool {
    let Some(Component::Prefix(prefix)) = absolute.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(_))
}

/// Whether two paths lead to one ordinary file, which need not exist yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    if let (Ok(one), Ok(other)) = (one.metadata(), other.metadata())
        && let Some(is_same) = have_same_identity(&one, &other)
    {
        return is_same && one.is_file();
    }
    let real = |path: &Path| match Place::of(path) {
        Ok(Place::File(real)) => Some(real.canonicalize().unwrap_or(real)),
        _ => None,
    };
    real(one).is_some_and(|one| Some(one) == real(other))
}

/// Neither file is opened for this: closing the database would drop SQLite's locks on it.
#[cfg(unix)]
pub fn have_same_identity(one: &fs::Metadata, other: &fs::Metadata) -> Option<bool> {
    use std::os::unix::fs::MetadataExt;
    Some((one.dev(), one.ino()) == (other.dev(), other.ino()))
}

#[cfg(not(unix))]
pub fn have_same_identity(_: &fs::Metadata, _: &fs::Metadata) -> Option<bool> {
    None
}
