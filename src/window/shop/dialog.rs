//! The dialogs of the list, one at a time.

use eframe::egui::{Align, Context, Frame, Id, Key, Layout, Modal, Response, TextEdit, Ui};

use super::catalog::CatalogView;
use super::editor::Editor;
use super::files::Chosen;
use super::{Message, ShopPanel, bad_news, show_message};
use crate::shop::till::Till;
use crate::window::theme::{self, GAP};

const WIDTH: f32 = 380.0;

pub enum Dialog {
    NameList { renaming: bool, name: String, message: Option<Message> },
    DeleteList,
    Product(Editor),
    Catalog(CatalogView),
}

/// Whether a dialog has done its job.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    Done,
}

impl Dialog {
    /// Asks for the name of a new list or, given its old name, of the open one.
    pub fn naming(old: Option<&str>) -> Self {
        Self::NameList { renaming: old.is_some(), name: old.unwrap_or_default().into(), message: None }
    }
}

impl ShopPanel {
    /// Acts on a file dialog that has closed. The catalogue may have been closed before it.
    pub(super) fn take_file(&mut self, context: &Context) {
        let Some(answer) = self.file_dialog.answer().transpose() else { return };
        context.request_repaint();
        let message = match answer {
            Ok(Chosen::Import(path)) => {
                let mut catalog = CatalogView::default();
                catalog.import(path, &mut self.till);
                self.dialog = Some(Dialog::Catalog(catalog));
                return;
            }
            Ok(Chosen::Exported(news)) => news.map_or_else(bad_news, Ok),
            Err(error) => bad_news(error),
        };
        match &mut self.dialog {
            Some(Dialog::Catalog(catalog)) => catalog.message = Some(message),
            _ => self.message = Some(message),
        }
    }

    pub(super) fn show_dialog(&mut self, context: &Context) {
        let Some(dialog) = &mut self.dialog else { return };
        let till = &mut self.till;
        let state = modal(context, Id::unique(std::mem::discriminant(dialog)), |ui| match dialog {
            Dialog::NameList { renaming, name, message } => name_list(ui, till, *renaming, name, message),
            Dialog::DeleteList => delete_list(ui, till),
            Dialog::Product(editor) => editor.show(ui, till),
            Dialog::Catalog(catalog) => catalog.show(ui, till, &mut self.file_dialog),
        });
        if state == State::Done {
            self.dialog = None;
            context.request_repaint();
        }
    }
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

fn name_list(
    ui: &mut Ui,
    till: &mut Till,
    renaming: bool,
    name: &mut String,
    message: &mut Option<Message>,
) -> State {
    ui.heading(if renaming { "Rename the list" } else { "New list" });
    let field = field(ui, "Name", TextEdit::singleline(name));
    let entered = is_entered(&field);
    focus_if_none(&field);
    show_message(ui, message.as_ref());
    confirm(ui, if renaming { "Rename" } else { "Create" }, entered, || {
        *message = if renaming { till.rename_list(name) } else { till.new_list(name) }.err().map(bad_news);
        message.is_none()
    })
}

fn delete_list(ui: &mut Ui, till: &mut Till) -> State {
    ui.heading("Delete this list?");
    ui.label(format!("“{}” cannot be brought back. Its scans stay in the history.", till.list()));
    confirm(ui, "Delete", false, || {
        till.delete_list();
        true
    })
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

/// A dialog's two buttons. `act` says whether it succeeded; if not, the dialog stays.
pub fn confirm(ui: &mut Ui, verb: &str, entered: bool, act: impl FnOnce() -> bool) -> State {
    ui.add_space(GAP);
    let buttons = |ui: &mut Ui| (theme::primary_button(ui, verb).clicked(), ui.button("Cancel").clicked());
    let (confirmed, cancelled) =
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner;
    if cancelled || (confirmed || entered) && act() { State::Done } else { State::Open }
}
