//! Looks for an add-on to the right of an EAN or UPC symbol.

use super::Survey;
use crate::geometry::Quad;
use crate::readers::addon;
use crate::scanline::{Line, Sharpening};

/// The widest gap, five digits and a quiet zone, with room for perspective; in modules.
const REACH: f32 = 78.0;
/// The gap is 7 to 12 modules by the standard.
const GAP: std::ops::Range<f32> = 3.5..16.0;
/// An add-on's digits are printed above it, so its bars begin lower than the symbol's.
const HEIGHTS: [f32; 8] = [0.55, 0.75, 0.35, 0.95, 0.65, 0.45, 0.85, 0.25];
/// Its check is weak, so this many lines must agree...
const MIN_VOTES: usize = 2;
/// ...and one of them match this clearly: for five digits, and for two, which pass one time in four.
const MIN_CLARITY: [f32; 2] = [0.4, 0.55];
/// Its module is the symbol's, give or take perspective. Five blurred digits can pass for two of twice the size.
const MODULE_RATIO: std::ops::Range<f32> = 0.6..1.5;

/// Where the add-on of `digits` lies beside the symbol at `quad`, with the widest gap.
pub(super) fn area(quad: &Quad, module: f32, digits: &str) -> Quad {
    // Seven for the digit, and two that part it from the next.
    const MODULES_PER_DIGIT: f32 = 9.0;
    let end = 1.0 + (GAP.end + MODULES_PER_DIGIT * digits.len() as f32) * module / quad.width();
    Quad([quad.at(1.0, 0.0), quad.at(end, 0.0), quad.at(end, 1.0), quad.at(1.0, 1.0)])
}

impl Survey<'_> {
    pub(super) fn addon(&mut self, quad: &Quad, module: f32) -> Option<String> {
        // Fewer runs than a gap and two digits have: there is no add-on on this line.
        const MIN_RUNS: usize = 14;
        let mut reads: Vec<(String, f32)> = Vec::new();
        let (mut blank_lines, mut longer) = (0, false);
        for (index, height) in HEIGHTS.into_iter().enumerate() {
            let outwards = (quad.at(1.0, height) - quad.at(0.0, height)).unit() * module;
            let from = quad.at(1.0, height) + outwards * 2.0;
            let Some(mut line) =
                Line::within(self.pyramid, from, from + outwards * REACH, (module / 3.0).max(0.5))
            else {
                continue;
            };
            line.sharpen =
                (index % 2 == 1).then(|| Sharpening::MILD.for_runs_of(2.0 * module / line.step.length()));
            self.tools.reader.load(self.pyramid, &line);
            blank_lines += usize::from(self.tools.reader.runs.count() < MIN_RUNS);
            if blank_lines == 3 && reads.is_empty() {
                break;
            }
            let mut walk = self.tools.reader.walk_after_first_run(&line);
            let gap = 2.0 + walk.row.widths[1] * line.step.length() / module;
            match addon::read(&mut walk) {
                Ok(digits)
                    if GAP.contains(&gap)
                        && MODULE_RATIO.contains(&(walk.module * line.step.length() / module)) =>
                {
                    reads.push((digits, walk.clarity))
                }
                // The start and three digits: whatever read as two digits was cut short.
                _ => longer |= walk.steps.len() > 3,
            }
        }
        longer |= reads.iter().any(|(digits, _)| digits.len() == 5);
        reads.retain(|(digits, _)| digits.len() == 5 || !longer);
        let (clearest, clarity) = reads.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let votes = reads.iter().filter(|(digits, _)| digits == clearest).count();
        (*clarity >= MIN_CLARITY[usize::from(clearest.len() == 2)]
            && votes >= MIN_VOTES.max(3 * (reads.len() - votes)))
        .then(|| clearest.clone())
    }
}
