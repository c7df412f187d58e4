//! Stage 6: reads EAN and UPC from grey levels, where blur has left nothing to threshold.
//!
//! A [`Band`] is averaged along the bars. `spans` proposes where a symbol begins and ends in it,
//! `search` finds the rough geometry, and `refine` fits a `model` of the blurred bars, in turns
//! with the digits that the `trellis` finds cheapest. The best valid numbers are then each fitted
//! in their own right, and [`Evidence`] says how clearly one won.

mod band;
pub(crate) mod code128;
mod evidence;
mod layout;
mod lighting;
mod matched;
mod model;
mod refine;
mod search;
mod spans;
mod tables;
mod trellis;
mod window;

pub(crate) use band::Band;
pub(crate) use evidence::Evidence;
use guardbar_codes::Symbology;
use guardbar_codes::ean::{FIRST_DIGIT_PARITY, UPCE_PARITY};
use layout::{Layout, Shapes};
use lighting::Lighting;
use refine::Fit;
pub(crate) use refine::Refiner;
pub(crate) use spans::Span;
use window::Window;

use crate::Options;
use crate::readers::ean::Number;

/// The most spans searched in one band, and how far their merit may fall short of the best.
const MAX_SPANS: usize = 3;
const MERIT_RANGE: f32 = 4.0;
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
/// A fit with this misfit is so close that no other span or geometry will do better...
const CLOSE_MISFIT: f32 = 0.4;
/// ...and one with this will not become a read, whatever the digits.
const HOPELESS_MISFIT: f32 = 1.6;
/// Fits whose cost is within this of the best have their rivals fitted too.
const RIVAL_RANGE: f32 = 25.0;

/// How many valid numbers are fitted as rivals at first, and for a second opinion.
const NEAREST_RIVALS: usize = 3;
const SECOND_RIVALS: usize = 7;
/// A win of this strength could be believed, but is narrow enough to be checked from a fresh start.
const NARROW_WIN: std::ops::Range<f32> = 25.0..100.0;

/// The likeliest spans of a band, in which bars were seen at the samples `core` with runs of
/// about `run` samples. With `faint`, paler ink counts as the ends.
pub(crate) fn spans(
    band: &Band,
    core: std::ops::Range<usize>,
    run: f32,
    faint: bool,
    options: &Options,
) -> Vec<Span> {
    let mut spans =
        spans::find(band, core, run, if faint { spans::FAINT_INK_LEVEL } else { spans::INK_LEVEL }, options);
    let Some(&best) = spans.first() else { return spans };
    // The likeliest ends are tried as every layout, and the other colour of ink gets one try.
    let other_ink = spans.iter().position(|span| {
        span.light_on_dark != best.light_on_dark && span.merit > best.merit - MERIT_RANGE - 1.0
    });
    let has_best_ends = |span: &Span| {
        span.light_on_dark == best.light_on_dark
            && (span.start - best.start).abs().max((span.end - best.end).abs()) < 2.0 * best.module()
    };
    let is_kept = |(rank, span): &(usize, Span)| {
        (*rank < MAX_SPANS && span.merit > best.merit - MERIT_RANGE)
            || has_best_ends(span)
            || other_ink == Some(*rank)
    };
    spans = spans.into_iter().enumerate().filter(is_kept).map(|(_, span)| span).collect();
    spans
}

/// The evidence for the best number in any of `spans`, read either way.
pub(crate) fn read(
    refiner: &mut Refiner,
    band: &Band,
    spans: &[Span],
    options: &Options,
) -> Option<Evidence> {
    let windows: Vec<[Window; 2]> =
        spans.iter().map(|span| [*span, span.reversed()].map(|span| Window::new(band, span))).collect();
    let mut fits: Vec<(&Window, Fit)> = Vec::new();
    // More modules can imitate more, so a short symbol need not score as well as an EAN-13.
    let mut scores_to_reach = [MIN_SCORE, MIN_SHORT_SCORE];
    // The likeliest span gets a second try, in the other light.
    let tries = windows.iter().enumerate().flat_map(|(rank, both_ways)| {
        [Lighting::Uneven, Lighting::Even]
            .into_iter()
            .take(if rank == 0 { 2 } else { 1 })
            .map(move |lighting| (both_ways, lighting))
    });
    'spans: for (both_ways, lighting) in tries {
        if lighting == Lighting::Even && fits.is_empty() && both_ways[0].span.merit < CLEAR_MERIT {
            continue;
        }
        refiner.work += 2 * SEARCH_WORK;
        let to_reach = &mut scores_to_reach[usize::from(both_ways[0].layout().is_short())];
        let enough = *to_reach;
        let guesses = both_ways.iter().flat_map(|window| {
            search::guesses(window, lighting, enough - (MIN_SCORE - MIN_GRID_SCORE))
                .into_iter()
                .map(move |guess| (window, guess))
        });
        let mut guesses: Vec<_> = guesses.collect();
        guesses.sort_by(|a, b| b.1.score.total_cmp(&a.1.score));
        // The best of the other direction comes second, so that one direction cannot take every place.
        if let Some(other) = guesses.iter().position(|(window, _)| !std::ptr::eq(*window, guesses[0].0)) {
            guesses[1..=other].rotate_right(1);
        }
        *to_reach = guesses.first().map_or(enough, |(_, best)| enough.max(best.score - SCORE_RANGE));
        for (window, guess) in
            guesses.into_iter().take(MAX_GUESSES).filter(|(_, guess)| guess.score >= *to_reach)
        {
            let start = Fit::start(window, guess.shapes, guess.blur, |module| {
                guess.place(module, window.layout().modules)
            });
            let fit = settle(refiner, window, start);
            fits.push((window, fit));
            if fit.misfit() < CLOSE_MISFIT && !window.layout().is_short() {
                break 'spans;
            }
        }
    }
    compare(refiner, fits, options)
}

/// Tests what a scanline read against the grey levels of a band around it. `places` are the
/// samples at which each digit begins, and `ends` those of the symbol.
pub(crate) fn check(refiner: &mut Refiner, band: &Band, read: &Claim, options: &Options) -> Option<Evidence> {
    // A scanline has read it, so the blur is slight.
    const BLUR: f32 = 0.55;
    let layout = Layout::with_digits(read.shapes.len())?;
    let [start, end] = read.ends;
    let window = Window::new(
        band,
        Span { layout, start, end, quiet: read.quiet, light_on_dark: read.light_on_dark, merit: 0.0 },
    );
    let digits = layout.slots.iter().zip(&read.places).map(|(slot, &place)| (slot.module as f32, place));
    let known: Vec<(f32, f32)> =
        [(0.0, start)].into_iter().chain(digits).chain([(layout.modules as f32, end)]).collect();
    let place = |module: f32| {
        let next = known.partition_point(|(known, _)| *known < module).clamp(1, known.len() - 1);
        let ((from, first), (to, last)) = (known[next - 1], known[next]);
        window.sample_at(first + (last - first) * (module - from) / (to - from))
    };
    let mut shapes = Shapes::default();
    shapes[..read.shapes.len()].copy_from_slice(&read.shapes);
    let claimed = refiner.refine(&window, Fit::start(&window, shapes, BLUR, place), 5);
    let settled = settle(refiner, &window, claimed);
    compare(refiner, vec![(&window, claimed), (&window, settled)], options)
}

/// A scanline's read of EAN or UPC, in samples of its line.
#[derive(Debug, Clone)]
pub(crate) struct Claim {
    pub shapes: Vec<u8>,
    /// Where each digit begins.
    pub places: Vec<f32>,
    pub ends: [f32; 2],
    pub quiet: [f32; 2],
    pub light_on_dark: bool,
}

/// Improves parameters and digits in turn until the digits stay.
fn settle(refiner: &mut Refiner, window: &Window, start: Fit) -> Fit {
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

/// Fits the nearest rivals of the best of `fits`, valid and not, and weighs them all.
fn compare<'a>(
    refiner: &mut Refiner,
    mut fits: Vec<(&'a Window, Fit)>,
    options: &Options,
) -> Option<Evidence> {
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
    let evidence = Evidence::weigh(refiner, fits.clone(), options)?;
    if !NARROW_WIN.contains(&evidence.strength()) {
        return Some(evidence);
    }
    fits.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
    let (window, winner) = fits[0];
    fits.extend(second_opinions(refiner, window, &winner).into_iter().map(|fit| (window, fit)));
    Evidence::weigh(refiner, fits, options)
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
