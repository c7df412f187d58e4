//! The data codewords of a Data Matrix, as error correction hands them on.

#![no_main]

use guardbar_codes::matrix::datamatrix::decode_data;

/// A macro is one codeword for nine bytes; no other gives more than two.
const MACRO_SURPLUS: usize = 7;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(content) = decode_data(data) {
        let bytes = content.bytes.expect("a 2D code has bytes");
        assert!((1..=2 * data.len() + MACRO_SURPLUS).contains(&bytes.len()));
        assert!(content.sequence.is_none_or(|sequence| (1..=sequence.parts).contains(&sequence.part)));
    }
});
