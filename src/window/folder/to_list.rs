//! Adding a folder's codes to a list, and the dialog for that.

use std::path::Path;
use std::time::Duration;

use eframe::egui::{Align, Button, Layout, ScrollArea, TextEdit, Ui};

use super::command::Command;
use crate::batch::{Place, Record};
use crate::output::data_folder::DATABASE;
use crate::shop::number;
use crate::shop::packs::{Arrival, Packs};
use crate::store::text::list_name;
use crate::store::{Database, Source};
use crate::window::dialog::{field, focus_if_none, is_entered};
use crate::window::theme;

const LISTS_HEIGHT: f32 = 120.0;

pub struct ListDialog {
    name: String,
    lists: Vec<String>,
}

impl ListDialog {
    /// It proposes a list of its own, which can be deleted again as a whole.
    pub fn new(name: String, data_folder: Option<&Path>) -> Self {
        // What is wrong with the database shows when the codes are added.
        let path = data_folder.map(|folder| folder.join(DATABASE)).filter(|path| path.exists());
        let lists = path.and_then(|path| Database::open_file(&path).ok()?.list_names().ok());
        let lists = lists.unwrap_or_default();
        let mut free = name.clone();
        for copy in 2.. {
            if !is_among(&free, &lists) {
                break;
            }
            free = format!("{name} {copy}");
        }
        Self { name: free, lists }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.heading("Add to a list");
        ui.weak("Each product in the files shown counts once for each time that it was found.");
        let field = field(ui, "List", TextEdit::singleline(&mut self.name));
        let entered = is_entered(&field);
        focus_if_none(&field);
        if !self.lists.is_empty() {
            theme::section(ui, "Or one that you have");
        }
        ScrollArea::vertical().max_height(LISTS_HEIGHT).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for list in &self.lists {
                    if ui.add(Button::new(list).selected(*list == self.name)).clicked() {
                        self.name.clone_from(list);
                    }
                }
            });
        });
        let name = list_name(&self.name).ok();
        let is_known = is_among(&self.name, &self.lists);
        ui.add_space(theme::GAP);
        let buttons = |ui: &mut Ui| {
            let label = if is_known { "Add" } else { "Add to a new list" };
            let add = ui.add_enabled_ui(name.is_some(), |ui| theme::primary_button(ui, label)).inner;
            (add.clicked() || entered, ui.button("Cancel").clicked())
        };
        match ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner {
            (_, true) => Some(Command::CloseDialog),
            (add, _) => name.filter(|_| add).map(Command::AddToList),
        }
    }
}

fn is_among(name: &str, lists: &[String]) -> bool {
    list_name(name).is_ok_and(|name| lists.iter().any(|list| name.eq_ignore_ascii_case(list)))
}

/// Adds a file's products by the rules of the till, and gives their number: two codes on one pack are one
/// item, and a link to a recipe is none.
pub fn add(record: &Record, database: &mut Database, list: &str) -> anyhow::Result<usize> {
    let (mut packs, mut count) = (Packs::default(), 0);
    for found in &record.codes {
        let code = number::of_content(&found.content, found.addon.clone());
        let Some(detection) = &found.detection else {
            database.add_scan(list, &code, Source::Typed)?;
            count += 1;
            continue;
        };
        let time = match found.place {
            Place::Time(time) => time,
            // No pack reaches from one page to the next.
            Place::Page(index) => Duration::from_mins(index as u64),
        };
        packs.follow(&[], time);
        match packs.arrive(detection) {
            Arrival::NewPack => {
                packs.stored(detection, Some(database.add_scan(list, &code, Source::File)?));
                count += 1;
            }
            Arrival::SamePack(Some(first)) => database.add_to_pack(first, &code)?,
            Arrival::SamePack(None) | Arrival::NoProduct => {}
        }
    }
    Ok(count)
}
