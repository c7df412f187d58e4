//! One value for each module of a symbol and its margin, laid out so that blurring is two flat loops.

use guardbar_codes::matrix::Grid;

/// The rings of modules around the symbol that belong to a sheet.
pub(super) const MARGIN: usize = 2;
/// The widest kernel reaches this far, so this many zeros part the rows and pad the ends.
const PADDING: usize = 5;

/// The shape of the sheets of one symbol. A sheet itself is a `Vec<f32>`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    /// With the margin.
    pub width: usize,
    pub height: usize,
}

impl Shape {
    pub fn around(columns: usize, rows: usize) -> Self {
        Self { width: columns + 2 * MARGIN, height: rows + 2 * MARGIN }
    }

    pub fn zeros(&self) -> Vec<f32> {
        vec![0.0; (self.height + 2 * PADDING) * self.stride()]
    }

    #[inline(always)]
    pub fn index(&self, x: usize, y: usize) -> usize {
        (y + PADDING) * self.stride() + x
    }

    pub fn sheet(&self, mut value: impl FnMut(usize, usize) -> f32) -> Vec<f32> {
        let mut sheet = self.zeros();
        for y in 0..self.height {
            sheet[self.index(0, y)..][..self.width]
                .iter_mut()
                .enumerate()
                .for_each(|(x, cell)| *cell = value(x, y));
        }
        sheet
    }

    /// A grid of `value` at each index that is not padding.
    pub fn grid(&self, mut value: impl FnMut(usize) -> f32) -> Grid<f32> {
        Grid::from_fn(self.width, self.height, |x, y| value(self.index(x, y)))
    }

    /// Gives each cell the sum of its neighbours, weighted by `across` from the left and by `down` from
    /// above. `between` is working space. The padding between rows comes out with values too.
    pub fn filter<const N: usize>(
        &self,
        sheet: &[f32],
        across: &[f32; N],
        down: &[f32; N],
        between: &mut [f32],
        out: &mut [f32],
    ) {
        let rows = self.index(0, 0)..self.index(0, self.height);
        weigh(&sheet[rows.start - N / 2..], 1, across, &mut between[rows.clone()]);
        weigh(&between[rows.start - N / 2 * self.stride()..], self.stride(), down, &mut out[rows]);
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        self.width + PADDING
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn weigh<const N: usize>(values: &[f32], step: usize, weights: &[f32; N], out: &mut [f32]) {
    const CHUNK: usize = 32;
    let (chunks, rest) = out.as_chunks_mut::<CHUNK>();
    for (chunk, out) in chunks.iter_mut().enumerate() {
        let mut sums = [0.0; CHUNK];
        for (tap, weight) in weights.iter().enumerate() {
            let values = &values[chunk * CHUNK + tap * step..][..CHUNK];
            for lane in 0..CHUNK {
                sums[lane] += weight * values[lane];
            }
        }
        *out = sums;
    }
    rest.fill(0.0);
    for (tap, weight) in weights.iter().enumerate() {
        rest.iter_mut()
            .zip(&values[chunks.len() * CHUNK + tap * step..])
            .for_each(|(sum, value)| *sum += weight * value);
    }
}
