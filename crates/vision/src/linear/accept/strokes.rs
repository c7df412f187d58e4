//! Whether a read is the work of a stroke or a scratch. Where one crosses the bars at a slant, it widens each in turn,
//! and at some height that may spell other characters.

use guardbar_codes::Check;

/// Lines that span this share of the height are not all misled alike, unless the stroke runs exactly along the bars.
const WIDE_SPREAD: f32 = 0.4;
/// A check digit holds only where two errors meet, or by a rare chance, so over no more than this share.
const SPREAD_OF_CHANCE: f32 = 0.13;
/// A sifted line must be this clear to have a say...
const MIN_CLARITY: f32 = 0.4;
/// ...and this much clearer than one for another value, to outweigh that.
const MIN_LEAD: f32 = 0.15;
/// An edge that moves by this share of the contrast is no bar's. Most crumples stay below it.
const SLANTED_EDGE: f32 = 0.13;

/// What speaks for and against a value that was read over a small height.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StrokeEvidence {
    pub check: Check,
    /// The share of the height that its lines span.
    pub spread: f32,
    /// Of the clearest sifted line that reads the same; zero for none.
    pub clarity: f32,
    /// The same for another value of as many characters.
    pub rival_clarity: f32,
    /// How much the most slanted edge on its line changes that a little higher and lower, as a share of the contrast.
    pub slanted_edge: f32,
}

/// Whether lines that span this share of a symbol's height may all have been misled by a stroke. A check sum is too
/// seldom right by chance for that.
pub(crate) fn may_be_misled_by_a_stroke(check: Check, spread: f32) -> bool {
    spread < WIDE_SPREAD && matches!(check, Check::None | Check::ShortDigit | Check::Digit)
}

pub(crate) fn is_made_by_a_stroke(evidence: &StrokeEvidence) -> bool {
    let StrokeEvidence { check, spread, clarity, rival_clarity, slanted_edge } = *evidence;
    let may_be_chance = check == Check::None || spread < SPREAD_OF_CHANCE;
    rival_clarity >= MIN_CLARITY.max(clarity - MIN_LEAD)
        || may_be_chance && clarity < MIN_CLARITY && slanted_edge >= SLANTED_EDGE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_falls_to_a_sifted_rival_or_to_a_slanted_edge_that_nothing_confirms() {
        let low = StrokeEvidence {
            check: Check::None,
            spread: 0.2,
            clarity: 0.0,
            rival_clarity: 0.0,
            slanted_edge: 0.1,
        };
        let struck = StrokeEvidence { slanted_edge: 0.3, ..low };
        for (case, evidence, is_refused) in [
            ("a strip that glare has spared", low, false),
            ("a slanted edge", struck, true),
            ("the same value beneath it", StrokeEvidence { clarity: 0.8, ..struck }, false),
            (
                "a check digit that holds over some height",
                StrokeEvidence { check: Check::Digit, ..struck },
                false,
            ),
            (
                "one that holds on a line or two",
                StrokeEvidence { check: Check::Digit, spread: 0.05, ..struck },
                true,
            ),
            ("another value beneath", StrokeEvidence { rival_clarity: 0.8, ..low }, true),
            ("a very unclear one", StrokeEvidence { rival_clarity: 0.2, ..low }, false),
            ("two of like clarity", StrokeEvidence { clarity: 0.6, rival_clarity: 0.5, ..low }, true),
            ("a far less clear one", StrokeEvidence { clarity: 0.9, rival_clarity: 0.5, ..low }, false),
        ] {
            assert_eq!(is_made_by_a_stroke(&evidence), is_refused, "{case}");
        }
    }
}
