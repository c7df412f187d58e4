//! Glare, tears and bands that hide part of a symbol: the right value, or none.

use fastrand::Rng;

use super::*;

const PAPER: u8 = 215;
const SIZE: (u32, u32) = (420, 130);

fn label() -> Scene {
    let paper = PAPER.into();
    Scene {
        size: SIZE,
        pixels_per_module: 2.5,
        bar_height: 44.0,
        paper,
        background: paper,
        blur: 0.15,
        noise: 0.0,
        ..Scene::default()
    }
}

/// `picture` with `grey` wherever `is_covered`, by the way from its middle.
fn covered(picture: &GrayImage, grey: u8, is_covered: impl Fn(f32, f32) -> bool) -> GrayImage {
    GrayImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let is_covered = is_covered(x as f32 - SIZE.0 as f32 / 2.0, y as f32 - SIZE.1 as f32 / 2.0);
        if is_covered { [grey].into() } else { picture[(x, y)] }
    })
}

fn digits(random: &mut Rng, count: usize) -> String {
    (0..count).map(|_| random.digit(10)).collect()
}

/// Demands that no picture gives a wrong value, and says how many give the right one.
fn count_reads(pictures: impl Iterator<Item = (Symbol, GrayImage)>) -> usize {
    let is_read = |(index, (symbol, picture)): &(usize, (Symbol, GrayImage))| {
        let read = texts(picture);
        assert!(
            read.iter().all(|text| *text == symbol.text),
            "picture {index} of {} gave {read:?}",
            symbol.text
        );
        !read.is_empty()
    };
    pictures.enumerate().filter(is_read).count()
}

#[test]
fn an_itf_is_not_read_short_under_round_glare() {
    let mut random = Rng::with_seed(1);
    let pictures = (0..120).map(|_| {
        let symbol = encode(Symbology::Itf, &digits(&mut random, 12)).unwrap();
        let (left, top, radius) =
            (random.f32() * 300.0 - 150.0, random.f32() * 110.0 - 55.0, 30.0 + random.f32() * 50.0);
        let picture = covered(&label().render(&symbol), PAPER, |x, y| (x - left).hypot(y - top) < radius);
        (symbol, picture)
    });
    assert!(count_reads(pictures) >= 50);
}

#[test]
fn an_itf_is_not_read_short_where_it_fades_into_glare() {
    let mut random = Rng::with_seed(3);
    let pictures = (0..60).map(|_| {
        let symbol = encode(Symbology::Itf, &digits(&mut random, 12)).unwrap();
        let (mut picture, middle, width) =
            (label().render(&symbol), random.f32() * SIZE.0 as f32, 30.0 + random.f32() * 50.0);
        for (x, _, pixel) in picture.enumerate_pixels_mut() {
            pixel[0] =
                pixel[0].saturating_add((400.0 * (-((x as f32 - middle) / width).powi(2)).exp()) as u8);
        }
        (symbol, picture)
    });
    assert!(count_reads(pictures) >= 3);
}

/// `picture` with as much of its ink left as `share` says for each column.
fn faded(picture: &GrayImage, share: impl Fn(f32) -> f32) -> GrayImage {
    GrayImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let ink = f32::from(PAPER) - f32::from(picture[(x, y)][0]);
        [(f32::from(PAPER) - ink * share(x as f32).clamp(0.0, 1.0)) as u8].into()
    })
}

#[test]
fn an_itf_is_not_read_short_beside_a_pale_band() {
    let mut random = Rng::with_seed(9);
    for _ in 0..4 {
        let symbol = encode(Symbology::Itf, &digits(&mut random, 12)).unwrap();
        let whole = label().render(&symbol);
        let banded = |middle: u16| {
            let share = |x: f32| 1.0 - (-((x - f32::from(middle)) / 17.0).powi(4)).exp();
            (symbol.clone(), faded(&whole, share))
        };
        assert_eq!(count_reads((110..310).map(banded)), 0);
    }
}

#[test]
fn a_scratch_across_the_last_bar_of_an_itf_is_no_fading() {
    let symbol = encode(Symbology::Itf, "0829220875").unwrap();
    let scratched = |(seed, top): (u64, u32)| {
        let mut picture = Scene { noise: 3.0, seed, ..label() }.render(&symbol);
        let end = label().corners(symbol.modules().len())[1].x;
        let paled = faded(&picture, |x| if x > end - 4.0 { 0.4 } else { 1.0 });
        for (x, y) in (0..SIZE.0).flat_map(|x| (top..top + 36).map(move |y| (x, y))) {
            picture[(x, y)] = paled[(x, y)];
        }
        (symbol.clone(), picture)
    };
    assert_eq!(count_reads((0..).zip((10..90).step_by(2)).map(scratched)), 40);
}

#[test]
fn an_itf_is_not_read_short_where_its_print_fades_out_but_is_read_with_a_pale_end() {
    let symbol = encode(Symbology::Itf, "12441844124418").unwrap();
    let whole = label().render(&symbol);
    let fading = |end: u16| (symbol.clone(), faded(&whole, |x| (f32::from(end) - x) / 35.0));
    assert_eq!(count_reads((200..340).map(fading)), 0);
    assert_eq!(texts(&faded(&whole, |x| ((320.0 - x) / 120.0).max(0.25))), [symbol.text]);
}

#[test]
fn the_pixels_of_a_screen_are_taken_for_no_further_bars() {
    for (symbology, text) in SAMPLES {
        let mut picture = Scene { blur: 0.3, ..label() }.render(&encode(symbology, text).unwrap());
        for (x, _, pixel) in picture.enumerate_pixels_mut() {
            pixel[0] = (f32::from(pixel[0]) * (0.86 + 0.14 * (1.2 * x as f32).sin())) as u8;
        }
        assert_eq!(texts(&picture), [text]);
    }
}

/// `picture` as a copier makes it, with a pattern of dots for each grey.
fn dithered(picture: &GrayImage) -> GrayImage {
    const ORDER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    GrayImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        let is_paper = picture[(x, y)][0] > 16 * ORDER[y as usize % 4][x as usize % 4] + 8;
        [255 * u8::from(is_paper)].into()
    })
}

#[test]
fn dither_is_taken_for_no_further_bars_and_hides_none() {
    let mut random = Rng::with_seed(9);
    let copies = (0..30_u8).map(|number| {
        let symbol = encode(Symbology::Itf, &digits(&mut random, 10)).unwrap();
        let paper = 170.0 + 2.0 * f32::from(number);
        let scene = Scene {
            paper,
            background: paper,
            pixels_per_module: 2.5 + random.f32(),
            angle: 4.0 * random.f32(),
            ..label()
        };
        let copy = dithered(&scene.render(&symbol));
        (symbol, copy)
    });
    let read = count_reads(copies);
    assert!(read >= 15, "only {read} of 30 were read");

    let symbol = encode(Symbology::Itf, "12441844124418").unwrap();
    let whole = label().render(&symbol);
    let strip = |left: i16| covered(&whole, PAPER, |x, _| (0.0..14.0).contains(&(x - f32::from(left))));
    assert_eq!(count_reads((-120..110).step_by(3).map(|left| (symbol.clone(), dithered(&strip(left))))), 0);
}

#[test]
fn an_itf_is_not_read_short_beside_a_narrow_strip_of_paper() {
    // Its pairs begin and end like a stop and a start wherever they can.
    let symbol = encode(Symbology::Itf, "12441844124418").unwrap();
    let whole = label().render(&symbol);
    let strip = |left: i16| covered(&whole, PAPER, |x, _| (0.0..14.0).contains(&(x - f32::from(left))));
    assert_eq!(count_reads((-120..110).step_by(2).map(|left| (symbol.clone(), strip(left)))), 0);
}

#[test]
fn an_itf_is_not_read_short_beside_a_sticker_of_nearly_its_own_white() {
    let symbol = encode(Symbology::Itf, "12441844124418").unwrap();
    let whole = label().render(&symbol);
    for grey in [PAPER - 14, PAPER + 14] {
        let sticker = |left: i16| covered(&whole, grey, |x, _| x > f32::from(left));
        assert_eq!(count_reads((-30..130).map(|left| (symbol.clone(), sticker(left)))), 0);
    }
    // This one begins right after the fourth pair, and has no rim that shows above and below the bars.
    assert_eq!(texts(&covered(&whole, PAPER - 35, |x, y| x > 34.0 && y.abs() <= 56.0)), [""; 0]);
}

#[test]
fn an_itf_is_read_where_the_light_falls_off_towards_an_end() {
    let symbol = encode(Symbology::Itf, "0817605453").unwrap();
    let end = (SIZE.0 as f32 + 2.5 * symbol.modules().len() as f32) / 2.0;
    let shaded = |pixels_to_halve: f32| {
        let mut picture = label().render(&symbol);
        for (x, _, pixel) in picture.enumerate_pixels_mut() {
            let light = (0.5 + 0.5 * (end - x as f32) / pixels_to_halve).clamp(0.2, 1.0);
            pixel[0] = (f32::from(pixel[0]) * light) as u8;
        }
        (symbol.clone(), picture)
    };
    assert_eq!(count_reads([40.0, 50.0, 60.0].map(shaded).into_iter()), 3);
}

#[test]
fn a_slanted_band_seldom_makes_a_stack_of_one_symbol() {
    let mut random = Rng::with_seed(2);
    let is_read_twice = |_: &u32| {
        let symbol = encode(Symbology::Itf, &digits(&mut random, 12)).unwrap();
        let (place, grey) = (random.f32() * 200.0 - 100.0, random.u8(40..180));
        texts(&covered(&label().render(&symbol), grey, |x, y| (x - place - 0.12 * y).abs() < 4.5)).len() > 1
    };
    // One value can give way to the other as abruptly as in a true stack.
    assert!((0..60).filter(is_read_twice).count() <= 1);
}

#[test]
fn a_symbol_is_read_where_a_designer_has_shortened_its_end() {
    for (symbology, text) in SAMPLES {
        let whole = Scene { angle: 2.0, noise: 1.0, ..label() }.render(&encode(symbology, text).unwrap());
        let end = 1.25 * encode(symbology, text).unwrap().modules().len() as f32;
        for side in [-1.0, 1.0] {
            let is_sky = |x: f32, y: f32| side * x > end - 45.0 && y < 25.0;
            assert_eq!(texts(&covered(&whole, PAPER, is_sky)), [text], "{symbology} on side {side}");
        }
    }
}

#[test]
fn the_waves_of_corrugated_board_are_no_rim_of_a_cover() {
    let scene =
        Scene { size: (560, 200), bar_height: 30.0, margin: 30.0, blur: 0.2, noise: 1.0, ..Scene::default() };
    let flat = scene.render(&encode(Symbology::Itf, "0817605453").unwrap());
    let is_read = |phase: &u32| {
        let light = |x: u32| 0.85 + 0.15 * ((x + phase) as f32 / 7.0).sin();
        let waved =
            GrayImage::from_fn(560, 200, |x, y| [(f32::from(flat[(x, y)][0]) * light(x)) as u8].into());
        texts(&waved) == ["0817605453"]
    };
    let missed = Vec::from_iter((0..44).step_by(2).filter(|phase| !is_read(phase)));
    assert_eq!(missed, [0; 0]);
}
