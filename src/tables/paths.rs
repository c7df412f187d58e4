//! A list of files, as `find`, a Windows shell or an editor writes it.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use encoding_rs::{Encoding, UTF_8};
use unicode_normalization::UnicodeNormalization;

use super::encoding::{decode, unmarked_utf16};
use super::read::open;
use super::row::is_padding;

/// Millions of paths, and little enough to hold in memory.
const MAX_BYTES: u64 = 500_000_000;

/// The paths in a list, or on standard input for `-`: parted by NUL if it has one, as from
/// `find -print0`, and else one a line.
pub fn read_paths(list: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let read = || {
        let mut bytes = Vec::new();
        open(list)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, "it is over {} MB; split it", MAX_BYTES / 1_000_000);
        parse(&bytes)
    };
    read().with_context(|| format!("cannot read the list {}", list.display()))
}

fn parse(bytes: &[u8]) -> anyhow::Result<Vec<PathBuf>> {
    // `a`, NUL, `b`, NUL is both UTF-16 and a list of two files. What exists tells which.
    let is_list_of_files = || names(bytes).all(|name| path_from_bytes(name).is_file());
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let text = match marked.or_else(|| unmarked_utf16(bytes).filter(|_| !is_list_of_files())) {
        Some(encoding) if encoding != UTF_8 => Some(encoding.decode_with_bom_removal(bytes).0),
        _ => None,
    };
    let bytes = text.as_deref().map_or(bytes, str::as_bytes);
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    // Text in a wide encoding falls apart at its NULs, into the likes of `.` and `/`: the whole disk.
    let (single, longer): (Vec<_>, Vec<_>) = names(bytes).partition(|name| name.len() == 1);
    ensure!(
        !bytes.contains(&0)
            || single.len() <= longer.len()
            || single.iter().all(|name| path_from_bytes(name).exists()),
        "it is not text in UTF-8 or UTF-16; save it as UTF-8"
    );
    Ok(names(bytes).filter_map(path_meant).collect())
}

fn names(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let separators: &[u8] = if list.contains(&0) { b"\0" } else { b"\r\n" };
    list.split(|byte| separators.contains(byte)).filter(|name| !name.is_empty())
}

/// A name is taken byte for byte if such a file exists. Else it may be padded, in the quotation marks
/// of Windows' "Copy as path", in a code page, or with its accents composed otherwise.
fn path_meant(name: &[u8]) -> Option<PathBuf> {
    let exact = path_from_bytes(name);
    if exact.exists() {
        return Some(exact);
    }
    let Ok((text, _)) = decode(name, None) else { return Some(exact) };
    let text = text.trim_matches(is_padding);
    let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    let western = encoding_rs::WINDOWS_1252.decode(name).0.into_owned();
    let spellings = [text.to_owned(), text.nfc().collect(), text.nfd().collect(), western];
    let found = spellings.into_iter().map(PathBuf::from).find(|path| path.exists());
    (!text.is_empty()).then(|| found.unwrap_or(exact))
}

#[cfg(unix)]
fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn a_list_gives_the_same_paths_however_it_was_saved() {
        let expected = ["./a.png", "写真/牛乳.jpg"].map(PathBuf::from);
        for separator in ["\n", "\r\n", "\r", "\n\n \t\n"] {
            for mark in ["", "\u{feff}"] {
                let text = format!("{mark}./a.png{separator}写真/牛乳.jpg{separator}");
                for bytes in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
                    assert_eq!(parse(&bytes).unwrap(), expected, "{bytes:?}");
                }
            }
        }
        assert_eq!(parse(b"one\nname\0other\0").unwrap(), ["one\nname", "other"].map(PathBuf::from));
    }

    #[test]
    fn utf32_is_refused_and_not_taken_for_the_whole_disk() {
        let utf32: Vec<_> = "\u{feff}/tmp/a.png\n".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert!(parse(&utf32).unwrap_err().to_string().contains("save it as UTF-8"));
    }
}
