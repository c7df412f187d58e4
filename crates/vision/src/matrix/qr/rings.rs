//! Finders that a designer has drawn as circles, drops or leaves. Such a shape fits no one model, and does not say
//! which way the rows run. But along the rows and columns it is still seven modules across.

use std::f32::consts::TAU;

use super::finder::{Finder, SURE_LIKENESS};
use crate::matrix::view::View;
use crate::pyramid::Pyramid;
use crate::{Point, lanes};

/// A ray has so many samples to a module, and reaches past the corner of a square that was taken for too small.
const PER_MODULE: usize = 4;
const SAMPLES: usize = 6 * PER_MODULE;
/// The light gap begins within these samples, from the notch of a star to the corner of a square.
const GAP: std::ops::Range<usize> = 3..13;
/// The ring stands out by at least this share of what the middle does, as it may have another colour.
const MIN_DEPTH: f32 = 0.25;
/// Halfway through the ring is this many modules from the middle: as drawn, and at least as first sighted.
const RADIUS: f32 = 3.0;
const MIN_RADIUS: f32 = 2.3;
/// A ring is a third as thick as that. Ink that is thicker than this share belongs to something else.
const MAX_THICKNESS: f32 = 0.55;
/// A ring is crossed by so many rays, of which so many may find it broken.
const RAYS: usize = 16;
const MAX_BROKEN: usize = 3;
/// From ray to ray, the radius changes by no more than this share on average: a square's by 0.07, and that of
/// chance print by far more. Each broken ray adds this much.
const MAX_ROUGHNESS: f32 = 0.17;
const BROKEN_ROUGHNESS: f32 = 0.02;

/// `guess`, if the blot at its middle has a light gap and a dark ring all round it. A smoother ring gets
/// a higher likeness.
pub(super) fn ringed(guess: Finder, pyramid: &Pyramid<'_>) -> Option<Finder> {
    let (view, mut radii, mut broken) = (guess.view(pyramid), [None; RAYS], 0);
    // Going round in long strides meets a broken side sooner.
    for ray in (0..RAYS).map(|turn| turn * (RAYS / 2 - 1) % RAYS) {
        // No ray goes along a diagonal, where a square in a circle leaves no gap.
        let (sine, cosine) = ((ray as f32 + 0.5) * TAU / RAYS as f32).sin_cos();
        let step = guess.point(Point::new(cosine, sine)) - guess.centre;
        radii[ray] = cross(&view, guess.centre, step).map(|crossing| crossing.radius);
        broken += usize::from(radii[ray].is_none());
        if broken > MAX_BROKEN {
            return None;
        }
    }
    let radii: Vec<f32> = radii.into_iter().flatten().collect();
    let changes = radii.iter().zip(radii.iter().cycle().skip(1)).map(|(one, next)| (one - next).abs());
    let roughness = changes.sum::<f32>() / lanes::sum(&radii) + BROKEN_ROUGHNESS * broken as f32;
    (roughness < MAX_ROUGHNESS).then_some(Finder { likeness: SURE_LIKENESS - roughness, ..guess })
}

/// `ring` as it measures along the rows and columns of a symbol, which run in `directions`.
pub(super) fn measured_along(ring: &Finder, directions: [Point; 2], pyramid: &Pyramid<'_>) -> Option<Finder> {
    let view = ring.view(pyramid);
    let axes = directions.map(|direction| direction * (1.0 / ring.place(ring.centre + direction).length()));
    let mut finder = Finder { axes, likeness: SURE_LIKENESS, ..*ring };
    // The second round goes through the middle that the first has found.
    for axis in [0, 1, 0, 1] {
        let step = finder.axes[axis];
        let (back, forth) = (cross(&view, finder.centre, step * -1.0)?, cross(&view, finder.centre, step)?);
        finder.centre = finder.centre + step * ((forth.radius - back.radius) / 2.0);
        finder.axes[axis] = step * ((forth.radius + back.radius) / (2.0 * RADIUS));
        (finder.paper, finder.ink) = (forth.paper.max(back.paper), forth.ink.min(back.ink));
    }
    Some(finder)
}

/// Where a ray has met the ring.
struct Crossing {
    /// In steps, to halfway between the ring's edges.
    radius: f32,
    paper: f32,
    ink: f32,
}

fn cross(view: &View<'_>, centre: Point, step: Point) -> Option<Crossing> {
    let (mut greys, stride) = ([0.0; SAMPLES], step * (1.0 / PER_MODULE as f32));
    view.sample_line(centre, stride, &mut greys);
    let (ink, paper) = lanes::range(&greys[..GAP.end]);
    if view.share_inside(centre + stride * SAMPLES as f32) < 1.0 {
        view.suppose_paper_beyond((0..SAMPLES).map(|at| centre + stride * at as f32), &mut greys, paper);
    }
    let darker = |start: usize, level: f32| (start..SAMPLES).find(|&at| greys[at] < level);
    let lighter = |start: usize, level: f32| (start..SAMPLES).find(|&at| greys[at] >= level);
    let depth = MIN_DEPTH * (paper - ink);
    let gap = lighter(0, paper - depth / 2.0).filter(|gap| GAP.contains(gap))?;
    let ring = darker(gap, paper - depth)?;
    let darkest = lanes::range(&greys[ring..SAMPLES.min(ring + PER_MODULE)]).0;
    let level = (paper + darkest) / 2.0;
    let inner = darker(gap, level)?;
    let [inner, outer] = [inner, lighter(inner, level)?]
        .map(|at| (at as f32 - (greys[at] - level) / (greys[at] - greys[at - 1])) / PER_MODULE as f32);
    let radius = (inner + outer) / 2.0;
    (radius > MIN_RADIUS && outer - inner < MAX_THICKNESS * radius).then_some(Crossing {
        radius,
        paper,
        ink: ink.min(darkest),
    })
}
