//! How Code 39 and Code 93 spell all of ASCII: as a shift and a capital.

use std::ops::RangeInclusive;

/// Each shift, with a run of capitals and the ASCII code of the first.
const RUNS: [(u8, RangeInclusive<u8>, u8); 11] = [
    (b'$', b'A'..=b'Z', 1),
    (b'+', b'A'..=b'Z', b'a'),
    (b'/', b'A'..=b'O', b'!'),
    (b'/', b'Z'..=b'Z', b':'),
    (b'%', b'A'..=b'E', 27),
    (b'%', b'F'..=b'J', b';'),
    (b'%', b'K'..=b'O', b'['),
    (b'%', b'P'..=b'T', b'{'),
    (b'%', b'U'..=b'U', 0),
    (b'%', b'V'..=b'V', b'@'),
    (b'%', b'W'..=b'W', b'`'),
];
const DELETE: u8 = 127;

/// The pair for `ascii`, unless it stands for itself.
pub(super) fn split(ascii: u8) -> Option<[u8; 2]> {
    let in_run = |(shift, letters, first): (u8, RangeInclusive<u8>, u8)| {
        Some([shift, letters.into_iter().nth(ascii.checked_sub(first)?.into())?])
    };
    RUNS.into_iter().find_map(in_run).filter(|_| !b"-.".contains(&ascii))
}

/// The text of `letters`, each marked if it is a shift. `None` if a shift makes no pair.
pub(super) fn join(mut letters: impl Iterator<Item = (u8, bool)>) -> Option<String> {
    let mut text = String::new();
    while let Some((first, is_shift)) = letters.next() {
        text.push(char::from(if is_shift { paired(first, letters.next()?.0)? } else { first }));
    }
    Some(text)
}

fn paired(shift: u8, letter: u8) -> Option<u8> {
    if shift == b'%' && (b'X'..=b'Z').contains(&letter) {
        return Some(DELETE);
    }
    RUNS.iter()
        .find(|(known, letters, _)| *known == shift && letters.contains(&letter))
        .map(|(_, letters, first)| first + (letter - letters.start()))
}
