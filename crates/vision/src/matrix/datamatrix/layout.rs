//! A guess at where a Data Matrix lies, and reading it.

use guardbar_codes::Symbology;
use guardbar_codes::matrix::datamatrix::{self, Size};
use guardbar_codes::matrix::{Decoding, Grid};

use crate::matrix::attempt::{Attempt, Candidate, Decoded, MAX_SHARP_BLUR};
use crate::matrix::lattice::{Lattice, Tie};
use crate::matrix::modules;
use crate::matrix::search::Search;
use crate::matrix::view::View;

/// At their full capacity the smallest sizes leave a margin of only 19 bits. That is sound for one
/// reading, as the standard intends, but not for a search. So a mirror image, a solution through blur
/// and a grid whose patterns are in doubt must all have this many.
const SEARCHED_MARGIN: f32 = 26.0;
/// The patterns are beyond doubt if this share of their modules is right.
const SURE_PATTERNS: f32 = 0.9;
/// With this share it is worth reading whatever its timing, which a corner half a module off spoils.
const FAIR_PATTERNS: f32 = 0.75;
/// Blur and damage leave as little as this share right, and then the timing must be this significant
/// for the layout to be read, or this significant for it to count as a symbol even if it is not.
const MIN_AGREEMENT: f32 = 0.65;
const MIN_SIGNIFICANCE: f32 = 2.8;
const SURE_SIGNIFICANCE: f32 = 4.8;
/// In heavy blur the patterns are hardly right at all, and this significance is enough.
const SURE_BLURRED_SIGNIFICANCE: f32 = 3.7;
/// A layout is solved for if it is this blurred, in modules, or has this share of its patterns right.
const MIN_BLUR: f32 = 0.33;
const MIN_SHARP_AGREEMENT: f32 = 0.8;
/// Half of a symbol's modules differ from the next, and fewer seem to in blur.
const CHANGES: std::ops::Range<f32> = 0.14..0.8;
/// Modules are judged by those this near.
const REACH: usize = 4;

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub size: Size,
    pub lattice: Lattice,
    pub anchors: Vec<Tie>,
    pub light_on_dark: bool,
    /// In modules.
    pub blur: f32,
    /// How far its timing patterns stand out from chance: their correlation times the root of their length.
    pub significance: f32,
}

impl Layout {
    /// The share of the fixed modules that look as they should.
    pub fn agreement(&self, search: &Search<'_>) -> f32 {
        let view = View::new(search.pyramid, self.lattice.module(), self.light_on_dark);
        agreement(self.size, &modules::darkness(&modules::greys(&view, &self.lattice), REACH))
    }

    pub fn is_worth_reading(&self, agreement: f32) -> bool {
        agreement >= FAIR_PATTERNS
            || self.is_sure_through_blur()
            || (agreement >= MIN_AGREEMENT && self.significance >= MIN_SIGNIFICANCE)
    }

    pub fn is_worth_solving(&self, agreement: f32) -> bool {
        self.significance >= MIN_SIGNIFICANCE && (self.blur >= MIN_BLUR || agreement >= MIN_SHARP_AGREEMENT)
    }

    /// Whether its patterns are those of a symbol beyond doubt.
    pub fn is_sure(&self, agreement: f32) -> bool {
        agreement >= SURE_PATTERNS || self.significance >= SURE_SIGNIFICANCE || self.is_sure_through_blur()
    }

    fn is_sure_through_blur(&self) -> bool {
        self.blur > MAX_SHARP_BLUR && self.significance >= SURE_BLURRED_SIGNIFICANCE
    }

    pub fn read_sharp(&self, search: &mut Search<'_>) -> Option<Attempt> {
        let decode = |darkness: &Grid<f32>| decode(darkness, agreement(self.size, darkness) >= SURE_PATTERNS);
        Some(self.upright(self.candidate(&decode).read_sharp(search.pyramid, &mut search.budget)?))
    }

    pub fn read_blurred(&self, search: &mut Search<'_>) -> Option<Attempt> {
        let decode = |darkness: &Grid<f32>| decode(darkness, false);
        Some(self.upright(self.candidate(&decode).read_blurred(search.pyramid, &mut search.budget)?))
    }

    fn candidate<'a>(&self, decode: &'a dyn Fn(&Grid<f32>) -> Option<Decoded>) -> Candidate<'a> {
        let Self { size, lattice, anchors, light_on_dark, blur, .. } = self.clone();
        let fixed = Grid::from_fn(size.columns(), size.rows(), |x, y| size.fixed(x, y));
        Candidate { symbology: Symbology::DataMatrix, lattice, anchors, fixed, light_on_dark, blur, decode }
    }

    /// A mirror image comes back transposed, which leaves its L at the top right.
    fn upright(&self, mut attempt: Attempt) -> Attempt {
        if attempt.lattice.is_mirrored() != self.lattice.is_mirrored() {
            (attempt.lattice, attempt.darkness) =
                (attempt.lattice.half_turned(), half_turned(&attempt.darkness));
        }
        attempt
    }
}

/// Whether the modules change shade both ways as data does, and not as bars, a chequer or a grille.
pub(super) fn is_scrambled(darkness: &Grid<f32>) -> bool {
    let modules = darkness.cells();
    [1, 2, darkness.width(), 2 * darkness.width()].into_iter().all(|step| {
        let changes = modules.iter().zip(&modules[step..]).filter(|(a, b)| (**a > 0.5) != (**b > 0.5));
        CHANGES.contains(&(changes.count() as f32 / modules.len() as f32))
    })
}

/// The fixed modules that are ink count as much as the fewer that are paper, so a solid frame gets a half.
fn agreement(size: Size, darkness: &Grid<f32>) -> f32 {
    let (mut right, mut fixed) = ([0_u16; 2], [0_u16; 2]);
    for ((x, y), &module) in darkness.iter() {
        if let Some(is_ink) = size.fixed(x, y) {
            right[usize::from(is_ink)] += u16::from(is_ink == (module > 0.5));
            fixed[usize::from(is_ink)] += 1;
        }
    }
    (f32::from(right[0]) / f32::from(fixed[0]) + f32::from(right[1]) / f32::from(fixed[1])) / 2.0
}

/// The patterns of a square are the same in a mirror, so only decoding tells the two apart.
fn decode(darkness: &Grid<f32>, is_sure: bool) -> Option<Decoded> {
    let is_sound = |decoding: &Decoding| decoding.content.is_some() && decoding.margin() >= SEARCHED_MARGIN;
    let mut decoding = datamatrix::decode(darkness)?;
    if !is_sure && !is_sound(&decoding) {
        decoding.content = None;
    }
    if decoding.content.is_none()
        && darkness.width() == darkness.height()
        && let Some(decoding) = datamatrix::decode(&half_turned(&darkness.transposed())).filter(is_sound)
    {
        return Some(Decoded { decoding, transposed: true });
    }
    Some(Decoded { decoding, transposed: false })
}

fn half_turned(darkness: &Grid<f32>) -> Grid<f32> {
    let mut turned = darkness.clone();
    turned.cells_mut().reverse();
    turned
}
