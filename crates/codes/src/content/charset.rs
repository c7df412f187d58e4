//! From a 2D code's bytes to Unicode: by the character set that it declares, or by a guess.

use encoding_rs::{self as sets, Encoding};

// The ECI numbers of the sets that other rules name.
const LATIN_1: u32 = 3;
pub(crate) const SHIFT_JIS: u32 = 20;
const WINDOWS_1252: u32 = 23;
const UTF_16_BE: u32 = 25;
const UTF_8: u32 = 26;
pub(crate) const GB_2312: u32 = 29;
const UTF_16_LE: u32 = 33;

/// The upper half of code page 437, the default set of the first 2D standards.
const CP_437: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// `bytes` as text in the set with this ECI number. What the set lacks becomes U+FFFD.
pub(crate) fn decode(bytes: &[u8], eci: u32) -> String {
    let utf_32 = |number: fn([u8; 4]) -> u32| {
        let character = |unit: &[u8]| char::from_u32(number(unit.try_into().ok()?));
        bytes.chunks(4).map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let cp_437 = |&byte: &u8| {
        byte.checked_sub(128).and_then(|at| CP_437.chars().nth(at.into())).unwrap_or(byte.into())
    };
    match (eci, encoding(eci)) {
        (_, Some(encoding)) => encoding.decode_with_bom_removal(bytes).0.into_owned(),
        (0 | 2, _) => bytes.iter().map(cp_437).collect(),
        (34, _) => utf_32(u32::from_be_bytes),
        (35, _) => utf_32(u32::from_le_bytes),
        // Latin-1, ASCII, binary data and unknown sets: one character a byte, which loses nothing.
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

fn encoding(eci: u32) -> Option<&'static Encoding> {
    Some(match eci {
        4 => sets::ISO_8859_2,
        5 => sets::ISO_8859_3,
        6 => sets::ISO_8859_4,
        7 => sets::ISO_8859_5,
        8 => sets::ISO_8859_6,
        9 => sets::ISO_8859_7,
        10 => sets::ISO_8859_8,
        11 => sets::WINDOWS_1254,
        12 => sets::ISO_8859_10,
        13 => sets::WINDOWS_874,
        15 => sets::ISO_8859_13,
        16 => sets::ISO_8859_14,
        17 => sets::ISO_8859_15,
        18 => sets::ISO_8859_16,
        SHIFT_JIS => sets::SHIFT_JIS,
        21 => sets::WINDOWS_1250,
        22 => sets::WINDOWS_1251,
        WINDOWS_1252 => sets::WINDOWS_1252,
        24 => sets::WINDOWS_1256,
        UTF_16_BE => sets::UTF_16BE,
        UTF_8 => sets::UTF_8,
        28 => sets::BIG5,
        GB_2312 | 31 | 32 => sets::GB18030,
        30 => sets::EUC_KR,
        UTF_16_LE => sets::UTF_16LE,
        _ => return None,
    })
}

/// The ECI number of the likeliest set for undeclared `bytes`. `beside` is the set of a kanji or hanzi
/// segment in the same symbol.
pub(crate) fn guess(bytes: &[u8], beside: Option<u32>) -> u32 {
    let is_valid = |eci: u32| {
        encoding(eci)
            .is_some_and(|set| set.decode_without_bom_handling_and_without_replacement(bytes).is_some())
    };
    match (bytes, beside) {
        // Other text is hardly ever valid UTF-8 by chance.
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        ([0xfe, 0xff, ..], _) if is_valid(UTF_16_BE) => UTF_16_BE,
        ([0xff, 0xfe, ..], _) if is_valid(UTF_16_LE) => UTF_16_LE,
        (_, Some(eci)) if is_valid(eci) => eci,
        _ if is_valid(SHIFT_JIS) && looks_japanese(bytes) => SHIFT_JIS,
        _ => LATIN_1,
    }
}

/// Whether valid Shift JIS is likelier to be that than Latin-1, whose accented letters often pair up
/// into rare kanji, and whose capitals and signs are half-width katakana.
fn looks_japanese(bytes: &[u8]) -> bool {
    /// Latin-1 text seldom has so many accented capitals and signs in a row.
    const KATAKANA_RUN: usize = 3;
    let (mut rest, mut katakana) = (bytes.iter(), 0);
    while let Some(&byte) = rest.next() {
        katakana = if (0xa1..=0xdf).contains(&byte) { katakana + 1 } else { 0 };
        // The kana and the common kanji begin with bytes that Latin-1 leaves to control codes.
        if (0x81..=0x9f).contains(&byte) || katakana >= KATAKANA_RUN {
            return true;
        }
        if byte >= 0xe0 {
            rest.next();
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undeclared_text_comes_out_as_it_was_written() {
        let guessed = |bytes: &[u8]| decode(bytes, guess(bytes, None));
        for text in ["Crème brûlée", "Größe", "ÄÖ", "São João", "½ kg à 2 £", "Ångström"] {
            assert_eq!(guessed(&text.chars().map(|character| character as u8).collect::<Vec<u8>>()), text);
            assert_eq!(guessed(text.as_bytes()), text);
        }
        for text in ["こんにちは", "東京", "ﾊﾞｰｺｰﾄﾞ 12", "Tel:山"] {
            assert_eq!(guessed(&sets::SHIFT_JIS.encode(text).0), text);
            assert_eq!(guessed(text.as_bytes()), text);
        }
        assert_eq!(guessed(b"\xff\xfeh\0\xe9\0"), "hé");
    }

    #[test]
    fn binary_data_has_one_character_a_byte() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert!(decode(&bytes, guess(&bytes, None)).chars().map(u32::from).eq(0..=255));
    }
}
