//! The application identifiers: the digits that say what a field holds.

use std::sync::LazyLock;

use super::format::Format;
use crate::digits::is_number;

/// Its head describes the columns.
const TABLE: &str = include_str!("../../data/gs1-identifiers.tsv");

static IDENTIFIERS: LazyLock<Vec<Identifier>> =
    LazyLock::new(|| TABLE.lines().filter(|line| !line.starts_with('#')).map(Identifier::parse).collect());

/// One identifier, or a range of them that differ in the last digit.
#[derive(Debug)]
pub(super) struct Identifier {
    first: &'static str,
    last: &'static str,
    pub name: &'static str,
    pub format: Format,
    /// Empty unless it is a quantity.
    pub unit: &'static str,
    needs: &'static str,
    excludes: &'static str,
    link: &'static str,
}

impl Identifier {
    fn parse(line: &'static str) -> Self {
        let mut columns = line.split('\t');
        let [range, name, format, unit, needs, excludes, link] =
            std::array::from_fn(|_| columns.next().unwrap_or_default());
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Self { first, last, name, format: Format::parse(format), unit, needs, excludes, link }
    }

    /// The identifier that `text` begins with, and its digits.
    pub fn leading(text: &str) -> Option<(&str, &'static Self)> {
        IDENTIFIERS.iter().find_map(|identifier| {
            let ai = text.get(..identifier.first.len())?;
            ((identifier.first..=identifier.last).contains(&ai) && is_number(ai)).then_some((ai, identifier))
        })
    }

    pub fn of(ai: &str) -> Option<&'static Self> {
        Self::leading(ai).filter(|&(known, _)| known == ai).map(|(_, identifier)| identifier)
    }

    /// The groups of patterns, of which one must be on the same item. None if it may stand alone.
    pub fn needs(&self) -> impl Iterator<Item = impl Iterator<Item = &'static str>> {
        self.needs.split_terminator(' ').map(|group| group.split('+'))
    }

    pub fn excludes(&self, ai: &str) -> bool {
        self.excludes.split(' ').any(|pattern| fits(pattern, ai))
    }

    /// Whether it may be what a Digital Link is about.
    pub fn is_link_key(&self) -> bool {
        self.link.starts_with("key")
    }

    /// Whether these may follow it in the path of a Digital Link, in this order.
    pub fn allows_path(&self, qualifiers: &[&str]) -> bool {
        let fits = |path: &str| {
            let mut allowed = path.split('/');
            qualifiers.iter().all(|qualifier| allowed.any(|ai| ai == *qualifier))
        };
        qualifiers.is_empty() || self.link.split(' ').skip(1).any(fits)
    }

    pub fn may_be_in_query(&self) -> bool {
        self.link != "no"
    }
}

/// Whether an identifier fits a pattern, in which `n` is any digit.
pub(super) fn fits(pattern: &str, ai: &str) -> bool {
    pattern.len() == ai.len() && pattern.bytes().zip(ai.bytes()).all(|(a, b)| a == b || a == b'n')
}

/// The length, identifier included, of the field that `text` begins with, if all readers know it, so
/// that no separator follows. The list is closed: later fields of fixed length do get a separator.
pub(super) fn predefined_length(text: &str) -> Option<usize> {
    match text.get(..2).filter(|group| is_number(group))?.parse().ok()? {
        0u8 => Some(20),
        1..=3 | 41 => Some(16),
        4 => Some(18),
        11..=19 => Some(8),
        20 => Some(4),
        31..=36 => Some(10),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_541_and_predefined_lengths_agree_with_their_formats() {
        let all =
            (2..=4).flat_map(|width| (0..10_u32.pow(width as u32)).map(move |ai| format!("{ai:0width$}")));
        let known: Vec<_> = all.filter_map(|ai| Some((Identifier::of(&ai)?, ai))).collect();
        assert_eq!(known.len(), 541);
        for (identifier, ai) in known {
            if let Some(length) = predefined_length(&ai) {
                assert_eq!(identifier.format.lengths(), length - ai.len()..=length - ai.len(), "{ai}");
            }
        }
    }
}
