//! The order of the search: the busiest tiles first, and the cheap ways of reading before the dear.

use super::contour::{self, Tracer};
use super::finder::{self, Finder};
use super::layout::{Layout, SURE_PATTERNS};
use super::net::Net;
use super::shades::Shades;
use super::texture::{self, Tile};
use super::{border, sides, spectrum, timing};
use crate::Symbology;
use crate::find::Effort;
use crate::geometry::Quad;
use crate::matrix::attempt::Attempt;
use crate::matrix::bitmap::Bitmap;
use crate::matrix::budget::Budget;
use crate::matrix::search::Search;
use crate::matrix::view::View;

/// The work of looking into a tile, of a step along an edge, of a spectrum and of a knot.
const TILE_WORK: usize = 80;
const STEP_WORK: usize = 4;
const SHADES_WORK: usize = 300;
const TIMING_WORK: usize = 3_000;
const SPECTRUM_WORK: usize = 15_000;
const KNOT_WORK: usize = 2_000;
/// The shares of a whole budget that each way of finding may use up on what is no symbol.
const FINDERS_SHARE: f32 = 0.3;
const NETS_SHARE: f32 = 0.1;
/// The Ls of smaller modules are looked for on a larger level, or in a small picture only.
const MIN_MODULE: f32 = 1.3;
const SMALL_PICTURE: usize = 200 * 200;
const MIN_MODULE_IF_SMALL: f32 = 0.85;
/// The edge of the smallest symbol has this many steps.
const MIN_EDGE: usize = 48;
/// A layout is read if this share of its patterns is right, and solved for if it is this blurred.
const MIN_AGREEMENT: f32 = 0.65;
const MIN_SIGNIFICANCE: f32 = 2.0;
const MIN_SHARP_AGREEMENT: f32 = 0.8;
const MIN_BLUR: f32 = 0.33;
/// No place is solved for more often than this.
const MAX_SOLUTIONS: usize = 4;
/// So many of a spectrum's grids are tried. A net must hold at so many knots, and stops at so many.
const MAX_FRAMES: usize = 2;
const MIN_KNOTS: usize = 6;
const MAX_KNOTS: usize = 3000;

/// A layout that was not read at the middles of its modules.
struct Unread {
    layout: Layout,
    agreement: f32,
    attempt: Option<Attempt>,
}

pub(in crate::matrix) fn search(search: &mut Search<'_>, bitmaps: &[Bitmap<'_>]) {
    let (tiles, mut unread) = (tiles_in_turn(search), Vec::new());
    by_finders(search, bitmaps, &tiles, &mut unread);
    by_nets(search, &tiles, &mut unread);
    through_blur(search, &mut unread);

    for Unread { layout, agreement, attempt } in unread {
        let outline = layout.lattice.outline();
        let is_known = search.is_taken(outline.centre())
            || search.finds.missed.iter().any(|miss| miss.outline.overlaps(&outline));
        if let Some(attempt) = attempt.filter(|_| agreement >= SURE_PATTERNS && !is_known) {
            search.report(attempt, Vec::new());
        }
    }
}

/// The busiest first. In video, symbols that were just read lead, and the rest take turns.
fn tiles_in_turn(search: &Search<'_>) -> Vec<Tile> {
    /// In every second frame, one block of tiles in so many goes ahead of the others.
    const TURNS: usize = 8;
    const BLOCK_SIDE: f32 = 128.0;
    let mut tiles = texture::busy_tiles(search.pyramid);
    if let Effort::Frame { number, .. } = search.request.effort {
        let known =
            search.request.known.iter().filter(|(content, _)| content.symbology == Symbology::DataMatrix);
        let known: Vec<Quad> = known.map(|(_, outline)| *outline).collect();
        for tile in &mut tiles {
            let block = (tile.centre.x / BLOCK_SIDE) as usize + 3 * (tile.centre.y / BLOCK_SIDE) as usize;
            if known.iter().any(|outline| outline.contains(tile.centre)) {
                tile.busyness += 512.0;
            } else if number % 2 == 1 && block % TURNS == number / 2 % TURNS {
                tile.busyness += 256.0;
            }
        }
    }
    tiles.sort_unstable_by_key(|tile| std::cmp::Reverse(tile.busyness.to_bits()));
    tiles
}

fn budget(search: &Search<'_>, share: f32) -> Budget {
    Budget::new(search.request.effort, search.pyramid.full().pixels.len()).share(share)
}

/// Gives `None` when the budget is spent.
fn by_finders(
    search: &mut Search<'_>,
    bitmaps: &[Bitmap<'_>],
    tiles: &[Tile],
    unread: &mut Vec<Unread>,
) -> Option<()> {
    let mut budget = budget(search, FINDERS_SHARE);
    let (mut tracers, mut edge): (Vec<Tracer<'_>>, _) =
        (bitmaps.iter().map(|&bitmap| Tracer::new(bitmap, search.pyramid)).collect(), Vec::new());
    let is_small = search.pyramid.full().pixels.len() <= SMALL_PICTURE;
    for tile in tiles {
        if search.is_taken(tile.centre) {
            continue;
        }
        let min_module = if is_small && tile.level == 0 { MIN_MODULE_IF_SMALL } else { MIN_MODULE };
        for tracer in tracers.iter_mut().filter(|tracer| tracer.bitmap.scale == (1 << tile.level) as f32) {
            let (bitmap, mut finders, mut work) = (tracer.bitmap, Vec::new(), TILE_WORK);
            tracer.trace(tile, &mut edge, |edge| {
                work += STEP_WORK * edge.len();
                if edge.len() >= MIN_EDGE {
                    finders.extend(finder::finders(
                        &bitmap,
                        &contour::stretches(edge),
                        min_module,
                        &mut work,
                    ));
                }
            });
            for finder in finders {
                if !search.is_taken(finder.centre()) && read_finder(search, &finder, &mut budget, unread) {
                    budget.reward();
                }
            }
            budget.spend(work)?;
        }
    }
    Some(())
}

fn read_finder(
    search: &mut Search<'_>,
    finder: &Finder,
    budget: &mut Budget,
    unread: &mut Vec<Unread>,
) -> bool {
    let view = View::new(search.pyramid, finder.thickness, finder.light_on_dark);
    let layouts = budget.spend(SHADES_WORK).and_then(|()| {
        let shades = Shades::of_finder(&view, finder.outline(), finder.thickness)?;
        let outline =
            sides::outline(&view, finder, budget).filter(|&outline| shades.allow_timing(outline))?;
        budget.spend(TIMING_WORK)?;
        Some(timing::layouts(&view, outline, finder.thickness, finder.light_on_dark))
    });
    layouts.is_some_and(|layouts| read_any(search, layouts, unread))
}

/// Gives `None` when the budget is spent.
fn by_nets(search: &mut Search<'_>, tiles: &[Tile], unread: &mut Vec<Unread>) -> Option<()> {
    let mut budget = budget(search, NETS_SHARE);
    // Where a net held and showed no symbol, with the size of its modules.
    let mut barren: Vec<(Quad, f32)> = Vec::new();
    for &tile in tiles.iter().filter(|tile| tile.is_peak) {
        if search.is_taken(tile.centre) {
            continue;
        }
        budget.spend(SPECTRUM_WORK)?;
        for frame in spectrum::frames(search.pyramid, tile).into_iter().take(MAX_FRAMES) {
            let module = frame.module();
            let is_same = |(area, other): &(Quad, f32)| {
                area.contains(tile.centre) && (other / module - 1.0).abs() < 0.1
            };
            if barren.iter().filter(|net| is_same(net)).count() >= 2 {
                continue;
            }
            let view = View::new(search.pyramid, module, false);
            let limit = if matches!(search.request.effort, Effort::Frame { .. }) {
                MAX_KNOTS / 10
            } else {
                MAX_KNOTS
            };
            let net = Net::grow(&view, frame, limit);
            if net.held().count() >= MIN_KNOTS {
                let mesh = net.mesh();
                if read_any(search, border::layouts(&view, &mesh), unread) {
                    budget.reward();
                    break;
                }
                barren.push((mesh.outline(), module));
            }
            budget.spend(KNOT_WORK * (net.measured_knots() + 2))?;
        }
    }
    Some(())
}

/// Reports the first of `layouts` that is read. Those before it may be worth solving for.
fn read_any(search: &mut Search<'_>, layouts: Vec<Layout>, unread: &mut Vec<Unread>) -> bool {
    for layout in layouts {
        if search.is_taken(layout.lattice.outline().centre()) {
            continue;
        }
        let agreement = layout.agreement(search);
        let attempt = if agreement >= MIN_AGREEMENT { layout.read_sharp(search) } else { None };
        match attempt {
            Some(attempt) if attempt.is_read() => {
                search.report(attempt, Vec::new());
                return true;
            }
            attempt => unread.push(Unread { layout, agreement, attempt }),
        }
    }
    false
}

fn through_blur(search: &mut Search<'_>, unread: &mut [Unread]) {
    unread.sort_by(|a, b| b.layout.significance.total_cmp(&a.layout.significance));
    let mut tried: Vec<Quad> = Vec::new();
    for Unread { layout, agreement, .. } in &*unread {
        if layout.significance < MIN_SIGNIFICANCE
            || (layout.blur < MIN_BLUR && *agreement < MIN_SHARP_AGREEMENT)
        {
            continue;
        }
        let outline = layout.lattice.outline();
        if search.budget.spend(tried.len()).is_none() {
            return;
        }
        if search.is_taken(outline.centre())
            || tried.iter().filter(|other| other.overlaps(&outline)).count() >= MAX_SOLUTIONS
        {
            continue;
        }
        tried.push(outline);
        if let Some(attempt) = layout.read_blurred(search) {
            search.report(attempt, Vec::new());
        }
    }
}
