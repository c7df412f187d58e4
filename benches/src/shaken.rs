//! Symbols under blurs that are no bell curve: a sweep of the hand, a tremor, a double image, and the disc of a wide lens.

use std::f32::consts::TAU;

use fastrand::Rng;
use guardbar_vision::Point;
use guardbar_vision::simulate::{Lens, Scene, degrade, mean_of_shifts};
use image::{GrayImage, Luma};

use crate::symbols::{SYMBOLOGIES, framed, sometimes};
use crate::{Trial, between, random_symbol};

/// The light of one point falls on this many places.
const PLACES: usize = 32;

#[derive(Debug, Clone, Copy)]
enum Shape {
    Sweep,
    Tremor,
    Double,
    Disc,
}

impl Shape {
    /// Where the light of a point falls. The places are within about half a unit of it.
    fn places(self, random: &mut Rng) -> [Point; PLACES] {
        // Turns of this share of a circle fill a disc evenly.
        const GOLDEN: f32 = 0.382;
        let [slow, quick, split] = [TAU * random.f32(), TAU * random.f32(), between(random, 0.25..0.5)];
        std::array::from_fn(|index| {
            let share = (index as f32 + 0.5) / PLACES as f32;
            match self {
                Self::Sweep => Point::new(share - 0.5, 0.0),
                Self::Tremor => {
                    Point::new((4.0 * share + slow).sin(), (9.0 * share + quick).sin() / 2.0) * 0.5
                }
                Self::Double => Point::new(if share < split { -0.35 } else { 0.35 }, 0.0),
                Self::Disc => {
                    let (sin, cos) = (TAU * GOLDEN * index as f32).sin_cos();
                    Point::new(cos, sin) * (0.4 * share.sqrt())
                }
            }
        })
    }
}

/// `picture` with its light spread over `places`. Its grey levels are that light to the power of one over `gamma`.
fn spread(picture: &GrayImage, places: &[Point; PLACES], gamma: f32) -> GrayImage {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let lights: [f32; 256] = std::array::from_fn(|grey| (grey as f32).powf(gamma));
    let light = Vec::from_iter(picture.iter().map(|&grey| lights[usize::from(grey)]));
    let light = mean_of_shifts(&light, width, places);
    GrayImage::from_fn(width as u32, height as u32, |x, y| {
        Luma([(light[y as usize * width + x as usize].powf(1.0 / gamma) + 0.5) as u8])
    })
}

/// A symbol that is blurred over 1.5 to 5 modules. The seeds take the symbologies in turn.
pub fn shaken(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbol = random_symbol(&mut random, SYMBOLOGIES[seed as usize % SYMBOLOGIES.len()]);
    let shape = [Shape::Sweep, Shape::Tremor, Shape::Double, Shape::Disc][random.usize(..4)];
    let places = shape.places(&mut random);
    let mut draw = |range, chance| sometimes(&mut random, range, chance);
    let scene = Scene {
        tilt: draw(-30.0..30.0, 0.4),
        curvature: draw(0.0..60.0, 0.2),
        ink_spread: draw(-0.3..0.3, 0.6),
        shading: draw(0.0..0.4, 0.4),
        glare: draw(0.0..0.6, 0.1),
        ink: draw(10.0..70.0, 1.0),
        paper: draw(130.0..250.0, 1.0),
        pixels_per_module: draw(1.3..3.0, 1.0),
        bar_height: draw(15.0..40.0, 1.0),
        margin: draw(7.0..14.0, 1.0),
        angle: draw(0.0..360.0, 1.0),
        background: draw(0.0..255.0, 1.0),
        ..Scene::default()
    };
    let (modules, gamma) = (draw(1.5..5.0, 1.0), 1.0 + draw(0.0..1.4, 0.8));
    let (sin, cos) = (scene.angle + draw(-45.0..45.0, 1.0)).to_radians().sin_cos();
    let turned = |Point { x, y }| Point::new(x * cos - y * sin, x * sin + y * cos);
    let places = places.map(|place| turned(place) * (modules * scene.pixels_per_module));
    let lens = Lens {
        blur: draw(0.1..0.35, 1.0) * scene.pixels_per_module,
        sharpening: draw(0.0..1.0, 0.3),
        noise: draw(1.0..5.0, 1.0),
        seed,
        ..Lens::default()
    };
    let scene = framed(scene, symbol.modules().len());
    Trial {
        picture: degrade(&spread(&scene.render(&symbol), &places, gamma), &lens),
        description: format!(
            "{} {} under a {shape:?} of {modules:.1} modules, gamma {gamma:.1}, in {scene:.2?}",
            symbol.symbology, symbol.text
        ),
        truth: Some(symbol),
    }
}
