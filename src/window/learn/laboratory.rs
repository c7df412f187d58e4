//! The panel of experiments. Each change makes a new picture for the real decoder.

use eframe::egui::accesskit::Role;
use eframe::egui::{Button, RichText, ScrollArea, Slider, TextEdit, Ui, WidgetInfo, vec2};
use guardbar_codes::Symbology;
use guardbar_codes::meaning::interpret;
use guardbar_vision::Point;
use image::RgbImage;

use super::switch::switch;
use crate::lesson::Subject;
use crate::lesson::check_game::CheckGame;
use crate::lesson::experiments::{Sample, Specimen, Spoiling};
use crate::lesson::step::Lesson;
use crate::output::terminal_safe;
use crate::window::theme;

pub const WIDTH: f32 = 332.0;

/// A picture to read.
pub struct Change {
    pub picture: RgbImage,
    /// Whether the symbol may have moved, so that the user's line no longer applies.
    pub is_new_scene: bool,
}

/// The experiments on bars are too many for a small window, so they take turns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Page {
    #[default]
    Mistakes,
    Spoiling,
}

#[derive(Default)]
pub struct Laboratory {
    pub is_open: bool,
    page: Page,
    /// `None` until the first experiment on a photo or a frame.
    specimen: Option<Specimen>,
    spoiling: Spoiling,
    is_scribbling: bool,
    game: Option<CheckGame>,
    typed: String,
    problem: Option<String>,
}

impl Laboratory {
    /// Lets go of the picture, as another has come.
    pub fn forget(&mut self) {
        *self = Self { is_open: self.is_open, page: self.page, ..Self::default() };
    }

    /// The camera has taken the first sample's place, so the next experiment is on its picture.
    pub fn drop_specimen(&mut self) {
        (self.specimen, self.is_scribbling) = (None, false);
    }

    /// The kind of 2D code that is being experimented on.
    pub fn grid(&self) -> Option<Symbology> {
        self.specimen.as_ref()?.grid
    }

    pub fn has_scribbles(&self) -> bool {
        !self.spoiling.scribbles.is_empty()
    }

    pub fn wipe(&mut self, subject: &Subject) -> Change {
        self.spoiling.scribbles.clear();
        self.spoil(subject, false)
    }

    pub fn is_scribbling(&self) -> bool {
        self.is_open && self.is_scribbling
    }

    pub fn load_sample(&mut self, sample: &Sample) -> Option<Change> {
        (self.spoiling, self.game) = ((sample.spoiling)(), None);
        self.load(Specimen::of_text(sample.symbology, sample.text))
    }

    fn load(&mut self, specimen: anyhow::Result<Specimen>) -> Option<Change> {
        self.problem = specimen.as_ref().err().map(|error| theme::sentence(&error.to_string()));
        let specimen = self.specimen.insert(specimen.ok()?);
        Some(Change { picture: specimen.spoilt(&self.spoiling), is_new_scene: true })
    }

    fn spoil(&mut self, subject: &Subject, is_turned: bool) -> Change {
        let is_new_scene = is_turned || self.specimen.is_none();
        Change {
            picture: self
                .specimen
                .get_or_insert_with(|| Specimen::of_subject(subject))
                .spoilt(&self.spoiling),
            is_new_scene,
        }
    }

    pub fn scribble(&mut self, subject: &Subject, point: Point, begins: bool) -> Option<Change> {
        // The first touch cuts the specimen out of the photo, so that the point means nothing yet.
        let Some(specimen) = &self.specimen else { return Some(self.spoil(subject, false)) };
        let point = specimen.source_of(point, &self.spoiling);
        match self.spoiling.scribbles.last_mut().filter(|_| !begins) {
            Some(stroke) => stroke.push(point),
            None => self.spoiling.scribbles.push(vec![point, point]),
        }
        Some(self.spoil(subject, false))
    }

    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, lesson: &Lesson) -> Option<Change> {
        let grid = self.grid().or(subject.grid().map(|grid| grid.symbology));
        if grid.is_some() {
            theme::section(ui, "Spoil the picture");
        } else {
            ui.horizontal(|ui| {
                ui.selectable_value(&mut self.page, Page::Mistakes, "Make a mistake");
                ui.selectable_value(&mut self.page, Page::Spoiling, "Spoil the picture");
            });
        }
        theme::room_for_scroll_bar(ui);
        let scrolled = ScrollArea::vertical().show(ui, |ui| {
            let change = if grid.is_none() && self.page == Page::Mistakes {
                self.mistakes(ui, subject, lesson.is_secret)
            } else {
                self.spoilers(ui, subject)
            };
            ui.separator();
            change.or(self.typing(ui, grid, lesson.is_secret))
        });
        scrolled.inner
    }

    fn spoilers(&mut self, ui: &mut Ui, subject: &Subject) -> Option<Change> {
        let before = self.spoiling.clone();
        ui.spacing_mut().slider_width = 104.0;
        let Spoiling { blur, noise, rotation, sweep, .. } = &mut self.spoiling;
        ui.add(Slider::new(blur, 0.0..=2.5).fixed_decimals(2).text("Blur")).on_hover_text("In modules");
        ui.add(Slider::new(noise, 0.0..=80.0).fixed_decimals(0).text("Noise"))
            .on_hover_text("In grey levels");
        ui.add(Slider::new(rotation, 0.0..=360.0).fixed_decimals(0).suffix("°").text("Rotation"));
        ui.add(Slider::new(sweep, 0.0..=0.8).fixed_decimals(2).text("Unsteady sweep"))
            .on_hover_text("As if a light pen were moved unevenly");
        let pen = ui.horizontal(|ui| {
            let pen = switch(ui, &mut self.is_scribbling, "Scribble")
                .on_hover_text("Draw on the picture with the pointer");
            if ui.add_enabled(self.spoiling != Spoiling::default(), Button::new("Undo all")).clicked() {
                self.spoiling = Spoiling::default();
            }
            pen.changed()
        });
        let needs_specimen = pen.inner && self.specimen.is_none();
        (self.spoiling != before || needs_specimen)
            .then(|| self.spoil(subject, self.spoiling.rotation != before.rotation))
    }

    fn typing(&mut self, ui: &mut Ui, grid: Option<Symbology>, is_secret: bool) -> Option<Change> {
        let label = theme::section(
            ui,
            if grid.is_some() { "Try a text of your own" } else { "Try a number of your own" },
        );
        let field = ui
            .add(
                TextEdit::singleline(&mut self.typed)
                    .hint_text("Type it, then press Enter")
                    .password(is_secret)
                    .desired_width(f32::INFINITY),
            )
            .labelled_by(label.id);
        if let Some(problem) = &self.problem {
            ui.colored_label(theme::palette(ui).bad, terminal_safe(problem));
        }
        if !field.lost_focus()
            || self.typed.trim().is_empty()
            || !ui.input(|input| input.key_pressed(eframe::egui::Key::Enter))
        {
            return None;
        }
        self.game = None;
        if let Some(symbology) = grid {
            return self.load(Specimen::of_text(symbology, &self.typed));
        }
        let mut ways = match interpret(&self.typed) {
            Ok(ways) => ways,
            Err(error) => return self.load(Err(error.into())),
        };
        ways.sort_by_key(|way| way.check.as_ref().and_then(|check| check.is_right()) == Some(false));
        let way = ways.into_iter().next()?;
        // A wrong check digit is drawn as typed, so that the class sees it caught.
        let typed = way
            .check
            .and_then(|check| check.given.filter(|_| check.modulus == 10 && check.is_right() == Some(false)));
        self.game = CheckGame::new(way.symbol.symbology, &way.symbol.text);
        match (&mut self.game, typed) {
            (Some(game), Some(given)) => {
                *game.digits.last_mut()? = given;
                self.load_game()
            }
            _ => self.load(Specimen::of_symbol(&way.symbol)),
        }
    }

    fn load_game(&mut self) -> Option<Change> {
        let symbol = self.game.as_ref()?.symbol();
        self.load(symbol.map_err(Into::into).and_then(|symbol| Specimen::of_symbol(&symbol)))
    }

    fn mistakes(&mut self, ui: &mut Ui, subject: &Subject, is_secret: bool) -> Option<Change> {
        if is_secret {
            ui.weak("This would show the hidden digits. Switch off Hide digits first.");
            return None;
        }
        let mut game = self
            .game
            .clone()
            .or_else(|| subject.detection().and_then(|read| CheckGame::new(read.symbology, &read.text)));
        let before = game.as_ref().map(|game| game.digits.clone());
        if let Some(game) = &mut game {
            ui.weak("Click to change a digit; <> swaps two.");
            digit_buttons(ui, game);
        }
        ui.horizontal_wrapped(|ui| {
            if ui.button("A swap that EAN-13 misses").clicked() {
                game = CheckGame::missed_swap();
            }
            if let Some(game) = game.as_mut().filter(|game| game.digits != game.original)
                && ui.button("Mend").clicked()
            {
                game.digits.clone_from(&game.original);
            }
        });
        for (finding, noticed) in game.iter().flat_map(CheckGame::findings) {
            let colour = if noticed { theme::palette(ui).good } else { theme::palette(ui).warning };
            ui.colored_label(colour, finding.to_string());
        }
        if game.as_ref().map(|game| &game.digits) == before.as_ref() {
            return None;
        }
        self.game = game;
        self.load_game()
    }
}

/// A button for each digit, and under each gap one that swaps its neighbours.
fn digit_buttons(ui: &mut Ui, game: &mut CheckGame) {
    const BUTTON: f32 = 20.0;
    let button = |ui: &mut Ui, text: RichText, name: String| {
        let response = ui.add_sized(vec2(BUTTON, 26.0), Button::new(text));
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        response.clicked()
    };
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding) = (vec2(2.0, 2.0), vec2(0.0, 0.0));
        ui.horizontal(|ui| {
            for (place, (digit, original)) in game.digits.iter_mut().zip(&game.original).enumerate() {
                let text = RichText::new(digit.to_string()).monospace().size(18.0);
                let text =
                    if digit == original { text } else { text.underline().color(theme::palette(ui).bad) };
                if button(ui, text, format!("Change digit {}", place + 1)) {
                    *digit = (*digit + 1) % 10;
                }
            }
        });
        ui.horizontal(|ui| {
            ui.add_space(BUTTON / 2.0 + 1.0);
            for place in 1..game.digits.len() {
                if button(
                    ui,
                    RichText::new("<>").monospace().size(11.0),
                    format!("Swap digits {place} and {}", place + 1),
                ) {
                    game.digits.swap(place - 1, place);
                }
            }
        });
    });
}
