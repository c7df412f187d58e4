//! Rounds the edges of one character to modules, and finds the valid character that is nearest.

use guardbar_codes::databar::{Character, CharacterSet, MAX_ELEMENTS};

use crate::lanes;

/// The most that edges may lie from their places, as a root mean square in modules. Edges at random
/// have 0.29.
pub(super) const MAX_EDGE_ERROR: f32 = 0.26;
/// Below this clarity two characters fit about equally well.
pub(super) const MIN_CLARITY: f32 = 0.2;
/// The edges nearest to half a module are tried on both sides of it.
const DOUBTFUL_EDGES: usize = 3;
/// What ink spread of a whole module costs, in squared modules. It decides only between readings
/// that are otherwise alike.
pub(super) const SPREAD_COST: f32 = 0.5;

/// How well some edges fit the pattern that they were matched to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Quality {
    /// The root mean square of their distances from their places, in modules.
    pub error: f32,
    /// How much worse the next valid pattern fits, in squared modules, up to 1.
    pub clarity: f32,
    /// That pattern, if there is one so near.
    pub runner_up: Option<Character>,
}

/// The edges of a character, each at its nearest module. Ink spread moves all the odd ones alike.
pub(super) struct Rounded {
    set: &'static CharacterSet,
    edges: [i32; MAX_ELEMENTS + 1],
    /// How far each lies beyond that, and the root mean square of it for the inner ones.
    offs: [f32; MAX_ELEMENTS + 1],
    pub error: f32,
    spread: f32,
}

impl Rounded {
    /// `places` are in modules from the first edge.
    pub fn new(places: &[f32; MAX_ELEMENTS + 1], set: &'static CharacterSet) -> Self {
        const SPREADS: [f32; 4] = [-0.375, -0.125, 0.125, 0.375];
        let nearest = |place: f32| lanes::nearest(place + 1.0) as i32 - 1;
        let off = |place: f32| place - nearest(place) as f32;
        let pairs = &places.as_chunks::<2>().0[..set.elements / 2];
        let (mut sums, mut squares) = ([0.0; SPREADS.len()], [0.0; SPREADS.len()]);
        for [_, odd] in pairs {
            for guess in 0..SPREADS.len() {
                sums[guess] += off(odd - SPREADS[guess]);
                squares[guess] += off(odd - SPREADS[guess]).powi(2);
            }
        }
        let best = (1..SPREADS.len())
            .fold(0, |best, guess| if squares[guess] < squares[best] { guess } else { best });
        let spread = SPREADS[best] + sums[best] / pairs.len() as f32;
        let (mut edges, mut offs) = ([0; _], [0.0; _]);
        for edge in 0..places.len() {
            let place = places[edge] - spread * (edge % 2) as f32;
            (edges[edge], offs[edge]) = (nearest(place), off(place));
        }
        let inner = &offs[1..set.elements];
        Self { set, edges, offs, error: (lanes::dot(inner, inner) / inner.len() as f32).sqrt(), spread }
    }

    /// The character that it is nearest to. One edge on the wrong side of a half always breaks a character's
    /// rules, and so is mended if it is clearly the most doubtful.
    pub fn nearest(&self) -> Option<(Character, Quality)> {
        let (runs, doubtful) = (self.set.elements, self.doubtful_edges());
        // A spread of 0.4 one way looks like one of 0.6 the other way.
        let shifts = &[0, self.spread.signum() as i32][..if self.spread.abs() > 0.2 { 2 } else { 1 }];
        let (mut sums, mut squares) = ([0.0; 2], 0.0);
        for (edge, off) in self.offs[..=runs].iter().enumerate() {
            (sums[edge % 2], squares) = (sums[edge % 2] + off, squares + off * off);
        }
        let mut best: Option<(f32, f32, Character)> = None;
        let (mut second, mut runner_up) = (f32::MAX, None);
        for moved in 0..1 << DOUBTFUL_EDGES {
            let (mut edges, mut sums, mut squares) = (self.edges, sums, squares);
            for (bit, edge) in doubtful.into_iter().enumerate() {
                let by = (moved >> bit & 1) * if self.offs[edge] < 0.0 { -1 } else { 1 };
                edges[edge] += by;
                sums[edge % 2] -= by as f32;
                squares += by as f32 * (by as f32 - 2.0 * self.offs[edge]);
            }
            // What ink spread does not explain.
            let [even, odd] = [sums[0] / (runs / 2 + 1) as f32, sums[1] / (runs / 2) as f32];
            let scatter = (squares - even * sums[0] - odd * sums[1]).max(0.0);
            for &shift in shifts {
                let cost = scatter + SPREAD_COST * (self.spread + odd - even - shift as f32).powi(2);
                if cost >= second.min(best.as_ref().map_or(f32::MAX, |best| best.0 + 1.0)) {
                    continue;
                }
                let width = |run: usize| edges[run + 1] - edges[run] + [shift, -shift][run % 2];
                let widths: [u8; MAX_ELEMENTS] = std::array::from_fn(|run| width(run).max(0) as u8);
                match (self.set.character(&widths[..runs]), &best) {
                    (None, _) => {}
                    (Some(value), Some((least, ..))) if *least <= cost => {
                        (second, runner_up) = (cost, Some(value))
                    }
                    (Some(value), _) => {
                        if let Some((cost, _, beaten)) = best.replace((cost, scatter, value)) {
                            (second, runner_up) = (cost, Some(beaten));
                        }
                    }
                }
            }
        }
        let (cost, scatter, value) = best?;
        let quality = Quality {
            error: (scatter / (runs - 1) as f32).sqrt(),
            clarity: (second - cost).min(1.0),
            runner_up,
        };
        (quality.error <= MAX_EDGE_ERROR && quality.clarity >= MIN_CLARITY).then_some((value, quality))
    }

    /// The inner edges that are nearest to half a module off.
    fn doubtful_edges(&self) -> [usize; DOUBTFUL_EDGES] {
        // The bits of positive numbers are in their order. Zero marks an edge that has been taken.
        let mut doubts = self.offs.map(|off| off.abs().to_bits() + 1);
        std::array::from_fn(|_| {
            let edge = (1..self.set.elements).max_by_key(|&edge| doubts[edge]).unwrap_or(1);
            doubts[edge] = 0;
            edge
        })
    }
}
