//! Telling a file's format from its first bytes.

use std::fmt::Display;
use std::io::{self, Read};

use super::error::FileError;

/// Enough for every signature, and for the XML prologue before an `<svg`.
const HEAD_LENGTH: u64 = 512;
const PDF_SIGNATURE: &[u8] = b"%PDF-";
/// Further on, the signature is more likely that of a PDF inside an archive.
const MAX_PDF_OFFSET: usize = 16;

/// Formats that are named in the error, each with the offset of its signature. Raw camera files
/// come before TIFF is tried, since some begin as one.
const UNSUPPORTED: &[(usize, &[u8], &str)] = &[
    (0, b"%!PS", "PostScript"),
    (0, b"\xff\x0a", "JPEG XL"),
    (4, b"JXL \r\n", "JPEG XL"),
    (4, b"jP  \r\n", "JPEG 2000"),
    (0, b"\xff\x4f\xff\x51", "JPEG 2000"),
    (0, b"8BPS", "Photoshop PSD"),
    (0, b"gimp xcf", "GIMP XCF"),
    (0, b"qoif", "QOI"),
    (0, b"\x76\x2f\x31\x01", "OpenEXR"),
    (0, b"AT&TFORM", "DjVu"),
    (0, b"\0\0\x01\0\x01\0", "ICO"),
    (0, b"Pf\n", "PFM"),
    (0, b"PF\n", "PFM"),
    (0, b"II*\0\x10\0\0\0CR", "Canon raw CR2"),
    (4, b"ftypcrx ", "Canon raw CR3"),
    (0, b"FUJIFILMCCD-RAW", "Fujifilm raw RAF"),
    (0, b"IIRO", "Olympus raw ORF"),
    (0, b"IIU\0", "Panasonic raw RW2"),
];

/// The unsupported formats that hold documents and drawings, not photos.
pub const DOCUMENTS: &[&str] = &["PostScript", "DjVu", "SVG", "ICO"];

/// A format that can be opened.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Jpeg,
    Png,
    Webp,
    Gif,
    Bmp,
    Tiff,
    Heic,
    Pnm,
    Pdf,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Jpeg => "JPEG",
            Self::Png => "PNG",
            Self::Webp => "WebP",
            Self::Gif => "GIF",
            Self::Bmp => "BMP",
            Self::Tiff => "TIFF",
            Self::Heic => "HEIC",
            Self::Pnm => "PNM",
            Self::Pdf => "PDF",
        }
    }

    pub fn truncated(self) -> FileError {
        FileError::Truncated { format: self.name() }
    }

    pub fn damaged(self, detail: impl Display) -> FileError {
        let detail = detail.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        FileError::Damaged { format: self.name(), detail }
    }

    pub fn unsupported(self, variant: impl Display) -> FileError {
        FileError::Unsupported { format: format!("this kind of {} ({variant})", self.name()) }
    }

    /// The decoders read from memory, so their I/O errors speak of the content.
    pub fn unreadable(self, error: &io::Error) -> FileError {
        if error.kind() == io::ErrorKind::UnexpectedEof { self.truncated() } else { self.damaged(error) }
    }
}

pub fn read_head(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_LENGTH as usize);
    stream.take(HEAD_LENGTH).read_to_end(&mut head)?;
    Ok(head)
}

pub fn recognise(head: &[u8]) -> Result<Format, FileError> {
    let has =
        |offset: usize, signature: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    let unsupported = |name: &str| Err(FileError::Unsupported { format: name.into() });
    if let Some((.., name)) = UNSUPPORTED.iter().find(|(offset, signature, _)| has(*offset, signature)) {
        return unsupported(name);
    }
    match head {
        [] => Err(FileError::Empty),
        [0xff, 0xd8, 0xff, ..] => Ok(Format::Jpeg),
        _ if has(0, b"\x89PNG") => Ok(Format::Png),
        _ if has(0, b"RIFF") && has(8, b"WEBP") => Ok(Format::Webp),
        _ if has(0, b"GIF87a") || has(0, b"GIF89a") => Ok(Format::Gif),
        // Text can begin with "BM" too, but lacks the zeros of the header's small length.
        _ if has(0, b"BM") && has(15, b"\0\0\0") => Ok(Format::Bmp),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Ok(Format::Tiff),
        _ if has_brand(head, &[b"avif", b"avis"]) => unsupported("AVIF"),
        _ if has_brand(head, &[b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1"]) => Ok(Format::Heic),
        _ if is_pnm(head) => Ok(Format::Pnm),
        // A mail program or a web server may have put a few bytes in front.
        _ if head.windows(PDF_SIGNATURE.len()).take(MAX_PDF_OFFSET).any(|word| word == PDF_SIGNATURE) => {
            Ok(Format::Pdf)
        }
        _ if is_svg(head) => unsupported("SVG"),
        _ => Err(FileError::NotAnImage),
    }
}

/// Whether this is an ISO media file that lists one of `brands` in its opening box.
fn has_brand(head: &[u8], brands: &[&[u8; 4]]) -> bool {
    let [length, kind, listed @ ..] = head.as_chunks::<4>().0 else { return false };
    let count = (u32::from_be_bytes(*length) as usize / 4).saturating_sub(2);
    kind == b"ftyp" && listed.iter().take(count).any(|brand| brands.contains(&brand))
}

/// Text can begin with "P1" too, but does not go on with a width and a height.
fn is_pnm(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let mut words = text.lines().flat_map(|line| line.split('#').next().unwrap_or(line).split_whitespace());
    match words.next() {
        _ if !text.starts_with('P') => false,
        Some("P1" | "P2" | "P3" | "P4" | "P5" | "P6") => {
            words.take(2).all(|word| word.parse::<u32>().is_ok())
        }
        Some("P7") => text.contains("WIDTH"),
        _ => false,
    }
}

fn is_svg(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    text.starts_with("<svg") || (text.starts_with("<?xml") && text.contains("<svg"))
}
