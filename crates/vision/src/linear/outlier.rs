//! Finds the bar or space that is least like the others of its kind, in a symbol of narrow and wide elements. A reader
//! only sorts the elements of one character, so it takes one that a stroke has left between the two widths.

use super::accept::Outlier;
use super::readers::Walk;
use crate::geometry::median;

/// The module is taken to be even over so many elements to either side.
const REACH: usize = 10;
/// The widths that elements have in a pattern. A gap between two characters is in none.
const GAP: u8 = 0;
const NARROW: u8 = 1;
const WIDE: u8 = 3;
/// Each of those as a bar and as a space, which ink spread sets apart.
const KINDS: usize = 2 * (WIDE as usize + 1);

/// Of a whole symbol with these true `widths`. One whose elements have more than two widths has none.
pub(crate) fn of(walk: &Walk<'_>, widths: &[f32]) -> Outlier {
    if walk.wide == 0.0 {
        return Outlier::default();
    }
    let mut pattern = vec![GAP; walk.at - walk.start];
    for step in walk.steps.iter() {
        let elements = pattern.iter_mut().skip(step.first - walk.start);
        elements.zip(step.pattern()).for_each(|(element, &width)| *element = width);
    }
    among(widths, &pattern)
}

fn among(widths: &[f32], pattern: &[u8]) -> Outlier {
    let usual = usual_widths(widths, pattern);
    let flattened = Vec::from_iter((0..widths.len()).map(|index| {
        let near = index.saturating_sub(REACH)..widths.len().min(index + REACH + 1);
        widths[index] * usual[near.clone()].iter().sum::<f32>() / widths[near].iter().sum::<f32>()
    }));
    let mean = |class: u8| {
        let like = flattened.iter().zip(pattern).filter(|(_, own)| **own == class).map(|(width, _)| width);
        like.clone().sum::<f32>() / like.count() as f32
    };
    let (usual, step) = (usual_widths(&flattened, pattern), mean(WIDE) - mean(NARROW));
    let mut errors =
        Vec::from_iter(flattened.iter().zip(usual).map(|(own, usual)| (own - usual).abs() / step));
    errors.sort_unstable_by(f32::total_cmp);
    Outlier { error: errors[errors.len() - 1], common_error: errors[errors.len() * 3 / 4] }
}

/// For each element, the median width of its kind.
fn usual_widths(widths: &[f32], pattern: &[u8]) -> Vec<f32> {
    let kinds = pattern.iter().enumerate().map(|(index, &width)| 2 * usize::from(width) + index % 2);
    let mut by_kind: [Vec<f32>; KINDS] = Default::default();
    kinds.clone().zip(widths).for_each(|(kind, &width)| by_kind[kind].push(width));
    let medians = by_kind.map(|mut widths| median(&mut widths));
    kinds.map(|kind| medians[kind]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn perspective_and_ink_spread_make_no_outlier_and_a_widened_bar_does() {
        let pattern = [1, 3, 1, 1, 3, 1, 3, 1, 1, GAP].repeat(6);
        let mut widths = Vec::from_iter(pattern.iter().enumerate().map(|(index, &width)| {
            let spread = if index % 2 == 0 { 0.3 } else { -0.3 };
            (f32::from(width.max(NARROW)) + spread) * (2.0 + index as f32 / 100.0)
        }));
        assert!(among(&widths, &pattern).error < 0.1);
        widths[22] += 0.8 * 2.22;
        let Outlier { error, common_error } = among(&widths, &pattern);
        assert!((0.35..0.45).contains(&error) && common_error < 0.04, "{error} among {common_error}");
    }
}
