//! How a field's data is built: its parts, with their lengths and characters.

use std::ops::RangeInclusive;

use super::rules::{self, Rule};

#[derive(Debug)]
pub(super) struct Format(Vec<Part>);

#[derive(Debug)]
struct Part {
    least: usize,
    most: usize,
    characters: Characters,
    is_optional: bool,
    has_check_digit: bool,
    rules: Vec<Rule>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Characters {
    Digits,
    Text,
    PartNumber,
    Base64,
}

impl Characters {
    fn has(self, character: char) -> bool {
        match self {
            Self::Digits => character.is_ascii_digit(),
            Self::Text => rules::TEXT_CHARACTERS.contains(character),
            Self::PartNumber => matches!(character, '0'..='9' | 'A'..='Z' | '#' | '-' | '/'),
            Self::Base64 => character.is_ascii_alphanumeric() || "-_=".contains(character),
        }
    }
}

impl Part {
    /// Takes the likes of `1-20t` and `6d?:date`. A test reads the whole table, so a slip in it fails there.
    fn parse(written: &str) -> Self {
        let mut words = written.split(':');
        let shape = words.next().unwrap_or_default();
        let (lengths, letter) = shape.split_at(shape.find(char::is_alphabetic).expect("a part has a letter"));
        let (least, most) = lengths.split_once('-').unwrap_or((lengths, lengths));
        let [least, most] = [least, most].map(|length| length.parse().expect("a part has a length"));
        let characters = match letter.trim_end_matches('?') {
            "d" => Characters::Digits,
            "t" => Characters::Text,
            "p" => Characters::PartNumber,
            "b" => Characters::Base64,
            other => unreachable!("{other} is no set of characters"),
        };
        let mut rules: Vec<Rule> = words.map(rules::named).collect();
        rules.extend((characters == Characters::Base64).then(|| rules::named("base64")));
        let has_check_digit = written.ends_with(":check");
        Self { least, most, characters, is_optional: letter.ends_with('?'), has_check_digit, rules }
    }
}

impl Format {
    pub fn parse(written: &str) -> Self {
        Self(written.split(' ').map(Part::parse).collect())
    }

    pub fn lengths(&self) -> RangeInclusive<usize> {
        let least = self.0.iter().filter(|part| !part.is_optional).map(|part| part.least).sum();
        least..=self.0.iter().map(|part| part.most).sum()
    }

    pub fn is_numeric(&self) -> bool {
        self.0.iter().all(|part| part.characters == Characters::Digits)
    }

    /// Its length, if it is a number with a check digit and nothing more.
    pub fn key_length(&self) -> Option<usize> {
        matches!(&self.0[..], [key] if key.has_check_digit).then(|| self.0[0].most)
    }

    /// Each part of `data` in words, or the rule that it breaks.
    pub fn read(&self, data: &str) -> Result<Vec<String>, String> {
        let (mut pieces, mut rest) = (Vec::new(), data);
        for part in &self.0 {
            let (piece, after) = rest.split_at(rest.ceil_char_boundary(part.most.min(rest.len())));
            if let Some(stray) = piece.chars().find(|&character| !part.characters.has(character)) {
                return Err(format!("it cannot hold {stray:?}"));
            }
            if piece.is_empty() && part.is_optional {
                break;
            }
            if piece.len() < part.least {
                return Err(self.wrong_length(data));
            }
            pieces.push((part, piece));
            rest = after;
        }
        if !rest.is_empty() {
            return Err(self.wrong_length(data));
        }
        let words = |(part, piece): (&Part, &str)| {
            part.rules.iter().try_fold(piece.to_owned(), |words, rule| Ok(rule(piece)?.unwrap_or(words)))
        };
        pieces.into_iter().map(words).collect()
    }

    fn wrong_length(&self, data: &str) -> String {
        let (least, most) = self.lengths().into_inner();
        let given = data.chars().count();
        let things = if self.is_numeric() { "digits" } else { "characters" };
        match given {
            _ if least == most => format!("it takes {most} {things}, not {given}"),
            _ if (least..=most).contains(&given) => {
                format!("its {given} {things} end in the middle of a part")
            }
            _ => format!("it takes {least} to {most} {things}, not {given}"),
        }
    }
}
