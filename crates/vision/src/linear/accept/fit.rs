//! How much one band's fit is worth.

/// The strength at which a number is believed.
pub(super) const BELIEVED_STRENGTH: f32 = 50.0;
/// A win of this strength could be believed, but is narrow enough to be checked from a fresh start.
const NARROW_WIN: std::ops::Range<f32> = 25.0..100.0;
/// A fit that starts from a scanline's mistake bends to suit it, and then wins by a margin like
/// this. It is the margin that confirms a read, however loose the fit.
const NARROW_MARGIN: std::ops::Range<f32> = 10.0..50.0;

/// Three in four true fits of simulated pictures are within these, and hardly any wrong one.
const PLAIN_MISFIT: f32 = 0.22;
const PLAIN_STRAIN: f32 = 12.0;
const PLAIN_SQUEEZE: f32 = 0.85;
/// To explain strong glare, 99 fits in 100 need more strain than this.
const EASY_STRAIN: f32 = 8.0;
/// A win of less strength is seldom near the right digits at all.
const MIN_STRAINED_WIN: f32 = 3.0;
/// With less blur than this, in modules, wrong digits cannot fit at all.
const MISLEADING_BLUR: f32 = 0.75;

/// With less than this, every bar shows by itself.
const SHARP_BLUR: f32 = 0.5;

/// A fit is no picture of a number if any stretch of a digit's width is off by this share of its own contrast:
/// something covers that digit, and the check digit must not be spent on guessing it.
const MAX_LOCAL_RESIDUAL: f32 = 0.145;
/// A crease or a reflection leaves a stretch off by less than this. More means that other bars are there, or none.
const MISSED_STRETCH: f32 = 0.25;

/// Digits that fail the check may fit better by this much cost, which is about a tie. More means
/// that the bars really say something invalid, and that is never corrected.
const MAX_DEFICIT: f32 = 6.0;
/// With this much more they overrule scanlines too, which blur can lead from a misprint to a valid number.
/// Of 313 symbols that lines had read fairly clearly, one had 28 and the others under 1.
const MISPRINT_DEFICIT: f32 = 50.0;
/// Each unit by which invalid digits fit better takes this many off the margin.
const DEFICIT_WEIGHT: f32 = 2.0;
/// An overexposed sample says only that there is little ink, so this share of its evidence is gone.
const CLIPPED_WEIGHT: f32 = 0.6;
/// A short symbol must fit with its guards about as well as with any other ends.
const MAX_PIECE_ADVANTAGE: f32 = 2.0;
/// EAN-8 and UPC-E have less to check, so their margins count for this share.
const SHORT_WEIGHT: f32 = 0.6;

// A margin says nothing about rivals that the search never found, and those lurk where the fit is
// poor or the blur extreme. So it fades as they grow.
const MISFIT: Fade = Fade { from: 0.4, to: 1.0 };
const BLUR: Fade = Fade { from: 1.55, to: 1.85 };
/// The same in the modules of the narrowest digit. Round the side of a can, any digits fit.
const SQUEEZED_BLUR: Fade = Fade { from: 1.75, to: 2.2 };
/// A margin of fewer modules than this may be a space, with the symbol going on beyond it. Wrong
/// digits are then squeezed into what is left.
const WIDEST_SPACE: f32 = 5.5;
const SQUEEZED_BLUR_AT_A_SPACE: Fade = Fade { from: 1.2, to: 1.7 };
/// Heavy blur and a model that has to bend, together, leave room for digits that were never tried.
const HEAVY_BLUR: Fade = Fade { from: 1.2, to: 1.5 };
const BENDING: Fade = Fade { from: 10.0, to: 20.0 };
const BENT_DISCOUNT: f32 = 0.3;
/// A wrong digit shows as one stretch that fits this many times worse than the whole, unless the
/// whole fits better than this anyway.
const LOCAL_EXCESS: Fade = Fade { from: 2.3, to: 3.3 };
const SMALL_RESIDUAL: f32 = 0.02;
/// A piece of a longer symbol can pass for a short one only by fitting loosely, or bending the model.
const SHORT_MISFIT: Fade = Fade { from: 0.28, to: 0.7 };
const SHORT_STRAIN: Fade = Fade { from: 12.0, to: 24.0 };
/// Or by blur that lets its narrowest digit be anything. Few true short symbols are read through this much.
const SHORT_BLUR: Fade = Fade { from: 1.4, to: 1.9 };

/// A measure that is harmless up to `from`, and leaves no trust at `to`.
struct Fade {
    from: f32,
    to: f32,
}

impl Fade {
    fn trust(&self, value: f32) -> f32 {
        ((self.to - value) / (self.to - self.from)).clamp(0.0, 1.0)
    }
}

/// How the best valid number fits a band.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FitEvidence {
    /// Whether it is an EAN-8 or a UPC-E.
    pub is_short: bool,
    pub may_be_half_of_ean13: bool,
    /// How much more the next best valid number costs.
    pub lead: f32,
    /// How much less any digits at all cost.
    pub deficit: f32,
    /// The residual, as a multiple of the most that a true fit has.
    pub misfit: f32,
    /// The residual of the whole, as a share of the contrast.
    pub residual: f32,
    /// The same for the worst stretch of a digit's width.
    pub local_residual: f32,
    /// The part of the cost that is due to unusual parameters.
    pub strain: f32,
    /// The standard deviation of the blur, in modules.
    pub blur: f32,
    /// The width of the narrowest digit, as a share of the average.
    pub squeeze: f32,
    /// The narrower of its margins, in modules.
    pub quiet: f32,
    /// The share of the symbol that is overexposed.
    pub clipped: f32,
    /// How much less a short symbol costs as a piece of a longer one, whose ends are no guards.
    pub piece_advantage: f32,
}

impl FitEvidence {
    /// How clearly the number wins, however well it explains the band.
    pub(super) fn margin(&self) -> f32 {
        if self.deficit > MAX_DEFICIT
            || self.may_be_half_of_ean13
            || self.piece_advantage > MAX_PIECE_ADVANTAGE
        {
            return 0.0;
        }
        let shown = 1.0 - CLIPPED_WEIGHT * self.clipped;
        (self.lead - DEFICIT_WEIGHT * self.deficit).max(0.0)
            * shown
            * if self.is_short { SHORT_WEIGHT } else { 1.0 }
    }

    /// The margin, less what speaks against the fit.
    pub fn strength(&self) -> f32 {
        if self.local_residual > MAX_LOCAL_RESIDUAL {
            return 0.0;
        }
        let closeness = match self.is_short {
            true => {
                SHORT_MISFIT.trust(self.misfit)
                    * SHORT_STRAIN.trust(self.strain)
                    * SHORT_BLUR.trust(self.blur / self.squeeze)
            }
            false => MISFIT.trust(self.misfit),
        };
        let evenness = LOCAL_EXCESS.trust(self.local_residual / self.residual.max(SMALL_RESIDUAL));
        let is_squeezed_at_a_space = self.may_go_on() && self.squeeze < PLAIN_SQUEEZE;
        let squeezed = if is_squeezed_at_a_space { SQUEEZED_BLUR_AT_A_SPACE } else { SQUEEZED_BLUR };
        let legibility = BLUR.trust(self.blur).min(squeezed.trust(self.blur / self.squeeze));
        let ease =
            1.0 - BENT_DISCOUNT * (1.0 - BENDING.trust(self.strain)) * (1.0 - HEAVY_BLUR.trust(self.blur));
        self.margin() * ease * closeness * evenness * legibility
    }

    /// Whether one of its margins may be a space, with more bars beyond it.
    pub(super) fn may_go_on(&self) -> bool {
        self.quiet < WIDEST_SPACE
    }

    /// Whether some stretch of the band is nothing like the number's bars.
    pub(super) fn misses_a_stretch(&self) -> bool {
        self.local_residual > MISSED_STRETCH
    }

    /// Whether the bars plainly show digits that fail the check.
    pub(super) fn sees_a_misprint(&self) -> bool {
        self.deficit > MISPRINT_DEFICIT
    }

    /// Whether it needs none of the unusual parameters that glare does.
    pub(super) fn is_at_ease(&self) -> bool {
        self.strain < EASY_STRAIN
    }

    pub(super) fn is_sharp(&self) -> bool {
        self.blur < SHARP_BLUR
    }

    /// Whether it wins by enough to count for anything.
    pub fn has_a_say(&self) -> bool {
        self.margin() >= NARROW_MARGIN.start
    }

    /// Whether the win should be checked from a fresh start before it counts.
    pub fn is_narrow_win(&self) -> bool {
        NARROW_WIN.contains(&self.strength())
    }

    /// Whether it wins although the model had to bend or fits loosely. Under blur that
    /// is how wrong digits look, so the search for the right ones should go farther.
    pub fn is_strained_win(&self) -> bool {
        let is_plain =
            self.misfit < PLAIN_MISFIT && self.strain < PLAIN_STRAIN && self.squeeze > PLAIN_SQUEEZE;
        self.strength() >= MIN_STRAINED_WIN && self.blur > MISLEADING_BLUR * self.squeeze && !is_plain
    }

    /// As [`is_narrow_win`](Self::is_narrow_win), for a fit that started from what a scanline read.
    pub fn is_narrow_confirmation(&self) -> bool {
        NARROW_MARGIN.contains(&self.margin()) || self.is_narrow_win()
    }
}

#[cfg(test)]
impl FitEvidence {
    /// A close fit of a soft EAN-13, with twice the strength that is needed.
    pub(super) const GOOD: Self = Self {
        is_short: false,
        may_be_half_of_ean13: false,
        lead: 100.0,
        deficit: 0.0,
        misfit: 0.25,
        residual: 0.02,
        local_residual: 0.03,
        strain: 8.0,
        blur: 1.0,
        squeeze: 1.0,
        quiet: 9.0,
        clipped: 0.0,
        piece_advantage: -20.0,
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_doubt_takes_its_share_of_the_strength() {
        let good = FitEvidence::GOOD;
        for (case, evidence, strength) in [
            ("no doubt", good, 100.0),
            ("invalid digits about tie", FitEvidence { deficit: 5.0, ..good }, 90.0),
            ("a misprint", FitEvidence { deficit: 7.0, ..good }, 0.0),
            ("a loose fit", FitEvidence { misfit: 0.7, ..good }, 50.0),
            ("extreme blur", FitEvidence { blur: 1.85, ..good }, 0.0),
            ("the side of a can", FitEvidence { squeeze: 0.45, ..good }, 0.0),
            ("squeezed in before a space", FitEvidence { squeeze: 0.58, quiet: 4.0, ..good }, 0.0),
            ("bent under heavy blur", FitEvidence { blur: 1.5, strain: 20.0, ..good }, 70.0),
            ("one digit fits worse", FitEvidence { local_residual: 0.056, ..good }, 50.0),
            ("a covered digit", FitEvidence { residual: 0.08, local_residual: 0.15, ..good }, 0.0),
            ("half of it overexposed", FitEvidence { clipped: 0.5, ..good }, 70.0),
            ("a short symbol", FitEvidence { is_short: true, ..good }, 60.0),
            ("a strained short symbol", FitEvidence { is_short: true, strain: 24.0, ..good }, 0.0),
            ("a very blurred one", FitEvidence { is_short: true, blur: 1.32, squeeze: 0.8, ..good }, 30.0),
            ("the middle of an EAN-13", FitEvidence { is_short: true, piece_advantage: 9.0, ..good }, 0.0),
            ("half of an EAN-13", FitEvidence { may_be_half_of_ean13: true, ..good }, 0.0),
        ] {
            assert!((evidence.strength() - strength).abs() < 0.1, "{case}: {}", evidence.strength());
        }
    }
}
