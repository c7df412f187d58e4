//! A business card: a vCard (RFC 6350, and its older versions), or the shorter MeCard.

use super::facts::{Kind, Meaning};
use super::keyed;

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

/// One line of a card.
struct Property {
    /// In capitals.
    name: String,
    /// Such as a street and a town. Some may be empty.
    parts: Vec<String>,
}

/// `None` unless `text` is one card with the name of a person or of an organisation.
pub(super) fn explain(text: &str) -> Option<Meaning> {
    let properties = of_vcard(text).or_else(|| of_mecard(text))?;
    let named = |name| properties.iter().filter(move |property: &&Property| property.name == name);
    let stated = |name| joined(named(name).map(|property| joined(&property.parts, ", ")), "; ");
    let in_spoken_order = named("N").next().map(|name| {
        // Its parts are the family name, the given name, further names, a title before and one after.
        joined([3, 1, 2, 0, 4].into_iter().filter_map(|part| name.parts.get(part)), " ")
    });
    let names = [stated("FN"), in_spoken_order.unwrap_or_default(), stated("ORG")];
    let name = names.into_iter().find(|name| !name.is_empty())?;
    let mut meaning = Meaning::new(Kind::Text, format!("Contact card of {name}"));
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
    let property = |(name, value): (&str, &str)| Property {
        name: name.to_ascii_uppercase(),
        parts: match name {
            "N" | "ADR" => keyed::split(value, ',').map(keyed::unescaped).collect(),
            _ => vec![keyed::unescaped(value)],
        },
    };
    Some(keyed::pairs(keyed::after("MECARD:", text)?)?.into_iter().map(property).collect())
}

fn of_vcard(text: &str) -> Option<Vec<Property>> {
    // A long line goes on in the next, after a space or a tab.
    let lines =
        keyed::after("BEGIN:VCARD", text)?.replace("\r\n", "\n").replace("\n ", "").replace("\n\t", "");
    let mut properties = Vec::new();
    for (head, value) in lines.split(['\n', '\r']).filter_map(|line| line.split_once(':')) {
        let head = head.to_ascii_uppercase();
        // A name may have a group before it and parameters after it, as in `item1.TEL;TYPE=cell`.
        let name = head.split(';').next()?.rsplit('.').next()?;
        // Another card follows, or the value is not in plain letters.
        if name == "BEGIN" || head.contains("QUOTED-PRINTABLE") {
            return None;
        }
        let value = keyed::after("tel:", value).filter(|_| name == "TEL").unwrap_or(value);
        let part = |part: &str| {
            let stretches = part.split(r"\\").map(|part| part.replace(r"\n", " ").replace(r"\N", " "));
            Vec::from_iter(stretches.map(|stretch| keyed::unescaped(&stretch))).join(r"\")
        };
        properties.push(Property { name: name.into(), parts: keyed::split(value, ';').map(part).collect() });
    }
    Some(properties)
}
