//! The list of what was scanned, with its catalogue, its settings and the feedback for each scan.

mod announcer;
mod catalog;
pub(super) mod dialog;
mod editor;
pub mod files;
mod list;
mod row;
mod settings;

use std::time::Instant;

use eframe::egui::{Context, Label, RichText, Sides, Ui};
use guardbar_codes::meaning::Region;
use guardbar_vision::Detection;

use self::announcer::Announcer;
use self::dialog::Dialog;
use self::editor::Editor;
use super::file_dialog::Pending;
use super::theme;
use crate::shop::lookup::ATTRIBUTION;
use crate::shop::naming::Namer;
use crate::shop::number;
use crate::shop::packs::{Arrival, Packs};
use crate::shop::receipt::{Line, Name};
use crate::shop::till::Till;
use crate::store::{Code, Database, Settings, Watcher};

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
    /// The number that is being typed.
    typed: String,
    /// Whether to scroll up to a product that was just added.
    reveal_newest: bool,
    /// How the last action went.
    message: Option<Message>,
    /// Why the switch for typing would not go on.
    typing_refusal: Option<Message>,
    dialog: Option<Dialog>,
    file_dialog: Pending<files::Chosen>,
    /// The last answer of `product`, with the revision of the till that gave it.
    current: Option<(Line, u64)>,
    /// Tells of what `watch --save`, an import or another window has written.
    watcher: Option<Watcher>,
}

/// Good news or bad.
type Message = Result<String, String>;

impl ShopPanel {
    pub fn new(context: &Context) -> Self {
        // The window reports settings that cannot be read.
        let saved_settings = Settings::load().ok();
        let settings = saved_settings.clone().unwrap_or_default();
        Self { saved_settings, ..Self::with(context, Database::open(), settings) }
    }

    /// A silent panel that stores nothing.
    #[cfg(test)]
    pub fn in_memory(context: &Context) -> Self {
        Self::with(
            context,
            Database::in_memory(),
            Settings { beep: false, flash: false, ..Settings::default() },
        )
    }

    fn with(context: &Context, database: anyhow::Result<Database>, settings: Settings) -> Self {
        let window = context.clone();
        let watcher = database
            .as_ref()
            .ok()
            .and_then(|database| Watcher::start(database, move || window.request_repaint()));
        Self {
            context: context.clone(),
            till: Till::new(database, settings.list.clone()),
            settings,
            saved_settings: None,
            announcer: Announcer::default(),
            namer: Namer::default(),
            practice: false,
            packs: Packs::default(),
            started: Instant::now(),
            typed: String::new(),
            reveal_newest: false,
            message: None,
            typing_refusal: None,
            dialog: None,
            file_dialog: Pending::default(),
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
        let scan = self.till.add_scan(&code, arrival, self.practice);
        self.packs.stored(detection, scan);
        // A beep means "counted" or "typed", so a code that is only shown gets none.
        match arrival {
            Arrival::SamePack(_) => return,
            Arrival::NoProduct if !(self.settings.type_scans && self.settings.type_2d_text) => {}
            _ => self.acknowledge(),
        }
        self.forward(&code);
    }

    /// Puts a code on the list at the user's request, with the one other code `in_view` that has its GTIN.
    pub fn add(&mut self, detection: &Detection, in_view: &[Detection]) {
        let code = number::scanned(detection);
        let scan = self.till.add_scan(&code, Arrival::NewPack, self.practice);
        let others = in_view.iter().filter(|other| other.symbology.family() != detection.symbology.family());
        let partners: Vec<_> =
            others.map(number::scanned).filter(|other| other.gtin() == code.gtin()).collect();
        if let ([partner], Some(_)) = (&partners[..], code.gtin()) {
            self.till.add_scan(partner, Arrival::SamePack(scan), self.practice);
        }
        self.acknowledge();
        self.forward(&code);
    }

    fn forward(&mut self, code: &Code) {
        if !self.practice {
            self.message = self.announcer.forward(&self.context, code, &self.settings).err().map(bad_news);
        }
    }

    fn acknowledge(&mut self) {
        self.announcer.signal(&self.context, &self.settings);
        self.reveal_newest = true;
    }

    /// The name and price of a code, or the ways to get them.
    pub fn product(&mut self, ui: &mut Ui, detection: &Detection) {
        let (code, revision) = (number::scanned(detection), self.till.view().revision);
        let known = self.current.take().filter(|(line, made)| line.item.code == code && *made == revision);
        let Some(line) = known.map(|(line, _)| line).or_else(|| self.till.line(code)) else { return };
        let price = line.price().map(|price| price.with_sign(&self.settings.currency));
        let name = |ui: &mut Ui| ui.add(Label::new(row::title(ui, &line, "No name yet").size(17.0)));
        let (_, edit) = Sides::new().shrink_left().truncate().show(ui, name, |ui| match price {
            Some(price) => {
                ui.label(RichText::new(price).size(17.0));
                false
            }
            None => ui.button(if line.name.text().is_some() { "Set a price…" } else { "Name it…" }).clicked(),
        });
        if edit {
            self.dialog = Some(Dialog::Product(Editor::of_line(&line)));
        }
        if let Some(warning) = line.warning() {
            ui.colored_label(theme::palette(ui).bad, warning);
        }
        if matches!(line.name, Name::LookedUp(_)) {
            ui.label(RichText::new(format!("Name from {ATTRIBUTION}")).small().weak());
        }
        self.current = Some((line, revision));
    }

    /// The flash, the dialogs and the work in the background. Call it each frame.
    pub fn overlay(&mut self, context: &Context) {
        self.announcer.paint_flash(context);
        self.take_file(context);
        self.show_dialog(context);
        if let Some(wait) = self.namer.step(&mut self.till, &self.settings) {
            context.request_repaint_after(wait);
        }
        self.save_settings();
    }

    fn save_settings(&mut self) {
        // A list that is only in memory will not be there to open next time.
        if self.till.unsaved().is_none() {
            self.till.list().clone_into(&mut self.settings.list);
        }
        if let Some(saved) = self.saved_settings.as_mut().filter(|saved| **saved != self.settings) {
            if let Err(error) = self.settings.save_changes_since(saved) {
                self.message = Some(bad_news(error));
            }
            saved.clone_from(&self.settings);
        }
    }
}

fn bad_news(error: anyhow::Error) -> Message {
    Err(theme::sentence(&format!("{error:#}")))
}

fn show_message(ui: &mut Ui, message: Option<&Message>) {
    let palette = theme::palette(ui);
    match message {
        Some(Ok(text)) => _ = ui.label(RichText::new(text).small().color(palette.good)),
        Some(Err(text)) => _ = ui.label(RichText::new(text).small().color(palette.bad)),
        None => {}
    }
}

#[cfg(test)]
mod tests;
