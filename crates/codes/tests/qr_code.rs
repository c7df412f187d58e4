//! QR Codes made by zint, an independent encoder, decoded without pixels.

use std::process::Command;

use fastrand::Rng;
use guardbar_codes::matrix::qr::{self, Version};
use guardbar_codes::matrix::{Decoding, Grid, Mode, ModulePart};

fn zint(flags: &[&str], data: &str) -> Grid<f32> {
    let output = Command::new("zint")
        .args(["--barcode=QRCODE", "--dump", "--esc", &format!("--data={data}")])
        .args(flags)
        .output();
    let output = output.expect("these tests need zint; scripts/test installs it");
    assert!(output.status.success(), "{data:?}: {}", String::from_utf8_lossy(&output.stderr));
    let nibbles = |line: &str| line.chars().filter_map(|digit| digit.to_digit(16)).collect();
    let rows: Vec<Vec<u32>> = str::from_utf8(&output.stdout).unwrap().lines().map(nibbles).collect();
    Grid::from_fn(rows.len(), rows.len(), |x, y| (rows[y][x / 4] >> (3 - x % 4) & 1) as f32)
}

fn decoded(flags: &[&str], data: &str) -> Decoding {
    qr::decode(&zint(flags, data)).unwrap()
}

fn text(decoding: &Decoding) -> Option<&str> {
    Some(&decoding.content.as_ref()?.text)
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_version_level_and_mask_is_read() {
    let mut random = Rng::with_seed(18004);
    for (version, (level, letter)) in
        Version::all().flat_map(|version| (1..).zip("LMQH".chars()).map(move |level| (version, level)))
    {
        let (number, mask) = (version.number(), random.u8(..8));
        // Each mode in turn, since the width of its count depends on the version.
        let alphabet = [&b"0123456789"[..], b"ABCXYZ $%*+-./:", b"abcxyz{}"][usize::from(number + level) % 3];
        let length = 6 + (usize::from(number) - 1).pow(2) / 2;
        let data: String =
            (0..length).map(|_| char::from(alphabet[random.usize(..alphabet.len())])).collect();
        let grid = zint(
            &[&format!("--vers={number}"), &format!("--secure={level}"), &format!("--mask={mask}")],
            &data,
        );
        let decoding = qr::decode(&grid).unwrap();
        let format = decoding.format.unwrap();
        assert_eq!(
            (format.version, format.level, format.mask, format.read),
            (number, letter, mask, [format.bits; 2])
        );
        assert_eq!((text(&decoding), decoding.mended()), (Some(&*data), Some(0)), "{format:?}");
        for (module, dark) in version.fixed_modules().iter() {
            assert!(dark.is_none_or(|dark| dark == (grid[module] > 0.5)), "{module:?} of version {number}");
        }
        let printed = Version::printed(|outwards, along| grid[(version.side() - 11 + outwards, along)] > 0.5);
        assert!(number < 7 || printed == Some(version));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn mixed_modes_are_told_apart() {
    for version in ["--vers=5", "--vers=10", "--vers=27"] {
        let decoding =
            decoded(&[version], "31415926535897932384HELLO WORLD AND ALLlower case点茗荷の花点茗荷の花");
        let segments: Vec<_> =
            decoding.segments.iter().map(|segment| (segment.mode, segment.count, &*segment.text)).collect();
        let expected = [
            (Mode::Numeric, 20, "31415926535897932384"),
            (Mode::Alphanumeric, 19, "HELLO WORLD AND ALL"),
            (Mode::Byte, 10, "lower case"),
            (Mode::Kanji, 10, "点茗荷の花点茗荷の花"),
        ];
        assert_eq!(segments, expected);
        assert!(decoding.segments.windows(2).all(|pair| pair[0].bits.end == pair[1].bits.start));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_declared_character_set_gives_its_text() {
    let samples = "3 Grüße,4 Łódź,5 Ħamrun,6 Ķekava,7 Привет,8 مرحبا,9 Γειά,10 שלום,11 İğne,12 Ŋŧ,13 ไทย,15 Ąžuolas,\
        16 Ŵŷ,17 €œ,18 Țară,20 日本語ｶﾅ,21 Žluť,22 Ђак,23 “€”,24 پگ,25 語😀,26 é語😀,27 plain,28 測試,29 条码,30 한글,\
        31 條碼,32 条😀,33 語😀,34 語😀,35 語😀,170 plain";
    for (eci, sample) in samples.split(',').filter_map(|sample| sample.split_once(' ')) {
        assert_eq!(text(&decoded(&[&format!("--eci={eci}")], sample)), Some(sample), "ECI {eci}");
    }
    assert_eq!(text(&decoded(&["--eci=9", "--seg1=7,Жук", "--seg2=26,語"], "Γειά")), Some("ΓειάЖук語"));
    for eci in ["--eci=899", "--eci=20000"] {
        assert_eq!(text(&decoded(&[eci, "--binary"], "\\xc3\\xa9")), Some("Ã©"));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn undeclared_text_is_guessed_and_binary_data_is_whole() {
    for sample in ["Crème brûlée", "こんにちは", "ﾊﾞｰｺｰﾄﾞ"] {
        assert_eq!(text(&decoded(&[], sample)), Some(sample));
        assert_eq!(text(&decoded(&["--binary"], sample)), Some(sample));
    }
    let escaped: String = (0..=255).map(|byte| format!("\\x{byte:02x}")).collect();
    assert_eq!(decoded(&["--binary"], &escaped).content.unwrap().bytes, Some((0..=255).collect()));
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn gs1_fields_and_parts_are_marked() {
    let content = decoded(&["--gs1"], "[01]08710400045533[10]ABCD%EFGHIJ[21]KLMNOPQR").content.unwrap();
    assert_eq!((&*content.text, content.gs1), ("010871040004553310ABCD%EFGHIJ\x1d21KLMNOPQR", true));
    let content = decoded(&["--structapp=2,16,77"], "middle").content.unwrap();
    let sequence = content.sequence.unwrap();
    assert_eq!(
        (&*content.text, content.gs1, sequence.part, sequence.parts, sequence.id),
        ("middle", false, 2, 16, 77)
    );
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn errors_are_mended_up_to_the_standards_limit_and_no_further() {
    for (flags, capacity) in
        [(["--vers=1", "--secure=1"], 2), (["--vers=1", "--secure=4"], 8), (["--vers=2", "--secure=2"], 8)]
    {
        let mut grid = zint(&flags, "limit");
        let (whole, mut turned) = (qr::decode(&grid).unwrap(), Vec::new());
        assert_eq!(whole.capacity(), capacity);
        for codeword in whole.codewords.iter().step_by(2).take(capacity + 1) {
            let module = (codeword.modules[3].0.into(), codeword.modules[3].1.into());
            grid[module] = 1.0 - grid[module];
            turned.push(module);
            let decoding = qr::decode(&grid).unwrap();
            if turned.len() <= capacity {
                assert_eq!(
                    (text(&decoding), decoding.mended_modules().collect()),
                    (Some("limit"), turned.clone())
                );
            } else {
                assert_eq!((text(&decoding), decoding.mended()), (None, None));
            }
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn random_data_with_random_doubts_is_never_read() {
    let (mut random, mut grid) = (Rng::with_seed(7), zint(&["--vers=1", "--secure=1"], "noise"));
    let parts = qr::decode(&grid).unwrap().parts;
    for _ in 0..3000 {
        for (module, _) in
            parts.iter().filter(|(_, part)| matches!(part, ModulePart::Data | ModulePart::ErrorCorrection))
        {
            grid[module] = random.f32();
        }
        assert_eq!(qr::decode(&grid).unwrap().mended(), None);
    }
}
