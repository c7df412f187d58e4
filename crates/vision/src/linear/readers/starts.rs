//! Eight neighbouring runs at once, each seen as the margin before a symbol.

use crate::lanes::{self, LANES, Lanes};

/// No test looks at more runs after the margin: a guard and three digits.
const MAX_AHEAD: usize = 15;
/// No reader accepts a margin narrower than this share of its first two bars together.
const MIN_MARGIN_RATIO: f32 = 0.55;
/// Any margin will do at the picture's border, so there it counts as this wide.
const AMPLE: f32 = f32::MAX;

/// Each lane is one place where a symbol may start.
pub(crate) struct Starts<'a> {
    pub(super) margin: Lanes,
    widths: &'a [f32; LANES + MAX_AHEAD],
}

impl<'a> Starts<'a> {
    /// So many runs of no width must follow a row, so that its last ones can be tested too.
    pub const PADDING: usize = LANES + MAX_AHEAD;

    /// The places whose margins are the runs from `first` on. The row may begin `at_border`.
    pub fn new(padded_widths: &'a [f32], first: usize, at_border: bool) -> Option<Self> {
        let widths: &[f32; LANES + MAX_AHEAD] = padded_widths.get(first..)?.first_chunk()?;
        let mut margins: [f32; LANES] = *widths.first_chunk()?;
        if at_border && first == 0 {
            // The run of no width may be the margin, or the first real one.
            margins[..2].fill(AMPLE);
        }
        Some(Self { margin: margins.into(), widths })
    }

    /// The first `N` runs after the margin.
    #[inline(always)]
    pub(super) fn runs<const N: usize>(&self) -> [Lanes; N] {
        let mut runs = [Lanes::ZERO; N];
        for (index, run) in runs.iter_mut().enumerate() {
            *run = lanes::load(self.widths, 1 + index);
        }
        runs
    }

    /// The places whose margin could do for some reader.
    #[inline(always)]
    pub fn have_margin(&self) -> Lanes {
        let [first, _, third] = self.runs();
        self.margin.simd_gt(MIN_MARGIN_RATIO * (first + third))
    }
}

/// Where neither of `a` and `b` is more than `factor` times the other.
#[inline(always)]
pub(super) fn are_near(a: Lanes, b: Lanes, factor: f32) -> Lanes {
    a.simd_le(factor * b) & b.simd_le(factor * a)
}
