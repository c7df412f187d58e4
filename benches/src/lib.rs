//! Seeded pictures for measuring the decoder, shared by the benchmarks and their quick tests.

mod codeless;
pub mod databar;
mod frames;
mod grazing;
pub mod matrix;
mod shaken;
mod strokes;
mod symbols;
mod uneven;

use std::ops::Range;

pub use codeless::codeless;
pub use frames::{cluttered_frame, frame_with_grid, label_of, page_of_print, stripes};
pub use grazing::grazing;
use guardbar_codes::Symbol;
use guardbar_vision::{Detection, Scanner};
use image::GrayImage;
use rayon::prelude::*;
pub use shaken::shaken;
pub use strokes::struck;
pub use symbols::{glared, hostile, random_symbol, spoilt, under_glare, webcam, with_dead_dot};
pub use uneven::uneven;

/// A picture, and the one symbol that may be read in it.
pub struct Trial {
    /// What the decoder gets.
    pub picture: GrayImage,
    /// `None` if every read is wrong.
    pub truth: Option<Symbol>,
    /// What it shows, for reports.
    pub description: String,
}

impl Trial {
    fn allows(&self, read: &Detection) -> bool {
        self.truth.as_ref().is_some_and(|truth| {
            let same_number = truth.symbology.is_retail()
                && read.symbology.is_retail()
                && read.gtin() == guardbar_codes::gtin(truth.symbology, &truth.text);
            let addon_fits =
                read.addon.is_none() || read.addon.as_ref() == truth.addon.as_ref().map(|addon| &addon.text);
            addon_fits && (same_number || (read.symbology, &read.text) == (truth.symbology, &truth.text))
        })
    }
}

/// The outcome of many trials.
#[derive(Debug, Default)]
pub struct Score {
    /// The pictures in which the symbol was read.
    pub read: u64,
    /// A line about each wrong read.
    pub wrong: Vec<String>,
}

/// Reads the trial of each of `seeds`, on all cores.
pub fn score(seeds: Range<u64>, trial: impl Fn(u64) -> Trial + Sync) -> Score {
    let one = |scanner: &mut Scanner, seed: u64| {
        let trial = trial(seed);
        let (right, wrong): (Vec<_>, Vec<_>) =
            scanner.read(&trial.picture).into_iter().partition(|read| trial.allows(read));
        let describe = |read: &Detection| {
            format!(
                "seed {seed}: {} {} +{:?} by {:?}, {} votes, confidence {:.2}, in {}",
                read.symbology,
                read.text,
                read.addon,
                read.method,
                read.votes,
                read.confidence,
                trial.description
            )
        };
        Score { read: u64::from(!right.is_empty()), wrong: wrong.iter().map(describe).collect() }
    };
    tally(seeds, one)
}

/// Adds up what `one` makes of each of `seeds`, on all cores.
fn tally(seeds: Range<u64>, one: impl Fn(&mut Scanner, u64) -> Score + Sync + Send) -> Score {
    let both = |a: Score, b: Score| Score { read: a.read + b.read, wrong: [a.wrong, b.wrong].concat() };
    seeds.into_par_iter().map_init(Scanner::default, one).reduce(Score::default, both)
}

/// A random value in `range`.
fn between(random: &mut fastrand::Rng, range: Range<f32>) -> f32 {
    range.start + random.f32() * (range.end - range.start)
}
