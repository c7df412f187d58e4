//! Names as they are stored.

/// The text with single spaces in place of line breaks, control characters and runs of space.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub fn list_name(text: &str) -> Result<String, &'static str> {
    Some(one_line(text)).filter(|name| !name.is_empty()).ok_or("a list needs a name")
}
