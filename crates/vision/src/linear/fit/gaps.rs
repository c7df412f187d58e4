//! The blank stretches and the peaks in a profile of ink.

use crate::lanes;

/// A blurred guard reaches about this share of the local contrast at its true edge.
pub(super) const INK_LEVEL: f32 = 0.3;
/// Overexposure can thin a guard to this.
pub(super) const FAINT_INK_LEVEL: f32 = 0.13;
/// Where the paper is flat on the ceiling, it has no noise, and this little is ink.
pub(super) const CLIPPED_INK_LEVEL: f32 = 0.035;

/// A blank stretch.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub start: f32,
    pub end: f32,
    pub at_border: bool,
    /// Whether solid ink lies before it, and after it: the ground around a label.
    pub by_ground: [bool; 2],
}

impl Gap {
    fn new(start: f32, end: f32, at_border: bool) -> Self {
        Self { start, end, at_border, by_ground: [false; 2] }
    }

    pub fn width(&self) -> f32 {
        self.end - self.start
    }

    /// Notes solid ink beside the gap: dark for longer than any bar, with runs of `run` samples.
    pub fn look_for_ground(&mut self, ink: &[f32], run: f32) {
        const SOLID: f32 = 0.7;
        // A cluster of blurred bars is dark too, but it ripples.
        const RIPPLE: f32 = 0.15;
        let solid = |edge: f32, outwards: f32| {
            let beyond: [f32; 10] = std::array::from_fn(|step| {
                lanes::interpolate(ink, edge + outwards * run * (0.75 + step as f32 / 4.0))
            });
            let (palest, darkest) = lanes::range(&beyond);
            palest > SOLID && darkest - palest < RIPPLE
        };
        // Nothing is known of what lies beyond the line.
        self.by_ground = [
            self.start > 0.0 && solid(self.start, -1.0),
            self.end < (ink.len() - 1) as f32 && solid(self.end, 1.0),
        ];
    }

    /// Whether nothing but the border or a label's ground lies beyond it, on side 0 or 1.
    pub fn is_last(&self, side: usize) -> bool {
        self.at_border || self.by_ground[side]
    }
}

/// The stretches with less ink than `level`. Ink at the picture's border gets a gap of no width.
pub(super) fn gaps(ink: &[f32], level: f32, at_border: [bool; 2]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    let mut open = (ink[0] < level).then_some(0.0);
    if open.is_none() && at_border[0] {
        gaps.push(Gap::new(0.0, 0.0, true));
    }
    for (x, pair) in ink.windows(2).enumerate() {
        if (pair[0] < level) != (pair[1] < level) {
            let place = x as f32 + (level - pair[0]) / (pair[1] - pair[0]);
            match open.take() {
                Some(start) => gaps.push(Gap::new(start, place, start == 0.0 && at_border[0])),
                None => open = Some(place),
            }
        }
    }
    let last = (ink.len() - 1) as f32;
    if open.is_some() || at_border[1] {
        gaps.push(Gap::new(open.unwrap_or(last), last, at_border[1]));
    }
    gaps
}

/// The places of the bars that still show as peaks of ink.
pub(super) fn peaks(ink: &[f32]) -> Vec<f32> {
    // Above the noise of an averaged band, and below all but the faintest bar.
    const MIN_SWING: f32 = 0.04;
    let mut peaks = Vec::new();
    let (mut rising, mut extreme) = (true, (0, ink[0]));
    for (x, &value) in ink.iter().enumerate() {
        if (value > extreme.1) == rising {
            extreme = (x, value);
        } else if (value - extreme.1).abs() > MIN_SWING {
            if rising && extreme.1 > FAINT_INK_LEVEL {
                peaks.push(extreme.0 as f32);
            }
            (rising, extreme) = (!rising, (x, value));
        }
    }
    peaks
}
