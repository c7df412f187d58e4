//! Symbols that lie flat before the camera, as on the lid of a box, so that their bars look short and fan out.

use fastrand::Rng;
use guardbar_vision::simulate::{Lens, Scene, degrade};
use image::{GrayImage, imageops};

use crate::symbols::{any_symbology, framed, sometimes};
use crate::{Trial, between, random_symbol};

/// The label is drawn this many times as finely as it is seen.
const FINENESS: f32 = 1.5;

/// Any symbology, seen from 12° to 40° above its plane, and turned on that plane and in the picture.
pub fn grazing(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbology = any_symbology(&mut random);
    let symbol = random_symbol(&mut random, symbology);
    let mut draw = |range, chance| sometimes(&mut random, range, chance);
    let module = draw(2.0..4.0, 1.0);
    let scene = Scene {
        pixels_per_module: FINENESS * module,
        bar_height: draw(25.0..70.0, 1.0),
        margin: draw(6.0..14.0, 1.0),
        angle: draw(-25.0..25.0, 1.0),
        ink_spread: draw(-0.3..0.3, 0.5),
        glare: draw(0.0..1.0, 0.15),
        ink: draw(10.0..70.0, 1.0),
        paper: draw(130.0..250.0, 1.0),
        background: draw(0.0..255.0, 1.0),
        ..Scene::default()
    };
    let lens =
        Lens { blur: module * draw(0.1..0.6, 1.0), noise: draw(1.0..6.0, 1.0), seed, ..Lens::default() };
    let view = View {
        height: between(&mut random, 12.0..40.0),
        distance: between(&mut random, 1.2..3.0),
        roll: between(&mut random, 0.0..360.0),
    };
    let scene = framed(scene, symbol.modules().len());
    Trial {
        picture: degrade(&view.of(&scene.render(&symbol), scene.background as u8), &lens),
        description: format!("{} {} {view:.2?} {lens:.2?} {scene:.2?}", symbol.symbology, symbol.text),
        truth: Some(symbol),
    }
}

#[derive(Debug)]
struct View {
    /// In degrees above the plane.
    height: f32,
    /// In widths of the label.
    distance: f32,
    /// In degrees.
    roll: f32,
}

impl View {
    /// What it shows of `label` on a plane of the grey `background`.
    fn of(&self, label: &GrayImage, background: u8) -> GrayImage {
        let (width, height) = (label.width() as f32, label.height() as f32);
        let ((sin, cos), roll) = (self.height.to_radians().sin_cos(), self.roll.to_radians().sin_cos());
        let nearing = cos / (self.distance * width.max(height));
        // The near edge looks the largest.
        let [across, down] =
            [width, height * sin].map(|size| size / (1.0 - nearing * height / 2.0) / FINENESS);
        let size = [across * roll.1.abs() + down * roll.0.abs(), across * roll.0.abs() + down * roll.1.abs()];
        GrayImage::from_fn(size[0] as u32, size[1] as u32, |x, y| {
            let (x, y) = (FINENESS * (x as f32 - size[0] / 2.0), FINENESS * (y as f32 - size[1] / 2.0));
            let (x, y) = (x * roll.1 + y * roll.0, y * roll.1 - x * roll.0);
            let row = y / (sin + nearing * y).max(f32::EPSILON);
            let column = x * (1.0 - nearing * row);
            imageops::sample_bilinear(label, 0.5 + column / width, 0.5 + row / height)
                .unwrap_or([background].into())
        })
    }
}
