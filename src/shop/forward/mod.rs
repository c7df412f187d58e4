//! Hands scans to other programs, by the clipboard or the keyboard.

#[cfg(any(windows, target_os = "macos"))]
mod native;
#[cfg(not(any(windows, target_os = "macos")))]
mod x11;

use anyhow::Context;
#[cfg(any(windows, target_os = "macos"))]
use native::Typist;
#[cfg(not(any(windows, target_os = "macos")))]
use x11::Typist;

use crate::output::is_control;
use crate::store::Suffix;

/// The text without control characters and invisible ones. A barcode can hold Enter, Escape or Ctrl+C, and another
/// program would obey them.
pub fn printable(text: &str) -> String {
    // The soft hyphen and the spaces of no width. Joiners stay, as some scripts need them.
    const INVISIBLE: [char; 4] = ['\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'];
    text.chars().filter(|&character| !is_control(character) && !INVISIBLE.contains(&character)).collect()
}

/// The system clipboard. On Linux, what was copied lasts only as long as this value, unless the
/// desktop has a clipboard manager.
pub struct Clipboard(arboard::Clipboard);

impl Clipboard {
    pub fn open() -> anyhow::Result<Self> {
        arboard::Clipboard::new()
            .ok()
            .map(Self)
            .context("cannot copy scans: this desktop gives no access to a clipboard")
    }

    pub fn copy(&mut self, text: &str) -> anyhow::Result<()> {
        self.0.set_text(printable(text)).context("cannot copy the scan")
    }
}

/// Types into the program that has the focus, as a USB scanner does.
pub struct Keyboard(Typist);

impl Keyboard {
    pub fn open() -> anyhow::Result<Self> {
        Typist::open().map(Self).context("cannot type into other programs")
    }

    /// What keeps typing from reaching every program here, if anything does.
    pub fn limitation() -> Option<&'static str> {
        is_wayland().then_some(
            "Wayland does not permit typing into other programs, except those that run through XWayland. \
             For the rest, copy scans instead.",
        )
    }

    pub fn type_line(&mut self, text: &str, suffix: Suffix) -> anyhow::Result<()> {
        let text = printable(text);
        if text.is_empty() {
            return Ok(());
        }
        self.0.type_line(&text, suffix).context("cannot type the scan")
    }
}

pub fn is_wayland() -> bool {
    std::env::var_os("WAYLAND_DISPLAY").is_some_and(|display| !display.is_empty())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_printable_characters_are_passed_on() {
        assert_eq!(super::printable("a\r\nb\t\u{1b}[1m \u{3}\u{1d}\u{7f}\u{9b}é"), "ab[1m é");
        assert_eq!(super::printable("a\u{202e}b\u{2028}c\u{200b}d\u{200c}"), "abcd\u{200c}");
    }
}
