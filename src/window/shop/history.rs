//! The history: every scan, to be searched.

use eframe::egui::{Align, Label, Layout, RichText, ScrollArea, Sides, TextEdit, Ui};

use super::message::{Message, bad_news, show_message};
use super::row;
use crate::output::terminal_safe;
use crate::shop::history::{self, Entry};
use crate::shop::lookup::ATTRIBUTION;
use crate::shop::receipt::Name;
use crate::shop::till::Till;
use crate::window::dialog::{self, State};
use crate::window::theme::{self, GAP};

const TIME_WIDTH: f32 = 120.0;
/// Of the room that is left for the name and for what came of the scan.
const NAME_SHARE: f32 = 0.5;

#[derive(Default)]
pub struct HistoryView {
    search: String,
    /// As read in `revision` of the till.
    entries: Vec<Entry>,
    revision: Option<u64>,
    /// Places in `entries`.
    found: Vec<usize>,
    has_looked_up_names: bool,
    message: Option<Message>,
}

impl HistoryView {
    pub fn show(&mut self, ui: &mut Ui, till: &Till) -> State {
        let (scope, if_empty) = if till.is_showing_demo() {
            ("Every scan but those of the demo, the newest first.", "The demo keeps no history.")
        } else {
            ("Every scan, the newest first. Changing a list takes none out.", "Nothing has been scanned yet.")
        };
        let size = dialog::table_heading(ui, "History", scope);
        let field =
            dialog::field(ui, "Search by name, number, list or date", TextEdit::singleline(&mut self.search));
        dialog::focus_if_none(&field);
        let is_stale = self.revision.replace(till.view().revision) != self.revision;
        if is_stale {
            self.read(till);
        }
        if is_stale || field.changed() {
            self.found = history::search(&self.entries, &self.search);
        }
        if self.found.is_empty() {
            let advice = if self.entries.is_empty() { if_empty } else { "Nothing matches." };
            dialog::empty_table(ui, size, advice);
        } else {
            let area = ScrollArea::vertical().id_salt("scans").max_height(size.y).min_scrolled_height(size.y);
            let height = ui.spacing().interact_size.y;
            area.auto_shrink(false).show_rows(ui, height, self.found.len(), |ui, visible| {
                self.found[visible].iter().for_each(|&place| entry_row(ui, &self.entries[place]));
            });
        }
        ui.separator();
        show_message(ui, self.message.as_ref());
        let (_, closed) = Sides::new().show(ui, |ui| self.tally(ui), |ui| ui.button("Close").clicked());
        if closed { State::Done } else { State::Open }
    }

    fn read(&mut self, till: &Till) {
        match history::read(till.catalog(), till.region()) {
            Ok(entries) => (self.entries, self.message) = (entries, None),
            Err(error) => self.message = Some(bad_news(error)),
        }
        self.has_looked_up_names = self.entries.iter().any(|entry| matches!(entry.name, Name::LookedUp(_)));
    }

    fn tally(&self, ui: &mut Ui) {
        let (found, all) = (self.found.len(), self.entries.len());
        let share = if found < all { format!("{found} of ") } else { String::new() };
        ui.weak(format!("{share}{all} scan{}", if all == 1 { "" } else { "s" }));
        if self.has_looked_up_names {
            ui.add_space(GAP);
            ui.label(RichText::new(format!("Names in italics are from {ATTRIBUTION}")).small().weak());
        }
    }
}

fn entry_row(ui: &mut Ui, Entry { scan, name, time, .. }: &Entry) {
    let size = eframe::egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        dialog::cell(ui, TIME_WIDTH, RichText::new(time).weak());
        let gap = ui.spacing().item_spacing.x;
        let name_width = NAME_SHARE * (ui.available_width() - dialog::NUMBER_WIDTH - gap);
        let is_bare_text = scan.code.bytes.is_some() && scan.code.gtin().is_none() && name.text().is_none();
        let width = dialog::NUMBER_WIDTH + if is_bare_text { gap + name_width } else { 0.0 };
        // A cell that is too narrow cuts off the end, which in a site's name says whose it is.
        let characters = theme::monospace_characters(ui, width).saturating_sub(1);
        let number = RichText::new(row::number_of_length(&scan.code, characters)).monospace();
        let number = dialog::cell(ui, width, number);
        if is_bare_text {
            number.on_hover_text(terminal_safe(&scan.code.text));
        } else {
            let title = row::title(ui, name, scan.code.symbology.as_deref().unwrap_or("No name"));
            dialog::cell(ui, name_width, title);
        }
        ui.add(Label::new(RichText::new(terminal_safe(&history::outcome(scan))).weak()).truncate());
    });
}
