//! What the scanner asks of a family of codes, and what the family hands back.

use std::time::Duration;

use guardbar_codes::Content;

use crate::geometry::{Point, Quad};
use crate::{FinderTrace, Hint, Method, Options, SymbolTrace};

/// What a family is asked to do with one picture.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Request<'a> {
    pub options: &'a Options,
    pub effort: Effort,
    pub detail: Detail,
    /// Symbols read in the last frames. Their places go first, and seeing them again takes less.
    pub known: &'a [(Content, Quad)],
}

/// How much work a picture is worth. Families count it in work and never in time, so that results
/// do not depend on the machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// What fits in the time of a video frame. What one frame leaves out leads in a later one.
    Frame { number: usize, time: Duration },
    /// A budget that grows with the picture.
    Still,
    /// Someone has pointed at a code and waits for it.
    Unlimited,
}

/// What searching a frame of so many `pixels` may cost, where one of 720p gets `work`. The clutter that
/// goes before a symbol grows with the frame.
pub(crate) fn for_frame(work: usize, pixels: usize) -> usize {
    const PIXELS: f32 = 1280.0 * 720.0;
    (work as f32 * (pixels as f32 / PIXELS).max(1.0)) as usize
}

/// The number of the block of a frame in which `place` lies, for the parts of a frame that take turns.
pub(crate) fn block_at(place: Point) -> usize {
    // In pixels: about a small symbol.
    const SIDE: f32 = 128.0;
    // So that a block has another turn than those above and below it.
    const STAGGER: usize = 3;
    (place.x / SIDE) as usize + STAGGER * (place.y / SIDE) as usize
}

/// How much is wanted besides the codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    Codes,
    /// Also the symbols that were seen and not read.
    Misses,
    /// Also a trace of each.
    Traces,
}

/// All that a family made of a picture.
#[derive(Debug, Default)]
pub(crate) struct Finds {
    pub read: Vec<Find>,
    pub missed: Vec<Miss>,
}

/// A symbol that was read and is believed.
#[derive(Debug)]
pub(crate) struct Find {
    pub content: Content,
    pub addon: Option<String>,
    /// Clockwise from the symbol's own top left.
    pub outline: Quad,
    pub support: Support,
    /// The scanner fills in its `detection`.
    pub trace: Option<SymbolTrace>,
}

impl Find {
    /// The same symbol in the picture from which its own was drawn, where each point has its `source`.
    pub fn moved_to(mut self, source: impl Fn(Point) -> Point) -> Self {
        self.outline = Quad(self.outline.0.map(&source));
        let Some(trace) = &mut self.trace else { return self };
        trace.corners = self.outline.0;
        let lines = trace.lines.iter_mut().flat_map(|line| [&mut line.from, &mut line.to]);
        let fit = trace.fit.iter_mut().flat_map(|fit| [&mut fit.from, &mut fit.to]);
        lines.chain(fit).for_each(|end| *end = source(*end));
        let Some(grid) = &mut trace.grid else { return self };
        grid.crossings = grid.crossings.map(|&crossing| source(crossing));
        for FinderTrace { centre, from, to, runs } in &mut grid.finders {
            let scale = source(*from).distance(source(*to)) / from.distance(*to).max(f32::EPSILON);
            (*centre, *from, *to) = (source(*centre), source(*from), source(*to));
            *runs = runs.map(|run| run * scale);
        }
        self
    }
}

/// Why a read is believed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Support {
    pub method: Method,
    pub votes: u32,
    /// The evidence, as a multiple of the least that is accepted.
    pub surplus: f32,
}

/// A symbol that was seen and not read.
#[derive(Debug)]
pub(crate) struct Miss {
    pub outline: Quad,
    pub hint: Hint,
    pub trace: Option<SymbolTrace>,
}
