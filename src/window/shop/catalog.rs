//! The catalogue: search, edit, import and export.

use std::path::PathBuf;

use eframe::egui::{Button, Id, RichText, ScrollArea, Sides, TextEdit, Ui, Vec2};

use super::editor::Editor;
use super::files::{self, Chosen};
use super::message::{Message, bad_news, show_message};
use super::row;
use crate::make::MAX_LABELS;
use crate::output::choice::{self, Choice};
use crate::output::terminal_safe;
use crate::shop::import::{Import, ImportOptions};
use crate::shop::till::Till;
use crate::shop::{export, number};
use crate::store::Product;
use crate::tables::money::Money;
use crate::window::dialog::{self, State};
use crate::window::file_dialog::Pending;
use crate::window::theme::{self, GAP};

/// The report of an import, and a row of choices under it, take their room from the table.
const REPORT_HEIGHT: f32 = 96.0;

#[derive(Default)]
pub struct CatalogView {
    search: String,
    /// What the search found, and the revision of the till in which it did.
    found: Vec<Product>,
    revision: Option<u64>,
    editor: Option<Editor>,
    pub(super) message: Option<Message>,
    /// A file that was refused, to be tried again once it is mended, and the choices that would help.
    refused: Option<(PathBuf, Vec<Choice>)>,
    options: ImportOptions,
    /// The height of the report, as last drawn.
    report_height: f32,
    /// The products that the user has just asked labels for.
    pub(super) to_label: Option<Vec<Product>>,
}

impl CatalogView {
    pub fn show(&mut self, ui: &mut Ui, till: &mut Till, file_dialog: &mut Pending<Chosen>) -> State {
        let mut size = dialog::table_heading(
            ui,
            "Catalogue",
            "Your own names and prices. Every list follows a change at once.",
        );
        size.y = (size.y - self.report_height).max(0.0);
        let field = dialog::field(ui, "Search by name or number", TextEdit::singleline(&mut self.search));
        if self.revision.is_none() {
            dialog::focus_if_none(&field);
        }
        if field.changed() {
            self.revision = None;
        }
        self.refresh(till);
        self.table(ui, till, size);
        ui.separator();
        self.report(ui, till);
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

    fn table(&mut self, ui: &mut Ui, till: &mut Till, size: Vec2) {
        if self.found.is_empty() {
            let advice = if self.search.is_empty() {
                "Nothing here yet. Add a product, or import a spreadsheet\nwith the columns code, name and price."
            } else {
                "Nothing matches."
            };
            return dialog::empty_table(ui, size, advice);
        }
        let area = ScrollArea::vertical().id_salt("products").max_height(size.y).min_scrolled_height(size.y);
        area.auto_shrink(false).show_rows(
            ui,
            ui.spacing().interact_size.y,
            self.found.len(),
            |ui, visible| {
                for product in &self.found[visible] {
                    match ui.push_id(&product.key, |ui| product_row(ui, product)).inner {
                        Some(Action::Label) => self.to_label = Some(vec![product.clone()]),
                        Some(Action::Edit) => self.editor = Some(Editor::of_product(product)),
                        Some(Action::Delete) => {
                            let key = product.key.clone();
                            till.change(move |database| database.delete_product(&key));
                        }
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
        let labels = ui.add_enabled((1..=MAX_LABELS).contains(&self.found.len()), Button::new("Make labels"));
        let limit = format!("For up to {MAX_LABELS} products that the search shows");
        if labels
            .on_hover_text("For the products that the search shows")
            .on_disabled_hover_text(limit)
            .clicked()
        {
            self.to_label = Some(self.found.clone());
        }
    }

    fn report(&mut self, ui: &mut Ui, till: &mut Till) {
        let top = ui.cursor().top();
        if self.message.is_some() {
            let area = ScrollArea::vertical()
                .id_salt("report")
                .max_height(REPORT_HEIGHT)
                .min_scrolled_height(REPORT_HEIGHT);
            area.auto_shrink([false, true]).show(ui, |ui| show_message(ui, self.message.as_ref()));
        }
        if let Some((path, choices)) = self.refused.clone() {
            if ui.horizontal_wrapped(|ui| offer(ui, &choices, &mut self.options)).inner {
                self.import(path, till);
            }
            ui.separator();
        }
        self.report_height = ui.cursor().top() - top;
    }

    pub(super) fn import(&mut self, path: PathBuf, till: &mut Till) {
        match Import::read(&path, self.options) {
            Ok(import) => {
                self.refused = None;
                self.message = till.change(move |database| import.store(database)).map(Ok);
            }
            Err(error) => {
                self.refused = Some((path, choice::of(&error).to_vec()));
                self.message = Some(bad_news(error));
            }
        }
    }
}

/// Buttons that settle a refused import. Returns whether to try it again.
fn offer(ui: &mut Ui, choices: &[Choice], options: &mut ImportOptions) -> bool {
    let mut is_chosen = false;
    if choices.contains(&Choice::DecimalSign) {
        for (sign, label) in dialog::DECIMAL_SIGNS {
            if ui.button(label).clicked() {
                (options.hints.decimal, is_chosen) = (Some(sign), true);
            }
        }
    }
    if choices.contains(&Choice::OwnCodes) && ui.button("These numbers are my own codes").clicked() {
        (options.own_codes, is_chosen) = (true, true);
    }
    ui.button("Import again").on_hover_text("Once you have mended the file").clicked() || is_chosen
}

#[derive(Clone, Copy)]
enum Action {
    Edit,
    Label,
    Delete,
}

fn product_row(ui: &mut Ui, product: &Product) -> Option<Action> {
    let number = terminal_safe(&product.number);
    let words = |ui: &mut Ui| {
        dialog::cell(ui, dialog::NUMBER_WIDTH, RichText::new(&*number).monospace().weak());
        let name = match &product.name {
            Some(name) => RichText::new(terminal_safe(name)),
            None => RichText::new("Add name").color(theme::palette(ui).accent),
        };
        ui.add(Button::new(name).frame_when_inactive(false).truncate()).clicked().then_some(Action::Edit)
    };
    let (from_words, from_rest) = Sides::new().shrink_left().truncate().show(ui, words, |ui| {
        let mut action = None;
        // Clear of the scroll bar.
        ui.add_space(GAP);
        row::menu(ui, &format!("Actions for {number}"), |ui| {
            for (label, choice) in [
                ("Name and price…", Action::Edit),
                ("Make labels", Action::Label),
                ("Delete", Action::Delete),
            ] {
                if ui.button(label).clicked() {
                    action = Some(choice);
                }
            }
        });
        match product.cents {
            Some(cents) => _ = ui.label(Money(cents).to_string()),
            None if ui.link("Add price").clicked() => action = Some(Action::Edit),
            None => {}
        }
        action
    });
    from_words.or(from_rest)
}
