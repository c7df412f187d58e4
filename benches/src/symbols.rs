//! Random symbols in random scenes.

use fastrand::Rng;
use guardbar_codes::{Symbol, Symbology, encode};
use guardbar_vision::simulate::{Printer, Ripple, Scene};

use crate::{Trial, between};

/// What the seeded trials draw from. A change here would change the picture of every seed.
pub(crate) const SYMBOLOGIES: [Symbology; 9] = {
    use Symbology::*;
    [Ean13, Ean8, UpcA, UpcE, Code128, Code39, Code93, Itf, Codabar]
};

pub(crate) fn any_symbology(random: &mut Rng) -> Symbology {
    SYMBOLOGIES[random.usize(..SYMBOLOGIES.len())]
}

/// A symbol with random contents.
pub fn random_symbol(random: &mut Rng, symbology: Symbology) -> Symbol {
    let pairs = random.usize(3..7);
    let mut pick = |alphabet: &[u8], count: usize| {
        (0..count).map(|_| char::from(alphabet[random.usize(..alphabet.len())])).collect::<String>()
    };
    let digits = b"0123456789";
    let text = match symbology {
        Symbology::Ean13 => pick(digits, 12),
        Symbology::UpcA => pick(digits, 11),
        Symbology::Ean8 => pick(digits, 7),
        Symbology::UpcE => pick(digits, 6),
        Symbology::Itf => pick(digits, 2 * pairs),
        Symbology::Codabar => pick(b"0123456789-$:/.+", pairs + 2),
        _ => pick(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-.", pairs + 1),
    };
    encode(symbology, &text).expect("the alphabet and length suit the symbology")
}

/// `scene`, with a picture just large enough for a label of `modules`.
pub(crate) fn framed(scene: Scene, modules: usize) -> Scene {
    let corners = Scene { size: (0, 0), ..scene.clone() }.corners(modules);
    let size = |axis: fn(&guardbar_vision::Point) -> f32| {
        (2.0 * corners.iter().map(|corner| axis(corner).abs()).fold(0.0, f32::max)
            + 2.0 * (scene.margin + 3.0) * scene.pixels_per_module) as u32
    };
    Scene { size: (size(|point| point.x), size(|point| point.y)), ..scene }
}

fn trial(symbol: Symbol, scene: Scene) -> Trial {
    let scene = framed(scene, symbol.modules().len());
    Trial {
        picture: scene.render(&symbol),
        description: format!("{} {} {scene:.2?}", symbol.symbology, symbol.text),
        truth: Some(symbol),
    }
}

/// A random EAN-13 at a random angle, at 2 pixels a module with a blur of 0.5 module and noise of
/// 3 grey levels, after `change`.
pub fn webcam(seed: u64, change: impl Fn(&mut Scene)) -> Trial {
    let mut random = Rng::with_seed(seed);
    let mut scene = Scene {
        pixels_per_module: 2.0,
        blur: 0.5,
        noise: 3.0,
        angle: between(&mut random, 0.0..360.0),
        seed,
        ..Scene::default()
    };
    change(&mut scene);
    trial(random_symbol(&mut random, Symbology::Ean13), scene)
}

/// A random value in `range` with this `chance`, and else zero.
pub(crate) fn sometimes(random: &mut Rng, range: std::ops::Range<f32>, chance: f32) -> f32 {
    if random.f32() < chance { between(random, range) } else { 0.0 }
}

/// A scene with several faults at once, each from none to well past what can be read.
pub(crate) fn hostile_scene(random: &mut Rng) -> Scene {
    let mut fault = |range, chance| sometimes(random, range, chance);
    let (blur, motion, noise) = (fault(0.0..2.4, 0.85), fault(0.0..6.0, 0.3), fault(0.0..22.0, 0.5) + 1.0);
    let (tilt, curvature, ink_spread) =
        (fault(-55.0..55.0, 0.5), fault(0.0..140.0, 0.35), fault(-0.6..0.6, 0.5));
    let (glare, shading, sharpening) = (fault(0.0..1.0, 0.2), fault(0.0..0.6, 0.4), fault(0.0..2.0, 0.3));
    let (ink, paper) = (between(random, 10.0..90.0), between(random, 110.0..250.0));
    let (ink, paper) = if random.u8(..20) == 0 { (paper, ink) } else { (ink, paper) };
    Scene {
        pixels_per_module: between(random, 0.7..3.0),
        bar_height: between(random, 12.0..55.0),
        margin: between(random, 3.0..14.0),
        angle: between(random, 0.0..360.0),
        background: between(random, 0.0..255.0),
        seed: random.u64(..),
        tilt,
        curvature,
        ink_spread,
        ink,
        paper,
        shading,
        glare,
        blur,
        motion,
        sharpening,
        noise,
        ..Scene::default()
    }
}

/// Any symbology in a hostile scene; two in three are EAN or UPC, some with an add-on.
pub fn hostile(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbology = if random.u8(..5) < 2 { Symbology::Ean13 } else { any_symbology(&mut random) };
    let mut symbol = random_symbol(&mut random, symbology);
    if symbology == Symbology::Ean13 && random.u8(..10) == 0 {
        let addon = if random.bool() {
            format!("{:02}", random.u8(..100))
        } else {
            format!("{:05}", random.u32(..100_000))
        };
        symbol = encode(symbology, &format!("{}+{addon}", symbol.text)).expect("the number was valid before");
    }
    trial(symbol, hostile_scene(&mut random))
}

/// Any symbology in a scene that could be read, but for one or two faults of exposure, processing or print.
pub fn spoilt(seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbology = any_symbology(&mut random);
    let symbol = random_symbol(&mut random, symbology);
    let modules = symbol.modules().len() as f32;
    let usual = hostile_scene(&mut random);
    let mut scene = Scene {
        pixels_per_module: between(&mut random, 1.2..3.5),
        blur: usual.blur / 2.0,
        motion: usual.motion / 3.0,
        noise: usual.noise / 3.0,
        curvature: usual.curvature / 2.0,
        glare: 0.0,
        ..usual
    };
    for _ in 0..random.usize(1..=2) {
        let share = random.f32();
        scene = match random.u8(..9) {
            0 => Scene { ripple: Ripple { ringing: 0.5 + 1.5 * share, ..scene.ripple }, ..scene },
            1 => Scene { ripple: Ripple { screen: 0.7 * share, ..scene.ripple }, ..scene },
            2 => Scene { ripple: Ripple { speckle: 0.15 * share, ..scene.ripple }, ..scene },
            // Dim light.
            3 => Scene { ink: 15.0, paper: 30.0 + 40.0 * share, background: 30.0, noise: 5.0, ..scene },
            // Overexposure.
            4 | 5 => Scene { ink: scene.ink.min(90.0), paper: 260.0 + 300.0 * share, ..scene },
            6 => Scene {
                printer: Printer { dots_per_module: Some(1.3 + 3.0 * share), ..scene.printer },
                ..scene
            },
            7 => Scene { printer: Printer { dead_dot: Some(modules * share), ..scene.printer }, ..scene },
            _ => {
                Scene { bar_height: 2.0 + 8.0 * share, ink_spread: between(&mut random, -0.8..0.8), ..scene }
            }
        };
    }
    trial(symbol, scene)
}

/// A symbol without a check from a printer with a dead dot, mostly so overexposed that its narrow bars are faint.
pub fn with_dead_dot(seed: u64) -> Trial {
    const UNCHECKED: [Symbology; 3] = [Symbology::Code39, Symbology::Codabar, Symbology::Itf];
    let mut random = Rng::with_seed(seed);
    let symbol = random_symbol(&mut random, UNCHECKED[seed as usize % UNCHECKED.len()]);
    let modules = symbol.modules().len() as f32;
    let usual = hostile_scene(&mut random);
    let scene = Scene {
        pixels_per_module: between(&mut random, 1.5..3.5),
        printer: Printer { dead_dot: Some(between(&mut random, 0.0..modules)), ..usual.printer },
        paper: between(&mut random, 200.0..560.0),
        ink: usual.ink.min(90.0),
        blur: usual.blur / 3.0,
        motion: 0.0,
        noise: usual.noise / 3.0,
        curvature: usual.curvature / 2.0,
        glare: 0.0,
        ..usual
    };
    trial(symbol, scene)
}

/// A slightly soft symbol with strong glare on its middle. The seeds take the symbologies in turn.
pub fn glared(seed: u64) -> Trial {
    under_glare(SYMBOLOGIES[seed as usize % SYMBOLOGIES.len()], seed)
}

/// The same for one `symbology`.
pub fn under_glare(symbology: Symbology, seed: u64) -> Trial {
    let mut random = Rng::with_seed(seed);
    let symbol = random_symbol(&mut random, symbology);
    let mut draw = |range, chance| sometimes(&mut random, range, chance);
    let scene = Scene {
        blur: draw(0.35..0.85, 1.0),
        motion: draw(0.0..2.0, 0.3),
        noise: draw(0.0..10.0, 0.5) + 1.0,
        tilt: draw(-40.0..40.0, 0.4),
        curvature: draw(0.0..80.0, 0.25),
        ink_spread: draw(-0.5..0.4, 0.6),
        glare: draw(0.5..1.0, 1.0),
        shading: draw(0.0..0.6, 0.4),
        sharpening: draw(0.0..2.0, 0.3),
        ink: draw(10.0..90.0, 1.0),
        paper: draw(110.0..250.0, 1.0),
        pixels_per_module: draw(1.0..2.4, 1.0),
        bar_height: draw(12.0..40.0, 1.0),
        margin: draw(4.0..12.0, 1.0),
        angle: draw(0.0..360.0, 1.0),
        background: draw(0.0..255.0, 1.0),
        seed,
        ..Scene::default()
    };
    trial(symbol, scene)
}
