//! The one way out: files are written without harm to what was there, and text from a barcode, a file
//! name or a catalogue stays text, whether it goes to a terminal, a spreadsheet or a web page.

mod cell;
pub mod choice;
pub mod data_folder;
mod escape;
mod file;
mod pictures;
mod table;
mod terminal;
mod workbook;

pub use cell::Cell;
pub use escape::{csv_text, html, is_control, json_line, path_text, raw_text, shortened, terminal_safe};
pub use file::{Delivery, Draft, Stream, Target, cannot_write, has_extension, is_same_file, write_copy};
pub use pictures::{jpeg, jpeg_data_url};
pub use table::{Format, Table, csv_line, text_line};
pub use terminal::{is_closed_pipe, note_untouched, print_line, warn};
