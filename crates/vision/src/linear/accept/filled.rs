//! Whether a symbol is believed that was read only once its hollow bars were filled.

use crate::Method;
use crate::find::Support;

/// Strokes across the bars close spaces too, but only over a part of their height, where fewer lines than this read.
const MIN_VOTES: u32 = 5;

pub(crate) fn with_filled_bars(support: Support) -> bool {
    support.method != Method::Scanlines || support.votes >= MIN_VOTES
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_must_be_many_and_a_fit_needs_none() {
        for (method, votes, is_believed) in
            [(Method::Scanlines, 4, false), (Method::Scanlines, 5, true), (Method::Fit, 1, true)]
        {
            assert_eq!(
                with_filled_bars(Support { method, votes, surplus: 1.0 }),
                is_believed,
                "{method:?}, {votes}"
            );
        }
    }
}
