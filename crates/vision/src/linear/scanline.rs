//! Samples one line, cuts it into runs, and runs every reader along it in both directions.

use std::ops::Range;

use guardbar_codes::Symbology;

use crate::Content;
use crate::lanes::{self, LANES};
use crate::linear::accept::{self, Margin, OneLine, Outlier};
use crate::linear::band::Band;
use crate::linear::binarize::{Binarizer, Runs};
use crate::linear::line::{Line, Sharpening};
use crate::linear::readers::{READERS, Reader, Row, Starts, Step, Walk};
use crate::linear::restore::Restoration;
use crate::linear::{glare, outlier};
use crate::pyramid::Pyramid;
use crate::{Options, Reason};

/// No reader follows a start with fewer runs after it.
const FEWEST_RUNS: usize = 11;
/// Restoring cleans away the faint signs of a fault, so such a line never earns the trust that a pristine one gets.
const MAX_RESTORED_CLARITY: f32 = accept::PRISTINE.next_down();

/// Which places are tried.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tries {
    /// Those that can come far enough to matter.
    Hopeful,
    /// Also every guard of EAN and UPC, so that a trace can show what is wrong just before or after it.
    EveryGuard,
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

    /// The true widths of these `runs` of the walk, which may have had counted ones.
    pub fn widths(&self, runs: Range<usize>) -> Vec<f32> {
        runs.map(|run| (self.place(run + 1) - self.place(run)).abs()).collect()
    }

    /// The element of a whole symbol that is least like the others of its kind.
    pub fn outlier(&self) -> Outlier {
        outlier::of(self.walk, &self.widths(self.walk.start..self.walk.at))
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

    /// The runs of the loaded line.
    pub fn runs(&self) -> &Runs {
        &self.binarizer.runs
    }

    fn sample(&mut self, pyramid: &Pyramid<'_>, line: &Line) {
        self.profile.resize(line.samples, 0.0);
        if let Some((sieve, thickness)) = line.sieve.zip(line.thickness) {
            return sieve.sample(
                pyramid,
                (line.from, line.step),
                thickness,
                &mut self.beside,
                &mut self.profile,
            );
        }
        if let Some((_, reach)) = line.restored.zip(line.thickness) {
            self.profile = Band::sample(pyramid, *line, reach).profile;
            return;
        }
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
        if let Some((black, white)) = line.limits {
            self.profile.iter_mut().for_each(|grey| *grey = grey.max(black).min(white));
        }
        if let Some(sigma) = line.smoothing {
            self.profile = lanes::smooth(&self.profile, sigma);
        }
        if let Some(blur) = line.restored {
            Restoration::sharpen(&mut self.profile, blur);
        }
        if let Some(run) = line.levelling {
            glare::level(&mut self.profile, run);
        }
        if let Some(Sharpening { detail, strength }) = line.sharpen {
            self.binarizer.sharpen(&mut self.profile, detail, strength);
        }
        self.binarizer.measure(&self.profile);
    }

    /// Cuts the loaded profile afresh, in the way that `line` says. It is `false` if that is a
    /// repair which found nothing to mend.
    pub fn cut(&mut self, line: &Line) -> bool {
        self.binarizer.cut(&self.profile, line.cut, 1.0 / line.step.length())
    }

    /// A walk that begins at the second run of the loaded line.
    pub fn walk_after_first_run(&mut self, line: &Line) -> Walk<'_> {
        let count = self.list_widths();
        Walk::new(Row { widths: &self.widths[..count], at_border: line.at_border }, 2, &mut self.steps)
    }

    /// Tries each reader on the loaded line, and shows `visit` every try that matched a start.
    pub fn read(&mut self, line: &Line, options: &Options, tries: Tries, mut visit: impl FnMut(Try<'_>)) {
        let wanted = wanted_marks(options);
        let (count, mut at_border) = (self.list_widths(), line.at_border);
        let uncounted = if line.restored.is_some() { MAX_RESTORED_CLARITY } else { 1.0 };
        let clarity = self.runs().counted.as_ref().map_or(uncounted, |counted| counted.clarity);
        for backwards in [false, true] {
            let row = Row { widths: &self.widths[..count], at_border };
            let mut next = 1;
            for first in (0..count.saturating_sub(FEWEST_RUNS)).step_by(LANES) {
                let Some(starts) = Starts::new(&self.widths, first, at_border[0]) else { break };
                let mut marks = mark(&starts, tries) & wanted;
                while marks != 0 {
                    let bit = marks.trailing_zeros() as usize;
                    marks &= marks - 1;
                    let (start, reader) = (first + 1 + bit / READERS.len(), &READERS[bit % READERS.len()]);
                    if start < next || start + reader.min_runs >= count {
                        continue;
                    }
                    let mut walk = Walk::new(row, start, &mut self.steps);
                    walk.clarity = clarity;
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
            self.widths[..count].reverse();
            at_border.reverse();
        }
    }

    /// Lists the widths of the runs as a [`Row`] has them, and gives their number. Padding follows them.
    fn list_widths(&mut self) -> usize {
        self.widths.clear();
        self.widths.push(0.0);
        match &self.binarizer.runs.counted {
            Some(counted) => self.widths.extend(&counted.widths),
            None => self.widths.extend(self.binarizer.runs.widths()),
        }
        self.widths.extend([0.0; 1 + Starts::PADDING]);
        self.widths.len() - Starts::PADDING
    }
}

/// A byte for each of eight places, with a bit for each reader.
type Marks = u64;
const _: () = assert!(LANES * READERS.len() == Marks::BITS as usize);

/// Marks the readers that `options` ask for, at every place.
fn wanted_marks(options: &Options) -> Marks {
    let wanted = options.symbologies.iter().fold(0_u32, |wanted, &kind| wanted | 1 << kind as u32);
    let is_wanted = |reader: &Reader| reader.symbologies.iter().any(|&kind| wanted >> kind as u32 & 1 == 1);
    let readers = READERS.iter().rev().fold(0, |readers, reader| readers << 1 | u8::from(is_wanted(reader)));
    Marks::from_le_bytes([readers; LANES])
}

/// Marks the readers that are to be tried at each of `starts`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn mark(starts: &Starts<'_>, tries: Tries) -> Marks {
    /// For each set of places, the bits of the first reader.
    static SPREAD: [Marks; 1 << LANES] = {
        let (mut table, mut places) = ([0; 1 << LANES], 1);
        while places < table.len() {
            table[places] = table[places >> 1] << READERS.len() | (places & 1) as Marks;
            places += 1;
        }
        table
    };
    #[inline(always)]
    fn of<const READER: usize>(starts: &Starts<'_>, tries: Tries) -> Marks {
        let reader = const { &READERS[READER] };
        let is_untested = tries == Tries::EveryGuard && reader.symbologies[0].is_retail();
        let places = (reader.may_start)(starts).to_bitmask() as u8 | if is_untested { u8::MAX } else { 0 };
        SPREAD[usize::from(places & starts.have_margin().to_bitmask() as u8)] << READER
    }
    // Spelt out, so that the tests are inlined and share their sums.
    (of::<0>(starts, tries) | of::<1>(starts, tries) | of::<2>(starts, tries) | of::<3>(starts, tries))
        | (of::<4>(starts, tries) | of::<5>(starts, tries) | of::<6>(starts, tries) | of::<7>(starts, tries))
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
