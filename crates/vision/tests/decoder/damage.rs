//! Symbols that are spoilt, cut or misprinted: the right number, or none.

use guardbar_vision::Method;
use image::imageops;

use super::*;

#[test]
fn a_scratch_across_every_line_is_outvoted_digit_by_digit() {
    let mut picture = Scene::default().render(&ean13(TEA));
    for (y, x) in (160..320).flat_map(|y| (0..44).map(move |x| (y, x))) {
        picture[(186 + (y - 160) * 7 / 5 + x, y)] = [30].into();
    }
    let reads = Scanner::default().read(&picture);
    assert_eq!(
        reads.iter().map(|read| (read.text.as_str(), read.method)).collect::<Vec<_>>(),
        [(TEA, Method::DigitVote)]
    );
}

#[test]
fn a_stroke_or_a_scratch_across_every_line_is_sifted_out() {
    let scene = Scene { blur: 0.3, noise: 2.0, ..Scene::default() };
    for (symbology, text) in SAMPLES {
        for grey in [scene.ink, scene.paper] {
            let mut picture = scene.render(&encode(symbology, text).unwrap());
            for (y, x) in (150..330).flat_map(|y| (0..18).map(move |x| (y, x))) {
                picture[(270 + (y - 150) / 2 + x, y)] = [grey as u8].into();
            }
            assert_eq!(texts(&picture), [text], "{symbology} under a stroke of grey level {grey}");
        }
    }
}

#[test]
fn a_band_of_glare_does_not_make_two_symbols_of_one() {
    let mut picture = Scene { bar_height: 70.0, ..Scene::default() }.render(&ean13(TEA));
    picture
        .enumerate_pixels_mut()
        .filter(|(_, y, _)| (215..265).contains(y))
        .for_each(|(.., pixel)| *pixel = [255].into());
    assert_eq!(texts(&picture), [TEA]);
}

#[test]
fn no_part_of_an_ean13_is_a_shorter_symbol() {
    // Its left half is, bar for bar, a valid UPC-E of number system 1.
    let twin = (0..100)
        .map(|digits| encode(Symbology::UpcE, &format!("14252{digits:02}")).unwrap())
        .find(|twin| !twin.text.ends_with('0'))
        .unwrap();
    let whole = ean13(&format!("{}{}30000", &twin.text[7..], &twin.text[1..7])).modules();
    assert_eq!(whole[..51], twin.modules());
    for blur in [0.0, 0.9] {
        let scene = Scene { blur, pixels_per_module: 2.0, size: (300, 160), ..Scene::default() };
        for cut in (8..60).step_by(2) {
            for part in [&whole[..95 - cut], &whole[cut..], &whole[cut / 3..95 - cut / 3 - 6]] {
                assert_eq!(texts(&scene.render_modules(part)), [""; 0], "cut {cut}, blur {blur}");
            }
        }
    }
}

#[test]
fn the_frame_never_shortens_a_value() {
    for (symbology, text) in SAMPLES.into_iter().chain([(Symbology::Itf, "3018108390123456")]) {
        let picture = Scene { pixels_per_module: 2.0, size: (400, 80), ..Scene::default() }
            .render(&encode(symbology, text).unwrap());
        for cut in (1..260).step_by(3) {
            for left in [0, cut] {
                let read = texts(&imageops::crop_imm(&picture, left, 0, 400 - cut, 80).to_image());
                assert!(read.is_empty() || read == [text], "{symbology} cut by {cut} gave {read:?}");
            }
        }
    }
}

#[test]
fn a_low_itf_on_the_slant_is_never_read_short() {
    let symbol = encode(Symbology::Itf, "30181083901234567890").unwrap();
    for shear in [0.1, 0.2, 0.35] {
        let upright = Scene { bar_height: 14.0, margin: 100.0, ..Scene::default() }.render(&symbol);
        let sheared = GrayImage::from_fn(640, 480, |x, y| {
            upright[(x, ((y as f32 + shear * (x as f32 - 320.0)) as u32).min(479))]
        });
        assert_eq!(texts(&sheared), [symbol.text.as_str()], "shear {shear}");
    }
}

#[test]
fn a_wrong_check_digit_is_never_corrected() {
    for digit in [0, 1, 2, 4, 5, 6, 7, 8, 9] {
        let mut symbol = ean13(TEA);
        symbol.parts[13].widths = guardbar_codes::ean::L_WIDTHS[digit].to_vec();
        for blur in [0.0, 0.6, 1.0] {
            assert_eq!(
                texts(&Scene { blur, noise: 2.0, ..Scene::default() }.render(&symbol)),
                [""; 0],
                "digit {digit}, blur {blur}"
            );
        }
    }
}
