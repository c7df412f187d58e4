//! Makes one reading of what the families found.

use guardbar_codes::{Check, Family};

use crate::find::{Find, Finds, Support};
use crate::{Detection, Options, Reading, SymbolTrace, Unread};

/// The wanted symbols of all `families` in reading order, and the misses that none of them read.
pub(crate) fn merge(families: impl IntoIterator<Item = Finds>, options: &Options) -> Reading {
    let (mut read, mut missed) = (Vec::new(), Vec::new());
    for finds in families {
        read.extend(finds.read);
        missed.extend(finds.missed);
    }
    let is_grid = |find: &&Find| find.content.symbology.family() == Family::Matrix;
    let grids: Vec<_> = read.iter().filter(is_grid).map(|find| find.outline).collect();
    // Modules can spell bars by chance. Only a check shows that those were put there, as a logo.
    let is_chance = |find: &Find| {
        find.content.symbology.check() == Check::None
            && grids.iter().any(|grid| grid.contains(find.outline.centre()))
    };
    read.retain(|find| options.wants(find.content.symbology) && !is_chance(find));
    sort_for_reading(&mut read);
    let mut taken: Vec<_> = read.iter().map(|find| find.outline).collect();
    let mut reading = Reading::default();
    for (index, mut find) in read.into_iter().enumerate() {
        let trace = find.trace.take().map(|trace| SymbolTrace { detection: Some(index), ..trace });
        reading.trace.symbols.extend(trace);
        reading.detections.push(detection(find));
    }
    for miss in missed {
        if !taken.iter().any(|outline| outline.overlaps(&miss.outline)) {
            taken.push(miss.outline);
            reading.unread.push(Unread { corners: miss.outline.0, hint: miss.hint });
            reading.trace.symbols.extend(miss.trace);
        }
    }
    reading
}

fn detection(Find { content, addon, outline, support, .. }: Find) -> Detection {
    let Support { method, votes, surplus } = support;
    let direction = outline.direction();
    Detection {
        symbology: content.symbology,
        text: content.text,
        bytes: content.bytes,
        gs1: content.gs1,
        sequence: content.sequence,
        addon,
        corners: outline.0,
        // Adding a turn before the remainder keeps a tiny negative angle from rounding up to 360.
        angle: (direction.y.atan2(direction.x).to_degrees() + 360.0) % 360.0,
        votes,
        confidence: 1.0 - 0.5_f32.powf(surplus.max(1.0)),
        method,
    }
}

/// Orders symbols in rows from the top, and each row from the left.
fn sort_for_reading(finds: &mut [Find]) {
    finds.sort_by(|a, b| a.outline.centre().y.total_cmp(&b.outline.centre().y));
    for row in finds.chunk_by_mut(|a, b| {
        b.outline.centre().y - a.outline.centre().y < a.outline.height().min(a.outline.width()) / 2.0
    }) {
        row.sort_by(|a, b| a.outline.centre().x.total_cmp(&b.outline.centre().x));
    }
}
