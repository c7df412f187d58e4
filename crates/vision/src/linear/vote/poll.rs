//! The votes of whole lines.

use super::joining::joined;
use crate::Content;
use crate::geometry::{Point, Quad};
use crate::lanes;
use crate::linear::accept::{self, Outlier};
use crate::linear::fit::Claim;
use crate::linear::line::Line;
use crate::linear::outline;
use crate::linear::scanline::Try;
use crate::pyramid::Pyramid;
use guardbar_codes::{Role, Symbology};

/// One line's read of a whole symbol.
#[derive(Debug, Clone)]
pub(crate) struct Ballot {
    pub value: Content,
    pub line: Line,
    /// Where the first bar begins and the last ends.
    pub ends: [Point; 2],
    /// The rough direction of the bars, up or down.
    pub(super) along: Point,
    /// In pixels.
    pub module: f32,
    pub clarity: f32,
    /// How many guards and characters it has.
    pub characters: usize,
    pub outlier: Outlier,
    /// For EAN, UPC, Code 128 and Code 93, what the fit needs to check it.
    pub claim: Option<Claim>,
}

impl Ballot {
    pub fn new(attempt: &Try<'_>, value: Content, line: &Line, along: Point) -> Self {
        let walk = attempt.walk;
        let ends = attempt.ends();
        let digits = walk.steps.iter().filter(|step| step.role != Role::Guard);
        let can_be_checked =
            value.symbology.is_retail() || matches!(value.symbology, Symbology::Code128 | Symbology::Code93);
        let claim = can_be_checked.then(|| Claim {
            shapes: walk.shapes(),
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
            along,
            module,
            clarity: walk.clarity,
            characters: walk.steps.len(),
            outlier: attempt.outlier(),
            claim,
        }
    }

    pub fn middle(&self) -> Point {
        self.ends[0].lerp(self.ends[1], 0.5)
    }

    fn voter(&self) -> Voter {
        Voter { middle: self.middle(), ends: self.ends, direction: self.line.step.unit() }
    }
}

/// A line that matched a whole symbol whose check was wrong.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FailedCheck {
    pub middle: Point,
    pub clarity: f32,
}

/// A line that voted.
#[derive(Debug, Clone, Copy)]
pub(super) struct Voter {
    pub middle: Point,
    pub ends: [Point; 2],
    pub direction: Point,
}

/// A value at a place.
#[derive(Debug, Clone)]
pub(crate) struct Candidate {
    pub quad: Quad,
    /// Its clearest ballot.
    pub best: Ballot,
    pub(super) voters: Vec<Voter>,
    /// Its votes and clarity when it was last judged.
    pub(super) judged_with: Option<(u32, f32)>,
    /// Whether it is one row of a stack, so that votes above and below it are not against it.
    pub is_row: bool,
    /// Whether it was refused as the work of a stroke when it was last judged.
    pub is_struck: bool,
}

impl Candidate {
    pub fn votes(&self) -> u32 {
        self.voters.len() as u32
    }

    /// Where its lines met the first bar and the last.
    pub fn ends(&self) -> impl Iterator<Item = Point> {
        self.voters.iter().flat_map(|voter| voter.ends)
    }

    /// The share of its height between its highest and its lowest line.
    pub fn spread(&self) -> f32 {
        let (top, bottom) =
            lanes::range(&Vec::from_iter(self.voters.iter().map(|voter| self.quad.depth(voter.middle))));
        (bottom - top) / self.quad.height()
    }

    /// Whether it is new, or has since gained enough to be judged again.
    fn is_due(&self) -> bool {
        const CLEARER: f32 = 0.1;
        self.judged_with
            .is_none_or(|(votes, clarity)| self.votes() >= 2 * votes || self.best.clarity > clarity + CLEARER)
    }

    fn count(&mut self, ballot: Ballot) {
        // Lines less than a pixel apart see the same pixels, and make the same mistakes.
        let down = self.quad.direction().turned();
        if self.voters.iter().all(|voter| (voter.middle - ballot.middle()).dot(down).abs() >= 0.9) {
            self.voters.push(ballot.voter());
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
    pub failed_checks: Vec<FailedCheck>,
    /// How many have been cast.
    pub ballots: usize,
}

impl Poll {
    /// Counts `ballot`.
    pub fn cast(&mut self, pyramid: &Pyramid<'_>, ballot: Ballot) {
        self.ballots += 1;
        let same = |candidate: &&mut Candidate| candidate.best.value == ballot.value;
        let holds = |candidate: &&mut Candidate| {
            candidate.quad.grown(0.0, 2.0 * ballot.module).contains(ballot.middle())
        };
        if let Some(candidate) = self.candidates.iter_mut().filter(same).find(holds) {
            return candidate.count(ballot);
        }
        let quad = outline::measure(pyramid, ballot.ends, ballot.along, ballot.module);
        for candidate in self.candidates.iter_mut().filter(same) {
            if let Some(whole) = joined(pyramid, &candidate.quad, &quad, ballot.module) {
                candidate.quad = if candidate.is_row { candidate.quad } else { whole };
                return candidate.count(ballot);
            }
        }
        self.candidates.push(Candidate {
            quad,
            voters: vec![ballot.voter()],
            best: ballot,
            judged_with: None,
            is_row: false,
            is_struck: false,
        });
    }

    /// The strongest candidate that is due to be judged.
    pub fn next_to_judge(&self) -> Option<usize> {
        let due = self.candidates.iter().enumerate().filter(|(_, candidate)| candidate.is_due());
        due.max_by_key(|(_, candidate)| candidate.votes()).map(|(index, _)| index)
    }

    pub fn mark_judged(&mut self, index: usize) {
        let candidate = &mut self.candidates[index];
        candidate.judged_with = Some((candidate.votes(), candidate.best.clarity));
    }

    /// Whether `value` was found to be the work of a stroke at this `place`.
    pub fn is_struck(&self, value: &Content, place: &Quad) -> bool {
        let mut struck = self.candidates.iter().filter(|candidate| candidate.is_struck);
        struck.any(|candidate| candidate.best.value == *value && candidate.quad.overlaps(place))
    }

    /// The candidates for other values of the same symbology that have lines within this `place`.
    pub fn rivals_of(&self, value: &Content, place: &Quad) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(move |Candidate { best, is_row, .. }| {
            best.value.symbology == value.symbology
                && best.value != *value
                && !is_row
                && place.contains(best.middle())
        })
    }

    /// The votes for other values at the place of candidate `index`, but for pieces of it.
    pub fn votes_against(&self, index: usize) -> u32 {
        self.rivals(index).map(|(_, votes)| votes).sum()
    }

    /// The clarity of the clearest of those values that is of the same symbology.
    pub fn rival_clarity(&self, index: usize) -> f32 {
        let symbology = self.candidates[index].best.value.symbology;
        let alike =
            self.rivals(index).filter(|(rival, votes)| *votes > 0 && rival.value.symbology == symbology);
        alike.map(|(rival, _)| rival.clarity).fold(0.0, f32::max)
    }

    /// The best ballot of each other value there, and its votes that count against the candidate.
    fn rivals(&self, index: usize) -> impl Iterator<Item = (&Ballot, u32)> {
        let own = &self.candidates[index];
        let rivals = self
            .candidates
            .iter()
            .filter(|other| other.best.value != own.best.value && other.quad.overlaps(&own.quad))
            .filter(|other| {
                !accept::is_a_piece(other.best.value.symbology, other.quad.width() / own.quad.width())
            });
        rivals.map(|rival| {
            let voters = rival.voters.iter().filter(|voter| !own.is_row || own.quad.contains(voter.middle));
            (&rival.best, voters.count() as u32)
        })
    }

    /// How many lines through `candidate` found a wrong check digit, clearly enough to count.
    pub fn failed_checks_in(&self, candidate: &Candidate) -> u32 {
        let within = self.failed_checks.iter().filter(|failed| candidate.quad.contains(failed.middle));
        within.filter(|failed| accept::casts_doubt(failed.clarity, candidate.best.clarity)).count() as u32
    }
}
