//! Whether the fits of several bands, or of pooled frames, make a read.

use guardbar_codes::{Check, Symbology};

use super::fit::{BELIEVED_STRENGTH, FitEvidence};
use super::lines::{BEYOND_DOUBT, FEW_CHARACTERS, GLARE_LIFT};
use super::strokes::SLANTED_EDGE;

/// Bands of one symbol share its blur and so their mistakes: beyond the strongest, each adds this
/// share of its strength...
const FURTHER_BAND_WEIGHT: f32 = 0.3;
/// ...and together they count as no more than this many of the strongest.
const MAX_FURTHER_BANDS: f32 = 2.0;
/// Weaker bands do not count, for a number or against it.
const MIN_STRENGTH: f32 = 12.0;
/// The model has no strokes, and takes one for bars. So where one crosses the band, it needs this many times the strength.
const UNDER_A_STROKE: f32 = 2.0;
/// A soft Code 128 has no runner-up to beat, so this many bands must read it.
const SOFT_BANDS: usize = 2;
/// Glare that lifts bars by this share of the contrast can change two characters in all bands alike...
const STRONG_GLARE_LIFT: f32 = 0.6;
/// ...but then neither wins by this margin.
const SAFE_SOFT_MARGIN: f32 = 4.0;

/// What the bands of one place say for a number.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BandEvidence<'a> {
    pub agreeing: &'a [FitEvidence],
    /// Whether another number is there, of a band that [`counts`] or of lines that [`holds_against_the_fit`], or lines
    /// have found this one to be the work of a stroke.
    pub is_contested: bool,
    /// The most slanted edge across the strongest band, as [`StrokeEvidence`](super::StrokeEvidence) has it.
    pub slanted_edge: f32,
    /// Whether this number was reported at this place a moment ago.
    pub is_known: bool,
}

/// Whether a band is strong enough to have a say.
pub(crate) fn counts(band: &FitEvidence) -> bool {
    band.strength() >= MIN_STRENGTH
}

/// Whether lines that read another number keep the fit from being believed. A band sees only its own height, where glare
/// or a stroke may have left the very picture of a wrong number. Blur misleads lines more easily than the fit, but not clearly.
pub(crate) fn holds_against_the_fit(symbology: Symbology, votes: u32, clarity: f32) -> bool {
    votes > 1 && (clarity >= BEYOND_DOUBT || symbology.check() == Check::ShortDigit)
}

pub(crate) fn bands(evidence: &BandEvidence<'_>) -> Option<f32> {
    let strengths = evidence.agreeing.iter().map(FitEvidence::strength);
    let strongest = strengths.clone().fold(0.0, f32::max);
    let further = (strengths.sum::<f32>() - strongest).min(MAX_FURTHER_BANDS * strongest);
    let strength = strongest + FURTHER_BAND_WEIGHT * further;
    let needed = match evidence {
        BandEvidence { is_known: true, .. } => MIN_STRENGTH,
        BandEvidence { slanted_edge: SLANTED_EDGE.., .. } => UNDER_A_STROKE * BELIEVED_STRENGTH,
        _ => BELIEVED_STRENGTH,
    };
    (strength >= needed && !evidence.is_contested).then_some(strength / BELIEVED_STRENGTH)
}

/// A band in which templates have read a Code 128.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SoftBand {
    /// How many guards and characters it has.
    pub characters: usize,
    /// The lead of its second closest call over the runner-up there.
    pub second_margin: f32,
    /// How much lighter its palest bars are than most, as a share of the contrast.
    pub lift: f32,
}

/// For a Code 128 that these bands have read, one after the other.
pub(crate) fn soft_bands(agreeing: &[SoftBand]) -> Option<f32> {
    let is_safe = |band: &&SoftBand| {
        // Where glare ends the bars, a character can pass for the stop, and with so little before it the sum is right by chance.
        let may_be_a_piece = band.characters < FEW_CHARACTERS && band.lift >= GLARE_LIFT;
        !may_be_a_piece && (band.lift < STRONG_GLARE_LIFT || band.second_margin >= SAFE_SOFT_MARGIN)
    };
    let safe = agreeing.iter().filter(is_safe).count();
    (safe >= SOFT_BANDS).then_some(safe as f32 / SOFT_BANDS as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_add_up_only_in_part() {
        for (leads, is_contested, is_known, is_read) in [
            (&[50.0][..], false, false, true),
            (&[49.0], false, false, false),
            (&[40.0, 35.0], false, false, true),
            (&[30.0; 9], false, false, false),
            (&[200.0], true, false, false),
            (&[15.0], false, true, true),
            (&[], false, true, false),
        ] {
            let agreeing: Vec<_> =
                leads.iter().map(|&lead| FitEvidence { lead, ..FitEvidence::GOOD }).collect();
            let evidence = BandEvidence { agreeing: &agreeing, is_contested, slanted_edge: 0.0, is_known };
            assert_eq!(bands(&evidence).is_some(), is_read, "{evidence:?}");
        }
    }

    #[test]
    fn a_band_that_a_stroke_crosses_needs_a_greater_lead() {
        for (lead, is_read) in [(90.0, false), (110.0, true)] {
            let agreeing = &[FitEvidence { lead, ..FitEvidence::GOOD }];
            let evidence = BandEvidence { agreeing, is_contested: false, slanted_edge: 0.2, is_known: false };
            assert_eq!(bands(&evidence).is_some(), is_read, "{evidence:?}");
        }
    }

    #[test]
    fn two_lines_hold_against_the_fit_if_they_are_clear_or_the_symbol_is_short() {
        for (symbology, votes, clarity, holds) in [
            (Symbology::Ean13, 2, 0.8, true),
            (Symbology::Ean13, 1, 0.9, false),
            (Symbology::Ean13, 5, 0.5, false),
            (Symbology::UpcE, 2, 0.3, true),
        ] {
            assert_eq!(
                holds_against_the_fit(symbology, votes, clarity),
                holds,
                "{symbology} {votes} {clarity}"
            );
        }
    }

    #[test]
    fn a_soft_band_with_two_close_calls_does_not_count_under_strong_glare() {
        let close = SoftBand { characters: 9, second_margin: 3.0, lift: 0.2 };
        let glared = SoftBand { lift: 0.9, ..close };
        let clear = SoftBand { second_margin: 5.0, ..glared };
        for (agreeing, is_read) in [
            (&[close][..], false),
            (&[close; 2], true),
            (&[glared; 4], false),
            (&[clear, glared, clear], true),
            (&[SoftBand { characters: 4, ..close }; 2], true),
            (&[SoftBand { characters: 4, ..clear }; 2], false),
        ] {
            assert_eq!(soft_bands(agreeing).is_some(), is_read, "{agreeing:?}");
        }
    }
}
