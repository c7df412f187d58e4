//! Ways into the private modules for the targets in `fuzz/`. Nothing here is a promise.

use std::path::Path;

use crate::make::{Paper, Request, Sheet, Style, list};
use crate::shop::import::{Import, ImportOptions};
use crate::store::Database;

/// Imports a catalogue into a database in memory. A file that passes its checks must also be stored.
pub fn import_catalog(path: &Path, own_codes: bool) -> anyhow::Result<()> {
    if let Ok(import) = Import::read(path, ImportOptions { own_codes, ..ImportOptions::default() }) {
        import.store(&mut Database::in_memory()?)?;
    }
    Ok(())
}

/// Lays out the first page of a label list.
pub fn lay_out_labels(path: &Path) -> anyhow::Result<()> {
    let sheet = Sheet::new(Paper::A4);
    let mut labels = list::labels(&list::read(path, Default::default())?, Request::default(), 1)?.labels;
    labels.truncate(sheet.labels_a_page());
    sheet.pages(&labels, &Style::default()).map(drop)
}
