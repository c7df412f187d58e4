use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use guardbar_codes::Symbology;
use guardbar_vision::simulate::Scene;
use guardbar_vision::{Method, Options};

use super::*;

fn shot(symbology: Symbology, text: &str, scene: Scene) -> Shot {
    let symbol = guardbar_codes::encode(symbology, text).unwrap();
    Shot::inspect(image::DynamicImage::from(scene.render(&symbol)).into_rgb8(), &Options::default())
}

fn harness(shot: &Shot) -> Harness<'_> {
    Harness::builder().with_size([860.0, HEIGHT + 32.0]).build_ui(|ui| show(ui, shot, 0))
}

#[test]
fn an_ean13_shows_its_modules_its_first_digit_and_its_sum_however_it_was_read() {
    for (scene, method) in [
        (Scene::default(), Method::Scanlines),
        (Scene { angle: 180.0, ..Scene::default() }, Method::Scanlines),
        (Scene { blur: 0.9, ..Scene::default() }, Method::Fit),
    ] {
        let shot = shot(Symbology::Ean13, "9799753293685", scene);
        assert_eq!(shot.reading.detections[0].method, method);
        let harness = harness(&shot);
        harness.get_by_label_contains("Character 3, set L: 0111101");
        harness.get_by_label_contains("5, set R: 1001110");
        harness.get_by_label("Sets LGGLGL stand for 9.");
        harness.get_by_label("3×(7+9+5+2+3+8) + 9+9+7+3+9+6 = 145.");
    }
}

#[test]
fn in_a_narrow_window_a_long_reason_wraps_beside_its_title() {
    let shot = shot(Symbology::Ean13, "9799753293685", Scene::default());
    let harness = Harness::builder().with_size([440.0, HEIGHT + 32.0]).build_ui(|ui| show(ui, &shot, 0));
    let title = harness.get_by_label("Check digit").rect();
    let sum = harness.get_by_label_contains("a multiple of 10").rect();
    assert!(sum.height() > 1.5 * title.height() && sum.left() > title.right(), "{title:?} {sum:?}");
}

#[test]
fn every_symbology_is_taken_apart_into_the_bars_that_were_printed() {
    for (symbology, text, check) in [
        (Symbology::Ean8, "96385074", "86 + 4 = 90"),
        (Symbology::UpcA, "036000291452", "58 + 2 = 60"),
        (Symbology::UpcE, "01234565", "45 + 5 = 50"),
        (Symbology::Code128, "Hello", "1209 = 11×103 + 76"),
        (Symbology::Code39, "CODE39", "No check character"),
        (Symbology::Code93, "CODE93", "modulo 47"),
        (Symbology::Itf, "15400141288763", "a multiple of 10"),
        (Symbology::Codabar, "A401562B", "No check character"),
    ] {
        let shot = shot(symbology, text, Scene::default());
        let cells = cells::of(&shot.reading.detections[0], &shot.reading.trace.symbols[0]);
        let printed = guardbar_codes::encode(symbology, text).unwrap();
        let widths: Vec<u8> = printed.parts.into_iter().flat_map(|part| part.widths).collect();
        assert_eq!(
            cells.into_iter().flat_map(|cell| cell.pattern).collect::<Vec<_>>(),
            widths,
            "{symbology}"
        );
        harness(&shot).get_by_label_contains(check);
    }
}

#[test]
fn a_read_pieced_together_from_many_lines_shows_the_votes() {
    let symbol = guardbar_codes::encode(Symbology::Ean13, "8710400045533").unwrap();
    let mut picture = Scene::default().render(&symbol);
    // Two stains, so that every line across the bars meets one.
    for (left, top) in [(215, 160), (390, 235)] {
        image::imageops::replace(&mut picture, &image::GrayImage::from_pixel(14, 85, [35].into()), left, top);
    }
    let shot = Shot::inspect(image::DynamicImage::from(picture).into_rgb8(), &Options::default());
    assert_eq!(shot.reading.detections[0].method, Method::DigitVote);
    assert_eq!(harness(&shot).query_all_by_label_contains("lines for").count(), 12);
}

#[test]
fn an_add_on_is_drawn_after_its_symbol() {
    let shot = shot(Symbology::Ean13, "9780306406157+51995", Scene { size: (800, 480), ..Scene::default() });
    let harness = harness(&shot);
    harness.get_by_label_contains("Guard add-on: 1011");
    let cells = cells::of(&shot.reading.detections[0], &shot.reading.trace.symbols[0]);
    let digits = cells.iter().filter(|cell| cell.role != guardbar_codes::Role::Guard);
    assert_eq!(digits.map(|cell| cell.label.as_str()).collect::<String>(), "978030640615751995");
}

#[test]
fn a_grid_shows_its_parts_and_what_was_mended() {
    let mut grid = guardbar_codes::encode_matrix(Symbology::QrCode, "Guardbar").unwrap().grid();
    grid[(12, 12)] ^= true;
    let picture = image::DynamicImage::from(Scene::default().render_grid(&grid));
    let shot = Shot::inspect(picture.into_rgb8(), &Options::default());
    let harness = harness(&shot);
    for label in [
        "The grid, seen",
        "The grid, read as",
        "Finder",
        "Repaired",
        "1 byte was repaired; it can repair up to 4.",
    ] {
        harness.get_by_label(label);
    }
    harness.get_by_label_contains("21 × 21 modules. Version 1, level M");
    assert!(harness.query_by_label("Alignment").is_none());
}
