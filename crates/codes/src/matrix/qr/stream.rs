//! A QR Code's data codewords as a stream of bits: modes, counts and characters.

use super::version::Version;
use crate::Sequence;
use crate::matrix::message::{Message, Mode};

const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
const GROUP_SEPARATOR: u8 = 29;

// The four bits that open each segment.
const END: u32 = 0;
const NUMERIC: u32 = 1;
const ALPHANUMERIC_MODE: u32 = 2;
const STRUCTURED_APPEND: u32 = 3;
const BYTE: u32 = 4;
const FNC1_FIRST: u32 = 5;
const ECI: u32 = 7;
const KANJI: u32 = 8;
const FNC1_SECOND: u32 = 9;
/// From China's GB/T 18284. It is followed by a subset, of which there is one: GB 2312.
const HANZI: u32 = 13;
const HANZI_SUBSET: u32 = 1;

struct Bits<'a> {
    data: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    fn take(&mut self, count: usize) -> Option<u32> {
        let bit = |at: usize| Some(u32::from(self.data.get(at / 8)? >> (7 - at % 8) & 1));
        let value = (self.at..self.at + count).try_fold(0, |value, at| Some(value << 1 | bit(at)?))?;
        self.at += count;
        Some(value)
    }

    /// Takes `count` characters of `alphabet`, packed in groups; a group of n takes `widths[n - 1]` bits.
    fn take_packed(&mut self, count: usize, alphabet: &[u8], widths: &[usize]) -> Option<Vec<u8>> {
        let mut characters = vec![0; count];
        for group in characters.chunks_mut(widths.len()) {
            let mut value = self.take(widths[group.len() - 1])? as usize;
            for character in group.iter_mut().rev() {
                (*character, value) = (alphabet[value % alphabet.len()], value / alphabet.len());
            }
            if value != 0 {
                return None;
            }
        }
        Some(characters)
    }

    /// An ECI number has one, two or three bytes, as its leading ones tell.
    fn take_eci(&mut self) -> Option<u32> {
        for bytes in 1..=3 {
            if self.take(1)? == 0 {
                return self.take(7 * bytes);
            }
        }
        None
    }
}

/// The message in `data`, or `None` if it breaks the rules.
pub(super) fn parse(data: &[u8], version: Version) -> Option<Message> {
    let (mut bits, mut message, mut has_fnc1) = (Bits { data, at: 0 }, Message::default(), false);
    loop {
        let start = bits.at;
        // A full symbol has no room for the end mark.
        let mode = match bits.take(4).unwrap_or(END) {
            END => return Some(message),
            NUMERIC => Mode::Numeric,
            ALPHANUMERIC_MODE => Mode::Alphanumeric,
            BYTE => Mode::Byte,
            KANJI => Mode::Kanji,
            HANZI if bits.take(4)? == HANZI_SUBSET => Mode::Hanzi,
            header => {
                read_header(header, &mut bits, &mut message)?;
                has_fnc1 |= matches!(header, FNC1_FIRST | FNC1_SECOND);
                continue;
            }
        };
        let count = bits.take(count_width(mode, version))? as usize;
        let bytes = read_characters(mode, count, &mut bits)?;
        message.bytes.extend(if has_fnc1 && mode == Mode::Alphanumeric {
            with_separators(&bytes)
        } else {
            bytes
        });
        message.end_segment(mode, start..bits.at);
    }
}

/// Reads one of the modes that say something about the message and hold none of it.
fn read_header(header: u32, bits: &mut Bits<'_>, message: &mut Message) -> Option<()> {
    match header {
        ECI => message.declare(bits.take_eci()?),
        STRUCTURED_APPEND => {
            let (index, last, parity) = (bits.take(4)? as u8, bits.take(4)? as u8, bits.take(8)? as u16);
            message.sequence =
                Some((index <= last).then_some(Sequence { part: index + 1, parts: last + 1, id: parity })?);
        }
        FNC1_FIRST => message.gs1 |= message.bytes.is_empty(),
        // An industry's indicator, which is passed on before the data: two digits, or a letter plus 100.
        FNC1_SECOND => match bits.take(8)? as u8 {
            number @ ..100 => message.bytes.extend([b'0' + number / 10, b'0' + number % 10]),
            letter => message.bytes.push(Some(letter - 100).filter(u8::is_ascii_alphabetic)?),
        },
        _ => return None,
    }
    Some(())
}

fn count_width(mode: Mode, version: Version) -> usize {
    let [small, medium, large] = match mode {
        Mode::Numeric => [10, 12, 14],
        Mode::Alphanumeric => [9, 11, 13],
        Mode::Byte => [8, 16, 16],
        _ => [8, 10, 12],
    };
    match version.number() {
        ..=9 => small,
        10..=26 => medium,
        _ => large,
    }
}

fn read_characters(mode: Mode, count: usize, bits: &mut Bits<'_>) -> Option<Vec<u8>> {
    // Two ranges of a two-byte character set are packed into 13 bits, in rows of `row` characters.
    let mut double_bytes = |row: u32, first_range: u32, offsets: [u32; 2]| {
        let characters = (0..count).map(|_| {
            let value = bits.take(13)?;
            let value = (value / row) << 8 | (value % row);
            Some(((value + offsets[usize::from(value >= first_range)]) as u16).to_be_bytes())
        });
        characters.collect::<Option<Vec<_>>>().map(Vec::into_flattened)
    };
    match mode {
        Mode::Kanji => double_bytes(0xc0, 0x1f00, [0x8140, 0xc140]),
        Mode::Hanzi => double_bytes(0x60, 0x0a00, [0xa1a1, 0xa6a1]),
        Mode::Numeric => bits.take_packed(count, &ALPHANUMERIC[..10], &[4, 7, 10]),
        Mode::Alphanumeric => bits.take_packed(count, ALPHANUMERIC, &[6, 11]),
        _ => (0..count).map(|_| Some(bits.take(8)? as u8)).collect(),
    }
}

/// After FNC1, `%` stands for the separator and `%%` for itself.
fn with_separators(characters: &[u8]) -> Vec<u8> {
    let (mut rest, mut bytes) = (characters.iter().copied().peekable(), Vec::new());
    while let Some(character) = rest.next() {
        bytes.push(if character == b'%' {
            rest.next_if_eq(&b'%').unwrap_or(GROUP_SEPARATOR)
        } else {
            character
        });
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(bits: &str) -> Option<Message> {
        let digits: Vec<u8> = bits.bytes().filter(|digit| *digit != b' ').collect();
        let byte = |digits: &[u8]| {
            (0..8).fold(0, |byte, bit| byte << 1 | digits.get(bit).map_or(0, |digit| digit & 1))
        };
        parse(&digits.chunks(8).map(byte).collect::<Vec<u8>>(), Version::with_side(21)?)
    }

    #[test]
    fn each_mode_gives_its_bytes() {
        for (bits, bytes) in [
            ("0001 0000001000 0000001100 0101011001 1000011", &b"01234567"[..]),
            ("0010 000000101 00111001110 11100111001 000010", b"AC-42"),
            ("1000 00000010 0110110011111 1101010101010", b"\x93\x5f\xe4\xaa"),
            ("1101 0001 00000001 0001111000000", b"\xb0\xa1"),
            ("1001 00100101 0100 00000001 01000001", b"37A"),
            ("0101 0010 000000100 11011010100 11010110001", b"%\x1d3"),
        ] {
            assert_eq!(parsed(bits).unwrap().bytes, bytes, "{bits}");
        }
    }

    #[test]
    fn a_stream_that_breaks_the_rules_is_refused() {
        for (bits, fault) in [
            ("0001 0000000011 1111101000", "1000 as three digits"),
            ("0010 000000001 101101", "a 46th character"),
            ("0100 00000010 01000001", "fewer bytes than counted"),
            ("0110", "no such mode"),
            ("0111 11100000", "an ECI of four bytes"),
            ("0011 0010 0001 00000000", "part 3 of 2"),
        ] {
            assert_eq!(parsed(bits), None, "{fault}");
        }
    }
}
