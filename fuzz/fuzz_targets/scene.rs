//! The decoder on real symbols, spoiled and cut off in any way. Random pixels seldom get as far as the
//! readers, the vote and the fit; these do. Whatever is read must be what was drawn.

#![no_main]

use guardbar_codes::{Symbology, encode};
use guardbar_vision::simulate::Scene;
use guardbar_vision::{Point, Scanner};

libfuzzer_sys::fuzz_target!(|input: (u8, u64, [u8; 14])| {
    let (kind, number, dials) = input;
    // The first nine are the ones that are drawn as a row of bars.
    let symbology = Symbology::ALL[usize::from(kind) % 9];
    let length = match symbology {
        Symbology::UpcE => 6,
        Symbology::Ean8 => 7,
        Symbology::UpcA => 11,
        _ => 12,
    };
    let symbol = encode(symbology, &format!("{number:020}")[20 - length..]).unwrap();
    let dial = |index: usize, least: f32, most: f32| least + (most - least) * f32::from(dials[index]) / 255.0;
    let (width, height) = (dial(0, 400.0, 1.0), dial(1, 160.0, 1.0));
    let scene = Scene {
        size: (width as u32, height as u32),
        centre: Some(Point { x: width * dial(2, 0.5, 1.0), y: height * dial(3, 0.5, 1.0) }),
        pixels_per_module: dial(4, 2.5, 0.7),
        angle: dial(5, 0.0, 360.0),
        tilt: dial(6, 0.0, 60.0),
        curvature: dial(7, 0.0, 120.0),
        ink_spread: dial(8, 0.0, 0.6),
        glare: dial(9, 0.0, 1.0),
        blur: dial(10, 0.0, 2.0),
        motion: dial(11, 0.0, 4.0),
        noise: dial(12, 0.0, 30.0),
        bar_height: dial(13, 50.0, 2.0),
        ..Scene::default()
    };
    for code in Scanner::default().inspect(&scene.render(&symbol)).detections {
        // An EAN-13 that begins with 0 is reported as a UPC-A.
        let is_right = code.text == symbol.text
            || code.symbology == Symbology::UpcA && format!("0{}", code.text) == symbol.text;
        assert!(
            is_right,
            "{symbology} {} was read as {} {} in {scene:?}",
            symbol.text, code.symbology, code.text
        );
    }
});
