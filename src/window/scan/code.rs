//! The chosen code: its text, its name and price, and what it means.

use eframe::egui::{ScrollArea, Sides, Ui, vec2};
use guardbar_codes::{Family, Symbology};

use crate::explain::Region;
use crate::window::command::Command;
use crate::window::shop::ShopPanel;
use crate::window::stage::Stage;
use crate::window::{meaning, theme};

/// The share of the side panel for the code. It is fixed, so that the list below never jumps.
const SHARE: f32 = 0.36;
/// In a tall window the rest goes to the list.
const MOST_HEIGHT: f32 = 280.0;

pub fn show(ui: &mut Ui, stage: &Stage, region: Option<&Region>, shop: &mut ShopPanel) -> Option<Command> {
    let size = vec2(ui.available_width(), (ui.available_height() * SHARE).min(MOST_HEIGHT));
    let room = ui.allocate_ui(size, |ui| {
        ui.set_min_size(size);
        let Some(chosen) = stage.chosen() else {
            waiting(ui, stage);
            return None;
        };
        let detection = chosen.detection();
        let is_product =
            detection.symbology.family() == Family::Linear || detection.content().item_gtin().is_some();
        // The buttons leave no room for the longer names, and the breakdown has them.
        let kind = if detection.symbology.is_databar() { Symbology::DataBar } else { detection.symbology };
        let badge = |ui: &mut Ui| theme::badge(ui, kind.name(), theme::palette(ui).accent);
        let (_, learn) = Sides::new().show(ui, badge, |ui| {
            theme::copy_button(ui, "Copy", &detection.text);
            // Opening a picture is no purchase, and a link is no product, so those are added by hand.
            if !(stage.is_moving() && is_product) && ui.button(shop.verb()).clicked() {
                shop.add(detection, &chosen.shot.reading.detections);
            }
            ui.button("Explain").on_hover_text("Follow this read step by step in Learn").clicked()
        });
        theme::room_for_scroll_bar(ui);
        ScrollArea::vertical().id_salt("code").auto_shrink(false).show(ui, |ui| {
            meaning::heading(ui, detection);
            if is_product {
                shop.product(ui, detection);
            }
            meaning::show(ui, detection, region);
        });
        learn.then(|| Command::Learn(chosen.shot.clone()))
    });
    room.inner
}

fn waiting(ui: &mut Ui, stage: &Stage) {
    let (title, advice) = match stage.shot() {
        Some(_) if !stage.is_moving() => {
            ("No barcode was read", "Try a sharper or closer picture, with a margin around the bars.")
        }
        Some(_) => ("Show a barcode", "Hold it a hand's length or two from the camera, at any angle."),
        None => ("No code yet", "Its number and what it means will appear here."),
    };
    ui.heading(title);
    ui.weak(advice);
}
