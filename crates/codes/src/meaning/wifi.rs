//! The name and password of a wireless network, as in `WIFI:T:WPA;S:Home;P:secret;;`.

use super::facts::{Kind, Meaning};
use super::keyed;

/// `None` unless `text` names one network beyond doubt.
pub(super) fn explain(text: &str) -> Option<Meaning> {
    let pairs = keyed::pairs(keyed::after("WIFI:", text)?)?;
    let values = |key| pairs.iter().filter(move |pair: &&(&str, &str)| pair.0.eq_ignore_ascii_case(key));
    // Phones differ on which of two values counts.
    if pairs.iter().any(|(key, _)| values(*key).count() > 1) {
        return None;
    }
    let value = |key| values(key).map(|(_, value)| unquoted(value)).find(|value| !value.is_empty());
    let network = value("S")?;
    let mut meaning = Meaning::new(Kind::Text, "Wi-Fi network");
    meaning.state("network", "Network", network);
    let is_open = value("T").map_or(value("P").is_none(), |kind| kind.eq_ignore_ascii_case("nopass"));
    let security = match value("T") {
        _ if is_open => Some("None: others can listen in".into()),
        Some(kind) if kind.eq_ignore_ascii_case("SAE") => Some("WPA3".into()),
        other => other,
    };
    let is_hidden = value("H").is_some_and(|hidden| hidden.eq_ignore_ascii_case("true"));
    for (key, label, value) in [
        ("identity", "User name", value("I")),
        ("password", "Password", value("P").filter(|_| !is_open)),
        ("security", "Security", security),
        ("hidden", "Hidden", is_hidden.then(|| "Yes: type its name to join".into())),
    ] {
        if let Some(value) = value {
            meaning.state(key, label, value);
        }
    }
    Some(meaning)
}

/// Quotation marks keep a word from being taken for hexadecimal. Around any other word they are part of it.
fn unquoted(value: &str) -> String {
    let quoted = value.strip_prefix('"').and_then(|value| value.strip_suffix('"'));
    keyed::unescaped(quoted.filter(|word| word.bytes().all(|byte| byte.is_ascii_hexdigit())).unwrap_or(value))
}
