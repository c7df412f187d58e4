//! Every form of file must give the same picture, and every broken one an error.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use image::{GrayImage, ImageFormat, Rgba, RgbaImage};

use super::*;

/// In grey levels: above what lossy formats change, and far below any turn or flip.
const MAX_MEAN_ERROR: f64 = 4.0;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/files").join(name)
}

fn reference() -> GrayImage {
    image::open(sample("reference.png")).unwrap().into_luma8()
}

fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// The reference picture in every form, each with a name.
fn forms() -> Vec<(String, Vec<u8>)> {
    let paths = fs::read_dir(sample("")).unwrap().map(|entry| entry.unwrap().path());
    let stored = paths.filter(|path| !path.ends_with("generate.py"));
    let mut forms: Vec<_> =
        stored.map(|path| (path.display().to_string(), fs::read(path).unwrap())).collect();
    forms.sort();
    for format in [ImageFormat::Gif, ImageFormat::Bmp, ImageFormat::WebP] {
        forms.push((format!("{format:?}"), encoded(DynamicImage::from(reference()).into_rgb8(), format)));
    }
    forms
}

fn assert_shows_reference(bytes: &[u8], name: &str) {
    let reference = reference();
    for tones in [Tones::Grey, Tones::Colour] {
        let page = ImageFile::read(bytes).and_then(|file| file.page(0, tones));
        let shown = page.unwrap_or_else(|error| panic!("{name}: {error}")).upright().into_luma8();
        assert_eq!(shown.dimensions(), reference.dimensions(), "{name}");
        let error: f64 = shown.iter().zip(reference.iter()).map(|(a, &b)| f64::from(a.abs_diff(b))).sum();
        assert!(error / (shown.len() as f64) < MAX_MEAN_ERROR, "{name} differs in {tones:?}");
    }
}

fn error_of(bytes: &[u8]) -> String {
    decode(bytes).unwrap_err().to_string()
}

#[test]
fn every_form_shows_the_same_picture() {
    for (name, bytes) in forms() {
        assert_shows_reference(&bytes, &name);
    }
}

#[test]
fn a_jpeg_needs_no_end_marker_and_may_carry_a_video() {
    for (name, bytes) in forms().into_iter().filter(|(name, _)| name.ends_with(".jpg")) {
        assert_shows_reference(&bytes[..bytes.len() - 2], &name);
        assert_shows_reference(&[&bytes[..], b"\0\0\0\x18ftypmp42\xff\xd8\xff\xc0"].concat(), &name);
    }
}

#[test]
fn a_file_cut_short_is_called_truncated() {
    for (name, bytes) in forms() {
        let error = decode(&bytes[..bytes.len() * 2 / 3]).map(|_| ()).expect_err(&name).to_string();
        assert!(error.contains("truncated"), "{name}: {error}");
    }
}

#[test]
fn damage_gives_a_picture_or_an_error_in_one_line() {
    let mut random = fastrand::Rng::with_seed(6);
    for (name, whole) in forms() {
        for _ in 0..8 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] ^= 1 << random.u8(..3);
            // A damaged size may be large, and slow to fill.
            let Ok(file) = ImageFile::read(&bytes[..]) else { continue };
            match (file.largest_page() < 100_000).then(|| file.page(0, Tones::Grey)) {
                Some(Ok(page)) => assert!(page.pixels.width() > 0, "{name}"),
                Some(Err(error)) => assert_eq!(error.to_string().lines().count(), 1, "{name}"),
                None => {}
            }
        }
    }
}

#[test]
fn bars_on_transparency_stand_out_whatever_their_colour() {
    for (ink, logo) in [(0, 255), (255, 0)] {
        let reference = reference();
        let picture = RgbaImage::from_fn(reference.width(), reference.height(), |x, y| match y {
            ..50 => Rgba([ink, ink, ink, 255 - reference[(x, y)][0]]),
            _ => Rgba([logo, logo, logo, 255]),
        });
        let flat = decode(&encoded(picture, ImageFormat::Png)).unwrap().into_luma8();
        assert_eq!((flat[(9, 20)][0], flat[(2, 20)][0]), (ink, 255 - ink));
    }
}

#[test]
fn what_cannot_be_opened_is_named() {
    assert!(error_of(b"").contains("empty"));
    assert!(error_of(b"BMW parts, in stock since May").contains("not an image"));
    assert!(error_of(b"P1 parts come first").contains("not an image"));
    assert!(error_of(b"%PDF-1.7\n").starts_with("the PDF file is truncated"));
    assert!(error_of(b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif").starts_with("AVIF is not supported"));
    assert!(matches!(ImageFile::read(io::repeat(0)), Err(FileError::NotAnImage)));
}

#[test]
fn a_sound_file_that_cannot_be_read_is_refused_with_its_cause() {
    for (name, cause) in
        [("photo.avif", "AVIF is not"), ("chroma-422.heic", "(4:2:2 or 4:4:4 chroma) is not")]
    {
        let error = open(&sample("../unsupported").join(name)).unwrap_err().to_string();
        assert!(error.ends_with(&format!("{cause} supported; convert it to JPEG or PNG")), "{error}");
    }
}

#[test]
fn the_header_alone_decides_whether_there_are_too_many_pixels() {
    let png = |width: u32, height: u32| {
        [&b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR"[..], &width.to_be_bytes(), &height.to_be_bytes()].concat()
    };
    assert!(ImageFile::read(&png(16_320, 12_240)[..]).is_ok());
    assert!(
        error_of(&png(60_000, 60_000))
            .starts_with("60000 x 60000 pixels is over the limit of 250 megapixels")
    );

    let mut jpeg = fs::read(sample("restarts.jpg")).unwrap();
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..][..4].fill(0xf0);
    assert!(matches!(ImageFile::read(&jpeg[..]), Err(FileError::TooManyPixels { .. })));
}

#[test]
fn each_page_of_a_tiff_is_its_own() {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = ::tiff::encoder::TiffEncoder::new_big(&mut bytes).unwrap();
    for width in 1..=3 {
        encoder.write_image::<::tiff::encoder::colortype::Gray8>(width, 1, &vec![9; width as usize]).unwrap();
    }
    let file = ImageFile::read(&bytes.get_ref()[..]).unwrap();
    let widths = (0..file.page_count()).map(|page| file.page(page, Tones::Grey).unwrap().pixels.width());
    assert_eq!(widths.collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn a_panic_in_a_decoder_becomes_an_error() {
    let result = contain_panic::<()>(Format::Gif, || panic!("index out of bounds"));
    assert!(matches!(result, Err(FileError::DecoderFailed { format: "GIF" })));
}
