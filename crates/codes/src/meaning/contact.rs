//! A business card: a vCard (RFC 6350, and its older versions), or the shorter MeCard.

use super::facts::{Kind, Meaning};
use super::keyed;
use crate::digits::is_number;

/// The properties that are shown after the name, each with its key and label. Both formats spell them alike.
const SHOWN: [(&str, &str, &str); 8] = [
    ("TITLE", "title", "Title"),
    ("ORG", "organisation", "Organisation"),
    ("TEL", "phone", "Phone"),
    ("EMAIL", "email", "E-mail"),
    ("ADR", "address", "Address"),
    ("URL", "web", "Web"),
    ("BDAY", "birthday", "Birthday"),
    ("NOTE", "note", "Note"),
];
/// The types that tell one number or address from another, and the words for them.
const TYPES: [(&str, &str); 4] = [("WORK", "work"), ("HOME", "home"), ("CELL", "mobile"), ("FAX", "fax")];

/// One line of a card.
struct Property {
    /// In capitals.
    name: String,
    types: Vec<&'static str>,
    /// Such as a street and a town. Some may be empty.
    parts: Vec<String>,
}

impl Property {
    fn text(&self) -> String {
        match joined(&self.parts, ", ") {
            date if self.name == "BDAY" && date.len() == "YYYYMMDD".len() && is_number(&date) => {
                format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..])
            }
            text if text.is_empty() || self.types.is_empty() => text,
            text => format!("{text} ({})", self.types.join(" ")),
        }
    }
}

/// `None` unless `text` is one whole card with the name of a person or of an organisation.
pub(super) fn explain(text: &str) -> Option<Meaning> {
    let properties = of_vcard(text).or_else(|| of_mecard(text))?;
    let named = |name| properties.iter().filter(move |property: &&Property| property.name == name);
    let stated = |name| joined(named(name).map(Property::text), "; ");
    let in_spoken_order = named("N").next().map(|name| {
        // Its parts are the family name, the given name, further names, a title before and one after.
        joined([3, 1, 2, 0, 4].into_iter().filter_map(|part| name.parts.get(part)), " ")
    });
    let names = [stated("FN"), in_spoken_order.unwrap_or_default(), stated("ORG")];
    let name = names.into_iter().find(|name| !name.is_empty())?;
    let mut meaning = Meaning::new(Kind::Text, "Contact card");
    meaning.state("name", "Name", &name);
    for (property, key, label) in SHOWN {
        let value = stated(property);
        if !value.is_empty() && value != name {
            meaning.state(key, label, value);
        }
    }
    Some(meaning)
}

fn joined(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let parts = parts.into_iter().map(|part| part.as_ref().trim().to_owned());
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join(separator)
}

fn of_mecard(text: &str) -> Option<Vec<Property>> {
    let property = |(name, value): (&str, &str)| {
        let name = name.to_ascii_uppercase().replace("MEMO", "NOTE");
        let parts = match &*name {
            "N" | "ADR" => keyed::split(value, ',').map(keyed::unescaped).collect(),
            _ => vec![keyed::unescaped(value)],
        };
        Property { name, types: Vec::new(), parts }
    };
    Some(keyed::pairs(keyed::after("MECARD:", text)?)?.into_iter().map(property).collect())
}

fn of_vcard(text: &str) -> Option<Vec<Property>> {
    // A long line goes on in the next, after a space or a tab.
    let lines =
        keyed::after("BEGIN:VCARD", text)?.replace("\r\n", "\n").replace("\n ", "").replace("\n\t", "");
    let mut properties: Vec<Property> = Vec::new();
    for line in lines.split(['\n', '\r']) {
        let Some((head, value)) = head_and_value(line) else {
            // Some programs leave the line breaks of a note as they are.
            if let Some(last) = properties.last_mut().and_then(|property| property.parts.last_mut()) {
                last.extend([" ", &vcard_unescaped(line)]);
            }
            continue;
        };
        let head = head.to_ascii_uppercase();
        // A name may have a group before it and parameters after it, as in `item1.TEL;TYPE=cell`.
        let name = head.split(';').next()?.rsplit('.').next()?;
        // Another card follows, or the value is not in plain letters.
        if name == "BEGIN" || head.contains("QUOTED-PRINTABLE") {
            return None;
        }
        let is_named = |word: &str| head.split([';', '=', ',', '"']).any(|parameter| parameter == word);
        let types = TYPES.iter().filter(|(word, _)| is_named(word)).map(|(_, word)| *word).collect();
        let value = keyed::after("tel:", value).filter(|_| name == "TEL").unwrap_or(value);
        let parts = keyed::split(value, ';').map(vcard_unescaped).collect();
        properties.push(Property { name: name.into(), types, parts });
    }
    // Without its end, its last number may be cut short.
    (properties.last()?.name == "END").then_some(properties)
}

/// What stands before and after the first colon that is not within quotation marks, if a property's name comes first.
fn head_and_value(line: &str) -> Option<(&str, &str)> {
    let mut is_quoted = false;
    let (head, value) = line.split_once(|character| {
        is_quoted ^= character == '"';
        character == ':' && !is_quoted
    })?;
    (!head.split(';').next()?.contains(' ')).then_some((head, value))
}

/// A line break becomes a space.
fn vcard_unescaped(value: &str) -> String {
    let stretches = value.split(r"\\").map(|stretch| stretch.replace(r"\n", " ").replace(r"\N", " "));
    Vec::from_iter(stretches.map(|stretch| keyed::unescaped(&stretch))).join(r"\")
}
