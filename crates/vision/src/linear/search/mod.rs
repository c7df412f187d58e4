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
mod strokes;
mod sweep;
mod symbols;
mod tracing;
mod trail;

pub(super) use bands::fit_patches;
pub(super) use context::{Context, Tools};
pub(super) use databar::deblur_patches;
pub(super) use passes::scan_again;
pub(super) use pool::Pools;
pub(super) use regions::scan_regions;
pub(super) use report::report;
pub(super) use sweep::{sweep, thinning};
pub(super) use tracing::trace_line;
