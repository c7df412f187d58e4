//! Paints the panels of the lesson's figures.

use std::sync::{Arc, Weak};

use eframe::egui::epaint::Vertex;
use eframe::egui::{
    Align2, Color32, ColorImage, Context, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureFilter,
    TextureHandle, TextureId, TextureOptions, Ui, Vec2, pos2, vec2,
};
use guardbar_vision::Point;
use image::{DynamicImage, RgbImage};

use crate::lesson::figure::{Area, Face, HEIGHT, Mark, Panel, Pen, Text, Tone, View};
use crate::window::theme::{self, Palette};

/// The strips magnify the picture, so it keeps its pixels up to this many a side.
const MAX_TEXTURE_SIDE: usize = 4096;

/// The lesson's picture on the graphics card, which does the straightening.
#[derive(Default)]
pub struct Texture {
    handle: Option<TextureHandle>,
    uploaded: Weak<RgbImage>,
}

#[derive(Debug, Clone, Copy)]
pub struct Picture {
    texture: TextureId,
    /// In pixels, before any reduction.
    size: Vec2,
}

impl Texture {
    pub fn of(&mut self, context: &Context, picture: &Arc<RgbImage>) -> Picture {
        if !self.uploaded.ptr_eq(&Arc::downgrade(picture)) {
            (self.handle, self.uploaded) = (None, Arc::downgrade(picture));
        }
        let handle = self.handle.get_or_insert_with(|| {
            let side = context.input(|input| input.max_texture_side).min(MAX_TEXTURE_SIDE) as u32;
            let reduced = (picture.width().max(picture.height()) > side)
                .then(|| DynamicImage::from((**picture).clone()).thumbnail(side, side).into_rgb8());
            let pixels = reduced.as_ref().unwrap_or(picture);
            let image = ColorImage::from_rgb([pixels.width() as usize, pixels.height() as usize], pixels);
            // Without mipmaps, the bars of the small photo would turn into false stripes.
            let options = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
            context.load_texture("lesson", image, options)
        });
        Picture { texture: handle.id(), size: vec2(picture.width() as f32, picture.height() as f32) }
    }
}

/// Where a panel lies on the screen.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub rect: Rect,
    bounds: Area,
}

impl Placement {
    pub fn stretched(panel: &Panel, rect: Rect) -> Self {
        Self { rect, bounds: panel.bounds }
    }

    /// As large as fits in `room` without changing shape.
    pub fn within(panel: &Panel, room: Rect) -> Self {
        let size = vec2(panel.bounds.width(), panel.bounds.height()).max(Vec2::splat(1.0));
        Self::stretched(panel, Rect::from_center_size(room.center(), size * (room.size() / size).min_elem()))
    }

    fn scale(self) -> Point {
        Point::new(self.rect.width() / self.bounds.width(), self.rect.height() / self.bounds.height())
    }

    pub fn to_screen(self, point: Point) -> Pos2 {
        let scale = self.scale();
        self.rect.min + vec2((point.x - self.bounds.left) * scale.x, (point.y - self.bounds.top) * scale.y)
    }

    pub fn to_panel(self, position: Pos2) -> Point {
        let share = (position - self.rect.min) / self.rect.size();
        self.bounds.at(share.x, share.y)
    }

    pub fn rect_of(self, area: Area) -> Rect {
        Rect::from_min_max(self.to_screen(area.at(0.0, 0.0)), self.to_screen(area.at(1.0, 1.0)))
    }
}

pub fn colour(palette: &Palette, tone: Tone) -> Color32 {
    match tone {
        Tone::Text => palette.text,
        Tone::Muted => palette.muted,
        Tone::Accent => palette.accent,
        Tone::Good => palette.good,
        Tone::Bad => palette.bad,
        Tone::Fixed([red, green, blue]) => Color32::from_rgb(red, green, blue),
    }
}

pub fn panel(ui: &Ui, placement: Placement, panel: &Panel, picture: Picture) {
    let (painter, palette) = (ui.painter_at(placement.rect.expand(2.0)), theme::palette(ui));
    let on_screen =
        |points: &[Point]| points.iter().map(|&point| placement.to_screen(point)).collect::<Vec<_>>();
    // Lines grow with a large figure, as its type does.
    let weight = (placement.rect.height() / HEIGHT).clamp(1.0, 1.6);
    for mark in &panel.marks {
        match mark {
            Mark::Block { area, tone } => {
                painter.rect_filled(placement.rect_of(*area), 0.0, colour(palette, *tone));
            }
            Mark::Wash { area, tone } => {
                painter.rect_filled(
                    placement.rect_of(*area),
                    3.0,
                    colour(palette, *tone).gamma_multiply(0.15),
                );
            }
            Mark::Patch { corners, tone, opacity } => {
                let fill = colour(palette, *tone).gamma_multiply(*opacity);
                painter.add(Shape::convex_polygon(on_screen(corners), fill, Stroke::NONE));
            }
            Mark::Curve { points, tone, pen } => {
                curve(
                    &painter,
                    &on_screen(points),
                    Stroke::new(weight, colour(palette, *tone)),
                    *pen,
                    palette,
                );
            }
            Mark::Text(line) => text(&painter, placement, line, colour(palette, line.tone)),
            Mark::View(piece) => view(&painter, placement, piece, picture),
        }
    }
}

/// The width of `stroke` multiplies that of the pen.
fn curve(painter: &Painter, points: &[Pos2], stroke: Stroke, pen: Pen, palette: &Palette) {
    let Stroke { width: weight, color: colour } = stroke;
    // Segments, because the mitres of one path overshoot at the sharp turns of noise.
    let segments = |width: f32, colour: Color32| {
        painter
            .extend(points.array_windows().map(|&ends| Shape::line_segment(ends, (weight * width, colour))));
    };
    match pen {
        Pen::Fine => segments(1.0, colour),
        Pen::Solid => segments(1.8, colour),
        Pen::Bold => segments(3.0, colour),
        Pen::Dashed => painter.extend(Shape::dashed_line(points, (2.0 * weight, colour), 7.0, 4.0)),
        Pen::Dotted => painter.extend(Shape::dashed_line(points, (2.0 * weight, colour), 2.0, 4.0)),
        Pen::Broad => {
            let pale = palette.background.lerp_to_gamma(colour, 0.4);
            painter.extend(points.iter().map(|&point| Shape::circle_filled(point, 3.5 * weight, pale)));
            segments(7.0, pale);
        }
    }
}

fn text(painter: &Painter, placement: Placement, text: &Text, colour: Color32) {
    let (Some(size), room) = (text.fitted_size(placement.scale()), placement.rect_of(text.area)) else {
        return;
    };
    let lay_out = |size: f32| {
        let font =
            if text.face == Face::Figures { FontId::monospace(size) } else { FontId::proportional(size) };
        painter.layout_no_wrap(text.text.clone(), font, colour)
    };
    let mut galley = lay_out(size);
    // Some scripts are wider than the figure reckoned.
    if galley.size().x > room.width() + 1.0 {
        galley = lay_out((size * room.width() / galley.size().x).floor().max(1.0));
    }
    let align = if text.face == Face::Left { Align2::LEFT_CENTER } else { Align2::CENTER_CENTER };
    painter.galley(align.align_size_within_rect(galley.size(), room).min, galley, colour);
}

fn view(painter: &Painter, placement: Placement, view: &View, picture: Picture) {
    let (mut mesh, side) = (Mesh::with_texture(picture.texture), view.tiles as u32 + 1);
    for (index, source) in (0..).zip(&view.corners) {
        let (column, row) = (index % side, index / side);
        let [across, down] = [column, row].map(|step| step as f32 / view.tiles as f32);
        mesh.vertices.push(Vertex {
            pos: placement.to_screen(view.area.at(across, down)),
            uv: pos2(source.x / picture.size.x, source.y / picture.size.y),
            color: Color32::WHITE,
        });
        if column > 0 && row > 0 {
            mesh.add_triangle(index, index - 1, index - side);
            mesh.add_triangle(index - 1, index - side - 1, index - side);
        }
    }
    painter.add(mesh);
}
