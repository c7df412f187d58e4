//! Whether the vote on single digits makes a read.

use crate::DigitVotes;

/// Each digit needs this many votes...
const MIN_VOTES: u32 = 3;
/// ...and this many for each one against.
const MIN_MAJORITY: u32 = 4;

pub(crate) fn digits(votes: &[DigitVotes]) -> Option<f32> {
    let fewest = votes.iter().map(|digit| digit.votes).min()?;
    let is_carried = |digit: &DigitVotes| digit.votes >= MIN_VOTES.max(MIN_MAJORITY * digit.against);
    votes.iter().all(is_carried).then_some(fewest as f32 / MIN_VOTES as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weakest_digit_decides() {
        let digit = |votes, against| DigitVotes { digit: 0, set: 'L', votes, against };
        for (votes, against, surplus) in [(3, 0, Some(1.0)), (2, 0, None), (6, 1, Some(2.0)), (7, 2, None)] {
            assert_eq!(digits(&[digit(20, 0), digit(votes, against)]), surplus);
        }
    }
}
