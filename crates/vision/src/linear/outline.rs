//! Measures a symbol's true outline by following its bars up and down from a line across it.

use crate::geometry::{Point, Quad, median};
use crate::lanes::{self, dot};
use crate::pyramid::Pyramid;

/// The symbol is followed in this many strips side by side, so that glare on one does not end it.
const STRIPS: usize = 5;
/// Samples in a strip, two a module or fewer.
const STRIP_SAMPLES: usize = 32;
/// A strip still shows the same bars while it correlates this well with how they last looked.
const MIN_LIKENESS: f32 = 0.62;
/// And while it keeps this share of its contrast. A blurred end has half at its true place.
const MIN_CONTRAST: f32 = 0.4;
/// The bars end where fewer than this many strips show them. No gap is jumped, since the next
/// symbol of a stack may begin alike; the pieces that a scratch makes are joined by the vote.
const MIN_STRIPS: usize = 2;
/// Guards reach 5 modules past the other bars, and the digits between them a little farther.
const MAX_GUARD_TAIL: f32 = 10.0;
/// No symbol is more than this many times as tall as it is wide.
const MAX_ASPECT: f32 = 2.5;
/// Nor is one of its ends more than this many times as tall as the other.
const MAX_WEDGE: f32 = 1.6;

/// One strip of bars on its way up or down.
#[derive(Clone, Copy)]
struct Strip {
    /// How the bars look, less their mean. It adapts slowly.
    look: [f32; STRIP_SAMPLES],
    contrast: f32,
    /// Where its middle is now, and where it last showed the bars.
    place: Point,
    last_seen: Point,
    /// The sideways drift for each step, in samples.
    drift: f32,
}

/// The outline of the symbol whose first bar begins at `start` and whose last ends at `end`.
/// `along` is roughly the direction of the bars, and `module` their unit of width in pixels.
pub(crate) fn measure(pyramid: &Pyramid<'_>, [start, end]: [Point; 2], along: Point, module: f32) -> Quad {
    let (across, width) = ((end - start).unit(), start.distance(end));
    let down = if along.dot(across.turned()) >= 0.0 { along } else { along * -1.0 };
    let spacing = (width / (STRIPS * STRIP_SAMPLES) as f32).clamp(module / 2.0, module);
    let inset = (spacing * STRIP_SAMPLES as f32 / 2.0 / width).min(0.4);
    let shares: [f32; STRIPS] =
        std::array::from_fn(|strip| inset + (1.0 - 2.0 * inset) * strip as f32 / (STRIPS - 1) as f32);
    let step = across * spacing;
    let strips = shares.map(|share| {
        let place = start.lerp(end, share);
        let mut look = [0.0; STRIP_SAMPLES];
        pyramid.sample(place - step * ((STRIP_SAMPLES - 1) as f32 / 2.0), step, &mut look);
        Strip { contrast: lanes::centre(&mut look), look, place, last_seen: place, drift: 0.0 }
    });
    let stride = module.max(1.25);
    let mut sides = [-stride, stride].map(|stride| {
        let ends = follow(pyramid, strips, step, down * stride, (MAX_ASPECT * width / stride.abs()) as usize);
        ends.map(|end| end + down * (stride / 2.0))
    });
    // Long guards carry some strips on past the other bars. Then the straight side says where they end.
    let roughness = sides.map(|side| roughness(&shares, &side));
    for (rough, straight) in [(0, 1), (1, 0)] {
        if roughness[rough] > 1.5 * stride && roughness[straight] <= 1.5 * stride {
            let mut heights: [f32; STRIPS] =
                std::array::from_fn(|strip| sides[rough][strip].distance(sides[straight][strip]));
            heights.sort_by(f32::total_cmp);
            let cut = |strip: usize| {
                sides[straight][strip] + (sides[rough][strip] - sides[straight][strip]).unit() * heights[1]
            };
            if heights[1] > heights[STRIPS - 1] - MAX_GUARD_TAIL * module {
                sides[rough] = std::array::from_fn(cut);
            }
        }
    }
    let mut ends = sides.map(|side| side_through(&shares, &side));
    // Some strips go on into the next row of a stack. No perspective makes so steep a wedge.
    let heights = [0, 1].map(|end| (ends[1][end] - ends[0][end]).dot(down));
    if heights[0].max(heights[1]) > MAX_WEDGE * heights[0].min(heights[1]) {
        ends = sides.map(|side| {
            let mut reaches: [f32; STRIPS] =
                std::array::from_fn(|strip| (side[strip] - start.lerp(end, shares[strip])).dot(down));
            let reach = down * median(&mut reaches);
            [start + reach, end + reach]
        });
    }
    let [[top_left, top_right], [bottom_left, bottom_right]] = ends;
    let quad = Quad([top_left, top_right, bottom_right, bottom_left]);
    // Strips that disagree wildly can cross the sides over; the line itself is always right.
    if (0..=4).all(|share| quad.grown(module, stride).contains(start.lerp(end, 0.3 + 0.1 * share as f32))) {
        quad
    } else {
        Quad([start - down * stride, end - down * stride, end + down * stride, start + down * stride])
    }
}

/// How much higher or lower one end of the symbol in `outline` stands than the other leads to, in heights of its bars.
pub(crate) fn step_between_ends(pyramid: &Pyramid<'_>, outline: &Quad, module: f32) -> f32 {
    // Each end is this share of the width. It is crossed off the middle, where a stacked symbol has its separator.
    const END: f32 = 0.3;
    const HEIGHT: f32 = 0.4;
    let [first, last] = [0.0, 1.0 - END].map(|from| {
        let ends = [from, from + END].map(|across| outline.at(across, HEIGHT));
        measure(pyramid, ends, outline.height_through(ends[0].lerp(ends[1], 0.5)).unit(), module)
    });
    let normal = (first.direction() + last.direction()).unit().turned();
    let height = |end: &Quad| (end.at(0.5, 1.0) - end.at(0.5, 0.0)).dot(normal);
    (last.centre() - first.centre()).dot(normal).abs() / height(&first).max(height(&last))
}

/// Moves the strips by `stride` until the bars end, and gives where each last showed them.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn follow(
    pyramid: &Pyramid<'_>,
    mut strips: [Strip; STRIPS],
    step: Point,
    stride: Point,
    limit: usize,
) -> [Point; STRIPS] {
    // How quickly a strip learns the slant of its bars, and changes in their look.
    const DRIFT_RATE: f32 = 0.25;
    const LOOK_RATE: f32 = 0.08;

    for _ in 0..limit {
        let mut seen = [false; STRIPS];
        for (strip, seen) in strips.iter_mut().zip(&mut seen) {
            strip.place = strip.place + stride + step * strip.drift;
            if !pyramid.full().contains(strip.place) {
                continue;
            }
            let mut wider = [0.0; STRIP_SAMPLES + 2];
            pyramid.sample(strip.place - step * ((STRIP_SAMPLES + 1) as f32 / 2.0), step, &mut wider);
            lanes::centre(&mut wider);
            let here = &wider[1..=STRIP_SAMPLES];
            let [left, middle, right] = [0, 1, 2].map(|shift| dot(&strip.look, &wider[shift..]));
            let (contrast, known) = (dot(here, here).sqrt(), dot(&strip.look, &strip.look).sqrt());
            let is_alike = middle.max(left).max(right) > MIN_LIKENESS * contrast * known;

            *seen = is_alike && contrast > MIN_CONTRAST * strip.contrast;
            if *seen {
                let shift = ((right - left)
                    / (2.0 * (2.0 * middle - left - right).max(0.1 * middle.abs() + 1.0)))
                .clamp(-1.0, 1.0);
                strip.place = strip.place + step * shift;
                strip.drift += DRIFT_RATE * shift;
                strip.contrast += LOOK_RATE * (contrast - strip.contrast);
                strip.look.iter_mut().zip(here).for_each(|(look, here)| *look += LOOK_RATE * (here - *look));
            }
        }
        if seen.iter().filter(|seen| **seen).count() < MIN_STRIPS {
            break;
        }
        strips
            .iter_mut()
            .zip(seen)
            .filter(|(_, seen)| *seen)
            .for_each(|(strip, _)| strip.last_seen = strip.place);
    }
    strips.map(|strip| strip.last_seen)
}

/// How far the worst of `points` lies from the straight side through them.
fn roughness(shares: &[f32; STRIPS], points: &[Point; STRIPS]) -> f32 {
    let [first, last] = side_through(shares, points);
    points.iter().map(|&point| (point - first).dot((last - first).unit().turned()).abs()).fold(0.0, f32::max)
}

/// The two ends of a straight side through `points`, which lie at `shares` of its length. Medians
/// keep a strip that ended early from tilting it.
fn side_through(shares: &[f32; STRIPS], points: &[Point; STRIPS]) -> [Point; 2] {
    let fit = |values: [f32; STRIPS]| {
        let pairs = (0..STRIPS).flat_map(|a| (0..a).map(move |b| (a, b)));
        let slope = median(
            &mut pairs.map(|(a, b)| (values[a] - values[b]) / (shares[a] - shares[b])).collect::<Vec<_>>(),
        );
        let first =
            median(&mut std::array::from_fn::<_, STRIPS, _>(|strip| values[strip] - slope * shares[strip]));
        [first, first + slope]
    };
    let (x, y) = (fit(points.map(|point| point.x)), fit(points.map(|point| point.y)));
    [Point::new(x[0], y[0]), Point::new(x[1], y[1])]
}
