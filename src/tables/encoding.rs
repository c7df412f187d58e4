//! Turns the bytes of a text file into text.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
};

/// Thousands of names, which is plenty to guess from. The guess is slow.
const GUESS_BYTES: usize = 1_000_000;
/// Enough of a name to see whether it came out right.
const SAMPLE_CHARACTERS: usize = 40;

/// A file that a person may have edited, such as the settings. One that is missing is empty.
pub fn read_text(path: &Path) -> anyhow::Result<String> {
    match fs::read(path) {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            Ok(String::new())
        }
        bytes => Ok(decode(&bytes?, None).context("it is not text in UTF-8 or UTF-16")?.0),
    }
}

/// The text, with plain line ends, and a note if its encoding was a guess.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> anyhow::Result<(String, Option<String>)> {
    decode_in_locale(bytes, chosen, sys_locale::get_locale)
}

fn decode_in_locale(
    bytes: &[u8],
    chosen: Option<&'static Encoding>,
    locale: impl FnOnce() -> Option<String>,
) -> anyhow::Result<(String, Option<String>)> {
    let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(chosen);
    let known = known.or_else(|| unmarked_utf16(bytes)).or_else(|| is_mostly_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| guess_code_page(bytes, &locale().unwrap_or_default()));
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    ensure!(!text.contains('\0'), "it holds binary data, and no text table; save it as CSV or XLSX");
    let name = encoding.name();
    if damaged {
        let row = 1 + text.lines().take_while(|line| !line.contains(char::REPLACEMENT_CHARACTER)).count();
        bail!("row {row} is not {name} text; mend it, or save the file as \"CSV UTF-8\" or XLSX");
    }
    let note = known.is_none().then(|| {
        format!(
            "The file does not name its encoding. It was read as {name}, which gives {:?}. If that is \
             wrong, save it as \"CSV UTF-8\" or XLSX.",
            sample(&text)
        )
    });
    Ok((text.replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// The cell that tells most about the encoding.
fn sample(text: &str) -> String {
    let cells = text.split(['\n', '\r', '\t', ';', ',', '"']);
    let telling = cells.max_by_key(|cell| {
        cell.chars().filter(|c| !c.is_ascii() && c.is_alphabetic()).count() * 2
            + usize::from(!cell.is_ascii())
    });
    telling.unwrap_or_default().trim().chars().take(SAMPLE_CHARACTERS).collect()
}

/// Digits, Latin letters, dots and line ends have a zero byte in UTF-16, always on the same side. The
/// NULs of other text fall on either side, and are few.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, []) = bytes.as_chunks::<2>() else { return None };
    [(UTF_16LE, 0, 1), (UTF_16BE, 1, 0)].into_iter().find_map(|(encoding, low, high)| {
        let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
        let ends_lines = units.iter().any(|unit| unit[high] == 0 && b"\r\n".contains(&unit[low]));
        let is_mostly_latin = 2 * zeros(high) > units.len();
        ((is_mostly_latin || ends_lines) && zeros(high) > 2 * zeros(low)).then_some(encoding)
    })
}

/// UTF-8 with a stray byte is still UTF-8: read as a code page, all its accents would be spoiled.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    bad == 0 || good > bad
}

/// As a web browser guesses it, by the letters and the user's country. A price list has few
/// letters to go by, so the slips that this makes on one are put right.
fn guess_code_page(bytes: &[u8], locale: &str) -> &'static Encoding {
    let locale = locale.to_ascii_lowercase();
    let country = crate::locale::country(&locale).filter(|country| country.is_ascii());
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(GUESS_BYTES)], bytes.len() <= GUESS_BYTES);
    let guess = detector.guess(country.map(str::as_bytes), Utf8Detection::Deny);
    let has_any = |wanted: &[u8]| bytes.iter().any(|byte| wanted.contains(byte));
    // In windows-1250 the pound sign is a Polish letter, which no price starts with.
    let has_pounds =
        bytes.windows(2).any(|pair| pair[0] == 0xa3 && !pair[1].is_ascii_alphabetic() && pair[1].is_ascii());
    // In windows-1252, Turkish ğ, ı and ş are Icelandic letters; but Icelandic has á, í, ó and æ too.
    let is_turkish = has_any(b"\xd0\xdd\xde\xf0\xfd\xfe") && !has_any(b"\xe1\xed\xf3\xe6");
    if guess == WINDOWS_1250 || guess == ISO_8859_2 {
        // Spreadsheets write the Windows code page, not its ISO cousin.
        if has_pounds { WINDOWS_1252 } else { WINDOWS_1250 }
    } else if guess == WINDOWS_1252 && is_turkish {
        WINDOWS_1254
    } else {
        guess
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251};

    use super::*;

    #[test]
    fn guesses_the_code_page_of_a_short_list_and_says_so() {
        for (encoding, home, cells) in [
            (WINDOWS_1252, "de-DE", "Müsli;€ 1,50"),
            (WINDOWS_1252, "en-GB", "Tea;£1.50"),
            (WINDOWS_1254, "tr-TR", "Süt;Şeker;Yoğurt"),
            (WINDOWS_1250, "pl-PL", "Żółty ser;Mąka"),
            (WINDOWS_1251, "ru-RU", "Молоко;Хлеб"),
            (SHIFT_JIS, "ja-JP", "牛乳;お茶"),
        ] {
            let text = format!("code;name;price\n1;{cells}\n");
            // Not the machine's own locale: in a Western one, so little Polish passes for Western.
            for locale in [None, Some(home)] {
                let bytes = encoding.encode(&text).0;
                let (decoded, note) = decode_in_locale(&bytes, None, || locale.map(String::from)).unwrap();
                assert_eq!(decoded, text, "{locale:?}");
                assert!(note.unwrap().contains(encoding.name()));
            }
        }
    }

    #[test]
    fn a_stray_byte_in_utf8_is_reported_with_its_row() {
        let error = decode(&["Crème\nMüsli\nTea".as_bytes(), b"\xff"].concat(), None).unwrap_err();
        assert!(error.to_string().starts_with("row 3 is not UTF-8"));
    }
}
