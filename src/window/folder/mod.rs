//! The Folder view: read a folder of photos, look through the results, and export them.

mod background;
mod detail;
mod grid;
mod job;
mod listing;
mod thumbnails;
mod toolbar;
mod zoom;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use detail::Detail;
use eframe::egui::{CentralPanel, Panel, Ui};
use job::Job;
use listing::Listing;
use thumbnails::Thumbnails;

use super::dropping::drop_or_paste;
use super::file_dialog::{self, FileDialog, Pending};
use super::theme;
use crate::batch::{Layout, Results};
use crate::meaning;
use crate::output::{self, Format, Target};
use crate::shot::Shot;

/// How often new results are taken in while a folder is read.
const REFRESH_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct FolderView {
    folder: Option<OpenFolder>,
    dialog: Pending<Chosen>,
}

/// What came of a file dialog.
enum Chosen {
    Folders(Vec<PathBuf>),
    Export(PathBuf),
}

struct OpenFolder {
    paths: Vec<PathBuf>,
    job: Job,
    listing: Listing,
    thumbnails: Thumbnails,
    detail: Option<Detail>,
    /// The record whose tile gets the keyboard back when its photo is closed.
    return_to: Option<usize>,
    /// The record whose tile last had the keyboard.
    focused: Option<usize>,
    /// How the last export went, or why the reading stopped.
    notice: Option<Result<String, String>>,
}

/// What the user asked for. It is done after the frame is drawn.
enum Command {
    Choose,
    Cancel,
    ReadAgain,
    Export(&'static str),
    /// Show the photo of the record with this index.
    Show(usize),
    Back,
    Learn(Arc<Shot>),
}

impl FolderView {
    /// Starts to read these folders and files, in place of what was open.
    pub fn open(&mut self, paths: Vec<PathBuf>) {
        self.folder = Some(OpenFolder {
            job: Job::start(paths.clone()),
            paths,
            listing: Listing::default(),
            thumbnails: Thumbnails::default(),
            detail: None,
            return_to: None,
            focused: None,
            notice: None,
        });
    }

    /// Acts on a file dialog that has closed, also while another view is shown.
    pub fn take_answer(&mut self) -> anyhow::Result<()> {
        match (self.dialog.answer()?, &mut self.folder) {
            (Some(Chosen::Folders(folders)), _) => self.open(folders),
            (Some(Chosen::Export(path)), Some(folder)) => folder.export(&path),
            _ => {}
        }
        Ok(())
    }

    /// Draws the view, and gives a shot that the user wants to see in the Learn view.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Arc<Shot>> {
        let command = match &mut self.folder {
            Some(folder) => folder.show(ui),
            None => invitation(ui),
        };
        let command = command?;
        ui.ctx().request_repaint();
        match (command, &mut self.folder) {
            (Command::Learn(shot), _) => return Some(shot),
            (Command::Choose, _) => {
                let folders = file_dialog::folders(FileDialog::new());
                self.dialog.ask(ui.ctx(), async { folders.await.map(Chosen::Folders) });
            }
            (Command::ReadAgain, Some(folder)) => {
                let paths = folder.paths.clone();
                self.open(paths);
            }
            (Command::Cancel, Some(folder)) => folder.job.cancel(),
            (Command::Export(extension), Some(_)) => self.dialog.ask(ui.ctx(), choose_export(extension)),
            (Command::Show(index), Some(folder)) => {
                folder.detail = Some(Detail::new(index, folder.listing.record(index).clone()));
            }
            (Command::Back, Some(folder)) => {
                folder.return_to = folder.detail.take().map(|detail| detail.index)
            }
            (_, None) => {}
        }
        None
    }
}

impl OpenFolder {
    fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        for result in self.job.take_results() {
            match result {
                Ok(record) => self.listing.add(record),
                Err(error) => self.notice = Some(Err(format!("Cannot read the folder: {error:#}"))),
            }
        }
        if self.job.is_running() {
            ui.ctx().request_repaint_after(REFRESH_INTERVAL);
        }
        if let Some(detail) = &mut self.detail {
            return detail.show(ui, &self.listing);
        }
        let bar = Panel::top("folder toolbar").frame(theme::panel(ui)).show(ui, |ui| toolbar::show(ui, self));
        let page = CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| grid::show(ui, self));
        bar.inner.or(page.inner)
    }

    /// Writes the records that the filter and the search leave, as `guardbar scan --output` would.
    fn export(&mut self, path: &Path) {
        let write = || {
            let layout = Layout {
                format: Format::choose(None, Some(path)),
                raw: false,
                region: meaning::region(None)?,
            };
            let mut results = Results::whole(layout, &Target::for_text(path, &[])?)?;
            self.listing.shown().iter().try_for_each(|&index| results.write(self.listing.record(index)))?;
            results.finish(true)
        };
        self.notice = Some(match write() {
            Ok(()) => Ok(format!(
                "Exported {} of {} files to {}",
                self.listing.shown().len(),
                self.listing.tally().total(),
                shown_path(path)
            )),
            Err(error) => Err(format!("Not exported: {error:#}")),
        });
    }
}

async fn choose_export(extension: &str) -> Option<Chosen> {
    let dialog = FileDialog::new().add_filter(extension.to_uppercase(), &[extension]);
    let path = file_dialog::save(dialog.set_file_name(format!("barcodes.{extension}"))).await?;
    let is_named = Format::choose(None, Some(&path)) != Format::Text;
    Some(Chosen::Export(if is_named { path } else { path.with_added_extension(extension) }))
}

fn invitation(ui: &mut Ui) -> Option<Command> {
    let advice = &format!(
        "Choose a folder, or {} one here. Guardbar reads every picture in it and in the folders below, \
         and changes nothing.",
        drop_or_paste()
    );
    let page = CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| {
        theme::empty_state(ui, "Read a folder of photos", advice, |ui| {
            theme::primary_button(ui, "Choose folder…")
        })
    });
    page.inner.clicked().then_some(Command::Choose)
}

fn shown_path(path: &Path) -> String {
    output::terminal_safe(&output::path_text(path)).into()
}

#[cfg(test)]
mod tests;
