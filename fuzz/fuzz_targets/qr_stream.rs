//! The bit stream of a QR Code, as error correction hands it over.

#![no_main]

use guardbar_codes::matrix::qr::{Version, decode_data};

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (version, data) = (Version::all().nth(usize::from(input.0) % 40).unwrap(), input.1);
    if let Some(content) = decode_data(data, version) {
        // Digits are packed the most tightly: three in ten bits.
        let bytes = content.bytes.as_ref().unwrap();
        assert!(!bytes.is_empty() && bytes.len() * 10 <= data.len() * 8 * 3);
        assert!(content.sequence.is_none_or(|sequence| (1..=sequence.parts).contains(&sequence.part)));
        content.gtin();
    }
});
