//! Ways of looking at a finished step, and what must hold in every lesson.

use std::str::FromStr;
use std::sync::Arc;

use guardbar_vision::Options;
use image::RgbImage;

use crate::explain::Shot;
use crate::lesson::figure::{Area, Mark, Panel, Text, Tone, View};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Lesson, Step, Topic};
use crate::lesson::{Subject, words};

pub fn subject(picture: RgbImage) -> Subject {
    Subject::new(Arc::new(Shot::inspect(picture, &Options::default())), 0, Options::default())
}

/// The step on `topic`, unless the lesson lacks it or did not come that far.
pub fn reached(lesson: &Lesson, topic: Topic) -> Option<&Step> {
    lesson.steps.iter().find(|step| step.topic == topic && !says(step, &words::not_reached()))
}

/// Whether the step has this sentence, with any values.
pub fn says(step: &Step, sentence: &Sentence) -> bool {
    step.words.iter().any(|said| said.template == sentence.template)
}

/// The value that the step's sentences give this name.
pub fn value<T: FromStr>(step: &Step, name: &str) -> Option<T> {
    let mut values = step.words.iter().flat_map(|sentence| &sentence.values);
    values.find(|(known, _)| *known == name)?.1.parse().ok()
}

pub fn holds(outer: Area, inner: Area) -> bool {
    let middle = inner.at(0.5, 0.5);
    (outer.left..outer.right).contains(&middle.x) && (outer.top..outer.bottom).contains(&middle.y)
}

/// The texts in `area`, from left to right.
pub fn texts_in(panel: &Panel, area: Area) -> Vec<&Text> {
    let mut texts: Vec<&Text> = panel.texts().filter(|text| holds(area, text.area)).collect();
    texts.sort_by(|one, other| one.area.at(0.5, 0.0).x.total_cmp(&other.area.at(0.5, 0.0).x));
    texts
}

pub fn blocks_in(panel: &Panel, within: Area, wanted: Tone) -> usize {
    let is_it =
        |mark: &&Mark| matches!(mark, Mark::Block { area, tone } if *tone == wanted && holds(within, *area));
    panel.marks.iter().filter(is_it).count()
}

pub fn views(panel: &Panel) -> Vec<&View> {
    panel
        .marks
        .iter()
        .filter_map(|mark| if let Mark::View(view) = mark { Some(view) } else { None })
        .collect()
}

/// The numbers and words of a text, without the punctuation around them.
pub fn tokens(text: &str) -> Vec<&str> {
    text.split_whitespace().map(|word| word.trim_matches(|letter: char| !letter.is_alphanumeric())).collect()
}

/// Each word that a 14-year-old may not know, with the phrase that explains it.
const GLOSSARY: [(&str, &str); 11] = [
    ("pixel", "called pixels"),
    ("decoder", "the program that reads it"),
    ("threshold", "called the threshold"),
    ("run", "called a run"),
    ("guard", "called guards"),
    ("module", "called a module"),
    ("g", "named L, G and R"),
    ("bit", "called a bit"),
    ("byte", "called a byte"),
    ("mask", "called a mask"),
    ("finder", "called finder"),
];

pub fn check_any_lesson(lesson: &Lesson) {
    assert!(lesson.steps.is_sorted_by(|one, next| one.topic < next.topic));
    let mut said = String::new();
    for step in &lesson.steps {
        let (text, drawn) = (step.text(), step.figure.words());
        for (name, value) in step.words.iter().flat_map(|sentence| &sentence.values) {
            let is_drawn = tokens(value).iter().all(|token| tokens(&drawn).contains(token));
            assert!(
                is_drawn || ["symbology", "hint"].contains(name),
                "{name} in {text:?} is not in {drawn:?}"
            );
        }
        said += &text;
        assert!(!drawn.contains("GTIN") || says(step, &words::meaning_of_gtin()), "{drawn}");
        let lower = text.to_lowercase();
        for (word, explanation) in GLOSSARY {
            let is_used =
                tokens(&lower).iter().any(|token| *token == word || token.strip_suffix('s') == Some(word));
            assert!(!is_used || said.contains(explanation), "{word:?} comes unexplained in {text:?}");
        }
        let bounds = step.figure.chart.bounds;
        for Text { area, text, .. } in step.figure.chart.texts() {
            let is_inside = area.top >= -0.5 && area.bottom <= bounds.bottom + 0.5 && holds(bounds, *area);
            assert!(is_inside, "{text:?} is cut off in {:?}", step.topic);
        }
    }
}
