//! Pictures that invite a wrong read, and their score.

use std::ops::Range;

use fastrand::Rng;
use guardbar_vision::simulate::Lens;
use guardbar_vision::{Point, Scanner};

use super::camera::Camera;
use super::print::{Layout, Print};
use crate::{Score, between, tally};

/// A damaged symbol, a partly covered sheet of them, or parts of two, through a poor camera.
pub fn hostile(seed: u64) -> (Print, Camera) {
    let mut random = Rng::with_seed(seed);
    let (layout, maker) = (Layout::ALL[random.usize(..Layout::ALL.len())], random.u32(..));
    let print = match random.u8(..10) {
        0..5 => Print::random(&mut random, layout, maker),
        5..7 => damaged(&mut random, layout, maker),
        7..9 => covered_sheet(&mut random, layout, maker),
        _ => parted(&Print::random(&mut random, layout, maker), random.usize(..6)),
    };
    (print, poor_camera(&mut random))
}

/// What two half-covered symbols show if by chance their halves pass the check sum together: the rows
/// of `symbol` with `gap` blank lines for each separator, or else its halves corner to corner.
pub fn parted(symbol: &Print, gap: usize) -> Print {
    let mut print = Print::default();
    if symbol.separators.is_empty() {
        // Between two pairs of DataBar Expanded, or in the middle of the other forms.
        let cut = if symbol.width() > 96 { 51 } else { symbol.width() / 2 };
        let part = |columns: Range<usize>| Print {
            lines: symbol.lines.iter().map(|line| line[columns.clone()].to_vec()).collect(),
            ..Print::default()
        };
        print.add(&part(0..cut), 0, 0);
        print.add(&part(cut..symbol.width()), cut, symbol.height() + gap);
    } else {
        for (index, line) in symbol.lines.iter().enumerate() {
            if !symbol.separators.contains(&index) {
                print.lines.push(line.clone());
            } else if !symbol.separators.contains(&(index + 1)) {
                print.lines.extend(vec![vec![false; line.len()]; gap]);
            }
        }
    }
    print
}

/// Streaks along the bars, as a worn print head leaves them, mislead every line alike.
fn damaged(random: &mut Rng, layout: Layout, maker: u32) -> Print {
    let mut print = Print::random(random, layout, maker);
    for _ in 0..random.u8(1..3) {
        let (x, y) = (random.usize(..print.width()), random.usize(..print.height()));
        let lines = if random.bool() { 0..print.height() } else { y..y + random.usize(1..20) };
        print.cover(x..x + random.usize(1..4), lines, random.bool());
    }
    print
}

fn covered_sheet(random: &mut Rng, layout: Layout, maker: u32) -> Print {
    let (mut sheet, gap) = (Print::default(), random.usize(..4));
    let symbols: Vec<Print> = (0..random.usize(2..4)).map(|_| Print::random(random, layout, maker)).collect();
    for symbol in &symbols {
        let (y, width, height) = (sheet.height() + gap, symbol.width(), symbol.height());
        sheet.add(symbol, 0, y);
        let (x, cut) = (width / 2 + random.usize(..8) - 4, y + height / 2 + random.usize(..4) - 2);
        let (columns, lines) = [
            (0..x, y..y + height),
            (x..width, y..y + height),
            (0..width, y..cut),
            (0..width, cut..y + height),
            (0..0, 0..0),
        ][random.usize(..5)]
        .clone();
        sheet.cover(columns, lines, random.bool());
    }
    sheet
}

fn poor_camera(random: &mut Rng) -> Camera {
    let sometimes =
        |random: &mut Rng, range: Range<f32>| if random.u8(..3) == 0 { between(random, range) } else { 0.0 };
    let pixels_per_module = between(random, 1.2..3.6);
    let (dark, contrast) = (between(random, 10.0..90.0), between(random, 40.0..160.0));
    let (ink, paper) = if random.u8(..6) == 0 { (dark + contrast, dark) } else { (dark, dark + contrast) };
    Camera {
        pixels_per_module,
        angle: between(random, 0.0..360.0),
        mirrored: random.u8(..6) == 0,
        tilt: sometimes(random, 0.0..50.0),
        tilt_axis: between(random, 0.0..360.0),
        curvature: sometimes(random, 0.0..120.0),
        ink_spread: sometimes(random, -0.4..0.5),
        ink,
        paper,
        shading: sometimes(random, 0.0..0.6),
        lens: Lens {
            blur: between(random, 0.0..0.9) * pixels_per_module,
            motion: Point::new(sometimes(random, 0.0..2.0), sometimes(random, -1.0..1.0)) * pixels_per_module,
            sharpening: sometimes(random, 0.0..1.2),
            noise: between(random, 0.0..8.0),
            seed: random.u64(..),
            ..Lens::default()
        },
    }
}

/// Reads the picture of each of `seeds`, on all cores.
pub fn score(seeds: Range<u64>, trial: impl Fn(u64) -> (Print, Camera) + Sync) -> Score {
    let one = |scanner: &mut Scanner, seed: u64| {
        let (print, camera) = trial(seed);
        let reads = scanner.read(&camera.photograph(&print).0);
        let (right, wrong): (Vec<_>, Vec<_>) =
            reads.into_iter().partition(|read| print.contents.contains(&(read.symbology, read.text.clone())));
        let wrong = wrong.iter().map(|read| {
            format!(
                "seed {seed}: {} {:?}, {} votes, in {:?} by {camera:?}",
                read.symbology, read.text, read.votes, print.contents
            )
        });
        Score { read: u64::from(!right.is_empty()), wrong: wrong.collect() }
    };
    tally(seeds, one)
}
