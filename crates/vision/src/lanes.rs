//! Arithmetic written so that the compiler vectorises it.
//!
//! The hot loops are compiled twice on x86-64, with and without AVX2, and chosen at run time; on
//! ARM, NEON is always there. None uses fused multiply-add and all sum in a fixed order, so every
//! path gives the same bits.

/// Values processed at once: one AVX2 register, or two of NEON or SSE.
pub(crate) const LANES: usize = 8;

/// A value for each lane, for comparing: the compiler packs comparisons into bits poorly. It keeps to
/// the instructions that every processor has.
pub(crate) type Lanes = wide::f32x8;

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
    let place = greater(place, 0.0);
    let index = (place as u32 as usize).min(values.len() - 2);
    let fraction = lesser(place - index as u32 as f32, 1.0);
    values[index] + (values[index + 1] - values[index]) * fraction
}

/// The sum of the products of `a` and `b`, as far as both go.
#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let length = a.len().min(b.len());
    let ((a_chunks, a_rest), (b_chunks, b_rest)) =
        (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f32 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    total(sums) + rest
}

/// Combines a register's lanes by halves, which takes three steps and not seven.
#[inline(always)]
pub(crate) fn fold(lanes: [f32; LANES], combine: impl Fn(f32, f32) -> f32) -> f32 {
    let [a, b, c, d]: [f32; 4] = std::array::from_fn(|lane| combine(lanes[lane], lanes[lane + 4]));
    combine(combine(a, c), combine(b, d))
}

/// The sum of a register's lanes.
#[inline(always)]
pub(crate) fn total(lanes: [f32; LANES]) -> f32 {
    fold(lanes, |a, b| a + b)
}

/// The sum of `values`.
#[inline(always)]
pub(crate) fn sum(values: &[f32]) -> f32 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            sums[lane] += chunk[lane];
        }
    }
    total(sums) + rest.iter().sum::<f32>()
}

/// The least and the greatest of `values`.
#[inline(always)]
pub(crate) fn range(values: &[f32]) -> (f32, f32) {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let (mut low, mut high) = ([f32::MAX; LANES], [f32::MIN; LANES]);
    for chunk in chunks {
        for lane in 0..LANES {
            (low[lane], high[lane]) = (lesser(chunk[lane], low[lane]), greater(chunk[lane], high[lane]));
        }
    }
    (
        rest.iter().copied().fold(fold(low, lesser), lesser),
        rest.iter().copied().fold(fold(high, greater), greater),
    )
}

/// Subtracts the mean from `values`, and gives the length of what remains.
#[inline(always)]
pub(crate) fn centre(values: &mut [f32]) -> f32 {
    let mean = sum(values) / values.len().max(1) as f32;
    values.iter_mut().for_each(|value| *value -= mean);
    dot(values, values).sqrt()
}

/// `values` smoothed by a Gaussian of `sigma` samples; the end values continue outwards.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn smooth(values: &[f32], sigma: f32) -> Vec<f32> {
    // So many sums stay in registers.
    const CHUNK: usize = 4 * LANES;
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
    // Each chunk needs only what lies at or after its own place, so it can take that place.
    for start in (0..length).step_by(CHUNK) {
        let mut sums = [0.0; CHUNK];
        for (weight, near) in weights.iter().zip(smoothed[start..].array_windows::<CHUNK>()) {
            for lane in 0..CHUNK {
                sums[lane] += weight * near[lane];
            }
        }
        smoothed[start..][..CHUNK].copy_from_slice(&sums);
    }
    smoothed.truncate(values.len());
    smoothed
}
