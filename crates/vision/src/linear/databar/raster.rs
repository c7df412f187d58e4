//! Lays close parallel lines up and down from a place where a character was seen, for as long as
//! they find more. The lines of the other readers are too sparse for rows of five modules.

use super::deblur::Deblur;
use super::frame::Frame;
use super::ironing::{self, Edges};
use super::join::Row;
use super::links::Links;
use super::matcher::{self, Form};
use super::sampler::{Sampler, Scanline};
use super::tiles::{self, Mark, Tile};
use crate::Point;
use crate::linear::accept::databar::MIN_IRONED_LINES;
use crate::linear::binarize::Cut;
use crate::linear::line::{Line, Sharpening};
use crate::linear::sieve::{Keep, Sieve};
use crate::pyramid::Pyramid;

/// Lines lie this many modules apart, so that three fit in the lowest row...
const STEP: f32 = 1.25;
/// ...and twice that once this many have shown nothing new.
const DULL_LINES: usize = 8;
/// Seen from low down, a row has room for only this many. Then they are laid again, this close.
const FEW_LINES: usize = 3;
const CLOSE_STEP: f32 = 0.45;
/// They go on for this many modules past the last character: over a separator, or a pen.
const OVERRUN: f32 = 11.0;
/// Once so many have read an omnidirectional pair, they go on for this many, since a scratch may hide much of a tall row.
const TALL_LINES: usize = 8;
const LONG_OVERRUN: f32 = 26.0;
/// They reach this many modules to either side of a finder, which takes in the next pair and a guard.
const REACH: f32 = 88.0;
/// A character belongs to the same print if its module is within this factor of the frame's.
const MAX_SCALE: f32 = 2.2;
/// A module has at least this many samples, unless they would be finer than [`FINEST_SPACING`] pixels.
const SAMPLES_PER_MODULE: f32 = 2.2;
const FINEST_SPACING: f32 = 0.5;
/// A deblurred line reaches past the bars by this share of their width.
const BEYOND_BARS: f32 = 0.25;
/// Calmed lines are smoothed with this standard deviation, in modules.
const SMOOTHING: f32 = 0.25;
/// Averaged ones take in this many modules above and below.
const AVERAGED: f32 = 5.0;
/// Sifted ones take in this many, and so see a bar that ends this many away, as the outermost row alone is outvoted.
const SIFTED: f32 = 4.0;
const SEEN_BY_SIFTING: f32 = 3.0;
/// The mean width of a bar or space, in modules.
const MEAN_RUN: f32 = 2.1;

/// What is done to the profiles of a raster's lines.
#[derive(Debug, Clone, Copy)]
pub(super) enum Filter {
    /// Nothing, before they are cut in this way.
    Plain(Cut),
    /// They are smoothed, against noise and ripple.
    Calm,
    /// They are averaged over much of a tall row, against gaps in worn print.
    Average,
    /// They keep a dark one of the greys over a few modules of height, against scratches and the glints of a film.
    Sift,
    /// They are held between this black and this white, against surroundings that outshine faint bars.
    Limit((f32, f32)),
    Sharpen(Sharpening),
    Deblur(Deblur),
}

impl Filter {
    /// From how many modules above and below a line it takes bars, if that is more than the lines are apart.
    fn reach(self) -> Option<f32> {
        match self {
            Self::Average => Some(AVERAGED),
            Self::Sift => Some(SEEN_BY_SIFTING),
            _ => None,
        }
    }
}

/// The lines around one place, and what they read.
#[derive(Debug)]
pub(super) struct Raster {
    pub frame: Frame,
    pub lines: Vec<Scanline>,
    pub tiles: Vec<Tile>,
    pub is_ironed: bool,
    /// Those of each of its lines, unless it is ironed.
    edges: Vec<Edges>,
}

impl Raster {
    /// What its lines read of `forms` once creases are [ironed](ironing) out, if they are enough and show a pair as they are.
    pub fn ironed(&self, forms: &[Form]) -> Option<Self> {
        self.tiles.iter().find(|tile| tile.is_paired()).filter(|_| self.edges.len() >= MIN_IRONED_LINES)?;
        let mut marks = Vec::new();
        for (number, (edges, ironed)) in self.edges.iter().zip(ironing::iron(&self.edges)).enumerate() {
            matcher::find(&ironed, edges.first_is_dark, forms, |seen| {
                if is_of_the_same_print(seen.module) {
                    marks.push(Mark::new(seen, &edges.places, number, edges.y));
                }
            });
        }
        let tiles = tiles::gather(marks);
        Some(Self { frame: self.frame, lines: self.lines.clone(), tiles, is_ironed: true, edges: Vec::new() })
    }

    /// Whether it shows two pairs, which chance seldom does, and nothing that more than a few lines have read.
    pub fn has_low_rows(&self) -> bool {
        const TILES_OF_TWO_PAIRS: usize = 4;
        let paired = self.tiles.iter().filter(|tile| tile.is_paired());
        paired.count() >= TILES_OF_TWO_PAIRS && self.tiles.iter().all(|tile| tile.marks.len() <= FEW_LINES)
    }

    /// A better frame, if the tallest tile shows that the bars do not run along this one.
    pub fn straightened(&self) -> Option<Frame> {
        /// A tile shows the direction if it is this many modules high. The cosine to the frame's is then at least this.
        const TALL: f32 = 12.0;
        const STRAIGHT: f32 = 0.99;
        let height = |tile: &&Tile| tile.band().bottom - tile.band().top;
        let tile = self
            .tiles
            .iter()
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .filter(|tile| height(tile) > TALL)?;
        let [top, bottom] = [f32::MIN, f32::MAX].map(|y| tile.near(y));
        let place = |mark: &Mark| self.frame.point(mark.joint, mark.y);
        let bars = (place(bottom) - place(top)).unit();
        let modules = top.seen.finder.modules();
        let module = (self.frame.across.dot(bars.turned()) * (top.finder_end - top.joint)).abs() / modules;
        (bars.dot(self.frame.down.unit()) < STRAIGHT)
            .then(|| Frame::new(self.frame.origin, bars.turned() * -1.0, bars, module))
    }

    /// A better frame, if all its tiles or those of its longest row show a slant, as when they are seen from a corner.
    pub fn levelled(&self) -> Option<Frame> {
        /// More tiles of a row show its slant no better.
        const ROW_TILES: usize = 6;
        self.levelled_by(self.tiles.iter()).or_else(|| {
            let links = Links::new(&self.tiles);
            let row = |first| Row::follow(&links, first, first.band().middle(), ROW_TILES).tiles;
            let marks = |row: &Vec<&Tile>| row.iter().map(|tile| tile.marks.len()).sum::<usize>();
            self.levelled_by(self.tiles.iter().map(row).max_by_key(marks)?.into_iter())
        })
    }

    /// The frame in which the tall ones of `tiles` are level, if they stand on one slanted line.
    fn levelled_by<'a>(&self, tiles: impl Iterator<Item = &'a Tile>) -> Option<Frame> {
        /// So many tiles of so many lines show the slant...
        const MIN_TILES: usize = 4;
        const MIN_LINES: usize = 8;
        /// ...if each has its middle within this share of its height of that line. The parts of two symbols make a step.
        const MAX_STRAY: f32 = 0.15;
        /// A lesser slope does no harm.
        const MIN_SLOPE: f32 = 0.05;
        let middle = |tile: &Tile| {
            let (band, mark) = (tile.band(), tile.near(tile.band().middle()));
            (
                self.frame.point((mark.finder_end + mark.end) / 2.0, band.middle()),
                (band.bottom - band.top) * self.frame.module(),
            )
        };
        let tall: Vec<(Point, f32)> =
            tiles.filter(|tile| tile.marks.len() >= MIN_LINES).map(middle).collect();
        let (rows, middles) = (self.frame.across.unit(), tall.iter().map(|tile| tile.0));
        let order = |a: &Point, b: &Point| a.dot(rows).total_cmp(&b.dot(rows));
        let (first, last) = (middles.clone().min_by(order)?, middles.max_by(order)?);
        let slant = (last - first).unit();
        let is_in_line = |&(middle, height): &(Point, f32)| {
            (middle - first).dot(slant.turned()).abs() <= MAX_STRAY * height
        };
        (tall.len() >= MIN_TILES
            && slant.dot(rows.turned()).abs() >= MIN_SLOPE
            && tall.iter().all(is_in_line))
        .then(|| Frame::new(self.frame.origin, slant, self.frame.down.unit(), self.frame.module()))
    }
}

/// What a raster is to look for, and how.
pub(super) struct Plan<'a> {
    pub frame: Frame,
    pub forms: &'a [Form],
    pub filter: Filter,
    /// Where symbols were read before. Lines are not led on by those.
    pub is_read: &'a dyn Fn(Point) -> bool,
}

impl Plan<'_> {
    pub fn lay(&self, sampler: &mut Sampler<'_>) -> Raster {
        self.lay_apart(STEP, sampler)
    }

    /// For a raster that [`has_low_rows`](Raster::has_low_rows).
    pub fn lay_closely(&self, sampler: &mut Sampler<'_>) -> Raster {
        self.lay_apart(CLOSE_STEP, sampler)
    }

    fn lay_apart(&self, modules: f32, sampler: &mut Sampler<'_>) -> Raster {
        let mut progress = Progress { span: [-REACH, REACH], ..Progress::default() };
        let step = modules.max(1.0 / self.frame.module());
        for (mut y, step) in [(0.0, step), (-step, -step)] {
            let (mut last_found, mut dull_lines) = (0.0_f32, 0);
            let is_beyond = |y: f32, last_found: f32| (y - last_found).abs() > OVERRUN;
            while (!is_beyond(y, last_found)
                || (y - last_found).abs() <= LONG_OVERRUN && progress.has_tall_omni_row())
                && let Some(found) = self.read_line(sampler, y, &mut progress)
            {
                match found {
                    Yield::Nothing => dull_lines = 0,
                    Yield::Something => (last_found, dull_lines) = (y, 0),
                    Yield::TheSame => (last_found, dull_lines) = (y, dull_lines + 1),
                }
                y += if dull_lines < DULL_LINES && !is_beyond(y, last_found) { step } else { 2.0 * step };
            }
        }
        let mut tiles = tiles::gather(progress.marks);
        if let Some(reach) = self.filter.reach() {
            // Such a line reads a character from beyond its bars too, which would hide gaps and steps.
            tiles = tiles.into_iter().filter_map(|tile| tile.trimmed(reach)).collect();
        }
        Raster { frame: self.frame, lines: progress.lines, tiles, is_ironed: false, edges: progress.edges }
    }

    /// Reads the line at `y`, and again at greater length while characters lie near its ends.
    fn read_line(&self, sampler: &mut Sampler<'_>, y: f32, progress: &mut Progress) -> Option<Yield> {
        /// So many of the latest marks take in the last few lines of the longest row.
        const RECENT_MARKS: usize = 96;
        /// A line is not read again to gain fewer modules than this.
        const WORTH_GROWING: f32 = 16.0;
        loop {
            // A slanted line may miss the picture, and the next one cross it.
            let Some(scanline) = self.line(sampler.pyramid, y, progress.span) else {
                return Some(Yield::Nothing);
            };
            let (line, runs) = (scanline.line, sampler.cut(&scanline)?);
            let ((start, y), per_sample) =
                (self.frame.place(line.from), line.step.length() / self.frame.across.length());
            let places = Vec::from_iter(runs.edges.iter().map(|sample| start + sample * per_sample));
            let edges = Edges { y, places, first_is_dark: runs.first_is_dark };
            let (before, span) = (progress.marks.len(), progress.span);
            let (mut is_found, mut is_new) = (false, false);
            matcher::find(&edges.places, edges.first_is_dark, self.forms, |seen| {
                if !is_of_the_same_print(seen.module) {
                    return;
                }
                let mark = Mark::new(seen, &edges.places, progress.lines.len(), y);
                let recent = &progress.marks[before.saturating_sub(RECENT_MARKS)..before];
                let is_repeat = recent.iter().rev().any(|other| mark.repeats(other));
                let is_sure = is_repeat || seen.is_paired;
                if is_sure && is_within_a_symbol(&mark) && !(self.is_read)(self.frame.point(mark.joint, y)) {
                    (is_found, is_new) = (true, is_new || !is_repeat);
                    let reach = REACH * seen.module.max(1.0);
                    progress.span =
                        [progress.span[0].min(mark.joint - reach), progress.span[1].max(mark.joint + reach)];
                }
                progress.marks.push(mark);
            });
            let has_grown =
                |end: usize| !line.at_border[end] && (progress.span[end] - span[end]).abs() > WORTH_GROWING;
            if is_new && progress.lines.len() < DULL_LINES && (has_grown(0) || has_grown(1)) {
                progress.marks.truncate(before);
                continue;
            }
            progress.lines.push(scanline);
            progress.edges.push(edges);
            return Some(match (is_found, is_new) {
                (false, _) => Yield::Nothing,
                (true, true) => Yield::Something,
                (true, false) => Yield::TheSame,
            });
        }
    }

    fn line(&self, pyramid: &Pyramid<'_>, y: f32, [left, right]: [f32; 2]) -> Option<Scanline> {
        let module = self.frame.across.length();
        // A power of two, so that samples are the pixels of one level of the pyramid.
        let spacing = (module / SAMPLES_PER_MODULE).log2().floor().exp2().max(FINEST_SPACING);
        // Deblurring is dear, and has no ink and paper to go by far beyond the bars.
        let [left, right] = match self.filter {
            Filter::Deblur(Deblur { bars: [from, to], .. }) => {
                let [a, b] =
                    [-BEYOND_BARS, 1.0 + BEYOND_BARS].map(|share| self.frame.place(from.lerp(to, share)).0);
                [left.max(a.min(b)), right.min(a.max(b))]
            }
            _ => [left, right],
        };
        let thin = Line::within(pyramid, self.frame.point(left, y), self.frame.point(right, y), spacing)?;
        // A thicker line has less noise, which sharpening and deblurring raise.
        let thick = Line { thickness: Some(self.frame.down * (STEP / 2.0).max(1.0 / module)), ..thin };
        Some(match self.filter {
            Filter::Plain(cut) => Scanline { line: Line { cut, ..thin }, deblur: None },
            Filter::Calm => {
                let line = Line {
                    smoothing: Some(SMOOTHING * module / spacing),
                    cut: Cut::MidGrey,
                    rows_beside: 2,
                    ..thick
                };
                Scanline { line, deblur: None }
            }
            Filter::Average => {
                let thickness = Some(self.frame.down * AVERAGED);
                Scanline { line: Line { thickness, rows_beside: 4, cut: Cut::MidGrey, ..thin }, deblur: None }
            }
            Filter::Sift => {
                let line = thin
                    .sifted(self.frame.down * SIFTED, Sieve { keep: Keep::Dark, splay: Point::default() });
                Scanline { line: Line { cut: Cut::MidGrey, ..line }, deblur: None }
            }
            Filter::Limit(limits) => Scanline { line: Line { limits: Some(limits), ..thick }, deblur: None },
            Filter::Sharpen(sharpening) => {
                let sharpen = Some(sharpening.for_runs_of(MEAN_RUN * module / spacing));
                Scanline { line: Line { sharpen, ..thick }, deblur: None }
            }
            Filter::Deblur(deblur) => Scanline { line: thick, deblur: Some(deblur) },
        })
    }
}

/// Whether a character whose `module` is so many of the frame's can belong to the print that the frame was laid on.
fn is_of_the_same_print(module: f32) -> bool {
    (1.0 / MAX_SCALE..MAX_SCALE).contains(&module)
}

/// Whether `mark` is near enough to the frame's origin to be of the same symbol. This keeps one frame
/// from being stretched over a whole sheet.
fn is_within_a_symbol(mark: &Mark) -> bool {
    let (width, height) = match mark.seen.finder.form {
        Form::Omni | Form::Limited => (70.0, 160.0),
        // Eleven pairs in one row, or in eleven, and some perspective.
        Form::Expanded => (700.0, 550.0),
    };
    mark.joint.abs() < width && mark.y.abs() < height
}

#[derive(Default)]
struct Progress {
    /// From where to where lines run.
    span: [f32; 2],
    lines: Vec<Scanline>,
    edges: Vec<Edges>,
    marks: Vec<Mark>,
}

impl Progress {
    /// Whether there is such a row, and nothing of DataBar Expanded, whose lines are too long to lay on a chance.
    fn has_tall_omni_row(&self) -> bool {
        let paired = self.marks.iter().filter(|mark| mark.seen.is_paired);
        let omni = paired.clone().filter(|mark| mark.seen.finder.form == Form::Omni).count();
        omni >= 2 * TALL_LINES && omni == paired.count()
    }
}

/// What a line showed that is unlikely to be chance.
enum Yield {
    Nothing,
    /// Only what the lines before it did.
    TheSame,
    Something,
}
