//! Buffers whose length, size and encoding need not agree, as drivers send them.

#![no_main]

use guardbar_capture::Encoding::{Bgr, Grey, Mjpeg, Nv12, Rgb, Uyvy, Yuyv};
use guardbar_capture::Frame;

libfuzzer_sys::fuzz_target!(|input: (u8, [u32; 2], [u8; 2], u16, &[u8])| {
    let (encoding, sides, shifts, length, start) = input;
    let encoding = [Yuyv, Nv12, Mjpeg, Rgb, Bgr, Grey, Uyvy][usize::from(encoding) % 7];
    // Sides of every magnitude, so that small ones, which fit the buffer, are common.
    let [width, height] = [0, 1].map(|axis| sides[axis] >> (shifts[axis] % 32));
    let mut buffer = start.to_vec();
    buffer.resize(length.into(), 0x80);
    let frame = Frame::new(encoding, (width, height), buffer);
    let (luma, colour) = (frame.luma(), frame.colour());
    assert_eq!(luma.map(|luma| luma.dimensions()), colour.map(|colour| colour.dimensions()));
});
