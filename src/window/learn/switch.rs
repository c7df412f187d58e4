//! A button that stays pressed.

use eframe::egui::{Button, Response, Ui};

pub fn switch(ui: &mut Ui, is_on: &mut bool, label: &str) -> Response {
    let mut response = ui.add(Button::new(label).selected(*is_on));
    if response.clicked() {
        *is_on = !*is_on;
        response.mark_changed();
    }
    response
}
