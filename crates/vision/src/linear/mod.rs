//! The family of linear codes: locate → sample → binarize → match → vote → fit → accept.

pub(crate) mod fit;
pub(crate) mod locate;
pub(crate) mod outline;
mod pool;
pub(crate) mod readers;
pub(crate) mod runs;
pub(crate) mod scanline;
mod survey;
mod vote;

use locate::Locator;
use pool::Pools;
use survey::{Brief, Survey, Tools};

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
        let regions = self.locator.locate(pyramid);
        let brief = Brief::new(request, pyramid.full().pixels.len());
        let mut survey = Survey::run(pyramid, regions, request.options, &mut self.tools, brief);
        if let Effort::Frame { time, .. } = request.effort {
            self.pools.update(&mut survey, time);
        }
        survey.finds(request.detail)
    }

    pub fn trace_line(
        &mut self,
        pyramid: &Pyramid<'_>,
        from: Point,
        to: Point,
        options: &Options,
    ) -> LineTrace {
        survey::trace_line(&mut self.tools.reader, pyramid, from, to, options)
    }
}
