//! Texts that are numbers.

/// The values of a text's digits, if it has nothing else in it.
pub(crate) fn digits(text: &str) -> Option<Vec<u8>> {
    text.bytes().map(|byte| byte.is_ascii_digit().then(|| byte - b'0')).collect()
}

pub(crate) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits with a decimal point put in and idle zeros taken off: `00098` with two decimals is `0.98`.
pub(crate) fn with_point(digits: &str, decimals: usize) -> String {
    let padded = format!("{:0>width$}", digits.trim_start_matches('0'), width = decimals + 1);
    let (whole, fraction) = padded.split_at(padded.len() - decimals);
    if fraction.is_empty() { padded } else { format!("{whole}.{fraction}") }
}
