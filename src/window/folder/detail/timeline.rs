//! Choosing the frame of a video that is shown.

use std::time::Duration;

use eframe::egui::{Key, Slider, Ui};

use super::keys::Keys;
use crate::batch::Place;
use crate::window::theme;

/// A code is seldom in view for less.
const STEP: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Timeline {
    /// Where the handle is while it is dragged. A frame is slow to fetch, so that waits until it is let go.
    dragged_to: Option<Duration>,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, time: &mut Duration, last_frame: Duration, keys: Keys) {
        let shown = self.dragged_to.unwrap_or(*time);
        let label = theme::section(ui, &format!("The video at {}", Place::Time(shown).name()));
        ui.horizontal(|ui| {
            if keys.button(ui, "Earlier", Key::PageUp, !time.is_zero()) {
                *time = time.saturating_sub(STEP);
            }
            if keys.button(ui, "Later", Key::PageDown, *time < last_frame) {
                *time = last_frame.min(*time + STEP);
            }
            ui.spacing_mut().slider_width = ui.available_width() - theme::GAP;
            let mut milliseconds = shown.as_millis() as u64;
            let slider = Slider::new(&mut milliseconds, 0..=last_frame.as_millis() as u64).show_value(false);
            let slider = ui.add(slider).labelled_by(label.id);
            if slider.changed() {
                self.dragged_to = Some(Duration::from_millis(milliseconds));
            }
            if let Some(chosen) = self.dragged_to.take_if(|_| !slider.is_pointer_button_down_on()) {
                *time = chosen;
            }
        });
    }
}
