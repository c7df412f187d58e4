//! Looks along rows of pixels for a finder's runs of 1:1:3:1:1, and checks them in three more directions.

use std::f32::consts::SQRT_2;

use crate::lanes::LANES;
use crate::matrix::bitmap::{Bitmap, Word};
use crate::{FinderTrace, Point};

/// A finder's middle is three modules high, so every second row is enough in all but small pictures.
const FEW_PIXELS: usize = 40_000;
/// From an edge to the next of its kind may be off by this many modules, and half a pixel.
const TOLERANCE: f32 = 0.6;
/// On average over all angles, a line through a square's middle is this much longer than its side.
const MEAN_CHORD: f32 = 1.12;

/// A place where the runs fit along the row and the column. Points are in pixels of the full picture.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sighting {
    pub trace: FinderTrace,
    /// Two steps of about a module that would make it look square, though not yet upright.
    pub axes: [Point; 2],
    /// Whether the runs fit along a diagonal too, which they do unless its middle and its ring differ in shape.
    pub has_diagonal: bool,
}

/// What the square in the middle of a finder looks like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Eye {
    Solid,
    /// A document scanner that cuts each pixel against its near neighbours leaves only the rim of a wide stroke.
    Hollow,
}

/// Calls `found` with each sighting in `bitmap`, until it gives `None`. A finder is sighted several times.
pub(super) fn scan(
    bitmap: &Bitmap<'_>,
    eye: Eye,
    mut found: impl FnMut(Sighting) -> Option<()>,
) -> Option<()> {
    let step = if bitmap.width() * bitmap.height() < FEW_PIXELS { 1 } else { 2 };
    let mut edges = vec![0; bitmap.width() + 3 * LANES];
    let next_fit = match eye {
        Eye::Solid => next_fit::<0>,
        Eye::Hollow => next_fit::<2>,
    };
    for y in (0..bitmap.height()).step_by(step) {
        let (count, mut from) = (find_edges(bitmap.row(y), &mut edges), 0);
        while let Some((first, runs)) = next_fit(&edges, from, count) {
            if let Some(sighting) = cross_check(bitmap, edges[first], y as isize, runs, eye) {
                found(sighting)?;
            }
            from = first + 2;
        }
    }
    Some(())
}

/// The five runs from the first of `edges` on, of which the middle one has `INNER` more edges within it.
#[inline(always)]
fn runs<const INNER: usize>(edges: &[i32]) -> [i32; 5] {
    let edge = |index: usize| edges[if index < 3 { index } else { index + INNER }];
    std::array::from_fn(|run| edge(run + 1).wrapping_sub(edge(run)))
}

/// The first of `count` edges, from the even `from` on, at which ink begins and the runs fit, with those runs.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn next_fit<const INNER: usize>(edges: &[i32], from: usize, count: usize) -> Option<(usize, [i32; 5])> {
    let end = count.saturating_sub(5 + INNER);
    for start in (from..end).step_by(LANES) {
        // Trying the odd edges too is quicker than picking out the even ones.
        let (edges, mut fitting) = (&edges[start..][..LANES + 5 + INNER], [0_u8; LANES]);
        for lane in 0..LANES {
            fitting[lane] = u8::from(fits(runs::<INNER>(&edges[lane..])));
        }
        let even = u64::from_le_bytes(fitting) & 0x0001_0001_0001_0001;
        if even != 0 {
            let lane = even.trailing_zeros() as usize / 8;
            return (start + lane < end).then(|| (start + lane, runs::<INNER>(&edges[lane..])));
        }
    }
    None
}

/// Notes where ink begins and ends, by turns, and gives the number of those edges.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn find_edges(words: &[Word], edges: &mut [i32]) -> usize {
    let (mut count, mut carry) = (0, 0);
    for (index, word) in words.iter().copied().map(u64::from_le_bytes).enumerate() {
        let mut changes = word ^ (word << 1 | carry);
        let mut at = count;
        (count, carry) = (count + changes.count_ones() as usize, word >> 63);
        // Several are noted at a time whether or not they are there, which saves a branch for each.
        while changes != 0 {
            for edge in &mut edges[at..at + LANES] {
                *edge = index as i32 * 64 + changes.trailing_zeros() as i32;
                changes &= changes.wrapping_sub(1);
            }
            at += LANES;
        }
    }
    count
}

/// Runs are taken in pairs, since ink that spreads widens one by as much as it narrows the next.
#[inline(always)]
fn fits([a, b, c, d, e]: [i32; 5]) -> bool {
    let [a, b, c, d, e] = [a as f32, b as f32, c as f32, d as f32, e as f32];
    let module = (a + e + 2.0 * (b + c + d)) * (1.0 / 12.0);
    let is_near = |pair: f32, modules: f32| (pair - modules * module).abs() <= TOLERANCE * module + 0.5;
    // Without branches, so that it vectorises.
    let has_long_middle = (2.0 * c > b + d + 1.0) & (c > a) & (c > e);
    has_long_middle & is_near(a + b, 2.0) & is_near(b + c, 4.0) & is_near(c + d, 4.0) & is_near(d + e, 2.0)
}

fn cross_check(bitmap: &Bitmap<'_>, start: i32, y: isize, runs: [i32; 5], eye: Eye) -> Option<Sighting> {
    let limit = runs.iter().sum::<i32>();
    let x = (start + runs[0] + runs[1] + runs[2] / 2) as isize;
    let column = Chord::through(bitmap, (x, y), (0, 1), limit, eye)?;
    let middle_y = y as f32 + 0.5 + column.offset;
    let row = Chord::through(bitmap, (x, middle_y as isize), (1, 0), limit, eye)?;
    let middle = Point::new(x as f32 + 0.5 + row.offset, middle_y);
    let diagonal =
        |down: isize| Chord::through(bitmap, (middle.x as isize, middle.y as isize), (1, down), limit, eye);
    let [falling, rising] = [1, -1].map(|down| diagonal(down).map(|chord| chord.module * SQRT_2));
    // A diagonal through the corners of small modules is easily broken.
    let either = falling.or(rising);
    let diagonals = [falling, rising].map(|module| module.or(either).unwrap_or(row.module));
    let at = |x: i32| Point::new(x as f32, y as f32 + 0.5) * bitmap.scale;
    Some(Sighting {
        trace: FinderTrace {
            centre: middle * bitmap.scale,
            from: at(start),
            to: at(start + limit),
            runs: runs.map(|run| run as f32 * bitmap.scale),
        },
        axes: axes([row.module, column.module], diagonals).map(|axis| axis * bitmap.scale),
        has_diagonal: either.is_some(),
    })
}

/// The axes of the ellipse that has these modules along the row and the column, and along the diagonals.
///
/// A square is as wide as it is high however it is turned, so each pair tells of the perspective alone.
fn axes(straight: [f32; 2], diagonal: [f32; 2]) -> [Point; 2] {
    /// This much is one axis 3.5 times as long as the other.
    const MAX_STRETCH: f32 = 0.85;
    let compare = |[a, b]: [f32; 2]| (a * a - b * b) / (a * a + b * b);
    let radius = |[a, b]: [f32; 2]| (2.0 / (a.powi(-2) + b.powi(-2))).sqrt();
    let stretch = Point::new(compare(straight), compare(diagonal));
    let Point { x, y } = stretch * (MAX_STRETCH / stretch.length()).min(1.0);
    // The square root of the matrix [1 + x, y; y, 1 - x], divided by that of its determinant.
    let root = (1.0 - x * x - y * y).sqrt();
    let scale = (radius(straight) * radius(diagonal)).sqrt() / MEAN_CHORD / root / (2.0 + 2.0 * root).sqrt();
    [Point::new(1.0 + x + root, y) * scale, Point::new(y, 1.0 - x + root) * scale]
}

/// A line through a finder, measured in steps from the pixel where it was started.
struct Chord {
    offset: f32,
    module: f32,
}

impl Chord {
    fn through(
        bitmap: &Bitmap<'_>,
        (x, y): (isize, isize),
        (right, down): (isize, isize),
        limit: i32,
        eye: Eye,
    ) -> Option<Self> {
        // The runs of the middle, the light ring and the dark ring on one side.
        let outwards = |sign: isize| {
            let run = |steps: i32, ink: bool| {
                let (step, steps) = ((sign * right, sign * down), steps as isize);
                bitmap.run((x + steps * step.0, y + steps * step.1), step, ink, limit)
            };
            let hole = if eye == Eye::Hollow { run(0, false) } else { 0 };
            let middle = Some(hole + run(hole, true)).filter(|run| (1..limit).contains(run))?;
            let light = Some(run(middle, false)).filter(|run| (1..limit / 2 + 1).contains(run))?;
            Some([middle, light, Some(run(middle + light, true)).filter(|&run| run > 0)?])
        };
        let ([before, b, a], [after, d, e]) = (outwards(-1)?, outwards(1)?);
        let c = before + after - 1;
        // On one side, the dark ring may run into print that stands too near.
        fits([a.min(e + 1), b, c, d, e.min(a + 1)]).then(|| Self {
            offset: (2 * (after - before) + d - b) as f32 / 4.0,
            module: (2 * c + b + d) as f32 / 8.0,
        })
    }
}
