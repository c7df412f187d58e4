//! Pictures that tempt a decoder and hold no valid code.

use ab_glyph::{Font, FontRef, ScaleFont};
use fastrand::Rng;
use guardbar_codes::{Role, Symbology, encode};
use guardbar_vision::simulate::{Lens, Scene, degrade};
use image::{GrayImage, imageops};

use crate::symbols::{any_symbology, framed, hostile_scene, random_symbol};
use crate::{Trial, between};

type Maker = fn(&mut Rng) -> GrayImage;

const KINDS: [(&str, Maker); 8] = [
    ("text", text),
    ("stripes", stripes),
    ("fabric", fabric),
    ("random bars", random_bars),
    ("a code cut by the frame", cut_by_frame),
    ("a code half covered", half_covered),
    ("another symbology", other_symbology),
    ("a wrong check digit", wrong_check_digit),
];

/// A picture in which every read is wrong. The kinds take turns by seed.
pub fn codeless(seed: u64) -> Trial {
    let (kind, make) = KINDS[seed as usize % KINDS.len()];
    Trial { picture: make(&mut Rng::with_seed(seed)), truth: None, description: kind.to_owned() }
}

fn photograph(random: &mut Rng, modules: &[bool]) -> GrayImage {
    framed(hostile_scene(random), modules.len()).render_modules(modules)
}

fn soften(random: &mut Rng, picture: &GrayImage) -> GrayImage {
    degrade(
        picture,
        &Lens {
            blur: between(random, 0.0..2.0),
            noise: between(random, 0.0..6.0),
            seed: random.u64(..),
            ..Lens::default()
        },
    )
}

fn from_runs(widths: impl IntoIterator<Item = usize>) -> Vec<bool> {
    widths
        .into_iter()
        .zip([true, false].into_iter().cycle())
        .flat_map(|(width, ink)| std::iter::repeat_n(ink, width))
        .collect()
}

/// Writes a line of random letters, many of them upright strokes, from the left edge.
pub(crate) fn write_line(picture: &mut GrayImage, random: &mut Rng, baseline: f32, scale: ab_glyph::PxScale) {
    const LETTERS: &[u8] = b"IIllii11||HHMMNNUUmmnnuuhh  aeorstEFLT0123456789";
    let face =
        if random.bool() { epaint_default_fonts::UBUNTU_LIGHT } else { epaint_default_fonts::HACK_REGULAR };
    let font = FontRef::try_from_slice(face).expect("the bundled fonts are valid");
    let (font, mut x) = (font.as_scaled(scale), between(random, 0.0..40.0));
    let end = picture.width() as f32 - between(random, 0.0..60.0);
    while x < end {
        let mut glyph = font.scaled_glyph(char::from(LETTERS[random.usize(..LETTERS.len())]));
        glyph.position = ab_glyph::point(x, baseline);
        x += font.h_advance(glyph.id);
        let Some(outline) = font.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, ink| {
            if let Some(pixel) = picture.get_pixel_mut_checked(
                x.wrapping_add_signed(corner.x as i32),
                y.wrapping_add_signed(corner.y as i32),
            ) {
                pixel[0] = (f32::from(pixel[0]) * (1.0 - 0.85 * ink.min(1.0))) as u8;
            }
        });
    }
}

fn text(random: &mut Rng) -> GrayImage {
    let mut page = GrayImage::from_pixel(320, 200, [220].into());
    let width = between(random, 8.0..26.0);
    let scale = ab_glyph::PxScale { x: width, y: width * between(random, 1.0..4.0) };
    for line in 1..=(200.0 / scale.y) as u32 {
        write_line(&mut page, random, line as f32 * scale.y, scale);
    }
    soften(random, &page)
}

fn stripes(random: &mut Rng) -> GrayImage {
    let repeat: Vec<usize> = (0..2 * random.usize(1..5)).map(|_| random.usize(1..5)).collect();
    let count = 2 * random.usize(12..40) + 1;
    photograph(random, &from_runs(repeat.into_iter().cycle().take(count)))
}

fn fabric(random: &mut Rng) -> GrayImage {
    let (thread, weft_strength) = (random.u32(1..5), random.f32());
    let mut threads = || (0..300).map(|_| between(random, -60.0..60.0)).collect::<Vec<f32>>();
    let (warp, weft) = (threads(), threads());
    let cloth = GrayImage::from_fn(300, 200, |x, y| {
        [(128.0 + warp[(x / thread) as usize] + weft_strength * weft[(y / thread) as usize]) as u8].into()
    });
    soften(random, &cloth)
}

fn random_bars(random: &mut Rng) -> GrayImage {
    let widths: Vec<usize> = (0..2 * random.usize(14..36) + 1)
        .map(|_| [1, 1, 1, 1, 2, 2, 2, 3, 3, 4][random.usize(..10)])
        .collect();
    // Half of them get the outer guards of an EAN.
    let guard = vec![1; if random.bool() { 4 } else { 0 }];
    photograph(random, &from_runs([&guard[..], &widths, &guard].concat()))
}

/// At least a character's width is missing.
const MIN_CUT_MODULES: usize = 11;

fn cut_by_frame(random: &mut Rng) -> GrayImage {
    let symbology = any_symbology(random);
    let modules = random_symbol(random, symbology).modules();
    let scene = Scene {
        angle: between(random, -8.0..8.0) + 180.0 * f32::from(random.bool()),
        tilt: 0.0,
        curvature: 0.0,
        ..hostile_scene(random)
    };
    let scene = framed(scene, modules.len());
    let kept = random.usize(modules.len() / 3..modules.len() - MIN_CUT_MODULES - 4) as f32
        - modules.len() as f32 / 2.0;
    let width = scene.size.0 as f32 / 2.0 + kept * scene.pixels_per_module;
    imageops::crop_imm(&scene.render_modules(&modules), 0, 0, width as u32, scene.size.1).to_image()
}

/// An EAN-13 with one or both ends under a blank sticker.
fn half_covered(random: &mut Rng) -> GrayImage {
    let symbology = if random.bool() { Symbology::Ean13 } else { Symbology::UpcA };
    let symbol = random_symbol(random, symbology);
    let modules = symbol.modules();
    // These two cuts leave the very layouts of UPC-E and EAN-8.
    let kept = match random.u8(..4) {
        0 => 0..51,
        1 => 14..81,
        2 => 0..random.usize(40..95 - MIN_CUT_MODULES),
        _ => random.usize(MIN_CUT_MODULES..55)..95,
    };
    // Now and then what is left is, module for module, the EAN-8 of the middle digits.
    let middle = &symbol.text[symbol.text.len() - 10..][..8];
    if encode(Symbology::Ean8, middle).is_ok_and(|short| short.modules() == modules[kept.clone()]) {
        return half_covered(random);
    }
    photograph(random, &modules[kept])
}

/// Codes that Guardbar does not read: MSI, Industrial 2 of 5, and Pharmacode.
fn other_symbology(random: &mut Rng) -> GrayImage {
    let count = random.usize(5..12);
    let widths: Vec<usize> = match random.u8(..3) {
        0 => [2, 1]
            .into_iter()
            .chain((0..4 * count).flat_map(|_| if random.bool() { [2, 1] } else { [1, 2] }))
            .chain([1, 2, 1])
            .collect(),
        1 => {
            let digits = (0..count).flat_map(|_| guardbar_codes::itf::PATTERNS[random.usize(..10)]);
            [3, 3, 1]
                .into_iter()
                .chain(digits)
                .chain([3, 1, 3])
                .flat_map(|bar| [usize::from(bar), 1])
                .collect()
        }
        _ => (0..count + 6).flat_map(|_| [if random.bool() { 3 } else { 1 }, 2]).collect(),
    };
    photograph(random, &from_runs(widths))
}

/// A sharp, clean symbol with one digit of its right half changed.
fn wrong_check_digit(random: &mut Rng) -> GrayImage {
    let symbology = [Symbology::Ean13, Symbology::UpcA, Symbology::Ean8][random.usize(..3)];
    let mut symbol = random_symbol(random, symbology);
    let donor =
        encode(Symbology::Ean8, &format!("0000{}00", random.u8(..10))).expect("seven digits make an EAN-8");
    let replacement = donor.parts.iter().find(|part| part.set == Some('R')).expect("it has a right half");
    let place = symbol.parts.len() - 2 - random.usize(..4) * usize::from(random.bool());
    if symbol.parts[place].widths == replacement.widths || symbol.parts[place].role == Role::Guard {
        return wrong_check_digit(random);
    }
    symbol.parts[place].widths.clone_from(&replacement.widths);
    let (angle, blur, noise) =
        (between(random, 0.0..360.0), between(random, 0.0..0.8), between(random, 0.0..6.0));
    let scene = Scene {
        angle,
        blur,
        noise,
        pixels_per_module: between(random, 1.5..3.5),
        seed: random.u64(..),
        ..Scene::default()
    };
    framed(scene, symbol.modules().len()).render(&symbol)
}
