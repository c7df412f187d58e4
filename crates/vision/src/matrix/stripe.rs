//! The look of a blurred stripe, for fitting it.

/// A stripe of ink as it looks through a Gaussian blur, at one place, and how that would change.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Stripe {
    pub darkness: f32,
    pub by_place: f32,
    pub by_blur: f32,
    pub by_half_width: f32,
}

impl Stripe {
    /// At `place` from the middle of the stripe.
    pub fn at(place: f32, half_width: f32, blur: f32) -> Self {
        // A logistic curve of a cubic is within 0.0002 of the normal distribution.
        let edge = |distance: f32| {
            let z = (distance / blur).clamp(-6.0, 6.0);
            let share = 1.0 / (1.0 + (-z * (1.5976 + 0.0706 * z * z)).exp());
            let slope = share * (1.0 - share) * (1.5976 + 0.2118 * z * z) / blur;
            (share, slope, -slope * z)
        };
        let (near, far) = (edge(place + half_width), edge(place - half_width));
        Self {
            darkness: near.0 - far.0,
            by_place: near.1 - far.1,
            by_blur: near.2 - far.2,
            by_half_width: near.1 + far.1,
        }
    }
}
