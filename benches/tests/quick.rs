//! A quick, seeded slice of the simulated benchmarks.

use guardbar_benches::{codeless, hostile, score, webcam};

#[test]
fn a_blur_of_one_module_is_read() {
    let score = score(0..200, |seed| webcam(seed, |scene| scene.blur = 1.0));
    assert!(score.read >= 198, "only {} of 200 were read", score.read);
    assert_eq!(score.wrong, [""; 0]);
}

#[test]
fn hostile_pictures_give_no_wrong_read() {
    let score = score(0..1500, hostile);
    assert_eq!(score.wrong, [""; 0]);
    // Reading nothing would pass too, and so would pictures that are all easy.
    assert!((300..1100).contains(&score.read), "{} of 1500 were read", score.read);
}

#[test]
fn codeless_pictures_give_no_read() {
    assert_eq!(score(0..800, codeless).wrong, [""; 0]);
}

/// Each of these once gave a wrong number.
#[test]
fn the_hardest_known_pictures_give_no_wrong_read() {
    let seeds =
        [135, 3996, 4934, 9132, 11166, 13865, 93945, 1_070_646, 1_084_518, 1_089_507, 2_046_929, 2_065_975];
    // Add-ons: a wrong digit, and two digits of five.
    let addon_seeds =
        [27_672, 6_054_547, 6_338_103, 6_538_213, 6_859_645, 6_954_420, 6_286_865, 6_901_533, 8_511_344];
    for seed in seeds.into_iter().chain(addon_seeds) {
        assert_eq!(score(seed..seed + 1, hostile).wrong, [""; 0]);
    }
    assert_eq!(score(237..238, |seed| webcam(seed, |scene| scene.blur = 1.6)).wrong, [""; 0]);
    for seed in [124, 3173, 3789, 3853, 10895, 11597, 2_005_347, 2_010_135, 3_005_381, 20_019_221, 21_004_565]
    {
        assert_eq!(score(seed..seed + 1, codeless).wrong, [""; 0]);
    }
}
