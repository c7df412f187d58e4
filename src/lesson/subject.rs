//! What a lesson is about: one line across one picture, and the axis on which it is shown.

use std::cmp::Reverse;
use std::sync::Arc;

use guardbar_vision::{
    Attempt, Detection, Failure, FitTrace, LineTrace, Method, Options, PartTrace, Point, Role, Scanner,
    SymbolTrace, Symbology, Vote,
};
use image::{Rgb, RgbImage, imageops};

use super::figure::Stretch;
use crate::meaning::bars::bits;
use crate::shot::Shot;

/// The axis shows this share of a symbol's width beyond each end: about its quiet zone.
const MARGIN: f32 = 0.065;
/// The straightened strip, in pixels. It reaches as far to each side of the line as its shape says.
pub const STRIP_SIZE: (u32, u32) = (880, 56);

#[derive(Debug, Clone)]
pub struct Subject {
    pub shot: Arc<Shot>,
    pub line: LineTrace,
    /// The ends of the axis in the picture. They lie on the line.
    pub axis: [Point; 2],
    /// The index in the trace of the symbol that the line crosses.
    symbol: Option<usize>,
    /// Whether the user laid the line, so that only its own result counts.
    pub is_own_line: bool,
}

/// A guard or a character, placed on the axis.
#[derive(Debug, Clone, Copy)]
pub struct Character<'a> {
    pub part: &'a PartTrace,
    pub across: Stretch,
}

impl Character<'_> {
    /// Its widths, such as `3-2-1-1`.
    pub fn widths(&self) -> String {
        self.part.pattern.iter().map(u8::to_string).collect::<Vec<_>>().join("-")
    }

    pub fn bits(&self) -> String {
        bits(&self.part.pattern, self.part.starts_with_bar)
    }
}

/// The sets of a parity pattern, such as `LGGLGL`.
pub fn sets(mask: u8) -> String {
    format!("{mask:06b}").replace('0', "L").replace('1', "G")
}

impl Subject {
    /// The lesson on the line between `own_line`'s ends, or else on a typical line
    /// across the symbol at `chosen` in the trace.
    pub fn new(shot: Arc<Shot>, chosen: usize, own_line: Option<[Point; 2]>, options: &Options) -> Self {
        let trace = |[from, to]: [Point; 2]| Scanner::new(options.clone()).trace_line(&*shot.luma, from, to);
        let symbols = &shot.reading.trace.symbols;
        let symbol = match own_line {
            Some([from, to]) => (0..symbols.len()).min_by(|&a, &b| {
                let [a, b] = [a, b].map(|index| middle(&symbols[index]).distance(from.lerp(to, 0.5)));
                a.total_cmp(&b)
            }),
            None => symbols.len().checked_sub(1).map(|last| chosen.min(last)),
        };
        let (width, height) = (shot.luma.width() as f32, shot.luma.height() as f32);
        let line = match (own_line, symbol.map(|index| &symbols[index])) {
            (Some(ends), _) => trace(ends),
            (None, Some(symbol)) => {
                // The line through the middle is the easiest to follow, if it does as well as the decoder's own.
                let middle = trace(across(symbol));
                let is_better = |line: &&LineTrace| match symbol.detection {
                    Some(_) => line.vote == Vote::Agrees && line.text() != middle.text(),
                    None => {
                        progress(line) > progress(&middle)
                            && line.from.distance(line.to) > middle.from.distance(middle.to)
                    }
                };
                typical_line(symbol).filter(is_better).cloned().unwrap_or(middle)
            }
            (None, None) => trace([0.1, 0.9].map(|share| Point::new(share * width, height / 2.0))),
        };
        let mut subject = Self {
            axis: [line.from, line.to],
            shot: shot.clone(),
            line,
            symbol,
            is_own_line: own_line.is_some(),
        };
        if let Some(symbol) = subject.symbol().filter(|_| own_line.is_none()) {
            let mut shares = across(symbol).map(|end| subject.x(end).clamp(0.0, 1.0));
            shares.sort_by(f32::total_cmp);
            subject.axis = shares.map(|share| subject.line.from.lerp(subject.line.to, share));
        }
        subject
    }

    pub fn symbol(&self) -> Option<&SymbolTrace> {
        self.shot.reading.trace.symbols.get(self.symbol?)
    }

    pub fn detection(&self) -> Option<&Detection> {
        self.shot.reading.detections.get(self.symbol()?.detection?)
    }

    /// The fit that read the symbol, where the lesson follows that and not the line.
    pub fn fit(&self) -> Option<&FitTrace> {
        let was_fitted = matches!(self.detection()?.method, Method::Fit | Method::PooledFit);
        self.symbol()?.fit.as_ref().filter(|_| was_fitted && !self.is_own_line)
    }

    /// The line's best try.
    pub fn attempt(&self) -> Option<&Attempt> {
        self.line.best_attempt()
    }

    /// What the lesson reads, or tries to.
    pub fn symbology(&self) -> Option<Symbology> {
        self.fit().map(|fit| fit.best.symbology).or(self.attempt().map(|attempt| attempt.symbology))
    }

    pub fn text(&self) -> Option<&str> {
        self.fit().map(|fit| fit.best.text.as_str()).or(self.line.text())
    }

    /// Where and why the lesson's read fails.
    pub fn failure(&self) -> Option<(Stretch, Failure)> {
        let failure = *self.attempt().filter(|_| self.fit().is_none())?.outcome.as_ref().err()?;
        Some((self.stretch(failure.start, failure.end), failure))
    }

    /// The guards and characters of the lesson's read, in reading order.
    pub fn parts(&self) -> Vec<Character<'_>> {
        match (self.fit(), self.attempt()) {
            (Some(fit), _) => fit
                .parts
                .iter()
                .map(|part| Character {
                    part,
                    across: ordered([part.start, part.end].map(|sample| self.fit_x(fit, sample))),
                })
                .collect(),
            (None, Some(attempt)) => self.parts_of(attempt),
            (None, None) => Vec::new(),
        }
    }

    pub fn parts_of<'a>(&self, attempt: &'a Attempt) -> Vec<Character<'a>> {
        attempt
            .parts
            .iter()
            .map(|part| Character { part, across: self.stretch(part.start, part.end) })
            .collect()
    }

    /// Whether the read goes against the axis, as it does for a symbol that is upside down.
    pub fn reads_leftwards(&self) -> bool {
        self.fit().map_or(self.attempt().is_some_and(|attempt| attempt.backwards), |fit| {
            self.x(fit.from) > self.x(fit.to)
        })
    }

    /// The parts that are not guards.
    pub fn characters(&self) -> Vec<Character<'_>> {
        self.parts().into_iter().filter(|character| character.part.role != Role::Guard).collect()
    }

    /// Pixels of the picture for each sample of the parts.
    pub fn pixels_per_sample(&self) -> f32 {
        let (from, to, samples) =
            self.fit().map_or((self.line.from, self.line.to, self.line.profile.len()), |fit| {
                (fit.from, fit.to, fit.measured.len())
            });
        from.distance(to) / (samples.max(2) - 1) as f32
    }

    /// The place on the axis that is nearest to `point`.
    pub fn x(&self, point: Point) -> f32 {
        let (axis, offset) = (self.axis[1] - self.axis[0], point - self.axis[0]);
        (axis.x * offset.x + axis.y * offset.y) / (axis.x * axis.x + axis.y * axis.y).max(f32::EPSILON)
    }

    pub fn fit_x(&self, fit: &FitTrace, sample: f32) -> f32 {
        self.x(fit.from.lerp(fit.to, sample / (fit.measured.len().max(2) - 1) as f32))
    }

    /// The stretch of the axis between two samples of the line.
    pub fn stretch(&self, from: f32, to: f32) -> Stretch {
        ordered([from, to].map(|sample| self.x(self.line.point(sample)).clamp(0.0, 1.0)))
    }

    /// The point of the picture at `x` on the axis, moved `aside` of it by a share of its length.
    pub fn point(&self, x: f32, aside: f32) -> Point {
        let axis = self.axis[1] - self.axis[0];
        self.axis[0] + axis * x + Point::new(-axis.y, axis.x) * aside
    }

    /// The picture around the axis, straightened.
    pub fn strip(&self) -> RgbImage {
        let (width, height) = (STRIP_SIZE.0 as f32, STRIP_SIZE.1 as f32);
        RgbImage::from_fn(STRIP_SIZE.0, STRIP_SIZE.1, |x, y| {
            let point = self.point((x as f32 + 0.5) / width, (y as f32 + 0.5 - height / 2.0) / width);
            imageops::interpolate_bilinear(&*self.shot.picture, point.x - 0.5, point.y - 0.5)
                .unwrap_or(Rgb([128; 3]))
        })
    }
}

fn ordered([a, b]: Stretch) -> Stretch {
    [a.min(b), a.max(b)]
}

fn middle(symbol: &SymbolTrace) -> Point {
    symbol.corners[0].lerp(symbol.corners[2], 0.5)
}

/// The ends of a line through the middle of `symbol` and its quiet zones, from left to right.
fn across(symbol: &SymbolTrace) -> [Point; 2] {
    let [top_left, top_right, bottom_right, bottom_left] = symbol.corners;
    let (start, end) = (top_left.lerp(bottom_left, 0.5), top_right.lerp(bottom_right, 0.5));
    let ends = [-MARGIN, 1.0 + MARGIN].map(|share| start.lerp(end, share));
    if start.x <= end.x { ends } else { [ends[1], ends[0]] }
}

fn progress(line: &LineTrace) -> Option<usize> {
    line.best_attempt().map(|attempt| attempt.parts.len())
}

/// Of the decoder's own lines, the one that came farthest; then an unsharpened one; then the most central.
fn typical_line(symbol: &SymbolTrace) -> Option<&LineTrace> {
    let centre = symbol.lines.len() / 2;
    let rank = |(index, line): &(usize, &LineTrace)| {
        (line.vote != Vote::Agrees, Reverse(progress(line)), line.sharpened, index.abs_diff(centre))
    };
    symbol.lines.iter().enumerate().min_by_key(rank).map(|(_, line)| line)
}
