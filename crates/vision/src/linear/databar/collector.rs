//! Notes where lines crossed something like a DataBar, and looks closely at those places.

use super::deblur::Deblur;
use super::frame::{Frame, bar_direction};
use super::matcher::{self, Form, Sighting};
use super::patience::Patience;
use super::raster::{Filter, Plan, Raster};
use super::reads::{self, Read};
use super::sampler::{Sampler, Scanline};
use crate::find::Request;
use crate::geometry::Quad;
use crate::linear::binarize::{Cut, Runs};
use crate::linear::line::{Line, Sharpening};
use crate::linear::outline;
use crate::pyramid::Pyramid;
use crate::{Options, Point};

/// Any eight runs are near to some character. One that is alone beside its finder is worth a look
/// only if its edges are this near to their places, in modules.
const MAX_LONE_ERROR: f32 = 0.17;
/// A look begins with a short line this many modules to either side, which must see the same.
const SECOND_LOOK: f32 = 1.5;
/// Bars that a line crosses at a smaller sine than this are better left to another line.
const MIN_CROSSING: f32 = 0.6;
/// Bars that were followed for this many modules show their direction better than two close lines
/// do, unless the cosine between the two results is less than this.
const TALL: f32 = 9.0;
const SAME_BARS: f32 = 0.97;
/// Two guesses at the direction of the rows are one if the sine between them is less than this.
const SAME_DIRECTION: f32 = 0.05;
/// The slope by which low rows are also tried to either side.
const FAN: f32 = 0.07;
/// So many guesses at the blur get a raster. Each is one more chance to pass the check sum by luck.
const BEST_GUESSES: usize = 2;
/// A tile that this many lines read is not chance.
const SURE_LINES: usize = 2;
/// A place where one raster failed counts as tried within this many modules of its origin. Farther
/// out, its frame may have been wrong.
const TRIED_RADIUS: f32 = 130.0;

/// Bars that are too soft give many false seeds. Within this many modules of one that led to nothing,
/// only a pair with less than this error is tried, and only so many times.
const NEAR_FAILURE: f32 = 55.0;
const CLEAN_ERROR: f32 = 0.14;
const MAX_FAILURES: usize = 4;

/// A place where a line read a character beside a finder.
#[derive(Debug)]
struct Seed {
    line: Line,
    deblur: Option<Deblur>,
    seen: Sighting,
    /// Where the two begin and end along the line, in samples.
    span: [f32; 2],
}

impl Seed {
    fn ends(&self) -> [Point; 2] {
        self.span.map(|sample| self.line.point(sample))
    }

    fn middle(&self) -> Point {
        self.line.point((self.span[0] + self.span[1]) / 2.0)
    }

    /// The cut that put its edges back on a grid of modules, if one did.
    fn snapping(&self) -> Option<Cut> {
        Some(self.line.cut).filter(|cut| matches!(cut, Cut::Snapped(_)))
    }

    /// The filters for rasters around it, beginning with the most like its own. Its row `is_tall` or low.
    fn filters(&self, pyramid: &Pyramid<'_>, is_tall: bool) -> Vec<Filter> {
        let [mild, strong] = [Sharpening::MILD, Sharpening::STRONG].map(Filter::Sharpen);
        let [own, swings, slopes] = [self.line.cut, Cut::Swings, Cut::Slopes].map(Filter::Plain);
        let mut filters = match self.deblur {
            Some(deblur) => vec![Filter::Deblur(deblur)],
            None if self.snapping().is_some() => vec![own],
            None if self.line.sharpen.is_some() => vec![mild, strong, swings],
            None if self.line.cut == Cut::Slopes => vec![own, swings],
            None if self.line.smoothing.is_some() => vec![Filter::Calm, swings, mild],
            None if self.line.cut == Cut::Swings => vec![swings, mild, Filter::Calm, strong, slopes],
            None => vec![own, swings, Filter::Calm, mild, strong, slopes],
        };
        if is_tall && self.deblur.is_none() && self.snapping().is_none() {
            filters.insert(1, Filter::Average);
        }
        let limits = self.line.limits_if_outshone(pyramid, self.span[0] as usize..self.span[1] as usize);
        filters.splice(1..1, limits.map(Filter::Limit));
        filters
    }

    /// Whether a line a little way along the `bars` reads the same. Print and texture do not.
    fn is_confirmed(&self, sampler: &mut Sampler<'_>, bars: Point, module: f32) -> bool {
        /// The binarizer needs to see this many modules around an edge.
        const MARGIN: f32 = 8.0;
        /// DataBar Limited is found only with its other character too, which is at most this many wide.
        const OTHER_CHARACTER: f32 = 36.0;
        // Deblurring needs to see the whole symbol for its ink and paper, and snapping for its grid.
        let is_whole = self.deblur.is_some() || self.snapping().is_some();
        let modules = if self.seen.finder.form == Form::Limited { MARGIN + OTHER_CHARACTER } else { MARGIN };
        let margin = if is_whole { self.line.samples as f32 } else { modules * self.seen.module };
        let first = (self.span[0] - margin).floor().max(0.0);
        let samples = ((self.span[1] + margin - first) as usize).min(self.line.samples - first as usize);
        [-SECOND_LOOK, SECOND_LOOK].into_iter().any(|aside| {
            let line = Line { from: self.line.point(first) + bars * (aside * module), samples, ..self.line };
            let mut is_same = false;
            if let Some(runs) = sampler.cut(&Scanline { line, deblur: self.deblur }) {
                matcher::find(&runs.edges, runs.first_is_dark, &[self.seen.finder.form], |seen| {
                    is_same |= (seen.finder, seen.character) == (self.seen.finder, self.seen.character);
                });
            }
            is_same
        })
    }
}

/// A seed around which rasters read nothing.
#[derive(Debug)]
struct Failure {
    place: Point,
    /// In pixels.
    module: f32,
    snapping: Option<Cut>,
}

/// Collects the DataBar symbols of one picture.
#[derive(Debug)]
pub(crate) struct Collector {
    forms: Vec<Form>,
    seeds: Vec<Seed>,
    /// Where tiles were found that made no symbol.
    tried: Vec<Quad>,
    failures: Vec<Failure>,
    /// Those of tall rows that showed several tiles and made no symbol.
    unsifted: Vec<Frame>,
    patience: Patience,
}

impl Collector {
    pub fn new(options: &Options, patience: Patience) -> Self {
        Self {
            forms: Form::wanted(options),
            seeds: Vec::new(),
            tried: Vec::new(),
            failures: Vec::new(),
            unsifted: Vec::new(),
            patience,
        }
    }

    /// Notes what may be a DataBar among the `runs` of `line`.
    pub fn see(&mut self, line: &Line, runs: &Runs) {
        if !self.forms.is_empty() {
            add_seeds(&mut self.seeds, &Scanline { line: *line, deblur: None }, runs, &self.forms);
        }
    }

    /// The symbols that show when the blur is undone on `lines` across bars that nothing has read.
    /// Those lie between the ends of `bars`, and their typical `run` is so many pixels long.
    pub fn collect_deblurred(
        &mut self,
        sampler: &mut Sampler<'_>,
        request: &Request<'_>,
        lines: &[Line],
        (bars, run): ([Point; 2], f32),
        is_read: impl Fn(Point) -> bool,
    ) -> Vec<Read> {
        let Some(&first) = lines.first().filter(|_| !self.forms.is_empty() && *self.patience.at(bars[0]) > 0)
        else {
            return Vec::new();
        };
        if sampler.cut(&Scanline { line: first, deblur: None }).is_none() {
            return Vec::new();
        }
        let (mut guesses, before): (Vec<Vec<Seed>>, _) = (Vec::new(), *sampler.budget);
        for deblur in Deblur::guesses(&first, &sampler.reader.profile, bars, run) {
            let mut seeds = Vec::new();
            for scanline in lines.iter().map(|&line| Scanline { line, deblur: Some(deblur) }) {
                if let Some(runs) = sampler.cut(&scanline) {
                    add_seeds(&mut seeds, &scanline, runs, &self.forms);
                }
            }
            seeds.retain(|seed| seed.seen.is_paired && seed.seen.quality.error <= MAX_LONE_ERROR);
            guesses.push(seeds);
        }
        if guesses.iter().all(Vec::is_empty) {
            self.patience.spend(bars[0], before - *sampler.budget);
        }
        let score = |seeds: &Vec<Seed>| {
            seeds.iter().map(|seed| MAX_LONE_ERROR * 1.5 - seed.seen.quality.error).sum::<f32>()
        };
        guesses.sort_by(|a, b| score(b).total_cmp(&score(a)));
        let read_with = |seeds: Vec<Seed>| {
            (self.seeds, self.tried, self.failures) = (seeds, Vec::new(), Vec::new());
            self.collect(sampler, request, &is_read)
        };
        guesses
            .into_iter()
            .take(BEST_GUESSES)
            .map(read_with)
            .find(|reads| !reads.is_empty())
            .unwrap_or_default()
    }

    /// The symbols that show when glints and scratches are sifted out of the tall rows that are still unread. This comes
    /// last, since a long row takes much of the budget.
    pub fn collect_sifted(
        &mut self,
        sampler: &mut Sampler<'_>,
        request: &Request<'_>,
        is_read: impl Fn(Point) -> bool,
    ) -> Vec<Read> {
        let mut reads: Vec<Read> = Vec::new();
        for frame in std::mem::take(&mut self.unsifted) {
            let is_read = |point| is_read(point) || reads.iter().any(|read| read.outline.contains(point));
            if !is_read(frame.origin) && *self.patience.at(frame.origin) > 0 {
                let plan = Plan { frame, forms: &self.forms, filter: Filter::Sift, is_read: &is_read };
                let mut new = reads::of(&plan.lay(sampler), sampler, request);
                new.retain(|read| !is_read(read.outline.centre()));
                reads.extend(new);
            }
        }
        reads
    }

    /// The symbols at the places noted since the last call, but for those where something `is_read`.
    pub fn collect(
        &mut self,
        sampler: &mut Sampler<'_>,
        request: &Request<'_>,
        is_read: impl Fn(Point) -> bool,
    ) -> Vec<Read> {
        let mut seeds = std::mem::take(&mut self.seeds);
        seeds.sort_by(|a, b| {
            b.seen
                .is_paired
                .cmp(&a.seen.is_paired)
                .then(a.seen.quality.error.total_cmp(&b.seen.quality.error))
        });
        let mut reads: Vec<Read> = Vec::new();
        for seed in seeds {
            let is_read = |point: Point| {
                is_read(point)
                    || reads.iter().any(|read| read.outline.grown(0.0, read.module).contains(point))
            };
            let before = *sampler.budget;
            if before.min(*self.patience.at(seed.middle())) > 0
                && !is_read(seed.middle())
                && !self.has_tried(&seed)
            {
                let new = self.look_around(&seed, sampler, request, &is_read);
                if new.is_empty() {
                    self.patience.spend(seed.middle(), before - *sampler.budget);
                }
                reads.extend(new);
            }
        }
        reads
    }

    fn has_tried(&self, seed: &Seed) -> bool {
        let place = seed.middle();
        // Edges that were snapped to a grid are others than those that failed.
        let snapping = seed.snapping();
        let near = self.failures.iter().filter(|failure| {
            failure.snapping == snapping && failure.place.distance(place) < NEAR_FAILURE * failure.module
        });
        let is_clean = seed.seen.is_paired && seed.seen.quality.error < CLEAN_ERROR;
        near.count() >= if is_clean { MAX_FAILURES } else { 1 }
            || snapping.is_none() && self.tried.iter().any(|quad| quad.contains(place))
    }

    /// Lays rasters around `seed`, in one way after another, until one reads the symbol there.
    fn look_around(
        &mut self,
        seed: &Seed,
        sampler: &mut Sampler<'_>,
        request: &Request<'_>,
        is_read: &dyn Fn(Point) -> bool,
    ) -> Vec<Read> {
        let (pyramid, heading) = (sampler.pyramid, seed.line.step.unit());
        let along_line = seed.seen.module * seed.line.step.length();
        let bars = bar_direction(pyramid, seed.ends(), along_line);
        let crossing = bars.dot(heading.turned());
        let module = along_line * crossing;
        if crossing < MIN_CROSSING || !seed.is_confirmed(sampler, bars, module) {
            return Vec::new();
        }
        let measured = outline::measure(pyramid, seed.ends(), bars, module);
        let is_tall = measured.height() > TALL * module;
        let followed = (measured.at(0.5, 1.0) - measured.at(0.5, 0.0)).unit();
        let bars = if is_tall && followed.dot(bars) > SAME_BARS { followed } else { bars };
        // Rows are square to the bars, unless the symbol is seen from a corner. A line that stayed
        // within a low row for a whole tile is itself a guess.
        let mut directions = vec![bars.turned() * -1.0];
        for guess in [Some(measured.direction()), (!is_tall).then_some(heading)].into_iter().flatten() {
            let is_new = directions.iter().all(|known| known.turned().dot(guess).abs() > SAME_DIRECTION);
            directions.extend((is_new && bars.dot(guess.turned()) > MIN_CROSSING).then_some(guess));
        }
        let (mut reads, mut most_tiles): (Vec<Read>, usize) = (Vec::new(), 0);
        let mut frames: Vec<Frame> =
            directions.into_iter().map(|rows| Frame::new(seed.middle(), rows, bars, module)).collect();
        for (round, filter) in seed.filters(pyramid, is_tall).into_iter().enumerate() {
            // Bars fan out in perspective, and lines square to the outer ones soon leave a low row.
            if round == 1 && !is_tall && most_tiles > 1 {
                let rows = frames[0].across.unit();
                let fanned = [-FAN, FAN].map(|slope| (rows + rows.turned() * slope).unit());
                frames.extend(fanned.map(|rows| Frame::new(seed.middle(), rows, bars, module)));
            }
            let mut best = (0, frames[0]);
            // After the guesses comes the slant that their tiles show.
            let mut level = None;
            for guess in frames.into_iter().map(Some).chain([None]) {
                let Some(frame) = guess.or(level) else { break };
                let plan = |frame| Plan { frame, forms: &self.forms, filter, is_read };
                let raster = plan(frame).lay(sampler);
                let raster = guess
                    .and_then(|_| raster.straightened())
                    .map_or(raster, |frame| plan(frame).lay(sampler));
                for read in reads_in(&plan(raster.frame), &raster, sampler, request) {
                    let is_repeat =
                        |old: &Read| old.content == read.content && old.outline.overlaps(&read.outline);
                    if !is_read(read.outline.centre()) && !reads.iter().any(is_repeat) {
                        reads.push(read);
                    }
                }
                if reads.iter().any(|read| read.outline.grown(0.0, 2.0 * module).contains(seed.middle())) {
                    return reads;
                }
                if round == 0 && level.is_none() {
                    level = raster.levelled();
                }
                let sure = sure_tiles(&raster);
                most_tiles = most_tiles.max(sure.len());
                self.tried.extend(sure);
                // The better that lines follow the rows, the more of them read a whole pair.
                let paired = raster
                    .tiles
                    .iter()
                    .flat_map(|tile| &tile.marks)
                    .filter(|mark| mark.seen.is_paired)
                    .count();
                if paired > best.0 {
                    best = (paired, raster.frame);
                }
            }
            frames = vec![best.1];
            // Other barcodes imitate one tile, and seldom more.
            if most_tiles <= 1 && (round > 0 || !seed.seen.is_paired) {
                break;
            }
        }
        if is_tall && most_tiles > 1 && seed.deblur.is_none() {
            self.unsifted.push(frames[0]);
        }
        self.failures.push(Failure { place: seed.middle(), module, snapping: seed.snapping() });
        reads
    }
}

/// The symbols in a `raster` that was laid by `plan`: as it is, or else with closer lines, or ironed.
fn reads_in(plan: &Plan<'_>, raster: &Raster, sampler: &mut Sampler<'_>, request: &Request<'_>) -> Vec<Read> {
    let mut reads = reads::of(raster, sampler, request);
    if reads.is_empty() && raster.has_low_rows() {
        reads = reads::of(&plan.lay_closely(sampler), sampler, request);
    }
    if reads.is_empty()
        && matches!(plan.filter, Filter::Plain(_))
        && let Some(ironed) = raster.ironed(plan.forms)
    {
        reads = reads::of(&ironed, sampler, request);
    }
    reads
}

fn add_seeds(seeds: &mut Vec<Seed>, &Scanline { line, deblur }: &Scanline, runs: &Runs, forms: &[Form]) {
    matcher::find_clear(&runs.edges, runs.first_is_dark, forms, MAX_LONE_ERROR, |seen| {
        let [finder_end, _, end] = seen.places(&runs.edges);
        seeds.push(Seed { line, deblur, seen, span: [finder_end.min(end), finder_end.max(end)] });
    });
}

/// The outlines of the tiles near the raster's origin that are not chance.
fn sure_tiles(raster: &Raster) -> Vec<Quad> {
    let near = raster.tiles.iter().filter(|tile| {
        tile.marks.len() >= SURE_LINES
            && tile.marks[0].joint.abs() < TRIED_RADIUS
            && tile.near(0.0).y.abs() < TRIED_RADIUS
    });
    near.map(|tile| {
        let [top, bottom] = [(tile.band().top, -1.0), (tile.band().bottom, 1.0)].map(|(y, outwards)| {
            let mark = tile.near(y);
            [mark.end.min(mark.finder_end), mark.end.max(mark.finder_end)]
                .map(|x| raster.frame.point(x, y + outwards))
        });
        Quad([top[0], top[1], bottom[1], bottom[0]])
    })
    .collect()
}
