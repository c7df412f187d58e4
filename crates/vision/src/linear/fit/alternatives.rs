//! What other digits would add to the error of a fit, if its parameters stayed as they are.

use super::clipping::clip;
use super::layout::{Edge, Shapes};
use super::model::{self, Optics, Parameters};
use super::rendering::Rendering;
use super::trellis::{SHAPE_LANES, Trellis};
use super::window::{Curve, SAMPLES, Window};
use crate::lanes::dot;
use crate::linear::readers::ean::DIGIT_MODULES;

/// The samples that one digit's inner edges can affect.
const DIGIT_SAMPLES: usize = 32;
type DigitCurve = [f32; DIGIT_SAMPLES];

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn alternatives(
    rendering: &Rendering,
    errors: &Curve,
    window: &Window,
    parameters: &Parameters,
    shapes: &Shapes,
) -> Trellis {
    let layout = window.layout();
    let optics = Optics::new(parameters, layout);
    let mut trellis = Trellis::new(layout);
    let (mut before, mut before_first) = ([[0.0; DIGIT_SAMPLES]; 20], 0);
    for (digit, slot) in layout.slots.iter().enumerate() {
        let middle =
            [0, DIGIT_MODULES].map(|offset| model::place(parameters, layout, slot.module + offset) / 2.0);
        let first = ((middle[0] + middle[1] + 1.0) as usize)
            .saturating_sub(DIGIT_SAMPLES / 2)
            .min(SAMPLES - DIGIT_SAMPLES);
        let gain: DigitCurve = std::array::from_fn(|x| rendering.gain[first + x]);
        // What a bar ending, and a bar beginning, at each inner module does to the curve.
        let mut rises = [[[0.0; DIGIT_SAMPLES]; 2]; DIGIT_MODULES];
        for (offset, rises) in rises.iter_mut().enumerate().skip(1) {
            for (rise, sign) in rises.iter_mut().zip([-1.0, 1.0]) {
                let soft = optics.soften(Edge { module: slot.module + offset, sign });
                for x in 0..DIGIT_SAMPLES {
                    rise[x] = sign * gain[x] * soft.rise(first as i32 as f32 + x as i32 as f32);
                }
            }
        }
        let drawn = |shape: usize| -> DigitCurve {
            let [a, b, c] =
                slot.edges(shape).map(|edge| &rises[edge.module - slot.module][usize::from(edge.sign > 0.0)]);
            std::array::from_fn(|x| a[x] + b[x] + c[x])
        };
        let current = drawn(shapes[digit].into());
        let (mut changes, mut by_sample) = ([[0.0; DIGIT_SAMPLES]; 20], [[0.0; SHAPE_LANES]; DIGIT_SAMPLES]);
        for (shape, change) in changes.iter_mut().enumerate().take(slot.shapes) {
            let other = drawn(shape);
            *change = std::array::from_fn(|x| other[x] - current[x]);
            if window.clipped > 0.0 {
                clip_change(change, first, rendering, window);
            }
            trellis.single[digit][shape] = dot(change, change) - 2.0 * dot(change, &errors[first..]);
            by_sample.iter_mut().zip(&*change).for_each(|(shapes, change)| shapes[shape] = 2.0 * change);
        }
        if slot.follows_digit {
            let shift = first.saturating_sub(before_first).min(DIGIT_SAMPLES);
            for (costs, earlier) in
                trellis.pair[digit].iter_mut().zip(&before).take(layout.slots[digit - 1].shapes)
            {
                let mut sums = [0.0; SHAPE_LANES];
                for (earlier, shapes) in earlier[shift..].iter().zip(&by_sample) {
                    for shape in 0..SHAPE_LANES {
                        sums[shape] += earlier * shapes[shape];
                    }
                }
                *costs = sums;
            }
        }
        (before, before_first) = (changes, first);
    }
    trellis
}

/// Leaves of a weighted `change`, which begins at sample `first`, what shows below the ceiling.
#[inline(always)]
fn clip_change(change: &mut DigitCurve, first: usize, rendering: &Rendering, window: &Window) {
    let [light, curve, weights] = [&rendering.light_before_ceiling, &rendering.curve, &window.weights]
        .map(|curve| &curve[first..][..DIGIT_SAMPLES]);
    for x in 0..DIGIT_SAMPLES {
        change[x] = weights[x] * (clip(light[x] + change[x] / (weights[x] + f32::EPSILON)).0 - curve[x]);
    }
}
