//! The state of the folder that is open.

use std::path::PathBuf;

use super::chores::Chore;
use super::command::shown_path;
use super::detail::Detail;
use super::job::{Job, Setup};
use super::listing::Listing;
use super::rename::RenameDialog;
use super::thumbnails::Thumbnails;
use super::to_list::ListDialog;
use crate::window::theme;

pub struct OpenFolder {
    pub paths: Vec<PathBuf>,
    pub job: Job,
    pub listing: Listing,
    pub thumbnails: Thumbnails,
    pub detail: Option<Detail>,
    /// The file whose tile gets the keyboard back when its photo is closed.
    pub return_to: Option<usize>,
    /// The file whose tile last had the keyboard.
    pub focused: Option<usize>,
    pub dialog: Option<Dialog>,
    pub chore: Option<Chore>,
    /// How the last chore or correction went, or why the reading stopped.
    pub notice: Option<Result<String, String>>,
}

pub enum Dialog {
    Rename(RenameDialog),
    List(ListDialog),
}

impl OpenFolder {
    pub fn new(paths: Vec<PathBuf>, setup: Setup) -> Self {
        Self {
            job: Job::start(paths.clone(), setup),
            paths,
            listing: Listing::default(),
            thumbnails: Thumbnails::default(),
            detail: None,
            return_to: None,
            focused: None,
            dialog: None,
            chore: None,
            notice: None,
        }
    }

    pub fn name(&self) -> String {
        let first = self.paths.first().map(|first| first.file_name().map_or(first.as_path(), AsRef::as_ref));
        first.map(shown_path).unwrap_or_default()
    }

    /// Takes in what the other threads have done, and says whether they are still at work.
    pub fn catch_up(&mut self) -> bool {
        for result in self.job.take_results() {
            match result {
                Ok(item) => self.listing.add(item),
                Err(error) => self.tell(Err(error)),
            }
        }
        if let Some(outcome) = self.chore.as_ref().and_then(Chore::outcome) {
            self.chore = None;
            self.tell(outcome);
        }
        self.job.is_running() || self.chore.is_some()
    }

    pub fn tell(&mut self, news: anyhow::Result<String>) {
        self.notice = Some(news.map_err(|error| theme::sentence(&format!("{error:#}"))));
    }
}
