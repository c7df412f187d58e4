//! Tells the pieces of one symbol from copies of it.

use crate::geometry::Quad;
use crate::lanes;
use crate::pyramid::Pyramid;

/// Two pieces with one value are one symbol, parted by a scratch, if the gap between them is under
/// this many modules. Copies on a sheet have at least their digits between them.
const MAX_SCRATCH: f32 = 7.0;
/// Heights are compared by this many samples across them.
const SAMPLES: usize = 128;

/// One outline around both, if they are pieces of the same symbol.
pub(crate) fn joined(pyramid: &Pyramid<'_>, a: &Quad, b: &Quad, module: f32) -> Option<Quad> {
    let down = a.down();
    let offset = b.centre() - a.centre();
    let gap = offset.dot(down).abs() - (a.height() + b.height()) / 2.0;
    let aligned =
        offset.dot(down.turned()).abs() < 0.25 * a.width() && a.direction().dot(b.direction()) > 0.0;
    let (upper, lower) = if offset.dot(down) > 0.0 { (a, b) } else { (b, a) };
    let is_bridged = || {
        is_glare_between(pyramid, upper, lower, module)
            && !is_a_copy_between(pyramid, upper, lower, gap / module)
            || bars_run_through(pyramid, &between(upper, lower), module)
    };
    if !aligned || gap > a.width() || (gap > MAX_SCRATCH * module && !is_bridged()) {
        return None;
    }
    let outer = |corner: usize, outwards: f32| {
        if (b.0[corner] - a.0[corner]).dot(down) * outwards > 0.0 { b.0[corner] } else { a.0[corner] }
    };
    Some(Quad([outer(0, -1.0), outer(1, -1.0), outer(2, 1.0), outer(3, 1.0)]))
}

/// Whether what parts two outlines is a reflection: brighter than their paper, or still showing
/// their bars faintly. Between two copies there is plain paper, or print.
fn is_glare_between(pyramid: &Pyramid<'_>, upper: &Quad, lower: &Quad, module: f32) -> bool {
    // Blur dims all the spaces, so the paper is also taken from this many modules of the margins.
    const MARGIN: f32 = 4.0;
    const MIN_LIKENESS: f32 = 0.4;
    const BRIGHTER: f32 = 6.0;
    let mut bars = profile(pyramid, upper, 0.5);
    let paper = |quad: &Quad| lanes::range(&profile(pyramid, &quad.grown(MARGIN * module, 0.0), 0.5)).1;
    let white = paper(upper).min(paper(lower));
    let contrast = lanes::centre(&mut bars);
    // On bare metal the bars are dark at one height and bright at another, and vanish in between.
    let mut lower_bars = profile(pyramid, lower, 0.5);
    let lower_contrast = lanes::centre(&mut lower_bars);
    if lanes::dot(&bars, &lower_bars) < -MIN_LIKENESS * contrast * lower_contrast {
        return true;
    }
    let gap = between(upper, lower);
    let washed_out = |down: &f32| {
        let mut here = profile(pyramid, &gap, *down);
        let is_brighter = here.iter().sum::<f32>() / SAMPLES as f32 > white + BRIGHTER;
        let own_contrast = lanes::centre(&mut here);
        is_brighter || lanes::dot(&here, &bars).abs() > MIN_LIKENESS * contrast * own_contrast
    };
    [0.25, 0.5, 0.75].into_iter().filter(washed_out).count() >= 2
}

/// Whether the bars that show between two outlines, which are `modules` apart, are a third copy in a column of labels.
/// Those are at full strength, with more than a scratch beside them.
fn is_a_copy_between(pyramid: &Pyramid<'_>, upper: &Quad, lower: &Quad, modules: f32) -> bool {
    // Shares of the symbol's own contrast.
    const FULL: f32 = 0.7;
    const NONE: f32 = 0.35;
    let (mut bars, gap) = (profile(pyramid, upper, 0.5), between(upper, lower));
    let contrast = lanes::centre(&mut bars).max(1.0);
    let strength = |row: usize| {
        lanes::dot(&profile(pyramid, &gap, (row as f32 + 0.5) / modules), &bars) / contrast.powi(2)
    };
    let strengths = Vec::from_iter((0..modules as usize).map(strength));
    strengths.iter().any(|&strength| strength >= FULL)
        && strengths.split(|&strength| strength >= NONE).any(|blank| blank.len() as f32 > MAX_SCRATCH)
}

/// Whether each row of `gap` has its edges where the row before had them. Shadows and wrinkles change the look of
/// bars enough to end an outline, but little from one row to the next. Paper and print do not pass.
fn bars_run_through(pyramid: &Pyramid<'_>, gap: &Quad, module: f32) -> bool {
    const MIN_LIKENESS: f32 = 0.6;
    // Of the first row's contrast, which rules out the grain of blank paper.
    const MIN_CONTRAST: f32 = 0.25;
    let (rows, samples) = ((gap.height() / module) as usize, (2.0 * gap.width() / module) as usize);
    let edges = |row: usize| {
        let ([from, to], mut greys) =
            ([0.0, 1.0].map(|side| gap.at(side, row as f32 / rows as f32)), vec![0.0; samples]);
        pyramid.sample(from, (to - from) * (1.0 / samples as f32), &mut greys);
        let mut slopes = Vec::from_iter(greys.array_windows().map(|[before, _, after]| after - before));
        (lanes::centre(&mut slopes), slopes)
    };
    let (first_contrast, mut before) = edges(0);
    let mut contrast_before = first_contrast;
    (1..=rows).map(edges).all(|(contrast, slopes)| {
        let is_alike = lanes::dot(&before, &slopes) > MIN_LIKENESS * contrast * contrast_before;
        (contrast_before, before) = (contrast, slopes);
        is_alike && contrast > MIN_CONTRAST * first_contrast
    })
}

fn between(upper: &Quad, lower: &Quad) -> Quad {
    Quad([upper.0[3], upper.0[2], lower.0[1], lower.0[0]])
}

/// The grey levels across `quad` at the height `down`.
fn profile(pyramid: &Pyramid<'_>, quad: &Quad, down: f32) -> [f32; SAMPLES] {
    let (from, to, mut samples) = (quad.at(0.0, down), quad.at(1.0, down), [0.0; SAMPLES]);
    pyramid.sample(from, (to - from) * (1.0 / SAMPLES as f32), &mut samples);
    samples
}
