//! A contact sheet in one HTML file, with the misses first.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use anyhow::Context;
use guardbar_capture::files::ImageFile;

use super::annotate;
use super::record::{Record, Status, Tally};
use crate::output::{Draft, Target, cannot_write, html, jpeg, jpeg_data_url, note_untouched};

const SECTIONS: [Status; 3] = [Status::NoCode, Status::Failed, Status::Read];
/// Large enough to see why a photo was missed, at 10 to 20 kB a file.
const THUMBNAIL_SIDE: u32 = 320;

pub struct Report {
    target: Target,
    /// Each status's cards wait in a temporary file, so that memory does not grow with their number.
    cards: [File; SECTIONS.len()],
    tally: Tally,
}

impl Report {
    pub fn new(target: Target) -> anyhow::Result<Self> {
        let spool = || tempfile::tempfile().context("cannot write to the folder for temporary files");
        Ok(Self { target, cards: [spool()?, spool()?, spool()?], tally: Tally::default() })
    }

    /// The JPEG for a file's card. It is the slow part, so it is made apart, on any thread.
    pub fn picture(record: &Record, file: &ImageFile) -> anyhow::Result<Vec<u8>> {
        Ok(jpeg(&annotate::thumbnail(record, file, THUMBNAIL_SIDE)?)?)
    }

    pub fn add(&mut self, record: &Record, picture: Option<&[u8]>) -> anyhow::Result<()> {
        self.tally.add(record.status());
        let cards = &mut self.cards[record.status() as usize];
        cards.write_all(card(record, picture).as_bytes()).with_context(|| cannot_write(self.target.path()))
    }

    /// The report of a run that is not `complete` does not replace an earlier one.
    pub fn finish(mut self, complete: bool) -> anyhow::Result<()> {
        if !complete && self.target.real_path().is_some_and(Path::exists) {
            return Ok(());
        }
        if self.tally.total() == 0 {
            note_untouched(&self.target);
            return Ok(());
        }
        let mut page = self.target.begin()?;
        self.write_page(&mut page).with_context(|| cannot_write(self.target.path()))?;
        page.finish()
    }

    fn write_page(&mut self, page: &mut Draft) -> io::Result<()> {
        writeln!(
            page,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
             <title>Guardbar report</title>\n<style>\n{}</style>\n<h1>Guardbar report</h1>\n<p>{}</p>",
            include_str!("report.css"),
            self.tally
        )?;
        for status in SECTIONS.into_iter().filter(|&status| self.tally.count(status) > 0) {
            writeln!(page, "<section><h2>{} ({})</h2><div>", status.name(), self.tally.count(status))?;
            let cards = &mut self.cards[status as usize];
            cards.rewind()?;
            io::copy(cards, page)?;
            writeln!(page, "</div></section>")?;
        }
        writeln!(page, "</html>")
    }
}

fn card(record: &Record, picture: Option<&[u8]>) -> String {
    let image = |jpeg| format!("<img alt=\"\" src=\"{}\">", jpeg_data_url(jpeg));
    let codes = record.codes.iter().map(|code| {
        let found = &code.detection;
        let addon = found.addon.as_ref().map(|addon| format!(" +{addon}")).unwrap_or_default();
        let page = if code.page > 0 { format!(", page {}", code.page + 1) } else { String::new() };
        format!("<p><code>{}{addon}</code> <small>{}{page}</small></p>", html(&found.text), found.symbology)
    });
    let error = record.error.iter().map(|error| format!("<p class=\"error\">{}</p>", html(error)));
    format!(
        "<figure>{}<figcaption>{}<p class=\"file\">{}</p></figcaption></figure>\n",
        picture.map(image).unwrap_or_default(),
        codes.chain(error).collect::<String>(),
        html(&record.file())
    )
}
