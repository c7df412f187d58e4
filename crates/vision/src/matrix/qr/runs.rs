//! Looks along rows of pixels for a finder's runs of 1:1:3:1:1, and checks them in three more directions.

use crate::matrix::bitmap::Bitmap;
use crate::{FinderTrace, Point};

/// A finder's middle is three modules high, so every second row is enough in all but small pictures.
const FEW_PIXELS: usize = 40_000;
/// From an edge to the next of its kind may be off by this many modules, and half a pixel.
const TOLERANCE: f32 = 0.6;
/// On average over all angles, a line through a square's middle is this much longer than its side.
const MEAN_CHORD: f32 = 1.12;

/// A place where the runs fit in every direction. Points are in pixels of the full picture.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sighting {
    pub trace: FinderTrace,
    /// Two steps of about a module that would make it look square, though not yet upright.
    pub axes: [Point; 2],
}

/// Calls `found` with each sighting in `bitmap`, until it gives `None`. A finder is sighted several times.
pub(super) fn scan(bitmap: &Bitmap<'_>, mut found: impl FnMut(Sighting) -> Option<()>) -> Option<()> {
    let step = if bitmap.width() * bitmap.height() < FEW_PIXELS { 1 } else { 2 };
    let (mut words, mut edges) = (Vec::new(), Vec::new());
    for y in (0..bitmap.height()).step_by(step) {
        bitmap.pack_row(y, &mut words);
        find_edges(&words, &mut edges);
        for first in (0..edges.len().saturating_sub(5)).step_by(2) {
            let edges = &edges[first..first + 6];
            let runs: [i32; 5] = std::array::from_fn(|run| edges[run + 1] - edges[run]);
            if fits(runs)
                && let Some(sighting) = cross_check(bitmap, edges[0], y as isize, runs)
            {
                found(sighting)?;
            }
        }
    }
    Some(())
}

/// Where ink begins and ends, by turns.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1"))]
fn find_edges(words: &[u64], edges: &mut Vec<i32>) {
    edges.clear();
    let mut carry = 0;
    for (index, &word) in words.iter().enumerate() {
        let mut changes = word ^ (word << 1 | carry);
        carry = word >> 63;
        while changes != 0 {
            edges.push(index as i32 * 64 + changes.trailing_zeros() as i32);
            changes &= changes - 1;
        }
    }
}

/// Runs are taken in pairs, since ink that spreads widens one by as much as it narrows the next.
#[inline(always)]
fn fits([a, b, c, d, e]: [i32; 5]) -> bool {
    let pairs = [(a + b, 2.0), (b + c, 4.0), (c + d, 4.0), (d + e, 2.0)];
    let module = (a + e + 2 * (b + c + d)) as f32 / 12.0;
    // Without branches, since in a busy picture they could not be predicted.
    let near = |fit: bool, (pair, modules): (i32, f32)| {
        fit & ((pair as f32 - modules * module).abs() <= TOLERANCE * module + 0.5)
    };
    pairs.into_iter().fold((2 * c > b + d + 1) & (c > a.max(e)), near)
}

fn cross_check(bitmap: &Bitmap<'_>, start: i32, y: isize, runs: [i32; 5]) -> Option<Sighting> {
    let limit = runs.iter().sum::<i32>();
    let x = (start + runs[0] + runs[1] + runs[2] / 2) as isize;
    let column = Chord::through(bitmap, (x, y), (0, 1), limit)?;
    let middle_y = y as f32 + 0.5 + column.offset;
    let row = Chord::through(bitmap, (x, middle_y as isize), (1, 0), limit)?;
    let middle = Point::new(x as f32 + 0.5 + row.offset, middle_y);
    let diagonal =
        |down: isize| Chord::through(bitmap, (middle.x as isize, middle.y as isize), (1, down), limit);
    let (falling, rising) = match (diagonal(1), diagonal(-1)) {
        (Some(falling), Some(rising)) => (falling.module, rising.module),
        // A diagonal through the corners of small modules is easily broken.
        (Some(one), None) | (None, Some(one)) => (one.module, one.module),
        (None, None) => return None,
    };
    let module = (row.module * column.module * falling * rising * 2.0).powf(0.25) / MEAN_CHORD * bitmap.scale;
    let (stretch, shear) = ((row.module / column.module).sqrt(), (falling / rising).ln() / 2.0);
    let at = |x: i32| Point::new(x as f32, y as f32 + 0.5) * bitmap.scale;
    Some(Sighting {
        trace: FinderTrace {
            centre: middle * bitmap.scale,
            from: at(start),
            to: at(start + limit),
            runs: runs.map(|run| run as f32 * bitmap.scale),
        },
        axes: [Point::new(stretch, shear) * module, Point::new(shear, 1.0 / stretch) * module],
    })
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
    ) -> Option<Self> {
        // The runs of the middle, the light ring and the dark ring on one side.
        let outwards = |sign: isize| {
            let (mut runs, mut steps) = ([0; 3], 0);
            for (index, run) in runs.iter_mut().enumerate() {
                while *run < limit
                    && bitmap.ink(x + sign * steps * right, y + sign * steps * down) == Some(index != 1)
                {
                    (*run, steps) = (*run + 1, steps + 1);
                }
                if *run == 0 || (*run == limit && index < 2) {
                    return None;
                }
            }
            Some(runs)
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
