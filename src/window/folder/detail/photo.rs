//! A page or a frame, read again with the trace that the breakdown and the reasons need.

use std::sync::Arc;

use anyhow::ensure;
use guardbar_vision::{Detection, Options, Reading};

use super::miss::Miss;
use crate::batch::{Code, Media, Place, Record};
use crate::explain::Shot;
use crate::explain::{self, Region};
use crate::window::folder::item::{Fix, Item};

pub struct Photo {
    pub whole: Arc<Shot>,
    /// What lay in each box that the user drew.
    pub cuttings: Vec<Arc<Shot>>,
    pub misses: Vec<Miss>,
    pub region: Option<Region>,
}

impl Photo {
    pub fn load(item: &Item, place: Place, options: &Options) -> anyhow::Result<Self> {
        ensure!(
            !item.record().is_stale(),
            "it has changed or gone since it was read; go back and choose Read again"
        );
        let whole = Shot::inspect(Media::open(&item.record().input)?.picture(place)?, options);
        let corrections = item.fixes().iter().map(|fix| &fix.correction);
        let areas = corrections.filter(|correction| correction.place() == place).filter_map(|one| one.area());
        Ok(Self {
            cuttings: areas
                .map(|area| Arc::new(Fix::boxed(&whole.picture, place, area, options).1))
                .collect(),
            misses: Miss::all_in(&whole),
            whole: Arc::new(whole),
            region: explain::region(None).unwrap_or_default(),
        })
    }

    /// The codes in a video's frame that are listed at another, as each is when it comes into view.
    pub fn listed_elsewhere(&self, record: &Record, place: Place) -> impl Iterator<Item = &Detection> {
        self.whole.reading.detections.iter().filter(move |detection| {
            let mut listings =
                record.codes.iter().filter(|code| code.content.text == detection.text).peekable();
            matches!(place, Place::Time(_))
                && listings.peek().is_some()
                && listings.all(|code| code.place != place)
        })
    }

    /// The picture with the outlines of the record's codes, fit only to be drawn.
    pub fn outlined(&self, record: &Record, place: Place) -> Shot {
        let mut reading = Reading::default();
        reading.detections =
            record.detections_at(place).chain(self.listed_elsewhere(record, place)).cloned().collect();
        if reading.detections.is_empty() {
            reading.unread.clone_from(&self.whole.reading.unread);
        }
        Shot { picture: Arc::clone(&self.whole.picture), luma: Arc::default(), reading }
    }

    /// The shot in which a code was read, and its index there. A video's code may have taken several frames.
    pub fn evidence(&self, code: &Code) -> Option<(&Arc<Shot>, usize)> {
        let wanted = code.detection.as_ref()?;
        std::iter::once(&self.whole).chain(&self.cuttings).find_map(|shot| {
            let alike =
                shot.reading.detections.iter().enumerate().filter(|(_, found)| found.text == wanted.text);
            let offsets = alike.map(|(index, found)| (index, found.corners[0].distance(wanted.corners[0])));
            offsets.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(index, _)| (shot, index))
        })
    }
}
