//! Which symbols are in view, and when one counts as newly shown.

use std::time::Duration;

use crate::Content;
use crate::geometry::Quad;
use crate::{Detection, Reading};

/// A symbol that has been away this long is new when it returns. It is under a second, so that
/// "about a second" is always enough.
const AWAY: Duration = Duration::from_millis(750);
/// Its outline stays on show this long, which bridges a missed frame or two without trailing.
const HELD: Duration = Duration::from_millis(200);
/// Thirty frames a second are thirty chances to err, so a read of less confidence than this must
/// come twice.
const SURE: f32 = 0.7;
/// A second copy of a symbol in view must show in this many frames: in one, it may be the first
/// cut in two by a finger.
const FRAMES_FOR_A_COPY: u32 = 4;
/// An outline moves at least this share of the way to where it was measured, which stills jitter...
const MIN_FOLLOWING: f32 = 0.35;
/// ...and all the way if that is this share of its width, so that it never lags.
const FULL_FOLLOWING: f32 = 0.06;

#[derive(Debug)]
struct Track {
    detection: Detection,
    last_read: Duration,
    /// When it was last read, or bars were last seen at its place.
    last_seen: Duration,
    frames: u32,
    presented: bool,
}

impl Track {
    fn quad(&self) -> Quad {
        Quad(self.detection.corners)
    }

    fn shows(&self, detection: &Detection) -> bool {
        let own = &self.detection;
        (own.symbology, &own.text, own.sequence) == (detection.symbology, &detection.text, detection.sequence)
    }

    /// Moves to `detection`, and smooths that one's outline.
    fn follow(&mut self, detection: &mut Detection, time: Duration) {
        let (old, new) = (self.quad(), Quad(detection.corners));
        let moved = old.centre().distance(new.centre())
            + (old.direction() - new.direction()).length() * new.width() / 2.0;
        let share = (moved / (FULL_FOLLOWING * new.width())).clamp(MIN_FOLLOWING, 1.0);
        detection.corners = std::array::from_fn(|corner| old.0[corner].lerp(new.0[corner], share));
        (self.detection, self.last_read, self.last_seen) = (detection.clone(), time, time);
        self.frames += 1;
    }
}

#[derive(Debug, Default)]
pub(super) struct Presence {
    tracks: Vec<Track>,
}

impl Presence {
    /// The symbols that were presented and read a moment ago, and where.
    pub fn known(&self, time: Duration) -> Vec<(Content, Quad)> {
        let recent =
            self.tracks.iter().filter(|track| track.presented && time.abs_diff(track.last_read) <= HELD);
        recent.map(|track| (track.detection.content(), track.quad())).collect()
    }

    /// Takes in a frame's reading, smooths and completes it, and gives the newly shown symbols.
    pub fn update(&mut self, reading: &mut Reading, time: Duration) -> Vec<Detection> {
        let matched = self.match_tracks(&mut reading.detections, time);
        let presented = self.present(&matched);
        for (track, _) in
            self.tracks.iter_mut().zip(matched).filter(|(track, matched)| track.presented && !matched)
        {
            // Bars of its size at its place: it is still there, out of focus for the moment.
            let alike = |bars: &Quad| {
                bars.overlaps(&track.quad()) && (0.7..1.6).contains(&(bars.width() / track.quad().width()))
            };
            if let Some(bars) = reading.unread.iter().map(|unread| Quad(unread.corners)).find(alike) {
                let shift = bars.centre() - track.quad().centre();
                if time.abs_diff(track.last_read) > HELD {
                    track.detection.corners = track.detection.corners.map(|corner| corner + shift);
                }
                track.last_seen = time;
            }
        }
        self.hold(reading, time);
        // Forgetting comes last, so that a slow or stalled camera does not make a symbol new.
        self.tracks.retain(|track| time.abs_diff(track.last_seen) < AWAY);
        presented
    }

    /// Gives each detection the nearest track of its value, or a new one. Says which tracks got one.
    fn match_tracks(&mut self, detections: &mut [Detection], time: Duration) -> Vec<bool> {
        let mut pairs = Vec::new();
        for (index, detection) in detections.iter().enumerate() {
            let same = self.tracks.iter().enumerate().filter(|(_, track)| track.shows(detection));
            pairs.extend(same.map(|(number, track)| {
                (
                    !track.presented,
                    track.quad().centre().distance(Quad(detection.corners).centre()),
                    number,
                    index,
                )
            }));
        }
        pairs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (mut matched, mut placed) = (vec![false; self.tracks.len()], vec![false; detections.len()]);
        for (.., number, index) in pairs {
            if !matched[number] && !placed[index] {
                (matched[number], placed[index]) = (true, true);
                self.tracks[number].follow(&mut detections[index], time);
            }
        }
        for (detection, _) in detections.iter().zip(placed).filter(|(_, placed)| !placed) {
            self.tracks.push(Track {
                detection: detection.clone(),
                last_read: time,
                last_seen: time,
                frames: 1,
                presented: false,
            });
            matched.push(true);
        }
        matched
    }

    fn present(&mut self, matched: &[bool]) -> Vec<Detection> {
        let mut presented = Vec::new();
        for number in (0..self.tracks.len()).filter(|&number| matched[number]) {
            let track = &self.tracks[number];
            let is_copy = self.tracks.iter().any(|other| other.presented && other.shows(&track.detection));
            let needed =
                if is_copy { FRAMES_FOR_A_COPY } else { 1 + u32::from(track.detection.confidence < SURE) };
            if !track.presented && track.frames >= needed {
                presented.push(track.detection.clone());
                self.tracks[number].presented = true;
            }
        }
        presented
    }

    /// Adds the symbols that were missed only just now, unless another has taken their place.
    fn hold(&self, reading: &mut Reading, time: Duration) {
        for track in
            self.tracks.iter().filter(|track| track.presented && time.abs_diff(track.last_read) <= HELD)
        {
            if !reading.detections.iter().any(|other| Quad(other.corners).overlaps(&track.quad())) {
                reading.unread.retain(|unread| !Quad(unread.corners).overlaps(&track.quad()));
                reading.trace.symbols.retain(|symbol| {
                    symbol.detection.is_some() || !Quad(symbol.corners).overlaps(&track.quad())
                });
                reading.detections.push(track.detection.clone());
            }
        }
    }
}
