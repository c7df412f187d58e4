//! Finds finder patterns among the runs of one line, and reads the character on either side.
//!
//! DataBar has no quiet zone and its rows may be crossed in part, so matching starts from the finder
//! and never from an end. All is measured from an edge to a like edge, which ink spread leaves alone.

use guardbar_codes::Symbology;
use guardbar_codes::databar::{Character, CharacterSet, MAX_ELEMENTS, expanded, limited, omni};

use super::check_patterns;
use super::rounding::{MAX_EDGE_ERROR, MIN_CLARITY, Quality, Rounded, SPREAD_COST};
use crate::Options;
use crate::lanes::lesser;

/// The second and third elements of a finder are five or six times as wide as its last two. Blur
/// widens those, but most runs still fail this one comparison.
const MIN_WIDE_TO_NARROW: f32 = 3.1;
/// The last two elements together, in modules.
const NARROW_PAIR: std::ops::Range<f32> = 1.1..3.3;
/// How far a finder's two measures may lie from a pattern's, in modules. Patterns lie 1.4 apart.
const MAX_FINDER_ERROR: f32 = 0.8;
/// A character's module may be this much wider or narrower than its finder's, as on a can.
const MAX_MODULE_CHANGE: f32 = 1.38;
/// On a can the module changes ever faster towards the rim. So within a character it changes at this
/// many times the rate from the finder to it, if the character is the narrower and if it is the wider.
const AWAY_FROM_CREST: f32 = 1.35;
const TOWARDS_CREST: f32 = 0.8;
/// The finder of DataBar Limited is no likelier than any 14 runs, so its neighbours together must
/// have about their width. On a can they have less.
const LIMITED_WIDTH: std::ops::Range<f32> = 0.86..1.1;
/// A bar with a space is two modules or more, whatever the ink spread. This leaves room for noise.
const MIN_PAIR: f32 = 1.4;
/// Before the ink spread is known exactly, the error of edges may seem this many times too great, and that of
/// clearer ones this many.
const ROUGH_EXCESS: f32 = 1.095;
const CLEAR_ROUGH_EXCESS: f32 = 1.3;
/// More spread than this, in modules, leaves next to nothing of the narrow elements.
const MAX_SPREAD: f32 = 0.8;

/// The forms that differ in their characters. Stacking changes only where the characters lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Omni,
    Limited,
    Expanded,
}

impl Form {
    pub fn wanted(options: &Options) -> Vec<Self> {
        [Self::Omni, Self::Limited, Self::Expanded]
            .into_iter()
            .filter(|form| options.wants(form.symbology()))
            .collect()
    }

    pub fn symbology(self) -> Symbology {
        match self {
            Self::Omni => Symbology::DataBar,
            Self::Limited => Symbology::DataBarLimited,
            Self::Expanded => Symbology::DataBarExpanded,
        }
    }

    fn characters(self, side: Side) -> &'static CharacterSet {
        match (self, side) {
            (Self::Omni, Side::Before) => &omni::OUTSIDE,
            (Self::Omni, Side::After) => &omni::INSIDE,
            (Self::Limited, _) => &limited::CHARACTERS,
            (Self::Expanded, _) => &expanded::CHARACTERS,
        }
    }
}

/// A side of a finder, in the finder's own direction: towards its two narrow elements.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Before,
    After,
}

/// A finder pattern as it lies on a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Finder {
    pub form: Form,
    /// Its index in the form's table.
    pub value: u8,
    /// Whether its own direction is against the line's.
    pub backwards: bool,
    pub starts_dark: bool,
    widths: [u8; MAX_ELEMENTS],
}

impl Finder {
    /// Its elements in modules, in its own direction.
    pub fn widths(&self) -> &[u8] {
        &self.widths[..if self.form == Form::Limited { MAX_ELEMENTS } else { 5 }]
    }

    /// Its whole width.
    pub fn modules(&self) -> f32 {
        self.widths().iter().sum::<u8>().into()
    }
}

/// A character and its finder, on one line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sighting {
    pub finder: Finder,
    pub side: Side,
    pub character: Character,
    pub quality: Quality,
    /// Whether the finder's other character was read too.
    pub is_paired: bool,
    /// The index of the edge at which the finder begins.
    pub origin: usize,
    /// The width of a module in the finder, in the unit of those edges.
    pub module: f32,
}

impl Sighting {
    /// The index of the edge `count` edges after the finder's first, in the finder's direction.
    pub fn edge(&self, count: isize) -> Option<usize> {
        self.origin.checked_add_signed(if self.finder.backwards { -count } else { count })
    }

    /// Counted as for [`edge`](Self::edge): the finder's far edge, the edge that it shares with the
    /// character, and the character's far edge.
    pub fn bounds(&self) -> [isize; 3] {
        let [finder, character] =
            [self.finder.widths(), self.character.widths()].map(|widths| widths.len() as isize);
        match self.side {
            Side::Before => [finder, 0, -character],
            Side::After => [0, finder, finder + character],
        }
    }

    /// The places of its [`bounds`](Self::bounds) among `edges`.
    pub fn places(&self, edges: &[f32]) -> [f32; 3] {
        self.bounds().map(|count| self.edge(count).map_or(0.0, |edge| edges[edge]))
    }

    /// How much too wide the dark one of the finder's two narrow elements is, in modules.
    pub fn dark_spread(&self, edges: &[f32]) -> f32 {
        let last = self.finder.widths().len() as isize;
        let [start, middle, end] =
            [2, 1, 0].map(|back| self.edge(last - back).map_or(0.0, |edge| edges[edge]));
        let first = 2.0 * (middle - start) / (end - start) - 1.0;
        if self.finder.starts_dark == (last % 2 == 0) { first } else { -first }
    }

    /// The three runs beyond the character, in modules. One that the line does not reach is `None`.
    pub fn beyond(&self, edges: &[f32]) -> [Option<f32>; 3] {
        let ([_, near, far], [.., last]) = (self.places(edges), self.bounds());
        let module = (far - near).abs() / self.finder.form.characters(self.side).modules as f32;
        let place = |runs: isize| edges.get(self.edge(last + runs * last.signum())?);
        [0, 1, 2].map(|run| Some((place(run + 1)? - place(run)?).abs() / module))
    }
}

/// Shows `visit` every character that lies beside a finder of one of `forms`. `edges` are where the
/// runs begin, and last where the final one ends.
pub(super) fn find(edges: &[f32], first_is_dark: bool, forms: &[Form], visit: impl FnMut(Sighting)) {
    find_clear(edges, first_is_dark, forms, MAX_EDGE_ERROR, visit);
}

/// The same, but for characters that are alone beside their finder and have more than `max_lone_error`.
pub(super) fn find_clear(
    edges: &[f32],
    first_is_dark: bool,
    forms: &[Form],
    max_lone_error: f32,
    mut visit: impl FnMut(Sighting),
) {
    let view =
        |origin: usize, backwards: bool| View { edges, origin, backwards, first_is_dark, max_lone_error };
    for (first, near) in edges.array_windows::<6>().enumerate() {
        if near[3] - near[1] > MIN_WIDE_TO_NARROW * (near[5] - near[3]) {
            view(first, false).match_wide_finder(forms, &mut visit);
        }
        if near[4] - near[2] > MIN_WIDE_TO_NARROW * (near[2] - near[0]) {
            view(first + 5, true).match_wide_finder(forms, &mut visit);
        }
    }
    if !forms.contains(&Form::Limited) {
        return;
    }
    const RUNS: usize = MAX_ELEMENTS;
    let ratio = limited::CHARACTERS.modules as f32 / limited::CHECK_MODULES as f32;
    for (first, near) in edges.array_windows::<{ 3 * RUNS + 1 }>().enumerate() {
        let [before, finder, after] = [0, 1, 2].map(|part| near[(part + 1) * RUNS] - near[part * RUNS]);
        if LIMITED_WIDTH.contains(&((before + finder + after) / ((1.0 + 2.0 * ratio) * finder)))
            & (lesser(before, after) * MAX_MODULE_CHANGE > ratio * finder)
        {
            view(first + RUNS, false).match_limited_finder(&mut visit);
            view(first + 2 * RUNS, true).match_limited_finder(&mut visit);
        }
    }
}

fn is_near(a: f32, b: f32, factor: f32) -> bool {
    (a < factor * b) & (b < factor * a)
}

/// A line's edges, seen from the first edge of a supposed finder and in its direction.
struct View<'a> {
    edges: &'a [f32],
    origin: usize,
    backwards: bool,
    first_is_dark: bool,
    max_lone_error: f32,
}

impl View<'_> {
    /// The distance to the edge `count` edges on. The ends of the line are no edges.
    fn at(&self, count: isize) -> Option<f32> {
        let index = self.origin.checked_add_signed(if self.backwards { -count } else { count })?;
        let distance = (1..self.edges.len() - 1)
            .contains(&index)
            .then(|| self.edges[index] - self.edges[self.origin])?;
        Some(if self.backwards { -distance } else { distance })
    }

    /// The distances to the first `N` edges.
    #[inline(always)]
    fn places<const N: usize>(&self) -> Option<[f32; N]> {
        let (inner, origin) = (self.edges.get(1..self.edges.len() - 1)?, self.edges[self.origin]);
        let mut places: [f32; N] = if self.backwards {
            let mut places = *inner.get(..self.origin)?.last_chunk()?;
            places.reverse();
            places
        } else {
            *inner.get(self.origin.checked_sub(1)?..)?.first_chunk()?
        };
        places.iter_mut().for_each(|place| *place = (*place - origin).abs());
        Some(places)
    }

    fn finder(&self, form: Form, value: u8, pattern: &[u8]) -> Finder {
        let mut widths = [0; MAX_ELEMENTS];
        widths[..pattern.len()].copy_from_slice(pattern);
        let first_run = self.origin - usize::from(self.backwards);
        let starts_dark = self.first_is_dark == first_run.is_multiple_of(2);
        Finder { form, value, backwards: self.backwards, starts_dark, widths }
    }

    fn match_wide_finder(&self, forms: &[Form], visit: &mut impl FnMut(Sighting)) {
        let Some([_, a, b, c, d, e]) = self.places() else { return };
        // The first four elements of every finder are 14 modules wide.
        let module = d / 14.0;
        if !NARROW_PAIR.contains(&((e - c) / module)) {
            return;
        }
        let measures = [b / module, (c - a) / module];
        let squared_error = |pattern: &[u8; 5]| {
            (measures[0] - f32::from(pattern[0] + pattern[1])).powi(2)
                + (measures[1] - f32::from(pattern[1] + pattern[2])).powi(2)
        };
        for (form, table) in [(Form::Omni, &omni::FINDERS[..]), (Form::Expanded, &expanded::FINDERS[..])] {
            let nearest = table.iter().map(squared_error).zip(0..).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((error, value)) = nearest
                && error < MAX_FINDER_ERROR * MAX_FINDER_ERROR
                && forms.contains(&form)
            {
                self.match_characters(self.finder(form, value, &table[usize::from(value)]), module, visit);
            }
        }
    }

    fn match_limited_finder(&self, visit: &mut impl FnMut(Sighting)) {
        let Some(mut places) = self.places::<{ check_patterns::EDGES }>() else { return };
        let [.., before_last_two, _, width] = places;
        let module = width / limited::CHECK_MODULES as f32;
        let narrowest = places.array_windows().map(|[start, _, end]| end - start).fold(f32::MAX, lesser);
        if !is_near(width - before_last_two, 2.0 * module, MAX_MODULE_CHANGE)
            | (narrowest < MIN_PAIR * module)
        {
            return;
        }
        places.iter_mut().for_each(|place| *place /= module);
        let max_scatter = (MAX_ELEMENTS - 1) as f32 * MAX_EDGE_ERROR.powi(2);
        if let Some(nearest) =
            check_patterns::nearest(&places, SPREAD_COST, max_scatter + SPREAD_COST * MAX_SPREAD.powi(2))
            && nearest.scatter <= max_scatter
            && nearest.spread.abs() <= MAX_SPREAD
            && nearest.lead >= MIN_CLARITY
        {
            self.match_characters(self.finder(Form::Limited, nearest.value, &nearest.widths), module, visit);
        }
    }

    fn match_characters(&self, finder: Finder, module: f32, visit: &mut impl FnMut(Sighting)) {
        // Rounding is cheap, and shows that most chance characters need not be looked up.
        let (before, after) =
            (self.character(&finder, module, Side::Before), self.character(&finder, module, Side::After));
        let look_up = |rounded: Option<Rounded>, may_be_paired: bool| {
            rounded
                .filter(|rounded| may_be_paired || rounded.error <= CLEAR_ROUGH_EXCESS * self.max_lone_error)?
                .nearest()
        };
        let before = look_up(before, after.is_some());
        let after = look_up(after, before.is_some());
        let is_paired = before.is_some() && after.is_some();
        for (side, read) in [(Side::Before, before), (Side::After, after)] {
            if let Some((character, quality)) = read
                && (is_paired || quality.error <= self.max_lone_error)
            {
                visit(Sighting { finder, side, character, quality, is_paired, origin: self.origin, module });
            }
        }
    }

    fn character(&self, finder: &Finder, finder_module: f32, side: Side) -> Option<Rounded> {
        let set = finder.form.characters(side);
        let (runs, modules) = (set.elements as isize, set.modules as f32);
        let finder_runs = finder.widths().len() as isize;
        // Elements count towards the finder, but for the second character of DataBar Limited.
        let (first, step, is_outwards) = match (side, finder.form) {
            (Side::Before, _) => (-runs, 1, false),
            (Side::After, Form::Limited) => (finder_runs, 1, true),
            (Side::After, _) => (finder_runs + runs, -1, false),
        };
        let start = self.at(first)?;
        let module = (self.at(first + step * runs)? - start).abs() / modules;
        if !is_near(module, finder_module, MAX_MODULE_CHANGE) {
            return None;
        }
        // Where the module changes from the finder to the character, it does so within it too.
        let apart = (modules + finder.modules()) / 2.0;
        let change = finder_module / module - 1.0;
        let growth = change * if change > 0.0 { AWAY_FROM_CREST } else { TOWARDS_CREST }
            / if is_outwards { -apart } else { apart };
        let mut places = [0.0; MAX_ELEMENTS + 1];
        for (edge, place) in (0..=runs).zip(&mut places) {
            let even = (self.at(first + step * edge)? - start).abs() / module;
            *place = even + growth / 2.0 * even * (modules - even);
        }
        Some(Rounded::new(&places, set)).filter(|rounded| rounded.error <= ROUGH_EXCESS * MAX_EDGE_ERROR)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The left half of the symbol for 0000000123456, between a guard and the next character.
    const HALF: [u8; 25] = [9, 1, 1, 1, 1, 1, 2, 1, 8, 1, 3, 1, 9, 1, 1, 7, 2, 1, 1, 1, 1, 1, 1, 2, 1];

    fn edges(place: impl Fn(usize, f32) -> f32) -> Vec<f32> {
        let sums = HALF.iter().scan(0.0, |sum, &width| Some(std::mem::replace(sum, *sum + f32::from(width))));
        sums.enumerate().map(|(edge, modules)| 3.0 * place(edge, modules)).collect()
    }

    fn read(edges: &[f32]) -> Vec<(u8, Side, u32)> {
        let mut read = Vec::new();
        find(edges, false, &[Form::Omni], |seen| {
            read.push((seen.finder.value, seen.side, seen.character.value))
        });
        read
    }

    const BOTH: [(u8, Side, u32); 2] = [(3, Side::Before, 0), (3, Side::After, 0)];

    #[test]
    fn a_half_is_read_in_either_direction() {
        let forwards = edges(|_, place| place);
        assert_eq!(read(&forwards), BOTH);
        assert_eq!(read(&forwards.iter().rev().map(|place| 200.0 - place).collect::<Vec<_>>()), BOTH);
    }

    #[test]
    fn ink_spread_and_a_changing_module_are_allowed_for() {
        for spread in [-0.6, -0.3, 0.3, 0.6] {
            assert_eq!(read(&edges(|edge, place| place + spread * (edge % 2) as f32)), BOTH, "{spread}");
        }
        assert_eq!(read(&edges(|_, place| place + 0.004 * place * place)), BOTH);
    }

    #[test]
    fn one_edge_past_the_half_is_mended() {
        assert_eq!(read(&edges(|edge, place| if edge == 8 { place + 0.6 } else { place })), BOTH);
    }
}
