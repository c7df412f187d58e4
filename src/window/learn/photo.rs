//! The picture, on which the line can be dragged or a pen can scribble.

use eframe::egui::accesskit::Role;
use eframe::egui::{Color32, CursorIcon, Response, Sense, Ui, Vec2, WidgetInfo};
use guardbar_vision::Point;

use super::paint::{self, Placement};
use crate::lesson::figure::Tone;
use crate::window::theme;

/// A press this near an end of the line takes that end, in points.
const GRIP: f32 = 14.0;

/// What the pointer does on the picture.
#[derive(Debug, Clone, Copy)]
pub enum Tool {
    /// It moves the line between these ends.
    Line([Point; 2]),
    Pen,
    None,
}

pub enum Gesture {
    Line([Point; 2]),
    Scribble { point: Point, begins: bool },
}

/// A press on the picture, for as long as it lasts.
#[derive(Default)]
pub struct Photo {
    is_pressed: bool,
    /// The end that is held, or `None` for the whole line; and the line when it was taken.
    held: Option<(Option<usize>, [Point; 2])>,
}

impl Photo {
    /// Makes a picture that is already painted answer to the pointer.
    pub fn interact(&mut self, ui: &Ui, name: &str, placement: Placement, tool: Tool) -> Option<Gesture> {
        let response = ui.interact(placement.rect, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
        let response = match tool {
            Tool::Line(ends) => {
                let (radius, red) = (
                    (placement.rect.height() / 40.0).clamp(3.5, 8.0),
                    paint::colour(theme::palette(ui), Tone::RED),
                );
                for end in ends {
                    ui.painter_at(placement.rect).circle(
                        placement.to_screen(end),
                        radius,
                        Color32::WHITE,
                        (2.5, red),
                    );
                }
                response.on_hover_cursor(CursorIcon::Grab)
            }
            Tool::Pen => response.on_hover_cursor(CursorIcon::Crosshair),
            Tool::None => response,
        };
        if !response.is_pointer_button_down_on() {
            *self = Self::default();
            return None;
        }
        self.gesture(&response, placement, tool)
    }

    fn gesture(&mut self, response: &Response, placement: Placement, tool: Tool) -> Option<Gesture> {
        let pointer = placement.rect.clamp(response.interact_pointer_pos()?);
        let (point, begins) = (placement.to_panel(pointer), !std::mem::replace(&mut self.is_pressed, true));
        if !begins && response.drag_delta() == Vec2::ZERO {
            return None;
        }
        let ends = match tool {
            Tool::Line(ends) => ends,
            Tool::Pen => return Some(Gesture::Scribble { point, begins }),
            Tool::None => return None,
        };
        let grip = || (0..2).find(|&end| placement.to_screen(ends[end]).distance(pointer) < GRIP);
        let (end, mut line) = *self.held.get_or_insert_with(|| (grip(), ends));
        match end {
            Some(end) => line[end] = point,
            None => {
                // The line comes to the pointer sideways, so a click anywhere lays it there.
                let (along, offset) = (line[1] - line[0], point - line[0]);
                let share = (along.x * offset.x + along.y * offset.y)
                    / (along.x * along.x + along.y * along.y).max(f32::EPSILON);
                let nearest = line[0].lerp(line[1], share.clamp(0.0, 1.0));
                line = line.map(|end| end + (point - nearest));
            }
        }
        Some(Gesture::Line(line))
    }
}
