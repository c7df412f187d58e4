//! GS1 Digital Link: fields in a web address, as in `https://example.com/01/GTIN/10/BATCH?17=DATE`.
//!
//! The path ends with a key and its qualifiers; other fields are in the query. The compressed form is
//! not unpacked.

use super::field::Field;
use super::identifiers::Identifier;
use super::rules::unescaped;
use crate::digits::is_number;

const GTIN: &str = "01";
const GTIN_DIGITS: usize = 14;
/// Early versions of the standard allowed these words for identifiers, and packs still carry them.
const OLD_NAMES: [(&str, &str); 6] =
    [("gtin", GTIN), ("cpv", "22"), ("lot", "10"), ("ser", "21"), ("exp", "17"), ("sscc", "00")];

#[derive(Default)]
pub(super) struct Link {
    pub known: Vec<Field>,
    pub unknown: Vec<String>,
    pub misplaced: Vec<String>,
}

/// What follows `http://` or `https://`. Capitals make a smaller QR Code, so they are common.
fn after_scheme(text: &str) -> Option<&str> {
    let (scheme, rest) = text.split_once("://")?;
    ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web)).then_some(rest)
}

/// Whether the text is one http or https address and nothing more.
pub(crate) fn is_web_address(text: &str) -> bool {
    let is_stray = |character: char| character.is_whitespace() || character.is_control();
    after_scheme(text.trim_end()).is_some_and(|rest| !rest.is_empty() && !rest.contains(is_stray))
}

pub(super) fn parse(address: &str) -> Option<Link> {
    let rest = after_scheme(address.trim_end()).filter(|_| is_web_address(address))?;
    let rest = rest.split('#').next()?;
    let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (_host, path) = place.split_once('/').filter(|(host, _)| !host.is_empty())?;
    let mut link = of_path(path)?;
    for (name, value) in query.split(['&', ';']).map(|pair| pair.split_once('=').unwrap_or((pair, ""))) {
        match identifier(name) {
            Some((ai, identifier)) => {
                if !identifier.may_be_in_query() {
                    link.misplaced.push(format!("({ai}) {} cannot be in a link's query", identifier.name));
                }
                link.known.push(field(ai, identifier, value));
            }
            None if is_number(name) => link.unknown.push(format!("{name}={value}")),
            // Other names are the web site's own.
            None => {}
        }
    }
    Some(link)
}

/// Reads pairs from the end of the path back to the key. What comes before that is the web site's own.
fn of_path(path: &str) -> Option<Link> {
    let mut segments = path.trim_end_matches('/').rsplit('/');
    let mut link = Link::default();
    let (key, written) = loop {
        let (value, name) = (segments.next()?, segments.next()?);
        let (ai, identifier) = identifier(name)?;
        link.known.insert(0, field(ai, identifier, value));
        if identifier.is_link_key() {
            break (identifier, value);
        }
    };
    // An ordinary address can look like this by chance, as /2026/01/20260115 and /401/denied do.
    let first = &link.known[0];
    let is_whole_gtin = first.ai == GTIN && written.len() == GTIN_DIGITS && is_number(written);
    if !is_whole_gtin && (first.problem.is_some() || segments.next().is_some_and(is_number)) {
        return None;
    }
    let qualifiers: Vec<&str> = link.known[1..].iter().map(|field| field.ai.as_str()).collect();
    if !key.allows_path(&qualifiers) {
        let path = qualifiers.join(")(");
        link.misplaced.push(format!("({path}) cannot follow ({}) in a link's path in this way", first.ai));
    }
    Some(link)
}

fn identifier(name: &str) -> Option<(&str, &'static Identifier)> {
    let ai = OLD_NAMES.iter().find(|&&(old, _)| old == name).map_or(name, |&(_, ai)| ai);
    Some((ai, Identifier::of(ai)?))
}

fn field(ai: &str, identifier: &Identifier, written: &str) -> Field {
    match unescaped(written) {
        // Early versions also allowed a GTIN without its leading zeros.
        Some(data) if ai == GTIN && matches!(data.len(), 8 | 12 | 13) => {
            Field::new(ai, identifier, &format!("{data:0>GTIN_DIGITS$}"))
        }
        Some(data) => Field::new(ai, identifier, &data),
        None => Field {
            problem: Some("a % needs two hexadecimal digits after it".into()),
            ..Field::new(ai, identifier, written)
        },
    }
}
