//! Finds the digits that suit a fit best, and fits their closest rivals.

use guardbar_codes::Symbology;
use guardbar_codes::ean::{FIRST_DIGIT_PARITY, UPCE_PARITY};

use super::contest::{Contender, Contest};
use super::ends::End;
use super::layout::Shapes;
use super::model::WARP_KNOTS;
use super::refine::{Fit, Refiner};
use super::window::Window;
use crate::Options;
use crate::linear::accept::FitEvidence;
use crate::linear::readers::ean::Number;

/// A fit with this misfit will not become a read, whatever the digits.
pub(super) const HOPELESS_MISFIT: f32 = 1.6;
/// Fits whose cost is within this of the best have their rivals fitted too.
const RIVAL_RANGE: f32 = 25.0;

/// Parameters get so many steps between two changes of digits.
const SETTLING_STEPS: usize = 3;

/// How many valid numbers are fitted as rivals at first, and for a second opinion.
const NEAREST_RIVALS: usize = 3;
const SECOND_RIVALS: usize = 7;

/// Improves parameters and digits in turn until the digits stay.
pub(super) fn settle(refiner: &mut Refiner, window: &Window, start: Fit) -> Fit {
    let fit = refiner.refine(window, start, SETTLING_STEPS);
    change_digits(refiner, window, fit)
}

/// The same for a fit whose parameters have had their first step.
pub(super) fn settle_further(refiner: &mut Refiner, window: &Window, stepped: Fit) -> Fit {
    let fit = refiner.refine(window, stepped, SETTLING_STEPS - 1);
    change_digits(refiner, window, fit)
}

fn change_digits(refiner: &mut Refiner, window: &Window, mut fit: Fit) -> Fit {
    for _ in 0..4 {
        if fit.misfit() > 2.0 * HOPELESS_MISFIT {
            break;
        }
        let shapes = refiner.alternatives(window, &fit).best();
        if shapes == fit.shapes {
            break;
        }
        let next = refiner.refine(window, Fit { shapes, ..fit }, SETTLING_STEPS);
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
    let mut challenged = Vec::new();
    challenge(refiner, &mut fits, &mut challenged);
    let mut contest = Contest::among(refiner, fits.clone(), options)?;
    let (is_narrow, is_strained) = (is_narrow(&contest.evidence), contest.evidence.is_strained_win());
    if is_narrow || is_strained {
        fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        let (window, winner) = fits[0];
        let mut opinions = second_opinions(refiner, window, &winner);
        if is_strained {
            add_nudged_opinions(refiner, window, &winner, &mut opinions);
        }
        let is_beaten = opinions.iter().any(|fit| fit.cost < winner.cost && fit.shapes != winner.shapes);
        fits.extend(opinions.into_iter().map(|fit| (window, fit)));
        if is_beaten {
            challenge(refiner, &mut fits, &mut challenged);
        }
        contest = Contest::among(refiner, fits, options)?;
    }
    if contest.evidence.is_short && contest.evidence.has_a_say() {
        let Contender { window, fit, .. } = &contest.best;
        contest.evidence.piece_advantage = fit.cost - cost_as_piece(refiner, window, fit);
    }
    Some(contest)
}

/// Adds the nearest rivals of the best of `fits` that have not been `challenged` yet.
fn challenge(refiner: &mut Refiner, fits: &mut Vec<(&Window, Fit)>, challenged: &mut Vec<(usize, Shapes)>) {
    // A rival that wins gets its own rivals fitted, up to this many times in all.
    const ROUNDS: usize = 3;
    for _ in 0..ROUNDS {
        fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        let open =
            fits.iter().position(|(window, fit)| !challenged.contains(&(window.layout().index, fit.shapes)));
        let is_near = |fit: &Fit| fit.cost < fits[0].1.cost + RIVAL_RANGE && fit.misfit() < HOPELESS_MISFIT;
        let Some(index) = open.filter(|&index| is_near(&fits[index].1)) else { break };
        let window = fits[index].0;
        let fit = refiner.refine(window, fits[index].1, 4);
        fits[index].1 = fit;
        challenged.push((window.layout().index, fit.shapes));
        for shapes in rivals(refiner, window, &fit, NEAREST_RIVALS) {
            if !fits.iter().any(|&(other, fit)| std::ptr::eq(other, window) && fit.shapes == shapes) {
                fits.push((window, refiner.refine(window, Fit { shapes, ..fit }, 4)));
            }
        }
    }
}

/// Adds fits that start with one stretch of the winner moved aside. Under blur, a few wrong digits
/// that are a module out of place look much like the right ones, and no change of digits alone leads there.
fn add_nudged_opinions(refiner: &mut Refiner, window: &Window, winner: &Fit, opinions: &mut Vec<Fit>) {
    // In modules. An end can be farther out, as it was found in the blur before any digit was.
    const INNER_NUDGE: f32 = 1.0;
    const END_NUDGE: f32 = 2.2;
    let inner = (1..WARP_KNOTS).step_by(2).map(|knot| (knot, INNER_NUDGE));
    let ends = [1, WARP_KNOTS - 2].map(|knot| (knot, END_NUDGE));
    let mut tried = vec![winner.shapes];
    for (knot, modules) in inner.chain(ends).flat_map(|(knot, modules)| [(knot, modules), (knot, -modules)]) {
        let mut nudged = winner.evenly_lit().nudged(knot, modules);
        refiner.evaluate(window, &mut nudged);
        let shapes = refiner.alternatives(window, &nudged).best();
        if !tried.contains(&shapes) {
            tried.push(shapes);
            opinions.push(settle(refiner, window, Fit { shapes, ..nudged }));
        }
    }
}

/// The least cost of the same digits with something other than a guard at one end.
fn cost_as_piece(refiner: &mut Refiner, window: &Window, fit: &Fit) -> f32 {
    let ends = End::OTHERS.into_iter().flat_map(|other| [[other, End::Guard], [End::Guard, other]]);
    ends.map(|ends| refiner.refine(window, Fit { ends, ..*fit }, 5).cost).fold(f32::MAX, f32::min)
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
