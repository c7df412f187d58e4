//! Finds the digits that suit a fit best, and fits their closest rivals.

use guardbar_codes::Symbology;
use guardbar_codes::ean::{FIRST_DIGIT_PARITY, UPCE_PARITY};

use super::contest::Contest;
use super::layout::Shapes;
use super::refine::{Fit, Refiner};
use super::window::Window;
use crate::Options;
use crate::linear::accept::FitEvidence;
use crate::linear::readers::ean::Number;

/// A fit with this misfit will not become a read, whatever the digits.
const HOPELESS_MISFIT: f32 = 1.6;
/// Fits whose cost is within this of the best have their rivals fitted too.
const RIVAL_RANGE: f32 = 25.0;

/// How many valid numbers are fitted as rivals at first, and for a second opinion.
const NEAREST_RIVALS: usize = 3;
const SECOND_RIVALS: usize = 7;

/// Improves parameters and digits in turn until the digits stay.
pub(super) fn settle(refiner: &mut Refiner, window: &Window, start: Fit) -> Fit {
    let mut fit = refiner.refine(window, start, 3);
    for _ in 0..4 {
        let shapes = refiner.alternatives(window, &fit).best();
        if shapes == fit.shapes || fit.misfit() > 2.0 * HOPELESS_MISFIT {
            break;
        }
        let next = refiner.refine(window, Fit { shapes, ..fit }, 3);
        if next.cost >= fit.cost {
            break;
        }
        fit = next;
    }
    fit
}

/// Fits the nearest rivals of the best of `fits`, valid and not, and weighs them all. A win that
/// `is_narrow` is checked from a fresh start.
pub(super) fn compare<'a>(
    refiner: &mut Refiner,
    mut fits: Vec<(&'a Window, Fit)>,
    is_narrow: fn(&FitEvidence) -> bool,
    options: &Options,
) -> Option<Contest> {
    // A rival that wins gets its own rivals fitted, up to this many times in all.
    const ROUNDS: usize = 3;
    let mut challenged: Vec<(&'a Window, Shapes)> = Vec::new();
    let same =
        |a: (&Window, Shapes), b: (&Window, Shapes)| a.0.layout().index == b.0.layout().index && a.1 == b.1;
    for _ in 0..ROUNDS {
        fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        let least = fits.first()?.1.cost;
        let open = fits
            .iter()
            .position(|&(window, fit)| !challenged.iter().any(|&done| same(done, (window, fit.shapes))));
        let Some(index) = open.filter(|&index| {
            fits[index].1.cost < least + RIVAL_RANGE && fits[index].1.misfit() < HOPELESS_MISFIT
        }) else {
            break;
        };
        let window = fits[index].0;
        let fit = refiner.refine(window, fits[index].1, 4);
        fits[index].1 = fit;
        challenged.push((window, fit.shapes));
        for shapes in rivals(refiner, window, &fit, NEAREST_RIVALS) {
            if !fits.iter().any(|&(other, fit)| std::ptr::eq(other, window) && fit.shapes == shapes) {
                fits.push((window, refiner.refine(window, Fit { shapes, ..fit }, 4)));
            }
        }
    }
    let contest = Contest::among(refiner, fits.clone(), options)?;
    if !is_narrow(&contest.evidence) {
        return Some(contest);
    }
    fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
    let (window, winner) = fits[0];
    fits.extend(second_opinions(refiner, window, &winner).into_iter().map(|fit| (window, fit)));
    Contest::among(refiner, fits, options)
}

/// Fits that start from the winner's geometry and blur, and not from its digits. Light and warp
/// bend to suit wrong digits until no near rival does better; with both made plain again, the true
/// digits show.
fn second_opinions(refiner: &mut Refiner, window: &Window, winner: &Fit) -> Vec<Fit> {
    let mut opinions: Vec<Fit> = Vec::new();
    for mut plain in [winner.evenly_lit(), winner.evenly_lit().smoothly_warped()] {
        refiner.evaluate(window, &mut plain);
        for shapes in rivals(refiner, window, &plain, SECOND_RIVALS) {
            if shapes != winner.shapes && opinions.iter().all(|known| known.shapes != shapes) {
                opinions.push(settle(refiner, window, Fit { shapes, ..plain }));
            }
        }
    }
    opinions
}

/// The digits that come closest to `fit`, which was rendered last: some valid, and some not.
fn rivals(refiner: &mut Refiner, window: &Window, fit: &Fit, valid: usize) -> Vec<Shapes> {
    const ANY: usize = 2;
    let trellis = refiner.alternatives(window, fit);
    let parities: &[u8] = match window.layout().symbology {
        Symbology::Ean13 => &FIRST_DIGIT_PARITY,
        Symbology::UpcE => &UPCE_PARITY,
        _ => &[],
    };

    let mut rivals = trellis.cheapest(valid, parities, |shapes| Number::from_shapes(shapes).is_ok());
    rivals.extend(trellis.cheapest(ANY, &[], |_| true));
    rivals
}
