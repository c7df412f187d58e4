//! Stage 5: gathers what the lines read into symbols, each with its outline and its votes.

mod digits;

pub(crate) use digits::{Fragment, Fragments};

use crate::Content;
use crate::geometry::{Point, Quad};
use crate::lanes;
use crate::linear::fit::Claim;
use crate::linear::outline;
use crate::linear::readers::ean;
use crate::linear::scanline::{Line, Try};
use crate::pyramid::Pyramid;
use guardbar_codes::Role;

/// Two pieces with one value are one symbol, parted by a scratch, if the gap between them is under
/// this many modules. Copies on a sheet have at least their digits between them.
const MAX_SCRATCH: f32 = 7.0;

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
    pub judged: bool,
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

/// One outline around both, if they are pieces of the same symbol.
pub(crate) fn joined(pyramid: &Pyramid<'_>, a: &Quad, b: &Quad, module: f32) -> Option<Quad> {
    let down = (a.at(0.5, 1.0) - a.at(0.5, 0.0)).unit();
    let offset = b.centre() - a.centre();
    let gap = offset.dot(down).abs() - (a.height() + b.height()) / 2.0;
    let aligned =
        offset.dot(down.turned()).abs() < 0.25 * a.width() && a.direction().dot(b.direction()) > 0.0;
    let (upper, lower) = if offset.dot(down) > 0.0 { (a, b) } else { (b, a) };
    if !aligned || gap > a.width() || (gap > MAX_SCRATCH * module && !is_glare_between(pyramid, upper, lower))
    {
        return None;
    }
    let outer = |corner: usize, outwards: f32| {
        if (b.0[corner] - a.0[corner]).dot(down) * outwards > 0.0 { b.0[corner] } else { a.0[corner] }
    };
    Some(Quad([outer(0, -1.0), outer(1, -1.0), outer(2, 1.0), outer(3, 1.0)]))
}

/// Whether what parts two outlines is a reflection: brighter than their paper, or still showing
/// their bars faintly. Between two copies there is plain paper, or print.
fn is_glare_between(pyramid: &Pyramid<'_>, upper: &Quad, lower: &Quad) -> bool {
    const SAMPLES: usize = 128;
    const MIN_LIKENESS: f32 = 0.4;
    const BRIGHTER: f32 = 6.0;
    let profile = |quad: &Quad, down: f32| {
        let mut samples = [0.0; SAMPLES];
        pyramid.sample(
            quad.at(0.0, down),
            (quad.at(1.0, down) - quad.at(0.0, down)) * (1.0 / SAMPLES as f32),
            &mut samples,
        );
        samples
    };
    let mut bars = profile(upper, 0.5);
    let white = lanes::range(&bars).1.min(lanes::range(&profile(lower, 0.5)).1);
    let contrast = lanes::centre(&mut bars);
    let gap = Quad([upper.0[3], upper.0[2], lower.0[1], lower.0[0]]);
    let washed_out = |down: &f32| {
        let mut here = profile(&gap, *down);
        let is_brighter = here.iter().sum::<f32>() / SAMPLES as f32 > white + BRIGHTER;
        let own_contrast = lanes::centre(&mut here);
        is_brighter || lanes::dot(&here, &bars) > MIN_LIKENESS * contrast * own_contrast
    };
    [0.25, 0.5, 0.75].into_iter().filter(washed_out).count() >= 2
}
