//! A page on the screen, drawn by the same code as a PNG.

use eframe::egui::{ColorImage, Image, StrokeKind, TextureHandle, TextureOptions, Ui, Vec2, vec2};

use crate::make::{Drawing, rasterize};
use crate::window::theme;

/// Points a millimetre: about three times true size, beyond which a small code looks lost in its pixels.
const MOST_ZOOM: f32 = 12.0;

#[derive(Default)]
pub struct Preview {
    /// The picture, with the pixels a millimetre that it was drawn at.
    drawn: Option<(TextureHandle, f32)>,
}

impl Preview {
    /// Call when the page has changed.
    pub fn forget(&mut self) {
        self.drawn = None;
    }

    /// Shows the page as large as fits in `room`, a pixel of the picture to a pixel of the screen.
    pub fn show(&mut self, ui: &mut Ui, page: &Drawing, room: Vec2) {
        let largest = ui.input(|input| input.max_texture_side) as f32 / page.width.max(page.height);
        let zoom = (room / vec2(page.width, page.height)).min_elem().clamp(0.1, MOST_ZOOM);
        let scale = (zoom * ui.pixels_per_point()).min(largest);
        self.drawn.take_if(|(_, drawn_at)| *drawn_at != scale);
        let (texture, _) = self.drawn.get_or_insert_with(|| {
            let picture = rasterize(page, scale);
            let image =
                ColorImage::from_gray([picture.width() as usize, picture.height() as usize], &picture);
            (ui.ctx().load_texture("make preview", image, TextureOptions::LINEAR), scale)
        });
        let size = texture.resolution_vec2() / ui.pixels_per_point();
        let shown = ui.add(Image::new((texture.id(), size)).alt_text(format!("Preview of {}", page.title)));
        ui.painter().rect_stroke(shown.rect, 0, (1.0, theme::palette(ui).border), StrokeKind::Inside);
    }
}
