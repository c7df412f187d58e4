//! The list's part of the settings.

use eframe::egui::{RichText, TextEdit, Ui};

use super::announcer::Announcer;
use super::message::{Message, bad_news, show_message};
use crate::shop::forward::Keyboard;
use crate::store::{Settings, Suffix};
use crate::window::theme::{self, GAP};

/// Room for a sign or a three-letter code.
const CURRENCY_WIDTH: f32 = 48.0;
const CURRENCY_CHARACTERS: usize = 4;

#[derive(Default)]
pub struct SettingsView {
    /// Why the switch for typing would not go on.
    typing_refusal: Option<Message>,
}

impl SettingsView {
    pub fn show(&mut self, ui: &mut Ui, settings: &mut Settings, announcer: &mut Announcer) {
        theme::section(ui, "With each scan");
        ui.horizontal(|ui| {
            if ui.checkbox(&mut settings.beep, "Beep").changed() && settings.beep {
                announcer.beeper.beep();
            }
            ui.checkbox(&mut settings.flash, "Flash");
            ui.checkbox(&mut settings.copy_scans, "Copy to the clipboard");
        });
        self.typing(ui, settings, announcer);
        ui.add_space(GAP);
        theme::section(ui, "Names and prices");
        ui.checkbox(&mut settings.look_up_names, "Look up missing names online");
        note(ui, "Sends their numbers to Open Food Facts, whose data is under the Open Database License.");
        ui.horizontal(|ui| {
            let label = ui.label("Currency sign");
            let field = TextEdit::singleline(&mut settings.currency).char_limit(CURRENCY_CHARACTERS);
            ui.add(field.desired_width(CURRENCY_WIDTH)).labelled_by(label.id);
        });
    }

    fn typing(&mut self, ui: &mut Ui, settings: &mut Settings, announcer: &mut Announcer) {
        let switch = ui.checkbox(&mut settings.type_scans, "Type it into the program that has the focus");
        if switch.changed() {
            let refusal = settings.type_scans.then(|| announcer.keyboard().err()).flatten();
            settings.type_scans &= refusal.is_none();
            self.typing_refusal = refusal.map(bad_news);
        }
        show_message(ui, self.typing_refusal.as_ref());
        if settings.type_scans {
            ui.horizontal(|ui| {
                ui.label("Then press");
                for (suffix, label) in
                    [(Suffix::Enter, "Enter"), (Suffix::Tab, "Tab"), (Suffix::None, "Nothing")]
                {
                    ui.radio_value(&mut settings.type_suffix, suffix, label);
                }
            });
            ui.checkbox(&mut settings.type_2d_text, "Type the whole text of a 2D code");
            note(
                ui,
                "Anyone can put a command in a QR Code. While this is off, only its product number is typed.",
            );
            note(
                ui,
                Keyboard::limitation().unwrap_or("Nothing is typed while Guardbar itself has the focus."),
            );
        }
    }
}

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().weak());
}
