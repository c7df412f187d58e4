//! The sentences themselves.

use super::reading::tokens;
use crate::lesson::words;

#[test]
fn each_sentence_uses_exactly_the_values_that_it_names() {
    for (template, names) in words::ALL {
        let used: Vec<&str> = template.split('{').skip(1).filter_map(|rest| rest.split('}').next()).collect();
        assert!(used.iter().all(|name| names.contains(name)), "{template}");
        assert!(names.iter().all(|name| used.contains(name)), "{template}");
    }
}

#[test]
fn no_sentence_has_the_trade_s_jargon() {
    for (template, _) in words::ALL {
        for jargon in ["parity", "set", "sets", "fit", "residual", "modulo", "scanline", "codeword", "px"] {
            assert!(!tokens(&template.to_lowercase()).contains(&jargon), "{template}");
        }
    }
}

#[test]
fn braces_in_a_value_stay_text() {
    assert_eq!(words::card("{widths}", "{", "}").to_string(), "Card {widths}: {, widths }");
}
