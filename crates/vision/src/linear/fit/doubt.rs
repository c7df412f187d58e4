//! Tests a Code 128 or Code 93 that scanlines read against the grey levels. Glare and blur can thin the wide bars of
//! several characters in a way that keeps the check sum right, but the templates depend on no threshold.

use std::ops::Range;

use guardbar_codes::Symbology;

use super::claim::Claim;
use super::templates::{CODE_93, CODE_128, best_match, inks, places_near};
use crate::linear::band::Band;
use crate::linear::readers::code128::{MODULES, STARTS};

/// Black and white are looked for within this many modules.
const REACH_MODULES: f32 = 7.0;
/// Where every character leaves more unexplained, as at a tear or a stain, there is nothing to doubt by.
const MAX_UNEXPLAINED: f32 = 0.2;

/// What each of the two most doubtful characters of `claim` leaves unexplained, as a multiple of what the best in its
/// place does. The greater comes first.
pub(crate) fn doubt(band: &Band, symbology: Symbology, claim: &Claim) -> [f32; 2] {
    // The values that are no guards, and the width of the stop in characters.
    let (alphabet, values, stop) = match symbology {
        Symbology::Code93 => (&*CODE_93, 0..CODE_93[0].len() as u8 - 1, 10.0 / 9.0),
        _ => (&*CODE_128, 0..STARTS.start, 13.0 / 11.0),
    };
    let module_at = |index: usize| match claim.places.get(index + 1) {
        Some(next) => (next - claim.places[index]) / MODULES,
        None => (claim.ends[1] - claim.places[index]) / (MODULES * (1.0 + stop)),
    };
    let mut ink = inks(band, REACH_MODULES * module_at(0).abs());
    if claim.light_on_dark {
        ink.iter_mut().for_each(|ink| *ink = -*ink);
    }
    let unexplained = |index: usize, values: Range<u8>| {
        let likenesses = places_near(claim.places[index], module_at(index)).flat_map(|(start, module)| {
            alphabet
                .each_ref()
                .map(|templates| best_match(&ink, start, module, templates, values.clone()).likeness)
        });
        (1.0 - likenesses.fold(-1.0, f32::max)).max(f32::EPSILON)
    };
    let doubt = |(index, &value): (usize, &u8)| match unexplained(index, values.clone()) {
        least if least <= MAX_UNEXPLAINED => unexplained(index, value..value + 1) / least,
        _ => 1.0,
    };
    let doubts = claim.shapes.iter().enumerate().map(doubt);
    doubts.fold([1.0; 2], |[most, next], doubt| [most.max(doubt), next.max(most.min(doubt))])
}
