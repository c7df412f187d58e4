//! Symbols that a pen or a scratch has crossed.

use fastrand::Rng;
use guardbar_vision::Point;
use guardbar_vision::simulate::{Lens, Scene, degrade};
use image::GrayImage;

use crate::symbols::{SYMBOLOGIES, framed, sometimes};
use crate::{Trial, between, random_symbol};

/// A straight stroke.
#[derive(Debug)]
struct Stroke {
    /// Its middle, in shares of the width and the height of the bars.
    place: [f32; 2],
    /// Degrees from the direction of the bars.
    slant: f32,
    /// In modules.
    width: f32,
    length: f32,
    /// From 0 for ink to 1 for a scratch that leaves the paper.
    paleness: f32,
}

impl Stroke {
    /// Most run nearly along the bars and through their whole height, where they mislead most.
    fn random(random: &mut Rng) -> Self {
        let slant = if random.u8(..5) < 3 { 20.0 } else { 75.0 };
        Self {
            place: [random.f32(), between(random, 0.1..0.9)],
            slant: between(random, -slant..slant),
            width: between(random, 0.5..3.5),
            length: if random.u8(..5) < 3 { f32::INFINITY } else { between(random, 6.0..40.0) },
            paleness: if random.u8(..3) == 0 { 1.0 } else { sometimes(random, 0.0..0.4, 0.5) },
        }
    }

    /// Draws it on the `picture` of `scene`, whose bars have these `corners`.
    fn draw(&self, picture: &mut GrayImage, scene: &Scene, corners: [Point; 4]) {
        let [across, down] = self.place;
        let middle = corners[0].lerp(corners[1], across).lerp(corners[3].lerp(corners[2], across), down);
        let (sin, cos) = (scene.angle + self.slant).to_radians().sin_cos();
        let covered = |distance: f32, modules: f32| {
            (modules * scene.pixels_per_module / 2.0 - distance.abs() + 0.5).clamp(0.0, 1.0)
        };
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let offset = Point::new(x as f32 + 0.5, y as f32 + 0.5) - middle;
            let share = covered(offset.x * cos + offset.y * sin, self.width)
                * covered(offset.y * cos - offset.x * sin, self.length);
            let light = 1.0 - scene.shading * x as f32 / scene.size.0 as f32;
            let (under, own) =
                (f32::from(pixel[0]), light * (scene.ink + self.paleness * (scene.paper - scene.ink)));
            let over = if self.paleness < 1.0 { own.min(under) } else { own.max(under) };
            pixel[0] = (under + share * (over - under)) as u8;
        }
    }
}

/// A symbol that would be easy to read, but for one or two strokes across it. The seeds take the symbologies in turn.
pub fn struck(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbol = random_symbol(&mut random, SYMBOLOGIES[seed as usize % SYMBOLOGIES.len()]);
    let strokes = Vec::from_iter((0..1 + random.u8(..3) / 2).map(|_| Stroke::random(&mut random)));
    let mut draw = |range, chance| sometimes(&mut random, range, chance);
    let scene = Scene {
        tilt: draw(-30.0..30.0, 0.4),
        curvature: draw(0.0..60.0, 0.2),
        ink_spread: draw(-0.3..0.3, 0.6),
        shading: draw(0.0..0.4, 0.4),
        ink: draw(10.0..70.0, 1.0),
        paper: draw(150.0..250.0, 1.0),
        pixels_per_module: draw(1.5..2.8, 1.0),
        bar_height: draw(15.0..50.0, 1.0),
        angle: draw(0.0..360.0, 1.0),
        background: draw(0.0..255.0, 1.0),
        ..Scene::default()
    };
    let (blur, noise) = (draw(0.15..0.55, 1.0) * scene.pixels_per_module, draw(1.0..5.0, 1.0));
    let modules = symbol.modules().len();
    let scene = framed(scene, modules);
    let mut picture = scene.render(&symbol);
    strokes.iter().for_each(|stroke| stroke.draw(&mut picture, &scene, scene.corners(modules)));
    Trial {
        picture: degrade(&picture, &Lens { blur, noise, seed, ..Lens::default() }),
        description: format!("{} {} under {strokes:.2?} in {scene:.2?}", symbol.symbology, symbol.text),
        truth: Some(symbol),
    }
}
