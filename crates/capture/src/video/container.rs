//! Telling a video file by its first bytes.
//!
//! ffmpeg is told the container, and never guesses it. So it cannot be led to a playlist, which could
//! name any other file or address.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::files;

/// Three packets of a transport stream, and more than any other signature needs.
const HEAD_LENGTH: u64 = 600;
/// The offset of each signature, and the name of its demuxer in ffmpeg.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (4, b"ftyp", "mov"),
    (4, b"moov", "mov"),
    (4, b"mdat", "mov"),
    (0, b"\0\0\0\x08wide", "mov"),
    (0, b"\0\0\0\x08free", "mov"),
    (0, b"\x1a\x45\xdf\xa3", "matroska"),
    (8, b"AVI LIST", "avi"),
    (0, b"\0\0\x01\xba", "mpeg"),
    (0, b"FLV\x01", "flv"),
    (0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "asf"),
    (28, b"\x80theora", "ogg"),
    (0, b"YUV4MPEG2 ", "yuv4mpegpipe"),
];
/// The brands of MP4 files that hold sound alone.
const SOUND_BRANDS: [&[u8]; 3] = [b"M4A ", b"M4B ", b"M4P "];
const PACKET_START: u8 = 0x47;
/// The place of the first packet's start in a transport stream, and the length of a packet: as it is
/// broadcast, and as camcorders write it.
const PACKETS: [(usize, usize); 2] = [(0, 188), (4, 192)];

/// Whether this is an ordinary file that begins as a video does.
pub fn is_video(path: &Path) -> bool {
    demuxer(path).is_ok_and(|found| found.is_some())
}

pub fn demuxer(path: &Path) -> io::Result<Option<&'static str>> {
    // To look into a pipe would take its first bytes. HEIC and AVIF begin as MP4 does.
    if !path.metadata()?.is_file() || files::is_picture(path)? {
        return Ok(None);
    }
    let mut head = Vec::new();
    File::open(path)?.take(HEAD_LENGTH).read_to_end(&mut head)?;
    let has =
        |offset: usize, signature: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    if SOUND_BRANDS.iter().any(|brand| has(8, brand)) {
        return Ok(None);
    }
    let is_transport_stream = head.contains(&0)
        && PACKETS
            .iter()
            .any(|(first, length)| (0..3).all(|index| has(first + index * length, &[PACKET_START])));
    let signed = SIGNATURES.iter().find(|(offset, signature, _)| has(*offset, signature));
    Ok(signed.map(|(.., name)| *name).or(is_transport_stream.then_some("mpegts")))
}
