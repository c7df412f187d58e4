//! Hollow bars: a document scanner that cuts each pixel against its near neighbours leaves only the rim of a wide one.
//!
//! The spaces of a symbol are open at the top and the foot, so a long white shape that is closed all round is the
//! inside of a bar.

use std::ops::Range;

use image::GrayImage;

use crate::Picture;

/// A pixel from this grey level on is paper.
const PAPER: u8 = 128;
/// A page of print has fewer runs of paper, even at 600 dots an inch. More are a dithered photo.
const MAX_RUNS: usize = 2_000_000;
/// A hollow is at least this many times as long as wide...
const MIN_ASPECT: f64 = 2.5;
/// ...and fills this share of a rectangle that is spread as it is. The spaces between bars, joined, fill half.
const MIN_SOLIDITY: f64 = 0.7;
/// It has no more than this share of the picture. The page itself may be long and solid too.
const MAX_SHARE: f64 = 0.1;
/// The picture is worth reading again if one is this slender and so many pixels long. Letters have no such hole.
const BAR_ASPECT: f64 = 5.0;
const BAR_LENGTH: f64 = 30.0;

/// `picture` with its hollow bars filled, if it seems to have any.
pub(crate) fn filled(picture: &Picture<'_>) -> Option<GrayImage> {
    let paper = picture.is_black_and_white().then(|| Paper::of(picture))??;
    let mut shapes = vec![Moments::default(); paper.parents.len()];
    paper.runs.iter().for_each(|run| shapes[paper.parents[run.shape]].add(run));
    let max_area = MAX_SHARE * picture.pixels.len() as f64;
    let hollows: Vec<Option<[f64; 2]>> =
        shapes.iter().map(|shape| shape.sides_if_hollow().filter(|_| shape.area <= max_area)).collect();
    if !hollows.iter().flatten().any(|&[length, width]| length >= BAR_LENGTH.max(BAR_ASPECT * width)) {
        return None;
    }
    // All ink gets one black. Otherwise the bars on a long label, which is filled too, would still show in their greys.
    let mut pixels: Vec<u8> =
        picture.pixels.iter().map(|&grey| if grey < PAPER { 0 } else { grey }).collect();
    for run in paper.runs.iter().filter(|run| hollows[paper.parents[run.shape]].is_some()) {
        pixels[run.y * picture.width..][run.columns.clone()].fill(0);
    }
    GrayImage::from_raw(picture.width as u32, picture.height as u32, pixels)
}

struct Run {
    y: usize,
    columns: Range<usize>,
    shape: usize,
}

/// The runs of paper, row after row, in the shapes that they form.
#[derive(Default)]
struct Paper {
    runs: Vec<Run>,
    /// For each shape, an earlier one that it is part of, or itself. In the end, the earliest.
    parents: Vec<usize>,
}

impl Paper {
    fn of(picture: &Picture<'_>) -> Option<Self> {
        let (mut paper, mut above) = (Self::default(), 0..0);
        for y in 0..picture.height {
            let (row, first, mut x) = (picture.row(y), paper.runs.len(), 0);
            while let Some(ink) = row[x..].iter().position(|&grey| grey >= PAPER) {
                let start = x + ink;
                x = start + row[start..].iter().take_while(|&&grey| grey >= PAPER).count();
                paper.add(y, start..x, &mut above);
                if paper.runs.len() > MAX_RUNS {
                    return None;
                }
            }
            above = first..paper.runs.len();
        }
        for shape in 0..paper.parents.len() {
            paper.parents[shape] = paper.parents[paper.parents[shape]];
        }
        Some(paper)
    }

    /// Joins a run to those `above` that it touches, and drops the ones that lie before it from those.
    fn add(&mut self, y: usize, columns: Range<usize>, above: &mut Range<usize>) {
        above.start +=
            self.runs[above.clone()].iter().take_while(|run| run.columns.end <= columns.start).count();
        let mut shape = None;
        for index in above.clone() {
            if self.runs[index].columns.start >= columns.end {
                break;
            }
            let other = self.root(self.runs[index].shape);
            let own = shape.unwrap_or(other);
            self.parents[own.max(other)] = own.min(other);
            shape = Some(own.min(other));
        }
        let shape = shape.unwrap_or_else(|| *self.parents.push_mut(self.parents.len()));
        self.runs.push(Run { y, columns, shape });
    }

    fn root(&mut self, mut shape: usize) -> usize {
        while self.parents[shape] != shape {
            self.parents[shape] = self.parents[self.parents[shape]];
            shape = self.parents[shape];
        }
        shape
    }
}

/// Integrals over a shape's area: of one, of each coordinate, and of their products.
#[derive(Debug, Clone, Copy, Default)]
struct Moments {
    area: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

/// The squared side of a rectangle is this many times its variance along that side.
const SIDE_PER_VARIANCE: f64 = 12.0;

impl Moments {
    fn add(&mut self, run: &Run) {
        let area = run.columns.len() as f64;
        let (x, y) = (run.columns.start as f64 + area / 2.0, run.y as f64);
        (self.area, self.x, self.y) = (self.area + area, self.x + area * x, self.y + area * y);
        self.xx += area * (x * x + area * area / SIDE_PER_VARIANCE);
        self.xy += area * x * y;
        self.yy += area * (y * y + 1.0 / SIDE_PER_VARIANCE);
    }

    /// Its length and width, if it is shaped like the inside of a bar.
    fn sides_if_hollow(&self) -> Option<[f64; 2]> {
        let area = Some(self.area).filter(|&area| area > 0.0)?;
        let (x, y) = (self.x / area, self.y / area);
        let (xx, xy, yy) = (self.xx / area - x * x, self.xy / area - x * y, self.yy / area - y * y);
        let (mean, apart) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
        let [length, width] =
            [mean + apart, mean - apart].map(|variance| (SIDE_PER_VARIANCE * variance).sqrt());
        (length >= MIN_ASPECT * width && area >= MIN_SOLIDITY * length * width).then_some([length, width])
    }
}
