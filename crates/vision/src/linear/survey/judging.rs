//! Decides which of the scanlines' candidates to believe.

use guardbar_codes::Symbology;

use super::{Found, Survey};
use crate::Method;
use crate::geometry::{Point, Quad};
use crate::linear::fit::{self, Band, Evidence};
use crate::linear::outline;
use crate::linear::scanline::Line;
use crate::linear::vote::{self, Candidate, Fragments};

/// A candidate with fewer votes than this gets more lines, laid along its own outline.
const AMPLE_VOTES: u32 = 5;
/// How many such lines.
const OWN_LINES: usize = 9;
/// Rival values at one place: the winner needs this many votes for each one against.
const MIN_MAJORITY: u32 = 4;
/// Blur misleads all lines alike, so EAN and UPC that no line matched this clearly go to the fit.
const CLEAR: f32 = 0.6;
/// Where the fit cannot judge, twice the votes and this clarity will do.
const FAIRLY_CLEAR: f32 = 0.5;
/// A fit this poor has its doubts overruled by lines this clear.
const POOR_MISFIT: f32 = 0.8;
const VERY_CLEAR: f32 = 0.72;
/// The margin by which a close fit confirms what scanlines read; a poor one needs more.
const CONFIRMING_MARGIN: f32 = 12.0;
/// Codes with no check character need one line that is this clear.
const CLEAR_WITHOUT_CHECK: f32 = 0.42;
/// Random bars can pass for an ITF of fewer digits than this, so it needs a clearer one.
const SHORT_ITF: usize = 8;
const CLEAR_SHORT_ITF: f32 = 0.55;

/// The fewest agreeing lines for each symbology: the less it has to check, the more.
fn needed_votes(symbology: Symbology) -> u32 {
    match symbology {
        Symbology::Code128 | Symbology::Code93 => 2,
        Symbology::Ean8 | Symbology::UpcE | Symbology::Itf | Symbology::Codabar => 4,
        _ => 3,
    }
}

impl Survey<'_> {
    /// Judges each candidate that has not been judged.
    pub(super) fn judge_candidates(&mut self) {
        let open = |survey: &Self| {
            let open = survey.poll.candidates.iter().enumerate().filter(|(_, candidate)| !candidate.judged);
            open.max_by_key(|(_, candidate)| candidate.votes()).map(|(index, _)| index)
        };
        while let Some(index) = open(self) {
            self.poll.candidates[index].judged = true;
            let candidate = self.poll.candidates[index].clone();
            if candidate.votes() < AMPLE_VOTES || self.poll.votes_against(index) > 0 {
                self.read_own_lines(&candidate);
            }
            let (candidate, against) = (self.poll.candidates[index].clone(), self.poll.votes_against(index));
            if let Some(found) = self.judge(&candidate, against) {
                self.believe(found);
            }
        }
    }

    fn read_own_lines(&mut self, candidate: &Candidate) {
        const OVERSHOOT_MODULES: f32 = 14.0;
        let (model, module) = (candidate.best.line, candidate.best.module);
        let area = candidate.quad.grown(OVERSHOOT_MODULES * module, 0.0);
        for index in 0..OWN_LINES {
            let down = (index as f32 + 0.5) / OWN_LINES as f32;
            let mut ends = [area.at(0.0, down), area.at(1.0, down)];
            if area.direction().dot(model.step) < 0.0 {
                ends.reverse();
            }
            if let Some(line) = Line::within(self.pyramid, ends[0], ends[1], model.step.length()) {
                let line = Line { thickness: model.thickness, sharpen: model.sharpen, ..line };
                self.read_line(&line, along(&candidate.quad), &mut Fragments::default());
            }
        }
    }

    fn judge(&mut self, candidate: &Candidate, against: u32) -> Option<Found> {
        let (ballot, votes) = (&candidate.best, candidate.votes());
        let symbology = ballot.value.symbology;
        let carried = votes >= needed_votes(symbology).max(MIN_MAJORITY * against);
        let mut found = Found {
            value: ballot.value.clone(),
            quad: candidate.quad,
            module: ballot.module,
            votes,
            surplus: votes.saturating_sub(against) as f32 / needed_votes(symbology) as f32
                * (0.5 + ballot.clarity),
            method: Method::Scanlines,
            fit: None,
            digit_votes: Vec::new(),
        };
        if !symbology.is_retail() {
            let checked = matches!(symbology, Symbology::Code128 | Symbology::Code93);
            let is_short_itf = symbology == Symbology::Itf && ballot.value.text.len() < SHORT_ITF;
            let clear = if is_short_itf { CLEAR_SHORT_ITF } else { CLEAR_WITHOUT_CHECK };
            return (carried && (checked || ballot.clarity >= clear && self.stands_alone(&found)))
                .then_some(found);
        }
        let is_short = matches!(symbology, Symbology::Ean8 | Symbology::UpcE);
        if is_short && !self.stands_alone(&found) {
            return None;
        }
        // Lines that disagree about the check may be a misprint that blur has made valid for some.
        let disputed = against > 0 || votes < MIN_MAJORITY * self.poll.failed_checks_in(candidate);
        if carried && !disputed && ballot.clarity >= CLEAR {
            return Some(found);
        }
        // One line among many can be chance, as where noise supplies a missing end. If the symbol is
        // short or a stretch of it is amiss, the fit must carry it alone.
        let confirms = |evidence: &Evidence| {
            let may_be_chance = votes == 1 && (is_short || evidence.misses_a_stretch());
            let needed = if may_be_chance { super::BELIEVED_STRENGTH } else { CONFIRMING_MARGIN };
            evidence.margin() >= needed * evidence.misfit().max(1.0).powi(3)
        };
        match self.check(candidate) {
            Some(evidence) if *evidence.value() == ballot.value && confirms(&evidence) => {
                found.surplus = found.surplus.min(1.0) + evidence.margin() / super::BELIEVED_STRENGTH;
                Some(Found { fit: self.brief.trace.then(|| evidence.trace(true)), ..found })
            }
            // Two very clear lines outweigh a poor fit's doubts, if it has no better valid number.
            Some(evidence)
                if *evidence.value() == ballot.value
                    && evidence.misfit() > POOR_MISFIT
                    && against == 0
                    && votes >= needed_votes(symbology) - 1
                    && ballot.clarity >= VERY_CLEAR =>
            {
                Some(found)
            }
            Some(evidence) if evidence.misfit() <= 1.0 => None,
            // The model explains nothing here, as on foil or a crease, so it has no say.
            _ => (against == 0 && votes >= 2 * needed_votes(symbology) && ballot.clarity >= FAIRLY_CLEAR)
                .then_some(found),
        }
    }

    /// Evidence from the grey levels around the candidate's best line.
    fn check(&mut self, candidate: &Candidate) -> Option<Evidence> {
        const REACH_MODULES: f32 = 2.0;
        let ballot = &candidate.best;
        let band =
            Band::sample(self.pyramid, ballot.line, along(&candidate.quad) * (REACH_MODULES * ballot.module));
        let evidence = fit::check(&mut self.tools.refiner, &band, ballot.claim.as_ref()?, self.options)?;
        Some(evidence)
    }

    /// Whether the margins beside the symbol are blank at most heights. A line that leaves a longer
    /// symbol on the slant, or runs into glare, sees a quiet zone that the other heights lack.
    fn stands_alone(&mut self, found: &Found) -> bool {
        const HEIGHTS: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
        // Samples are half a module apart: 12 modules inside the symbol, then 2 skipped, then the margin.
        const INSIDE: usize = 24;
        const MARGIN: std::ops::Range<usize> = 28..32;
        // A bar in the margin differs from it by more than this share of the symbol's contrast.
        const MAX_VARIATION: f32 = 0.4;
        [(0.0, -1.0), (1.0, 1.0)].into_iter().all(|(side, outwards)| {
            let step = found.quad.direction() * (outwards * found.module / 2.0);
            let inked = HEIGHTS.iter().filter(|&&height| {
                let mut samples = [0.0; MARGIN.end];
                self.pyramid.sample(found.quad.at(side, height) - step * INSIDE as f32, step, &mut samples);
                let ((black, white), (low, high)) =
                    (crate::lanes::range(&samples[..INSIDE]), crate::lanes::range(&samples[MARGIN]));
                high - low > MAX_VARIATION * (white - black)
            });
            inked.count() <= 2
        })
    }

    /// Believes what the vote on single digits elects.
    pub(super) fn judge_fragments(&mut self, fragments: &Fragments, along: Point) {
        for elected in fragments.elect() {
            let outline = |ends: &[Point; 2]| outline::measure(self.pyramid, *ends, along, elected.module);
            let middle = outline(&elected.lines[elected.lines.len() / 2]);
            let outer = [elected.lines.first(), elected.lines.last()].into_iter().flatten().map(outline);
            let quad = outer.fold(middle, |whole, piece| {
                vote::joined(self.pyramid, &whole, &piece, elected.module).unwrap_or(whole)
            });
            let votes = elected.votes.iter().map(|digit| digit.votes).min().unwrap_or(0);
            self.believe(Found {
                value: elected.number.value(self.options),
                quad,
                module: elected.module,
                votes,
                surplus: votes as f32 / needed_votes(Symbology::Ean13) as f32,
                method: Method::DigitVote,
                fit: None,
                digit_votes: elected.votes,
            });
        }
    }
}

/// The direction of the bars.
fn along(quad: &Quad) -> Point {
    (quad.at(0.5, 1.0) - quad.at(0.5, 0.0)).unit()
}
