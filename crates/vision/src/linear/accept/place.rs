//! What stands when two believed symbols lie at one place.

use crate::Symbology;

/// A part of a symbol can pass for a shorter one, never the other way round. This much wider is longer.
const LONGER: f32 = 1.2;

/// An ITF under this share of another read's width is a piece of it. A wider one may be the true symbol, and the other
/// made of two labels that overlap.
const PIECE: f32 = 0.5;

/// Parts of two symbols that touch at a corner can spell a third. Their ends differ in height by this share of the bars'...
const DATABAR_STEP: f32 = 0.5;
/// ...and by this much in a fan, whose very axis leads from one to the other. Perspective makes less.
const FAN_STEP: f32 = 0.3;

/// Whether a row of DataBar with this `step` between its ends may be parts of two.
pub(crate) fn may_be_two_databars(step: f32) -> bool {
    step >= DATABAR_STEP
}

/// The same for any symbol that was read in a fan.
pub(crate) fn may_be_two_in_a_fan(step: f32) -> bool {
    step >= FAN_STEP
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Winner {
    Earlier,
    Later,
    /// Each had a good case, so nothing is reported there.
    Neither,
}

/// Whether a read with this `width_ratio` to another at its place says nothing against that one. Where some bars
/// are shortened or torn off, those that are left easily spell an ITF.
pub(crate) fn is_a_piece(symbology: Symbology, width_ratio: f32) -> bool {
    symbology == Symbology::Itf && width_ratio < PIECE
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
