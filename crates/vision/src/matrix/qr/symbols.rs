//! The order of the search: the likeliest finders first, and the cheap ways of reading before the dear.

use super::corners::{Corners, RANKING_WORK};
use super::finder::{Finder, STEP_WORK};
use super::{lay, runs};
use crate::find::Effort;
use crate::matrix::attempt::Attempt;
use crate::matrix::bitmap::Bitmap;
use crate::matrix::budget::Budget;
use crate::matrix::search::Search;

/// No more finders than this are kept: enough for a sheet of some hundreds of symbols.
const MAX_FINDERS: usize = 1500;
/// A finder takes part in no more than this many layouts that fail, in each pass.
const MAX_FAILURES: usize = 3;
/// Layouts of three finders, and of two, that rank worse than this are not tried.
const MAX_RANK: f32 = 16.0;
const MAX_PAIR_RANK: f32 = 14.0;
/// Finders this like the model are hardly ever anything else.
const SURE_LIKENESS: f32 = 0.85;
/// Three sure finders with a shape this good are a symbol, even if it is not read.
const SURE_MISFIT: f32 = 0.35;

/// A layout that was not read sharply, with the attempt at its likeliest version.
struct Unread {
    corners: Corners,
    attempt: Attempt,
}

pub(in crate::matrix) fn search(search: &mut Search<'_>, bitmaps: &[Bitmap<'_>]) {
    let mut finders = find_finders(search, bitmaps);
    let mut unread = read_sharp(search, Corners::of_threes(&finders), MAX_RANK);
    read_blurred(search, &unread);

    finders.retain(|finder| finder.likeness >= SURE_LIKENESS && !search.is_taken(finder.centre));
    let twos =
        Corners::of_twos(&finders).into_iter().filter_map(|corners| completed(search, corners)).collect();
    let mut unread_twos = read_sharp(search, twos, MAX_PAIR_RANK);
    read_blurred(search, &unread_twos);

    unread.append(&mut unread_twos);
    for Unread { corners, attempt } in unread {
        if is_sure(&corners) && !is_taken(search, &corners) {
            report(search, &corners, attempt);
        }
    }
}

fn find_finders(search: &Search<'_>, bitmaps: &[Bitmap<'_>]) -> Vec<Finder> {
    // Clutter must not use up what reading needs, so this has a budget of its own.
    let mut budget = Budget::new(search.request.effort, search.pyramid.full().pixels.len());
    let mut finders: Vec<Finder> = Vec::new();
    for bitmap in bitmaps {
        let mut refused: Vec<Finder> = Vec::new();
        runs::scan(bitmap, |sighting| {
            let guess = Finder::guess(sighting.trace.centre, sighting.axes, bitmap.light_on_dark);
            let module = guess.module();
            let is_same = |other: &Finder| {
                let offset = other.centre - guess.centre;
                offset.dot(offset) < 2.0 * module * module
                    && other.module() < 1.5 * module
                    && other.light_on_dark == guess.light_on_dark
            };
            budget.spend(finders.len() / 4)?;
            if !refused.iter().rev().take(16).any(is_same) && !finders.iter().rev().any(is_same) {
                let mut steps = 1;
                match guess.squared_up(search.pyramid).fitted(search.pyramid, &mut steps) {
                    Some(finder) => finders.push(Finder { trace: Some(sighting.trace), ..finder }),
                    None => refused.push(guess),
                }
                budget.spend(steps * STEP_WORK)?;
            }
            Some(())
        });
    }
    finders.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    finders.truncate(if matches!(search.request.effort, Effort::Frame { .. }) {
        MAX_FINDERS / 10
    } else {
        MAX_FINDERS
    });
    finders
}

/// Looks for the third finder where two others point: blur or a scratch may have broken its runs.
fn completed(search: &mut Search<'_>, corners: Corners) -> Option<Corners> {
    let (missing, mut finders, mut steps) = (corners.missing?, corners.finders, 0);
    search.budget.spend(0)?;
    let third =
        finders[missing].fitted(search.pyramid, &mut steps).filter(|third| third.likeness >= SURE_LIKENESS);
    search.budget.spend(steps * STEP_WORK)?;
    let Some(third) = third else { return Some(corners) };
    finders[missing] = third;
    Corners::new(finders, None)
}

fn read_sharp(search: &mut Search<'_>, mut layouts: Vec<Corners>, max_rank: f32) -> Vec<Unread> {
    let mut budget = Budget::new(search.request.effort, search.pyramid.full().pixels.len());
    let doubt = |corners: &Corners| corners.seen().map(|(_, finder)| 1.0 - finder.likeness).sum::<f32>();
    layouts.sort_by(|a, b| (a.misfit + doubt(a)).total_cmp(&(b.misfit + doubt(b))));
    let ranked = layouts.into_iter().map_while(|corners| {
        budget.spend(RANKING_WORK).map(|()| (corners.rank(search.pyramid) + 8.0 * doubt(&corners), corners))
    });
    let mut ranked: Vec<(f32, Corners)> = ranked.filter(|(rank, _)| *rank < max_rank).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut unread: Vec<Unread> = Vec::new();
    for (_, corners) in ranked {
        if is_taken(search, &corners) || failures(&corners, &unread) >= MAX_FAILURES {
            continue;
        }
        let mut first = None;
        for version in lay::versions(&corners, search.pyramid) {
            let attempt = lay::candidate(&corners, version)
                .and_then(|candidate| candidate.read_sharp(search.pyramid, &mut search.budget));
            match attempt {
                Some(attempt) if attempt.is_read() => {
                    report(search, &corners, attempt);
                    first = None;
                    break;
                }
                attempt => first = first.or(attempt),
            }
        }
        unread.extend(first.map(|attempt| Unread { corners, attempt }));
    }
    unread
}

fn read_blurred(search: &mut Search<'_>, unread: &[Unread]) {
    for (index, Unread { corners, .. }) in unread.iter().enumerate() {
        if is_taken(search, corners) || failures(corners, &unread[..index]) >= 2 {
            continue;
        }
        let mut candidates = lay::versions(corners, search.pyramid)
            .into_iter()
            .filter_map(|version| lay::candidate(corners, version));
        if let Some(attempt) =
            candidates.find_map(|candidate| candidate.read_blurred(search.pyramid, &mut search.budget))
        {
            report(search, corners, attempt);
        }
    }
}

/// The most layouts among `unread` that any one finder of `corners` is part of.
fn failures(corners: &Corners, unread: &[Unread]) -> usize {
    let count = |finder: &Finder| {
        unread.iter().filter(|other| other.corners.seen().any(|(_, own)| own.centre == finder.centre)).count()
    };
    corners.seen().map(|(_, finder)| count(finder)).max().unwrap_or(0)
}

fn is_taken(search: &Search<'_>, corners: &Corners) -> bool {
    corners.seen().any(|(_, finder)| search.is_taken(finder.centre))
}

fn is_sure(corners: &Corners) -> bool {
    corners.misfit < SURE_MISFIT && corners.seen().all(|(_, finder)| finder.likeness >= SURE_LIKENESS)
}

fn report(search: &mut Search<'_>, corners: &Corners, attempt: Attempt) {
    let order = if attempt.lattice.is_mirrored() { [0, 2, 1] } else { [0, 1, 2] };
    let trace = |finder: &Finder| Some(crate::FinderTrace { centre: finder.centre, ..finder.trace? });
    search.report(attempt, order.into_iter().filter_map(|corner| trace(&corners.finders[corner])).collect());
}
