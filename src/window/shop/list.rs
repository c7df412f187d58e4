//! The list itself: its toolbar, the field for a typed number, the rows and the total.

use eframe::egui::{
    Align, Align2, Button, ComboBox, Frame, Key, KeyboardShortcut, Layout, Margin, Modifiers, Panel,
    RichText, ScrollArea, Sides, TextEdit, Ui, WidgetInfo, accesskit::Role,
};

use super::catalog::CatalogView;
use super::dialog::Dialog;
use super::editor::Editor;
use super::row::{self, Action};
use super::{ShopPanel, bad_news, files, show_message};
use crate::output::text_line;
use crate::shop::export;
use crate::shop::forward::printable;
use crate::shop::lookup::ATTRIBUTION;
use crate::shop::number;
use crate::shop::receipt::Line;
use crate::shop::till::DEMO_LIST;
use crate::store::Watcher;
use crate::window::theme::{self, GAP};

const UNDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Z);
/// Takes any count down to none.
const ALL: i64 = -(u32::MAX as i64);
const ATTRIBUTION_URL: &str = "https://world.openfoodfacts.org";

impl ShopPanel {
    /// The list, in all the height that is left.
    pub fn show(&mut self, ui: &mut Ui) {
        if self.watcher.as_ref().is_some_and(Watcher::saw_a_write) {
            self.till.notice_outside_changes();
        }
        self.unsaved_warning(ui);
        ui.horizontal(|ui| self.toolbar(ui));
        self.number_field(ui);
        show_message(ui, self.message.as_ref());
        let frame = Frame::new().inner_margin(Margin { top: GAP as i8, ..Margin::ZERO });
        Panel::bottom("total").frame(frame).resizable(false).show(ui, |ui| self.total(ui));
        self.rows(ui);
    }

    fn unsaved_warning(&self, ui: &mut Ui) {
        let Some(cause) = self.till.unsaved() else { return };
        let warning = theme::palette(ui).warning;
        Frame::new().fill(warning.gamma_multiply(0.1)).corner_radius(theme::RADIUS).inner_margin(GAP).show(
            ui,
            |ui| {
                ui.set_width(ui.available_width());
                ui.colored_label(warning, "Not being saved. Export the list before you close.");
                ui.small(theme::sentence(cause) + ".");
            },
        );
    }

    fn toolbar(&mut self, ui: &mut Ui) {
        // Laid out from the left, so that Tab goes through them in order.
        const BUTTONS_WIDTH: f32 = 196.0;
        self.list_chooser(ui, ui.available_width() - BUTTONS_WIDTH);
        let shortcut = ui.ctx().format_shortcut(&UNDO);
        let clicked =
            ui.add_enabled(self.till.view().can_undo, Button::new("Undo")).on_hover_text(shortcut).clicked();
        let keys_are_free = self.dialog.is_none() && (self.typed.is_empty() || !ui.ctx().text_edit_focused());
        if clicked || keys_are_free && ui.input_mut(|input| input.consume_shortcut(&UNDO)) {
            self.till.undo();
            self.message = None;
        }
        if ui.button("Catalogue").clicked() {
            self.dialog = Some(Dialog::Catalog(CatalogView::default()));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            row::menu(ui, "List actions", |ui| self.list_menu(ui));
        });
    }

    fn list_chooser(&mut self, ui: &mut Ui, width: f32) {
        let open = if self.till.is_showing_demo() { DEMO_LIST } else { self.till.list() }.to_owned();
        ui.scope(|ui| {
            ui.set_max_width(width);
            let chooser = ComboBox::from_id_salt("list").selected_text(&open).width(width).truncate();
            let response = chooser.show_ui(ui, |ui| {
                if self.practice && ui.selectable_label(open == DEMO_LIST, DEMO_LIST).clicked() {
                    self.till.show_demo(true);
                }
                for name in self.till.view().list_names.clone() {
                    if ui.selectable_label(name.eq_ignore_ascii_case(&open), &name).clicked() {
                        self.till.open_list(&name);
                    }
                }
                ui.separator();
                if ui.button("New list…").clicked() {
                    self.dialog = Some(Dialog::naming(None));
                }
            });
            response.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "List"));
        });
    }

    fn list_menu(&mut self, ui: &mut Ui) {
        ui.add_enabled_ui(!self.till.view().receipt.lines.is_empty(), |ui| {
            let receipt = &self.till.view().receipt;
            if ui.button("Copy the list").clicked() {
                ui.ctx().copy_text(export::list_rows(receipt).map(|row| text_line(&row)).collect());
            }
            if ui.button("Export…").clicked() {
                let (name, receipt) = (self.till.list().to_owned(), receipt.clone());
                let export = files::export(name, move |format, path| export::list(&receipt, format, path));
                self.file_dialog.ask(ui.ctx(), export);
            }
            if ui.button("Empty the list").clicked() {
                self.till.add_to_count(None, ALL);
            }
        });
        ui.separator();
        if ui.button("New list…").clicked() {
            self.dialog = Some(Dialog::naming(None));
        }
        ui.add_enabled_ui(!self.till.is_showing_demo(), |ui| {
            if ui.button("Rename…").clicked() {
                self.dialog = Some(Dialog::naming(Some(self.till.list())));
            }
            if ui.button("Delete the list…").clicked() {
                self.dialog = Some(Dialog::DeleteList);
            }
        });
    }

    fn number_field(&mut self, ui: &mut Ui) {
        const BUTTON_WIDTH: f32 = 56.0;
        const LABEL: &str = "Type a number that will not scan";
        ui.horizontal(|ui| {
            let height = ui.spacing().interact_size.y;
            let field = TextEdit::singleline(&mut self.typed).hint_text(LABEL).align(Align2::LEFT_CENTER);
            let field = ui.add_sized([ui.available_width() - BUTTON_WIDTH - GAP, height], field);
            ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(LABEL));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let clicked = ui.add_sized([BUTTON_WIDTH, height], Button::new("Add")).clicked();
            if field.changed() {
                self.message = None;
            }
            if entered || clicked {
                self.add_typed();
                field.request_focus();
            }
        });
    }

    fn add_typed(&mut self) {
        self.message = self.till.add_typed(&self.typed).err().map(bad_news);
        if self.message.is_none() {
            self.typed.clear();
            self.acknowledge();
        }
    }

    fn rows(&mut self, ui: &mut Ui) {
        let lines = &self.till.view().receipt.lines;
        if lines.is_empty() {
            ui.add_space(theme::MARGIN);
            ui.vertical_centered(|ui| ui.weak("Nothing on this list yet.\nShow a barcode to the camera."));
            return;
        }
        let namer = self.settings.look_up_names.then_some(&self.namer);
        let naming = if self.till.is_showing_demo() { row::Naming::Never } else { namer.into() };
        let mut chosen = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::vertical().id_salt("items").auto_shrink(false).min_scrolled_height(0.0);
        if std::mem::take(&mut self.reveal_newest) {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show_rows(ui, row::HEIGHT, lines.len(), |ui, visible| {
            for line in lines.iter().rev().skip(visible.start).take(visible.len()) {
                if let Some(action) = row::show(ui, line, naming) {
                    chosen = Some((line.clone(), action));
                }
            }
        });
        if let Some((line, action)) = chosen {
            self.apply(&line, action);
        }
    }

    fn apply(&mut self, line: &Line, action: Action) {
        let code = &line.item.code;
        match action {
            Action::Add(added) => self.till.add_to_count(Some(&code.key), added),
            Action::Remove => self.till.add_to_count(Some(&code.key), ALL),
            Action::Edit => self.dialog = Some(Dialog::Product(Editor::of_line(line))),
            Action::Copy => self.context.copy_text(printable(&number::listed(code))),
            Action::LookUp => self.settings.look_up_names = true,
        }
        self.context.request_repaint();
    }

    fn total(&self, ui: &mut Ui) {
        let receipt = &self.till.view().receipt;
        let total =
            receipt.total().map(|total| format!("Total {}", total.with_sign(&self.settings.currency)));
        Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.weak(receipt.tally()),
            |ui| total.map(|total| ui.heading(total)),
        );
        if receipt.has_looked_up_names() {
            let credit = RichText::new(format!("Names in italics are from {ATTRIBUTION}")).small();
            ui.hyperlink_to(credit, ATTRIBUTION_URL);
        }
    }
}
