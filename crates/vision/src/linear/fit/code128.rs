//! Reads a soft Code 128 from grey levels, a character at a time.
//!
//! Its length is not known, so there is no model of the whole. Each character's blurred picture is
//! compared with the band at a few places and widths, and the best match says where the next begins.
//! The check character takes no part in the choice, so it keeps all its power.

use std::sync::LazyLock;

use guardbar_codes::code128::{PATTERNS, decode};
use guardbar_codes::{Role, Symbology};

use super::band::Band;
use crate::Content;
use crate::lanes::{self, dot, interpolate};
use crate::linear::binarize::{Binarizer, Cut};
use crate::linear::envelopes::envelopes;
use crate::linear::readers::code128::{MODULES, STARTS, STOP};
use crate::{FitCandidate, FitTrace, PartTrace, Point};

/// Two samples a module, from half a module before a character to half a module after it.
const SAMPLES: usize = 24;
/// The blurs that are tried, in modules.
const BLURS: [f32; 2] = [0.65, 0.95];
/// The mean run is 1.8 modules when sharp; blur joins runs.
const MODULES_PER_RUN: std::ops::Range<f32> = 1.5..3.8;
/// A quiet zone is at least this many mean runs wide.
const QUIET_RUNS: f32 = 2.0;
/// The shortest symbol has 25 runs, and blur that takes many of them leaves nothing to match.
const MIN_RUNS: usize = 23;
/// A character must correlate this well with its template...
const MIN_LIKENESS: f32 = 0.92;
/// ...and the second best must leave this many times as much unexplained.
const MIN_MARGIN: f32 = 2.1;

type Template = [f32; SAMPLES];

/// For each blur, the ink of each character, less its mean and scaled to length 1.
static TEMPLATES: LazyLock<[[Template; PATTERNS.len()]; BLURS.len()]> = LazyLock::new(|| {
    const FINE: usize = 4;
    const CONTEXT: usize = 3;
    let template = |value: usize, blur: f32| {
        // A space always comes before a character and a bar after it; beyond those, anything.
        let unknown = if STARTS.contains(&(value as u8)) { 0.0 } else { 0.5 };
        let own = PATTERNS[value]
            .iter()
            .zip([1.0, 0.0].into_iter().cycle())
            .flat_map(|(&width, ink)| std::iter::repeat_n(ink, width.into()));
        let after = if value == usize::from(STOP) { [1.0, 1.0, 0.0] } else { [1.0, 0.6, 0.5] };
        let fine: Vec<f32> =
            [unknown, unknown, 0.0].into_iter().chain(own).chain(after).flat_map(|ink| [ink; FINE]).collect();
        let soft = lanes::smooth(&fine, blur * FINE as f32);
        unit(std::array::from_fn(|sample| {
            interpolate(&soft, (CONTEXT as f32 + module_of(sample)) * FINE as f32 - 0.5)
        }))
    };
    BLURS.map(|blur| std::array::from_fn(|value| template(value, blur)))
});

#[inline(always)]
fn module_of(sample: usize) -> f32 {
    sample as i32 as f32 / 2.0 - 0.25
}

#[inline(always)]
fn unit(mut values: Template) -> Template {
    let length = lanes::centre(&mut values) + f32::EPSILON;
    values.map(|value| value / length)
}

/// One character, placed in the band.
#[derive(Debug, Clone, Copy)]
struct Match {
    value: u8,
    runner_up: u8,
    start: f32,
    /// In samples; negative when reading backwards.
    module: f32,
    likeness: f32,
    /// What the runner-up leaves unexplained, as a multiple of what the winner does.
    margin: f32,
}

/// A whole symbol with a right check character.
#[derive(Debug)]
pub(crate) struct SoftRead {
    pub value: Content,
    pub ends: [Point; 2],
    /// In pixels.
    pub module: f32,
    pub trace: FitTrace,
}

/// The first Code 128 in `band`, whose mean run is `run` samples.
pub(crate) fn read(band: &Band, run: f32) -> Option<SoftRead> {
    let mut binarizer = Binarizer::default();
    binarizer.measure(&band.profile);
    binarizer.cut(&band.profile, Cut::Swings, 1.0 / band.line.step.length());
    let runs = binarizer.runs;
    if runs.count() < MIN_RUNS {
        return None;
    }
    let (black, white) = envelopes(&band.profile, (3.5 * run) as usize);
    let ink: Vec<f32> =
        (0..band.profile.len()).map(|x| (white[x] - band.profile[x]) / (white[x] - black[x] + 1.0)).collect();
    let quiet = (0..runs.count()).filter(|&index| {
        !runs.is_dark(index) && runs.edges[index + 1] - runs.edges[index] >= QUIET_RUNS * run
    });
    // A symbol's worth of runs must follow the quiet zone.
    let starts = quiet.flat_map(|index| {
        [(runs.edges[index + 1], 1.0, runs.count() - index), (runs.edges[index], -1.0, index + 1)]
    });
    let mut starts =
        starts.filter(|(.., runs)| *runs >= MIN_RUNS).map(|(edge, direction, _)| (edge, direction));
    starts.find_map(|(edge, direction)| {
        (0..BLURS.len())
            .find_map(|blur| describe(band, &walk(&ink, edge, direction * run, &TEMPLATES[blur])?, blur))
    })
}

/// The characters from a start at `edge` to a stop. `run` is negative for reading backwards.
fn walk(ink: &[f32], edge: f32, run: f32, templates: &[Template]) -> Option<Vec<Match>> {
    const SHIFTS: [f32; 5] = [0.0, -0.3, 0.3, -0.6, 0.6];
    const STRETCHES: [f32; 3] = [1.0, 0.965, 1.035];
    let best = |places: &mut dyn Iterator<Item = (f32, f32)>, values: std::ops::Range<u8>| {
        let matches = places.map(|(start, module)| best_match(ink, start, module, templates, values.clone()));
        matches
            .max_by(|a, b| a.likeness.total_cmp(&b.likeness))
            .filter(|found| found.likeness >= MIN_LIKENESS)
    };
    let modules = std::iter::successors(Some(MODULES_PER_RUN.start), |modules| Some(modules * 1.07))
        .take_while(|modules| MODULES_PER_RUN.contains(modules));
    let mut matches = vec![best(
        &mut modules
            .flat_map(|modules| [0.0, -0.4, 0.4].map(|shift| (edge + shift * run / modules, run / modules))),
        STARTS,
    )?];
    while let Some(last) = matches.last().filter(|last| last.value != STOP) {
        let (next, module) = (last.start + MODULES * last.module, last.module);
        let mut places = SHIFTS
            .into_iter()
            .flat_map(|shift| STRETCHES.map(|stretch| (next + shift * module, stretch * module)));
        let found = best(&mut places, 0..STOP + 1)
            .filter(|found| found.margin >= MIN_MARGIN && (0.0..ink.len() as f32).contains(&next))?;
        matches.push(found);
    }
    Some(matches)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn best_match(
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

fn describe(band: &Band, matches: &[Match], blur: usize) -> Option<SoftRead> {
    let (stop, characters) = matches.split_last()?;
    let values: Vec<u8> = characters.iter().map(|found| found.value).collect();
    let decoded = decode(&values).filter(|decoded| !decoded.text.is_empty())?;
    let (first, last) = (matches[0].start, stop.start + (MODULES + 2.0) * stop.module);
    let (direction, count) = (stop.module.signum(), (last - first).abs() as usize + 1);
    let measured: Vec<f32> =
        (0..count).map(|x| interpolate(&band.profile, first + direction * x as f32)).collect();

    let names =
        decoded.characters.into_iter().map(|character| (character.role, character.label, character.set));
    let parts = matches.iter().zip(names.chain([(Role::Guard, "stop".to_owned(), None)])).map(
        |(found, (role, label, set))| {
            let pattern: Vec<u8> = PATTERNS[usize::from(found.value)]
                .into_iter()
                .chain((found.value == STOP).then_some(2))
                .collect();
            let (start, module) = ((found.start - first).abs(), found.module.abs());
            let widths: Vec<f32> = pattern.iter().map(|&width| f32::from(width) * module).collect();
            PartTrace {
                role,
                label,
                set,
                start,
                end: start + widths.iter().sum::<f32>(),
                starts_with_bar: true,
                widths,
                module,
                pattern,
                error: 0.0,
            }
        },
    );
    let parts: Vec<PartTrace> = parts.collect();
    // The runner-up differs in the one character that was the closest call, and so fails the check.
    let closest = (1..matches.len()).min_by(|&a, &b| matches[a].margin.total_cmp(&matches[b].margin))?;
    let rival = |index: usize| if index == closest { matches[index].runner_up } else { matches[index].value };
    let candidate = |text: String, value: &dyn Fn(usize) -> u8| {
        let curve = predict(&measured, &parts, |index| &TEMPLATES[blur][usize::from(value(index))]);
        let errors: Vec<f32> =
            curve.iter().zip(&measured).map(|(curve, measured)| curve - measured).collect();
        let (black, white) = lanes::range(&measured);
        FitCandidate {
            symbology: Symbology::Code128,
            text,
            curve,
            residual: (dot(&errors, &errors) / count as f32).sqrt() / (white - black),
        }
    };
    let ends = [first, last].map(|place| band.line.point(place));
    let trace = FitTrace {
        from: ends[0],
        to: band.line.point(first + direction * (count - 1) as f32),
        best: candidate(decoded.text.clone(), &|index| matches[index].value),
        runner_up: candidate(format!("another character in place {closest}"), &rival),
        measured,
        blur: BLURS[blur],
        parts,
        accepted: true,
    };
    let value = Content::new(Symbology::Code128, decoded.text).with_gs1(decoded.gs1);
    Some(SoftRead { value, ends, module: stop.module.abs() * band.line.step.length(), trace })
}

/// Each part's template, scaled to the `measured` grey levels of its stretch.
fn predict<'a>(measured: &[f32], parts: &[PartTrace], template: impl Fn(usize) -> &'a Template) -> Vec<f32> {
    let mut curve = measured.to_vec();
    for (index, part) in parts.iter().enumerate() {
        let seen: Template =
            std::array::from_fn(|sample| interpolate(measured, part.start + module_of(sample) * part.module));
        let (mean, gain) = (seen.iter().sum::<f32>() / SAMPLES as f32, dot(&seen, template(index)));
        for (x, value) in curve.iter_mut().enumerate().skip(part.start as usize) {
            *value =
                mean + gain * interpolate(template(index), 2.0 * (x as f32 - part.start) / part.module + 0.5);
        }
    }
    curve
}
