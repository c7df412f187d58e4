//! Copying files under the names of their codes.

use std::collections::HashSet;
use std::fs::File;

use anyhow::Context;
use guardbar_codes::Family;

use super::copies::{Copies, Stored};
use super::inputs::Extra;
use super::record::{Code, Record};
use super::template::Template;

pub struct Renamer {
    pub copies: Copies,
    pub template: Template,
}

impl Renamer {
    /// Stores a copy for each different name that the file's codes give.
    pub fn store(&mut self, record: &Record) -> anyhow::Result<Vec<Stored>> {
        let (original, mut seen) = (record.input.relative(), HashSet::new());
        let names = naming_codes(record).map(|code| self.template.fill(&original, code));
        let names: Vec<_> = names.filter(|name| seen.insert(name.clone())).collect();
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let mut file =
            File::open(&record.input.path).with_context(|| format!("cannot copy {}", record.file()))?;
        let modified = file.metadata().and_then(|metadata| metadata.modified()).ok();
        names.iter().map(|name| self.copies.store(name, &mut file, modified)).collect()
    }
}

/// A product goes by its linear code, and not by the link that is printed beside it. A PDF or a video
/// can have hundreds of codes, and goes by the first.
fn naming_codes(record: &Record) -> impl Iterator<Item = &Code> {
    let is_linear = |code: &Code| code.content.symbology.family() == Family::Linear;
    let has_linear = record.codes.iter().any(is_linear);
    let most = if Extra::of(&record.input.path).is_some() { 1 } else { usize::MAX };
    record.codes.iter().filter(move |code| is_linear(code) || !has_linear).take(most)
}
