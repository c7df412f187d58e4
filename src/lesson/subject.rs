//! What a lesson is about: one barcode in one picture.

use std::sync::Arc;

use guardbar_vision::{Detection, GridTrace, Options, Point, SymbolTrace, Symbology};

use super::figure::{Area, area};
use crate::explain::Shot;

#[derive(Debug, Clone)]
pub struct Subject {
    pub shot: Arc<Shot>,
    /// The index of the detection that the lesson is about, if there are several.
    pub chosen: usize,
    /// The line, once the user has moved it.
    pub own_line: Option<[Point; 2]>,
    /// In an experiment on a 2D code, its kind, which the spoilt picture may no longer show.
    pub spoilt_grid: Option<Symbology>,
    pub options: Options,
}

impl Subject {
    pub fn new(shot: Arc<Shot>, chosen: usize, options: Options) -> Self {
        Self { shot, chosen, own_line: None, spoilt_grid: None, options }
    }

    /// The symbol that the user's line crosses; without such a line the chosen one, or else the first.
    pub fn symbol(&self) -> Option<&SymbolTrace> {
        let symbols = &self.shot.reading.trace.symbols;
        if let Some(kind) = self.spoilt_grid {
            return symbols
                .iter()
                .find(|symbol| symbol.grid.as_ref().is_some_and(|grid| grid.symbology == kind));
        }
        let Some([from, to]) = self.own_line else {
            return symbols.iter().find(|symbol| symbol.detection == Some(self.chosen)).or(symbols.first());
        };
        let distance = |symbol: &&SymbolTrace| middle(symbol.corners).distance(from.lerp(to, 0.5));
        // A line says nothing about a 2D code, however near it comes.
        let of_bars = symbols.iter().filter(|symbol| symbol.grid.is_none());
        of_bars.min_by(|one, other| distance(one).total_cmp(&distance(other)))
    }

    /// What the decoder reported for it.
    pub fn detection(&self) -> Option<&Detection> {
        self.shot.reading.detections.get(self.symbol()?.detection?)
    }

    /// The grid that was laid over it, if it is a 2D code.
    pub fn grid(&self) -> Option<&GridTrace> {
        self.symbol()?.grid.as_ref()
    }

    /// A square around it with room for it to turn in, as far as that lies in the picture.
    pub fn surroundings(&self) -> Area {
        let (bounds, Some(corners)) = (self.bounds(), self.outline()) else { return self.bounds() };
        // Bars need their blank margins at any angle, and a 2D code needs little.
        let share = if self.grid().is_some() { 0.6 } else { 0.75 };
        let reach = share * corners[0].distance(corners[2]).max(corners[1].distance(corners[3]));
        let span = |middle: f32, end: f32| {
            let first = (middle - reach).floor().clamp(0.0, end - 1.0);
            first..(middle + reach).ceil().clamp(first + 1.0, end)
        };
        area(span(middle(corners).x, bounds.right), span(middle(corners).y, bounds.bottom))
    }

    /// The part of the picture that shows it best. In an experiment that is all of it, so that the
    /// picture stays still under the pen.
    pub fn close_up(&self) -> Area {
        if self.spoilt_grid.is_some() { self.bounds() } else { self.surroundings() }
    }

    /// Where it lies in the picture.
    pub fn outline(&self) -> Option<[Point; 4]> {
        self.symbol().map(|symbol| symbol.corners)
    }

    /// The whole picture, in pixels.
    pub fn bounds(&self) -> Area {
        area(0.0..self.shot.picture.width() as f32, 0.0..self.shot.picture.height() as f32)
    }
}

fn middle(corners: [Point; 4]) -> Point {
    corners[0].lerp(corners[2], 0.5)
}
