//! Whether to believe a DataBar whose check sum is right.
//!
//! That sum is weak: one wrong reading in 79 passes it, or in 89 or 211. So every character must stand
//! on its own, and the parts must be seen to belong together.

/// Each character needs lines whose clarities add up to this: two that are sure, or more that are less so.
const NEEDED_CLARITY: f32 = 1.5;
/// A symbol that was read here a moment ago needs this share of that.
const KNOWN_SHARE: f32 = 0.4;
/// A line that read another character there takes away this many times its clarity.
const RIVAL_WEIGHT: f32 = 2.0;
/// Blur misleads all lines alike, so many doubtful ones prove no more than a few. A character is in doubt if they are
/// less clear than this on average.
const MIN_MEAN_CLARITY: f32 = 0.45;
/// Its edges must be this near to their places, in modules.
const MAX_ERROR: f32 = 0.24;
/// Ironed lines all have the same widths, and so are one measurement. It must be a mean of so many, and have less error.
pub(crate) const MIN_IRONED_LINES: usize = 8;
const MAX_IRONED_ERROR: f32 = 0.2;
/// DataBar Limited has no wide finder, so random stripes can pass for it. Their edges are farther off than this on average.
const MAX_LIMITED_ERROR: f32 = 0.17;
/// Where other bars come right before it, it may be the end of a longer symbol, and only a clean match will do.
const MAX_CROWDED_LIMITED_ERROR: f32 = 0.11;
/// DataBar Expanded has nearly the same finders, between characters of 17 modules where an omnidirectional symbol has 15
/// and 16. So characters that are wider than half-way on average must have their edges this near to their places.
const MAX_OMNI_WIDTH: f32 = 16.25;
const MAX_WIDE_OMNI_ERROR: f32 = 0.15;
/// Something that crosses the bars at a slant makes another character of them over a small height. So one that is
/// this many times lower than the tallest must have its edges this near to their places.
const STRAY_LOWNESS: usize = 5;
const MAX_LOW_ERROR: f32 = 0.09;
/// One of more lines is no stray. The others only seem tall, as they go on in the like symbols of a sheet.
const MAX_STRAY_LINES: usize = 9;
/// The characters of one symbol stand at one height. A slanted line that passes from one symbol into
/// the next reads characters that share less than this of theirs.
const MIN_ALIGNMENT: f32 = 0.5;
/// So do those of a bent row. But its bars rise by less than this share of their height from one to the next.
const MAX_BENT_STEP: f32 = 0.25;
/// An element of a guard is one module wide, and one of more than this is something else.
const MAX_GUARD: f32 = 2.1;
/// DataBar Limited ends in a space of five modules, which keeps it from being found within an EAN.
const MIN_LIMITED_SPACE: f32 = 3.5;
/// A separator takes this share of the contrast away from both colours. Blank paper between two
/// symbols leaves the light as it is.
const MIN_SEAM_CHANGE: f32 = 0.22;
/// Evening out the light makes more of the noise in a black rule, so it must then be this share.
const MIN_EVENED_SEAM_CHANGE: f32 = 0.42;
/// Bars that are this many modules too thin or too thick leave only specks of one colour in it...
const MIN_SPECKS_SPREAD: f32 = 0.35;
/// ...which need take only this share, if that is so many times the noise. The halo of sharpened bars takes less.
const MIN_SPECKS_CHANGE: f32 = 0.1;
const MIN_SPECKS_TO_NOISE: f32 = 6.0;
/// The other colour then takes this share, which a narrow gap between two symbols does not.
const MIN_GROUND_CHANGE: f32 = 0.8;
/// It is three modules high at most, which blur makes more. A line of print is higher.
const MAX_SEAM_THICKNESS: f32 = 5.5;

/// All that was measured of one symbol.
#[derive(Debug, Clone)]
pub(crate) struct Evidence {
    pub characters: Vec<CharacterVotes>,
    /// The least share of its height that a character has in common with one nearby in its row. Rows that
    /// bend and are [unbroken](is_unbroken) do not count.
    pub alignment: f32,
    pub ends: Ends,
    /// Whether its characters were read from each bar's mean width.
    pub is_ironed: bool,
    /// One between every two rows.
    pub seams: Vec<Seam>,
}

/// The lines that read one character and its finder.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CharacterVotes {
    pub lines: u32,
    /// Those and the ones above and below the height at which its whole row was read.
    pub all_lines: usize,
    /// The sum of their clarities, each from 0 to 1.
    pub clarity: f32,
    /// The same for the strongest other reading at that place.
    pub against: f32,
    /// How far their edges typically lie from their places, in modules.
    pub error: f32,
    /// How wide it is, in the modules of its finder.
    pub width: f32,
    /// Whether a character that came second on one of them gives a right check sum too.
    pub has_valid_runner_up: bool,
}

/// The runs before the first character and after the last, outwards and in modules; `None` beyond
/// the end of the lines.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Ends {
    Omni {
        before: [Option<f32>; 3],
        after: [Option<f32>; 3],
        /// Whether it is light on dark, or its check sum is right from the other end too.
        may_be_negative: bool,
    },
    Limited {
        before: [Option<f32>; 3],
        after: [Option<f32>; 3],
    },
    /// Its first character and its order of finders already say where it ends.
    Expanded,
}

/// What lies between two rows.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Seam {
    /// How far it is towards ink where both rows have a space, from 0 to 1.
    pub inked: f32,
    /// How far it is towards paper where both have a bar.
    pub cleared: f32,
    /// In modules.
    pub thickness: f32,
    /// How far noise typically moves `inked` and `cleared`.
    pub noise: f32,
    /// How much too wide the bars of the rows are, in modules.
    pub ink_spread: f32,
    /// Whether the light on it was evened out first.
    pub is_evened: bool,
}

/// The evidence as a multiple of the least that is accepted, or `None` if the symbol is not believed.
/// It `is_known` if the last frames of a video showed the same there.
pub(crate) fn surplus(evidence: &Evidence, is_known: bool) -> Option<f32> {
    let needed = NEEDED_CLARITY * if is_known { KNOWN_SHARE } else { 1.0 };
    let weakest = evidence.characters.iter().map(support).reduce(f32::min)? / needed;
    (weakest >= 1.0
        && is_level(evidence.alignment)
        && are_doubts_settled(&evidence.characters)
        && (!evidence.is_ironed || evidence.characters.iter().all(is_well_ironed))
        && !has_a_stray(&evidence.characters)
        && has_guards(evidence.ends)
        && !may_be_random_stripes(evidence)
        && !may_be_part_of_expanded(evidence)
        && evidence.seams.iter().all(is_separator))
    .then_some(weakest)
}

/// Whether a row with this [`alignment`](Evidence::alignment) stands at one height.
pub(crate) fn is_level(alignment: f32) -> bool {
    alignment >= MIN_ALIGNMENT
}

/// Whether a bent row is of one piece, if its bars make this `step` at most.
pub(crate) fn is_unbroken(step: f32) -> bool {
    step < MAX_BENT_STEP
}

/// The check sum can choose between two readings of one character, but not of two, whose errors may cancel.
fn are_doubts_settled(characters: &[CharacterVotes]) -> bool {
    let mut doubtful =
        characters.iter().filter(|votes| votes.clarity < MIN_MEAN_CLARITY * votes.lines as f32);
    doubtful.next().is_none_or(|votes| !votes.has_valid_runner_up) && doubtful.next().is_none()
}

fn is_well_ironed(votes: &CharacterVotes) -> bool {
    votes.all_lines >= MIN_IRONED_LINES && votes.error <= MAX_IRONED_ERROR
}

/// Whether one of the `characters` was read only where something else lies over it.
fn has_a_stray(characters: &[CharacterVotes]) -> bool {
    let tallest = characters.iter().map(|votes| votes.all_lines).max().unwrap_or(0);
    characters.iter().any(|votes| {
        STRAY_LOWNESS * votes.all_lines <= tallest
            && votes.all_lines <= MAX_STRAY_LINES
            && votes.error > MAX_LOW_ERROR
    })
}

fn may_be_random_stripes(evidence: &Evidence) -> bool {
    let Ends::Limited { before: [_, space, _], .. } = evidence.ends else { return false };
    let is_crowded = space.is_some_and(|space| space < MIN_LIMITED_SPACE);
    mean(evidence, |votes| votes.error)
        > if is_crowded { MAX_CROWDED_LIMITED_ERROR } else { MAX_LIMITED_ERROR }
}

fn may_be_part_of_expanded(evidence: &Evidence) -> bool {
    matches!(evidence.ends, Ends::Omni { .. })
        && mean(evidence, |votes| votes.width) > MAX_OMNI_WIDTH
        && mean(evidence, |votes| votes.error) > MAX_WIDE_OMNI_ERROR
}

fn mean(evidence: &Evidence, measure: impl Fn(&CharacterVotes) -> f32) -> f32 {
    evidence.characters.iter().map(measure).sum::<f32>() / evidence.characters.len() as f32
}

fn support(votes: &CharacterVotes) -> f32 {
    if votes.error <= MAX_ERROR { votes.clarity - RIVAL_WEIGHT * votes.against } else { 0.0 }
}

fn has_guards(ends: Ends) -> bool {
    let is_narrow = |run: Option<f32>| run.is_some_and(|width| width <= MAX_GUARD);
    let is_wide = |run: Option<f32>| run.is_some_and(|width| width > MAX_GUARD);
    match ends {
        // Turned about, with bars and spaces exchanged, it is a symbol again. But a true one begins
        // with a space that joins the paper, and ends with a narrow bar, unless it is a tight crop on a dark ground.
        Ends::Omni { before, after, may_be_negative } => {
            is_narrow(before[0])
                && is_narrow(after[0])
                && !(may_be_negative && is_narrow(before[1]) && is_wide(after[1]))
        }
        Ends::Limited { before, after } => {
            is_narrow(before[0])
                && is_narrow(after[0])
                && is_narrow(after[1])
                && after[2].is_none_or(|space| space >= MIN_LIMITED_SPACE)
        }
        Ends::Expanded => true,
    }
}

/// Whether `seam` lies between two rows of one symbol.
pub(crate) fn is_separator(seam: &Seam) -> bool {
    let least = if seam.is_evened { MIN_EVENED_SEAM_CHANGE } else { MIN_SEAM_CHANGE };
    (seam.inked.min(seam.cleared) >= least || is_left_as_specks(seam)) && seam.thickness <= MAX_SEAM_THICKNESS
}

fn is_left_as_specks(seam: &Seam) -> bool {
    let [specks, ground] =
        if seam.ink_spread < 0.0 { [seam.inked, seam.cleared] } else { [seam.cleared, seam.inked] };
    !seam.is_evened
        && seam.ink_spread.abs() >= MIN_SPECKS_SPREAD
        && specks >= MIN_SPECKS_CHANGE.max(MIN_SPECKS_TO_NOISE * seam.noise)
        && ground >= MIN_GROUND_CHANGE
}

#[cfg(test)]
mod tests {
    use super::*;

    const SURE: CharacterVotes = CharacterVotes {
        lines: 12,
        all_lines: 12,
        clarity: 12.0,
        against: 0.0,
        error: 0.05,
        width: 15.5,
        has_valid_runner_up: false,
    };
    const NARROW: Option<f32> = Some(1.0);
    const PAPER: Option<f32> = Some(20.0);

    fn with_character(lines: u32, clarity: f32, against: f32, error: f32) -> Evidence {
        let characters = vec![SURE, CharacterVotes { lines, clarity, against, error, ..SURE }, SURE, SURE];
        Evidence { characters, ..with_ends(Ends::Expanded) }
    }

    fn with_doubts(count: usize, has_valid_runner_up: bool) -> Evidence {
        let mut evidence = with_ends(Ends::Expanded);
        evidence.characters[..count].fill(CharacterVotes { clarity: 4.0, has_valid_runner_up, ..SURE });
        evidence
    }

    fn ironed(all_lines: usize, error: f32) -> Evidence {
        let characters = vec![SURE, CharacterVotes { all_lines, error, ..SURE }, SURE, SURE];
        Evidence { characters, is_ironed: true, ..with_ends(Ends::Expanded) }
    }

    fn with_low_character(all_lines: usize, error: f32) -> Evidence {
        let (low, tall) = (
            CharacterVotes { all_lines, error, ..SURE },
            CharacterVotes { all_lines: 6 * all_lines, ..SURE },
        );
        Evidence { characters: vec![tall, low, tall, tall], ..with_ends(Ends::Expanded) }
    }

    fn with_ends(ends: Ends) -> Evidence {
        Evidence { characters: vec![SURE; 4], alignment: 1.0, ends, is_ironed: false, seams: Vec::new() }
    }

    fn omni(first_space: Option<f32>, last_bar: Option<f32>, may_be_negative: bool) -> Evidence {
        with_ends(Ends::Omni {
            before: [NARROW, first_space, None],
            after: [NARROW, last_bar, None],
            may_be_negative,
        })
    }

    fn limited(last_space: Option<f32>) -> Evidence {
        with_ends(Ends::Limited { before: [NARROW, PAPER, None], after: [NARROW, NARROW, last_space] })
    }

    fn rough_limited(first_space: Option<f32>, error: f32) -> Evidence {
        let ends = Ends::Limited { before: [NARROW, first_space, NARROW], after: [NARROW, NARROW, PAPER] };
        Evidence { characters: vec![CharacterVotes { error, ..SURE }; 2], ..with_ends(ends) }
    }

    fn with_seam(inked: f32, cleared: f32, thickness: f32) -> Evidence {
        Evidence {
            seams: vec![Seam { inked, cleared, thickness, ..Seam::default() }],
            ..with_ends(Ends::Expanded)
        }
    }

    #[test]
    fn each_case_is_decided_rightly() {
        for (case, evidence, is_believed) in [
            ("two sure lines", with_character(2, 2.0, 0.0, 0.1), true),
            ("one line", with_character(1, 1.0, 0.0, 0.1), false),
            ("a stray rival", with_character(12, 11.0, 1.0, 0.1), true),
            ("a strong rival", with_character(12, 11.0, 5.0, 0.1), false),
            ("a doubt that the check sum settles", with_doubts(1, false), true),
            ("one that it does not", with_doubts(1, true), false),
            ("two doubts", with_doubts(2, false), false),
            ("ironed over many lines", ironed(12, 0.15), true),
            ("ironed over few", ironed(6, 0.15), false),
            ("ironed and still rough", ironed(12, 0.22), false),
            ("edges far from their places", with_character(12, 11.0, 0.0, 0.25), false),
            ("a clean character that is mostly covered", with_low_character(2, 0.04), true),
            ("one that the edge of a cover has made", with_low_character(2, 0.14), false),
            ("the only one that differs on a sheet", with_low_character(14, 0.14), true),
            ("a row at a slight slant", Evidence { alignment: 0.7, ..with_ends(Ends::Expanded) }, true),
            ("halves corner to corner", Evidence { alignment: 0.2, ..with_ends(Ends::Expanded) }, false),
            ("paper before, a narrow bar last", omni(PAPER, NARROW, true), true),
            ("a tight crop", omni(NARROW, NARROW, true), true),
            ("the negative of a symbol", omni(NARROW, PAPER, true), false),
            ("a tight crop on a dark ground", omni(NARROW, PAPER, false), true),
            (
                "no guard",
                with_ends(Ends::Omni { before: [PAPER; 3], after: [NARROW; 3], may_be_negative: false }),
                false,
            ),
            ("Limited on paper", limited(PAPER), true),
            ("Limited at the border", limited(None), true),
            ("Limited among other bars", limited(Some(2.0)), false),
            ("stripes that are roughly a Limited", rough_limited(PAPER, 0.2), false),
            ("a soft Limited", rough_limited(PAPER, 0.14), true),
            ("the same, after other bars", rough_limited(NARROW, 0.14), false),
            ("a clean one after other bars", rough_limited(NARROW, 0.05), true),
            ("a sharp separator", with_seam(0.9, 0.9, 3.0), true),
            ("a soft, thin one", with_seam(0.35, 0.4, 1.5), true),
            ("symbols that touch", with_seam(0.03, 0.05, 0.0), false),
            ("paper between them", with_seam(0.02, 1.0, 2.0), false),
            ("a rule between them", with_seam(1.0, 0.0, 1.0), false),
            ("print between them", with_seam(0.4, 0.6, 8.0), false),
        ] {
            assert_eq!(surplus(&evidence, false).is_some(), is_believed, "{case}");
        }
    }

    #[test]
    fn a_faint_seam_is_no_separator_once_its_light_was_evened_out() {
        let faint = Seam { inked: 0.35, cleared: 0.4, thickness: 1.5, is_evened: true, ..Seam::default() };
        assert!(!is_separator(&faint) && is_separator(&Seam { inked: 0.6, cleared: 0.6, ..faint }));
    }

    #[test]
    fn specks_are_a_separator_only_where_ink_spread_explains_them_and_noise_does_not() {
        let specks = Seam { inked: 0.12, cleared: 0.95, thickness: 3.0, ink_spread: -0.5, ..Seam::default() };
        assert!(is_separator(&specks));
        assert!(is_separator(&Seam { inked: 0.95, cleared: 0.12, ink_spread: 0.5, ..specks }));
        for ink_spread in [-0.2, 0.5] {
            assert!(!is_separator(&Seam { ink_spread, ..specks }));
        }
        assert!(
            !is_separator(&Seam { noise: 0.03, ..specks }) && !is_separator(&Seam { inked: 0.08, ..specks })
        );
        assert!(!is_separator(&Seam { cleared: 0.6, ..specks }));
    }

    #[test]
    fn a_symbol_that_was_just_read_needs_less() {
        assert!(surplus(&with_character(1, 1.0, 0.0, 0.1), true).is_some());
    }
}
