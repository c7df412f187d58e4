//! What the command line can write of a folder, done for the files that the window shows.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context as _, ensure};
use eframe::egui::Context;
use guardbar_vision::Options;

use super::background::Background;
use super::command::{counted, shown_path};
use super::to_list;
use crate::batch::{
    Annotated, CardPictures, Copies, Layout, Media, Record, Renamer, Report, Results, Status, Stop, Template,
};
use crate::explain;
use crate::output::data_folder::DATABASE;
use crate::output::{Format, Target};
use crate::store::Database;

/// Work on a thread of its own, which ends in a sentence for the user. Dropping it stops it.
pub struct Chore {
    pub name: &'static str,
    total: usize,
    done: Arc<AtomicUsize>,
    stop: Stop,
    outcome: Background<String>,
}

/// The files to work on.
pub struct Files {
    records: Vec<Record>,
    done: Arc<AtomicUsize>,
    stop: Stop,
}

impl Chore {
    pub fn start(
        context: &Context,
        name: &'static str,
        records: Vec<Record>,
        work: impl FnOnce(&Files) -> anyhow::Result<String> + Send + 'static,
    ) -> Self {
        let files = Files { records, done: Arc::default(), stop: Stop::default() };
        let (total, done, stop) = (files.records.len(), Arc::clone(&files.done), files.stop.clone());
        Self { name, total, done, stop, outcome: Background::start(context, move || work(&files)) }
    }

    /// How many files are done, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        (self.done.load(Ordering::Relaxed), self.total)
    }

    pub fn stop(&self) {
        self.stop.request();
    }

    pub fn outcome(&self) -> Option<anyhow::Result<String>> {
        self.outcome.take()
    }
}

impl Drop for Chore {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Files {
    fn each(&self, mut work: impl FnMut(&Record) -> anyhow::Result<()>) -> anyhow::Result<()> {
        for (index, record) in self.records.iter().enumerate() {
            ensure!(!self.stop.is_requested(), "stopped after {index} of {} files", self.records.len());
            work(record)?;
            self.done.store(index + 1, Ordering::Relaxed);
        }
        Ok(())
    }

    /// As [`each`](Self::each), for work that opens the files. It gives the end of a sentence on those left out.
    fn each_unchanged(&self, mut work: impl FnMut(&Record) -> anyhow::Result<()>) -> anyhow::Result<String> {
        let mut stale = 0;
        self.each(|record| {
            let is_stale = record.is_stale();
            stale += usize::from(is_stale);
            if is_stale { Ok(()) } else { work(record) }
        })?;
        let files = counted(stale, "file that has", "files that have");
        Ok(if stale == 0 {
            String::new()
        } else {
            format!(". Left out {files} changed or gone: choose Read again")
        })
    }

    /// As `guardbar scan --output`. `total` counts the files that are not shown too.
    pub fn export(&self, path: &Path, total: usize) -> anyhow::Result<String> {
        let layout =
            Layout { format: Format::choose(None, Some(path)), raw: false, region: explain::region(None)? };
        let mut results = Results::whole(layout, &self.target(path)?)?;
        self.each(|record| results.write(record))?;
        results.finish(true)?;
        Ok(format!(
            "Exported {} of {} to {}",
            self.records.len(),
            counted(total, "file", "files"),
            shown_path(path)
        ))
    }

    pub fn report(&self, path: &Path, options: &Options) -> anyhow::Result<String> {
        let mut report = Report::new(self.target(path)?)?;
        self.each(|record| {
            // A file that has changed or gone gets a card without a picture, as one that failed does.
            let pictures = Media::open(&record.input)
                .ok()
                .filter(|_| !record.is_stale())
                .and_then(|media| CardPictures::new(record, &media, options).ok());
            report.add(record, pictures.as_ref())
        })?;
        report.finish(true)?;
        Ok(format!(
            "Wrote a report on {} to {}",
            counted(self.records.len(), "file", "files"),
            shown_path(path)
        ))
    }

    /// `scanned` are the paths that are open, which cannot take the copies.
    pub fn annotate(&self, folder: &Path, scanned: &[PathBuf]) -> anyhow::Result<String> {
        let (mut copies, mut count) = (Copies::new(folder, scanned, false)?, 0);
        let left_out = self.each_unchanged(|record| {
            let annotate = || Annotated::new(record, &Media::open(&record.input)?);
            match annotate() {
                Ok(annotated) => count += annotated.store(&mut copies)?,
                Err(_) if record.status() == Status::Failed => {}
                Err(error) => return Err(error.context(record.file())),
            }
            Ok(())
        })?;
        Ok(format!(
            "Wrote {} to {}{left_out}",
            counted(count, "annotated copy", "annotated copies"),
            shown_path(folder)
        ))
    }

    pub fn rename(&self, folder: &Path, template: Template, scanned: &[PathBuf]) -> anyhow::Result<String> {
        let mut renamer = Renamer { copies: Copies::new(folder, scanned, false)?, template };
        let mut copies = Vec::new();
        let left_out =
            self.each_unchanged(|record| renamer.store(record).map(|stored| copies.extend(stored)))?;
        let new = copies.iter().filter(|copy| copy.is_new).count();
        let old = if new < copies.len() {
            format!(", which had {} already", copies.len() - new)
        } else {
            String::new()
        };
        Ok(format!(
            "Wrote {} to {}{old}{left_out}",
            counted(new, "renamed copy", "renamed copies"),
            shown_path(folder)
        ))
    }

    pub fn add_to_list(&self, list: &str, data_folder: &Path) -> anyhow::Result<String> {
        std::fs::create_dir_all(data_folder).context("cannot make the data folder")?;
        let (mut database, mut count) = (Database::open_file(&data_folder.join(DATABASE))?, 0);
        self.each(|record| {
            count += to_list::add(record, &mut database, list)?;
            Ok(())
        })?;
        ensure!(
            count > 0,
            "nothing was added, as these files show no product; a 2D code counts only with a GTIN in its GS1 fields or link"
        );
        Ok(format!(
            "Added {} to the list “{list}”, which is in the Scan view",
            counted(count, "item", "items")
        ))
    }

    fn target(&self, path: &Path) -> anyhow::Result<Target> {
        Target::for_text(
            path,
            &self.records.iter().map(|record| record.input.path.as_path()).collect::<Vec<_>>(),
        )
    }
}
