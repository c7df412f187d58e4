//! The Learn view: decoding, step by step, for a class.

mod board;
mod laboratory;
mod paint;
mod photo;
mod saving;
mod steps;
mod switch;
#[cfg(test)]
mod tests;
mod toolbar;

use std::sync::{Arc, Weak};

use eframe::egui::{CentralPanel, Context, Key, Modifiers, Panel, Sense, Ui, Vec2, ViewportCommand, vec2};
use guardbar_codes::Family;
use guardbar_vision::{Options, Point};

use super::theme;
use crate::explain::Region;
use crate::explain::Shot;
use crate::lesson::experiments::SAMPLES;
use crate::lesson::step::{Lesson, Secrecy, Topic};
use crate::lesson::{self, Subject};
use photo::{Gesture, Tool};
use toolbar::{Toolbar, Wish};

/// A presentation is zoomed until the screen is this many points in size, or less one way.
const PRESENTATION_SIZE: Vec2 = vec2(1024.0, 700.0);
/// The list of steps stands at the side only if it leaves the figure this much width.
const FIGURE_WIDTH: f32 = 1000.0;
/// The words take this share of the height, within these limits.
const FOOT_SHARE: f32 = 0.23;
const FOOT_HEIGHT: std::ops::Range<f32> = 156.0..230.0;

/// Where the picture comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Feed {
    /// The camera if there is one, and until then a sample.
    Live,
    Frozen,
    /// A photo, a sample or an experiment.
    Still,
}

pub struct LearnView {
    options: Options,
    feed: Feed,
    /// The photo that was last opened, with the index of its chosen detection.
    opened: (Weak<Shot>, usize),
    /// That photo, or a frame that was frozen since, to come back to from a sample or an experiment.
    own_photo: Option<(Arc<Shot>, usize)>,
    subject: Option<Subject>,
    /// Told when first needed, and kept until the subject, the secrecy or the region changes.
    lesson: Option<Arc<Lesson>>,
    region: Option<Region>,
    /// The step that was asked for. A lesson that lacks it shows the one before.
    topic: Topic,
    secrecy: Secrecy,
    is_presenting: bool,
    texture: paint::Texture,
    large_photo: photo::Photo,
    small_photo: photo::Photo,
    laboratory: laboratory::Laboratory,
    saving: saving::Saving,
}

impl LearnView {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            feed: Feed::Live,
            opened: Default::default(),
            own_photo: None,
            subject: None,
            lesson: None,
            region: None,
            topic: Topic::default(),
            secrecy: Secrecy::default(),
            is_presenting: false,
            texture: Default::default(),
            large_photo: Default::default(),
            small_photo: Default::default(),
            laboratory: Default::default(),
            saving: Default::default(),
        }
    }

    /// Starts the lesson on the detection at `chosen` in a photo.
    pub fn open(&mut self, shot: Arc<Shot>, chosen: usize) {
        (self.opened, self.own_photo) = ((Arc::downgrade(&shot), chosen), Some((shot, chosen)));
        self.start_on_own_photo();
    }

    fn start_on_own_photo(&mut self) {
        let Some((shot, chosen)) = self.own_photo.clone() else { return };
        self.laboratory.forget();
        self.topic = Topic::default();
        self.start_on(shot, chosen);
    }

    /// Whether that photo was the last to be opened, whatever the class has done with it since.
    pub fn has_opened(&self, shot: &Arc<Shot>, chosen: usize) -> bool {
        self.opened.0.ptr_eq(&Arc::downgrade(shot)) && self.opened.1 == chosen
    }

    /// Follows the camera again.
    pub fn go_live(&mut self) {
        self.laboratory.forget();
        (self.feed, self.own_photo) = (Feed::Live, None);
        self.set_line(None);
    }

    pub fn is_presenting(&self) -> bool {
        self.is_presenting
    }

    fn start_on(&mut self, shot: Arc<Shot>, chosen: usize) {
        self.feed = Feed::Still;
        self.secrecy.revealed.iter_mut().for_each(|revealed| revealed.clear());
        self.set_subject(Subject::new(shot, chosen, self.options.clone()));
    }

    /// Changes the picture and keeps the user's line.
    fn set_shot(&mut self, shot: Arc<Shot>) {
        let own_line = self.subject.as_ref().and_then(|subject| subject.own_line);
        self.set_subject(Subject { own_line, ..Subject::new(shot, 0, self.options.clone()) });
    }

    fn set_subject(&mut self, subject: Subject) {
        (self.subject, self.lesson) =
            (Some(Subject { spoilt_grid: self.laboratory.grid(), ..subject }), None);
    }

    fn set_line(&mut self, line: Option<[Point; 2]>) {
        self.subject.iter_mut().for_each(|subject| subject.own_line = line);
        self.lesson = None;
    }

    pub fn show(&mut self, ui: &mut Ui, live: Option<&Arc<Shot>>, region: Option<&Region>) {
        self.follow(live);
        let Some(subject) = self.subject.clone() else { return };
        if self.region.as_ref() != region {
            (self.region, self.lesson) = (region.cloned(), None);
        }
        let tell = || Arc::new(lesson::tell(&subject, &self.secrecy, region));
        let lesson = self.lesson.get_or_insert_with(tell).clone();
        self.obey_keys(ui.ctx(), &lesson, live.is_some());
        self.zoom_for_presenting(ui.ctx());
        let (topic, foot_height) =
            (self.topic, (FOOT_SHARE * ui.available_height()).clamp(FOOT_HEIGHT.start, FOOT_HEIGHT.end));

        self.toolbar(ui, &subject, &lesson, live.is_some());
        let foot = Panel::bottom("lesson words").frame(theme::panel(ui).inner_margin(theme::GAP * 1.5));
        foot.exact_size(foot_height).resizable(false).show(ui, |ui| self.foot(ui, &subject, &lesson));
        self.list(ui, &lesson);
        if self.laboratory.is_open {
            let panel = Panel::right("experiments").frame(theme::panel(ui)).exact_size(laboratory::WIDTH);
            let change =
                panel.resizable(false).show(ui, |ui| self.laboratory.show(ui, &subject, &lesson)).inner;
            self.experiment(change);
        }
        let page = CentralPanel::no_frame().frame(theme::page(ui).inner_margin(theme::GAP * 1.5));
        page.show(ui, |ui| self.board(ui, &subject, &lesson));
        if self.lesson.is_none() || self.topic != topic {
            ui.ctx().request_repaint();
        }
    }

    /// Takes the camera's latest picture, or the first sample while there is nothing else.
    fn follow(&mut self, live: Option<&Arc<Shot>>) {
        match live.filter(|_| self.feed == Feed::Live) {
            Some(live) if self.subject.as_ref().is_some_and(|subject| Arc::ptr_eq(&subject.shot, live)) => {}
            Some(live) => {
                self.laboratory.drop_specimen();
                self.set_shot(live.clone());
            }
            None if self.subject.is_none() => {
                let change = self.laboratory.load_sample(&SAMPLES[0]);
                self.experiment(change);
                self.feed = Feed::Live;
            }
            None => {}
        }
    }

    fn experiment(&mut self, change: Option<laboratory::Change>) {
        let Some(change) = change else { return };
        let shot = Arc::new(Shot::inspect(change.picture, &self.options));
        if change.is_new_scene {
            self.start_on(shot, 0)
        } else {
            self.set_shot(shot)
        }
        self.feed = Feed::Still;
    }

    fn toolbar(&mut self, ui: &mut Ui, subject: &Subject, lesson: &Lesson, has_camera: bool) {
        let toolbar = Toolbar {
            lesson,
            has_camera,
            is_live: self.feed == Feed::Live,
            has_left_photo: self.own_photo.as_ref().is_some_and(|(own, _)| !Arc::ptr_eq(own, &subject.shot)),
            has_own_line: subject.own_line.is_some(),
            has_scribbles: self.laboratory.has_scribbles(),
            is_hiding: self.secrecy.revealed.is_some(),
            is_presenting: self.is_presenting,
            shows_experiments: &mut self.laboratory.is_open,
            saving: &mut self.saving,
        };
        let panel = Panel::top("lesson tools").frame(theme::panel(ui).inner_margin(theme::GAP));
        match panel.show(ui, |ui| toolbar.show(ui)).inner {
            Some(Wish::FreezeOrThaw) => self.freeze_or_thaw(),
            Some(Wish::Sample(sample)) => {
                // Bars and grids have few steps in common.
                if (sample.symbology.family() == Family::Linear) != lesson.line.is_some() {
                    self.topic = Topic::default();
                }
                let change = self.laboratory.load_sample(sample);
                self.experiment(change);
            }
            Some(Wish::OwnPhoto) => self.start_on_own_photo(),
            Some(Wish::Hide(hidden)) => {
                (self.secrecy.revealed, self.lesson) = (hidden.then(Default::default), None)
            }
            Some(Wish::Wipe) => {
                let change = self.laboratory.wipe(subject);
                self.experiment(Some(change));
            }
            Some(Wish::ResetLine) => self.set_line(None),
            Some(Wish::Present(on)) => self.present(ui.ctx(), on),
            Some(Wish::ExportWalkThrough) => {
                let (subject, region) = (subject.clone(), self.region.clone());
                let page = move || lesson::walk_through_page(&subject, region.as_ref());
                self.saving.ask(ui.ctx(), "walk-through.html", page);
            }
            Some(Wish::ExportWorksheet) => {
                self.saving.ask(ui.ctx(), "worksheet.html", || lesson::worksheet_page(None))
            }
            None => {}
        }
    }

    fn list(&mut self, ui: &mut Ui, lesson: &Lesson) {
        let (current, frame) = (lesson.place_of(self.topic), theme::panel(ui));
        let taken = if self.laboratory.is_open { laboratory::WIDTH } else { 0.0 };
        let clicked = if ui.available_width() - taken >= FIGURE_WIDTH + steps::LIST_WIDTH {
            let panel = Panel::left("steps at the side").frame(frame).exact_size(steps::LIST_WIDTH);
            panel.resizable(false).show(ui, |ui| steps::column(ui, &lesson.steps, current)).inner
        } else {
            let panel = Panel::top("steps on top").frame(frame.inner_margin(theme::GAP / 2.0));
            panel.show(ui, |ui| steps::row(ui, &lesson.steps, current)).inner
        };
        self.go_to(lesson, clicked);
    }

    fn go_to(&mut self, lesson: &Lesson, index: Option<usize>) {
        if let Some(step) = index.and_then(|index| lesson.steps.get(index)) {
            self.topic = step.topic;
        }
    }

    fn tool(&self, lesson: &Lesson) -> Tool {
        let is_repairing = lesson.steps[lesson.place_of(self.topic)].topic == Topic::Repair;
        if is_repairing || self.laboratory.is_scribbling() {
            Tool::Pen
        } else {
            lesson.line.map_or(Tool::None, Tool::Line)
        }
    }

    fn board(&mut self, ui: &mut Ui, subject: &Subject, lesson: &Lesson) {
        let (picture, tool) = (self.texture.of(ui.ctx(), &subject.shot.picture), self.tool(lesson));
        let figure = &lesson.steps[lesson.place_of(self.topic)].figure;
        match board::show(ui, figure, picture, &mut self.large_photo, tool) {
            Some(board::Action::Gesture(gesture)) => self.obey_gesture(subject, gesture),
            Some(board::Action::Reveal(character)) if self.secrecy.hides(character) => {
                self.secrecy.revealed.get_or_insert_default().insert(character);
                self.lesson = None;
            }
            _ => {}
        }
    }

    /// The words of the current step, beside a small picture.
    fn foot(&mut self, ui: &mut Ui, subject: &Subject, lesson: &Lesson) {
        let (current, tool) = (lesson.place_of(self.topic), self.tool(lesson));
        ui.horizontal_top(|ui| {
            if current > 0 {
                let (room, _) =
                    ui.allocate_exact_size(vec2(1.25, 1.0) * ui.available_height(), Sense::hover());
                let placement = paint::Placement::within(&lesson.photo, room);
                paint::panel(ui, placement, &lesson.photo, self.texture.of(ui.ctx(), &subject.shot.picture));
                if let Some(gesture) = self.small_photo.interact(ui, "The small picture", placement, tool) {
                    self.obey_gesture(subject, gesture);
                }
            }
            let hint = match tool {
                Tool::Line(_) if current == 0 => Some("Drag the line, or either end of it."),
                Tool::Pen => Some("Scribble on the picture!"),
                _ => None,
            };
            let wanted = ui.vertical(|ui| steps::words(ui, &lesson.steps, current, hint)).inner;
            self.go_to(lesson, wanted);
        });
    }

    fn obey_gesture(&mut self, subject: &Subject, gesture: Gesture) {
        match gesture {
            Gesture::Line(line) => self.set_line(Some(line)),
            Gesture::Scribble { point, begins } => {
                let change = self.laboratory.scribble(subject, point, begins);
                self.experiment(change);
            }
        }
    }

    /// A presenter's clicker sends the arrow or page keys, and F5 or Escape.
    fn obey_keys(&mut self, context: &Context, lesson: &Lesson, has_camera: bool) {
        if context.text_edit_focused() {
            return;
        }
        let pressed = |keys: &[Key]| {
            keys.iter().any(|&key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key)))
        };
        // A slider or button that was reached with Tab keeps the arrows and Space for itself.
        let is_free = context.memory(|memory| memory.focused().is_none());
        let current = lesson.place_of(self.topic);
        if pressed(&[Key::PageDown]) || is_free && pressed(&[Key::ArrowRight, Key::ArrowDown]) {
            self.go_to(lesson, Some(current + 1));
        }
        if pressed(&[Key::PageUp]) || is_free && pressed(&[Key::ArrowLeft, Key::ArrowUp]) {
            self.go_to(lesson, current.checked_sub(1));
        }
        if pressed(&[Key::Home]) {
            self.go_to(lesson, Some(0));
        }
        if pressed(&[Key::End]) {
            self.go_to(lesson, Some(lesson.steps.len() - 1));
        }
        if has_camera && is_free && pressed(&[Key::Space]) {
            self.freeze_or_thaw();
        }
        if pressed(&[Key::F5]) || self.is_presenting && pressed(&[Key::Escape]) {
            self.present(context, !self.is_presenting);
        }
    }

    fn freeze_or_thaw(&mut self) {
        if self.feed != Feed::Live {
            return self.go_live();
        }
        self.feed = Feed::Frozen;
        self.own_photo = self.subject.as_ref().map(|subject| (subject.shot.clone(), subject.chosen));
    }

    pub fn present(&mut self, context: &Context, on: bool) {
        self.is_presenting = on;
        context.send_viewport_cmd(ViewportCommand::Fullscreen(on));
        if !on {
            context.set_zoom_factor(1.0);
        }
    }

    fn zoom_for_presenting(&self, context: &Context) {
        let wanted =
            (context.content_rect().size() * context.zoom_factor() / PRESENTATION_SIZE).min_elem().max(1.0);
        // Sizes are rounded to pixels, so an exact match would never come.
        if self.is_presenting && (wanted - context.zoom_factor()).abs() > 0.02 {
            context.set_zoom_factor(wanted);
        }
    }
}
