//! Naming a photo after its code.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::record::Code;
use crate::output;

pub const DEFAULT_TEMPLATE: &str = "{text}.{ext}";
const FIELDS: [&str; 6] = ["text", "gtin", "symbology", "addon", "name", "ext"];
/// In bytes. File systems allow 255; the rest is room for a number and the extension.
const MAX_NAME_LENGTH: usize = 200;
/// Windows takes these for devices, whatever extension follows.
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
const NUMBERED_DEVICES: [&str; 2] = ["COM", "LPT"];

/// A relative path with fields in braces, such as `{symbology}/{text}.{ext}`.
#[derive(Debug, Clone)]
pub struct Template {
    /// The folders, then the file.
    names: Vec<Vec<Piece>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Piece {
    Literal(String),
    Field(&'static str),
}

impl FromStr for Template {
    type Err = String;

    fn from_str(template: &str) -> Result<Self, String> {
        let names = template.split(['/', '\\']).map(|name| match name {
            "" | "." | ".." => Err("it must be a path within the folder, such as {symbology}/{text}".into()),
            name => parse_name(name),
        });
        Ok(Self { names: names.collect::<Result<_, _>>()? })
    }
}

fn parse_name(mut name: &str) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    while let Some((literal, rest)) = name.split_once('{') {
        let (field, rest) = rest.split_once('}').ok_or("a { lacks its }")?;
        let unknown = || format!("{{{field}}} is not a field; use {{{}}}", FIELDS.join("}, {"));
        let field = FIELDS.into_iter().find(|known| *known == field).ok_or_else(unknown)?;
        pieces.extend([Piece::Literal(literal.into()), Piece::Field(field)]);
        name = rest;
    }
    pieces.push(Piece::Literal(name.into()));
    Ok(pieces)
}

impl Template {
    /// The path for a copy of `original`. Each of its parts is a plain name on every system, and it
    /// ends in the original's extension.
    pub fn fill(&self, original: &Path, code: &Code) -> PathBuf {
        let text_of = |part: Option<&std::ffi::OsStr>| output::path_text(part.unwrap_or_default().as_ref());
        let extension = text_of(original.extension());
        let value = |piece: &Piece| match piece {
            Piece::Literal(text) => text.clone(),
            Piece::Field("gtin") => code.content.gtin().unwrap_or_else(|| code.content.text.clone()),
            Piece::Field("symbology") => code.content.symbology.id().into(),
            Piece::Field("addon") => code.addon.clone().unwrap_or_default(),
            Piece::Field("name") => text_of(original.file_stem()),
            Piece::Field("ext") => extension.clone(),
            Piece::Field(_) => code.content.text.clone(),
        };
        let mut names: Vec<String> =
            self.names.iter().map(|pieces| pieces.iter().map(value).collect()).collect();
        let file = names.pop().unwrap_or_default();
        let stem = file.strip_suffix(&format!(".{extension}")).unwrap_or(&file);
        let folders: PathBuf = names.iter().map(|name| plain_name(name)).collect();
        folders.join(plain_name(stem)).with_added_extension(extension.replace(is_forbidden, "_"))
    }
}

/// By file systems, or because it would make a name show as another.
fn is_forbidden(character: char) -> bool {
    output::is_control(character) || r#"/\:*?"<>|"#.contains(character)
}

/// A name that is no path, is not hidden, is not taken for a flag or a device, and is not too long.
fn plain_name(text: &str) -> String {
    let name = text[..text.floor_char_boundary(MAX_NAME_LENGTH)].replace(is_forbidden, "_");
    let name = name.trim_end_matches(['.', ' ']);
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_device = DEVICES.contains(&stem.as_str())
        || stem
            .strip_suffix(|last: char| last.is_ascii_digit() || "¹²³".contains(last))
            .is_some_and(|rest| NUMBERED_DEVICES.contains(&rest));
    if name.is_empty() || name.starts_with(['.', '-', ' ']) || is_device {
        format!("_{name}")
    } else {
        name.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gives_one_plain_name() {
        let cases = [
            ("../../etc/passwd", "_.._.._etc_passwd"),
            ("..", "_"),
            (r"C:\x", "C__x"),
            ("-rf", "_-rf"),
            ("nul.txt", "_nul.txt"),
            ("com1", "_com1"),
            ("CON", "_CON"),
            ("Con .x", "_Con .x"),
            ("conout$", "_conout$"),
            ("LPT²", "_LPT²"),
            ("a\x1d\nb. ", "a__b"),
            ("a\u{202e}fdp.b", "a_fdp.b"),
            ("COMET", "COMET"),
        ];
        for (text, name) in cases {
            assert_eq!(plain_name(text), name);
        }
        assert_eq!(plain_name(&"é".repeat(300)).len(), MAX_NAME_LENGTH);
    }

    #[test]
    fn a_template_that_leaves_the_folder_or_has_a_slip_is_refused() {
        for template in ["", "/{text}", "../{text}", r"..\{text}", "a//b", "{text", "{price}"] {
            assert!(template.parse::<Template>().is_err(), "{template}");
        }
    }
}
