//! How the light of a point is spread along a line.

use crate::lanes;

/// A blur reaches this many samples to either side: a run and a half.
pub(super) const REACH: usize = 13;
pub(super) const TAPS: usize = 2 * REACH + 1;
/// Every lens softens a first guess by about this many samples.
const SOFTNESS: f32 = 0.85;

/// The share of the light at each distance. They add up to one.
pub(super) type Kernel = [f32; TAPS];

/// The shapes from which the search begins, in samples. Each leads to the true blurs that are near it.
const GUESSES: [Shape; 10] = {
    use Shape::*;
    [
        Bell(1.3),
        Bell(2.3),
        Smear(6.0),
        Smear(7.5),
        Smear(9.0),
        Smear(11.0),
        Smear(14.0),
        Smear(17.0),
        Smear(21.0),
        Double(7.0),
    ]
};

#[derive(Clone, Copy)]
enum Shape {
    /// Of this standard deviation.
    Bell(f32),
    /// Even over this length.
    Smear(f32),
    /// Two images, this far apart.
    Double(f32),
}

impl Shape {
    fn height(self, distance: f32) -> f32 {
        match self {
            Self::Bell(deviation) => (-0.5 * (distance / deviation).powi(2)).exp(),
            Self::Smear(length) => (length / 2.0 + 0.5 - distance).clamp(0.0, 1.0),
            Self::Double(apart) => (1.0 - (apart / 2.0 - distance).abs()).max(0.0),
        }
    }
}

/// A kernel and a tone curve, small enough for a line to carry.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Blur {
    heights: [u8; TAPS],
    /// Light is the grey level to this power.
    pub(super) gamma: f32,
}

impl Blur {
    /// From `TAPS` heights of any scale.
    pub(super) fn new(heights: &[f32], gamma: f32) -> Self {
        let scale = f32::from(u8::MAX) / lanes::range(heights).1;
        Self { heights: std::array::from_fn(|tap| (scale * heights[tap] + 0.5) as u8), gamma }
    }

    pub(super) fn guesses(gamma: f32) -> [Self; GUESSES.len()] {
        GUESSES.map(|shape| {
            let heights: Kernel = std::array::from_fn(|tap| shape.height(tap.abs_diff(REACH) as f32));
            Self::new(&lanes::smooth(&heights, SOFTNESS), gamma)
        })
    }

    pub(super) fn with_gamma(self, gamma: f32) -> Self {
        Self { gamma, ..self }
    }

    pub(super) fn kernel(&self) -> Kernel {
        let heights = self.heights.map(f32::from);
        let total = lanes::sum(&heights).max(1.0);
        heights.map(|height| height / total)
    }
}
