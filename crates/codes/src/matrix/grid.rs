//! One value for each module of a 2D symbol.

use std::ops::{Index, IndexMut};

/// A rectangle of values, indexed by `(column, row)` from the top left.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Grid<T> {
    width: usize,
    height: usize,
    cells: Vec<T>,
}

impl<T> Grid<T> {
    /// A grid with `value` everywhere.
    pub fn new(width: usize, height: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self { width, height, cells: vec![value; width * height] }
    }

    /// A grid with `value(column, row)` in each place, called row after row.
    pub fn from_fn(width: usize, height: usize, mut value: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(width * height);
        for y in 0..height {
            cells.extend((0..width).map(|x| value(x, y)));
        }
        Self { width, height, cells }
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub fn height(&self) -> usize {
        self.height
    }

    /// All values, row after row.
    #[inline]
    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    /// All values, row after row, to change.
    #[inline]
    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }

    /// Each value with its `(column, row)`, row after row.
    pub fn iter(&self) -> impl Iterator<Item = ((usize, usize), &T)> {
        let rows = self.cells.chunks(self.width.max(1)).enumerate();
        rows.flat_map(|(y, row)| row.iter().enumerate().map(move |(x, value)| ((x, y), value)))
    }

    /// A grid of the same size with `convert` applied to each value.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<U> {
        Grid { width: self.width, height: self.height, cells: self.cells.iter().map(convert).collect() }
    }

    /// The grid with columns for rows, as in a mirror along its diagonal.
    pub fn transposed(&self) -> Self
    where
        T: Clone,
    {
        Self::from_fn(self.height, self.width, |x, y| self[(y, x)].clone())
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, (x, y): (usize, usize)) -> &T {
        debug_assert!(x < self.width);
        &self.cells[y * self.width + x]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, (x, y): (usize, usize)) -> &mut T {
        debug_assert!(x < self.width);
        &mut self.cells[y * self.width + x]
    }
}
