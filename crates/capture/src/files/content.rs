//! A file's bytes: read into memory or, for a long PDF, left on the disk.

use std::fs::File;
use std::io;

use memmap2::Mmap;

#[derive(Debug)]
pub enum Content {
    InMemory(Vec<u8>),
    Mapped(Mmap),
}

impl Content {
    #[allow(
        unsafe_code,
        reason = "the PDF parser wants one slice, and only a mapping gives that without memory"
    )]
    pub fn map(file: &File) -> io::Result<Self> {
        // SAFETY: the mapping is read-only, and sound while no other program rewrites the file in
        // place. Programs save a PDF by appending to it or by replacing it, and neither touches the
        // mapped bytes. One that cuts it short meanwhile ends this process, as with any reader that maps.
        Ok(Self::Mapped(unsafe { Mmap::map(file) }?))
    }

    /// Gives back the memory of the parts that have been read. Windows does so by itself.
    #[allow(unsafe_code, reason = "the system call has no safe wrapper")]
    pub fn release(&self) {
        #[cfg(unix)]
        if let Self::Mapped(map) = self {
            // SAFETY: nothing is written to the mapping, so a part that is dropped reads as the same bytes again.
            let _ = unsafe { map.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
        }
    }
}

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::InMemory(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}
