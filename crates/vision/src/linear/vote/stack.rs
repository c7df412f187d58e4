//! Parts rival values at one place into the rows of a stack of symbols.

use guardbar_codes::Check;

use super::poll::{Candidate, Poll};
use crate::geometry::Quad;
use crate::linear::accept::{self, RowEvidence};

impl Poll {
    /// An outline around candidate `index` and its rivals, square to its best line. The outline of
    /// one row of a stack may be skewed, as its bars go on in part in the next row.
    pub fn stack_outline(&self, index: usize) -> Quad {
        let own = &self.candidates[index];
        let line = own.between(-1.0, 1.0);
        let corners = self
            .candidates
            .iter()
            .filter(|other| other.quad.overlaps(&own.quad))
            .flat_map(|rival| rival.quad.0);
        let depths: Vec<f32> = corners.map(|corner| line.depth(corner)).collect();
        let (top, bottom) = crate::lanes::range(&depths);
        own.between(top, bottom)
    }

    /// Cuts each outline down to its own row, if the candidates in `frame` are a stack of symbols
    /// that touch. Lines have been laid `spacing` pixels apart there.
    pub fn part_stack(&mut self, frame: &Quad, spacing: f32) {
        // Rows have the same width, to within this share.
        const SAME_WIDTH: f32 = 0.3;
        let is_rival = |other: &&mut Candidate| {
            frame.contains(other.best.middle())
                && (other.quad.width() / frame.width() - 1.0).abs() < SAME_WIDTH
        };
        let mut rivals: Vec<&mut Candidate> = self.candidates.iter_mut().filter(is_rival).collect();
        let evidence = rivals.iter().map(|rival| {
            let (heights, module) = (rival.heights(frame), rival.best.module);
            RowEvidence {
                unchecked_text: (rival.best.value.symbology.check() == Check::None)
                    .then(|| rival.best.value.text.clone()),
                votes: rival.votes(),
                clarity: rival.best.clarity,
                height: (heights.end - heights.start) / module,
                span: heights,
            }
        });
        for row in accept::rows_of_stack(&evidence.collect::<Vec<_>>()) {
            let row = &mut rivals[row];
            let heights = row.heights(&row.between(-1.0, 1.0));
            (row.quad, row.is_row) =
                (row.between(heights.start - spacing / 2.0, heights.end + spacing / 2.0), true);
        }
    }
}

impl Candidate {
    /// From its highest voter to its lowest, in pixels below the line across the middle of `frame`.
    fn heights(&self, frame: &Quad) -> std::ops::Range<f32> {
        let heights = self.voters.iter().map(|&voter| frame.depth(voter));
        heights.clone().fold(f32::MAX, f32::min)..heights.fold(f32::MIN, f32::max)
    }

    /// The outline from `top` to `bottom` pixels below its best line.
    fn between(&self, top: f32, bottom: f32) -> Quad {
        let ([start, end], along) = (self.best.ends, self.best.along);
        let down = along * (1.0 / along.dot((end - start).unit().turned()));
        Quad([start + down * top, end + down * top, end + down * bottom, start + down * bottom])
    }
}
