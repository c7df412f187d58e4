//! Searches each unread fan afresh, as a picture of its own in which the bars are upright.

use super::accept::{self, Winner};
use super::locate::{Fan, Locator, Places};
use super::search::{self, Context, Tools};
use super::upright::Upright;
use crate::Content;
use crate::find::{Effort, Find, Finds, Request};
use crate::geometry::Quad;
use crate::pyramid::{Pyramid, PyramidBuffers};

/// Each has the budget of a whole picture, so no more than this many may show nothing.
const IN_VAIN_IN_FRAME: usize = 1;
const IN_VAIN_IN_STILL: usize = 4;
/// One that takes more pixels than its picture has, and than this, is left to a coarser level.
const FEW_PIXELS: usize = 500_000;

pub(super) struct FanSearch<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub request: &'a Request<'a>,
    pub finds: Finds,
    /// What lines have read in the searches so far. A further search must not be a way round their votes.
    pub claims: Vec<(Content, Quad)>,
}

impl FanSearch<'_> {
    /// Its finds, and what the `fans` add to them.
    pub fn go_through(mut self, fans: Vec<Fan>, locator: &mut Locator, tools: &mut Tools) -> Finds {
        let is_frame = matches!(self.request.effort, Effort::Frame { .. });
        let mut patience = if is_frame { IN_VAIN_IN_FRAME } else { IN_VAIN_IN_STILL };
        let max_pixels = self.pyramid.full().pixels.len().max(FEW_PIXELS);
        for fan in self.in_turn(fans) {
            let (upright, before) = (Upright::around(fan), self.finds.read.len());
            if patience > 0 && !self.is_read(&fan) && upright.pixels() <= max_pixels {
                self.search(&upright, locator, tools);
                patience -= usize::from(self.finds.read.len() == before);
            }
        }
        self.finds
    }

    /// The likeliest first. In video the fans at a known symbol lead, and the rest take turns.
    fn in_turn(&self, mut fans: Vec<Fan>) -> Vec<Fan> {
        fans.sort_by(|a, b| b.score.total_cmp(&a.score));
        if let Effort::Frame { number, .. } = self.request.effort {
            fans.retain(|fan| !self.is_read(fan));
            let lead = number % fans.len().max(1);
            fans.rotate_left(lead);
            fans.sort_by_key(|fan| {
                !self.request.known.iter().any(|(_, outline)| outline.contains(fan.centre))
            });
        }
        fans
    }

    fn is_read(&self, fan: &Fan) -> bool {
        self.finds.read.iter().any(|find| find.outline.contains(fan.centre))
    }

    fn search(&mut self, upright: &Upright, locator: &mut Locator, tools: &mut Tools) {
        let (mut pixels, mut buffers) = (Vec::new(), PyramidBuffers::default());
        let picture = Pyramid::new(upright.draw(self.pyramid, &mut pixels), &mut buffers);
        let Places { regions, streaks } =
            locator.locate(&picture, search::thinning(self.request.effort), None);
        let mut context = Context::new(&picture, Request { known: &[], ..*self.request }, tools);
        search::everywhere(&mut context, regions, streaks);
        context.drop_stepped();
        let claims = context.claims();
        for find in search::report(context, &[]).read {
            let find = upright.put_back(find, self.pyramid.full()).filter(|find| self.is_unopposed(find));
            self.finds.read.extend(find);
        }
        self.claims
            .extend(claims.into_iter().map(|(content, outline)| (content, upright.source_of(outline))));
    }

    fn is_unopposed(&self, new: &Find) -> bool {
        let opposes = |(content, outline): &(Content, Quad)| {
            *content != new.content
                && outline.overlaps(&new.outline)
                && accept::at_one_place(new.outline.width() / outline.width(), false) != Winner::Later
        };
        !self.finds.read.iter().any(|old| old.outline.overlaps(&new.outline))
            && !self.claims.iter().any(opposes)
    }
}
