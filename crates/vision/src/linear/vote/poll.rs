//! The votes of whole lines.

use super::joining::joined;
use crate::Content;
use crate::geometry::{Point, Quad};
use crate::linear::fit::Claim;
use crate::linear::line::Line;
use crate::linear::outline;
use crate::linear::readers::ean;
use crate::linear::scanline::Try;
use crate::pyramid::Pyramid;
use guardbar_codes::Role;

/// One line's read of a whole symbol.
#[derive(Debug, Clone)]
pub(crate) struct Ballot {
    pub value: Content,
    pub line: Line,
    /// Where the first bar begins and the last ends.
    pub ends: [Point; 2],
    /// In pixels.
    pub module: f32,
    pub clarity: f32,
    /// For EAN and UPC, what the fit needs to check it.
    pub claim: Option<Claim>,
}

impl Ballot {
    pub fn new(attempt: &Try<'_>, value: Content, line: &Line) -> Self {
        let walk = attempt.walk;
        let ends = attempt.ends();
        let digits = walk.steps.iter().filter(|step| step.role != Role::Guard);
        let claim = value.symbology.is_retail().then(|| Claim {
            shapes: ean::shapes(walk),
            places: digits.map(|step| attempt.place(step.first)).collect(),
            ends,
            quiet: [walk.start - 1, walk.at].map(|run| walk.row.widths[run]),
            light_on_dark: attempt.light_on_dark(),
        });
        let module = walk.steps.iter().map(|step| step.module).sum::<f32>() / walk.steps.len() as f32
            * line.step.length();
        Self {
            value,
            line: *line,
            ends: ends.map(|end| line.point(end)),
            module,
            clarity: walk.clarity,
            claim,
        }
    }

    fn middle(&self) -> Point {
        self.ends[0].lerp(self.ends[1], 0.5)
    }
}

/// A value at a place.
#[derive(Debug, Clone)]
pub(crate) struct Candidate {
    pub quad: Quad,
    /// Its clearest ballot.
    pub best: Ballot,
    /// The middle of each line that voted for it.
    voters: Vec<Point>,
    /// Whether it has had lines of its own, and been judged.
    judged: bool,
}

impl Candidate {
    pub fn votes(&self) -> u32 {
        self.voters.len() as u32
    }

    fn count(&mut self, ballot: Ballot) {
        // Lines less than a pixel apart see the same pixels, and make the same mistakes.
        let down = self.quad.direction().turned();
        if self.voters.iter().all(|voter| (*voter - ballot.middle()).dot(down).abs() >= 0.9) {
            self.voters.push(ballot.middle());
        }
        if ballot.clarity > self.best.clarity {
            self.best = ballot;
        }
    }
}

/// All the candidates in a picture.
#[derive(Debug, Default)]
pub(crate) struct Poll {
    pub candidates: Vec<Candidate>,
    /// The middle of each line that matched a whole EAN or UPC whose check digit was wrong.
    pub failed_checks: Vec<Point>,
}

impl Poll {
    /// Counts `ballot`, whose bars run roughly `along`.
    pub fn cast(&mut self, pyramid: &Pyramid<'_>, ballot: Ballot, along: Point) {
        let same = |candidate: &&mut Candidate| candidate.best.value == ballot.value;
        let holds = |candidate: &&mut Candidate| {
            candidate.quad.grown(0.0, 2.0 * ballot.module).contains(ballot.middle())
        };
        if let Some(candidate) = self.candidates.iter_mut().filter(same).find(holds) {
            return candidate.count(ballot);
        }
        let quad = outline::measure(pyramid, ballot.ends, along, ballot.module);
        for candidate in self.candidates.iter_mut().filter(same) {
            if let Some(whole) = joined(pyramid, &candidate.quad, &quad, ballot.module) {
                candidate.quad = whole;
                return candidate.count(ballot);
            }
        }
        self.candidates.push(Candidate { quad, voters: vec![ballot.middle()], best: ballot, judged: false });
    }

    /// The strongest candidate that has not been judged. It now counts as judged.
    pub fn next_to_judge(&mut self) -> Option<usize> {
        let open = self.candidates.iter_mut().enumerate().filter(|(_, candidate)| !candidate.judged);
        let (index, candidate) = open.max_by_key(|(_, candidate)| candidate.votes())?;
        candidate.judged = true;
        Some(index)
    }

    /// The votes for other values at the place of candidate `index`.
    pub fn votes_against(&self, index: usize) -> u32 {
        let own = &self.candidates[index];
        let rivals = self
            .candidates
            .iter()
            .filter(|other| other.best.value != own.best.value && other.quad.overlaps(&own.quad));
        rivals.map(Candidate::votes).sum()
    }

    /// How many lines through `candidate` found a wrong check digit.
    pub fn failed_checks_in(&self, candidate: &Candidate) -> u32 {
        self.failed_checks.iter().filter(|&&middle| candidate.quad.contains(middle)).count() as u32
    }
}
