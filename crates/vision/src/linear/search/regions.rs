//! Goes through the regions that were located, and scans those that are worth it.

use super::context::Context;
use super::patch::Patch;
use super::{databar, passes, probe};
use crate::linear::locate::Region;

/// Two regions that share this much of each other are one sighting...
const SAME_AREA: f32 = 0.8;
/// ...if the cosine of the angle between them is above this.
const SAME_ANGLE: f32 = 0.995;

/// Reads `regions` with scanlines, and gives the patches in which bars remain unread.
pub(crate) fn scan_regions(context: &mut Context<'_>, mut regions: Vec<Region>) -> Vec<Patch> {
    regions.retain(|region| probe::is_worth_a_look(context, region));
    let is_known =
        |region: &Region| context.request.known.iter().any(|(_, quad)| quad.contains(region.centre));
    regions.sort_by_key(|region| !is_known(region));
    // The known symbols go first. After them, clutter that is likelier must not always use up a frame.
    let known = regions.partition_point(is_known);
    let lead = context.budget.lead(regions.len() - known);
    regions[known..].rotate_left(lead);
    let mut patches: Vec<Patch> = Vec::new();
    for region in regions {
        if context.budget.samples > 0
            && !context.symbols.cover(&region)
            && !patches.iter().any(|patch| is_same_sighting(&patch.region, &region))
            && let Some(patch) = probe::probe(context, region)
            && let Some(unread) = passes::scan(context, patch)
        {
            let calmed = probe::probe_under_ripple(context, &unread);
            patches.push(unread);
            patches.extend(calmed.and_then(|patch| passes::scan(context, patch)));
        }
        // The rows of a stacked DataBar are too low to pass the probe, whose lines may have crossed them.
        databar::collect(context);
    }
    patches
}

fn is_same_sighting(earlier: &Region, later: &Region) -> bool {
    let within = |inner: &Region, outer: &Region| {
        let outer = outer.quad();
        inner.quad().share(|point| outer.contains(point)) >= SAME_AREA
    };
    earlier.centre.distance(later.centre) < later.half_width / 2.0
        && earlier.across.dot(later.across).abs() > SAME_ANGLE
        && within(later, earlier)
        && within(earlier, later)
}
