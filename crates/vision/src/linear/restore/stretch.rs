//! Finds the part of a band that is worth restoring: many bars, with paper at both ends.

use std::cmp::Reverse;
use std::ops::Range;

use super::RUN_SAMPLES;
use crate::geometry::median;
use crate::lanes;
use crate::linear::band::Band;

/// Noise is smoothed away with this standard deviation, in samples.
const SMOOTHING: f32 = 1.0;
/// So many runs hold a wide bar and a wide space.
const NEAR_RUNS: f32 = 7.0;
/// A margin is even to this share of the contrast. So is a smear of narrow bars, but it lies farther than this below the paper.
const EVEN: f32 = 0.06;
const PAPER: f32 = 0.125;
/// In runs: the least width of a margin, one that few bars or spaces have, one that none has, and the most that is taken.
const MIN_MARGIN_RUNS: f32 = 0.6;
const LIKELY_MARGIN_RUNS: f32 = 2.0;
const AMPLE_MARGIN_RUNS: f32 = 2.5;
const MAX_MARGIN_RUNS: f32 = 4.0;
/// From margin to margin, a symbol is so many times as wide as its region, and has so many samples.
const WIDTH_RATIO: Range<f32> = 0.75..1.7;
const SAMPLES: Range<usize> = 150..3000;
/// However blurred, its greys change by this many times their contrast.
const MIN_EDGES: f32 = 5.0;
/// Its rows differ by less than this share of the variance along them, and those of print by more.
const MAX_ROW_VARIANCE: f32 = 0.1;

/// The samples of `band` from margin to margin of the bars that were seen at `core`, if they may be a symbol.
pub(crate) fn between_margins(band: &Band, core: Range<usize>) -> Option<Range<usize>> {
    let greys = lanes::smooth(&band.profile, SMOOTHING);
    let ranges = greys.get(core.clone())?.chunks(samples_in(NEAR_RUNS)).map(lanes::range);
    let contrast = median(&mut Vec::from_iter(ranges.map(|(low, high)| high - low)));
    let middle = (core.start + core.end) / 2;
    let margins = |paper_side: f32| {
        let lightness = |grey: &f32| paper_side * grey / contrast.max(1.0);
        let before = Vec::from_iter(greys[..middle].iter().rev().map(lightness));
        let after = Vec::from_iter(greys[middle..].iter().map(lightness));
        margin(&before, core.len() / 4).zip(margin(&after, core.len() / 4))
    };
    // The ground round a label passes for the margins of the other ink, but lies farther out.
    let either_ink = [-1.0, 1.0].into_iter().filter_map(margins);
    let (before, after) = either_ink.max_by_key(|(before, after)| {
        (
            before.len().min(after.len()).min(samples_in(LIKELY_MARGIN_RUNS)),
            Reverse(before.start + after.start),
        )
    })?;
    let stretch = middle - before.end..middle + after.end;

    let (black, white) = lanes::range(&greys[stretch.clone()]);
    let change: f32 = greys[stretch.clone()].array_windows().map(|[own, next]| (next - own).abs()).sum();
    let is_likely = SAMPLES.contains(&stretch.len())
        && WIDTH_RATIO.contains(&(stretch.len() as f32 / core.len() as f32))
        && change >= MIN_EDGES * (white - black)
        && band.unlikeness(stretch.clone()) < MAX_ROW_VARIANCE;
    is_likely.then_some(stretch)
}

fn samples_in(runs: f32) -> usize {
    (runs * RUN_SAMPLES) as usize
}

/// The nearest ample margin from the sample `first` on, or else the widest. `lightness` leads outwards from the middle
/// of the bars, in shares of their contrast.
fn margin(lightness: &[f32], first: usize) -> Option<Range<usize>> {
    let mut best = 0..samples_in(MIN_MARGIN_RUNS);
    for (start, &own) in lightness.iter().enumerate().skip(first) {
        if best.len() >= samples_in(AMPLE_MARGIN_RUNS) && start >= best.end {
            break;
        }
        let near = lightness[start..].iter().take(samples_in(MAX_MARGIN_RUNS));
        let width = near.take_while(|other| (*other - own).abs() < EVEN).count();
        let paper = || lanes::range(&lightness[start.saturating_sub(samples_in(NEAR_RUNS))..=start]).1;
        if width > best.len() && own >= paper() - PAPER {
            best = start..start + width;
        }
    }
    (best.len() > samples_in(MIN_MARGIN_RUNS)).then_some(best)
}
