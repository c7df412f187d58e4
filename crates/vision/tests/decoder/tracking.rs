//! Video: reporting once, following, and pooling.

use std::time::Duration;

use guardbar_vision::{Method, Point, Tracker};
use image::imageops;

use super::*;

const FRAME: Duration = Duration::from_millis(33);

/// What is presented over `frames`, each with the number of its frame.
fn presented(frames: impl Iterator<Item = GrayImage>) -> Vec<(u32, Detection)> {
    let mut tracker = Tracker::default();
    (0..)
        .zip(frames)
        .flat_map(|(number, frame)| {
            tracker.update(&frame, FRAME * number).presented.into_iter().map(move |read| (number, read))
        })
        .collect()
}

/// A hand-held label, or with no text an empty scene.
fn shaky(text: &str, usual: &Scene, seed: u64) -> GrayImage {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut jitter = |reach: f32| (random.f32() - 0.5) * 2.0 * reach;
    let centre = if text.is_empty() {
        Point::new(-1000.0, 0.0)
    } else {
        Point::new(160.0 + jitter(4.0), 100.0 + jitter(4.0))
    };
    let scene = Scene {
        size: (320, 200),
        centre: Some(centre),
        pixels_per_module: 2.0,
        angle: jitter(1.5),
        seed,
        ..usual.clone()
    };
    scene.render(&ean13(if text.is_empty() { TEA } else { text }))
}

fn clip(scenes: &[(&str, usize)], usual: &Scene) -> Vec<(u32, Detection)> {
    let texts = scenes.iter().flat_map(|&(text, frames)| std::iter::repeat_n(text, frames));
    presented((0..).zip(texts).map(|(seed, text)| shaky(text, usual, seed)))
}

fn values(reads: &[(u32, Detection)]) -> Vec<&str> {
    reads.iter().map(|(_, read)| read.text.as_str()).collect()
}

#[test]
fn a_product_is_reported_once_for_each_showing() {
    let usual = Scene { noise: 3.0, ..Scene::default() };
    assert_eq!(
        values(&clip(&[(TEA, 20), ("", 30), (TEA, 20), (DROPS, 20), ("", 30)], &usual)),
        [TEA, TEA, DROPS]
    );
    assert_eq!(values(&clip(&[(TEA, 10), ("", 8), (TEA, 10), ("", 15), (TEA, 10)], &usual)), [TEA]);
}

#[test]
fn a_product_that_stays_in_view_out_of_focus_is_not_new() {
    let blur = |frame: u64| if (10..60).contains(&frame) { 2.2 } else { 0.3 };
    assert_eq!(
        values(&presented((0..70).map(|frame| shaky(
            TEA,
            &Scene { blur: blur(frame), noise: 1.0, ..Scene::default() },
            frame
        )))),
        [TEA]
    );
}

#[test]
fn several_products_and_two_of_a_kind_are_each_reported_once() {
    let frames = (0..20).map(|seed| {
        let mut frame = GrayImage::new(320, 600);
        (0..).zip([TEA, DROPS, TEA]).for_each(|(row, text)| {
            imageops::replace(&mut frame, &shaky(text, &Scene::default(), seed), 0, 200 * row)
        });
        frame
    });
    assert_eq!(values(&presented(frames)), [TEA, DROPS, TEA]);
}

#[test]
fn an_outline_follows_and_is_held_through_a_drop_out() {
    let mut tracker = Tracker::default();
    for number in 0..10 {
        let scene =
            Scene { centre: Some(Point::new(200.0 + 20.0 * number as f32, 240.0)), ..Scene::default() };
        let update = tracker.update(&scene.render(&ean13(TEA)), FRAME * number);
        assert!(update.reading.detections[0].corners[0].distance(scene.corners(95)[0]) < 8.0);
    }
    let blank = GrayImage::new(640, 480);
    assert_eq!(tracker.update(&blank, FRAME * 10).reading.detections.len(), 1);
    assert!(tracker.update(&blank, FRAME * 20).reading.detections.is_empty());
}

/// Far out of focus, in poor light.
fn murky() -> Scene {
    Scene {
        blur: 1.2,
        bar_height: 40.0,
        ink: 60.0,
        paper: 150.0,
        background: 150.0,
        noise: 20.0,
        ..Scene::default()
    }
}

#[test]
fn pooling_reads_a_clip_of_which_no_single_frame_is_read() {
    assert!((0..30).all(|seed| texts(&shaky(TEA, &murky(), seed)).is_empty()));
    let reads = clip(&[(TEA, 30)], &murky());
    assert_eq!(values(&reads), [TEA]);
    assert_eq!(reads[0].1.method, Method::PooledFit);
}

#[test]
fn evidence_does_not_leak_to_the_next_product() {
    // The second takes the first's place from one frame to the next, and differs in two digits.
    const NEXT: &str = "8710400045724";
    for frames in [2, 4, 5, 30] {
        let reads = clip(&[(TEA, frames), (NEXT, 40)], &murky());
        assert!(
            reads
                .iter()
                .all(|(frame, read)| read.text == if (*frame as usize) < frames { TEA } else { NEXT }),
            "{reads:?}"
        );
        assert_eq!(values(&reads).last(), Some(&NEXT));
    }
}

#[test]
fn every_code_of_a_sharpened_sheet_is_reported_once() {
    let mut sheet = GrayImage::from_pixel(1080, 1500, [170].into());
    let mut printed: Vec<&str> = Vec::new();
    for (place, (symbology, text)) in (0..).zip(SAMPLES) {
        let ripple = guardbar_vision::simulate::Ripple { ringing: 1.3, ..Default::default() };
        // The last is too low for a region, so only the sweep finds it.
        let bar_height = if place == 8 { 2.5 } else { 40.0 };
        let scene = Scene {
            size: (540, 300),
            ink: 70.0,
            paper: 170.0,
            background: 170.0,
            bar_height,
            blur: 0.2,
            noise: 1.5,
            ripple,
            ..Scene::default()
        };
        image::imageops::replace(
            &mut sheet,
            &scene.render(&encode(symbology, text).unwrap()),
            place % 2 * 540,
            place / 2 * 300,
        );
        printed.push(text);
    }
    let mut tracker = Tracker::default();
    let frames =
        (0..30).flat_map(|frame| tracker.update(&sheet, Duration::from_millis(66) * frame).presented);
    let mut reported: Vec<String> = frames.map(|code| code.text).collect();
    reported.sort();
    printed.sort();
    assert_eq!(reported, printed);
}

#[test]
fn two_threads_read_what_one_does() {
    let mut frame =
        Scene { size: (480, 200), pixels_per_module: 2.0, blur: 0.9, ..Scene::default() }.render(&ean13(TEA));
    let grid = guardbar_codes::encode_matrix(Symbology::QrCode, "beside it").unwrap().grid();
    imageops::replace(&mut frame, &Scene { size: (100, 100), ..Scene::default() }.render_grid(&grid), 0, 0);
    let [one, two] = [Tracker::default(), Tracker::default().on_two_threads()].map(|mut tracker| {
        (0..3).flat_map(|number| tracker.update(&frame, FRAME * number).presented).collect::<Vec<_>>()
    });
    assert_eq!(one.len(), 2);
    assert_eq!(one, two);
}
