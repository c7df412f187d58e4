//! A picture with the decoder's work drawn over it: outlines, numbers, scanlines and hints.

use std::sync::{Arc, Weak};

use eframe::egui::accesskit::Role;
use eframe::egui::epaint::RectShape;
use eframe::egui::{
    Color32, ColorImage, Context, FontId, Id, Painter, Pos2, Rect, Sense, Shape, Stroke, TextureFilter,
    TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use guardbar_vision::{Detection, GridTrace, Point, SymbolTrace, Symbology, Unread, Vote};
use image::RgbImage;

use super::tags::{self, Tag};
use super::theme::{self, DARK};
use crate::explain;
use crate::explain::Shot;

/// Larger pictures are reduced for display: every graphics driver takes textures of this size.
pub const MAX_TEXTURE_SIDE: u32 = 2048;
/// A picture that is larger than a webcam's frame is mostly shown at under half its size, where bars would shimmer.
const MAX_FRAME_SIDE: u32 = 1280;
/// A longer text would cover the picture. The side panel has all of it.
const MAX_TAG_CHARACTERS: usize = 28;

/// Closer scanlines would hide the bars.
const SCANLINE_SPACING: f32 = 11.0;
/// Closer lines of a grid would hide its modules.
const GRID_SPACING: f32 = 6.0;
/// How far a scanline shows beyond the bars, where its colour and dashes are easiest to see.
const SCANLINE_OVERHANG: f32 = 24.0;

/// What to draw over a picture.
#[derive(Debug, Clone, Copy, Default)]
pub struct Overlay {
    /// Flip the picture left to right. Text is never flipped.
    pub mirror: bool,
    pub scanlines: bool,
    /// Say what to do with the camera about bars that were not read.
    pub hint: bool,
    /// The index of the detection to stress.
    pub chosen: Option<usize>,
}

/// Shows shots, and keeps the texture of the last one.
#[derive(Default)]
pub struct PictureView {
    texture: Option<TextureHandle>,
    uploaded: Weak<RgbImage>,
}

impl PictureView {
    /// Fits the shot into all the room that is left. Gives the index of a detection that was clicked.
    pub fn show(&mut self, ui: &mut Ui, shot: &Shot, overlay: Overlay) -> Option<usize> {
        let (room, response) =
            ui.allocate_exact_size(ui.available_size().max(Vec2::splat(1.0)), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Picture"));
        let placement = self.paint(ui, room, &shot.picture, overlay.mirror);
        let painter = ui.painter_at(placement.rect);
        if overlay.scanlines {
            shot.reading.trace.symbols.iter().for_each(|symbol| scanlines(&painter, &placement, symbol));
        }
        let canvas = Canvas { ui, painter, tag_painter: ui.painter().clone(), placement, id: response.id };
        for (index, unread) in shot.reading.unread.iter().enumerate() {
            // Only one hint at a time can be followed, and none is needed once something is read.
            canvas.unread(unread, overlay.hint && index == 0 && shot.reading.detections.is_empty());
        }
        let (mut clicked, mut tags) = (None, Vec::new());
        for (index, detection) in shot.reading.detections.iter().enumerate() {
            if canvas.detection(detection, index, overlay.chosen == Some(index), &mut tags) {
                clicked = Some(index);
            }
        }
        tags::paint_apart(&canvas.tag_painter, tags);
        clicked
    }

    /// Paints the bare picture as large as fits in `room`, and says where it went.
    pub fn paint(&mut self, ui: &Ui, room: Rect, picture: &Arc<RgbImage>, mirror: bool) -> Placement {
        let size = vec2(picture.width() as f32, picture.height() as f32).max(Vec2::splat(1.0));
        let scale = (room.size() / size).min_elem();
        let rect = Rect::from_center_size(room.center(), size * scale);
        let (left, right) = if mirror { (1.0, 0.0) } else { (0.0, 1.0) };
        let texture = self.texture(ui.ctx(), picture).id();
        let shape = RectShape::filled(rect, theme::RADIUS, Color32::WHITE);
        ui.painter().add(shape.with_texture(texture, Rect::from_min_max(pos2(left, 0.0), pos2(right, 1.0))));
        Placement { rect, scale, mirror }
    }

    fn texture(&mut self, context: &Context, picture: &Arc<RgbImage>) -> &TextureHandle {
        let is_large = picture.width().max(picture.height()) > MAX_FRAME_SIDE;
        let options = TextureOptions::LINEAR.with_mipmap_mode(is_large.then_some(TextureFilter::Linear));
        if !self.uploaded.ptr_eq(&Arc::downgrade(picture)) {
            self.uploaded = Arc::downgrade(picture);
            if let Some(texture) = &mut self.texture {
                texture.set(displayable(picture), options);
            }
        }
        self.texture.get_or_insert_with(|| context.load_texture("picture", displayable(picture), options))
    }
}

/// A picture on the screen, to be marked.
struct Canvas<'a> {
    ui: &'a Ui,
    painter: Painter,
    /// Reaches beyond the picture, as far as the caller's clip.
    tag_painter: Painter,
    placement: Placement,
    id: Id,
}

impl Canvas<'_> {
    /// An outline on the screen and its bounds, unless it is zoomed out of sight.
    fn place(&self, corners: [Point; 4]) -> Option<([Pos2; 4], Rect)> {
        let corners = corners.map(|corner| self.placement.to_screen(corner));
        let bounds = Rect::from_points(&corners).intersect(self.painter.clip_rect());
        bounds.is_positive().then_some((corners, bounds))
    }

    fn unread(&self, unread: &Unread, with_hint: bool) {
        let Some((corners, bounds)) = self.place(unread.corners) else { return };
        let closed = [corners.as_slice(), &corners[..1]].concat();
        self.painter.extend(Shape::dashed_line(&closed, (2.0, DARK.warning), 8.0, 6.0));
        if with_hint {
            let hint = unread.hint.to_string();
            let tag = Tag::above(&self.tag_painter, bounds, &hint, FontId::proportional(16.0), DARK.warning);
            tag.paint(&self.tag_painter);
            let label = self.ui.interact(tag.rect, self.id.with("hint"), Sense::hover());
            label.widget_info(|| WidgetInfo::labeled(Role::Label, true, &hint));
        }
    }

    /// Says whether it was clicked. Its tag joins `tags`, the first of which matter most.
    fn detection(&self, detection: &Detection, index: usize, chosen: bool, tags: &mut Vec<Tag>) -> bool {
        let Some((corners, bounds)) = self.place(detection.corners) else { return false };
        let text = explain::gist(&detection.content(), MAX_TAG_CHARACTERS);
        let target = self.ui.interact(bounds, self.id.with(index), Sense::click());
        target.widget_info(|| WidgetInfo::selected(Role::Button, true, chosen, format!("Barcode {text}")));
        let stressed = chosen || target.hovered() || target.has_focus();
        let (width, colour) = if stressed { (3.0, DARK.good) } else { (2.0, DARK.accent) };
        self.painter.add(Shape::closed_line(corners.into(), (width + 2.0, Color32::from_black_alpha(200))));
        self.painter.add(Shape::closed_line(corners.into(), (width, colour)));
        let bars = self.place(with_addon(detection)).map_or(bounds, |(_, bounds)| bounds);
        let tag = Tag::above(&self.tag_painter, bars, &text, FontId::monospace(15.0), colour);
        tags.insert(if stressed { 0 } else { tags.len() }, tag);
        target.clicked()
    }
}

/// The corners of a detection and the add-on beside it, which its own leave out.
fn with_addon(detection: &Detection) -> [Point; 4] {
    // In modules: the widest gap, and a digit with what parts it from the next.
    const GAP: f32 = 12.0;
    const DIGIT: f32 = 9.0;
    let modules = match detection.symbology {
        Symbology::UpcE => 51.0,
        Symbology::Ean8 => 67.0,
        _ => 95.0,
    };
    let reach =
        1.0 + detection.addon.as_ref().map_or(0.0, |addon| GAP + DIGIT * addon.len() as f32) / modules;
    let [a, b, c, d] = detection.corners;
    [a, a.lerp(b, reach), d.lerp(c, reach), d]
}

/// Where a picture lies on the screen.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub rect: Rect,
    /// Screen points for each pixel of the picture.
    pub scale: f32,
    mirror: bool,
}

impl Placement {
    pub fn to_screen(self, point: Point) -> Pos2 {
        let x = point.x * self.scale;
        self.rect.min + vec2(if self.mirror { self.rect.width() - x } else { x }, point.y * self.scale)
    }
}

fn displayable(picture: &RgbImage) -> ColorImage {
    let convert = |picture: &RgbImage| {
        ColorImage::from_rgb([picture.width() as usize, picture.height() as usize], picture.as_raw())
    };
    if picture.width().max(picture.height()) <= MAX_TEXTURE_SIDE {
        return convert(picture);
    }
    convert(
        &image::DynamicImage::from(picture.clone()).thumbnail(MAX_TEXTURE_SIDE, MAX_TEXTURE_SIDE).into_rgb8(),
    )
}

/// The lines of a 2D code's grid, if they stay apart on the screen.
fn grid_lines(painter: &Painter, placement: &Placement, grid: &GridTrace) {
    let (columns, rows) = grid.size();
    let at = |column, row| placement.to_screen(grid.crossings[(column, row)]);
    if at(0, 0).distance(at(1, 0)) < GRID_SPACING {
        return;
    }
    let colour = if grid.decoding.content.is_some() { DARK.good } else { DARK.warning };
    let stroke = Stroke::new(1.0, colour.gamma_multiply(0.45));
    painter.extend(
        (1..rows).map(|row| Shape::line((0..=columns).map(|column| at(column, row)).collect(), stroke)),
    );
    painter.extend(
        (1..columns).map(|column| Shape::line((0..=rows).map(|row| at(column, row)).collect(), stroke)),
    );
}

/// Draws as many of the lines as stay apart on the screen, and of each the stretch over the symbol.
fn scanlines(painter: &Painter, placement: &Placement, symbol: &SymbolTrace) {
    if let Some(grid) = &symbol.grid {
        return grid_lines(painter, placement, grid);
    }
    let corners = symbol.corners.map(|corner| placement.to_screen(corner));
    let room = (corners[0].distance(corners[3]) / SCANLINE_SPACING).max(1.0) as usize;
    let fit = symbol.fit.iter().filter(|fit| fit.accepted).map(|fit| ([fit.from, fit.to], Vote::Agrees));
    // Of each bundle of neighbours, the line that had most to say stands for the rest.
    let bundles = symbol.lines.chunks(symbol.lines.len().div_ceil(room).max(1));
    let lines = bundles.filter_map(|bundle| bundle.iter().min_by_key(|line| line.vote as u8));
    for (ends, vote) in lines.map(|line| ([line.from, line.to], line.vote)).chain(fit) {
        vote_line(painter, across(&corners, ends.map(|end| placement.to_screen(end))), vote);
    }
}

/// The part of a line that lies across an outline, with a little to spare.
fn across(corners: &[Pos2; 4], [from, to]: [Pos2; 2]) -> [Pos2; 2] {
    let (direction, length) = ((to - from).normalized(), from.distance(to));
    let places = corners.map(|corner| (corner - from).dot(direction));
    let first = places.into_iter().fold(f32::INFINITY, f32::min) - SCANLINE_OVERHANG;
    let last = places.into_iter().fold(f32::NEG_INFINITY, f32::max) + SCANLINE_OVERHANG;
    [first, last].map(|place| from + direction * place.min(length).max(0.0))
}

/// A scanline in the colour of its vote. Each vote has its own dashes too, for eyes that miss the colour.
pub fn vote_line(painter: &Painter, ends: [Pos2; 2], vote: Vote) {
    let (colour, dash, gap) = match vote {
        Vote::Agrees => {
            painter.line_segment(ends, Stroke::new(1.5, Color32::from_rgb(0x14, 0xc0, 0x6c)));
            return;
        }
        Vote::Disagrees => (Color32::from_rgb(0xf0, 0x3a, 0x47), 14.0, 4.0),
        Vote::Partial => (Color32::from_rgb(0xf0, 0x9e, 0x0c), 6.0, 4.0),
        _ => (Color32::from_rgb(0x88, 0x92, 0xa0), 2.0, 4.0),
    };
    painter.extend(Shape::dashed_line(&ends, (1.5, colour), dash, gap));
}

#[cfg(test)]
mod tests {
    use guardbar_vision::Scanner;
    use guardbar_vision::simulate::Scene;

    use super::*;

    #[test]
    fn the_room_for_an_add_on_ends_just_after_its_last_bar() {
        for (symbology, text) in [(Symbology::Ean13, "9780306406157+51995"), (Symbology::UpcE, "04252614+12")]
        {
            let symbol = guardbar_codes::encode(symbology, text).unwrap();
            let scene = Scene { size: (800, 400), pixels_per_module: 3.0, ..Scene::default() };
            let [start, end, ..] = with_addon(&Scanner::default().read(&scene.render(&symbol))[0]);
            let spare = start.distance(end) / scene.pixels_per_module - symbol.modules().len() as f32;
            assert!((0.0..10.0).contains(&spare), "{text}: {spare} modules");
        }
    }
}
