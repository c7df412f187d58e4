//! DataBar Omnidirectional. Its truncated and stacked forms have the same characters.
//!
//! A symbol is two halves, the right a mirror image of the left with bars and spaces exchanged. From
//! its outer end, a half is a guard, an outside character, a finder pattern and an inside character.
//! The elements of both characters count towards the finder.

use super::bit_stream::trade_item_field;
use super::character::{Character, CharacterSet, Group, Subset, check_sum};

/// The characters at the ends.
pub const OUTSIDE: CharacterSet = CharacterSet {
    modules: 16,
    elements: 8,
    groups: &[
        Group::new(12, 8, 161, 1),
        Group::new(10, 6, 80, 10),
        Group::new(8, 4, 31, 34),
        Group::new(6, 3, 10, 70),
        Group::new(4, 1, 1, 126),
    ],
    major: Subset::Odd,
    with_narrow: Subset::Even,
};

/// The characters in the middle.
pub const INSIDE: CharacterSet = CharacterSet {
    modules: 15,
    elements: 8,
    groups: &[
        Group::new(5, 2, 4, 84),
        Group::new(7, 4, 20, 35),
        Group::new(9, 6, 48, 10),
        Group::new(11, 8, 81, 1),
    ],
    major: Subset::Even,
    with_narrow: Subset::Odd,
};

/// The finder patterns, from the outside in. The two of a symbol spell its check sum.
pub const FINDERS: [[u8; 5]; 9] = [
    [3, 8, 2, 1, 1],
    [3, 5, 5, 1, 1],
    [3, 3, 7, 1, 1],
    [3, 1, 9, 1, 1],
    [2, 7, 4, 1, 1],
    [2, 5, 6, 1, 1],
    [2, 3, 8, 1, 1],
    [1, 5, 7, 1, 1],
    [1, 3, 9, 1, 1],
];

const OUTSIDE_VALUES: u64 = 2841;
const INSIDE_VALUES: u64 = 1597;
const MODULUS: u32 = 79;
/// The pairs of finders that are not used, as one wrong edge would turn each into the other.
const UNUSED_FINDERS: [u32; 2] = [8, 72];
/// Added to the number when a composite component stands above the symbol.
const LINKED: u64 = 10_000_000_000_000;

/// Half of a symbol.
#[derive(Debug, Clone, Copy)]
pub struct Half {
    /// A character of [`OUTSIDE`].
    pub outside: Character,
    /// An index into [`FINDERS`].
    pub finder: u8,
    /// A character of [`INSIDE`].
    pub inside: Character,
}

/// The GS1 data of a symbol, if its check sum is right.
pub fn text(left: &Half, right: &Half) -> Option<String> {
    let characters = [&left.outside, &left.inside, &right.outside, &right.inside];
    let sum = check_sum(characters.into_iter().enumerate(), MODULUS);
    let finders = UNUSED_FINDERS.iter().fold(sum, |sum, &unused| sum + u32::from(sum >= unused));
    let value = |half: &Half| u64::from(half.outside.value) * INSIDE_VALUES + u64::from(half.inside.value);
    let number = value(left) * OUTSIDE_VALUES * INSIDE_VALUES + value(right);
    let is_right = finders == u32::from(left.finder) * FINDERS.len() as u32 + u32::from(right.finder);
    (is_right && number < 2 * LINKED).then(|| trade_item_field(number % LINKED))
}
