//! Whether the votes of scanlines make a read.

use guardbar_codes::{Check, Symbology};

use super::fit::{BELIEVED_STRENGTH, FitEvidence};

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

/// What the lines at one place say for a value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LineEvidence {
    pub symbology: Symbology,
    /// The length of its text.
    pub characters: usize,
    pub votes: u32,
    /// The votes for other values there.
    pub against: u32,
    /// The lines that matched a whole EAN or UPC there, with a wrong check digit.
    pub failed_checks: u32,
    /// Of the clearest line: 1 for a perfect match, 0 for a tie with other characters.
    pub clarity: f32,
    /// Whether the margins beside it are blank at most heights.
    pub stands_alone: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Accept(f32),
    Reject,
    /// The grey levels decide, in [`lines_with_fit`].
    AskFit,
}

/// What the fit makes of a number that lines have read.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SecondOpinion {
    /// Whether its best number is that one.
    pub agrees: bool,
    pub fit: FitEvidence,
}

impl LineEvidence {
    /// The fewest agreeing lines: the less a symbology has to check, the more.
    fn needed_votes(&self) -> u32 {
        match self.symbology.check() {
            Check::Sum | Check::Correction => 2,
            Check::Digit => 3,
            // Each of its characters checks itself, and its star stands only at the ends.
            Check::None if self.symbology == Symbology::Code39 => 3,
            Check::ShortDigit | Check::None => 4,
        }
    }

    fn surplus(&self) -> f32 {
        self.votes.saturating_sub(self.against) as f32 / self.needed_votes() as f32 * (0.5 + self.clarity)
    }
}

pub(crate) fn lines(evidence: &LineEvidence) -> Verdict {
    let LineEvidence { symbology, votes, against, clarity, stands_alone, .. } = *evidence;
    let is_carried = votes >= evidence.needed_votes().max(MIN_MAJORITY * against);
    let accept_if = |is_enough| if is_enough { Verdict::Accept(evidence.surplus()) } else { Verdict::Reject };
    match symbology.check() {
        Check::Sum | Check::Correction => accept_if(is_carried),
        Check::None => {
            let is_short_itf = symbology == Symbology::Itf && evidence.characters < SHORT_ITF;
            let clear = if is_short_itf { CLEAR_SHORT_ITF } else { CLEAR_WITHOUT_CHECK };
            accept_if(is_carried && clarity >= clear && stands_alone)
        }
        Check::ShortDigit if !stands_alone => Verdict::Reject,
        Check::ShortDigit | Check::Digit => {
            // Lines that disagree about the check may be a misprint that blur has made valid for some.
            let is_disputed = against > 0 || votes < MIN_MAJORITY * evidence.failed_checks;
            if is_carried && !is_disputed && clarity >= CLEAR { accept_if(true) } else { Verdict::AskFit }
        }
    }
}

/// For EAN and UPC about which [`lines`] asked the fit. There is no `opinion` if it found no two valid numbers.
pub(crate) fn lines_with_fit(evidence: &LineEvidence, opinion: Option<SecondOpinion>) -> Option<f32> {
    let LineEvidence { votes, against, clarity, .. } = *evidence;
    let needed = evidence.needed_votes();
    let is_enough = match opinion {
        Some(SecondOpinion { agrees: true, fit }) if confirms(&fit, votes) => {
            return Some(evidence.surplus().min(1.0) + fit.margin() / BELIEVED_STRENGTH);
        }
        // Two very clear lines outweigh a poor fit's doubts, if it has no better valid number.
        Some(SecondOpinion { agrees: true, fit })
            if fit.misfit > POOR_MISFIT && votes >= needed - 1 && clarity >= VERY_CLEAR =>
        {
            true
        }
        Some(SecondOpinion { fit, .. }) if fit.misfit <= 1.0 => false,
        // The model explains nothing here, as on foil or a crease, so it has no say.
        _ => votes >= 2 * needed && clarity >= FAIRLY_CLEAR,
    };
    (is_enough && against == 0).then(|| evidence.surplus())
}

fn confirms(fit: &FitEvidence, votes: u32) -> bool {
    // One line among many can be chance, as where noise supplies a missing end. If the symbol is
    // short or a stretch of it is amiss, the fit must carry it alone.
    let may_be_chance = votes == 1 && (fit.is_short || fit.misses_a_stretch());
    let needed = if may_be_chance { BELIEVED_STRENGTH } else { CONFIRMING_MARGIN };
    fit.margin() >= needed * fit.misfit.max(1.0).powi(3)
}
