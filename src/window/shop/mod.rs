//! The list of what was scanned, with its catalogue, its history, its settings and the feedback for each scan.

mod announcer;
mod catalog;
mod count;
mod dialogs;
mod editor;
pub mod files;
mod history;
mod list;
mod message;
mod panel;
mod row;
mod settings;
mod toolbar;
mod typed_ahead;
mod unsaved;

pub use panel::ShopPanel;
