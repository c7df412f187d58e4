//! The current step's figure, over all the room there is.

use eframe::egui::accesskit::Role;
use eframe::egui::{Rect, Sense, StrokeKind, Ui, Vec2, WidgetInfo};

use super::paint::{self, Picture, Placement};
use super::photo::{Gesture, Photo, Tool};
use crate::lesson::figure::{Figure, HEIGHT, Panel, SIDE_WIDTH, Tone};
use crate::window::theme;

/// The most that a figure's picture takes of the width.
const PICTURE_SHARE: f32 = 0.56;

/// What the user did on the board.
pub enum Action {
    Gesture(Gesture),
    Reveal(usize),
}

pub fn show(ui: &mut Ui, figure: &Figure, picture: Picture, photo: &mut Photo, tool: Tool) -> Option<Action> {
    let (mut room, response) =
        ui.allocate_exact_size(ui.available_size().max(Vec2::splat(1.0)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Figure: {}", figure.words())));
    let mut gesture = None;
    if let Some(panel) = &figure.picture {
        let widest = room.with_max_x(room.left() + PICTURE_SHARE * room.width());
        let width = Placement::within(panel, widest).rect.width();
        let (left, right) = room.split_left_right_at_x(room.left() + width);
        let placement = Placement::within(panel, left);
        paint::panel(ui, placement, panel, picture);
        if panel.is_photo {
            gesture = photo.interact(ui, "The picture", placement, tool);
        }
        room = right.with_min_x(right.left() + theme::MARGIN);
        // A narrow chart that is stretched far upwards only falls apart.
        let tallest = 1.4 * room.width() * HEIGHT / SIDE_WIDTH;
        room = Rect::from_center_size(room.center(), room.size().min(Vec2::new(room.width(), tallest)));
    }
    let place = if figure.chart.keeps_shape { Placement::within } else { Placement::stretched };
    let placement = place(&figure.chart, room);
    paint::panel(ui, placement, &figure.chart, picture);
    let clicked = point_at_characters(ui, placement, &figure.chart);
    gesture.map(Action::Gesture).or(clicked.map(Action::Reveal))
}

/// Lights every place of the character that is pointed at, and gives the one that was clicked.
fn point_at_characters(ui: &Ui, placement: Placement, chart: &Panel) -> Option<usize> {
    let (mut pointed, mut clicked) = (None, None);
    for (index, target) in chart.targets.iter().enumerate() {
        let rect = placement.rect_of(target.area);
        let response = match &target.name {
            Some(name) => {
                let response =
                    ui.interact(rect, ui.scope_id().with(("card", target.character)), Sense::click());
                response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
                response
            }
            None => ui.interact(rect, ui.scope_id().with(("place", index)), Sense::CLICK),
        };
        if response.hovered() || response.has_focus() {
            pointed = Some(target.character);
        }
        if response.clicked() {
            clicked = Some(target.character);
        }
    }
    let blue = paint::colour(theme::palette(ui), Tone::BLUE);
    for target in chart.targets.iter().filter(|target| Some(target.character) == pointed) {
        let rect = placement.rect_of(target.area);
        ui.painter().rect(rect, 3.0, blue.gamma_multiply(0.15), (3.0, blue), StrokeKind::Middle);
    }
    clicked
}
