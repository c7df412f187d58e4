//! The symbols in one raster that are believed.

use guardbar_codes::Content;

use super::join::Assembly;
use super::links::Links;
use super::raster::Raster;
use super::sampler::{Sampler, Scanline};
use super::tiles::Tile;
use super::{describe, evidence, extent};
use crate::find::{Detail, Request, Support};
use crate::geometry::Quad;
use crate::linear::{accept, outline};
use crate::pyramid::Pyramid;
use crate::{Attempt, Method};

/// A symbol that is believed.
#[derive(Debug)]
pub(crate) struct Read {
    pub content: Content,
    pub outline: Quad,
    /// In pixels.
    pub module: f32,
    pub support: Support,
    pub is_stacked: bool,
    /// Whether it is one row with a step in it, as the parts of two symbols make.
    pub may_be_two: bool,
    /// From the top down, if a trace is wanted.
    pub lines: Vec<RowLine>,
}

/// A line through a symbol, and what it read of the row that it crossed.
#[derive(Debug, Clone)]
pub(crate) struct RowLine {
    pub scanline: Scanline,
    pub attempt: Option<Attempt>,
}

pub(super) fn of(raster: &Raster, sampler: &mut Sampler<'_>, request: &Request<'_>) -> Vec<Read> {
    let (pyramid, module) = (sampler.pyramid, raster.frame.module());
    let mut believed: Vec<(Read, Assembly<'_>)> = Vec::new();
    for (symbol, text) in checked_symbols(raster) {
        let content = Content::new(symbol.form().symbology(), text).with_gs1(true);
        let first = symbol.rows[0].tiles[0].near(symbol.rows[0].band().middle());
        let place = raster.frame.point(first.joint, first.y);
        let is_here = |known: &Content, outline: &Quad| *known == content && outline.contains(place);
        if believed.iter().any(|(read, _)| is_here(&read.content, &read.outline)) {
            continue;
        }
        let evidence = evidence::measure(pyramid, raster, &symbol);
        let is_known = request.known.iter().any(|(known, outline)| is_here(known, outline));
        let Some(surplus) = accept::databar::surplus(&evidence, is_known) else { continue };
        let votes = evidence.characters.iter().map(|votes| votes.lines).min().unwrap_or(0);
        let (outline, may_be_two) = place_of(pyramid, raster, &symbol);
        let read = Read {
            content,
            outline,
            may_be_two,
            module,
            support: Support { method: Method::Scanlines, votes, surplus },
            is_stacked: symbol.rows.len() > 1,
            lines: Vec::new(),
        };
        // In a tight crop, the negative of one symbol in 79 is valid too. Only the ground tells them apart.
        let is_negative = |(other, rival): &(Read, Assembly<'_>)| {
            rival.is_light_on_dark() != symbol.is_light_on_dark() && other.outline.overlaps(&read.outline)
        };
        match believed.iter().position(is_negative) {
            None => believed.push((read, symbol)),
            Some(index)
                if extent::has_dark_ground(pyramid, &read.outline, module) == symbol.is_light_on_dark() =>
            {
                believed[index] = (read, symbol);
            }
            Some(_) => {}
        }
    }
    if request.detail == Detail::Traces {
        believed.iter_mut().for_each(|(read, symbol)| read.lines = row_lines(raster, sampler, read, symbol));
    }
    believed.into_iter().map(|(read, _)| read).collect()
}

/// The outline of `symbol`, and whether it [may be two](Read::may_be_two).
fn place_of(pyramid: &Pyramid<'_>, raster: &Raster, symbol: &Assembly<'_>) -> (Quad, bool) {
    let straight = extent::outline(pyramid, raster, symbol);
    let [row] = &symbol.rows[..] else { return (straight, false) };
    let is_stepped =
        accept::may_be_two_databars(outline::step_between_ends(pyramid, &straight, raster.frame.module()));
    let holds = |tile: &&Tile| {
        let mark = tile.near(tile.band().middle());
        straight.contains(raster.frame.point(mark.joint, mark.y))
    };
    let may_be_bent = is_stepped || !row.tiles.iter().all(holds);
    match may_be_bent.then(|| evidence::bend(pyramid, raster, row)).flatten() {
        Some(bend) => (bend.outline(), false),
        None => (straight, is_stepped),
    }
}

/// Each symbol that the tiles make and whose check sum is right, with its text.
fn checked_symbols(raster: &Raster) -> Vec<(Assembly<'_>, String)> {
    let (links, mut checked) = (Links::new(&raster.tiles), Vec::new());
    for first in &raster.tiles {
        // Symbols that touch may begin with the same character, so one tile can lead to several.
        let mut symbols: Vec<Assembly<'_>> = Vec::new();
        for y in first.marks.iter().step_by(2).map(|mark| mark.y) {
            if !symbols.iter().any(|symbol| symbol.rows[0].band().contains(y)) {
                let is_new = |new: &Assembly<'_>| {
                    !symbols.iter().any(|old| old.tiles().zip(new.tiles()).all(|(a, b)| std::ptr::eq(a, b)))
                };
                let new: Vec<_> =
                    Assembly::starting_at(&links, first, y).into_iter().filter(is_new).collect();
                symbols.extend(new);
            }
        }
        checked.extend(symbols.into_iter().filter_map(|symbol| symbol.text().map(|text| (symbol, text))));
    }
    checked
}

fn row_lines(raster: &Raster, sampler: &mut Sampler<'_>, read: &Read, symbol: &Assembly<'_>) -> Vec<RowLine> {
    let (middle, down) = (raster.frame.place(read.outline.centre()).0, read.outline.direction().turned());
    let crossing = |scanline: &Scanline| raster.frame.point(middle, raster.frame.place(scanline.line.from).1);
    let mut lines: Vec<_> =
        raster.lines.iter().enumerate().filter(|(_, line)| read.outline.contains(crossing(line))).collect();
    lines.sort_by(|a, b| crossing(a.1).dot(down).total_cmp(&crossing(b.1).dot(down)));
    let row_line = |(number, &scanline): (usize, &Scanline)| {
        let crossed = symbol
            .rows
            .iter()
            .position(|row| row.tiles.iter().flat_map(|tile| &tile.marks).any(|mark| mark.line == number));
        let attempt = crossed.map(|index| {
            scanline.load(sampler.pyramid, sampler.reader);
            let (row, outcome) = (&symbol.rows[index], Ok(read.content.text.clone()));
            describe::attempt(
                &sampler.reader.runs().edges,
                row,
                number,
                index == 0,
                symbol.is_light_on_dark(),
                outcome,
            )
        });
        RowLine { scanline, attempt }
    };
    lines.into_iter().map(row_line).collect()
}
