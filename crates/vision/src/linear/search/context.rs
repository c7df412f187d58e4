//! What the steps of a search share, and the one way in which they read a line.

use super::budget::Budget;
use super::symbols::Symbols;
use crate::find::{Detail, Request};
use crate::linear::fit::Refiner;
use crate::linear::line::Line;
use crate::linear::scanline::LineReader;
use crate::linear::vote::{Ballot, Fragment, Fragments, Poll};
use crate::pyramid::Pyramid;
use crate::{Point, Reason};

/// The buffers that a search borrows.
#[derive(Default)]
pub(crate) struct Tools {
    pub reader: LineReader,
    pub refiner: Refiner,
}

/// The state of the search in one picture.
pub(crate) struct Context<'a> {
    pub(super) pyramid: &'a Pyramid<'a>,
    pub(super) request: Request<'a>,
    pub(super) tools: &'a mut Tools,
    pub(super) budget: Budget,
    pub(super) poll: Poll,
    pub(super) symbols: Symbols,
    /// Every line that was read, if a trace is wanted.
    pub(super) lines: Vec<Line>,
}

impl<'a> Context<'a> {
    pub fn new(pyramid: &'a Pyramid<'a>, request: Request<'a>, tools: &'a mut Tools) -> Self {
        tools.refiner.work = 0;
        let budget = Budget::new(request.effort, pyramid.full().pixels.len());
        Self {
            pyramid,
            request,
            tools,
            budget,
            poll: Poll::default(),
            symbols: Symbols::default(),
            lines: Vec::new(),
        }
    }

    pub(super) fn is_traced(&self) -> bool {
        self.request.detail == Detail::Traces
    }

    pub(super) fn can_fit(&self) -> bool {
        self.tools.refiner.work < self.budget.fit_work
    }

    /// Reads one line across bars that run `along`, and counts its ballots. Gives the most steps
    /// that a failed try made.
    pub(super) fn read_line(&mut self, line: &Line, along: Point, fragments: &mut Fragments) -> usize {
        if self.budget.samples == 0 {
            return 0;
        }
        self.budget.spend(line.samples * if line.thickness.is_some() { 2 } else { 1 });
        if self.is_traced() {
            self.lines.push(*line);
        }
        let (mut ballots, mut pieces, mut farthest) = (Vec::new(), Vec::new(), 0);
        self.tools.reader.load(self.pyramid, line);
        self.tools.reader.read(line, self.request.options, |attempt| match &attempt.outcome {
            Ok(value) => ballots.push(Ballot::new(&attempt, value.clone(), line)),
            Err(reason) => {
                if *reason == Reason::Check && attempt.symbology.is_retail() {
                    self.poll.failed_checks.push(line.point(attempt.middle()));
                }
                farthest = farthest.max(attempt.walk.steps.len());
                pieces.extend(Fragment::new(&attempt, line));
            }
        });
        if ballots.is_empty() {
            fragments.add_line(&pieces);
            return farthest;
        }
        ballots.into_iter().for_each(|ballot| self.poll.cast(self.pyramid, ballot, along));
        0
    }
}
