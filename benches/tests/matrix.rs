//! A quick, seeded slice of the trials of QR Code and Data Matrix.

use guardbar_benches::matrix::{hostile, score, webcam};
use guardbar_codes::Symbology;
use guardbar_vision::simulate::Scene;

#[test]
fn both_are_read_through_a_blur_of_seven_tenths_of_a_module() {
    for symbology in [Symbology::QrCode, Symbology::DataMatrix] {
        let score = score(0..60, |seed| webcam(symbology, seed, |scene| scene.blur = 0.7));
        assert!(score.read >= 57, "only {} of 60 {symbology} symbols were read", score.read);
        assert_eq!(score.wrong, [""; 0]);
    }
}

#[test]
fn a_data_matrix_is_read_around_a_quarter_of_a_can() {
    let score = score(0..40, |seed| webcam(Symbology::DataMatrix, seed, |scene| scene.curvature = 90.0));
    assert!(score.read >= 36, "only {} of 40 were read", score.read);
    assert_eq!(score.wrong, [""; 0]);
}

#[test]
fn hostile_pictures_give_no_wrong_read() {
    let score = score(0..200, hostile);
    assert_eq!(score.wrong, [""; 0]);
    // Reading nothing would pass too, and so would pictures that are all easy.
    assert!((30..160).contains(&score.read), "{} of 200 were read", score.read);
}

#[test]
fn faint_symbols_are_read_in_noise() {
    for (symbology, least) in [(Symbology::QrCode, 35), (Symbology::DataMatrix, 10)] {
        let dim = |scene: &mut Scene| (scene.ink, scene.paper, scene.background) = (30.0, 42.0, 36.0);
        let score = score(0..40, |seed| webcam(symbology, seed, dim));
        assert!(score.read >= least, "only {} of 40 {symbology} symbols were read", score.read);
        assert_eq!(score.wrong, [""; 0]);
    }
}
