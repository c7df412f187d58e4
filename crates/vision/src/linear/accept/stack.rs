//! Whether rival values at one place are the rows of a stack of symbols, and not misreadings.

use std::ops::Range;

/// A row needs this many lines, and one that is this clear.
const MIN_VOTES: u32 = 3;
const MIN_CLARITY: f32 = 0.6;
/// A line on the slant reads the start of one row and the end of the next, but only over a height
/// of fewer modules than this.
const MIN_HEIGHT: f32 = 4.0;

/// The lines that read one value.
#[derive(Debug, Clone)]
pub(crate) struct RowEvidence {
    pub votes: u32,
    pub clarity: f32,
    /// From the highest of them to the lowest, on a scale that all rivals share...
    pub span: Range<f32>,
    /// ...and in modules.
    pub height: f32,
}

/// The indices of the `rivals` that are rows: two or more, or none.
pub(crate) fn rows_of_stack(rivals: &[RowEvidence]) -> Vec<usize> {
    let is_firm =
        |row: &RowEvidence| row.votes >= MIN_VOTES && row.clarity >= MIN_CLARITY && row.height >= MIN_HEIGHT;
    let rows: Vec<usize> = (0..rivals.len()).filter(|&index| is_firm(&rivals[index])).collect();
    let are_apart = |a: usize, b: usize| {
        a == b || rivals[a].span.end <= rivals[b].span.start || rivals[b].span.end <= rivals[a].span.start
    };
    let is_stack = rows.len() >= 2 && rows.iter().all(|&a| rows.iter().all(|&b| are_apart(a, b)));
    if is_stack { rows } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_clear_tall_and_one_below_the_other() {
        let row = |clarity, span: Range<f32>| RowEvidence {
            votes: 5,
            clarity,
            height: span.end - span.start,
            span,
        };
        for (case, rivals, rows) in [
            ("two rows", vec![row(0.9, 0.0..10.0), row(0.9, 12.0..22.0)], &[0, 1][..]),
            (
                "a mixture between them",
                vec![row(0.9, 0.0..9.0), row(0.9, 10.0..12.0), row(0.9, 13.0..22.0)],
                &[0, 2],
            ),
            ("damage within one symbol", vec![row(0.9, 0.0..30.0), row(0.9, 12.0..22.0)], &[]),
            ("blur at one end", vec![row(0.9, 0.0..10.0), row(0.4, 12.0..22.0)], &[]),
        ] {
            assert_eq!(rows_of_stack(&rivals), rows, "{case}");
        }
    }
}
