//! Sifts strokes and scratches out of a line. Bars are the same at every height and a stroke is not, so one of the
//! grey levels that each sample has at several heights is that of the bars alone.

use crate::Point;
use crate::lanes::{greater, lesser};
use crate::pyramid::Pyramid;

/// The rows to either side of a sifted line.
pub(super) const ROWS_BESIDE: u8 = 4;
const ROWS: usize = 2 * ROWS_BESIDE as usize + 1;
/// They reach this share of the symbol's height up and down, which leaves room for an outline that is a little off.
pub(super) const REACH: f32 = 0.4;

/// Which of a sample's grey levels is kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// For strokes of either colour that cross the bars.
    Median,
    /// For a dark stroke that runs nearly along them. The very lightest may be a speck, so it is the next.
    Light,
    /// Likewise for a scratch.
    Dark,
}

impl Keep {
    pub const ALL: [Self; 3] = [Self::Median, Self::Light, Self::Dark];

    /// Its place among the rows' grey levels, from the darkest.
    fn rank(self) -> usize {
        match self {
            Self::Median => ROWS / 2,
            Self::Light => ROWS - 2,
            Self::Dark => 1,
        }
    }
}

/// How the rows of a line are sifted, in place of being averaged.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sieve {
    pub keep: Keep,
    /// By how much the line's thickness changes from one sample to the next, as bars fan out in perspective.
    pub splay: Point,
}

impl Sieve {
    /// Fills `profile` for a line that begins at `from`, with this `step` and `thickness`. `rows` is a buffer.
    pub fn sample(
        self,
        pyramid: &Pyramid<'_>,
        (from, step): (Point, Point),
        thickness: Point,
        rows: &mut Vec<f32>,
        profile: &mut [f32],
    ) {
        let samples = profile.len();
        rows.resize(ROWS * samples, 0.0);
        for index in 0..ROWS {
            let (sorted, new) = rows.split_at_mut(index * samples);
            let (new, aside) = (&mut new[..samples], index as f32 / f32::from(ROWS_BESIDE) - 1.0);
            pyramid.sample(from + thickness * aside, step + self.splay * aside, new);
            // An insertion sort, for all samples at once.
            for row in sorted.chunks_exact_mut(samples) {
                for (low, high) in row.iter_mut().zip(&mut *new) {
                    (*low, *high) = (lesser(*low, *high), greater(*low, *high));
                }
            }
        }
        profile.copy_from_slice(&rows[self.keep.rank() * samples..][..samples]);
    }
}
