//! The order of the search: the likeliest tiles first, and the cheap ways of reading before the dear.

use super::bent::{self, BentFinder};
use super::contour::{self, Edges, Tracer};
use super::finder::{self, Finder};
use super::layout::{Layout, is_scrambled};
use super::net::Net;
use super::shades::Shades;
use super::sides::Arms;
use super::{border, counted, cropped, rim, spectrum, timing};
use crate::Symbology;
use crate::find::{Effort, block_at};
use crate::geometry::{Point, Quad};
use crate::matrix::attempt::Attempt;
use crate::matrix::bitmap::Bitmap;
use crate::matrix::budget::Budget;
use crate::matrix::search::Search;
use crate::matrix::texture::{FAINT_SCORE, Texture, Tile};
use crate::matrix::view::View;

/// The work of looking into a tile, of a step along an edge, of the checks of an L, of a spectrum and of a knot.
const TILE_WORK: usize = 50;
const STEP_WORK: usize = 4;
const SHADES_WORK: usize = 300;
const TIMING_WORK: usize = 3_000;
const SPECTRUM_WORK: usize = 12_000;
const KNOT_WORK: usize = 2_000;
/// The shares of a whole budget that each way of finding may use up on what is no symbol.
const FINDERS_SHARE: f32 = 0.3;
const WALKS_SHARE: f32 = 0.1;
const NETS_SHARE: f32 = 0.1;
/// A tile with a faint symbol's score gets a close look unless so much work has been in vain: this much for
/// any picture, and this much more for each pixel.
const FINDERS_PATIENCE: f32 = 20_000.0;
const FINDERS_PATIENCE_PER_PIXEL: f32 = 0.04;
const NETS_PATIENCE: f32 = 40_000.0;
const NETS_PATIENCE_PER_PIXEL: f32 = 0.015;
/// The blocks of a video frame come in this many turns, which at 30 frames a second is no wait.
const TURNS: usize = 8;
/// No symbol's tiles score less.
const MIN_SCORE: f32 = 0.7;
/// The least module, in pixels of its level, whose L is looked for: on a smaller level, which leaves
/// finer ones to the level before; in the full picture; and in a small picture.
const MIN_MODULE: f32 = 1.6;
const MIN_MODULE_IF_FULL: f32 = 1.3;
const MIN_MODULE_IF_SMALL: f32 = 0.85;
const SMALL_PICTURE: usize = 200 * 200;
/// The edge of the smallest symbol is this many modules long.
const MIN_EDGE: f32 = 50.0;
/// Two outlines are one if no corner differs by more modules than this.
const SAME_CORNER: f32 = 0.5;
/// No place is solved for more often than this.
const MAX_SOLUTIONS: usize = 4;
/// So many of a spectrum's grids are tried.
const MAX_FRAMES: usize = 2;
/// A net must hold at so many knots. It stops at so many, which span a symbol of about 50 modules,
/// unless effort is unlimited: then it can span the largest.
const MIN_KNOTS: usize = 8;
const MAX_KNOTS: usize = 350;
const MAX_KNOTS_IF_UNLIMITED: usize = 3000;

/// A layout that was not read at the middles of its modules.
struct Unread {
    layout: Layout,
    agreement: f32,
    attempt: Option<Attempt>,
}

pub(in crate::matrix) fn search(search: &mut Search<'_>, texture: &Texture, bitmaps: &[Bitmap<'_>]) {
    let mut unread = Vec::new();
    let picture = *search.pyramid.full();
    for finder in
        [false, true].into_iter().filter_map(|light_on_dark| cropped::finder(&picture, light_on_dark))
    {
        let view = View::new(search.pyramid, finder.thickness, finder.light_on_dark);
        let layouts = timing::layouts(&view, finder.outline(), finder.thickness, finder.light_on_dark);
        read_any(search, layouts, &mut unread);
    }
    let tiles = tiles_in_turn(search, texture);
    let mut tracers: Vec<Tracer<'_>> = bitmaps.iter().map(|&bitmap| Tracer::new(bitmap)).collect();
    let mut rest = tiles.iter();
    by_finders(search, &mut tracers, &mut rest, Edges::All, &mut unread);
    // A frame's budget reaches only the likeliest tiles, so the rest take turns at a second one.
    if let Effort::Frame { number, .. } = search.request.effort {
        let in_turn = rest.filter(|tile| block_at(tile.centre) % TURNS == number % TURNS);
        by_finders(search, &mut tracers, in_turn, Edges::Straight, &mut unread);
    }
    by_nets(search, &tiles, &mut unread);
    through_blur(search, &mut unread);

    for Unread { layout, agreement, attempt } in unread {
        let Some(attempt) =
            attempt.filter(|attempt| layout.is_sure(agreement) && is_scrambled(&attempt.darkness))
        else {
            continue;
        };
        let outline = layout.lattice.outline();
        if !search.is_taken(outline.centre())
            && !search.finds.missed.iter().any(|miss| miss.outline.overlaps(&outline))
        {
            search.report(attempt, Vec::new());
        }
    }
}

/// The likeliest first. In video, symbols that were just read lead, and the rest take turns.
fn tiles_in_turn(search: &Search<'_>, texture: &Texture) -> Vec<Tile> {
    /// In every second frame, the blocks whose turn it is have their scores raised by this factor.
    const IN_TURN: f32 = 3.0;
    const KNOWN: f32 = 20.0;
    let mut tiles = texture.tiles(MIN_SCORE);
    tiles.retain(|tile| !search.is_taken(tile.centre));
    if let Effort::Frame { number, .. } = search.request.effort {
        let known =
            search.request.known.iter().filter(|(content, _)| content.symbology == Symbology::DataMatrix);
        let known: Vec<Quad> = known.map(|(_, outline)| *outline).collect();
        for tile in &mut tiles {
            if known.iter().any(|outline| outline.contains(tile.centre)) {
                tile.score *= KNOWN;
            } else if number % 2 == 1 && block_at(tile.centre) % TURNS == number / 2 % TURNS {
                tile.score *= IN_TURN;
            }
        }
    }
    tiles.sort_unstable_by_key(|tile| std::cmp::Reverse(tile.score.to_bits()));
    tiles
}

/// Whether `tile` still gets a close look, after the work that `budget` has put in since the last read.
fn is_worth_a_close_look(
    search: &Search<'_>,
    tile: &Tile,
    budget: &Budget,
    patience: f32,
    per_pixel: f32,
) -> bool {
    let patience = patience + per_pixel * search.pyramid.full().pixels.len() as f32;
    // Patience grows faster than a tile's score: with its power of one and a half.
    let likelihood = tile.score / FAINT_SCORE;
    search.request.effort == Effort::Unlimited
        || budget.in_vain() as f32 <= patience * likelihood * likelihood.sqrt()
}

/// Follows `close_look` in the tiles that are worth it. Gives `None` when the budget is spent.
fn by_finders<'a>(
    search: &mut Search<'_>,
    tracers: &mut [Tracer<'_>],
    tiles: impl Iterator<Item = &'a Tile>,
    close_look: Edges,
    unread: &mut Vec<Unread>,
) -> Option<()> {
    let (mut budget, mut edge) = (search.side_budget().share(FINDERS_SHARE), Vec::new());
    let mut walks = search.side_budget().share(WALKS_SHARE);
    for tile in tiles {
        let is_likely =
            is_worth_a_close_look(search, tile, &budget, FINDERS_PATIENCE, FINDERS_PATIENCE_PER_PIXEL);
        let edges = if is_likely { close_look } else { Edges::Straight };
        if search.is_taken(tile.centre) {
            continue;
        }
        let min_module = match tile.level {
            0 if search.pyramid.full().pixels.len() <= SMALL_PICTURE => MIN_MODULE_IF_SMALL,
            0 => MIN_MODULE_IF_FULL,
            _ => MIN_MODULE,
        };
        for tracer in tracers.iter_mut().filter(|tracer| tracer.bitmap.level == tile.level) {
            let (bitmap, mut finders, mut bent, mut work) =
                (tracer.bitmap, Vec::new(), Vec::new(), TILE_WORK);
            tracer.trace(tile, edges, &mut edge, |edge| {
                work += STEP_WORK * edge.len();
                if edge.len() as f32 >= MIN_EDGE * min_module && finder::has_room(edge, min_module) {
                    let mut stretches = contour::stretches(edge);
                    finders.extend(finder::finders(&bitmap, &stretches, min_module, &mut work));
                    bent.extend(bent::finders(&bitmap, &mut stretches, min_module));
                }
            });
            for finder in finders.into_iter().flat_map(|finder| [finder, finder.within_rim()]) {
                if !search.is_taken(finder.centre()) && read_finder(search, &finder, &mut budget, unread) {
                    budget.reward();
                    work = 0;
                }
            }
            for finder in bent {
                if !search.is_taken(finder.centre()) && read_bent_finder(search, &finder, &mut walks, unread)
                {
                    budget.reward();
                    work = 0;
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
    let Finder { thickness, light_on_dark, .. } = *finder;
    let view = View::new(search.pyramid, thickness, light_on_dark);
    let shades =
        budget.spend(SHADES_WORK).and_then(|()| Shades::of_finder(&view, finder.outline(), thickness));
    let Some(shades) = shades else { return false };
    let mut read = |outline: Quad, budget: &mut Budget| {
        budget.spend(TIMING_WORK).is_some_and(|()| {
            let counted = counted::layout(&view, outline, thickness, light_on_dark);
            let even = timing::layouts(&view, outline, thickness, light_on_dark);
            read_any(search, counted.into_iter().chain(even).collect(), unread)
        })
    };
    let Some(arms) = Arms::fit(&view, finder, f32::MAX, budget) else { return false };
    let fitted = arms.outline(budget).and_then(|plain| {
        let dimmed = shades
            .ceiling(plain)
            .and_then(|ceiling| Arms::fit(&view, finder, ceiling, budget)?.outline(budget));
        dimmed.into_iter().chain([plain]).find(|&outline| shades.allow_timing(outline))
    });
    let is_tried = |outline: Quad| {
        let is_near = |(a, b): (&Point, Point)| a.distance(b) <= SAME_CORNER * thickness;
        fitted.is_some_and(|fitted| fitted.0.iter().zip(outline.0).all(is_near))
    };
    let is_new = |outline: &Quad| !is_tried(*outline) && shades.allow_timing(*outline);
    fitted.is_some_and(|outline| read(outline, budget))
        || arms.parallel_outline(budget).filter(is_new).is_some_and(|outline| read(outline, budget))
        || arms
            .flickering_outline(shades.white(), budget)
            .filter(is_new)
            .is_some_and(|outline| read(outline, budget))
        || shades.are_plain
            && arms.steep_outline(budget).filter(is_new).is_some_and(|outline| read(outline, budget))
}

fn read_bent_finder(
    search: &mut Search<'_>,
    finder: &BentFinder,
    budget: &mut Budget,
    unread: &mut Vec<Unread>,
) -> bool {
    let view = View::new(search.pyramid, finder.module(), finder.light_on_dark);
    let is_read =
        rim::layout(&view, finder, budget).is_some_and(|layout| read_any(search, vec![layout], unread));
    if is_read {
        budget.reward();
    }
    is_read
}

/// Gives `None` when the budget is spent.
fn by_nets(search: &mut Search<'_>, tiles: &[Tile], unread: &mut Vec<Unread>) -> Option<()> {
    let mut budget = search.side_budget().share(NETS_SHARE);
    let limit = if search.request.effort == Effort::Unlimited { MAX_KNOTS_IF_UNLIMITED } else { MAX_KNOTS };
    // Where a net held and showed no symbol, with the size of its modules.
    let mut barren: Vec<(Quad, f32)> = Vec::new();
    for &tile in tiles.iter().filter(|tile| tile.is_peak) {
        if !is_worth_a_close_look(search, &tile, &budget, NETS_PATIENCE, NETS_PATIENCE_PER_PIXEL) {
            break;
        }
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
        let attempt = if layout.is_worth_reading(agreement) { layout.read_sharp(search) } else { None };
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
    for Unread { layout, .. } in
        unread.iter().filter(|unread| unread.layout.is_worth_solving(unread.agreement))
    {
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
