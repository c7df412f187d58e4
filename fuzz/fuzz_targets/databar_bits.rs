//! The bit stream of DataBar Expanded, past the check sum that would stop nearly every input.

#![no_main]

use guardbar_codes::databar::expanded::text_of_values;
use guardbar_codes::meaning::{Code, Meaning};
use guardbar_codes::{Symbology, gtin};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let values: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair) >> 4).collect();
    let Some(text) = text_of_values(&values) else { return };
    assert!(text.chars().all(|character| matches!(character, '\x1d' | ' '..='z')));
    assert!(text.starts_with(|first: char| first.is_ascii_digit()) && !text.ends_with('\x1d'));
    gtin(Symbology::DataBarExpanded, &text);
    let mut code = Code::new(Symbology::DataBarExpanded, &text);
    code.gs1 = true;
    Meaning::of(code, None);
});
