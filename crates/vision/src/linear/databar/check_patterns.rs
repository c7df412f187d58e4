//! The check patterns of DataBar Limited, which are also its finders.
//!
//! Print and noise have the proportions of such a symbol in many places on every line, so all patterns
//! are compared at once.

use std::sync::LazyLock;

use guardbar_codes::databar::{MAX_ELEMENTS, limited};

use crate::lanes::{self, LANES};

pub(super) const EDGES: usize = MAX_ELEMENTS + 1;
/// There are 89; the rest of the registers match nothing.
const SLOTS: usize = 89_usize.next_multiple_of(LANES);

/// The pattern that is nearest to some edges.
pub(super) struct Nearest {
    /// The check sum that it stands for.
    pub value: u8,
    pub widths: [u8; MAX_ELEMENTS],
    /// The sum of the squared distances of the edges from their places, in modules, that ink spread does not explain.
    pub scatter: f32,
    /// That spread, in modules.
    pub spread: f32,
    /// How much more the next nearest costs.
    pub lead: f32,
}

/// The patterns by their values, and by edge for matching all at once.
#[repr(align(32))]
struct Table {
    widths: [[u8; MAX_ELEMENTS]; SLOTS],
    places: [[f32; SLOTS]; EDGES],
    spreads: [f32; SLOTS],
    /// The squared length of each pattern's `places`.
    squares: [f32; SLOTS],
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table {
        widths: [[0; MAX_ELEMENTS]; SLOTS],
        places: [[0.0; SLOTS]; EDGES],
        spreads: [0.0; SLOTS],
        squares: [f32::MAX / 4.0; SLOTS],
    };
    // Of the first six spaces, and of the bars between them, two have a module more, or one has two.
    let wider = || (0..6).flat_map(|first| (first..6).map(move |second| [first, second]));
    for (spaces, bars) in wider().flat_map(|spaces| wider().map(move |bars| (spaces, bars))) {
        let mut widths = [1; MAX_ELEMENTS];
        spaces.into_iter().for_each(|space| widths[2 * space] += 1);
        bars.into_iter().for_each(|bar| widths[2 * bar + 1] += 1);
        let Some(value) = limited::check_value(&widths).map(usize::from) else { continue };
        let (places, spread) = centred(&std::array::from_fn(|edge| widths[..edge].iter().sum::<u8>().into()));
        table.places.iter_mut().zip(places).for_each(|(column, place)| column[value] = place);
        (table.widths[value], table.spreads[value], table.squares[value]) =
            (widths, spread, lanes::dot(&places, &places));
    }
    table
});

/// The even and the odd `places` each less their mean, and the difference of those means. Ink spread
/// changes only that.
#[inline(always)]
fn centred(places: &[f32; EDGES]) -> ([f32; EDGES], f32) {
    let (mut sums, mut centred) = ([0.0; 2], *places);
    for edge in 0..EDGES {
        sums[edge % 2] += places[edge];
    }
    let means = [sums[0] / EDGES.div_ceil(2) as f32, sums[1] / (EDGES / 2) as f32];
    for edge in 0..EDGES {
        centred[edge] -= means[edge % 2];
    }
    (centred, means[1] - means[0])
}

/// The pattern that costs least for edges at `places`, in modules from the first, if it costs less than `limit`.
/// The cost is its scatter, plus its squared spread times `spread_cost`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn nearest(places: &[f32; EDGES], spread_cost: f32, limit: f32) -> Option<Nearest> {
    // So many sums stay in registers.
    const CHUNK: usize = SLOTS / 2;
    let (table, (places, spread)) = (&*TABLE, centred(places));
    let (own, mut costs) = (lanes::dot(&places, &places), [0.0; SLOTS]);
    for (chunk, costs) in costs.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
        let mut sums = table.squares.as_chunks::<CHUNK>().0[chunk];
        for (column, place) in table.places.iter().zip(&places) {
            let column = &column.as_chunks::<CHUNK>().0[chunk];
            for slot in 0..CHUNK {
                sums[slot] -= 2.0 * place * column[slot];
            }
        }
        *costs = sums;
    }
    for (cost, usual) in costs.iter_mut().zip(&table.spreads) {
        *cost += own + spread_cost * (spread - usual).powi(2);
    }
    let least = Some(lanes::range(&costs).0).filter(|&least| least < limit)?;
    let value = costs.iter().position(|&cost| cost == least)?;
    costs[value] = f32::MAX;
    let spread = spread - table.spreads[value];
    Some(Nearest {
        value: value as u8,
        widths: table.widths[value],
        scatter: least - spread_cost * spread * spread,
        spread,
        lead: lanes::range(&costs).0 - least,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pattern_is_nearest_to_its_own_edges_whatever_the_ink_spread() {
        for (value, widths) in (0..89).zip(TABLE.widths) {
            assert_eq!(limited::check_value(&widths), Some(value));
            let places = std::array::from_fn(|edge| {
                f32::from(widths[..edge].iter().sum::<u8>()) + 0.3 * (edge % 2) as f32
            });
            let found = nearest(&places, 0.5, 1.0).unwrap();
            assert_eq!((found.value, found.widths), (value, widths));
            assert!(found.scatter.abs() < 0.01 && (found.spread - 0.3).abs() < 0.01 && found.lead > 0.5);
        }
    }
}
