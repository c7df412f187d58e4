//! The controls above the list: which list it is, what a scan does to it, and its menu.

use eframe::egui::{
    Align, Button, ComboBox, Key, KeyboardShortcut, Layout, Modifiers, Ui, WidgetInfo, accesskit::Role,
};

use super::catalog::CatalogView;
use super::dialogs::Dialog;
use super::history::HistoryView;
use super::row;
use crate::output::text_line;
use crate::shop::export;
use crate::shop::packs::Mode;
use crate::shop::receipt::Line;
use crate::shop::till::{DEMO_LIST, Till};

const UNDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Z);
/// Takes any count down to none.
pub const ALL: i64 = -(u32::MAX as i64);
/// What stands beside the list's name. They are laid out from the left, so that Tab goes through them in order.
const BUTTONS_WIDTH: f32 = 206.0;

/// What the list asks of the panel around it.
pub enum Request {
    Open(Box<Dialog>),
    Export,
    Undo,
    Labels(Vec<Line>),
    /// A typed number was counted.
    Acknowledge,
}

fn open(dialog: Dialog) -> Option<Request> {
    Some(Request::Open(Box::new(dialog)))
}

pub fn show(ui: &mut Ui, till: &mut Till, is_practice: bool, keys_are_free: bool) -> Option<Request> {
    let shown = ui.horizontal(|ui| {
        let mut request = chooser(ui, till, is_practice);
        if ui.button("Catalogue").clicked() {
            request = open(Dialog::Catalog(CatalogView::default()));
        }
        if ui.button("History").clicked() {
            request = open(Dialog::History(HistoryView::default()));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            row::menu(ui, "List actions", |ui| request = menu(ui, till));
        });
        request
    });
    let mut request = shown.inner;
    ui.horizontal(|ui| {
        ui.weak("A scan");
        ui.radio_value(&mut till.mode, Mode::Add, "adds one");
        ui.radio_value(&mut till.mode, Mode::TakeOff, "takes one off")
            .on_hover_text("For a pantry: scan each pack as you use it up");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let shortcut = ui.ctx().format_shortcut(&UNDO);
            let clicked =
                ui.add_enabled(till.view().can_undo, Button::new("Undo")).on_hover_text(shortcut).clicked();
            if clicked || keys_are_free && ui.input_mut(|input| input.consume_shortcut(&UNDO)) {
                request = Some(Request::Undo);
            }
        });
    });
    request
}

fn chooser(ui: &mut Ui, till: &mut Till, is_practice: bool) -> Option<Request> {
    let (shown, width) = (till.shown_list().to_owned(), ui.available_width() - BUTTONS_WIDTH);
    let mut request = None;
    ui.scope(|ui| {
        ui.set_max_width(width);
        let chooser = ComboBox::from_id_salt("list").selected_text(&shown).width(width).truncate();
        let response = chooser.show_ui(ui, |ui| {
            if is_practice && ui.selectable_label(till.is_showing_demo(), DEMO_LIST).clicked() {
                till.show_demo(true);
            }
            for name in till.view().list_names.clone() {
                let is_shown = !till.is_showing_demo() && name.eq_ignore_ascii_case(&shown);
                if ui.selectable_label(is_shown, &name).clicked() {
                    till.open_list(&name);
                }
            }
            ui.separator();
            if ui.button("New list…").clicked() {
                request = open(Dialog::naming(None));
            }
        });
        response.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "List"));
    });
    request
}

fn menu(ui: &mut Ui, till: &mut Till) -> Option<Request> {
    let mut request = None;
    ui.add_enabled_ui(!till.view().receipt.lines.is_empty(), |ui| {
        let receipt = &till.view().receipt;
        if ui.button("Copy the list").clicked() {
            ui.ctx().copy_text(export::list_rows(receipt).map(|row| text_line(&row)).collect());
        }
        if ui.button("Export…").clicked() {
            request = Some(Request::Export);
        }
        if ui.button("Make labels").clicked() {
            request = Some(Request::Labels(receipt.lines.iter().rev().cloned().collect()));
        }
        if for_whole_list(ui, till, "Empty the list") {
            till.add_to_count(None, ALL);
        }
    });
    ui.separator();
    if ui.button("New list…").clicked() {
        request = open(Dialog::naming(None));
    }
    ui.add_enabled_ui(!till.is_showing_demo(), |ui| {
        if for_whole_list(ui, till, "Rename…") {
            request = open(Dialog::naming(Some(till.list())));
        }
        if for_whole_list(ui, till, "Delete the list…") {
            request = open(Dialog::DeleteList);
        }
    });
    request
}

/// A button for what would also befall stored items that are not shown. Returns whether it was clicked.
fn for_whole_list(ui: &mut Ui, till: &Till, label: &str) -> bool {
    if till.shows_whole_list() {
        return ui.button(label).clicked();
    }
    ui.add_enabled(false, Button::new(label))
        .on_disabled_hover_text("Not until the list is being saved again");
    false
}
