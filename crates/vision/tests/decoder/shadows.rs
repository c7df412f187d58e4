//! Symbols in striped light: under the hard shadows of a blind, or on a screen.

use guardbar_codes::encode_matrix;

use super::*;

/// `picture` with a third of the light in stripes that are `width` pixels wide, and lean by `slope`.
fn behind_blinds(picture: &GrayImage, width: f32, slope: f32) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let wave = ((x as f32 + slope * y as f32) / width * std::f32::consts::PI).sin();
        let light = (0.665 + wave * width / 40.0).clamp(0.33, 1.0);
        [(f32::from(picture[(x, y)].0[0]) * light) as u8].into()
    })
}

#[test]
fn bars_are_read_whatever_shadows_cross_them() {
    let has_a_check =
        |(symbology, _): &(Symbology, &str)| symbology.is_retail() || *symbology == Symbology::Code128;
    for (symbology, text) in SAMPLES.into_iter().filter(has_a_check) {
        let picture = Scene { blur: 0.2, ..Scene::default() }.render(&encode(symbology, text).unwrap());
        for width in [31.0, 43.0] {
            assert_eq!(texts(&behind_blinds(&picture, width, 0.4)), [text], "stripes of {width}");
        }
    }
}

#[test]
fn shadows_do_not_make_two_symbols_of_one() {
    let picture = Scene { blur: 0.2, ..Scene::default() }.render(&ean13(TEA));
    for (width, slope) in [(23.0, -0.8), (31.0, -0.8)] {
        assert_eq!(texts(&behind_blinds(&picture, width, slope)), [TEA], "stripes of {width}");
    }
}

#[test]
fn a_qr_code_is_read_whatever_shadows_cross_it() {
    let text = "https://example.org/tea?kind=green";
    let scene = Scene { size: (300, 300), pixels_per_module: 6.0, blur: 0.2, ..Scene::default() };
    let picture = scene.render_matrix(&encode_matrix(Symbology::QrCode, text).unwrap());
    for (width, slope) in [(31.0, 0.4), (31.0, 1.0), (43.0, 1.0)] {
        assert_eq!(texts(&behind_blinds(&picture, width, slope)), [text], "stripes of {width}");
    }
}

#[test]
fn bars_are_read_through_the_moire_of_a_screen() {
    // Stripes in the margins of these could be further bars.
    let needs_blank_margins = [Symbology::Ean8, Symbology::Itf, Symbology::Codabar];
    for (symbology, text) in
        SAMPLES.into_iter().filter(|(symbology, _)| !needs_blank_margins.contains(symbology))
    {
        let scene = Scene { pixels_per_module: 3.0, blur: 0.2, ..Scene::default() };
        let mut picture = scene.render(&encode(symbology, text).unwrap());
        for (x, y, grey) in picture.enumerate_pixels_mut() {
            let wave = (std::f32::consts::TAU * (x as f32 + 0.05 * y as f32) / 14.0).sin();
            grey[0] = (f32::from(grey[0]) * (0.75 + 0.25 * wave)) as u8;
        }
        assert_eq!(texts(&picture), [text], "{symbology}");
    }
}
