//! The dialog that copies files under the names of their codes, after showing what those will be.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{anyhow, ensure};
use eframe::egui::{Align, Label, Layout, RichText, ScrollArea, TextEdit, TextStyle, Ui, vec2};

use super::background::Background;
use super::command::{Command, Output, counted, shown_path};
use crate::batch::{Copies, DEFAULT_TEMPLATE, Record, Renamer, Template};
use crate::window::dialog::field;
use crate::window::theme;

const WIDTH: f32 = 640.0;
/// With the rest of the dialog, this fits the smallest window.
const PREVIEW_HEIGHT: f32 = 174.0;

const FIELDS: &str = "{text} is what the code says, {gtin} its product number in 14 digits, {symbology} its kind \
    and {addon} its add-on. {name} is the file's old name and {ext} its ending, such as jpg. A slash makes a folder.";

type Plan = Vec<Step>;

struct Step {
    file: String,
    /// The name of a copy, or why none is made.
    outcome: String,
    is_copied: bool,
}

pub struct RenameDialog {
    records: Arc<Vec<Record>>,
    scanned: Vec<PathBuf>,
    template: String,
    pub folder: String,
    /// The template and folder of the plan that is shown or under way.
    planned_for: Option<(String, String)>,
    planning: Option<Background<Plan>>,
    plan: anyhow::Result<Plan>,
}

impl RenameDialog {
    pub fn new(records: Vec<Record>, scanned: &[PathBuf]) -> Self {
        Self {
            records: Arc::new(records),
            scanned: scanned.into(),
            template: DEFAULT_TEMPLATE.into(),
            folder: scanned
                .first()
                .map(|first| usual_folder(first).display().to_string())
                .unwrap_or_default(),
            planned_for: None,
            planning: None,
            plan: Ok(Plan::new()),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.set_width(WIDTH);
        ui.heading("Copy files under their codes");
        ui.weak("The originals stay as they are, and no file is replaced.");
        field(ui, "Name", TextEdit::singleline(&mut self.template).font(TextStyle::Monospace));
        ui.small(FIELDS);
        ui.add_space(theme::GAP / 2.0);
        let label = theme::section(ui, "Into the folder");
        let choose = ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let clicked = ui.button("Choose…").clicked();
                let edit = TextEdit::singleline(&mut self.folder).margin(theme::GAP * 0.75);
                ui.add(edit.desired_width(f32::INFINITY)).labelled_by(label.id);
                clicked
            })
        });
        self.keep_plan_current(ui);
        theme::section(ui, "Preview");
        theme::card(ui, |ui| self.preview(ui));
        ui.add_space(theme::GAP);
        let command = ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.buttons(ui)).inner
        });
        command.inner.or(choose.inner.inner.then_some(Command::Ask(Output::Renamed)))
    }

    /// One plan is made at a time, however fast the user types.
    fn keep_plan_current(&mut self, ui: &Ui) {
        if let Some(plan) = self.planning.as_ref().and_then(Background::take) {
            (self.plan, self.planning) = (plan, None);
        }
        let wanted = (self.template.clone(), self.folder.clone());
        if self.planning.is_none() && self.planned_for.as_ref() != Some(&wanted) {
            self.planned_for = Some(wanted.clone());
            let (records, scanned) = (Arc::clone(&self.records), self.scanned.clone());
            let work = move || plan(&records, &wanted.0, Path::new(wanted.1.trim()), &scanned);
            self.planning = Some(Background::start(ui.ctx(), work));
        }
    }

    fn preview(&self, ui: &mut Ui) {
        ui.set_height(PREVIEW_HEIGHT);
        let plan = match &self.plan {
            Ok(plan) => plan,
            Err(error) => {
                ui.colored_label(theme::palette(ui).bad, theme::sentence(&format!("{error:#}.")));
                return;
            }
        };
        let height = ui.text_style_height(&TextStyle::Body);
        ui.spacing_mut().interact_size.y = height;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, plan.len(), |ui, visible| {
            let size = vec2((ui.available_width() - theme::GAP) / 2.0, height);
            for Step { file, outcome, is_copied } in &plan[visible] {
                let outcome =
                    if *is_copied { RichText::new(outcome) } else { RichText::new(outcome).weak().italics() };
                ui.horizontal(|ui| {
                    for text in [RichText::new(file).weak(), outcome] {
                        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                            ui.set_min_size(size);
                            ui.add(Label::new(text).truncate());
                        });
                    }
                });
            }
        });
    }

    /// Laid out from the right.
    fn buttons(&self, ui: &mut Ui) -> Option<Command> {
        let count = self.plan.as_ref().map_or(0, |plan| plan.iter().filter(|step| step.is_copied).count());
        let label = format!("Make {}", counted(count, "copy", "copies"));
        let go =
            ui.add_enabled_ui(count > 0 && self.planning.is_none(), |ui| theme::primary_button(ui, &label));
        if ui.button("Cancel").clicked() {
            return Some(Command::CloseDialog);
        }
        let template = go.inner.clicked().then(|| self.template.parse().ok())??;
        Some(Command::Rename(self.folder.trim().into(), template))
    }
}

/// Beside the folder, where reading that again does not find the copies.
fn usual_folder(scanned: &Path) -> PathBuf {
    let scanned: PathBuf = std::path::absolute(scanned).unwrap_or_default().components().collect();
    match scanned.file_name().filter(|_| scanned.is_dir()) {
        Some(name) => scanned.with_file_name(format!("{} by code", name.display())),
        None if scanned.is_dir() => scanned.join("by code"),
        None => scanned.with_file_name("by code"),
    }
}

fn plan(records: &[Record], template: &str, folder: &Path, scanned: &[PathBuf]) -> anyhow::Result<Plan> {
    let template: Template = template.parse().map_err(|error| anyhow!("the name cannot be used: {error}"))?;
    ensure!(folder.is_absolute(), "choose a folder for the copies");
    let (mut renamer, mut plan) =
        (Renamer { copies: Copies::new(folder, scanned, true)?, template }, Plan::new());
    for record in records {
        let step =
            |outcome, is_copied| Step { file: shown_path(&record.input.relative()), outcome, is_copied };
        if record.is_stale() {
            plan.push(step("It has changed or gone: choose Read again".into(), false));
            continue;
        }
        for copy in renamer.store(record)? {
            let name = shown_path(copy.path.strip_prefix(folder).unwrap_or(&copy.path));
            plan.push(step(if copy.is_new { name } else { format!("Already there as {name}") }, copy.is_new));
        }
    }
    Ok(plan)
}
