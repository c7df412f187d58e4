//! Glyphs, and a line of them.

use std::rc::Rc;

use ab_glyph::{Outline, OutlineCurve, Point};

#[derive(Debug)]
pub struct Glyph {
    /// The characters that it stands for. Of several glyphs that stand for them together, one has them.
    pub text: String,
    /// In ems.
    pub advance: f32,
    /// In font units, with y upwards. A space has none.
    pub outline: Option<Outline>,
    pub units_per_em: f32,
}

/// A step along an outline, in ems with y upwards.
pub enum Step {
    Move([f32; 2]),
    Line([f32; 2]),
    Curve([[f32; 2]; 3]),
}

impl Glyph {
    /// The outline in the terms that SVG and PDF share.
    pub fn steps(&self) -> Vec<Step> {
        let em = |point: Point| [point.x / self.units_per_em, point.y / self.units_per_em];
        let (mut steps, mut pen) = (Vec::new(), None);
        for curve in self.outline.iter().flat_map(|outline| &outline.curves) {
            let (from, step, to) = match *curve {
                OutlineCurve::Line(from, to) => (from, Step::Line(em(to)), to),
                OutlineCurve::Cubic(from, first, second, to) => {
                    (from, Step::Curve([first, second, to].map(em)), to)
                }
                OutlineCurve::Quad(from, control, to) => {
                    // The same curve as a cubic has its controls two thirds of the way to the single one.
                    let towards = |end: Point| Point {
                        x: (end.x + 2.0 * control.x) / 3.0,
                        y: (end.y + 2.0 * control.y) / 3.0,
                    };
                    (from, Step::Curve([towards(from), towards(to), to].map(em)), to)
                }
            };
            if pen.replace(to) != Some(from) {
                steps.push(Step::Move(em(from)));
            }
            steps.push(step);
        }
        steps
    }
}

/// A line of text, in millimetres.
#[derive(Debug, Clone)]
pub struct Line {
    /// In the order of reading.
    pub text: String,
    /// From left to right.
    pub glyphs: Vec<Rc<Glyph>>,
    pub left: f32,
    pub baseline: f32,
    /// Of an em.
    pub size: f32,
}

impl Line {
    pub fn width(&self) -> f32 {
        self.size * self.glyphs.iter().map(|glyph| glyph.advance).sum::<f32>()
    }

    /// Each glyph with its left edge.
    pub fn placed(&self) -> impl Iterator<Item = (f32, &Rc<Glyph>)> {
        self.glyphs.iter().scan(self.left, |pen, glyph| {
            Some((std::mem::replace(pen, *pen + glyph.advance * self.size), glyph))
        })
    }

    pub fn moved(self, right: f32, down: f32) -> Self {
        Self { left: self.left + right, baseline: self.baseline + down, ..self }
    }

    pub fn centred(self, middle: f32, baseline: f32) -> Self {
        Self { left: middle - self.width() / 2.0, baseline, ..self }
    }

    pub fn shrunk_to(self, width: f32) -> Self {
        Self { size: self.size * (width / self.width()).min(1.0), ..self }
    }
}
