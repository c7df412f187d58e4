//! Undoes two faults of printing in runs that were cut at the mid-grey.

use super::runs::Runs;

/// A run under this share of the usual narrow one of its colour is a dead dot or a speck.
const SLIVER: f32 = 0.56;
/// A third or more of a symbol's runs are narrow, so the run at this share of the ranking is.
const NARROW_RANK: f32 = 0.25;
/// Fewer runs make no symbol that is worth repairing.
const MIN_RUNS: usize = 24;
/// A row of a stacked DataBar has a few less, and is snapped by itself.
const MIN_SNAPPED_RUNS: usize = 20;
/// In a picture scaled without smoothing, each width is within this of a whole number of pixels.
const WHOLE_PIXELS: f32 = 0.15;
/// From three pixels a module on, rounding misleads no reader.
const MAX_NARROW_PIXELS: i32 = 2;
/// A run of more than so many narrowest ones is a margin: in a DataBar, whose finders have runs of nine
/// modules, and failing that in any other symbol.
const MARGIN_RUNS: [i32; 2] = [18, 7];
/// A module of fewer pixels would explain any widths.
const MIN_MODULE: f32 = 1.08;
/// The search for a grid gives up after this many steps. One that exists takes a few for each run.
const MAX_STEPS: usize = 3000;

/// Joins the neighbours of each sliver, the light ones first: a thermal printer's dead dot leaves a
/// white line in a bar, and what is left of the bar may be slivers too. Says whether there were any.
pub(super) fn drop_slivers(runs: &mut Runs) -> bool {
    let before = runs.count();
    for dark in [false, true] {
        if runs.count() < MIN_RUNS {
            break;
        }
        let first = if runs.is_dark(1) == dark { 1 } else { 2 };
        let mut widths: Vec<f32> = runs.widths().skip(first).step_by(2).collect();
        let rank = (NARROW_RANK * widths.len() as f32) as usize;
        let narrow = *widths.select_nth_unstable_by(rank, f32::total_cmp).1;
        for run in (first..runs.count() - 1).step_by(2).rev() {
            if runs.edges[run + 1] - runs.edges[run] < SLIVER * narrow {
                runs.edges.drain(run..run + 2);
                runs.levels.drain(run - 1..=run);
            }
        }
    }
    runs.count() < before
}

/// Moves edges that were rounded to pixels back to the grid of modules that they came from, in the
/// longest stretch without a margin. `pixel` is in samples. Says whether there is a grid of this `rank`.
pub(super) fn snap_to_modules(runs: &mut Runs, pixel: f32, rank: u8) -> bool {
    let whole = |width: f32| {
        ((width / pixel).round() as i32, (width / pixel - (width / pixel).round()).abs() < WHOLE_PIXELS)
    };
    let widths: Vec<(usize, (i32, bool))> = runs.widths().map(whole).enumerate().collect();
    let Some(inner) = widths.get(1..widths.len().saturating_sub(1)) else { return false };
    let narrow = inner.iter().map(|(_, (pixels, _))| *pixels).min().unwrap_or(0);
    if !(1..=MAX_NARROW_PIXELS).contains(&narrow) {
        return false;
    }
    let on_a_grid = |margin: i32| {
        let stretches = inner.split(|(_, (pixels, is_whole))| !is_whole || *pixels > margin * narrow);
        let stretch = stretches
            .max_by_key(|stretch| stretch.len())
            .filter(|stretch| stretch.len() >= MIN_SNAPPED_RUNS)?;
        let pixels: Vec<i32> = stretch.iter().map(|(_, (pixels, _))| *pixels).collect();
        // Widths that are all even were not rounded.
        pixels.iter().find(|pixels| *pixels % 2 == 1)?;
        Some((stretch[0].0, grid(&pixels, MIN_MODULE.max(narrow as f32)..(narrow + 1) as f32, rank)?))
    };
    let Some((first, modules)) = MARGIN_RUNS.into_iter().find_map(on_a_grid) else { return false };
    let last = modules.len() - 1;
    let edges = &mut runs.edges[first..][..modules.len()];
    let (start, module) = (edges[0], (edges[last] - edges[0]) / modules[last] as f32);
    edges.iter_mut().zip(modules).for_each(|(edge, modules)| *edge = start + module * modules as f32);
    true
}

/// The module at which each edge lies, if one width of module within `sizes` explains all `widths`;
/// the first `rank` answers are passed over.
/// Rounding moves each edge by up to half a pixel, so every two edges must be right to within one.
fn grid(widths: &[i32], sizes: std::ops::Range<f32>, mut rank: u8) -> Option<Vec<i32>> {
    let sums = widths.iter().scan(0, |sum, width| Some(std::mem::replace(sum, *sum + width) + width));
    let places: Vec<i32> = [0].into_iter().chain(sums).collect();
    let mut modules = Vec::new();
    // Each entry is an edge, its module, and the sizes that the edges up to it allow.
    let mut open = vec![(0, 0, sizes)];
    for _ in 0..MAX_STEPS {
        let (edge, module, sizes) = open.pop()?;
        modules.truncate(edge);
        modules.push(module);
        let Some(&width) = widths.get(edge) else {
            if rank == 0 {
                return Some(modules);
            }
            rank -= 1;
            continue;
        };
        // The fewest modules are tried first: a larger module explains fewer widths by chance.
        for next in (1..=width).rev().map(|count| module + count) {
            let allowed = places.iter().zip(&modules).fold(sizes.clone(), |sizes, (place, module)| {
                let (pixels, modules) = ((places[edge + 1] - place) as f32, (next - module) as f32);
                sizes.start.max((pixels - 1.0) / modules)..sizes.end.min((pixels + 1.0) / modules)
            });
            if !allowed.is_empty() {
                open.push((edge + 1, next, allowed));
            }
        }
    }
    None
}
