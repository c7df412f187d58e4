//! Arithmetic written so that the compiler vectorises it.
//!
//! The hot loops are compiled twice on x86-64, with and without AVX2, and chosen at run time; on
//! ARM, NEON is always there. None uses fused multiply-add and all sum in a fixed order, so every
//! path gives the same bits.

use std::ops::Add;

/// Values processed at once: one AVX2 register, or two of NEON or SSE.
pub(crate) const LANES: usize = 8;

/// So many sums stay in registers.
pub(crate) const CHUNK: usize = 4 * LANES;

/// A value for each lane, for comparing and for sums across lanes, which the compiler vectorises poorly. It
/// keeps to the instructions that every processor has.
pub(crate) type Lanes = wide::f32x8;
/// Half as many.
pub(crate) type Half = wide::f32x4;

/// The `values` from `first` on. The last continues past the end.
#[inline(always)]
pub(crate) fn load(values: &[f32], first: usize) -> Lanes {
    #[cold]
    fn at_end(values: &[f32], first: usize) -> [f32; LANES] {
        std::array::from_fn(|lane| values[(first + lane).min(values.len() - 1)])
    }
    match values.get(first..).and_then(<[f32]>::first_chunk::<LANES>) {
        Some(chunk) => Lanes::from(*chunk),
        None => at_end(values, first).into(),
    }
}

/// Adding 2²³ leaves a whole number in the low bits, which vectorises where `as u32` does not.
const SHIFT: f32 = 8_388_608.0;

/// The lesser value. Unlike `f32::min` this is one instruction, as it need not order NaN.
#[inline(always)]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The greater value; `b` if `a` is NaN.
#[inline(always)]
pub(crate) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Splits a place among `size` values (two or more) into the index of a pair of neighbours and
/// the way from the first to the second. A place outside is moved to the nearest end.
#[inline(always)]
pub(crate) fn split(place: f32, size: usize) -> (u32, f32) {
    let last = lesser((size - 1) as i32 as f32, SHIFT - 1.0);
    let place = lesser(greater(place, 0.0), last);
    let whole = lesser(place.floor(), last - 1.0);
    (nearest(whole), place - whole)
}

/// The whole number nearest to `value`, which lies between 0 and 2²³.
#[inline(always)]
pub(crate) fn nearest(value: f32) -> u32 {
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits())
}

/// The value at a fractional index of `values`, which holds two or more.
#[inline(always)]
pub(crate) fn interpolate(values: &[f32], place: f32) -> f32 {
    // At a whole place this may be the pair before it, which gives the same.
    let index = (nearest(greater(place - 0.5, 0.0)) as usize).min(values.len() - 2);
    let fraction = lesser(greater(place - index as i32 as f32, 0.0), 1.0);
    values[index] + (values[index + 1] - values[index]) * fraction
}

/// `count` values that run straight from each of `middles` to the next, with each in the middle of a `block` of them.
pub(crate) fn interpolate_blocks(middles: &[f32], block: usize, count: usize) -> Vec<f32> {
    let shares: Vec<f32> = (block / 2..).take(block).map(|x| (x as f32 + 0.5) / block as f32 - 0.5).collect();
    let mut values = Vec::with_capacity(block * middles.len());
    values.resize(block / 2, middles[0]);
    for [from, to] in middles.array_windows() {
        values.extend(shares.iter().map(|share| from + (to - from) * share));
    }
    values.resize(count, middles[middles.len() - 1]);
    values
}

/// The sum of the products of `a` and `b`, as far as both go.
#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    let ((a_chunks, a_rest), (b_chunks, b_rest)) =
        (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
    let mut sums = Lanes::ZERO;
    for (&a, &b) in a_chunks.iter().zip(b_chunks) {
        sums += Lanes::from(a) * Lanes::from(b);
    }
    let rest: f32 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    fold(sums, Half::add) + rest
}

/// Combines the two halves of a register, lane by lane.
#[inline(always)]
pub(crate) fn halve(lanes: Lanes, combine: impl Fn(Half, Half) -> Half) -> Half {
    let [first, second]: [Half; 2] = wide::bytemuck::cast(lanes);
    combine(first, second)
}

/// Combines all lanes of a register by halves, which takes three steps and not seven.
#[inline(always)]
pub(crate) fn fold(lanes: Lanes, combine: impl Fn(Half, Half) -> Half) -> f32 {
    fold_half(halve(lanes, &combine), combine)
}

/// The same for half a register.
#[inline(always)]
pub(crate) fn fold_half(lanes: Half, combine: impl Fn(Half, Half) -> Half) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    let pairs = combine(lanes, [c, d, a, b].into());
    combine(pairs, Half::splat(pairs.to_array()[1])).to_array()[0]
}

/// Combines the lanes of each of four halves, all at once.
#[inline(always)]
pub(crate) fn fold_four(halves: [Half; 4], combine: impl Fn(Half, Half) -> Half) -> Half {
    let [a, b, c, d] = Half::transpose(halves);
    combine(combine(a, c), combine(b, d))
}

/// The sum of `values`.
#[inline(always)]
pub(crate) fn sum(values: &[f32]) -> f32 {
    let ((chunks, rest), mut sums) = (values.as_chunks::<LANES>(), Lanes::ZERO);
    for &chunk in chunks {
        sums += Lanes::from(chunk);
    }
    fold(sums, Half::add) + rest.iter().sum::<f32>()
}

/// The least and the greatest of `values`.
#[inline(always)]
pub(crate) fn range(values: &[f32]) -> (f32, f32) {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let (mut low, mut high) = (Lanes::splat(f32::MAX), Lanes::splat(f32::MIN));
    for &chunk in chunks {
        (low, high) = (Lanes::from(chunk).fast_min(low), Lanes::from(chunk).fast_max(high));
    }
    (
        rest.iter().copied().fold(fold(low, Half::fast_min), lesser),
        rest.iter().copied().fold(fold(high, Half::fast_max), greater),
    )
}

/// Subtracts the mean from `values`, and gives the length of what remains.
#[inline(always)]
pub(crate) fn centre(values: &mut [f32]) -> f32 {
    let mean = sum(values) / values.len().max(1) as f32;
    values.iter_mut().for_each(|value| *value -= mean);
    dot(values, values).sqrt()
}

/// For each of the first [`CHUNK`] places in `values`, the sum of those from there on, times the `weights`.
#[inline(always)]
pub(crate) fn weighted_sums(values: &[f32], weights: &[f32]) -> [f32; CHUNK] {
    let mut sums = [0.0; CHUNK];
    for (weight, near) in weights.iter().zip(values.array_windows::<CHUNK>()) {
        for lane in 0..CHUNK {
            sums[lane] += weight * near[lane];
        }
    }
    sums
}

/// Replaces each of `values` by such a sum, but for the padding that the `weights` need after a whole number of chunks.
#[inline(always)]
pub(crate) fn filter_in_place(values: &mut [f32], weights: &[f32]) {
    // Each chunk needs only what lies at or after its own place, so it can take that place.
    for start in (0..values.len() + 1 - weights.len()).step_by(CHUNK) {
        let sums = weighted_sums(&values[start..], weights);
        values[start..][..CHUNK].copy_from_slice(&sums);
    }
}

/// `values` smoothed by a Gaussian of `sigma` samples; the end values continue outwards.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn smooth(values: &[f32], sigma: f32) -> Vec<f32> {
    let (Some(&first), Some(&last)) = (values.first(), values.last()) else { return Vec::new() };
    let sigma = sigma.max(f32::EPSILON);
    let reach = (3.0 * sigma).ceil() as usize;
    let mut weights = vec![0.0; 2 * reach + 1];
    for apart in 0..=reach {
        let weight = (-0.5 * (apart as f32 / sigma).powi(2)).exp();
        (weights[reach - apart], weights[reach + apart]) = (weight, weight);
    }
    let total: f32 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    let length = values.len().next_multiple_of(CHUNK);
    let mut smoothed = Vec::with_capacity(length + 2 * reach);
    smoothed.resize(reach, first);
    smoothed.extend_from_slice(values);
    smoothed.resize(length + 2 * reach, last);
    filter_in_place(&mut smoothed, &weights);
    smoothed.truncate(values.len());
    smoothed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_ranges_take_in_every_lane_and_the_rest() {
        for length in 1..=3 * LANES {
            let values: Vec<f32> = (0..length).map(|at| (at * 7 % 11) as f32 - 4.0).collect();
            assert_eq!(sum(&values), values.iter().sum::<f32>());
            assert_eq!(dot(&values, &values), values.iter().map(|value| value * value).sum::<f32>());
            for at in 0..length {
                let mut spiked = values.clone();
                spiked[at] = 99.0;
                assert_eq!(range(&spiked).1, 99.0);
                spiked[at] = -99.0;
                assert_eq!(range(&spiked).0, -99.0);
            }
        }
    }

    #[test]
    fn interpolation_runs_straight_and_holds_the_ends() {
        let at = |place: f32| interpolate(&[2.0, 6.0, 4.0, 8.0], place);
        assert_eq!(
            [-3.0, 0.0, 0.25, 1.0, 1.5, 2.0, 2.75, 3.0, 1e9].map(at),
            [2.0, 2.0, 3.0, 6.0, 5.0, 4.0, 7.0, 8.0, 8.0]
        );
        assert_eq!(interpolate_blocks(&[0.0, 8.0], 2, 5), [0.0, 2.0, 6.0, 8.0, 8.0]);
        assert_eq!(interpolate_blocks(&[5.0], 3, 2), [5.0, 5.0]);
    }
}
