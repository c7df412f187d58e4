//! A record of what the decoder really did, for drawing and teaching.
//!
//! Places along a line are in *samples*: sample 0 lies at the line's `from`, the last at its `to`.

use guardbar_codes::{Role, Symbology};

use crate::Point;
use crate::grid_trace::GridTrace;

/// The decoder's work on one picture.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Trace {
    /// One entry for each barcode read in this picture, then one for each patch of unread bars.
    pub symbols: Vec<SymbolTrace>,
}

/// The work on one symbol.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SymbolTrace {
    /// The outline as measured in this picture, clockwise; from the symbol's own top left if it was read.
    pub corners: [Point; 4],
    /// Its index among the detections, or `None` if it was not read.
    pub detection: Option<usize>,
    /// The scanlines that crossed it, in order across its height. They run from left to right.
    pub lines: Vec<LineTrace>,
    /// For a read by [`Method::DigitVote`](crate::Method): the votes for each digit that has bars.
    pub digit_votes: Vec<DigitVotes>,
    /// The grey-level fit, where one was needed to read or to check the symbol.
    pub fit: Option<FitTrace>,
    /// Of a 2D code, the grid that was laid over it, also if it could not be read.
    pub grid: Option<GridTrace>,
}

impl SymbolTrace {
    /// A trace that tells only where the symbol is.
    pub(crate) fn at(corners: [Point; 4]) -> Self {
        Self { corners, detection: None, lines: Vec::new(), digit_votes: Vec::new(), fit: None, grid: None }
    }
}

/// The vote on one digit.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DigitVotes {
    /// The winning digit.
    pub digit: u8,
    /// Its set: `L`, `G` or `R`.
    pub set: char,
    /// The lines that read it so.
    pub votes: u32,
    /// The lines that read something else.
    pub against: u32,
}

/// One scanline, from grey levels to result.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LineTrace {
    /// Where its first sample lies.
    pub from: Point,
    /// Where its last sample lies.
    pub to: Point,
    /// Brightness at each sample, about 0 to 255.
    pub profile: Vec<f32>,
    /// Whether the profile was sharpened before it was cut into runs.
    pub sharpened: bool,
    /// The level that parts dark from light at each sample.
    pub threshold: Vec<f32>,
    /// The dark and light stretches, in order.
    pub runs: Vec<Run>,
    /// The try that came farthest in each direction: forwards first, then backwards if that did not
    /// read. Empty if nothing on the line looks like the start of a barcode.
    pub attempts: Vec<Attempt>,
    /// How its result compares with the symbol's.
    pub vote: Vote,
}

impl LineTrace {
    /// The attempt that read the symbol, or else the one that came farthest from its start.
    pub fn best_attempt(&self) -> Option<&Attempt> {
        // An EAN-13 that begins in set G is being read from its end, however far that gets.
        let is_from_the_end = |attempt: &Attempt| {
            attempt.symbology == Symbology::Ean13
                && attempt.parts.get(1).is_some_and(|digit| digit.set == Some('G'))
        };
        self.attempts
            .iter()
            .rev()
            .max_by_key(|attempt| (attempt.outcome.is_ok(), !is_from_the_end(attempt), attempt.parts.len()))
    }

    /// What this line read.
    pub fn text(&self) -> Option<&str> {
        self.best_attempt()?.outcome.as_deref().ok()
    }

    /// Where in the picture a place along the line lies.
    pub fn point(&self, sample: f32) -> Point {
        self.from.lerp(self.to, sample / (self.profile.len().max(2) - 1) as f32)
    }
}

/// A scanline's part in the vote.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vote {
    /// It read the value that was reported; for a line traced on its own, any value.
    Agrees,
    /// It read a value that was not reported.
    Disagrees,
    /// It read some characters, but no whole value.
    Partial,
    /// It read nothing.
    Nothing,
}

/// A stretch of one colour.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// Where it begins, in samples.
    pub start: f32,
    /// Where it ends, in samples.
    pub end: f32,
    /// Whether it is darker than the threshold.
    pub dark: bool,
}

/// One try at reading a line as one symbology, in one direction.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Attempt {
    /// What it was read as.
    pub symbology: Symbology,
    /// Whether it went from the line's end towards its start.
    pub backwards: bool,
    /// Whether the bars are the light runs.
    pub light_on_dark: bool,
    /// The guards and characters that were matched, in reading order.
    pub parts: Vec<PartTrace>,
    /// The text, or why there is none.
    pub outcome: Result<String, Failure>,
}

/// A guard or a character, as it was measured and matched.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PartTrace {
    /// Its job in the symbol.
    pub role: Role,
    /// What it stands for, such as `7`, `A` or `start`. An ITF part is a pair of digits.
    pub label: String,
    /// Its character set: `L`, `G` or `R`; for Code 128 `A`, `B` or `C`.
    pub set: Option<char>,
    /// Where it begins, in samples. Read backwards, this is greater than `end`.
    pub start: f32,
    /// Where it ends, in samples.
    pub end: f32,
    /// Whether its first element is a bar.
    pub starts_with_bar: bool,
    /// The width of each bar and space in samples, in reading order. In a fit these are the model's.
    pub widths: Vec<f32>,
    /// The width of a module here, in samples.
    pub module: f32,
    /// The table's widths that it was matched to, in modules; a wide element counts 3.
    pub pattern: Vec<u8>,
    /// How far the measured widths lie from the pattern, in modules. Zero in a fit.
    pub error: f32,
}

/// Where and why an attempt failed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// Where the offending stretch begins, in samples.
    pub start: f32,
    /// Where it ends.
    pub end: f32,
    /// What is wrong with it.
    pub reason: Reason,
}

/// Why an attempt failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The line ends before the symbol does.
    LineEnds,
    /// A guard, or a start or stop character, is not where it should be.
    Guard,
    /// The bars and spaces of a character add up to the wrong width.
    Width,
    /// The widths match no character, or two equally well.
    Pattern,
    /// There is no blank margin beside the symbol.
    QuietZone,
    /// All the digits of the first half are of set G, so the symbol is being read from its end.
    Reversed,
    /// The sets of the digits form no valid parity pattern.
    Parity,
    /// The check digit or check character is wrong.
    Check,
    /// It has too few characters to be trusted.
    TooShort,
    /// It is an ITF of another length than those that were asked for.
    Length,
}

/// The grey-level fit of one band across a symbol. It runs in the reading direction.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitTrace {
    /// Where its first sample lies.
    pub from: Point,
    /// Where its last sample lies.
    pub to: Point,
    /// The measured brightness at each sample.
    pub measured: Vec<f32>,
    /// The valid code whose blurred picture explains it best.
    pub best: FitCandidate,
    /// The next best valid code.
    pub runner_up: FitCandidate,
    /// The standard deviation of the blur, in modules.
    pub blur: f32,
    /// The guards and digits of the best code.
    pub parts: Vec<PartTrace>,
    /// Whether the best code won clearly enough to be reported.
    pub accepted: bool,
}

/// A code, and how well its blurred picture explains a band.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitCandidate {
    /// The kind of barcode.
    pub symbology: Symbology,
    /// Its number.
    pub text: String,
    /// The brightness that it predicts at each sample.
    pub curve: Vec<f32>,
    /// The root mean square of measured less predicted, as a share of the contrast.
    pub residual: f32,
}
