//! Blurred pictures of the characters of Code 128 and Code 93, and how well grey levels match them.
//!
//! Places are counted in the modules of Code 128. A character of Code 93 is stretched to as many.

use std::sync::LazyLock;

use guardbar_codes::{code93, code128};

use crate::lanes::{self, dot, interpolate};
use crate::linear::band::Band;
use crate::linear::envelopes::envelopes;
use crate::linear::readers::code128::{MODULES, STARTS, STOP};

/// Two samples a module, from half a module before a character to half a module after it.
pub(super) const SAMPLES: usize = 24;
/// The blurs that are tried, in modules.
pub(super) const BLURS: [f32; 2] = [0.65, 0.95];
/// The ink of the three modules before a character and after it: a space and a bar, and beyond those anything.
const BEFORE: [f32; 3] = [0.5, 0.5, 0.0];
const AFTER: [f32; 3] = [1.0, 0.6, 0.5];

/// The ink of a character, less its mean and scaled to length 1.
pub(super) type Template = [f32; SAMPLES];
/// For each blur, the template of each value.
pub(super) type Alphabet = [Vec<Template>; BLURS.len()];

pub(super) static CODE_128: LazyLock<Alphabet> = LazyLock::new(|| {
    alphabet(&code128::PATTERNS, |value| match value {
        STOP => [BEFORE, [1.0, 1.0, 0.0]],
        _ if STARTS.contains(&value) => [[0.0; 3], AFTER],
        _ => [BEFORE, AFTER],
    })
});
pub(super) static CODE_93: LazyLock<Alphabet> =
    LazyLock::new(|| alphabet(&code93::PATTERNS, |_| [BEFORE, AFTER]));

fn alphabet(patterns: &[[u8; 6]], surroundings: impl Fn(u8) -> [[f32; 3]; 2]) -> Alphabet {
    const FINE: usize = 4;
    let template = |pattern: &[u8; 6], [before, after]: [[f32; 3]; 2], blur: f32| {
        let own = guardbar_codes::modules(pattern, true).map(f32::from);
        let fine: Vec<f32> = before.into_iter().chain(own).chain(after).flat_map(|ink| [ink; FINE]).collect();
        let soft = lanes::smooth(&fine, blur * FINE as f32);
        let scale = f32::from(pattern.iter().sum::<u8>()) / MODULES;
        unit(std::array::from_fn(|sample| {
            interpolate(&soft, (before.len() as f32 + scale * module_of(sample)) * FINE as f32 - 0.5)
        }))
    };
    BLURS.map(|blur| {
        patterns
            .iter()
            .zip(0..)
            .map(|(pattern, value)| template(pattern, surroundings(value), blur))
            .collect()
    })
}

#[inline(always)]
pub(super) fn module_of(sample: usize) -> f32 {
    sample as i32 as f32 / 2.0 - 0.25
}

#[inline(always)]
fn unit(mut values: Template) -> Template {
    let length = lanes::centre(&mut values) + f32::EPSILON;
    values.map(|value| value / length)
}

/// One character, placed in the band.
#[derive(Debug, Clone, Copy)]
pub(super) struct Match {
    pub value: u8,
    pub runner_up: u8,
    pub start: f32,
    /// In samples; negative when reading backwards.
    pub module: f32,
    pub likeness: f32,
    /// What the runner-up leaves unexplained, as a multiple of what the winner does.
    pub margin: f32,
}

/// The ink of `band`, from 0 to 1 between the white and the black within `reach` samples.
pub(super) fn inks(band: &Band, reach: f32) -> Vec<f32> {
    let (black, white) = envelopes(&band.profile, reach as usize);
    (0..band.profile.len()).map(|x| (white[x] - band.profile[x]) / (white[x] - black[x] + 1.0)).collect()
}

/// The starts and modules at which to look for a character that is expected with these.
pub(super) fn places_near(start: f32, module: f32) -> impl Iterator<Item = (f32, f32)> {
    const SHIFTS: [f32; 5] = [0.0, -0.3, 0.3, -0.6, 0.6];
    const STRETCHES: [f32; 3] = [1.0, 0.965, 1.035];
    SHIFTS
        .into_iter()
        .flat_map(move |shift| STRETCHES.map(|stretch| (start + shift * module, stretch * module)))
}

/// Which of `values` is most like the `ink` from `start` on.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn best_match(
    ink: &[f32],
    start: f32,
    module: f32,
    templates: &[Template],
    values: std::ops::Range<u8>,
) -> Match {
    let mut seen = [0.0; SAMPLES];
    for (sample, seen) in seen.iter_mut().enumerate() {
        *seen = interpolate(ink, start + module_of(sample) * module);
    }
    let seen = unit(seen);
    let mut ranked = [(-1.0, 0); 2];
    for value in values {
        let likeness = dot(&seen, &templates[usize::from(value)]);
        if likeness > ranked[1].0 {
            ranked = if likeness > ranked[0].0 {
                [(likeness, value), ranked[0]]
            } else {
                [ranked[0], (likeness, value)]
            };
        }
    }
    let [(likeness, value), (second, runner_up)] = ranked;
    Match {
        value,
        runner_up,
        start,
        module,
        likeness,
        margin: (1.0 - second) / (1.0 - likeness).max(f32::EPSILON),
    }
}
