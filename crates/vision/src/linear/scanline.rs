//! Samples one line, cuts it into runs, and runs every reader along it in both directions.

use guardbar_codes::Symbology;

use crate::Content;
use crate::lanes;
use crate::linear::accept::{self, Margin, OneLine};
use crate::linear::binarize::{Binarizer, Runs};
use crate::linear::line::{Line, Sharpening};
use crate::linear::readers::{READERS, Reader, Row, Step, Walk};
use crate::pyramid::Pyramid;
use crate::{Options, Reason};

/// No reader accepts a margin narrower than this share of its first two bars together.
const MIN_MARGIN_RATIO: f32 = 0.55;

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
    pub binarizer: Binarizer,
    beside: Vec<f32>,
    widths: Vec<f32>,
    marks: Vec<u32>,
    steps: Vec<Step>,
}

impl LineReader {
    /// Samples `line` and cuts it into runs.
    pub fn load(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.prepare(pyramid, line);
        self.cut(line);
    }

    /// Samples `line`, ready to be [`cut`](Self::cut).
    pub fn prepare(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.sample(pyramid, line);
        self.filter(line);
    }

    /// Loads `line` with grey levels held between `black` and `white`.
    pub fn load_between(&mut self, pyramid: &Pyramid<'_>, line: &Line, (black, white): (f32, f32)) {
        self.sample(pyramid, line);
        self.profile.iter_mut().for_each(|grey| *grey = grey.max(black).min(white));
        self.filter(line);
        self.cut(line);
    }

    /// The runs of the loaded line.
    pub fn runs(&self) -> &Runs {
        &self.binarizer.runs
    }

    fn sample(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.profile.resize(line.samples, 0.0);
        pyramid.sample(line.from, line.step, &mut self.profile);
        let Some(thickness) = line.thickness else { return };
        self.beside.resize(line.samples, 0.0);
        let rows = f32::from(line.rows_beside);
        for aside in (1..=line.rows_beside).map(|row| thickness * (f32::from(row) / rows)) {
            for from in [line.from - aside, line.from + aside] {
                pyramid.sample(from, line.step, &mut self.beside);
                self.profile.iter_mut().zip(&self.beside).for_each(|(sum, value)| *sum += value);
            }
        }
        self.profile.iter_mut().for_each(|sum| *sum /= 2.0 * rows + 1.0);
    }

    fn filter(&mut self, line: &Line) {
        if let Some(sigma) = line.smoothing {
            self.profile = lanes::smooth(&self.profile, sigma);
        }
        if let Some(Sharpening { detail, strength }) = line.sharpen {
            self.binarizer.sharpen(&mut self.profile, detail, strength);
        }
        self.binarizer.measure(&self.profile);
    }

    /// Cuts the loaded profile afresh, in the way that `line` says. It is `false` if that is a
    /// repair which found nothing to mend.
    pub fn cut(&mut self, line: &Line) -> bool {
        let is_new = self.binarizer.cut(&self.profile, line.cut, 1.0 / line.step.length());
        self.widths.clear();
        self.widths.push(0.0);
        self.widths.extend(self.binarizer.runs.widths());
        self.widths.push(0.0);
        is_new
    }

    /// A walk that begins at the second run of the loaded line.
    pub fn walk_after_first_run(&mut self, line: &Line) -> Walk<'_> {
        Walk::new(Row { widths: &self.widths, at_border: line.at_border }, 2, &mut self.steps)
    }

    /// Tries each reader on the loaded line, and shows `visit` every try that matched a start.
    pub fn read(&mut self, line: &Line, options: &Options, mut visit: impl FnMut(Try<'_>)) {
        let wants = |reader: &Reader| reader.symbologies.iter().any(|&kind| options.wants(kind));
        let wanted = READERS.iter().fold(0, |bits, reader| bits << 1 | u32::from(wants(reader)));
        let mut at_border = line.at_border;
        for backwards in [false, true] {
            mark_starts(&mut self.widths, at_border[0], &mut self.marks);
            let row = Row { widths: &self.widths, at_border };
            let mut next = 1;
            for (start, mark) in (1..).zip(&self.marks) {
                let mut left = if start >= next { mark & wanted } else { 0 };
                while let Some(bit) = left.checked_ilog2() {
                    left ^= 1 << bit;
                    let reader = &READERS[READERS.len() - 1 - bit as usize];
                    if start + reader.min_runs >= row.widths.len() {
                        continue;
                    }
                    let mut walk = Walk::new(row, start, &mut self.steps);
                    let outcome = (reader.read)(&mut walk, options)
                        .and_then(|content| admit(content, &mut walk, options));
                    if outcome.is_ok() {
                        next = walk.at;
                    }
                    if !walk.steps.is_empty() {
                        let (symbology, runs) = (reader.symbologies[0], &self.binarizer.runs);
                        visit(Try { walk: &walk, outcome, symbology, backwards, runs });
                    }
                }
            }
            self.widths.reverse();
            at_border.reverse();
        }
    }
}

/// Gives each run a bit for each reader whose symbols may begin after it, the first reader's the highest.
fn mark_starts(widths: &mut [f32], at_border: bool, marks: &mut Vec<u32>) {
    /// Any margin will do at the picture's border, so there it counts as this wide.
    const AMPLE: f32 = f32::MAX;
    marks.clear();
    marks.resize(widths.len(), 0);
    let mut mark_all = |widths: &[f32], count: usize| {
        let marks = &mut marks[..count];
        marks.fill(0);
        READERS.iter().for_each(|reader| (reader.mark_starts)(widths, marks));
        for (mark, [margin, first, _, third]) in marks.iter_mut().zip(widths.array_windows()) {
            *mark *= u32::from(*margin > MIN_MARGIN_RATIO * (first + third));
        }
    };
    mark_all(widths, widths.len());
    // The run of no width may be the margin, or the first real one.
    for margin in (0..if at_border { widths.len().min(2) } else { 0 }).rev() {
        let width = std::mem::replace(&mut widths[margin], AMPLE);
        mark_all(widths, margin + 1);
        widths[margin] = width;
    }
}

/// `content`, if the walk that read it may vote for it.
fn admit(content: Content, walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    let margin = |run: usize, reaches_border: bool| Margin {
        modules: walk.row.widths[run] / walk.module,
        reaches_border,
    };
    let margins = [
        margin(walk.start - 1, walk.row.begins_at_border(walk.start - 1)),
        margin(walk.at, walk.row.ends_at_border(walk.at)),
    ];
    let line = OneLine { content: &content, clarity: walk.clarity, margins, wide: walk.wide };
    match accept::one_line(&line, options) {
        Ok(()) => Ok(content),
        Err(Reason::QuietZone) => {
            let run = if margins[0].modules < margins[1].modules { walk.start - 1 } else { walk.at };
            walk.focus = run..run + 1;
            Err(Reason::QuietZone)
        }
        Err(reason) => walk.blame(0..walk.steps.len(), reason),
    }
}
