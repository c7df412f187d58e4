//! Text as outlines. A letter comes from a font that the user names, else from the built-in ones, else from
//! any that is installed.

mod font;
mod installed;
mod line;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, ensure};
use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};
use font::Font;
use fontique::Blob;
pub use line::{Glyph, Line, Step};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};

/// The largest fonts, collections of Chinese, Japanese and Korean, are under half of this.
const MAX_FONT_BYTES: u64 = 300_000_000;

#[derive(Debug, Clone)]
pub struct Lettering {
    /// In order of preference. Installed ones join as they are needed.
    fonts: RefCell<Vec<Rc<Font>>>,
    /// The lines so far. A sheet sets the same digits and captions again and again.
    lines: RefCell<HashMap<String, Vec<Rc<Glyph>>>>,
}

/// Characters that are shaped together.
struct Run {
    font: Rc<Font>,
    /// `None` while it has only what all scripts share, such as digits.
    script: Option<Script>,
    text: String,
}

impl Default for Lettering {
    /// Hack is first because its even strokes survive a label printer.
    fn default() -> Self {
        let fonts = [HACK_REGULAR, UBUNTU_LIGHT].map(|file| Font::new(Blob::new(Arc::new(file)), 0));
        Self {
            fonts: RefCell::new(fonts.into_iter().flatten().map(Rc::new).collect()),
            lines: RefCell::default(),
        }
    }
}

impl Lettering {
    /// The font in a file, with the others for what it lacks.
    pub fn with_font(path: &Path) -> anyhow::Result<Self> {
        let load = || {
            let file = std::fs::metadata(path)?;
            ensure!(file.is_file() && file.len() <= MAX_FONT_BYTES, "it is not a font file");
            Font::new(std::fs::read(path)?.into(), 0).context("it is not a TrueType or OpenType font")
        };
        let font = load().with_context(|| format!("cannot use the font {}", path.display()))?;
        let mut lettering = Self::default();
        lettering.fonts.get_mut().insert(0, Rc::new(font));
        Ok(lettering)
    }

    /// A line at the origin. Control characters, and any that no font has, are left blank.
    pub(super) fn line(&self, text: &str, size: f32) -> Line {
        let is_set = |character| is_instruction(character) || self.font_with(character).is_some();
        let text: String =
            text.chars().map(|character| if is_set(character) { character } else { ' ' }).collect();
        let glyphs = self.lines.borrow_mut().entry(text.clone()).or_insert_with(|| self.shape(&text)).clone();
        Line { text, glyphs, left: 0.0, baseline: 0.0, size }
    }

    /// The first character that would be left blank though it is meant to be seen.
    pub(super) fn missing(&self, text: &str) -> Option<char> {
        let is_visible = |&character: &char| {
            !character.is_whitespace() && !character.is_control() && !is_instruction(character)
        };
        text.chars().filter(is_visible).find(|&character| self.font_with(character).is_none())
    }

    fn font_with(&self, character: char) -> Option<Rc<Font>> {
        if character.is_control() {
            return None;
        }
        let mut fonts = self.fonts.borrow_mut();
        if !fonts.iter().any(|font| font.has(character)) {
            fonts.push(Rc::new(installed::font_with(character)?));
        }
        fonts.iter().find(|font| font.has(character)).cloned()
    }

    /// From left to right, whichever way its words are read.
    fn shape(&self, text: &str) -> Vec<Rc<Glyph>> {
        if text.is_empty() {
            return Vec::new();
        }
        let (levels, stretches) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        let mut glyphs = Vec::new();
        for stretch in stretches {
            let is_leftwards = levels[stretch.start].is_rtl();
            let mut runs = self.runs(&text[stretch]);
            if is_leftwards {
                runs.reverse();
            }
            glyphs.extend(runs.iter().flat_map(|run| run.font.shape(&run.text, is_leftwards)));
        }
        glyphs
    }

    /// Splits a text where its font or its script changes. A space or a mark stays with the letter before it.
    fn runs(&self, text: &str) -> Vec<Run> {
        let mut runs = Vec::<Run>::new();
        for character in text.chars() {
            let script =
                Some(character.script()).filter(|&it| it != Script::Common && it != Script::Inherited);
            let font = || self.font_with(character).filter(|_| !is_instruction(character));
            let belongs = |run: &Run| match script {
                None => is_instruction(character) || run.font.has(character),
                Some(_) => {
                    run.script.or(script) == script && font().is_none_or(|font| Rc::ptr_eq(&font, &run.font))
                }
            };
            match runs.last_mut().filter(|run| belongs(run)) {
                Some(run) => {
                    run.script = run.script.or(script);
                    run.text.push(character);
                }
                None => runs.extend(font().map(|font| Run { font, script, text: character.into() })),
            }
        }
        runs
    }
}

/// Soft hyphens, joiners, marks of direction and variation selectors: they guide the shaping, unseen.
fn is_instruction(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
            | '\u{fe00}'..='\u{fe0f}' | '\u{feff}'
    )
}

/// These need installed fonts: see scripts/system-packages.
#[cfg(test)]
mod tests {
    use super::*;

    fn glyphs(text: &str) -> Vec<Rc<Glyph>> {
        let lettering = Lettering::default();
        assert_eq!(lettering.missing(text), None, "no installed font has this");
        lettering.line(text, 1.0).glyphs
    }

    fn from_the_left(text: &str) -> String {
        glyphs(text).iter().map(|glyph| glyph.text.as_str()).collect()
    }

    #[test]
    fn chinese_comes_from_an_installed_font_and_latin_from_ours() {
        let (mixed, latin) = (glyphs("A绿茶"), glyphs("A"));
        assert!(mixed.len() == 3 && mixed.iter().all(|glyph| glyph.outline.is_some()));
        assert_eq!((mixed[0].advance, mixed[1].advance), (latin[0].advance, 1.0));
    }

    #[test]
    fn hebrew_runs_leftwards_around_a_number_that_does_not() {
        assert_eq!(from_the_left("תה 250 גרם"), "םרג 250 הת");
        assert_eq!(from_the_left("Tea: תה"), "Tea: הת");
    }

    #[test]
    fn arabic_letters_join_unless_told_not_to() {
        let first = |text| format!("{:?}", glyphs(text).last().unwrap().outline);
        assert_ne!(first("عس"), first("ع"));
        assert_eq!(first("ع\u{200c}س"), first("ع"));
    }

    #[test]
    fn what_no_font_has_is_named_and_a_control_character_is_a_space() {
        assert_eq!(Lettering::default().missing("a\u{200f}\n\u{40000}"), Some('\u{40000}'));
        assert_eq!(from_the_left("a\u{1d}b"), "a b");
    }
}
