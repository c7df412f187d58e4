//! The work on one picture: which regions get which lines and fits, and what is believed.

mod addons;
mod fitting;
mod hints;
mod judging;
mod lines;
mod probe;
mod tracing;

use fitting::BELIEVED_STRENGTH;
pub(crate) use tracing::trace_line;

use crate::Content;
use crate::find::{Detail, Effort, Find, Finds, Miss, Request, Support};
use crate::geometry::{Point, Quad};
use crate::linear::fit::{Evidence, Refiner};
use crate::linear::locate::Region;
use crate::linear::scanline::{Line, LineReader};
use crate::linear::vote::{self, Poll};
use crate::pyramid::Pyramid;
use crate::{DigitVotes, FitTrace, Method, Options};

/// A region is dealt with when this share of it lies in symbols that were read.
const COVERED: f32 = 0.66;
/// Two regions that share this much of each other, at nearly one angle, are one sighting.
const SAME_REGION: f32 = 0.8;

/// The buffers that a survey borrows.
#[derive(Default)]
pub(crate) struct Tools {
    pub reader: LineReader,
    pub refiner: Refiner,
}

/// What a survey may spend, and what it is asked for.
#[derive(Debug, Clone, Default)]
pub(crate) struct Brief {
    /// How many samples of scanlines it may take.
    pub samples: usize,
    /// How much work it may put into fits; see [`Refiner::work`].
    pub fit_work: u32,
    /// How much more each symbol that a fit reads earns.
    pub earned_per_read: u32,
    /// Varies what is tried first, so that what one frame had no time for leads in a later one.
    pub turn: usize,
    /// Symbols read in the last frames. Their places go first, and seeing them again takes less.
    pub known: Vec<(Content, Quad)>,
    pub trace: bool,
}

impl Brief {
    pub fn new(request: &Request<'_>, pixels: usize) -> Self {
        let (samples, fit_work, earned_per_read, turn) = match request.effort {
            Effort::Frame { number, .. } => (160_000, 70, 0, number),
            Effort::Still => (400_000 + pixels, 600 + (pixels / 8000) as u32, 300, 0),
            Effort::Unlimited => (usize::MAX, u32::MAX, 0, 0),
        };
        let (known, trace) = (request.known.to_vec(), request.detail == Detail::Traces);
        Self { samples, fit_work, earned_per_read, turn, known, trace }
    }
}

/// A symbol that is believed.
#[derive(Debug)]
pub(crate) struct Found {
    pub value: Content,
    pub quad: Quad,
    /// In pixels.
    pub module: f32,
    pub votes: u32,
    /// The evidence, as a multiple of the least that is accepted.
    pub surplus: f32,
    pub method: Method,
    /// Only if a trace is wanted.
    pub fit: Option<FitTrace>,
    pub digit_votes: Vec<DigitVotes>,
}

/// A region with bars in it, that no scanline has read.
#[derive(Debug)]
pub(crate) struct Patch {
    pub region: Region,
    /// The distance between samples that suits its bars, and their typical run, in pixels.
    pub spacing: f32,
    pub run: f32,
    /// How much it looks like bars, from 0 to 2: its grain, plus how alike lines far apart are.
    pub barness: f32,
    /// Whether it is surely bars, by its looks or because a fit explains it.
    pub looks_like_symbol: bool,
    /// The fit that explained it best.
    pub evidence: Option<Evidence>,
}

pub(crate) struct Survey<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub options: &'a Options,
    tools: &'a mut Tools,
    brief: Brief,
    poll: Poll,
    found: Vec<Found>,
    /// Places where rival values each had a good case. Nothing is reported there.
    disputed: Vec<Quad>,
    /// Where add-ons were read. Their bars are no symbol of their own.
    addons: Vec<Quad>,
    pub patches: Vec<Patch>,
    /// Every line that was read, if a trace is wanted.
    lines: Vec<Line>,
}

impl<'a> Survey<'a> {
    /// Reads all `regions`: first with scanlines, then by fitting what those left.
    pub fn run(
        pyramid: &'a Pyramid<'a>,
        mut regions: Vec<Region>,
        options: &'a Options,
        tools: &'a mut Tools,
        brief: Brief,
    ) -> Self {
        tools.refiner.work = 0;
        regions.sort_by_key(|region| !brief.known.iter().any(|(_, quad)| quad.contains(region.centre)));
        let (found, disputed, addons, patches, lines) = Default::default();
        let mut survey = Self {
            pyramid,
            options,
            tools,
            brief,
            poll: Poll::default(),
            found,
            disputed,
            addons,
            patches,
            lines,
        };
        for region in regions {
            if survey.brief.samples > 0
                && survey.is_worth_a_look(&region)
                && !survey.is_covered(&region)
                && !survey.has_tried(&region)
                && let Some(patch) = survey.probe(region)
            {
                survey.scan(patch);
            }
        }
        survey.fit_patches();
        survey
    }

    pub fn is_read(&self, point: Point) -> bool {
        // The margin takes in the guards' tails and the rounding of regions to tiles.
        self.found
            .iter()
            .any(|found| found.quad.grown(4.0 * found.module, 3.0 * found.module).contains(point))
    }

    fn is_covered(&self, region: &Region) -> bool {
        let (quad, size) = (region.quad(), region.half_width + region.half_height);
        let near = self.found.iter().filter(|found| {
            found.quad.centre().distance(region.centre) < size + found.quad.width() + found.quad.height()
        });
        let near: Vec<Quad> = near
            .map(|found| {
                found.quad.grown(4.0 * found.module + region.tile, 3.0 * found.module + region.tile / 2.0)
            })
            .collect();
        !near.is_empty() && quad.share(|point| near.iter().any(|quad| quad.contains(point))) >= COVERED
    }

    fn has_tried(&self, region: &Region) -> bool {
        let within = |inner: &Region, outer: &Region| {
            let outer = outer.quad();
            inner.quad().share(|point| outer.contains(point)) >= SAME_REGION
        };
        self.patches.iter().map(|patch| &patch.region).any(|other| {
            other.centre.distance(region.centre) < region.half_width / 2.0
                && other.across.dot(region.across).abs() > 0.995
                && within(region, other)
                && within(other, region)
        })
    }

    /// Adds a symbol, unless it is another piece of a known one, or contradicts one.
    pub fn believe(&mut self, new: Found) {
        if self.disputed.iter().any(|quad| quad.overlaps(&new.quad)) {
            return;
        }
        for old in self.found.iter_mut().filter(|old| old.value == new.value) {
            if let Some(whole) = vote::joined(self.pyramid, &old.quad, &new.quad, new.module) {
                old.quad = whole;
                return;
            }
        }
        let Some(index) = self.found.iter().position(|old| old.quad.overlaps(&new.quad)) else {
            return self.found.push(new);
        };
        // A part of a symbol can pass for a shorter one, never the other way round.
        const LONGER: f32 = 1.2;
        let old = &self.found[index];
        if new.quad.width() > LONGER * old.quad.width() {
            self.found[index] = new;
        } else if old.quad.width() <= LONGER * new.quad.width() && old.value != new.value {
            self.disputed.push(self.found.remove(index).quad);
        }
    }

    /// The patches that look like symbols and were not read, one for each place.
    pub fn unread(&self) -> Vec<&Patch> {
        let mut unread: Vec<&Patch> = Vec::new();
        for patch in self.patches.iter().filter(|patch| patch.looks_like_symbol) {
            let quad = patch.region.quad();
            if !self
                .found
                .iter()
                .map(|found| found.quad)
                .chain(self.addons.iter().copied())
                .chain(unread.iter().map(|other| other.region.quad()))
                .any(|other| other.overlaps(&quad))
            {
                unread.push(patch);
            }
        }
        unread
    }

    /// The symbols and, as far as they are asked for, the unread bars and the traces.
    pub fn finds(&mut self, detail: Detail) -> Finds {
        self.found.retain(|found| self.options.wants(found.value.symbology));
        let (mut finds, mut reader) = (Finds::default(), LineReader::default());
        for index in 0..self.found.len() {
            let Found { ref value, quad, module, votes, surplus, method, .. } = self.found[index];
            let content = value.clone();
            let addon = if content.symbology.is_retail() { self.addon(&quad, module, method) } else { None };
            self.addons.extend(addon.as_ref().map(|digits| addons::area(&quad, module, digits)));
            let trace = self.brief.trace.then(|| self.trace_found(&mut reader, &self.found[index]));
            finds.read.push(Find {
                content,
                addon,
                outline: quad,
                support: Support { method, votes, surplus },
                trace,
            });
        }
        if detail >= Detail::Misses {
            finds.missed.extend(self.unread().into_iter().map(|patch| Miss {
                outline: patch.region.quad(),
                hint: hints::hint(self.pyramid, patch),
                trace: self.brief.trace.then(|| self.trace_patch(&mut reader, patch)),
            }));
        }
        finds
    }
}
