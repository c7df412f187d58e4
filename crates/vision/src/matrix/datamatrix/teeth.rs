//! Walks along a timing pattern from one dark module, a *tooth*, to the next, wherever the side bends.

use super::bent::{Arm, BentFinder};
use crate::Point;
use crate::matrix::budget::Budget;
use crate::matrix::view::View;

/// Samples to a module.
const DENSITY: usize = 4;
/// A tooth is looked for up to so many samples from where it is expected: along the side, and across it.
const SLACK_ALONG: usize = 3;
const SLACK_ACROSS: usize = 3;
/// The samples that takes, which reach to the middles of the light modules around a tooth.
const COLUMNS: usize = 2 * (SLACK_ALONG + DENSITY) + 1;
const ROWS: usize = 2 * SLACK_ACROSS + DENSITY + 2;
/// A tooth is darker than each of the three light modules by this share of what those before it were...
const MIN_CONTRAST_SHARE: f32 = 0.25;
/// ...and by so many grey levels.
const MIN_CONTRAST: f32 = 5.0;
/// The share of a surprise that carries over to the next step.
const GAIN: f32 = 0.5;
/// The width and the height of the first tooth are tried at these multiples of the L's thickness. Ink spread changes
/// them, and so does perspective, as the tooth is far from where the arms meet.
const SIZES: [(f32, f32); 5] = [(1.0, 1.0), (1.4, 1.0), (0.65, 0.65), (1.0, 0.6), (0.5, 0.6)];
/// The shortest side has so many teeth, and the longest so many.
const MIN_TEETH: usize = 4;
const MAX_TEETH: usize = 72;

/// Where a walk begins.
#[derive(Debug, Clone, Copy)]
struct Start {
    /// The middle of the first tooth, which ends an arm of the L.
    tooth: Point,
    /// A guess at the way from one module to the next.
    step: Point,
    /// The height of a tooth in pixels: positive if the quiet zone is to the right of the walk.
    height: f32,
}

/// The rows of teeth that begin at the end of the left arm, and those at the end of the bottom one.
pub(super) fn rows(view: &View<'_>, finder: &BentFinder, budget: &mut Budget) -> [Vec<Vec<Point>>; 2] {
    let sides = [(&finder.left, &finder.bottom, -1.0), (&finder.bottom, &finder.left, 1.0)];
    let mut rows: [Vec<Vec<Point>>; 2] = Default::default();
    for (wide, tall) in SIZES {
        for (rows, (arm, other, hand)) in rows.iter_mut().zip(sides) {
            let walks = headings(arm, other, hand).filter_map(|heading| {
                let (step, height) = (heading * (wide * arm.thickness), tall * other.thickness);
                let tooth = arm.end() + arm.headings()[1] * ((other.thickness - height) / 2.0);
                walk(view, Start { tooth, step, height: hand * height }, budget)
            });
            rows.extend(walks.filter(|teeth| teeth.len() >= MIN_TEETH));
        }
        // Most Ls are letters.
        if rows.iter().all(Vec::is_empty) {
            break;
        }
    }
    rows
}

/// The ways in which teeth may run from the end of `arm`: beside the `other`, or square to it.
fn headings(arm: &Arm, other: &Arm, hand: f32) -> impl Iterator<Item = Point> {
    /// The two are one if they have this cosine.
    const SAME_WAY: f32 = 0.97;
    let (parallel, square) = (other.headings()[0], arm.headings()[1].turned() * -hand);
    [Some(parallel), (parallel.dot(square) < SAME_WAY).then_some(square)].into_iter().flatten()
}

/// The middles of all teeth in a row, the first included. `None` if the budget is spent.
fn walk(view: &View<'_>, start: Start, budget: &mut Budget) -> Option<Vec<Point>> {
    let Start { mut tooth, mut step, height } = start;
    let mut ends = [0.0; 2];
    view.sample_line(tooth, step.unit().turned() * height, &mut ends);
    let (mut teeth, mut contrast) = (vec![tooth], ends[1] - ends[0]);
    while teeth.len() <= MAX_TEETH {
        budget.spend(ROWS * COLUMNS)?;
        let (next, own) = find(view, tooth + step * 2.0, step, step.unit().turned() * height);
        if own < MIN_CONTRAST.max(MIN_CONTRAST_SHARE * contrast) {
            break;
        }
        (step, contrast) = (step.lerp((next - tooth) * 0.5, GAIN), contrast + GAIN * (own - contrast));
        tooth = next;
        teeth.push(tooth);
    }
    Some(teeth)
}

/// What is most like a tooth near the `expected` place, and its least contrast. A module spans `along` and `outwards`.
fn find(view: &View<'_>, expected: Point, along: Point, outwards: Point) -> (Point, f32) {
    /// Places that score this share of the best are averaged, which is finer than the samples.
    const NEAR_BEST: f32 = 0.8;
    /// A score loses this share for the square of its distance in samples.
    const PULL: f32 = 0.01;
    let [along, outwards] = [along, outwards].map(|module| module * (1.0 / DENSITY as f32));
    let first = expected - along * (COLUMNS / 2) as f32 - outwards * (SLACK_ACROSS + 1) as f32;
    let mut greys = [[0.0; COLUMNS]; ROWS];
    for (y, row) in greys.iter_mut().enumerate() {
        view.sample_line(first + outwards * y as f32, along, row);
    }
    let mut scores = [[0.0; 2 * SLACK_ALONG + 1]; 2 * SLACK_ACROSS + 1];
    let mut best = (f32::MIN, DENSITY, 1);
    for (row, scores) in scores.iter_mut().enumerate() {
        for (column, score) in scores.iter_mut().enumerate() {
            let (x, y) = (column + DENSITY, row + 1);
            // Each of its three edges lies two samples from its middle.
            let sides = |y: usize| greys[y][x - 3] - greys[y][x - 1] + greys[y][x + 3] - greys[y][x + 1];
            let tip = greys[y + 3][x] - greys[y + 1][x];
            let distance = column.abs_diff(SLACK_ALONG).pow(2) + row.abs_diff(SLACK_ACROSS).pow(2);
            *score = ((sides(y - 1) + sides(y + 1)) / 2.0 + tip) * (1.0 - PULL * distance as f32);
            if *score > best.0 {
                best = (*score, x, y);
            }
        }
    }
    let (most, x, y) = best;
    let contrast = greys[y][x - DENSITY].min(greys[y][x + DENSITY]).min(greys[y + DENSITY][x]) - greys[y][x];
    let (mut sum, mut total) = (Point::default(), f32::MIN_POSITIVE);
    for (row, scores) in scores.iter().enumerate() {
        for (column, score) in scores.iter().enumerate() {
            let weight = (score - NEAR_BEST * most).max(0.0);
            sum = sum + (along * (column + DENSITY) as f32 + outwards * (row + 1) as f32) * weight;
            total += weight;
        }
    }
    (first + sum * (1.0 / total), if most > 0.0 { contrast } else { 0.0 })
}
