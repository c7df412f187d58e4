//! The list itself: the field for a typed number, the rows and the total.

use std::collections::HashMap;

use eframe::egui::{
    Align2, Button, Context, Frame, Id, Key, Margin, Panel, RichText, ScrollArea, Sides, TextEdit, Ui, vec2,
};

use super::count::Typing;
use super::dialogs::Dialog;
use super::editor::Editor;
use super::message::{Message, bad_news, show_message};
use super::row::{self, Action, Naming};
use super::toolbar::{self, ALL, Request};
use super::typed_ahead::TypedAhead;
use crate::output::{shortened, terminal_safe};
use crate::shop::forward::printable;
use crate::shop::lookup::ATTRIBUTION;
use crate::shop::naming::Namer;
use crate::shop::number;
use crate::shop::packs::Mode;
use crate::shop::receipt::Line;
use crate::shop::till::Till;
use crate::store::{Code, Settings};
use crate::window::dialog::State;
use crate::window::theme::{self, GAP};

/// With a longer name, the news above the list would take the place of its rows.
const MOST_NAME_CHARACTERS: usize = 32;
const ATTRIBUTION_URL: &str = "https://world.openfoodfacts.org";

#[derive(Default)]
pub struct ListView {
    /// The number that is being typed.
    typed: String,
    /// The key of the row that is being named or priced in place.
    editing: Option<(String, Editor)>,
    count: Typing,
    /// Whether to scroll up to a product that was just added.
    pub reveal_newest: bool,
    pub message: Option<Message>,
}

/// What the list is shown with.
pub struct Surroundings<'a> {
    pub settings: &'a mut Settings,
    pub namer: &'a Namer,
    pub is_practice: bool,
    pub has_dialog: bool,
}

impl ListView {
    /// The list, in all the height that is left.
    pub fn show(&mut self, ui: &mut Ui, till: &mut Till, around: Surroundings<'_>) -> Option<Request> {
        let is_typing = ui.ctx().text_edit_focused() && (!self.typed.is_empty() || self.editing.is_some());
        let before = (till.view().revision, till.mode);
        let mut request = toolbar::show(ui, till, around.is_practice, !around.has_dialog && !is_typing);
        if before != (till.view().revision, till.mode) {
            self.message = None;
        }
        if self.number_field(ui, till) {
            request = Some(Request::Acknowledge);
        }
        self.editing
            .take_if(|(key, _)| !till.view().receipt.lines.iter().any(|line| line.item.code.key == *key));
        let complaint = self.editing.as_ref().and_then(|(_, editor)| editor.message.as_ref());
        show_message(ui, complaint.or(self.message.as_ref()));
        let frame = Frame::new().inner_margin(Margin { top: GAP as i8, ..Margin::ZERO });
        Panel::bottom("total").frame(frame).resizable(false).show(ui, |ui| total(ui, till, around.settings));
        let is_asking = around.settings.look_up_names && !till.is_showing_demo();
        self.rows(ui, till, is_asking.then_some(around.namer)).or(request)
    }

    /// Stores a typed count whose field has been left, or is no longer shown. It is `false` if that was no count.
    pub fn enter_count(&mut self, context: &Context, till: &mut Till) -> bool {
        let Some(typed) = self.count.finish(context.cumulative_pass_nr()) else { return true };
        context.request_repaint();
        self.store_count(typed, till)
    }

    /// Stores a count that is still being typed.
    pub fn enter_count_now(&mut self, till: &mut Till) {
        if let Some(typed) = self.count.finish(u64::MAX) {
            self.store_count(typed, till);
        }
    }

    fn store_count(&mut self, typed: Result<(String, u32), String>, till: &mut Till) -> bool {
        self.message = typed.as_ref().err().map(|why| Err(why.clone()));
        let Ok((key, count)) = typed else { return false };
        let line = till.view().receipt.lines.iter().find(|line| line.item.code.key == key);
        let change = line.map(|line| i64::from(count) - i64::from(line.item.count));
        if let Some(change) = change.filter(|&change| change != 0) {
            till.add_to_count(Some(&key), change);
        }
        true
    }

    /// Says how taking a pack off went. Its row may be gone or out of sight, so that cannot show it.
    pub fn report_taking(&mut self, till: &Till, code: &Code, was_there: bool) {
        let name = name_of(till, code);
        let line = till.view().receipt.lines.iter().find(|line| line.item.code.key == code.key);
        self.message = Some(match (was_there, line) {
            (true, Some(line)) => Ok(format!("Took off {name}: {} left", line.item.count)),
            (true, None) => Ok(format!("Took off {name}: that was the last")),
            (false, _) => Err(format!("{name} is not on this list")),
        });
    }

    /// Takes back the last step and says what that changed, since it may be days old and its row out of sight.
    pub fn undo(&mut self, till: &mut Till) {
        let counts = |till: &Till| -> HashMap<String, (Code, u32)> {
            let items = till.view().receipt.lines.iter().map(|line| &line.item);
            items.map(|item| (item.code.key.clone(), (item.code.clone(), item.count))).collect()
        };
        let before = counts(till);
        till.undo();
        let after = counts(till);
        let gone = before.iter().filter(|(key, _)| !after.contains_key(*key)).map(|(_, (code, _))| (code, 0));
        let recounted =
            after.iter().filter(|(key, (_, count))| before.get(*key).is_none_or(|old| old.1 != *count));
        let changed: Vec<_> = gone.chain(recounted.map(|(_, (code, count))| (code, *count))).collect();
        self.message = match changed[..] {
            [] => None,
            [(code, 0)] => Some(format!("Undone: {} is off this list", name_of(till, code))),
            [(code, count)] => Some(format!("Undone: {} is back at {count}", name_of(till, code))),
            _ => Some(format!("Undone: {} products are back", changed.len())),
        }
        .map(Ok);
    }

    /// Returns whether a number was counted.
    fn number_field(&mut self, ui: &mut Ui, till: &mut Till) -> bool {
        const BUTTON_WIDTH: f32 = 76.0;
        const LABEL: &str = "Type a number that will not scan";
        ui.ctx().plugin_or_default::<TypedAhead>();
        let shown = ui.horizontal(|ui| {
            let height = ui.spacing().interact_size.y;
            let field = TextEdit::singleline(&mut self.typed).hint_text(LABEL).align(Align2::LEFT_CENTER);
            // With an id of its own, it keeps the focus when a banner appears above it.
            let field = field.id(Id::unique("number for the list"));
            let field = ui.add_sized([ui.available_width() - BUTTON_WIDTH - GAP, height], field);
            ui.ctx().accesskit_node_builder(field.id, |node| node.set_label(LABEL));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let verb = if till.mode == Mode::Add { "Add" } else { "Take off" };
            let clicked = ui.add_sized([BUTTON_WIDTH, height], Button::new(verb)).clicked();
            if field.changed() {
                self.message = None;
            }
            (entered || clicked).then_some(field)
        });
        let Some(field) = shown.inner else { return false };
        field.request_focus();
        match till.count_typed(&self.typed) {
            Ok((code, is_counted)) => {
                (self.typed, self.message) = (String::new(), None);
                if till.mode == Mode::TakeOff {
                    self.report_taking(till, &code, is_counted);
                }
                is_counted
            }
            Err(error) => {
                self.message = Some(bad_news(error));
                false
            }
        }
    }

    fn rows(&mut self, ui: &mut Ui, till: &mut Till, naming: Naming<'_>) -> Option<Request> {
        let count = till.view().receipt.lines.len();
        if count == 0 {
            let advice = match till.mode {
                Mode::Add => "Nothing on this list yet.\nShow a barcode to the camera.",
                Mode::TakeOff => "Nothing is left to take off.",
            };
            ui.add_space(theme::MARGIN);
            ui.vertical_centered(|ui| ui.weak(advice));
            return None;
        }
        let (mut chosen, mut edited) = (None, None);
        ui.spacing_mut().item_spacing.y = 0.0;
        theme::room_for_scroll_bar(ui);
        let mut area = ScrollArea::vertical().id_salt("items").auto_shrink(false).min_scrolled_height(0.0);
        // A scan must not pull away the row in which the user is typing.
        if std::mem::take(&mut self.reveal_newest) && self.editing.is_none() && !self.count.is_going_on() {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show_rows(ui, row::HEIGHT, count, |ui, visible| {
            for line in till.view().receipt.lines.iter().rev().skip(visible.start).take(visible.len()) {
                match self.editing.as_mut().filter(|(key, _)| *key == line.item.code.key) {
                    Some((_, editor)) => edited = editor.show_in_row(&mut row::whole(ui, line)),
                    None => {
                        chosen = row::show(ui, line, naming, &mut self.count)
                            .map(|it| (line.clone(), it))
                            .or(chosen.take())
                    }
                }
            }
            follow_focus(ui);
        });
        // One click can both enter a count and press a button beside it.
        let is_refused = !self.enter_count(ui.ctx(), till);
        if let Some(answer) = edited {
            self.editing.take_if(|(_, editor)| editor.finish(answer, till) == State::Done);
            ui.ctx().request_repaint();
        }
        let (line, action) = chosen.filter(|_| !is_refused)?;
        ui.ctx().request_repaint();
        self.apply(ui, till, line, action)
    }

    fn apply(&mut self, ui: &Ui, till: &mut Till, line: Line, action: Action) -> Option<Request> {
        let code = &line.item.code;
        self.message = None;
        match action {
            Action::Add(added) => till.add_to_count(Some(&code.key), added),
            Action::Remove => till.add_to_count(Some(&code.key), ALL),
            Action::Fill(field) => {
                self.editing = Some((code.key.clone(), Editor::of_line(&line).starting_at(field)))
            }
            Action::Copy => ui.ctx().copy_text(printable(&number::listed(code))),
            Action::Edit => return Some(Request::Open(Box::new(Dialog::Product(Editor::of_line(&line))))),
            Action::Label => return Some(Request::Labels(vec![line])),
        }
        None
    }
}

/// Scrolls to a control of the rows in `ui` that the keyboard has reached, and far enough for Tab to find the next row.
fn follow_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    let is_by_key = !ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
    if let Some(control) = focused.filter(|control| {
        is_by_key && control.gained_focus() && ui.min_rect().contains(control.rect.center())
    }) {
        ui.scroll_to_rect(control.rect.expand2(vec2(0.0, row::HEIGHT)), None);
    }
}

fn name_of(till: &Till, code: &Code) -> String {
    let name = till.line(code.clone()).and_then(|line| Some(terminal_safe(line.name.text()?).into_owned()));
    shortened(name.unwrap_or_else(|| row::shown_number(code)), MOST_NAME_CHARACTERS)
}

fn total(ui: &mut Ui, till: &Till, settings: &mut Settings) {
    let receipt = &till.view().receipt;
    let total = receipt.total().map(|total| format!("Total {}", total.with_sign(&settings.currency)));
    Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.weak(receipt.tally()),
        |ui| total.map(|total| ui.heading(total)),
    );
    if till.is_showing_demo() {
        ui.label(RichText::new("The demo's list is not saved.").small().weak());
    }
    // The demo's numbers are made up.
    if !settings.look_up_names && !till.is_showing_demo() && receipt.not_asked().next().is_some() {
        let what = "Sends the numbers that have no name to Open Food Facts, from now on. \
                    You can turn it off in the settings.";
        settings.look_up_names =
            ui.link(RichText::new("Look up names online").small()).on_hover_text(what).clicked();
    }
    if receipt.has_looked_up_names() {
        let credit = RichText::new(format!("Names in italics are from {ATTRIBUTION}")).small();
        ui.hyperlink_to(credit, ATTRIBUTION_URL);
    }
}
