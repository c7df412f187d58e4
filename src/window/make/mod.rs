//! The Make view: a form on the left, and what it makes on the right.

mod controls;
mod job;
mod preview;

use std::path::{Path, PathBuf};

use eframe::egui::{Button, CentralPanel, Label, Panel, ScrollArea, TextEdit, Ui, vec2};
use job::{Form, Job};
use preview::Preview;

use super::file_dialog::{self, FileDialog, Pending};
use super::shop::files::choose_table;
use super::theme::{self, GAP};
use crate::make::Format;
use crate::meaning::{self, Meaning, Region};
use crate::output::terminal_safe;

const PANEL_WIDTH: f32 = 340.0;
/// The width of the words beneath the preview.
const WORDS_WIDTH: f32 = 448.0;
/// The room that the preview leaves for each line beneath it.
const FOOTER_ROW: f32 = 30.0;

pub struct MakeView {
    form: Form,
    /// What came of the form; `None` while it is empty.
    job: Option<Result<Job, String>>,
    meaning: Option<Meaning>,
    page: usize,
    preview: Preview,
    folder: String,
    list_dialog: Pending<PathBuf>,
    folder_dialog: Pending<PathBuf>,
    /// How the last saving or opening went.
    report: Option<Result<String, String>>,
}

impl Default for MakeView {
    fn default() -> Self {
        let folders = directories::UserDirs::new();
        let folder = folders.as_ref().map_or(Path::new("."), |folders| {
            folders.document_dir().filter(|documents| documents.is_dir()).unwrap_or(folders.home_dir())
        });
        let folder = folder.display().to_string();
        Self {
            form: Form::default(),
            job: None,
            meaning: None,
            page: 0,
            preview: Preview::default(),
            folder,
            list_dialog: Pending::default(),
            folder_dialog: Pending::default(),
            report: None,
        }
    }
}

impl MakeView {
    pub fn show(&mut self, ui: &mut Ui) {
        let before = self.form.clone();
        self.take_answers();
        Panel::left("make form").frame(theme::panel(ui)).resizable(false).exact_size(PANEL_WIDTH).show(
            ui,
            |ui| {
                ScrollArea::vertical().show(ui, |ui| {
                    self.form(ui);
                    ui.add_space(GAP);
                    ui.separator();
                    self.saving(ui);
                });
            },
        );
        CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| self.result(ui));
        if self.form != before {
            self.remake();
            ui.ctx().request_repaint();
        }
    }

    fn remake(&mut self) {
        self.job = self.form.job().map(|job| job.map_err(|error| sentence(&error)));
        let symbol = self.job.iter().flatten().find_map(|job| job.symbol.as_ref());
        // A fault in the user's layouts is reported where the region is chosen.
        let region = || -> Option<Region> { meaning::region(None).ok()? };
        self.meaning = symbol.map(|symbol| Meaning::of(symbol.code(), region().as_ref()));
        self.report = None;
        self.preview.forget();
    }

    fn form(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.form.is_sheet, false, "One barcode");
            ui.selectable_value(&mut self.form.is_sheet, true, "Label sheet");
        });
        ui.add_space(GAP);
        if self.form.is_sheet {
            controls::list(ui, &mut self.form);
            if ui.button("Open a list…").clicked() {
                self.list_dialog.ask(ui.ctx(), choose_table());
            }
        } else {
            controls::single(ui, &mut self.form);
        }
        ui.add_space(GAP);
        controls::options(ui, &mut self.form);
    }

    /// Acts on the file dialogs that have closed.
    fn take_answers(&mut self) {
        if let Some(list) = self.list_dialog.answer().transpose() {
            let opened = list.and_then(|path| self.form.open_list(&path));
            self.report = opened.err().map(|error| Err(sentence(&error)));
        }
        match self.folder_dialog.answer() {
            Ok(Some(folder)) => self.folder = folder.display().to_string(),
            Ok(None) => {}
            Err(_) => {
                self.report = Some(Err("This desktop has no file dialog. Type the folder above.".into()))
            }
        }
    }

    fn saving(&mut self, ui: &mut Ui) {
        controls::field(ui, "Folder to save in", TextEdit::singleline(&mut self.folder));
        if ui.button("Choose a folder…").clicked() {
            self.folder_dialog
                .ask(ui.ctx(), file_dialog::folder(FileDialog::new().set_directory(&self.folder)));
        }
        ui.add_space(GAP);
        let job = self.job.iter().flatten().next();
        ui.horizontal(|ui| {
            for format in Format::ALL {
                let label = format!("Save {}", format.extension().to_uppercase());
                let job = job.filter(|job| format == Format::Pdf || job.pages.len() == 1);
                let button = match job {
                    Some(_) if format == Format::Pdf => theme::primary_button(ui, &label),
                    _ => ui.add_enabled(job.is_some(), Button::new(label)),
                };
                if let Some(job) = job.filter(|_| button.clicked()) {
                    let saved = job.save(&PathBuf::from(self.folder.trim()), format);
                    self.report = Some(
                        saved
                            .map(|path| format!("Saved {}", path.display()))
                            .map_err(|error| sentence(&error)),
                    );
                }
            }
        });
        match &self.report {
            Some(Ok(news)) => drop(ui.colored_label(theme::palette(ui).good, news)),
            Some(Err(problem)) => drop(ui.colored_label(theme::palette(ui).bad, problem)),
            None => {}
        }
    }

    fn result(&mut self, ui: &mut Ui) {
        match &self.job {
            Some(Ok(_)) => self.pages(ui),
            Some(Err(problem)) => theme::empty_state(ui, "This cannot be made yet", problem, |_| {}),
            None if self.form.is_sheet => theme::empty_state(
                ui,
                "Print a sheet of labels",
                "Type a number and a caption on each line, or paste two columns from a spreadsheet. \
                 Numbers that begin with 2 are free for a shop's own goods.",
                |_| {},
            ),
            None => theme::empty_state(
                ui,
                "Make a barcode",
                "Type a product number, an ISBN, a link or any text.\nA missing check digit is added.",
                |_| {},
            ),
        }
    }

    fn pages(&mut self, ui: &mut Ui) {
        let Some(Ok(job)) = &self.job else { return };
        self.page = self.page.min(job.pages.len() - 1);
        let footer_rows = 1 + job.notes.len() + usize::from(job.pages.len() > 1);
        let room = ui.available_size() - vec2(0.0, GAP + FOOTER_ROW * footer_rows as f32);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.vertical_centered(|ui| {
                self.preview.show(ui, &job.pages[self.page], room);
                ui.add_space(GAP);
                ui.weak(terminal_safe(&job.description));
                for note in &job.notes {
                    ui.colored_label(theme::palette(ui).warning, format!("Note: {note}"));
                }
            });
            ui.vertical_centered(|ui| {
                ui.set_max_width(WORDS_WIDTH.min(ui.available_width()));
                if job.pages.len() > 1 && turn_pages(ui, &mut self.page, job.pages.len()) {
                    self.preview.forget();
                }
                if let Some((meaning, symbol)) = self.meaning.as_ref().zip(job.symbol.as_ref()) {
                    ui.add_space(GAP);
                    theme::card(ui, |ui| {
                        ui.vertical(|ui| super::meaning::show_meaning(ui, meaning, symbol.text()))
                    });
                }
            });
        });
    }
}

/// Returns whether the page changed.
fn turn_pages(ui: &mut Ui, page: &mut usize, count: usize) -> bool {
    let before = *page;
    ui.columns_const(|[back, place, forward]| {
        let size = vec2(place.available_width(), place.spacing().interact_size.y);
        let button = |ui: &mut Ui, label: &str, enabled| {
            usize::from(
                ui.add_enabled_ui(enabled, |ui| ui.add_sized(size, Button::new(label))).inner.clicked(),
            )
        };
        *page -= button(back, "Previous page", before > 0);
        place.add_sized(size, Label::new(format!("Page {} of {count}", before + 1)));
        *page += button(forward, "Next page", before + 1 < count);
    });
    *page != before
}

/// An error, which is worded for the command line, as a sentence.
fn sentence(error: &anyhow::Error) -> String {
    theme::sentence(&format!("{error:#}."))
}

#[cfg(test)]
mod tests;
