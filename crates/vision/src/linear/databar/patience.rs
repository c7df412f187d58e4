//! The samples that the collector may spend in vain. A look that has begun goes on beyond them.

use crate::Point;
use crate::find::block_at;

/// The blocks of a frame come in this many turns.
const TURNS: usize = 4;

/// In every second frame, some blocks of the picture have half of those samples to themselves. So the same false alarms cannot
/// hide a symbol for ever.
#[derive(Debug)]
pub(crate) struct Patience {
    turn: Option<usize>,
    in_turn: usize,
    elsewhere: usize,
}

impl Patience {
    pub fn new(samples: usize, frame: usize) -> Self {
        let turn = (frame % 2 == 1).then_some(frame / 2 % TURNS);
        let in_turn = turn.map_or(0, |_| samples / 2);
        Self { turn, in_turn, elsewhere: samples - in_turn }
    }

    /// What is left for `place`.
    pub(super) fn at(&mut self, place: Point) -> &mut usize {
        if self.turn == Some(block_at(place) % TURNS) { &mut self.in_turn } else { &mut self.elsewhere }
    }

    pub(super) fn spend(&mut self, place: Point, samples: usize) {
        let left = self.at(place);
        *left = left.saturating_sub(samples);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_gets_its_turn_whatever_is_spent_next_to_it() {
        let (clutter, symbol) = (Point::new(100.0, 300.0), Point::new(200.0, 300.0));
        let is_looked_at = |frame: &usize| {
            let mut patience = Patience::new(1000, *frame);
            patience.spend(clutter, 5000);
            *patience.at(symbol) > 0
        };
        assert_eq!((0..2 * TURNS).filter(is_looked_at).count(), 2);
    }
}
