//! A reader's progress along a row of runs, and the ways of matching that all readers share.

use std::borrow::Cow;

use guardbar_codes::Role;

use crate::Reason;
use crate::lanes::{self, Half, greater, lesser};

/// A character may be this much wider or narrower than the one before. Perspective and cans
/// change the module by far less; a lost or extra bar changes it by more.
pub(super) const MAX_WIDTH_CHANGE: f32 = 1.3;
/// A guard is short, so the width that it predicts for the first character is rough.
pub(super) const MAX_FIRST_WIDTH_CHANGE: f32 = 1.45;
/// The most squared distance, in modules, between widths and their pattern. Neighbouring
/// patterns lie 1.5 apart.
const MAX_DISTANCE: f32 = 0.62;
/// All bars being wider and all spaces narrower is what ink spread does, so it counts this much.
const SPREAD_WEIGHT: f32 = 0.5;
/// Each character moves the estimate of ink spread this share of the way to its own.
const SPREAD_RATE: f32 = 0.35;
/// Bars that are too wide or thin by more modules than this leave nothing of the narrow elements.
const MAX_SPREAD: f32 = 0.85;
/// Below this clarity two characters fit about equally well.
const MIN_CLARITY: f32 = 0.12;
/// The least clarity of a character of two widths.
pub(super) const MIN_WIDTH_GAP: f32 = 2.0 * MIN_CLARITY;
/// The standards allow wide elements of 2 to 3 times the narrow ones. Blur stretches both ends, and
/// some label programs go up to 5.
const WIDE_RATIO: std::ops::Range<f32> = 1.5..6.0;
/// A bar with a space of a start guard may be off by this share of the mean of such pairs.
pub(super) const START_TOLERANCE: f32 = 0.21;
/// The distance of a pattern that is not there.
const FAR: f32 = f32::MAX / 4.0;
/// The longest pattern: a pair of ITF digits.
const MAX_ELEMENTS: usize = 10;

/// The widths of a line's runs, in one direction.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Row<'a> {
    /// With a run of no width added at each end, so that a bar at the border has a neighbour.
    pub widths: &'a [f32],
    /// Whether the line begins, and ends, at the picture's border.
    pub at_border: [bool; 2],
}

impl Row<'_> {
    /// Whether `run` is the line's first, and begins at the border.
    pub fn begins_at_border(&self, run: usize) -> bool {
        run <= 1 && self.at_border[0]
    }

    /// Whether `run` is the line's last, and ends at the border.
    pub fn ends_at_border(&self, run: usize) -> bool {
        run + 2 >= self.widths.len() && self.at_border[1]
    }
}

/// The blank margin that a symbol needs, in modules.
#[derive(Debug, Clone, Copy)]
pub(crate) struct QuietZone {
    pub usual: f32,
    /// When it reaches the picture's border, as it does in a tight crop.
    pub at_border: f32,
}

/// The patterns of `N` widths that a character may have, also by column for matching all at once. There is
/// room for `V`, which is a multiple of four.
pub(crate) struct Table<const N: usize, const V: usize> {
    patterns: [[u8; N]; V],
    columns: [[f32; V]; N],
    /// The [`square`](Self::square) of each pattern.
    squares: [f32; V],
}

impl<const N: usize, const V: usize> Table<N, V> {
    /// How much of the squared alternating sum of some widths is ink spread that does not count.
    const DISCOUNT: f32 = (1.0 - SPREAD_WEIGHT) / N as f32;

    pub const fn new(given: &[[u8; N]]) -> Self {
        assert!(V.is_multiple_of(4));
        let (mut patterns, mut columns, mut squares, mut value) = ([[0; N]; V], [[0.0; V]; N], [FAR; V], 0);
        while value < given.len() {
            patterns[value] = given[value];
            let (mut widths, mut run) = ([0.0; N], 0);
            while run < N {
                widths[run] = patterns[value][run] as f32;
                columns[run][value] = widths[run];
                run += 1;
            }
            squares[value] = Self::square(widths);
            value += 1;
        }
        Self { patterns, columns, squares }
    }

    /// The pattern that is nearest to `widths`, its squared distance, and that of the next nearest.
    #[inline(always)]
    fn nearest(&self, widths: [f32; N]) -> Option<(usize, f32, f32)> {
        // The squared distance, multiplied out: the part that joins widths and patterns is linear.
        let (own, lean) = (Self::square(widths), Self::DISCOUNT * alternating_sum(widths));
        let (mut least, mut second, mut firsts) = (Half::splat(FAR), Half::splat(FAR), Half::ZERO);
        for (four, &squares) in self.squares.as_chunks::<4>().0.iter().enumerate() {
            let mut distances = Half::from(squares) + own;
            for (run, column) in self.columns.iter().enumerate() {
                let weight = 2.0 * (if run % 2 == 0 { lean } else { -lean } - widths[run]);
                distances += weight * Half::from(column.as_chunks::<4>().0[four]);
            }
            firsts = distances.simd_lt(least).select(Half::splat(4.0 * four as i32 as f32), firsts);
            (least, second) = (least.fast_min(distances), second.fast_min(least.fast_max(distances)));
        }
        let distance = lanes::fold_half(least, Half::fast_min);
        let is_least = least.simd_eq(Half::splat(distance));
        let lane =
            Some(is_least.to_bitmask()).filter(|lanes| lanes.is_power_of_two())?.trailing_zeros() as usize;
        let value = lanes::nearest(firsts.to_array()[lane]) as usize + lane;
        Some((
            value,
            greater(distance, 0.0),
            lanes::fold_half(is_least.select(second, least), Half::fast_min),
        ))
    }

    /// The squared length of `widths`, in which ink spread counts less.
    #[inline(always)]
    const fn square(widths: [f32; N]) -> f32 {
        let alternating = alternating_sum(widths);
        let (mut square, mut run) = (-Self::DISCOUNT * alternating * alternating, 0);
        while run < N {
            square += widths[run] * widths[run];
            run += 1;
        }
        square
    }
}

/// The first width, less the second, plus the third, and so on.
#[inline(always)]
const fn alternating_sum<const N: usize>(widths: [f32; N]) -> f32 {
    let (mut sum, mut run) = (0.0, N);
    while run > 0 {
        run -= 1;
        sum = widths[run] - sum;
    }
    sum
}

/// The ink spread to expect when a start shows this much, in modules. Blur alone makes it show a
/// little, which the other bars do not share.
fn first_spread(shown: f32) -> f32 {
    const BY_BLUR: f32 = 0.2;
    shown - (shown / 2.0).clamp(-BY_BLUR, BY_BLUR)
}

/// One guard or character that was matched.
#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub role: Role,
    /// The index of its first run.
    pub first: usize,
    /// Its index in the symbology's table.
    pub value: u8,
    /// Its name, where that is not simply the value.
    pub label: Option<Cow<'static, str>>,
    pub set: Option<char>,
    pub module: f32,
    /// The distance from its pattern, in modules.
    pub error: f32,
    /// The walk's clarity up to and including this step.
    pub clarity: f32,
    pattern: [u8; MAX_ELEMENTS],
    elements: usize,
}

impl Step {
    pub fn pattern(&self) -> &[u8] {
        &self.pattern[..self.elements]
    }

    /// Makes it a guard called `label`.
    pub(super) fn name(&mut self, label: &'static str) {
        (self.role, self.label) = (Role::Guard, Some(label.into()));
    }
}

/// One attempt to read a symbol that begins at a given run.
#[derive(Debug)]
pub(crate) struct Walk<'a> {
    pub row: Row<'a>,
    /// The first bar.
    pub start: usize,
    /// The next run to read.
    pub at: usize,
    /// The runs last looked at: after a failure, the offending ones.
    pub focus: std::ops::Range<usize>,
    pub steps: &'a mut Vec<Step>,
    /// The current width of a module, in samples.
    pub module: f32,
    /// The least clarity of any character: 1 for a perfect match, 0 for a tie with another.
    pub clarity: f32,
    /// How much too wide bars are, in modules.
    spread: f32,
    /// The width of a wide element in modules, once a character of two widths has been matched.
    pub wide: f32,
    /// The widest gap between two characters so far, in modules.
    gap: Option<f32>,
}

/// A character of narrow and wide elements, before it is looked up.
#[derive(Debug, Clone, Copy)]
pub(super) struct NarrowWide<const N: usize> {
    /// 1 for narrow and 3 for wide, as in the tables.
    pub pattern: [u8; N],
    pub narrow: f32,
    pub wide: f32,
    /// The gap between the widest narrow and the narrowest wide, as a share of `wide - narrow`.
    pub clarity: f32,
}

impl<const N: usize> NarrowWide<N> {
    /// Calls the widest few of `widths` wide: as many of `counts` as leaves the greatest gap.
    pub fn sort(widths: [f32; N], counts: &[usize]) -> Result<Self, Reason> {
        // For so few, exchanges without branches are the quickest sort.
        let mut sorted = widths;
        for end in 1..N {
            for at in (0..end).rev() {
                (sorted[at], sorted[at + 1]) =
                    (greater(sorted[at], sorted[at + 1]), lesser(sorted[at], sorted[at + 1]));
            }
        }
        let gap = |count: usize| sorted[count - 1] - sorted[count];
        let count = counts.iter().copied().max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(1);
        let mean = |widths: &[f32]| widths.iter().sum::<f32>() / widths.len() as f32;
        let (wide, narrow) = (mean(&sorted[..count]), mean(&sorted[count..]));
        let clarity = gap(count) / (wide - narrow);
        let even = sorted[0] - sorted[count - 1] < wide - narrow
            && sorted[count] - sorted[N - 1] < 1.2 * (wide - narrow);
        if !(even && clarity > MIN_WIDTH_GAP) {
            return Err(Reason::Pattern);
        }
        Ok(Self {
            pattern: std::array::from_fn(|run| if widths[run] > sorted[count] { 3 } else { 1 }),
            narrow,
            wide,
            clarity,
        })
    }

    /// Its index in `table`.
    pub fn look_up(&self, table: &[[u8; N]]) -> Result<u8, Reason> {
        table
            .iter()
            .position(|pattern| *pattern == self.pattern)
            .map(|index| index as u8)
            .ok_or(Reason::Pattern)
    }
}

impl<'a> Walk<'a> {
    pub fn new(row: Row<'a>, start: usize, steps: &'a mut Vec<Step>) -> Self {
        steps.clear();
        Self {
            row,
            start,
            at: start,
            focus: start..start,
            steps,
            module: 0.0,
            clarity: 1.0,
            spread: 0.0,
            wide: 0.0,
            gap: None,
        }
    }

    /// The pattern of each character that was matched but the guards, as its index in the symbology's table.
    pub fn shapes(&self) -> Vec<u8> {
        self.steps.iter().filter(|step| step.role != Role::Guard).map(|step| step.value).collect()
    }

    /// The widths of the next `N` runs.
    #[inline(always)]
    pub(super) fn peek<const N: usize>(&mut self) -> Result<[f32; N], Reason> {
        let real = &self.row.widths[..self.row.widths.len() - 1];
        self.focus = self.at..real.len().min(self.at + N);
        real.get(self.at..).and_then(<[f32]>::first_chunk).copied().ok_or(Reason::LineEnds)
    }

    /// 1 if the run `offset` ahead is a bar, and -1 if it is a space.
    #[inline(always)]
    fn sign(&self, offset: usize) -> f32 {
        if (self.at + offset - self.start).is_multiple_of(2) { 1.0 } else { -1.0 }
    }

    /// Demands a quiet zone before the first bar.
    #[inline(always)]
    pub(super) fn quiet_before(&mut self, zone: QuietZone) -> Result<(), Reason> {
        self.quiet(self.start - 1, zone, self.row.begins_at_border(self.start - 1))
    }

    /// Demands a quiet zone in the run `offset` ahead.
    pub(super) fn quiet_ahead(&mut self, offset: usize, zone: QuietZone) -> Result<(), Reason> {
        let run = self.at + offset;
        self.quiet(run, zone, self.row.ends_at_border(run))
    }

    #[inline(always)]
    fn quiet(&mut self, run: usize, zone: QuietZone, at_border: bool) -> Result<(), Reason> {
        self.focus = run..run + 1;
        let needed = if at_border { zone.at_border } else { zone.usual };
        if self.row.widths[run] >= needed * self.module { Ok(()) } else { Err(Reason::QuietZone) }
    }

    /// Matches a guard of `N` single modules. The first guard sets the module width.
    #[inline(always)]
    pub(super) fn even_guard<const N: usize>(&mut self, label: &'static str) -> Result<(), Reason> {
        // Blur moves the outer edges of a guard a long way; a wrong element is off by a whole module.
        const TOLERANCE: f32 = 0.42;
        let widths = self.peek::<N>()?;
        // A bar with a space is two modules whatever the ink spread.
        let pairs = widths.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
        let own = pairs.clone().sum::<f32>() / (N - 1) as f32;
        let first = self.steps.is_empty();
        let module = if first { own } else { self.module };
        let error = pairs.fold(0.0, |worst, width| greater((width / module - 1.0).abs(), worst));
        let spread = self.sign(0) * (widths[0] + widths[2] - 2.0 * widths[1]) / (4.0 * module);
        if error > if first { START_TOLERANCE } else { TOLERANCE } || spread.abs() > MAX_SPREAD {
            return Err(Reason::Guard);
        }
        if first {
            (self.module, self.spread) = (module, first_spread(spread));
        }
        self.accept(Role::Guard, 0, &[1; N], error).name(label);
        Ok(())
    }

    /// Takes the ink spread from a `bar` and a `space` of the start that are both one module wide.
    pub(super) fn expect_spread(&mut self, bar: f32, space: f32) {
        self.spread = first_spread((bar - space) / (2.0 * self.module));
    }

    /// Matches a character of `N` runs and `modules` modules to the nearest pattern of `table`.
    #[inline(always)]
    pub(super) fn modular<const N: usize, const V: usize>(
        &mut self,
        modules: f32,
        table: &Table<N, V>,
    ) -> Result<&mut Step, Reason> {
        let widths = self.peek::<N>()?;
        let module = widths.iter().sum::<f32>() / modules;
        self.check_module(module)?;
        let measured: [f32; N] =
            std::array::from_fn(|run| widths[run] / module - self.sign(run) * self.spread);
        let (value, distance, second) = table.nearest(measured).ok_or(Reason::Pattern)?;
        if distance > MAX_DISTANCE * N as f32 / 4.0 {
            return Err(Reason::Pattern);
        }
        let spread = (alternating_sum(measured)
            - alternating_sum::<N>(std::array::from_fn(|run| table.columns[run][value])))
            / N as f32;

        let clarity = 1.0 - 2.0 * distance / (second + distance);
        if clarity < MIN_CLARITY {
            return Err(Reason::Pattern);
        }
        self.spread += SPREAD_RATE * self.sign(0) * spread;
        (self.module, self.clarity) = (module, lesser(clarity, self.clarity));
        Ok(self.accept(Role::Data, value as u8, &table.patterns[value], distance.sqrt()))
    }

    /// Matches a character of `N` runs, of which one of `counts` are wide, to a pattern of `table`.
    pub(super) fn two_widths<const N: usize>(
        &mut self,
        counts: &[usize],
        table: &[[u8; N]],
    ) -> Result<&mut Step, Reason> {
        let widths = self.peek::<N>()?;
        let narrowest = |parity: usize| widths.iter().skip(parity).step_by(2).copied().fold(f32::MAX, lesser);
        // Every such character has a narrow bar and a narrow space; their difference is ink spread.
        let spread = if self.steps.is_empty() {
            (narrowest(0) - narrowest(1)) / 2.0
        } else {
            self.spread * self.module
        };
        let sort = |spread: f32| {
            NarrowWide::sort(std::array::from_fn(|run| widths[run] - self.sign(run) * spread), counts)
        };
        let rough = sort(spread)?;
        let value = rough.look_up(table)?;
        // Once it is known which are narrow, their means measure the spread better.
        let mean_narrow = |parity: usize| {
            let narrow = (parity..N).step_by(2).filter(|&run| rough.pattern[run] == 1);
            narrow.clone().map(|run| widths[run]).sum::<f32>() / narrow.count() as f32
        };
        let own_spread = (mean_narrow(0) - mean_narrow(1)) / 2.0;
        let spread =
            if self.steps.is_empty() { own_spread } else { spread + SPREAD_RATE * (own_spread - spread) };
        let sorted = sort(spread).ok().filter(|sorted| sorted.pattern == rough.pattern).unwrap_or(rough);
        self.take_narrow_wide(sorted.narrow, sorted.wide, sorted.clarity)?;
        self.spread = spread / self.module;
        Ok(self.accept(Role::Data, value, &sorted.pattern, (1.0 - sorted.clarity) / 2.0))
    }

    /// Checks the narrow and wide widths of a character, and takes the narrow as the module.
    pub(super) fn take_narrow_wide(&mut self, narrow: f32, wide: f32, clarity: f32) -> Result<(), Reason> {
        if !WIDE_RATIO.contains(&(wide / narrow)) {
            return Err(Reason::Pattern);
        }
        // Narrow elements alone measure the module roughly, so it moves only half-way.
        let module = if self.steps.is_empty() { narrow } else { (narrow + self.module) / 2.0 };
        self.check_module(module)?;
        (self.module, self.clarity, self.wide) = (module, lesser(clarity, self.clarity), wide / narrow);
        Ok(())
    }

    #[inline(always)]
    fn check_module(&self, module: f32) -> Result<(), Reason> {
        let limit = match self.steps.len() {
            0 => return Ok(()),
            1 => MAX_FIRST_WIDTH_CHANGE,
            _ => MAX_WIDTH_CHANGE,
        };
        if module < self.module * limit && self.module < module * limit { Ok(()) } else { Err(Reason::Width) }
    }

    /// Steps over the space between two characters of Code 39 or Codabar.
    pub(super) fn character_gap(&mut self) -> Result<(), Reason> {
        // Printers mostly use one module, and the standard allows 5.3...
        const MAX_GAP: f32 = 7.0;
        // ...but a gap beyond this must be about as wide as those before it, or something covers a bar.
        const USUAL_GAP: f32 = 4.0;
        const MAX_GROWTH: f32 = 1.3;
        let gap = self.peek::<1>()?[0] / self.module;
        if gap > self.gap.map_or(MAX_GAP, |before| (MAX_GROWTH * before).clamp(USUAL_GAP, MAX_GAP)) {
            return Err(Reason::Width);
        }
        self.gap = Some(self.gap.map_or(gap, |before| greater(before, gap)));
        self.at += 1;
        Ok(())
    }

    /// Records a match and moves past it.
    #[inline(always)]
    pub(super) fn accept(&mut self, role: Role, value: u8, widths: &[u8], error: f32) -> &mut Step {
        let (mut pattern, elements) = ([0; MAX_ELEMENTS], widths.len());
        pattern[..elements].copy_from_slice(widths);
        let (first, module, clarity) = (self.at, self.module, self.clarity);
        self.at += elements;
        self.steps.push_mut(Step {
            role,
            first,
            value,
            label: None,
            set: None,
            module,
            error,
            clarity,
            pattern,
            elements,
        })
    }

    /// Adds one more bar, of `modules` modules, to the last step.
    pub(super) fn closing_bar(&mut self, modules: u8) -> Result<(), Reason> {
        // Wide enough for ink spread and blur, too narrow for the next width up or down.
        const TOLERANCE: f32 = 0.8;
        let [bar] = self.peek()?;
        let excess = bar / self.module - self.spread - f32::from(modules);
        // The border may have cut it.
        if excess > TOLERANCE || excess < -TOLERANCE && !self.row.ends_at_border(self.at) {
            return Err(Reason::Guard);
        }
        if let Some(step) = self.steps.last_mut() {
            step.pattern[step.elements] = modules;
            step.elements += 1;
        }
        self.at += 1;
        Ok(())
    }

    /// Fails for `reason`, blaming the steps in `steps`.
    pub fn blame<T>(&mut self, steps: std::ops::Range<usize>, reason: Reason) -> Result<T, Reason> {
        let last = &self.steps[steps.end - 1];
        self.focus = self.steps[steps.start].first..last.first + last.elements;
        Err(reason)
    }

    /// The table indices of the steps in `steps`.
    pub(super) fn values(&self, steps: std::ops::Range<usize>) -> Vec<u8> {
        self.steps[steps].iter().map(|step| step.value).collect()
    }
}
