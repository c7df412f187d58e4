//! What the user is told while changes are only in memory.

use eframe::egui::{Button, Frame, Popup, Sides, Ui};

use super::files::{Chosen, export_list};
use super::message::{Message, show_message};
use crate::shop::ledger::Ledger;
use crate::shop::till::Till;
use crate::window::dialog::{State, confirm_loss};
use crate::window::file_dialog::Pending;
use crate::window::theme::{self, GAP};

/// With less height than this, the cause would take the list's last rows, and is shown on a click.
const ROOM_FOR_CAUSE: f32 = 360.0;
const CAUSE_WIDTH: f32 = 280.0;

/// A banner, if there is a cause for one. Returns whether the user wants another try at saving.
pub fn warning(ui: &mut Ui, ledger: &Ledger) -> bool {
    let Some(cause) = ledger.unsaved() else { return false };
    let mut cause = theme::sentence(cause) + ".";
    if ledger.hides_what_is_stored() {
        cause += " Your stored lists are not shown; what you count now will be added to them.";
    }
    let has_room = ui.available_height() >= ROOM_FOR_CAUSE;
    let warning = theme::palette(ui).warning;
    let frame = Frame::new().fill(warning.gamma_multiply(0.1)).corner_radius(theme::RADIUS).inner_margin(GAP);
    let banner = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        let headline = |ui: &mut Ui| {
            ui.colored_label(warning, "Not being saved");
            if !has_room {
                Popup::from_toggle_button_response(&ui.link("Why?"))
                    .width(CAUSE_WIDTH)
                    .show(|ui| ui.label(&cause));
            }
        };
        let (_, again) = Sides::new().show(ui, headline, |ui| ui.button("Try again").clicked());
        if has_room {
            ui.small(&cause);
        }
        again
    };
    frame.show(ui, banner).inner
}

/// Asks before the window closes on changes that are not saved. `close` is called if the user agrees.
pub fn closing(
    ui: &mut Ui,
    till: &Till,
    file: &mut Pending<Chosen>,
    news: Option<&Message>,
    close: impl FnOnce(),
) -> State {
    let ledger = till.ledger();
    let changes =
        if ledger.waiting() == 1 { "1 change".into() } else { format!("{} changes", ledger.waiting()) };
    ui.heading(format!("Close and lose {changes}?"));
    ui.label(theme::sentence(ledger.unsaved().unwrap_or_default()) + ".");
    ui.weak("To lose nothing, mend that and close again. An export keeps the open list as a table.");
    if till.view().list_names.len() > 1 {
        ui.colored_label(
            theme::palette(ui).warning,
            "It holds no other list. For those, cancel and export each.",
        );
    }
    if file.is_open() {
        // Closing now would leave that dialog behind, and it would save nothing.
        ui.label("Choose a file in the dialog that has opened.");
        ui.disable();
    }
    if ui.add(Button::new(format!("Export “{}”…", till.list())).truncate()).clicked() {
        file.ask(ui.ctx(), export_list(till));
    }
    show_message(ui, news);
    confirm_loss(ui, "Close anyway", close)
}
