//! The row of buttons above the lesson.

use eframe::egui::{Align, Button, Label, Layout, RichText, Ui};

use super::saving::Saving;
use super::switch::switch;
use crate::lesson::experiments::{SAMPLES, Sample};
use crate::lesson::step::Lesson;
use crate::window::theme;

/// What the buttons show.
pub struct Toolbar<'a> {
    pub lesson: &'a Lesson,
    pub has_camera: bool,
    pub is_live: bool,
    /// Whether a sample or an experiment has taken the place of the user's own picture.
    pub has_left_photo: bool,
    pub has_own_line: bool,
    pub has_scribbles: bool,
    pub is_hiding: bool,
    pub is_presenting: bool,
    pub shows_experiments: &'a mut bool,
    pub saving: &'a mut Saving,
}

/// The button that was pressed.
pub enum Wish {
    FreezeOrThaw,
    Sample(&'static Sample),
    OwnPhoto,
    Hide(bool),
    ResetLine,
    Wipe,
    Present(bool),
    ExportWalkThrough,
    ExportWorksheet,
}

impl Toolbar<'_> {
    pub fn show(mut self, ui: &mut Ui) -> Option<Wish> {
        ui.horizontal(|ui| {
            let left = self.picture_buttons(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.class_buttons(ui)).inner.or(left)
        })
        .inner
    }

    fn picture_buttons(&mut self, ui: &mut Ui) -> Option<Wish> {
        let mut wish = None;
        let freeze = if self.is_live { "Freeze" } else { "Go live" };
        if self.has_camera && ui.button(freeze).on_hover_text("Space").clicked() {
            wish = Some(Wish::FreezeOrThaw);
        }
        ui.menu_button("Samples", |ui| {
            for sample in &SAMPLES {
                if ui.button(sample.name).clicked() {
                    wish = Some(Wish::Sample(sample));
                }
            }
        });
        switch(ui, self.shows_experiments, "Experiments");
        if self.lesson.line.is_some()
            && switch(ui, &mut self.is_hiding, "Hide digits")
                .on_hover_text("Let the class decode them, and click each card to reveal it")
                .changed()
        {
            wish = Some(Wish::Hide(self.is_hiding));
        }
        if self.has_left_photo && ui.button("Your photo").on_hover_text("Back to it, as it was").clicked() {
            wish = Some(Wish::OwnPhoto);
        }
        if self.has_scribbles && ui.button("Wipe clean").clicked() {
            wish = Some(Wish::Wipe);
        }
        if self.has_own_line && ui.button("Reset line").clicked() {
            wish = Some(Wish::ResetLine);
        }
        wish
    }

    fn class_buttons(&mut self, ui: &mut Ui) -> Option<Wish> {
        let mut wish = None;
        let present = if self.is_presenting { "Stop presenting" } else { "Present" };
        if ui.add(Button::new(present)).on_hover_text("F5").clicked() {
            wish = Some(Wish::Present(!self.is_presenting));
        }
        ui.menu_button("Export", |ui| {
            if ui.button("This walk-through…").clicked() {
                wish = Some(Wish::ExportWalkThrough);
            }
            if ui.button("A worksheet…").clicked() {
                wish = Some(Wish::ExportWorksheet);
            }
        });
        if !self.saving.show(ui) && !self.lesson.is_secret {
            let (verdict, palette) = (&self.lesson.verdict, theme::palette(ui));
            let colour = if verdict.is_read { palette.good } else { palette.bad };
            ui.add(Label::new(RichText::new(verdict.words.to_string()).size(18.0).color(colour)).truncate());
        }
        wish
    }
}
