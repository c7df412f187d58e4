//! Takes in the scans, and holds together the list, its dialogs and its settings.

use std::time::Instant;

use eframe::egui::{Context, Label, RichText, Sides, Ui, ViewportCommand};
use guardbar_codes::meaning::Region;
use guardbar_vision::Detection;

use super::announcer::Announcer;
use super::dialogs::{Dialog, Dialogs};
use super::editor::Editor;
use super::list::{ListView, Surroundings};
use super::message::bad_news;
use super::settings::SettingsView;
use super::toolbar::Request;
use super::{files, row, unsaved};
use crate::shop::ledger::Ledger;
use crate::shop::lookup::ATTRIBUTION;
use crate::shop::naming::Namer;
use crate::shop::number;
use crate::shop::packs::{Arrival, Mode, Packs};
use crate::shop::receipt::{Line, Name};
use crate::shop::stickers::Stickers;
use crate::shop::till::Till;
use crate::store::{Code, Database, Settings, Watcher};
use crate::window::theme;

pub struct ShopPanel {
    context: Context,
    till: Till,
    settings: Settings,
    /// The settings as they are on disk, or `None` if they are not to be saved.
    saved_settings: Option<Settings>,
    announcer: Announcer,
    namer: Namer,
    practice: bool,
    packs: Packs,
    started: Instant,
    list: ListView,
    dialogs: Dialogs,
    settings_view: SettingsView,
    /// Labels that were asked for, until [`Self::overlay`] hands them on.
    stickers: Option<Stickers>,
    /// The last answer of `product`, with the revision of the till that gave it.
    current: Option<(Line, u64)>,
    /// Tells of what `watch --save`, an import or another window has written.
    watcher: Option<Watcher>,
}

impl ShopPanel {
    pub fn new(context: &Context) -> Self {
        // The window reports settings that cannot be read.
        let saved_settings = Settings::load().ok();
        let settings = saved_settings.clone().unwrap_or_default();
        Self { saved_settings, ..Self::with(context, Ledger::new(Database::open_within), settings) }
    }

    /// A silent panel that stores nothing.
    #[cfg(test)]
    pub fn in_memory(context: &Context) -> Self {
        Self::with(
            context,
            Ledger::new(|_| Database::in_memory()),
            Settings { beep: false, flash: false, ..Settings::default() },
        )
    }

    fn with(context: &Context, ledger: Ledger, settings: Settings) -> Self {
        let watcher = watch(context, ledger.database());
        Self {
            context: context.clone(),
            till: Till::new(ledger, settings.list.clone()),
            settings,
            saved_settings: None,
            announcer: Announcer::default(),
            namer: Namer::default(),
            practice: false,
            packs: Packs::default(),
            started: Instant::now(),
            list: ListView::default(),
            dialogs: Dialogs::default(),
            settings_view: SettingsView::default(),
            stickers: None,
            current: None,
            watcher,
        }
    }

    /// While the built-in demo plays, scans go to a list that is not kept, and to no other program.
    pub fn set_practice(&mut self, practice: bool) {
        if std::mem::replace(&mut self.practice, practice) != practice {
            self.packs = Packs::default();
            self.till.show_demo(practice);
        }
    }

    pub fn set_region(&mut self, region: Option<&Region>) {
        self.till.set_region(region);
    }

    /// Takes in what the camera shows. Call it each frame, before [`Self::accept`].
    pub fn follow(&mut self, in_view: &[Detection]) {
        self.packs.follow(in_view, self.started.elapsed());
    }

    /// Stores a code that was presented, and only then announces it.
    pub fn accept(&mut self, detection: &Detection) {
        let (code, arrival) = (number::scanned(detection), self.packs.arrive(detection));
        let mode = self.till.mode;
        let scan = self.till.add_scan(&code, arrival, mode, self.practice);
        self.packs.stored(detection, scan);
        // A beep means "counted" or "typed", so a code that is only shown gets none.
        match arrival {
            Arrival::SamePack(_) if scan.is_none() => return,
            Arrival::NewPack if scan.is_none() => {}
            Arrival::NoProduct if !(self.settings.type_scans && self.settings.type_2d_text) => {}
            _ => self.acknowledge(),
        }
        self.list.message = None;
        if mode == Mode::TakeOff && arrival != Arrival::NoProduct {
            self.list.report_taking(&self.till, &code, scan.is_some());
        }
        if !matches!(arrival, Arrival::SamePack(_)) {
            self.forward(&code);
        }
    }

    /// Counts a code at the user's request, with the one other code `in_view` that has its GTIN.
    pub fn add(&mut self, detection: &Detection, in_view: &[Detection]) {
        let code = number::scanned(detection);
        let mode = self.till.mode;
        let mut scan = self.till.add_scan(&code, Arrival::NewPack, mode, self.practice);
        let others = in_view.iter().filter(|other| other.symbology.family() != detection.symbology.family());
        let partners: Vec<_> =
            others.map(number::scanned).filter(|other| other.gtin() == code.gtin()).collect();
        if let ([partner], Some(_)) = (&partners[..], code.gtin()) {
            scan = self.till.add_scan(partner, Arrival::SamePack(scan), mode, self.practice).or(scan);
        }
        self.list.message = None;
        if mode == Mode::TakeOff {
            self.list.report_taking(&self.till, &code, scan.is_some());
        }
        if scan.is_some() {
            self.acknowledge();
        }
        self.forward(&code);
    }

    fn forward(&mut self, code: &Code) {
        if !self.practice
            && let Err(error) = self.announcer.forward(&self.context, code, &self.settings)
        {
            self.list.message = Some(bad_news(error));
        }
    }

    fn acknowledge(&mut self) {
        self.announcer.signal(&self.context, &self.settings);
        self.list.reveal_newest = self.till.mode == Mode::Add;
    }

    /// The label of a button that calls [`Self::add`].
    pub fn verb(&self) -> &'static str {
        if self.till.mode == Mode::Add { "Add to list" } else { "Take off" }
    }

    /// The list, in all the height that is left.
    pub fn show(&mut self, ui: &mut Ui) {
        if self.watcher.as_ref().is_some_and(Watcher::saw_a_write) {
            self.till.notice_outside_changes();
        }
        if unsaved::warning(ui, self.till.ledger()) {
            self.save_waiting();
        }
        let around = Surroundings {
            settings: &mut self.settings,
            namer: &self.namer,
            is_practice: self.practice,
            has_dialog: self.dialogs.open.is_some(),
        };
        match self.list.show(ui, &mut self.till, around) {
            Some(Request::Open(dialog)) => self.dialogs.open = Some(*dialog),
            Some(Request::Export) => self.dialogs.file.ask(ui.ctx(), files::export_list(&self.till)),
            Some(Request::Labels(lines)) => {
                self.stickers =
                    Some(Stickers::of_lines(self.till.shown_list(), &lines, &self.settings.currency));
            }
            Some(Request::Undo) => self.list.undo(&mut self.till),
            Some(Request::Acknowledge) => self.acknowledge(),
            None => {}
        }
    }

    fn save_waiting(&mut self) {
        self.till.save_waiting();
        if self.till.ledger().unsaved().is_none() {
            // The packs know their scans by the ids in memory.
            (self.packs, self.watcher) = (Packs::default(), watch(&self.context, self.till.catalog()));
            self.list.message = Some(Ok("All is saved".into()));
        } else {
            self.list.message = Some(Err("It still cannot be saved".into()));
        }
    }

    /// If the window is about to close, saves what is not saved yet, or else keeps it open to ask.
    pub fn guard_closing(&mut self, context: &Context) {
        if self.dialogs.may_close || !context.input(|input| input.viewport().close_requested()) {
            return;
        }
        self.list.enter_count_now(&mut self.till);
        if self.till.ledger().waiting() > 0 {
            self.save_waiting();
        }
        if self.till.ledger().waiting() > 0 {
            self.dialogs.open = Some(Dialog::Closing(None));
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
        }
    }

    /// The list's part of the settings.
    pub fn settings(&mut self, ui: &mut Ui) {
        self.settings_view.show(ui, &mut self.settings, &mut self.announcer);
    }

    /// The name and price of a code, or the ways to get them.
    pub fn product(&mut self, ui: &mut Ui, detection: &Detection) {
        let (code, revision) = (number::scanned(detection), self.till.view().revision);
        let known = self.current.take().filter(|(line, made)| line.item.code == code && *made == revision);
        let Some(line) = known.map(|(line, _)| line).or_else(|| self.till.line(code)) else { return };
        let price = line.price().map(|price| price.with_sign(&self.settings.currency));
        let name = |ui: &mut Ui| ui.add(Label::new(row::title(ui, &line.name, "No name yet").size(17.0)));
        let (_, edit) = Sides::new().shrink_left().truncate().show(ui, name, |ui| match price {
            Some(price) => {
                ui.label(RichText::new(price).size(17.0));
                false
            }
            None => ui.button(if line.name.text().is_some() { "Set a price…" } else { "Name it…" }).clicked(),
        });
        if edit {
            self.dialogs.open = Some(Dialog::Product(Editor::of_line(&line)));
        }
        if let Some(warning) = line.warning() {
            ui.colored_label(theme::palette(ui).bad, warning);
        }
        if matches!(line.name, Name::LookedUp(_)) {
            ui.label(RichText::new(format!("Name from {ATTRIBUTION}")).small().weak());
        }
        self.current = Some((line, revision));
    }

    /// The flash, the dialogs and the work in the background. Call it each frame. Gives the labels
    /// that the user has asked for.
    pub fn overlay(&mut self, context: &Context) -> Option<Stickers> {
        self.announcer.paint_flash(context);
        self.list.enter_count(context, &mut self.till);
        if let Some(news) = self.dialogs.take_file(context, &mut self.till) {
            self.list.message = Some(news);
        }
        let from_dialog = self.dialogs.show(context, &mut self.till, &self.settings.currency);
        if let Some(wait) = self.namer.step(&mut self.till, &self.settings) {
            context.request_repaint_after(wait);
        }
        self.save_settings();
        self.stickers.take().or(from_dialog)
    }

    fn save_settings(&mut self) {
        // A list that is only in memory will not be there to open next time.
        if self.till.ledger().unsaved().is_none() {
            self.till.list().clone_into(&mut self.settings.list);
        }
        if let Some(saved) = self.saved_settings.as_mut().filter(|saved| **saved != self.settings) {
            if let Err(error) = self.settings.save_changes_since(saved) {
                self.list.message = Some(bad_news(error));
            }
            saved.clone_from(&self.settings);
        }
    }
}

fn watch(context: &Context, database: &Database) -> Option<Watcher> {
    let window = context.clone();
    Watcher::start(database, move || window.request_repaint())
}

#[cfg(test)]
mod tests;
