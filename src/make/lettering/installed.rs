//! Finds an installed font for a letter that the built-in fonts lack.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use fontique::{
    Blob, Collection, CollectionOptions, FallbackKey, GenericFamily, Language, Query, QueryStatus, Script,
    SourceCache,
};
use unicode_script::UnicodeScript;

use super::font::Font;

/// A font's file, and its place in that.
type Found = (Blob<u8>, u32);

/// Listing the fonts takes a moment, so it is done once, and only if a text needs it.
static INSTALLED: LazyLock<Mutex<Installed>> = LazyLock::new(|| {
    let collection = Collection::new(CollectionOptions { shared: false, system_fonts: true });
    Mutex::new(Installed { collection, files: SourceCache::default(), answers: HashMap::new() })
});

struct Installed {
    collection: Collection,
    files: SourceCache,
    /// The Make view asks again at every key, and to find none is to open them all.
    answers: HashMap<char, Option<Found>>,
}

pub fn font_with(character: char) -> Option<Font> {
    let mut installed = INSTALLED.lock().unwrap_or_else(PoisonError::into_inner);
    let answer = match installed.answers.get(&character) {
        Some(answer) => answer.clone(),
        None => installed.preferred(character).or_else(|| installed.any(character)),
    };
    installed.answers.insert(character, answer.clone());
    answer.and_then(|(file, index)| Font::new(file, index))
}

impl Installed {
    /// The system's choice. The user's language counts, as Chinese and Japanese draw many signs differently.
    fn preferred(&mut self, character: char) -> Option<Found> {
        let language = sys_locale::get_locale().and_then(|locale| Language::parse(&locale).ok());
        let script = Script::parse(character.script().short_name()).ok()?;
        let mut query = self.collection.query(&mut self.files);
        query.set_families([GenericFamily::SansSerif]);
        query.set_fallbacks(FallbackKey::new(script, language.as_ref()));
        first_with(query, character)
    }

    fn any(&mut self, character: char) -> Option<Found> {
        let mut families: Vec<String> = self.collection.family_names().map(str::to_owned).collect();
        families.sort();
        let mut query = self.collection.query(&mut self.files);
        query.set_families(families.iter().map(String::as_str));
        first_with(query, character)
    }
}

fn first_with(mut query: Query<'_>, character: char) -> Option<Found> {
    /// macOS has a font with a box for every character.
    const NEVER_A_LETTER: char = '\u{10fffd}';
    let mut found = None;
    query.matches_with(|candidate| {
        let font = Font::new(candidate.blob.clone(), candidate.index);
        if font.is_some_and(|font| font.has(character) && !font.has(NEVER_A_LETTER)) {
            found = Some((candidate.blob.clone(), candidate.index));
            return QueryStatus::Stop;
        }
        QueryStatus::Continue
    });
    found
}
