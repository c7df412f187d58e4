//! The order of the search: the likeliest finders first, and the cheap ways of reading before the dear.

use super::alignment::aligned;
use super::corners::Corners;
use super::finder::Finder;
use super::finders::{self, Sighted};
use super::lay;
use crate::find::Effort;
use crate::geometry::Quad;
use crate::matrix::attempt::{Attempt, Candidate, MAX_SHARP_BLUR};
use crate::matrix::bitmap::Bitmap;
use crate::matrix::search::Search;

/// No more finders than this are kept: for a sheet of some hundreds of symbols, or dozens in a frame.
const MAX_FINDERS: usize = 1500;
const MAX_FINDERS_IN_FRAME: usize = 200;
/// A finder takes part in no more than so many layouts that fail: read sharply, and through blur.
const MAX_SHARP_FAILURES: usize = 3;
const MAX_BLURRED_FAILURES: usize = 2;
/// A layout that is not sure must have fewer wrong format modules than this. By chance there are about
/// eight, and a hidden finder adds about four.
const MAX_FORMAT_ERRORS: f32 = 5.5;
const HIDDEN_FORMAT_ERRORS: f32 = 2.0;
/// In ranking, a doubt of one weighs as much as this many wrong format modules.
const DOUBT_WEIGHT: f32 = 10.0;
/// Twice the size weighs as much as this many. On a sheet, three finders of different symbols stand as well as any
/// one's own, and their format bits are as good, but they are farther apart.
const DOUBLING_WEIGHT: f32 = 2.0;
/// The shares of a whole budget that ranking may use, the measuring of rings, and the search for partners.
const RANKING_SHARE: f32 = 0.5;
const RINGS_SHARE: f32 = 0.3;
const PARTNERS_SHARE: f32 = 0.3;
/// The work of ranking one layout, in the units of the budget.
const RANKING_WORK: usize = 800;
/// Three finders with no more doubt than this, and a grid between them, are not tried in twos.
const MAX_SETTLED_DOUBT: f32 = 0.35;
/// A finder within a symbol belongs to another, printed there as a logo, if its modules are this much smaller.
const NESTED: f32 = 0.6;

pub(in crate::matrix) fn search(search: &mut Search<'_>, bitmaps: &[Bitmap<'_>]) {
    let mut reader = Reader { search, read: Vec::new(), unread: Vec::new() };
    let pyramid = reader.search.pyramid;
    // Clutter may use up a frame's budget, so every third frame begins with the largest level.
    let mut bitmaps = bitmaps.to_vec();
    if matches!(reader.search.request.effort, Effort::Frame { number, .. } if number % 3 == 2) {
        bitmaps.reverse();
    }
    let Sighted { mut finders, mut rings } =
        finders::sighted(pyramid, &bitmaps, &mut reader.search.side_budget());
    let is_frame = matches!(reader.search.request.effort, Effort::Frame { .. });
    let most = if is_frame { MAX_FINDERS_IN_FRAME } else { MAX_FINDERS };
    finders.truncate(most);
    rings.truncate(most);
    let threes = Corners::of_threes(&finders);
    let mut of_rings =
        Corners::of_rings(&rings, pyramid, &mut reader.search.side_budget().share(RINGS_SHARE));
    of_rings.retain(|new| !threes.iter().any(|known| known.is_sure() && known.is_same_as(new)));
    reader.read_sharp([threes, of_rings].concat());

    finders.retain(|finder| !reader.is_taken(finder));
    if finders::add_partners(&mut finders, pyramid, &mut reader.search.side_budget().share(PARTNERS_SHARE)) {
        let is_new = |corners: &Corners| corners.finders.iter().any(|finder| finder.trace.is_none());
        reader.read_sharp(Corners::of_threes(&finders).into_iter().filter(is_new).collect());
    }
    reader.read_blurred(0);

    // A corner may be hidden, and a chance pattern may have stood in for it.
    finders.retain(|finder| !reader.is_taken(finder) && !reader.is_settled(finder));
    let threes = reader.unread.len();
    reader.read_sharp(Corners::of_twos(&finders));
    reader.read_blurred(threes);

    for (corners, attempt) in std::mem::take(&mut reader.unread) {
        if corners.is_sure() && reader.is_free(&corners) && (corners.missing.is_some() || !attempt.is_blank())
        {
            reader.report(&corners, attempt);
        }
    }
}

struct Reader<'a, 'b> {
    search: &'a mut Search<'b>,
    /// The outline and the size of a module of each symbol that was read.
    read: Vec<(Quad, f32)>,
    /// The layouts that were not read sharply, each with the attempt at its likeliest version.
    unread: Vec<(Corners, Attempt)>,
}

impl Reader<'_, '_> {
    /// The layouts that are worth a try, the likeliest first.
    fn ranked(&self, mut layouts: Vec<Corners>) -> Vec<Corners> {
        layouts.sort_by(|a, b| a.doubt().total_cmp(&b.doubt()));
        let (mut budget, mut ranked) = (self.search.side_budget().share(RANKING_SHARE), Vec::new());
        for corners in layouts.into_iter().take_while(|_| budget.spend(RANKING_WORK).is_some()) {
            let errors = corners.format_errors(self.search.pyramid);
            let allowed = MAX_FORMAT_ERRORS + corners.missing.map_or(0.0, |_| HIDDEN_FORMAT_ERRORS);
            if errors < allowed || corners.is_sure() || corners.is_exact() || corners.is_steep() {
                let size = DOUBLING_WEIGHT * corners.apart()[0].log2();
                ranked.push((errors + size + DOUBT_WEIGHT * corners.doubt(), corners));
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, corners)| corners).collect()
    }

    fn read_sharp(&mut self, layouts: Vec<Corners>) {
        let earlier = self.unread.len();
        for corners in self.ranked(layouts) {
            if !self.is_free(&corners) || failures(&corners, &self.unread[earlier..]) >= MAX_SHARP_FAILURES {
                continue;
            }
            let mut first: Option<Attempt> = None;
            let read = self.try_grids(&corners, |candidate, search| {
                if first.as_ref().is_some_and(|first| first.is_blank() || first.blur > MAX_SHARP_BLUR) {
                    return None;
                }
                let mut attempt = candidate.read_sharp(search.pyramid, &mut search.budget)?;
                if !attempt.is_read() && corners.is_sure() {
                    attempt = candidate.read_specks(search.pyramid).unwrap_or(attempt);
                }
                if attempt.is_read() {
                    return Some(attempt);
                }
                first.get_or_insert(attempt);
                None
            });
            if !read {
                self.unread.extend(first.map(|attempt| (corners, attempt)));
            }
        }
    }

    /// Tries the unread layouts from the `first` on.
    fn read_blurred(&mut self, first: usize) {
        for index in first..self.unread.len() {
            let (corners, is_blank) = (self.unread[index].0, self.unread[index].1.is_blank());
            if !is_blank
                && self.is_free(&corners)
                && failures(&corners, &self.unread[first..index]) < MAX_BLURRED_FAILURES
            {
                self.try_grids(&corners, |candidate, search| {
                    candidate.read_blurred(search.pyramid, &mut search.budget)
                });
            }
        }
    }

    /// Lays each likely grid over `corners` until `read` reads one, and reports that.
    fn try_grids(
        &mut self,
        corners: &Corners,
        mut read: impl FnMut(&Candidate<'_>, &mut Search<'_>) -> Option<Attempt>,
    ) -> bool {
        let search = &mut *self.search;
        let attempt = lay::versions(corners, search.pyramid).into_iter().find_map(|version| {
            // Three finders say enough about a small symbol, and too little about a large one.
            let is_large = version.alignments().len() > 1;
            [is_large, !is_large].into_iter().find_map(|is_aligned| {
                search.budget.spend(version.side().pow(2))?;
                let mut candidate = lay::candidate(corners, version)?;
                if is_aligned {
                    candidate = Some(candidate).filter(|_| corners.blur() < MAX_SHARP_BLUR)?;
                    candidate = aligned(candidate, version, search.pyramid, &mut search.budget)?;
                }
                read(&candidate, search)
            })
        });
        attempt.map(|attempt| self.report(corners, attempt)).is_some()
    }

    fn is_taken(&self, finder: &Finder) -> bool {
        self.read
            .iter()
            .any(|(outline, module)| finder.module() > NESTED * module && outline.contains(finder.centre))
    }

    fn is_settled(&self, finder: &Finder) -> bool {
        self.unread.iter().any(|(corners, attempt)| {
            corners.has(finder) && corners.doubt() < MAX_SETTLED_DOUBT && !attempt.is_blank()
        })
    }

    fn is_free(&self, corners: &Corners) -> bool {
        !corners.seen().any(|(_, finder)| self.is_taken(finder))
    }

    fn report(&mut self, corners: &Corners, attempt: Attempt) {
        if attempt.is_read() {
            self.read.push((attempt.lattice.outline(), attempt.lattice.module()));
        }
        let order = if attempt.lattice.is_mirrored() { [0, 2, 1] } else { [0, 1, 2] };
        let pyramid = self.search.pyramid;
        let finders = order.into_iter().filter_map(|corner| corners.finders[corner].traced(pyramid));
        self.search.report(attempt, finders.collect());
    }
}

/// The most layouts among `unread` that any one finder of `corners` is part of.
fn failures(corners: &Corners, unread: &[(Corners, Attempt)]) -> usize {
    let count = |finder: &Finder| unread.iter().filter(|(other, _)| other.has(finder)).count();
    corners.seen().map(|(_, finder)| count(finder)).max().unwrap_or(0)
}
