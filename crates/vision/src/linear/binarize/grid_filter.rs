//! A Kalman filter that follows a grid of modules from edge to edge.

use crate::lanes::Half;

/// How far the first module may be from its guess, as a share, and how far ink may have spread, in modules.
const MODULE_GUESS: f32 = 0.1;
const SPREAD: f32 = 0.04;
/// Rounding gives any error up to a bound and none beyond. So on a stiff grid an error counts by this times its fourth power.
const BOUNDED: f32 = 0.35;

/// How the grid may run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grid {
    /// Evenly but for perspective, with edges that stray from it, as when they were rounded to a printer's dots.
    Stiff,
    /// Through the edges, with a module that changes quickly, as over the creases of a bag.
    Supple,
}

/// What a grid allows, as standard deviations in modules.
struct Allowance {
    /// Of an edge from the grid.
    stray: f32,
    /// Of the module's growth from one to the next.
    growth: f32,
    /// Of the change in that growth.
    bend: f32,
}

impl Grid {
    fn allowance(self) -> Allowance {
        match self {
            // Rounding to 1.3 dots a module strays so far.
            Self::Stiff => Allowance { stray: 0.22, growth: 0.001, bend: 0.00005 },
            // A module that swells and shrinks by a quarter every 15 modules bends so much.
            Self::Supple => Allowance { stray: 0.04, growth: 0.02, bend: 0.04 },
        }
    }
}

/// The place of a line of the grid, the module, its growth with each module, and how far ink has spread past the grid.
type State = [f32; 4];
const MODULE: usize = 1;
const GROWTH: usize = 2;

/// The state so many `modules` farther on.
#[inline(always)]
fn advanced([place, module, growth, spread]: State, modules: f32) -> State {
    [place + modules * (module + 0.5 * modules * growth), module + modules * growth, growth, spread]
}

/// What is known of a grid at the last edge.
#[derive(Clone, Copy)]
pub(super) struct GridFilter {
    grid: Grid,
    /// In samples.
    state: State,
    /// In modules.
    covariance: [State; 4],
    /// The way in which spread moves the last edge: 1 or -1, by turns.
    side: f32,
}

/// How well an edge suited a grid.
pub(super) struct Surprise {
    /// The squared distance from where it was expected, in variances. It is 1 on average if the grid is right.
    pub squared: f32,
    /// The negative logarithm of its likelihood.
    pub cost: f32,
}

impl GridFilter {
    /// A grid with a line at the first `edge`, and about this `module`.
    pub fn new(grid: Grid, edge: f32, module: f32) -> Self {
        let Allowance { stray, growth, .. } = grid.allowance();
        let mut covariance = [[0.0; 4]; 4];
        for (part, deviation) in [stray + SPREAD, MODULE_GUESS, growth, SPREAD].into_iter().enumerate() {
            covariance[part][part] = deviation * deviation;
        }
        Self { grid, state: [edge, module, 0.0, 0.0], covariance, side: 1.0 }
    }

    /// In samples.
    pub fn module(&self) -> f32 {
        self.state[MODULE]
    }

    /// Roughly how many modules farther on the next `edge` is.
    pub fn modules_to(&self, edge: f32) -> f32 {
        let [place, module, _, spread] = self.state;
        (edge + self.side * spread - place) / module
    }

    /// Takes in the next `edge` as lying so many `modules` on.
    #[inline(always)]
    pub fn take_in(&mut self, edge: f32, modules: f32) -> Surprise {
        let Allowance { stray, bend, .. } = self.grid.allowance();
        self.side = -self.side;
        let at_edge = |[place, _, _, spread]: State| place + self.side * spread;
        let (state, rows) =
            (advanced(self.state, modules), self.covariance.map(|row| advanced(row, modules)));
        let mut covariance: [State; 4] =
            std::array::from_fn(|column| advanced(rows.map(|row| row[column]), modules));
        covariance[GROWTH][GROWTH] += modules * bend * bend;
        let with_edge = covariance.map(at_edge);
        let (off, variance) = (edge - at_edge(state), at_edge(with_edge) + stray * stray);
        let gain = Half::from(with_edge) / variance;
        self.state = (Half::from(state) + gain * off).to_array();
        self.covariance =
            std::array::from_fn(|row| (Half::from(covariance[row]) - gain * with_edge[row]).to_array());
        let variance_in_samples = variance * state[MODULE] * state[MODULE];
        let squared = off * off / variance_in_samples;
        let unlikeliness = if self.grid == Grid::Stiff { BOUNDED * squared * squared } else { squared };
        Surprise { squared, cost: 0.5 * (unlikeliness + variance_in_samples.ln()) }
    }
}
