//! Random QR Codes and Data Matrix symbols in random scenes, whole and damaged.

use std::ops::Range;

use fastrand::Rng;
use guardbar_codes::matrix::Grid;
use guardbar_codes::{Correction, MatrixOptions, MatrixSymbol, Symbology};
use guardbar_vision::Scanner;
use guardbar_vision::simulate::Scene;
use image::GrayImage;

use crate::symbols::{framed, hostile_scene};
use crate::{Score, between, tally};

/// A grid in a scene, and the symbols that it was made from.
pub struct Trial {
    modules: Grid<bool>,
    /// How it is photographed.
    pub scene: Scene,
    /// What may be read.
    pub truths: Vec<MatrixSymbol>,
}

impl Trial {
    /// What the decoder gets.
    pub fn picture(&self) -> GrayImage {
        let scene = Scene { bar_height: self.modules.height() as f32, ..self.scene.clone() };
        framed(scene, self.modules.width()).render_grid(&self.modules)
    }
}

/// Reads the trial of each of `seeds` with default options, on all cores.
pub fn score(seeds: Range<u64>, trial: impl Fn(u64) -> Trial + Sync) -> Score {
    let one = |scanner: &mut Scanner, seed: u64| {
        let trial = trial(seed);
        let Trial { modules, scene, truths } = &trial;
        let (right, wrong): (Vec<_>, Vec<_>) =
            (scanner.read(&trial.picture()).into_iter()).partition(|read| {
                truths.iter().any(|truth| (truth.symbology, &truth.text) == (read.symbology, &read.text))
            });
        let (width, height) = (modules.width(), modules.height());
        let wrong = wrong.iter().map(|read| {
            format!(
                "seed {seed}: {} {:?} in {width}×{height} modules, {scene:.2?}",
                read.symbology, read.text
            )
        });
        Score { read: u64::from(!right.is_empty()), wrong: wrong.collect() }
    };
    tally(seeds, one)
}

/// A symbol of 8 to 69 random letters and digits at a random angle, at 4 pixels a module with a blur of
/// 0.25 module and noise of 3 grey levels, after `change`. A QR Code has level M.
pub fn webcam(symbology: Symbology, seed: u64, change: impl Fn(&mut Scene)) -> Trial {
    let mut random = Rng::with_seed(seed);
    let text: String = (0..random.usize(8..70)).map(|_| random.alphanumeric()).collect();
    let symbol = MatrixOptions::default().encode(symbology, &text).expect("the text is short");
    let angle = between(&mut random, 0.0..360.0);
    let mut scene = Scene {
        pixels_per_module: 4.0,
        blur: 0.25,
        noise: 3.0,
        margin: 4.0,
        angle,
        seed,
        ..Scene::default()
    };
    change(&mut scene);
    Trial { modules: symbol.grid(), scene, truths: vec![symbol] }
}

/// Either symbology in a hostile scene. Most symbols are small, since those have the weakest checks, and
/// half are damaged, many beyond repair.
pub fn hostile(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbology = if random.bool() { Symbology::QrCode } else { Symbology::DataMatrix };
    let mut options = MatrixOptions::default();
    options.correction =
        [Correction::Low, Correction::Medium, Correction::Quartile, Correction::High][random.usize(..4)];
    let (length, is_numeric) = (between(&mut random, 0.0..5.0).exp() as usize, random.bool());
    options.rectangular = length < 40 && random.u8(..4) == 0;
    let mut symbol = || {
        let text: String =
            (0..length).map(|_| if is_numeric { random.digit(10) } else { random.lowercase() }).collect();
        options.encode(symbology, &text).expect("the text is short")
    };
    let truths = vec![symbol(), symbol()];
    let modules = damaged(&mut random, truths[0].grid(), &truths[1].grid());
    let scene = hostile_scene(&mut random);
    // The faults of a linear code's scene, scaled to go as far past what a grid can stand.
    let scene = Scene {
        pixels_per_module: 1.7 * scene.pixels_per_module,
        blur: 0.45 * scene.blur,
        motion: 0.4 * scene.motion,
        margin: 0.4 * scene.margin,
        ..scene
    };
    Trial { modules: if random.u8(..10) == 0 { modules.transposed() } else { modules }, scene, truths }
}

/// `modules` as they are, or blotted, torn, speckled, scrambled, or partly pasted over with `other`.
fn damaged(random: &mut Rng, modules: Grid<bool>, other: &Grid<bool>) -> Grid<bool> {
    let (width, height) = (modules.width(), modules.height());
    let (kind, shade, share) = (random.u8(..10), random.bool(), between(random, 0.0..0.6));
    let (column, row, reach) =
        (random.usize(..width), random.usize(..height), (share * width as f32) as usize);
    Grid::from_fn(width, height, |x, y| match kind {
        0 if x.abs_diff(column).max(y.abs_diff(row)) <= reach / 2 => shade,
        1 if x.abs_diff(column.next_multiple_of(width)) + y.abs_diff(usize::from(shade) * height)
            < 2 * reach =>
        {
            false
        }
        2 if random.f32() < share / 5.0 => !modules[(x, y)],
        3 if x.min(y) > width / 3 && x + 1 < width && y + 1 < height => random.bool(),
        4 if x > column && x < other.width() && y < other.height() => other[(x, y)],
        _ => modules[(x, y)],
    })
}
