//! The family of linear codes: locate → sample → binarize → match → vote → fit → accept.

mod accept;
pub(crate) mod binarize;
mod databar;
mod ends;
mod envelopes;
pub(crate) mod fit;
mod glare;
pub(crate) mod line;
pub(crate) mod locate;
mod margins;
mod outlier;
pub(crate) mod outline;
mod readers;
pub(crate) mod scanline;
mod search;
mod sieve;
mod slant;
mod vote;

use locate::Locator;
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
        let mut context = Context::new(pyramid, *request, &mut self.tools);
        let (regions, streaks) = self.locator.locate(pyramid, search::thinning(request.effort));
        let mut patches = search::scan_regions(&mut context, regions);
        search::fit_patches(&mut context, &mut patches);
        search::scan_again(&mut context, &mut patches);
        search::sweep(&mut context, streaks);
        search::deblur_patches(&mut context, &patches);
        if let Effort::Frame { time, .. } = request.effort {
            self.pools.update(&mut context, &mut patches, time);
        }
        search::report(context, &patches)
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
