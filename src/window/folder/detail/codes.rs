//! The chosen code of a file, and the list of all its codes.

use eframe::egui::{Button, RichText, ScrollArea, Ui};

use super::photo::Photo;
use super::zoom::Zoom;
use crate::batch::{Code, Record};
use crate::explain;
use crate::window::folder::command::Command;
use crate::window::folder::item::Item;
use crate::window::{self, theme};

/// A row keeps this much of its width for its padding, and this much more for a page or a time.
const ROW_PADDING: f32 = 40.0;
const PLACE_WIDTH: f32 = 70.0;

pub fn chosen(ui: &mut Ui, code: &Code, item: &Item, photo: &Photo, zoom: &mut Zoom) -> Option<Command> {
    match &code.detection {
        Some(detection) => window::meaning::heading(ui, detection),
        None => _ = ui.label(RichText::new(code.gist(usize::MAX)).monospace().size(20.0)),
    }
    let fix = item.fix_of(code);
    let buttons = ui.horizontal_wrapped(|ui| {
        theme::badge(ui, code.content.symbology.name(), theme::palette(ui).accent);
        if fix.is_some() {
            theme::badge(ui, if code.is_typed() { "Typed" } else { "Boxed" }, theme::palette(ui).warning);
        }
        theme::copy_button(ui, "Copy", &code.content.text);
        let removed = fix.filter(|_| ui.button("Remove").clicked());
        if let Some(detection) = code.detection.as_ref().filter(|_| ui.button("Zoom to code").clicked()) {
            zoom.zoom_to(detection.corners);
        }
        removed.map(Command::Remove)
    });
    match &code.detection {
        Some(detection) => window::meaning::show(ui, detection, photo.region.as_ref()),
        None => {
            let meaning = explain::of_content(&code.content, code.addon.as_deref(), photo.region.as_ref());
            window::meaning::show_meaning(ui, &meaning, &code.content.text);
        }
    }
    buttons.inner
}

/// Gives the index of a code that was clicked. Only the rows on screen are laid out.
pub fn list(ui: &mut Ui, record: &Record, chosen: Option<usize>) -> Option<usize> {
    let whole = if record.pages == 1 { "picture" } else { "file" };
    let count = record.codes.len();
    theme::section(ui, &format!("{count} {} in this {whole}", if count == 1 { "code" } else { "codes" }));
    let (mut clicked, height) = (None, ui.spacing().interact_size.y);
    let room = ui.available_width() - ROW_PADDING - if record.has_one_picture() { 0.0 } else { PLACE_WIDTH };
    let characters = theme::monospace_characters(ui, room);
    ScrollArea::vertical().id_salt("all codes").auto_shrink(false).show_rows(
        ui,
        height,
        count,
        |ui, visible| {
            for index in visible {
                let code = &record.codes[index];
                let text = RichText::new(code.gist(characters)).monospace();
                let place = RichText::new(record.place_name(code.place).unwrap_or_default()).weak();
                let row = Button::selectable(chosen == Some(index), text).right_text(place);
                if ui.add_sized([ui.available_width(), height], row).clicked() {
                    clicked = Some(index);
                }
            }
        },
    );
    clicked
}
