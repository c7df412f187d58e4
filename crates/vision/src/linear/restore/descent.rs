//! Blurs a row of inks, and solves for the inks or for the kernel that give a blurred one. Ink goes from 0 for paper to 1.

use super::blur::{Kernel, REACH, TAPS};
use crate::lanes::{self, CHUNK, dot, greater, lesser};

/// Steps of accelerated projected gradient towards the sharp inks.
const STEPS: usize = 45;
/// Against the squared misfit, grey ink costs this much, and a step from one sample to the next this much. With less
/// of the second, fine stripes take the place of what the model cannot explain.
const GREY_COST: f32 = 0.0045;
const STEP_COST: f32 = 0.0017;
/// Passes over the taps of a kernel.
const SWEEPS: usize = 11;
/// A tap under this share of the highest has only fitted noise. Without it the kernel is also shorter, and so quicker.
const MIN_TAP: f32 = 0.06;
/// Two samples that share less light than this are taken to share none.
const NO_OVERLAP: f32 = 1e-4;

/// `values` with blank paper for `reach` samples on both sides, and on to a whole number of chunks.
fn padded(values: &[f32], reach: usize) -> Vec<f32> {
    let mut padded = vec![0.0; values.len().next_multiple_of(CHUNK) + 2 * reach];
    padded[reach..][..values.len()].copy_from_slice(values);
    padded
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn blurred(inks: &[f32], kernel: &Kernel) -> Vec<f32> {
    let mut blurred = padded(inks, REACH);
    lanes::filter_in_place(&mut blurred, kernel);
    blurred.truncate(inks.len());
    blurred
}

/// Moves `sharp` towards the inks that look like `seen` through `kernel`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn fit_inks(sharp: &mut Vec<f32>, kernel: &Kernel, seen: &[f32]) {
    let mirrored: Kernel = std::array::from_fn(|tap| kernel[TAPS - 1 - tap]);
    let targets = padded(&blurred(seen, &mirrored), 0);
    let weights = step_weights(kernel);
    let reach = weights.len() / 2;
    let (mut ahead, mut next) = (padded(sharp, reach), padded(sharp, reach));
    sharp.resize(targets.len(), 0.0);
    for step in 0..STEPS {
        let momentum = step as f32 / (step as f32 + 3.0);
        let chunks = sharp.as_chunks_mut::<CHUNK>().0.iter_mut().zip(targets.as_chunks::<CHUNK>().0);
        for (index, ((sharp, targets), next)) in
            chunks.zip(next[reach..].as_chunks_mut::<CHUNK>().0).enumerate()
        {
            let sums = lanes::weighted_sums(&ahead[index * CHUNK..], &weights);
            for lane in 0..CHUNK {
                let ink = lesser(greater(sums[lane] + targets[lane] - GREY_COST / 2.0, 0.0), 1.0);
                (next[lane], sharp[lane]) = (ink + momentum * (ink - sharp[lane]), ink);
            }
        }
        std::mem::swap(&mut ahead, &mut next);
    }
    sharp.truncate(seen.len());
}

/// What each neighbour adds to an ink in one step down the slope of the cost.
fn step_weights(kernel: &Kernel) -> Vec<f32> {
    let overlap = |apart: usize| dot(kernel, &kernel[apart..]);
    let reach = (1..TAPS).rfind(|&apart| overlap(apart) >= NO_OVERLAP).unwrap_or(1);
    let mut weights = Vec::from_iter((0..=2 * reach).map(|place| -overlap(place.abs_diff(reach))));
    weights[reach] += 1.0 + GREY_COST - 2.0 * STEP_COST;
    weights[reach - 1] += STEP_COST;
    weights[reach + 1] += STEP_COST;
    weights
}

/// Moves `kernel` towards the one through which `sharp` looks like `seen`. No tap goes below zero.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn fit_kernel(kernel: &mut Kernel, sharp: &[f32], seen: &[f32]) {
    let (padded, mut overlaps, mut targets) = (padded(sharp, REACH), [0.0; 2 * TAPS - 1], [0.0; TAPS]);
    for tap in 0..TAPS {
        let overlap = dot(sharp, &sharp[tap..]);
        (overlaps[TAPS - 1 - tap], overlaps[TAPS - 1 + tap]) = (overlap, overlap);
        targets[tap] = dot(seen, &padded[tap..]);
    }
    let energy = overlaps[TAPS - 1].max(1.0);
    for sweep in 0..SWEEPS {
        // There and back, so that neither side is favoured.
        for tap in (0..TAPS).map(|tap| if sweep % 2 == 0 { tap } else { TAPS - 1 - tap }) {
            let explained = dot(kernel, &overlaps[TAPS - 1 - tap..]);
            kernel[tap] = (kernel[tap] + (targets[tap] - explained) / energy).max(0.0);
        }
    }
    let least = MIN_TAP * lanes::range(kernel).1;
    kernel.iter_mut().filter(|tap| **tap < least).for_each(|tap| *tap = 0.0);
    let total = lanes::sum(kernel).max(f32::EPSILON);
    kernel.iter_mut().for_each(|tap| *tap /= total);
}
