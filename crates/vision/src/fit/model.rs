//! The model of a band: sharp edges, moved by a smooth warp, blurred, and lit unevenly.

use std::sync::LazyLock;

use super::layout::{Edge, LAYOUTS, Layout, Shapes};
use super::window::{Curve, LEAD, SAMPLES, SAMPLES_PER_MODULE, Window};
use crate::lanes::{self, LANES, greater, lesser};

/// Spline coefficients of the warp: one for about every digit of an EAN-13, enough for a crease.
pub(super) const WARP_KNOTS: usize = 15;
/// Spline coefficients of the white level, and of the black: one for about every two digits.
pub(super) const LIGHT_KNOTS: usize = 9;

// The places of the parameters in `Parameters`.
/// The sample at which each part of the symbol lies.
pub(super) const WARP: usize = 0;
pub(super) const WHITE: usize = WARP + WARP_KNOTS;
pub(super) const BLACK: usize = WHITE + LIGHT_KNOTS;
/// The logarithm of the blur's standard deviation in samples, and how it tilts and bows along the symbol.
pub(super) const BLUR: usize = BLACK + LIGHT_KNOTS;
pub(super) const BLUR_TILT: usize = BLUR + 1;
pub(super) const BLUR_BOW: usize = BLUR + 2;
/// How flat-topped the blur is: low is a bell, about 0.85 the box of defocus and motion.
pub(super) const FLATNESS: usize = BLUR + 3;
/// The weight of a wider blur: positive for flare, negative for a camera's sharpening.
pub(super) const HALO: usize = BLUR + 4;
/// How far each edge of a bar has moved outwards, in samples.
pub(super) const SPREAD: usize = BLUR + 5;
/// How the camera's tone curve bends the greys between black and white.
pub(super) const TONE: usize = BLUR + 6;
pub(super) const PARAMETERS: usize = BLUR + 7;

/// The halo is this many times as wide as the blur.
const HALO_WIDTH: f32 = 2.2;

pub(super) type Parameters = [f32; PARAMETERS];

/// The first of the four coefficients of a cubic B-spline that matter at a place, and their weights.
type Spline = (usize, [f32; 4]);

/// The spline at `share` of its length.
fn spline(share: f32, knots: usize) -> Spline {
    let place = lesser(greater(share, 0.0), 1.0) * (knots - 3) as f32;
    let first = (place as u32 as usize).min(knots - 4);
    let (t, s) = (place - first as f32, 1.0 - (place - first as f32));
    let inner = |t: f32| (4.0 - 6.0 * t * t + 3.0 * t * t * t) / 6.0;
    (first, [s * s * s / 6.0, inner(t), inner(s), t * t * t / 6.0])
}

#[inline(always)]
fn spline_value(coefficients: &[f32], (first, weights): Spline) -> f32 {
    coefficients[first..first + 4].iter().zip(weights).map(|(coefficient, weight)| coefficient * weight).sum()
}

/// The warp's spline at the start of each module of `layout`, and at its end.
fn warp_splines(layout: &Layout) -> &'static [Spline] {
    static SPLINES: LazyLock<[Vec<Spline>; 3]> = LazyLock::new(|| {
        LAYOUTS.each_ref().map(|layout| {
            (0..=layout.modules)
                .map(|module| spline(module as f32 / layout.modules as f32, WARP_KNOTS))
                .collect()
        })
    });
    &SPLINES[layout.index]
}

/// The sample at which `module` lies.
#[inline(always)]
pub(super) fn place(parameters: &Parameters, layout: &Layout, module: usize) -> f32 {
    spline_value(&parameters[WARP..], warp_splines(layout)[module])
}

/// One blurred edge. Its blur is two bells side by side and a wider third. The bell is the
/// triweight, which is close to a Gaussian but a polynomial, and ends.
#[derive(Clone, Copy)]
pub(super) struct SoftEdge {
    sign: f32,
    /// Where along the symbol it is, from -1 to 1.
    side: f32,
    spline: Spline,
    place: f32,
    sigma: f32,
    /// Half the distance between the two bells.
    apart: f32,
    /// One over the half-width of those bells, and of the halo.
    bell_scale: f32,
    halo_scale: f32,
    halo: f32,
}

/// The share of a triweight below `t`, and its density there.
#[inline(always)]
fn bell(t: f32) -> (f32, f32) {
    let t = lesser(greater(t, -1.0), 1.0);
    let (square, rest) = (t * t, 1.0 - t * t);
    let share = 0.5 + 35.0 / 32.0 * t * (1.0 + square * (-1.0 + square * (0.6 - square * (1.0 / 7.0))));
    (share, 35.0 / 32.0 * rest * rest * rest)
}

/// What all edges of a rendering share.
pub(super) struct Optics<'a> {
    parameters: &'a Parameters,
    splines: &'static [Spline],
    side_per_module: f32,
    sigma: f32,
    /// One over the half-width of a bell, for a sigma of 1.
    bell_scale: f32,
}

impl<'a> Optics<'a> {
    #[inline(always)]
    pub fn new(parameters: &'a Parameters, layout: &Layout) -> Self {
        Self {
            parameters,
            splines: warp_splines(layout),
            side_per_module: 2.0 / layout.modules as f32,
            sigma: parameters[BLUR].exp(),
            bell_scale: 1.0 / (3.0 * (1.0 - parameters[FLATNESS].powi(2)).sqrt()),
        }
    }

    #[inline(always)]
    pub fn soften(&self, edge: Edge) -> SoftEdge {
        let (parameters, spline) = (self.parameters, self.splines[edge.module]);
        let side = self.side_per_module * edge.module as i32 as f32 - 1.0;
        let growth = parameters[BLUR_TILT] * side + parameters[BLUR_BOW] * (side * side - 1.0 / 3.0);
        let sigma = self.sigma * (1.0 + growth + growth * growth / 2.0);
        let sharpness = 1.0 / sigma;
        SoftEdge {
            sign: edge.sign,
            side,
            spline,
            place: spline_value(&parameters[WARP..], spline) - edge.sign * parameters[SPREAD],
            sigma,
            apart: parameters[FLATNESS] * sigma,
            bell_scale: self.bell_scale * sharpness,
            halo_scale: sharpness * (1.0 / (3.0 * HALO_WIDTH)),
            halo: parameters[HALO],
        }
    }
}

impl SoftEdge {
    /// How far the edge has risen at sample `x`, from 0 to 1.
    #[inline(always)]
    pub fn rise(&self, x: f32) -> f32 {
        let x = x - self.place;
        let core = bell((x - self.apart) * self.bell_scale).0 + bell((x + self.apart) * self.bell_scale).0;
        0.5 * (1.0 - self.halo) * core + self.halo * bell(x * self.halo_scale).0
    }
}

/// What the model predicts, and how that changes with each parameter.
pub(super) struct Rendering {
    pub curve: Curve,
    /// How the curve changes for a little more ink at each sample, weighted.
    pub gain: Curve,
    /// White less black at each sample.
    pub contrast: Curve,
    /// Whether `slopes` and `reach` are up to date.
    pub has_slopes: bool,
    /// The derivative of the curve by each parameter, weighted.
    pub slopes: [Curve; PARAMETERS],
    /// The vector registers of samples in which each derivative is not zero.
    pub reach: [(usize, usize); PARAMETERS],
    /// The edges, each with the vector registers in which it changes.
    edges: Vec<(SoftEdge, (usize, usize))>,
    /// The layout for which `light` holds the weight of each light coefficient at each sample.
    lit_layout: usize,
    light: [Curve; LIGHT_KNOTS],
    light_reach: [(usize, usize); LIGHT_KNOTS],
}

impl Rendering {
    pub fn new() -> Box<Self> {
        let blank = [0.0; SAMPLES];
        Box::new(Self {
            curve: blank,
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

    pub fn render(&mut self, window: &Window, parameters: &Parameters, shapes: &Shapes, slopes: bool) {
        if self.lit_layout != window.layout().index {
            self.tabulate_light(window.layout());
        }
        self.has_slopes = slopes;
        if slopes {
            render::<true>(self, window, parameters, shapes);
        } else {
            render::<false>(self, window, parameters, shapes);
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
    for edge in window.layout().edges(shapes) {
        let soft = optics.soften(edge);
        let reach = 3.0 * HALO_WIDTH * soft.sigma;
        let register =
            |x: f32| lanes::nearest(lesser(greater(x, 0.0), (SAMPLES - 1) as f32)) as usize / LANES;
        edges.push((soft, (register(soft.place - reach), register(soft.place + reach - 1.0) + 1)));
    }
    let mut ink = [0.0; SAMPLES];
    // An edge is drawn only where it still changes; here it leaves its final value for the rest.
    let mut settled = [0.0; REGISTERS + 1];
    for (soft, registers) in &edges {
        settled[registers.1] += soft.sign;
        if SLOPES {
            draw_edge(out, &mut ink, soft, *registers, parameters[FLATNESS]);
        } else {
            let first = registers.0 * LANES;
            for (x, ink) in ink[first..registers.1 * LANES].iter_mut().enumerate() {
                *ink += soft.sign * soft.rise((first + x) as i32 as f32);
            }
        }
    }
    out.edges = edges;
    let mut level = 0.0;
    for (ink, settled) in ink.as_chunks_mut::<LANES>().0.iter_mut().zip(settled) {
        level += settled;
        ink.iter_mut().for_each(|ink| *ink += level);
    }
    light::<SLOPES>(out, &ink, &window.weights, parameters);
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

/// Calls `update` with each register of `curve` within `reach`, and with those of `others` at the same place.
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
fn light<const SLOPES: bool>(out: &mut Rendering, ink: &Curve, weights: &Curve, parameters: &Parameters) {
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
        out.gain[x] = -contrast[x] * (1.0 + parameters[TONE] * (1.0 - 2.0 * ink[x])) * weights[x];
        out.slopes[TONE][x] = -contrast[x] * bend * weights[x];
    }
    out.contrast = contrast;
    if !SLOPES {
        return;
    }
    for parameter in (WARP..WHITE).chain(BLUR..TONE) {
        update(&mut out.slopes[parameter], out.reach[parameter], [&out.gain], |slope, [gain]| slope * gain);
    }
    for (knot, (shares, &reach)) in out.light.iter().zip(&out.light_reach).enumerate() {
        let at = [shares, &toned, weights];
        update(&mut out.slopes[WHITE + knot], reach, at, |_, [share, toned, weight]| {
            share * (1.0 - toned) * weight
        });
        update(&mut out.slopes[BLACK + knot], reach, at, |_, [share, toned, weight]| share * toned * weight);
        (out.reach[WHITE + knot], out.reach[BLACK + knot]) = (reach, reach);
    }
}
