//! Which tiles lie side by side.
//!
//! Bars that imitate DataBar give hundreds of tiles, and a row is tried from each of them at many heights. So the
//! tiles beside one are looked for only once.

use std::cell::OnceCell;

use super::tiles::{Band, Tile};

/// A tile that may follow another in a row.
struct Link<'a> {
    tile: &'a Tile,
    /// The heights at which both were read, and the lines that read this one there.
    shared: Band,
    lines: usize,
}

/// Tiles, and what may follow each.
pub(super) struct Links<'a> {
    tiles: &'a [Tile],
    /// Their heights, which rule out most of them, together in memory.
    bands: Vec<Band>,
    /// For each tile, those beyond its character and those across its finder.
    links: Vec<[OnceCell<Vec<Link<'a>>>; 2]>,
}

impl<'a> Links<'a> {
    pub fn new(tiles: &'a [Tile]) -> Self {
        let bands = tiles.iter().map(Tile::band).collect();
        Self { tiles, bands, links: tiles.iter().map(|_| Default::default()).collect() }
    }

    /// The tiles that reach into `band`.
    pub fn reaching(&self, band: Band) -> impl Iterator<Item = &'a Tile> {
        self.tiles.iter().zip(&self.bands).filter_map(move |(tile, own)| own.overlap(band).and(Some(tile)))
    }

    /// The tile after `tile`, which is one of these, at the height `y`: on the other side of its finder, or else
    /// beyond its character.
    pub fn after(&self, tile: &Tile, across_finder: bool, y: f32) -> Option<&'a Tile> {
        let links =
            self.links[self.tiles.element_offset(tile)?][usize::from(across_finder)].get_or_init(|| {
                self.reaching(tile.band()).filter_map(|other| link(tile, other, across_finder)).collect()
            });
        links.iter().max_by_key(|link| (link.shared.contains(y), link.lines)).map(|link| link.tile)
    }
}

fn link<'a>(tile: &Tile, other: &'a Tile, across_finder: bool) -> Option<Link<'a>> {
    let (own, finder, side) = (tile.seen(), &other.seen().finder, other.seen().side);
    let fits = if across_finder {
        side != own.side && *finder == own.finder
    } else {
        // Each pair is a mirror image of the one before, with bars and spaces exchanged.
        (finder.form, side) == (own.finder.form, own.side)
            && finder.backwards != own.finder.backwards
            && finder.starts_dark != own.finder.starts_dark
    };
    let shared = fits.then(|| tile.band().overlap(other.band()))??;
    let theirs = other.near(shared.middle());
    let ours = tile.near(theirs.y);
    let (edge, same) = if across_finder { (ours.joint, theirs.finder_end) } else { (ours.end, theirs.end) };
    ours.meets(edge, theirs, same).then(|| Link { tile: other, shared, lines: other.within(shared).count() })
}
