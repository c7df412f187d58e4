//! What a lesson is made of: steps, each a figure and a few sentences.

use std::collections::BTreeSet;

use guardbar_vision::Point;

use super::figure::{Figure, Panel};
use super::sentence::Sentence;
use super::words;

/// What a step is about. Every lesson takes its topics in this order, so that the class keeps its
/// place when the picture changes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    #[default]
    Line,
    Picture,
    Brightness,
    Runs,
    NoBarcode,
    Comparing,
    Ruler,
    Direction,
    Digits,
    Characters,
    HiddenDigit,
    Check,
    Vote,
    Finders,
    Grid,
    Format,
    Mask,
    Bytes,
    Repair,
    Text,
    Meaning,
}

impl Topic {
    pub fn name(self) -> Sentence {
        match self {
            Self::Line => words::step_line(),
            Self::Picture => words::step_picture(),
            Self::Brightness => words::step_brightness(),
            Self::Runs => words::step_runs(),
            Self::NoBarcode => words::step_no_barcode(),
            Self::Comparing => words::step_comparing(),
            Self::Ruler => words::step_ruler(),
            Self::Direction => words::step_direction(),
            Self::Digits => words::step_digits(),
            Self::Characters => words::step_characters(),
            Self::HiddenDigit => words::step_hidden_digit(),
            Self::Check => words::step_check(),
            Self::Vote => words::step_vote(),
            Self::Finders => words::step_finders(),
            Self::Grid => words::step_grid(),
            Self::Format => words::step_format(),
            Self::Mask => words::step_mask(),
            Self::Bytes => words::step_bytes(),
            Self::Repair => words::step_repair(),
            Self::Text => words::step_text(),
            Self::Meaning => words::step_meaning(),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Step {
    pub topic: Topic,
    /// A few sentences that a 14-year-old can follow.
    pub words: Vec<Sentence>,
    pub figure: Figure,
}

impl Step {
    pub fn new(topic: Topic, words: impl Into<Vec<Sentence>>, figure: impl Into<Figure>) -> Self {
        Self { topic, words: words.into(), figure: figure.into() }
    }

    pub fn text(&self) -> String {
        self.words.iter().map(Sentence::to_string).collect::<Vec<_>>().join(" ")
    }
}

/// The outcome in one line.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub words: Sentence,
    pub is_read: bool,
}

/// The story of one barcode, told once for each picture.
#[derive(Debug, Clone)]
pub struct Lesson {
    /// Never empty.
    pub steps: Vec<Step>,
    pub verdict: Verdict,
    /// The whole picture, with the lesson's marks on it.
    pub photo: Panel,
    /// The ends of the line that the lesson follows, if it follows one.
    pub line: Option<[Point; 2]>,
    /// Whether the class has digits still to work out, so that nothing may show the answer.
    pub is_secret: bool,
}

impl Lesson {
    /// The index of the step on `topic`, or else of the last one before it.
    pub fn place_of(&self, topic: Topic) -> usize {
        self.steps.iter().rposition(|step| step.topic <= topic).unwrap_or(0)
    }
}

/// Which characters the class has still to work out. They are counted in reading order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Secrecy {
    /// `None` if nothing is hidden.
    pub revealed: Option<BTreeSet<usize>>,
}

impl Secrecy {
    pub fn hides(&self, character: usize) -> bool {
        self.revealed.as_ref().is_some_and(|revealed| !revealed.contains(&character))
    }
}
