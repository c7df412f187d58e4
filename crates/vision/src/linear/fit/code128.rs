//! Reads a soft Code 128 from grey levels, a character at a time.
//!
//! Its length is not known, so there is no model of the whole. Each character's blurred picture is
//! compared with the band at a few places and widths, and the best match says where the next begins.
//! The check character takes no part in the choice, so it keeps all its power.

use guardbar_codes::code128::{PATTERNS, decode};
use guardbar_codes::{Role, Symbology};

use super::templates::{self, BLURS, CODE_128, Match, SAMPLES, Template, best_match, inks, module_of};
use crate::Content;
use crate::lanes::{self, dot, interpolate};
use crate::linear::band::Band;
use crate::linear::binarize::{Binarizer, Cut};
use crate::linear::readers::code128::{MODULES, STARTS, STOP};
use crate::{FitCandidate, FitTrace, PartTrace, Point};

/// The mean run is 1.8 modules when sharp; blur joins runs.
const MODULES_PER_RUN: std::ops::Range<f32> = 1.5..3.8;
/// A quiet zone is at least this many mean runs wide.
const QUIET_RUNS: f32 = 2.0;
/// A character can pass for the stop, so a quiet zone must lie this many modules beyond that too.
const BLANK_AFTER_STOP: f32 = 2.0;
/// The shortest symbol has 25 runs, and blur that takes many of them leaves nothing to match.
const MIN_RUNS: usize = 23;
/// A character must correlate this well with its template...
const MIN_LIKENESS: f32 = 0.92;
/// ...and the second best must leave this many times as much unexplained.
const MIN_MARGIN: f32 = 2.1;

/// A whole symbol with a right check character.
#[derive(Debug)]
pub(crate) struct SoftRead {
    pub value: Content,
    pub ends: [Point; 2],
    /// In pixels.
    pub module: f32,
    /// How many guards and characters it has.
    pub characters: usize,
    /// The margin of the second closest call. It takes two wrong characters to keep the sum.
    pub second_margin: f32,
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
    let ink = inks(band, 3.5 * run);
    let quiet = (0..runs.count()).filter(|&index| {
        !runs.is_dark(index) && runs.edges[index + 1] - runs.edges[index] >= QUIET_RUNS * run
    });
    let is_blank = |place: f32| {
        let within = |index: usize| (runs.edges[index]..runs.edges[index + 1]).contains(&place);
        quiet.clone().any(within) || !(0.0..runs.edges[runs.count()]).contains(&place)
    };
    // A symbol's worth of runs must follow the quiet zone.
    let starts = quiet.clone().flat_map(|index| {
        [(runs.edges[index + 1], 1.0, runs.count() - index), (runs.edges[index], -1.0, index + 1)]
    });
    let mut starts =
        starts.filter(|(.., runs)| *runs >= MIN_RUNS).map(|(edge, direction, _)| (edge, direction));
    starts.find_map(|(edge, direction)| {
        (0..BLURS.len()).find_map(|blur| {
            let matches = walk(&ink, edge, direction * run, &CODE_128[blur])?;
            let stop = matches.last()?;
            let beyond = stop.start + (MODULES + 2.0 + BLANK_AFTER_STOP) * stop.module;
            is_blank(beyond).then(|| describe(band, &matches, blur))?
        })
    })
}

/// The characters from a start at `edge` to a stop. `run` is negative for reading backwards.
fn walk(ink: &[f32], edge: f32, run: f32, templates: &[Template]) -> Option<Vec<Match>> {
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
        let found = best(&mut templates::places_near(next, module), 0..STOP + 1)
            .filter(|found| found.margin >= MIN_MARGIN && (0.0..ink.len() as f32).contains(&next))?;
        matches.push(found);
    }
    Some(matches)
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
        let curve = predict(&measured, &parts, |index| &CODE_128[blur][usize::from(value(index))]);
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
    let others = (1..matches.len()).filter(|&index| index != closest);
    let second_margin = others.map(|index| matches[index].margin).fold(f32::INFINITY, f32::min);
    Some(SoftRead {
        value,
        ends,
        module: stop.module.abs() * band.line.step.length(),
        characters: matches.len(),
        second_margin,
        trace,
    })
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
