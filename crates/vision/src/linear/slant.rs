//! Finds an edge that does not run along the bars, as that of a stroke or a scratch does not.

use crate::geometry::{Point, Quad};
use crate::lanes::{self, dot};
use crate::pyramid::Pyramid;

const SAMPLES_PER_MODULE: f32 = 2.0;
/// A line is compared with those this many modules higher and lower. A slant of 8° then shows as nearly half a module.
const APART_MODULES: f32 = 3.0;
/// On bars of these heights, one of those lines would leave the top just where the other enters the foot, which looks
/// like a slant. So there they lie this far off.
const GRAZED_HEIGHTS: std::ops::Range<f32> = 4.5..7.5;
const CLEAR_MODULES: f32 = 4.5;
/// For slighter slants, the middle of the bars is compared with the lines this share of their height above and below.
const APART_SHARE: f32 = 0.35;
/// They reach so many modules past the symbol, to take in its outer edges.
const MARGIN_MODULES: f32 = 2.0;
/// Light and the bend of a label are taken to be even over so many samples.
const PIECE: usize = 24;
/// A piece that is all but blank is taken to have this share of the line's contrast.
const MIN_CONTRAST: f32 = 0.4;
/// Changes are gathered in cells of so many samples, so that a stroke spoils only one or two.
const CELL: usize = PIECE / 3;
/// A change more than this many cells from a stroke's is another stroke's.
const CELLS_OF_A_STROKE: usize = 3;
/// Ragged edges change all along the line, at the worst by about this many times what they do in the calmest third of its
/// cells. Two strokes may take half of a short symbol's.
const RAGGEDNESS: f32 = 3.0;

/// The most slanted edge that crosses the line between `ends`, and the most slanted one elsewhere.
pub(crate) fn on_line(pyramid: &Pyramid<'_>, ends: [Point; 2], outline: &Quad, module: f32) -> [f32; 2] {
    let is_grazed = GRAZED_HEIGHTS.contains(&(outline.height() / module));
    worst_edges(
        pyramid,
        ends,
        outline,
        module,
        if is_grazed { CLEAR_MODULES } else { APART_MODULES } * module,
    )
}

/// The same for edges that run through most of the height of `outline`.
pub(crate) fn over_height(pyramid: &Pyramid<'_>, outline: &Quad, module: f32) -> [f32; 2] {
    let middle = [0.0, 1.0].map(|side| outline.at(side, 0.5));
    worst_edges(pyramid, middle, outline, module, APART_SHARE * outline.height())
}

/// The greatest change along the bars that goes one way so many pixels `apart` above the line between `ends` and the
/// other way below it, as a share of the contrast and beyond what ragged edges explain. What merely begins near the
/// line, such as a cover or the foot of the bars, does not count. After it comes the greatest away from that one.
fn worst_edges(pyramid: &Pyramid<'_>, ends: [Point; 2], outline: &Quad, module: f32, apart: f32) -> [f32; 2] {
    let outwards = (ends[1] - ends[0]).unit() * (MARGIN_MODULES * module);
    let ends = [ends[0] - outwards, ends[1] + outwards];
    let downs = ends.map(|end| outline.height_through(end).unit() * apart);
    let samples = ((SAMPLES_PER_MODULE * ends[0].distance(ends[1]) / module) as usize).max(PIECE + 2);
    let rows = [-1.0, 0.0, 1.0].map(|side| {
        let ([from, to], mut row) = ([0, 1].map(|end| ends[end] + downs[end] * side), vec![0.0; samples]);
        pyramid.sample(from, (to - from) * (1.0 / samples as f32), &mut row);
        row
    });
    let (black, white) = lanes::range(&rows[1]);
    let least = MIN_CONTRAST * (white - black) + 1.0;
    let last = samples - PIECE - 2;
    let mut cells = vec![0.0_f32; (last + PIECE).div_ceil(CELL)];
    for first in (0..last).step_by(CELL).chain([last]) {
        for (sample, change) in
            (first..).zip(changes_in_piece(rows.each_ref().map(|row| &row[first..]), least))
        {
            cells[sample / CELL] = cells[sample / CELL].max(change);
        }
    }
    let worst = (0..cells.len()).max_by(|&a, &b| cells[a].total_cmp(&cells[b])).unwrap_or(0);
    let elsewhere = (0..cells.len()).filter(|cell| cell.abs_diff(worst) > CELLS_OF_A_STROKE);
    let changes = [cells[worst], elsewhere.map(|cell| cells[cell]).fold(0.0, f32::max)];
    cells.sort_unstable_by(f32::total_cmp);
    changes.map(|change| change - RAGGEDNESS * cells[cells.len() / 3])
}

/// Such changes in the piece that begins at the second sample of these rows.
fn changes_in_piece([above, own, below]: [&[f32]; 3], least_contrast: f32) -> [f32; PIECE] {
    let piece = |row: &[f32]| -> [f32; PIECE] { std::array::from_fn(|x| row[x + 1]) };
    let (mut greys, mut slopes) = (piece(own), std::array::from_fn::<_, PIECE, _>(|x| own[x + 2] - own[x]));
    let (black, white) = lanes::range(&greys);
    let [contrast, steepness] = [&mut greys, &mut slopes].map(|values| lanes::centre(values).powi(2) + 1.0);
    // What other light and a shift of all the bars do not explain.
    let [up, down] = [above, below].map(|row| -> [f32; PIECE] {
        let mut other = piece(row);
        lanes::centre(&mut other);
        let (gain, shift) = (dot(&other, &greys) / contrast, dot(&other, &slopes) / steepness);
        std::array::from_fn(|x| other[x] - gain * greys[x] - shift * slopes[x])
    });
    let opposed = |up: f32, down: f32| if up * down < 0.0 { up.abs().min(down.abs()) } else { 0.0 };
    std::array::from_fn(|x| opposed(up[x], down[x]) / (white - black).max(least_contrast))
}
