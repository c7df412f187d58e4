//! Whether the fits of several bands, or of pooled frames, make a read.

use super::fit::{BELIEVED_STRENGTH, FitEvidence};

/// Bands of one symbol share its blur and so their mistakes: beyond the strongest, each adds this
/// share of its strength...
const FURTHER_BAND_WEIGHT: f32 = 0.3;
/// ...and together they count as no more than this many of the strongest.
const MAX_FURTHER_BANDS: f32 = 2.0;
/// Weaker bands do not count, for a number or against it.
const MIN_STRENGTH: f32 = 12.0;
/// A soft Code 128 has no runner-up to beat, so this many bands must read it.
const SOFT_BANDS: u32 = 2;

/// What the bands of one place say for a number.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BandEvidence<'a> {
    pub agreeing: &'a [FitEvidence],
    /// Whether a band that [`counts`] has another number there.
    pub is_contested: bool,
    /// Whether this number was reported at this place a moment ago.
    pub is_known: bool,
}

/// Whether a band is strong enough to have a say.
pub(crate) fn counts(band: &FitEvidence) -> bool {
    band.strength() >= MIN_STRENGTH
}

pub(crate) fn bands(evidence: &BandEvidence<'_>) -> Option<f32> {
    let strengths = evidence.agreeing.iter().map(FitEvidence::strength);
    let strongest = strengths.clone().fold(0.0, f32::max);
    let further = (strengths.sum::<f32>() - strongest).min(MAX_FURTHER_BANDS * strongest);
    let strength = strongest + FURTHER_BAND_WEIGHT * further;
    let needed = if evidence.is_known { MIN_STRENGTH } else { BELIEVED_STRENGTH };
    (strength >= needed && !evidence.is_contested).then_some(strength / BELIEVED_STRENGTH)
}

/// For a Code 128 that this many bands in a row have read from grey levels.
pub(crate) fn soft_bands(agreeing: u32) -> Option<f32> {
    (agreeing >= SOFT_BANDS).then_some(agreeing as f32 / SOFT_BANDS as f32)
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
            let evidence = BandEvidence { agreeing: &agreeing, is_contested, is_known };
            assert_eq!(bands(&evidence).is_some(), is_read, "{evidence:?}");
        }
    }
}
