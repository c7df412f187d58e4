//! An L whose arms may be bent, as on a vial, a tube or a folded leaflet.

use super::finder::{self, MAX_CORNER_COSINE};
use super::line::Line;
use crate::Point;
use crate::matrix::bitmap::Bitmap;

/// An arm goes on where it turns by less than 40°, which is this cosine...
const MIN_ONWARD_COSINE: f32 = 0.77;
/// ...and loses no more than so many pixels there, or at the corner, to stretches that were too short to count.
const MAX_GAP: f32 = 9.0;
/// An arm's thickness is measured at so many places.
const PROBES: usize = 8;
/// The shortest arm has eight modules. A can, and spreading ink, make them look like this many.
const MIN_MODULES: f32 = 5.0;

/// One arm, in pixels of the full picture.
#[derive(Debug)]
pub(super) struct Arm {
    /// Along its middle, from the corner module to its last one.
    pub middle: Vec<Point>,
    pub thickness: f32,
}

/// An L, as it lies when turned so that it is at the left and bottom.
#[derive(Debug)]
pub(super) struct BentFinder {
    pub left: Arm,
    pub bottom: Arm,
    pub light_on_dark: bool,
}

impl BentFinder {
    pub fn centre(&self) -> Point {
        self.left.end().lerp(self.bottom.end(), 0.5)
    }

    /// The size of a module, roughly.
    pub fn module(&self) -> f32 {
        self.left.thickness.min(self.bottom.thickness)
    }
}

impl Arm {
    pub fn end(&self) -> Point {
        self.middle[self.middle.len() - 1]
    }

    /// The unit vectors away from the corner: there, and at the end.
    pub fn headings(&self) -> [Point; 2] {
        [0, self.middle.len() - 2].map(|piece| (self.middle[piece + 1] - self.middle[piece]).unit())
    }
}

/// The Ls among the straight `stretches` of one edge of `bitmap`, with modules of `min_module` pixels or more.
pub(super) fn finders(bitmap: &Bitmap<'_>, stretches: &mut [Line], min_module: f32) -> Vec<BentFinder> {
    // The edge is closed, and may have begun within an arm.
    let breaks = stretches.array_windows().position(|[one, next]| !goes_on(one, next));
    stretches.rotate_left(breaks.map_or(0, |last| last + 1));
    let curves: Vec<&[Line]> = stretches.chunk_by(goes_on).collect();
    let pairs = curves.iter().zip(curves.iter().cycle().skip(1));
    pairs.filter_map(|(bottom, left)| finder(bitmap, bottom, left, min_module)).collect()
}

fn goes_on(one: &Line, next: &Line) -> bool {
    one.to.distance(next.from) <= MAX_GAP && one.direction().dot(next.direction()) >= MIN_ONWARD_COSINE
}

/// The edge runs along the `bottom` to the corner, and then up the `left`.
fn finder(bitmap: &Bitmap<'_>, bottom: &[Line], left: &[Line], min_module: f32) -> Option<BentFinder> {
    let (inbound, outbound) = (bottom.last()?, left.first()?);
    let (across, up) = (bottom[0].from - inbound.to, left.last()?.to - outbound.from);
    if !finder::are_long_enough(across.length(), up.length(), min_module)
        || inbound.to.distance(outbound.from) > MAX_GAP
        || inbound.direction().turned().dot(outbound.direction()) < 0.0
        || inbound.direction().dot(outbound.direction()).abs() > MAX_CORNER_COSINE
    {
        return None;
    }
    let corner = inbound.meet(outbound);
    let depth = across.length().min(up.length()) / MIN_MODULES;
    let (height, width) = (thickness(bitmap, bottom, depth)?, thickness(bitmap, left, depth)?);
    if height.max(width) < min_module {
        return None;
    }
    let middle_of_corner = corner
        + inbound.direction().turned() * (height / 2.0)
        + outbound.direction().turned() * (width / 2.0);
    // Each arm is as thick as the modules of the other are long.
    let arm = |pieces: &[Line], is_inbound: bool, thickness: f32, module: f32| {
        let inwards = |piece: &Line| piece.direction().turned() * (thickness / 2.0);
        let joints = pieces
            .array_windows()
            .map(|[one, next]| (one.to + inwards(one)).lerp(next.from + inwards(next), 0.5));
        let mut middle = vec![middle_of_corner];
        if is_inbound {
            middle.extend(joints.rev());
            middle.push(pieces[0].from + inwards(&pieces[0]) + pieces[0].direction() * (module / 2.0));
        } else {
            let last = &pieces[pieces.len() - 1];
            middle.extend(joints);
            middle.push(last.to + inwards(last) - last.direction() * (module / 2.0));
        }
        middle.iter_mut().for_each(|point| *point = *point * bitmap.scale);
        Arm { middle, thickness: thickness * bitmap.scale }
    };
    Some(BentFinder {
        left: arm(left, false, width, height),
        bottom: arm(bottom, true, height, width),
        light_on_dark: bitmap.light_on_dark,
    })
}

/// How thick the ink to the right of `pieces` is, if that is under `depth`.
fn thickness(bitmap: &Bitmap<'_>, pieces: &[Line], depth: f32) -> Option<f32> {
    const STEP: f32 = 0.5;
    /// The edge may lie so many pixels outside a piece.
    const OUTSIDE: f32 = 1.5;
    let mut depths: [usize; PROBES] = std::array::from_fn(|probe| {
        let along = (probe as f32 + 0.5) / PROBES as f32 * pieces.len() as f32;
        let piece = &pieces[along as usize];
        let inwards = piece.direction().turned();
        let start = piece.from.lerp(piece.to, along.fract()) - inwards * OUTSIDE;
        let inks = bitmap.inks_along(start, inwards * STEP).take(((depth + 2.0 * OUTSIDE) / STEP) as usize);
        inks.skip_while(|ink| !ink).take_while(|&ink| ink).count()
    });
    // Half of the modules beside an arm are ink too, so its own thickness is among the least.
    Some(*depths.select_nth_unstable(1).1 as f32 * STEP)
        .filter(|&thickness| thickness > 0.0 && thickness <= depth)
}
