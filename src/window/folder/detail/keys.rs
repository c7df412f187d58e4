//! Buttons that a key presses too.

use eframe::egui::{Button, Key, Modifiers, Ui};

/// Which keys are free, and not part of what is being typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keys {
    All,
    /// The number's field has the keyboard, and is still empty.
    NoCharacters,
    None,
}

impl Keys {
    pub fn button(self, ui: &mut Ui, label: &str, key: Key, enabled: bool) -> bool {
        let button =
            ui.add_enabled(enabled, Button::new(label)).on_hover_text(format!("Key: {}", key.name()));
        button.clicked() || (enabled && self.take(ui, key))
    }

    pub fn take(self, ui: &Ui, key: Key) -> bool {
        let is_character = matches!(key, Key::Num0 | Key::Plus | Key::Minus | Key::B);
        let is_free = self == Self::All || (self == Self::NoCharacters && !is_character);
        is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
    }
}
