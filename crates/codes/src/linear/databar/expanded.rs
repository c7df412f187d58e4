//! DataBar Expanded, in one row or stacked.
//!
//! A symbol is a series of pairs: a character, a finder pattern and a character, whose elements count
//! towards the finder. The last pair may lack its second character. The first character of all holds
//! the length and the check sum. In every second pair the finder is mirrored and begins with a bar.

pub use super::bit_stream::text as text_of_values;
use super::character::{Character, CharacterSet, Group, Subset, check_sum};

/// The check and data characters.
pub const CHARACTERS: CharacterSet = CharacterSet {
    modules: 17,
    elements: 8,
    groups: &[
        Group::new(12, 7, 87, 4),
        Group::new(10, 5, 52, 20),
        Group::new(8, 4, 30, 52),
        Group::new(6, 3, 10, 104),
        Group::new(4, 1, 1, 204),
    ],
    major: Subset::Odd,
    with_narrow: Subset::Odd,
};

/// The finder patterns A to F, not mirrored.
pub const FINDERS: [[u8; 5]; 6] =
    [[1, 8, 4, 1, 1], [3, 6, 4, 1, 1], [3, 4, 6, 1, 1], [3, 2, 8, 1, 1], [2, 6, 5, 1, 1], [2, 2, 9, 1, 1]];

/// The finders of a symbol of two pairs, of three, and so on.
const SEQUENCES: [&str; 10] =
    ["AA", "ABB", "ACBD", "AEBDC", "AEBDDF", "AEBDEFF", "AABBCCDD", "AABBCCDEE", "AABBCCDEFF", "AABBCDDEEFF"];
const MIN_CHARACTERS: usize = 4;
const MODULUS: u32 = 211;

/// For each character of the symbol that begins with `check`, that one included, the finder of its
/// pair as an index into [`FINDERS`]. `None` if no symbol begins so.
pub fn finders(check: &Character) -> Option<Vec<u8>> {
    let characters = (check.value / MODULUS) as usize + MIN_CHARACTERS;
    let sequence = SEQUENCES.get((characters - MIN_CHARACTERS).div_ceil(2))?;
    Some(sequence.bytes().flat_map(|letter| [letter - b'A'; 2]).take(characters).collect())
}

/// The GS1 data of a symbol, if its length and check sum are right and its bits make sense.
pub fn text(characters: &[Character]) -> Option<String> {
    let (check, data) = characters.split_first()?;
    let finders = finders(check).filter(|finders| finders.len() == characters.len())?;
    // A character's weights go by its finder, whether that is mirrored, and its side of it.
    let places =
        finders.iter().enumerate().skip(1).map(|(index, &finder)| 4 * usize::from(finder) + index % 4 - 1);
    if check_sum(places.zip(data), MODULUS) != check.value % MODULUS {
        return None;
    }
    text_of_values(&data.iter().map(|character| character.value as u16).collect::<Vec<_>>())
}
