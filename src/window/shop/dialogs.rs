//! The dialogs of the list, one at a time.

use eframe::egui::{Context, Id, TextEdit, Ui, ViewportCommand};

use super::catalog::CatalogView;
use super::editor::Editor;
use super::files::Chosen;
use super::history::HistoryView;
use super::message::{Message, bad_news, show_message};
use super::unsaved;
use crate::shop::stickers::Stickers;
use crate::shop::till::Till;
use crate::window::dialog::{State, confirm, confirm_loss, field, focus_if_none, is_entered, modal};
use crate::window::file_dialog::Pending;

pub enum Dialog {
    NameList {
        renaming: bool,
        name: String,
        message: Option<Message>,
    },
    DeleteList,
    /// The window is to close, and changes are not saved. It has the news of an export.
    Closing(Option<Message>),
    Product(Editor),
    Catalog(CatalogView),
    History(HistoryView),
}

impl Dialog {
    /// Asks for the name of a new list or, given its old name, of the open one.
    pub fn naming(old: Option<&str>) -> Self {
        Self::NameList { renaming: old.is_some(), name: old.unwrap_or_default().into(), message: None }
    }
}

#[derive(Default)]
pub struct Dialogs {
    pub open: Option<Dialog>,
    pub file: Pending<Chosen>,
    /// Whether the user has agreed to close without saving.
    pub may_close: bool,
}

impl Dialogs {
    /// Acts on a file dialog that has closed, and gives the news that is for the list: the catalogue may
    /// have been closed before it.
    pub fn take_file(&mut self, context: &Context, till: &mut Till) -> Option<Message> {
        let answer = self.file.answer().transpose()?;
        context.request_repaint();
        let message = match answer {
            Ok(Chosen::Import(path)) => {
                let mut catalog = CatalogView::default();
                catalog.import(path, till);
                self.open = Some(Dialog::Catalog(catalog));
                return None;
            }
            Ok(Chosen::Exported(news)) => news.map_or_else(bad_news, Ok),
            Err(error) => bad_news(error),
        };
        match &mut self.open {
            Some(Dialog::Catalog(catalog)) => catalog.message = Some(message),
            Some(Dialog::Closing(news)) => *news = Some(message),
            _ => return Some(message),
        }
        None
    }

    /// Gives the labels that the user asked for, if any.
    pub fn show(&mut self, context: &Context, till: &mut Till, currency: &str) -> Option<Stickers> {
        let (dialog, mut stickers) = (self.open.as_mut()?, None);
        let state = modal(context, Id::unique(std::mem::discriminant(dialog)), |ui| match dialog {
            Dialog::NameList { renaming, name, message } => name_list(ui, till, *renaming, name, message),
            Dialog::DeleteList => delete_list(ui, till),
            Dialog::Closing(news) => unsaved::closing(ui, till, &mut self.file, news.as_ref(), || {
                self.may_close = true;
                context.send_viewport_cmd(ViewportCommand::Close);
            }),
            Dialog::Product(editor) => editor.show(ui, till),
            Dialog::Catalog(catalog) => {
                let state = catalog.show(ui, till, &mut self.file);
                stickers = catalog.to_label.take().map(|products| Stickers::of_products(&products, currency));
                state
            }
            Dialog::History(history) => history.show(ui, till),
        });
        if state == State::Done || stickers.is_some() {
            self.open = None;
            context.request_repaint();
        }
        stickers
    }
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
    confirm_loss(ui, "Delete", || till.delete_list())
}
