//! Data Matrix in pictures: every size, hard views, dots, damage, traces, hints and video.

use std::process::Command;
use std::time::Duration;

use guardbar_codes::matrix::datamatrix::Size;
use guardbar_codes::matrix::{Grid, ModulePart};
use guardbar_codes::{MatrixOptions, encode_matrix};
use guardbar_vision::simulate::{Lens, Scene, degrade};
use guardbar_vision::{Hint, Method, Point, Scanner, Symbology, Tracker};
use image::{GrayImage, imageops};

use super::texts;

/// 28 codewords, which take 22 modules on a side.
const PACK: &str = "01095011015300031727063010481516232109876543210987654321";
const SIDE: usize = 22;

fn modules(text: &str) -> Grid<bool> {
    encode_matrix(Symbology::DataMatrix, text).unwrap().grid()
}

fn rectangle(text: &str) -> Grid<bool> {
    let mut options = MatrixOptions::default();
    options.rectangular = true;
    options.encode(Symbology::DataMatrix, text).unwrap().grid()
}

fn webcam(angle: f32) -> Scene {
    let (size, seed) = ((220, 220), angle as u64);
    Scene {
        size,
        pixels_per_module: 4.0,
        margin: 3.0,
        blur: 0.2,
        noise: 3.0,
        angle,
        seed,
        ..Scene::default()
    }
}

/// The pack's modules, with `shade` wherever `is_covered`.
fn covered(shade: bool, is_covered: impl Fn(usize, usize) -> bool) -> Grid<bool> {
    let whole = modules(PACK);
    Grid::from_fn(SIDE, SIDE, |x, y| if is_covered(x, y) { shade } else { whole[(x, y)] })
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn zints_symbols_of_every_size_are_read() {
    for version in 1..=Size::ALL.len() {
        let (text, scale) = (format!("#{version}"), ["0.5", "1", "1.5", "2.5"][version % 4]);
        let drawn = Command::new("zint")
            .args(["--barcode=DATAMATRIX", "--direct", "--filetype=png", "--data", &text, "--scale", scale])
            .args([format!("--vers={version}"), format!("--rotate={}", version / 4 % 4 * 90)])
            .output()
            .expect("these tests need zint; scripts/test installs it");
        assert_eq!(texts(&image::load_from_memory(&drawn.stdout).unwrap().into_luma8()), [text]);
    }
}

#[test]
fn a_picture_of_the_symbol_alone_is_read_at_any_scale_in_either_shade() {
    for (text, is_inverted) in [("1", false), (PACK, false), (PACK, true)] {
        let symbol = modules(text);
        for scale in (1..=12).chain([17, 40]) {
            let grey = |x: u32, y: u32| {
                [255 * u8::from(symbol[((x / scale) as usize, (y / scale) as usize)] == is_inverted)].into()
            };
            let side = symbol.width() as u32 * scale;
            assert_eq!(texts(&GrayImage::from_fn(side, side, grey)), [text], "at {scale} pixels");
        }
    }
}

#[test]
fn digits_that_fit_only_in_pairs_are_made_and_read() {
    let (few, many) = ("42".repeat(49), "42".repeat(1000));
    for (symbol, text) in [(rectangle(&few), few.clone()), (modules(&many), many.clone())] {
        let scene = Scene { size: (480, 480), pixels_per_module: 3.0, ..webcam(4.0) };
        assert_eq!(texts(&scene.render_grid(&symbol)), [text]);
    }
}

#[test]
fn corners_and_angle_are_the_symbols_own() {
    for symbol in [modules(PACK), rectangle(PACK)] {
        for angle in (0..360).step_by(29).map(|angle| angle as f32) {
            let scene = Scene { tilt: 25.0, bar_height: symbol.height() as f32, ..webcam(angle) };
            let reads = Scanner::default().read(&scene.render_grid(&symbol));
            assert_eq!(reads.len(), 1, "at {angle}°");
            assert_eq!(
                (reads[0].symbology, reads[0].bytes.as_deref()),
                (Symbology::DataMatrix, Some(PACK.as_bytes()))
            );
            assert!(((reads[0].angle - angle + 180.0).rem_euclid(360.0) - 180.0).abs() < 2.0, "at {angle}°");
            for (found, real) in reads[0].corners.into_iter().zip(scene.corners(symbol.width())) {
                assert!(found.distance(real) < 3.0, "at {angle}°: {found:?} for {real:?}");
            }
        }
    }
}

#[test]
fn hard_views_are_read() {
    let mut missed = Vec::new();
    for angle in [0.0, 52.0, 197.0, 290.0] {
        let scenes = [
            Scene { ink: 215.0, paper: 35.0, ..webcam(angle) },
            Scene { tilt: 50.0, ..webcam(angle) },
            Scene { curvature: 90.0, ..webcam(angle) },
            Scene { pixels_per_module: 1.7, ..webcam(angle) },
            Scene { ink: 12.0, paper: 45.0, background: 25.0, ..webcam(angle) },
            Scene { shading: 0.85, glare: 0.6, ..webcam(angle) },
            Scene { ink_spread: 0.4, ..webcam(angle) },
            Scene { ink_spread: -0.4, ..webcam(angle) },
            Scene { sharpening: 2.0, noise: 12.0, ..webcam(angle) },
            Scene { margin: 1.0, background: 20.0, ..webcam(angle) },
        ];
        missed.extend(scenes.into_iter().filter(|scene| texts(&scene.render_grid(&modules(PACK))) != [PACK]));
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn dots_are_read_in_either_shade() {
    const FINE: usize = 7;
    let symbol = modules(PACK);
    let dots = Grid::from_fn(SIDE * FINE, SIDE * FINE, |x, y| {
        let from_middle = |place: usize| (place % FINE).abs_diff(FINE / 2).pow(2);
        symbol[(x / FINE, y / FINE)] && from_middle(x) + from_middle(y) <= 4
    });
    for (angle, ink, paper) in [(0.0, 50.0, 150.0), (38.0, 230.0, 110.0), (200.0, 50.0, 150.0)] {
        let metal = Scene { ink, paper, background: paper, noise: 6.0, ..webcam(angle) };
        let scene = Scene { size: (260, 260), pixels_per_module: 1.0, blur: 0.7, ..metal };
        assert_eq!(texts(&scene.render_grid(&dots)), [PACK], "at {angle}°");
    }
}

#[test]
fn blur_is_solved_for() {
    for angle in [5.0, 130.0, 222.0, 315.0] {
        let reads =
            Scanner::default().read(&Scene { blur: 0.7, ..webcam(angle) }.render_grid(&modules(PACK)));
        let reads: Vec<_> = reads.iter().map(|read| (&*read.text, read.method)).collect();
        assert_eq!(reads, [(PACK, Method::GridFit)], "at {angle}°");
    }
}

#[test]
fn a_screens_pixels_do_not_hinder() {
    let mut picture = Scene { size: (480, 480), pixels_per_module: 14.0, blur: 0.0, ..webcam(8.0) }
        .render_grid(&modules(PACK));
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let lit = |place: u32| 0.6 + 0.4 * (place as f32 * 1.7).sin();
        pixel[0] = (f32::from(pixel[0]) * lit(x) * lit(y)) as u8;
    }
    assert_eq!(texts(&degrade(&picture, &Lens { noise: 3.0, ..Lens::default() })), [PACK]);
}

#[test]
fn any_one_lost_corner_is_made_up_for() {
    for shade in [false, true] {
        for corner in [(0, 0), (SIDE - 1, 0), (0, SIDE - 1), (SIDE - 1, SIDE - 1)] {
            let torn = covered(shade, |x, y| x.abs_diff(corner.0) + y.abs_diff(corner.1) < 8);
            assert_eq!(texts(&webcam(110.0).render_grid(&torn)), [PACK], "{corner:?}, {shade}");
        }
    }
}

#[test]
fn a_small_symbol_is_found_among_busier_print() {
    let mut random = fastrand::Rng::with_seed(1);
    let specks = Grid::from_fn(214, 160, |_, _| random.bool());
    let mut picture = GrayImage::from_fn(640, 480, |x, y| {
        [255 * u8::from(specks[(x as usize / 3, y as usize / 3)])].into()
    });
    let label = Scene { size: (90, 90), pixels_per_module: 3.0, ink: 90.0, ..webcam(7.0) };
    imageops::replace(&mut picture, &label.render_grid(&modules(PACK)), 400, 300);
    assert_eq!(texts(&picture), [PACK]);
}

#[test]
fn a_tight_label_is_read_on_stripes() {
    let mut random = fastrand::Rng::with_seed(2);
    let stripes: Vec<u8> = (0..100).map(|_| 255 * u8::from(random.bool())).collect();
    let ground = GrayImage::from_fn(280, 280, |x, y| [stripes[(x + y / 3) as usize / 4]].into());
    for (text, margin, angle) in
        [("374140", 4, 0.0), ("0463156920", 6, 90.0), (PACK, 8, 180.0), (PACK, 4, 270.0)]
    {
        let (symbol, mut picture) = (modules(text), ground.clone());
        let side = 4 * symbol.width() as u32 + 2 * margin;
        let label = Scene { size: (side, side), ink: 70.0, paper: 190.0, ..webcam(angle) };
        imageops::replace(&mut picture, &label.render_grid(&symbol), 100, 100);
        assert_eq!(texts(&picture), [text], "at {angle}°");
    }
}

#[test]
fn a_label_with_the_least_quiet_zone_is_read_on_a_dark_ground() {
    let mut random = fastrand::Rng::with_seed(2);
    let specks = Grid::from_fn(160, 120, |_, _| random.bool());
    let ground = GrayImage::from_fn(480, 360, |x, y| {
        [if x < 240 { 255 * u8::from(specks[(x as usize / 3, y as usize / 3)]) } else { 70 }].into()
    });
    for (shift, text) in (0..12).zip(["374140", "0463156920", "04631569201234567"].into_iter().cycle()) {
        let (symbol, mut picture) = (modules(text), ground.clone());
        let side = 2 * (symbol.width() as u32 + 2);
        let angle = (shift % 4 * 90) as f32;
        let label = Scene { size: (side, side), pixels_per_module: 2.0, blur: 0.35, ..webcam(angle) };
        imageops::replace(&mut picture, &label.render_grid(&symbol), 330 + shift, 200 + 3 * shift);
        assert_eq!(texts(&picture), [text], "shifted by {shift}");
    }
}

#[test]
fn a_symbol_in_a_tight_box_is_read_in_perspective() {
    for text in ["374140", PACK] {
        let symbol = modules(text);
        // A module of paper and then one of ink, all round.
        let (inside, side) = (2..symbol.width() + 2, symbol.width() + 4);
        let boxed = Grid::from_fn(side, side, |x, y| {
            x.min(y) == 0
                || x.max(y) == side - 1
                || inside.contains(&x) && inside.contains(&y) && symbol[(x - 2, y - 2)]
        });
        for angle in (0..24).map(|step| 15.0 * step as f32) {
            let scene = Scene { size: (300, 300), pixels_per_module: 3.0, tilt: 40.0, ..webcam(angle) };
            assert_eq!(texts(&scene.render_grid(&boxed)), [text], "at {angle}°");
        }
    }
}

#[test]
fn the_smallest_symbol_is_found_at_any_place_among_busier_print() {
    let mut random = fastrand::Rng::with_seed(2);
    let specks = Grid::from_fn(160, 120, |_, _| random.bool());
    let print = GrayImage::from_fn(480, 360, |x, y| {
        [255 * u8::from(specks[(x as usize / 3, y as usize / 3)])].into()
    });
    for shift in 0..8 {
        let label =
            Scene { size: (48, 48), pixels_per_module: 2.2, background: 215.0, ink: 110.0, ..webcam(35.0) };
        let mut picture = print.clone();
        imageops::replace(&mut picture, &label.render_grid(&modules("374140")), 300 + 2 * shift, 200 + shift);
        assert_eq!(texts(&picture), ["374140"], "shifted by {shift}");
    }
}

#[test]
fn the_trace_has_the_grid_as_printed_also_in_a_mirror() {
    for mut printed in [modules(PACK), rectangle(PACK)] {
        printed[(9, 6)] ^= true;
        let (plain, size) = (webcam(10.0).render_grid(&printed), (printed.width(), printed.height()));
        for (picture, mirrored) in [(imageops::flip_horizontal(&plain), true), (plain, false)] {
            let reading = Scanner::default().inspect(&picture);
            let grid = reading.trace.symbols[0].grid.as_ref().unwrap();
            assert_eq!((grid.mirrored, grid.light_on_dark, grid.size()), (mirrored, false, size));
            assert!(
                printed
                    .iter()
                    .all(|(module, &ink)| grid.bit(module) == ink && (grid.greys[module] < 125.0) == ink)
            );
            assert_eq!(grid.decoding.mended_modules().collect::<Vec<_>>(), [(9, 6)]);
            let parts = [(0, 5), (5, 0), (1, 5)].map(|module| grid.decoding.parts[module]);
            assert_eq!(parts, [ModulePart::Finder, ModulePart::Timing, ModulePart::Data]);
        }
    }
}

#[test]
fn an_unread_symbol_has_a_hint_and_a_grid() {
    let scribbled =
        covered(true, |x, y| (2..20).contains(&x) && (2..20).contains(&y) && (x + 2 * y) % 5 == 0);
    for (scene, hint) in [
        (webcam(15.0), Hint::Flatten),
        (Scene { blur: 0.75, ..webcam(15.0) }, Hint::Farther),
        (Scene { pixels_per_module: 1.7, ..webcam(15.0) }, Hint::Closer),
        (Scene { ink: 10.0, paper: 50.0, ..webcam(15.0) }, Hint::MoreLight),
    ] {
        let reading = Scanner::default().inspect(&scene.render_grid(&scribbled));
        assert_eq!(reading.detections, []);
        assert_eq!(reading.unread.iter().map(|unread| unread.hint).collect::<Vec<_>>(), [hint]);
        let grid = reading.trace.symbols[0].grid.as_ref().unwrap();
        assert_eq!((grid.size(), grid.decoding.mended()), ((SIDE, SIDE), None), "{hint:?}");
    }
}

#[test]
fn dozens_are_read_in_order_and_presented_once() {
    let labels: Vec<String> = (100..148).map(|label| format!("Tube {label}")).collect();
    let mut sheet = GrayImage::new(8 * 60, 6 * 60);
    for (label, text) in (0..).zip(&labels) {
        let scene = Scene { size: (60, 60), pixels_per_module: 3.0, ..webcam((label % 4 * 90) as f32 + 2.0) };
        imageops::replace(&mut sheet, &scene.render_grid(&modules(text)), label % 8 * 60, label / 8 * 60);
    }
    assert_eq!(texts(&sheet), labels);
    let mut tracker = Tracker::default();
    let frames =
        (0..16).flat_map(|frame| tracker.update(&sheet, Duration::from_millis(33) * frame).presented);
    assert_eq!(frames.count(), labels.len());
}

#[test]
fn a_blurred_symbol_in_a_video_is_presented_once() {
    let (mut tracker, mut presented) = (Tracker::default(), Vec::new());
    for frame in 0..12 {
        let scene = Scene {
            blur: 0.7,
            centre: Some(Point::new(105.0 + frame as f32, 110.0)),
            ..webcam(20.0 + frame as f32)
        };
        presented.extend(
            tracker.update(&scene.render_grid(&modules(PACK)), Duration::from_millis(33) * frame).presented,
        );
    }
    assert_eq!(presented.iter().map(|read| &*read.text).collect::<Vec<_>>(), [PACK]);
}

#[test]
fn chequers_combs_and_pictures_of_odd_sizes_give_nothing() {
    let patterns: [fn(u32, u32) -> bool; 3] = [
        |x, y| (x / 4 + y / 4) % 2 == 0,
        |x, y| x % 6 < 3 || y % 40 < 3,
        |x, y| (x * x + y * y) / 64 % 2 == 0,
    ];
    for is_ink in patterns {
        for (width, height) in [(400, 400), (0, 0), (1, 1), (1, 300), (300, 1), (112, 32), (113, 47), (9, 9)]
        {
            let reading = Scanner::default()
                .inspect(&GrayImage::from_fn(width, height, |x, y| [255 * u8::from(!is_ink(x, y))].into()));
            assert_eq!(reading.detections, []);
            assert!(
                reading
                    .trace
                    .symbols
                    .iter()
                    .flat_map(|symbol| &symbol.grid)
                    .all(|grid| grid.symbology != Symbology::DataMatrix)
            );
        }
    }
}

#[test]
fn a_symbol_that_was_stretched_to_fit_a_box_is_read() {
    // The second has 12 modules on a side, and a rectangle of 36 by 12 has the beat of its timing patterns too.
    for text in [PACK, "Lot a"] {
        let drawn = Scene { size: (100, 100), pixels_per_module: 3.0, noise: 0.0, ..webcam(0.0) }
            .render_grid(&modules(text));
        for (width, height) in [(215, 100), (100, 230), (300, 100), (100, 300), (480, 100), (100, 400)] {
            let stretched = imageops::resize(&drawn, width, height, imageops::FilterType::Triangle);
            assert_eq!(texts(&stretched), [text], "{width} by {height}");
        }
    }
}
