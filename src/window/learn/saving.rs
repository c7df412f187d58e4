//! Saves a page where the user says.

use std::path::PathBuf;

use eframe::egui::{Context, Label, RichText, Ui};

use crate::output::{Target, path_text};
use crate::window::file_dialog::{self, FileDialog, Pending};
use crate::window::theme;

/// How long the outcome stays on show, in seconds.
const NEWS_TIME: f64 = 8.0;

#[derive(Default)]
pub struct Saving {
    dialog: Pending<(PathBuf, anyhow::Result<String>)>,
    /// With the time at which it came.
    news: Option<(anyhow::Result<String>, f64)>,
}

impl Saving {
    /// The `page` is made on the dialog's thread, so the window does not wait for it.
    pub fn ask(
        &mut self,
        context: &Context,
        name: &str,
        page: impl FnOnce() -> anyhow::Result<String> + Send + 'static,
    ) {
        let dialog = FileDialog::new().set_file_name(name).add_filter("Web page", &["html"]);
        self.dialog.ask(context, async move {
            Some((file_dialog::save(dialog, "html", file_dialog::names_a_page).await?, page()))
        });
    }

    /// Shows the latest outcome while it is fresh, and says whether it did.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let now = ui.input(|input| input.time);
        if let Some(answer) = self.dialog.answer().transpose() {
            let saved = answer.and_then(|(path, page)| {
                Target::for_page(&path, &[])?.write(page?)?;
                Ok(format!("Saved {}", path_text(&path)))
            });
            self.news = Some((saved, now));
        }
        let Some((outcome, _)) = self.news.as_ref().filter(|(_, since)| now < since + NEWS_TIME) else {
            return false;
        };
        let text = match outcome {
            Ok(news) => RichText::new(news),
            Err(error) => RichText::new(theme::sentence(&format!("{error:#}"))).color(theme::palette(ui).bad),
        };
        ui.add(Label::new(text).truncate());
        ui.ctx().request_repaint_after_secs(1.0);
        true
    }
}
