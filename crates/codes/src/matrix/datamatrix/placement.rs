//! Where the eight modules of each codeword lie.
//!
//! Codewords are squares of three by three that lack their top right corner. They are laid in
//! diagonal sweeps over the mapping matrix, and what sticks out at one side comes in at the other.

use super::size::Size;
use crate::matrix::grid::Grid;

/// The `(x, y)` of each bit, the most significant first.
type Shape = [(isize, isize); 8];

/// The usual shape, from its last bit.
const USUAL: Shape = [(-2, -2), (-1, -2), (-2, -1), (-1, -1), (0, -1), (-2, 0), (-1, 0), (0, 0)];
/// The shapes of a codeword that is split between corners. Negative places count from the far side.
const CORNERS: [Shape; 4] = [
    [(0, -1), (1, -1), (2, -1), (-2, 0), (-1, 0), (-1, 1), (-1, 2), (-1, 3)],
    [(0, -3), (0, -2), (0, -1), (-4, 0), (-3, 0), (-2, 0), (-1, 0), (-1, 1)],
    [(0, -3), (0, -2), (0, -1), (-2, 0), (-1, 0), (-1, 1), (-1, 2), (-1, 3)],
    [(0, -1), (-1, -1), (-3, 0), (-2, 0), (-1, 0), (-3, 1), (-2, 1), (-1, 1)],
];

/// For each codeword in turn, the `(column, row)` of its bits.
pub(super) fn codeword_modules(size: Size) -> Vec<[(u8, u8); 8]> {
    let (width, height) = size.mapping();
    let mut layout = Layout { size, taken: Grid::new(width, height, false), codewords: Vec::new() };
    let (width, height) = (width as isize, height as isize);
    let (mut x, mut y) = (0, 4);
    while x < width || y < height {
        let corner = match (x, y - height, width % 8) {
            (0, 0, _) => Some(CORNERS[0]),
            (0, -2, 2 | 6) => Some(CORNERS[1]),
            (0, -2, 4) => Some(CORNERS[2]),
            (2, 4, 0) => Some(CORNERS[3]),
            _ => None,
        };
        if let Some(shape) = corner {
            layout.lay(shape.map(|(x, y)| (x.rem_euclid(width), y.rem_euclid(height))));
        }
        loop {
            layout.lay_usual(x, y);
            (x, y) = (x + 2, y - 2);
            if x >= width || y < 0 {
                break;
            }
        }
        (x, y) = (x + 3, y + 1);
        loop {
            layout.lay_usual(x, y);
            (x, y) = (x - 2, y + 2);
            if x < 0 || y >= height {
                break;
            }
        }
        (x, y) = (x + 1, y + 3);
    }
    layout.codewords
}

struct Layout {
    size: Size,
    taken: Grid<bool>,
    codewords: Vec<[(u8, u8); 8]>,
}

impl Layout {
    /// Lays a codeword that ends at `x`, `y`, if that is a free place in the mapping matrix.
    fn lay_usual(&mut self, x: isize, y: isize) {
        let (width, height) = (self.taken.width() as isize, self.taken.height() as isize);
        if !(0..width).contains(&x) || !(0..height).contains(&y) || self.taken[(x as usize, y as usize)] {
            return;
        }
        self.lay(USUAL.map(|(right, down)| {
            let (mut x, mut y) = (x + right, y + down);
            if y < 0 {
                (x, y) = (x + 4 - (height + 4) % 8, y + height);
            }
            if x < 0 {
                (x, y) = (x + width, y + 4 - (width + 4) % 8);
            }
            // Only in some DMRE sizes does this leave a bit below the last row.
            (x, if y < height { y } else { y - height })
        }));
    }

    fn lay(&mut self, places: Shape) {
        let modules = places.map(|(x, y)| {
            self.taken[(x as usize, y as usize)] = true;
            self.size.module(x as usize, y as usize)
        });
        self.codewords.push(modules);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn codewords_fill_every_size_and_keep_off_each_other_and_the_patterns() {
        for size in Size::ALL {
            let (codewords, (width, height)) = (codeword_modules(size), size.mapping());
            let modules: HashSet<(u8, u8)> = codewords.iter().flatten().copied().collect();
            assert_eq!(
                (codewords.len(), modules.len()),
                (width * height / 8, 8 * codewords.len()),
                "{size:?}"
            );
            assert!(modules.iter().all(|&(x, y)| size.fixed(x.into(), y.into()).is_none()), "{size:?}");
        }
    }
}
