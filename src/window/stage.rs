//! What the window is looking at, and which code in it is chosen. Nothing here draws.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;
use guardbar_vision::{Detection, Options};

use crate::explain::Shot;
use crate::live::{Status, Subject, Viewer};

/// A code stays chosen at least this long, unless another is presented.
const LEAST_STAY: Duration = Duration::from_millis(500);
/// When the camera comes back, it has this long to read the codes that it had in view.
const SETTLING: Duration = Duration::from_millis(1500);

pub struct Stage {
    subject: Subject,
    options: Options,
    viewer: Option<Viewer>,
    status: Status,
    chosen: Option<Chosen>,
    left_in_view: LeftInView,
}

/// The codes that were in view when the camera was let go of. If they are still there, they are not presented anew.
#[derive(Default)]
struct LeftInView {
    texts: Vec<String>,
    first_frame: Option<Instant>,
}

impl LeftInView {
    /// Takes them out of what the frames up to `now` have `presented`.
    fn sift(&mut self, presented: &mut Vec<Detection>, now: Instant) {
        if now - *self.first_frame.get_or_insert(now) > SETTLING {
            self.texts.clear();
        }
        presented.retain(|detection| {
            let place = self.texts.iter().position(|text| *text == detection.text);
            place.map(|place| self.texts.remove(place)).is_none()
        });
    }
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
        Self {
            subject,
            options,
            viewer: None,
            status: Status::Starting,
            chosen: None,
            left_in_view: LeftInView::default(),
        }
    }

    pub fn look_at(&mut self, subject: Subject) {
        *self = Self::new(subject, self.options.clone());
    }

    /// Lets go of the camera until the next poll.
    pub fn rest(&mut self) {
        if self.is_moving() {
            if let Some(shot) = self.shot() {
                let texts = shot.reading.detections.iter().map(|detection| detection.text.clone()).collect();
                self.left_in_view = LeftInView { texts, first_frame: None };
            }
            (self.viewer, self.status) = (None, Status::Starting);
        }
    }

    pub fn poll(&mut self, context: &Context) -> News {
        let viewer = self.viewer.get_or_insert_with(|| {
            let context = context.clone();
            Viewer::start(self.subject.clone(), self.options.clone(), move || context.request_repaint())
        });
        let (status, mut presented) = viewer.poll();
        let awaits_still = !self.is_moving() && matches!(self.status, Status::Starting);
        self.status = status;
        self.follow(presented.last());
        if self.shot().is_some() {
            self.left_in_view.sift(&mut presented, Instant::now());
        }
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

#[cfg(test)]
mod tests {
    use guardbar_codes::Symbology;
    use guardbar_vision::simulate::Scene;

    use super::*;
    use crate::live::Source;
    use crate::shop::packs::tests::detection;

    #[test]
    fn a_code_that_stays_in_view_is_not_presented_again_after_a_rest() {
        let folder = tempfile::tempdir().unwrap();
        let symbol = guardbar_codes::encode(Symbology::Ean8, "96385074").unwrap();
        Scene::default().render(&symbol).save(folder.path().join("0.png")).unwrap();
        let mut stage = Stage::new(
            Subject::Moving(Source::Replay { folder: folder.path().into(), hold: None }),
            Options::default(),
        );
        let presented = [(); 2].map(|()| {
            stage.rest();
            let polls = std::iter::repeat_with(|| {
                std::thread::sleep(Duration::from_millis(10));
                (stage.poll(&Context::default()).presented.len(), stage.shot().is_some())
            });
            polls.take(6000).find(|(_, is_showing)| *is_showing).unwrap().0
        });
        assert_eq!(presented, [1, 0]);
    }

    #[test]
    fn a_further_copy_and_a_later_showing_count() {
        let (start, pack) = (Instant::now(), detection(Symbology::Ean8, "96385074"));
        for (time, counted) in [(start + SETTLING, 1), (start + 2 * SETTLING, 2)] {
            let mut left = LeftInView { texts: vec![pack.text.clone()], first_frame: Some(start) };
            let mut presented = vec![pack.clone(); 2];
            left.sift(&mut presented, time);
            assert_eq!(presented.len(), counted);
        }
    }
}
