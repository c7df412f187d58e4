//! The ways of cutting a profile, and the buffers that they share.

use super::grid_filter::Grid;
use super::levels::{BLOCK, Levels};
use super::runs::Runs;
use super::slopes::{self, Slope};
use super::{counting, mid_grey, repair, swings};
use crate::lanes::{self, greater, lesser};

/// The share of the way from black to white at which [`Cut::NearWhite`] lies. The rest is room for ripple.
const NEAR_WHITE: f32 = 0.85;
/// Likewise for [`Cut::NearBlack`]. Moiré may take half of the light.
const NEAR_BLACK: f32 = 0.36;

/// A way of cutting a profile into runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    /// At the local mid-grey: for sharp bars, whatever ripples in them.
    MidGrey,
    /// Near the local white: for bars that overexposure has thinned, and the narrow ones left pale.
    NearWhite,
    /// Near the black of the whole line: for paper that the moiré of a screen or the flicker of a lamp has striped.
    NearBlack,
    /// In each swing of brightness: for soft bars.
    Swings,
    /// At the steepest slopes: for bars that the edges of shadows or reflections cross.
    Slopes,
    /// At the mid-grey, less the slivers that dead dots and specks leave.
    WithoutSlivers,
    /// At the mid-grey, with edges that were rounded to pixels put back. A short symbol may fit
    /// several grids of modules, and this many likelier ones are passed over.
    Snapped(u8),
    /// In each swing, with the modules counted against such a grid.
    Counted(Grid),
}

/// Cuts profiles. The buffers are reused from line to line.
#[derive(Debug, Default)]
pub(crate) struct Binarizer {
    pub runs: Runs,
    levels: Levels,
    extremes: Vec<usize>,
    slopes: Vec<Slope>,
}

impl Binarizer {
    /// Finds the local black and white of a new profile. All else needs that.
    pub fn measure(&mut self, profile: &[f32]) {
        self.levels.measure(profile);
    }

    /// Cuts the measured `profile`, of which `pixel` samples make a pixel. It is `false` if this is
    /// a repair that found nothing to mend.
    pub fn cut(&mut self, profile: &[f32], cut: Cut, pixel: f32) -> bool {
        let runs = &mut self.runs;
        runs.edges.clear();
        runs.levels.clear();
        runs.counted = None;
        if profile.len() < 2 {
            return false;
        }
        runs.edges.push(0.0);
        match cut {
            Cut::Swings | Cut::Counted(_) => swings::cut(profile, &self.levels, &mut self.extremes, runs),
            Cut::Slopes => slopes::cut(profile, &mut self.slopes, runs),
            Cut::NearWhite => mid_grey::cut(profile, &self.levels, NEAR_WHITE, runs),
            Cut::NearBlack => mid_grey::cut(profile, &self.levels.even(), NEAR_BLACK, runs),
            // Such a picture is evenly lit, while among bars of one pixel no sample need be black or white.
            Cut::Snapped(_) => mid_grey::cut(profile, &self.levels.even(), 0.5, runs),
            Cut::MidGrey | Cut::WithoutSlivers => mid_grey::cut(profile, &self.levels, 0.5, runs),
        }
        runs.edges.push((profile.len() - 1) as f32);
        match cut {
            Cut::MidGrey | Cut::NearWhite | Cut::NearBlack | Cut::Swings | Cut::Slopes => true,
            Cut::WithoutSlivers => repair::drop_slivers(runs),
            Cut::Counted(grid) => {
                runs.counted = counting::count_modules(runs, grid);
                runs.counted.is_some()
            }
            Cut::Snapped(rank) => repair::snap_to_modules(runs, pixel, rank),
        }
    }

    /// Applies an unsharp mask that stays within the local black and white, so that it leaves no halos.
    pub fn sharpen(&mut self, profile: &mut [f32], detail: f32, strength: f32) {
        self.measure(profile);
        let soft = lanes::smooth(profile, detail);
        for (block, (values, soft)) in profile.chunks_mut(BLOCK).zip(soft.chunks(BLOCK)).enumerate() {
            let (black, white) = self.levels.at(block * BLOCK);
            for (value, soft) in values.iter_mut().zip(soft) {
                *value = lesser(greater(*value + strength * (*value - soft), black), white);
            }
        }
    }

    /// The threshold at each of the measured profile's `samples`.
    pub fn threshold(&self, samples: usize) -> Vec<f32> {
        let mid_grey = |sample: usize| {
            let (black, white) = self.levels.at(sample);
            (black + white) / 2.0
        };
        (0..samples)
            .map(|sample| self.runs.threshold(sample as f32).unwrap_or_else(|| mid_grey(sample)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(profile: &[f32], cut: Cut) -> Runs {
        let mut binarizer = Binarizer::default();
        binarizer.measure(profile);
        assert!(binarizer.cut(profile, cut, 1.0));
        binarizer.runs
    }

    #[test]
    fn edges_fall_between_samples() {
        for cut in [Cut::MidGrey, Cut::Swings] {
            let runs = runs(&[200.0, 200.0, 200.0, 150.0, 0.0, 0.0, 100.0, 200.0, 200.0], cut);
            assert_eq!(runs.edges, [0.0, 3.0 + 1.0 / 3.0, 6.0, 8.0]);
            assert!(!runs.is_dark(0) && runs.is_dark(1));
        }
    }

    #[test]
    fn a_sharpening_halo_is_no_bar() {
        let profile = [200.0, 180.0, 180.0, 180.0, 210.0, 20.0, 20.0, 210.0, 180.0, 180.0, 200.0];
        assert_eq!(runs(&profile, Cut::Swings).count(), 3);
    }

    #[test]
    fn only_swings_find_a_faint_bar_and_only_they_are_misled_by_ripple() {
        let profile = [200.0, 200.0, 20.0, 20.0, 200.0, 130.0, 200.0, 200.0];
        assert_eq!([Cut::Swings, Cut::MidGrey].map(|cut| runs(&profile, cut).count()), [5, 3]);
    }

    #[test]
    fn only_slopes_pass_over_the_edge_of_a_shadow() {
        let greys = [220.0, 20.0, 220.0, 90.0, 8.0, 90.0];
        let profile: Vec<f32> = greys.into_iter().flat_map(|grey| [grey; 4]).collect();
        let soft = lanes::smooth(&profile, 0.7);
        assert_eq!(runs(&soft, Cut::MidGrey).count(), 4);
        let slopes = runs(&soft, Cut::Slopes);
        assert!(!slopes.is_dark(0));
        assert_eq!(
            Vec::from_iter(slopes.edges.iter().map(|edge| edge.floor())),
            [0.0, 3.0, 7.0, 15.0, 19.0, 23.0]
        );
    }

    #[test]
    fn only_a_cut_near_black_passes_over_stripes_on_the_paper() {
        let greys = [200.0, 95.0, 200.0, 30.0, 200.0, 95.0, 200.0];
        let profile: Vec<f32> = greys.into_iter().flat_map(|grey| [grey; 3]).collect();
        assert_eq!([Cut::MidGrey, Cut::NearBlack].map(|cut| runs(&profile, cut).count()), [7, 3]);
    }

    #[test]
    fn snapping_gives_back_the_modules_at_any_scale() {
        let mut random = fastrand::Rng::with_seed(1);
        for module in [1.15, 1.2, 1.33, 1.5, 1.6, 1.87, 2.4] {
            let widths: Vec<u8> = [20]
                .into_iter()
                .chain((0..69).map(|_| [1, 1, 2, 3][random.usize(..4)]))
                .chain([20])
                .collect();
            let inked: Vec<bool> = guardbar_codes::modules(&widths, false).collect();
            let pixels = (0..(inked.len() as f32 * module) as usize)
                .map(|x| inked[((x as f32 + 0.5) / module) as usize]);
            let profile: Vec<f32> = pixels.map(|ink| if ink { 0.0 } else { 255.0 }).collect();
            let found = runs(&profile, Cut::Snapped(0));
            for (width, wanted) in found.widths().zip(widths).skip(1).take(69) {
                assert!(
                    (width / module - f32::from(wanted)).abs() < 0.05,
                    "{width} is not {wanted} of {module}"
                );
            }
        }
    }
}
