//! DataBar as zint encodes it, from widths to text.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use guardbar_codes::databar::{Character, CharacterSet, expanded, limited, omni};

/// The widths of zint's symbol for `text`, without the two elements of the first guard.
fn zint(kind: &str, text: &str) -> Vec<u8> {
    let output = Command::new("zint").args(["--dump", "--gs1nocheck", "-b", kind, "-d", text]).output();
    let output = output.expect("these tests need zint; scripts/test installs it");
    assert!(output.status.success(), "{text:?}: {}", String::from_utf8_lossy(&output.stderr));
    let nibbles = output.stdout.iter().filter_map(|&byte| char::from(byte).to_digit(16));
    let modules: Vec<bool> = nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).collect();
    modules.chunk_by(bool::eq).skip(2).map(|run| run.len() as u8).collect()
}

fn reversed(widths: &[u8]) -> Vec<u8> {
    widths.iter().rev().copied().collect()
}

fn random(rng: &mut Rng, alphabet: &str, length: usize) -> String {
    (0..length).map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())])).collect()
}

fn digits(rng: &mut Rng, length: usize) -> String {
    random(rng, "0123456789", length)
}

fn with_check_digit(number: &str) -> String {
    let sum: u32 = number
        .bytes()
        .zip([3, 1].into_iter().cycle())
        .map(|(digit, weight)| u32::from(digit - b'0') * weight)
        .sum();
    format!("{number}{}", (10 - sum % 10) % 10)
}

fn half(widths: &[u8]) -> omni::Half {
    omni::Half {
        outside: omni::OUTSIDE.character(&widths[..8]).unwrap(),
        finder: omni::FINDERS.iter().position(|finder| finder == &widths[8..13]).unwrap() as u8,
        inside: omni::INSIDE.character(&reversed(&widths[13..21])).unwrap(),
    }
}

fn expanded_characters(data: &str) -> Vec<Character> {
    let (mut characters, mut finders) = (Vec::new(), Vec::new());
    for (index, pair) in zint("DBAR_EXP", data).chunks(21).filter(|pair| pair.len() >= 13).enumerate() {
        let finder = if index % 2 == 0 { pair[8..13].to_vec() } else { reversed(&pair[8..13]) };
        for widths in [Some(pair[..8].to_vec()), pair.get(13..21).map(reversed)].into_iter().flatten() {
            characters.push(expanded::CHARACTERS.character(&widths).unwrap());
            finders.push(expanded::FINDERS.iter().position(|known| known[..] == finder).unwrap() as u8);
        }
    }
    assert_eq!(expanded::finders(&characters[0]), Some(finders), "{data}");
    characters
}

/// Checks the text of `data`, in which `|` marks where a separator belongs, and gives the symbol's length.
#[track_caller]
fn check_expanded(data: &str) -> usize {
    let characters = expanded_characters(&data.replace('|', ""));
    assert_eq!(expanded::text(&characters), Some(data.replace(['[', ']'], "").replace('|', "\x1d")));
    characters.len()
}

#[test]
fn each_value_of_a_set_has_one_pattern() {
    fn collect(set: &CharacterSet, widths: &mut Vec<u8>, left: u8, values: &mut Vec<u32>) {
        if widths.len() == set.elements {
            return values.extend(set.character(widths).map(|character| character.value));
        }
        for width in 1..=left {
            widths.push(width);
            collect(set, widths, left - width, values);
            widths.pop();
        }
    }
    for (set, count) in [(omni::OUTSIDE, 2841), (omni::INSIDE, 1597), (expanded::CHARACTERS, 4192)] {
        let mut values = Vec::new();
        collect(&set, &mut Vec::new(), set.modules as u8, &mut values);
        values.sort_unstable();
        assert_eq!(values, Vec::from_iter(0..count));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn omnidirectional_symbols_give_their_number_with_their_own_finders_only() {
    let mut rng = Rng::with_seed(14);
    for _ in 0..150 {
        let number = digits(&mut rng, 13);
        let widths = zint("DBAR_OMN", &number);
        let (left, right) = (half(&widths[..21]), half(&reversed(&widths[21..42])));
        assert_eq!(omni::text(&left, &right), Some(format!("01{}", with_check_digit(&number))));
        assert_eq!(omni::text(&left, &omni::Half { finder: (right.finder + 1) % 9, ..right }), None);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn limited_symbols_give_their_number_with_every_check_pattern() {
    let (mut rng, mut seen) = (Rng::with_seed(89), BTreeSet::new());
    while seen.len() < 89 {
        let number = random(&mut rng, "01", 1) + &digits(&mut rng, 12);
        let widths = zint("DBAR_LTD", &number);
        let [left, right] = [0, 28].map(|at| limited::CHARACTERS.character(&widths[at..at + 14]).unwrap());
        let check = limited::check_value(&widths[14..28]).unwrap();
        assert_eq!(limited::text(&left, check, &right), Some(format!("01{}", with_check_digit(&number))));
        assert_eq!(limited::text(&left, (check + 1) % 89, &right), None);
        seen.insert(check);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_compressed_method_is_read() {
    for fields in
        ["", "[3103]032767", "[3202]009999", "[3203]000000", "[3203]022767", "[3105]099999", "[3200]012345"]
    {
        check_expanded(&format!("[01]90012345678908{fields}"));
    }
    for fields in ["[3920]7", "[3923]79512|[10]A", "[3932]0401234", "[3931]97812345|[21]x"] {
        check_expanded(&format!("[01]90012345678908{fields}"));
    }
    for unit in ["3102", "3209"] {
        for date in ["[11]000100", "[13]991231", "[15]270229", "[17]100312"] {
            assert_eq!(check_expanded(&format!("[01]90012345678908[{unit}]001750{date}")), 8);
        }
    }
    check_expanded("[01]00012345678905[3103]001750");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn general_data_is_read_in_every_mode_and_at_every_length() {
    const CAPITALS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*,-./";
    const ALL: &str = "0123456789ABCXYZabcdefghijklmnopqrstuvwxyz!\"%&'()*+,-./:;<=>?_ ";
    let (mut rng, mut lengths) = (Rng::with_seed(211), BTreeSet::new());
    for length in 1..=68 {
        lengths.insert(check_expanded(&format!("[91]{}", digits(&mut rng, length))));
    }
    for _ in 0..150 {
        let [first, second] = [(); 2].map(|()| {
            let (alphabet, length) =
                ([CAPITALS, ALL, "0123456789", "0123456789Aa"][rng.usize(..4)], rng.usize(1..10));
            random(&mut rng, alphabet, length)
        });
        check_expanded(&format!("[10]{first}|[21]{second}"));
        check_expanded(&format!("[01]{}[10]{first}", with_check_digit(&digits(&mut rng, 13))));
    }
    assert_eq!(lengths, BTreeSet::from_iter(4..=22));
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn an_expanded_symbol_with_a_character_changed_or_missing_is_refused() {
    let characters = expanded_characters("[01]98898765432106[3202]012345[15]991231");
    assert_eq!(expanded::text(&characters[..7]), None);
    for index in 1..characters.len() {
        let mut changed = characters.clone();
        changed[index] = characters[index - 1];
        assert_eq!(expanded::text(&changed), None, "{index}");
    }
}
