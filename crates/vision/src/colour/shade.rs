//! The ways to make a grey level of a colour, other than its brightness.

#[derive(Clone, Copy)]
pub(super) enum Shade {
    RedAgainstGreen,
    BlueAgainstYellow,
    /// On white, this makes every strong colour as dark as black.
    WeakestPrimary,
}

impl Shade {
    pub const ALL: [Self; 3] = [Self::RedAgainstGreen, Self::BlueAgainstYellow, Self::WeakestPrimary];

    #[inline(always)]
    pub fn of(self, [red, green, blue]: [i16; 3]) -> i16 {
        match self {
            Self::RedAgainstGreen => 128 + (red - green) / 2,
            Self::BlueAgainstYellow => 128 + (2 * blue - red - green) / 4,
            Self::WeakestPrimary => red.min(green).min(blue),
        }
    }

    /// The levels by which an edge changes it.
    pub fn min_change(self) -> i16 {
        match self {
            Self::RedAgainstGreen | Self::BlueAgainstYellow => 14,
            Self::WeakestPrimary => 80,
        }
    }
}
