//! Whether rival values at one place are the rows of a stack of symbols, and not misreadings.

use std::ops::Range;

use guardbar_codes::Symbology;

use super::strokes::falls_to_one_error;

/// A row needs this many lines, and one that is this clear.
const MIN_VOTES: u32 = 3;
const MIN_CLARITY: f32 = 0.6;
/// A line on the slant reads the start of one row and the end of the next, but only over a height
/// of fewer modules than this.
const MIN_HEIGHT: f32 = 4.0;

/// A row that may be damage across one symbol needs this share of the others' height, which allows for two copies
/// that touch.
const MIN_HEIGHT_SHARE: f32 = 0.4;

/// With no check, a slanted band across the bars can change this many characters, differently at each height.
const STRAY_CHARACTERS: usize = 4;
/// Between such values lie heights that read nothing. True rows are no more modules apart than this, or than
/// this share of their height.
const MAX_GAP: f32 = 3.5;
const MAX_GAP_SHARE: f32 = 0.45;
/// They also reach over this share of the height of all the bars.
const MIN_FILL: f32 = 0.7;

/// The lines that read one value.
#[derive(Debug, Clone)]
pub(crate) struct RowEvidence {
    pub text: String,
    pub symbology: Symbology,
    pub votes: u32,
    pub clarity: f32,
    /// From the highest of them to the lowest, on a scale that all rivals share...
    pub span: Range<f32>,
    /// ...and in modules.
    pub height: f32,
}

impl RowEvidence {
    /// Whether `text` was also read at its own height or, if it `is_low`, both above and below it.
    fn is_amid(&self, text: &str, rivals: &[Self], is_low: bool) -> bool {
        let places = || rivals.iter().filter(|rival| rival.text == text).map(|rival| rival.span.start);
        places().any(|place| self.span.contains(&place))
            || is_low
                && places().any(|place| place < self.span.start)
                && places().any(|place| place > self.span.end)
    }

    /// Whether a band across one symbol could turn its value into that of `other`.
    fn is_nearly(&self, other: &Self) -> bool {
        let pairs = || self.text.bytes().zip(other.text.bytes());
        let alike =
            pairs().take_while(|(a, b)| a == b).count() + pairs().rev().take_while(|(a, b)| a == b).count();
        falls_to_one_error(self.symbology)
            && falls_to_one_error(other.symbology)
            && self.text.len() == other.text.len()
            && alike + STRAY_CHARACTERS >= self.text.len()
    }

    /// Whether it and the row that comes `next` below it are close together and of a like height, as printed ones are.
    fn is_printed_with(&self, next: &Self) -> bool {
        let module = (self.span.end - self.span.start) / self.height;
        let (lower, taller) = (self.height.min(next.height), self.height.max(next.height));
        next.span.start - self.span.end <= MAX_GAP.max(MAX_GAP_SHARE * lower) * module
            && lower >= MIN_HEIGHT_SHARE * taller
    }
}

/// The indices of the `rivals` that are rows: two or more, or none. All their bars are `height` high, on the scale of spans.
pub(crate) fn rows_of_stack(rivals: &[RowEvidence], height: f32) -> Vec<usize> {
    let is_firm =
        |row: &RowEvidence| row.votes >= MIN_VOTES && row.clarity >= MIN_CLARITY && row.height >= MIN_HEIGHT;
    let mut rows: Vec<usize> = (0..rivals.len()).filter(|&index| is_firm(&rivals[index])).collect();
    rows.sort_by(|&a, &b| rivals[a].span.start.total_cmp(&rivals[b].span.start));
    let [first, .., last] = rows[..] else { return Vec::new() };
    let is_filled = rivals[last].span.end - rivals[first].span.start >= MIN_FILL * height;
    let are_two = |upper: &RowEvidence, lower: &RowEvidence| {
        upper.span.end <= lower.span.start
            && (!upper.is_nearly(lower) || is_filled && upper.is_printed_with(lower))
    };
    let is_stack = rows.array_windows().all(|&[a, b]| are_two(&rivals[a], &rivals[b]));
    let firm = || rows.iter().map(|&row| &rivals[row]);
    let tallest = firm().map(|row| row.height).fold(0.0, f32::max);
    let is_damage = |row: &RowEvidence| {
        let is_low = row.height < MIN_HEIGHT_SHARE * tallest;
        firm().any(|other| other.text != row.text && row.is_amid(&other.text, rivals, is_low))
    };
    if is_stack && !firm().any(is_damage) { rows } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_clear_tall_and_one_below_the_other() {
        let row = |clarity, span: Range<f32>| RowEvidence {
            text: span.start.to_string(),
            symbology: Symbology::Code128,
            votes: 5,
            clarity,
            height: span.end - span.start,
            span,
        };
        let itf =
            |text: &str, span| RowEvidence { text: text.into(), symbology: Symbology::Itf, ..row(0.9, span) };
        let upce = |text, span| RowEvidence { symbology: Symbology::UpcE, ..itf(text, span) };
        let copy = |span| RowEvidence { text: "copy".into(), ..row(0.9, span) };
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
            ("a stroke along a UPC-E", vec![upce("02650403", 0.0..10.0), upce("02650433", 30.0..42.0)], &[]),
            (
                "unlike numbers far apart",
                vec![itf("08176054", 0.0..10.0), itf("52077193", 16.0..22.0)],
                &[0, 1],
            ),
            (
                "tall rows, a little apart",
                vec![itf("08176054", 0.0..20.0), itf("08176055", 25.0..45.0)],
                &[0, 1],
            ),
            (
                "a row between copies",
                vec![copy(0.0..20.0), row(0.9, 22.0..32.0), copy(34.0..44.0)],
                &[0, 1, 2],
            ),
            ("damage between them", vec![copy(0.0..20.0), row(0.9, 22.0..27.0), copy(29.0..44.0)], &[]),
            (
                "one line of a copy within it",
                vec![copy(0.0..20.0), row(0.9, 22.0..42.0), copy(30.0..30.0)],
                &[],
            ),
            (
                "a low one after a tall one",
                vec![itf("08176054", 0.0..36.0), itf("08376054", 38.0..45.0)],
                &[],
            ),
            ("unread bars above them", vec![itf("08176054", 20.0..29.0), itf("08376054", 31.0..40.0)], &[]),
            ("blur at one end", vec![row(0.9, 0.0..10.0), row(0.4, 12.0..22.0)], &[]),
        ] {
            assert_eq!(
                rows_of_stack(&rivals, rivals.iter().map(|row| row.span.end).fold(0.0, f32::max)),
                rows,
                "{case}"
            );
        }
    }
}
