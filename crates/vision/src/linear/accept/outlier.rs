//! Whether one bar or space of a symbol of narrow and wide elements has been changed.

/// An element that is off by this share of the step from narrow to wide is half-way to being taken for the other...
const ODD_ERROR: f32 = 0.25;
/// ...and blur, noise and ragged edges leave none this many times as far off as is common.
const ODD_RATIO: f32 = 4.0;
/// Where a narrow bar has vanished, the two spaces beside it are wider than a wide one by about a whole step. The
/// traditional Codabar, whose characters each have widths of their own, is off by up to 0.55.
const LOST_BAR_ERROR: f32 = 0.65;
const LOST_BAR_RATIO: f32 = 5.0;
/// An element that is off by this much is far nearer to the other width, or to none, however ragged the rest are.
const MISJUDGED_ERROR: f32 = 0.75;

/// How far bars and spaces are from the usual width of their kind, as a share of the step from narrow to wide.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Outlier {
    /// Of the farthest.
    pub error: f32,
    /// Of the one that is farther than three in four.
    pub common_error: f32,
}

impl Outlier {
    /// Whether something has changed that element alone.
    pub fn is_odd(self) -> bool {
        self.error >= ODD_ERROR.max(ODD_RATIO * self.common_error)
    }

    /// Whether that element is not what it was read as.
    pub fn is_misjudged(self) -> bool {
        self.error >= MISJUDGED_ERROR
    }

    /// Whether it may be two spaces and the bar between them, lost to a dead dot of the printer or to overexposure.
    pub fn may_hide_a_bar(self) -> bool {
        self.error >= LOST_BAR_ERROR.max(LOST_BAR_RATIO * self.common_error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_element_is_odd_if_it_is_far_off_and_the_others_are_not() {
        for (error, common_error, is_odd) in [(0.4, 0.05, true), (0.2, 0.01, false), (0.4, 0.2, false)] {
            assert_eq!(Outlier { error, common_error }.is_odd(), is_odd, "{error} among {common_error}");
        }
    }
}
