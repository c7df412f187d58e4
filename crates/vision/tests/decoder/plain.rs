//! Sharp codes that any reader should get: with ripple in them, low, small, stacked or badly printed.

use guardbar_vision::simulate::{Printer, Ripple};
use guardbar_vision::{Options, Point};
use image::imageops;

use super::*;

fn symbols() -> impl Iterator<Item = Symbol> {
    SAMPLES.into_iter().map(|(symbology, text)| encode(symbology, text).unwrap())
}

fn label() -> Scene {
    Scene { size: (560, 200), bar_height: 30.0, angle: 3.0, blur: 0.15, noise: 1.0, ..Scene::default() }
}

/// Bars as a program draws them: `runs` in pixels, between margins, with no grey.
fn drawn(runs: impl IntoIterator<Item = u8>, margin: usize, height: u32) -> GrayImage {
    let bars: Vec<bool> = guardbar_codes::modules(&runs.into_iter().collect::<Vec<_>>(), true).collect();
    let row = [vec![false; margin], bars, vec![false; margin]].concat();
    GrayImage::from_fn(row.len() as u32, height, |x, _| [if row[x as usize] { 0 } else { 255 }].into())
}

fn runs(symbol: &Symbol, pixels: u8) -> Vec<u8> {
    symbol.modules().chunk_by(|a, b| a == b).map(|run| run.len() as u8 * pixels).collect()
}

#[test]
fn ripple_in_bars_and_margins_hides_no_symbology() {
    let rippled = |ripple| Scene { ripple, noise: 2.0, ..label() };
    for symbol in symbols() {
        only_read(
            &Scene { ink: 70.0, paper: 170.0, ..rippled(Ripple { ringing: 1.3, ..Ripple::default() }) },
            &symbol,
        );
        only_read(&rippled(Ripple { screen: 0.6, ..Ripple::default() }), &symbol);
        only_read(&rippled(Ripple { speckle: 0.1, ..Ripple::default() }), &symbol);
        only_read(&Scene { ink: 18.0, paper: 55.0, background: 35.0, noise: 6.0, ..label() }, &symbol);
        let mut dithered =
            Scene { ink: 55.0, paper: 205.0, pixels_per_module: 4.0, size: (720, 220), ..label() }
                .render(&symbol);
        imageops::dither(&mut dithered, &imageops::BiLevel);
        assert_eq!(texts(&dithered), [symbol.text]);
    }
}

#[test]
fn blurred_bars_are_read_under_ripple_that_is_finer_than_they_are() {
    let ripple = Ripple { ringing: 1.3, ..Ripple::default() };
    let soft =
        Scene { size: (640, 360), pixels_per_module: 4.0, blur: 1.0, ink: 70.0, paper: 170.0, ..label() };
    for seed in 0..4 {
        only_read(&Scene { ripple, seed, noise: 2.0, bar_height: 55.0, ..soft.clone() }, &ean13(TEA));
    }
}

#[test]
fn a_row_of_a_qr_code_is_no_short_itf() {
    // Two digits, one module high, as a row that lies between a QR Code's quiet zones may spell.
    let row = drawn(runs(&encode(Symbology::Itf, "39").unwrap(), 6), 60, 6);
    let mut page = GrayImage::from_pixel(row.width(), 200, [255].into());
    imageops::overlay(&mut page, &row, 0, 96);
    assert_eq!(texts(&page), [""; 0]);
    (0..10).for_each(|copy| imageops::overlay(&mut page, &row, 0, 96 + 6 * copy));
    assert_eq!(texts(&page), ["39"]);
}

#[test]
fn bars_in_colour_are_read_beside_a_black_qr_code() {
    let qr = guardbar_codes::encode_matrix(Symbology::QrCode, "tea").unwrap();
    let grid = Scene { size: (200, 200), pixels_per_module: 5.0, ..label() }.render_matrix(&qr);
    let bars = Scene { ink: 0.0, paper: 255.0, background: 255.0, noise: 0.0, ..label() }.render(&ean13(TEA));
    let pack = image::RgbImage::from_fn(760, 200, |x, y| match x.checked_sub(200) {
        None => [grid[(x, y)][0]; 3].into(),
        // Green on a red of the same brightness.
        Some(x) => [bars[(x, y)][0], 75 - (u32::from(bars[(x, y)][0]) * 75 / 255) as u8, 0].into(),
    });
    let reads = Scanner::default().read_image(&pack.into());
    assert_eq!(reads.iter().map(|read| &read.text).collect::<Vec<_>>(), ["tea", TEA]);
}

#[test]
fn a_dead_dot_within_any_bar_is_mended() {
    for symbol in symbols() {
        let modules = symbol.modules();
        let in_wide_bar = (1..modules.len()).filter(|&module| modules[module - 1] && modules[module]);
        for module in in_wide_bar.step_by(9) {
            let printer = Printer { dots_per_module: Some(3.0), dead_dot: Some(module as f32 + 0.1) };
            only_read(
                &Scene { printer, pixels_per_module: 5.0, size: (820, 200), blur: 0.08, ..label() },
                &symbol,
            );
        }
    }
}

#[test]
fn thin_and_fat_bars_and_bars_rounded_to_dots_are_read() {
    for symbol in symbols() {
        for ink_spread in [-0.7, 0.6] {
            only_read(
                &Scene { ink_spread, pixels_per_module: 5.0, size: (820, 200), blur: 0.08, ..label() },
                &symbol,
            );
        }
        only_read(
            &Scene { printer: Printer { dots_per_module: Some(2.5), dead_dot: None }, ..label() },
            &symbol,
        );
    }
}

#[test]
fn pictures_scaled_without_smoothing_are_read() {
    for symbol in symbols() {
        let picture = drawn(runs(&symbol, 1), 12, 40);
        for scale in [1.2, 1.35, 1.6, 1.85] {
            let width = (picture.width() as f32 * scale) as u32;
            let scaled = imageops::resize(&picture, width, 40, imageops::FilterType::Nearest);
            assert_eq!(texts(&scaled), [symbol.text.as_str()], "scaled by {scale}");
        }
    }
}

#[test]
fn wide_gaps_and_very_wide_elements_are_read() {
    for symbol in
        symbols().filter(|symbol| matches!(symbol.symbology, Symbology::Code39 | Symbology::Codabar))
    {
        let gapped =
            symbol.parts.iter().flat_map(|part| part.widths.iter().map(|width| 2 * width).chain([10]));
        assert_eq!(texts(&drawn(gapped, 24, 50)), [symbol.text]);
    }
    for symbol in symbols()
        .filter(|symbol| matches!(symbol.symbology, Symbology::Code39 | Symbology::Codabar | Symbology::Itf))
    {
        let stretched = runs(&symbol, 2).into_iter().map(|run| if run > 2 { 10 } else { run });
        assert_eq!(texts(&drawn(stretched, 24, 50)), [symbol.text]);
    }
}

#[test]
fn strips_are_read_down_to_one_pixel_and_low_bars_at_any_angle() {
    for symbol in symbols() {
        for height in [1, 2, 5, 12] {
            let strip = drawn(runs(&symbol, 2), 20, height);
            assert_eq!(texts(&strip), [symbol.text.as_str()], "{height} high");
            assert_eq!(texts(&imageops::rotate90(&strip)), [symbol.text.as_str()], "{height} wide");
        }
        for (angle, bar_height) in [(0.0, 2.5), (90.0, 2.5), (27.0, 5.0), (130.0, 5.0)] {
            let centre = Some(Point::new(201.0, 203.0));
            only_read(
                &Scene {
                    size: (400, 400),
                    centre,
                    pixels_per_module: 2.4,
                    angle,
                    bar_height,
                    background: 215.0,
                    ..label()
                },
                &symbol,
            );
        }
    }
}

#[test]
fn the_top_and_the_foot_of_low_bars_are_taken_for_no_stroke() {
    for symbol in symbols().filter(|symbol| !symbol.symbology.is_retail()) {
        for tenths in 1..16 {
            let angle = tenths as f32 / 10.0;
            only_read(&Scene { angle, bar_height: 6.0, background: 215.0, ..label() }, &symbol);
        }
    }
}

#[test]
fn a_strip_is_read_however_wide_its_bars() {
    for symbol in symbols() {
        for (module, height) in [(7, 12), (11, 28), (16, 40), (30, 24)] {
            let strip = drawn(runs(&symbol, module), 12 * usize::from(module), height);
            assert_eq!(texts(&strip), [symbol.text.as_str()], "{module} pixels a module");
            assert_eq!(texts(&imageops::rotate90(&strip)), [symbol.text.as_str()], "{module}, upright");
        }
    }
}

#[test]
fn a_small_code_in_texture_is_read_beside_a_large_one() {
    let mut random = fastrand::Rng::with_seed(3);
    let weave: Vec<u8> = (0..200 * 150).map(|_| random.u8(40..220)).collect();
    for symbol in symbols().skip(1) {
        let mut picture = GrayImage::from_fn(800, 600, |x, y| [weave[(y / 4 * 200 + x / 4) as usize]].into());
        imageops::replace(&mut picture, &label().render(&ean13(TEA)), 20, 30);
        imageops::replace(&mut picture, &drawn(runs(&symbol, 1), 10, 11), 403, 437);
        assert_eq!(texts(&picture), [TEA, &symbol.text]);
    }
}

/// Demands that each of the `serials` is read in a stack, whose rows are `gap` pixels apart.
#[track_caller]
fn read_stack(serials: &[&str], gap: u32) {
    const ROW: u32 = 36;
    for (symbology, stem) in [
        (Symbology::Code128, "356938035612"),
        (Symbology::Code39, "SN48"),
        (Symbology::Ean13, "4006381333"),
        (Symbology::Itf, "08176054"),
    ] {
        let rows = Vec::from_iter(
            serials.iter().map(|serial| encode(symbology, &format!("{stem}{serial}")).unwrap()),
        );
        let strips = Vec::from_iter(rows.iter().map(|symbol| drawn(runs(symbol, 2), 24, ROW - gap)));
        let mut stack = GrayImage::from_pixel(strips[0].width(), 56 + ROW * rows.len() as u32, [255].into());
        (0..)
            .zip(&strips)
            .for_each(|(row, strip)| imageops::replace(&mut stack, strip, 0, (28 + ROW * row).into()));
        assert_eq!(texts(&stack), Vec::from_iter(rows.into_iter().map(|symbol| symbol.text)));
    }
}

#[test]
fn each_row_of_a_touching_stack_of_serial_numbers_is_read() {
    read_stack(&["17", "18", "52", "53"], 0);
}

#[test]
fn a_number_that_comes_twice_in_a_stack_hides_no_row() {
    for gap in [0, 4] {
        read_stack(&["17", "18", "17"], gap);
        read_stack(&["17", "52", "17", "52", "53"], gap);
    }
}

#[test]
fn each_copy_in_a_column_of_low_labels_is_a_read() {
    let symbol = ean13(TEA);
    for (height, pitch) in [(30, 60), (50, 90), (70, 100)] {
        let strip = drawn(runs(&symbol, 3), 36, height);
        let mut sheet = GrayImage::from_pixel(2 * strip.width(), 8 * pitch + 30, [255].into());
        for place in 0..16 {
            imageops::replace(
                &mut sheet,
                &strip,
                (place % 2 * strip.width()).into(),
                (30 + place / 2 * pitch).into(),
            );
        }
        assert_eq!(texts(&sheet), [TEA; 16], "{height} high");
    }
}

#[test]
fn short_and_cropped_symbols_are_read_where_the_picture_is_clean() {
    for (symbology, text, margin) in [
        (Symbology::Itf, "42", 36),
        (Symbology::Itf, "3871", 36),
        (Symbology::Codabar, "A7B", 36),
        (Symbology::Itf, "5207719364", 0),
        (Symbology::Itf, "5207719364", 9),
        (Symbology::UpcE, "04252614", 0),
        (Symbology::Ean8, "96385074", 0),
    ] {
        assert_eq!(texts(&drawn(runs(&encode(symbology, text).unwrap(), 3), margin, 60)), [text]);
    }
}

#[test]
fn an_itf_with_one_end_covered_is_never_read_short() {
    // Its pairs begin and end like a stop and a start wherever they can.
    let symbol = encode(Symbology::Itf, "1244184412441844").unwrap();
    let options = |lengths: &[usize]| {
        let mut options = Options::default();
        options.itf_lengths = lengths.to_vec();
        options
    };
    // A cover as white as the paper leaves the very picture of a shorter ITF. Only its length gives that away.
    for (paper, options) in [(215.0, options(&[])), (255.0, options(&[16]))] {
        let scene = Scene {
            size: (380, 70),
            pixels_per_module: 2.0,
            angle: 0.0,
            paper,
            background: paper,
            ..label()
        };
        let (picture, mut scanner) = (scene.render(&symbol), Scanner::new(options));
        assert_eq!(scanner.read(&picture)[0].text, symbol.text);
        for (cut, side) in (60..320).step_by(2).flat_map(|cut| [(cut, true), (cut, false)]) {
            let covered =
                GrayImage::from_fn(
                    380,
                    70,
                    |x, y| if (x < cut) == side { [255].into() } else { picture[(x, y)] },
                );
            assert_eq!(scanner.read(&covered), [], "covered from {cut} on paper {paper}");
        }
    }
}

#[test]
fn blurred_bars_are_fitted_where_their_white_is_clipped() {
    for symbol in symbols().take(2) {
        only_read(&Scene { blur: 1.0, ink: 60.0, paper: 360.0, ..label() }, &symbol);
    }
}

#[test]
fn faint_bars_are_read_on_a_label_that_its_surroundings_outshine() {
    for (symbology, text) in SAMPLES {
        for background in [0.0, 255.0] {
            let scene =
                Scene { ink: 105.0, paper: 130.0, margin: 7.0, background, blur: 0.3, ..Scene::default() };
            only_read(&scene, &encode(symbology, text).unwrap());
        }
    }
}

#[test]
fn a_rule_just_past_the_quiet_zone_hides_no_soft_symbol_on_white() {
    for symbol in symbols() {
        let ruled = [6, 30].into_iter().chain(runs(&symbol, 3)).chain([30, 6]);
        let soft = imageops::blur(&drawn(ruled, 40, 90), 1.4);
        assert_eq!(texts(&soft), [symbol.text]);
    }
}

#[test]
fn very_low_bars_are_read_in_the_middle_of_a_strip() {
    let low = Scene { pixels_per_module: 2.0, bar_height: 2.0, angle: 0.0, blur: 0.3, ..label() };
    for height in 60..64 {
        only_read(&Scene { size: (400, height), ..low.clone() }, &ean13(TEA));
    }
}
