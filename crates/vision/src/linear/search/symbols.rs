//! The symbols that are believed so far.

use guardbar_codes::Content;

use crate::find::Support;
use crate::geometry::{Point, Quad};
use crate::linear::accept::{self, Winner};
use crate::linear::databar::RowLine;
use crate::linear::locate::Region;
use crate::linear::vote;
use crate::pyramid::Pyramid;
use crate::{DigitVotes, FitTrace, Method};

/// A region is dealt with when this share of it lies in symbols that were read.
const COVERED: f32 = 0.66;
/// A symbol's place reaches this many modules past its outline, sideways and upright, which takes
/// in the guards' tails.
const SIDE_MARGIN: f32 = 4.0;
const UPRIGHT_MARGIN: f32 = 3.0;

/// A symbol that is believed.
#[derive(Debug)]
pub(super) struct Symbol {
    pub content: Content,
    pub quad: Quad,
    /// In pixels.
    pub module: f32,
    pub support: Support,
    /// Only if a trace is wanted.
    pub fit: Option<FitTrace>,
    pub digit_votes: Vec<DigitVotes>,
    /// How many lines had been traced when it was believed. Later ones had no vote on it.
    pub lines_before: usize,
    /// Of a DataBar, which has lines of its own.
    pub row_lines: Vec<RowLine>,
    /// How many modules past its end an add-on may reach.
    pub addon_reach: f32,
    /// Whether it is one row of a stack, so that a like symbol nearby is a copy and no piece of it.
    pub is_row: bool,
    /// Whether it is a DataBar whose rows were seen to belong together.
    pub is_stacked: bool,
}

impl Symbol {
    pub fn new(content: Content, quad: Quad, module: f32, support: Support) -> Self {
        Self {
            content,
            quad,
            module,
            support,
            fit: None,
            digit_votes: Vec::new(),
            lines_before: 0,
            row_lines: Vec::new(),
            addon_reach: 0.0,
            is_row: false,
            is_stacked: false,
        }
    }

    /// Its outline with that of its add-on.
    pub fn with_addon(&self) -> Quad {
        let (quad, end) = (&self.quad, 1.0 + self.addon_reach * self.module / self.quad.width());
        Quad([quad.0[0], quad.at(end, 0.0), quad.at(end, 1.0), quad.0[3]])
    }

    /// Whether it contradicts or repeats `later`. An outline that has run on into the next row of a stack does neither.
    fn is_at_the_place_of(&self, later: &Self) -> bool {
        const TWO_ROWS: f32 = 1.6;
        let has_run_on = later.is_row
            && !self.is_row
            && self.content != later.content
            && self.quad.height() > TWO_ROWS * later.quad.height();
        self.quad.overlaps(&later.quad) && !has_run_on
    }

    /// That with a margin, and room for the rounding of regions to tiles of this size.
    fn place(&self, tile: f32) -> Quad {
        let whole = if self.addon_reach > 0.0 { self.with_addon() } else { self.quad };
        whole.grown(SIDE_MARGIN * self.module + tile, UPRIGHT_MARGIN * self.module + tile / 2.0)
    }
}

#[derive(Debug, Default)]
pub(super) struct Symbols {
    pub list: Vec<Symbol>,
    /// Places where rival values each had a good case. Nothing is reported there.
    disputed: Vec<Quad>,
}

impl Symbols {
    pub fn contain(&self, point: Point) -> bool {
        self.list.iter().any(|symbol| symbol.place(0.0).contains(point))
    }

    pub fn overlap(&self, quad: &Quad) -> bool {
        self.list.iter().any(|symbol| symbol.quad.overlaps(quad))
    }

    pub fn cover(&self, region: &Region) -> bool {
        let size = region.half_width + region.half_height;
        let is_near =
            |quad: &Quad| quad.centre().distance(region.centre) < size + quad.width() + quad.height();
        let near = self.list.iter().filter(|symbol| is_near(&symbol.quad));
        let near: Vec<Quad> = near.map(|symbol| symbol.place(region.tile)).collect();
        !near.is_empty()
            && region.quad().share(|point| near.iter().any(|quad| quad.contains(point))) >= COVERED
    }

    /// Cuts the outline of a symbol that was believed before it was known to be one `row` of a stack.
    pub fn cut_to_row(&mut self, content: &Content, row: Quad) {
        let is_it = |symbol: &&mut Symbol| symbol.content == *content && symbol.quad.contains(row.centre());
        self.list.iter_mut().filter(is_it).for_each(|symbol| (symbol.quad, symbol.is_row) = (row, true));
    }

    /// Takes back what the first lines at a `place` were believed for. The fit has had its own evidence.
    pub fn withdraw(&mut self, content: &Content, place: &Quad) {
        self.list.retain(|symbol| {
            symbol.content != *content
                || symbol.support.method != Method::Scanlines
                || !place.contains(symbol.quad.centre())
        });
    }

    /// Adds a symbol, unless it is another piece of a known one, or contradicts one.
    pub fn add(&mut self, pyramid: &Pyramid<'_>, new: Symbol) {
        if self.disputed.iter().any(|quad| quad.overlaps(&new.quad)) {
            return;
        }
        for old in
            self.list.iter_mut().filter(|old| old.content == new.content && !(old.is_row && new.is_row))
        {
            if let Some(whole) = vote::joined(pyramid, &old.quad, &new.quad, new.module) {
                old.quad = whole;
                return;
            }
        }
        let Some(index) = self.list.iter().position(|old| old.is_at_the_place_of(&new)) else {
            return self.list.push(new);
        };
        let old = &self.list[index];
        match accept::at_one_place(new.quad.width() / old.quad.width(), old.content == new.content) {
            Winner::Earlier => {}
            Winner::Later => self.list[index] = new,
            Winner::Neither => self.disputed.push(self.list.remove(index).quad),
        }
    }
}
