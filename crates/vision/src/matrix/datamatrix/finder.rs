//! The solid L of a Data Matrix: two straight stretches of one edge, with a busy area between them.

use super::line::Line;
use crate::Point;
use crate::geometry::Quad;
use crate::matrix::bitmap::Bitmap;

/// The arms of the smallest symbols, in modules.
const MIN_SHORT_ARM: f32 = 8.0;
const MIN_LONG_ARM: f32 = 10.0;
/// The longest symbol is 18 times its height.
const MAX_ASPECT: f32 = 24.0;
/// Perspective may take the corner 50° from square.
pub(super) const MAX_CORNER_COSINE: f32 = 0.77;
/// Blur rounds the corner by this many pixels, and a tear takes this share of an arm.
const ROUNDING: f32 = 3.0;
const MAX_TORN_SHARE: f32 = 0.4;
/// So many later stretches may be the other arm.
const LOOK_AHEAD: usize = 3;
/// Lines across the symbol, each way, on which changes of shade are counted.
const CROSSINGS: [f32; 3] = [0.3, 0.55, 0.8];
/// Every second module is a change; blur and chance leave no fewer than this on the three lines together.
const MIN_CHANGES: usize = 6;
const MIN_CHANGES_BOTH_WAYS: usize = 15;
/// The mean run between changes is two modules. This range, in thicknesses of the L, allows for all else.
const RUN: std::ops::Range<f32> = 0.8..6.5;

/// An L, as it lies in the picture when turned so that it is at the left and bottom.
#[derive(Debug, Clone, Copy)]
pub(super) struct Finder {
    pub top_left: Point,
    pub corner: Point,
    pub bottom_right: Point,
    /// The thickness of its arms in pixels: about a module.
    pub thickness: f32,
    pub light_on_dark: bool,
}

impl Finder {
    /// The outline that it would have without perspective.
    pub fn outline(&self) -> Quad {
        Quad([self.top_left, self.top_left + self.bottom_right - self.corner, self.bottom_right, self.corner])
    }

    /// The L of the other shade that lies within this one, if this is the rim of a label with the least
    /// quiet zone. That L's own edge is easily lost, as the ground beyond the rim is of its shade.
    pub fn within_rim(&self) -> Self {
        let [up, across] =
            [self.top_left, self.bottom_right].map(|end| (end - self.corner).unit() * self.thickness);
        Self {
            top_left: self.top_left + across - up,
            corner: self.corner + across + up,
            bottom_right: self.bottom_right - across + up,
            light_on_dark: !self.light_on_dark,
            ..*self
        }
    }

    pub fn centre(&self) -> Point {
        self.top_left.lerp(self.bottom_right, 0.5)
    }
}

/// Whether the box around `edge` could hold an L with modules of `min_module` pixels, turned any way.
pub(super) fn has_room(edge: &[(i32, i32)], min_module: f32) -> bool {
    let (mut low, mut high) = ((i32::MAX, i32::MAX), (0, 0));
    for &(x, y) in edge {
        (low, high) = ((low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y)));
    }
    let (width, height) = ((high.0 - low.0) as f32, (high.1 - low.1) as f32);
    width.min(height) >= MIN_SHORT_ARM * min_module && width.max(height) >= MIN_LONG_ARM * min_module
}

/// The Ls among the straight `stretches` of one edge of `bitmap`, with modules of `min_module` pixels
/// or more. Adds the number of pixels that it looked at to `work`.
pub(super) fn finders(
    bitmap: &Bitmap<'_>,
    stretches: &[Line],
    min_module: f32,
    work: &mut usize,
) -> Vec<Finder> {
    let mut finders = Vec::new();
    for (index, bottom) in stretches.iter().enumerate() {
        for ahead in 1..stretches.len().min(LOOK_AHEAD + 1) {
            let left = &stretches[(index + ahead) % stretches.len()];
            if let Some(corner) = corner(bottom, left, min_module) {
                let (across, up) = (bottom.from - corner, left.to - corner);
                *work += CROSSINGS.len() * (across.length() + up.length()) as usize;
                finders.extend(thickness(bitmap, corner, across, up).map(|thickness| Finder {
                    top_left: left.to * bitmap.scale,
                    corner: corner * bitmap.scale,
                    bottom_right: bottom.from * bitmap.scale,
                    thickness: thickness * bitmap.scale,
                    light_on_dark: bitmap.light_on_dark,
                }));
            }
        }
    }
    finders
}

/// Where the two meet, if they have the shape of an L with the ink inside.
fn corner(bottom: &Line, left: &Line, min_module: f32) -> Option<Point> {
    // Most pairs fail here, which takes no root and one branch.
    let (leftwards, up) = (bottom.to - bottom.from, left.to - left.from);
    let squares = leftwards.dot(leftwards) * up.dot(up);
    if (leftwards.turned().dot(up) < 0.0) | (leftwards.dot(up).powi(2) > MAX_CORNER_COSINE.powi(2) * squares)
    {
        return None;
    }
    let (leftwards, up) = (leftwards.unit(), up.unit());
    let corner = bottom.meet(left);
    let (width, height) = ((corner - bottom.from).dot(leftwards), (left.to - corner).dot(up));
    let reaches = |arm: f32, seen: f32| {
        (-ROUNDING - 0.1 * arm..ROUNDING + MAX_TORN_SHARE * arm).contains(&(arm - seen))
    };
    (are_long_enough(width, height, min_module)
        & reaches(width, bottom.length())
        & reaches(height, left.length()))
    .then_some(corner)
}

/// Whether arms of these lengths could be a symbol's, with modules of `min_module` pixels or more.
pub(super) fn are_long_enough(one: f32, other: f32, min_module: f32) -> bool {
    let (short, long) = (one.min(other), one.max(other));
    (short >= MIN_SHORT_ARM * min_module) & (MIN_LONG_ARM * min_module..MAX_ASPECT * short).contains(&long)
}

/// The thickness of the arms, if what lies between them changes shade as modules of that size would.
fn thickness(bitmap: &Bitmap<'_>, corner: Point, across: Point, up: Point) -> Option<f32> {
    let changes = |along: Point, aside: Point| {
        let (step, steps) = (along.unit(), (along.length() as usize).saturating_sub(1));
        let mut changes = 0;
        for share in CROSSINGS {
            let mut before = true;
            for ink in bitmap.inks_along(corner + aside * share + step * 1.5, step).take(steps) {
                changes += usize::from(ink != before);
                before = ink;
            }
        }
        Some(changes).filter(|&changes| changes >= MIN_CHANGES)
    };
    // The shorter way is the cheaper, and the likelier to fail.
    let (changes_across, changes_up) = if across.length() < up.length() {
        (changes(across, up)?, changes(up, across)?)
    } else {
        changes(up, across).and_then(|changes_up| Some((changes(across, up)?, changes_up)))?
    };
    if changes_across + changes_up < MIN_CHANGES_BOTH_WAYS {
        return None;
    }
    let most = across.length().min(up.length()) / MIN_SHORT_ARM;
    // Half of the modules beside an arm are ink too, so its own thickness is among the least.
    let mut depths: [usize; 16] = std::array::from_fn(|place| {
        let (along, aside) = if place % 2 == 0 { (across, up) } else { (up, across) };
        let (start, step) = (corner + along * ((place + 3) as f32 / 20.0), aside.unit() * 0.5);
        let inks = bitmap.inks_along(start + step * 0.5, step).take((4.0 * most) as usize + 2);
        inks.skip_while(|ink| !ink).take_while(|&ink| ink).count()
    });
    let thickness = (*depths.select_nth_unstable(4).1 as f32 * 0.5).min(most);
    let run =
        |arm: Point, changes: usize| CROSSINGS.len() as f32 * arm.length() / (changes as f32 * thickness);
    (RUN.contains(&run(across, changes_across)) && RUN.contains(&run(up, changes_up))).then_some(thickness)
}
