//! Interlaced video, in which a symbol has moved between the even rows and the odd ones.

use std::time::Duration;

use guardbar_codes::encode_matrix;
use guardbar_vision::Tracker;

use super::*;

fn combed(picture: &GrayImage, by: u32) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| picture[(x.saturating_sub(y % 2 * by), y)])
}

fn pictures() -> impl Iterator<Item = (&'static str, GrayImage)> {
    let scene = Scene { size: (520, 220), angle: 6.0, blur: 0.2, noise: 2.0, ..Scene::default() };
    let grids = [Symbology::QrCode, Symbology::DataMatrix].map(|symbology| {
        (
            "Lot 42a",
            Scene { pixels_per_module: 5.0, ..scene.clone() }
                .render_matrix(&encode_matrix(symbology, "Lot 42a").unwrap()),
        )
    });
    let bars = SAMPLES.map(|(symbology, text)| (text, scene.render(&encode(symbology, text).unwrap())));
    bars.into_iter().chain(grids)
}

#[test]
fn every_symbology_is_read_in_a_still() {
    for (text, picture) in pictures() {
        for by in [4, 11] {
            assert_eq!(texts(&combed(&picture, by)), [text], "moved by {by}");
        }
    }
}

#[test]
fn every_symbology_is_presented_once_in_video() {
    for (text, picture) in pictures() {
        let (frame, mut tracker) = (combed(&picture, 7), Tracker::default());
        let presented =
            (0..8).flat_map(|number| tracker.update(&frame, Duration::from_millis(40) * number).presented);
        assert_eq!(presented.map(|read| read.text).collect::<Vec<_>>(), [text]);
    }
}
