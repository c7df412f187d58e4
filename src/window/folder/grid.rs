//! The tiles. Only the rows on screen are laid out.

use eframe::egui::accesskit::Role;
use eframe::egui::style::ScrollAnimation;
use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{
    Align2, Color32, CursorIcon, FocusDirection, FontId, Id, Image, Key, Pos2, Rect, Response, ScrollArea,
    Sense, StrokeKind, TextureHandle, Ui, Vec2, WidgetInfo, vec2,
};

use super::command::{Command, counted, shown_path};
use super::item::Item;
use super::listing::Listing;
use super::open::OpenFolder;
use crate::batch::Status;
use crate::window::theme;

/// Tiles grow from this width to fill their row.
const MIN_TILE_WIDTH: f32 = 184.0;
const PICTURE_HEIGHT: f32 = 132.0;
const LINE_HEIGHT: f32 = 19.0;
const TILE_HEIGHT: f32 = PICTURE_HEIGHT + 2.0 * LINE_HEIGHT + 3.0 * theme::GAP;
const SPACING: f32 = 12.0;
/// More than the widest tile shows.
const MAX_CODE_CHARACTERS: usize = 40;

pub fn show(ui: &mut Ui, folder: &mut OpenFolder) -> Option<Command> {
    let OpenFolder { listing, thumbnails, job, return_to, focused, .. } = folder;
    thumbnails.collect(ui.ctx());
    if listing.shown().is_empty() {
        let (title, advice) = match listing.total() {
            0 if job.is_running() || job.was_cancelled() => return None,
            0 => (
                "No pictures here",
                "Guardbar reads JPEG, PNG, WebP, GIF, BMP, TIFF, HEIC and PNM files. PDFs and videos can be included with the button above.",
            ),
            _ => ("No file matches", "Try another filter, or a shorter search."),
        };
        return theme::empty_state(ui, title, advice, |_| None);
    }

    ui.spacing_mut().item_spacing = Vec2::splat(SPACING);
    // One spacing is kept free on the right, for the scroll bar.
    let columns = (ui.available_width() / (MIN_TILE_WIDTH + SPACING)).floor().max(1.0);
    let size = vec2((ui.available_width() / columns - SPACING).floor().max(1.0), TILE_HEIGHT);
    let rows = listing.shown().chunks(columns as usize);
    let mut area =
        ScrollArea::vertical().id_salt(listing.query().status.map(Status::name)).auto_shrink(false);
    let return_to = return_to.take();
    if let Some(place) = return_to.and_then(|index| listing.place_of(index)) {
        let top = (place / columns as usize) as f32 * (TILE_HEIGHT + SPACING);
        area = area.vertical_scroll_offset((top - (ui.available_height() - TILE_HEIGHT) / 2.0).max(0.0));
    }

    step_focus(ui, listing, *focused, columns as isize);
    let mut command = None;
    area.show_rows(ui, TILE_HEIGHT, rows.len(), |ui, visible| {
        for row in rows.skip(visible.start).take(visible.len()) {
            ui.horizontal(|ui| {
                for &index in row {
                    let item = listing.item(index);
                    let thumbnail = thumbnails.get(&ui.ctx().clone(), index, item.record());
                    let tile = tile(ui, index, size, item, thumbnail);
                    if return_to == Some(index) {
                        tile.request_focus();
                    }
                    if tile.has_focus() && focused.replace(index) != Some(index) {
                        // With some of the next row in view, the arrow keys have a tile to go to.
                        let rect = tile.rect.expand2(vec2(0.0, 3.0 * SPACING));
                        ui.scroll_to_rect_animation(rect, None, ScrollAnimation::none());
                    }
                    if tile.clicked() {
                        command = Some(Command::Show(index));
                    }
                }
            });
        }
    });
    command
}

/// The id follows the record and not its place on screen, so that the focus survives scrolling.
fn tile_id(index: usize) -> Id {
    Id::unique(("folder tile", index))
}

/// Lets the arrow keys step through the tiles. Left to egui, Up would leap to the toolbar when
/// that is nearer than the hidden row above.
fn step_focus(ui: &Ui, listing: &Listing, focused: Option<usize>, columns: isize) {
    let focused = focused.filter(|&index| ui.memory(|memory| memory.has_focus(tile_id(index))));
    let Some(place) = focused.and_then(|index| listing.place_of(index)) else { return };
    for (key, step) in
        [(Key::ArrowLeft, -1), (Key::ArrowRight, 1), (Key::ArrowUp, -columns), (Key::ArrowDown, columns)]
    {
        if ui.input(|input| input.key_pressed(key))
            && let Some(&next) = place.checked_add_signed(step).and_then(|place| listing.shown().get(place))
        {
            ui.memory_mut(|memory| {
                memory.move_focus(FocusDirection::None);
                memory.request_focus(tile_id(next));
            });
        }
    }
}

fn tile(ui: &mut Ui, index: usize, size: Vec2, item: &Item, thumbnail: Option<&TextureHandle>) -> Response {
    let record = item.record();
    let (_, rect) = ui.allocate_space(size);
    let response = ui.interact(rect, tile_id(index), Sense::click());
    let (name, (result, colour)) = (shown_path(&record.input.relative()), result(ui, item));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{name}: {result}")));

    let palette = theme::palette(ui);
    let outline = ui.style().interact(&response).bg_stroke;
    ui.painter().rect(rect, theme::RADIUS, palette.surface, outline, StrokeKind::Inside);
    let inner = rect.shrink(theme::GAP);
    let well = inner.with_max_y(inner.top() + PICTURE_HEIGHT);
    ui.painter().rect_filled(well, theme::RADIUS / 2, palette.background);
    if let Some(texture) = thumbnail {
        let size = texture.resolution_vec2() * (well.size() / texture.resolution_vec2()).min_elem();
        Image::new(texture).paint_at(ui, Rect::from_center_size(well.center(), size));
    } else if record.status() == Status::Failed {
        ui.painter().text(
            well.center(),
            Align2::CENTER_CENTER,
            "No picture",
            FontId::proportional(13.0),
            palette.muted,
        );
    }
    let font = if record.codes.is_empty() { FontId::proportional(14.0) } else { FontId::monospace(14.0) };
    let first_line = well.left_bottom() + vec2(0.0, theme::GAP);
    line(ui, first_line, inner.width(), LayoutJob::simple_singleline(result, font, colour));
    let name_text = LayoutJob::simple_singleline(name.clone(), FontId::proportional(12.5), palette.muted);
    line(ui, first_line + vec2(0.0, LINE_HEIGHT), inner.width(), name_text);

    let tip = record.error.as_ref().map_or(name.clone(), |error| format!("{name}\n{error}"));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tip)
}

fn result(ui: &Ui, item: &Item) -> (String, Color32) {
    let (palette, record) = (theme::palette(ui), item.record());
    let typed = record.codes.iter().filter(|code| code.is_typed()).count();
    match &record.codes[..] {
        _ if record.status() == Status::Failed => ("Failed".into(), palette.bad),
        [] if item.is_miss() => ("No code".into(), palette.warning),
        [] => ("No code, confirmed".into(), palette.muted),
        [code] => (code.gist(MAX_CODE_CHARACTERS) + if typed > 0 { " typed" } else { "" }, palette.text),
        codes if typed > 0 => (format!("{} codes, {typed} typed", codes.len()), palette.text),
        codes => (counted(codes.len(), "code", "codes"), palette.text),
    }
}

fn line(ui: &Ui, at: Pos2, width: f32, mut text: LayoutJob) {
    text.wrap = TextWrapping::truncate_at_width(width);
    ui.painter().galley(at, ui.painter().layout_job(text), theme::palette(ui).text);
}
