//! Reads the modules under a lattice: at their middles, then following its bends, then through blur.

use guardbar_codes::Symbology;
use guardbar_codes::matrix::{Decoding, Grid};

use super::bend::{CRUMPLED, FLAT, SUPPLE, Wave};
use super::budget::Budget;
use super::deblur::Deblurring;
use super::follow::follow;
use super::lattice::{Lattice, Tie};
use super::modules;
use super::view::View;
use crate::pyramid::Pyramid;

/// A way from the modules' grey levels to how dark each is.
type Darkness = fn(&Grid<f32>) -> Grid<f32>;

/// A module is judged by those within four of it, and failing that within two, as the shading of crumples needs.
const WIDELY: Darkness = |greys| modules::darkness(greys, 4);
const NARROWLY: Darkness = |greys| modules::darkness(greys, 2);
/// The work of reading and decoding: for any symbol, and for each module.
const WORK_PER_SYMBOL: usize = 8000;
const WORK_PER_MODULE: usize = 25;
/// The rounds of solving through blur go on while each takes this share off the residual...
const MIN_PROGRESS: f32 = 0.015;
/// ...but are no fewer and no more than this.
const MIN_ROUNDS: usize = 4;
const MAX_ROUNDS: usize = 16;

/// A symbol with a picture woven into it keeps a speck of this share of each module's side.
const SPECK: f32 = 1.0 / 3.0;
/// No error correction makes up for more than this share of a symbol being blank.
const MAX_HIDDEN: f32 = 0.6;
/// Beyond this blur, in modules, there are no edges to follow, and the middles tell too little.
pub(super) const MAX_SHARP_BLUR: f32 = 0.55;
/// A round that leaves more than this share of the contrast unexplained, from the second on, is on no grid.
const MAX_RESIDUAL: f32 = 0.24;

/// A guess at where a symbol lies.
pub(super) struct Candidate<'a> {
    pub symbology: Symbology,
    pub lattice: Lattice,
    /// The places that were really seen, from which the rest of the grid is followed.
    pub anchors: Vec<Tie>,
    /// The modules that every symbol of this size has dark, or light.
    pub fixed: Grid<Option<bool>>,
    pub light_on_dark: bool,
    /// A first guess at the blur, in modules.
    pub blur: f32,
    /// Takes apart modules that go from 0 (paper) to 1 (ink).
    pub decode: &'a dyn Fn(&Grid<f32>) -> Option<Decoded>,
}

pub(super) struct Decoded {
    pub decoding: Decoding,
    /// Whether it was decoded with columns for rows.
    pub transposed: bool,
}

/// The modules as they were read under one lattice, and what was made of them.
#[derive(Debug, Clone)]
pub(super) struct Attempt {
    pub symbology: Symbology,
    pub lattice: Lattice,
    pub light_on_dark: bool,
    pub darkness: Grid<f32>,
    pub decoding: Decoding,
    /// The blur in modules: as fitted if `solved`, or else as guessed.
    pub blur: f32,
    pub solved: bool,
    /// The share of the modules that are covered, or outside the picture.
    hidden: f32,
}

impl Attempt {
    pub fn is_read(&self) -> bool {
        self.decoding.content.is_some()
    }

    /// Whether too little of it shows to be worth another try.
    pub fn is_blank(&self) -> bool {
        self.hidden > MAX_HIDDEN
    }

    /// The one that was read with less mending, or else the first.
    fn or_better(self, other: Option<Self>) -> Self {
        let mended =
            |attempt: &Self| attempt.decoding.mended().filter(|_| attempt.is_read()).unwrap_or(usize::MAX);
        other.filter(|other| mended(other) < mended(&self)).unwrap_or(self)
    }
}

impl Candidate<'_> {
    /// Reads each module at its middle. `None` if the budget is spent, or nothing could be decoded.
    pub fn read_sharp(&self, pyramid: &Pyramid<'_>, budget: &mut Budget) -> Option<Attempt> {
        let view = self.view(pyramid);
        let read = |lattice: &Lattice, darkness: Darkness, budget: &mut Budget| {
            budget.spend(self.reading_work())?;
            self.attempt(&view, lattice, darkness(&modules::greys(&view, lattice)))
        };
        let flat = read(&self.lattice, WIDELY, budget);
        // Many errors may be the lattice's, and then the outline and the trace would be off.
        let is_final = |flat: &Attempt| match flat.decoding.mended().filter(|_| flat.is_read()) {
            Some(mended) => 2 * mended <= flat.decoding.capacity(),
            None => flat.is_blank(),
        };
        if flat.as_ref().is_some_and(is_final) || self.blur > MAX_SHARP_BLUR {
            return flat;
        }
        let Some(bent) = follow(&view, &self.lattice, SUPPLE, &self.anchors, budget) else { return flat };
        let Some(followed) = read(&bent, WIDELY, budget) else { return flat };
        let mut best = followed.or_better(flat);
        // Faint edges mislead a supple lattice, and crumpled paper needs a second look.
        for (start, waves, darkness) in [(&bent, CRUMPLED, NARROWLY), (&self.lattice, FLAT, WIDELY)] {
            if !best.is_read() {
                let lattice = follow(&view, start, waves, &self.anchors, budget);
                best = best.or_better(lattice.and_then(|lattice| read(&lattice, darkness, budget)));
            }
        }
        for lattice in [&self.lattice, &bent] {
            if !best.is_read() {
                best = best.or_better(read(lattice, modules::darkness_under_shadows, budget));
            }
        }
        Some(best)
    }

    /// Reads the very middle of each module, which is all that is left of it where a picture is woven into the
    /// symbol. Gives only a read. It is small beside the tries before it, so it takes nothing from the budget.
    pub fn read_specks(&self, pyramid: &Pyramid<'_>) -> Option<Attempt> {
        let view = View::new(pyramid, SPECK * self.lattice.module(), self.light_on_dark);
        self.attempt(&view, &self.lattice, WIDELY(&modules::greys(&view, &self.lattice)))
            .filter(Attempt::is_read)
    }

    /// Solves for the modules through blur, on a flat lattice and then on a bent one. Gives only a read.
    pub fn read_blurred(&self, pyramid: &Pyramid<'_>, budget: &mut Budget) -> Option<Attempt> {
        let view = self.view(pyramid);
        self.solve(view, &self.lattice, FLAT, budget).or_else(|| {
            let has_edges = self.blur <= MAX_SHARP_BLUR;
            let bent = if has_edges {
                follow(&view, &self.lattice, SUPPLE, &self.anchors, budget)?
            } else {
                self.lattice.clone()
            };
            self.solve(view, &bent, SUPPLE, budget)
        })
    }

    fn solve(&self, view: View<'_>, start: &Lattice, waves: &[Wave], budget: &mut Budget) -> Option<Attempt> {
        budget.spend(0)?;
        let mut deblurring = Deblurring::new(view, start, &self.fixed, self.blur, waves, &self.anchors);
        for round in 1..=MAX_ROUNDS {
            budget.spend(deblurring.work() + self.reading_work())?;
            let before = deblurring.residual;
            let darkness = deblurring.round()?;
            if let Some(read) = self.attempt(&view, &deblurring.lattice, darkness).filter(Attempt::is_read) {
                return Some(Attempt { blur: deblurring.blur(), solved: true, ..read });
            }
            let has_stalled = round >= MIN_ROUNDS && deblurring.residual > (1.0 - MIN_PROGRESS) * before;
            if has_stalled || (round > 1 && deblurring.residual > MAX_RESIDUAL) {
                break;
            }
        }
        None
    }

    fn reading_work(&self) -> usize {
        WORK_PER_SYMBOL + WORK_PER_MODULE * self.fixed.cells().len()
    }

    fn view<'a>(&self, pyramid: &Pyramid<'a>) -> View<'a> {
        View::new(pyramid, self.lattice.module(), self.light_on_dark)
    }

    fn attempt(&self, view: &View<'_>, lattice: &Lattice, darkness: Grid<f32>) -> Option<Attempt> {
        let mut doubted = darkness.clone();
        let hidden = modules::doubt_hidden(&mut doubted, view, lattice);
        let Decoded { decoding, transposed } = (self.decode)(&doubted)?;
        let (lattice, darkness) = if transposed {
            (lattice.transposed(), darkness.transposed())
        } else {
            (lattice.clone(), darkness)
        };
        let Self { symbology, light_on_dark, blur, .. } = *self;
        Some(Attempt { symbology, lattice, light_on_dark, darkness, decoding, blur, solved: false, hidden })
    }
}
