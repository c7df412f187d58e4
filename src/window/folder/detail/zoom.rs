//! A shot that can be zoomed and moved, and on which a box can be drawn.

use std::sync::Arc;

use eframe::egui::accesskit::Role;
use eframe::egui::{
    CursorIcon, PointerButton, Pos2, Rect, Response, Sense, StrokeKind, Ui, UiBuilder, Vec2, WidgetInfo,
    pos2, vec2,
};
use guardbar_vision::{Point, Reading};
use image::{RgbImage, imageops};

use crate::explain::Shot;
use crate::window::picture::{MAX_TEXTURE_SIDE, Overlay, PictureView};
use crate::window::theme::{DARK, INK};

/// Screen points for each pixel, at which single pixels are plain to see.
const MAX_SCALE: f32 = 16.0;
/// So many points of scrolling double the zoom.
const SCROLL_PER_DOUBLING: f32 = 160.0;
/// A code that is zoomed to takes this share of the room, which leaves some for its tag.
const CODE_SHARE: f32 = 0.6;
/// A shorter drag, in screen points, is a click that slipped.
const MIN_BOX_SIDE: f32 = 6.0;

/// What the user did on the picture.
pub enum Gesture {
    /// Clicked the detection with this index.
    Chose(usize),
    /// Drew a box with these opposite corners, in pixels.
    Boxed([Point; 2]),
}

/// Which part of a picture is on screen.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Viewpoint {
    /// Screen points for each pixel.
    scale: f32,
    /// The pixel in the middle of the room.
    centre: Pos2,
}

impl Viewpoint {
    /// The nearest viewpoint that is no smaller than the whole picture and does not stray off it.
    fn confined(self, picture: Vec2, room: Vec2) -> Self {
        let scale = self.scale.min(MAX_SCALE).max((room / picture).min_elem());
        let half_shown = (room / scale).min(picture) / 2.0;
        Self { scale, centre: self.centre.max(half_shown.to_pos2()).min((picture - half_shown).to_pos2()) }
    }

    /// Zooms by `factor`, and keeps in place what lies `offset` from the middle of the room.
    fn zoomed(self, factor: f32, offset: Vec2) -> Self {
        let scale = (self.scale * factor).min(MAX_SCALE);
        Self { scale, centre: self.centre + offset / self.scale - offset / scale }
    }

    fn to_pixel(self, point: Pos2, room: Rect) -> Pos2 {
        self.centre + (point - room.center()) / self.scale
    }

    fn to_screen(self, pixels: Rect, room: Rect) -> Rect {
        Rect::from_min_size(
            room.center() + (pixels.min - self.centre) * self.scale,
            pixels.size() * self.scale,
        )
    }
}

#[derive(Default)]
pub struct Zoom {
    /// `None` fits the whole picture, also when the room changes.
    wanted: Option<Viewpoint>,
    /// The viewpoint and the room of the last frame.
    last: Option<(Viewpoint, Vec2)>,
    whole: PictureView,
    /// A large picture's texture is reduced, so once the view is at rest its part is shown in full detail.
    part: Option<(Rect, Arc<RgbImage>)>,
    part_view: PictureView,
    /// The pixels at which the box that is being drawn began, and at which it ends so far.
    drawing: Option<[Pos2; 2]>,
}

impl Zoom {
    pub fn fit(&mut self) {
        self.wanted = None;
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.wanted = self.last.map(|(view, _)| view.zoomed(factor, Vec2::ZERO));
    }

    pub fn zoom_to(&mut self, corners: [Point; 4]) {
        let bounds = Rect::from_points(&corners.map(|corner| pos2(corner.x, corner.y)));
        let scale = |room: Vec2| CODE_SHARE * (room / bounds.size()).min_elem();
        self.wanted = self.last.map(|(_, room)| Viewpoint { scale: scale(room), centre: bounds.center() });
    }

    /// Fills the room that is left. While `is_boxing`, a drag draws a box, and one with another button
    /// or with Shift moves the picture.
    pub fn show(&mut self, ui: &mut Ui, shot: &Shot, overlay: Overlay, is_boxing: bool) -> Option<Gesture> {
        let (room, response) = ui.allocate_exact_size(ui.available_size().max(Vec2::splat(1.0)), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Photo"));
        let picture =
            Rect::from_min_size(Pos2::ZERO, vec2(shot.picture.width() as f32, shot.picture.height() as f32));
        let confined = |view: Viewpoint| view.confined(picture.size(), room.size());
        let before = confined(self.wanted.unwrap_or(Viewpoint { scale: 0.0, centre: Pos2::ZERO }));
        let boxed = if is_boxing { self.draw_box(&response, before) } else { None };
        let shift = if self.drawing.is_some() { Vec2::ZERO } else { response.drag_delta() };
        let mut view = Viewpoint { centre: before.centre - shift / before.scale, ..before };
        if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| response.contains_pointer()) {
            let factor = ui.input(|input| {
                input.zoom_delta() * (input.smooth_scroll_delta().y / SCROLL_PER_DOUBLING).exp2()
            });
            view = view.zoomed(factor, pointer - room.center());
        }
        let view = confined(view);
        if shift != Vec2::ZERO || view.scale != before.scale {
            self.wanted = Some(view);
        }
        let is_at_rest =
            self.last.replace((view, room.size())) == Some((view, room.size())) && shift == Vec2::ZERO;
        if is_at_rest {
            self.sharpen(
                shot,
                Rect::from_center_size(view.centre, room.size() / view.scale).expand(1.0).intersect(picture),
            );
        } else {
            self.part = None;
            ui.ctx().request_repaint();
        }

        let (pixels, shot, picture_view) = match &self.part {
            Some((pixels, part)) => (*pixels, &cut(shot, *pixels, part), &mut self.part_view),
            None => (picture, shot, &mut self.whole),
        };
        let mut canvas =
            ui.new_child(UiBuilder::new().id_salt("canvas").max_rect(view.to_screen(pixels, room)));
        canvas.shrink_clip_rect(room);
        let chose = picture_view.show(&mut canvas, shot, overlay);
        if let Some([start, end]) = self.drawing {
            let outline = view.to_screen(Rect::from_two_pos(start, end), room);
            for stroke in [(4.0, INK), (2.0, DARK.accent)] {
                ui.painter_at(room).rect_stroke(outline, 0.0, stroke, StrokeKind::Middle);
            }
        }
        let on_picture = |corner| picture.clamp(corner);
        let boxed = boxed.map(|corners| corners.map(on_picture).map(|corner| Point::new(corner.x, corner.y)));
        boxed.map(Gesture::Boxed).or(chose.map(Gesture::Chose))
    }

    /// Follows the drag, and gives the box when it is let go.
    fn draw_box(&mut self, response: &Response, view: Viewpoint) -> Option<[Pos2; 2]> {
        if response.hovered() {
            response.ctx.set_cursor_icon(CursorIcon::Crosshair);
        }
        let pixel = |point| view.to_pixel(point, response.rect);
        let (origin, is_shifted) =
            response.ctx.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
        if response.drag_started_by(PointerButton::Primary) && !is_shifted {
            self.drawing = origin.map(|origin| [pixel(origin); 2]);
        }
        if let Some(([_, end], pointer)) = self.drawing.as_mut().zip(response.interact_pointer_pos()) {
            *end = pixel(pointer);
        }
        let [start, end] = self.drawing.take_if(|_| !response.dragged())?;
        ((end - start).abs().max_elem() * view.scale >= MIN_BOX_SIDE).then_some([start, end])
    }

    fn sharpen(&mut self, shot: &Shot, visible: Rect) {
        let is_reduced = shot.picture.width().max(shot.picture.height()) > MAX_TEXTURE_SIDE;
        let pixels = Rect::from_min_max(visible.min.floor(), visible.max.ceil());
        if self.part.is_none() && is_reduced && pixels.size().max_elem() <= MAX_TEXTURE_SIDE as f32 {
            let [x, y, width, height] =
                [pixels.left(), pixels.top(), pixels.width(), pixels.height()].map(|side| side as u32);
            self.part =
                Some((pixels, Arc::new(imageops::crop_imm(&*shot.picture, x, y, width, height).to_image())));
        }
    }
}

/// A part of a shot, fit only to be drawn: it has the outlines, but not the trace.
fn cut(shot: &Shot, pixels: Rect, part: &Arc<RgbImage>) -> Shot {
    let mut reading = Reading::default();
    (reading.detections, reading.unread) = (shot.reading.detections.clone(), shot.reading.unread.clone());
    let read = reading.detections.iter_mut().flat_map(|detection| &mut detection.corners);
    for corner in read.chain(reading.unread.iter_mut().flat_map(|unread| &mut unread.corners)) {
        *corner = *corner - Point::new(pixels.left(), pixels.top());
    }
    Shot { picture: Arc::clone(part), luma: Arc::default(), reading }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_pixel_under_the_pointer_and_the_picture_in_the_room() {
        let (picture, room) = (vec2(4000.0, 3000.0), vec2(800.0, 800.0));
        let whole = Viewpoint { scale: 0.0, centre: Pos2::ZERO }.confined(picture, room);
        assert_eq!(whole, Viewpoint { scale: 0.2, centre: pos2(2000.0, 1500.0) });
        let close = whole.zoomed(5.0, vec2(100.0, 0.0)).confined(picture, room);
        assert_eq!(close, Viewpoint { scale: 1.0, centre: pos2(2400.0, 1500.0) });
        let strayed = Viewpoint { centre: pos2(-50.0, 9000.0), ..close };
        assert_eq!(strayed.confined(picture, room).centre, pos2(400.0, 2600.0));
    }
}
