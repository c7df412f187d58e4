//! What the window is looking at, and which code in it is chosen. Nothing here draws.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;
use guardbar_vision::{Detection, Options};

use crate::explain::Shot;
use crate::live::{Status, Subject, Viewer};

/// A code stays chosen at least this long, unless another is presented.
const LEAST_STAY: Duration = Duration::from_millis(500);

pub struct Stage {
    subject: Subject,
    options: Options,
    viewer: Option<Viewer>,
    status: Status,
    chosen: Option<Chosen>,
}

/// A code with the shot in which it was read. It stays after the product is taken away.
#[derive(Clone)]
pub struct Chosen {
    pub shot: Arc<Shot>,
    pub index: usize,
    since: Instant,
}

impl Chosen {
    pub fn detection(&self) -> &Detection {
        &self.shot.reading.detections[self.index]
    }
}

/// What happened since the last poll.
pub struct News {
    pub presented: Vec<Detection>,
    /// A still picture has just been read.
    pub still: Option<Result<Arc<Shot>, Unreadable>>,
}

pub struct Unreadable;

impl Stage {
    /// Nothing starts before the first poll.
    pub fn new(subject: Subject, options: Options) -> Self {
        Self { subject, options, viewer: None, status: Status::Starting, chosen: None }
    }

    pub fn look_at(&mut self, subject: Subject) {
        *self = Self::new(subject, self.options.clone());
    }

    /// Lets go of the camera until the next poll.
    pub fn rest(&mut self) {
        if self.is_moving() {
            (self.viewer, self.status) = (None, Status::Starting);
        }
    }

    pub fn poll(&mut self, context: &Context) -> News {
        let viewer = self.viewer.get_or_insert_with(|| {
            let context = context.clone();
            Viewer::start(self.subject.clone(), self.options.clone(), move || context.request_repaint())
        });
        let (status, presented) = viewer.poll();
        let awaits_still = !self.is_moving() && matches!(self.status, Status::Starting);
        self.status = status;
        self.follow(presented.last());
        let still = match &self.status {
            Status::Showing { shot, .. } if awaits_still => Some(Ok(shot.clone())),
            Status::Failed(_) if awaits_still => Some(Err(Unreadable)),
            _ => None,
        };
        News { presented, still }
    }

    /// Chooses what was just presented; else stays with the chosen code while it is in view; else takes any.
    /// The chosen code keeps the shot that it was first read in, so that its breakdown holds still.
    fn follow(&mut self, presented: Option<&Detection>) {
        let in_view = presented.and_then(|detection| self.find(detection)).or_else(|| {
            let is_due = |chosen: &Chosen| self.is_moving() && chosen.since.elapsed() >= LEAST_STAY;
            let Some(chosen) = &self.chosen else { return Some(0) };
            match self.chosen_in_view() {
                Some(index) => {
                    let has_addon = self.shot()?.reading.detections[index].addon.is_some();
                    (has_addon && chosen.detection().addon.is_none()).then_some(index)
                }
                None => is_due(chosen).then_some(0),
            }
        });
        // An outline that is only held through a drop-out has no trace to break down.
        let is_traced =
            |shot: &Arc<Shot>| shot.reading.trace.symbols.iter().any(|trace| trace.detection == in_view);
        if let Some(index) = in_view.filter(|_| self.shot().is_some_and(is_traced)) {
            self.choose(index);
        }
    }

    /// Chooses a detection of the current shot.
    pub fn choose(&mut self, index: usize) {
        if let Some(shot) = self.shot().filter(|shot| index < shot.reading.detections.len()) {
            self.chosen = Some(Chosen { shot: shot.clone(), index, since: Instant::now() });
        }
    }

    /// The index of the chosen code in the current shot.
    pub fn chosen_in_view(&self) -> Option<usize> {
        self.find(self.chosen.as_ref()?.detection())
    }

    /// The nearest detection in the current shot that says the same.
    fn find(&self, wanted: &Detection) -> Option<usize> {
        let distance = |detection: &Detection| detection.corners[0].distance(wanted.corners[0]);
        let detections = self.shot()?.reading.detections.iter().enumerate();
        let alike = detections.filter(|(_, detection)| detection.text == wanted.text);
        alike.min_by(|one, other| distance(one.1).total_cmp(&distance(other.1))).map(|(index, _)| index)
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn is_moving(&self) -> bool {
        matches!(self.subject, Subject::Moving(_))
    }

    pub fn status(&self) -> &Status {
        &self.status
    }

    pub fn chosen(&self) -> Option<&Chosen> {
        self.chosen.as_ref()
    }

    pub fn shot(&self) -> Option<&Arc<Shot>> {
        match &self.status {
            Status::Showing { shot, .. } => Some(shot),
            _ => None,
        }
    }
}
