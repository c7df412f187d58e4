//! Finds where in a band a symbol may begin and end: ink with a blank stretch outside it.

use super::clipping::clipped_share;
use super::gaps::{CLIPPED_INK_LEVEL, FAINT_INK_LEVEL, Gap, INK_LEVEL, gaps, peaks};
use super::layout::{LAYOUTS, Layout};
use crate::Options;
use crate::geometry::median;
use crate::lanes::{self, greater, lesser};
use crate::linear::band::Band;
use crate::linear::envelopes::envelopes;

/// The most spans searched in one band, and how far their score may fall short of the best.
const MAX_SPANS: usize = 3;
const SPAN_SCORE_RANGE: f32 = 4.0;
/// Contrast is never taken as less than this share of the symbol's, or noise would count as ink.
const CONTRAST_FLOOR: f32 = 0.4;
/// Less contrast than this, in grey levels, leaves too few levels to tell digits apart.
const MIN_CONTRAST: f32 = 8.0;
/// With more than this share of a region on the ceiling, its guards are faint.
const OVEREXPOSED: f32 = 0.2;
/// Only the widest few blank stretches can be quiet zones.
const MAX_GAPS: usize = 12;
/// A quiet zone counts as no better for being wider than this many modules.
const AMPLE_QUIET: f32 = 7.0;
/// A quiet zone that reaches the picture's border counts as at least this many modules.
const BORDER_QUIET: f32 = 4.0;
/// What it adds to a narrow quiet zone that a label ends there, and what such ground costs inside a span.
const GROUND_SPAN_SCORE: f32 = 3.0;
/// The widest space is 4 modules; perspective, and guards that blur has bleached, add to that.
const MAX_SPACE: f32 = 11.0;
/// Below this many pixels a module nothing of the narrow bars is left.
const MIN_MODULE_PIXELS: f32 = 0.8;
/// Bars are the same in every row. Where rows differ by more than this share of the variance of
/// their mean, there is text or texture.
const MAX_ROW_VARIANCE: f32 = 0.1;
/// This much is added as more bars show: a sharp symbol may be creased and noisy, while one with
/// few bars must be clean to be worth a try.
const ROW_VARIANCE_PER_VISIBLE_BARS: f32 = 1.2;
/// Spans that score less have poor quiet zones, wide holes, or little of their region.
const MIN_SPAN_SCORE: f32 = 9.5;
const MIN_LIGHT_ON_DARK_SCORE: f32 = 10.5;
/// Light bars on dark are rare, and a label's rim makes many false spans of them.
const LIGHT_ON_DARK_DOUBT: f32 = 3.0;

/// What a span must show, for each size of symbol.
struct Demands {
    /// The narrowest quiet zone that is tried, in modules.
    quiet: f32,
    /// Blur joins bars, but a symbol that shows less than this share of them is beyond reading.
    visible_bars: f32,
    /// What comes off its score. A short symbol is less common than an EAN-13 that blur has left as many bars.
    doubt: f32,
}

impl Demands {
    fn of(layout: &Layout) -> Self {
        match layout.is_short() {
            true => Self { quiet: 4.0, visible_bars: 0.33, doubt: 3.0 },
            false => Self { quiet: 1.6, visible_bars: 0.2, doubt: 0.0 },
        }
    }
}

/// A stretch of a band that may hold a symbol.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub layout: &'static Layout,
    /// In samples of the band. `start` is the greater where the symbol reads backwards.
    pub start: f32,
    pub end: f32,
    /// The blank stretches before `start` and after `end`, in samples; infinite at the border.
    pub quiet: [f32; 2],
    pub light_on_dark: bool,
    /// Higher is likelier.
    pub score: f32,
}

impl Span {
    /// Samples for each module; negative where the symbol reads backwards.
    pub(super) fn module(&self) -> f32 {
        (self.end - self.start) / self.layout.modules as f32
    }

    pub(super) fn reversed(&self) -> Self {
        Self { start: self.end, end: self.start, quiet: [self.quiet[1], self.quiet[0]], ..*self }
    }
}

/// The likeliest spans of a band, in which bars were seen at the samples `core` with runs of
/// about `run` samples. With `faint`, paler ink counts as the ends.
pub(crate) fn likeliest_spans(
    band: &Band,
    core: std::ops::Range<usize>,
    run: f32,
    faint: bool,
    options: &Options,
) -> Vec<Span> {
    let is_clipped = clipped_share(&band.profile[core.clone()]) > OVEREXPOSED;
    let ink_level = match (is_clipped, faint) {
        (false, false) => INK_LEVEL,
        (true, false) => CLIPPED_INK_LEVEL,
        (_, true) => FAINT_INK_LEVEL,
    };
    let mut spans = find(band, core, run, ink_level, options);
    let Some(&best) = spans.first() else { return spans };
    // The likeliest ends are tried as every layout, and the other colour of ink gets one try.
    let other_ink = spans.iter().position(|span| {
        span.light_on_dark != best.light_on_dark && span.score > best.score - SPAN_SCORE_RANGE - 1.0
    });
    let has_best_ends = |span: &Span| {
        span.light_on_dark == best.light_on_dark
            && (span.start - best.start).abs().max((span.end - best.end).abs()) < 2.0 * best.module()
    };
    let is_kept = |(rank, span): &(usize, Span)| {
        (*rank < MAX_SPANS && span.score > best.score - SPAN_SCORE_RANGE)
            || has_best_ends(span)
            || other_ink == Some(*rank)
    };
    spans = spans.into_iter().enumerate().filter(is_kept).map(|(_, span)| span).collect();
    spans
}

/// Every plausible span, best first.
fn find(band: &Band, core: std::ops::Range<usize>, run: f32, ink_level: f32, options: &Options) -> Vec<Span> {
    let profile = lanes::smooth(&band.profile, (run / 8.0).max(0.4));
    let (black, white) = envelopes(&profile, (3.5 * run) as usize);
    let mut contrasts: Vec<f32> = core.clone().map(|x| white[x] - black[x]).collect();
    let contrast = median(&mut contrasts);
    if contrast < MIN_CONTRAST {
        return Vec::new();
    }
    let mut spans = Vec::new();
    for light_on_dark in [false, true] {
        let ink = |x: usize| if light_on_dark { profile[x] - black[x] } else { white[x] - profile[x] };
        let ink: Vec<f32> = (0..profile.len())
            .map(|x| ink(x) / greater(white[x] - black[x], CONTRAST_FLOOR * contrast))
            .collect();
        let (mut gaps, peaks) = (gaps(&ink, ink_level, band.line.at_border), peaks(&ink));
        gaps.iter_mut().for_each(|gap| gap.look_for_ground(&ink, run));
        let mut widest: Vec<usize> = (0..gaps.len()).collect();
        let rank = |gap: &Gap| gap.width() + if gap.is_last(0) || gap.is_last(1) { 2.0 * run } else { 0.0 };
        widest.sort_by(|&a, &b| rank(&gaps[b]).total_cmp(&rank(&gaps[a])));
        widest.truncate(MAX_GAPS);
        for (&first, &last) in widest.iter().flat_map(|first| widest.iter().map(move |last| (first, last))) {
            if last <= first {
                continue;
            }
            let (start, end) = (gaps[first].end, gaps[last].start);
            let shared = end.min(core.end as f32) - start.max(core.start as f32);
            let bars =
                peaks.partition_point(|&peak| peak <= end) - peaks.partition_point(|&peak| peak < start);
            for layout in LAYOUTS.iter().filter(|layout| layout.is_wanted(options)) {
                let module = (end - start) / layout.modules as f32;
                let visible = bars as f32 / layout.bars() as f32;
                if shared < 0.35 * (end - start)
                    || module * band.line.step.length() < MIN_MODULE_PIXELS
                    || !(Demands::of(layout).visible_bars..1.12).contains(&visible)
                {
                    continue;
                }
                if let Some(score) = score(&gaps[first..=last], layout, module) {
                    let quiet = [gaps[first], gaps[last]]
                        .map(|gap| if gap.at_border { f32::INFINITY } else { gap.width() });

                    let module = module.abs();
                    let (start, end) = (
                        outer_edge(&profile, &gaps[first], start, -module, light_on_dark, ink_level),
                        outer_edge(&profile, &gaps[last], end, module, light_on_dark, ink_level),
                    );
                    let score = score + 4.0 * shared / (end - start).max(core.len() as f32)
                        - if light_on_dark { LIGHT_ON_DARK_DOUBT } else { 0.0 };
                    if score >= if light_on_dark { MIN_LIGHT_ON_DARK_SCORE } else { MIN_SPAN_SCORE }
                        && band.unlikeness(start as usize..end.max(start) as usize)
                            < MAX_ROW_VARIANCE + ROW_VARIANCE_PER_VISIBLE_BARS * (visible - 0.35).max(0.0)
                    {
                        spans.push(Span { layout, start, end, quiet, light_on_dark, score });
                    }
                }
            }
        }
    }

    spans.sort_by(|a, b| b.score.total_cmp(&a.score));
    spans
}

/// Places an end of the symbol more exactly, against the white of its own quiet zone. Heavy blur
/// dims the spaces, so the envelope is too dark there. `outwards` is one module towards `gap`.
fn outer_edge(profile: &[f32], gap: &Gap, rough: f32, outwards: f32, light_on_dark: bool, level: f32) -> f32 {
    const QUIET_MODULES: f32 = 5.0;
    const BAR_MODULES: f32 = 14.0;
    let lightness = |modules: f32| {
        lanes::interpolate(profile, rough + outwards * modules) * if light_on_dark { -1.0 } else { 1.0 }
    };
    let half_modules = |count: f32| (0..=(2.0 * count) as usize).map(|half| half as f32 / 2.0);
    let quiet = (gap.width() / outwards.abs()).min(QUIET_MODULES);
    let brightest = half_modules(quiet).max_by(|&a, &b| lightness(a).total_cmp(&lightness(b))).unwrap_or(0.0);
    let (white, black) = (
        lightness(brightest),
        half_modules(BAR_MODULES).map(|inwards| lightness(-inwards)).fold(f32::MAX, lesser),
    );
    // The darkest bar is paler than true black, so the share is a little greater.
    let edge = white - (level + 0.04) * (white - black);
    let crossing =
        (0..40).map(|step| brightest - step as f32 / 4.0).find(|&modules| lightness(modules) < edge);
    crossing
        .filter(|&modules| modules > -1.0)
        .map_or(rough, |modules| rough + outwards * (modules + 0.125))
        .clamp(0.0, (profile.len() - 1) as f32)
}

/// How much the stretch from the first gap to the last looks like a whole symbol.
fn score(gaps: &[Gap], layout: &Layout, module: f32) -> Option<f32> {
    let quiet =
        |gap: &Gap| (gap.width() / module).clamp(if gap.at_border { BORDER_QUIET } else { 0.0 }, AMPLE_QUIET);
    let (before, after) = (quiet(&gaps[0]), quiet(&gaps[gaps.len() - 1]));
    let space = gaps[1..gaps.len() - 1].iter().map(Gap::width).fold(0.0, greater) / module;
    let plausible = before.min(after) >= Demands::of(layout).quiet && space <= MAX_SPACE;
    let grounded = |quiet: f32, gap: &Gap, side: usize| {
        (quiet + GROUND_SPAN_SCORE * f32::from(gap.by_ground[side])).min(AMPLE_QUIET)
    };
    let ground_inside = gaps.windows(2).any(|pair| {
        (pair[0].by_ground[1] || pair[1].by_ground[0]) && pair[1].start - pair[0].end > MAX_SPACE * module
    });
    plausible.then(|| {
        grounded(before, &gaps[0], 0) + grounded(after, &gaps[gaps.len() - 1], 1)
            - GROUND_SPAN_SCORE * f32::from(ground_inside)
            - 0.7 * (space - 4.0).max(0.0)
            - Demands::of(layout).doubt
    })
}
