//! Leads one picture through the stages: which places get which lines and fits, within a budget.

mod addons;
mod bands;
mod budget;
mod candidates;
mod context;
mod databar;
mod hints;
mod passes;
mod patch;
mod pool;
mod probe;
mod regions;
mod report;
mod restoring;
mod strokes;
mod sweep;
mod symbols;
mod tracing;
mod trail;

pub(super) use context::{Context, Tools};
use patch::Patch;
pub(super) use pool::Pools;
pub(super) use report::report;
pub(super) use restoring::restore_patches;
pub(super) use sweep::thinning;
pub(super) use tracing::trace_line;

use super::locate::{Region, Streak};

/// Reads what it can, the cheap ways first, and gives the patches in which bars were left unread at first.
pub(super) fn everywhere(
    context: &mut Context<'_>,
    regions: Vec<Region>,
    streaks: Vec<Streak>,
) -> Vec<Patch> {
    let mut patches = regions::scan_regions(context, regions);
    bands::fit_patches(context, &mut patches);
    passes::scan_again(context, &mut patches);
    sweep::sweep(context, streaks);
    databar::deblur_patches(context, &patches);
    databar::sift(context);
    patches
}
