//! The system's file dialogs, for import and export.

use std::path::{Path, PathBuf};

use crate::output::{Format, has_extension, path_text};
use crate::shop::till::Till;
use crate::window::file_dialog::{self, FileDialog};

/// What came of a dialog.
pub enum Chosen {
    Import(PathBuf),
    /// The table is written, or could not be.
    Exported(anyhow::Result<String>),
}

/// Asks for a spreadsheet. `None` if the user cancels.
pub async fn choose_table() -> Option<PathBuf> {
    let extensions = ["csv", "CSV", "tsv", "txt", "xlsx", "XLSX", "xls", "ods"];
    file_dialog::file(FileDialog::new().add_filter("Spreadsheets", &extensions)).await
}

/// Asks where to save the open list, as it is now.
pub fn export_list(till: &Till) -> impl Future<Output = Option<Chosen>> + use<> {
    let (name, receipt) = (till.list().to_owned(), till.view().receipt.clone());
    export(name, move |format, path| crate::shop::export::list(&receipt, format, path))
}

/// Asks where to save a table and has `write` write it. `None` if the user cancels.
pub async fn export(
    name: String,
    write: impl FnOnce(Format, Option<&Path>) -> anyhow::Result<()>,
) -> Option<Chosen> {
    let name: String = name.chars().map(|c| if c.is_alphanumeric() || c == ' ' { c } else { '-' }).collect();
    let dialog = FileDialog::new()
        .add_filter("Excel workbook", &["xlsx"])
        .add_filter("CSV", &["csv"])
        .add_filter("JSON Lines", &["jsonl"])
        .set_file_name(format!("{name}.xlsx"));
    let is_named = |path: &Path| file_dialog::names_a_table(path) || has_extension(path, &["txt", "tsv"]);
    let path = file_dialog::save(dialog, "xlsx", is_named).await?;
    let written = write(Format::choose(None, Some(&path)), Some(&path));
    Some(Chosen::Exported(written.map(|()| format!("Saved {}", path_text(&path)))))
}
