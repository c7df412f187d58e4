//! The lesson on a QR Code, and the shorter one on a Data Matrix.

mod bytes;
mod finding;
mod format;
mod squares;
mod text;

use guardbar_vision::{GridTrace, Symbology};

use super::figure::{Figure, Panel, Pen, Tone};
use super::step::{Lesson, Step, Topic, Verdict};
use super::subject::Subject;
use super::{meaning, pixels, words};
use crate::explain::Region;

pub fn lesson(subject: &Subject, grid: &GridTrace, region: Option<&Region>) -> Lesson {
    let (detection, decoding) = (subject.detection(), &grid.decoding);
    let (mut photo, close) = (Panel::photo(subject.bounds()), Panel::photo(subject.close_up()));
    let figure = pixels::figure(&subject.shot.luma, grid.crossings[(0, 3)], &photo);
    let mut steps =
        vec![Step::new(Topic::Picture, [words::pixels(), words::whole_square(grid.symbology)], figure)];
    steps.extend((grid.symbology == Symbology::QrCode).then(|| finding::finders(grid, &close)));
    steps.push(finding::grid(grid, &close));
    if let Some((format, mask)) = decoding.format.zip(decoding.mask.as_ref()) {
        steps.extend([format::format(grid, format), format::mask(grid, format.mask, mask)]);
    }
    steps.extend([bytes::bytes(grid), bytes::repair(grid, detection, &close)]);
    steps.push(match detection {
        Some(found) => text::step(decoding, found),
        None => {
            Step::new(Topic::Text, [words::no_text()], Figure::note(close.clone(), words::nothing_reported()))
        }
    });
    steps.push(meaning::step(detection, &close, region));
    let words = match (detection, decoding.mended()) {
        (Some(found), _) => meaning::reported(found),
        // Print can pass for a 2D code. Only in an experiment is it known to be one.
        (None, None) if subject.spoilt_grid.is_none() => words::may_be_damaged(grid.symbology),
        (None, None) => words::too_damaged(grid.symbology),
        (None, Some(_)) => words::none_read(),
    };
    subject.outline().inspect(|corners| photo.outline(*corners, Tone::BLUE, Pen::Solid));
    Lesson {
        steps,
        verdict: Verdict { words, is_read: detection.is_some() },
        photo,
        line: None,
        is_secret: false,
    }
}

/// The lesson on a code that an experiment has spoilt until the decoder cannot find it.
pub fn lost(subject: &Subject, symbology: Symbology) -> Lesson {
    let photo = Panel::photo(subject.bounds());
    let figure = pixels::figure(&subject.shot.luma, subject.bounds().at(0.5, 0.5), &photo);
    let steps = vec![
        Step::new(Topic::Picture, [words::pixels(), words::whole_square(symbology)], figure),
        Step::new(
            Topic::Repair,
            [words::grid_lost(symbology)],
            Figure::note(photo.clone(), words::not_found(symbology)),
        ),
    ];
    let verdict = Verdict { words: words::not_found(symbology), is_read: false };
    Lesson { steps, verdict, photo, line: None, is_secret: false }
}
