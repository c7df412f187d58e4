//! The vote on single digits, for an EAN-13 that a scratch or a reflection spoils on every line.
//!
//! A spoilt line still reads inwards from each guard until it meets the damage. Where the damage
//! crosses the bars on a slant, every digit is whole on some lines.

use guardbar_codes::Symbology;

use crate::linear::line::Line;
use crate::linear::readers::ean::{self, DIGIT_MODULES, Number, set_of};
use crate::linear::scanline::Try;
use crate::{DigitVotes, Point};

const DIGITS: usize = 12;
const MODULES: f32 = 95.0;
/// Lines that match less clearly than this are blurred, and blur misleads them all alike.
const MIN_CLARITY: f32 = 0.5;
/// A stroke that joins two bars can leave a clear digit, but one that is a module or two wider or narrower than the one
/// before. A can or a crease changes the width by less than this, as a logarithm.
const MAX_WIDTH_CHANGE: f32 = 0.17;
/// The two guards of one symbol lie 95 modules apart, give or take this share.
const WIDTH_TOLERANCE: f32 = 0.12;

/// The digits that one line read from one guard inwards.
#[derive(Debug, Clone)]
pub(crate) struct Fragment {
    guard: Point,
    inwards: Point,
    module: f32,
    shapes: Vec<u8>,
}

impl Fragment {
    /// The useful part of a failed attempt, if any.
    pub fn new(attempt: &Try<'_>, line: &Line) -> Option<Self> {
        if attempt.symbology != Symbology::Ean13
            || attempt.walk.steps.len() < 2
            || attempt.walk.row.widths[attempt.walk.start - 1] < 4.0 * attempt.walk.module
        {
            return None;
        }
        let (mut shapes, mut modules) = (Vec::new(), Vec::<f32>::new());
        for step in attempt.walk.steps.iter().filter(|step| step.set.is_some()) {
            let change = modules.last().map_or(0.0, |last| (step.module / last).ln().abs());
            if step.clarity < MIN_CLARITY || change > MAX_WIDTH_CHANGE {
                break;
            }
            shapes.push(step.value);
            modules.push(step.module);
        }
        let module = modules.iter().sum::<f32>() / modules.len() as f32 * line.step.length();
        let inwards = line.step.unit() * if attempt.backwards { -1.0 } else { 1.0 };
        (!shapes.is_empty()).then(|| Self {
            guard: line.point(attempt.place(attempt.walk.start)),
            inwards,
            module,
            shapes,
        })
    }

    /// Whether it starts at the symbol's beginning. From the end, digits appear in set G.
    fn is_head(&self) -> bool {
        self.shapes[0] < 10
    }
}

/// What a line read from both ends of a symbol.
#[derive(Debug)]
struct Pair {
    ends: [Point; 2],
    shapes: [Option<u8>; DIGITS],
}

/// The outcome of a vote on digits.
#[derive(Debug)]
pub(crate) struct Elected {
    pub number: Number,
    /// The ends of each line that took part.
    pub lines: Vec<[Point; 2]>,
    pub module: f32,
    pub votes: Vec<DigitVotes>,
}

/// The spoilt lines of one region.
#[derive(Debug, Default)]
pub(crate) struct Fragments(Vec<Pair>);

impl Fragments {
    /// Takes the fragments of one line. Only those that find both guards count, so that pieces of
    /// different symbols are never put together.
    pub fn add_line(&mut self, fragments: &[Fragment]) {
        for head in fragments.iter().filter(|fragment| fragment.is_head()) {
            let belongs = |tail: &&Fragment| {
                let width = (tail.guard - head.guard).dot(head.inwards)
                    / (MODULES * (head.module + tail.module) / 2.0);
                !tail.is_head()
                    && tail.inwards.dot(head.inwards) < 0.0
                    && (width - 1.0).abs() < WIDTH_TOLERANCE
            };
            let Some(tail) = fragments.iter().find(belongs) else { continue };
            let mut shapes = [None; DIGITS];
            let mirrored = tail.shapes.iter().map(|shape| (shape + 10) % 20);
            shapes.iter_mut().rev().zip(mirrored).for_each(|(slot, shape)| *slot = Some(shape));
            shapes.iter_mut().zip(&head.shapes).for_each(|(slot, &shape)| *slot = Some(shape));
            self.0.push(Pair { ends: [head.guard, tail.guard], shapes });
        }
    }

    /// The valid numbers that the likeliest digits spell.
    pub fn elect(&self) -> Vec<Elected> {
        let mut groups: Vec<Vec<&Pair>> = Vec::new();
        for pair in &self.0 {
            let aligned = |other: &Pair| {
                let across = other.ends[1] - other.ends[0];
                let off =
                    |end: usize| (pair.ends[end] - other.ends[end]).dot(across).abs() / across.dot(across);
                off(0).max(off(1)) < DIGIT_MODULES as f32 / MODULES
            };
            match groups.iter_mut().find(|group| aligned(group[0])) {
                Some(group) => group.push(pair),
                None => groups.push(vec![pair]),
            }
        }
        groups.iter().filter_map(|group| elect(group)).collect()
    }
}

fn elect(pairs: &[&Pair]) -> Option<Elected> {
    let (mut shapes, mut votes) = (Vec::new(), Vec::new());
    for digit in 0..DIGITS {
        let mut tally = [0; ean::SHAPES.len()];
        pairs.iter().filter_map(|pair| pair.shapes[digit]).for_each(|shape| tally[usize::from(shape)] += 1);
        let (shape, &count) = (0..).zip(&tally).max_by_key(|(_, count)| **count)?;
        let against = tally.iter().sum::<u32>() - count;
        shapes.push(shape);
        votes.push(DigitVotes {
            digit: shape % 10,
            set: set_of(shape, digit >= DIGITS / 2),
            votes: count,
            against,
        });
    }
    let lines: Vec<_> = pairs.iter().map(|pair| pair.ends).collect();
    Some(Elected {
        number: Number::from_shapes(&shapes).ok()?,
        module: lines[0][0].distance(lines[0][1]) / MODULES,
        lines,
        votes,
    })
}
