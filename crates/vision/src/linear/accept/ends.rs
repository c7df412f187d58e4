//! Whether the ends of a symbol without a check are its true ones.

/// Ink at one place beside an end, on this many rows running, is a stub of the next bar and no speck.
const STUB_ROWS: usize = 2;
/// A last bar is itself a stub if it shows on fewer rows than this, and on less than this share of them.
const FEW_ROWS: f32 = 8.0;
const SMALL_SHARE: f32 = 0.35;
/// Remains spell a short symbol most easily, so its last bars must show on this share of the rows.
const SHORT_SYMBOL_SHARE: f32 = 0.6;
/// Bars in the quiet zone on this share of the rows are the rest of the symbol. Print is lower, or has gaps.
const CROWDED_SHARE: f32 = 0.6;
/// Sharpening leaves both margins duller than the spaces. One that is duller by this share of the contrast more is
/// something laid over the bars...
const COVER_DIMMING: f32 = 0.12;
/// ...if it also begins with a step that is this much higher than the other's. Uneven light has none.
const COVER_STEP: f32 = 0.13;
/// A step of this share of the contrast in the paper above and below an end is the rim of a cover. Compression makes
/// less, and a wide bar that goes on past the outline makes more.
const COVER_RIM: std::ops::Range<f32> = 0.05..0.5;
/// Soft glare leaves a further bar with this share of the contrast or more, which ringing does not...
const FAINT_BAR: f32 = 0.2;
/// ...or the last bar with less than this share of what the other end's has. Both are narrow, so blur dims them alike.
const FADED: f32 = 0.42;
/// Print fades too. It is glare only if that margin is this many times as light as the other, or as white as this.
const GLARE: f32 = 1.05;
const WHITE: f32 = 250.0;
/// But print that is still fading at its end may have lost further bars. There its last bar, measured against the
/// bars before it, is less than this share of what the other end's is.
const STILL_FADING: f32 = 0.5;
/// With under this share of what the other end's has, it is no bar in any light.
const NO_BAR: f32 = 0.05;

/// A ripple of less is noise, and one of more is bars that go on past the outline.
const RIPPLE: std::ops::Range<f32> = 0.1..0.5;
/// It explains faint bars only if the last bars are alike, and the faint ones of both ends differ by less than this.
const LIKE_STRIPES: f32 = 0.18;
/// The last bars are alike if the paler has this share of the other's contrast.
const LIKE_LAST_BARS: f32 = 0.6;

/// Where narrow bars are washed out, a lost one or two leave a gap as wide as a quiet zone. Then a single bar beyond it
/// with this share of the contrast is the rest of the symbol, though elsewhere it may be a rule.
const NEXT_WIDE_BAR: f32 = 0.55;
/// They are if the margin is as light as this and the last bar has less than this contrast, or if overexposure or a
/// scratch has left a further one with this much.
const BLOWN: f32 = 240.0;
const PALE_LAST_BAR: f32 = 0.3;
const TRACE_OF_A_BAR: f32 = 0.1;
/// So it is too if the last bar shows on less than this share of the rows, as where a band crosses the bars at a slant.
const CUT_LAST_BAR: f32 = 0.85;

/// Signs that say little alone show a cut together: this much more of a bar beyond one end than beyond the other, near
/// or far...
const MORE_NEAR: f32 = 0.06;
const MORE_FAR: f32 = 0.25;
/// ...and a last bar on less than this share of the other's rows, or with less than this share of its contrast.
const LOWER: f32 = 0.75;
const PALER: f32 = 0.8;
/// A far bar is the plainer sign, so with it any paling counts that noise does not explain.
const BARELY_PALER: f32 = 0.95;

/// Pieces spell two or four digits so often that such a symbol needs even light: the last bar of one end has at least
/// this share of the contrast of the other's, and so has its margin of the light.
const TINY_FADED: f32 = 0.7;

/// What rows about a module apart show at one end of a symbol.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EndEvidence {
    /// The most rows running that have a further bar at one place.
    pub stub_rows: usize,
    /// The rows that show its last bar.
    pub whole_rows: usize,
    /// The rows that have bars beyond a gap that is less than a quiet zone.
    pub crowded_rows: usize,
    /// The rows of its outline.
    pub all_rows: usize,
    /// How far its margin is from the spaces towards ink, as a share of the contrast.
    pub dimming: f32,
    /// The part of that which comes all at once, after the last space. Blur dims that space, and so lessens it.
    pub step: f32,
    /// The step that the paper takes both above and below it, as a share of the contrast.
    pub rim: f32,
    /// The contrast of a further bar in the mean of all rows, as such a share.
    pub faint_bar: f32,
    /// The same for one that may be a little more than a quiet zone away.
    pub far_bar: f32,
    /// How many bars show in that mean, however faintly, within three quiet zones.
    pub bars_in_line: usize,
    /// That of stripes in the paper all round it.
    pub ripple: f32,
    /// The contrast of its last bar as a share of the lighter grey, which a shadow does not change.
    pub last_bar: f32,
    /// That contrast as a share of the greatest among the bars just before it.
    pub last_bar_share: f32,
    /// The grey level of its margin.
    pub paper: f32,
}

#[cfg(test)]
impl EndEvidence {
    /// Of a whole symbol on blank paper.
    pub(super) const PLAIN: Self = Self {
        stub_rows: 0,
        whole_rows: 40,
        crowded_rows: 0,
        all_rows: 40,
        dimming: 0.0,
        step: 0.0,
        rim: 0.0,
        faint_bar: 0.0,
        far_bar: 0.0,
        bars_in_line: 0,
        ripple: 0.0,
        last_bar: 0.8,
        last_bar_share: 0.9,
        paper: 200.0,
    };
}

/// The share of the contrast that the paper's own stripes may add to what is measured at `end`, one of the `ends`.
fn slack(end: &EndEvidence, ends: [EndEvidence; 2]) -> f32 {
    let [one, other] = ends;
    let are_alike = (one.far_bar - other.far_bar).abs() < LIKE_STRIPES
        && one.last_bar.min(other.last_bar) >= LIKE_LAST_BARS * one.last_bar.max(other.last_bar);
    if are_alike && RIPPLE.contains(&end.ripple) { end.ripple } else { 0.0 }
}

/// In rows. Damage cuts the outline short too, and then the other end tells the height.
fn height(ends: [EndEvidence; 2]) -> f32 {
    ends.iter().map(|end| end.whole_rows.max(end.all_rows)).max().unwrap_or(0) as f32
}

/// Whether `end` shows two signs of a cut that the `other` lacks.
fn trails_off(end: &EndEvidence, other: &EndEvidence) -> bool {
    let is_paler = |share: f32| {
        end.last_bar < share * other.last_bar && end.last_bar_share < share * other.last_bar_share
    };
    let is_lower = (end.whole_rows as f32) < LOWER * other.whole_rows as f32;
    let ripple = if end.ripple < RIPPLE.start { 0.0 } else { end.ripple };
    let has_trace = end.faint_bar - other.faint_bar >= MORE_NEAR + ripple;
    let has_far_bar = end.far_bar - other.far_bar >= MORE_FAR + ripple;
    has_trace && (is_lower || is_paler(PALER))
        || has_far_bar && (has_trace || is_lower || is_paler(BARELY_PALER))
}

/// Whether more bars are seen beyond one of the `ends`, faintly or after a gap.
pub(super) fn bars_go_on(ends: [EndEvidence; 2]) -> bool {
    // A frame shows at both ends.
    let frame = ends[0].far_bar.min(ends[1].far_bar);
    if trails_off(&ends[0], &ends[1]) || trails_off(&ends[1], &ends[0]) {
        return true;
    }
    ends.iter().any(|end| {
        let is_washed_out = end.paper >= BLOWN && end.last_bar < PALE_LAST_BAR
            || end.faint_bar >= TRACE_OF_A_BAR + slack(end, ends);
        let is_cut = (end.whole_rows as f32) < CUT_LAST_BAR * end.all_rows as f32;
        end.faint_bar >= FAINT_BAR + slack(end, ends)
            || end.crowded_rows as f32 >= CROWDED_SHARE * height(ends)
            || (is_washed_out || is_cut) && end.far_bar - frame >= NEXT_WIDE_BAR
    })
}

/// Whether a row of bars follows one of the `ends` at some distance. It may be a neighbour, or the rest beyond a gap.
pub(super) fn has_bars_in_line(ends: [EndEvidence; 2]) -> bool {
    // One may be a frame.
    ends.iter().any(|end| end.bars_in_line > 1)
}

/// Whether the last bar at one of the `ends` is next to nothing, as the rim of a label is once its contrast is levelled.
pub(super) fn is_one_no_bar(ends: [EndEvidence; 2]) -> bool {
    ends[0].last_bar.min(ends[1].last_bar) < NO_BAR * ends[0].last_bar.max(ends[1].last_bar)
}

/// Whether more of an ITF may lie beyond one of its `ends`, seen or hidden.
pub(super) fn may_hide_more(ends: [EndEvidence; 2], is_short: bool, is_tiny: bool) -> bool {
    let height = height(ends);
    let needed_rows = if is_short { SHORT_SYMBOL_SHARE * height } else { FEW_ROWS.min(SMALL_SHARE * height) };
    let usual_dimming = ends[0].dimming.min(ends[1].dimming).max(0.0);
    let usual_step = ends[0].step.min(ends[1].step);
    // That of a tight label shows at both ends.
    let usual_rim = ends[0].rim.min(ends[1].rim);
    let duller_paper = ends[0].paper.min(ends[1].paper);
    let clearest = ends[0].last_bar.max(ends[1].last_bar);
    let usual_share = ends[0].last_bar_share.max(ends[1].last_bar_share);
    bars_go_on(ends)
        || ends.iter().any(|end| {
            end.stub_rows >= STUB_ROWS
                || (end.whole_rows as f32) < needed_rows
                || end.dimming - usual_dimming >= COVER_DIMMING + slack(end, ends)
                    && end.step - usual_step >= COVER_STEP
                || COVER_RIM.contains(&(end.rim - usual_rim)) && end.rim > slack(end, ends)
                || is_tiny && (end.last_bar < TINY_FADED * clearest || duller_paper < TINY_FADED * end.paper)
                || end.last_bar < FADED * clearest && end.paper >= (GLARE * duller_paper).min(WHITE)
                || end.last_bar < LIKE_LAST_BARS * clearest && end.last_bar_share < STILL_FADING * usual_share
        })
}
