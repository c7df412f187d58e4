//! Symbols that are seen steeply from near by, or that are bent or creased.

use guardbar_codes::matrix::Grid;
use guardbar_codes::{MatrixOptions, encode_matrix};
use image::imageops;

use super::*;

const SIDE: u32 = 360;
const LINK: &str = "https://example.org/tea?kind=green";

fn flat(pixels_per_module: f32, angle: f32) -> Scene {
    Scene {
        size: (SIDE, SIDE),
        pixels_per_module,
        angle,
        background: Scene::default().paper,
        blur: 0.15,
        noise: 0.0,
        ..Scene::default()
    }
}

/// `source` gives the place in `picture` of each new one. Both go from -1 to 1.
fn warped(picture: &GrayImage, source: impl Fn(f32, f32) -> (f32, f32)) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.width(), |x, y| {
        let [x, y] = [x, y].map(|pixel| 2.0 * pixel as f32 / picture.width() as f32 - 1.0);
        let (x, y) = source(x, y);
        imageops::sample_bilinear(picture, (x + 1.0) / 2.0, (y + 1.0) / 2.0).unwrap_or(picture[(0, 0)])
    })
}

/// Leaning away to the right: `squeezed` in the middle, and nearer by the share `nearing` at the left border.
fn leaning(picture: &GrayImage, squeezed: f32, nearing: f32) -> GrayImage {
    warped(picture, |x, y| (x / squeezed / (1.0 - nearing * x), y / (1.0 - nearing * x)))
}

#[test]
fn a_data_matrix_is_read_steeply_from_every_side() {
    let symbol = encode_matrix(Symbology::DataMatrix, LINK).unwrap();
    for angle in (0..360_u16).step_by(20) {
        let picture = leaning(&flat(7.0, angle.into()).render_matrix(&symbol), 0.5, 0.7);
        assert_eq!(texts(&picture), [LINK], "at {angle}°");
    }
}

#[test]
fn most_data_matrix_are_read_where_their_sides_bend() {
    type Bend = fn(f32, f32) -> (f32, f32);
    let bends: [(&str, Bend); 3] = [
        ("a vial from above", |x, y| (0.5 * (x / 0.5).clamp(-1.0, 1.0).asin(), y + 0.7 * x * x)),
        ("a cone", |x, y| (x.atan2(y + 1.2) * 1.2, x.hypot(y + 1.2) - 1.2)),
        ("a fold", |x, y| (x + 0.15 * x.abs(), y + 0.3 * x.abs())),
    ];
    let (mut options, mut missed) = (MatrixOptions::default(), Vec::new());
    for (rectangular, angle) in [(false, 0.0), (false, 90.0), (true, 180.0), (true, 270.0)] {
        options.rectangular = rectangular;
        let picture = flat(4.0, angle).render_matrix(&options.encode(Symbology::DataMatrix, LINK).unwrap());
        for (name, bend) in bends {
            let bent = warped(&picture, bend);
            for picture in [imageops::flip_vertical(&bent), bent] {
                missed.extend((texts(&picture) != [LINK]).then_some((name, angle)));
            }
        }
    }
    assert!(missed.len() <= 1, "of 24: {missed:?}");
}

#[test]
fn most_data_matrix_over_a_crease_are_read() {
    let mut count = 0;
    for text in [
        LINK,
        "0109501101530003172706301048151623",
        "Lot 42a of the seventh of March, packed by the early shift",
    ] {
        let picture = flat(5.0, 0.0).render_matrix(&encode_matrix(Symbology::DataMatrix, text).unwrap());
        for (place, slope) in
            [-0.12, -0.06, 0.0, 0.06, 0.12].into_iter().flat_map(|place| [(place, 0.1), (place, -0.1)])
        {
            let creased =
                warped(&picture, |x, y| (x + 0.1 * (x - place).max(0.0), y + slope * (x - place).abs()));
            count += usize::from(texts(&creased) == [text]);
        }
    }
    assert!(count >= 26, "{count} of 30");
}

#[test]
fn a_qr_code_with_a_hidden_finder_is_read_in_perspective() {
    let whole = encode_matrix(Symbology::QrCode, LINK).unwrap().grid();
    let is_hidden = |x: usize, y: usize| x < 8 && y + 8 >= whole.height();
    let modules = Grid::from_fn(whole.width(), whole.height(), |x, y| whole[(x, y)] && !is_hidden(x, y));
    for angle in [-10.0, 5.0, 175.0, 190.0] {
        assert_eq!(
            texts(&leaning(&flat(6.0, angle).render_grid(&modules), 0.8, 0.55)),
            [LINK],
            "at {angle}°"
        );
    }
}

#[test]
fn an_itf_is_read_however_its_module_grows_towards_the_stop() {
    for (text, angle) in
        ["081760545312", "520771936408"].into_iter().flat_map(|text| [(text, 0.0), (text, 180.0)])
    {
        let picture = flat(2.2, angle).render(&encode(Symbology::Itf, text).unwrap());
        // Enlarged, so that the far end keeps its narrow bars.
        let large = imageops::resize(&picture, 3 * SIDE, 3 * SIDE, imageops::FilterType::Triangle);
        assert_eq!(texts(&leaning(&large, 0.6, 0.8)), [text], "at {angle}°");
    }
}

#[test]
fn most_small_qr_codes_are_read_though_their_finders_differ_much_in_size() {
    let symbol = encode_matrix(Symbology::QrCode, "tea").unwrap();
    let picture = |angle: u16| leaning(&flat(9.0, angle.into()).render_matrix(&symbol), 0.6, 1.1);
    let count = (0..360).step_by(10).filter(|&angle| texts(&picture(angle)) == ["tea"]).count();
    assert!(count >= 34, "{count} of 36");
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_rectangular_data_matrix_is_read_when_its_long_side_looks_the_shorter() {
    let drawn = std::process::Command::new("zint")
        .args(["--barcode=DATAMATRIX", "--direct", "--filetype=png", "--vers=46", "--scale=4", "--whitesp=4"])
        .args(["--vwhitesp=11", "--data", LINK])
        .output()
        .expect("these tests need zint; scripts/test installs it");
    let picture = image::load_from_memory(&drawn.stdout).unwrap().into_luma8();
    for nearing in [0.3, 0.5] {
        assert_eq!(texts(&leaning(&picture, 0.5, nearing)), [LINK], "nearer by {nearing}");
    }
}

#[test]
fn a_short_itf_is_read_where_its_bars_fan_out() {
    let symbol = encode(Symbology::Itf, "070429").unwrap();
    for (angle, nearing) in [(90.0, 0.6), (270.0, 0.6), (80.0, 0.8), (265.0, 0.8)] {
        let picture = Scene { bar_height: 60.0, ..flat(3.0, angle) }.render(&symbol);
        assert_eq!(texts(&leaning(&picture, 0.9, nearing)), ["070429"], "at {angle}°");
    }
}

#[test]
fn bars_that_bow_round_a_can_are_read() {
    for (symbology, text) in SAMPLES {
        let picture = Scene { bar_height: 80.0, ..flat(2.0, 0.0) }.render(&encode(symbology, text).unwrap());
        assert_eq!(texts(&warped(&picture, |x, y| (x + 0.3 * y * y, y))), [text], "{symbology}");
    }
}

#[test]
fn a_data_matrix_amid_close_print_is_read_in_perspective() {
    const BORDER: usize = 5;
    let symbol = encode_matrix(Symbology::DataMatrix, LINK).unwrap().grid();
    let (side, mut random) = (symbol.width(), fastrand::Rng::with_seed(7));
    let print = Grid::from_fn(side + 2 * BORDER, side + 2 * BORDER, |_, _| random.bool());
    let within = |x: usize, y: usize, margin: usize| {
        [x, y].iter().all(|place| (BORDER - margin..BORDER + side + margin).contains(place))
    };
    let label = Grid::from_fn(print.width(), print.height(), |x, y| {
        if within(x, y, 0) { symbol[(x - BORDER, y - BORDER)] } else { !within(x, y, 1) && print[(x, y)] }
    });
    for angle in (0..360_u16).step_by(10) {
        let picture = leaning(&flat(6.0, angle.into()).render_grid(&label), 0.8, 0.6);
        assert_eq!(texts(&picture), [LINK], "at {angle}°");
    }
}
