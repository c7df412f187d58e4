//! The cheapest sequences of digits, when cost depends on each digit and on each pair of neighbours.
//! That is all that blur of less than half a digit can couple.

use super::layout::{Layout, MAX_DIGITS, Shapes};
use crate::lanes::lesser;
use crate::linear::readers::ean::parity;

/// The 20 shapes, padded to whole vector registers.
pub(super) const SHAPE_LANES: usize = 24;
/// The cost of a shape that a digit cannot take.
const BARRED: f32 = 1e20;
/// The search for rivals stops after this many steps. It seldom needs a tenth.
const MAX_VISITS: usize = 6000;

pub(super) type ShapeCosts = [f32; SHAPE_LANES];

pub(super) struct Trellis {
    pub layout: &'static Layout,
    /// The cost of each shape for each digit.
    pub single: [ShapeCosts; MAX_DIGITS],
    /// For each digit and each shape of the digit before it, the further cost of each shape.
    pub pair: Box<[[ShapeCosts; 20]; MAX_DIGITS]>,
}

impl Trellis {
    pub fn new(layout: &'static Layout) -> Self {
        Self {
            layout,
            single: [[BARRED; SHAPE_LANES]; MAX_DIGITS],
            pair: Box::new([[[0.0; SHAPE_LANES]; 20]; MAX_DIGITS]),
        }
    }

    /// The cheapest sequence, valid or not.
    pub fn best(&self) -> Shapes {
        let (ahead, mut shapes) = (costs_ahead(self), Shapes::default());
        for (digit, slot) in self.layout.slots.iter().enumerate() {
            let pair = &self.pair[digit][usize::from(shapes[digit.saturating_sub(1)])];
            let cost = |shape: &usize| pair[*shape] + ahead[digit][*shape];
            shapes[digit] = (0..slot.shapes).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0) as u8;
        }
        shapes
    }

    /// The `count` cheapest sequences that `accept` takes, cheapest first. Where `parities` is not
    /// empty, the sets of the first six digits must follow one of them.
    pub fn cheapest(&self, count: usize, parities: &[u8], accept: impl Fn(&[u8]) -> bool) -> Vec<Shapes> {
        let ahead = costs_ahead(self);
        let mut search =
            Search { trellis: self, ahead, count, parities, accept, found: Vec::new(), visits: 0 };
        search.extend(&mut Shapes::default(), 0, 0.0);
        search.found.into_iter().map(|(_, shapes)| shapes).collect()
    }
}

/// For each digit and shape, the least cost of it and all that follows: Viterbi, run backwards.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn costs_ahead(trellis: &Trellis) -> [ShapeCosts; MAX_DIGITS] {
    let mut ahead = trellis.single;
    for digit in (1..trellis.layout.slots.len()).rev() {
        let later = ahead[digit];
        for (cost, pair) in
            ahead[digit - 1].iter_mut().zip(&trellis.pair[digit]).take(trellis.layout.slots[digit - 1].shapes)
        {
            let sum = |shape: usize| pair[shape] + later[shape];
            let least: [f32; 8] =
                std::array::from_fn(|lane| lesser(lesser(sum(lane), sum(lane + 8)), sum(lane + 16)));
            *cost += least.into_iter().fold(BARRED, lesser);
        }
    }
    ahead
}

/// Depth-first branch and bound. The bound is exact, so few branches are opened in vain.
struct Search<'a, F> {
    trellis: &'a Trellis,
    ahead: [ShapeCosts; MAX_DIGITS],
    count: usize,
    parities: &'a [u8],
    accept: F,
    found: Vec<(f32, Shapes)>,
    visits: usize,
}

impl<F: Fn(&[u8]) -> bool> Search<'_, F> {
    fn extend(&mut self, shapes: &mut Shapes, digit: usize, so_far: f32) {
        self.visits += 1;
        let Some(slot) = self.trellis.layout.slots.get(digit) else {
            if (self.accept)(&shapes[..digit]) {
                let place = self.found.partition_point(|(cost, _)| *cost <= so_far);
                self.found.insert(place, (so_far, *shapes));
                self.found.truncate(self.count);
            }
            return;
        };
        let pair = &self.trellis.pair[digit][usize::from(shapes[digit.saturating_sub(1)])];
        let mut bounds: ShapeCosts =
            std::array::from_fn(|shape| so_far + pair[shape] + self.ahead[digit][shape]);
        for _ in 0..slot.shapes {
            let shape = (1..slot.shapes)
                .fold(0, |best, shape| if bounds[shape] < bounds[best] { shape } else { best });
            let limit = self.found.get(self.count - 1).map_or(BARRED, |(cost, _)| *cost);
            if bounds[shape] >= limit || self.visits > MAX_VISITS {
                break;
            }
            (bounds[shape], shapes[digit]) = (BARRED, shape as u8);
            if digit >= 6 || self.parity_can_hold(&shapes[..=digit]) {
                self.extend(shapes, digit + 1, so_far + pair[shape] + self.trellis.single[digit][shape]);
            }
        }
    }

    fn parity_can_hold(&self, begun: &[u8]) -> bool {
        self.parities.is_empty()
            || self.parities.iter().any(|mask| mask >> (6 - begun.len()) == parity(begun))
    }
}
