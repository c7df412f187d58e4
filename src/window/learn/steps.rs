//! The list of steps, and the words of the current one.

use eframe::egui::accesskit::Role;
use eframe::egui::{Align, Button, Color32, FontId, Label, Layout, RichText, Ui, WidgetInfo, vec2};

use crate::lesson::step::Step;
use crate::lesson::words;
use crate::window::theme;

pub const LIST_WIDTH: f32 = 210.0;

/// Every step, down the side of the window. Gives the index of one that was clicked.
pub fn column(ui: &mut Ui, steps: &[Step], current: usize) -> Option<usize> {
    let height = (ui.available_height() / steps.len() as f32 - ui.spacing().item_spacing.y).min(52.0);
    let layout = Layout::top_down_justified(Align::LEFT);
    ui.with_layout(layout, |ui| entries(ui, steps, current, (0.48 * height).clamp(14.0, 21.0), height)).inner
}

/// The same above the figure, where a narrow window has no width to spare.
pub fn row(ui: &mut Ui, steps: &[Step], current: usize) -> Option<usize> {
    (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding.x) = (vec2(2.0, 2.0), 6.0);
    ui.horizontal_wrapped(|ui| entries(ui, steps, current, 15.0, 28.0)).inner
}

fn entries(ui: &mut Ui, steps: &[Step], current: usize, size: f32, height: f32) -> Option<usize> {
    let (palette, mut clicked) = (theme::palette(ui), None);
    for (index, step) in steps.iter().enumerate() {
        let (name, is_current) = (format!("{} {}", index + 1, step.topic.name()), index == current);
        let text =
            RichText::new(&name).size(size).color(if is_current { palette.surface } else { palette.text });
        let button = Button::new(text).min_size(vec2(0.0, height)).frame_when_inactive(is_current);
        let response = ui.add(if is_current { button.fill(palette.accent) } else { button });
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_current, &name));
        if response.clicked() {
            clicked = Some(index);
        }
    }
    clicked
}

/// The title and words of the current step, with the buttons that leave it. Gives the step asked for.
pub fn words(ui: &mut Ui, steps: &[Step], current: usize, hint: Option<&str>) -> Option<usize> {
    const SIZES: [f32; 7] = [28.0, 24.0, 22.0, 20.0, 18.0, 16.0, 13.0];
    let (step, mut wanted) = (&steps[current], None);
    let title_size = (0.16 * ui.available_height()).clamp(24.0, 32.0);
    ui.horizontal(|ui| {
        let title = words::step_title(current + 1, step.topic.name()).to_string();
        ui.label(RichText::new(title).size(title_size).color(theme::palette(ui).accent));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui
                .add_enabled(current + 1 < steps.len(), Button::new("Next"))
                .on_hover_text("Right arrow")
                .clicked()
            {
                wanted = Some(current + 1);
            }
            if ui.add_enabled(current > 0, Button::new("Back")).on_hover_text("Left arrow").clicked() {
                wanted = Some(current - 1);
            }
            if let Some(hint) = hint {
                ui.add(Label::new(RichText::new(hint).weak()).truncate());
            }
        });
    });
    let (room, text) = (ui.available_size(), step.text());
    let fits = |size: &f32| {
        let galley = ui.painter().layout(text.clone(), FontId::proportional(*size), Color32::WHITE, room.x);
        // Short texts do not get type so large that it changes much from step to step.
        galley.size().y <= room.y && 4.5 * size <= room.y
    };
    let size = SIZES.into_iter().find(fits).unwrap_or(SIZES[SIZES.len() - 1]);
    ui.add(Label::new(RichText::new(text).size(size)).wrap());
    wanted
}
