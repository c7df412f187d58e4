//! Stage 6: reads EAN and UPC from grey levels, where blur has left nothing to threshold.
//!
//! A [`Band`] is averaged along the bars. `spans` proposes where a symbol begins and ends in it,
//! `search` finds the rough geometry, and `refine` fits a `model` of the blurred bars, in turns
//! with the digits that the `trellis` finds cheapest. The best valid numbers are then each fitted
//! in their own right, and [`Evidence`] says how clearly one won.

mod alternatives;
mod band;
mod claim;
pub(crate) mod code128;
mod envelopes;
mod evidence;
mod gaps;
mod layout;
mod lighting;
mod matched;
mod model;
mod newton;
mod prior;
mod refine;
mod rendering;
mod rivals;
mod search;
mod spans;
mod tables;
mod tracing;
mod trellis;
mod window;

pub(crate) use band::Band;
pub(crate) use claim::{Claim, check};
pub(crate) use evidence::Evidence;
use lighting::Lighting;
use refine::Fit;
pub(crate) use refine::Refiner;
use rivals::{compare, settle};
use search::Guess;
use spans::Span;
pub(crate) use spans::likeliest_spans;
use window::Window;

use crate::Options;

/// Only a span with this merit is tried in the second light when nothing came near in the first.
const CLEAR_MERIT: f32 = 16.0;
/// A search is about this much work, counted in renderings.
const SEARCH_WORK: u32 = 7;
/// Real symbols score above this on the coarse grid, and above the second figure after climbing.
const MIN_GRID_SCORE: f32 = 0.6;
const MIN_SCORE: f32 = 0.7;
const MIN_SHORT_SCORE: f32 = 0.8;
/// The most geometries refined for one span, and how far their score may fall short of the best.
const MAX_GUESSES: usize = 3;
const SCORE_RANGE: f32 = 0.05;
/// A fit with this misfit is so close that no other span or geometry will do better.
const CLOSE_MISFIT: f32 = 0.4;
/// A win of this strength could be believed, but is narrow enough to be checked from a fresh start.
const NARROW_WIN: std::ops::Range<f32> = 25.0..100.0;

/// The evidence for the best number in any of `spans`, read either way.
pub(crate) fn read(
    refiner: &mut Refiner,
    band: &Band,
    spans: &[Span],
    options: &Options,
) -> Option<Evidence> {
    let windows: Vec<[Window; 2]> =
        spans.iter().map(|span| [*span, span.reversed()].map(|span| Window::new(band, span))).collect();
    let fits = first_fits(refiner, &windows);
    compare(refiner, fits, |evidence| NARROW_WIN.contains(&evidence.strength()), options)
}

/// A fit for each promising geometry of the `windows`, until one is close.
fn first_fits<'a>(refiner: &mut Refiner, windows: &'a [[Window; 2]]) -> Vec<(&'a Window, Fit)> {
    let mut fits = Vec::new();
    // More modules can imitate more, so a short symbol need not score as well as an EAN-13.
    let mut scores_to_reach = [MIN_SCORE, MIN_SHORT_SCORE];
    for (rank, both_ways) in windows.iter().enumerate() {
        let is_short = both_ways[0].layout().is_short();
        let to_reach = &mut scores_to_reach[usize::from(is_short)];
        for lighting in [Lighting::Uneven, Lighting::Even] {
            // Only the likeliest span gets a second try, in the other light.
            let deserves_second_try =
                rank == 0 && (!fits.is_empty() || both_ways[0].span.merit >= CLEAR_MERIT);
            if lighting == Lighting::Even && !deserves_second_try {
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
                let fit = settle(refiner, window, Fit::start(window, guess.shapes, guess.blur, place));
                fits.push((window, fit));
                if fit.misfit() < CLOSE_MISFIT && !is_short {
                    return fits;
                }
            }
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
