//! A contact sheet in one HTML file, with the misses first.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use anyhow::Context;
use guardbar_codes::Family;
use guardbar_vision::{Options, Scanner};
use image::{DynamicImage, RgbImage};

use super::annotate;
use super::cutting::cut_around;
use super::media::Media;
use super::record::{Record, Status, Tally};
use crate::explain;
use crate::output::{Draft, Target, cannot_write, html, jpeg, jpeg_data_url, note_untouched, path_text};

const SECTIONS: [Status; 3] = [Status::NoCode, Status::Failed, Status::Read];
/// Enough to know a photo again, at 10 to 20 kB a file.
const THUMBNAIL_SIDE: u32 = 320;
/// Enough to read the digits under a code that spans a seventh of the photo, at about 200 kB a miss.
const MISS_SIDE: u32 = 1600;
const CLOSE_UP_SIDE: u32 = 900;
/// A 2D code can hold a page of text.
const MAX_CODE_CHARACTERS: usize = 200;

/// The JPEGs for a file's card. They are the slow part, so they are made apart, on any thread.
pub struct CardPictures {
    whole: Vec<u8>,
    /// Of a miss, the bars that were seen.
    close_up: Option<Vec<u8>>,
}

impl CardPictures {
    pub fn new(record: &Record, media: &Media, options: &Options) -> anyhow::Result<Self> {
        if record.status() != Status::NoCode {
            return Ok(Self {
                whole: jpeg(&annotate::thumbnail(record, media, THUMBNAIL_SIDE)?)?,
                close_up: None,
            });
        }
        let picture = media.picture(record.cover())?;
        let unread = Scanner::new(options.clone()).inspect_image(&picture).0.unread;
        let close_up =
            unread.first().map(|bars| jpeg(&within(cut_around(&picture, &bars.corners).0, CLOSE_UP_SIDE)));
        Ok(Self { close_up: close_up.transpose()?, whole: jpeg(&within(picture, MISS_SIDE))? })
    }
}

fn within(picture: RgbImage, side: u32) -> RgbImage {
    let fits = picture.width().max(picture.height()) <= side;
    if fits { picture } else { DynamicImage::from(picture).thumbnail(side, side).into_rgb8() }
}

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

    pub fn add(&mut self, record: &Record, pictures: Option<&CardPictures>) -> anyhow::Result<()> {
        self.tally.add(record.status());
        let cards = &mut self.cards[record.status() as usize];
        cards.write_all(card(record, pictures).as_bytes()).with_context(|| cannot_write(self.target.path()))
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
            let (class, count) =
                (if status == Status::NoCode { "misses" } else { "others" }, self.tally.count(status));
            writeln!(page, "<section class=\"{class}\"><h2>{} ({count})</h2><div>", status.name())?;
            let cards = &mut self.cards[status as usize];
            cards.rewind()?;
            io::copy(cards, page)?;
            writeln!(page, "</div></section>")?;
        }
        writeln!(page, "</html>")
    }
}

fn card(record: &Record, pictures: Option<&CardPictures>) -> String {
    // What has the focus is enlarged, so a click does that without a script.
    let zoom =
        if record.status() == Status::NoCode { " tabindex=\"0\" title=\"Click to enlarge\"" } else { "" };
    let jpegs = pictures.iter().flat_map(|pictures| pictures.close_up.iter().chain([&pictures.whole]));
    let images =
        jpegs.map(|jpeg| format!("<span{zoom}><img alt=\"\" src=\"{}\"></span>", jpeg_data_url(jpeg)));
    let codes = record.codes.iter().map(|code| {
        let place = record.place_name(code.place).map(|name| format!(", {name}")).unwrap_or_default();
        let typed = if code.is_typed() { ", typed" } else { "" };
        // The gist of a link or a card is a name alone, and a report is searched for the whole.
        let text = html(&match code.content.symbology.family() {
            _ if explain::link(&code.content).is_some() => code.content.text.clone(),
            Family::Matrix => explain::on_one_line(&code.content, MAX_CODE_CHARACTERS),
            _ => code.gist(MAX_CODE_CHARACTERS),
        });
        format!("<p><code>{text}</code> <small>{}{place}{typed}</small></p>", code.content.symbology)
    });
    let error = record.error.iter().map(|error| format!("<p class=\"error\">{}</p>", html(error)));
    format!(
        "<figure><div>{}</div><figcaption>{}<p class=\"file\" title=\"{}\">{}</p></figcaption></figure>\n",
        images.collect::<String>(),
        codes.chain(error).collect::<String>(),
        html(&record.file()),
        html(&path_text(&record.input.relative()))
    )
}
