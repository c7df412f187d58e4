//! The Make view: a form on the left, and what it makes on the right.

mod controls;
mod job;
mod output;
mod preview;
mod remedies;

use std::path::{Path, PathBuf};

use eframe::egui::{Button, CentralPanel, Frame, Label, Margin, Panel, ScrollArea, Ui, vec2};
use job::{Form, Job, sentence};
use output::Output;
use preview::Preview;
use remedies::Remedy;

use super::file_dialog::{self, FileDialog, Pending};
use super::shop::files::choose_table;
use super::theme::{self, GAP};
use crate::explain::{self, Meaning, Region};
use crate::make::Lettering;
use crate::output::terminal_safe;
use crate::shop::stickers::Stickers;

/// The form's share of the window's width, and the least and the most that this comes to.
const FORM_SHARE: f32 = 0.28;
const FORM_WIDTHS: [f32; 2] = [340.0, 460.0];
/// The width of the words beneath the preview.
const WORDS_WIDTH: f32 = 448.0;
/// The room that the preview leaves for each line beneath it, and for what a number means.
const FOOTER_ROW: f32 = 30.0;
const MEANING_HEIGHT: f32 = 120.0;

#[derive(Default)]
pub struct MakeView {
    form: Form,
    /// The form that `job` came of.
    made: Option<Form>,
    /// `None` while the form is empty.
    job: Option<Result<Job, Refusal>>,
    meaning: Option<Meaning>,
    page: usize,
    preview: Preview,
    output: Output,
    list_dialog: Pending<PathBuf>,
    font_dialog: Pending<PathBuf>,
}

struct Refusal {
    cause: String,
    remedies: Vec<(&'static str, Remedy)>,
}

impl MakeView {
    /// It saves in `folder`, if that is still there.
    pub fn new(folder: Option<&str>) -> Self {
        let mut view = Self::default();
        if let Some(folder) = folder.filter(|folder| Path::new(folder).is_dir()) {
            view.output.folder = folder.into();
        }
        view
    }

    /// The folder in which a file was saved since the last call.
    pub fn take_used_folder(&mut self) -> Option<String> {
        self.output.used_folder.take()
    }

    /// Lays out a sheet for these products.
    pub fn open(&mut self, stickers: Stickers) {
        (self.form.is_sheet, self.form.goods, self.page) = (true, Some(stickers.into()), 0);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.take_answers();
        let width = (FORM_SHARE * ui.available_width()).clamp(FORM_WIDTHS[0], FORM_WIDTHS[1]).round();
        let side = Panel::left("make form").frame(theme::panel(ui)).resizable(false).exact_size(width);
        side.show(ui, |ui| self.form(ui));
        if self.made.as_ref() != Some(&self.form) {
            self.remake();
        }
        let bar = Panel::bottom("make output").frame(theme::panel(ui)).resizable(false);
        bar.show(ui, |ui| self.output.show(ui, self.job.iter().flatten().next()));
        CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| self.result(ui));
    }

    fn remake(&mut self) {
        let refusal = |error| Refusal { cause: sentence(&error), remedies: remedies::of(&self.form, &error) };
        self.job = self.form.job().map(|job| job.map_err(refusal));
        let symbol = self.job.iter().flatten().find_map(|job| job.symbol.as_ref());
        // A fault in the user's layouts is reported where the region is chosen.
        let region = || -> Option<Region> { explain::region(None).ok()? };
        self.meaning = symbol.map(|symbol| Meaning::of(symbol.code(), region().as_ref()));
        (self.made, self.output.report) = (Some(self.form.clone()), None);
        self.preview.forget();
    }

    fn form(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.form.is_sheet, false, "One barcode");
            ui.selectable_value(&mut self.form.is_sheet, true, "Label sheet");
        });
        ui.add_space(GAP);
        if !self.form.is_sheet {
            ScrollArea::vertical().show(ui, |ui| {
                controls::single(ui, &mut self.form);
                ui.add_space(GAP);
                controls::options(ui, &mut self.form);
            });
            return;
        }
        // The options keep their place, and the rows get the rest.
        let frame = Frame::new().inner_margin(Margin { top: GAP as i8, ..Margin::ZERO });
        Panel::bottom("sheet options").frame(frame).resizable(false).show_separator_line(false).show(
            ui,
            |ui| {
                ui.horizontal(|ui| self.sources(ui));
                ui.add_space(GAP);
                controls::options(ui, &mut self.form);
            },
        );
        match &mut self.form.goods {
            Some(goods) => controls::goods(ui, goods),
            None => controls::list(ui, &mut self.form),
        }
    }

    fn sources(&mut self, ui: &mut Ui) {
        if ui.button("Open a spreadsheet…").clicked() {
            self.list_dialog.ask(ui.ctx(), choose_table());
        }
        if self.form.goods.is_some() && ui.button("Type a list").clicked() {
            self.form.goods = None;
        }
    }

    /// Acts on the file dialogs that have closed.
    fn take_answers(&mut self) {
        let list = self.list_dialog.answer().transpose().map(|path| self.form.open_list(&path?));
        let font = self.font_dialog.answer().transpose().map(|path| self.use_font(path?));
        if let Some(Err(error)) = list.or(font) {
            self.output.report = Some(Err(sentence(&error)));
        }
    }

    fn use_font(&mut self, path: PathBuf) -> anyhow::Result<()> {
        Lettering::with_font(&path)?;
        self.form.font = Some(path);
        Ok(())
    }

    fn result(&mut self, ui: &mut Ui) {
        match &self.job {
            Some(Ok(_)) => self.pages(ui),
            Some(Err(Refusal { cause, remedies })) => {
                theme::empty_state(ui, "This cannot be made yet", cause, |ui| {
                    for (label, remedy) in remedies {
                        match remedy {
                            _ if !ui.button(*label).clicked() => {}
                            Remedy::Change(form) => self.form = (**form).clone(),
                            Remedy::ChooseFont => {
                                let dialog = FileDialog::new().add_filter("Fonts", &["ttf", "otf", "ttc"]);
                                self.font_dialog.ask(ui.ctx(), file_dialog::file(dialog));
                            }
                        }
                    }
                })
            }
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
                "Type a product number, an ISBN, a link or any text.",
                |_| {},
            ),
        }
    }

    fn pages(&mut self, ui: &mut Ui) {
        let Some(Ok(job)) = &self.job else { return };
        self.page = self.page.min(job.pages.len() - 1);
        let footer_rows = 1 + job.notes.len() + usize::from(job.pages.len() > 1);
        let meaning_height = if self.meaning.is_some() { MEANING_HEIGHT } else { 0.0 };
        let room = ui.available_size() - vec2(0.0, GAP + FOOTER_ROW * footer_rows as f32 + meaning_height);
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

#[cfg(test)]
mod tests;
