//! The spacing and directions of the modules around a spot, from its spectrum.
//!
//! Whatever the data, the edges of square modules repeat once a module, and so does the brightness of
//! dots. Either gives two sharp peaks in the Fourier transform, one for the columns and one for the rows.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use super::net::Frame;
use crate::Point;
use crate::matrix::texture::Tile;
use crate::pyramid::{Pyramid, pixel_size};

/// The side of the window in pixels.
pub(super) const WINDOW: usize = 64;
/// Cycles in the window that are looked at: modules of 9 down to 2.2 pixels.
const CYCLES: std::ops::RangeInclusive<f32> = 7.0..=29.0;
/// A peak has this many times the mean power of its frequency. Noise seldom reaches it twice.
const MIN_PROMINENCE: f32 = 6.0;
/// How many of the strongest peaks are paired up.
const PEAKS: usize = 6;
/// Perspective may skew the modules by 35° and squeeze them to 0.55.
const MAX_SKEW_SINE: f32 = 0.57;
const MIN_ASPECT: f32 = 0.55;

type Plane = [[f32; WINDOW]; WINDOW];

struct Tables {
    taper: [f32; WINDOW],
    /// The cosine and sine of each step round half a circle.
    turns: [(f32, f32); WINDOW / 2],
    /// The column and row of each frequency that is looked at, and its whole number of cycles.
    band: Vec<(usize, usize, usize)>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    taper: std::array::from_fn(|x| (PI * (x as f32 + 0.5) / WINDOW as f32).sin()),
    turns: std::array::from_fn(|step| {
        let angle = TAU * step as f32 / WINDOW as f32;
        (angle.cos(), -angle.sin())
    }),
    // The other half of the plane is its mirror image.
    band: (0..WINDOW * WINDOW / 2)
        .map(|index| (index % WINDOW, index / WINDOW))
        .filter(|&(x, y)| (y > 0 || x < WINDOW / 2) && CYCLES.contains(&frequency(x, y).length()))
        .map(|(x, y)| (x, y, frequency(x, y).length() as usize))
        .collect(),
});

/// In cycles a window.
fn frequency(x: usize, y: usize) -> Point {
    Point::new(if x < WINDOW / 2 { x as f32 } else { x as f32 - WINDOW as f32 }, y as f32)
}

/// The grids that may pass through `spot`, the likeliest first. Their phase is not known yet.
pub(super) fn frames(pyramid: &Pyramid<'_>, spot: Tile) -> Vec<Frame> {
    let scale = pixel_size(spot.level);
    let peaks = peaks(&transformed(pyramid, spot));
    let mut frames = Vec::new();
    for (index, &(a, a_power)) in peaks.iter().enumerate() {
        for &(b, b_power) in &peaks[..index] {
            let (short, long) = (a.length().min(b.length()), a.length().max(b.length()));
            if a.dot(b).abs() <= MAX_SKEW_SINE * short * long && short >= MIN_ASPECT * long {
                let b = if a.turned().dot(b) > 0.0 { b } else { b * -1.0 };
                // A step along a row crosses one column and no row.
                let size = scale * WINDOW as f32 / a.turned().dot(b);
                let frame =
                    Frame { origin: spot.centre, across: b.turned() * -size, down: a.turned() * size };
                frames.push((frame, a_power * b_power));
            }
        }
    }
    frames.sort_by(|a, b| b.1.total_cmp(&a.1));
    frames.into_iter().map(|(frame, _)| frame).collect()
}

/// One transform serves both: the brightness is its real part and the edges its imaginary part.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn transformed(pyramid: &Pyramid<'_>, spot: Tile) -> [Plane; 2] {
    let (picture, tables) = (&pyramid.levels[spot.level], &*TABLES);
    let centre = spot.centre * (1.0 / pixel_size(spot.level));
    let (left, top) = (centre.x as isize - WINDOW as isize / 2, centre.y as isize - WINDOW as isize / 2);
    let row = |y: usize| -> [f32; WINDOW + 1] {
        let pixels = picture.row((top + y as isize).clamp(0, picture.height as isize - 1) as usize);
        let mut row = [0.0; WINDOW + 1];
        match pixels.get(left as usize..).and_then(|rest| rest.get(..=WINDOW)) {
            Some(pixels) => row.iter_mut().zip(pixels).for_each(|(value, &pixel)| *value = pixel.into()),
            None => row.iter_mut().zip(left..).for_each(|(value, x)| {
                *value = pixels[x.clamp(0, picture.width as isize - 1) as usize].into();
            }),
        }
        row
    };
    let mut planes = [[[0.0; WINDOW]; WINDOW]; 2];
    let mut upper = row(0);
    let [brightness, edges] = &mut planes;
    for (y, (brightness, edges)) in brightness.iter_mut().zip(edges).enumerate() {
        let lower = row(y + 1);
        for x in 0..WINDOW {
            let (falling, rising) = (lower[x + 1] - upper[x], upper[x + 1] - lower[x]);
            brightness[x] = upper[x];
            edges[x] = (falling * falling + rising * rising).sqrt();
        }
        upper = lower;
    }
    for plane in &mut planes {
        crate::lanes::centre(plane.as_flattened_mut());
        for (row, weight) in plane.iter_mut().zip(tables.taper) {
            row.iter_mut().zip(tables.taper).for_each(|(value, taper)| *value *= weight * taper);
        }
    }
    for _ in 0..2 {
        transform_columns(&mut planes, &tables.turns);
        for plane in &mut planes {
            let old = *plane;
            for (y, row) in old.iter().enumerate() {
                let column = y.reverse_bits() >> (usize::BITS - WINDOW.ilog2());
                plane.iter_mut().zip(row).for_each(|(new, &value)| new[column] = value);
            }
        }
    }
    planes
}

/// A fast Fourier transform of all columns at once, so that each step works on whole rows. The rows
/// come out in the order of their reversed bits.
#[inline(always)]
fn transform_columns([real, imaginary]: &mut [Plane; 2], turns: &[(f32, f32); WINDOW / 2]) {
    for half in (0..WINDOW.ilog2()).rev().map(|power| 1 << power) {
        for upper in (0..WINDOW).filter(|row| row & half == 0) {
            let (cos, sin) = turns[upper % half * (WINDOW / 2 / half)];
            let (Ok([a, b]), Ok([c, d])) = (
                real.get_disjoint_mut([upper, upper + half]),
                imaginary.get_disjoint_mut([upper, upper + half]),
            ) else {
                continue;
            };
            for x in 0..WINDOW {
                let (re, im) = (a[x] - b[x], c[x] - d[x]);
                (a[x], c[x]) = (a[x] + b[x], c[x] + d[x]);
                (b[x], d[x]) = (re * cos - im * sin, re * sin + im * cos);
            }
        }
    }
}

/// The frequencies that stand out, with their power.
fn peaks([real, imaginary]: &[Plane; 2]) -> Vec<(Point, f32)> {
    // The two real signals part again by their symmetry.
    let powers = |x: usize, y: usize| -> [f32; 2] {
        let (x, y, far_x, far_y) =
            (x % WINDOW, y % WINDOW, x.wrapping_neg() % WINDOW, y.wrapping_neg() % WINDOW);
        let (a, b, c, d) = (real[y][x], real[far_y][far_x], imaginary[y][x], imaginary[far_y][far_x]);
        [(a + b).powi(2) + (c - d).powi(2), (a - b).powi(2) + (c + d).powi(2)]
    };
    let band = &TABLES.band;
    let mut rings = [([f32::MIN_POSITIVE; 2], 0.0); WINDOW / 2];
    for &(x, y, ring) in band {
        let ([brightness, edges], (sums, count)) = (powers(x, y), rings[ring]);
        rings[ring] = ([sums[0] + brightness, sums[1] + edges], count + 1.0);
    }
    let mut peaks = Vec::new();
    for &(x, y, ring) in band {
        let (own, (sums, count)) = (powers(x, y), rings[ring]);
        let signal = usize::from(own[1] * sums[0] > own[0] * sums[1]);
        if own[signal] * count < MIN_PROMINENCE * sums[signal] {
            continue;
        }
        let near = |right: usize, down: usize| powers(x + WINDOW - 1 + right, y + WINDOW - 1 + down)[signal];
        if (0..9).all(|cell| near(cell % 3, cell / 3) <= own[signal]) {
            let top = |before: f32, after: f32| summit(before.sqrt(), own[signal].sqrt(), after.sqrt());
            let offset = Point::new(top(near(0, 1), near(2, 1)), top(near(1, 0), near(1, 2)));
            peaks.push((frequency(x, y) + offset, own[signal]));
        }
    }
    peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
    peaks.truncate(PEAKS);
    peaks
}

/// How far from the middle one of three evenly spaced values their parabola has its top.
fn summit(before: f32, middle: f32, after: f32) -> f32 {
    let bend = 2.0 * middle - before - after;
    if bend > 0.0 { (0.5 * (after - before) / bend).clamp(-0.5, 0.5) } else { 0.0 }
}
