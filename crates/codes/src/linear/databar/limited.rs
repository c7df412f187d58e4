//! DataBar Limited: a guard, a character, a check pattern, a character and a guard, all of whose
//! elements count from the left.

use std::ops::RangeInclusive;

use super::bit_stream::trade_item_field;
use super::character::{Character, CharacterSet, Group, Subset, check_sum, rank};

/// The two data characters.
pub const CHARACTERS: CharacterSet = CharacterSet {
    modules: 26,
    elements: 14,
    groups: &[
        Group::new(17, 6, 6538, 28),
        Group::new(13, 5, 875, 728),
        Group::new(9, 3, 28, 6454),
        Group::new(15, 5, 2415, 203),
        Group::new(11, 4, 203, 2408),
        Group::new(19, 8, 17094, 1),
        Group::new(7, 1, 1, 16632),
    ],
    major: Subset::Odd,
    with_narrow: Subset::Even,
};

/// The width of the check pattern, which is also the finder. It has as many elements as a character.
pub const CHECK_MODULES: usize = 18;

const VALUES: u64 = 2_013_571;
const MODULUS: u32 = 89;
/// The number begins with 0 or 1, so it is below this.
const NUMBERS: u64 = 2_000_000_000_000;
/// Added to the number when a composite component stands above the symbol.
const LINKED: u64 = 2_015_133_531_096;

/// Before its last two narrow elements, a check pattern has six spaces and six bars. Each six are
/// this many modules wide together, with none wider than three, which leaves 21 patterns.
const CHECK_SUBSET_MODULES: u8 = 8;
const CHECK_WIDEST: usize = 3;
const CHECK_SUBSET_PATTERNS: u32 = 21;
/// The 89 of those 21 × 21 that are used, in the order of the sums that they stand for.
const CHECK_PATTERNS: [RangeInclusive<u32>; 16] = [
    0..=43,
    45..=45,
    52..=52,
    57..=57,
    63..=66,
    73..=79,
    82..=82,
    126..=130,
    132..=132,
    141..=146,
    210..=217,
    220..=220,
    316..=320,
    322..=323,
    326..=326,
    337..=337,
];

/// The check sum that a check pattern stands for, if these widths are one.
pub fn check_value(widths: &[u8]) -> Option<u8> {
    let free = widths.strip_suffix(&[1, 1]).filter(|_| widths.len() == CHARACTERS.elements)?;
    let [spaces, bars] = [0, 1].map(|first| {
        let subset = free.iter().skip(first).step_by(2);
        rank(subset.clone(), CHECK_WIDEST, false).filter(|_| subset.sum::<u8>() == CHECK_SUBSET_MODULES)
    });
    let pattern = spaces? * CHECK_SUBSET_PATTERNS + bars?;
    CHECK_PATTERNS.into_iter().flatten().position(|used| used == pattern).map(|value| value as u8)
}

/// The GS1 data of a symbol, if `check` is its check sum.
pub fn text(left: &Character, check: u8, right: &Character) -> Option<String> {
    let number = u64::from(left.value) * VALUES + u64::from(right.value);
    let number = number.checked_sub(LINKED).unwrap_or(number);
    let is_right = check_sum([(0, left), (1, right)], MODULUS) == u32::from(check);
    (is_right && number < NUMBERS).then(|| trade_item_field(number))
}
