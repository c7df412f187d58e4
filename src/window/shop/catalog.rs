//! The catalogue: search, edit, import and export.

use std::path::PathBuf;

use eframe::egui::{Align, Button, Id, Label, Layout, RichText, ScrollArea, Sides, TextEdit, Ui, vec2};

use super::dialog::{self, State};
use super::editor::Editor;
use super::files::{self, Chosen};
use super::{Message, bad_news, row, show_message};
use crate::output::terminal_safe;
use crate::shop::import::{Import, ImportOptions};
use crate::shop::till::Till;
use crate::shop::{export, number};
use crate::store::Product;
use crate::tables::money::{DecimalSign, Money};
use crate::window::file_dialog::Pending;
use crate::window::theme::{self, GAP};

const WIDTH: f32 = 600.0;
/// The table's share of the window's height, which leaves room for a report under it.
const TABLE_SHARE: f32 = 0.42;
const REPORT_HEIGHT: f32 = 96.0;
const NUMBER_WIDTH: f32 = 130.0;

#[derive(Default)]
pub struct CatalogView {
    search: String,
    /// What the search found, and the revision of the till in which it did.
    found: Vec<Product>,
    revision: Option<u64>,
    editor: Option<Editor>,
    pub(super) message: Option<Message>,
    /// A file that was refused, to be tried again once it is mended or with other options.
    refused: Option<PathBuf>,
    options: ImportOptions,
}

impl CatalogView {
    pub fn show(&mut self, ui: &mut Ui, till: &mut Till, file_dialog: &mut Pending<Chosen>) -> State {
        ui.set_width(WIDTH.min(ui.ctx().content_rect().width() - 4.0 * theme::MARGIN));
        ui.heading("Catalogue");
        ui.weak("Your own names and prices. Every list follows a change at once.");
        ui.add_space(GAP);
        if dialog::field(ui, "Search by name or number", TextEdit::singleline(&mut self.search)).changed() {
            self.revision = None;
        }
        self.refresh(till);
        self.table(ui, till);
        ui.separator();
        if self.message.is_some() {
            let report =
                ScrollArea::vertical().id_salt("report").max_height(REPORT_HEIGHT).auto_shrink([false, true]);
            report.show(ui, |ui| show_message(ui, self.message.as_ref()));
        }
        self.retry(ui, till);
        let (_, closed) = Sides::new().show(
            ui,
            |ui| self.buttons(ui, till, file_dialog),
            |ui| ui.button("Close").clicked(),
        );
        if let Some(editor) = &mut self.editor
            && dialog::modal(ui.ctx(), Id::unique("catalogue entry"), |ui| editor.show(ui, till))
                == State::Done
        {
            self.editor = None;
        }
        if closed { State::Done } else { State::Open }
    }

    fn refresh(&mut self, till: &Till) {
        if self.revision.replace(till.view().revision) == self.revision {
            return;
        }
        let words = self.search.trim().to_lowercase();
        let key = number::written(&self.search).map(|code| code.key).unwrap_or_default();
        let has_words = |text: &str| text.to_lowercase().contains(&words);
        match till.catalog().products() {
            Ok(products) => self.found = products,
            Err(error) => self.message = Some(bad_news(error)),
        }
        self.found.retain(|product| {
            product.key == key || has_words(&product.number) || product.name.as_deref().is_some_and(has_words)
        });
    }

    fn table(&mut self, ui: &mut Ui, till: &mut Till) {
        let size = vec2(ui.available_width(), TABLE_SHARE * ui.ctx().content_rect().height());
        if self.found.is_empty() {
            let advice = if self.search.is_empty() {
                "Nothing here yet. Add a product, or import a spreadsheet\nwith the columns code, name and price."
            } else {
                "Nothing matches."
            };
            ui.add_sized(size, Label::new(RichText::new(advice).weak()).halign(Align::Center));
            return;
        }
        let area = ScrollArea::vertical().id_salt("products").max_height(size.y).min_scrolled_height(size.y);
        area.auto_shrink(false).show_rows(
            ui,
            ui.spacing().interact_size.y,
            self.found.len(),
            |ui, visible| {
                for product in &self.found[visible] {
                    match ui.push_id(&product.key, |ui| product_row(ui, product)).inner {
                        Some(Choice::Edit) => self.editor = Some(Editor::of_product(product)),
                        Some(Choice::Delete) => till.change(|database| database.delete_product(&product.key)),
                        None => {}
                    }
                }
            },
        );
    }

    fn buttons(&mut self, ui: &mut Ui, till: &Till, file_dialog: &mut Pending<Chosen>) {
        if theme::primary_button(ui, "Add a product…").clicked() {
            self.editor = Some(Editor::default());
        }
        if ui.button("Import…").clicked() {
            file_dialog.ask(ui.ctx(), async { files::choose_table().await.map(Chosen::Import) });
        }
        if ui.button("Export…").clicked() {
            let products = till.catalog().products();
            let export =
                files::export("Catalogue".into(), |format, path| export::catalog(&products?, format, path));
            file_dialog.ask(ui.ctx(), export);
        }
    }

    /// The options that the report of a refused file can name.
    fn retry(&mut self, ui: &mut Ui, till: &mut Till) {
        let Some(path) = self.refused.clone() else { return };
        ui.horizontal_wrapped(|ui| {
            ui.label("Decimal sign:");
            ui.radio_value(&mut self.options.hints.decimal, Some(DecimalSign::Point), "Point");
            ui.radio_value(&mut self.options.hints.decimal, Some(DecimalSign::Comma), "Comma");
            ui.add_space(GAP);
            ui.checkbox(&mut self.options.own_codes, "Allow own codes");
            if ui.button("Import again").clicked() {
                self.import(path, till);
            }
        });
        ui.separator();
    }

    pub(super) fn import(&mut self, path: PathBuf, till: &mut Till) {
        match Import::read(&path, self.options) {
            Ok(import) => {
                self.refused = None;
                till.change(|database| import.store(database).map(|report| self.message = Some(Ok(report))));
            }
            Err(error) => (self.refused, self.message) = (Some(path), Some(bad_news(error))),
        }
    }
}

enum Choice {
    Edit,
    Delete,
}

fn product_row(ui: &mut Ui, product: &Product) -> Option<Choice> {
    let number = terminal_safe(&product.number);
    let height = ui.spacing().interact_size.y;
    let words = |ui: &mut Ui| {
        ui.allocate_ui_with_layout(vec2(NUMBER_WIDTH, height), Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(NUMBER_WIDTH);
            ui.add(Label::new(RichText::new(&*number).monospace().weak()).truncate());
        });
        let name = terminal_safe(product.name.as_deref().unwrap_or("No name"));
        ui.add(Button::new(&*name).frame_when_inactive(false).truncate()).clicked().then_some(Choice::Edit)
    };
    let (from_words, from_menu) = Sides::new().shrink_left().truncate().show(ui, words, |ui| {
        let mut choice = None;
        // Clear of the scroll bar.
        ui.add_space(GAP);
        row::menu(ui, &format!("Actions for {number}"), |ui| {
            let (edit, delete) = (ui.button("Name and price…"), ui.button("Delete"));
            choice = edit.clicked().then_some(Choice::Edit).or(delete.clicked().then_some(Choice::Delete));
        });
        ui.label(product.cents.map_or("–".into(), |cents| Money(cents).to_string()));
        choice
    });
    from_words.or(from_menu)
}
