//! A stretch of the picture, laid from left to right across a chart.

use std::ops::Range;

use guardbar_vision::Point;

use crate::lesson::figure::{Area, WIDTH, area};

/// The axis shows this share of a symbol's width beyond each end: about its blank margin.
const MARGIN: f32 = 0.065;

#[derive(Debug, Clone, Copy)]
pub struct Axis {
    pub from: Point,
    pub to: Point,
}

impl Axis {
    /// Along a symbol that runs from `start` to `end`, and its margins.
    pub fn around(start: Point, end: Point) -> Self {
        Self { from: start.lerp(end, -MARGIN), to: start.lerp(end, 1.0 + MARGIN) }
    }

    /// Through the middle of an outline, from its own left to its right.
    pub fn through([top_left, top_right, bottom_right, bottom_left]: [Point; 4]) -> Self {
        Self::around(top_left.lerp(bottom_left, 0.5), top_right.lerp(bottom_right, 0.5))
    }

    pub fn turned(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// The same stretch, from the picture's left to its right.
    pub fn as_it_lies(self) -> Self {
        if self.from.x <= self.to.x { self } else { self.turned() }
    }

    /// How far along the axis `point` lies, and how far below it, both as shares of its length.
    pub fn place(self, point: Point) -> Point {
        let (axis, offset) = (self.to - self.from, point - self.from);
        let square = (axis.x * axis.x + axis.y * axis.y).max(f32::EPSILON);
        Point::new(axis.x * offset.x + axis.y * offset.y, axis.x * offset.y - axis.y * offset.x)
            * (1.0 / square)
    }

    /// The point of the picture at such a place.
    pub fn point(self, along: f32, below: f32) -> Point {
        let axis = self.to - self.from;
        self.from + axis * along + Point::new(-axis.y, axis.x) * below
    }

    /// The part of a chart between two points of the picture, as far as the axis reaches.
    pub fn area(self, ends: [Point; 2], down: Range<f32>) -> Area {
        let [start, end] = ends.map(|end| WIDTH * self.place(end).x.clamp(0.0, 1.0));
        area(start..end, down)
    }
}
