//! The field for a number that would not be read.

use eframe::egui::{ComboBox, Id, TextEdit, TextStyle, Ui};
use guardbar_codes::{Family, Symbology};

use super::keys::Keys;
use crate::batch::Place;
use crate::window::dialog::{field, is_entered};
use crate::window::folder::command::Command;
use crate::window::folder::item::{Fix, Item};
use crate::window::theme;

const PRODUCT_NUMBER: &str = "Product number";

#[derive(Default)]
pub struct Typing {
    text: String,
    /// `None` for a number with a check digit, whose length tells its symbology.
    symbology: Option<Symbology>,
    problem: Option<String>,
    /// Whether the field has the keyboard, as of the last frame.
    has_focus: bool,
    /// Whether it takes the keyboard when it is next shown.
    pub wants_focus: bool,
}

impl Typing {
    pub fn focused() -> Self {
        Self { wants_focus: true, ..Self::default() }
    }

    /// Call it once a frame, before [`show`](Self::show).
    pub fn free_keys(&mut self) -> Keys {
        match (std::mem::take(&mut self.has_focus), self.text.is_empty()) {
            (false, _) => Keys::All,
            (true, true) => Keys::NoCharacters,
            (true, false) => Keys::None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, item: &Item, place: Place) -> Option<Command> {
        let edit =
            TextEdit::singleline(&mut self.text).id(Id::unique("typed number")).font(TextStyle::Monospace);
        let field = field(ui, "Or type its number", edit);
        if field.changed() {
            self.problem = None;
        }
        let buttons = ui.horizontal(|ui| {
            let keep =
                ui.add_enabled_ui(!self.text.trim().is_empty(), |ui| theme::primary_button(ui, "Keep"));
            self.choose_symbology(ui);
            keep.inner.on_hover_text("Key: Enter").clicked()
        });
        let is_asked = (is_entered(&field) || buttons.inner) && !self.text.trim().is_empty();
        let command = is_asked.then(|| self.take(item, place)).flatten();
        if std::mem::take(&mut self.wants_focus) || is_entered(&field) {
            field.request_focus();
        }
        self.has_focus = field.has_focus();
        if let Some(problem) = &self.problem {
            ui.colored_label(theme::palette(ui).bad, problem);
        }
        command
    }

    fn choose_symbology(&mut self, ui: &mut Ui) {
        let chosen = self.symbology.map_or(PRODUCT_NUMBER, Symbology::name);
        let menu = ComboBox::from_id_salt("typed symbology").selected_text(chosen).show_ui(ui, |ui| {
            ui.selectable_value(&mut self.symbology, None, PRODUCT_NUMBER);
            let holds_text =
                |one: &&Symbology| one.family() == Family::Linear && one.is_drawn() && !one.is_retail();
            for &symbology in Symbology::ALL.iter().filter(holds_text) {
                ui.selectable_value(&mut self.symbology, Some(symbology), symbology.name());
            }
        });
        menu.response.on_hover_text(
            "A product's number is verified by its check digit. Other text is kept as it is typed.",
        );
    }

    fn take(&mut self, item: &Item, place: Place) -> Option<Command> {
        self.problem = Some(match Fix::typed(&self.text, self.symbology, place) {
            Ok(fix) if fix.codes.iter().all(|code| item.has(code)) => {
                "This picture has that code already.".into()
            }
            Ok(fix) => {
                self.text.clear();
                return Some(Command::Add(fix.into()));
            }
            Err(error) => theme::sentence(&format!("{error}.")),
        });
        None
    }
}
