//! The value of a data character, and its share of the check sum.

/// The most bars and spaces in a character: those of DataBar Limited.
pub const MAX_ELEMENTS: usize = 14;
/// The widest odd and the widest even element that a group allows add up to this.
const WIDEST_TOGETHER: usize = 9;
/// The most modules in the odd, or the even, elements of a character.
const MAX_SUBSET_MODULES: usize = 19;

/// A data character that obeys the rules of its set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Character {
    /// What it stands for.
    pub value: u32,
    widths: [u8; MAX_ELEMENTS],
    elements: u8,
}

impl Character {
    /// The widths of its elements in modules, in the standard's order.
    pub fn widths(&self) -> &[u8] {
        &self.widths[..self.elements.into()]
    }
}

/// The check sum of characters, each given with its place in the table of weights. In every form
/// the weights of the elements are the powers of three.
pub(super) fn check_sum<'a>(placed: impl IntoIterator<Item = (usize, &'a Character)>, modulus: u32) -> u32 {
    let weighted = placed.into_iter().map(|(place, character)| {
        let within = character.widths().iter().rev().fold(0, |sum, &width| 3 * sum + u32::from(width));
        (0..place * character.widths().len()).fold(within % modulus, |sum, _| 3 * sum % modulus)
    });
    weighted.sum::<u32>() % modulus
}

/// The first, third, fifth… elements of a character, or the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Subset {
    Odd,
    Even,
}

/// The characters whose odd elements have one total width.
#[derive(Debug)]
pub(super) struct Group {
    odd_modules: usize,
    widest_odd: usize,
    /// How many patterns of each subset are in use.
    odd_patterns: u32,
    even_patterns: u32,
}

impl Group {
    pub const fn new(odd_modules: usize, widest_odd: usize, odd_patterns: u32, even_patterns: u32) -> Self {
        Self { odd_modules, widest_odd, odd_patterns, even_patterns }
    }
}

/// The rules for one kind of character.
#[derive(Debug)]
pub struct CharacterSet {
    /// The width of a character.
    pub modules: usize,
    /// Its bars and spaces.
    pub elements: usize,
    /// In the order of their values.
    pub(super) groups: &'static [Group],
    /// The subset whose rank is the more significant part of the value.
    pub(super) major: Subset,
    /// The subset that must have an element of one module, which tells a reader the ink spread.
    pub(super) with_narrow: Subset,
}

impl CharacterSet {
    /// The character with these widths, if there is one.
    pub fn character(&self, widths: &[u8]) -> Option<Character> {
        let odd_modules = total(widths.iter().step_by(2));
        if widths.len() != self.elements || total(widths) != self.modules {
            return None;
        }
        let index = self.groups.iter().position(|group| group.odd_modules == odd_modules)?;
        let group = &self.groups[index];
        let rank_of = |subset: Subset, widest: usize, patterns: u32| {
            let elements = widths.iter().skip(usize::from(subset == Subset::Even)).step_by(2);
            rank(elements, widest, self.with_narrow == subset).filter(|&rank| rank < patterns)
        };
        let odd = rank_of(Subset::Odd, group.widest_odd, group.odd_patterns)?;
        let even = rank_of(Subset::Even, WIDEST_TOGETHER - group.widest_odd, group.even_patterns)?;
        let before: u32 =
            self.groups[..index].iter().map(|group| group.odd_patterns * group.even_patterns).sum();
        let within = match self.major {
            Subset::Odd => odd * group.even_patterns + even,
            Subset::Even => even * group.odd_patterns + odd,
        };
        let mut kept = [0; MAX_ELEMENTS];
        kept[..widths.len()].copy_from_slice(widths);
        Some(Character { value: before + within, widths: kept, elements: widths.len() as u8 })
    }
}

fn total<'a>(widths: impl IntoIterator<Item = &'a u8>) -> usize {
    widths.into_iter().map(|&width| usize::from(width)).sum()
}

/// `WAYS[widest][elements][modules]`: in how many ways elements of 1 to `widest` modules add up so.
static WAYS: [[[u16; MAX_SUBSET_MODULES + 1]; MAX_ELEMENTS / 2]; WIDEST_TOGETHER] = {
    let mut ways = [[[0; MAX_SUBSET_MODULES + 1]; MAX_ELEMENTS / 2]; WIDEST_TOGETHER];
    let mut widest = 0;
    while widest < WIDEST_TOGETHER {
        ways[widest][0][0] = 1;
        let mut cell = MAX_SUBSET_MODULES + 1;
        while cell < (MAX_SUBSET_MODULES + 1) * (MAX_ELEMENTS / 2) {
            let (elements, modules) = (cell / (MAX_SUBSET_MODULES + 1), cell % (MAX_SUBSET_MODULES + 1));
            let mut first = 1;
            while first <= widest && first <= modules {
                ways[widest][elements][modules] += ways[widest][elements - 1][modules - first];
                first += 1;
            }
            cell += 1;
        }
        widest += 1;
    }
    ways
};

/// How many patterns of the same total come before `widths` in dictionary order, among those with no
/// element above `widest` and, if it `needs_narrow`, one of a single module. `None` if it is not
/// among them itself.
pub(super) fn rank<'a>(
    widths: impl ExactSizeIterator<Item = &'a u8> + Clone,
    widest: usize,
    mut needs_narrow: bool,
) -> Option<u32> {
    let (mut elements, mut modules) = (widths.len(), total(widths.clone()));
    if modules > MAX_SUBSET_MODULES {
        return None;
    }
    let mut rank = 0;
    for width in widths.map(|&width| usize::from(width)) {
        if !(1..=widest).contains(&width) {
            return None;
        }
        elements -= 1;
        for narrower in 1..width {
            let rest = modules - narrower;
            rank += u32::from(WAYS[widest][elements][rest]);
            if needs_narrow && narrower > 1 && rest >= elements {
                // Patterns with no narrow element are those of a module less in each.
                rank -= u32::from(WAYS[widest - 1][elements][rest - elements]);
            }
        }
        modules -= width;
        needs_narrow &= width > 1;
    }
    (!needs_narrow).then_some(rank)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_are_ranked_in_dictionary_order() {
        let ranks = [[1, 1, 2, 3], [1, 1, 3, 2], [1, 2, 1, 3], [3, 2, 1, 1]]
            .map(|widths| rank(widths.iter(), 3, false));
        assert_eq!(ranks, [Some(0), Some(1), Some(2), Some(15)]);
    }

    #[test]
    fn a_pattern_outside_the_rules_has_no_rank() {
        assert_eq!(rank([1, 1, 4, 1].iter(), 3, false), None);
        assert_eq!(rank([1, 0, 3, 3].iter(), 3, false), None);
        assert_eq!(rank([2, 2, 2, 2].iter(), 3, true), None);
        assert_eq!(rank([8, 8, 8, 8].iter(), 8, false), None);
    }
}
