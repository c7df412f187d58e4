use image::codecs::jpeg::JpegEncoder;

use super::*;

const SIZE: (u32, u32) = (40, 8);
/// Pure red in video-range Y, U and V.
const RED: [u8; 3] = [81, 90, 240];
const ALL: [Encoding; 7] = [
    Encoding::Yuyv,
    Encoding::Uyvy,
    Encoding::Nv12,
    Encoding::Mjpeg,
    Encoding::Rgb,
    Encoding::Bgr,
    Encoding::Grey,
];

/// A red picture whose rows end in `padding` bytes.
fn red_buffer(encoding: Encoding, padding: usize) -> Vec<u8> {
    let [y, u, v] = RED;
    let rows = |unit: &[u8], units, rows| [unit.repeat(units), vec![7; padding]].concat().repeat(rows);
    match encoding {
        Encoding::Yuyv => rows(&[y, u, y, v], 20, 8),
        Encoding::Uyvy => rows(&[u, y, v, y], 20, 8),
        Encoding::Nv12 => [rows(&[y], 40, 8), rows(&[u, v], 20, 4)].concat(),
        Encoding::Bgr => rows(&[0, 0, 255], 40, 8),
        _ => rows(&[255, 0, 0], 40, 8),
    }
}

fn assert_red(frame: &Frame) {
    let (luma, colour) = (frame.luma().unwrap(), frame.colour().unwrap());
    assert_eq!((luma.dimensions(), colour.dimensions()), (SIZE, SIZE));
    assert!(luma.iter().all(|grey| (74..=82).contains(grey)), "{frame:?}");
    assert!(colour.pixels().all(|pixel| pixel[0] > 250 && pixel[1] < 5 && pixel[2] < 5), "{frame:?}");
}

fn red_jpeg() -> Vec<u8> {
    let mut jpeg = Vec::new();
    let picture = RgbImage::from_pixel(SIZE.0, SIZE.1, image::Rgb([255, 0, 0]));
    picture.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, 95)).unwrap();
    jpeg
}

fn without_huffman_tables(mut jpeg: Vec<u8>) -> Vec<u8> {
    while let Some(at) = jpeg.windows(2).position(|pair| pair == [0xff, 0xc4]) {
        jpeg.drain(at..at + 2 + usize::from(u16::from_be_bytes([jpeg[at + 2], jpeg[at + 3]])));
    }
    jpeg
}

#[test]
fn raw_encodings_convert_with_and_without_padding() {
    for (encoding, padding) in [
        (Encoding::Yuyv, 48),
        (Encoding::Uyvy, 48),
        (Encoding::Nv12, 24),
        (Encoding::Rgb, 8),
        (Encoding::Bgr, 8),
    ] {
        assert_red(&Frame::new(encoding, SIZE, red_buffer(encoding, 0)));
        assert_red(&Frame::new(encoding, SIZE, red_buffer(encoding, padding)));
        assert_red(&Frame::new(encoding, SIZE, [red_buffer(encoding, 0), vec![0; 101]].concat()));
    }
}

#[test]
fn a_wrong_label_is_found_out() {
    assert_red(&Frame::new(Encoding::Yuyv, SIZE, red_buffer(Encoding::Nv12, 0)));
    assert_red(&Frame::new(Encoding::Rgb, SIZE, red_buffer(Encoding::Yuyv, 0)));
    assert_red(&Frame::new(Encoding::Yuyv, (640, 480), red_jpeg()));
}

#[test]
fn a_padded_jpeg_without_tables_decodes() {
    let stale = [0x12, 0xff, 0xd9, 0, 0, 0];
    let buffer = [without_huffman_tables(red_jpeg()), stale.into()].concat();
    assert_red(&Frame::new(Encoding::Mjpeg, SIZE, buffer));
}

#[test]
fn torn_and_empty_frames_are_corrupt() {
    let jpeg = red_jpeg();
    for frame in [
        Frame::new(Encoding::Mjpeg, SIZE, jpeg[..jpeg.len() - 4].to_vec()),
        Frame::new(Encoding::Yuyv, SIZE, vec![0; 500]),
        Frame::new(Encoding::Nv12, SIZE, []),
        Frame::new(Encoding::Rgb, (0, 0), []),
        Frame::new(Encoding::Grey, (u32::MAX, u32::MAX), [0]),
    ] {
        assert_eq!(frame.luma(), Err(CorruptFrame), "{frame:?}");
        assert_eq!(frame.colour(), Err(CorruptFrame), "{frame:?}");
    }
}

#[test]
fn grey_and_colour_agree_on_any_raw_buffer() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let size = (random.u32(..9), random.u32(..9));
        let frame =
            Frame::new(ALL[random.usize(..ALL.len())], size, vec![random.u8(..); random.usize(..300)]);
        assert_eq!(
            frame.luma().map(|luma| luma.dimensions()),
            frame.colour().map(|colour| colour.dimensions())
        );
    }
}
