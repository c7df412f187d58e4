//! The window: a bar of tabs over four views, which share one camera.

mod bar;
mod breakdown;
mod command;
mod dialog;
#[cfg(test)]
mod driving;
mod dropping;
mod file_dialog;
mod folder;
mod learn;
mod make;
mod meaning;
mod opening;
mod picture;
mod preferences;
mod scan;
mod shop;
mod size;
mod stage;
mod tags;
#[cfg(test)]
mod tests;
mod theme;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{CentralPanel, Context, Ui, ViewportBuilder};
use guardbar_vision::Options;

use crate::explain::Shot;
use crate::live::{Source, Subject};
use command::{Command, Tab};
use preferences::Preferences;
use stage::Stage;

/// What the command line asks of the window.
#[derive(Debug, Default)]
pub struct Launch {
    pub paths: Vec<PathBuf>,
    pub learn: bool,
    pub source: Option<Source>,
    pub options: Options,
    pub region: Option<String>,
}

/// Shows the window until it is closed.
pub fn run(launch: Launch) -> eframe::Result {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default();
    let preferences = Preferences::load(launch.region.as_deref());
    let viewport = ViewportBuilder::default().with_app_id("guardbar").with_icon(icon);
    let viewport = size::restore(viewport, &preferences.settings);
    let create: eframe::AppCreator = Box::new(|creation| {
        let context = &creation.egui_ctx;
        Ok(Box::new(App::new(context, launch, preferences, shop::ShopPanel::new(context))))
    });
    eframe::run_native("Guardbar", eframe::NativeOptions { viewport, ..Default::default() }, create)
}

struct App {
    tab: Tab,
    stage: Stage,
    preferences: Preferences,
    size: size::Size,
    bar: bar::Bar,
    chooser: file_dialog::Pending<Vec<PathBuf>>,
    scan: scan::ScanView,
    learn: learn::LearnView,
    folder: folder::FolderView,
    make: make::MakeView,
    shop: shop::ShopPanel,
}

impl App {
    fn new(context: &Context, launch: Launch, preferences: Preferences, shop: shop::ShopPanel) -> Self {
        theme::install(context);
        let source = launch.source.unwrap_or_else(|| Source::Camera(preferences.usual_camera()));
        let mut app = Self {
            tab: if launch.learn { Tab::Learn } else { Tab::Scan },
            stage: Stage::new(Subject::Moving(source), launch.options.clone()),
            make: make::MakeView::new(preferences.settings.make_folder.as_deref()),
            preferences,
            size: Default::default(),
            bar: Default::default(),
            chooser: Default::default(),
            scan: Default::default(),
            learn: learn::LearnView::new(launch.options.clone()),
            folder: folder::FolderView::new(launch.options),
            shop,
        };
        app.apply_preferences(context);
        app.obey(context, Command::Open(launch.paths));
        app
    }

    fn apply_preferences(&mut self, context: &Context) {
        context.set_theme(self.preferences.theme());
        self.shop.set_region(self.preferences.region.as_ref());
    }

    fn obey(&mut self, context: &Context, command: Command) {
        match command {
            Command::Switch(tab) => {
                if tab != Tab::Learn && self.learn.is_presenting() {
                    self.learn.present(context, false);
                }
                // A picture that is new in the Scan view is the one to learn from.
                if let Some(shot) = self
                    .stage
                    .shot()
                    .filter(|_| (self.tab, tab) == (Tab::Scan, Tab::Learn) && !self.stage.is_moving())
                    .filter(|shot| !self.learn.has_opened(shot, self.chosen_in(shot)))
                {
                    self.open_lesson(shot.clone());
                }
                self.tab = tab;
            }
            Command::Look(subject) => {
                if matches!(subject, Subject::Moving(_)) {
                    self.learn.go_live();
                }
                self.stage.look_at(subject);
                if self.tab != Tab::Learn {
                    self.tab = Tab::Scan;
                }
            }
            Command::AskForImages => self.chooser.ask(context, opening::choose_images()),
            Command::Open(paths) => match paths.as_slice() {
                [] => {}
                [image] if opening::is_one_picture(image, self.tab) => {
                    self.obey(context, Command::Look(Subject::File(image.clone())))
                }
                _ => {
                    self.folder.open(paths);
                    self.tab = Tab::Folder;
                }
            },
            Command::Learn(shot) => {
                self.open_lesson(shot);
                self.tab = Tab::Learn;
            }
            Command::MakeLabels(stickers) => {
                self.make.open(stickers);
                self.tab = Tab::Make;
            }
        }
        context.request_repaint();
    }

    fn open_lesson(&mut self, shot: Arc<Shot>) {
        let chosen = self.chosen_in(&shot);
        self.learn.open(shot, chosen);
    }

    /// The index of the detection that the user picked in `shot`, or else of the first.
    fn chosen_in(&self, shot: &Arc<Shot>) -> usize {
        self.stage.chosen().filter(|chosen| Arc::ptr_eq(&chosen.shot, shot)).map_or(0, |chosen| chosen.index)
    }

    fn show_view(&mut self, ui: &mut Ui) -> Option<Command> {
        match self.tab {
            Tab::Scan => return self.scan.show(ui, &mut self.stage, &mut self.preferences, &mut self.shop),
            Tab::Folder => return self.folder.show(ui).map(Command::Learn),
            Tab::Learn => self.learn.show(
                ui,
                self.stage.shot().filter(|_| self.stage.is_moving()),
                self.preferences.region.as_ref(),
            ),
            Tab::Make => self.make.show(ui),
        }
        None
    }
}

impl eframe::App for App {
    /// This runs while the window is hidden too, so that scans are still stored and typed.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.shop.guard_closing(context);
        // The camera's light goes out in the views that do not use it.
        if !matches!(self.tab, Tab::Scan | Tab::Learn) {
            return self.stage.rest();
        }
        let news = self.stage.poll(context);
        self.shop.set_practice(self.stage.subject() == &Subject::Moving(Source::Demo));
        if self.tab == Tab::Scan {
            self.shop.follow(self.stage.shot().map_or(&[], |shot| &shot.reading.detections));
            return news.presented.iter().for_each(|detection| self.shop.accept(detection));
        }
        match news.still {
            Some(Ok(shot)) => self.open_lesson(shot),
            // The Scan view says what is wrong with the file.
            Some(Err(stage::Unreadable)) => self.tab = Tab::Scan,
            None => {}
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let context = &ui.ctx().clone();
        let chosen = self.chooser.answer().unwrap_or_else(|error| {
            self.preferences.problem = Some(error.to_string());
            None
        });
        if let Err(error) = self.folder.take_answer(context) {
            self.preferences.problem = Some(error.to_string());
        }
        let mut commands = Vec::from_iter(chosen.map(Command::Open));
        commands.extend(opening::dropped_or_pasted(context));
        commands.extend(bar::shortcut(context));
        if !(self.tab == Tab::Learn && self.learn.is_presenting()) {
            commands.extend(self.bar.show(ui, self.tab, &self.stage, &mut self.preferences, &mut self.shop));
        }
        let ground = theme::page(ui).inner_margin(0);
        commands.extend(CentralPanel::no_frame().frame(ground).show(ui, |ui| self.show_view(ui)).inner);
        commands.extend(self.shop.overlay(context).map(Command::MakeLabels));
        opening::invite_drop(context);
        self.size.follow(context, &mut self.preferences.settings);
        if let Some(folder) = self.make.take_used_folder() {
            self.preferences.settings.make_folder = Some(folder);
        }
        if self.preferences.save_changes() {
            self.apply_preferences(context);
        }
        commands.into_iter().for_each(|command| self.obey(context, command));
    }
}
