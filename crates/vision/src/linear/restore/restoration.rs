//! Solves for sharp bars, their blur and their light in turns.

use super::blur::{Blur, Kernel};
use super::descent::{blurred, fit_inks, fit_kernel};
use crate::lanes::{self, dot};
use crate::least_squares::LeastSquares;

/// So many samples at each end are paper.
const PAPER_SAMPLES: usize = 6;
/// At first, ink is taken to be this many times as far from the paper as the darkest sample is.
const HIDDEN_CONTRAST: f32 = 1.11;
/// Rounding stretches each ink's distance from one half by this factor.
const ROUNDING: f32 = 1.6;
/// The tone curves of a scanner or a screenshot, and of a camera. Guesses are compared under one between them.
const GAMMAS: [f32; 2] = [1.0, 2.2];
const MIDDLE_GAMMA: f32 = 1.7;
/// Every guess gets so many rounds, and the best few get more under each tone curve.
const FIRST_ROUNDS: usize = 3;
const KEPT_GUESSES: usize = 3;
const SECOND_ROUNDS: usize = 4;
/// A line that begins with the blur of another needs this many.
const LINE_ROUNDS: usize = 6;
/// The sharp line has the paper and the ink at these grey levels, or the other way round.
const GREYS: [f32; 2] = [228.0, 28.0];
/// How firmly each term of the lighting is held at zero, for each sample: contrast that changes along the line, a
/// bent tone curve, and paper that the two margins do not explain.
const SLOPE_RESTRAINT: f32 = 0.003;
const TONE_RESTRAINT: f32 = 0.001;
const PAPER_RESTRAINT: f32 = 1.0;

/// The blurs that best explain `profile`, which begins and ends with paper. The likeliest is first.
pub(crate) fn likeliest_blurs(profile: &[f32]) -> Vec<Blur> {
    let ranked = |blurs: &[Blur], rounds: usize| {
        let restorations = blurs.iter().map(|&blur| Restoration::after(rounds, profile, blur));
        let mut scored =
            Vec::from_iter(restorations.map(|done| (done.cost(), Blur::new(&done.kernel, done.gamma))));
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        Vec::from_iter(scored.into_iter().map(|(_, blur)| blur))
    };
    let first = ranked(&Blur::guesses(MIDDLE_GAMMA), FIRST_ROUNDS);
    let toned = first[..KEPT_GUESSES].iter().flat_map(|blur| GAMMAS.map(|gamma| blur.with_gamma(gamma)));
    ranked(&Vec::from_iter(toned), SECOND_ROUNDS)
}

/// Its rows go from 0 for paper to 1 for ink.
pub(crate) struct Restoration {
    /// What the picture shows, and the same with the lighting taken out.
    seen: Vec<f32>,
    levelled: Vec<f32>,
    sharp: Vec<f32>,
    kernel: Kernel,
    gamma: f32,
    is_light_on_dark: bool,
}

impl Restoration {
    /// Replaces `profile`, which begins and ends with paper, by its sharp bars. `blur` need only be near the truth.
    pub fn sharpen(profile: &mut [f32], blur: Blur) {
        let Self { sharp, is_light_on_dark, .. } = Self::after(LINE_ROUNDS, profile, blur);
        let [paper, ink] = if is_light_on_dark { [GREYS[1], GREYS[0]] } else { GREYS };
        profile.iter_mut().zip(sharp).for_each(|(grey, share)| *grey = paper + share * (ink - paper));
    }

    fn after(rounds: usize, profile: &[f32], blur: Blur) -> Self {
        let mut own = Self::new(profile, blur);
        for _ in 0..rounds {
            fit_inks(&mut own.sharp, &own.kernel, &own.levelled);
            // Without this, a blur that is too small and bars that are still soft would explain each other.
            let rounded =
                Vec::from_iter(own.sharp.iter().map(|ink| (0.5 + ROUNDING * (ink - 0.5)).clamp(0.0, 1.0)));
            fit_kernel(&mut own.kernel, &rounded, &own.levelled);
            own.fit_lighting(blurred(&rounded, &own.kernel));
        }
        own
    }

    fn new(profile: &[f32], blur: Blur) -> Self {
        let mut seen = Vec::from_iter(profile.iter().map(|grey| (grey / 255.0).powf(blur.gamma)));
        let between = seen.len() - PAPER_SAMPLES;
        let [first, last] =
            [0, between].map(|start| lanes::sum(&seen[start..][..PAPER_SAMPLES]) / PAPER_SAMPLES as f32);
        for (sample, light) in seen.iter_mut().enumerate() {
            *light -=
                first + (last - first) * (sample as f32 - (PAPER_SAMPLES - 1) as f32 / 2.0) / between as f32;
        }
        let (is_light_on_dark, (low, high)) = (lanes::sum(&seen) > 0.0, lanes::range(&seen));
        let farthest = if is_light_on_dark { high } else { low.min(-f32::EPSILON) };
        seen.iter_mut().for_each(|light| *light /= HIDDEN_CONTRAST * farthest);
        Self {
            levelled: seen.clone(),
            sharp: seen.clone(),
            seen,
            kernel: blur.kernel(),
            gamma: blur.gamma,
            is_light_on_dark,
        }
    }

    /// Levels what was seen so that it is most like `model`.
    fn fit_lighting(&mut self, mut model: Vec<f32>) {
        let count = model.len();
        let times = |a: &[f32], b: &[f32]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a * b));
        let places = Vec::from_iter((0..count).map(|sample| 2.0 * sample as f32 / count as f32 - 1.0));
        let (ones, bows) = (vec![1.0; count], times(&places, &places));
        let [sloped, squared] = [&places, &self.seen].map(|factors| times(&self.seen, factors));
        let terms = [
            (&self.seen[..], 0.0),
            (&ones, 0.0),
            (&sloped, SLOPE_RESTRAINT),
            (&squared, TONE_RESTRAINT),
            (&places, PAPER_RESTRAINT),
            (&bows, PAPER_RESTRAINT),
        ];
        let mut equations = LeastSquares::new();
        equations.add_columns(terms.map(|(column, _)| column), &model);
        for (unknown, (_, restraint)) in terms.into_iter().enumerate() {
            equations.restrain(unknown, restraint * count as f32);
        }
        let Some(factors) = equations.solve() else { return };
        self.levelled.fill(0.0);
        for ((column, _), factor) in terms.into_iter().zip(factors) {
            self.levelled.iter_mut().zip(column).for_each(|(sum, value)| *sum += factor * value);
        }
        // A regression loses contrast, and would lose more in each round.
        let mean = lanes::sum(&model) / count as f32;
        let gain = lanes::centre(&mut model) / lanes::centre(&mut self.levelled).max(f32::EPSILON);
        self.levelled.iter_mut().for_each(|ink| *ink = mean + gain * *ink);
    }

    /// What pure ink and paper leave unexplained, times their edges. With enough edges, any blur explains any picture.
    fn cost(&self) -> f32 {
        let (mut pure, mut edges) = (Vec::from_iter(self.sharp.iter().map(|&ink| f32::from(ink > 0.5))), 0.0);
        for (sample, &[own, next]) in self.sharp.array_windows().enumerate() {
            if (own > 0.5) != (next > 0.5) {
                let place = (0.5 - own) / (next - own);
                pure[sample + usize::from(place > 0.5)] += (next - own).signum() * (0.5 - place);
                edges += 1.0;
            }
        }
        let mut rest = blurred(&pure, &self.kernel);
        rest.iter_mut().zip(&self.levelled).for_each(|(rest, seen)| *rest -= seen);
        edges * dot(&rest, &rest).sqrt() / lanes::centre(&mut self.levelled.clone()).max(f32::EPSILON)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In samples.
    const MODULE: usize = 3;

    #[test]
    fn smeared_and_doubled_bars_of_either_colour_get_their_widths_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let smear = [1.0 / 9.0; 9];
        let double = [0.24, 0.24, 0.0, 0.0, 0.0, 0.0, 0.26, 0.26];
        for (kernel, [paper, ink]) in
            [(&smear[..], [220.0, 30.0]), (&double, [220.0, 30.0]), (&smear, [40.0, 200.0])]
        {
            let widths = Vec::from_iter((0..59).map(|_| [1, 1, 2, 3][random.usize(..4)]));
            let modules =
                guardbar_codes::modules(&[&[12], &widths[..], &[12]].concat(), false).collect::<Vec<_>>();
            let sharp =
                Vec::from_iter(modules.iter().flat_map(|&is_ink| [if is_ink { ink } else { paper }; MODULE]));
            let smeared =
                Vec::from_iter(sharp.windows(kernel.len()).map(|near| dot(near, kernel) + random.f32()));
            let mut profile = lanes::smooth(&smeared, 0.7);
            let runs = |profile: &[f32]| {
                let runs = profile.chunk_by(|a, b| (*a > 128.0) == (*b > 128.0));
                Vec::from_iter(runs.map(|run| (run.len() as f32 / MODULE as f32).round() as u8))
            };
            assert_ne!(runs(&profile)[1..].split_last().unwrap().1, widths);
            let blur = likeliest_blurs(&profile)[0];
            Restoration::sharpen(&mut profile, blur);
            assert_eq!(runs(&profile)[1..].split_last().unwrap().1, widths, "{kernel:?} on {paper}");
            assert_eq!(profile[0] > 128.0, paper > ink);
        }
    }

    #[test]
    fn blank_paper_stays_blank() {
        for grey in [0.0, 255.0] {
            let mut profile = [grey; 200];
            let blur = likeliest_blurs(&profile)[0];
            Restoration::sharpen(&mut profile, blur);
            assert_eq!(profile, [GREYS[0]; 200]);
        }
    }
}
