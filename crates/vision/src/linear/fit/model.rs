//! The model of a band: sharp edges, moved by a smooth warp, blurred, and lit unevenly.

use std::sync::LazyLock;

use super::layout::{Edge, LAYOUTS, Layout};
use crate::lanes::{greater, lesser};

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
pub(super) const HALO_WIDTH: f32 = 2.2;

pub(super) type Parameters = [f32; PARAMETERS];

/// The first of the four coefficients of a cubic B-spline that matter at a place, and their weights.
type Spline = (usize, [f32; 4]);

/// The spline at `share` of its length.
pub(super) fn spline(share: f32, knots: usize) -> Spline {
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
    pub sign: f32,
    /// Where along the symbol it is, from -1 to 1.
    pub side: f32,
    pub spline: Spline,
    pub place: f32,
    pub sigma: f32,
    /// Half the distance between the two bells.
    pub apart: f32,
    /// One over the half-width of those bells, and of the halo.
    pub bell_scale: f32,
    pub halo_scale: f32,
    pub halo: f32,
}

/// The share of a triweight below `t`, and its density there.
#[inline(always)]
pub(super) fn bell(t: f32) -> (f32, f32) {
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
