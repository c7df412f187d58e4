//! Whether an outline has the shades of a symbol. Most Ls are letters, frames or the corners of labels,
//! and a few samples tell them apart before any fitting.

use crate::geometry::Quad;
use crate::matrix::view::View;
use crate::{Point, lanes};

/// Samples along a side, and across the inside each way.
const ALONG: usize = 16;
const ACROSS: usize = 8;

/// What lies along one side, in grey levels.
#[derive(Debug, Clone, Copy)]
struct Side {
    /// The mean brightness just outside, and how much it wavers from sample to sample.
    paper: f32,
    roughness: f32,
    /// How much darker it is just inside: on average, and at the lower quartile.
    step: f32,
    low_step: f32,
}

/// The inside of an outline and its L, as shares of the L's contrast.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shades<'a> {
    view: &'a View<'a>,
    module: f32,
    paper: f32,
    contrast: f32,
    /// Whether they are so typical of a symbol that they are worth a wide search for its timing patterns.
    pub are_plain: bool,
}

/// No L has a step of fewer grey levels.
const MIN_CONTRAST: f32 = 4.0;
// The rest are shares of the L's contrast.
/// Three quarters of each arm have at least this step.
const MIN_EVENNESS: f32 = 0.45;
/// The quiet zone wavers by no more than this along the L, and this along the less certain timing patterns.
const MAX_ROUGHNESS: f32 = 0.25;
const MAX_TIMING_ROUGHNESS: f32 = 0.5;
/// The inside is half ink, and seems darker where the L is thin or blurred.
const MIN_FILL: f32 = 0.25;
const MAX_FILL: f32 = 1.2;
/// Its calm quarters change by about a third from sample to sample.
const MIN_TEXTURE: f32 = 0.07;
const MAX_TEXTURE: f32 = 0.7;
/// Nearly all symbols also keep within these, and have an arm of so many modules. Few letters do.
const PLAIN_ROUGHNESS: f32 = 0.09;
const PLAIN_FILL: f32 = 0.9;
const PLAIN_TEXTURE: f32 = 0.14;
const PLAIN_MODULES: f32 = 9.0;
/// A timing pattern's step is about a half.
const MIN_TIMING: f32 = 0.1;
const MAX_TIMING: f32 = 1.05;
/// The paper beside it may be this much darker than that beside the L.
const MAX_SHADOW: f32 = 0.55;
/// What is this much brighter than the paper is not the label. Its own paper may be this much brighter.
const OUTSHINING: f32 = 0.3;
const HEADROOM: f32 = 0.1;

impl<'a> Shades<'a> {
    /// `None` unless the left and bottom of `outline` are an L, with data between its arms.
    pub fn of_finder(view: &'a View<'a>, outline: Quad, module: f32) -> Option<Self> {
        // Most outlines fail at an arm, so the rest is sampled only after those.
        let arm = |side: usize| Some(Side::of(view, outline, side, module)).filter(|arm| arm.low_step > 0.0);
        let arms = [arm(2)?, arm(3)?];
        let (paper, contrast) = ((arms[0].paper + arms[1].paper) / 2.0, (arms[0].step + arms[1].step) / 2.0);
        let evenness = arms[0].low_step.min(arms[1].low_step) / contrast;
        let roughness = (arms[0].roughness + arms[1].roughness) / contrast / 2.0;
        if contrast < MIN_CONTRAST || evenness < MIN_EVENNESS || roughness > MAX_ROUGHNESS {
            return None;
        }
        let inside = inside(view, outline);
        let fill = (paper - lanes::sum(inside.as_flattened()) / (ACROSS * ACROSS) as f32) / contrast;
        if !(MIN_FILL..MAX_FILL).contains(&fill) {
            return None;
        }
        let texture = texture(&inside) / contrast;
        let are_plain = roughness <= PLAIN_ROUGHNESS
            && fill <= PLAIN_FILL
            && texture >= PLAIN_TEXTURE
            && outline.width().max(outline.height()) >= PLAIN_MODULES * module;
        let shades = Self { view, module, paper, contrast, are_plain };
        (MIN_TEXTURE..MAX_TEXTURE).contains(&texture).then_some(shades)
    }

    /// Whether the top and right of `outline` are half ink, with the quiet zone beyond.
    pub fn allow_timing(&self, outline: Quad) -> bool {
        let sides = [0, 1].map(|side| Side::of(self.view, outline, side, self.module));
        sides.iter().all(|side| {
            (MIN_TIMING..MAX_TIMING).contains(&(side.step / self.contrast))
                && side.roughness <= MAX_TIMING_ROUGHNESS * self.contrast
                && self.paper - side.paper <= MAX_SHADOW * self.contrast
        })
    }

    /// The grey level above which nothing is the label's own paper.
    pub fn white(&self) -> f32 {
        self.paper + HEADROOM * self.contrast
    }

    /// If the top or right of `outline` may be the edge of a dim label, with something brighter beyond
    /// it: its [`white`](Self::white).
    pub fn ceiling(&self, outline: Quad) -> Option<f32> {
        let too_bright = self.paper + OUTSHINING * self.contrast;
        (0..2)
            .any(|side| Side::of(self.view, outline, side, self.module).paper > too_bright)
            .then(|| self.white())
    }
}

impl Side {
    fn of(view: &View<'_>, outline: Quad, side: usize, module: f32) -> Self {
        let (from, to) = (outline.0[side], outline.0[(side + 1) % 4]);
        // An odd share of the side, so that the samples do not keep step with the modules of any size.
        let (step, inwards) = ((to - from) * 0.0571, (to - from).unit().turned() * (0.5 * module));
        let line = |start: Point| {
            let mut greys = [0.0; ALONG];
            view.sample_line(start, step, &mut greys);
            let is_seen = |at: usize| view.contains(start + step * at as f32);
            if !is_seen(0) || !is_seen(ALONG - 1) {
                // The brightest of the inside stands for whatever lies beyond the picture.
                let brightest = lanes::range(inside(view, outline).as_flattened()).1;
                (0..ALONG).filter(|&at| !is_seen(at)).for_each(|at| greys[at] = brightest);
            }
            greys
        };
        let (outside, inside) = (line(from + step - inwards), line(from + step + inwards));
        let mut steps: [f32; ALONG] = std::array::from_fn(|at| outside[at] - inside[at]);
        Self {
            paper: lanes::sum(&outside) / ALONG as f32,
            roughness: outside.iter().zip(&outside[2..]).map(|(a, b)| (a - b).abs()).sum::<f32>()
                / (ALONG - 2) as f32,
            step: lanes::sum(&steps) / ALONG as f32,
            low_step: *steps.select_nth_unstable_by(ALONG / 4, f32::total_cmp).1,
        }
    }
}

/// The grey levels of `outline`, clear of its sides.
fn inside(view: &View<'_>, outline: Quad) -> [[f32; ACROSS]; ACROSS] {
    let mut inside = [[0.0; ACROSS]; ACROSS];
    let share = |index: usize| 0.15 + 0.1 * index as f32;
    for (row, greys) in inside.iter_mut().enumerate() {
        let (from, next) = (outline.at(share(0), 1.0 - share(row)), outline.at(share(1), 1.0 - share(row)));
        view.sample_line(from, next - from, greys);
    }
    inside
}

/// The mean change from sample to sample in a quarter and a direction: the least but one, as the samples can keep step
/// with data by chance. A blank quarter is calm both ways, and bars are in all four.
fn texture(inside: &[[f32; ACROSS]; ACROSS]) -> f32 {
    let mut changes: [f32; 8] = std::array::from_fn(|case| {
        let (left, top, is_down) = (case % 2 * ACROSS / 2, case / 2 % 2 * ACROSS / 2, case >= 4);
        let at = |along: usize, line: usize| {
            if is_down { inside[top + along][left + line] } else { inside[top + line][left + along] }
        };
        (0..12).map(|pair| (at(pair % 3 + 1, pair / 3) - at(pair % 3, pair / 3)).abs()).sum::<f32>() / 12.0
    });
    *changes.select_nth_unstable_by(1, f32::total_cmp).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_may_be_calm_one_way_in_one_quarter_and_no_more() {
        let chequer = |x: usize, y: usize| ((x + y) % 2) as f32;
        let with_quarter = |grey: fn(usize) -> f32| {
            let is_in_it = |x: usize, y: usize| x.max(y) < ACROSS / 2;
            texture(&std::array::from_fn(|y| {
                std::array::from_fn(|x| if is_in_it(x, y) { grey(y) } else { chequer(x, y) })
            }))
        };
        assert_eq!(with_quarter(|y| (y % 2) as f32), 1.0);
        assert_eq!(with_quarter(|_| 0.0), 0.0);
        assert_eq!(texture(&[std::array::from_fn(|x| chequer(x, 0)); ACROSS]), 0.0);
    }
}
