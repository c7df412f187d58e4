//! The few smooth shapes in which the coarse search bends a symbol.

use super::layout::Layout;

/// Modules of each quiet zone that count.
pub(super) const QUIET: usize = 3;
/// What 1 is in a term's shape, which stays within ±2.
pub(super) const BASIS_UNITS: f32 = 16384.0;

/// How far, in modules, each term moves the symbol: its start, its end, and four bends.
pub(super) type Terms = [f32; 6];

/// The shape of each term at `share` of the way along a symbol. Each peaks near 1.
pub(super) fn basis(share: f32) -> Terms {
    let s = 2.0 * share - 1.0;
    let bow = 1.0 - s * s;
    [1.0 - share, share, bow, 2.6 * s * bow, bow * (5.0 * s * s - 1.0), 4.0 * s * bow * (3.0 * s * s - 1.0)]
}

/// The terms' shapes at the middle of each module of `layout`, quiet zones included.
pub(super) fn bases(layout: &Layout) -> Vec<[i16; 6]> {
    let share = |index: usize| ((index as f32 + 0.5 - QUIET as f32) / layout.modules as f32).clamp(0.0, 1.0);
    (0..layout.modules + 2 * QUIET)
        .map(|index| basis(share(index)).map(|shape| (shape * BASIS_UNITS).round() as i16))
        .collect()
}
