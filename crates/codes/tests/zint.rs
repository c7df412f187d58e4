//! Our tables against those of zint, an independent encoder. The maker and the decoder share one set of
//! tables, so only an outsider can show a mistake in them.

use std::process::Command;

use fastrand::Rng;
use guardbar_codes::{Symbology, code39, code128, encode};

/// Enough random texts to use every row of every table.
const ROUNDS: usize = 60;
const DIGITS: &str = "0123456789";

fn runs(modules: &[bool]) -> Vec<u8> {
    modules.chunk_by(bool::eq).map(|run| run.len() as u8).collect()
}

/// The widths of zint's bars and spaces for a text.
fn zint(flags: &[&str], text: &str) -> Vec<u8> {
    let escape = |character: char| match character {
        '\\' | '\0'..' ' => format!("\\x{:02x}", u32::from(character)),
        _ => character.into(),
    };
    let data = format!("--data={}", text.chars().map(escape).collect::<String>());
    let output = Command::new("zint").args(["--dump", "--esc", &data]).args(flags).output();
    let output = output.expect("these tests need zint; scripts/test installs it");
    assert!(output.status.success(), "{text:?}: {}", String::from_utf8_lossy(&output.stderr));
    let nibbles = output.stdout.iter().filter_map(|&byte| char::from(byte).to_digit(16));
    let mut modules: Vec<bool> =
        nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).collect();
    modules.truncate(modules.iter().rposition(|&ink| ink).unwrap() + 1);
    runs(&modules)
}

/// Zint's wide elements are two modules in some codes; ours are three.
fn widened(widths: Vec<u8>) -> Vec<u8> {
    widths.into_iter().map(|width| if width > 1 { 3 } else { 1 }).collect()
}

fn text(rng: &mut Rng, alphabet: &str, length: usize) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn ours(symbology: Symbology, text: &str) -> Vec<u8> {
    runs(&encode(symbology, text).unwrap().modules())
}

fn for_random_rounds(mut round: impl FnMut(&mut Rng)) {
    let mut rng = Rng::with_seed(1973);
    (0..ROUNDS).for_each(|_| round(&mut rng));
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn retail_codes_and_their_addons_match() {
    for_random_rounds(|rng| {
        // Zint refuses a UPC-E that has a shorter spelling, which these digits avoid.
        let upce = text(rng, "01", 1) + &text(rng, "3456789", 5) + &text(rng, DIGITS, 1);
        for (symbology, name, number) in [
            (Symbology::Ean13, "EANX", text(rng, DIGITS, 12)),
            (Symbology::Ean8, "EANX", text(rng, DIGITS, 7)),
            (Symbology::UpcA, "UPCA", text(rng, DIGITS, 11)),
            (Symbology::UpcE, "UPCE", upce),
        ] {
            let addon_length = [0, 2, 5][rng.usize(..3)];
            let whole = format!("{number}+{}", text(rng, DIGITS, addon_length));
            let whole = whole.trim_end_matches('+');
            assert_eq!(ours(symbology, whole), zint(&["-b", name, "--addongap=9"], whole), "{whole}");
        }
    });
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn itf_and_codabar_match() {
    for_random_rounds(|rng| {
        let (pairs, carton) = (text(rng, DIGITS, 10), text(rng, DIGITS, 13));
        assert_eq!(ours(Symbology::Itf, &pairs), widened(zint(&["-b", "C25INTER"], &pairs)), "{pairs}");
        assert_eq!(ours(Symbology::Itf, &carton), widened(zint(&["-b", "ITF14"], &carton)), "{carton}");
        let codabar = text(rng, "ABCD", 1) + &text(rng, "0123456789-$:/.+", 8) + &text(rng, "ABCD", 1);
        assert_eq!(
            ours(Symbology::Codabar, &codabar),
            widened(zint(&["-b", "CODABAR"], &codabar)),
            "{codabar}"
        );
    });
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn code39_and_code93_match() {
    let ascii: String = ('\0'..='\x7f').collect();
    for_random_rounds(|rng| {
        let plain = text(rng, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%", 12);
        // Longer than the cycles of Code 93's weights.
        let any = text(rng, &ascii, 24);
        let mut options = code39::Options::default();
        for (flags, text, full_ascii, check) in [
            (&["-b", "CODE39"][..], &plain, false, false),
            (&["-b", "CODE39", "--vers=1"], &plain, false, true),
            (&["-b", "EXCODE39"], &any, true, false),
        ] {
            (options.full_ascii, options.check) = (full_ascii, check);
            let symbol = code39::encode(text, options).unwrap();
            assert_eq!(&symbol.text, text);
            assert_eq!(runs(&symbol.modules()), widened(zint(flags, text)), "{text:?}");
        }
        assert_eq!(encode(Symbology::Code93, &any).unwrap().text, any);
        assert_eq!(ours(Symbology::Code93, &any), zint(&["-b", "CODE93"], &any), "{any:?}");
    });
}

fn read_code128(widths: &[u8]) -> guardbar_codes::Decoded {
    let value =
        |pattern: &[u8; 6]| code128::PATTERNS.iter().position(|known| known == pattern).unwrap() as u8;
    let mut values: Vec<u8> = widths.as_chunks().0.iter().map(value).collect();
    assert_eq!(values.pop(), Some(106));
    code128::decode(&values).unwrap()
}

/// A text has many spellings in Code 128, so we read zint's, and ours must be no longer.
#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn code128_reads_zints_spelling() {
    // For us ASCII 29 is FNC1.
    let [ascii, latin1]: [String; 2] =
        [('\0'..='\x7f').filter(|&character| character != '\x1d').collect(), ('\u{a0}'..='ÿ').collect()];
    for_random_rounds(|rng| {
        let plain = text(rng, &ascii, 12) + &text(rng, DIGITS, 11) + &text(rng, &ascii, 3);
        // A run of accents is latched and a single one shifted. Zint 2.11 errs where a text has both.
        let latched = text(rng, &latin1, 7) + &text(rng, &ascii, 2);
        let shifted = text(rng, &ascii, 2) + &text(rng, &latin1, 1) + &text(rng, &ascii, 2);
        for text in [&plain, &latched, &shifted] {
            assert_eq!(&read_code128(&zint(&["-b", "CODE128"], text)).text, text);
            assert_eq!(&read_code128(&ours(Symbology::Code128, text)).text, text);
        }
        assert!(
            ours(Symbology::Code128, &plain).len() <= zint(&["-b", "CODE128"], &plain).len(),
            "{plain:?}"
        );
    });
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn gs1_fields_are_separated_where_zint_separates_them() {
    for_random_rounds(|rng| {
        let mut fields = ["[01]08710400045533", "[10]A7", "[17]270331", "[3103]001250", "[422]528", "[21]9"];
        rng.shuffle(&mut fields);
        let written = fields.concat();
        let theirs = read_code128(&zint(&["-b", "GS1_128"], &written));
        let symbol =
            encode(Symbology::Code128, &guardbar_codes::meaning::from_bracketed(&written).unwrap()).unwrap();
        assert_eq!((symbol.gs1, symbol.text), (theirs.gs1, theirs.text));
    });
}
