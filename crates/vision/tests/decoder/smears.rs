//! Bars that a moving hand has smeared.

use std::time::Duration;

use guardbar_vision::simulate::{Lens, degrade};
use guardbar_vision::{Point, Tracker, Vote};
use image::imageops;

use super::*;

fn smeared() -> Scene {
    Scene { size: (560, 200), bar_height: 30.0, blur: 0.2, motion: 3.5, noise: 2.0, ..Scene::default() }
}

#[test]
fn every_symbology_is_read_through_a_smear_in_either_colour() {
    for (symbology, text) in SAMPLES {
        let symbol = encode(symbology, text).unwrap();
        only_read(&smeared(), &symbol);
        only_read(&Scene { ink: 210.0, paper: 40.0, angle: 184.0, ..smeared() }, &symbol);
    }
}

#[test]
fn a_sheet_of_smeared_labels_is_read_whole_and_copies_stay_apart() {
    let labels = Vec::from_iter((0..6).map(|number| format!("BOX-{}7", number / 2)));
    let mut sheet = GrayImage::new(560, 1200);
    for (top, label) in (0..).step_by(200).zip(&labels) {
        imageops::overlay(&mut sheet, &smeared().render(&encode(Symbology::Code39, label).unwrap()), 0, top);
    }
    assert_eq!(texts(&sheet), labels);
}

#[test]
fn the_trace_shows_the_restored_lines_that_voted() {
    let reading =
        Scanner::default().inspect(&smeared().render(&encode(Symbology::Code39, "AB-129").unwrap()));
    let agreeing = reading.trace.symbols[0].lines.iter().filter(|line| line.vote == Vote::Agrees);
    assert!(agreeing.clone().all(|line| line.sharpened));
    assert_eq!(agreeing.count() as u32, reading.detections[0].votes);
}

#[test]
fn video_presents_a_smeared_label_once() {
    let (symbol, mut tracker) = (encode(Symbology::Code39, "AB-129").unwrap(), Tracker::default());
    let presented = (0..6).flat_map(|number| {
        let frame = Scene { seed: number, ..smeared() }.render(&symbol);
        tracker.update(&frame, Duration::from_millis(33 * number)).presented
    });
    assert_eq!(Vec::from_iter(presented.map(|read| read.text)), ["AB-129"]);
}

/// A stop also occurs within an ITF's data, and blur hides the edge of what covers the rest.
#[test]
fn a_blank_strip_leaves_no_shorter_itf() {
    let symbol = encode(Symbology::Itf, "1234566978901234").unwrap();
    let scene = Scene { motion: 0.0, blur: 0.0, noise: 0.0, pixels_per_module: 2.5, ..smeared() };
    let whole = scene.render(&symbol);
    let lens = Lens { motion: Point::new(8.0, 0.0), blur: 0.6, noise: 2.0, ..Lens::default() };
    assert_eq!(texts(&degrade(&whole, &lens)), [symbol.text.as_str()]);
    for left in (150..400).step_by(3) {
        let mut picture = whole.clone();
        imageops::overlay(&mut picture, &GrayImage::from_pixel(32, 200, [scene.paper as u8].into()), left, 0);
        assert_eq!(texts(&degrade(&picture, &lens)), [""; 0], "covered from {left} on");
    }
}
