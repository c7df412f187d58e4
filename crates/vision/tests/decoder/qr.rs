//! QR Codes in pictures: every size, hard views, damage, traces, hints and video.

use std::process::Command;
use std::time::Duration;

use guardbar_codes::encode_matrix;
use guardbar_codes::matrix::{Grid, ModulePart};
use guardbar_vision::simulate::{Lens, Scene, degrade};
use guardbar_vision::{Hint, Method, Options, Point, Scanner, Symbology, Tracker};
use image::{GrayImage, imageops};

use super::texts;

/// Version 3 at level M: 29 modules on a side.
const LINK: &str = "https://example.org/tea?kind=green";
const SIDE: usize = 29;

fn modules(text: &str) -> Grid<bool> {
    encode_matrix(Symbology::QrCode, text).unwrap().grid()
}

fn webcam(angle: f32) -> Scene {
    Scene {
        size: (250, 250),
        pixels_per_module: 4.0,
        margin: 4.0,
        blur: 0.25,
        noise: 3.0,
        angle,
        seed: angle as u64,
        ..Scene::default()
    }
}

/// The link's modules, with `shade` wherever `is_covered`.
fn covered(shade: bool, is_covered: impl Fn(usize, usize) -> bool) -> Grid<bool> {
    let whole = modules(LINK);
    Grid::from_fn(SIDE, SIDE, |x, y| if is_covered(x, y) { shade } else { whole[(x, y)] })
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn zints_symbols_of_every_size_are_read() {
    for version in 1..=40 {
        let (text, scale) = (format!("Version {version}"), ["0.5", "1", "1.5", "2.5"][version % 4]);
        let drawn = Command::new("zint")
            .args(["--barcode=QRCODE", "--direct", "--filetype=png", "--data", &text, "--scale", scale])
            .args([format!("--vers={version}"), format!("--rotate={}", version / 4 % 4 * 90)])
            .output()
            .expect("these tests need zint; scripts/test installs it");
        assert_eq!(texts(&image::load_from_memory(&drawn.stdout).unwrap().into_luma8()), [text]);
    }
}

#[test]
fn a_picture_of_the_symbol_alone_is_read_at_any_scale() {
    let symbol = modules("alone");
    for scale in (1..=24).chain([40]) {
        let grey =
            |x: u32, y: u32| [255 * u8::from(!symbol[((x / scale) as usize, (y / scale) as usize)])].into();
        assert_eq!(texts(&GrayImage::from_fn(21 * scale, 21 * scale, grey)), ["alone"], "at {scale} pixels");
    }
}

#[test]
fn a_scan_that_has_hollowed_the_finders_is_read() {
    let is_middle = |place: usize| place == 3 || place == SIDE - 4;
    let hollow = covered(false, |x, y| is_middle(x) && is_middle(y) && x.min(y) == 3);
    for angle in [0.0, 3.0, 40.0] {
        let scene = Scene { pixels_per_module: 5.0, background: 255.0, ..webcam(angle) };
        let mut picture = scene.render_grid(&hollow);
        picture.iter_mut().for_each(|grey| *grey = 255 * u8::from(*grey > 128));
        assert_eq!(texts(&picture), [LINK], "at {angle}°");
    }
}

#[test]
fn a_symbol_of_twelve_grey_levels_is_read() {
    for angle in [0.0, 20.0, 45.0] {
        let scene =
            Scene { ink: 188.0, paper: 200.0, background: 200.0, noise: 0.7, blur: 0.35, ..webcam(angle) };
        assert_eq!(texts(&scene.render_grid(&modules(LINK))), [LINK], "at {angle}°");
    }
}

#[test]
fn corners_and_angle_are_the_symbols_own() {
    for angle in (0..360).step_by(23).map(|angle| angle as f32) {
        let scene = Scene { tilt: 25.0, bar_height: SIDE as f32, ..webcam(angle) };
        let reads = Scanner::default().read(&scene.render_grid(&modules(LINK)));
        assert_eq!(reads.len(), 1, "at {angle}°");
        assert_eq!(
            (reads[0].symbology, reads[0].bytes.as_deref()),
            (Symbology::QrCode, Some(LINK.as_bytes()))
        );
        assert!(((reads[0].angle - angle + 180.0).rem_euclid(360.0) - 180.0).abs() < 1.5, "at {angle}°");
        for (found, real) in reads[0].corners.into_iter().zip(scene.corners(SIDE)) {
            assert!(found.distance(real) < 2.5, "at {angle}°: {found:?} for {real:?}");
        }
    }
}

#[test]
fn hard_views_are_read() {
    for angle in [0.0, 52.0, 197.0, 290.0] {
        for scene in [
            Scene { ink: 215.0, paper: 35.0, ..webcam(angle) },
            Scene { tilt: 55.0, ..webcam(angle) },
            Scene { curvature: 100.0, ..webcam(angle) },
            Scene { pixels_per_module: 1.6, ..webcam(angle) },
            Scene { ink: 12.0, paper: 45.0, background: 25.0, ..webcam(angle) },
            Scene { shading: 0.85, glare: 0.6, ..webcam(angle) },
            Scene { ink_spread: 0.45, ..webcam(angle) },
            Scene { ink_spread: -0.45, ..webcam(angle) },
            Scene { sharpening: 2.0, noise: 12.0, ..webcam(angle) },
            Scene { margin: 1.0, background: 20.0, ..webcam(angle) },
        ] {
            assert_eq!(texts(&scene.render_grid(&modules(LINK))), [LINK], "{scene:?}");
        }
    }
}

#[test]
fn a_large_symbol_is_followed_around_a_can() {
    let text = "A long text around a can. ".repeat(20);
    let scene = Scene { size: (560, 560), curvature: 70.0, tilt: 15.0, ..webcam(33.0) };
    assert_eq!(texts(&scene.render_grid(&modules(&text))), [text]);
}

#[test]
fn blur_is_solved_for() {
    for angle in [5.0, 130.0, 222.0, 315.0] {
        let reading =
            Scanner::default().inspect(&Scene { blur: 0.75, ..webcam(angle) }.render_grid(&modules(LINK)));
        assert_eq!((&*reading.detections[0].text, reading.detections[0].method), (LINK, Method::GridFit));
        assert!((reading.trace.symbols[0].grid.as_ref().unwrap().blur.unwrap() - 0.75).abs() < 0.1);
    }
}

#[test]
fn a_screens_pixels_do_not_hinder() {
    let mut picture = Scene { size: (640, 640), pixels_per_module: 14.0, blur: 0.0, ..webcam(8.0) }
        .render_grid(&modules(LINK));
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let lit = |place: u32| 0.6 + 0.4 * (place as f32 * 1.7).sin();
        pixel[0] = (f32::from(pixel[0]) * lit(x) * lit(y)) as u8;
    }
    assert_eq!(texts(&degrade(&picture, &Lens { noise: 3.0, ..Lens::default() })), [LINK]);
}

#[test]
fn a_logo_or_any_one_lost_corner_is_made_up_for() {
    for shade in [false, true] {
        let logo = covered(shade, |x, y| (10..20).contains(&x) && (10..20).contains(&y));
        assert_eq!(texts(&webcam(20.0).render_grid(&logo)), [LINK]);
        for corner in [(0, 0), (SIDE - 1, 0), (0, SIDE - 1), (SIDE - 1, SIDE - 1)] {
            let torn = covered(shade, |x, y| x.abs_diff(corner.0) + y.abs_diff(corner.1) < 11);
            assert_eq!(texts(&webcam(110.0).render_grid(&torn)), [LINK], "{corner:?}, {shade}");
        }
    }
}

#[test]
fn the_trace_has_the_grid_as_printed_also_in_a_mirror() {
    let mut printed = modules(LINK);
    printed[(15, 15)] ^= true;
    let plain = webcam(0.0).render_grid(&printed);
    for (picture, mirrored) in [(imageops::flip_horizontal(&plain), true), (plain, false)] {
        let reading = Scanner::default().inspect(&picture);
        let grid = reading.trace.symbols[0].grid.as_ref().unwrap();
        assert_eq!((grid.mirrored, grid.light_on_dark, grid.size()), (mirrored, false, (SIDE, SIDE)));
        assert!(
            printed
                .iter()
                .all(|(module, &ink)| grid.bit(module) == ink && (grid.greys[module] < 125.0) == ink)
        );
        assert_eq!(grid.decoding.mended_modules().collect::<Vec<_>>(), [(15, 15)]);
        assert_eq!(
            (grid.decoding.parts[(3, 3)], grid.decoding.parts[(22, 22)]),
            (ModulePart::Finder, ModulePart::Alignment)
        );
        assert_eq!(grid.finders.len(), 3);
        for (finder, module) in grid.finders.iter().zip([(3, 3), (SIDE - 4, 3), (3, SIDE - 4)]) {
            assert!(finder.centre.distance(grid.centre(module)) < 1.0);
            assert!(
                finder
                    .runs
                    .iter()
                    .zip([4.0, 4.0, 12.0, 4.0, 4.0])
                    .all(|(run, ideal)| (run - ideal).abs() <= 2.0)
            );
        }
    }
}

#[test]
fn an_unread_symbol_has_a_hint_and_a_grid() {
    let scribbled = covered(true, |x, y| x > 8 && y > 8 && (x + 2 * y) % 3 == 0);
    let cut_off = Scene { centre: Some(Point::new(240.0, 125.0)), ..webcam(0.0) };
    for (scene, modules, hint) in [
        (webcam(15.0), &scribbled, Hint::Flatten),
        (Scene { blur: 0.7, ..webcam(15.0) }, &scribbled, Hint::Farther),
        (Scene { pixels_per_module: 1.7, ..webcam(15.0) }, &scribbled, Hint::Closer),
        (Scene { ink: 10.0, paper: 50.0, ..webcam(15.0) }, &scribbled, Hint::MoreLight),
        (cut_off, &modules(LINK), Hint::ShowWhole),
    ] {
        let reading = Scanner::default().inspect(&scene.render_grid(modules));
        assert_eq!(reading.detections, []);
        assert_eq!(reading.unread.first().map(|unread| unread.hint), Some(hint));
        let grid = reading.trace.symbols[0].grid.as_ref().unwrap();
        assert_eq!((grid.size(), grid.decoding.mended()), ((SIDE, SIDE), None), "{hint:?}");
    }
}

fn sheet() -> (GrayImage, Vec<String>) {
    let (mut sheet, texts) =
        (GrayImage::new(8 * 84, 5 * 84), (0..40).map(|label| format!("Label {label}")).collect::<Vec<_>>());
    for (label, text) in (0..).zip(&texts) {
        let scene = Scene { size: (84, 84), pixels_per_module: 3.0, ..webcam((label % 4 * 90) as f32 + 2.0) };
        imageops::replace(&mut sheet, &scene.render_grid(&modules(text)), label % 8 * 84, label / 8 * 84);
    }
    (sheet, texts)
}

#[test]
fn dozens_are_read_in_order_and_presented_once() {
    let (sheet, labels) = sheet();
    assert_eq!(texts(&sheet), labels);
    let mut tracker = Tracker::default();
    let frames =
        (0..5).flat_map(|frame| tracker.update(&sheet, Duration::from_millis(300) * frame).presented);
    assert_eq!(frames.count(), labels.len());
}

#[test]
fn every_copy_on_an_evenly_spaced_sheet_is_read() {
    let symbol = modules(LINK);
    for gap in 1..=14 {
        let pitch = SIDE + gap;
        let is_ink = |x: usize, y: usize| x.max(y) < SIDE && symbol[(x, y)];
        let sheet = Grid::from_fn(4 * pitch, 4 * pitch, |x, y| is_ink(x % pitch, y % pitch));
        let side = 4 * (4 * pitch as u32 + 12);
        let picture =
            Scene { size: (side, side), pixels_per_module: 3.3, ..webcam(gap as f32) }.render_grid(&sheet);
        assert_eq!(texts(&picture), [LINK; 16], "{gap} modules apart");
    }
}

#[test]
fn a_blurred_symbol_in_a_video_is_presented_once() {
    let (mut tracker, mut presented) = (Tracker::default(), Vec::new());
    for frame in 0..12 {
        let scene = Scene {
            blur: 0.7,
            centre: Some(Point::new(115.0 + frame as f32, 125.0)),
            ..webcam(20.0 + frame as f32)
        };
        presented.extend(
            tracker.update(&scene.render_grid(&modules(LINK)), Duration::from_millis(33) * frame).presented,
        );
    }
    assert_eq!(presented.iter().map(|read| &*read.text).collect::<Vec<_>>(), [LINK]);
}

#[test]
fn it_is_not_read_unless_it_is_wanted() {
    let mut options = Options::default();
    options.symbologies.retain(|symbology| *symbology != Symbology::QrCode);
    assert_eq!(Scanner::new(options).read(&webcam(0.0).render_grid(&modules(LINK))), []);
}

#[test]
fn a_wall_of_finders_and_pictures_of_no_size_give_nothing() {
    let ring = |x: u32, y: u32| (x / 2 % 9).abs_diff(4).max((y / 2 % 9).abs_diff(4));
    for (width, height) in [(600, 600), (0, 0), (1, 1), (0, 9), (1, 300), (300, 1), (64, 2), (14, 14)] {
        let wall = GrayImage::from_fn(width, height, |x, y| {
            [if matches!(ring(x, y), 2 | 4) { 255 } else { 0 }].into()
        });
        assert_eq!(texts(&wall), [""; 0]);
    }
}

#[test]
fn a_small_symbol_that_was_scaled_without_smoothing_is_read() {
    const DIGITS: &str = "397365993779622125927843243978";
    let symbol = modules(DIGITS);
    for margin in 4..20 {
        let side = (symbol.width() + 2 * margin) as u32;
        let drawn = GrayImage::from_fn(side, side, |x, y| {
            let [x, y] = [x, y].map(|place| (place as usize).wrapping_sub(margin));
            [if x.max(y) < symbol.width() && symbol[(x, y)] { 0 } else { 255 }].into()
        });
        for scale in [1.31, 1.76] {
            let side = (side as f32 * scale).round() as u32;
            let scaled = imageops::resize(&drawn, side, side, imageops::FilterType::Nearest);
            assert_eq!(texts(&scaled), [DIGITS], "by {scale}, with a margin of {margin}");
        }
    }
}

#[test]
fn a_small_scaled_symbol_is_read_in_soft_grey_print_too() {
    const MARGIN: usize = 12;
    let (symbol, side) = (modules(LINK), (SIDE + 2 * MARGIN) as u32);
    let drawn = GrayImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|place| (place as usize).wrapping_sub(MARGIN));
        [if x.max(y) < SIDE && symbol[(x, y)] { 70 } else { 180 }].into()
    });
    for pixels in side + 10..side + 25 {
        let scaled = imageops::resize(&drawn, pixels, pixels, imageops::FilterType::Nearest);
        let soft = degrade(&scaled, &Lens { blur: 0.55, noise: 2.0, ..Lens::default() });
        assert_eq!(texts(&soft), [LINK], "at {pixels} pixels");
    }
}

#[test]
fn a_symbol_of_little_more_than_a_pixel_a_module_is_read_and_traced_at_its_place() {
    const MARGIN: usize = 12;
    let side = (SIDE + 2 * MARGIN) as u32;
    let symbol = modules(LINK);
    let drawn = GrayImage::from_fn(8 * side, 8 * side, |x, y| {
        let [x, y] = [x, y].map(|place| (place as usize / 8).wrapping_sub(MARGIN));
        [if x.max(y) < SIDE && symbol[(x, y)] { 0 } else { 255 }].into()
    });
    for pixels in side + 5..side + 20 {
        let reading = Scanner::default().inspect(&imageops::thumbnail(&drawn, pixels, pixels));
        assert_eq!(reading.detections.len(), 1, "at {pixels} pixels");
        let corner = Point::new(1.0, 1.0) * (MARGIN as f32 * pixels as f32 / side as f32);
        let (read, grid) = (&reading.detections[0], reading.trace.symbols[0].grid.as_ref().unwrap());
        assert_eq!(read.text, LINK);
        assert!(read.corners[0].distance(corner) < 1.5 && grid.crossings[(0, 0)].distance(corner) < 1.5);
        assert!(
            grid.finders.iter().all(|finder| finder.centre.x.max(finder.centre.y) < pixels as f32 - corner.x)
        );
    }
}

/// Where larger symbols print their version, version 6 has data, which spells 7 in about one symbol of 130.
#[test]
fn data_that_looks_like_a_printed_version_does_not_mislead() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let text: String = (0..100).map(|_| random.lowercase()).collect();
        let symbol = modules(&text);
        assert_eq!(symbol.width(), 41);
        let grey = |x: u32, y: u32| [255 * u8::from(!symbol[(x as usize / 3, y as usize / 3)])].into();
        assert_eq!(texts(&GrayImage::from_fn(123, 123, grey)), [text]);
    }
}

#[test]
fn a_large_bent_symbol_is_presented_though_it_takes_more_than_one_frames_work() {
    let text = LINK.repeat(50);
    let scene = Scene { size: (720, 720), curvature: 40.0, ..webcam(4.0) };
    let (frame, mut tracker) = (scene.render_grid(&modules(&text)), Tracker::default());
    let presented =
        (0..6).flat_map(|number| tracker.update(&frame, Duration::from_millis(33) * number).presented);
    assert_eq!(Vec::from_iter(presented.map(|code| code.text)), [text]);
}
