//! Looks at the ends of a symbol for signs that the rest of it is hidden.
//!
//! Glare, a tear or a sticker seldom has an edge that runs exactly along the bars. So a stub of the next bar shows
//! at some height, or the last bar is itself a stub. A narrow strip leaves the further bars in view,
//! and soft glare makes them fade.

mod peak;
mod rim;
mod ripple;
mod stretch;

use std::ops::Range;

use self::peak::{clearest_peak, count_peaks};
use self::stretch::{DENSITY, INSIDE, Stretch};
use crate::Point;
use crate::geometry::{Quad, median, regression};
use crate::lanes;
use crate::linear::accept::EndEvidence;
use crate::pyramid::Pyramid;

/// The next bar would show in these samples beyond the end: past a ragged edge, and within a wide space...
const NEXT_BAR: Range<usize> = 2..4 * DENSITY;
/// ...and be over within this many. A bearer bar, a shadow and the rim of a label stay dark.
const NEXT_SPACE: usize = 9 * DENSITY;
/// A crumple moves the last bar into the first so many samples. A space lowers the ink by this much, even through blur.
const MOVED_BAR: usize = 4 * DENSITY / 3;
const MIN_SPACE: f32 = 0.1;
/// Bars beyond a gap count if they begin within the standard's quiet zone of 10 modules. They are judged up to here.
const QUIET_ZONE: usize = 19 * DENSITY / 2;
const OUTSIDE: usize = 22 * DENSITY;
/// Bars that stand in line with the symbol are counted up to here, if they have this share of its contrast.
const IN_LINE: usize = 30 * DENSITY;
const MIN_BAR_IN_LINE: f32 = 0.05;
/// After two narrow bars that were lost, each between wide spaces, the next shows within these.
const FAR_BAR: Range<usize> = NEXT_BAR.start..14 * DENSITY;
/// The margin's own slope is taken over these samples: past any wide space, and within the least quiet zone.
const FAR_MARGIN: Range<usize> = INSIDE + 3 * DENSITY..INSIDE + 16 * DENSITY / 3;
/// The narrow space before the last bar is among these.
const LAST_SPACE: Range<usize> = INSIDE - 7 * DENSITY / 3..INSIDE - 2 * DENSITY / 3;
/// Ink has this share of the contrast, and paper half of it at most.
const MIN_INK: f32 = 0.6;
/// Rows are a module apart, and farther if there would be more than this many.
const MAX_ROWS: f32 = 80.0;
/// They go on past the outline by this many, as damage misleads that too.
const ROWS_BEYOND: f32 = 3.0;
/// Paper with this much ripple is dithered, if calming leaves less than this share of it.
const MIN_DITHER: f32 = 0.15;
const MAX_CALMED_SHARE: f32 = 0.5;

/// Both ends of the symbol in `quad`, which a line read from `start` to `end`.
pub(crate) fn measure(
    pyramid: &Pyramid<'_>,
    quad: &Quad,
    [start, end]: [Point; 2],
    module: f32,
) -> [EndEvidence; 2] {
    let ends = |is_calmed| {
        [[end, start], [start, end]].map(|line| measure_end(pyramid, quad, line, module, is_calmed))
    };
    let plain = ends(false);
    if plain.iter().all(|end| end.ripple < MIN_DITHER) {
        return plain;
    }
    // Dither in the paper is gone after calming. Stripes as wide as bars are not, and may be bars.
    let calmed = ends(true);
    let ripple = |ends: &[EndEvidence; 2]| ends[0].ripple.max(ends[1].ripple);
    if ripple(&calmed) < MAX_CALMED_SHARE * ripple(&plain) { calmed } else { plain }
}

/// The end at `outer`.
fn measure_end(
    pyramid: &Pyramid<'_>,
    quad: &Quad,
    [inner, outer]: [Point; 2],
    module: f32,
    is_calmed: bool,
) -> EndEvidence {
    let step = (outer - inner).unit() * (module / DENSITY as f32);
    let end = Stretch::new(pyramid, outer, step, quad, module, is_calmed);
    let (paper, (low, high)) = (mean(&end.beyond(NEXT_BAR)), lanes::range(&end.greys));
    // From the grey of paper to that of ink.
    let contrast = (high - low).max(1.0).copysign(mean(&end.greys) - paper);
    let inks = |greys: &[f32]| Vec::from_iter(greys.iter().map(|grey| (grey - paper) / contrast));

    let (top, bottom) = end.reach();
    let stride = ((bottom - top) / MAX_ROWS).max(1.0).max(1.0 / module);
    let follow = |modules: f32| {
        Vec::from_iter(end.follow(modules, stride, INSIDE + IN_LINE).map(|row| Some(inks(&row?))))
    };
    let sides = [top.min(0.0) - ROWS_BEYOND * stride, bottom.max(0.0) + ROWS_BEYOND * stride].map(follow);
    let rows: Vec<&[f32]> = sides.iter().flatten().filter_map(Option::as_deref).collect();

    let mean_of = |sample: usize| rows.iter().map(|row| row[sample]).sum::<f32>() / rows.len().max(1) as f32;
    let mean_row: [f32; INSIDE + IN_LINE] = std::array::from_fn(mean_of);

    let own_last_bar = last_bar(&inks(&end.greys));
    // A scratch or a speck of glare may cross it just where the line does. Print that fades does so at all heights.
    let usual_last_bar =
        own_last_bar.max(median(&mut Vec::from_iter(rows.iter().map(|row| last_bar_on_margin(row)))));
    // Rows in more light than the line have more contrast than its paper has grey.
    let ink = (paper + usual_last_bar * contrast).max(0.0);
    EndEvidence {
        stub_rows: stub_rows(&sides[0]).max(stub_rows(&sides[1])),
        whole_rows: 1 + rows.iter().filter(|row| last_bar_on_margin(row) >= own_last_bar / 2.0).count(),
        crowded_rows: rows.iter().filter(|row| has_bars_in_quiet_zone(&row[INSIDE..][..OUTSIDE])).count(),
        all_rows: (quad.height() / (stride * module)) as usize,
        dimming: (paper - if contrast < 0.0 { high } else { low }) / contrast,
        step: step_to_margin(&mean_row),
        rim: rim::height(&end) / contrast.abs(),
        paper,
        faint_bar: clearest_peak(&mean_row[INSIDE..][..NEXT_SPACE], NEXT_BAR),
        far_bar: clearest_peak(&mean_row[INSIDE..][..OUTSIDE], FAR_BAR),
        bars_in_line: count_peaks(&mean_row[INSIDE + NEXT_BAR.start..], MIN_BAR_IN_LINE),
        ripple: ripple::depth(&end) / contrast.abs(),
        last_bar_share: usual_last_bar.min(1.0),
        last_bar: (paper - ink).abs() / paper.max(ink).max(1.0),
    }
}

fn mean(values: &[f32]) -> f32 {
    lanes::sum(values) / values.len() as f32
}

// The rows below go from 0 for paper to 1 for ink, and begin with the samples within the end.

fn last_bar(row: &[f32]) -> f32 {
    lanes::range(&row[INSIDE - DENSITY..INSIDE]).1
}

/// The same against the row's own margin, where more light falls on that.
fn last_bar_on_margin(row: &[f32]) -> f32 {
    last_bar(row) - mean(&row[INSIDE..][NEXT_BAR]).min(0.0)
}

/// How much nearer to ink the margin would be than the last space, if it went on to there as it slopes.
fn step_to_margin(row: &[f32]) -> f32 {
    let (height, slope) = regression(FAR_MARGIN.map(|sample| (Point::new(sample as f32, row[sample]), 1.0)));
    let space = LAST_SPACE.min_by(|&a, &b| row[a].total_cmp(&row[b])).unwrap_or(INSIDE);
    height + slope * space as f32 - row[space]
}

/// The most `rows` running in which one sample beyond the end is part of a bar.
fn stub_rows(rows: &[Option<Vec<f32>>]) -> usize {
    let longest = |sample: usize| {
        let is_in_a_bar = |row: &Vec<f32>| {
            let inks = &row[INSIDE..][sample..NEXT_SPACE];
            is_ink(inks[0]) && inks.iter().copied().any(is_paper) && !is_last_bar_moved(row, INSIDE + sample)
        };
        rows.split(|row| !row.as_ref().is_some_and(is_in_a_bar)).map(<[_]>::len).max()
    };
    NEXT_BAR.filter_map(longest).max().unwrap_or(0)
}

/// Whether the ink at `sample` is the last bar itself, which a crumple has moved: no space parts it from one in its place.
fn is_last_bar_moved(row: &[f32], sample: usize) -> bool {
    let between = lanes::range(&row[INSIDE - 1..sample]).0;
    sample - INSIDE < MOVED_BAR && last_bar(row).min(row[sample]) - between < MIN_SPACE
}

/// Two bars or more, since one may be a frame.
fn has_bars_in_quiet_zone(outside: &[f32]) -> bool {
    let mut inks = outside.iter().copied().skip(NEXT_BAR.start);
    let begins_within = inks.position(is_ink).is_some_and(|skipped| NEXT_BAR.start + skipped < QUIET_ZONE);
    begins_within && [is_paper, is_ink, is_paper].into_iter().all(|is_next| inks.any(is_next))
}

fn is_ink(share: f32) -> bool {
    share >= MIN_INK
}

fn is_paper(share: f32) -> bool {
    share < MIN_INK / 2.0
}
