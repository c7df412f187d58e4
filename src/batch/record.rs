//! What came of reading one file, and the count over many.

use std::fmt;
use std::time::Duration;

use guardbar_vision::Detection;

use super::inputs::Input;
use crate::output;

#[derive(Debug, Clone)]
pub struct Record {
    pub input: Input,
    pub codes: Vec<Code>,
    /// Set beside the codes of other pages, if only some pages fail.
    pub error: Option<String>,
    /// From decoded pixels to results.
    pub decode_time: Duration,
}

/// A barcode, placed in its page as a viewer shows that.
#[derive(Debug, Clone)]
pub struct Code {
    /// Counted from 0.
    pub page: usize,
    pub detection: Detection,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Read,
    NoCode,
    Failed,
}

impl Record {
    /// The file's name in results.
    pub fn file(&self) -> String {
        output::path_text(&self.input.path)
    }

    pub fn status(&self) -> Status {
        Status::of(self.error.is_some(), self.codes.len())
    }

    pub fn detections_on(&self, page: usize) -> impl Iterator<Item = &Detection> {
        self.codes.iter().filter(move |code| code.page == page).map(|code| &code.detection)
    }

    /// The page that stands for the file: the first with a code.
    pub fn cover_page(&self) -> usize {
        self.codes.first().map_or(0, |code| code.page)
    }
}

impl Status {
    pub const ALL: [Self; 3] = [Self::Read, Self::NoCode, Self::Failed];

    pub fn of(failed: bool, codes: usize) -> Self {
        match (failed, codes) {
            (true, _) => Self::Failed,
            (false, 0) => Self::NoCode,
            (false, _) => Self::Read,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::NoCode => "no code",
            Self::Failed => "failed",
        }
    }
}

/// How many files have each status.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally([usize; Status::ALL.len()]);

impl Tally {
    pub fn add(&mut self, status: Status) {
        self.0[status as usize] += 1;
    }

    pub fn count(&self, status: Status) -> usize {
        self.0[status as usize]
    }

    pub fn total(&self) -> usize {
        self.0.iter().sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = Status::ALL.map(|status| format!("{} {}", self.count(status), status.name()));
        let noun = if self.total() == 1 { "file" } else { "files" };
        write!(formatter, "{} {noun}: {}", self.total(), counts.join(", "))
    }
}
