//! Lays out one file: the toolbar, the photo, and the panels around it.

use std::sync::Arc;

use eframe::egui::{Align, CentralPanel, Frame, Key, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui};
use guardbar_vision::{Options, Point};

use super::codes;
use super::keys::Keys;
use super::miss::Miss;
use super::photo::Photo;
use super::timeline::Timeline;
use super::typing::Typing;
use super::zoom::{Gesture, Zoom};
use crate::batch::{Code, Place, Record};
use crate::explain::Shot;
use crate::window::folder::background::Background;
use crate::window::folder::command::{Command, shown_path};
use crate::window::folder::item::{Fix, Item};
use crate::window::folder::listing::Listing;
use crate::window::picture::Overlay;
use crate::window::{breakdown, theme};

/// On a wide screen the side panel grows, and the close-up of a miss with it.
const SIDE_PANEL_SHARE: f32 = 0.26;
const MIN_SIDE_PANEL_WIDTH: f32 = 340.0;
const BREAKDOWN_HEIGHT: f32 = breakdown::HEIGHT + 2.0 * theme::MARGIN;
/// Of the side panel, for the list of a file's codes, unless they need less.
const LIST_SHARE: f32 = 0.36;
const ZOOM_STEP: f32 = 1.6;

pub struct Detail {
    /// The index of the file in the listing.
    pub index: usize,
    options: Options,
    place: Place,
    /// The index among the file's codes of the one last chosen.
    chosen: usize,
    state: State,
    timeline: Timeline,
    typing: Typing,
    /// Whether the user is adding a code to a picture that has some already.
    is_adding: bool,
}

enum State {
    Wanted,
    Loading(Background<Photo>),
    Loaded(Box<Loaded>),
    Failed(String),
}

struct Loaded {
    photo: Photo,
    zoom: Zoom,
    reading_box: Option<Background<(Fix, Shot, Vec<Miss>)>>,
    /// Why the last box gave nothing, and the bars that were seen in it.
    box_failure: Option<(String, Vec<Miss>)>,
}

impl Detail {
    pub fn new(index: usize, record: &Record, options: &Options) -> Self {
        let (options, place, typing) = (options.clone(), record.cover(), Typing::focused());
        let (state, timeline) = (State::Wanted, Timeline::default());
        Self { index, options, place, chosen: 0, state, timeline, typing, is_adding: false }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        listing: &Listing,
        notice: Option<&Result<String, String>>,
    ) -> Option<Command> {
        let item = listing.item(self.index);
        let found = self.catch_up(ui, item);
        let (keys, place) = (self.typing.free_keys(), self.place);
        let bar = Panel::top("photo toolbar").frame(theme::panel(ui));
        let asked = bar.show(ui, |ui| ui.horizontal(|ui| self.toolbar(ui, listing, keys)).inner).inner;
        let page = CentralPanel::no_frame().frame(theme::page(ui));
        let width = MIN_SIDE_PANEL_WIDTH.max(SIDE_PANEL_SHARE * ui.available_width()).round();
        let side = Panel::right("photo codes").frame(theme::panel(ui)).resizable(false).exact_size(width);
        let chosen = self.chosen_here(item.record());
        let is_lost =
            matches!(self.state, State::Failed(_)) && item.record().has_one_picture() && chosen.is_none();
        let typed =
            (!is_lost).then(|| side.show(ui, |ui| self.side_panel(ui, item, notice, keys)).inner).flatten();
        if let (State::Loaded(loaded), Some(chosen), false) = (&self.state, chosen, self.is_adding)
            && let Some((shot, index)) = loaded.photo.evidence(&item.record().codes[chosen])
        {
            let panel = Panel::bottom("photo breakdown").frame(theme::panel(ui)).exact_size(BREAKDOWN_HEIGHT);
            panel.show(ui, |ui| breakdown::show(ui, shot, index));
        }
        page.show(ui, |ui| self.page(ui, item.record(), place));
        if self.place != place {
            (self.state, self.is_adding, self.typing) = (State::Wanted, false, Typing::focused());
            ui.ctx().request_repaint();
        }
        let command = found.or(typed).or(asked);
        if let Some(Command::Add(_)) = command {
            // The new code will be the last of its picture.
            self.chosen = item.record().codes.partition_point(|code| code.place <= self.place);
            self.is_adding = false;
        }
        command
    }

    /// The index of the chosen code, or else of the first in the picture that is shown.
    fn chosen_here(&self, record: &Record) -> Option<usize> {
        let is_here = record.codes.get(self.chosen).is_some_and(|code| code.place == self.place);
        if is_here {
            Some(self.chosen)
        } else {
            record.codes.iter().position(|code| code.place == self.place)
        }
    }

    /// Takes in what the other threads have done. That may be a code from a box.
    fn catch_up(&mut self, ui: &Ui, item: &Item) -> Option<Command> {
        match &mut self.state {
            State::Wanted => {
                let (item, place, options) = (item.clone(), self.place, self.options.clone());
                self.state =
                    State::Loading(Background::start(ui.ctx(), move || Photo::load(&item, place, &options)));
            }
            State::Loading(work) => {
                self.state = match work.take()? {
                    Ok(photo) => State::Loaded(Box::new(Loaded {
                        photo,
                        zoom: Zoom::default(),
                        reading_box: None,
                        box_failure: None,
                    })),
                    Err(error) => State::Failed(theme::sentence(&format!("{error}."))),
                }
            }
            State::Loaded(loaded) => return loaded.take_box(item).map(|fix| Command::Add(fix.into())),
            State::Failed(_) => {}
        }
        None
    }

    fn toolbar(&mut self, ui: &mut Ui, listing: &Listing, keys: Keys) -> Option<Command> {
        let mut command = keys.button(ui, "All photos", Key::Escape, true).then_some(Command::Back);
        let (previous, next) = listing.neighbours(self.index);
        // A held key must not start to load photos faster than they come.
        let is_ready = !matches!(self.state, State::Wanted | State::Loading(_));
        for (label, key, neighbour) in
            [("Previous", Key::ArrowLeft, previous), ("Next", Key::ArrowRight, next)]
        {
            if keys.button(ui, label, key, neighbour.is_some()) && is_ready {
                command = neighbour.map(Command::Show);
            }
        }
        if listing.misses() > usize::from(listing.item(self.index).is_miss()) {
            // Enter belongs to any other button that has the keyboard.
            let is_taken = keys == Keys::All && ui.memory(|memory| memory.focused().is_some());
            if (if is_taken { Keys::None } else { keys }).button(ui, "Next miss (Enter)", Key::Enter, true)
                && is_ready
            {
                command = Some(Command::NextMiss);
            }
        }
        if let Some(place) = listing.place_of(self.index) {
            ui.weak(format!("{} of {}", place + 1, listing.shown().len()));
        }
        let record = listing.record(self.index);
        let chosen = self.chosen_here(record);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let State::Loaded(loaded) = &mut self.state {
                if ui.button("Open in Learn").clicked() {
                    let evidence = chosen.and_then(|index| loaded.photo.evidence(&record.codes[index]));
                    command = Some(Command::Learn(Arc::clone(
                        evidence.map_or(&loaded.photo.whole, |(shot, _)| shot),
                    )));
                }
                zoom_buttons(ui, &mut loaded.zoom, keys);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(shown_path(&record.input.relative())).truncate());
            });
        });
        command
    }

    fn side_panel(
        &mut self,
        ui: &mut Ui,
        item: &Item,
        notice: Option<&Result<String, String>>,
        keys: Keys,
    ) -> Option<Command> {
        let record = item.record();
        let chosen = self.chosen_here(record);
        match notice {
            Some(Ok(news)) => {
                _ = ui.add(Label::new(RichText::new(news).color(theme::palette(ui).good)).truncate())
            }
            Some(Err(trouble)) => _ = ui.colored_label(theme::palette(ui).bad, trouble),
            None => {}
        }
        self.pages(ui, record, keys);
        if let Some(error) = &record.error {
            ui.colored_label(theme::palette(ui).bad, theme::sentence(error));
        }
        if record.codes.len() > usize::from(chosen.is_some()) {
            let row = ui.spacing().interact_size.y + ui.spacing().item_spacing.y;
            let height = (LIST_SHARE * ui.available_height()).min((record.codes.len() + 1) as f32 * row);
            // What scrolls above fades out a little beyond its own room, so the title keeps its distance.
            let frame = Frame::new().inner_margin(Margin { top: theme::GAP as i8, ..Margin::ZERO });
            let list =
                Panel::bottom("all codes").frame(frame).resizable(false).exact_size(height + theme::GAP);
            if let Some(index) = list.show(ui, |ui| codes::list(ui, record, chosen)).inner {
                (self.chosen, self.place, self.is_adding) = (index, record.codes[index].place, false);
            }
        }
        let State::Loaded(loaded) = &mut self.state else { return None };
        theme::room_for_scroll_bar(ui);
        let content =
            ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| match chosen {
                Some(index) if !self.is_adding => {
                    let command =
                        codes::chosen(ui, &record.codes[index], item, &loaded.photo, &mut loaded.zoom);
                    ui.add_space(theme::GAP);
                    self.is_adding = keys.button(ui, "Add a missed code", Key::B, true);
                    self.typing.wants_focus = true;
                    command
                }
                _ => {
                    let heading = ui.horizontal(|ui| {
                        ui.heading(match chosen {
                            Some(_) => "Add a code",
                            None if loaded.photo.listed_elsewhere(record, self.place).next().is_some() => {
                                "Nothing new in this frame"
                            }
                            None => "No code was read",
                        });
                        self.is_adding = chosen.is_some() && !ui.button("Cancel").clicked();
                        record.codes.is_empty().then(|| codeless_button(ui, item, self.place)).flatten()
                    });
                    loaded.box_advice(ui);
                    ui.add_space(theme::GAP);
                    let command = self.typing.show(ui, item, self.place);
                    loaded.misses(ui);
                    command.or(heading.inner)
                }
            });
        content.inner
    }

    fn pages(&mut self, ui: &mut Ui, record: &Record, keys: Keys) {
        match &mut self.place {
            Place::Page(page) if record.pages > 1 => {
                ui.horizontal(|ui| {
                    let back = keys.button(ui, "Previous page", Key::PageUp, *page > 0);
                    let on = keys.button(ui, "Next page", Key::PageDown, *page + 1 < record.pages);
                    ui.weak(format!("{} of {}", *page + 1, record.pages));
                    *page = *page + usize::from(on) - usize::from(back);
                });
            }
            Place::Page(_) => {}
            Place::Time(time) => self.timeline.show(ui, time, record.last_frame, keys),
        }
    }

    fn page(&mut self, ui: &mut Ui, record: &Record, place: Place) {
        let chosen = self.chosen_here(record);
        let loaded = match &mut self.state {
            State::Loaded(loaded) => loaded,
            State::Failed(error) => return theme::empty_state(ui, "Cannot open this file", error, |_| ()),
            _ => return drop(ui.centered_and_justified(|ui| ui.weak("Opening…"))),
        };
        let is_outlined =
            |&index: &usize| record.codes[index].place == place && !record.codes[index].is_typed();
        let outlined: Vec<_> = (0..record.codes.len()).filter(is_outlined).collect();
        let overlay = Overlay {
            chosen: outlined.iter().position(|&index| Some(index) == chosen),
            ..Overlay::default()
        };
        let is_boxing = (chosen.is_none() || self.is_adding) && loaded.reading_box.is_none();
        match loaded.zoom.show(ui, &loaded.photo.outlined(record, place), overlay, is_boxing) {
            Some(Gesture::Chose(index)) if index < outlined.len() => {
                (self.chosen, self.is_adding) = (outlined[index], false)
            }
            Some(Gesture::Boxed(area)) => {
                loaded.read_box(ui, place, area, self.options.clone());
                self.typing.wants_focus = true;
            }
            _ => {}
        }
    }
}

impl Loaded {
    fn read_box(&mut self, ui: &Ui, place: Place, area: [Point; 2], options: Options) {
        let picture = Arc::clone(&self.photo.whole.picture);
        self.box_failure = None;
        self.reading_box = Some(Background::start(ui.ctx(), move || {
            let (fix, cutting) = Fix::boxed(&picture, place, area, &options);
            let misses = if fix.codes.is_empty() { Miss::all_in_box(&cutting, &options) } else { Vec::new() };
            Ok((fix, cutting, misses))
        }));
    }

    fn take_box(&mut self, item: &Item) -> Option<Fix> {
        let outcome = self.reading_box.as_ref()?.take()?;
        self.reading_box = None;
        let is_known = |code: &Code| {
            let mut listed = self.photo.listed_elsewhere(item.record(), code.place);
            item.has(code) || listed.any(|detection| detection.text == code.content.text)
        };
        self.box_failure = Some(match outcome {
            Ok((fix, cutting, _)) if !fix.codes.iter().all(is_known) => {
                self.photo.cuttings.push(Arc::new(cutting));
                return Some(fix);
            }
            Ok((fix, ..)) if !fix.codes.is_empty() => ("That code was read already.".into(), Vec::new()),
            Ok((.., misses)) => ("Nothing could be read in that box.".into(), misses),
            Err(error) => (theme::sentence(&format!("{error}.")), Vec::new()),
        });
        None
    }

    fn box_advice(&self, ui: &mut Ui) {
        match &self.box_failure {
            _ if self.reading_box.is_some() => ui.label("Reading the box…"),
            Some((words, _)) => ui.colored_label(theme::palette(ui).warning, words),
            None => ui.label("Drag a box round the code to try harder."),
        };
    }

    fn misses(&mut self, ui: &mut Ui) {
        ui.add_space(theme::GAP);
        // What was seen in a box lies in the cutting's pixels, and so cannot be zoomed to.
        let (misses, can_zoom) = match &mut self.box_failure {
            Some((_, misses)) if !misses.is_empty() => (misses, false),
            _ => (&mut self.photo.misses, true),
        };
        theme::section(ui, "What was seen");
        if misses.is_empty() {
            ui.weak("No unread bars stood out. A box shows how far the decoder gets with them.");
        }
        for miss in misses {
            if miss.show(ui) && can_zoom {
                self.zoom.zoom_to(miss.corners);
            }
            ui.add_space(theme::GAP);
        }
    }
}

/// Takes a file that has no code out of the misses, or puts it back.
fn codeless_button(ui: &mut Ui, item: &Item, place: Place) -> Option<Command> {
    let (label, effect, command) = match item.codeless_fix() {
        Some(fix) => ("Look again", "Count this file as a miss again", Command::Remove(fix)),
        None => (
            "No code here",
            "This file has no code, so it is no miss",
            Command::Add(Fix::codeless(place).into()),
        ),
    };
    ui.button(label).on_hover_text(effect).clicked().then_some(command)
}

/// Laid out from the right.
fn zoom_buttons(ui: &mut Ui, zoom: &mut Zoom, keys: Keys) {
    if keys.button(ui, "Fit", Key::Num0, true) {
        zoom.fit();
    }
    for (label, key, factor) in [("Zoom in", Key::Plus, ZOOM_STEP), ("Zoom out", Key::Minus, 1.0 / ZOOM_STEP)]
    {
        if keys.button(ui, label, key, true) {
            zoom.zoom_by(factor);
        }
    }
}
