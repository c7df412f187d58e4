//! The system's file dialogs. None of them holds up the window, and some Linux desktops have none.
//!
//! A view keeps a [`Pending`], gives it one of the questions below, and looks for the answer each frame.
//! They use rfd's asynchronous dialogs, since on macOS the plain ones occupy the window's thread
//! whichever thread asks.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::ensure;
use eframe::egui::Context;
pub use rfd::AsyncFileDialog as FileDialog;

use crate::output::{Format, has_extension};

/// rfd answers alike when the user cancels and when there is no dialog, but nobody cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub async fn file(dialog: FileDialog) -> Option<PathBuf> {
    dialog.pick_file().await.map(PathBuf::from)
}

pub async fn files(dialog: FileDialog) -> Option<Vec<PathBuf>> {
    Some(dialog.pick_files().await?.into_iter().map(PathBuf::from).collect())
}

pub async fn folder(dialog: FileDialog) -> Option<PathBuf> {
    dialog.pick_folder().await.map(PathBuf::from)
}

pub async fn folders(dialog: FileDialog) -> Option<Vec<PathBuf>> {
    Some(dialog.pick_folders().await?.into_iter().map(PathBuf::from).collect())
}

/// A name gets the `extension` unless it `is_named` already. The system has not asked about replacing that
/// file, so if it exists, the dialog comes again with the whole name.
pub async fn save(mut dialog: FileDialog, extension: &str, is_named: fn(&Path) -> bool) -> Option<PathBuf> {
    loop {
        let typed = PathBuf::from(dialog.clone().save_file().await?);
        match completed(typed, extension, is_named) {
            Ok(path) => return Some(path),
            Err(taken) => {
                dialog =
                    dialog.set_directory(taken.parent()?).set_file_name(taken.file_name()?.to_string_lossy())
            }
        }
    }
}

pub fn names_a_table(path: &Path) -> bool {
    Format::choose(None, Some(path)) != Format::Text
}

pub fn names_a_page(path: &Path) -> bool {
    has_extension(path, &["html", "htm"])
}

/// The path with its extension; as an error, if adding that has made it the name of a file.
fn completed(typed: PathBuf, extension: &str, is_named: fn(&Path) -> bool) -> Result<PathBuf, PathBuf> {
    if is_named(&typed) {
        return Ok(typed);
    }
    let path = typed.with_added_extension(extension);
    if path.exists() { Err(path) } else { Ok(path) }
}

/// A dialog on a thread of its own, so that the camera's picture goes on.
pub struct Pending<T>(Option<Receiver<anyhow::Result<Option<T>>>>);

impl<T> Default for Pending<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Pending<T> {
    /// Puts a question, which gives `None` if the user cancels. Does nothing while the last is still open.
    pub fn ask(&mut self, context: &Context, question: impl Future<Output = Option<T>> + Send + 'static) {
        self.0.get_or_insert_with(|| {
            let ((sender, receiver), context) = (mpsc::channel(), context.clone());
            thread::spawn(move || {
                let start = Instant::now();
                let answer = pollster::block_on(question);
                let _ = sender.send(if_shown(answer, start.elapsed()));
                context.request_repaint();
            });
            receiver
        });
    }

    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// What was chosen, once.
    pub fn answer(&mut self) -> anyhow::Result<Option<T>> {
        let answer = match self.0.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => return Ok(None),
            Some(answer) => answer.unwrap_or(Ok(None)),
        };
        self.0 = None;
        answer
    }
}

/// Tells a dialog that was cancelled from one that never came.
fn if_shown<T>(answer: Option<T>, took: Duration) -> anyhow::Result<Option<T>> {
    ensure!(
        answer.is_some() || took > QUICKEST_CANCEL,
        "no file dialog opened. Install zenity or a desktop portal, or use the command line."
    );
    Ok(answer)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_goes_on_while_a_dialog_is_open_and_gets_its_answer_once() {
        let (context, mut pending) = (Context::default(), Pending::default());
        let (user, choice) = mpsc::channel();
        pending.ask(&context, async move { choice.recv().ok() });
        pending.ask(&context, async { Some("a second dialog") });
        assert_eq!(pending.answer().unwrap(), None);
        user.send("chosen").unwrap();
        let answer = loop {
            match pending.answer().unwrap() {
                Some(answer) => break answer,
                None => thread::sleep(Duration::from_millis(5)),
            }
        };
        assert_eq!((answer, pending.answer().unwrap()), ("chosen", None));
    }

    #[test]
    fn an_extension_is_added_but_never_so_as_to_replace_a_file_unasked() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::write(path("taken.xlsx"), "earlier").unwrap();
        for (typed, whole) in [
            ("stock 1.2", Ok("stock 1.2.xlsx")),
            ("stock.CSV", Ok("stock.CSV")),
            ("taken.xlsx", Ok("taken.xlsx")),
            ("taken", Err("taken.xlsx")),
        ] {
            assert_eq!(completed(path(typed), "xlsx", names_a_table), whole.map(path).map_err(path));
        }
    }

    #[test]
    fn no_answer_at_once_means_that_there_is_no_dialog() {
        assert!(if_shown::<()>(None, Duration::from_millis(20)).is_err());
        assert_eq!(if_shown::<()>(None, Duration::from_secs(2)).unwrap(), None);
    }
}
