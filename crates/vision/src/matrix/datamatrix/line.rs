//! Straight stretches, and where they meet.

use crate::Point;

/// A straight stretch with a direction.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    pub from: Point,
    pub to: Point,
}

impl Line {
    /// The stretch that fits `points`, which follow one another along it. Those at its ends only give
    /// its length, as they may have gone round a corner.
    pub fn through(points: &[(i32, i32)]) -> Self {
        let point = |&(x, y): &(i32, i32)| Point::new(x as f32, y as f32);
        let (first, last) = (point(&points[0]), point(&points[points.len() - 1]));
        let inner = &points[points.len() / 6..points.len() - points.len() / 6];
        let along = (last - first).unit();
        let (mut sum, mut square, mut product) = (Point::default(), 0.0, 0.0);
        for offset in inner.iter().map(|place| point(place) - first) {
            let (x, y) = (offset.dot(along), offset.dot(along.turned()));
            (sum, square, product) = (sum + Point::new(x, y), square + x * x, product + x * y);
        }
        let mean = sum * (1.0 / inner.len() as f32);
        let slope = (product - sum.x * mean.y) / (square - sum.x * mean.x).max(1.0);
        let at = |x: f32| first + along * x + along.turned() * (mean.y + slope * (x - mean.x));
        Self { from: at(0.0), to: at(first.distance(last)) }
    }

    pub fn length(&self) -> f32 {
        self.from.distance(self.to)
    }

    pub fn direction(&self) -> Point {
        (self.to - self.from).unit()
    }

    /// Where the two would cross, if they went on. They must not be parallel.
    pub fn meet(&self, other: &Self) -> Point {
        let normal = (other.to - other.from).turned();
        self.from.lerp(self.to, (other.from - self.from).dot(normal) / (self.to - self.from).dot(normal))
    }
}
