//! `guardbar scan`: its output, its exit statuses, and the files that it takes.

mod copies;
mod documents;
mod folders;
mod long_runs;
mod paths;
mod results;
mod video;

use std::fs::File;

use guardbar_codes::Symbology;
use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageEncoder, Rgb, RgbImage, imageops};
use serde_json::json;

use crate::support::{Run, Sandbox, picture};

const MILK: &str = "8710400045533";
const SOUP: &str = "036000291452";

/// A sandbox with a photo of an EAN-13, one of a UPC-A, and one of nothing.
fn pantry() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.barcode("in/milk.jpg", Symbology::Ean13, MILK);
    sandbox.barcode("in/tins/soup.png", Symbology::UpcA, SOUP);
    GrayImage::new(64, 48).save(sandbox.path("in/wall.png")).unwrap();
    sandbox
}

/// A picture with the one code above the other.
fn two_codes() -> GrayImage {
    let mut sheet = GrayImage::new(420, 480);
    imageops::replace(&mut sheet, &picture(Symbology::Ean13, MILK), 0, 0);
    imageops::replace(&mut sheet, &picture(Symbology::UpcA, SOUP), 0, 240);
    sheet
}

/// A sandbox with a photo of a QR Code, and one that has it to the right of an EAN-13.
fn pack(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let square = sandbox.path("in/square.png");
    sandbox.run(&["make", text, "--symbology", "qr", "--dpi", "200", "-o", square.to_str().unwrap()]);
    let mut pack = GrayImage::from_pixel(800, 300, image::Luma([255]));
    imageops::replace(&mut pack, &picture(Symbology::Ean13, MILK), 0, 0);
    imageops::replace(&mut pack, &image::open(square).unwrap().into_luma8(), 480, 20);
    pack.save(sandbox.path("in/pack.png")).unwrap();
    sandbox
}

/// The `file` of each line of JSON, with forward slashes.
fn files(run: &Run) -> Vec<String> {
    run.json_lines().iter().map(|line| line["file"].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn the_exit_status_is_greps() {
    let sandbox = pantry();
    let read = sandbox.run(&["scan", "in/milk.jpg", "in/wall.png"]);
    assert_eq!((read.status, read.stdout), (Some(0), format!("in/milk.jpg\tEAN-13\t{MILK}\n")));
    assert!(read.stderr.starts_with("2 files: 1 read, 1 no code, 0 failed, 0 skipped"), "{}", read.stderr);
    assert_eq!(sandbox.run(&["scan", "in/wall.png"]).status, Some(1));
    assert_eq!(sandbox.run(&["scan", "--only", "code128,itf", "in"]).status, Some(1));
    assert_eq!(sandbox.run(&["scan", "in/milk.jpg", "absent.jpg"]).status, Some(2));
}

#[test]
fn a_bad_file_says_why_and_stops_no_other() {
    let sandbox = pantry();
    let whole = std::fs::read(sandbox.path("in/milk.jpg")).unwrap();
    sandbox.write("empty.jpg", "");
    sandbox.write("cut.jpg", &whole[..whole.len() / 2]);
    sandbox.write("notes.txt", "milk");
    sandbox.write("bill.pdf", "%PDF-1.4");
    let run = sandbox.run(&[
        "scan",
        "--format=jsonl",
        "empty.jpg",
        "cut.jpg",
        "notes.txt",
        "bill.pdf",
        "in/milk.jpg",
    ]);
    let lines = run.json_lines();
    for (line, cause) in lines.iter().zip(["empty", "truncated", "not an image", "PDF"]) {
        let error = line["error"].as_str().unwrap();
        assert!(error.contains(cause) && run.stderr.contains(error), "{line}");
    }
    assert_eq!((run.status, &lines[4]["barcodes"][0]["text"]), (Some(2), &json!(MILK)));
}

#[test]
fn json_has_the_promised_fields_for_a_picture_on_standard_input() {
    let sandbox = pantry();
    let stdin = File::open(sandbox.path("in/tins/soup.png")).unwrap();
    let run = Run::from(sandbox.command(&["scan", "--format", "jsonl", "-"]).stdin(stdin).output().unwrap());
    let line = &run.json_lines()[0];
    assert_eq!((&line["file"], &line["error"]), (&json!("-"), &json!(null)));
    assert!(line["decode_ms"].as_f64().unwrap() > 0.0);
    let barcode = &line["barcodes"][0];
    let expected =
        json!({"symbology": "UPC-A", "text": SOUP, "gtin": "00036000291452", "addon": null, "page": 1});
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(barcode.get(field), Some(value), "{field}");
    }
    assert!(["angle", "votes", "confidence"].iter().all(|field| barcode[field].is_number()));
}

#[test]
fn corners_and_angle_are_as_a_viewer_shows_the_photo() {
    let sandbox = Sandbox::new();
    let mut shown = GrayImage::new(640, 400);
    imageops::replace(&mut shown, &picture(Symbology::Ean13, MILK), 0, 0);
    for tag in 1..=8 {
        // Every orientation undoes itself, but for the two quarter turns, which undo each other.
        let undoing = if tag == 6 || tag == 8 { 14 - tag } else { tag };
        let mut stored = DynamicImage::from(shown.clone());
        stored.apply_orientation(Orientation::from_exif(undoing).unwrap());
        let mut encoder = JpegEncoder::new(File::create(sandbox.path(&format!("{tag}.jpg"))).unwrap());
        let exif = [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[tag], &[0; 7]].concat();
        encoder.set_exif_metadata(exif).unwrap();
        stored.write_with_encoder(encoder).unwrap();
    }
    let lines = sandbox.run(&["scan", "--format", "jsonl", "."]).json_lines();
    assert_eq!(lines.len(), 8);
    for line in lines {
        let barcode = &line["barcodes"][0];
        let corners: [[f64; 2]; 4] = serde_json::from_value(barcode["corners"].clone()).unwrap();
        let expected = [[60.0, 45.0], [345.0, 45.0], [345.0, 195.0], [60.0, 195.0]];
        let mut errors =
            corners.as_flattened().iter().zip(expected.as_flattened()).map(|(a, b)| (a - b).abs());
        assert!(errors.all(|error| error < 16.0), "{line}");
        assert!(barcode["angle"].as_f64().unwrap().to_radians().cos() > 0.99, "{line}");
    }
}

#[test]
fn a_jpeg_whose_bars_differ_only_in_colour_is_read() {
    let sandbox = Sandbox::new();
    let bars = picture(Symbology::Ean13, MILK);
    let colour = |x, y| Rgb(if bars[(x, y)][0] < 100 { [0, 130, 0] } else { [255, 0, 0] });
    RgbImage::from_fn(bars.width(), bars.height(), colour).save(sandbox.path("label.jpg")).unwrap();
    assert_eq!(sandbox.run(&["scan", "--raw", "label.jpg"]).stdout, format!("{MILK}\n"));
}

#[test]
fn itf_lengths_leaves_out_an_itf_of_another_length_and_no_other_code() {
    let sandbox = Sandbox::new();
    sandbox.barcode("case.png", Symbology::Itf, "18710400045530");
    sandbox.barcode("milk.png", Symbology::Ean13, MILK);
    sandbox.barcode("ticket.png", Symbology::Itf, "20481632");
    let scan = |lengths| sandbox.run(&["scan", "--raw", "--itf-lengths", lengths, "."]);
    assert_eq!(scan("14").stdout, format!("18710400045530\n{MILK}\n"));
    assert_eq!(scan("6,8").stdout, format!("{MILK}\n20481632\n"));
    let odd = scan("13");
    assert!(odd.status == Some(2) && odd.stderr.contains("give an even number"), "{odd:?}");
}

#[test]
fn only_linear_keeps_2d_codes_out() {
    let sandbox = pack("RECIPE");
    let texts = |flags: &[&str]| sandbox.run(&[&["scan", "--raw", "in/pack.png"], flags].concat()).stdout;
    assert_eq!(texts(&[]).lines().count(), 2);
    assert_eq!(texts(&["--only", "linear"]), format!("{MILK}\n"));
}
