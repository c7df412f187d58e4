//! The family of linear codes: locate → sample → binarize → match → vote → fit → restore → accept.

pub(crate) mod accept;
pub(crate) mod band;
pub(crate) mod binarize;
mod databar;
mod ends;
mod envelopes;
mod fan_search;
pub(crate) mod fit;
mod glare;
pub(crate) mod line;
pub(crate) mod locate;
mod margins;
mod outlier;
pub(crate) mod outline;
mod readers;
mod restore;
pub(crate) mod scanline;
mod search;
mod sieve;
mod slant;
mod upright;
mod vote;

use fan_search::FanSearch;
use locate::{Locator, Places};
use search::{Context, Pools, Tools};

use crate::find::{Effort, Finds, Request};
use crate::pyramid::Pyramid;
use crate::{LineTrace, Options, Point};

/// Finds and reads linear codes. It keeps its buffers, and in video the bars that it is pooling.
#[derive(Default)]
pub(crate) struct Family {
    locator: Locator,
    tools: Tools,
    pools: Pools,
}

impl Family {
    pub fn find(&mut self, pyramid: &Pyramid<'_>, request: &Request<'_>) -> Finds {
        if !request.options.wants_any(guardbar_codes::Family::Linear) {
            return Finds::default();
        }
        let mut fans = Vec::new();
        let Places { regions, streaks } =
            self.locator.locate(pyramid, search::thinning(request.effort), Some(&mut fans));
        let mut context = Context::new(pyramid, *request, &mut self.tools);
        let mut patches = search::everywhere(&mut context, regions, streaks);
        // Not in a fan, whose redrawing makes the blur differ along the symbol.
        search::restore_patches(&mut context, &mut patches);
        if let Effort::Frame { time, .. } = request.effort {
            self.pools.update(&mut context, &mut patches, time);
        }
        let claims = context.claims();
        let finds = search::report(context, &patches);
        FanSearch { pyramid, request, finds, claims }.go_through(fans, &mut self.locator, &mut self.tools)
    }

    pub fn trace_line(
        &mut self,
        pyramid: &Pyramid<'_>,
        from: Point,
        to: Point,
        options: &Options,
    ) -> LineTrace {
        search::trace_line(&mut self.tools.reader, pyramid, from, to, options)
    }
}
