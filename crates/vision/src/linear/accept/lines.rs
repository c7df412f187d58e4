//! Whether the votes of scanlines make a read.

use guardbar_codes::{Check, Symbology};

use super::ends::{EndEvidence, bars_go_on, has_bars_in_line, is_one_no_bar, may_hide_more};
use super::fit::{BELIEVED_STRENGTH, FitEvidence};
use super::one_line::PRISTINE;
use super::outlier::Outlier;

/// Rival values at one place: the winner needs this many votes for each one against.
const MIN_MAJORITY: u32 = 4;
/// Blur misleads all lines alike, so EAN and UPC that no line matched this clearly go to the fit.
const CLEAR: f32 = 0.6;
/// Among narrow bars it can make them all seem a module wider, which turns 7 into 1 and 8 into 2 fairly
/// clearly. So up to this clarity the fit may still object.
pub(super) const BEYOND_DOUBT: f32 = 0.72;
/// The far end of a tilted EAN-13 can do so more clearly still. The fit of a short symbol objects wrongly too often there.
const LONG_BEYOND_DOUBT: f32 = 0.8;
/// Blur that turns one character into another leaves no line as clear as this.
const FLAWLESS: f32 = 0.9;
/// Where the fit cannot judge, twice the votes and this clarity will do.
const FAIRLY_CLEAR: f32 = 0.5;
/// A fit this poor has its doubts overruled by lines this clear.
const POOR_MISFIT: f32 = 0.8;
const VERY_CLEAR: f32 = 0.72;
/// The margin by which a close fit confirms what scanlines read; a poor one needs more.
const CONFIRMING_MARGIN: f32 = 12.0;
/// Where glare has misled the lines of a short symbol, the fit follows them by margins past the one that is believed,
/// but with more misfit than this. Such a fit needs this margin.
const MISLED_MISFIT: f32 = 0.4;
const MISLED_MARGIN: f32 = 70.0;
/// Codes with no check character need one line that is this clear.
const CLEAR_WITHOUT_CHECK: f32 = 0.42;
/// Random bars, and the remains of other symbols, can pass for one of fewer characters than this,
/// so it needs a clearer line.
pub(super) const FEW_CHARACTERS: usize = 6;
const CLEAR_WITH_FEW_CHARACTERS: f32 = 0.6;
/// An ITF of just that many has as many bars as a short Code 128 with the rim of its label, and needs nearly as clear a one.
const CLEAR_EIGHT_DIGITS: f32 = 0.55;
/// Bars with no check are at least this many modules high, which a row of a 2D code is not...
const MIN_HEIGHT: f32 = 1.6;
/// ...and a few of them this many, which several like rows are not.
const MIN_SHORT_HEIGHT: f32 = 5.0;
/// One misreading in a hundred passes a check sum. Lines less clear than this misread often, so
/// twice as many must agree, and outnumber those whose sum was wrong.
const CLEAR_WITH_SUM: f32 = 0.35;
/// Where this many lines find a wrong sum for each that agrees, as under a slanted stroke, even clear ones may be that chance.
const MAX_FAILED_SUMS: u32 = 20;
/// A Code 128 is refused if one of its characters leaves this many times as much of the grey levels unexplained as
/// another would. A Code 93 has a second sum, and so may be in more doubt.
const MAX_DOUBT: f32 = 3.5;
const MAX_CODE_93_DOUBT: f32 = 6.0;
/// It takes two wrong characters to keep a sum, so under glare far less doubt of a second one will do.
const MAX_SECOND_DOUBT: f32 = 1.3;
/// Bars that are lifted by this share of the contrast lie under glare.
pub(super) const GLARE_LIFT: f32 = 0.38;
/// A line that leaves a longer symbol on the slant, or runs into glare, sees a quiet zone that the
/// other heights lack. So ink may lie beside a symbol for no more than this share of its height.
const MAX_INKED_SHARE: f32 = 0.5;
/// Pieces spell a symbol of so few characters most easily, so less ink may lie beside it.
const MAX_TINY_CHARACTERS: usize = 4;
const MAX_TINY_INKED_SHARE: f32 = 0.25;
/// A margin that is lighter than the other by this share of the contrast is something laid over the bars.
const COVER_LIFT: f32 = 0.2;
/// Uneven light does not make one margin pure white, so then less will do.
const BLOWN_COVER_LIFT: f32 = 0.05;
/// Narrow bars of this contrast are not overexposed, as in a black and white scan with specks in one margin.
const BLACK_BAR: f32 = 0.9;
/// Where heavy blur hides a cover's rim, margins must be as alike as this.
const UNLIKE_LIFT: f32 = 0.15;
/// A margin that is darker than the other by this share of the contrast may be more of the symbol.
const FINE_BARS_DIMMING: f32 = 0.6;
/// Blur lifts both margins, unevenly. They may differ by this many times the lesser lift as well.
const LIFT_BY_BLUR: f32 = 2.0;

/// What the lines at one place say for a value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LineEvidence {
    pub symbology: Symbology,
    /// How many guards and characters it has. A pair of ITF digits is one.
    pub characters: usize,
    pub votes: u32,
    /// The votes for other values there.
    pub against: u32,
    /// Of the clearest line for one of those in the same symbology.
    pub rival_clarity: f32,
    /// The lines that matched a whole symbol there, with a wrong check.
    pub failed_checks: u32,
    /// Of the clearest line: 1 for a perfect match, 0 for a tie with other characters.
    pub clarity: f32,
    /// Of that line.
    pub outlier: Outlier,
    /// Whether glare may have misled that line.
    pub is_under_glare: bool,
    /// Whether its contrast was evened out, which distorts bars too.
    pub is_levelled: bool,
    /// Whether its modules were counted against a grid.
    pub is_counted: bool,
    /// Whether its blur was undone.
    pub is_restored: bool,
    pub margins: Margins,
    /// Measured only where it [`may_be_cut_short`].
    pub ends: Option<[EndEvidence; 2]>,
    /// Of its bars, in modules; infinite where they fill the picture.
    pub height: f32,
    /// How many lines the picture has room for: a strip may be one pixel high.
    pub rows_in_picture: u32,
}

/// What lies beside the two ends of a symbol.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Margins {
    /// The share of its height at which there is ink, on the worse side.
    pub inked_share: f32,
    /// How much lighter each margin is than the nearest spaces, as a share of the contrast.
    pub lifts: [f32; 2],
    /// Whether just one of them is as white as the picture can be.
    pub is_one_blown: bool,
}

impl Margins {
    fn are_blank(&self) -> bool {
        self.inked_share <= MAX_INKED_SHARE
    }

    /// Bars too fine to see leave a margin of their mean grey, and the character before them may pass for a stop.
    fn may_one_be_fine_bars(&self) -> bool {
        (self.lifts[0] - self.lifts[1]).abs() > FINE_BARS_DIMMING
    }

    /// Whether they differ as under a sticker, with no allowance for blur or uneven light.
    fn are_unlike(&self) -> bool {
        self.is_one_blown || (self.lifts[0] - self.lifts[1]).abs() > UNLIKE_LIFT
    }

    /// Blur dims the spaces at both ends alike. A sticker or a reflection is lighter at one.
    fn is_one_covered(&self) -> bool {
        let [before, after] = self.lifts.map(|lift| lift.max(0.0));
        (before - after).abs()
            > if self.is_one_blown { BLOWN_COVER_LIFT } else { COVER_LIFT } + LIFT_BY_BLUR * before.min(after)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Accept(f32),
    Reject,
    /// The grey levels decide, in [`lines_with_fit`].
    AskFit,
    /// They may object, in [`lines_with_templates`].
    AskTemplates,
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
        let usual = match self.symbology.check() {
            Check::Sum | Check::Correction if self.clarity >= CLEAR_WITH_SUM => 2,
            Check::Sum | Check::Correction => 4,
            Check::Digit => 3,
            // Each of its characters checks itself, and its star stands only at the ends.
            Check::None if self.symbology == Symbology::Code39 => 3,
            Check::ShortDigit | Check::None => 4,
        };
        if self.clarity >= PRISTINE { usual.min(self.rows_in_picture.max(1)) } else { usual }
    }

    fn is_short(&self) -> bool {
        self.characters < FEW_CHARACTERS
    }

    fn is_tiny(&self) -> bool {
        self.characters <= MAX_TINY_CHARACTERS
    }

    /// Whether a symbol without a check may be a piece of a longer one.
    fn may_be_cut(&self) -> bool {
        let Some(ends) = self.ends else { return false };
        // A cover leaves a start and a stop only of an ITF.
        if self.symbology != Symbology::Itf {
            return bars_go_on(ends) || is_one_no_bar(ends);
        }
        let is_overexposed = self.margins.is_one_blown && ends.iter().any(|end| end.last_bar < BLACK_BAR);
        // Pieces are most often tiny, and heavy blur and overexposure hide the slighter signs of a cut.
        let is_suspect = self.is_tiny() || self.is_restored || is_overexposed;
        self.margins.is_one_covered()
            || may_hide_more(ends, self.is_short(), self.is_tiny())
            || is_suspect && has_bars_in_line(ends)
            || self.is_restored && self.margins.are_unlike()
    }

    /// A row of a QR Code lies between quiet zones, and now and then spells a short ITF or Codabar.
    fn may_be_a_row_of_a_grid(&self) -> bool {
        let needed = if self.is_short() { MIN_SHORT_HEIGHT } else { MIN_HEIGHT };
        self.symbology != Symbology::Code39 && self.height < needed
    }

    /// Lines that disagree about the check may be a misprint that blur has made valid for some.
    fn is_disputed(&self) -> bool {
        self.against > 0 || self.votes < MIN_MAJORITY * self.failed_checks
    }

    /// Unclear lines err alike, so their majority says little against another value that passes its check, least of
    /// all if that was read more clearly.
    fn is_ambiguous(&self) -> bool {
        self.against > 0 && self.clarity < self.rival_clarity.clamp(FAIRLY_CLEAR, BEYOND_DOUBT)
    }

    /// Whether it is a short EAN or UPC whose few lines are no more than those that found a wrong check digit.
    pub fn is_outnumbered(&self) -> bool {
        self.symbology.check() == Check::ShortDigit
            && self.votes < self.needed_votes()
            && self.failed_checks >= self.votes
    }

    /// Whether so many lines, and clearer ones, read another value that this one cannot stand, though it was believed.
    pub fn is_overturned(&self) -> bool {
        self.against >= self.votes && self.rival_clarity > self.clarity
    }

    /// Whether an EAN or UPC is read unless the fit objects.
    pub fn needs_no_help(&self) -> bool {
        self.votes >= self.needed_votes()
            && !self.is_disputed()
            && self.clarity >= CLEAR
            && !self.is_short_under_glare()
    }

    /// Glare misleads many lines alike, and in several digits, so one misreading in ten passes a short check.
    fn is_short_under_glare(&self) -> bool {
        self.is_under_glare && self.symbology.check() == Check::ShortDigit && self.clarity < BEYOND_DOUBT
    }

    fn surplus(&self) -> f32 {
        self.votes.saturating_sub(self.against) as f32 / self.needed_votes() as f32 * (0.5 + self.clarity)
    }
}

/// Whether a line that found a wrong check speaks against a read at its place. Beside a flawless one, an unclear line
/// was misled itself, as by a shadow's edge: a misprint would show as clearly as the rest.
pub(crate) fn casts_doubt(failed_clarity: f32, read_clarity: f32) -> bool {
    read_clarity < FLAWLESS || failed_clarity >= CLEAR
}

/// Whether glare that gives some bars this `lift` may have changed what a line read so clearly.
pub(crate) fn may_be_misled_by_glare(clarity: f32, lift: impl FnOnce() -> f32) -> bool {
    clarity < PRISTINE && lift() >= GLARE_LIFT
}

/// Whether a piece of a symbol can pass for what was read. An ITF's start and stop also occur within its data. Where
/// overexposure takes narrow bars, what is left of a Codabar can spell a letter and a margin, but not flawlessly.
pub(crate) fn may_be_cut_short(symbology: Symbology, is_surely_whole: bool, clarity: f32) -> bool {
    symbology == Symbology::Itf && !is_surely_whole || symbology == Symbology::Codabar && clarity < FLAWLESS
}

pub(crate) fn lines(evidence: &LineEvidence) -> Verdict {
    let LineEvidence { symbology, votes, against, clarity, margins, .. } = *evidence;
    let is_carried = votes >= evidence.needed_votes().max(MIN_MAJORITY * against);
    let accept_if = |is_enough| if is_enough { Verdict::Accept(evidence.surplus()) } else { Verdict::Reject };
    match symbology.check() {
        Check::Sum | Check::Correction => {
            // Start and stop also turn up amid other bars or where glare ends them, and with so little between them the sum
            // is right by chance.
            let may_be_chance = evidence.is_short()
                && clarity < CLEAR_WITH_FEW_CHARACTERS
                && (!margins.are_blank() || evidence.is_under_glare);
            let is_enough = is_carried
                && (clarity >= CLEAR_WITH_SUM || votes > evidence.failed_checks)
                && MAX_FAILED_SUMS * votes > evidence.failed_checks
                && !evidence.is_ambiguous()
                && !may_be_chance;
            // The templates know only a bell-shaped blur.
            let beyond_doubt = if evidence.is_restored { CLEAR } else { PRISTINE };
            if is_enough && clarity < beyond_doubt { Verdict::AskTemplates } else { accept_if(is_enough) }
        }
        Check::None => {
            let is_short = evidence.is_short();
            // With one bar gone, the elements after it can spell a start or a stop. The widest bar of an ITF's stop is
            // often of no usual width, and its ends have their own guard.
            let may_lack_a_bar =
                symbology != Symbology::Itf && clarity < PRISTINE && evidence.outlier.may_hide_a_bar();
            // Counting is for faults all along a symbol. It would round one element that a stroke has changed to either width.
            let is_guessed = evidence.is_counted && evidence.outlier.is_odd();
            // Where narrow spaces have closed or widths are rounded to dots, an ITF's bars spell other digits. Code 39
            // and Codabar have far fewer valid patterns, and are right even so.
            let is_misjudged =
                symbology == Symbology::Itf && clarity < PRISTINE && evidence.outlier.is_misjudged();
            // The bars of a misprinted EAN can spell one too, on lines that join some of them.
            let is_carried = is_carried && votes > evidence.failed_checks;
            // A torn frame or a crease leaves an outline that is a mere strip, in which all lines err alike.
            let is_slight = is_short || evidence.height < MIN_SHORT_HEIGHT;
            let clear = match (symbology, evidence.characters) {
                _ if is_slight || evidence.is_levelled || margins.may_one_be_fine_bars() => {
                    CLEAR_WITH_FEW_CHARACTERS
                }
                (Symbology::Itf, FEW_CHARACTERS) => CLEAR_EIGHT_DIGITS,
                _ => CLEAR_WITHOUT_CHECK,
            };
            // No cover turns another character into Code 39's star, so a shadow beside a long one does no harm.
            let needs_no_margins = symbology == Symbology::Code39 && !is_short && clarity >= PRISTINE;
            accept_if(
                is_carried
                    && clarity >= clear
                    && (margins.are_blank() || needs_no_margins)
                    && (!evidence.is_tiny() || margins.inked_share <= MAX_TINY_INKED_SHARE)
                    && !evidence.may_be_cut()
                    && !may_lack_a_bar
                    && !is_guessed
                    && !is_misjudged
                    && !evidence.may_be_a_row_of_a_grid(),
            )
        }
        Check::ShortDigit if !margins.are_blank() => Verdict::Reject,
        // The fit would look just where that line found a misprint valid, and find the same.
        Check::ShortDigit if votes == 1 && evidence.failed_checks > 0 => Verdict::Reject,
        // Glare misleads most lines and the fit alike, so the few that read another number may be right.
        Check::ShortDigit if evidence.is_under_glare && against > 1 && evidence.rival_clarity > 0.0 => {
            Verdict::Reject
        }
        // A stroke can leave the very picture of another number at some height, and the fit would look just there.
        Check::ShortDigit | Check::Digit
            if !is_carried && against > 1 && evidence.rival_clarity >= BEYOND_DOUBT =>
        {
            Verdict::Reject
        }
        Check::ShortDigit | Check::Digit => {
            let beyond_doubt =
                if symbology.check() == Check::Digit { LONG_BEYOND_DOUBT } else { BEYOND_DOUBT };
            if evidence.needs_no_help() && clarity >= beyond_doubt {
                accept_if(true)
            } else {
                Verdict::AskFit
            }
        }
    }
}

/// For a read with a check sum about which [`lines`] asked the templates. Each band gives the `doubts` of its two most
/// doubtful characters.
pub(crate) fn lines_with_templates(
    evidence: &LineEvidence,
    mut doubts: impl Iterator<Item = [f32; 2]>,
) -> Option<f32> {
    let objects = |[most, next]: [f32; 2]| match evidence.symbology {
        Symbology::Code93 => most >= MAX_CODE_93_DOUBT,
        _ => most >= MAX_DOUBT || evidence.is_under_glare && next >= MAX_SECOND_DOUBT,
    };
    (!doubts.any(objects)).then(|| evidence.surplus())
}

/// For EAN and UPC about which [`lines`] asked the fit. There is no `opinion` if it found no two valid numbers.
pub(crate) fn lines_with_fit(evidence: &LineEvidence, opinion: Option<SecondOpinion>) -> Option<f32> {
    let LineEvidence { votes, clarity, .. } = *evidence;
    let needed = evidence.needed_votes();
    let suffices_without_fit =
        votes >= 2 * needed && clarity >= FAIRLY_CLEAR && !evidence.is_short_under_glare();
    // One miscounted digit of a UPC-E can keep its check.
    let needs_agreement = evidence.is_counted && evidence.symbology == Symbology::UpcE;
    let is_enough = match opinion {
        None | Some(SecondOpinion { agrees: false, .. }) if needs_agreement => false,
        Some(SecondOpinion { agrees: false, fit }) if fit.misfit <= 1.0 && fit.has_a_say() => false,
        Some(SecondOpinion { fit, .. }) if fit.sees_a_misprint() => false,
        // Bars of about a pixel can leave the fit nothing to say, and mislead a few lines past so short a check.
        None if evidence.symbology.check() == Check::ShortDigit => suffices_without_fit,
        _ if evidence.needs_no_help() => true,
        Some(SecondOpinion { agrees: true, fit }) if confirms(&fit, evidence) => {
            return Some(evidence.surplus().min(1.0) + fit.margin() / BELIEVED_STRENGTH);
        }
        // Two very clear lines outweigh a poor fit's doubts, if it has no better valid number.
        Some(SecondOpinion { agrees: true, fit })
            if fit.misfit > POOR_MISFIT && votes >= needed - 1 && clarity >= VERY_CLEAR =>
        {
            true
        }
        // Ragged edges, as in a fax, spoil fit and clarity alike. They are sharp, so they mislead each line in its own way.
        Some(SecondOpinion { agrees: true, fit })
            if fit.is_sharp()
                && !fit.is_short
                && fit.margin() >= CONFIRMING_MARGIN
                && votes >= 3 * needed =>
        {
            true
        }
        Some(SecondOpinion { fit, .. }) if fit.misfit <= 1.0 => false,
        // The model explains nothing here, as on foil or a crease, so it has no say.
        _ => suffices_without_fit,
    };
    (is_enough && !evidence.is_disputed()).then(|| evidence.surplus())
}

fn confirms(fit: &FitEvidence, evidence: &LineEvidence) -> bool {
    let LineEvidence { votes, against, clarity, .. } = *evidence;
    // The fit looks where the line went, so whatever misled that line, such as a shadow's edge, misleads it too.
    if against >= votes || evidence.is_ambiguous() {
        return fit.strength() >= BELIEVED_STRENGTH;
    }
    // One line among many can be chance, as where noise supplies a missing end. If the symbol is
    // short or a stretch of it is amiss, the fit must carry it alone.
    let may_be_chance = votes == 1 && (fit.is_short || fit.misses_a_stretch());
    // Part of another symbology, up to a stroke that passes for a margin, matches a short symbol loosely.
    let may_be_other_bars =
        fit.is_short && clarity < FAIRLY_CLEAR && fit.misfit > POOR_MISFIT && fit.may_go_on();
    // Blur alone makes a stretch of narrow bars as pale as glare does, and the fit explains that at ease.
    let may_be_misled = evidence.is_short_under_glare() && (against > 0 || !fit.is_at_ease());
    let needed = if may_be_misled && fit.misfit > MISLED_MISFIT {
        MISLED_MARGIN
    } else if may_be_misled || may_be_chance || may_be_other_bars {
        BELIEVED_STRENGTH
    } else {
        CONFIRMING_MARGIN
    };
    fit.margin() >= needed * fit.misfit.max(1.0).powi(3)
}

#[cfg(test)]
mod tests {
    use Symbology::{Codabar, Code39, Code128, Ean8, Ean13, Itf};

    use super::*;

    const PLAIN: LineEvidence = LineEvidence {
        symbology: Ean13,
        characters: 15,
        votes: 8,
        against: 0,
        rival_clarity: 0.0,
        failed_checks: 0,
        clarity: 0.75,
        outlier: Outlier { error: 0.2, common_error: 0.1 },
        is_under_glare: false,
        is_levelled: false,
        is_counted: false,
        is_restored: false,
        margins: Margins { inked_share: 0.0, lifts: [0.0; 2], is_one_blown: false },
        ends: None,
        height: 40.0,
        rows_in_picture: 480,
    };

    /// A symbol without a check whose first end is plain.
    fn ending(symbology: Symbology, last: EndEvidence) -> LineEvidence {
        LineEvidence { symbology, ends: Some([EndEvidence::PLAIN, last]), ..PLAIN }
    }

    #[test]
    fn the_less_a_symbol_checks_the_more_its_lines_must_show() {
        let (inked, covered) =
            (Margins { inked_share: 0.6, ..PLAIN.margins }, Margins { lifts: [0.0, 0.3], ..PLAIN.margins });
        let (accept, reject, ask) = (Verdict::Accept(0.0), Verdict::Reject, Verdict::AskFit);
        let unless_doubted = Verdict::AskTemplates;
        let off_by = |error, common_error| LineEvidence {
            symbology: Codabar,
            outlier: Outlier { error, common_error },
            ..PLAIN
        };
        let followed = ending(Itf, EndEvidence { bars_in_line: 3, ..EndEvidence::PLAIN });
        let restored = LineEvidence { is_restored: true, ..ending(Itf, EndEvidence::PLAIN) };
        for (case, evidence, verdict) in [
            ("an ITF with a neighbour", followed, accept),
            ("a tiny one", LineEvidence { characters: 4, ..followed }, reject),
            ("a restored one", LineEvidence { is_restored: true, ..followed }, reject),
            ("one that stands alone", restored, accept),
            (
                "the same between unlike margins",
                LineEvidence { margins: Margins { lifts: [0.25, 0.45], ..PLAIN.margins }, ..restored },
                reject,
            ),
            (
                "a Codabar that ends in no bar",
                ending(Codabar, EndEvidence { last_bar: 0.01, ..EndEvidence::PLAIN }),
                reject,
            ),
            ("a restored Code 128", LineEvidence { symbology: Code128, is_restored: true, ..PLAIN }, accept),
            ("a sharp EAN-13", LineEvidence { clarity: 0.85, ..PLAIN }, accept),
            ("a plain one", PLAIN, ask),
            (
                "a short ITF of ragged bars",
                LineEvidence { symbology: Itf, characters: 5, ..off_by(0.5, 0.2) },
                accept,
            ),
            (
                "one with a bar of no width",
                LineEvidence { symbology: Itf, characters: 5, ..off_by(0.8, 0.2) },
                reject,
            ),
            ("two lines", LineEvidence { votes: 2, ..PLAIN }, ask),
            (
                "three clear lines for another",
                LineEvidence { against: 3, rival_clarity: 0.8, ..PLAIN },
                reject,
            ),
            ("the same, outvoted", LineEvidence { votes: 12, against: 3, rival_clarity: 0.8, ..PLAIN }, ask),
            (
                "two for another UPC-E",
                LineEvidence { symbology: Symbology::UpcE, against: 2, rival_clarity: 0.4, ..PLAIN },
                ask,
            ),
            (
                "the same under glare",
                LineEvidence {
                    symbology: Symbology::UpcE,
                    against: 2,
                    rival_clarity: 0.4,
                    is_under_glare: true,
                    ..PLAIN
                },
                reject,
            ),
            ("unclear lines", LineEvidence { clarity: 0.5, ..PLAIN }, ask),
            ("fairly clear lines", LineEvidence { clarity: 0.65, ..PLAIN }, ask),
            ("a rival", LineEvidence { against: 1, ..PLAIN }, ask),
            ("failed checks", LineEvidence { failed_checks: 3, ..PLAIN }, ask),
            ("a strip", LineEvidence { votes: 1, rows_in_picture: 1, clarity: 0.9, ..PLAIN }, accept),
            (
                "an unclear strip",
                LineEvidence { symbology: Code39, votes: 1, rows_in_picture: 1, ..PLAIN },
                reject,
            ),
            ("an EAN-8 among other bars", LineEvidence { symbology: Ean8, margins: inked, ..PLAIN }, reject),
            (
                "two pristine Code 128",
                LineEvidence { symbology: Code128, votes: 2, clarity: 0.9, ..PLAIN },
                accept,
            ),
            ("two clear ones", LineEvidence { symbology: Code128, votes: 2, ..PLAIN }, unless_doubted),
            (
                "two unclear ones",
                LineEvidence { symbology: Code128, votes: 2, clarity: 0.3, ..PLAIN },
                reject,
            ),
            ("many unclear ones", LineEvidence { symbology: Code128, clarity: 0.3, ..PLAIN }, unless_doubted),
            (
                "more that fail",
                LineEvidence { symbology: Code128, clarity: 0.3, failed_checks: 9, ..PLAIN },
                reject,
            ),
            (
                "two clear ones among very many that fail",
                LineEvidence { symbology: Code128, votes: 2, failed_checks: 88, ..PLAIN },
                reject,
            ),
            (
                "unclear ones with a rival",
                LineEvidence { symbology: Code128, clarity: 0.45, against: 1, ..PLAIN },
                reject,
            ),
            (
                "fairly clear ones with a rival",
                LineEvidence { symbology: Code128, clarity: 0.6, against: 1, ..PLAIN },
                unless_doubted,
            ),
            (
                "with a clearer one",
                LineEvidence { symbology: Code128, clarity: 0.6, against: 1, rival_clarity: 0.7, ..PLAIN },
                reject,
            ),
            (
                "a short, unclear one among other bars",
                LineEvidence { symbology: Code128, characters: 4, clarity: 0.4, margins: inked, ..PLAIN },
                reject,
            ),
            ("too narrow a majority", LineEvidence { symbology: Code128, against: 3, ..PLAIN }, reject),
            ("a soft Codabar", LineEvidence { symbology: Codabar, clarity: 0.5, ..PLAIN }, accept),
            (
                "a short one",
                LineEvidence { symbology: Codabar, clarity: 0.5, characters: 5, ..PLAIN },
                reject,
            ),
            (
                "a row of a QR Code",
                LineEvidence { symbology: Itf, characters: 3, height: 2.0, ..PLAIN },
                reject,
            ),
            ("a space that may hide a bar", off_by(0.9, 0.1), reject),
            ("a traditional Codabar", off_by(0.53, 0.09), accept),
            ("the same, if counted", LineEvidence { is_counted: true, ..off_by(0.53, 0.09) }, reject),
            ("one that is ragged all along", off_by(0.7, 0.25), accept),
            ("a misprinted EAN", LineEvidence { symbology: Codabar, failed_checks: 8, ..PLAIN }, reject),
            (
                "one line for an EAN-8 that others find misprinted",
                LineEvidence { symbology: Ean8, votes: 1, failed_checks: 2, ..PLAIN },
                reject,
            ),
            (
                "a pristine Code 39 beside a shadow",
                LineEvidence { symbology: Code39, margins: inked, clarity: 0.9, ..PLAIN },
                accept,
            ),
            ("a less clear one", LineEvidence { symbology: Code39, margins: inked, ..PLAIN }, reject),
            (
                "an unclear strip of Code 39",
                LineEvidence { symbology: Code39, clarity: 0.45, height: 2.0, ..PLAIN },
                reject,
            ),
            (
                "an unclear ITF of 8 digits",
                LineEvidence { symbology: Itf, characters: 6, clarity: 0.5, ..PLAIN },
                reject,
            ),
            (
                "an unclear Code 39 with one dark margin",
                LineEvidence {
                    symbology: Code39,
                    clarity: 0.55,
                    margins: Margins { lifts: [0.0, -0.9], ..PLAIN.margins },
                    ..PLAIN
                },
                reject,
            ),
            ("a long, low ITF", LineEvidence { symbology: Itf, height: 2.0, ..PLAIN }, accept),
            (
                "an ITF under a sticker",
                LineEvidence { margins: covered, ..ending(Itf, EndEvidence::PLAIN) },
                reject,
            ),
            (
                "an ITF-14 beside one, whose ends are not measured",
                LineEvidence { symbology: Itf, margins: covered, ..PLAIN },
                accept,
            ),
        ] {
            assert_eq!(std::mem::discriminant(&lines(&evidence)), std::mem::discriminant(&verdict), "{case}");
        }
    }

    #[test]
    fn templates_object_to_one_poor_character_or_under_glare_to_two_doubtful_ones() {
        for (symbology, is_under_glare, doubts, is_read) in [
            (Code128, false, [2.0, 1.5], true),
            (Code128, false, [4.0, 1.0], false),
            (Code128, true, [2.0, 1.0], true),
            (Code128, true, [2.0, 1.5], false),
            (Symbology::Code93, true, [4.0, 2.0], true),
            (Symbology::Code93, true, [7.0, 1.0], false),
        ] {
            let evidence = LineEvidence { symbology, is_under_glare, ..PLAIN };
            let verdict = lines_with_templates(&evidence, [[1.0; 2], doubts].into_iter());
            assert_eq!(verdict.is_some(), is_read, "{symbology} with {doubts:?}");
        }
    }

    #[test]
    fn only_a_flawless_read_outweighs_unclear_lines_that_fail_the_check() {
        for (failed, read, counts) in [(0.3, 0.95, false), (0.7, 0.95, true), (0.3, 0.85, true)] {
            assert_eq!(casts_doubt(failed, read), counts, "{failed} against {read}");
        }
    }

    #[test]
    fn no_way_past_the_fit_ignores_a_failed_check() {
        let opinion = |agrees, lead, misfit| {
            Some(SecondOpinion { agrees, fit: FitEvidence { lead, misfit, ..FitEvidence::GOOD } })
        };
        let with_deficit =
            |deficit| Some(SecondOpinion { agrees: true, fit: FitEvidence { deficit, ..FitEvidence::GOOD } });
        let disputed = LineEvidence { failed_checks: 3, ..PLAIN };
        let unclear = LineEvidence { clarity: 0.55, ..PLAIN };
        let outvoted = LineEvidence { votes: 1, against: 5, ..PLAIN };
        let fit = FitEvidence { lead: 18.0, misfit: 1.3, blur: 0.4, ..FitEvidence::GOOD };
        let vague = LineEvidence { symbology: Ean8, clarity: 0.42, ..PLAIN };
        let loose = |quiet| {
            let fit = FitEvidence { is_short: true, lead: 42.0, misfit: 0.93, quiet, ..FitEvidence::GOOD };
            Some(SecondOpinion { agrees: true, fit })
        };
        let ragged = Some(SecondOpinion { agrees: true, fit });
        for (case, evidence, opinion, is_read) in [
            ("the fit confirms", disputed, opinion(true, 20.0, 0.3), true),
            ("it finds a tie, and the lines are unclear", unclear, opinion(true, 5.0, 0.3), false),
            ("it finds a tie, and the lines are clear", PLAIN, opinion(true, 5.0, 0.3), true),
            ("invalid digits fit a little better", PLAIN, with_deficit(28.0), true),
            ("they fit far better", PLAIN, with_deficit(200.0), false),
            ("it has a better number", PLAIN, opinion(false, 80.0, 0.3), false),
            (
                "a lone line of a short symbol",
                LineEvidence { votes: 1, ..PLAIN },
                Some(SecondOpinion {
                    agrees: true,
                    fit: FitEvidence { is_short: true, lead: 60.0, ..FitEvidence::GOOD },
                }),
                false,
            ),
            ("unclear lines and a loose fit of a short symbol", vague, loose(9.0), true),
            ("the same, with a margin that may be a space", vague, loose(3.4), false),
            (
                "the same with wide margins, under glare",
                LineEvidence { is_under_glare: true, ..vague },
                loose(9.0),
                false,
            ),
            ("unclear lines with a rival", LineEvidence { against: 1, ..vague }, loose(9.0), false),
            ("a line that is outvoted", outvoted, opinion(true, 26.0, 0.3), false),
            ("the same, with the fit sure", outvoted, opinion(true, 60.0, 0.3), true),
            ("ragged edges, many lines", LineEvidence { votes: 9, clarity: 0.4, ..PLAIN }, ragged, true),
            (
                "the same, with failed checks",
                LineEvidence { votes: 9, clarity: 0.4, ..disputed },
                ragged,
                false,
            ),
            ("a poor fit", LineEvidence { votes: 2, ..PLAIN }, opinion(true, 5.0, 0.9), true),
            ("a poor fit, and failed checks", disputed, opinion(true, 5.0, 0.9), false),
            ("no fit", unclear, None, true),
            (
                "no fit, and four fairly clear lines of an EAN-8",
                LineEvidence { symbology: Ean8, votes: 4, clarity: 0.65, ..PLAIN },
                None,
                false,
            ),
            (
                "no fit, and a counted UPC-E",
                LineEvidence { symbology: Symbology::UpcE, is_counted: true, ..PLAIN },
                None,
                false,
            ),
            ("no fit, and failed checks", disputed, None, false),
            ("no fit, and few lines", LineEvidence { votes: 5, ..unclear }, None, false),
        ] {
            assert_eq!(lines_with_fit(&evidence, opinion).is_some(), is_read, "{case}");
        }
    }
}
