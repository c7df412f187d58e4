//! Draws the Folder view, and does what the user asks of it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context as _;
use eframe::egui::{CentralPanel, Context, Id, Panel, Ui};
use guardbar_vision::Options;

use super::chores::{Chore, Files};
use super::command::{Command, Output, shown_path};
use super::corrections::{Corrections, copies_of};
use super::detail::Detail;
use super::item::Fix;
use super::job::Setup;
use super::open::{Dialog, OpenFolder};
use super::rename::RenameDialog;
use super::to_list::ListDialog;
use super::{grid, toolbar};
use crate::explain::Shot;
use crate::output::data_folder::data_dir;
use crate::window::dialog::{State, modal};
use crate::window::dropping::drop_or_paste;
use crate::window::file_dialog::{self, FileDialog, Pending};
use crate::window::theme;

/// How often new results are taken in while a folder is read.
const REFRESH_INTERVAL: Duration = Duration::from_millis(100);
const NO_DATA_FOLDER: &str = "there is no home folder to keep data in";

pub struct FolderView {
    pub(super) setup: Setup,
    pub(super) folder: Option<OpenFolder>,
    chooser: Pending<Chosen>,
    /// A single file is shown as soon as it is read.
    is_single_file_due: bool,
}

/// What came of a file dialog.
pub enum Chosen {
    Folders(Vec<PathBuf>),
    Place(Output, PathBuf),
}

impl FolderView {
    pub fn new(options: Options) -> Self {
        let setup = Setup { options, extras: Vec::new(), data_folder: data_dir().ok() };
        Self { setup, folder: None, chooser: Pending::default(), is_single_file_due: false }
    }

    /// Starts to read these folders and files, in place of what was open. A chore goes on.
    pub fn open(&mut self, paths: Vec<PathBuf>) {
        self.is_single_file_due = matches!(&paths[..], [file] if file.is_file());
        let chore = self.folder.take().and_then(|folder| folder.chore);
        self.folder = Some(OpenFolder { chore, ..OpenFolder::new(paths, self.setup.clone()) });
    }

    /// Acts on a file dialog that has closed, also while another view is shown.
    pub fn take_answer(&mut self, context: &Context) -> anyhow::Result<()> {
        if let Some(chosen) = self.chooser.answer()? {
            self.take(context, chosen);
        }
        Ok(())
    }

    /// Draws the view, and gives a shot that the user wants to see in the Learn view.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Arc<Shot>> {
        let command = self.draw(ui)?;
        ui.ctx().request_repaint();
        match command {
            Command::Learn(shot) => return Some(shot),
            Command::Choose => {
                let folders = file_dialog::folders(FileDialog::new());
                self.chooser.ask(ui.ctx(), async { folders.await.map(Chosen::Folders) });
            }
            Command::Ask(output) => self.chooser.ask(ui.ctx(), choose_place(output)),
            Command::Toggle(extra) => {
                if self.setup.extras.extract_if(.., |other| *other == extra).count() == 0 {
                    self.setup.extras.push(extra);
                }
                self.open(self.folder.as_ref()?.paths.clone());
            }
            Command::ReadAgain => self.open(self.folder.as_ref()?.paths.clone()),
            other => obey(ui.ctx(), other, self.folder.as_mut()?, &self.setup),
        }
        None
    }

    fn draw(&mut self, ui: &mut Ui) -> Option<Command> {
        let Some(folder) = &mut self.folder else { return invitation(ui) };
        if folder.catch_up() {
            ui.ctx().request_repaint_after(REFRESH_INTERVAL);
        }
        if self.is_single_file_due && folder.listing.total() > 0 {
            self.is_single_file_due = false;
            folder.detail = Some(Detail::new(0, folder.listing.record(0), &self.setup.options));
        }
        if let Some(detail) = &mut folder.detail {
            return detail.show(ui, &folder.listing, folder.notice.as_ref());
        }
        let bar = Panel::top("folder toolbar").frame(theme::panel(ui));
        let bar = bar.show(ui, |ui| toolbar::show(ui, folder, &self.setup.extras));
        let page = CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| grid::show(ui, folder));
        folder.dialog.as_mut().and_then(|dialog| show_dialog(ui.ctx(), dialog)).or(bar.inner).or(page.inner)
    }

    pub(super) fn take(&mut self, context: &Context, chosen: Chosen) {
        let (output, path, folder) = match (chosen, &mut self.folder) {
            (Chosen::Folders(folders), _) => return self.open(folders),
            (Chosen::Place(output, path), Some(folder)) => (output, path, folder),
            (Chosen::Place(..), None) => return,
        };
        let (total, scanned, options) =
            (folder.listing.total(), folder.paths.clone(), self.setup.options.clone());
        match output {
            Output::Results(_) => {
                start(context, folder, "Exporting", move |files| files.export(&path, total))
            }
            Output::Report => {
                start(context, folder, "Writing the report", move |files| files.report(&path, &options))
            }
            Output::Annotated => {
                start(context, folder, "Annotating", move |files| files.annotate(&path, &scanned))
            }
            Output::Renamed => {
                if let Some(Dialog::Rename(dialog)) = &mut folder.dialog {
                    dialog.folder = path.display().to_string();
                }
            }
        }
    }
}

/// Does what concerns the open folder alone.
fn obey(context: &Context, command: Command, folder: &mut OpenFolder, setup: &Setup) {
    let shown = folder.detail.as_ref().map(|detail| detail.index);
    let detail =
        |folder: &OpenFolder, index| Detail::new(index, folder.listing.record(index), &setup.options);
    match command {
        Command::Cancel => folder.job.cancel(),
        Command::PlanRenaming => {
            let records = folder.listing.shown_records().filter(|record| !record.codes.is_empty());
            folder.dialog =
                Some(Dialog::Rename(RenameDialog::new(records.cloned().collect(), &folder.paths)));
        }
        Command::Rename(into, template) => {
            let scanned = folder.paths.clone();
            start(context, folder, "Copying", move |files| files.rename(&into, template, &scanned));
        }
        Command::PlanList => {
            folder.dialog = Some(Dialog::List(ListDialog::new(folder.name(), setup.data_folder.as_deref())));
        }
        Command::AddToList(list) => {
            let data = setup.data_folder.clone();
            start(context, folder, "Adding", move |files| {
                files.add_to_list(&list, &data.context(NO_DATA_FOLDER)?)
            });
        }
        Command::CloseDialog => folder.dialog = None,
        Command::Show(index) => (folder.detail, folder.notice) = (Some(detail(folder, index)), None),
        Command::NextMiss => {
            if let Some(next) = folder.listing.next_miss(shown) {
                (folder.detail, folder.notice) = (Some(detail(folder, next)), None);
            }
        }
        Command::Back => (folder.return_to, folder.detail) = (shown, None),
        Command::Add(fix) => {
            let Some(index) = shown else { return };
            let item = folder.listing.item(index);
            let (name, gain) = (shown_path(&item.record().input.relative()), item.gain(&fix));
            let news = match &gain[..] {
                [] => format!("Noted that {name} has no code"),
                [code] => format!("Kept {code} for {name}"),
                codes => format!("Kept {} codes for {name}", codes.len()),
            };
            // What a box gave is there to be looked at. Anything else settles a miss.
            let is_settled = item.record().codes.is_empty() && fix.correction.area().is_none();
            let is_saved = correct(folder, setup, index, news, |fixes| fixes.push(*fix));
            if let Some(next) = folder.listing.next_miss(shown).filter(|_| is_saved && is_settled) {
                folder.detail = Some(detail(folder, next));
            }
        }
        Command::Remove(fix) => {
            if let Some(index) = shown {
                correct(folder, setup, index, "Removed".into(), |fixes| drop(fixes.remove(fix)));
            }
        }
        Command::Choose | Command::ReadAgain | Command::Toggle(_) | Command::Ask(_) | Command::Learn(_) => {}
    }
}

/// Changes the fixes of a file and of its copies, and stores them at once. It says whether they were stored.
fn correct(
    folder: &mut OpenFolder,
    setup: &Setup,
    index: usize,
    news: String,
    change: impl FnOnce(&mut Vec<Fix>),
) -> bool {
    let item = folder.listing.item(index).clone();
    let mut fixes = item.fixes().to_vec();
    change(&mut fixes);
    let corrections = fixes.iter().map(|fix| fix.correction.clone()).collect();
    let data_folder = setup.data_folder.as_deref().context(NO_DATA_FOLDER);
    let saved = data_folder.and_then(|data| Corrections::save(data, &item.record().input.path, corrections));
    let is_saved = saved.is_ok();
    let listing = &folder.listing;
    let alike = (0..listing.total()).filter(|&other| other != index && listing.item(other).reads_like(&item));
    let copies =
        copies_of(&item.record().input.path, alike.map(|other| (other, &*listing.record(other).input.path)));
    for index in copies.into_iter().chain([index]) {
        folder.listing.replace(index, folder.listing.item(index).clone().with_fixes(fixes.clone()));
        folder.thumbnails.forget(index);
    }
    folder
        .tell(saved.map(|()| news).context("this is not being saved, so export before you close the window"));
    is_saved
}

/// Starts a chore on the files that are shown.
fn start(
    context: &Context,
    folder: &mut OpenFolder,
    name: &'static str,
    work: impl FnOnce(&Files) -> anyhow::Result<String> + Send + 'static,
) {
    let records = folder.listing.shown_records().cloned().collect();
    (folder.chore, folder.dialog, folder.notice) =
        (Some(Chore::start(context, name, records, work)), None, None);
}

fn show_dialog(context: &Context, dialog: &mut Dialog) -> Option<Command> {
    let mut command = None;
    let state = modal(context, Id::unique(("folder dialog", std::mem::discriminant(dialog))), |ui| {
        command = match dialog {
            Dialog::Rename(dialog) => dialog.show(ui),
            Dialog::List(dialog) => dialog.show(ui),
        };
        State::Open
    });
    command.or((state == State::Done).then_some(Command::CloseDialog))
}

async fn choose_place(output: Output) -> Option<Chosen> {
    let (name, extension) = match output {
        Output::Results(extension) => ("barcodes", extension),
        Output::Report => ("report", "html"),
        Output::Annotated | Output::Renamed => {
            let dialog =
                FileDialog::new().set_title("A folder for the copies").set_can_create_directories(true);
            return Some(Chosen::Place(output, file_dialog::folder(dialog).await?));
        }
    };
    let dialog = FileDialog::new().add_filter(extension.to_uppercase(), &[extension]);
    let is_named =
        if matches!(output, Output::Report) { file_dialog::names_a_page } else { file_dialog::names_a_table };
    let dialog = dialog.set_file_name(format!("{name}.{extension}"));
    Some(Chosen::Place(output, file_dialog::save(dialog, extension, is_named).await?))
}

fn invitation(ui: &mut Ui) -> Option<Command> {
    let advice = &format!(
        "Choose a folder, or {} one here. Guardbar reads every picture in it and in the folders below, \
         and changes nothing. A PDF or a video opens here too.",
        drop_or_paste()
    );
    let page = CentralPanel::no_frame().frame(theme::page(ui)).show(ui, |ui| {
        theme::empty_state(ui, "Read a folder of photos", advice, |ui| {
            theme::primary_button(ui, "Choose folder…")
        })
    });
    page.inner.clicked().then_some(Command::Choose)
}
