//! The bar under the preview, from which the pages go to a file or to a printer.

use std::path::{Path, PathBuf};

use eframe::egui::{Align2, Button, Context, Id, Label, RichText, TextEdit, Ui, UiBuilder};

use super::job::{Job, sentence};
use crate::make::{self, Format, Spooler};
use crate::output::{Target, path_text};
use crate::window::dialog::{State, confirm, modal};
use crate::window::file_dialog::{self, FileDialog, Pending};
use crate::window::theme::{self, GAP};

/// Of the button after the folder's field.
const CHOOSE_WIDTH: f32 = 90.0;

/// Good news or bad.
type Report = Result<String, String>;

pub struct Output {
    pub folder: String,
    /// The folder in which a file was just saved, until the settings take it.
    pub used_folder: Option<String>,
    pub spooler: Spooler,
    /// How the last saving, printing or opening went.
    pub report: Option<Report>,
    folder_dialog: Pending<PathBuf>,
    /// The system may take seconds to list its printers, and to take a job.
    listing: Pending<Vec<String>>,
    sending: Pending<Report>,
    /// The printers, while the user chooses among them.
    printers: Option<Vec<String>>,
    /// The one last chosen. `None` is the PDF viewer.
    printer: Option<String>,
}

impl Default for Output {
    fn default() -> Self {
        let folders = directories::UserDirs::new();
        let folder = folders.as_ref().map_or(Path::new("."), |folders| {
            folders.document_dir().filter(|documents| documents.is_dir()).unwrap_or(folders.home_dir())
        });
        Self {
            folder: folder.display().to_string(),
            used_folder: None,
            spooler: Spooler::default(),
            report: None,
            folder_dialog: Pending::default(),
            listing: Pending::default(),
            sending: Pending::default(),
            printers: None,
            printer: None,
        }
    }
}

impl Output {
    pub fn show(&mut self, ui: &mut Ui, job: Option<&Job>) {
        self.take_answers(ui.ctx(), job);
        // The bar grows upwards, so news above the buttons leaves them under the pointer.
        if let Some(report) = &self.report {
            let (text, colour) = match report {
                Ok(news) => (news, theme::palette(ui).good),
                Err(problem) => (problem, theme::palette(ui).bad),
            };
            ui.add(Label::new(RichText::new(text).color(colour)).wrap());
        }
        // Their ids must not depend on whether there is news, or the keyboard would lose its place.
        ui.scope_builder(UiBuilder::new().scope_id(Id::unique("make output")), |ui| {
            ui.horizontal(|ui| self.folder_field(ui));
            ui.horizontal(|ui| self.buttons(ui, job));
        });
        if let Some((printers, job)) = self.printers.take().zip(job)
            && modal(ui.ctx(), Id::unique("print"), |ui| self.choose_printer(ui, &printers, job))
                == State::Open
        {
            self.printers = Some(printers);
        }
    }

    fn take_answers(&mut self, context: &Context, job: Option<&Job>) {
        match self.folder_dialog.answer() {
            Ok(Some(folder)) => self.folder = folder.display().to_string(),
            Ok(None) => {}
            Err(_) => {
                self.report = Some(Err("This desktop has no file dialog. Type the folder below.".into()))
            }
        }
        if let Ok(Some(report)) = self.sending.answer() {
            self.report = Some(report);
        }
        if let (Ok(Some(printers)), Some(job)) = (self.listing.answer(), job) {
            self.report = None;
            self.printer =
                self.printer.take().filter(|last| printers.contains(last)).or(printers.first().cloned());
            if printers.is_empty() {
                self.send(context, job);
            } else {
                self.printers = Some(printers);
            }
        }
    }

    fn folder_field(&mut self, ui: &mut Ui) {
        let (label, height) = (ui.weak("Save in"), ui.spacing().interact_size.y);
        let field = TextEdit::singleline(&mut self.folder).align(Align2::LEFT_CENTER);
        ui.add_sized([ui.available_width() - CHOOSE_WIDTH - GAP, height], field).labelled_by(label.id);
        if ui.add_sized([CHOOSE_WIDTH, height], Button::new("Choose…")).clicked() {
            self.folder_dialog
                .ask(ui.ctx(), file_dialog::folder(FileDialog::new().set_directory(&self.folder)));
        }
    }

    fn buttons(&mut self, ui: &mut Ui, job: Option<&Job>) {
        if ui.add_enabled_ui(job.is_some(), |ui| theme::primary_button(ui, "Print…")).inner.clicked() {
            let spooler = self.spooler.clone();
            self.listing.ask(ui.ctx(), async move { Some(spooler.printers()) });
            self.report = Some(Ok("Looking for printers…".into()));
        }
        for format in Format::ALL {
            let job = job.filter(|job| format == Format::Pdf || job.pages.len() == 1);
            let button = Button::new(format!("Save {}", format.extension().to_uppercase()));
            let clicked = ui.add_enabled(job.is_some(), button).clicked();
            if let Some(job) = job.filter(|_| clicked) {
                let saved = self.save(job, format);
                self.report = Some(
                    saved.map(|path| format!("Saved {}", path_text(&path))).map_err(|error| sentence(&error)),
                );
            }
        }
    }

    fn save(&mut self, job: &Job, format: Format) -> anyhow::Result<PathBuf> {
        let folder = Path::new(self.folder.trim());
        let file = job.save(folder, format)?;
        self.used_folder = Some(std::path::absolute(folder)?.display().to_string());
        Ok(file)
    }

    fn choose_printer(&mut self, ui: &mut Ui, printers: &[String], job: &Job) -> State {
        ui.heading("Print");
        ui.weak(&job.description);
        for printer in printers {
            ui.radio_value(&mut self.printer, Some(printer.clone()), printer);
        }
        ui.radio_value(&mut self.printer, None, "Through the PDF viewer, to choose a tray or pages");
        let context = ui.ctx().clone();
        confirm(ui, if self.printer.is_some() { "Send" } else { "Open" }, false, || {
            self.send(&context, job);
            true
        })
    }

    fn send(&mut self, context: &Context, job: &Job) {
        let started = match self.printer.clone() {
            Some(printer) => self.send_to_printer(context, job, printer),
            None => self.send_to_viewer(context, job),
        };
        self.report = started.err().map(|error| Err(sentence(&error)));
    }

    fn send_to_printer(&mut self, context: &Context, job: &Job, printer: String) -> anyhow::Result<()> {
        let (folder, spooler, paper) = (tempfile::tempdir()?, self.spooler.clone(), job.paper);
        let pdf = folder.path().join("labels.pdf");
        make::save(&job.pages, &Target::new(&pdf, &[])?)?;
        self.sending.ask(context, async move {
            let sent = spooler.print(&pdf, &printer, paper);
            drop(folder);
            Some(sent.map(|()| format!("Sent to {printer}")).map_err(|error| sentence(&error)))
        });
        Ok(())
    }

    /// The file is kept in the user's folder: a viewer reads it when it likes, and a confined one cannot
    /// read our temporary files.
    fn send_to_viewer(&mut self, context: &Context, job: &Job) -> anyhow::Result<()> {
        let (pdf, spooler) = (self.save(job, Format::Pdf)?, self.spooler.clone());
        self.sending.ask(context, async move {
            let name = path_text(&pdf);
            Some(match spooler.open(&pdf) {
                true => Ok(format!("Opened {name}. Print it there at 100%, not fitted to the page.")),
                false => Err(format!("No PDF viewer opened. Print {name} yourself, at 100%.")),
            })
        });
        Ok(())
    }
}
