//! Gathers the finders of a picture: by their runs, and then along the axes of those that stand alone.

use guardbar_codes::matrix::Grid;

use super::finder::{Finder, STEP_WORK};
use super::rings::ringed;
use super::runs::{self, Eye};
use crate::Point;
use crate::matrix::bitmap::Bitmap;
use crate::matrix::budget::Budget;
use crate::matrix::modules::local_means;
use crate::pyramid::Pyramid;

/// A refused sighting comes again in the next few rows, and is remembered for so many others.
const REMEMBERED: usize = 16;
/// A partner is looked for between so many modules away, which covers versions 1 to 12...
const NEAREST: usize = 11;
const FARTHEST: usize = 60;
/// ...and so many to either side of the axis.
const ASIDE: usize = 4;
/// In each direction, so many of the likeliest places are fitted.
const PLACES: usize = 4;
/// A place is darker than the ring around it by at least this share of what the known finder is.
const MIN_PROMINENCE: f32 = 0.4;
/// A partner has no runs to vouch for it, so it must be this like the model...
const MIN_PARTNER_LIKENESS: f32 = 0.72;
/// ...and in blur, where any blot is somewhat like it, this much plus its blur in modules, up to this much.
const BLOT_LIKENESS: f32 = 0.25;
const MAX_DEMANDED: f32 = 0.9;

/// What was sighted in a picture, the best first.
#[derive(Default)]
pub(super) struct Sighted {
    /// Those that fit the model.
    pub finders: Vec<Finder>,
    /// Those that are plainly square, and those of any other shape as they were sighted.
    pub rings: Vec<Finder>,
}

pub(super) fn sighted(pyramid: &Pyramid<'_>, bitmaps: &[Bitmap<'_>], budget: &mut Budget) -> Sighted {
    let mut sighted = Sighted::default();
    // Only after a document scanner is a second pass for hollow eyes worth its time.
    let eyes: &[Eye] =
        if pyramid.full().is_black_and_white() { &[Eye::Solid, Eye::Hollow] } else { &[Eye::Solid] };
    let mut scans = eyes.iter().flat_map(|&eye| bitmaps.iter().map(move |bitmap| (eye, bitmap)));
    scans.try_for_each(|(eye, bitmap)| {
        let mut refused: Vec<Finder> = Vec::new();
        runs::scan(bitmap, eye, |sighting| {
            let guess = Finder::guess(sighting.trace.centre, sighting.axes, bitmap.light_on_dark);
            let guess = Finder { trace: Some(sighting.trace), ..guess };
            let mut known = refused.iter().rev().take(REMEMBERED).chain(sighted.finders.iter().rev());
            let mut steps = 0;
            if !known.any(|other| other.covers(&guess)) {
                let fit = || guess.squared_up(pyramid).fitted(pyramid, &mut steps);
                let fitted = sighting.has_diagonal.then(fit).flatten();
                // The budget is there for clutter, and must not cut short a sheet of symbols.
                steps = if fitted.is_some_and(|finder| finder.is_sure()) { 1 } else { steps };
                refused.extend((sighting.has_diagonal && fitted.is_none()).then_some(guess));
                sighted.finders.extend(fitted);
                if let Some(ring) = fitted.filter(Finder::is_square).or_else(|| ringed(guess, pyramid)) {
                    sighted.add_ring(ring);
                }
            }
            budget.spend(steps * STEP_WORK + sighted.finders.len().max(sighted.rings.len()) / 4)
        })
    });
    for list in [&mut sighted.finders, &mut sighted.rings] {
        list.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    }
    sighted
}

impl Sighted {
    /// It takes the place of a poorer sighting of itself.
    fn add_ring(&mut self, ring: Finder) {
        match self.rings.iter_mut().rev().find(|other| other.covers(&ring)) {
            Some(other) if other.likeness < ring.likeness => *other = ring,
            Some(_) => {}
            None => self.rings.push(ring),
        }
    }
}

/// Adds the finders that lie along the axes of the sure ones, whose runs were broken by blur, glare or
/// a scratch. Says whether there were any.
pub(super) fn add_partners(finders: &mut Vec<Finder>, pyramid: &Pyramid<'_>, budget: &mut Budget) -> bool {
    let (before, mut next) = (finders.len(), 0);
    // Partners have partners too, so the list grows while it is gone through.
    while let Some(&finder) = finders.get(next) {
        next += 1;
        for direction in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y)) {
            if !finder.is_sure() || budget.spend(4 * FARTHEST * ASIDE + PLACES * finders.len()).is_none() {
                break;
            }
            for centre in likely_places(&finder, direction, pyramid) {
                let (guess, mut steps) = (Finder { centre, trace: None, ..finder }, 0);
                let is_new = |new: &Finder| !finders.iter().any(|other| other.covers(new));
                let partner = Some(guess).filter(is_new).and_then(|guess| guess.fitted(pyramid, &mut steps));
                finders.extend(partner.filter(|partner| {
                    partner.likeness
                        >= MIN_PARTNER_LIKENESS.max(partner.mean_blur() + BLOT_LIKENESS).min(MAX_DEMANDED)
                        && is_new(partner)
                }));
                budget.spend(steps * STEP_WORK);
            }
        }
    }
    finders.len() > before
}

/// Where a block of three modules is darkest against the ring around it, along one axis of `finder`.
fn likely_places(finder: &Finder, direction: Point, pyramid: &Pyramid<'_>) -> Vec<Point> {
    /// The ring's reach, which the strip has to spare on every side.
    const RING: usize = 2;
    let (length, width) = (FARTHEST + 2 * RING + 1, 2 * (ASIDE + RING) + 1);
    let points = Grid::from_fn(length, width, |x, y| {
        finder.point(
            direction * (x as f32 - RING as f32) + direction.turned() * (y as f32 - (width / 2) as f32),
        )
    });
    let mut greys = Grid::new(length, width, 0.0);
    finder.view(pyramid).sample(points.cells(), greys.cells_mut());
    let (blocks, wholes) = (local_means(&greys, RING - 1), local_means(&greys, RING));
    let prominence = |cell: (usize, usize)| wholes[cell] - blocks[cell];
    let least = MIN_PROMINENCE * prominence((RING, width / 2));
    let cells = (NEAREST + RING..length - RING).flat_map(|x| (RING..width - RING).map(move |y| (x, y)));
    let mut cells: Vec<(usize, usize)> = cells.filter(|&cell| prominence(cell) > least).collect();
    cells.sort_by(|&a, &b| prominence(b).total_cmp(&prominence(a)));
    let mut places: Vec<Point> = Vec::new();
    for cell in cells {
        if places.len() < PLACES
            && places.iter().all(|other| other.distance(points[cell]) > 3.0 * finder.module())
        {
            places.push(points[cell]);
        }
    }
    places
}
