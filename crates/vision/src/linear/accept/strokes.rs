//! Whether a read is the work of a stroke or a scratch. Where one crosses the bars at a slant, it widens each in turn,
//! and at some height that may spell other characters.

use guardbar_codes::{Check, Symbology};

/// Lines that span this share of the height are not all misled alike, unless the stroke runs exactly along the bars.
const WIDE_SPREAD: f32 = 0.4;
/// Narrow and wide are told apart by so loose a measure that a stroke at 2° can pass for a bar over this share.
const WIDE_UNCHECKED_SPREAD: f32 = 0.6;
/// A check digit holds only where two errors meet, or by a rare chance, so over no more than this share.
const SPREAD_OF_CHANCE: f32 = 0.13;
/// The errors of two strokes can meet over more. One then crosses the line itself, as a bent symbol's own edges do not,
/// and the other shows somewhere with this share of the contrast.
const SECOND_EDGE: f32 = 0.1;
/// A sifted line must be this clear to have a say...
const MIN_CLARITY: f32 = 0.4;
/// ...and this much clearer than one for another value, to outweigh that.
const MIN_LEAD: f32 = 0.15;
/// An edge that moves by this share of the contrast is no bar's. Most crumples stay below it.
pub(super) const SLANTED_EDGE: f32 = 0.13;
/// Against a check digit, or sifted lines that agree, only a plainer one counts.
const PLAINLY_SLANTED_EDGE: f32 = 0.18;
/// An outline of fewer modules' height may be the strip of a symbol that a stroke has changed.
const STRIP_HEIGHT: f32 = 10.0;

/// What speaks for and against a value that was read over a small height.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StrokeEvidence {
    pub symbology: Symbology,
    /// The share of the height that its lines span.
    pub spread: f32,
    /// Of its outline, in modules.
    pub height: f32,
    /// Of the clearest sifted line that reads the same and has no odd element; zero for none.
    pub clarity: f32,
    /// Of the clearest for another value of as many characters.
    pub rival_clarity: f32,
    /// How much the most slanted edge on its line changes that a little higher and lower, as a share of the contrast.
    pub slanted_edge: f32,
    /// The same from the middle of the bars to their top and foot. A slighter slant shows there, but so do crumples.
    pub long_edge: f32,
    /// The greater of the two for an edge elsewhere.
    pub second_edge: f32,
    /// See [`LineEvidence::is_outnumbered`](super::LineEvidence::is_outnumbered).
    pub is_outnumbered: bool,
    /// Whether its clearest line has an odd element.
    pub has_odd_element: bool,
}

/// Whether one changed character goes unnoticed. The sixth digit of a UPC-E says where its zeros go, so another one
/// often gives the same check digit.
pub(super) fn falls_to_one_error(symbology: Symbology) -> bool {
    symbology.check() == Check::None || symbology == Symbology::UpcE
}

/// Whether lines that span this share of a symbol's `height` may all have been misled by a stroke. A check sum is right
/// by chance only among many wrong ones, which [`lines`](super::lines) counts.
pub(crate) fn may_be_misled_by_a_stroke(symbology: Symbology, spread: f32, height: f32) -> bool {
    let is_narrow = match symbology.check() {
        Check::None => spread < WIDE_UNCHECKED_SPREAD,
        Check::ShortDigit | Check::Digit => spread < WIDE_SPREAD,
        _ => false,
    };
    is_narrow || falls_to_one_error(symbology) && height < STRIP_HEIGHT
}

pub(crate) fn is_made_by_a_stroke(evidence: &StrokeEvidence) -> bool {
    let StrokeEvidence { symbology, spread, height, clarity, rival_clarity, slanted_edge, .. } = *evidence;
    let is_suspect = if falls_to_one_error(symbology) {
        evidence.has_odd_element || slanted_edge.max(evidence.long_edge) >= SLANTED_EDGE
    } else {
        spread < SPREAD_OF_CHANCE && slanted_edge >= PLAINLY_SLANTED_EDGE
            || slanted_edge >= SLANTED_EDGE && evidence.second_edge >= SECOND_EDGE
    };
    // Sifted lines stay within the outline, so they cannot vouch for a strip.
    let is_struck_strip =
        falls_to_one_error(symbology) && height < STRIP_HEIGHT && slanted_edge >= PLAINLY_SLANTED_EDGE;
    rival_clarity >= MIN_CLARITY.max(clarity - MIN_LEAD)
        || (is_suspect || evidence.is_outnumbered) && clarity < MIN_CLARITY
        || is_struck_strip
}

#[cfg(test)]
mod tests {
    use Symbology::{Ean8, Itf, UpcE};

    use super::*;

    #[test]
    fn a_read_falls_to_a_sifted_rival_or_to_a_sign_of_a_stroke_if_nothing_confirms_it() {
        let low = StrokeEvidence {
            symbology: Itf,
            spread: 0.2,
            height: 30.0,
            clarity: 0.0,
            rival_clarity: 0.0,
            slanted_edge: 0.1,
            long_edge: 0.1,
            second_edge: 0.0,
            is_outnumbered: false,
            has_odd_element: false,
        };
        let struck = StrokeEvidence { slanted_edge: 0.3, ..low };
        for (case, evidence, is_refused) in [
            ("a strip that glare has spared", low, false),
            ("a slanted edge", struck, true),
            ("a slighter one", StrokeEvidence { long_edge: 0.3, ..low }, true),
            (
                "a crumple beside a checked line",
                StrokeEvidence { symbology: Ean8, spread: 0.05, long_edge: 0.3, ..low },
                false,
            ),
            (
                "as many lines with a wrong check",
                StrokeEvidence { symbology: Ean8, is_outnumbered: true, ..low },
                true,
            ),
            (
                "a bent symbol",
                StrokeEvidence { symbology: Ean8, long_edge: 0.3, second_edge: 0.2, ..low },
                false,
            ),
            ("an odd bar", StrokeEvidence { has_odd_element: true, ..low }, true),
            ("the same value beneath it", StrokeEvidence { clarity: 0.8, ..struck }, false),
            (
                "a check digit that holds over some height",
                StrokeEvidence { symbology: Ean8, ..struck },
                false,
            ),
            (
                "the same under two strokes",
                StrokeEvidence { symbology: Ean8, second_edge: 0.15, ..struck },
                true,
            ),
            (
                "one that holds on a line or two",
                StrokeEvidence { symbology: Ean8, spread: 0.05, ..struck },
                true,
            ),
            ("one that does not cover every digit", StrokeEvidence { symbology: UpcE, ..struck }, true),
            (
                "a strip, in which sifting shows nothing new",
                StrokeEvidence { height: 7.0, clarity: 0.8, ..struck },
                true,
            ),
            ("a low symbol", StrokeEvidence { height: 7.0, clarity: 0.8, ..low }, false),
            ("another value beneath", StrokeEvidence { rival_clarity: 0.8, ..low }, true),
            ("a very unclear one", StrokeEvidence { rival_clarity: 0.2, ..low }, false),
            ("two of like clarity", StrokeEvidence { clarity: 0.6, rival_clarity: 0.5, ..low }, true),
            ("a far less clear one", StrokeEvidence { clarity: 0.9, rival_clarity: 0.5, ..low }, false),
        ] {
            assert_eq!(is_made_by_a_stroke(&evidence), is_refused, "{case}");
        }
    }
}
