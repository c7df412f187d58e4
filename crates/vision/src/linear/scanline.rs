//! Stage 2: samples one line, and runs every reader along it in both directions.

use guardbar_codes::Symbology;

use crate::Content;
use crate::linear::readers::{READERS, Row, Step, Walk};
use crate::linear::runs::Runs;
use crate::pyramid::Pyramid;
use crate::{Options, Point, Reason};

/// A shorter line has no room for a symbol.
const MIN_SAMPLES: usize = 24;
/// Beyond this many pixels, places along a line are no longer exact.
const MAX_LENGTH: f32 = 1e7;
/// No reader accepts a margin narrower than its first bar's neighbours are on average, so most
/// runs are dismissed by one comparison.
const MIN_MARGIN_RATIO: f32 = 0.55;

/// Where and how to sample.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line {
    pub from: Point,
    /// From one sample to the next.
    pub step: Point,
    pub samples: usize,
    /// Whether it begins, and ends, at the picture's border.
    pub at_border: [bool; 2],
    /// Averages the line with two more, this far to either side, to calm noise.
    pub thickness: Option<Point>,
    pub sharpen: Option<Sharpening>,
}

/// An unsharp mask, to part bars that blur has joined.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sharpening {
    /// The size of the detail that is raised, in mean runs for the constants, and in samples on a line.
    pub detail: f32,
    pub strength: f32,
}

impl Sharpening {
    /// For soft bars.
    pub const MILD: Self = Self { detail: 0.27, strength: 3.0 };
    /// For narrow bars that are left only as shoulders on the wide ones.
    pub const STRONG: Self = Self { detail: 0.15, strength: 9.0 };

    /// The same for a line whose mean run is `samples` long.
    pub fn for_runs_of(self, samples: f32) -> Self {
        Self { detail: self.detail * samples, ..self }
    }
}

impl Line {
    /// The part of the line from `from` to `to` that is in the picture, with samples `spacing` apart.
    pub fn within(pyramid: &Pyramid<'_>, from: Point, to: Point, spacing: f32) -> Option<Self> {
        let (direction, length) = ((to - from).unit(), from.distance(to));
        let (first, last) =
            pyramid.full().clip(from, direction, 0.0, length).filter(|_| length < MAX_LENGTH)?;
        let at_border = [first > 0.0, last < length];
        // From the border, samples fall on the centres of pixels, which keeps one-pixel bars sharp.
        let first = if at_border[0] { first + spacing / 2.0 } else { first };
        let mut from = from + direction * first;
        let snap = |place: f32| (place / spacing - 0.5).round() * spacing + spacing / 2.0;
        if spacing >= 1.0 {
            from = Point::new(snap(from.x), snap(from.y));
        } else if !at_border[0] {
            from = Point::new(from.x.floor() + 0.5, from.y.floor() + 0.5);
        }
        let samples = ((last - first) / spacing) as usize + 1;
        let line =
            Self { from, step: direction * spacing, samples, at_border, thickness: None, sharpen: None };
        (samples >= MIN_SAMPLES).then_some(line)
    }

    pub fn point(&self, sample: f32) -> Point {
        self.from + self.step * sample
    }

    pub fn to(&self) -> Point {
        self.point((self.samples - 1) as f32)
    }
}

/// A finished attempt of one reader at one place.
pub(crate) struct Try<'a> {
    pub walk: &'a Walk<'a>,
    pub outcome: Result<Content, Reason>,
    pub symbology: Symbology,
    pub backwards: bool,
    runs: &'a Runs,
}

impl Try<'_> {
    /// Where the walk's run number `run` begins, in samples.
    pub fn place(&self, run: usize) -> f32 {
        let edge = run.saturating_sub(1).min(self.runs.count());
        self.runs.edges[if self.backwards { self.runs.count() - edge } else { edge }]
    }

    /// Where the walk began and how far it came, in samples.
    pub fn ends(&self) -> [f32; 2] {
        [self.walk.start, self.walk.at].map(|run| self.place(run))
    }

    /// Half-way between its [`ends`](Self::ends).
    pub fn middle(&self) -> f32 {
        let [start, end] = self.ends();
        (start + end) / 2.0
    }

    pub fn light_on_dark(&self) -> bool {
        let run = self.walk.start - 1;
        !self.runs.is_dark(if self.backwards { self.runs.count() - 1 - run } else { run })
    }
}

/// Reads lines. It keeps its buffers from one to the next.
#[derive(Debug, Default)]
pub(crate) struct LineReader {
    pub profile: Vec<f32>,
    pub runs: Runs,
    beside: Vec<f32>,
    widths: Vec<f32>,
    steps: Vec<Step>,
}

impl LineReader {
    /// Samples `line` and cuts it into runs.
    pub fn load(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.sample(pyramid, line);
        self.cut(line);
    }

    /// The same, with grey levels held between `black` and `white`.
    pub fn load_between(&mut self, pyramid: &Pyramid<'_>, line: &Line, (black, white): (f32, f32)) {
        self.sample(pyramid, line);
        self.profile.iter_mut().for_each(|grey| *grey = grey.max(black).min(white));
        self.cut(line);
    }

    fn sample(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.profile.resize(line.samples, 0.0);
        pyramid.sample(line.from, line.step, &mut self.profile);
        if let Some(aside) = line.thickness {
            self.beside.resize(line.samples, 0.0);
            for from in [line.from - aside, line.from + aside] {
                pyramid.sample(from, line.step, &mut self.beside);
                self.profile.iter_mut().zip(&self.beside).for_each(|(sum, value)| *sum += value);
            }
            self.profile.iter_mut().for_each(|sum| *sum /= 3.0);
        }
    }

    fn cut(&mut self, line: &Line) {
        if let Some(Sharpening { detail, strength }) = line.sharpen {
            self.runs.sharpen(&mut self.profile, detail, strength);
        }
        self.runs.binarize(&self.profile);
        self.widths.clear();
        self.widths.push(0.0);
        self.widths.extend(self.runs.edges.windows(2).map(|edges| edges[1] - edges[0]));
        self.widths.push(0.0);
    }

    /// A walk that begins at the second run of the loaded line.
    pub fn walk_after_first_run(&mut self, line: &Line) -> Walk<'_> {
        Walk::new(Row { widths: &self.widths, at_border: line.at_border }, 2, &mut self.steps)
    }

    /// Tries each reader on the loaded line, and shows `visit` every try that matched a start.
    pub fn read(&mut self, line: &Line, options: &Options, mut visit: impl FnMut(Try<'_>)) {
        let wanted =
            READERS.each_ref().map(|reader| reader.symbologies.iter().any(|&kind| options.wants(kind)));
        let mut at_border = line.at_border;
        for backwards in [false, true] {
            let row = Row { widths: &self.widths, at_border };
            let mut start = 1;
            while start + 4 < row.widths.len() {
                let mut next = start + 1;
                let neighbours = row.widths[start] + row.widths[start + 2];
                if row.widths[start - 1] > MIN_MARGIN_RATIO * neighbours || (start <= 2 && at_border[0]) {
                    for (reader, wanted) in READERS.iter().zip(wanted) {
                        if !wanted || start + reader.min_runs >= row.widths.len() {
                            continue;
                        }
                        let mut walk = Walk::new(row, start, &mut self.steps);
                        let outcome = (reader.read)(&mut walk, options);
                        if outcome.is_ok() {
                            next = walk.at;
                        }
                        if !walk.steps.is_empty() {
                            visit(Try {
                                walk: &walk,
                                outcome,
                                symbology: reader.symbologies[0],
                                backwards,
                                runs: &self.runs,
                            });
                        }
                    }
                }
                start = next;
            }
            self.widths.reverse();
            at_border.reverse();
        }
    }
}
