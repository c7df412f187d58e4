//! Data Matrix grids from zint, an independent encoder, in every size and mode.

use std::collections::HashSet;
use std::process::Command;

use fastrand::Rng;
use guardbar_codes::Content;
use guardbar_codes::matrix::datamatrix::{Size, decode};
use guardbar_codes::matrix::{Decoding, Grid, Mode, ModulePart};

fn zint(flags: &[&str], data: &str) -> Grid<f32> {
    let output =
        Command::new("zint").args(["-b", "DATAMATRIX", "--dump", "--esc", "-d", data]).args(flags).output();
    let output = output.expect("these tests need zint; scripts/test installs it");
    assert!(output.status.success(), "{data:?}: {}", String::from_utf8_lossy(&output.stderr));
    let row = |line: &str| -> Vec<bool> {
        let nibbles = line.chars().filter_map(|digit| digit.to_digit(16));
        nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).collect()
    };
    let rows: Vec<Vec<bool>> = String::from_utf8_lossy(&output.stdout).lines().map(row).collect();
    let width = rows[rows.len() - 1].iter().filter(|&&ink| ink).count();
    Grid::from_fn(width, rows.len(), |x, y| f32::from(rows[y][x]))
}

fn escaped(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect()
}

fn content(flags: &[&str], data: &str) -> Content {
    decode(&zint(flags, data)).unwrap().content.unwrap_or_else(|| panic!("{data:?} was not read"))
}

/// Turns over a module in each of the first `count` codewords.
fn spoiled(whole: &Grid<f32>, count: usize) -> Decoding {
    let mut grid = whole.clone();
    for codeword in &decode(whole).unwrap().codewords[..count] {
        let (x, y) = codeword.modules[usize::from(codeword.value % 8)];
        grid[(x.into(), y.into())] = 1.0 - grid[(x.into(), y.into())];
    }
    decode(&grid).unwrap()
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_size_is_read_when_full_and_mended_up_to_its_capacity() {
    let mut rng = Rng::with_seed(1);
    for (index, size) in Size::ALL.into_iter().enumerate() {
        let version = format!("--vers={}", index + 1);
        let padded = decode(&zint(&[&version], "1")).unwrap();
        assert_eq!(padded.content.unwrap().text, "1", "{size:?}");

        let digits: String = (0..2 * padded.data.len()).map(|_| rng.digit(10)).collect();
        let grid = zint(&[&version], &digits);
        assert_eq!((grid.width(), grid.height()), (size.columns(), size.rows()));
        let whole = decode(&grid).unwrap();
        for ((x, y), &module) in grid.iter() {
            let is_pattern = matches!(
                whole.parts[(x, y)],
                ModulePart::Finder | ModulePart::Timing | ModulePart::Alignment
            );
            assert_eq!(size.fixed(x, y), is_pattern.then_some(module == 1.0), "{size:?} at {x}, {y}");
        }
        assert_eq!(whole.mended(), Some(0), "{size:?}");

        let mended = spoiled(&grid, whole.capacity());
        assert_eq!(mended.mended_modules().count(), whole.capacity(), "{size:?}");
        assert_eq!(mended.content.unwrap().text, digits, "{size:?}");
        assert_eq!(spoiled(&grid, whole.capacity() + 1).content, None, "{size:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn the_largest_size_is_read_with_its_checks_in_either_order() {
    let grid = zint(&["--vers=24"], "either order");
    let codewords = decode(&grid).unwrap().codewords;
    let checks: Vec<_> = codewords.iter().filter(|codeword| !codeword.is_data).collect();
    let other_first_block = if checks[0].block == 0 { 8 } else { 0 };
    let mut other = grid.clone();
    for round in checks.chunks(10) {
        for (turn, place) in round.iter().enumerate() {
            let source = round.iter().find(|check| check.block == (turn + other_first_block) % 10).unwrap();
            for (bit, (x, y)) in place.modules.into_iter().enumerate() {
                other[(x.into(), y.into())] = f32::from(source.value >> (7 - bit) & 1);
            }
        }
    }
    assert_ne!(other, grid);
    assert_eq!(decode(&other).unwrap().content.unwrap().text, "either order");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn mixtures_of_every_mode_lose_no_byte() {
    let every_byte: Vec<u8> = (0..=255).collect();
    let alphabets: [&[u8]; 7] = [
        b"0123456789",
        b"ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ a!_\x01\xc1",
        b"abcdefghijklmnopqrstuvwxyz 0123456789abcdefghijklmnopqrstuvwxyz Z{`\x7f\xe1",
        b"\r*>\r*> ABZ09",
        b"!\"#$%&'()+,-./:;<=?@[\\]^AZ",
        &every_byte[..128],
        &every_byte,
    ];
    let (mut rng, mut modes) = (Rng::with_seed(2), Vec::new());
    for round in 0..300 {
        let mut bytes = Vec::new();
        for _ in 0..rng.usize(1..4) {
            let alphabet = alphabets[rng.usize(..alphabets.len())];
            let length = rng.usize(1..if round % 10 == 0 { 400 } else { 30 });
            bytes.extend((0..length).map(|_| alphabet[rng.usize(..alphabet.len())]));
        }
        let decoding = decode(&zint(&["--binary"], &escaped(&bytes))).unwrap();
        assert_eq!(decoding.content.and_then(|content| content.bytes), Some(bytes));
        modes.extend(decoding.segments.iter().map(|segment| segment.mode.to_string()));
    }
    let all = [Mode::Ascii, Mode::C40, Mode::Text, Mode::X12, Mode::Edifact, Mode::Byte];
    assert_eq!(HashSet::<String>::from_iter(modes), HashSet::from(all.map(|mode| mode.to_string())));
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn an_eci_picks_the_character_set() {
    for (eci, text) in [(3, "Größe"), (7, "Привет"), (20, "日本語"), (26, "žluťoučký €"), (170, "plain")]
    {
        assert_eq!(content(&[&format!("--eci={eci}")], text).text, text);
    }
    assert_eq!(content(&["--eci=7", "--seg1=9,λόγος"], "слово").text, "словоλόγος");
    assert_eq!(content(&["--eci=811800", "--binary"], "long").bytes.unwrap(), b"long");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn gs1_fields_are_marked_and_parted_by_either_separator() {
    for flags in [&["--gs1"][..], &["--gs1", "--gssep"]] {
        let read = content(flags, "[01]09501101530003[10]ABCDEFGHIJKL[21]MNOPQRSTUVW");
        assert_eq!((read.gs1, &*read.text), (true, "010950110153000310ABCDEFGHIJKL\x1d21MNOPQRSTUVW"));
    }
    assert!(!content(&[], "0109501101530003").gs1);
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn macros_unfold_and_reader_programming_is_text() {
    for text in ["[)>\x1e05\x1dpart\x1e\x04", "[)>\x1e06\x1d1PABCDEFGHIJKL\x1e\x04"] {
        let decoding = decode(&zint(&[], &escaped(text.as_bytes()))).unwrap();
        assert!(matches!(decoding.data[0], 236 | 237));
        assert_eq!(decoding.content.unwrap().text, text);
    }
    assert_eq!(content(&["--init"], "setup").text, "setup");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_part_of_a_structured_append_says_which_it_is() {
    let read = content(&["--structapp=2,16,3004"], "second");
    let sequence = read.sequence.unwrap();
    assert_eq!((&*read.text, sequence.part, sequence.parts, sequence.id), ("second", 2, 16, 0x0304));
}

#[test]
fn blank_and_random_grids_say_nothing() {
    let mut rng = Rng::with_seed(3);
    for size in &Size::ALL[..6] {
        let (width, height) = (size.columns(), size.rows());
        let random = (0..200).map(|_| Grid::from_fn(width, height, |_, _| rng.f32()));
        for grid in random.chain([0.0, 0.5, 1.0].map(|value| Grid::new(width, height, value))) {
            assert_eq!(decode(&grid).unwrap().content, None);
        }
    }
    assert_eq!(decode(&Grid::new(11, 11, 0.0)), None);
}
