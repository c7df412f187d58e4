//! How the last action went.

use eframe::egui::{RichText, Ui};

use crate::window::theme;

/// Good news or bad.
pub type Message = Result<String, String>;

pub fn bad_news(error: anyhow::Error) -> Message {
    Err(theme::sentence(&format!("{error:#}")))
}

pub fn show_message(ui: &mut Ui, message: Option<&Message>) {
    let palette = theme::palette(ui);
    match message {
        Some(Ok(text)) => _ = ui.label(RichText::new(text).small().color(palette.good)),
        Some(Err(text)) => _ = ui.label(RichText::new(text).small().color(palette.bad)),
        None => {}
    }
}
