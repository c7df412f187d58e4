//! What came of reading one file, and the count over many.

use std::fmt;
use std::time::{Duration, SystemTime};

use guardbar_codes::Content;
use guardbar_vision::Detection;

use super::inputs::Input;
use super::media::Place;
use crate::{explain, output};

#[derive(Debug, Clone)]
pub struct Record {
    pub input: Input,
    /// In the order of their pages or times.
    pub codes: Vec<Code>,
    /// How many pages it has. A video has none.
    pub pages: usize,
    /// The time of a video's last frame.
    pub last_frame: Duration,
    /// Set beside the codes of other pages, if only some pages fail.
    pub error: Option<String>,
    /// From decoded pixels to results.
    pub decode_time: Duration,
    /// The file's length and time from before it was read.
    #[cfg_attr(not(feature = "desktop"), expect(dead_code))]
    stamp: Option<(u64, SystemTime)>,
}

fn stamp(input: &Input) -> Option<(u64, SystemTime)> {
    let file = input.path.metadata().ok()?;
    Some((file.len(), file.modified().ok()?))
}

#[derive(Debug, Clone)]
pub struct Code {
    pub place: Place,
    pub content: Content,
    pub addon: Option<String>,
    /// Where it lies in its picture as a viewer shows that, and how it was read. `None` if it was typed.
    pub detection: Option<Detection>,
}

impl Code {
    pub fn read(place: Place, detection: Detection) -> Self {
        Self {
            place,
            content: detection.content(),
            addon: detection.addon.clone(),
            detection: Some(detection),
        }
    }

    pub fn is_typed(&self) -> bool {
        self.detection.is_none()
    }

    /// One harmless line of about `most` characters.
    pub fn gist(&self, most: usize) -> String {
        let addon = self.addon.as_ref().map(|addon| format!(" +{addon}")).unwrap_or_default();
        explain::gist(&self.content, most) + &addon
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Read,
    NoCode,
    Failed,
}

impl Record {
    /// Of a file that is still to be read, or a folder that could not be listed.
    pub fn new(input: Input) -> Self {
        Self {
            error: input.unlisted.clone(),
            stamp: stamp(&input),
            input,
            codes: Vec::new(),
            pages: 1,
            last_frame: Duration::ZERO,
            decode_time: Duration::ZERO,
        }
    }

    /// The file's name in results.
    pub fn file(&self) -> String {
        output::path_text(&self.input.path)
    }

    /// Whether the file has changed or gone since it was read, so that the codes may not be its own.
    #[cfg(feature = "desktop")]
    pub fn is_stale(&self) -> bool {
        stamp(&self.input) != self.stamp
    }

    pub fn status(&self) -> Status {
        Status::of(self.error.is_some(), self.codes.len())
    }

    pub fn detections_at(&self, place: Place) -> impl Iterator<Item = &Detection> {
        self.codes.iter().filter(move |code| code.place == place).filter_map(|code| code.detection.as_ref())
    }

    /// The picture that stands for the file: the first with a code.
    pub fn cover(&self) -> Place {
        let first = if self.pages == 0 { Place::Time(Duration::ZERO) } else { Place::Page(0) };
        self.codes.first().map_or(first, |code| code.place)
    }

    pub fn has_one_picture(&self) -> bool {
        self.pages <= 1 && self.last_frame.is_zero()
    }

    /// The name of a place, where the file has more than one.
    pub fn place_name(&self, place: Place) -> Option<String> {
        (!self.has_one_picture()).then(|| place.name())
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
