//! The syntax that Wi-Fi codes and contact cards share: `KEY:value;`, where a backslash escapes the next character.

/// What follows `scheme` in `text`. Codes have it in either case.
pub(super) fn after<'a>(scheme: &str, text: &'a str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(scheme.len())?;
    head.eq_ignore_ascii_case(scheme).then_some(rest)
}

/// The stretches between each `separator` that is not escaped. They keep their escapes.
pub(super) fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    text.split(move |character| {
        let was_escaped = is_escaped;
        is_escaped = character == '\\' && !was_escaped;
        character == separator && !was_escaped
    })
}

/// Each key with its value, still escaped. `None` if a stretch has no key, as where a semicolon was not escaped.
pub(super) fn pairs(text: &str) -> Option<Vec<(&str, &str)>> {
    let stretches = split(text.trim_end_matches(['\r', '\n']), ';').filter(|stretch| !stretch.is_empty());
    stretches.map(|stretch| stretch.split_once(':')).collect()
}

/// A backslash before any other character than those of the syntax was meant as it stands.
pub(super) fn unescaped(value: &str) -> String {
    let (mut plain, mut characters) = (String::new(), value.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && r#"\;,:""#.contains(*next));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}
