//! From data codewords to a message. Reading starts in ASCII mode, and every other mode returns to it.

use crate::Sequence;
use crate::matrix::message::{Message, Mode};

const PAD: u8 = 129;
const FIRST_DIGIT_PAIR: u8 = 130;
const LAST_DIGIT_PAIR: u8 = 229;
const TO_C40: u8 = 230;
const TO_BASE_256: u8 = 231;
const FNC1: u8 = 232;
const STRUCTURED_APPEND: u8 = 233;
const READER_PROGRAMMING: u8 = 234;
const UPPER_SHIFT: u8 = 235;
const MACRO_05: u8 = 236;
const MACRO_06: u8 = 237;
const TO_X12: u8 = 238;
const TO_TEXT: u8 = 239;
const TO_EDIFACT: u8 = 240;
const ECI: u8 = 241;
/// Ends C40, Text and X12.
const UNLATCH: u8 = 254;
const EDIFACT_UNLATCH: u8 = 0x1f;

/// What an FNC1 between fields becomes.
const SEPARATOR: u8 = 0x1d;
/// A macro stands for the envelope of ISO/IEC 15434: a header at the start, and this at the end.
const MACRO_TRAILER: &[u8] = b"\x1e\x04";
/// The second shift set of C40 and Text, as far as it holds characters.
const PUNCTUATION: &[u8; 27] = b"!\"#$%&'()*+,-./:;<=>?@[\\]^_";
const X12_CHARACTERS: &[u8; 40] = b"\r*> 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The message in `data`, or `None` if it breaks the rules.
pub(super) fn parse(data: &[u8]) -> Option<Message> {
    let mut stream = Stream { data, ..Stream::default() };
    stream.header()?;
    stream.body()?;
    Some(stream.message)
}

#[derive(Default)]
struct Stream<'a> {
    data: &'a [u8],
    /// How many codewords have been taken.
    taken: usize,
    /// Where the present segment began.
    segment_start: usize,
    /// Whether the next character is one of 128 to 255.
    upper: bool,
    trailer: &'a [u8],
    message: Message,
}

impl<'a> Stream<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.data[self.taken..]
    }

    fn take(&mut self) -> Option<u8> {
        let codeword = *self.rest().first()?;
        self.taken += 1;
        Some(codeword)
    }

    fn push(&mut self, character: u8) {
        let upper = std::mem::take(&mut self.upper);
        self.message.bytes.push(character | u8::from(upper) << 7);
    }

    fn end_segment(&mut self, mode: Mode, end: usize) {
        self.message.end_segment(mode, 8 * self.segment_start..8 * end);
        self.segment_start = end;
    }

    /// The codewords that may only come first.
    fn header(&mut self) -> Option<()> {
        match *self.data {
            [STRUCTURED_APPEND, place, id_high, id_low, ..] => {
                let (part, parts) = ((place >> 4) + 1, 17 - (place & 0xf));
                if part > parts || parts > 16 {
                    return None;
                }
                self.message.sequence =
                    Some(Sequence { part, parts, id: u16::from_be_bytes([id_high, id_low]) });
                self.taken = 4;
            }
            // Such a symbol is meant to set up a scanner. To us it is text like any other.
            [READER_PROGRAMMING, ..] => self.taken = 1,
            _ => {}
        }
        Some(())
    }

    fn body(&mut self) -> Option<()> {
        let first = self.taken;
        while let Some(codeword) = self.take() {
            match codeword {
                1..PAD => self.push(codeword - 1),
                // The padding is not checked, as encoders differ in how they scramble it.
                PAD => {
                    self.taken -= 1;
                    break;
                }
                FIRST_DIGIT_PAIR..=LAST_DIGIT_PAIR => {
                    let pair = codeword - FIRST_DIGIT_PAIR;
                    self.push(b'0' + pair / 10);
                    self.push(b'0' + pair % 10);
                }
                FNC1 if self.taken == first + 2 && is_application_indicator(self.data[first]) => {}
                FNC1 => self.fnc1(),
                UPPER_SHIFT => self.upper = true,
                MACRO_05 | MACRO_06 if self.message.bytes.is_empty() => {
                    let format = if codeword == MACRO_05 { b'5' } else { b'6' };
                    self.message.bytes.extend([b'[', b')', b'>', 0x1e, b'0', format, SEPARATOR]);
                    self.trailer = MACRO_TRAILER;
                }
                ECI => {
                    let number = self.eci()?;
                    self.end_segment(Mode::Ascii, self.taken);
                    self.message.declare(number);
                }
                TO_C40 => self.latched(Mode::C40)?,
                TO_TEXT => self.latched(Mode::Text)?,
                TO_X12 => self.latched(Mode::X12)?,
                TO_EDIFACT => self.latched(Mode::Edifact)?,
                TO_BASE_256 => self.latched(Mode::Byte)?,
                // Some encoders unlatch at the end although they need not.
                UNLATCH if matches!(self.rest(), [] | [PAD, ..]) => {}
                _ => return None,
            }
        }
        self.message.bytes.extend(self.trailer);
        self.end_segment(Mode::Ascii, self.taken);
        Some(())
    }

    /// Before any data it marks GS1 fields; later it ends a field.
    fn fnc1(&mut self) {
        if self.message.bytes.is_empty() && !self.message.gs1 {
            self.message.gs1 = true;
        } else {
            self.message.bytes.push(SEPARATOR);
        }
    }

    /// The number of an ECI, in one to three codewords.
    fn eci(&mut self) -> Option<u32> {
        let first = u32::from(self.take()?);
        let mut digit = || u32::from(self.take()?).checked_sub(1);
        match first {
            ..128 => first.checked_sub(1),
            128..192 => Some(127 + (first - 128) * 254 + digit()?),
            _ => Some(16_383 + ((first - 192) * 254 + digit()?) * 254 + digit()?),
        }
    }

    /// Reads a segment in `mode`, whose latch has just been taken.
    fn latched(&mut self, mode: Mode) -> Option<()> {
        self.end_segment(Mode::Ascii, self.taken - 1);
        match mode {
            Mode::Byte => self.base_256()?,
            Mode::Edifact => self.edifact(),
            Mode::X12 => {
                for value in self.triplets()? {
                    self.push(X12_CHARACTERS[usize::from(value)]);
                }
            }
            _ => self.c40_or_text(mode)?,
        }
        self.end_segment(mode, self.taken);
        Some(())
    }

    /// Values below 40, three to a pair of codewords. A single codeword at the end is ASCII again.
    fn triplets(&mut self) -> Option<Vec<u8>> {
        let mut values = Vec::new();
        loop {
            match *self.rest() {
                [UNLATCH, ..] => {
                    self.taken += 1;
                    return Some(values);
                }
                [high, low, ..] => {
                    let packed =
                        u16::from_be_bytes([high, low]).checked_sub(1).filter(|&sum| sum < 64_000)?;
                    values.extend([packed / 1600, packed / 40 % 40, packed % 40].map(|value| value as u8));
                    self.taken += 2;
                }
                _ => return Some(values),
            }
        }
    }

    /// The two differ only in which letters need a shift.
    fn c40_or_text(&mut self, mode: Mode) -> Option<()> {
        let (plain_a, shifted_a) = if mode == Mode::C40 { (b'A', b'a') } else { (b'a', b'A') };
        let mut values = self.triplets()?.into_iter();
        while let Some(value) = values.next() {
            match value {
                // A shift with nothing after it fills up the last triplet.
                0..3 => match (value + 1, values.next()) {
                    (_, None) => {}
                    (1, Some(control @ 0..32)) => self.push(control),
                    (2, Some(mark @ 0..27)) => self.push(PUNCTUATION[usize::from(mark)]),
                    (2, Some(27)) => self.fnc1(),
                    (2, Some(30)) => self.upper = true,
                    (3, Some(letter @ 1..27)) => self.push(shifted_a + letter - 1),
                    (3, Some(mark @ 0..32)) => self.push(b'`' + mark),
                    _ => return None,
                },
                3 => self.push(b' '),
                4..14 => self.push(b'0' + value - 4),
                _ => self.push(plain_a + value - 14),
            }
        }
        Some(())
    }

    /// Six bits a character. One or two codewords at the end are ASCII again.
    fn edifact(&mut self) {
        while let [first, second, third, ..] = *self.rest() {
            let packed = u32::from_be_bytes([0, first, second, third]);
            for count in 1..=4_usize {
                let value = (packed >> (24 - 6 * count) & 0x3f) as u8;
                if value == EDIFACT_UNLATCH {
                    self.taken += (6 * count).div_ceil(8);
                    return;
                }
                self.push(if value < b' ' { value + b'@' } else { value });
            }
            self.taken += 3;
        }
    }

    /// A length, then so many bytes.
    fn base_256(&mut self) -> Option<()> {
        let length = match usize::from(self.take_scrambled()?) {
            0 => self.rest().len(),
            short @ ..250 => short,
            long => 250 * (long - 249) + usize::from(self.take_scrambled()?),
        };
        for _ in 0..length {
            let byte = self.take_scrambled()?;
            self.message.bytes.push(byte);
        }
        Some(())
    }

    /// Base 256 adds to each codeword a number made from its position, so that equal bytes make no pattern.
    fn take_scrambled(&mut self) -> Option<u8> {
        let codeword = self.take()?;
        Some(codeword.wrapping_sub((149 * self.taken % 255 + 1) as u8))
    }
}

/// An FNC1 after an opening letter or pair of digits names an industry's format, and is not data.
fn is_application_indicator(codeword: u8) -> bool {
    (FIRST_DIGIT_PAIR..=LAST_DIGIT_PAIR).contains(&codeword) || codeword.wrapping_sub(1).is_ascii_alphabetic()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(data: &[u8]) -> Vec<u8> {
        parse(data).unwrap().bytes
    }

    #[test]
    fn each_mode_gives_its_characters() {
        assert_eq!(bytes(&[142, 164, 186, PAD, 175]), b"123456");
        assert_eq!(bytes(&[UPPER_SHIFT, 38]), [165]);
        assert_eq!(bytes(&[TO_C40, 91, 11, UNLATCH, 34]), b"AIM!");
        assert_eq!(bytes(&[TO_TEXT, 91, 11, 34]), b"aim!");
        assert_eq!(bytes(&[TO_X12, 0, 43]), b"\r*>");
        assert_eq!(bytes(&[TO_EDIFACT, 16, 21, 1, 34, 34]), b"DATA!!");
        assert_eq!(bytes(&[TO_EDIFACT, 0x05, 0xf0, 34]), b"A!");
        assert_eq!(bytes(&[TO_BASE_256, 45, 192, 34]), b"\xff!");
        assert_eq!(bytes(&[TO_BASE_256, 44, 192, 87]), b"\xff\0");
    }

    #[test]
    fn fnc1_means_what_its_place_says() {
        let gs1 = parse(&[FNC1, 140, 66, FNC1, 151, 67]).unwrap();
        assert_eq!((gs1.gs1, &gs1.bytes[..]), (true, &b"10A\x1d21B"[..]));
        let industry = parse(&[66, FNC1, 67, FNC1, 68]).unwrap();
        assert_eq!((industry.gs1, &industry.bytes[..]), (false, &b"AB\x1dC"[..]));
        let part = parse(&[STRUCTURED_APPEND, 0x0e, 1, 2, FNC1, 140, 66]).unwrap();
        assert_eq!((part.gs1, part.sequence), (true, Some(Sequence { part: 1, parts: 3, id: 0x0102 })));
    }

    #[test]
    fn what_breaks_the_rules_is_refused() {
        for data in [
            &[0, 0, 0][..],
            &[66, 242],
            &[66, MACRO_05],
            &[66, STRUCTURED_APPEND, 0x0e, 1, 2],
            &[STRUCTURED_APPEND, 0x3e, 1, 2, 66],
            &[TO_C40, 0, 0],
            &[TO_X12, 251, 0],
            &[TO_BASE_256, 50, 192],
            &[ECI, 130],
            &[UNLATCH, 66],
        ] {
            assert_eq!(parse(data), None, "{data:?}");
        }
    }

    #[test]
    fn random_codewords_give_at_most_two_bytes_each_and_a_macro() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let length = random.usize(..12);
            let data: Vec<u8> = (0..length)
                .map(|_| if random.bool() { random.u8(..) } else { random.u8(TO_C40..=ECI) })
                .collect();
            assert!(parse(&data).is_none_or(|message| message.bytes.len() <= 2 * length + 7), "{data:?}");
        }
    }
}
