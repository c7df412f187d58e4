//! A quick, seeded slice of the simulated benchmarks.

use guardbar_benches::{
    codeless, glared, grazing, hostile, score, shaken, spoilt, struck, under_glare, uneven, webcam,
    with_dead_dot,
};
use guardbar_codes::Symbology;

#[test]
fn a_blur_of_one_module_is_read() {
    let score = score(0..200, |seed| webcam(seed, |scene| scene.blur = 1.0));
    assert!(score.read >= 198, "only {} of 200 were read", score.read);
    assert_eq!(score.wrong, [""; 0]);
}

#[test]
fn hostile_pictures_give_no_wrong_read() {
    let score = score(0..500, hostile);
    assert_eq!(score.wrong, [""; 0]);
    // Reading nothing would pass too, and so would pictures that are all easy.
    assert!((100..370).contains(&score.read), "{} of 500 were read", score.read);
}

#[test]
fn faults_of_exposure_and_print_give_no_wrong_read() {
    let score = score(1800..2100, spoilt);
    assert_eq!(score.wrong, [""; 0]);
    assert!((100..250).contains(&score.read), "{} of 300 were read", score.read);
}

#[test]
fn most_symbols_are_read_despite_a_dead_dot() {
    let score = score(0..200, with_dead_dot);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 120, "only {} of 200 were read", score.read);
}

#[test]
fn most_coarsely_printed_and_creased_symbols_are_read() {
    // In this one, an ITF of little more than a dot a module once read as another.
    assert_eq!(score(607_002_388..607_002_389, uneven).wrong, [""; 0]);
    let score = score(0..300, uneven);
    assert_eq!(score.wrong, [""; 0]);
    assert!((240..290).contains(&score.read), "{} of 300 were read", score.read);
}

#[test]
fn most_smeared_doubled_and_defocused_symbols_are_read() {
    let score = score(0..180, shaken);
    assert_eq!(score.wrong, [""; 0]);
    assert!((130..170).contains(&score.read), "{} of 180 were read", score.read);
}

/// Each of these once gave a wrong number.
#[test]
fn a_lost_or_split_bar_makes_no_start_or_stop() {
    // Only the bars beyond the false end show that these are pieces: faint ones, and plain ones after a gap.
    let pieces = [286_014_742, 311_146_168, 286_022_434, 306_005_701, 311_028_109];
    // In these it is a single wide bar, past narrow ones that are washed out.
    let washed_out = [286_020_520, 311_013_694, 326_001_998, 326_004_095, 450_016_232, 450_024_625];
    let seeds = [115_459, 118_609, 120_942, 122_416, 201_571, 202_810, 621_001_484, 621_002_590];
    for seed in seeds.into_iter().chain(pieces).chain(washed_out) {
        assert_eq!(score(seed..seed + 1, with_dead_dot).wrong, [""; 0]);
    }
    assert_eq!(score(7_000_859..7_000_860, spoilt).wrong, [""; 0]);
}

#[test]
fn most_symbols_are_read_from_low_above_their_plane() {
    // In this one, a piece of a Codabar between bars too fine to see once passed for the whole.
    assert_eq!(score(3557..3558, grazing).wrong, [""; 0]);
    let score = score(0..120, grazing);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 105, "only {} of 120 were read", score.read);
}

#[test]
fn many_symbols_are_read_through_glare() {
    let score = score(0..300, glared);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 100, "only {} of 300 were read", score.read);
}

/// Each of these once gave a wrong number.
#[test]
fn glare_neither_changes_characters_nor_cuts_a_symbol_short() {
    for (symbology, seeds) in [
        (Symbology::Code128, &[4724, 7031, 9532, 13814, 17324, 17465, 18712, 18757, 19453][..]),
        (Symbology::Code128, &[3_006_191, 3_008_833, 3_014_461, 3_017_376, 3_018_611, 3_100_991]),
        (Symbology::Code128, &[3_013_973, 3_105_398, 5_006_637, 302_005_561]),
        (Symbology::Code93, &[241_007_217]),
        (Symbology::Itf, &[1403, 3935, 6904, 14776, 19939]),
        (Symbology::UpcE, &[4141, 5966, 13132, 400_017_009, 420_116_592]),
        (Symbology::Codabar, &[1206, 3_002_297, 3_009_174]),
    ] {
        for &seed in seeds {
            assert_eq!(score(seed..seed + 1, |seed| under_glare(symbology, seed)).wrong, [""; 0]);
        }
    }
    for seed in [542_006_986, 606_001_269] {
        assert_eq!(score(seed..seed + 1, glared).wrong, [""; 0]);
    }
}

#[test]
fn the_pale_narrow_bars_of_a_soft_ean8_or_upce_are_not_taken_for_glare() {
    for seed in [402_002_053, 402_006_358, 402_009_916, 402_015_205] {
        assert_eq!(score(seed..seed + 1, spoilt).read, 1, "seed {seed}");
    }
}

#[test]
fn most_symbols_are_read_under_a_stroke() {
    let score = score(0..300, struck);
    assert_eq!(score.wrong, [""; 0]);
    assert!(score.read >= 250, "only {} of 300 were read", score.read);
}

/// Each of these once gave a wrong number.
#[test]
fn a_slanted_stroke_changes_no_characters() {
    // With the right value beneath the stroke, and with only a slanted edge to tell.
    let (outread, slanted) = ([18, 3203, 6465, 10_296, 11_204, 17_784], [13_598, 15_013, 31_260, 33_575]);
    // With a bar of neither width, and with a slant too slight to show but over the whole height.
    let (odd, slight) =
        ([20_807, 109_835, 260_013_149, 260_018_773], [260_003_113, 260_009_377, 260_021_948]);
    // The sixth digit of a UPC-E, read by lines and by the fit; a sum that holds by chance.
    let checked = [260_024_097, 260_016_060, 260_003_119];
    // A short check that holds on no more lines than it fails on.
    let outnumbered = [320_000_492, 524_004_276, 604_032_411, 604_055_557];
    // Two strokes over half of a short symbol, and strips that a stroke has parted from the rest.
    let (doubled, strips) =
        ([280_004_052, 280_014_211, 300_006_561, 300_008_262], [310_028_124, 310_030_757, 603_016_689]);
    // Two strokes whose errors meet in the check digit; strokes that the fit took for bars.
    let (meeting, fitted) =
        ([300_012_480, 320_010_644, 514_010_529, 607_003_821], [604_023_392, 604_036_695]);
    // A scratch that leaves an ITF a quiet zone, and a trace of a bar in it.
    let parted = [514_003_507, 603_011_482];
    // Two values at different heights; two digits of the wrong widths in a vote on digits.
    let (rivalled, uneven) = ([544_012_537, 604_056_954, 611_032_278], [524_004_500, 534_003_086]);
    for seed in [
        &rivalled[..],
        &uneven,
        &outread,
        &slanted,
        &odd,
        &slight,
        &checked,
        &doubled,
        &strips,
        &meeting,
        &fitted,
        &parted,
        &outnumbered,
    ]
    .concat()
    {
        assert_eq!(score(seed..seed + 1, struck).wrong, [""; 0]);
    }
}

#[test]
fn codeless_pictures_give_no_read() {
    assert_eq!(score(0..300, codeless).wrong, [""; 0]);
}

/// Each of these once gave a wrong number.
#[test]
fn the_hardest_known_pictures_give_no_wrong_read() {
    let seeds =
        [135, 3996, 4934, 9132, 11166, 13865, 93945, 1_070_646, 1_084_518, 1_089_507, 2_046_929, 2_065_975];
    // Add-ons: a wrong digit, and two digits of five.
    let addon_seeds =
        [27_672, 6_054_547, 6_338_103, 6_538_213, 6_859_645, 6_954_420, 6_286_865, 6_901_533, 8_511_344];
    // Neighbouring digits a module out of place, and a Code 128 under a pixel a module.
    let shifted_seeds = [22_041_646, 30_047_938, 31_082_823, 30_074_958];
    // The end of a Code 39 taken for a DataBar Limited, 887 for 221, a steep EAN-8 of a pixel a module, a
    // Code 128 taken for an ITF, and 777 for 111.
    let misread_seeds = [100_037_815, 100_043_821, 162_015_064, 225_043_174, 227_056_765];
    // Under glare, the right value with one vote and a wrong one with more.
    let outvoted_seeds = [200_069_922, 200_078_713];
    // Under glare, two wrong characters that keep the sum of a Code 128.
    let thinned_seeds = [164_070_978, 229_023_374];
    let all = [&seeds[..], &addon_seeds, &shifted_seeds, &misread_seeds, &outvoted_seeds, &thinned_seeds];
    for seed in all.concat() {
        assert_eq!(score(seed..seed + 1, hostile).wrong, [""; 0]);
    }
    assert_eq!(score(237..238, |seed| webcam(seed, |scene| scene.blur = 1.6)).wrong, [""; 0]);
    let seeds =
        [124, 3173, 3789, 3853, 10895, 11597, 2_005_347, 2_010_135, 3_005_381, 20_019_221, 21_004_565];
    // A piece of a covered EAN-13, taken for an EAN-8.
    let piece_seeds = [3_030_989, 20_019_173, 20_019_325, 30_001_285, 30_011_405, 221_023_485];
    // Misprints, taken for a Codabar and for two valid EAN-8s; and fabric, taken for a DataBar Limited.
    let chance_seeds = [72_025_831, 74_007_807, 93_019_783, 72_034_394];
    for seed in seeds.into_iter().chain(piece_seeds).chain(chance_seeds) {
        assert_eq!(score(seed..seed + 1, codeless).wrong, [""; 0]);
    }
}
