//! Looks for an add-on to the right of an EAN or UPC symbol.

use super::symbols::Symbol;
use crate::geometry::Point;
use crate::linear::accept::{self, AddonRead};
use crate::linear::line::{Line, Sharpening};
use crate::linear::readers::addon;
use crate::linear::scanline::LineReader;
use crate::pyramid::Pyramid;
use crate::{Method, lanes};

/// The widest gap, five digits and a quiet zone, with room for perspective; in modules.
const REACH: f32 = 78.0;
/// The gap is 7 to 12 modules by the standard.
const GAP: std::ops::Range<f32> = 3.5..16.0;
/// An add-on's digits are printed above it, so its bars begin lower than the symbol's.
const HEIGHTS: [f32; 8] = [0.55, 0.75, 0.35, 0.95, 0.65, 0.45, 0.85, 0.25];
/// Its module is the symbol's, give or take perspective. Five blurred digits can pass for two of twice the size.
const MODULE_RATIO: std::ops::Range<f32> = 0.6..1.5;

/// The add-on of `symbol`, which learns how far that reaches. Its bars then get no lines and fits of their own.
pub(super) fn find(pyramid: &Pyramid<'_>, reader: &mut LineReader, symbol: &mut Symbol) -> Option<String> {
    // Seven for the digit, and two that part it from the next.
    const MODULES_PER_DIGIT: f32 = 9.0;
    let digits = symbol.content.symbology.is_retail().then(|| read(pyramid, reader, symbol)).flatten()?;
    symbol.addon_reach = GAP.end + MODULES_PER_DIGIT * digits.len() as f32;
    Some(digits)
}

/// The black and white of the symbol's last digits and of the gap, around the point `gap`; `outwards`
/// is one module. Whatever lies beyond the label may be brighter or darker, and would move the
/// add-on's last edges by enough to turn a 7 into a 2.
fn ink_and_paper(pyramid: &Pyramid<'_>, gap: Point, outwards: Point) -> (f32, f32) {
    // Samples are half a module apart.
    const SAMPLES: usize = 64;
    const MODULES_BACK: f32 = 29.0;
    let mut samples = [0.0; SAMPLES];
    pyramid.sample(gap - outwards * MODULES_BACK, outwards * 0.5, &mut samples);
    lanes::range(&samples)
}

fn read(
    pyramid: &Pyramid<'_>,
    reader: &mut LineReader,
    &Symbol { quad, module, support, .. }: &Symbol,
) -> Option<String> {
    // Fewer runs than a gap and two digits have: there is no add-on on this line.
    const MIN_RUNS: usize = 14;
    let mut reads: Vec<AddonRead> = Vec::new();
    let (mut blank_lines, mut longer) = (0, false);
    for (index, height) in HEIGHTS.into_iter().enumerate() {
        let outwards = (quad.at(1.0, height) - quad.at(0.0, height)).unit() * module;
        let from = quad.at(1.0, height) + outwards * 2.0;
        let Some(mut line) = Line::within(pyramid, from, from + outwards * REACH, (module / 3.0).max(0.5))
        else {
            continue;
        };
        line.sharpen =
            (index % 2 == 1).then(|| Sharpening::MILD.for_runs_of(2.0 * module / line.step.length()));
        line.thickness = Some(outwards.turned().unit() * line.step.length().max(1.0));
        line.limits = Some(ink_and_paper(pyramid, from, outwards));
        reader.load(pyramid, &line);
        blank_lines += usize::from(reader.runs().count() < MIN_RUNS);
        if blank_lines == 3 && reads.is_empty() {
            break;
        }
        let mut walk = reader.walk_after_first_run(&line);
        let gap = 2.0 + walk.row.widths[1] * line.step.length() / module;
        match addon::read(&mut walk) {
            Ok(digits)
                if GAP.contains(&gap)
                    && MODULE_RATIO.contains(&(walk.module * line.step.length() / module)) =>
            {
                reads.push(AddonRead { digits, clarity: walk.clarity })
            }
            // The start and three digits: whatever read as two digits was cut short.
            _ => longer |= walk.steps.len() > 3,
        }
    }
    let is_blurred = !matches!(support.method, Method::Scanlines | Method::DigitVote);
    accept::addon(&reads, longer, is_blurred).map(str::to_owned)
}
