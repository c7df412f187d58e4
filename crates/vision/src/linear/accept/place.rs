//! What stands when two believed symbols lie at one place.

/// A part of a symbol can pass for a shorter one, never the other way round. This much wider is longer.
const LONGER: f32 = 1.2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Winner {
    Earlier,
    Later,
    /// Each had a good case, so nothing is reported there.
    Neither,
}

/// `width_ratio` is the later symbol's width over the earlier one's.
pub(crate) fn at_one_place(width_ratio: f32, is_same_value: bool) -> Winner {
    if width_ratio > LONGER {
        Winner::Later
    } else if is_same_value || width_ratio * LONGER < 1.0 {
        Winner::Earlier
    } else {
        Winner::Neither
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longer_wins_and_equals_cancel() {
        for (width_ratio, is_same_value, winner) in [
            (1.4, false, Winner::Later),
            (0.7, false, Winner::Earlier),
            (1.1, false, Winner::Neither),
            (1.1, true, Winner::Earlier),
        ] {
            assert_eq!(at_one_place(width_ratio, is_same_value), winner);
        }
    }
}
