//! Whether lines beside an EAN or UPC have read its add-on.

/// Its check is weak, so several lines must agree, and one of them must match clearly.
struct Demands {
    votes: usize,
    clarity: f32,
}

const FIVE_DIGITS: Demands = Demands { votes: 2, clarity: 0.4 };
/// Two digits pass their check one time in four.
const TWO_DIGITS: Demands = Demands { votes: 3, clarity: 0.6 };
/// The winner needs this many votes for each one against.
const MIN_MAJORITY: usize = 3;

/// One line's read of an add-on.
#[derive(Debug, Clone)]
pub(crate) struct AddonRead {
    pub digits: String,
    pub clarity: f32,
}

/// The digits that are believed. Two are not if some line `saw_more` than two, or if the symbol
/// `is_blurred`: blur can make clear bars of its own, and two digits would not show it.
pub(crate) fn addon(reads: &[AddonRead], saw_more: bool, is_blurred: bool) -> Option<&str> {
    let is_five = |read: &AddonRead| read.digits.len() == 5;
    let allows_two = !(saw_more || is_blurred || reads.iter().any(is_five));
    let reads: Vec<_> = reads.iter().filter(|read| allows_two || is_five(read)).collect();
    let clearest = reads.iter().max_by(|a, b| a.clarity.total_cmp(&b.clarity))?;
    let votes = reads.iter().filter(|read| read.digits == clearest.digits).count();
    let demands = if is_five(clearest) { FIVE_DIGITS } else { TWO_DIGITS };
    (clearest.clarity >= demands.clarity && votes >= demands.votes.max(MIN_MAJORITY * (reads.len() - votes)))
        .then_some(&clearest.digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_digits_need_more_than_five() {
        for (lines, clarity, saw_more, is_blurred, believed) in [
            (&["52495"; 2][..], 0.5, false, true, Some("52495")),
            (&["52495"], 1.0, false, false, None),
            (&["52495", "52495", "52405"], 1.0, false, false, None),
            (&["12"; 3], 0.7, false, false, Some("12")),
            (&["12"; 3], 0.5, false, false, None),
            (&["12"; 3], 0.7, true, false, None),
            (&["12"; 3], 0.7, false, true, None),
            (&["12", "12", "12", "12495"], 0.7, false, false, None),
        ] {
            let reads: Vec<_> =
                lines.iter().map(|&digits| AddonRead { digits: digits.into(), clarity }).collect();
            assert_eq!(addon(&reads, saw_more, is_blurred), believed, "{lines:?}");
        }
    }
}
