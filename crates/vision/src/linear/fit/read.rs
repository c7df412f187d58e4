//! Fits the likeliest spans of a band in which no number is known.

use super::contest::Contest;
use super::lighting::Lighting;
use super::refine::{Fit, Refiner};
use super::rivals::{HOPELESS_MISFIT, compare, settle_further};
use super::search::{self, Guess};
use super::spans::Span;
use super::window::Window;
use crate::Options;
use crate::linear::accept::FitEvidence;
use crate::linear::band::Band;

/// Only a span with this score is tried in the second light when nothing came near in the first.
const CLEAR_SPAN_SCORE: f32 = 16.0;
/// A search is about this much work, counted in renderings.
const SEARCH_WORK: u32 = 7;
/// Real symbols score above this on the coarse grid...
const MIN_GRID_SCORE: f32 = 0.6;
/// ...and above these after climbing.
const MIN_SCORE: f32 = 0.7;
const MIN_SHORT_SCORE: f32 = 0.8;
/// The most geometries refined for one span, and how far their score may fall short of the best.
const MAX_GUESSES: usize = 3;
const SCORE_RANGE: f32 = 0.05;
/// A fit with this misfit is so close that no other span or geometry will do better.
const CLOSE_MISFIT: f32 = 0.4;

/// After one step, true fits seldom have a residual over 0.115 or a misfit over 2.9. Most fits of print have more.
const MAX_FIRST_RESIDUAL: f32 = 0.14;
const MAX_FIRST_MISFIT: f32 = 3.3;

/// The contest of the best numbers in any of `spans`, read either way.
pub(crate) fn read(refiner: &mut Refiner, band: &Band, spans: &[Span], options: &Options) -> Option<Contest> {
    let windows: Vec<[Window; 2]> =
        spans.iter().map(|span| [*span, span.reversed()].map(|span| Window::new(band, span))).collect();
    let fits = first_fits(refiner, &windows);
    compare(refiner, fits, FitEvidence::is_narrow_win, options)
}

/// A fit for each promising geometry of the `windows`, until one is close.
fn first_fits<'a>(refiner: &mut Refiner, windows: &'a [[Window; 2]]) -> Vec<(&'a Window, Fit)> {
    let (mut fits, mut unsettled) = (Vec::new(), Vec::new());
    // More modules can imitate more, so a short symbol need not score as well as an EAN-13.
    let mut scores_to_reach = [MIN_SCORE, MIN_SHORT_SCORE];
    for (rank, both_ways) in windows.iter().enumerate() {
        let is_short = both_ways[0].layout().is_short();
        let to_reach = &mut scores_to_reach[usize::from(is_short)];
        for (tries, lighting) in Lighting::likeliest(&both_ways[0]).into_iter().enumerate() {
            // Only the likeliest span gets a second try, in the other light.
            let deserves_second_try =
                rank == 0 && (!fits.is_empty() || both_ways[0].span.score >= CLEAR_SPAN_SCORE);
            if tries > 0 && !deserves_second_try {
                break;
            }
            refiner.work += 2 * SEARCH_WORK;
            let guesses = ranked_guesses(both_ways, lighting, *to_reach - (MIN_SCORE - MIN_GRID_SCORE));
            if let Some((_, best)) = guesses.first() {
                *to_reach = to_reach.max(best.score - SCORE_RANGE);
            }
            for (window, guess) in
                guesses.into_iter().take(MAX_GUESSES).filter(|(_, guess)| guess.score >= *to_reach)
            {
                let place = |module| guess.place(module, window.layout().modules);
                let mut fit = refiner.refine(window, Fit::start(window, guess.shapes, guess.blur, place), 1);
                if fit.residual <= MAX_FIRST_RESIDUAL && fit.misfit() <= MAX_FIRST_MISFIT {
                    fit = settle_further(refiner, window, fit);
                } else {
                    unsettled.push(fits.len());
                }
                fits.push((window, fit));
                if fit.misfit() < CLOSE_MISFIT && !is_short {
                    return fits;
                }
            }
        }
    }
    // A poor start is no read, but it may be the rival that prevents a wrong one.
    if fits.iter().any(|(_, fit)| fit.misfit() < HOPELESS_MISFIT) {
        for index in unsettled {
            let (window, fit) = &mut fits[index];
            *fit = settle_further(refiner, window, *fit);
        }
    }
    fits
}

/// The guesses for both directions of a span, best first. The best of the other direction comes
/// second, so that one direction cannot take every place.
fn ranked_guesses(both_ways: &[Window; 2], lighting: Lighting, at_least: f32) -> Vec<(&Window, Guess)> {
    let mut guesses = Vec::new();
    for window in both_ways {
        guesses.extend(search::guesses(window, lighting, at_least).into_iter().map(|guess| (window, guess)));
    }
    guesses.sort_by(|a, b| b.1.score.total_cmp(&a.1.score));
    if let Some(other) = guesses.iter().position(|(window, _)| !std::ptr::eq(*window, guesses[0].0)) {
        guesses[1..=other].rotate_right(1);
    }
    guesses
}
