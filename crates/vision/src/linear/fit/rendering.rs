//! Draws the model at each sample of a window, with its derivatives.

use super::clipping::clip;
use super::ends::End;
use super::layout::{Edge, Layout, Shapes};
use super::model::*;
use super::window::{Curve, LEAD, SAMPLES, SAMPLES_PER_MODULE, Window};
use crate::lanes::{self, LANES, greater, lesser};

/// What the model predicts, and how that changes with each parameter.
/// The curves come first and are aligned, so that no register of them straddles two cache lines.
#[repr(C, align(32))]
pub(super) struct Rendering {
    pub curve: Curve,
    /// In an overexposed window, the curve before it is clipped.
    pub light_before_ceiling: Curve,
    /// How the unclipped curve changes for a little more ink at each sample, weighted.
    pub gain: Curve,
    /// White less black at each sample.
    pub contrast: Curve,
    /// The derivative of the curve by each parameter, weighted.
    pub slopes: [Curve; PARAMETERS],
    /// The weight of each light coefficient at each sample, for the layout `lit_layout`.
    light: [Curve; LIGHT_KNOTS],
    /// Whether `slopes` and `reach` are up to date.
    pub has_slopes: bool,
    /// The vector registers of samples in which each derivative is not zero.
    pub reach: [(usize, usize); PARAMETERS],
    /// The edges, each with the vector registers in which it changes.
    edges: Vec<(SoftEdge, (usize, usize))>,
    lit_layout: usize,
    light_reach: [(usize, usize); LIGHT_KNOTS],
}

impl Rendering {
    pub fn new() -> Box<Self> {
        let blank = [0.0; SAMPLES];
        Box::new(Self {
            curve: blank,
            light_before_ceiling: blank,
            gain: blank,
            contrast: blank,
            has_slopes: false,
            slopes: [blank; PARAMETERS],
            reach: [(0, 0); PARAMETERS],
            edges: Vec::new(),
            lit_layout: usize::MAX,
            light: [blank; LIGHT_KNOTS],
            light_reach: [(0, 0); LIGHT_KNOTS],
        })
    }

    pub fn render(
        &mut self,
        window: &Window,
        parameters: &Parameters,
        shapes: &Shapes,
        ends: [End; 2],
        slopes: bool,
    ) {
        if self.lit_layout != window.layout().index {
            self.tabulate_light(window.layout());
        }
        self.has_slopes = slopes;
        if slopes {
            render::<true>(self, window, parameters, shapes, ends);
        } else {
            render::<false>(self, window, parameters, shapes, ends);
        }
    }

    fn tabulate_light(&mut self, layout: &Layout) {
        // The light's spline covers the quiet zones too.
        const MARGIN: f32 = 10.0;
        (self.lit_layout, self.light) = (layout.index, [[0.0; SAMPLES]; LIGHT_KNOTS]);
        self.light_reach = [(usize::MAX, 0); LIGHT_KNOTS];
        self.slopes[WHITE..BLUR].fill([0.0; SAMPLES]);
        for x in 0..SAMPLES {
            let share = (x as f32 - LEAD as f32 + MARGIN)
                / (SAMPLES_PER_MODULE * layout.modules as f32 + 2.0 * MARGIN);
            let (first, weights) = spline(share, LIGHT_KNOTS);
            for (knot, weight) in (first..).zip(weights) {
                self.light[knot][x] = weight;
                self.light_reach[knot] = (self.light_reach[knot].0.min(x / LANES), x / LANES + 1);
            }
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn render<const SLOPES: bool>(
    out: &mut Rendering,
    window: &Window,
    parameters: &Parameters,
    shapes: &Shapes,
    ends: [End; 2],
) {
    const REGISTERS: usize = SAMPLES / LANES;
    if SLOPES {
        for parameter in (WARP..WHITE).chain(BLUR..TONE) {
            update(&mut out.slopes[parameter], out.reach[parameter], [], |_, []| 0.0);
        }
        out.reach[WARP..WHITE].fill((REGISTERS, 0));
        out.reach[BLUR..].fill((0, REGISTERS));
    }

    let optics = Optics::new(parameters, window.layout());

    // All edges are placed before any is drawn, so that drawing never waits for a division.
    let mut edges = std::mem::take(&mut out.edges);
    edges.clear();
    let mut add = |soft: SoftEdge| {
        let reach = 3.0 * HALO_WIDTH * soft.sigma;
        let register =
            |x: f32| lanes::nearest(lesser(greater(x, 0.0), (SAMPLES - 1) as f32)) as usize / LANES;
        edges.push((soft, (register(soft.place - reach), register(soft.place + reach - 1.0) + 1)));
    };
    for edge in window.layout().inner_edges(shapes) {
        add(optics.soften(edge));
    }
    for (end, first, inwards) in [(ends[0], 0, 1), (ends[1], window.layout().modules, -1)] {
        for (depth, sign) in end.edges() {
            let module = first.saturating_add_signed(inwards * isize::from(depth.max(0)));
            let soft = optics.soften(Edge { module, sign: sign * inwards as f32 });
            add(SoftEdge {
                place: soft.place + SAMPLES_PER_MODULE * f32::from(depth.min(0)) * inwards as f32,
                ..soft
            });
        }
    }
    let mut ink = [0.0; SAMPLES];
    // An edge is drawn only where it still changes; here it leaves its final value for the rest.
    let mut settled = [0.0; REGISTERS + 1];
    for (soft, registers) in &edges {
        settled[registers.1] += soft.sign;
        if SLOPES {
            draw_edge(out, &mut ink, soft, *registers, parameters[FLATNESS]);
        } else {
            for register in registers.0..registers.1.min(REGISTERS) {
                let (first, ink) =
                    ((register * LANES) as i32 as f32, &mut ink.as_chunks_mut::<LANES>().0[register]);
                for (lane, ink) in ink.iter_mut().enumerate() {
                    *ink += soft.sign * soft.rise(first + lane as i32 as f32);
                }
            }
        }
    }
    out.edges = edges;
    let mut level = 0.0;
    for (ink, settled) in ink.as_chunks_mut::<LANES>().0.iter_mut().zip(settled) {
        level += settled;
        ink.iter_mut().for_each(|ink| *ink += level);
    }
    light::<SLOPES>(out, &ink, window, parameters);
}

/// Adds one edge to the ink, and to the ink's derivatives.
#[inline(always)]
fn draw_edge(
    out: &mut Rendering,
    ink: &mut Curve,
    soft: &SoftEdge,
    registers: (usize, usize),
    flatness: f32,
) {
    let SoftEdge { sign, side: s, spline: (first_knot, knot_weights), .. } = *soft;
    for reach in &mut out.reach[WARP + first_knot..][..4] {
        *reach = (reach.0.min(registers.0), reach.1.max(registers.1));
    }

    let (core_weight, narrowing) = (0.5 * (1.0 - soft.halo), flatness / (1.0 - flatness * flatness));
    for register in registers.0..registers.1.min(SAMPLES / LANES) {
        let [mut rise, mut by_place, mut by_blur, mut by_flatness, mut by_halo] = [[0.0; LANES]; 5];
        for lane in 0..LANES {
            let x = ((register * LANES) as i32 as f32 + lane as i32 as f32) - soft.place;
            let (early, late) = ((x + soft.apart) * soft.bell_scale, (x - soft.apart) * soft.bell_scale);
            let (first, second, halo) = (bell(early), bell(late), bell(x * soft.halo_scale));
            let density =
                core_weight * soft.bell_scale * (first.1 + second.1) + soft.halo * soft.halo_scale * halo.1;
            rise[lane] = core_weight * (first.0 + second.0) + soft.halo * halo.0;
            by_place[lane] = -density;
            by_blur[lane] = -density * x;
            by_flatness[lane] = core_weight
                * ((first.1 - second.1) * soft.sigma * soft.bell_scale
                    + (first.1 * early + second.1 * late) * narrowing);
            by_halo[lane] = halo.0 - 0.5 * (first.0 + second.0);
        }
        let add = |curve: &mut Curve, values: &[f32; LANES], factor: f32| {
            let target = &mut curve.as_chunks_mut::<LANES>().0[register];
            let mut sum = *target;
            for lane in 0..LANES {
                sum[lane] += factor * values[lane];
            }
            *target = sum;
        };
        add(ink, &rise, sign);
        for (knot, weight) in knot_weights.into_iter().enumerate() {
            add(&mut out.slopes[WARP + first_knot + knot], &by_place, sign * weight);
        }
        add(&mut out.slopes[SPREAD], &by_place, -1.0);
        add(&mut out.slopes[BLUR], &by_blur, sign);
        add(&mut out.slopes[BLUR_TILT], &by_blur, sign * s);
        add(&mut out.slopes[BLUR_BOW], &by_blur, sign * (s * s - 1.0 / 3.0));
        add(&mut out.slopes[FLATNESS], &by_flatness, sign);
        add(&mut out.slopes[HALO], &by_halo, sign);
    }
}

/// Updates each value of `curve` in the registers of `reach`, given those of `others` at the same place.
#[inline(always)]
fn update<const N: usize>(
    curve: &mut Curve,
    reach: (usize, usize),
    others: [&Curve; N],
    update: impl Fn(f32, [f32; N]) -> f32,
) {
    for register in reach.0..reach.1.min(SAMPLES / LANES) {
        let others = others.map(|other| other.as_chunks::<LANES>().0[register]);
        let values = &mut curve.as_chunks_mut::<LANES>().0[register];
        let mut new = *values;
        for lane in 0..LANES {
            new[lane] = update(new[lane], others.map(|other| other[lane]));
        }
        *values = new;
    }
}

/// Turns ink into brightness, and the ink's derivatives into those of weighted brightness.
#[inline(always)]
fn light<const SLOPES: bool>(out: &mut Rendering, ink: &Curve, window: &Window, parameters: &Parameters) {
    let (mut white, mut contrast, mut toned) = ([0.0; SAMPLES], [0.0; SAMPLES], [0.0; SAMPLES]);
    for (knot, (shares, &reach)) in out.light.iter().zip(&out.light_reach).enumerate() {
        let (level, depth) = (parameters[WHITE + knot], parameters[WHITE + knot] - parameters[BLACK + knot]);
        update(&mut white, reach, [shares], |white, [share]| white + level * share);
        update(&mut contrast, reach, [shares], |contrast, [share]| contrast + depth * share);
    }
    for x in 0..SAMPLES {
        let bend = ink[x] * (1.0 - ink[x]);
        toned[x] = ink[x] + parameters[TONE] * bend;
        out.curve[x] = white[x] - contrast[x] * toned[x];
    }
    let (mut weights, mut gain) = (window.weights, [0.0; SAMPLES]);
    if window.clipped > 0.0 {
        out.light_before_ceiling = out.curve;
        for (curve, weight) in out.curve.iter_mut().zip(&mut weights) {
            let (clipped, slope) = clip(*curve);
            (*curve, *weight) = (clipped, *weight * slope);
        }
    }
    for x in 0..SAMPLES {
        let by_ink = -contrast[x] * (1.0 + parameters[TONE] * (1.0 - 2.0 * ink[x]));
        gain[x] = by_ink * weights[x];
        out.gain[x] = by_ink * window.weights[x];
        out.slopes[TONE][x] = -contrast[x] * (ink[x] * (1.0 - ink[x])) * weights[x];
    }
    out.contrast = contrast;
    if !SLOPES {
        return;
    }
    for parameter in (WARP..WHITE).chain(BLUR..TONE) {
        update(&mut out.slopes[parameter], out.reach[parameter], [&gain], |slope, [gain]| slope * gain);
    }
    for (knot, (shares, &reach)) in out.light.iter().zip(&out.light_reach).enumerate() {
        let at = [shares, &toned, &weights];
        update(&mut out.slopes[WHITE + knot], reach, at, |_, [share, toned, weight]| {
            share * (1.0 - toned) * weight
        });
        update(&mut out.slopes[BLACK + knot], reach, at, |_, [share, toned, weight]| share * toned * weight);
        (out.reach[WHITE + knot], out.reach[BLACK + knot]) = (reach, reach);
    }
}
