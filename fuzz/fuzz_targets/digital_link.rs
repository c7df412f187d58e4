//! Web addresses that may be GS1 Digital Links.

#![no_main]

use guardbar_codes::meaning::Meaning;
use guardbar_codes::{Content, Symbology, gtin};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The fuzzer would take long to find a scheme and a GTIN by itself.
    for start in ["", "https://example.com/", "https://example.com/01/08710400045533"] {
        let content = Content::new(Symbology::QrCode, format!("{start}{text}"));
        Meaning::of((&content).into(), None);
        content.fields().inspect(|fields| drop(fields.lacks()));
        if let Some(found) = content.gtin() {
            assert_eq!(gtin(Symbology::Itf, &found), Some(found));
        }
    }
});
