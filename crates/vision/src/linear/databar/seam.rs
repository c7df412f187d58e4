//! Measures the separator between two rows, which is what tells rows of one symbol from rows of two
//! symbols that touch. Every form of it is dark where both rows are light, and light where both are dark.

use super::frame::Frame;
use crate::geometry::median;
use crate::lanes;
use crate::linear::accept::databar::Seam;
use crate::pyramid::Pyramid;

/// Samples for each module, both ways.
const DENSITY: f32 = 2.0;
/// A sample is light or dark if it is this share of the contrast away from the middle grey: the
/// first if there are enough such, and else the second, as where blur has dimmed all narrow elements.
const SOLID: [f32; 2] = [0.2, 0.0];
/// Fewer samples than this say nothing.
const MIN_SAMPLES: usize = 3;
/// The separator is looked for on this many slants to either side, each a sample more at its ends...
const SLANTS: i32 = 5;
/// ...and with this many bows, as on a can.
const BOWS: i32 = 2;
/// It lasts while its samples are, on average, this far from their rows' grey to the opposite.
const CHANGED: f32 = 0.3;

/// A line through the patch, in samples: its row in the middle, its slant and its bow.
type Course = (i32, i32, i32);

/// The greys from within one row to within the next.
pub(super) struct Patch {
    greys: Vec<f32>,
    columns: usize,
    /// In modules.
    height: f32,
    is_evened: bool,
}

impl Patch {
    /// The `width` modules to the right of the frame's origin, which lies in one row. The other row is at `height`.
    pub fn new(pyramid: &Pyramid<'_>, frame: &Frame, width: f32, height: f32) -> Self {
        let (columns, rows) = ((width * DENSITY) as usize + 2, (height.abs() * DENSITY) as usize + 2);
        let mut greys = vec![0.0; columns * rows];
        for (row, greys) in greys.chunks_mut(columns).enumerate() {
            let start = frame.point(0.0, height * row as f32 / (rows - 1) as f32);
            pyramid.sample(start, frame.across * (1.0 / DENSITY), greys);
        }
        Self { greys, columns, height: height.abs(), is_evened: false }
    }

    /// The same without the shadows that lie across it, if any do: each grey as a share of the white beside it.
    pub fn evenly_lit(&self) -> Option<Self> {
        /// A shadow leaves less than this share of the light.
        const SHADOW: f32 = 0.7;
        let whites = Vec::from_iter(self.greys.chunks(self.columns).map(whites));
        let (first, last) = (&whites[0], &whites[whites.len() - 1]);
        let (dimmest, brightest) = lanes::range(&[&first[..], last].concat());
        let even = |(index, grey): (usize, &f32)| {
            let (row, column) = (index / self.columns, index % self.columns);
            // A black rule has no white, and is no shadow.
            255.0 * grey / whites[row][column].max(first[column].min(last[column])).max(1.0)
        };
        (dimmest < SHADOW * brightest).then(|| Self {
            greys: self.greys.iter().enumerate().map(even).collect(),
            is_evened: true,
            ..*self
        })
    }

    /// Whether its first and last lines cross bars all along. One that runs into a blank gap shows nothing of its row.
    pub fn lies_between_rows(&self) -> bool {
        /// The widest element has nine modules, so even over a crease this many samples take in an edge...
        const STRETCH: usize = (14.0 * DENSITY) as usize;
        /// ...which has this share of the line's contrast, however narrow and soft the next element is.
        const MIN_SWING: f32 = 0.2;
        let swing = |greys: &[f32]| {
            let (black, white) = lanes::range(greys);
            white - black
        };
        let lines = [&self.greys[..self.columns], &self.greys[self.greys.len() - self.columns..]];
        lines
            .iter()
            .all(|line| line.windows(STRETCH).all(|stretch| swing(stretch) >= MIN_SWING * swing(line)))
    }

    /// Its seam, between rows whose dark elements are too wide by `ink_spread`, and how far from the patch's first line
    /// that begins and ends, as shares of the height.
    pub fn seam(&self, ink_spread: f32) -> (Seam, [f32; 2]) {
        let (patch, columns, rows) = (&self.greys, self.columns, self.greys.len() / self.columns);
        let (first, last) = (&patch[..columns], &patch[columns * (rows - 1)..]);
        let (black, white) = lanes::range(&[first, last].concat());
        let (middle, contrast) = ((black + white) / 2.0, (white - black).max(1.0));
        // The columns that are light in both rows, and those that are dark.
        let alike = [1.0, -1.0].map(|sign: f32| {
            let solid = |share: f32| {
                let is_solid = |grey: f32| sign * (grey - middle) > share * contrast;
                Vec::from_iter(
                    (0..columns).filter(|&column| is_solid(first[column]) && is_solid(last[column])),
                )
            };
            (
                sign,
                SOLID.into_iter().map(solid).find(|chosen| chosen.len() >= MIN_SAMPLES).unwrap_or_default(),
            )
        });
        // How much darker than both rows the `chosen` columns are along a course, as a share of the contrast.
        let darkening = |chosen: &[usize], (row, slant, bow): Course| {
            let change = |&column: &usize| {
                let along = 2.0 * column as f32 / (columns - 1) as f32 - 1.0;
                let row = (row as f32 + 0.5 + along * (slant as f32 + along * bow as f32)) as usize;
                (first[column] + last[column]) / 2.0 - patch[row.min(rows - 1) * columns + column]
            };
            (!chosen.is_empty())
                .then(|| chosen.iter().map(change).sum::<f32>() / (contrast * chosen.len() as f32))
        };
        let changes = |course: Course| {
            alike.each_ref().map(|(sign, chosen)| darkening(chosen, course).map(|change| sign * change))
        };
        let mean_change = |course: Course| match changes(course) {
            [Some(a), Some(b)] => (a + b) / 2.0,
            [a, b] => a.or(b).unwrap_or(0.0),
        };
        let courses = (0..rows as i32).flat_map(|row| {
            (-SLANTS..=SLANTS).flat_map(move |slant| (-BOWS..=BOWS).map(move |bow| (row, slant, bow)))
        });
        let scored = courses.map(|course| (mean_change(course), course));
        let (_, best @ (middle_row, slant, bow)) =
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();

        // Some rows are never both light, or never both dark. Where they differ, a separator has as much
        // ink as they have, while blank paper or a rule moves half as far as it does elsewhere.
        let differing = Vec::from_iter(
            (0..columns).filter(|&column| (first[column] > middle) != (last[column] > middle)),
        );
        let (inked, cleared) = match (changes(best), darkening(&differing, best)) {
            ([Some(inked), Some(cleared)], _) => (inked, cleared),
            ([None, Some(cleared)], Some(darker)) => (cleared + 2.0 * darker, cleared),
            ([Some(inked), None], Some(darker)) => (inked, inked - 2.0 * darker),
            _ => (0.0, 0.0),
        };
        let changed_rows = (0..rows as i32).filter(|&row| mean_change((row, slant, bow)) > CHANGED).count();
        // Where the rows are alike they differ only by noise, of which a mean has less.
        let noise = |(_, chosen): &(f32, Vec<usize>)| {
            let mut differences =
                Vec::from_iter(chosen.iter().map(|&column| (first[column] - last[column]).abs()));
            if chosen.is_empty() {
                f32::MAX
            } else {
                median(&mut differences) / (contrast * (chosen.len() as f32).sqrt())
            }
        };
        let ends =
            [-slant, slant].map(|slant| ((middle_row + slant) as f32 + bow as f32 / 2.0) / (rows - 1) as f32);
        let seam = Seam {
            noise: noise(&alike[usize::from(ink_spread > 0.0)]),
            ink_spread,
            inked,
            cleared,
            thickness: changed_rows as f32 * self.height / (rows - 1) as f32,
            is_evened: self.is_evened,
        };
        (seam, ends)
    }
}

/// The grey that paper has at each sample of `row`.
fn whites(row: &[f32]) -> Vec<f32> {
    /// The widest bar has nine modules, so paper is within this many samples.
    const REACH: usize = (5.0 * DENSITY) as usize;
    let around = |greys: &[f32], column: usize| {
        lanes::range(&greys[column.saturating_sub(REACH)..(column + REACH + 1).min(greys.len())])
    };
    let lightest = Vec::from_iter((0..row.len()).map(|column| around(row, column).1));
    // The least of those keeps the edge of a shadow at its place.
    (0..row.len()).map(|column| around(&lightest, column).0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_is_blank_for_longer_than_any_element_has_left_its_row() {
        for (blank_modules, is_between) in [(9, true), (16, false)] {
            let bars = [20.0, 20.0, 200.0, 200.0].repeat(20);
            let mut last = bars.clone();
            last[30..][..2 * blank_modules].fill(200.0);
            let patch =
                Patch { columns: bars.len(), greys: [bars, last].concat(), height: 4.0, is_evened: false };
            assert_eq!(patch.lies_between_rows(), is_between, "{blank_modules}");
        }
    }
}
