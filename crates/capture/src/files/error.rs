//! Why a file gave no picture.

use std::io;

use super::limits::{MAX_BYTES, MAX_PDF_PAGES, MAX_PIXELS};

const HOW_TO_GET_FFMPEG: &str = if cfg!(windows) {
    "install it with `winget install ffmpeg`"
} else if cfg!(target_os = "macos") {
    "install it with `brew install ffmpeg`"
} else {
    "install the package of that name, as with `sudo apt install ffmpeg`"
};

/// Why a file gave no picture. The message names the cause and the remedy, but not the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system could not read it.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It has no bytes, or no pixels.
    #[error("the file is empty; copy or download it again")]
    Empty,
    /// It is not in any image format that is known here.
    #[error(
        "not an image in a format that Guardbar reads; convert it to JPEG or PNG, or scan a video as an MP4 file"
    )]
    NotAnImage,
    /// It is a picture or a document in a format that cannot be opened.
    #[error("{format} is not supported; convert it to JPEG or PNG")]
    Unsupported {
        /// The name of the format, and of its variant if only that is the trouble.
        format: String,
    },
    /// It ends before its picture does.
    #[error("the {format} file is truncated; copy or download it again")]
    Truncated {
        /// The name of the format.
        format: &'static str,
    },
    /// It breaks the rules of its format.
    #[error("the {format} file is damaged or truncated ({detail}); copy or export it again")]
    Damaged {
        /// The name of the format.
        format: &'static str,
        /// What the image library said.
        detail: String,
    },
    /// Its header claims more than [`MAX_PIXELS`].
    #[error("{width} x {height} pixels is over the limit of {} megapixels; scale it down or cut it up", MAX_PIXELS / 1_000_000)]
    TooManyPixels {
        /// The claimed width.
        width: u32,
        /// The claimed height.
        height: u32,
    },
    /// It is too large to hold in memory.
    #[error("the file is over the limit of {} GB; compress it or split its pages", MAX_BYTES / 1_000_000_000)]
    TooManyBytes,
    /// A page past the last was asked for.
    #[error("the file has no such page")]
    NoSuchPage,
    /// It is a sound JPEG, in a coding that few programs read.
    #[error(
        "a JPEG with arithmetic coding is not supported; `jpegtran -outfile NEW.jpg OLD.jpg` converts it without loss"
    )]
    ArithmeticJpeg,
    /// The library for its format panicked, so nothing tells whether the file is sound.
    #[error(
        "the {format} decoder failed on this file; if other programs open it, convert it to PNG with one"
    )]
    DecoderFailed {
        /// The name of the format.
        format: &'static str,
    },
    /// It is a PDF that asks for a password.
    #[error("the PDF is locked with a password; open it in a viewer, and save or print a copy without one")]
    Locked,
    /// It is a PDF with too many pages.
    #[error("{pages} pages is over the limit of {MAX_PDF_PAGES}; split the PDF")]
    TooManyPages {
        /// How many it has.
        pages: usize,
    },
    /// It is a page of a PDF that cannot be drawn finely enough for a barcode.
    #[error("a page of {width} x {height} cm is too large to draw in enough detail; crop it to the barcodes")]
    PageTooLarge {
        /// In centimetres.
        width: u32,
        /// In centimetres.
        height: u32,
    },
    /// It is a video, and ffmpeg is not installed.
    #[error("video needs the program ffmpeg, which was not found; {HOW_TO_GET_FFMPEG}")]
    NoFfmpeg,
    /// It is a video that ffmpeg cannot read.
    #[error("ffmpeg cannot read the video ({detail}); if it plays elsewhere, convert it to MP4")]
    Video {
        /// What ffmpeg said.
        detail: String,
    },
}
