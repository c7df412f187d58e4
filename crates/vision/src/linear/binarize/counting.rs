//! Counts the modules of each run against one grid that goes along the whole symbol.
//!
//! A reader takes the module from one character, and so is lost where edges are off by a third of a module or the
//! module changes within a character. Here the likeliest few ways of counting are followed from edge to edge.

use std::ops::Range;

use super::grid_filter::{Grid, GridFilter};
use super::runs::{Counted, Runs};
use crate::geometry::median;

/// The shortest symbol that is worth counting has this many runs, and none has as many as that.
const RUNS: Range<usize> = 23..600;
/// No run within a symbol has more modules.
const MAX_MODULES: u8 = 4;
/// A run of this many mean ones is a margin. That is about six modules.
const MARGIN_RUNS: f32 = 3.6;
/// The modules of the mean run in the various symbologies. A count starts from each...
const MEAN_RUNS: [f32; 4] = [1.3, 1.55, 1.85, 2.2];
/// ...and is dropped where the mean run would have fewer or more than these.
const LOCAL_MEAN_RUN: Range<f32> = 0.7..4.0;
/// So many counts are followed.
const COUNTS: usize = 8;
/// A finer grid suits any edges better, so each module costs this much of the logarithm of a count's likelihood.
const MODULE_COST: f32 = 1.4;
/// Counts from different starts may be alike in their first runs, so only after so many is one of them dropped.
const SETTLING_RUNS: usize = 3;
/// There is no grid if the squared surprises add up to more than this for each edge, and this in all.
const MAX_SURPRISE: f32 = 2.0;
const SPARE_SURPRISE: f32 = 30.0;
/// The module at each end is measured over this many runs.
const END_RUNS: usize = 6;
/// Counted widths match their patterns perfectly, right or not. So their clarity is this where two counts tie, and
/// rises by this for each factor of e by which one is likelier...
const CLARITY_OF_A_TIE: f32 = 0.5;
const CLARITY_OF_LEAD: f32 = 0.1;
/// ...up to this, at which the fit, the templates and every guard for soft lines still have their say.
const MAX_CLARITY: f32 = 0.65;

/// One way of counting the runs so far.
#[derive(Clone, Copy)]
struct Count {
    filter: GridFilter,
    /// The negative logarithm of its likelihood.
    cost: f32,
    surprises: f32,
    /// The modules of the latest runs less one, as digits to the base `MAX_MODULES`.
    latest: u64,
}

impl Count {
    #[inline(always)]
    fn continued(mut self, edge: f32, modules: u8) -> Self {
        let surprise = self.filter.take_in(edge, modules.into());
        self.cost += surprise.cost + MODULE_COST * f32::from(modules);
        self.surprises += surprise.squared;
        self.latest = self.latest.wrapping_mul(MAX_MODULES.into()) + u64::from(modules - 1);
        self
    }
}

/// What a count added to which earlier one.
#[derive(Clone, Copy, Default)]
struct Link {
    before: u8,
    modules: u8,
}

/// The widths of `runs`, counted in the longest stretch without a margin. `None` if no such `grid` suits that.
pub(super) fn count_modules(runs: &Runs, grid: Grid) -> Option<Counted> {
    let stretch = longest_stretch(runs)?;
    let edges = &runs.edges[stretch.start..=stretch.end];
    let (modules, lead) = likeliest(edges, grid)?;
    let module_of =
        |runs: Range<usize>| (edges[runs.end] - edges[runs.start]) / modules[runs].iter().sum::<f32>();
    let count = modules.len();
    let [whole, first, last] = [0..count, 0..END_RUNS, count - END_RUNS..count].map(module_of);
    // A margin keeps its width in the modules beside it.
    let counted = runs.widths().enumerate().map(|(run, width)| match run.checked_sub(stretch.start) {
        None => width / first,
        Some(run) => modules.get(run).copied().unwrap_or(width / last),
    });
    Some(Counted {
        widths: counted.map(|modules| modules * whole).collect(),
        clarity: (CLARITY_OF_A_TIE + CLARITY_OF_LEAD * lead).min(MAX_CLARITY),
    })
}

/// It is `None` unless it could be a symbol, which begins and ends with a bar.
fn longest_stretch(runs: &Runs) -> Option<Range<usize>> {
    let widths: Vec<f32> = runs.widths().collect();
    let inner = widths.get(1..widths.len().saturating_sub(1)).filter(|inner| inner.len() >= RUNS.start)?;
    let blank = f32::from(MAX_MODULES) * median(&mut inner.to_vec());
    let usual = inner.iter().filter(|&&width| width < blank);
    let margin = MARGIN_RUNS * usual.clone().sum::<f32>() / usual.count() as f32;
    let stretches = inner.split(|&width| width > margin).scan(1, |next, stretch| {
        let first = std::mem::replace(next, *next + stretch.len() + 1);
        Some(first..first + stretch.len())
    });
    stretches.max_by_key(Range::len).filter(|stretch| RUNS.contains(&stretch.len()) && stretch.len() % 2 == 1)
}

/// The modules between `edges`, and the logarithm of how many times likelier they are than any others.
fn likeliest(edges: &[f32], grid: Grid) -> Option<(Vec<f32>, f32)> {
    let mean_run = (edges[edges.len() - 1] - edges[0]) / (edges.len() - 1) as f32;
    let start = |modules: f32| Count {
        filter: GridFilter::new(grid, edges[0], mean_run / modules),
        cost: 0.0,
        surprises: 0.0,
        latest: 0,
    };
    let (mut counts, mut next, mut order) = (MEAN_RUNS.map(start).to_vec(), Vec::new(), Vec::new());
    let mut history = vec![[Link::default(); COUNTS]; edges.len() - 1];
    for (run, (&edge, links)) in edges[1..].iter().zip(&mut history).enumerate() {
        let max_surprises = MAX_SURPRISE * run as f32 + SPARE_SURPRISE;
        next.clear();
        for (before, count) in (0..).zip(&counts) {
            let fewer = (count.filter.modules_to(edge) as u8).clamp(1, MAX_MODULES - 1);
            for modules in [fewer, fewer + 1] {
                next.push((count.continued(edge, modules), Link { before, modules }));
            }
        }
        order.clear();
        order.extend(
            (0..)
                .zip(&next)
                .filter(|(_, (count, _))| LOCAL_MEAN_RUN.contains(&(mean_run / count.filter.module())))
                .map(|(index, (count, _))| (count.cost, index)),
        );
        order.sort_unstable_by(|a: &(f32, usize), b| a.0.total_cmp(&b.0));
        counts.clear();
        for (count, link) in order.iter().map(|&(_, index)| &next[index]) {
            let is_new = run < SETTLING_RUNS || counts.iter().all(|likelier| likelier.latest != count.latest);
            if is_new && counts.len() < COUNTS {
                links[counts.len()] = *link;
                counts.push(*count);
            }
        }
        counts.first().filter(|best| best.surprises <= max_surprises)?;
    }
    let (mut modules, mut at) = (vec![0.0; history.len()], 0);
    for (modules, links) in modules.iter_mut().zip(&history).rev() {
        (at, *modules) = (links[at].before.into(), links[at].modules.into());
    }
    Some((modules, counts.get(1)?.cost - counts[0].cost))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts 59 random runs between margins, of which `place` gives each edge's from its module.
    fn is_counted_right(seed: u64, grid: Grid, place: impl Fn(f32) -> f32) -> bool {
        let mut random = fastrand::Rng::with_seed(seed);
        let bars = Vec::from_iter((0..59).map(|_| [1.0, 1.0, 1.0, 2.0, 2.0, 3.0][random.usize(..6)]));
        let ends = [&[0.0, 15.0], &bars[..], &[15.0]].concat().into_iter().scan(0.0, |sum, width| {
            *sum += width;
            Some(place(*sum))
        });
        count_modules(&Runs { edges: ends.collect(), ..Runs::default() }, grid).is_some_and(|counted| {
            let widths = &counted.widths[1..=bars.len()];
            let module = widths.iter().sum::<f32>() / bars.iter().sum::<f32>();
            counted.clarity <= MAX_CLARITY
                && widths.iter().zip(&bars).all(|(width, bar)| (width / module - bar).abs() < 0.01)
        })
    }

    #[test]
    fn each_grid_mostly_undoes_its_own_fault_and_not_the_other() {
        let rounded = |module: f32| 2.3 * (1.7 * module).round();
        let creased = |module: f32| 3.0 * (module + 1.2 * (module / 5.0).sin());
        let right =
            |grid, place: fn(f32) -> f32| (0..40).filter(|&seed| is_counted_right(seed, grid, place)).count();
        let [stiff, supple] =
            [Grid::Stiff, Grid::Supple].map(|grid| (right(grid, rounded), right(grid, creased)));
        assert!(stiff.0 >= 30 && stiff.1 <= 4, "{stiff:?}");
        assert!(supple.0 <= 10 && supple.1 >= 30, "{supple:?}");
    }

    #[test]
    fn too_few_runs_and_runs_of_no_width_have_no_count() {
        for edges in [vec![], vec![0.0, 9.0], vec![4.0; 40], Vec::from_iter((0..12).map(|edge| edge as f32))]
        {
            assert!(count_modules(&Runs { edges, ..Runs::default() }, Grid::Supple).is_none());
        }
    }
}
