//! Gathers what parallel lines saw into tiles: one character with its finder, over the height at
//! which it was read.
//!
//! Places are in a raster's own frame, in modules: x along the lines, and y along the bars.

use guardbar_codes::databar::Character;

use super::matcher::{Finder, Side, Sighting};

/// A tile goes on across this many modules in which it was not read, such as a scratch.
const MAX_GAP: f32 = 7.0;
/// Two measures of one edge differ by less than this many modules...
const SAME_EDGE: f32 = 1.5;
/// ...and by this many more for each module of height between them, as bars fan out in perspective.
const MAX_FAN: f32 = 0.3;
/// Characters whose middles are within this many modules lie in one column.
const SAME_COLUMN: f32 = 6.0;

/// A sighting at its place in the frame.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub seen: Sighting,
    /// The index of its line.
    pub line: usize,
    pub y: f32,
    /// The finder's far edge.
    pub finder_end: f32,
    /// The edge between the finder and the character.
    pub joint: f32,
    /// The character's far edge.
    pub end: f32,
    /// See [`Sighting::beyond`].
    pub beyond: [Option<f32>; 3],
    /// See [`Sighting::dark_spread`].
    pub dark_spread: f32,
}

impl Mark {
    /// The `edges` of its line are places in the frame.
    pub fn new(seen: Sighting, edges: &[f32], line: usize, y: f32) -> Self {
        let [finder_end, joint, end] = seen.places(edges);
        Self {
            seen,
            line,
            y,
            finder_end,
            joint,
            end,
            beyond: seen.beyond(edges),
            dark_spread: seen.dark_spread(edges),
        }
    }

    /// The width of the character, in the modules of its finder.
    pub fn width(&self) -> f32 {
        self.seen.finder.modules() * (self.end - self.joint) / (self.joint - self.finder_end)
    }

    fn kind(&self) -> (Finder, Side, Character) {
        (self.seen.finder, self.seen.side, self.seen.character)
    }

    /// Whether `own`, an edge of this mark, and `theirs`, one of `other`, are the same edge.
    pub fn meets(&self, own: f32, other: &Self, theirs: f32) -> bool {
        (own - theirs).abs() < SAME_EDGE + MAX_FAN * (self.y - other.y).abs()
    }

    /// Whether `other` saw the same thing at the same place, a little higher or lower.
    pub fn repeats(&self, other: &Self) -> bool {
        (self.y - other.y).abs() <= MAX_GAP
            && self.meets(self.joint, other, other.joint)
            && self.kind() == other.kind()
    }

    /// Whether `other` read another character, or another finder, between the same edges.
    pub fn is_rival(&self, other: &Self) -> bool {
        let posture = |seen: &Sighting| (seen.finder.form, seen.finder.starts_dark, seen.side);
        posture(&self.seen) == posture(&other.seen)
            && self.meets(self.joint, other, other.joint)
            && self.meets(self.end, other, other.end)
            && self.kind() != other.kind()
    }

    /// Whether `other` read anything else above or below this character.
    fn shares_column_with(&self, other: &Self) -> bool {
        (self.joint + self.end - other.joint - other.end).abs() < 2.0 * SAME_COLUMN
            && self.kind() != other.kind()
    }
}

/// A range of heights.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Band {
    pub top: f32,
    pub bottom: f32,
}

impl Band {
    pub fn contains(&self, y: f32) -> bool {
        (self.top..=self.bottom).contains(&y)
    }

    pub fn middle(&self) -> f32 {
        (self.top + self.bottom) / 2.0
    }

    /// What it shares with `other`.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let shared = Self { top: self.top.max(other.top), bottom: self.bottom.min(other.bottom) };
        (shared.top <= shared.bottom).then_some(shared)
    }

    pub fn union(self, other: Self) -> Self {
        Self { top: self.top.min(other.top), bottom: self.bottom.max(other.bottom) }
    }
}

/// One character with its finder, as successive lines read it.
#[derive(Debug, Clone)]
pub(super) struct Tile {
    /// From the top down, and never empty.
    pub marks: Vec<Mark>,
}

impl Tile {
    /// What all its marks have in common.
    pub fn seen(&self) -> &Sighting {
        &self.marks[0].seen
    }

    /// Whether some line read its finder's other character too.
    pub fn is_paired(&self) -> bool {
        self.marks.iter().any(|mark| mark.seen.is_paired)
    }

    fn last(&self) -> &Mark {
        &self.marks[self.marks.len() - 1]
    }

    pub fn band(&self) -> Band {
        Band { top: self.marks[0].y, bottom: self.last().y }
    }

    pub fn within(&self, band: Band) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| band.contains(mark.y))
    }

    /// What is left of it without so many `modules` at its top and at its bottom.
    pub fn trimmed(self, modules: f32) -> Option<Self> {
        let Band { top, bottom } = self.band();
        let marks =
            Vec::from_iter(self.within(Band { top: top + modules, bottom: bottom - modules }).copied());
        (!marks.is_empty()).then_some(Self { marks })
    }

    /// Its mark nearest to the height `y`.
    pub fn near(&self, y: f32) -> &Mark {
        let after = self.marks.partition_point(|mark| mark.y < y).min(self.marks.len() - 1);
        let (above, below) = (&self.marks[after.saturating_sub(1)], &self.marks[after]);
        if y - above.y < below.y - y { above } else { below }
    }
}

pub(super) fn gather(mut marks: Vec<Mark>) -> Vec<Tile> {
    marks.sort_by(|a, b| a.y.total_cmp(&b.y));
    let (mut ended, mut open): (Vec<Tile>, Vec<Tile>) = Default::default();
    for mark in marks {
        ended.extend(open.extract_if(.., |tile| mark.y - tile.last().y > MAX_GAP));
        // Where another character has taken over the column, this one belongs to a further symbol.
        let was_replaced = |tile: &Tile| {
            open.iter().any(|other| {
                other.marks.len() > 2
                    && other.marks[0].y > tile.last().y
                    && other.last().y < mark.y
                    && other.last().shares_column_with(&mark)
            })
        };
        match open.iter().position(|tile| mark.repeats(tile.last()) && !was_replaced(tile)) {
            Some(index) => open[index].marks.push(mark),
            None => open.push(Tile { marks: vec![mark] }),
        }
    }
    ended.extend(open);
    ended
}
