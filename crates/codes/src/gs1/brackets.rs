//! Fields as people write them, with each identifier in brackets.

use super::field::{Field, SEPARATOR, split};
use super::fields::Fields;
use super::identifiers::{Identifier, predefined_length};
use crate::digits::digits;
use crate::linear::ean::check_digit;

/// Fields written with brackets break a rule of GS1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct FieldError(String);

/// GS1 fields as they are printed beneath the bars, such as `(01)08710400045533(10)A7`.
pub fn bracketed(text: &str) -> String {
    let written = |piece: Result<Field, &str>| match piece {
        Ok(field) => format!("({}){}", field.ai, field.data),
        Err(unknown) => format!(" {unknown}"),
    };
    split(text).map(written).collect::<String>().trim_start().into()
}

/// Turns fields written with brackets into the text that [`encode`](crate::encode) and
/// [`encode_matrix`](crate::encode_matrix) make a GS1 code of.
///
/// # Errors
/// If an identifier is unknown, its data breaks a rule, or two fields exclude each other. A missing
/// check digit is added.
pub fn from_bracketed(written: &str) -> Result<String, FieldError> {
    let (text, fields) = join(written)?;
    fields.faults().into_iter().next().map_or(Ok(text), |fault| Err(FieldError(fault)))
}

/// Bracketed fields as a scanner's text, with missing check digits added; and those fields.
pub(crate) fn join(written: &str) -> Result<(String, Fields), FieldError> {
    let (mut text, mut fields) = (String::new(), Vec::<Field>::new());
    let mut rest = written.trim();
    while fields.is_empty() || !rest.is_empty() {
        let (ai, after) = leading_identifier(rest)
            .ok_or_else(|| FieldError("write GS1 fields as in (01)08710400045533(10)A7".into()))?;
        let identifier = Identifier::of(ai)
            .ok_or_else(|| FieldError(format!("({ai}) is not a GS1 application identifier")))?;
        let mut starts = after.char_indices().map(|(start, _)| start);
        let end = starts.find(|&start| leading_identifier(&after[start..]).is_some()).unwrap_or(after.len());
        let data = completed(identifier, after[..end].trim());
        if fields.last().is_none_or(|last| predefined_length(&last.ai).is_none()) {
            text.push(SEPARATOR);
        }
        text.extend([ai, &data]);
        fields.push(Field::new(ai, identifier, &data));
        rest = &after[end..];
    }
    Ok((text, Fields::of_known(fields)))
}

/// The identifier in brackets that `text` begins with, and what follows it.
fn leading_identifier(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['(', '['])?;
    let (ai, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
    Some((ai, rest.strip_prefix([')', ']'])?)).filter(|_| (2..=4).contains(&ai.len()))
}

fn completed(identifier: &Identifier, typed: &str) -> String {
    // Spaces may group digits. In a text they would be data, which GS1 does not allow.
    let data = if identifier.format.is_numeric() { typed.replace(' ', "") } else { typed.into() };
    match digits(&data).filter(|payload| identifier.format.key_length() == Some(payload.len() + 1)) {
        Some(payload) => format!("{data}{}", check_digit(&payload)),
        None => data,
    }
}
