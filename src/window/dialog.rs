//! What dialogs are made of.

use eframe::egui::text::CCursorRange;
use eframe::egui::{
    Align, Context, Frame, Id, Key, Label, Layout, Modal, Response, RichText, TextEdit, Ui, Vec2, vec2,
};

use crate::tables::money::DecimalSign;
use crate::window::theme::{self, GAP, MARGIN};

const WIDTH: f32 = 380.0;
/// Of a dialog with a table. Beyond this the eye loses a row on the way across.
const MOST_WIDTH: f32 = 840.0;
/// The height of all that a dialog has above and below its table, with a margin to the window's edges.
const AROUND_TABLE: f32 = 280.0;
/// Room for 14 digits.
pub const NUMBER_WIDTH: f32 = 130.0;
/// The ways to settle a price such as 1.250.
pub const DECIMAL_SIGNS: [(DecimalSign, &str); 2] =
    [(DecimalSign::Point, "Decimals follow a point"), (DecimalSign::Comma, "Decimals follow a comma")];

/// Whether a dialog has done its job.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    Done,
}

/// A dialog that Escape closes too. A stray click beside it loses no typing.
pub fn modal(context: &Context, id: Id, content: impl FnOnce(&mut Ui) -> State) -> State {
    let frame = Frame::window(&context.global_style());
    let shown = Modal::new(id).frame(frame).show(context, |ui| {
        ui.set_width(WIDTH);
        content(ui)
    });
    if !shown.backdrop_response.clicked() && shown.should_close() { State::Done } else { shown.inner }
}

/// Widens a dialog and gives it its title. Returns the size of its table, which grows with the window.
pub fn table_heading(ui: &mut Ui, title: &str, purpose: &str) -> Vec2 {
    let window = ui.ctx().content_rect().size();
    let size = vec2(MOST_WIDTH.min(window.x - 6.0 * MARGIN), window.y - AROUND_TABLE).max(Vec2::ZERO);
    ui.set_width(size.x);
    ui.heading(title);
    ui.weak(purpose);
    ui.add_space(GAP);
    size
}

pub fn empty_table(ui: &mut Ui, size: Vec2, advice: &str) {
    ui.add_sized(size, Label::new(RichText::new(advice).weak()).halign(Align::Center));
}

/// A column of a row, cut short if need be.
pub fn cell(ui: &mut Ui, width: f32, text: RichText) -> Response {
    let size = vec2(width, ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).truncate())
    })
    .inner
}

/// A text field under its label.
pub fn field(ui: &mut Ui, label: &str, edit: TextEdit<'_>) -> Response {
    let label = theme::section(ui, label);
    ui.add(edit.desired_width(f32::INFINITY).margin(GAP * 0.75)).labelled_by(label.id)
}

pub fn is_entered(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

/// Lets the user type as soon as a dialog opens.
pub fn focus_if_none(field: &Response) {
    if field.ctx.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
}

/// Selects the whole `text` of a field, so that typing replaces it.
pub fn select_all(field: &Response, text: &str) {
    if let Some(mut state) = TextEdit::load_state(&field.ctx, field.id) {
        state.cursor.set_char_range(Some(CCursorRange::select_all_str(text)));
        state.store(&field.ctx, field.id);
    }
}

/// A dialog's two buttons. `act` says whether it succeeded; if not, the dialog stays.
pub fn confirm(ui: &mut Ui, verb: &str, entered: bool, act: impl FnOnce() -> bool) -> State {
    let [agree, cancel] = with_cancel(ui, |ui| theme::primary_button(ui, verb));
    if cancel.clicked() || (agree.clicked() || entered) && act() { State::Done } else { State::Open }
}

/// The same for what cannot be undone. The keyboard begins at Cancel, so a stray Enter loses nothing.
pub fn confirm_loss(ui: &mut Ui, verb: &str, act: impl FnOnce()) -> State {
    let [agree, cancel] = with_cancel(ui, |ui| theme::filled_button(ui, verb, theme::palette(ui).bad));
    focus_if_none(&cancel);
    if agree.clicked() {
        act();
    }
    if agree.clicked() || cancel.clicked() { State::Done } else { State::Open }
}

fn with_cancel(ui: &mut Ui, button: impl FnOnce(&mut Ui) -> Response) -> [Response; 2] {
    ui.add_space(GAP);
    let buttons = |ui: &mut Ui| [button(ui), ui.button("Cancel")];
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
}
