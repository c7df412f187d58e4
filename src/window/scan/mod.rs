//! The Scan view: the picture, the chosen code beside it, and its bars taken apart below.

mod code;
mod notice;

use eframe::egui::{Align, CentralPanel, Label, Layout, Panel, RichText, Sense, Ui, vec2};
use guardbar_vision::Vote;

use super::command::Command;
use super::picture::{self, Overlay, PictureView};
use super::preferences::Preferences;
use super::shop::ShopPanel;
use super::stage::Stage;
use super::{breakdown, theme};
use crate::live::{Source, Status, Subject};
use crate::store::Settings;

/// The side panel's share of the window's width, and the least and the most that this comes to.
const SIDE_SHARE: f32 = 0.28;
const SIDE_WIDTHS: [f32; 2] = [380.0, 500.0];
/// With less room under the picture, the key to the scanlines would crowd out the caption.
const WIDTH_FOR_KEY: f32 = 520.0;

#[derive(Default)]
pub struct ScanView {
    picture: PictureView,
}

impl ScanView {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        stage: &mut Stage,
        preferences: &mut Preferences,
        shop: &mut ShopPanel,
    ) -> Option<Command> {
        let width = (SIDE_SHARE * ui.available_width()).clamp(SIDE_WIDTHS[0], SIDE_WIDTHS[1]).round();
        let side = Panel::right("scanned").frame(theme::panel(ui)).resizable(false).exact_size(width);
        let command = side.show(ui, |ui| {
            let command = code::show(ui, stage, preferences.region.as_ref(), shop);
            ui.separator();
            shop.show(ui);
            command
        });
        // The room is kept while there is no code, so that the picture does not jump when one comes.
        if stage.shot().is_some() || stage.chosen().is_some() {
            let height = breakdown::HEIGHT + 2.0 * theme::MARGIN;
            Panel::bottom("breakdown").frame(theme::panel(ui)).exact_size(height).show(ui, |ui| match stage
                .chosen()
            {
                Some(chosen) => breakdown::show(ui, &chosen.shot, chosen.index),
                None => {
                    ui.centered_and_justified(|ui| {
                        ui.weak("A code is taken apart here: its bars digit by digit, or its grid.")
                    });
                }
            });
        }
        let centre = CentralPanel::no_frame().frame(theme::page(ui));
        centre.show(ui, |ui| self.show_stage(ui, stage, &mut preferences.settings)).inner.or(command.inner)
    }

    fn show_stage(&mut self, ui: &mut Ui, stage: &mut Stage, settings: &mut Settings) -> Option<Command> {
        let Status::Showing { shot, caption } = stage.status().clone() else {
            return notice::show(ui, stage);
        };
        // A mirror helps to aim at one's own camera. Other pictures would only be harder to read.
        let is_camera = matches!(stage.subject(), Subject::Moving(Source::Camera(_)));
        let overlay = Overlay {
            mirror: is_camera && settings.mirror,
            scanlines: settings.show_scanlines,
            hint: true,
            chosen: stage.chosen_in_view(),
        };
        let room =
            ui.available_size() - vec2(0.0, ui.spacing().interact_size.y + ui.spacing().item_spacing.y);
        let picture = ui.allocate_ui(room.max(vec2(1.0, 1.0)), |ui| {
            ui.shrink_clip_rect(ui.max_rect());
            self.picture.show(ui, &shot, overlay)
        });
        if let Some(index) = picture.inner {
            stage.choose(index);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if is_camera {
                ui.checkbox(&mut settings.mirror, "Mirror");
            }
            ui.checkbox(&mut settings.show_scanlines, "Scanlines");
            let is_grid = stage.chosen().is_some_and(|chosen| chosen.detection().bytes.is_some());
            if settings.show_scanlines && !is_grid && ui.available_width() > WIDTH_FOR_KEY {
                scanline_key(ui);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(&*caption).small().weak()).truncate());
            });
        });
        None
    }
}

/// Laid out from right to left.
fn scanline_key(ui: &mut Ui) {
    ui.add_space(theme::GAP);
    let votes = [
        (Vote::Nothing, "nothing"),
        (Vote::Partial, "part"),
        (Vote::Disagrees, "differs"),
        (Vote::Agrees, "agrees"),
    ];
    for (vote, meaning) in votes {
        ui.label(RichText::new(meaning).small().weak());
        let (rect, _) = ui.allocate_exact_size(vec2(24.0, 8.0), Sense::hover());
        picture::vote_line(ui.painter(), [rect.left_center(), rect.right_center()], vote);
    }
}
