//! Joins tiles into rows, and rows into symbols, by where they lie.
//!
//! The check sum has no say in which tiles are joined. It is tested once, on what geometry has put
//! together, since a search for tiles that pass would find some in one try of 79.

use guardbar_codes::databar::{Character, expanded, limited, omni};

use super::links::Links;
use super::matcher::{Form, Side, Sighting};
use super::tiles::{Band, Mark, Tile};

/// The last line to read one row and the first to read the next are at most this many modules
/// apart: a separator of three, and a step and some blur on either side.
pub(super) const MAX_ROW_GAP: f32 = 10.5;
/// Rows begin within this many modules of each other. The standard shifts some by one.
pub(super) const MAX_ROW_SHIFT: f32 = 4.0;
/// A scratch or a slant can keep lines from reading most of a row's height. Rows that were read this far apart may
/// still meet, if both are taller than those of the low stacked form...
const MAX_UNREAD_GAP: f32 = 45.0;
const TALL: f32 = 8.0;
/// ...and their ends are shifted by no more than this share of the gap, as bars in perspective are.
const MAX_LEAN: f32 = 0.25;

/// Tiles side by side, in reading order.
#[derive(Debug, Clone)]
pub(super) struct Row<'a> {
    /// Never empty.
    pub tiles: Vec<&'a Tile>,
}

impl<'a> Row<'a> {
    /// The row that begins with `first` and has at most `limit` tiles, followed at the height `y`.
    pub fn follow(links: &Links<'a>, first: &'a Tile, y: f32, limit: usize) -> Self {
        let mut tiles = vec![first];
        while tiles.len() < limit
            && let Some(next) = links.after(tiles[tiles.len() - 1], tiles.len() % 2 == 1, y)
        {
            tiles.push(next);
        }
        Self { tiles }
    }

    /// Whether it is read against the direction of the lines.
    pub fn is_backwards(&self) -> bool {
        let first = &self.tiles[0].marks[0];
        first.end > first.joint
    }

    /// The heights at which all its tiles were read, if there are any.
    pub fn shared_band(&self) -> Option<Band> {
        band_shared_by(self.tiles.iter().copied())
    }

    /// The heights at which all its tiles but `tile` were read, if there are any.
    pub fn band_without(&self, tile: &Tile) -> Option<Band> {
        band_shared_by(self.tiles.iter().copied().filter(|other| !std::ptr::eq(*other, tile)))
    }

    /// The shared band, or else the heights at which any tile was read.
    pub fn band(&self) -> Band {
        self.shared_band().unwrap_or_else(|| {
            self.tiles.iter().fold(self.tiles[0].band(), |band, tile| band.union(tile.band()))
        })
    }

    /// How many times as tall as wide its modules may be. Seen from the side, they are narrow, and the row looks
    /// taller than the standard asks.
    pub fn stretch(&self) -> f32 {
        const USUAL_HEIGHT: f32 = 34.0;
        const MAX_STRETCH: f32 = 2.0;
        let band = self.band();
        ((band.bottom - band.top) / USUAL_HEIGHT).clamp(1.0, MAX_STRETCH)
    }

    /// Whether it is taller than a row of the low stacked form.
    fn is_tall(&self) -> bool {
        self.tiles.iter().any(|tile| tile.band().bottom - tile.band().top > TALL)
    }

    /// The tile at its start or at its `finish`.
    pub fn outer_tile(&self, finish: bool) -> &'a Tile {
        self.tiles[if finish { self.tiles.len() - 1 } else { 0 }]
    }

    /// Where that tile ends, by one of its marks. A last pair may end with its finder.
    pub fn outer_edge(&self, finish: bool, mark: &Mark) -> f32 {
        if finish && self.tiles.len() % 2 == 1 { mark.finder_end } else { mark.end }
    }
}

fn band_shared_by<'a>(mut tiles: impl Iterator<Item = &'a Tile>) -> Option<Band> {
    let first = tiles.next()?.band();
    tiles.try_fold(first, |band, tile| band.overlap(tile.band()))
}

/// Rows that make a whole symbol, whose check sum is yet to be tested.
#[derive(Debug, Clone)]
pub(super) struct Assembly<'a> {
    /// Never empty.
    pub rows: Vec<Row<'a>>,
    /// Whether the rows follow each other up the frame.
    pub is_upwards: bool,
}

impl<'a> Assembly<'a> {
    /// The symbols that begin with `first` at the height `y`: one row, or rows stacked either way.
    pub fn starting_at(links: &Links<'a>, first: &'a Tile, y: f32) -> Vec<Self> {
        let Some(finders) = expected_finders(first) else { return Vec::new() };
        let row = Row::follow(links, first, y, finders.len());
        let whole = |is_upwards: bool| {
            let mut symbol = Self { rows: vec![row.clone()], is_upwards };
            let mut count = row.tiles.len();
            while count < finders.len() {
                let next = symbol.next_row(links, count, row.tiles.len().min(finders.len() - count))?;
                count += next.tiles.len();
                symbol.rows.push(next);
            }
            let has_its_finder = |(tile, wanted): (&Tile, &Option<u8>)| {
                wanted.is_none_or(|wanted| tile.seen().finder.value == wanted)
            };
            let is_in_sequence = symbol.tiles().zip(&finders).all(has_its_finder);
            is_in_sequence.then_some(symbol)
        };
        match row.tiles.len() {
            count if count == finders.len() => Vec::from_iter(whole(false)),
            count if count % 2 == 0 => [false, true].into_iter().filter_map(whole).collect(),
            _ => Vec::new(),
        }
    }

    /// The row of `length` tiles that lies against the last and goes on after `count` tiles.
    fn next_row(&self, links: &Links<'a>, count: usize, length: usize) -> Option<Row<'a>> {
        let (start, last) = (self.rows[0].tiles[0].seen().finder, &self.rows[self.rows.len() - 1]);
        let is_mirrored_pair = count % 4 == 2;
        let may_begin = |tile: &&Tile| {
            let seen = tile.seen();
            seen.finder.form == start.form
                && (seen.side == Side::After) == is_mirrored_pair
                && (seen.finder.starts_dark != start.starts_dark) == is_mirrored_pair
        };
        let above = self.left_end(last, true).0;
        let may_meet = |row: &Row<'a>| {
            let (gap, shift) = self.offset(last, row);
            last.is_tall()
                && row.is_tall()
                && (0.0..MAX_UNREAD_GAP).contains(&gap)
                && shift <= MAX_ROW_SHIFT + MAX_LEAN * gap
        };
        // Only to save work on a sheet.
        let around = Band { top: above.y - MAX_UNREAD_GAP, bottom: above.y + MAX_UNREAD_GAP };
        let rows = links
            .reaching(around)
            .filter(may_begin)
            .map(|tile| Row::follow(links, tile, tile.band().middle(), length));
        let (close, far): (Vec<_>, Vec<_>) =
            rows.filter(|row| row.tiles.len() == length).partition(|row| self.lie_close(last, row));
        let gap = |row: &Row<'a>| self.offset(last, row).0;
        let best_read = close.into_iter().max_by_key(|row| row.tiles[0].marks.len());
        best_read.or_else(|| far.into_iter().filter(may_meet).min_by(|a, b| gap(a).total_cmp(&gap(b))))
    }

    /// Whether lines read `upper` and `lower` right up to a separator between them.
    pub fn lie_close(&self, upper: &Row<'a>, lower: &Row<'a>) -> bool {
        let (gap, shift) = self.offset(upper, lower);
        gap > 0.0 && gap <= MAX_ROW_GAP * upper.stretch().min(lower.stretch()) && shift <= MAX_ROW_SHIFT
    }

    /// How far `lower` begins past `upper`, and how far their left ends are shifted.
    fn offset(&self, upper: &Row<'a>, lower: &Row<'a>) -> (f32, f32) {
        let ((above, above_edge), (below, edge)) = (self.left_end(upper, true), self.left_end(lower, false));
        (if self.is_upwards { above.y - below.y } else { below.y - above.y }, (edge - above_edge).abs())
    }

    /// The end of `row` that is on the symbol's left, where all rows are flush although some run from
    /// the right: its mark nearest to the `next` row or else to the one before, and that mark's edge.
    pub fn left_end(&self, row: &Row<'a>, next: bool) -> (&'a Mark, f32) {
        let finish = row.is_backwards() != self.rows[0].is_backwards();
        let mark = row.outer_tile(finish).near(if next == self.is_upwards { f32::MIN } else { f32::MAX });
        (mark, row.outer_edge(finish, mark))
    }

    pub fn tiles(&self) -> impl Iterator<Item = &'a Tile> {
        self.rows.iter().flat_map(|row| row.tiles.iter().copied())
    }

    pub fn form(&self) -> Form {
        self.rows[0].tiles[0].seen().finder.form
    }

    /// The first finder of every form begins with a space.
    pub fn is_light_on_dark(&self) -> bool {
        self.rows[0].tiles[0].seen().finder.starts_dark
    }

    /// Its GS1 data, if the check sum is right.
    pub fn text(&self) -> Option<String> {
        self.text_of(&Vec::from_iter(self.tiles().map(|tile| *tile.seen())))
    }

    /// Whether the check sum would also be right with a character that came second on some line of `tile`.
    pub fn has_valid_runner_up(&self, tile: &Tile) -> bool {
        let mut runners_up = Vec::from_iter(tile.marks.iter().filter_map(|mark| mark.seen.quality.runner_up));
        runners_up.sort_unstable_by_key(|character| character.value);
        runners_up.dedup();
        runners_up.into_iter().any(|character| self.text_of(&self.with(tile, character)).is_some())
    }

    /// Whether it would be right, from either end, with `character` in the place of `tile`.
    pub fn is_valid_with(&self, tile: &Tile, character: Character) -> bool {
        let seen = self.with(tile, character);
        self.text_of(&seen).is_some() || self.is_valid_reversed(seen)
    }

    /// Whether the check sum is also right from the other end, which exchanges bars and spaces.
    pub fn is_valid_backwards(&self) -> bool {
        self.is_valid_reversed(self.tiles().map(|tile| *tile.seen()).collect())
    }

    fn is_valid_reversed(&self, mut seen: Vec<Sighting>) -> bool {
        seen.reverse();
        self.form() == Form::Omni && self.text_of(&seen).is_some()
    }

    /// What its tiles show, but with `character` in the place of `tile`.
    fn with(&self, tile: &Tile, character: Character) -> Vec<Sighting> {
        let seen = |own: &Tile| {
            if std::ptr::eq(own, tile) { Sighting { character, ..*own.seen() } } else { *own.seen() }
        };
        self.tiles().map(seen).collect()
    }

    fn text_of(&self, seen: &[Sighting]) -> Option<String> {
        let half = |outside: usize, inside: usize| omni::Half {
            outside: seen[outside].character,
            finder: seen[outside].finder.value,
            inside: seen[inside].character,
        };
        match self.form() {
            Form::Omni => omni::text(&half(0, 1), &half(3, 2)),
            Form::Limited => limited::text(&seen[0].character, seen[0].finder.value, &seen[1].character),
            Form::Expanded => expanded::text(&seen.iter().map(|seen| seen.character).collect::<Vec<_>>()),
        }
    }
}

/// For each tile of a symbol that begins with `first`, the finder that it must have, where that is
/// fixed. `None` if no symbol begins so.
fn expected_finders(first: &Tile) -> Option<Vec<Option<u8>>> {
    let seen = first.seen();
    match (seen.finder.form, seen.side) {
        (_, Side::After) => None,
        (Form::Omni, _) => Some(vec![None; 4]),
        (Form::Limited, _) => Some(vec![None; 2]),
        (Form::Expanded, _) => {
            let finders =
                expanded::finders(&seen.character).filter(|finders| finders[0] == seen.finder.value)?;
            Some(finders.into_iter().map(Some).collect())
        }
    }
}
