//! Points and outlines, in pixels of the full picture. The centre of the first pixel is (0.5, 0.5).

use std::ops::{Add, Mul, Sub};

/// A place in a picture, in pixels from its top left corner.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    /// Distance to the right.
    pub x: f32,
    /// Distance downwards.
    pub y: f32,
}

impl Point {
    /// The point at `x`, `y`.
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    /// The point a `fraction` of the way from here to `other`.
    pub fn lerp(self, other: Self, fraction: f32) -> Self {
        self + (other - self) * fraction
    }

    /// The distance from here to `other`.
    pub fn distance(self, other: Self) -> f32 {
        (other - self).length()
    }

    pub(crate) fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub(crate) fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn unit(self) -> Self {
        self * (1.0 / self.length().max(f32::MIN_POSITIVE))
    }

    /// Turned a quarter clockwise on screen: right becomes down.
    pub(crate) fn turned(self) -> Self {
        Self::new(-self.y, self.x)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// An outline: four corners, clockwise from the top left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Quad(pub [Point; 4]);

impl Quad {
    /// The point at `across` of the width and `down` of the height, both from 0 to 1.
    pub fn at(&self, across: f32, down: f32) -> Point {
        let [top_left, top_right, bottom_right, bottom_left] = self.0;
        top_left.lerp(top_right, across).lerp(bottom_left.lerp(bottom_right, across), down)
    }

    pub fn centre(&self) -> Point {
        self.at(0.5, 0.5)
    }

    pub fn width(&self) -> f32 {
        self.at(0.0, 0.5).distance(self.at(1.0, 0.5))
    }

    pub fn height(&self) -> f32 {
        self.at(0.5, 0.0).distance(self.at(0.5, 1.0))
    }

    /// The unit vector from the left side to the right.
    pub fn direction(&self) -> Point {
        (self.at(1.0, 0.5) - self.at(0.0, 0.5)).unit()
    }

    /// The unit vector from the top side to the bottom.
    pub fn down(&self) -> Point {
        (self.at(0.5, 1.0) - self.at(0.5, 0.0)).unit()
    }

    /// The way from the top side to the bottom, as far across as `point` is. In perspective it differs from end to end.
    pub fn height_through(&self, point: Point) -> Point {
        let (left, width) = (self.at(0.0, 0.5), self.at(1.0, 0.5) - self.at(0.0, 0.5));
        let across = (point - left).dot(width) / width.dot(width);
        self.at(across, 1.0) - self.at(across, 0.0)
    }

    /// How far `point` lies below the line across the middle.
    pub fn depth(&self, point: Point) -> f32 {
        (point - self.centre()).dot(self.direction().turned())
    }

    pub fn contains(&self, point: Point) -> bool {
        (0..4).all(|side| (self.0[(side + 1) % 4] - self.0[side]).turned().dot(point - self.0[side]) >= 0.0)
    }

    /// Whether either outline holds the centre of the other.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.contains(other.centre()) || other.contains(self.centre())
    }

    /// Wider by `sideways` pixels at each side, and taller by `upright` at top and bottom.
    pub fn grown(&self, sideways: f32, upright: f32) -> Self {
        let (x, y) = (sideways / self.width().max(1.0), upright / self.height().max(1.0));
        Self([self.at(-x, -y), self.at(1.0 + x, -y), self.at(1.0 + x, 1.0 + y), self.at(-x, 1.0 + y)])
    }

    /// The share of this outline's area for which `covered` holds, judged on a small grid.
    pub fn share(&self, covered: impl Fn(Point) -> bool) -> f32 {
        const GRID: usize = 6;
        let middle = |cell: usize| (cell as f32 + 0.5) / GRID as f32;
        let hits = (0..GRID * GRID).filter(|cell| covered(self.at(middle(cell % GRID), middle(cell / GRID))));
        hits.count() as f32 / (GRID * GRID) as f32
    }
}

/// The median of `values`, which it reorders; zero for none.
pub(crate) fn median(values: &mut [f32]) -> f32 {
    if values.is_empty() {
        return 0.0;
    }
    *values.select_nth_unstable_by(values.len() / 2, f32::total_cmp).1
}

/// The height at zero and the slope of the line that fits some points, each with its weight.
pub(crate) fn regression(points: impl Iterator<Item = (Point, f32)>) -> (f32, f32) {
    let (mut total, mut sum, mut products) = (f32::EPSILON, Point::default(), Point::default());
    for (point, weight) in points {
        (total, sum, products) =
            (total + weight, sum + point * weight, products + point * (point.x * weight));
    }
    let mean = sum * (1.0 / total);
    let slope = (products.y - sum.x * mean.y) / (products.x - sum.x * mean.x).max(1.0);
    (mean.y - slope * mean.x, slope)
}
