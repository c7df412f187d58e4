//! What the finders of both symbologies work with, and where they leave their attempts.

use guardbar_codes::matrix::Grid;

use super::attempt::Attempt;
use super::budget::Budget;
use super::hints::hint;
use super::modules;
use super::view::View;
use crate::find::{Detail, Find, Finds, Miss, Request, Support};
use crate::pyramid::Pyramid;
use crate::{FinderTrace, GridTrace, Method, Point, SymbolTrace};

/// The bits of [`margin`](guardbar_codes::matrix::Block::margin) that count as just enough.
const ENOUGH_MARGIN: f32 = 16.0;

pub(super) struct Search<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub request: &'a Request<'a>,
    pub budget: Budget,
    pub finds: Finds,
}

impl<'a> Search<'a> {
    /// Goes on from `finds` with a fresh budget and `extra` work, so that one symbology cannot starve the other.
    pub fn new(pyramid: &'a Pyramid<'a>, request: &'a Request<'a>, finds: Finds, extra: usize) -> Self {
        Self {
            pyramid,
            request,
            budget: Budget::new(request.effort, pyramid.full().pixels.len()).with(extra),
            finds,
        }
    }

    /// For a stage before reading, whose work on clutter must not use up what reading needs.
    pub fn side_budget(&self) -> Budget {
        Budget::new(self.request.effort, self.pyramid.full().pixels.len())
    }

    /// Whether `point` lies in a symbol that has been read.
    pub fn is_taken(&self, point: Point) -> bool {
        self.finds.read.iter().any(|find| find.outline.contains(point))
    }

    /// Reports an attempt that was read. One that was not is reported as a miss, so the finder must be
    /// sure that a symbol is there.
    pub fn report(&mut self, attempt: Attempt, finders: Vec<FinderTrace>) {
        let (outline, pyramid, detail) = (attempt.lattice.outline(), self.pyramid, self.request.detail);
        let greys = |attempt: &Attempt| {
            modules::greys(&View::new(pyramid, attempt.lattice.module(), false), &attempt.lattice)
        };
        let trace = |attempt: Attempt| {
            let grid = (detail == Detail::Traces).then(|| grid_trace(greys(&attempt), attempt, finders))?;
            Some(SymbolTrace { grid: Some(grid), ..SymbolTrace::at(outline.0) })
        };
        if let Some(content) = attempt.decoding.content.clone() {
            let method = if attempt.solved { Method::GridFit } else { Method::Grid };
            let support = Support { method, votes: 1, surplus: attempt.decoding.margin() / ENOUGH_MARGIN };
            self.finds.read.push(Find { content, addon: None, outline, support, trace: trace(attempt) });
            self.budget.reward();
        } else if detail >= Detail::Misses {
            let hint = hint(pyramid.full(), &attempt, &greys(&attempt));
            self.finds.missed.push(Miss { outline, hint, trace: trace(attempt) });
        }
    }
}

fn grid_trace(greys: Grid<f32>, attempt: Attempt, finders: Vec<FinderTrace>) -> GridTrace {
    let Attempt { symbology, lattice, light_on_dark, darkness, decoding, blur, solved, .. } = attempt;
    let crossings = Grid::from_fn(lattice.columns + 1, lattice.rows + 1, |x, y| {
        lattice.point(Point::new(x as f32, y as f32))
    });
    let (mirrored, blur) = (lattice.is_mirrored(), solved.then_some(blur));
    GridTrace { symbology, crossings, greys, darkness, mirrored, light_on_dark, blur, finders, decoding }
}
