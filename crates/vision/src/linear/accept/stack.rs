//! Whether rival values at one place are the rows of a stack of symbols, and not misreadings.

use std::ops::Range;

/// A row needs this many lines, and one that is this clear.
const MIN_VOTES: u32 = 3;
const MIN_CLARITY: f32 = 0.6;
/// A line on the slant reads the start of one row and the end of the next, but only over a height
/// of fewer modules than this.
const MIN_HEIGHT: f32 = 4.0;

/// With no check, a slanted band across the bars can change this many characters, differently at each height.
const STRAY_CHARACTERS: usize = 4;
/// Between such values lie heights that read nothing. True rows are no more modules apart than this.
const MAX_GAP: f32 = 3.5;

/// The lines that read one value.
#[derive(Debug, Clone)]
pub(crate) struct RowEvidence {
    /// The value, if nothing but its characters checks it.
    pub unchecked_text: Option<String>,
    pub votes: u32,
    pub clarity: f32,
    /// From the highest of them to the lowest, on a scale that all rivals share...
    pub span: Range<f32>,
    /// ...and in modules.
    pub height: f32,
}

impl RowEvidence {
    /// Whether it and the row that comes `next` below it may be one symbol, with something over it.
    fn may_be_one_with(&self, next: &Self) -> bool {
        let (Some(own), Some(other)) = (&self.unchecked_text, &next.unchecked_text) else { return false };
        let pairs = || own.bytes().zip(other.bytes());
        let alike =
            pairs().take_while(|(a, b)| a == b).count() + pairs().rev().take_while(|(a, b)| a == b).count();
        let module = (self.span.end - self.span.start) / self.height;
        own.len() == other.len()
            && alike + STRAY_CHARACTERS >= own.len()
            && next.span.start - self.span.end > MAX_GAP * module
    }
}

/// The indices of the `rivals` that are rows: two or more, or none.
pub(crate) fn rows_of_stack(rivals: &[RowEvidence]) -> Vec<usize> {
    let is_firm =
        |row: &RowEvidence| row.votes >= MIN_VOTES && row.clarity >= MIN_CLARITY && row.height >= MIN_HEIGHT;
    let mut rows: Vec<usize> = (0..rivals.len()).filter(|&index| is_firm(&rivals[index])).collect();
    rows.sort_by(|&a, &b| rivals[a].span.start.total_cmp(&rivals[b].span.start));
    let are_two = |upper: &RowEvidence, lower: &RowEvidence| {
        upper.span.end <= lower.span.start && !upper.may_be_one_with(lower)
    };
    let is_stack = rows.len() >= 2 && rows.array_windows().all(|&[a, b]| are_two(&rivals[a], &rivals[b]));
    if is_stack { rows } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_clear_tall_and_one_below_the_other() {
        let row = |clarity, span: Range<f32>| RowEvidence {
            unchecked_text: None,
            votes: 5,
            clarity,
            height: span.end - span.start,
            span,
        };
        let itf = |text: &str, span| RowEvidence { unchecked_text: Some(text.into()), ..row(0.9, span) };
        for (case, rivals, rows) in [
            ("two rows", vec![row(0.9, 0.0..10.0), row(0.9, 12.0..22.0)], &[0, 1][..]),
            (
                "a mixture between them",
                vec![row(0.9, 0.0..9.0), row(0.9, 10.0..12.0), row(0.9, 13.0..22.0)],
                &[0, 2],
            ),
            ("damage within one symbol", vec![row(0.9, 0.0..30.0), row(0.9, 12.0..22.0)], &[]),
            ("serial numbers", vec![itf("08176054", 0.0..10.0), itf("08176055", 12.0..22.0)], &[0, 1]),
            ("a band across one symbol", vec![itf("08176054", 0.0..10.0), itf("08376054", 16.0..22.0)], &[]),
            (
                "unlike numbers far apart",
                vec![itf("08176054", 0.0..10.0), itf("52077193", 16.0..22.0)],
                &[0, 1],
            ),
            ("blur at one end", vec![row(0.9, 0.0..10.0), row(0.4, 12.0..22.0)], &[]),
        ] {
            assert_eq!(rows_of_stack(&rivals), rows, "{case}");
        }
    }
}
