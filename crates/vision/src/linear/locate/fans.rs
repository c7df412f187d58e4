//! Finds bars that lean or fan out, as those of a symbol do that is seen from low above its foot.
//!
//! A region has one direction, so such a symbol falls into several, or leans too far for its lines.

use super::streaks::Streak;
use super::tiles::{TILE, Tiles, normal_of};
use crate::Point;
use crate::geometry::regression;
use crate::lanes::{greater, lesser};
use crate::pyramid::Pyramid;

/// A fan takes in a tile that has this much grain in the direction of the one before, and this much around it...
const MEMBER_GRAIN: f32 = 0.5;
const MEMBER_SURROUNDINGS: f32 = 0.36;
/// ...or, inside a wide bar, this much around it alone.
const BRIDGE_SURROUNDINGS: f32 = 0.5;
/// The smallest symbol covers more tiles than this, and is more than this many wide.
const MIN_TILES: usize = 14;
const MIN_WIDTH_TILES: f32 = 7.0;
/// Measured square to its bars, it is still this many wide. Most bundles of lines are not.
const MIN_SQUARE_TILES: f32 = 5.0;
/// More of its tiles than this show its shape no better.
const AMPLE_TILES: usize = 200;
/// Its edges are counted at these shares of its half height, off the separator of a stacked symbol.
const HEIGHTS: [f32; 2] = [-0.3, 0.3];
/// Bars that lean by less than this, as a tangent, are left to the regions...
const MIN_LEAN: f32 = 0.3;
/// ...and edges that lean by more are the rim of the label.
const MAX_LEAN: f32 = 3.0;
/// Its tiles have this much grain in the direction that it gives them, and fill this share of it.
const MIN_GRAIN: f32 = 0.68;
const MIN_FILLED: f32 = 0.45;
/// The axis and the lean depend on each other, and settle within so many rounds.
const ROUNDS: usize = 4;

/// Bars that meet in one point, however far away. Lengths are in pixels of the full picture.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fan {
    pub centre: Point,
    /// The unit vector along its middle line.
    pub axis: Point,
    /// How far the middle bar moves along the axis for each pixel below it.
    lean: f32,
    /// How much that changes for each pixel along the axis.
    spread: f32,
    pub half_width: f32,
    pub half_height: f32,
    /// The size of the pixels in which it was found.
    pub pixel: f32,
    /// Its rank among fans: higher is likelier a whole barcode.
    pub score: f32,
}

impl Fan {
    /// The point at `place.y` below the middle line, on the bar that crosses that at `place.x`.
    pub fn point(&self, place: Point) -> Point {
        self.centre + self.axis * (place.x + place.y * self.lean_at(place.x)) + self.axis.turned() * place.y
    }

    fn lean_at(&self, across: f32) -> f32 {
        self.lean + self.spread * across
    }

    /// The inverse of [`point`](Self::point).
    fn place(&self, point: Point) -> Point {
        let Point { x, y } = self.along_axis(point - self.centre);
        Point::new((x - y * self.lean) / (1.0 + y * self.spread).max(f32::EPSILON), y)
    }

    fn along_axis(&self, offset: Point) -> Point {
        Point::new(offset.dot(self.axis), offset.dot(self.axis.turned()))
    }

    fn crosses_many_edges(&self, pyramid: &Pyramid<'_>) -> bool {
        HEIGHTS.into_iter().any(|height| {
            let [from, to] = [-self.half_width, self.half_width]
                .map(|x| self.point(Point::new(x, height * self.half_height)));
            Streak { from, to, pixel: self.pixel, leeway: 0.0 }.crosses_many_edges(pyramid)
        })
    }

    /// The fan of `edges`, each of which stands for so many `tiles`, if they form one that no region can stand for.
    fn through(edges: &[Edge], tiles: f32, pixel: f32) -> Option<Self> {
        let total = |of: fn(&Edge) -> Point| edges.iter().fold(Point::default(), |sum, edge| sum + of(edge));
        let mut fan = Self {
            centre: total(|edge| edge.place) * (1.0 / edges.len() as f32),
            axis: normal_of(total(|edge| edge.grain)),
            lean: 0.0,
            spread: 0.0,
            half_width: 0.0,
            half_height: 0.0,
            pixel,
            score: 0.0,
        };
        for _ in 0..ROUNDS {
            fan.fit_lean(edges);
            fan.fit_axis(edges);
        }
        fan.fit_lean(edges);
        fan.with_extent(edges, tiles)
    }

    /// The `edges` that can be bars, each with its normal along the axis.
    fn bars<'a>(&self, edges: &'a [Edge]) -> impl Iterator<Item = (&'a Edge, Point)> {
        let normals = edges.iter().map(|edge| (edge, self.along_axis(edge.normal)));
        normals.filter(|(_, normal)| normal.y.abs() < MAX_LEAN * normal.x.abs())
    }

    fn fit_lean(&mut self, edges: &[Edge]) {
        let leans = self.bars(edges).map(|(edge, normal)| {
            let (lean, place) = (-normal.y / normal.x, self.along_axis(edge.place - self.centre));
            // An error of the angle counts for more in the tangent of a bar that leans far.
            (Point::new(place.x - lean * place.y, lean), edge.grain.dot(edge.grain) * normal.x * normal.x)
        });
        (self.lean, self.spread) = regression(leans);
    }

    /// Turns the axis so that it runs through the middles of the bars.
    fn fit_axis(&mut self, edges: &[Edge]) {
        let (_, slope) = regression(self.bars(edges).map(|(edge, _)| (self.place(edge.place), 1.0)));
        self.axis = (self.point(Point::new(1.0, slope)) - self.centre).unit();
    }

    fn with_extent(self, edges: &[Edge], tiles: f32) -> Option<Self> {
        let tile = TILE as f32 * self.pixel;
        let (mut low, mut high, mut grain, mut count) = (Point::default(), Point::default(), 0.0, 0.0);
        for (edge, normal) in self.bars(edges) {
            let place = self.place(edge.place);
            let cosine = normal.dot(Point::new(1.0, -self.lean_at(place.x)).unit());
            (grain, count) = (grain + edge.grain.length() * (2.0 * cosine * cosine - 1.0), count + 1.0);
            low = Point::new(low.x.min(place.x), low.y.min(place.y));
            high = Point::new(high.x.max(place.x), high.y.max(place.y));
        }
        let (size, middle) = (high - low + Point::new(tile, tile), low.lerp(high, 0.5));
        let (grain, filled) = (grain / count, count * tiles * tile * tile / (size.x * size.y));
        let leans = self.lean_at(low.x).abs().max(self.lean_at(high.x).abs()) >= MIN_LEAN;
        // Measured from its new centre, where the bars are closer or farther apart.
        let scale = 1.0 + middle.y * self.spread;
        let fan = Self {
            centre: self.point(middle),
            lean: self.lean_at(middle.x),
            spread: self.spread / scale,
            half_width: scale * size.x / 2.0,
            half_height: size.y / 2.0,
            score: grain * grain * filled.sqrt() * size.x,
            ..self
        };
        // Its bars must not meet near it, as the spokes of a wheel do.
        let is_open = (fan.spread * size.y).abs() < 1.0;
        let is_wide = 2.0 * fan.half_width >= (MIN_WIDTH_TILES * tile).max(size.y);
        (leans && is_open && is_wide && grain >= MIN_GRAIN && filled >= MIN_FILLED).then_some(fan)
    }
}

/// The edges in one tile.
struct Edge {
    place: Point,
    grain: Point,
    /// The unit vector across them.
    normal: Point,
}

/// Adds the fan around each of `seeds` among `tiles`, whose pixels are of size `pixel`. Those that are `taken` stay out.
pub(super) fn find(
    pyramid: &Pyramid<'_>,
    tiles: &Tiles,
    seeds: &[usize],
    pixel: f32,
    taken: &mut [bool],
    fans: &mut Vec<Fan>,
) {
    let (mut members, mut edges) = (Vec::new(), Vec::new());
    for &seed in seeds {
        if std::mem::replace(&mut taken[seed], true) {
            continue;
        }
        members.clear();
        members.push(seed);
        grow(tiles, taken, &mut members);
        if members.len() >= MIN_TILES && square_width(tiles, &members) >= MIN_SQUARE_TILES {
            let stride = members.len().div_ceil(AMPLE_TILES);
            edges.clear();
            edges.extend(members.iter().step_by(stride).map(|&tile| {
                let grain = tiles.grains[tile];
                Edge { place: tiles.centre(tile) * pixel, grain, normal: normal_of(grain) }
            }));
            fans.extend(
                Fan::through(&edges, stride as f32, pixel).filter(|fan| fan.crosses_many_edges(pyramid)),
            );
        }
    }
}

/// How many tiles wide the `members` are, square to the edges of the first.
fn square_width(tiles: &Tiles, members: &[usize]) -> f32 {
    let across = normal_of(tiles.surroundings[members[0]]);
    let places = members.iter().map(|&tile| tiles.centre(tile).dot(across));
    let (first, last) = places
        .fold((f32::MAX, f32::MIN), |(first, last), place| (lesser(place, first), greater(place, last)));
    (last - first) / TILE as f32 + 1.0
}

/// Gathers the tiles whose grain goes on from that of their neighbour among the `members`.
fn grow(tiles: &Tiles, taken: &mut [bool], members: &mut Vec<usize>) {
    let Tiles { columns, grains, surroundings, .. } = tiles;
    let mut next = 0;
    while let Some(&tile) = members.get(next) {
        next += 1;
        let direction = surroundings[tile].unit();
        for near in [tile - 1, tile + 1, tile - columns, tile + columns] {
            let (own, around) = (grains[near].dot(direction), surroundings[near].dot(direction));
            if !taken[near]
                & ((around > BRIDGE_SURROUNDINGS) | (own > MEMBER_GRAIN) & (around > MEMBER_SURROUNDINGS))
            {
                taken[near] = true;
                members.push(near);
            }
        }
    }
}
