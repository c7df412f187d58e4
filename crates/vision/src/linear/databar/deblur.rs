//! Undoes the blur of a profile, for symbols that are too soft for an unsharp mask.
//!
//! It looks for the profile that, blurred, is nearest to what was measured, with every sample held
//! between ink and paper. Those bounds bring back narrow bars that no linear filter can.

use std::ops::Range;

use crate::linear::line::Line;
use crate::{Point, lanes};

/// Steps of accelerated projected gradient. More bring out noise rather than bars.
pub(super) const STEPS: usize = 40;
/// Blur acts on light. A camera stores about this root of it, and a program that draws stores it as it is.
const GAMMAS: [f32; 2] = [2.2, 1.0];
/// The steepest edge makes the blur seem wider than it is, unless both its sides are wide.
const SHARES_OF_MEASURED: [f32; 2] = [0.95, 0.8];
/// Bars whose blur is under this share of their typical run are sharp enough as they are.
const MIN_BLUR: f32 = 0.17;

/// One guess at how a symbol was blurred.
#[derive(Debug, Clone, Copy)]
pub(super) struct Deblur {
    /// The standard deviation, in pixels.
    sigma: f32,
    gamma: f32,
    /// Ink and paper are measured between these, as what lies around the symbol may be darker or lighter.
    pub bars: [Point; 2],
}

impl Deblur {
    /// The guesses that suit the `profile` of `line`, whose runs between the ends of `bars` are
    /// typically `run` pixels long.
    pub fn guesses(line: &Line, profile: &[f32], bars: [Point; 2], run: f32) -> Vec<Self> {
        let of_gamma = |gamma: f32| {
            let unmeasured = Self { sigma: 0.0, gamma, bars };
            let light = unmeasured.between_ink_and_paper(line, profile)?;
            let slopes = light[unmeasured.samples(line)]
                .array_windows()
                .map(|[before, _, after]| (after - before).abs() / 2.0);
            let sigma = line.step.length() / (slopes.fold(0.0, f32::max) * std::f32::consts::TAU.sqrt());
            (MIN_BLUR * run..run)
                .contains(&sigma)
                .then(|| SHARES_OF_MEASURED.map(|share| Self { sigma: share * sigma, ..unmeasured }))
        };
        GAMMAS.into_iter().filter_map(of_gamma).flatten().collect()
    }

    pub fn apply(&self, line: &Line, profile: &mut [f32]) {
        let Some(mut measured) = self.between_ink_and_paper(line, profile) else { return };
        measured.iter_mut().for_each(|light| *light = light.clamp(-0.1, 1.1));
        let sigma = self.sigma / line.step.length();
        let target = lanes::smooth(&measured, sigma);
        let (mut sharp, mut ahead) = (measured.clone(), measured);
        for step in 0..STEPS {
            // Blurring twice is one wider blur.
            let predicted = lanes::smooth(&ahead, sigma * std::f32::consts::SQRT_2);
            let momentum = step as f32 / (step + 3) as f32;
            for ((sharp, ahead), (predicted, target)) in
                sharp.iter_mut().zip(&mut ahead).zip(predicted.iter().zip(&target))
            {
                let next = (*ahead - predicted + target).clamp(0.0, 1.0);
                (*ahead, *sharp) = (next + momentum * (next - *sharp), next);
            }
        }
        profile.iter_mut().zip(sharp).for_each(|(grey, sharp)| *grey = 255.0 * sharp);
    }

    fn samples(&self, line: &Line) -> Range<usize> {
        let [a, b] = self.bars.map(|end| {
            (((end - line.from).dot(line.step) / line.step.dot(line.step)) as usize).min(line.samples)
        });
        a.min(b)..a.max(b)
    }

    /// The light at each sample, from 0 for the darkest to 1 for the lightest. The lighting may change
    /// evenly along the line. `None` if the line shows no bars.
    fn between_ink_and_paper(&self, line: &Line, profile: &[f32]) -> Option<Vec<f32>> {
        /// Of the brightest light.
        const MIN_CONTRAST: f32 = 0.05;
        let within = self.samples(line);
        let mut light: Vec<f32> =
            profile.iter().map(|grey| (grey.max(1.0) / 255.0).powf(self.gamma)).collect();
        let third = within.len() / 3;
        let brightest = |samples: Range<usize>| {
            samples.map(|sample| (sample as f32, light[sample])).max_by(|a, b| a.1.total_cmp(&b.1))
        };
        let (left, right) =
            (brightest(within.start..within.start + third)?, brightest(within.end - third..within.end)?);
        for (sample, light) in light.iter_mut().enumerate() {
            let share = ((sample as f32 - left.0) / (right.0 - left.0)).clamp(-0.5, 1.5);
            *light /= (left.1 + share * (right.1 - left.1)).max(left.1.min(right.1) / 2.0);
        }
        let (dark, bright) = lanes::range(&light[within]);
        (bright - dark > MIN_CONTRAST)
            .then(|| light.iter().map(|light| (light - dark) / (bright - dark)).collect())
    }
}
