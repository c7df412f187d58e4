//! A net of module centres, grown outwards from one place for as long as the picture agrees.
//!
//! It needs no finder, and bends as it goes, so it follows cans, creases and torn corners. The
//! difference between a place and those one module away is greatest at the centre of a module, be the
//! module a square or a dot, dark or light, too fat or too thin. That is how each knot finds its place.

use std::collections::BinaryHeap;
use std::f32::consts::{PI, TAU};

use guardbar_codes::matrix::Grid;

use super::layout::is_scrambled;
use crate::Point;
use crate::geometry::Quad;
use crate::matrix::view::View;

/// Modules from knot to knot.
const SPACING: i32 = 3;
/// Knots from the first to the farthest: enough to cross the largest symbol from its corner.
const REACH: i32 = 75;
/// A knot is placed by a patch of 8×8 modules, with this many samples to each.
const SAMPLES: usize = 4;
const PATCH: usize = 8 * SAMPLES;
/// What is left of a patch's side after comparing with the neighbours and summing threes.
const INNER: usize = PATCH - 2 * SAMPLES - 2;
/// The share of the energy that beats with the modules is about this in a symbol.
const FULL_BEAT: f32 = 0.25;
/// A knot holds if, in both directions, this share beats where it was expected to.
const MIN_BEAT: f32 = 0.07;
/// With less than this share of its neighbour's energy, a knot lies in the quiet zone.
const MIN_ENERGY_SHARE: f32 = 0.06;
/// How firmly a knot keeps its neighbours' directions, against what their places say.
const STIFFNESS: f32 = 0.12;
/// The share of a beat that counts even if it is not where it was expected.
const LENIENCE: f32 = 0.3;
/// Print seldom beats this clearly in both directions. Such a beat in the wrong place lies beyond a crease,
/// and this share of it counts.
const CLEAR_BEAT: f32 = 0.13;
const CLEAR_LENIENCE: f32 = 0.9;
/// How much of a knot's miss turns its directions. It is more than all, as its patch lags behind a turn.
const STEERING: f32 = 1.2;
/// How far a knot that holds gives way to its neighbours in the mesh.
const SMOOTHING: f32 = 0.5;

/// A module's centre, and the steps to the next ones. `down` is clockwise from `across`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Frame {
    pub origin: Point,
    pub across: Point,
    pub down: Point,
}

impl Frame {
    pub fn module(&self) -> f32 {
        self.across.length().min(self.down.length())
    }

    fn at(&self, x: f32, y: f32) -> Point {
        self.origin + self.across * x + self.down * y
    }
}

/// How the picture around a frame beats with its modules.
struct Beat {
    /// Across and down: a vector whose angle is the way to the true centre, a turn being a module.
    phases: [Point; 2],
    energy: f32,
}

impl Beat {
    /// The frame, moved towards the true centre as far as the beat is strong.
    fn corrected(&self, frame: Frame) -> Frame {
        let [x, y] =
            self.phases.map(|phase| phase.y.atan2(phase.x) / TAU * (phase.length() / FULL_BEAT).min(1.0));
        Frame { origin: frame.at(x, y), ..frame }
    }

    /// The weaker beat, less the further it is from where it was expected.
    fn agreement(&self) -> f32 {
        let [across, down] = self.phases;
        let is_clear = across.length().min(down.length()) >= CLEAR_BEAT;
        let lenience = if is_clear { CLEAR_LENIENCE } else { LENIENCE };
        let agreement = |phase: Point| lenience * phase.length() + (1.0 - lenience) * phase.x;
        agreement(across).min(agreement(down))
    }
}

fn patch(view: &View<'_>, frame: Frame) -> [[f32; PATCH]; PATCH] {
    let (step, first) = (1.0 / SAMPLES as f32, -0.5 * (PATCH - 1) as f32 / SAMPLES as f32);
    let mut patch = [[0.0; PATCH]; PATCH];
    for (y, row) in patch.iter_mut().enumerate() {
        view.sample_line(frame.at(first, first + step * y as f32), frame.across * step, row);
    }
    patch
}

/// Which modules of a patch are darker than its mean.
fn darkness(patch: &[[f32; PATCH]; PATCH]) -> Grid<f32> {
    let mean = crate::lanes::sum(patch.as_flattened()) / (PATCH * PATCH) as f32;
    Grid::from_fn(PATCH / SAMPLES, PATCH / SAMPLES, |x, y| f32::from(patch[y * SAMPLES][x * SAMPLES] < mean))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn beat(patch: &[[f32; PATCH]; PATCH], taper: &[f32; INNER]) -> Beat {
    let mut differences = [[0.0; INNER + 2]; INNER + 2];
    for (y, row) in differences.iter_mut().enumerate() {
        let (above, own, below) = (&patch[y], &patch[y + SAMPLES], &patch[y + 2 * SAMPLES]);
        for (x, difference) in row.iter_mut().enumerate() {
            let around = own[x] + own[x + 2 * SAMPLES] + above[x + SAMPLES] + below[x + SAMPLES];
            *difference = 4.0 * own[x + SAMPLES] - around;
        }
    }
    let (mut columns, mut rows) = ([0.0; INNER], [0.0; INNER]);
    for y in 0..INNER {
        let threes: [f32; INNER + 2] =
            std::array::from_fn(|x| differences[y][x] + differences[y + 1][x] + differences[y + 2][x]);
        let energies: [f32; INNER] = std::array::from_fn(|x| {
            (threes[x] + threes[x + 1] + threes[x + 2]).powi(2) * taper[x] * taper[y]
        });
        columns.iter_mut().zip(energies).for_each(|(sum, energy)| *sum += energy);
        rows[y] = crate::lanes::sum(&energies);
    }
    let energy = crate::lanes::sum(&rows).max(1.0);
    let phases = [columns, rows].map(|energies| {
        // The first lies 2⅝ modules before the centre, and each further one a quarter turn on.
        let mut turn = Point::new(-1.0, 1.0).unit();
        energies.into_iter().fold(Point::default(), |sum, share| {
            let term = turn * (share / energy);
            turn = turn.turned();
            sum + term
        })
    });
    Beat { phases, energy }
}

#[derive(Debug, Clone, Copy)]
struct Knot {
    frame: Frame,
    /// From 0, if its place is only inferred from its neighbours, to 1.
    trust: f32,
    energy: f32,
}

/// Knots every three modules. The first is at module (0, 0).
pub(super) struct Net {
    knots: Vec<((i32, i32), Knot)>,
    /// For each place, 0 or one more than the index of its knot.
    slots: Grid<u16>,
    taper: [f32; INNER],
}

impl Net {
    /// Grows from `frame`, whose origin need not be a centre, by at most `limit` knots.
    pub fn grow(view: &View<'_>, mut frame: Frame, limit: usize) -> Self {
        let taper = std::array::from_fn(|x| (PI * (x as f32 + 1.5) / (INNER + 2) as f32).sin().powi(2));
        let side = 2 * REACH as usize + 1;
        let mut net = Self { knots: Vec::new(), slots: Grid::new(side, side, 0), taper };
        for _ in 0..2 {
            frame = beat(&patch(view, frame), &taper).corrected(frame);
        }
        if !is_scrambled(&darkness(&patch(view, frame))) {
            return net;
        }
        // The best supported go first, so that the net closes round damage rather than crossing it.
        let mut waiting = BinaryHeap::from([(0, (0, 0))]);
        while let Some((_, place)) = waiting.pop().filter(|_| net.knots.len() < limit) {
            if net.slot(place) != Some(0) {
                continue;
            }
            let expected = net.expected(place).unwrap_or(Knot { frame, trust: 0.0, energy: 0.0 });
            let mut knot = net.measured(view, expected);
            net.steer(place, &mut knot.frame, expected.frame.origin);
            net.add(place, knot);
            if knot.trust > 0.0 {
                for next in neighbours(place, 1).filter(|&next| net.slot(next) == Some(0)) {
                    let support: f32 = net.around(next, 1).map(|(_, knot)| knot.trust).sum();
                    waiting.push(((support * 100.0) as u32, next));
                }
            }
        }
        net
    }

    /// How many knots were measured.
    pub fn measured_knots(&self) -> usize {
        self.knots.len()
    }

    /// The places of the knots that hold.
    pub fn held(&self) -> impl Iterator<Item = (i32, i32)> {
        self.knots.iter().filter(|(_, knot)| knot.trust > 0.0).map(|(place, _)| *place)
    }

    /// The net over the knots that hold and a margin round them, with the gaps filled in.
    pub fn mesh(&self) -> Mesh {
        let (mut low, mut high) = ((-1, -1), (1, 1));
        for (x, y) in self.held() {
            (low, high) = ((low.0.min(x - 2), low.1.min(y - 2)), (high.0.max(x + 2), high.1.max(y + 2)));
        }
        let places = Grid::from_fn((high.0 - low.0 + 1) as usize, (high.1 - low.1 + 1) as usize, |x, y| {
            (low.0 + x as i32, low.1 + y as i32)
        });
        let start = ((-low.0 * SPACING) as usize, (-low.1 * SPACING) as usize);
        Mesh { knots: places.map(|&place| self.smoothed(place)), start }
    }

    fn smoothed(&self, place: (i32, i32)) -> Point {
        if let Some(knot) = self.expected(place) {
            let own = self.around(place, 0).next().map_or(knot, |(_, own)| *own);
            return knot.frame.origin.lerp(own.frame.origin, (1.0 - SMOOTHING) * own.trust);
        }
        let distance = |(x, y): (i32, i32)| (x - place.0).pow(2) + (y - place.1).pow(2);
        let nearest = self.held().min_by_key(|&held| distance(held)).unwrap_or_default();
        let frame = self.expected(nearest).map_or(Frame::default(), |knot| knot.frame);
        frame.at(((place.0 - nearest.0) * SPACING) as f32, ((place.1 - nearest.1) * SPACING) as f32)
    }

    fn measured(&self, view: &View<'_>, expected: Knot) -> Knot {
        if !view.contains(expected.frame.origin) {
            return expected;
        }
        let beat = beat(&patch(view, expected.frame), &self.taper);
        let share = beat.energy / expected.energy;
        if beat.agreement() < MIN_BEAT || share < MIN_ENERGY_SHARE {
            return expected;
        }
        let trust = (beat.agreement() / FULL_BEAT).min(1.0) * (2.0 * share).min(1.0);
        Knot { frame: beat.corrected(expected.frame), trust, energy: beat.energy.max(0.7 * expected.energy) }
    }

    /// A knot that was found off its `expected` place shows that the rows or columns are turning or
    /// closing up on the way to it, and they will go on doing so.
    fn steer(&self, place: (i32, i32), frame: &mut Frame, expected: Point) {
        let (sum, total) =
            self.around(place, 1).fold((Point::default(), f32::EPSILON), |(sum, total), (offset, knot)| {
                (sum - offset * knot.trust, total + knot.trust)
            });
        let (onwards, miss) = (sum * (STEERING / total / SPACING as f32), frame.origin - expected);
        (frame.across, frame.down) = (frame.across + miss * onwards.x, frame.down + miss * onwards.y);
    }

    /// What the knots that hold within two steps say of `place`: the plane that fits them best.
    fn expected(&self, place: (i32, i32)) -> Option<Knot> {
        let weighted = || {
            let near = self.around(place, 2).filter(|(_, knot)| knot.trust > 0.0);
            near.map(|(offset, knot)| (knot.trust / (1.0 + offset.dot(offset).powi(2)), offset, knot))
        };
        let total: f32 = weighted().map(|(weight, ..)| weight).sum();
        if total == 0.0 {
            return None;
        }
        let (mut mean, mut middle, mut energy) = (Frame::default(), Point::default(), 0.0);
        for (weight, offset, knot) in weighted() {
            let share = weight / total;
            mean.origin = mean.origin + knot.frame.origin * share;
            mean.across = mean.across + knot.frame.across * share;
            mean.down = mean.down + knot.frame.down * share;
            (middle, energy) = (middle + offset * share, energy + knot.energy * share);
        }
        let stiffness = STIFFNESS * total * (SPACING * SPACING) as f32;
        let (mut xx, mut xy, mut yy) = (stiffness, 0.0, stiffness);
        let (mut by_x, mut by_y) = (Point::default(), Point::default());
        for (weight, offset, knot) in weighted() {
            let Point { x, y } = (offset - middle) * SPACING as f32;
            let miss = (knot.frame.origin - mean.at(x, y)) * weight;
            (xx, xy, yy) = (xx + weight * x * x, xy + weight * x * y, yy + weight * y * y);
            (by_x, by_y) = (by_x + miss * x, by_y + miss * y);
        }
        let inverse = 1.0 / (xx * yy - xy * xy);
        mean.across = mean.across + (by_x * yy - by_y * xy) * inverse;
        mean.down = mean.down + (by_y * xx - by_x * xy) * inverse;
        mean.origin = mean.at(-middle.x * SPACING as f32, -middle.y * SPACING as f32);
        Some(Knot { frame: mean, trust: 0.0, energy })
    }

    /// The knots within `radius` steps, each with the way to it.
    fn around(&self, place: (i32, i32), radius: i32) -> impl Iterator<Item = (Point, &Knot)> {
        neighbours(place, radius).filter_map(move |near| {
            let knot = &self.knots[usize::from(self.slot(near)?.checked_sub(1)?)].1;
            Some((Point::new((near.0 - place.0) as f32, (near.1 - place.1) as f32), knot))
        })
    }

    fn slot(&self, (x, y): (i32, i32)) -> Option<u16> {
        (x.abs().max(y.abs()) <= REACH).then(|| self.slots[((x + REACH) as usize, (y + REACH) as usize)])
    }

    fn add(&mut self, (x, y): (i32, i32), knot: Knot) {
        self.knots.push(((x, y), knot));
        self.slots[((x + REACH) as usize, (y + REACH) as usize)] = self.knots.len() as u16;
    }
}

/// The places within `radius` steps, `place` among them.
fn neighbours((x, y): (i32, i32), radius: i32) -> impl Iterator<Item = (i32, i32)> {
    (y - radius..=y + radius).flat_map(move |y| (x - radius..=x + radius).map(move |x| (x, y)))
}

/// A net without gaps.
pub(super) struct Mesh {
    knots: Grid<Point>,
    /// The module from which it grew.
    pub start: (usize, usize),
}

impl Mesh {
    /// How many modules it spans, across and down.
    pub fn size(&self) -> (usize, usize) {
        ((self.knots.width() - 1) * SPACING as usize + 1, (self.knots.height() - 1) * SPACING as usize + 1)
    }

    pub fn outline(&self) -> Quad {
        let (right, bottom) = (self.knots.width() - 1, self.knots.height() - 1);
        Quad([(0, 0), (right, 0), (right, bottom), (0, bottom)].map(|knot| self.knots[knot]))
    }

    /// Where a place lies in the picture. The centre of the first module is (0.5, 0.5).
    pub fn at(&self, place: Point) -> Point {
        let split = |modules: f32, knots: usize| {
            let steps = (modules - 0.5) / SPACING as f32;
            let whole = (steps as usize).min(knots - 2);
            (whole, steps - whole as f32)
        };
        let ((x, right), (y, down)) =
            (split(place.x, self.knots.width()), split(place.y, self.knots.height()));
        let row = |y: usize| self.knots[(x, y)].lerp(self.knots[(x + 1, y)], right);
        row(y).lerp(row(y + 1), down)
    }
}
