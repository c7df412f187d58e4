//! What the steps of a search share, and the one way in which they read a line.

use super::addons;
use super::budget::Budget;
use super::symbols::{Symbol, Symbols};
use crate::find::{Detail, Effort, Request};
use crate::geometry::Quad;
use crate::linear::binarize::Cut;
use crate::linear::databar::{Collector, Patience};
use crate::linear::fit::Refiner;
use crate::linear::line::Line;
use crate::linear::readers::Walk;
use crate::linear::scanline::{LineReader, Tries};
use crate::linear::vote::{Ballot, FailedCheck, Fragment, Fragments, Poll};
use crate::linear::{accept, outline};
use crate::pyramid::Pyramid;
use crate::{Content, Point, Reason};

/// A line that reads this clearly is not cut in another way.
const CLEAR: f32 = 0.72;
/// A try of fewer steps is chance, so a second cut that gives as many runs is not matched again.
const CHANCE_STEPS: usize = 4;

/// What the readers made of one cut of a line.
struct Outcome {
    line: Line,
    ballots: Vec<Ballot>,
    failed_checks: Vec<FailedCheck>,
    fragments: Vec<Fragment>,
    farthest: Progress,
}

/// How far the failed tries on a line came.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    /// The most guards and characters that one matched.
    pub steps: usize,
    /// The most runs that one matched after a proper quiet zone. Print has few of those, and many narrow gaps.
    pub runs_after_wide_margin: usize,
}

impl Progress {
    fn note(&mut self, walk: &Walk<'_>) {
        const WIDE_MARGIN: f32 = 4.0;
        // With fewer samples a module, a margin is easily broken up, so any counts.
        const FINE_MODULE: f32 = 1.5;
        let (margin, module) = (walk.start - 1, walk.steps[0].module);
        self.steps = self.steps.max(walk.steps.len());
        if walk.row.begins_at_border(margin)
            || walk.row.widths[margin] >= WIDE_MARGIN * module
            || module < FINE_MODULE
        {
            self.runs_after_wide_margin = self.runs_after_wide_margin.max(walk.at - walk.start);
        }
    }
}

impl Outcome {
    /// Greater is better.
    fn rank(&self) -> (usize, f32, usize) {
        (
            self.ballots.len(),
            self.ballots.iter().map(|ballot| ballot.clarity).fold(0.0, f32::max),
            self.farthest.steps,
        )
    }
}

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
    pub(super) databar: Collector,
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
            databar: Collector::new(request.options, Patience::new(budget.databar_patience, budget.turn)),
            symbols: Symbols::default(),
            lines: Vec::new(),
        }
    }

    /// Whether doubtful places get all the work that likely ones do.
    pub(super) fn spares_nothing(&self) -> bool {
        self.request.effort == Effort::Unlimited
    }

    pub(super) fn is_traced(&self) -> bool {
        self.request.detail == Detail::Traces
    }

    pub(super) fn believe(&mut self, mut symbol: Symbol) {
        addons::find(self.pyramid, &mut self.tools.reader, &mut symbol);
        self.symbols.add(self.pyramid, Symbol { lines_before: self.lines.len(), ..symbol });
    }

    /// Each value that more than one line has read, believed or not, with its place.
    pub fn claims(&self) -> Vec<(Content, Quad)> {
        let claimed = self.poll.candidates.iter().filter(|candidate| candidate.votes() > 1);
        claimed.map(|candidate| (candidate.best.value.clone(), candidate.quad)).collect()
    }

    /// Drops the symbols of a fan that may be parts of two, which stand at different heights and touch at a corner.
    pub fn drop_stepped(&mut self) {
        let step = |symbol: &Symbol| outline::step_between_ends(self.pyramid, &symbol.quad, symbol.module);
        self.symbols.list.retain(|symbol| symbol.is_stacked || !accept::may_be_two_in_a_fan(step(symbol)));
    }

    pub(super) fn can_fit(&self) -> bool {
        self.tools.refiner.work < self.budget.fit_work
    }

    /// Reads one line across bars that run `along`, cutting it in each of the ways of `cuts` until
    /// one reads clearly, and counts the best one's ballots. If there are none, it says how far the readers came.
    pub(super) fn read_line(
        &mut self,
        line: &Line,
        cuts: &[Cut],
        along: Point,
        fragments: &mut Fragments,
    ) -> Progress {
        if self.budget.samples == 0 {
            return Progress::default();
        }
        self.budget.spend(line.cost());
        self.tools.reader.prepare(self.pyramid, line);
        let (mut best, mut runs_before): (Option<Outcome>, _) = (None, 0);
        for line in cuts.iter().map(|&cut| Line { cut, ..*line }) {
            if !self.tools.reader.cut(&line) {
                // Where there is no grid of modules, there is no further one.
                if matches!(line.cut, Cut::Snapped(_)) {
                    break;
                }
                continue;
            }
            let is_counted = matches!(line.cut, Cut::Counted(_));
            // A soft DataBar can be lost among the misreadings of levelled or restored lines, and sifted ones mix its rows.
            // Counting moves no edge, so it shows that reader nothing new.
            if line.levelling.is_none() && line.sieve.is_none() && line.restored.is_none() && !is_counted {
                self.databar.see(&line, self.tools.reader.runs());
            }
            let runs = self.tools.reader.runs().count();
            if let Some(best) = &best {
                if runs == runs_before
                    && !is_counted
                    && best.ballots.is_empty()
                    && best.farthest.steps < CHANCE_STEPS
                {
                    continue;
                }
                self.budget.spend(line.samples / 2);
            }
            runs_before = runs;
            let outcome = self.match_runs(line, along);
            let is_clear = outcome.rank().1 >= CLEAR;
            if best.as_ref().is_none_or(|best| outcome.rank() > best.rank()) {
                best = Some(outcome);
            }
            if is_clear {
                break;
            }
        }
        let Some(best) = best else { return Progress::default() };
        if self.is_traced() {
            self.lines.push(best.line);
        }
        self.poll.failed_checks.extend(best.failed_checks);
        if best.ballots.is_empty() {
            // Slopes and levelling find an edge in every scratch, and the false digits that follow would spoil the vote.
            // So would those of a wrong count, which all look clear.
            if !matches!(best.line.cut, Cut::Slopes | Cut::Counted(_)) && best.line.levelling.is_none() {
                fragments.add_line(&best.fragments);
            }
            return best.farthest;
        }
        best.ballots.into_iter().for_each(|ballot| self.poll.cast(self.pyramid, ballot));
        Progress::default()
    }

    fn match_runs(&mut self, line: Line, along: Point) -> Outcome {
        let mut outcome = Outcome {
            line,
            ballots: Vec::new(),
            failed_checks: Vec::new(),
            fragments: Vec::new(),
            farthest: Progress::default(),
        };
        self.tools.reader.read(&line, self.request.options, Tries::Hopeful, |attempt| {
            match &attempt.outcome {
                Ok(content) => outcome.ballots.push(Ballot::new(&attempt, content.clone(), &line, along)),
                Err(reason) => {
                    if *reason == Reason::Check {
                        let (middle, clarity) = (line.point(attempt.middle()), attempt.walk.clarity);
                        outcome.failed_checks.push(FailedCheck { middle, clarity });
                    }
                    outcome.farthest.note(attempt.walk);
                    outcome.fragments.extend(Fragment::new(&attempt, &line));
                }
            }
        });
        outcome
    }
}
