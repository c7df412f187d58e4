//! Lets the DataBar collector look closely at what the lines have shown it, and at soft bars.

use super::context::Context;
use super::patch::Patch;
use super::symbols::{Symbol, Symbols};
use crate::Point;
use crate::find::Request;
use crate::linear::databar::{Collector, Read, Sampler};
use crate::linear::line::Line;
use crate::pyramid::Pyramid;

/// Bars with a lower score are not worth deblurring.
const MIN_BAR_SCORE: f32 = 1.6;
/// Where they are crossed, from -1 to 1: off the middle, where a stacked symbol has its separator.
const HEIGHTS: [f32; 2] = [0.4, -0.45];
/// Those lines are this many times as long as the region, with at least this many samples for a run.
const LENGTH: f32 = 1.4;
const SAMPLES_PER_RUN: f32 = 7.0;

pub(super) fn collect(context: &mut Context<'_>) {
    add_reads(context, |databar, sampler, request, is_read| databar.collect(sampler, request, is_read));
}

/// Has it sift the rows that it could not read.
pub(super) fn sift(context: &mut Context<'_>) {
    add_reads(context, |databar, sampler, request, is_read| {
        databar.collect_sifted(sampler, request, is_read)
    });
}

/// Believes what the collector reads in one `look`, which is told where something is read already.
fn add_reads(
    context: &mut Context<'_>,
    look: impl FnOnce(&mut Collector, &mut Sampler<'_>, &Request<'_>, &dyn Fn(Point) -> bool) -> Vec<Read>,
) {
    let Context { pyramid, request, tools, symbols, databar, budget, .. } = context;
    let mut sampler = Sampler { pyramid, reader: &mut tools.reader, budget: &mut budget.databar_samples };
    let reads = look(databar, &mut sampler, request, &|point| is_read(symbols, point));
    add(symbols, pyramid, reads);
}

/// Undoes the blur of the `patches` that are still unread, and looks for DataBar in them.
pub(crate) fn deblur_patches(context: &mut Context<'_>, patches: &[Patch]) {
    let Context { pyramid, request, tools, symbols, databar, budget, .. } = context;
    let mut sampler = Sampler { pyramid, reader: &mut tools.reader, budget: &mut budget.databar_samples };
    for Patch { region, spacing, run, .. } in patches.iter().filter(|patch| patch.bar_score >= MIN_BAR_SCORE)
    {
        if symbols.overlap(&region.quad()) {
            continue;
        }
        let half = region.heading(region.slope) * region.half_width;
        let spacing = if *run < SAMPLES_PER_RUN * spacing { spacing / 2.0 } else { *spacing };
        let line = |height: &f32| {
            let middle = region.centre + region.along() * (height * region.half_height);
            let line =
                Line::within(pyramid, middle - half * LENGTH, middle + half * LENGTH, spacing.max(0.5))?;
            Some(Line { thickness: Some(region.along() * (run / 3.0)), ..line })
        };
        let lines: Vec<Line> = HEIGHTS.iter().filter_map(line).collect();
        let bars = ([region.centre - half, region.centre + half], *run);
        let reads =
            databar.collect_deblurred(&mut sampler, request, &lines, bars, |point| is_read(symbols, point));
        add(symbols, pyramid, reads);
    }
}

fn is_read(symbols: &Symbols, point: Point) -> bool {
    symbols.list.iter().any(|symbol| symbol.quad.contains(point))
}

fn add(symbols: &mut Symbols, pyramid: &Pyramid<'_>, reads: Vec<Read>) {
    for read in reads.into_iter().filter(|read| !read.may_be_two) {
        let symbol = Symbol {
            row_lines: read.lines,
            is_stacked: read.is_stacked,
            ..Symbol::new(read.content, read.outline, read.module, read.support)
        };
        // A stacked symbol is whole, so a copy that touches it is no further piece of it.
        if read.is_stacked && !symbols.overlap(&symbol.quad) {
            symbols.list.push(symbol);
        } else {
            symbols.add(pyramid, symbol);
        }
    }
}
