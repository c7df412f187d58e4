//! Code 128, and GS1-128, which is Code 128 that begins with FNC1.

use crate::Symbology;
use crate::symbol::{Character, Decoded, EncodeError, Part, Role, Symbol, table};

/// The widths of each value. 103 to 105 are the starts; 106 is the stop without its last bar.
pub const PATTERNS: [[u8; 6]; 107] = table([
    212222, 222122, 222221, 121223, 121322, 131222, 122213, 122312, 132212, 221213, 221312, 231212, 112232,
    122132, 122231, 113222, 123122, 123221, 223211, 221132, 221231, 213212, 223112, 312131, 311222, 321122,
    321221, 312212, 322112, 322211, 212123, 212321, 232121, 111323, 131123, 131321, 112313, 132113, 132311,
    211313, 231113, 231311, 112133, 112331, 132131, 113123, 113321, 133121, 313121, 211331, 231131, 213113,
    213311, 213131, 311123, 311321, 331121, 312113, 312311, 332111, 314111, 221411, 431111, 111224, 111422,
    121124, 121421, 141122, 141221, 112214, 112412, 122114, 122411, 142112, 142211, 241211, 221114, 413111,
    241112, 134111, 111242, 121142, 121241, 114212, 124112, 124211, 411212, 421112, 421211, 212141, 214121,
    412121, 111143, 111341, 131141, 114113, 114311, 411113, 411311, 113141, 114131, 311141, 411131, 211412,
    211214, 211232, 233111,
]);

const FNC3: u8 = 96;
const FNC2: u8 = 97;
const SHIFT: u8 = 98;
const FNC1: u8 = 102;
const START_A: u8 = 103;
const STOP: usize = 106;
const MODULUS: usize = 103;
/// ASCII's group separator, which stands for FNC1 inside a text.
const SEPARATOR: u8 = 29;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Set {
    A,
    B,
    C,
}

impl Set {
    const ALL: [Self; 3] = [Self::A, Self::B, Self::C];

    /// The value that switches to this set from another. Within A and B it is FNC4.
    fn switch(self) -> u8 {
        101 - self as u8
    }

    fn letter(self) -> char {
        char::from(b'A' + self as u8)
    }

    fn shifted(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    /// The value of an ASCII character in set A or B.
    fn value(self, ascii: u8) -> Option<u8> {
        match (self, ascii) {
            (Self::A, 0..32) => Some(ascii + 64),
            (Self::A, 32..96) | (Self::B, 32..128) => Some(ascii - 32),
            _ => None,
        }
    }
}

fn check(values: &[u8]) -> u8 {
    let sum: usize = values.iter().enumerate().map(|(place, &value)| place.max(1) * usize::from(value)).sum();
    (sum % MODULUS) as u8
}

/// The text of `values`, which run from the start to the check character, if they are valid.
pub fn decode(values: &[u8]) -> Option<Decoded> {
    let [start, data @ .., last] = values else { return None };
    let mut set = *Set::ALL.get(usize::from(start.checked_sub(START_A)?))?;
    if check(&values[..values.len() - 1]) != *last {
        return None;
    }
    let mut decoded = Decoded::default();
    decoded.characters.push(Character::new(Role::Guard, "start", Some(set.letter())));
    // One FNC4 lifts the next character by 128; two in a row lift all that follow.
    let (mut shifted, mut lift_next, mut lift_all) = (false, false, false);
    for (place, &value) in data.iter().enumerate() {
        let current = if std::mem::take(&mut shifted) { set.shifted() } else { set };
        let label = match (current, value) {
            (_, START_A..) => return None,
            (_, FNC1) => {
                decoded.gs1 |= place == 0;
                decoded.text.extend((place > 0).then_some(char::from(SEPARATOR)));
                "FNC1".to_owned()
            }
            (Set::C, ..100) => {
                decoded.text += &format!("{value:02}");
                format!("{value:02}")
            }
            (_, ..FNC3) => {
                let ascii = if current == Set::A && value >= 64 { value - 64 } else { value + 32 };
                let character =
                    char::from(ascii + 128 * u8::from(std::mem::take(&mut lift_next) != lift_all));
                decoded.text.push(character);
                Character::label_of(character)
            }
            (_, FNC3) => "FNC3".to_owned(),
            (_, FNC2) => "FNC2".to_owned(),
            (_, SHIFT) => {
                shifted = true;
                "shift".to_owned()
            }
            _ if value == current.switch() => {
                (lift_all, lift_next) = (lift_all != lift_next, !lift_next);
                "FNC4".to_owned()
            }
            _ => {
                set = Set::ALL[usize::from(101 - value)];
                format!("to {}", set.letter())
            }
        };
        decoded.characters.push(Character::new(Role::Data, label, Some(current.letter())));
    }
    decoded.characters.push(Character::new(Role::Check, last.to_string(), None));
    Some(decoded)
}

/// ASCII 29 becomes FNC1, so a text that begins with it makes GS1-128.
pub(crate) fn encode(text: &str) -> Result<Symbol, EncodeError> {
    let latin1 = |character: char| {
        u8::try_from(character)
            .map_err(|_| EncodeError::character(Symbology::Code128, character, "Latin-1 text"))
    };
    let mut values = shortest(&text.chars().map(latin1).collect::<Result<Vec<u8>, _>>()?);
    values.push(check(&values));
    let decoded = decode(&values).filter(|decoded| !decoded.text.is_empty()).ok_or(EncodeError::Empty)?;
    let mut parts: Vec<Part> = decoded
        .characters
        .into_iter()
        .zip(values)
        .map(|(character, value)| character.part(&PATTERNS[usize::from(value)]))
        .collect();
    parts.push(Part::guard("stop", true, &[&PATTERNS[STOP][..], &[2]].concat()));
    Ok(Symbol { gs1: decoded.gs1, ..Symbol::new(Symbology::Code128, decoded.text, parts) })
}

/// The fewest values, from the start on, that spell `bytes`.
fn shortest(bytes: &[u8]) -> Vec<u8> {
    // For each count of bytes done and each set, the shortest way to be there.
    let mut best: Vec<[Option<Vec<u8>>; 3]> = vec![Default::default(); bytes.len() + 1];
    best[0] = Set::ALL.map(|set| Some(vec![START_A + set as u8]));
    for done in 0..bytes.len() {
        for (from, to) in [Set::B, Set::C, Set::A].into_iter().flat_map(|from| Set::ALL.map(|to| (from, to)))
        {
            let (Some(mut values), Some((next, taken))) =
                (best[done][from as usize].clone(), next_values(to, &bytes[done..]))
            else {
                continue;
            };
            values.extend((from != to).then(|| to.switch()).into_iter().chain(next));
            let known = &mut best[done + taken][to as usize];
            if known.as_ref().is_none_or(|known| values.len() < known.len()) {
                *known = Some(values);
            }
        }
    }
    let [a, b, c] = best.swap_remove(bytes.len());
    [b, c, a].into_iter().flatten().min_by_key(Vec::len).unwrap_or_default()
}

/// The values for the start of `bytes` in `set`, and how many bytes they spell.
fn next_values(set: Set, bytes: &[u8]) -> Option<(Vec<u8>, usize)> {
    match (set, bytes) {
        (_, [SEPARATOR, ..]) => Some((vec![FNC1], 1)),
        (Set::C, [tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..]) => {
            Some((vec![(tens - b'0') * 10 + ones - b'0'], 2))
        }
        (Set::C, _) | (_, []) => None,
        (_, [byte @ 128..=255, ..]) => Some((vec![set.switch(), set.value(byte - 128)?], 1)),
        (_, [byte, ..]) => Some((
            set.value(*byte)
                .map_or(vec![SHIFT, set.shifted().value(*byte).unwrap_or(0)], |value| vec![value]),
            1,
        )),
    }
}
