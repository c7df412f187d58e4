//! Whole frames, for timing.

use fastrand::Rng;
use guardbar_codes::{Symbol, Symbology, encode_matrix};
use guardbar_vision::simulate::{Lens, Scene, degrade};
use image::{GrayImage, imageops};

use crate::codeless::{codeless, write_line};
use crate::{between, random_symbol};

/// A 1280×720 frame of small print and `textures` patches of the codeless trials, with a label in
/// the middle if `blur` is given. The label bears [`label_of`] the seed.
pub fn cluttered_frame(seed: u64, textures: u32, blur: Option<f32>) -> GrayImage {
    frame(seed, textures, |scene| Some(Scene { blur: blur?, ..scene }.render(&label_of(seed))))
}

/// The frame of small print with a sharp 2D code in the middle, which holds the text of [`label_of`] the seed.
pub fn frame_with_grid(seed: u64, symbology: Symbology) -> GrayImage {
    let symbol = encode_matrix(symbology, &label_of(seed).text).expect("thirteen digits fit in any 2D code");
    frame(seed, 0, |scene| Some(Scene { pixels_per_module: 6.0, ..scene }.render_grid(&symbol.grid())))
}

fn frame(seed: u64, textures: u32, label: impl FnOnce(Scene) -> Option<GrayImage>) -> GrayImage {
    let mut random = Rng::with_seed(seed);
    let mut frame = GrayImage::from_fn(1280, 720, |x, y| [(150 + x / 32 + y / 24) as u8].into());
    for line in 1..6 {
        write_line(&mut frame, &mut random, 30.0 * line as f32, 24.0.into());
    }
    for patch in 0..textures {
        imageops::overlay(
            &mut frame,
            &codeless(seed + u64::from(patch)).picture,
            (patch % 4 * 320).into(),
            (180 + patch / 4 * 270).into(),
        );
    }
    let scene =
        Scene { size: (420, 300), angle: between(&mut random, -10.0..10.0), blur: 0.0, ..Scene::default() };
    if let Some(label) = label(scene) {
        imageops::overlay(&mut frame, &label, 430, 260);
    }
    degrade(&frame, &Lens { blur: 0.6, noise: 2.0, seed, ..Lens::default() })
}

/// A page filled with print of mixed sizes.
pub fn page_of_print(seed: u64, width: u32, height: u32) -> GrayImage {
    let (mut random, mut baseline) = (Rng::with_seed(seed), 0.0);
    let mut page = GrayImage::from_pixel(width, height, [215].into());
    while baseline < height as f32 {
        let size = between(&mut random, 12.0..40.0);
        baseline += size;
        write_line(&mut page, &mut random, baseline, size.into());
    }
    page
}

/// The symbol in the frame of `seed`.
pub fn label_of(seed: u64) -> Symbol {
    random_symbol(&mut Rng::with_seed(seed), Symbology::Ean13)
}

/// A picture filled with dense, irregular stripes: the most work that a pixel can cause.
pub fn stripes(width: u32, height: u32) -> GrayImage {
    let mut random = Rng::with_seed(0);
    let runs =
        [40, 210].into_iter().cycle().flat_map(|grey| std::iter::repeat_n(grey, 2 * random.usize(1..5)));
    let row: Vec<u8> = runs.take(width as usize).collect();
    GrayImage::from_fn(width, height, |x, _| [row[x as usize]].into())
}
