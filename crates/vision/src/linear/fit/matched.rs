//! Scores geometries of a symbol against a window, each with the best of all digits.
//!
//! The squared error between the profile and a row of blurred bars splits into a term for each
//! module, which is one look-up in the filtered data, and terms between modules, which depend on
//! the digits alone and are tabled. Costs are 16-bit whole numbers, so sixteen geometries share
//! each instruction.

use super::layout::{Layout, MAX_MODULES, Shapes, Slot};
use super::lighting::Lighting;
use super::tables::{COST_UNITS, Cost, SMOOTHING, Tables};
use super::terms::{BASIS_UNITS, QUIET, Terms};
use super::trellis::Trellis;
use super::window::{LEAD, SAMPLES, SAMPLES_PER_MODULE, Window, smoothed};
use crate::lanes::{self, lesser};
use crate::linear::readers::ean::{DIGIT_MODULES, SHAPES};

/// The filtered data is tabled this finely, so that the nearest entry will do.
const ENTRIES_PER_SAMPLE: usize = 4;
const ENTRIES_PER_MODULE: f32 = SAMPLES_PER_MODULE * ENTRIES_PER_SAMPLE as f32;
const ENTRIES: usize = 1024;
/// Places have this many bits below the entry, which fills 15 bits.
const PLACE_BITS: u32 = 5;
/// Ink beyond this is a flaw of the lighting's estimate. The limit keeps a digit's cost in 16 bits.
const MAX_INK: f32 = 2.0;
/// Geometries that are scored at once.
const BATCH: usize = 16;

/// One cost for each geometry of a batch.
type Costs = [Cost; BATCH];

/// A window's data, filtered so that a module is judged by one look-up.
pub(super) struct Matched {
    pub layout: &'static Layout,
    tables: &'static Tables,
    /// At each place what inking a module saves, and in the upper half the squared ink, so that
    /// one load fetches both.
    entries: [u32; ENTRIES],
}

/// What the data say under a batch of geometries.
struct LookedUp {
    /// What inking each module saves, quiet zones included.
    savings: [Costs; MAX_MODULES + 2 * QUIET],
    squares: [i32; BATCH],
}

impl Matched {
    pub fn new(window: &Window, tables: &'static Tables, lighting: Lighting) -> Self {
        let ink = smoothed(&lighting.ink(window, tables).map(|ink| lesser(ink, MAX_INK)), SMOOTHING);
        let correlation = smoothed(&ink, Tables::pulse(tables.blur));
        let squares = smoothed(&ink.iter().map(|ink| ink * ink).collect::<Vec<_>>(), SMOOTHING);
        let mut entries = [0; ENTRIES];
        for (x, entries) in
            entries.as_chunks_mut::<ENTRIES_PER_SAMPLE>().0.iter_mut().take(SAMPLES - 1).enumerate()
        {
            *entries = std::array::from_fn(|step| {
                let between = |values: &[f32]| {
                    values[x]
                        + (values[x + 1] - values[x]) * ((step as f32 + 0.5) / ENTRIES_PER_SAMPLE as f32)
                };
                lanes::nearest(2.0 * COST_UNITS * between(&correlation))
                    | lanes::nearest(COST_UNITS * between(&squares)) << Cost::BITS
            });
        }
        Self { layout: window.layout(), tables, entries }
    }

    /// For each geometry, the share of the ink's variance that its best digits explain.
    pub fn explained(&self, geometries: &[Terms]) -> Vec<f32> {
        let energy = COST_UNITS * self.tables.variance * self.layout.modules as f32;
        let mut shares = Vec::with_capacity(geometries.len());
        for batch in geometries.chunks(BATCH) {
            let costs = least_costs(self, &look_up(self, batch));
            shares.extend(costs[..batch.len()].iter().map(|&cost| 1.0 - cost as f32 / energy));
        }
        shares
    }

    /// The digits that suit one geometry best.
    pub fn best_shapes(&self, terms: Terms) -> Shapes {
        let looked_up = look_up(self, &[terms]);
        let mut trellis = Trellis::new(self.layout);
        for (digit, slot) in self.layout.slots.iter().enumerate() {
            let mut costs = [[0; BATCH]; SHAPES.len()];
            add_own_costs(&mut costs, slot, &self.tables.single[digit], &looked_up);
            for (single, costs) in trellis.single[digit].iter_mut().zip(&costs[..slot.shapes]) {
                *single = costs[0].into();
            }
            if slot.follows_digit {
                for (row, costs) in
                    trellis.pair[digit].iter_mut().zip(&self.tables.pair[usize::from(slot.starts_with_bar)])
                {
                    row[..SHAPES.len()].copy_from_slice(&costs.map(f32::from));
                }
            }
        }
        trellis.best()
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn look_up(matched: &Matched, batch: &[Terms]) -> LookedUp {
    const PLACES_PER_MODULE: f32 = ENTRIES_PER_MODULE * (1 << PLACE_BITS) as f32;
    // Only the upper 16 bits of a term times its shape are kept.
    const TERM_UNITS: f32 = PLACES_PER_MODULE * 65536.0 / BASIS_UNITS;
    // The middle of the first module, plus what dropping the products' lower bits takes off on average.
    const FIRST_PLACE: f32 =
        (LEAD as f32 / SAMPLES_PER_MODULE + 0.5 - QUIET as f32) * PLACES_PER_MODULE + 2.0;
    let mut terms = [[0_i16; BATCH]; 6];
    for (lane, geometry) in batch.iter().enumerate() {
        terms
            .iter_mut()
            .zip(geometry)
            .for_each(|(terms, term)| terms[lane] = (term * TERM_UNITS).round_ties_even() as i16);
    }
    let bases = &matched.tables.bases;
    let mut places = [[0_u16; BATCH]; MAX_MODULES + 2 * QUIET];
    for (index, (places, basis)) in places.iter_mut().zip(bases).enumerate() {
        let mut place = [FIRST_PLACE as i16 + PLACES_PER_MODULE as i16 * index as i16; BATCH];
        for (terms, &shape) in terms.iter().zip(basis) {
            for lane in 0..BATCH {
                place[lane] =
                    place[lane].wrapping_add(((i32::from(terms[lane]) * i32::from(shape)) >> 16) as i16);
            }
        }
        places.iter_mut().zip(place).for_each(|(entry, place)| *entry = place as u16 >> PLACE_BITS);
    }
    let mut entries = [[0_u32; BATCH]; MAX_MODULES + 2 * QUIET];
    for (entry, &place) in entries.as_flattened_mut().iter_mut().zip(places[..bases.len()].as_flattened()) {
        *entry = matched.entries[usize::from(place) % ENTRIES];
    }
    let mut found = LookedUp { savings: [[0; BATCH]; _], squares: [0; BATCH] };
    for (savings, entries) in found.savings.iter_mut().zip(&entries[..bases.len()]) {
        for lane in 0..BATCH {
            savings[lane] = entries[lane] as Cost;
            found.squares[lane] += (entries[lane] >> Cost::BITS) as i32;
        }
    }
    found
}

/// The cost of the best digits under each geometry: sixteen runs of Viterbi side by side.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn least_costs(matched: &Matched, looked_up: &LookedUp) -> [i32; BATCH] {
    const SET: usize = SHAPES.len() / 2;
    let Matched { layout, tables, .. } = matched;
    let mut total = looked_up.squares.map(|squares| squares + tables.fixed);
    for module in &layout.guard_bars {
        total
            .iter_mut()
            .zip(looked_up.savings[QUIET + module])
            .for_each(|(total, saving)| *total -= i32::from(saving));
    }
    let [mut before, mut now] = [&mut [[0; BATCH]; SHAPES.len()], &mut [[0; BATCH]; SHAPES.len()]];
    let (mut known, mut least) = (0, [0; BATCH]);
    for (slot, single) in layout.slots.iter().zip(&tables.single) {
        for (set, costs) in now[..slot.shapes].as_chunks_mut::<SET>().0.iter_mut().enumerate() {
            let (mut best, known) =
                if slot.follows_digit { ([[Cost::MAX; BATCH]; SET], known) } else { ([[0; BATCH]; SET], 0) };
            for (before, pair) in before[..known].iter().zip(&tables.pair[usize::from(slot.starts_with_bar)])
            {
                // The least has gone to the total, so that what is carried on stays within 16 bits.
                let before = each(*before, least, Cost::saturating_sub);
                for (best, &pair) in best.iter_mut().zip(&pair.as_chunks::<SET>().0[set]) {
                    *best = each(*best, before, |best, before| best.min(before.saturating_add(pair)));
                }
            }
            *costs = best;
        }
        least = add_own_costs(now, slot, single, looked_up);
        total.iter_mut().zip(least).for_each(|(total, least)| *total += i32::from(least));
        (before, now, known) = (now, before, slot.shapes);
    }
    total
}

/// Adds what each shape costs in `slot`, whatever its neighbours are, and gives the least sum.
#[inline(always)]
fn add_own_costs(
    costs: &mut [Costs; SHAPES.len()],
    slot: &Slot,
    single: &[Cost; SHAPES.len()],
    looked_up: &LookedUp,
) -> Costs {
    // The savings up to each module, signed so that a shape's first and third runs count either way.
    let sign = if slot.starts_with_bar { 1 } else { -1 };
    let mut up_to = [[0; BATCH]; DIGIT_MODULES + 1];
    for (module, savings) in looked_up.savings[QUIET + slot.module..][..DIGIT_MODULES].iter().enumerate() {
        up_to[module + 1] = each(up_to[module], *savings, |sum, saving| sum + sign * saving);
    }
    let if_all_ink = if slot.starts_with_bar { [0; BATCH] } else { up_to[DIGIT_MODULES] };
    let mut least = [Cost::MAX; BATCH];
    for ((costs, &single), widths) in costs[..slot.shapes].iter_mut().zip(single).zip(&SHAPES) {
        let [a, b, c, _] = widths.map(usize::from);
        let third = each(up_to[a + b + c], up_to[a + b], Cost::wrapping_sub);
        let saved = each(each(up_to[a], third, Cost::wrapping_add), if_all_ink, Cost::wrapping_sub);
        *costs = each(*costs, saved, |cost, saved| cost.saturating_add(single - saved));
        least = each(least, *costs, Cost::min);
    }
    least
}

#[inline(always)]
fn each(mut a: Costs, b: Costs, combine: impl Fn(Cost, Cost) -> Cost) -> Costs {
    for lane in 0..BATCH {
        a[lane] = combine(a[lane], b[lane]);
    }
    a
}
