//! The bar above the thumbnails: the folder, its progress, the filters, the search and what can be written.

use eframe::egui::accesskit::Role;
use eframe::egui::{Align, Key, Label, Layout, Modifiers, ProgressBar, RichText, TextEdit, Ui, WidgetInfo};
use indicatif::HumanDuration;

use super::command::{Command, Output, counted, shown_path};
use super::listing::Listing;
use super::open::OpenFolder;
use crate::batch::{Extra, Status};
use crate::window::theme;

const FILTERS: [(Status, &str); 3] =
    [(Status::Read, "Read"), (Status::NoCode, "Unread"), (Status::Failed, "Failed")];
const EXPORTS: [(Output, &str); 5] = [
    (Output::Results("xlsx"), "Excel workbook…"),
    (Output::Results("csv"), "CSV…"),
    (Output::Results("jsonl"), "JSON Lines…"),
    (Output::Report, "Report with pictures…"),
    (Output::Annotated, "Annotated copies…"),
];
const EXTRAS: [(Extra, &str); 2] = [(Extra::Pdf, "PDF files"), (Extra::Video, "Videos")];
const SEARCH_WIDTH: f32 = 220.0;

pub fn show(ui: &mut Ui, folder: &mut OpenFolder, extras: &[Extra]) -> Option<Command> {
    let first_row = ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let writing =
                ui.add_enabled_ui(folder.chore.is_none(), |ui| writing_buttons(ui, &folder.listing));
            ui.add_space(theme::GAP);
            let command = writing.inner.or(reading_buttons(ui, folder, extras));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| title(ui, folder));
            command
        })
    });
    ui.add_space(theme::GAP / 2.0);
    let second_row = ui.horizontal(|ui| {
        filters(ui, &mut folder.listing);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let misses = folder.listing.misses();
            let label = format!("Fix {}", counted(misses, "miss", "misses"));
            let fix = misses > 0 && theme::primary_button(ui, &label).clicked();
            ui.add(Label::new(RichText::new(status_line(folder)).weak()).truncate());
            fix.then_some(Command::NextMiss)
        })
    });
    if folder.job.is_running() {
        let total = folder.job.count().map_or(f32::INFINITY, |count| count.pictures.max(1) as f32);
        progress_bar(ui, folder.listing.total() as f32 / total);
    }
    if let Some(chore) = &folder.chore {
        let (done, total) = chore.progress();
        ui.horizontal(|ui| {
            ui.label(format!("{}: {done} of {total}", chore.name));
            if ui.button("Stop").clicked() {
                chore.stop();
            }
        });
        progress_bar(ui, done as f32 / total.max(1) as f32);
    }
    match &folder.notice {
        Some(Ok(message)) => _ = ui.colored_label(theme::palette(ui).good, message),
        Some(Err(message)) => _ = ui.colored_label(theme::palette(ui).bad, message),
        None => {}
    }
    first_row.inner.inner.or(second_row.inner.inner)
}

fn progress_bar(ui: &mut Ui, share: f32) {
    ui.add_space(theme::GAP / 2.0);
    // The colour of the bar's track, which is otherwise that of the panel in the light theme.
    ui.visuals_mut().extreme_bg_color = theme::palette(ui).raised;
    let bar = ui.add(ProgressBar::new(share).desired_height(6.0).fill(theme::palette(ui).accent));
    bar.widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, "Progress"));
}

fn title(ui: &mut Ui, folder: &OpenFolder) {
    let Some((first, others)) = folder.paths.split_first() else { return };
    let title = if others.is_empty() {
        folder.name()
    } else {
        format!("{} and {} more", folder.name(), others.len())
    };
    ui.add(Label::new(RichText::new(title).heading()).truncate()).on_hover_text(shown_path(first));
}

/// Laid out from the right. They act on the files that are shown.
fn writing_buttons(ui: &mut Ui, listing: &Listing) -> Option<Command> {
    let mut command = None;
    ui.add_enabled_ui(!listing.shown().is_empty(), |ui| {
        ui.menu_button("Export", |ui| {
            for (output, name) in EXPORTS {
                if ui.button(name).clicked() {
                    command = Some(Command::Ask(output));
                }
            }
        })
    });
    let has_codes = listing.shown_records().any(|record| !record.codes.is_empty());
    ui.add_enabled_ui(has_codes, |ui| {
        for (label, asked) in [("Rename…", Command::PlanRenaming), ("Add to list…", Command::PlanList)] {
            if ui.button(label).clicked() {
                command = Some(asked);
            }
        }
    });
    command
}

/// Laid out from the right.
fn reading_buttons(ui: &mut Ui, folder: &OpenFolder, extras: &[Extra]) -> Option<Command> {
    let (label, restart_or_cancel) = if folder.job.is_running() {
        ("Cancel", Command::Cancel)
    } else {
        ("Read again", Command::ReadAgain)
    };
    let mut command = ui.button(label).clicked().then_some(restart_or_cancel);
    ui.menu_button("Include PDFs or videos", |ui| {
        for (extra, name) in EXTRAS {
            if ui.checkbox(&mut extras.contains(&extra), name).changed() {
                command = Some(Command::Toggle(extra));
            }
        }
    });
    command.or(ui.button("Choose folder…").clicked().then_some(Command::Choose))
}

fn filters(ui: &mut Ui, listing: &mut Listing) {
    let (mut query, found) = (listing.query().clone(), listing.found());
    let field = TextEdit::singleline(&mut query.search).hint_text("Search codes and file names");
    let field = ui.add(field.desired_width(SEARCH_WIDTH).margin(ui.spacing().button_padding));
    ui.ctx().accesskit_node_builder(field.id, |node| node.set_label("Search"));
    if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::F)) {
        field.request_focus();
    }
    ui.add_space(theme::GAP);
    ui.selectable_value(&mut query.status, None, format!("All {}", found.total()));
    for (status, name) in FILTERS {
        ui.selectable_value(&mut query.status, Some(status), format!("{name} {}", found.count(status)));
    }
    if query != *listing.query() {
        listing.set_query(query);
        ui.ctx().request_repaint();
    }
}

fn status_line(folder: &OpenFolder) -> String {
    let (job, done) = (&folder.job, folder.listing.total());
    let progress = job.count().map_or(done.to_string(), |count| format!("{done} of {}", count.pictures));
    match (job.time_left(done), job.count()) {
        _ if job.was_cancelled() => format!("Cancelled after {progress}"),
        (Some(left), _) if job.is_running() => format!("Reading: {progress}, {} left", HumanDuration(left)),
        _ if job.is_running() => format!("Reading: {progress}"),
        (_, Some(count)) if count.has_skipped_extras => {
            format!("Finished reading. Skipped {}: include PDFs or videos to read more", count.skipped)
        }
        (_, Some(count)) if count.skipped > 0 => {
            format!("Finished reading. Skipped {}: hidden, or not pictures", count.skipped)
        }
        _ => format!("Finished reading {}", counted(done, "file", "files")),
    }
}
