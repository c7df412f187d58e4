//! Parts rival values at one place into the rows of a stack of symbols.

use std::ops::Range;

use super::poll::{Candidate, Poll, Voter};
use crate::geometry::{Point, Quad};
use crate::lanes;
use crate::linear::accept::{self, RowEvidence};

/// Rows have the same width, to within this share.
const SAME_WIDTH: f32 = 0.3;
/// The sine of a slant that moves an end of an EAN-13 by half a module.
const PARALLEL: f32 = 0.01;
/// Where this many lines running read other values, what comes before and after them are two copies.
const MIN_LINES_BETWEEN: usize = 3;

/// Lines that read one value, with no other row among them.
struct Row {
    candidate: usize,
    votes: u32,
    /// From the highest to the lowest, as depths in the frame.
    span: Range<f32>,
}

impl Poll {
    /// An outline around candidate `index` and its rivals, square to its best line. The outline of
    /// one row of a stack may be skewed, as its bars go on in part in the next row.
    pub fn stack_outline(&self, index: usize) -> Quad {
        let own = &self.candidates[index];
        let [start, end] = own.best.ends;
        let line = Quad([start, end, end, start]);
        let rivals = self.candidates.iter().filter(|other| other.quad.overlaps(&own.quad));
        let depths: Vec<f32> =
            rivals.flat_map(|rival| rival.quad.0).map(|corner| line.depth(corner)).collect();
        let (top, bottom) = lanes::range(&depths);
        own.between(&line, top, bottom)
    }

    /// Cuts each outline down to its own row, if the candidates in `frame` are a stack of symbols
    /// that touch. Lines have been laid `spacing` pixels apart there.
    pub fn part_stack(&mut self, frame: &Quad, spacing: f32) {
        let rows = self.rows_in(frame);
        let evidence = |row: &Row| {
            let best = &self.candidates[row.candidate].best;
            RowEvidence {
                text: best.value.text.clone(),
                symbology: best.value.symbology,
                votes: row.votes,
                clarity: best.clarity,
                height: (row.span.end - row.span.start) / best.module,
                span: row.span.clone(),
            }
        };
        let parted = accept::rows_of_stack(&Vec::from_iter(rows.iter().map(evidence)), frame.height());
        for index in 0..self.candidates.len() {
            let copies = parted.iter().map(|&row| &rows[row]).filter(|row| row.candidate == index);
            let spans = Vec::from_iter(copies.map(|row| row.span.clone()));
            // Each copy is judged anew and may part a stack again, which must come to an end.
            if spans.len() > 1 && self.candidates[index].is_row {
                continue;
            }
            let mut copies = self.candidates[index].cut(frame, &spans, spacing).into_iter();
            if let Some(first) = copies.next() {
                self.candidates[index] = first;
                self.candidates.extend(copies.map(|copy| Candidate { judged_with: None, ..copy }));
            }
        }
    }

    /// The candidates that are rows of a stack.
    pub fn rows(&self) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(|candidate| candidate.is_row)
    }

    fn rows_in(&self, frame: &Quad) -> Vec<Row> {
        let is_rival = |(_, other): &(usize, &Candidate)| {
            frame.contains(other.best.middle())
                && (other.quad.width() / frame.width() - 1.0).abs() < SAME_WIDTH
        };
        let rivals = self.candidates.iter().enumerate().filter(is_rival);
        let mut lines: Vec<(f32, usize)> =
            rivals.flat_map(|(index, rival)| rival.depths(frame).map(move |depth| (depth, index))).collect();
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rows: Vec<Row> = Vec::new();
        for (line, &(depth, candidate)) in lines.iter().enumerate() {
            let goes_on =
                lines[line.saturating_sub(MIN_LINES_BETWEEN)..line].iter().any(|above| above.1 == candidate);
            match rows.iter_mut().rfind(|row| goes_on && row.candidate == candidate) {
                Some(row) => (row.votes, row.span.end) = (row.votes + 1, depth),
                None => rows.push(Row { candidate, votes: 1, span: depth..depth }),
            }
        }
        rows
    }
}

impl Candidate {
    /// How many pixels each of its voters is below the line across the middle of `frame`. If some are parallel to
    /// that, only those count: where rows differ only near one end, a slanted line's middle is in the wrong one.
    fn depths(&self, frame: &Quad) -> impl Iterator<Item = f32> {
        let down = frame.direction().turned();
        let is_parallel = move |voter: &Voter| voter.direction.dot(down).abs() < PARALLEL;
        let has_parallel = self.voters.iter().any(is_parallel);
        self.voters
            .iter()
            .filter(move |voter| is_parallel(voter) == has_parallel)
            .map(|voter| frame.depth(voter.middle))
    }

    /// A row for each of the `spans` of depths, with the voters that are nearest to it.
    fn cut(&self, frame: &Quad, spans: &[Range<f32>], spacing: f32) -> Vec<Self> {
        let distance = |voter: &Voter, span: &Range<f32>| {
            let depth = frame.depth(voter.middle);
            (span.start - depth).max(depth - span.end)
        };
        let row = |span: &Range<f32>| {
            let quad = self.between(frame, span.start - spacing / 2.0, span.end + spacing / 2.0);
            let mut row = Self { quad, is_row: true, ..self.clone() };
            row.voters
                .retain(|voter| spans.iter().all(|other| distance(voter, span) <= distance(voter, other)));
            row
        };
        spans.iter().map(row).collect()
    }

    /// Its outline between two such depths.
    fn between(&self, frame: &Quad, top: f32, bottom: f32) -> Quad {
        let ([start, end], along) = (self.best.ends, self.best.along);
        let down = along * (1.0 / along.dot(frame.direction().turned()));
        let at = |end: Point, depth: f32| end + down * (depth - frame.depth(end));
        // One that stands on its head among the others has its top at their bottom.
        let (top, bottom) =
            if (end - start).dot(frame.direction()) < 0.0 { (bottom, top) } else { (top, bottom) };
        Quad([at(start, top), at(end, top), at(end, bottom), at(start, bottom)])
    }
}
