//! Keeping text from being taken for commands, formulas or markup.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;

/// Parts the fields of a GS1-128 code.
const GROUP_SEPARATOR: char = '\x1d';

/// The text with each control character spelled out, as in `\x1b`, so that it stays on one line
/// and cannot steer a terminal.
pub fn terminal_safe(text: &str) -> Cow<'_, str> {
    spell_out(text, &[])
}

/// As [`terminal_safe`], but a program that reads it gets the GS1 separator as it is.
pub fn raw_text(text: &str, to_terminal: bool) -> Cow<'_, str> {
    spell_out(text, if to_terminal { &[] } else { &[GROUP_SEPARATOR] })
}

/// The text for an HTML element or a quoted attribute.
pub fn html(text: &str) -> String {
    html_escape::encode_quoted_attribute(&terminal_safe(text)).into_owned()
}

/// One line of JSON, without its line end. It is exact, yet has no raw control character.
pub fn json_line(value: &serde_json::Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        if is_control(character) {
            let _ = write!(line, "\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line
}

/// A path as text. Bytes that are not UTF-8 are spelled out, so that different names stay different.
pub fn path_text(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text
}

/// The text for a CSV field, before quoting. An apostrophe keeps a spreadsheet from running it.
pub fn csv_text(text: &str, to_terminal: bool) -> Cow<'_, str> {
    let kept = spell_out(text, if to_terminal { &[] } else { &[GROUP_SEPARATOR, '\t', '\n'] });
    if kept.starts_with(['\t', '\n']) || kept.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{kept}").into()
    } else {
        kept
    }
}

fn spell_out<'a>(text: &'a str, except: &[char]) -> Cow<'a, str> {
    let is_unsafe = |character| is_control(character) && !except.contains(&character);
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let spelling = |character: char| match u8::try_from(character) {
        _ if !is_unsafe(character) => character.to_string(),
        Ok(byte) => format!("\\x{byte:02x}"),
        Err(_) => character.escape_unicode().to_string(),
    };
    text.chars().map(spelling).collect()
}

/// Control codes, and the characters that break a line or reverse the text after them.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The first `most` characters of `text`, with an ellipsis if there were more.
pub fn shortened(mut text: String, most: usize) -> String {
    if let Some((cut, _)) = text.char_indices().nth(most) {
        text.replace_range(cut.., "…");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(terminal_safe("a\x1b[2J\tb\n\u{9b}\u{202e}ü"), r"a\x1b[2J\x09b\x0a\x9b\u{202e}ü");
        assert_eq!(raw_text("10A\x1d21\x07", false), "10A\x1d21\\x07");
        assert_eq!(raw_text("10A\x1d21", true), r"10A\x1d21");
    }

    #[test]
    fn json_is_exact_without_raw_controls() {
        let value = serde_json::json!({ "text": "\x1d\x7f\u{9b}é" });
        let line = json_line(&value);
        assert_eq!(line, r#"{"text":"\u001d\u007f\u009bé"}"#);
        assert_eq!(serde_json::from_str::<serde_json::Value>(&line).unwrap(), value);
    }

    #[test]
    fn formulas_are_neutralised_and_numbers_left_alone() {
        for formula in ["=1+1", "+A", "-2", "@SUM(A1)", "  =1", "\t1"] {
            assert_eq!(csv_text(formula, false), format!("'{formula}"));
        }
        assert_eq!(csv_text("036000291452", false), "036000291452");
    }

    #[test]
    fn markup_is_escaped() {
        assert!(!html("<a href=\"x\" b='y'>").contains(['<', '>', '"', '\'']));
    }
}
