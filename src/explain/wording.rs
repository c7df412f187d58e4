//! What a code holds and means, in words for people.

use guardbar_codes::meaning::{Code, Kind, Meaning, Region, bracketed};
use guardbar_codes::{Content, Family, Sequence, Symbology};
use guardbar_vision::Detection;

use super::link::Link;
use crate::output::{shortened, terminal_safe};

pub fn of(detection: &Detection, region: Option<&Region>) -> Meaning {
    of_content(&detection.content(), detection.addon.as_deref(), region)
}

pub fn of_content(content: &Content, addon: Option<&str>, region: Option<&Region>) -> Meaning {
    let mut code = Code::from(content);
    code.addon = addon;
    Meaning::of(code, region)
}

/// What a meaning states, as labels and values. `shown` is the number that people already see.
pub fn statements(meaning: &Meaning, shown: &str) -> Vec<(String, String)> {
    let fields = meaning.fields.iter().map(|field| (field.title(), field.value.clone()));
    let issuer = meaning.issuer.map(|issuer| ("GS1 prefix".to_owned(), issuer.to_owned()));
    let other_spellings = meaning.spellings.iter().filter(|spelling| spelling.value != shown);
    let facts =
        meaning.facts.iter().chain(other_spellings).map(|fact| (fact.label.to_owned(), fact.value.clone()));
    fields.chain(issuer).chain(facts).collect()
}

/// The link in a 2D code. A part of a longer message may break off in the middle of the site's name.
pub fn link(content: &Content) -> Option<Link> {
    let is_whole_2d = content.symbology.family() == Family::Matrix && content.sequence.is_none();
    Link::of(&content.text).filter(|_| is_whole_2d)
}

/// The name of the Wi-Fi network or the contact that `meaning` is of, if it is of one.
pub fn card_name(meaning: &Meaning) -> Option<&str> {
    meaning.facts.first().filter(|_| meaning.kind == Kind::Text).map(|name| &*name.value)
}

/// The same for what a code holds. Only a 2D code can be a card, so no other is explained to find out.
pub fn name_on_card(content: &Content) -> Option<String> {
    let meaning = (content.symbology.family() == Family::Matrix).then(|| of_content(content, None, None))?;
    card_name(&meaning).map(str::to_owned)
}

/// Whether `text` is a link, a Wi-Fi network or a contact, which phones take from a QR Code.
pub fn belongs_in_a_qr_code(text: &str) -> bool {
    Link::of(text).is_some() || name_on_card(&Content::new(Symbology::QrCode, text)).is_some()
}

/// Such as `part 1 of 3`.
pub fn part(sequence: Sequence) -> String {
    format!("part {} of {}", sequence.part, sequence.parts)
}

/// The number of its bytes, if a 2D code holds data that is no text.
pub fn binary_length(content: &Content) -> Option<usize> {
    /// Tab and line ends, and the separators of GS1 fields and of ISO 15434.
    const IN_TEXT: &str = "\t\n\r\x04\x1c\x1d\x1e";
    let is_binary =
        content.text.contains(|character: char| character.is_control() && !IN_TEXT.contains(character));
    content.bytes.as_ref().filter(|_| is_binary).map(Vec::len)
}

/// What stands for a code where there is room for one line of `most` characters: a name, or else its text.
pub fn gist(content: &Content, most: usize) -> String {
    if let Some(Link { host, .. }) = link(content) {
        // The end of a site's name says whose it is.
        let cut = host.len().saturating_sub(most);
        return format!("{}{}", if cut > 0 { "…" } else { "" }, &host[cut..]);
    }
    match name_on_card(content) {
        Some(name) => shortened(terminal_safe(&name).into_owned(), most),
        None => on_one_line(content, most),
    }
}

/// The first `most` characters of its text, with spaces for line breaks.
pub fn on_one_line(content: &Content, most: usize) -> String {
    let text = match binary_length(content) {
        Some(length) => format!("{length} bytes of data"),
        None if content.gs1 && content.sequence.is_none() => bracketed(&content.text),
        None => content.text.trim_end().replace("\r\n", " ").replace(['\n', '\r', '\t'], " "),
    };
    let part = content.sequence.map(|sequence| format!("{}: ", part(sequence))).unwrap_or_default();
    shortened(part + &terminal_safe(&text), most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gist_is_one_short_line_that_keeps_the_end_of_a_host() {
        let gist_of = |text: &str| {
            let mut content = Content::new(Symbology::QrCode, text);
            content.bytes = Some(text.into());
            gist(&content, 14)
        };
        assert_eq!(gist_of("https://bank.example.login.evil.test/x"), "…ogin.evil.test");
        assert_eq!(gist_of("BEGIN:VCARD\r\nVERSION:3.0"), "BEGIN:VCARD VE…");
        assert_eq!(gist_of("WIFI:P:secret;S:Home;;"), "Home");
        assert_eq!(gist_of("a\u{202e}b"), r"a\u{202e}b");
        assert_eq!(gist_of("\0\x01\x02"), "3 bytes of dat…");
    }
}
