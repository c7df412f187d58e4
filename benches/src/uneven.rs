//! Symbols whose modules are of uneven width: printed with too few dots, or lying over creases.

use std::f32::consts::TAU;

use fastrand::Rng;
use guardbar_vision::simulate::{Lens, Printer, Scene, degrade};
use image::{GrayImage, imageops};

use crate::symbols::{any_symbology, framed, sometimes};
use crate::{Trial, between, random_symbol};

/// Any symbology, coarsely printed for even seeds and creased for odd ones, each up to past what can be read.
pub fn uneven(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbology = any_symbology(&mut random);
    let symbol = random_symbol(&mut random, symbology);
    let mut draw = |range, chance| sometimes(&mut random, range, chance);
    let (module, is_creased) = (draw(1.8..4.0, 1.0), seed % 2 == 1);
    let scene = Scene {
        pixels_per_module: module,
        printer: Printer { dots_per_module: (!is_creased).then(|| draw(1.0..2.2, 1.0)), dead_dot: None },
        bar_height: draw(12.0..40.0, 1.0),
        margin: draw(7.0..14.0, 1.0),
        tilt: draw(-35.0..35.0, 0.4),
        ink_spread: draw(-0.35..0.35, 0.5),
        glare: draw(0.0..0.8, 0.15),
        shading: draw(0.0..0.5, 0.4),
        ink: draw(10.0..70.0, 1.0),
        paper: draw(130.0..250.0, 1.0),
        background: draw(0.0..255.0, 1.0),
        angle: draw(-20.0..20.0, 1.0),
        ..Scene::default()
    };
    let lens =
        Lens { blur: module * draw(0.05..0.5, 1.0), noise: draw(1.0..6.0, 1.0), seed, ..Lens::default() };
    let creases = Vec::from_iter((0..if is_creased { 2 } else { 0 }).map(|_| Crease {
        period: module * between(&mut random, 10.0..60.0),
        squeeze: between(&mut random, 0.0..0.25),
        phase: between(&mut random, 0.0..TAU),
        slant: between(&mut random, -0.4..0.4),
    }));
    let scene = framed(scene, symbol.modules().len());
    Trial {
        picture: degrade(&creased(&scene.render(&symbol), &creases, scene.background as u8), &lens),
        description: format!("{} {} {creases:.2?} {lens:.2?} {scene:.2?}", symbol.symbology, symbol.text),
        truth: Some(symbol),
    }
}

/// Waves in the label, which widen and narrow its bars by turns.
#[derive(Debug)]
struct Crease {
    /// In pixels.
    period: f32,
    /// The greatest share by which they change a width.
    squeeze: f32,
    phase: f32,
    /// How far they move sideways with each row.
    slant: f32,
}

impl Crease {
    fn shift(&self, x: f32, y: f32) -> f32 {
        self.squeeze * self.period / TAU * (self.phase + TAU * (x + self.slant * y) / self.period).sin()
    }
}

fn creased(label: &GrayImage, creases: &[Crease], background: u8) -> GrayImage {
    GrayImage::from_fn(label.width(), label.height(), |x, y| {
        let (x, y) = (x as f32, y as f32);
        let shift: f32 = creases.iter().map(|crease| crease.shift(x, y)).sum();
        imageops::interpolate_bilinear(label, x + shift, y).unwrap_or([background].into())
    })
}
