//! Measures what speaks for and against a symbol whose check sum is right.

use super::bend::Bend;
use super::gap::Neighbours;
use super::join::{Assembly, Row};
use super::matcher::Form;
use super::raster::Raster;
use super::tiles::{Band, Mark, Tile};
use crate::geometry::median;
use crate::linear::accept::databar::{CharacterVotes, Ends, Evidence, is_level, is_unbroken};
use crate::pyramid::Pyramid;

pub(super) fn measure(pyramid: &Pyramid<'_>, raster: &Raster, symbol: &Assembly<'_>) -> Evidence {
    let votes =
        |row: &Row<'_>| Vec::from_iter(row.tiles.iter().map(|tile| votes(&raster.tiles, symbol, row, tile)));
    let beyond = |tile: &Tile| {
        [0, 1, 2].map(|run| {
            let mut widths: Vec<f32> = tile.marks.iter().filter_map(|mark| mark.beyond[run]).collect();
            (2 * widths.len() > tile.marks.len()).then(|| median(&mut widths))
        })
    };
    let [before, after] =
        [symbol.rows[0].outer_tile(false), symbol.rows[symbol.rows.len() - 1].outer_tile(true)].map(beyond);
    let straight_rows =
        symbol.rows.iter().filter(|row| is_level(alignment(row)) || bend(pyramid, raster, row).is_none());
    Evidence {
        characters: symbol.rows.iter().flat_map(votes).collect(),
        alignment: straight_rows.map(alignment).fold(1.0, f32::min),
        ends: match symbol.form() {
            Form::Omni => Ends::Omni {
                before,
                after,
                may_be_negative: symbol.is_light_on_dark() || symbol.is_valid_backwards(),
            },
            Form::Limited => Ends::Limited { before, after },
            Form::Expanded => Ends::Expanded,
        },
        is_ironed: raster.is_ironed,
        seams: symbol
            .rows
            .array_windows()
            .map(|[upper, lower]| {
                Neighbours { symbol, upper, lower }.separator(pyramid, &raster.frame).unwrap_or_default()
            })
            .collect(),
    }
}

/// The course of `row`, if its bars go on without a step. Only DataBar Expanded is long enough to need that.
pub(super) fn bend(pyramid: &Pyramid<'_>, raster: &Raster, row: &Row<'_>) -> Option<Bend> {
    let is_expanded = row.tiles[0].seen().finder.form == Form::Expanded;
    is_expanded.then(|| Bend::follow(pyramid, &raster.frame, row)).filter(|bend| is_unbroken(bend.step()))
}

fn alignment(row: &Row<'_>) -> f32 {
    /// Tiles farther apart than this are shifted by the least error in the lines' direction.
    const NEARBY: usize = 3;
    /// One line stands for this many modules of height.
    const LINE: f32 = 1.25;
    let height = |band: Band| band.bottom - band.top + LINE;
    let shared = |a: Band, b: Band| a.overlap(b).map_or(0.0, height) / height(a).min(height(b));
    let pairs = row.tiles.iter().enumerate().flat_map(|(index, tile)| {
        row.tiles[index + 1..].iter().take(NEARBY).map(move |other| shared(tile.band(), other.band()))
    });
    pairs.fold(1.0, f32::min)
}

fn votes(all: &[Tile], symbol: &Assembly<'_>, row: &Row<'_>, tile: &Tile) -> CharacterVotes {
    let clarity = |mark: &Mark| mark.seen.quality.clarity;
    let (band, rest_of_row) = (row.band(), row.band_without(tile));
    // A line that read this character too has not spoken against it.
    let is_against = |mark: &&Mark| {
        let own = tile.near(mark.y);
        own.line != mark.line && own.is_rival(mark)
    };
    let against = all.iter().map(|other| {
        let weight = |band: Band| other.within(band).filter(is_against).map(clarity).sum::<f32>();
        // One higher or lower counts too, if it makes a valid symbol with the very same other characters.
        let at_any_height = rest_of_row.map_or(0.0, weight);
        let is_alternative = at_any_height > 0.0
            && other.seen().finder == tile.seen().finder
            && symbol.is_valid_with(tile, other.seen().character);
        if is_alternative { at_any_height } else { weight(band) }
    });
    CharacterVotes {
        lines: tile.within(band).count() as u32,
        all_lines: tile.marks.len(),
        clarity: tile.within(band).map(clarity).sum(),
        against: against.fold(0.0, f32::max),
        has_valid_runner_up: symbol.has_valid_runner_up(tile),
        width: median(&mut Vec::from_iter(tile.marks.iter().map(Mark::width))),
        error: median(&mut Vec::from_iter(tile.within(band).map(|mark| mark.seen.quality.error))),
    }
}
